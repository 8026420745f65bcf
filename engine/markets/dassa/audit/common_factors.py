"""Payment lines that are all off by one factor, or all in the wrong currency, are one fault."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction

from dassa.engine.judging.findings import Finding, WrongLine, euro, sentence
from dassa.engine.judging.naming import listed
from dassa.engine.markets.dassa.keys import KEY
from dassa.engine.markets.dassa.settlement.clauses import RULE
from dassa.rules.language.values import digits, round_half_away

_FEWEST = 3
_CENT = Fraction(1, 100)


def _factor(lines: Sequence[Finding]) -> Fraction | None:
    """The simplest factor that gives each published line to within a cent."""
    pairs = [(Fraction(line.published or 0), Fraction(line.expected or 0)) for line in lines]
    low, high = max((got - _CENT) / due for got, due in pairs), min((got + _CENT) / due for got, due in pairs)
    if low > high:
        return None
    return next((n for places in range(13) if low <= (n := round_half_away((low + high) / 2, places)) <= high), low)


def merge_common_factors(findings: Sequence[Finding], zones: Mapping[str, str]) -> list[Finding]:
    def is_line(each: Finding) -> bool:
        return each.severity == "breach" and each.rule == RULE and bool(Fraction(each.expected or 0))

    findings = _merge_currencies(findings)
    merged, lines = [each for each in findings if not is_line(each)], [each for each in findings if is_line(each)]
    groupings: list[Callable[[Finding], object]] = [
        lambda each: None,
        lambda each: (each.trading_day, zones.get(each.unit or "")),
        lambda each: each.unit,
        lambda each: (each.unit, each.service, each.direction, str(each.trading_day)[:7]),
        lambda each: each.auction,
    ]
    for grouping in groupings:
        groups: dict[object, list[Finding]] = {}
        for line in lines:
            groups.setdefault((line.reference, grouping(line)), []).append(line)
        lines = []
        for group in groups.values():
            if len(group) >= _FEWEST and (factor := _factor(group)) is not None:
                merged.append(_as_one(group, factor, zones))
            else:
                lines += group
    return merged + lines


def _merge_currencies(findings: Sequence[Finding]) -> list[Finding]:
    merged: list[Finding] = []
    groups: dict[object, list[Finding]] = {}
    for each in findings:
        is_line = each.severity == "breach" and each.rule == "payment.published-currency"
        (groups.setdefault(each.published, []) if is_line else merged).append(each)
    for first, *rest in groups.values():
        group = [first, *rest]
        units = listed(sorted({each.unit or "" for each in group}))
        message = f"{len(group)} lines of {units} are published in {first.published}, and are owed in {first.expected}."
        merged.append(first.but(**_shared(group, "reference"), message=message, lines=_lines(group)) if rest else first)
    return merged


def _shared(group: Sequence[Finding], *more: str) -> dict[str, object]:
    """Where the lines are, as far as they all agree."""
    return {
        name: values.pop() if len(values := {getattr(each, name) for each in group}) == 1 else None
        for name in (*KEY, "unit", *more)
    }


def _lines(group: Sequence[Finding]) -> tuple[WrongLine, ...]:
    return tuple(WrongLine(**{name: getattr(each, name) for name in WrongLine.model_fields}) for each in group)


def _as_one(group: Sequence[Finding], factor: Fraction, zones: Mapping[str, str]) -> Finding:
    shared = _shared(group)
    if not factor:
        what = "are not published"
    else:
        sterling = {zones.get(each.unit or "") for each in group} == {"NI"}
        suspects = {"a scalar": shared["unit"], "a price": shared["period"], "the exchange rate": sterling}
        suspect = next((name for name, fits in suspects.items() if fits), "one step")
        what = f"are all off by one common factor, {digits(factor)}, which points to {suspect}"
    clauses = Counter(each.clause for each in group)
    fullest = max(group, key=lambda each: len(each.derivation))
    whose = f" of {shared['unit']}" if shared["unit"] else ""
    example = (
        f"the derivation is that of {fullest.unit} in period {fullest.period}, {fullest.service} {fullest.direction}"
    )
    return fullest.but(
        **shared,
        clause=max(sorted(clauses), key=clauses.__getitem__),
        published=None,
        expected=None,
        impact_eur=euro(sum(Fraction(each.impact_eur or 0) for each in group)),
        removed_by=tuple(each for each in fullest.removed_by if all(each in line.removed_by for line in group)),
        message=sentence(f"{len(group)} {fullest.reference} lines{whose} {what} ({example})"),
        lines=_lines(group),
    )
