"""The commands for making a case: `example` and `validate`."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

import dassa
from dassa.cli import options as opt
from dassa.cli.terminal import print_data, say, table
from dassa.rules import DEFAULT_MARKET
from dassa.rules.problems import InputError, Problem


def example(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder to write the case to.")],
    faults: Annotated[bool, typer.Option("--faults", help="Plant a few faults in the published results.")] = False,
    templates: Annotated[bool, typer.Option("--templates", help="Write an empty workbook to fill in.")] = False,
    market: opt.Market = DEFAULT_MARKET,
) -> None:
    """Write a small synthetic case to try, or an empty workbook for your own."""
    if templates and faults:
        raise InputError([Problem("--faults", "an empty workbook has no results to plant faults in", "leave it out")])
    if templates:
        path = dassa.write_templates(folder, market=market)
        say(f"Wrote {path}. Fill it in, and then check it with `dassa validate`.")
        return
    planted = dassa.write_example(folder, faults=faults, market=market)
    say(f"Wrote a synthetic case to {folder}" + (", with these faults planted:" if planted else "."))
    for text in planted:
        say(text, indent=2)


def validate(
    case: opt.CaseArgument,
    rules: opt.Rules = None,
    settings: opt.Set = None,
    mapping: opt.Mapping = None,
    market: opt.Market = DEFAULT_MARKET,
) -> None:
    """Check that a case can be read, and say what it holds. Nothing is solved or audited.

    For files that are not known, it prints a draft mapping to confirm.

    Exit status: 0 it can be used; 2 it cannot.
    """
    try:
        result = dassa.validate(case, mapping=mapping, **opt.rulebook(market, rules, settings))
    except InputError:
        _print_draft(case, mapping, market)
        raise
    table(("Table", "Rows", "Read from"), ((name, f"{n:,}", result.files[name]) for name, n in result.rows.items()))
    if days := result.days:
        say(f"Trading days: {len(days):,}, from {days[0]} to {days[-1]}." if days[1:] else f"Trading day: {days[0]}.")
    if result.overrides:
        say(f"Overrides: {'; '.join(f'{name}={text}' for name, text in result.overrides.items())}.")
    if result.remarks:
        say("How the files were read:")
    for remark in result.remarks:
        say(remark, "yellow", indent=2)
    if not any(result.rows[name] for name in result.published):
        say("No published table has rows.", "yellow")
    say("The case can be read. It has not been audited.", "bold")
    _print_draft(case, mapping, market)


def _print_draft(case: Path, mapping: Path | None, market: str) -> None:
    # A case that cannot even be listed has its own message.
    with suppress(InputError):
        if draft := dassa.draft_mapping(case, mapping=mapping, market=market):
            print_data(draft)
