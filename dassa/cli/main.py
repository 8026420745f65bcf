"""The commands. Each imports its work when it runs, so that `--help` is quick."""

from __future__ import annotations

import errno
import os
import sys
import threading
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

import dassa
from dassa.cli import cases, panel, rules
from dassa.cli import options as opt
from dassa.cli.process import INTERRUPTED, guarded_streams, stopping_on_ctrl_c
from dassa.cli.terminal import print_json, print_summary, progress_bar, say
from dassa.rules import DEFAULT_MARKET
from dassa.rules.problems import InputError, Problem
from dassa.runner.memory import collect_garbage_rarely

UNUSABLE_INPUT = 2
INTERNAL_FAILURE = 70

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
app.add_typer(rules.app, name="rules")


class Z3Mode(StrEnum):
    FINDINGS = "findings"
    ALL = "all"


def _version(asked: bool) -> None:
    if asked:
        say(f"dassa-audit {dassa.__version__}")
        raise typer.Exit


@app.callback()
def main(
    version: Annotated[
        bool, typer.Option("--version", help="Print the version.", callback=_version, is_eager=True)
    ] = False,
) -> None:
    """Audit the Day-Ahead System Services Auction against its rules."""


@app.command()
def audit(
    case: opt.CaseArgument,
    out: opt.Out,
    rules: opt.Rules = None,
    settings: opt.Set = None,
    mapping: opt.Mapping = None,
    day: opt.Days = None,
    period: opt.Periods = None,
    service: opt.Services = None,
    z3: Annotated[Z3Mode, typer.Option("--z3", help="Which auctions go through z3.")] = Z3Mode.FINDINGS,
    workers: opt.Workers = 1,
    scheduler: opt.Scheduler = None,
    no_resume: opt.NoResume = False,
    no_pdf: opt.NoPdf = False,
    no_reduce: opt.NoReduce = False,
    no_monitor: Annotated[bool, typer.Option("--no-monitor", help="Leave out the notes for the monitor.")] = False,
    market: opt.Market = DEFAULT_MARKET,
) -> None:
    """Check every published table against the rules, and write a report.

    Exit status: 0 all holds; 1 a breach; 2 the input cannot be used; 3 no breach, but something
    is unchecked; 70 an internal failure.
    """
    with progress_bar("Auditing") as progress:
        result = dassa.audit(
            case,
            **opt.rulebook(market, rules, settings),
            mapping=mapping,
            days=day or (),
            periods=period or (),
            services=service or (),
            z3="all" if z3 is Z3Mode.ALL else "findings",
            reduce=not no_reduce,
            monitor=not no_monitor,
            scheduler=scheduler,
            resume=not no_resume,
            workers=workers,
            progress=progress,
        )
    warnings = result.write(out, pdf=not no_pdf)
    if result.resumed:
        say("Resumed from an interrupted run of the same inputs and rules.", stderr=True)
    print_summary(result.summary, result.findings)
    for warning in warnings:
        say(warning, "yellow", stderr=True)
    say(f"Report: {out / 'report.html'}")
    raise typer.Exit(result.summary.exit_status)


@app.command()
def rerun(
    case: opt.CaseArgument,
    out: opt.Out,
    rules: opt.Rules = None,
    settings: opt.Set = None,
    mapping: opt.Mapping = None,
    day: opt.Days = None,
    period: opt.Periods = None,
    service: opt.Services = None,
    workers: opt.Workers = 1,
    scheduler: opt.Scheduler = None,
    no_resume: opt.NoResume = False,
    no_reduce: opt.NoReduce = False,
    market: opt.Market = DEFAULT_MARKET,
) -> None:
    """Work out the published tables from the inputs alone."""
    with progress_bar("Clearing") as progress:
        result = dassa.rerun(
            case,
            **opt.rulebook(market, rules, settings),
            mapping=mapping,
            days=day or (),
            periods=period or (),
            services=service or (),
            reduce=not no_reduce,
            scheduler=scheduler,
            resume=not no_resume,
            workers=workers,
            progress=progress,
        )
    result.write(out)
    for name, frame in {**result.tables, **result.ledgers}.items():
        say(f"{out / name}.csv: {frame.height:,} rows")
    for omission in result.omissions[:10]:
        say(f"Left out: {omission}", "yellow", stderr=True)
    if len(result.omissions) > 10:
        say(f"rerun-manifest.json lists all {len(result.omissions):,} omissions.", "yellow", stderr=True)


@app.command()
def explain(
    case: opt.CaseArgument,
    unit: Annotated[str | None, typer.Option("--unit", metavar="NAME", help="The providing unit.")] = None,
    day: Annotated[str | None, typer.Option("--day", metavar="DATE", help="The trading day.")] = None,
    period: Annotated[int | None, typer.Option("--period", metavar="N", help="The trading period.")] = None,
    matter: Annotated[
        str | None, typer.Option("--matter", metavar="NAME", help="In place of --unit: a supplier unit or a record.")
    ] = None,
    service: Annotated[str | None, typer.Option("--service", metavar="NAME", help="Only this service.")] = None,
    direction: Annotated[
        str | None, typer.Option("--direction", metavar="up|down", help="Only this direction.")
    ] = None,
    rules: opt.Rules = None,
    settings: opt.Set = None,
    mapping: opt.Mapping = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON in place of text.")] = False,
    brief: Annotated[bool, typer.Option("--brief", help="Leave out the derivations.")] = False,
    out: Annotated[Path | None, typer.Option("--out", metavar="DIR", help="Also write it as HTML and JSON.")] = None,
    market: opt.Market = DEFAULT_MARKET,
) -> None:
    """Say why a unit won what it did, at what price, and what it was paid or charged."""
    from dassa.cli.accounts import print_explanation
    from dassa.explain.explainer import explainer_for
    from dassa.pipeline.explain import explain_matter, explain_unit, write_explanation
    from dassa.pipeline.inputs import open_rulebook

    common = opt.rulebook(market, rules, settings)
    common["mapping"] = mapping
    open_rulebook(market=market)
    has_accounts = explainer_for(market).has_unit_accounts
    explanation: dassa.Explanation | dassa.MatterExplanation
    if has_accounts and unit and day and period is not None and not matter:
        common |= {"service": service, "direction": direction}
        explanation = explain_unit(case, unit=unit, day=day, period=period, **common)
    elif (unit and matter) or (has_accounts and not matter):
        raise InputError([Problem("explain", "it needs --unit, --day and --period together, or else --matter")])
    elif service or direction:
        flag = "--service" if service else "--direction"
        raise InputError([Problem(flag, "it narrows only a unit's account of an auction", "leave it out")])
    else:
        explanation = explain_matter(case, matter=matter or unit, day=day, period=period, **common)
    if out is not None:
        write_explanation(explanation, out)
        say(f"Written to {out / 'explanation.html'}", stderr=True)
    if as_json:
        print_json(explanation.model_dump_json(indent=1))
    else:
        print_explanation(explanation, brief=brief)


@app.command()
def statement(
    case: opt.CaseArgument,
    party: Annotated[str, typer.Option("--party", metavar="NAME", help="The party, as the case names it.")],
    out: opt.Out = Path("statement"),
    rules: opt.Rules = None,
    settings: opt.Set = None,
    mapping: opt.Mapping = None,
    day: opt.Days = None,
    workers: opt.Workers = 1,
    no_pdf: opt.NoPdf = False,
    market: opt.Market = DEFAULT_MARKET,
) -> None:
    """Write one party's payments and charges, published beside recomputed, as HTML, PDF and xlsx."""
    with progress_bar("Settling") as progress:
        result = dassa.statement(
            case,
            party=party,
            **opt.rulebook(market, rules, settings),
            mapping=mapping,
            days=day or (),
            workers=workers,
            progress=progress,
        )
    for warning in result.write(out, pdf=not no_pdf):
        say(warning, "yellow", stderr=True)
    counts = result.lines["status"].value_counts().sort("status").iter_rows()
    by_status = "".join(f"; {status}: {n:,}" for status, n in counts)
    say(f"{result.party}: {result.lines.height:,} lines{by_status}.")
    say(f"Statement: {out / 'statement.html'}")


app.command()(panel.dispute)
app.command()(panel.verify)
app.command()(cases.example)
app.command()(cases.validate)


def run() -> None:
    collect_garbage_rarely()
    with guarded_streams() as out, stopping_on_ctrl_c() as pressed:
        status = _status(pressed)
        out.flush()
        if status == INTERRUPTED:
            say("Stopped by Ctrl-C.", stderr=True)
        elif out.failure:
            say(f"The output could not be printed in full ({out.failure.strerror}).", "bold red", stderr=True)
            status = UNUSABLE_INPUT
    sys.exit(status)


def _status(pressed: threading.Event) -> int | str | None:
    try:
        app(prog_name="dassa")
    except SystemExit as stop:
        return INTERRUPTED if pressed.is_set() else stop.code
    except InputError as error:
        count = len(error.problems)
        say(f"The input cannot be used: {count} problem{'s' * (count != 1)}.", "bold red", stderr=True)
        say(str(error), stderr=True)
        return UNUSABLE_INPUT
    # Polars reports a panic as a BaseException, and Python's own status for it, 1, means a breach.
    except BaseException as error:
        # A library may turn the interrupt into an error of its own.
        if isinstance(error, KeyboardInterrupt) or pressed.wait(0.05):
            return INTERRUPTED
        if isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            say(f"A file cannot be written ({error.strerror}). Free some space, or set TMPDIR.", "red", stderr=True)
            return UNUSABLE_INPUT
        if os.environ.get("DASSA_DEBUG"):
            sys.excepthook(type(error), error, error.__traceback__)
        say(f"dassa failed, through no fault of the input: {type(error).__name__}: {error}", "bold red", stderr=True)
        say("No opinion was reached. Set DASSA_DEBUG=1 for the details, and please report it.", stderr=True)
        return INTERNAL_FAILURE
    return 0
