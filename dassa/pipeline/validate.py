"""`dassa.validate` and `dassa.write_templates`: getting a case into shape, with no solver."""

from __future__ import annotations

import datetime as dt
from pathlib import Path

from attrs import frozen

from dassa.engine.case.layout import load_layout
from dassa.engine.case.mapping_draft import draft
from dassa.pipeline.inputs import DEFAULT_MARKET, Overlays, PathLike, Settings, open_case, open_rulebook
from dassa.reports.case_templates import write_template
from dassa.reports.folder import Folder
from dassa.rules.paths import user_path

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
    case: PathLike,
    *,
    rules: Overlays = (),
    settings: Settings | None = None,
    mapping: PathLike | None = None,
    market: str = DEFAULT_MARKET,
) -> Validation:
    """Read and check a case as an audit would. Raises InputError, with every problem, where it cannot be used."""
    opened, book = open_case(case, rules, settings, market=market, mapping=mapping)
    unknown = [f"{label} is not a known published table, and would be unchecked" for label in opened.unknown_published]
    return Validation(
        {name: opened.store.rows[name] for name in opened.files},
        dict(opened.files),
        tuple(opened.published),
        tuple(opened.store.days(*opened.files)),
        {name: override.text for name, override in sorted(book.overrides.items())},
        tuple(dict.fromkeys((*opened.remarks, *(said for _, said in opened.doubts), *unknown))),
    )


def draft_mapping(case: PathLike, *, mapping: PathLike | None = None, market: str = DEFAULT_MARKET) -> str:
    """Guesses at a mapping for the files that are not known, as YAML to confirm. Empty where there are none."""
    return draft(user_path(case), None if mapping is None else user_path(mapping), open_rulebook(market=market))


def write_templates(folder: PathLike, *, market: str = DEFAULT_MARKET) -> Path:
    """Write an empty workbook to fill in, and return its path. One that has been filled in is never overwritten."""
    book = open_rulebook(market=market)
    with Folder(Path(folder), "template-manifest.json", {}) as out:
        write_template(load_layout(market), book, out.path(_TEMPLATE))
    return user_path(folder) / _TEMPLATE
