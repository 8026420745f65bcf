"""`dassa.verify`: check an audit's certificates and hashes again, with no solver."""

from __future__ import annotations

import json
from collections import Counter
from pathlib import Path
from typing import Any

from attrs import frozen

from dassa.engine.markets.dassa.auction.rebuild import differences, left_out
from dassa.engine.optimise.checker import CERTIFICATES, Checked, auction_of, check_folder
from dassa.pipeline.inputs import DASSA, Overlays, PathLike, open_case
from dassa.rules.language.values import digits
from dassa.rules.load import SHARED
from dassa.rules.problems import InputError, Problem

_GAVE_UP = ("clear.optimisation", "audit.certificate")


@frozen
class Verification:
    """All holds if `failures` is empty. `not_compared` says why the case's own files were not checked, if so.

    `published` counts the auctions whose published awards are "as cheap", "dearer" or "infeasible".
    """

    failures: tuple[str, ...]
    proved: int
    unproved_gaps_eur: dict[str, str]
    published: dict[str, int]
    not_compared: str


def verify(folder: PathLike, *, case: PathLike | None = None, rules: Overlays = ()) -> Verification:
    """Without `case`, it is looked for where the audit found it. Raises InputError where there is no such folder."""
    out = Path(folder)
    if not out.is_dir():
        raise InputError([Problem(str(out), "there is no such folder", "give the folder that `dassa audit` wrote")])
    checked, failures = check_folder(out)
    not_compared = "the audit's own files failed first"
    if not failures:
        manifest = json.loads((out / "manifest.json").read_bytes())
        try:
            not_compared = _compare(out, manifest, case, rules, checked, failures)
        except (LookupError, TypeError, AttributeError):
            failures.append("manifest.json: it does not say what the audit was made from")
    return Verification(
        tuple(failures),
        sum(not each.gap_eur for each in checked),
        {each.auction: digits(each.gap_eur) for each in checked if each.gap_eur},
        dict(Counter(each.published_is for each in checked if each.published_is)),
        not_compared,
    )


def _compare(
    out: Path,
    manifest: dict[str, Any],
    case: PathLike | None,
    rules: Overlays,
    checked: list[Checked],
    failures: list[str],
) -> str:
    path = out / manifest["case_path"] if case is None else Path(case)
    if case is None and not path.exists():
        return f"the case is no longer at {manifest['case_path']}; give it with --case"
    try:
        opened, book = open_case(path, rules, manifest["settings"], market=manifest["rulebook"]["market"])
    except InputError as error:
        if not path.exists():
            raise
        failures += [f"the case can no longer be read: {problem}" for problem in error.problems]
        return "it cannot be read"
    inputs = manifest["inputs"]
    changed = [name for name in sorted({*inputs, *opened.hashes}) if inputs.get(name) != opened.hashes.get(name)]
    failures += [f"{name}: the case's file is not the one that was audited" for name in changed]
    # The built-in rules may be those of a later release, but an overlay must be the same.
    overlays = [
        sorted(
            digest
            for name, digest in files.items()
            if not name.startswith((f"rules/{book.market}/", f"rules/{SHARED}/"))
        )
        for files in (manifest["rulebook"]["files"], book.files)
    ]
    if overlays[0] != overlays[1]:
        return "its hashes were checked, but the bids were not, as the audit had other overlays; give them with --rules"
    failures += differences(out / CERTIFICATES, opened, book)
    if book.market == DASSA and not manifest["selection"]:
        findings = json.loads((out / "findings.json").read_bytes())["findings"]
        unsolved = {auction_of(each) for each in findings if each["rule"] in _GAVE_UP}
        failures += left_out(unsolved | {each.auction for each in checked}, opened, book)
    return ""
