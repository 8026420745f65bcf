"""The arguments that several commands share."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated, Any

import typer

from dassa.rules.problems import InputError, Problem, quoted

CaseArgument = Annotated[
    Path, typer.Argument(metavar="CASE", help="A folder of tables, a zip of one, or an .xlsx workbook.")
]
Out = Annotated[Path, typer.Option("--out", metavar="DIR", help="The folder to write to.")]
Market = Annotated[str, typer.Option("--market", metavar="NAME", help="Another market: see docs/markets.md.")]
Rules = Annotated[
    list[Path] | None, typer.Option("--rules", metavar="DIR", help="A folder of rule files to lay over the rulebook.")
]
Set = Annotated[
    list[str] | None, typer.Option("--set", metavar="NAME=VALUE", help="Override a parameter or a reading.")
]
Mapping = Annotated[
    Path | None,
    typer.Option("--mapping", metavar="FILE", help="How the case's files become tables: see docs/mapping.md."),
]
Days = Annotated[
    list[str] | None, typer.Option("--day", metavar="DATE", help="Only this trading day. May be repeated.")
]
Periods = Annotated[list[int] | None, typer.Option("--period", metavar="N", help="Only this period. May be repeated.")]
Services = Annotated[
    list[str] | None, typer.Option("--service", metavar="NAME", help="Only this service. May be repeated.")
]
Workers = Annotated[int, typer.Option("--workers", metavar="N", help="How many processes share the work.")]
Scheduler = Annotated[
    str | None, typer.Option("--scheduler", metavar="ADDRESS", help="Share the work on this Dask cluster.")
]
NoResume = Annotated[bool, typer.Option("--no-resume", help="Neither keep nor take over finished days.")]
NoPdf = Annotated[bool, typer.Option("--no-pdf", help="Write no PDF.")]
NoReduce = Annotated[
    bool, typer.Option("--no-reduce", help="Give each whole auction to Pyomo. Slower; the same least cost.")
]


def rulebook(market: str, rules: list[Path] | None, settings: list[str] | None) -> dict[str, Any]:
    return {"market": market, "rules": rules or (), "settings": settings_of(settings)}


def settings_of(pairs: list[str] | None) -> dict[str, str]:
    settings: dict[str, str] = {}
    problems = []
    for pair in pairs or ():
        name, equals, value = (part.strip() for part in pair.partition("="))
        if not (name and equals):
            problems.append(Problem("--set", f"{quoted(pair)} is not NAME=VALUE", "write it as bid_cap.POR=100"))
        elif settings.setdefault(name, value) != value:
            problems.append(Problem("--set", f"{quoted(name)} is given two values", "keep one"))
    if problems:
        raise InputError(problems)
    return settings
