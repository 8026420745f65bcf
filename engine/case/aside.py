"""What lies in a case's folder and is no part of the case: our own output, and a dispute's corrections."""

from __future__ import annotations

import json
import posixpath
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import PurePosixPath

from dassa.engine.case.layout import squashed
from dassa.engine.case.sources import TABLE_SUFFIXES, UNREADABLE, Source
from dassa.rules.document import MAX_BYTES, read_document
from dassa.rules.problems import InputError

_CLAIM = re.compile(r"(?<![a-z])(correction|removal)s?(?![a-z])")
_OUTPUT, _CORRECTIONS = "dassa's own output", "a dispute's corrections"


def top_of(found: list[Source]) -> str:
    """The folder that holds everything, as where a zip was made from outside it."""
    common = posixpath.commonprefix([each.file for each in found])
    return common[: common.rfind("/") + 1]


def set_aside(found: list[Source], claimed: Iterable[str] = ()) -> dict[str, str]:
    """Each such file, with a phrase that says what it belongs to. `claimed` are paths of corrections in the case."""
    top, aside = top_of(found), {}
    claims = {*claimed, *(path for each in found for path in _claimed_by(each))}
    for source in found:
        parts = source.file.removeprefix(top).split("/")
        for depth, part in enumerate(parts, 1):
            path = top + "/".join(parts[:depth])
            whole = depth < len(parts) or _CLAIM.fullmatch(PurePosixPath(part).stem.lower())
            # A party cannot correct a result, so results in a folder that only has the name are the operator's.
            named = whole and _CLAIM.search(part.lower()) and "published" not in squashed(source.label[len(top) :])
            if path in claims or named:
                aside[source.file] = f"{path} holds {_CORRECTIONS}"
                break
    return aside | dict(_own_output(found, top))


def _claimed_by(notice: Source) -> Iterator[str]:
    if notice.suffix in (".yaml", ".yml"):
        with suppress(InputError):
            stated = read_document(notice.file, notice.start(MAX_BYTES + 1)).content
            for key in ("corrections", "removals") if isinstance(stated, dict) else ():
                if isinstance(path := stated.get(key), str):
                    yield posixpath.normpath(posixpath.join(posixpath.dirname(notice.file), path.replace("\\", "/")))


def _outputs(manifest: Source) -> dict[str, str] | None:
    with suppress(ValueError, LookupError, TypeError, RecursionError):
        stated = json.loads(manifest.start(2**26))
        return dict(stated["outputs"]) if stated["tool"]["name"] == "dassa-audit" else None
    return None


def _own_output(found: list[Source], top: str) -> Iterator[tuple[str, str]]:
    """What a manifest of ours lists. An example or a template is meant to be a case, as may a re-run be."""
    files = {each.file: each for each in found}
    has_tables = any(each.suffix in TABLE_SUFFIXES and "/" not in each.file.removeprefix(top) for each in found)
    for manifest in (each for each in found if each.file.endswith("manifest.json")):
        if (outputs := _outputs(manifest)) is None:
            continue
        folder = manifest.file[: manifest.file.rfind("/") + 1]
        said = "" if folder == top else f"{folder[:-1]} holds {_OUTPUT}"
        yield manifest.file, said
        if manifest.stem == "template-manifest" or (manifest.stem == "example-manifest" and not (said and has_tables)):
            yield from [(f"{folder}ABOUT.md", "")]
            continue
        for name, digest in outputs.items():
            source = files.get(f"{folder}{name}")
            if source and not (name.startswith("published") and (not said or _changed(source, digest))):
                yield source.file, said or f"{manifest.file} lists {_OUTPUT}"


def _changed(source: Source, digest: str) -> bool:
    with suppress(*UNREADABLE):
        return source.sha256() != digest
    return True
