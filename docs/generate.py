"""Writes the pages that come from data: each market's tables and readings."""

from functools import partial
from pathlib import Path

from dassa.engine.case.layout import load_layout
from dassa.rules.load import load_rulebook, markets

HOW_TO_READ = "A column in [brackets] may be left out. No two rows may share a key."
HOW_TO_CHOOSE = "Choose an alternative with `--set NAME=CHOICE`, or with a row in the case's `parameters` table."


def tables(market, level):
    book, layout = load_rulebook(market=market), load_layout(market)
    for name, table in layout.tables.items():
        notes = " Always needed." * table.needed + " Absent means that there were none." * bool(table.happenings)
        key = f" {'Rows may share their' if table.repeats else 'Key:'} {', '.join(table.key)}." if table.key else ""
        yield from (
            f"\n{level} {name}\n",
            f"{table.about}.{notes}{key}\n",
            "| Column | Holds | Meaning |",
            "|---|---|---|",
        )
        for heading, column in layout.columns(name).items():
            kind = ", ".join(book.lists.get(column.type, [column.type]))
            yield f"| {f'[{heading}]' if column.optional else heading} | {kind} | {column.about} |"


def readings(market, level, but=()):
    book = load_rulebook(market=market)
    for stage, title in {"": "General", **book.stages, **book.topics}.items():
        chosen = [each for each in book.readings.values() if book.stage_of[each.name] == stage and each.name not in but]
        if chosen:
            yield from (
                f"\n{level} {title}\n",
                "| Reading | What is unclear | Default | Alternatives |",
                "|---|---|---|---|",
            )
        for each in chosen:
            others = "<br>".join(f"`{name}`: {text}" for name, text in each.choices.items() if name != each.default)
            default = f"`{each.default}`: {each.choices[each.default]} *{each.why}*"
            yield f"| `{each.name}` ({', '.join(each.clause)}) | {each.question} | {default} | {others} |"


def page(*lines):
    return "\n".join(["<!-- Written by `make generate`. -->\n", *lines, ""])


def tables_page():
    where = "[Cases](cases.md) says how tables are stored and how their cells are read."
    return page("# The tables of a case\n", where, HOW_TO_READ, *tables("dassa", "##"))


def readings_page():
    why = "Where the sources are silent or at odds, the rulebook names the gap and says how it is read."
    return page("# Readings\n", why, HOW_TO_CHOOSE, *readings("dassa", "##"))


def market_page(market):
    return page(
        *(f"# Tables and readings of [`{market}`](../{market}.md)\n\n## Tables\n", HOW_TO_READ, *tables(market, "###")),
        *("\n## Readings\n", HOW_TO_CHOOSE, "Those of disputes are [DASSA's](../../readings.md)."),
        *readings(market, "###", but=load_rulebook().readings),
    )


PAGES = {
    "tables.md": tables_page,
    "readings.md": readings_page,
    **{f"markets/reference/{market}.md": partial(market_page, market) for market in markets()[1:]},
}

if __name__ == "__main__":
    for file, write in PAGES.items():
        (Path(__file__).parent / file).write_text(write(), encoding="utf-8", newline="\n")
