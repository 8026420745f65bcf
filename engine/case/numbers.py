"""Numbers as people and spreadsheets write them. One that could be read two ways is refused."""

from __future__ import annotations

import re
from decimal import ROUND_HALF_UP, Context, Decimal

import polars as pl

from dassa.rules.language.types import LanguageError
from dassa.rules.problems import quoted

WHOLE_DIGITS = 12
DECIMAL_PLACES = 12
# A spreadsheet keeps 15 significant digits; what it writes beyond them is noise.
_SPREADSHEET = Context(prec=15, rounding=ROUND_HALF_UP)
_SIGNS = {"€": "EUR", "eur": "EUR", "£": "GBP", "gbp": "GBP"}
SIGN = "(?i)€|£|eur|gbp"
PLAIN = r"^-?[0-9]{1,8}(\.[0-9]{1,7})?$"
# A mark is surely decimal unless it has one to three digits before it and exactly three after.
_SURELY_DECIMAL = "|".join(
    (
        r"(^|[^0-9.,])(0?|[0-9]{{4,}}){0}[0-9]+[^.,]*$",
        r"[0-9]{0}([0-9]{{1,2}}|[0-9]{{4,}})([^0-9.,][^.,]*)?$",
        r"[0-9]{1}[0-9]{{3}}({0}[0-9]|{1}[0-9]{{3}})",
    )
)
_MARKS = {".": _SURELY_DECIMAL.format(r"\.", ","), ",": _SURELY_DECIMAL.format(",", r"\.")}
POINTS_AS_THOUSANDS = r"[0-9]\.[0-9]{3}(,[0-9]|\.[0-9]{3})"


def decimal_marks(cells: pl.Series) -> set[str]:
    """The marks that some cell shows, beyond doubt, to be the decimal mark."""
    return {mark for mark, pattern in _MARKS.items() if cells.str.contains(pattern).any()}


def currency_of(text: str) -> str | None:
    sign = re.search(SIGN, text)
    return _SIGNS[sign.group().lower()] if sign else None


def read_number(text: str, mark: str | None, *, points_as_thousands: bool = False) -> Decimal:
    """`mark` is the table's decimal mark; None where nothing shows which it is.

    Among decimal commas, 1.250 may have been typed by another hand, unless the table has `points_as_thousands`.
    """
    bare = re.sub(SIGN, "", text[:200], count=1).replace("\N{MINUS SIGN}", "-").strip()
    if bare.startswith("(") and bare.endswith(")"):
        bare = f"-{bare[1:-1].strip()}"
    lone = re.fullmatch(r"[+-]? ?[1-9][0-9]{0,2}([.,])[0-9]{3}", bare)
    if lone and (mark is None or (mark, lone[1], points_as_thousands) == (",", ".", False)):
        whole, part = re.findall("-?[0-9]+", bare.replace(" ", ""))
        raise LanguageError(
            f"{quoted(text)} could have a decimal mark or a thousands separator",
            f"write it as {whole}{part} or as {whole}{mark or '.'}{part}0, whichever is meant; "
            "a table is safest with commas between columns, points for decimals and no thousands separators",
        )
    mark = mark or ("," if re.search(_MARKS[","], bare) else ".")
    point, group = (",", ".") if mark == "," else (".", ",")
    parts = re.fullmatch(
        rf"([+-]?) ?([0-9]*|[1-9][0-9]{{0,2}}(?:[{group}\s'\u2019][0-9]{{3}})+)"
        rf"(?:[{point}]([0-9]*))?([eE][+-]?[0-9]{{1,3}})?",
        bare[:100],
    )
    if not parts or len(text) > 100 or not (parts[2] or parts[3]) or (parts[4] and group in parts[2]):
        hint = f"convert it to the column's own unit, and write it as 12{point}5, with no unit"
        if bare.endswith("%"):
            hint = f"unless the column is in per cent, write it as a share: 0{point}5 for 50%"
        raise LanguageError(f"{quoted(text)} is not a number", hint)
    number = Decimal(f"{parts[1]}0{re.sub('[^0-9]', '', parts[2])}.{parts[3] or 0}{parts[4] or ''}")
    if abs(number) >= 10**WHOLE_DIGITS:
        raise LanguageError(f"{quoted(text)} has more than {WHOLE_DIGITS} digits before its decimal mark", "check it")
    last_place = Decimal(1).scaleb(-DECIMAL_PLACES)
    return _SPREADSHEET.plus(number).quantize(last_place, ROUND_HALF_UP, Context(prec=40)).normalize() + 0
