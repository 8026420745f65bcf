"""`dassa rules`: read and check the rulebook."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

import dassa
from dassa.cli import options as opt
from dassa.cli.terminal import print_data, print_working, say, table
from dassa.rules import DEFAULT_MARKET
from dassa.rules.paths import user_path
from dassa.rules.problems import InputError, Problem

app = typer.Typer(
    no_args_is_help=True, rich_markup_mode=None, help="List, show, check, prove, compare and trace the rules."
)


@app.command("list")
def list_(
    rules: opt.Rules = None,
    market: opt.Market = DEFAULT_MARKET,
    parameters: Annotated[bool, typer.Option("--parameters", help="List the parameters and readings instead.")] = False,
) -> None:
    """List every rule with its clause and status."""
    from dassa.cli.showing import dates, print_settings
    from dassa.pipeline.inputs import open_rulebook

    if parameters:
        print_settings(open_rulebook(rules or (), market))
        return
    rows = []
    for rule in dassa.list_rules(market=market, rules=rules or ()):
        title = rule.title + " (declared, not checked)" * rule.declared + dates(rule.start, rule.until)
        rows.append((rule.id, rule.clauses[0], rule.status, title))
    table(("Rule", "Clause", "Status", "Title"), rows)


@app.command()
def show(
    name: Annotated[str, typer.Argument(help="A rule's id, a clause, a parameter, a reading or a subject.")],
    rules: opt.Rules = None,
    market: opt.Market = DEFAULT_MARKET,
) -> None:
    """Show one rule, parameter, reading or subject in full."""
    from dassa.cli.showing import print_entry
    from dassa.pipeline.inputs import open_rulebook

    print_entry(open_rulebook(rules or (), market), name)


@app.command()
def check(rules: opt.Rules = None, market: opt.Market = DEFAULT_MARKET) -> None:
    """Check the rule files, run each rule's examples, and look for exceptions that overlap."""
    from dassa.pipeline.inputs import open_rulebook

    if problems := dassa.check_rules(market=market, rules=rules or ()):
        raise InputError(problems)
    book = open_rulebook(rules or (), market)
    examples = sum(len(placed.rule.examples) for placed in book.rules)
    say(f"The rulebook is sound: {len(book.rules)} rules load, and their {examples} examples hold.")
    for placed in book.rules:
        if not (placed.rule.examples or placed.rule.tests):
            say(f"{placed.place.document.name}: `{placed.rule.id}` has no example.", "yellow")


@app.command()
def trace(
    rules: opt.Rules = None,
    market: opt.Market = DEFAULT_MARKET,
    csv: Annotated[
        Path | None, typer.Option("--check", metavar="FILE", help="Compare with this file; exit 1 if it is stale.")
    ] = None,
    out: Annotated[Path | None, typer.Option("--out", metavar="DIR", help="Write the whole report here.")] = None,
    audit: Annotated[
        Path | None, typer.Option("--audit", metavar="DIR", help="An audit, for how often each rule ran and failed.")
    ] = None,
    no_pdf: opt.NoPdf = False,
) -> None:
    """Print spec_traceability.csv, or with --out write the traceability report as HTML, PDF and xlsx."""
    from dassa.pipeline.inputs import open_rulebook
    from dassa.rules.load import markets
    from dassa.rules.traceability import traceability_csv

    if out is not None:
        for warning in dassa.write_traceability(out, market=market, rules=rules or (), audit=audit, pdf=not no_pdf):
            say(warning, "yellow", stderr=True)
        say(f"Report: {out / 'traceability.html'}")
        return
    if audit is not None:
        raise InputError([Problem("--audit", "the counts are shown only in the report", "add --out DIR")])
    # The project's own file covers every market.
    others = markets()[1:] if market == DEFAULT_MARKET and not rules else []
    text = traceability_csv(open_rulebook(rules or (), market), *(open_rulebook(market=name) for name in others))
    if csv is None:
        print_data(text)
    elif not user_path(csv).is_file():
        raise InputError([Problem(str(csv), "there is no such file", "check the path")])
    elif user_path(csv).read_text(encoding="utf-8", errors="replace") != text:
        say(f"{csv} is stale. Write it again with: dassa rules trace > {csv}", stderr=True)
        raise typer.Exit(1)


@app.command()
def prove(rules: opt.Rules = None, market: opt.Market = DEFAULT_MARKET, settings: opt.Set = None) -> None:
    """Prove the rulebook's properties with z3, and test the sources' own claims. Exit 1 if a property fails."""
    proofs = dassa.prove_rules(**opt.rulebook(market, rules, settings))
    for proof in proofs:
        result = "false in the source" if proof.result == "false" and proof.claimed_by_source else proof.result
        notes = proof.clause, proof.bound and f"only for {proof.bound}", proof.from_day and f"from {proof.from_day}"
        where = f" ({'; '.join(str(note) for note in notes if note)})" if any(notes) else ""
        say(f"{result}: {proof.title}{where}", "bold red" if proof.is_fault else "" if result == "proved" else "yellow")
        if proof.detail:
            say(proof.detail, indent=4)
        for number, lines in enumerate(proof.cases):
            say("The other case:" if number else "A worked case:", indent=4)
            print_working((line for line in lines if line.depth <= 1), {}, 6)
    faults, false = sum(each.is_fault for each in proofs), sum(each.result != "proved" for each in proofs)
    say(
        f"{len(proofs) - false} proved; {faults} fault(s) in the rules; {false - faults} false claim(s) in the sources."
    )
    raise typer.Exit(bool(faults))


@app.command()
def diff(
    rules: opt.Rules = None,
    market: opt.Market = DEFAULT_MARKET,
    settings: opt.Set = None,
    before_rules: Annotated[
        list[Path] | None, typer.Option("--before-rules", metavar="DIR", help="An overlay on the first version.")
    ] = None,
    before_settings: Annotated[
        list[str] | None, typer.Option("--before-set", metavar="NAME=VALUE", help="An override in the first version.")
    ] = None,
    case: Annotated[Path | None, typer.Option("--case", metavar="CASE", help="Show who gains and loses.")] = None,
    mapping: opt.Mapping = None,
) -> None:
    """Compare the rulebook with the version that --rules and --set give.

    Exit status: 0 proved equal; 1 they differ; 3 z3 could not tell.
    """
    found = dassa.compare_rules(
        **opt.rulebook(market, rules, settings),
        before_rules=before_rules or (),
        before_settings=opt.settings_of(before_settings),
        case=case,
        mapping=mapping,
    )
    for each in found.differences:
        name = each.name + f", from {each.from_day}" * bool(each.from_day)
        if each.result == "differs":
            say(f"{name}: {each.before} before, and {each.after} after", "bold")
            say(f"where {each.where}", indent=4)
        else:
            say(f"{name}: {'written differently, and proved equal' if each.result == 'equal' else 'z3 could not tell'}")
    verdicts = {True: "The two are proved equal.", False: "The two differ.", None: "The two are not proved equal."}
    say(verdicts[found.equal], "bold")
    if found.parties:
        rows = [
            (each.party or "Any party", each.total_eur or "not known", each.unknown_lines or "")
            for each in found.parties
        ]
        table(("Party", "Gain, EUR", "Lines not known"), rows)
    elif case is not None:
        say("No party's money changes in this case.")
    raise typer.Exit({True: 0, False: 1, None: 3}[found.equal])
