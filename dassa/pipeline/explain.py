"""`dassa.explain_unit`: why a unit won what it did, at what price, and what it was paid."""

from __future__ import annotations

import datetime as dt
from itertools import islice
from pathlib import Path

from dassa.engine.contract import market_named
from dassa.engine.judging.findings import cited
from dassa.explain.accounts import Explanation
from dassa.explain.explainer import explainer_for
from dassa.explain.matters import MatterExplanation, matter_accounts
from dassa.pipeline.inputs import (
    DEFAULT_MARKET,
    Overlays,
    PathLike,
    Settings,
    open_case,
    open_market,
    open_rulebook,
    select,
)
from dassa.reports.folder import Folder
from dassa.reports.pages import write_page
from dassa.rules.problems import InputError, Problem, quoted

_MOST_ACCOUNTS = 500


def explain_unit(
    case: PathLike,
    *,
    unit: str,
    day: dt.date | str,
    period: int,
    service: str | None = None,
    direction: str | None = None,
    market: str = DEFAULT_MARKET,
    rules: Overlays = (),
    settings: Settings | None = None,
    mapping: PathLike | None = None,
) -> Explanation:
    """Covers each auction of the period in which the unit took part. Raises InputError where there is none."""
    book, explainer = open_rulebook(rules, market), explainer_for(market)
    if not explainer.has_unit_accounts:
        raise InputError([Problem("--market", "a unit of this market is explained as a matter", "use explain_matter")])
    selection = select(book, [day], [period], [service] if service else [], [direction] if direction else [])
    focus = market_named(market).focus(selection, book, and_later=False)
    return explainer.unit(
        open_market(*open_case(case, rules, settings, market=market, mapping=mapping, focus=focus), selection), unit
    )


def explain_matter(
    case: PathLike,
    *,
    matter: str | None = None,
    market: str = DEFAULT_MARKET,
    day: dt.date | str | None = None,
    period: int | None = None,
    rules: Overlays = (),
    settings: Settings | None = None,
    mapping: PathLike | None = None,
) -> MatterExplanation:
    """The rules applied to one unit, party or matter, or to all of a period. Raises InputError where there is none."""
    opened, book = open_case(case, rules, settings, market=market, mapping=mapping)
    selection = select(book, [day] if day else [], [period] if period else [])
    selected = (sheet.select(selection) for sheet in open_market(opened, book, selection).worksheets())
    sheets = (sheet.about(matter) if matter else sheet for sheet in selected)
    if not (accounts := tuple(islice(matter_accounts(sheets, book), _MOST_ACCOUNTS + 1))):
        of_what = f" of {quoted(matter)}" * bool(matter) + f" for {selection}" * bool(str(selection))
        cause = f"the case has no row{of_what}"
        raise InputError([Problem("--matter", cause, "give it as the case's tables or the findings name it")])
    if len(accounts) > _MOST_ACCOUNTS:
        hint = "choose some with --day, --period or --matter"
        raise InputError([Problem("--matter", f"it has over {_MOST_ACCOUNTS} rows", hint)])
    return MatterExplanation(
        title=", ".join(filter(None, (matter, str(selection)))) or opened.name,
        accounts=cited(accounts, opened),
        files=dict(opened.files),
        caveat=book.about.caveat,
    )


def write_explanation(explanation: Explanation | MatterExplanation, out: Path) -> None:
    with Folder(out, "explanation-manifest.json", {}) as folder:
        folder.path("explanation.json").write_text(
            explanation.model_dump_json(indent=1) + "\n", encoding="utf-8", newline="\n"
        )
        template = "explanation.html.j2" if isinstance(explanation, Explanation) else "matters.html.j2"
        write_page(folder.path("explanation.html"), template, explanation=explanation)
