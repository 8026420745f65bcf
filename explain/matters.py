"""The account of a worksheet's rows: each result and each check, with its working."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from dassa.engine.judging.findings import Line, Record, lines_of, sentence
from dassa.engine.judging.judge import Judge
from dassa.engine.judging.worksheet import NAMES, Worksheet
from dassa.rules.book import Rulebook
from dassa.rules.language.trace import Tracer


class MatterAccount(Record):
    heading: str
    account: tuple[str, ...]
    derivation: tuple[Line, ...]


class MatterExplanation(Record):
    format: int = 1
    title: str
    caveat: str
    accounts: tuple[MatterAccount, ...]
    # The file of each table that a derivation cites.
    files: dict[str, str]


def matter_accounts(sheets: Iterable[Worksheet], book: Rulebook) -> Iterator[MatterAccount]:
    for sheet in sheets:
        rules = book.on(sheet.day)
        subject = rules[sheet.subject]
        for facts in sheet.facts(rules):
            origins = sheet.origins(facts) if sheet.origins else {}
            tracer = Tracer(facts, origins, subject.sayings)
            steps, said = [tracer.step(subject.names[name]) for name in sheet.results], []
            for step in steps:
                why = f", as {'; '.join(step.gaps())}" if step.value is None else ""
                said += [*step.account(), f"{step.about} ({step.clause}): {step.shown}{why}"]
            for check in subject.checks:
                if (step := tracer.step(check.node)).shown != "does not apply":
                    steps.append(step)
                    cause = "" if step.value else f": {Judge(rules).fault(sheet.subject, check, facts, origins).cause}"
                    declared = step.value and rules.rules[check.id].declared
                    verdict = "is declared by the audited party, and not checked" if declared else _VERDICTS[step.shown]
                    said += [*step.account(), f"{step.about} ({step.clause}). This {verdict}{cause}"]
            names = ", ".join(dict.fromkeys(str(facts[name]).rstrip(",") for name in NAMES if facts.get(name)))
            about = book.subjects[sheet.subject].about
            yield MatterAccount(
                heading=f"{about[0].upper()}{about[1:]}{': ' * bool(names)}{names}",
                account=tuple(map(sentence, dict.fromkeys(said))) or ("No rule applies to it yet.",),
                derivation=lines_of(*steps),
            )


_VERDICTS = {"holds": "holds", "fails": "fails", "unchecked": "is unchecked"}
