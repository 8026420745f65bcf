"""`dassa.verify`: check an audit's certificates and hashes again, with no solver."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from attrs import frozen

from dassa.engine.case.case import Selection
from dassa.engine.contract import Market
from dassa.engine.optimise.checker import CERTIFICATES, auction_of, check_folder
from dassa.pipeline.inputs import Overlays, PathLike, open_case, open_market
from dassa.rules.language.values import digits
from dassa.rules.load import SHARED
from dassa.rules.paths import user_path
from dassa.rules.problems import InputError, Problem

_PARTS = {"bids": "bids", "requirements": "volumes to buy", "published_mw": "published awards"}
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


def verify(
    folder: PathLike, *, case: PathLike | None = None, rules: Overlays = (), mapping: PathLike | None = None
) -> Verification:
    """The case and the mapping are looked for where the audit found them, unless they are given.

    Raises InputError where there is no such folder.
    """
    out = user_path(folder)
    if not out.is_dir():
        raise InputError([Problem(str(out), "there is no such folder", "give the folder that `dassa audit` wrote")])
    checked, failures = check_folder(out)
    not_compared = "the audit's own files failed first"
    if not failures:
        manifest = json.loads((out / "manifest.json").read_bytes())
        try:
            not_compared = _compare(out, manifest, case, mapping, rules, failures)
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
    mapping: PathLike | None,
    rules: Overlays,
    failures: list[str],
) -> str:
    path = out / manifest["case_path"] if case is None else user_path(case)
    if case is None and not path.exists():
        return f"the case is no longer at {manifest['case_path']}; give it with --case"
    if mapping is None and "mapping_path" in manifest:
        mapping = out / manifest["mapping_path"]
        if not mapping.is_file():
            return f"the mapping is no longer at {manifest['mapping_path']}; give it with --mapping"
    try:
        market = manifest["rulebook"]["market"]
        opened, book = open_case(path, rules, manifest["settings"], market=market, mapping=mapping)
    except InputError as error:
        if not path.exists() or (mapping and not user_path(mapping).exists()):
            raise
        failures += [f"the case can no longer be read: {problem}" for problem in error.problems]
        return "it cannot be read"
    inputs = manifest["inputs"]
    changed = [name for name in sorted({*inputs, *opened.hashes}) if inputs.get(name) != opened.hashes.get(name)]
    failures += [f"{name}: the case's file is not the one that was audited" for name in changed]
    # The built-in rules may be those of a later release, but an overlay must be the same.
    built_in = f"rules/{book.market}/", f"rules/{SHARED}/"
    overlays = [
        sorted(digest for name, digest in files.items() if not name.startswith(built_in))
        for files in (manifest["rulebook"]["files"], book.files, book.files_as_written)
    ]
    if overlays[0] not in overlays[1:]:
        return "its hashes were checked, but the bids were not, as the audit had other overlays; give them with --rules"
    failures += _against_the_case(out, open_market(opened, book, Selection()), whole=not manifest["selection"])
    return ""


def _against_the_case(out: Path, market: Market, *, whole: bool) -> Iterator[str]:
    """Sets each certificate, which has passed the checker, against the problem that the case itself gives."""
    starts: dict[str, list[int]] = {}
    findings = json.loads((out / "findings.json").read_bytes())["findings"]
    unsolved = {auction_of(each) for each in findings if each["rule"] in _GAVE_UP}
    with (out / CERTIFICATES).open("rb") as file:
        while line := file.readline():
            starts.setdefault(json.loads(line)["auction"], []).append(file.tell() - len(line))
        for run in market.runs() if starts or whole else ():
            if not whole and not any(str(day) in name for day in run.days() for name in starts):
                continue
            for name, statement in run.optima().items():
                if name not in starts and whole and name not in unsolved:
                    yield f"{name}: it has no certificate"
                for start in starts.pop(name, ()):
                    file.seek(start)
                    stated = json.loads(file.readline())
                    wrong = (key for key, value in json.loads(json.dumps(statement)).items() if stated[key] != value)
                    for key in wrong:
                        yield f"{name}: the certificate's {_PARTS.get(key, 'lots or ticks')} are not the case's"
    yield from (f"{name}: the case gives no such auction to clear" for name in starts)
