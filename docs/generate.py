"""Writes the pages that come from data: the case tables and the readings."""

from pathlib import Path

from dassa.engine.case.layout import load_layout
from dassa.rules.load import load_rulebook

HEAD = "<!-- Written by `make generate`. -->\n\n"


def tables_page():
    book, layout = load_rulebook(), load_layout("dassa")
    lines = [
        "# The tables of a case\n",
        "[Cases](cases.md) says how tables are stored and how their cells are read.",
        "A column in [brackets] may be left out. No two rows may share a key.",
    ]
    for name, table in layout.tables.items():
        notes = " Always needed." * table.needed + " Absent means that there were none." * bool(table.happenings)
        key = f" Key: {', '.join(table.key)}." if table.key else ""
        lines += [f"\n## {name}\n", f"{table.about}.{notes}{key}\n", "| Column | Holds | Meaning |", "|---|---|---|"]
        for heading, column in layout.columns(name).items():
            kind = ", ".join(book.lists.get(column.type, [column.type]))
            lines.append(f"| {f'[{heading}]' if column.optional else heading} | {kind} | {column.about} |")
    return HEAD + "\n".join(lines) + "\n"


def readings_page():
    book = load_rulebook()
    lines = [
        "# Readings\n",
        "Where the sources are silent or at odds, the rulebook names the gap and says how it is read.",
        "Choose an alternative with `--set NAME=CHOICE`, or with a row in the case's `parameters` table.",
    ]
    for stage, title in {"": "General", **book.stages, **book.topics}.items():
        readings = [each for each in book.readings.values() if book.stage_of[each.name] == stage]
        lines += [
            f"\n## {title}\n",
            "| Reading | What is unclear | Default | Alternatives |",
            "|---|---|---|---|",
        ] * bool(readings)
        for each in readings:
            others = "<br>".join(f"`{name}`: {text}" for name, text in each.choices.items() if name != each.default)
            default = f"`{each.default}`: {each.choices[each.default]} *{each.why}*"
            lines.append(f"| `{each.name}` ({', '.join(each.clause)}) | {each.question} | {default} | {others} |")
    return HEAD + "\n".join(lines) + "\n"


PAGES = {"tables.md": tables_page, "readings.md": readings_page}

if __name__ == "__main__":
    for file, page in PAGES.items():
        Path(__file__).with_name(file).write_text(page(), encoding="utf-8", newline="\n")
