"""`dassa rules`: read and check the rulebook."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

import dassa
from dassa.cli import options as opt
from dassa.cli.terminal import say, table
from dassa.rules.problems import InputError, Problem

app = typer.Typer(no_args_is_help=True, rich_markup_mode=None, help="List, show and check the rules.")


@app.command("list")
def list_(
    rules: opt.Rules = None,
    parameters: Annotated[bool, typer.Option("--parameters", help="List the parameters and readings instead.")] = False,
) -> None:
    """List every rule with its clause and status."""
    from dassa.api.inputs import open_rulebook
    from dassa.cli.showing import dates, print_settings

    if parameters:
        print_settings(open_rulebook(rules or ()))
    else:
        rows = [
            (rule.id, rule.clauses[0], rule.status, rule.title + dates(rule.start, rule.until))
            for rule in dassa.list_rules(rules=rules or ())
        ]
        table(("Rule", "Clause", "Status", "Title"), rows)


@app.command()
def show(
    name: Annotated[str, typer.Argument(help="A rule's id, a clause, a parameter, a reading or a subject.")],
    rules: opt.Rules = None,
) -> None:
    """Show one rule, parameter, reading or subject in full."""
    from dassa.api.inputs import open_rulebook
    from dassa.cli.showing import print_entry

    print_entry(open_rulebook(rules or ()), name)


@app.command()
def check(rules: opt.Rules = None) -> None:
    """Check the rule files, run each rule's examples, and look for exceptions that overlap."""
    from dassa.api.inputs import open_rulebook

    if problems := dassa.check_rules(rules=rules or ()):
        raise InputError(problems)
    book = open_rulebook(rules or ())
    examples = sum(len(placed.rule.examples) for placed in book.rules)
    say(f"The rulebook is sound: {len(book.rules)} rules load, and their {examples} examples hold.")
    for placed in book.rules:
        if not (placed.rule.examples or placed.rule.tests):
            say(f"{placed.place.document.name}: `{placed.rule.id}` has no example.", "yellow")


@app.command()
def trace(
    rules: opt.Rules = None,
    csv: Annotated[
        Path | None, typer.Option("--check", metavar="FILE", help="Compare with this file; exit 1 if it is stale.")
    ] = None,
) -> None:
    """Print spec_traceability.csv: each rule with its clause, implementation and tests."""
    from dassa.api.inputs import open_rulebook
    from dassa.rules.traceability import traceability_csv

    text = traceability_csv(open_rulebook(rules or ()))
    if csv is None:
        print(text, end="")
    elif not csv.is_file():
        raise InputError([Problem(str(csv), "there is no such file", "check the path")])
    elif csv.read_text(encoding="utf-8", errors="replace") != text:
        say(f"{csv} is stale. Write it again with: dassa rules trace > {csv}", stderr=True)
        raise typer.Exit(1)
