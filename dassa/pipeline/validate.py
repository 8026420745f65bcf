"""`dassa.validate` and `dassa.write_templates`: getting a case into shape, with no solver."""

from __future__ import annotations

import datetime as dt
from pathlib import Path

from attrs import frozen

from dassa.engine.case.layout import load_layout
from dassa.pipeline.inputs import DEFAULT_MARKET, Overlays, PathLike, Settings, open_case, open_rulebook
from dassa.reports.case_templates import write_template
from dassa.reports.folder import Folder

_TEMPLATE = "case.xlsx"


@frozen
class Validation:
    """What a usable case holds. It says nothing of whether the published results keep the rules.

    `rows` and `files` are by table. `remarks` says how the files were read, and what was ignored.
    """

    rows: dict[str, int]
    files: dict[str, str]
    published: tuple[str, ...]
    days: tuple[dt.date, ...]
    overrides: dict[str, str]
    remarks: tuple[str, ...]


def validate(
    case: PathLike, *, rules: Overlays = (), settings: Settings | None = None, market: str = DEFAULT_MARKET
) -> Validation:
    """Read and check a case as an audit would. Raises InputError, with every problem, where it cannot be used."""
    opened, book = open_case(case, rules, settings, market=market)
    unknown = [f"{label} is not a known published table, and would be unchecked" for label in opened.unknown_published]
    return Validation(
        {name: opened.store.rows[name] for name in opened.files},
        dict(opened.files),
        tuple(opened.published),
        tuple(opened.store.days(*opened.files)),
        {name: override.text for name, override in sorted(book.overrides.items())},
        (*opened.remarks, *unknown),
    )


def write_templates(folder: PathLike, *, market: str = DEFAULT_MARKET) -> Path:
    """Write an empty workbook to fill in, and return its path. One that has been filled in is never overwritten."""
    book = open_rulebook(market=market)
    with Folder(Path(folder), "template-manifest.json", {}) as out:
        write_template(load_layout(market), book, out.path(_TEMPLATE))
    return Path(folder) / _TEMPLATE
