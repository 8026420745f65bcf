"""`dassa.dispute`: the dossier for a dispute panel."""

from __future__ import annotations

import datetime as dt
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from attrs import evolve, field, frozen

from dassa import __version__
from dassa.engine.case.case import PLACE, Focus, Selection
from dassa.engine.case.corrections import Corrections
from dassa.engine.case.layout import load_layout
from dassa.engine.case.problems import Problems
from dassa.engine.case.read import read_changes
from dassa.engine.case.table import TableReader
from dassa.engine.contract import market_named
from dassa.engine.judging.findings import cited
from dassa.engine.judging.naming import listed
from dassa.engine.judging.terms import overrides_used
from dassa.engine.optimise.checker import sha256_of
from dassa.explain.alternatives import other_readings
from dassa.explain.curves import Curve
from dassa.explain.disputes.corrections import corrections_made, only_of_inputs, parties_of, without_displaced
from dassa.explain.disputes.disputed import Disputed
from dassa.explain.disputes.dossier import Conflict, Dossier, OtherReading, Outcome
from dassa.explain.disputes.materiality import Verdict, admissible, verdict
from dassa.explain.disputes.notice import Notice, read_notice
from dassa.explain.disputes.records import against_records
from dassa.explain.disputes.resettlement import by_party
from dassa.explain.disputes.terms import auditors_terms, corrected_terms
from dassa.explain.disputes.timetable import timing, treated_as
from dassa.explain.explainer import explainer_for
from dassa.pipeline.inputs import DEFAULT_MARKET, Overlays, PathLike, Settings, open_case, open_rulebook, select
from dassa.reports.charts import chart_of
from dassa.reports.folder import Folder
from dassa.reports.manifest import provenance
from dassa.reports.pages import write_page, write_pdf
from dassa.rules.book import Rulebook
from dassa.rules.language.signatures import suggest
from dassa.rules.paths import user_path
from dassa.rules.problems import InputError, Problem, quoted

_QUOTED = ("details", "clauses", "documents", "counterparties", "negotiation", "remedy")
_SCREEN_ROWS, _PRINT_ROWS = 3000, 150
_FIRST = ("format", "market", "type", "in_time", "deadline", "material", "complete")


@frozen
class Dispute:
    """`in_time` and `material` are None where they could not be told. `dossier` is what `dispute.json` holds."""

    in_time: bool | None
    deadline: dt.date | None
    material: bool | None
    dossier: Dossier
    _book: Rulebook = field(repr=False)
    _curve: Curve | None = field(repr=False)
    _provenance: dict[str, Any] = field(repr=False)

    def write(self, out: PathLike, *, pdf: bool = True) -> list[str]:
        """Write the panel's copy and the redacted one. Returns warnings, such as why there is no PDF."""
        warnings = []
        copies = ("", self.dossier, self._curve), ("-redacted", self.dossier.for_the_party(), None)
        with Folder(Path(out), "dispute-manifest.json", self._provenance) as folder:
            for suffix, copy, shown in copies:
                content = copy.model_dump(mode="json")
                text = json.dumps({name: content[name] for name in _FIRST} | content, indent=1, ensure_ascii=False)
                folder.path(f"dispute{suffix}.json").write_text(f"{text}\n", encoding="utf-8", newline="\n")
                context = {
                    "dossier": copy,
                    "book": self._book,
                    "curve": shown,
                    "chart": shown and chart_of(shown),
                    "titles": {**explainer_for(self._book.market).titles, "scalars": "scalars, in other periods"},
                    "provenance": self._provenance,
                    "version": __version__,
                }
                page = folder.path(f"dossier{suffix}.html")
                write_page(page, "dossier.html.j2", **context, limit=_SCREEN_ROWS)
                if pdf:
                    warnings = write_pdf(page.with_suffix(".pdf"), "dossier.html.j2", **context, limit=_PRINT_ROWS)
        return warnings


def dispute(
    case: PathLike,
    file: PathLike,
    *,
    market: str = DEFAULT_MARKET,
    rules: Overlays = (),
    settings: Settings | None = None,
    mapping: PathLike | None = None,
) -> Dispute:
    """Raises InputError where the case, the dispute file or its corrections cannot be used."""
    path = user_path(file)
    book = open_rulebook(rules, market)
    notice = read_notice(path, market_named(market).priced_by)
    selection = _disputed(notice, path.name, book)
    rows, removals = (path.parent / user_path(name) if name else None for name in (notice.corrections, notice.removals))
    claimed = Corrections(rows, removals)
    focus = _focus(selection, claimed, book)
    original, as_set = open_case(
        case, rules, settings, market=market, mapping=mapping, corrections=claimed.unapplied(), focus=focus
    )
    book, terms = auditors_terms(as_set, notice.trading_day or notice.raised_on)
    corrected, corrected_book, claims, refused = original, book, [], []
    if claimed != Corrections():
        corrected, wished = open_case(
            case, rules, settings, market=market, mapping=mapping, corrections=claimed, focus=focus
        )
        corrected = without_displaced(original, corrected)
        claims = list(corrections_made(original, corrected))
        corrected, tables = only_of_inputs(original, corrected)
        corrected_book, names = corrected_terms(book, as_set, wished, notice.trading_day or notice.raised_on)
        refused = [*tables, *names]
    parties = sorted(set(parties_of(original).values()))
    if notice.party and parties and notice.party not in parties:
        hint = suggest(notice.party, parties[:200])
        raise InputError([Problem(path.name, f"`units` has no party {quoted(notice.party)}", hint)])

    stated, recorded = notice, against_records(notice, original)
    kind, _ = treated_as(recorded, book, moves_price=False)
    disputed, repriced = None, None
    explainer = explainer_for(market)
    if notice.trading_day or not explainer.disputed.needs_a_day:
        versions = (original, corrected), (book, corrected_book)
        disputed = explainer.disputed(recorded.notice, selection, *versions, kind == "pricing", explainer.finding)
        repriced = disputed.repriced()
        recorded = against_records(stated, original, repriced or disputed.days())
    kind, why = treated_as(recorded, book, moves_price=repriced is not None)
    notice = recorded.notice.model_copy(update={"type": kind})
    conflicts = [Conflict(item="type", stated=stated.type, used=kind, source=why)] * (kind != stated.type)

    in_force, outcome, curve, tried, others = book.on(notice.raised_on), Outcome(), None, 0, []
    result = Verdict(None, "The file names no trading day, so there is nothing to replicate or to measure.")
    if disputed:
        if disputed.reopens != (kind == "pricing"):
            disputed = evolve(disputed, reopens=kind == "pricing")
        outcome, curve = admissible(disputed.outcome, disputed.unlawful, disputed.reopens), disputed.curve()
        result = verdict(notice, outcome, in_force)
        alternatives = [] if disputed.unlawful else list(_alternatives(notice, disputed, book, result))
        tried, others = len(alternatives), [each for each in alternatives if each]
    cautions = [
        f"The corrections to {listed(f'`{name}`' for name in refused)} are not used. A party may correct an input,"
        " but not a result, a record of dates or the terms of the test."
    ] * bool(refused)
    quoted_items = {name: getattr(notice, name) for name in _QUOTED}
    every_caution = (*recorded.cautions, *cautions, *outcome.cautions)
    dossier = Dossier(
        **{**dict(outcome), "corrections": tuple(claims), "cautions": every_caution},
        **timing(evolve(recorded, notice=notice), book),
        conflicts=(*conflicts, *recorded.conflicts),
        terms=terms,
        **notice.model_dump(include={"type", "reference", "party", "raised_on"}),
        market=book.market,
        subject=str(selection) or (original.name if disputed else ""),
        notice={
            name: text if isinstance(text, str) else "; ".join(text) for name, text in quoted_items.items() if text
        },
        material=result.material,
        materiality=result.said,
        materiality_derivation=result.derivation,
        parties=by_party(outcome.lines),
        readings_tried=tried,
        other_readings=tuple(others),
        overrides=overrides_used(book, notice.trading_day or notice.raised_on),
        amendments=book.amendments,
        files=dict(original.files),
    )
    dossier = cited(dossier, evolve(original, origins=corrected.origins))
    made_from = provenance(original, book, str(selection))
    made_from["inputs"] = {**corrected.hashes, path.name: sha256_of(path)}
    return Dispute(dossier.in_time, dossier.deadline, dossier.material, dossier, book, curve, made_from)


def _disputed(notice: Notice, file: str, book: Rulebook) -> Selection:
    try:
        return select(book, *([value] if (value := getattr(notice, name)) is not None else [] for name in PLACE))
    except InputError as error:
        raise InputError(Problem(file, each.cause, each.hint) for each in error.problems) from None


def _focus(selection: Selection, claimed: Corrections, book: Rulebook) -> Focus | None:
    """None where a correction reaches outside what is disputed, so that the whole case is needed."""
    market = market_named(book.market)
    changes = read_changes(claimed, TableReader(load_layout(book.market), book.lists, Problems()))
    frames = (frame for each in (changes.added, changes.removed) for frame in each.values() if "trading_day" in frame)
    inside = all(
        selection.apply(each).height == each.height and {*market.priced_by} <= {*each.columns} for each in frames
    )
    return market.focus(selection, book, and_later=True) if inside else None


def _alternatives(notice: Notice, disputed: Disputed, book: Rulebook, result: Verdict) -> Iterator[OtherReading | None]:
    """None for each that changes nothing."""
    testable = notice.type == "pricing" or notice.materiality_eur is not None
    names = disputed.readings() if testable else ()
    for name, choice, other in other_readings(book, notice.trading_day or notice.raised_on, names):
        try:
            found = verdict(notice, disputed.under(name, choice), other.on(notice.raised_on))
        except InputError as error:
            found = Verdict(None, f"It cannot be worked out: {error.problems[0].cause}.")
        differs = OtherReading(
            setting=f"{name}={choice}",
            meaning=book.readings[name].choices[choice],
            material=found.material,
            figures=found.said,
            changes_outcome=None not in (found.material, result.material) and found.material != result.material,
        )
        yield differs if found[:2] != result[:2] else None
