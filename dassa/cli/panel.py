"""The commands for a dispute panel."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

import dassa
from dassa.cli import options as opt
from dassa.cli.terminal import say
from dassa.rules import DEFAULT_MARKET

_LISTED = 20


def dispute(
    case: opt.CaseArgument,
    file: Annotated[Path, typer.Argument(metavar="DISPUTE_FILE", help="The Notice of Dispute, as YAML.")],
    out: opt.Out,
    rules: opt.Rules = None,
    settings: opt.Set = None,
    mapping: opt.Mapping = None,
    no_pdf: opt.NoPdf = False,
    market: opt.Market = DEFAULT_MARKET,
) -> None:
    """Write the panel's dossier: whether the notice is timely and material, and who would owe what."""
    result = dassa.dispute(case, file, mapping=mapping, **opt.rulebook(market, rules, settings))
    for warning in result.write(out, pdf=not no_pdf):
        say(warning, "yellow", stderr=True)
    dossier, answers = result.dossier, {True: "yes", False: "no", None: "not known"}
    lacks = f" It has no {', '.join(dossier.notice_lacks)}." * bool(dossier.notice_lacks)
    say("Complete: no notice is needed." if dossier.deemed else f"Complete: {answers[dossier.complete]}.{lacks}")
    say(f"In time: {answers[result.in_time]}. {dossier.timing}")
    say(f"Material: {answers[result.material]}. {dossier.materiality} {dossier.terms}".rstrip())
    for each in dossier.conflicts:
        used = f"Used: {each.used}, from {each.source}."
        say(f"Conflict: the notice gives {each.item} as {each.stated}. {used}", "yellow")
    for caution in dossier.cautions:
        say(f"Caution: {caution}", "yellow")
    for other in (each for each in dossier.other_readings if each.changes_outcome):
        say(f"Under the reading {other.setting}, material: {answers[other.material]}.", "yellow")
    say(f"Dossier: {out / 'dossier.html'}")


def verify(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder that `dassa audit` wrote.")],
    case: Annotated[Path | None, typer.Option("--case", metavar="CASE", help="The case, if it has moved.")] = None,
    rules: opt.Rules = None,
    mapping: opt.Mapping = None,
) -> None:
    """Check an audit's certificates and hashes again, with no solver. Exit 1 if any check fails."""
    result = dassa.verify(folder, case=case, rules=rules or (), mapping=mapping)
    if result.failures:
        say(f"NOT VERIFIED: {len(result.failures):,} check(s) failed.", "bold red")
        for failure in result.failures[:_LISTED]:
            say(failure, indent=2)
        if len(result.failures) > _LISTED:
            say(f"and {len(result.failures) - _LISTED:,} more.", indent=2)
        raise typer.Exit(1)
    certified = bool(result.proved or result.unproved_gaps_eur)
    proved = f"the least cost of {result.proved:,} auction(s) is proved" if certified else "there are no certificates"
    say(f"VERIFIED: the hashes hold, and {proved}.", "bold green")
    for auction, gap in result.unproved_gaps_eur.items():
        say(f"{auction} is solver-optimal, not proved: the gap is {gap} EUR.", "yellow", indent=2)
    if result.published:
        counts = ", ".join(f"{verdict} in {count:,}" for verdict, count in sorted(result.published.items()))
        say(f"Beside that allocation, the published awards are {counts}.")
    if result.not_compared:
        say(f"The certificates were not set against the case: {result.not_compared}.", "yellow")
    else:
        same_bids = ", and they give the certificates' bids and requirements" * certified
        say(f"The case's files are those that were audited{same_bids}.")
