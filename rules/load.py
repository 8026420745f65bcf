"""Reads a market's rule files, and any overlay folders on top of them."""

from __future__ import annotations

import datetime as dt
import hashlib
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, lru_cache
from pathlib import Path

from dassa.rules import DEFAULT_MARKET as DEFAULT_MARKET
from dassa.rules import parameters
from dassa.rules.book import Rulebook
from dassa.rules.compile import Placed
from dassa.rules.document import MAX_BYTES, Place, read_document
from dassa.rules.parameters import DatedParameter
from dassa.rules.problems import InputError, Problem, quoted
from dassa.rules.schema import ParameterEntry, Property, Reading, RuleFile, Source, Subject

_HOME = Path(__file__).parent
# The folder of rules that every market has.
SHARED = "shared"


def markets() -> list[str]:
    """The default first."""
    return sorted(
        {path.parent.name for path in _HOME.glob("*/*.yaml")} - {SHARED},
        key=lambda name: (name != DEFAULT_MARKET, name),
    )


def load_rulebook(overlays: Sequence[Path] = (), market: str = DEFAULT_MARKET) -> Rulebook:
    return _load(overlays, market) if overlays else _built_in(market)


@cache
def _built_in(market: str) -> Rulebook:
    return _load((), market)


def _load(overlays: Sequence[Path], market: str) -> Rulebook:
    loader = _Loader()
    if market not in markets():
        raise InputError(
            [Problem("--market", f"{quoted(market)} is not a market", f"use one of {', '.join(markets())}")]
        )
    loader.add_layer({f"rules/{name}": _HOME / name for name in (market, SHARED)}, overlay=False)
    if loader.problems:
        raise InputError(loader.problems)
    for folder in overlays:
        loader.add_layer({folder.resolve().name: folder}, overlay=True)
    book = Rulebook(
        market,
        next(content.market for content in loader.contents if content.market),
        loader.sources,
        loader.stages,
        {name: title for content in loader.contents for name, title in content.topics.items()},
        loader.lists,
        loader.subjects,
        loader.parameters,
        loader.readings,
        loader.stage_of,
        tuple(loader.rules),
        loader.files,
        tuple(loader.properties.values()),
        tuple(each for content in loader.contents for each in content.provisions),
        tuple(each for content in loader.contents for each in content.source_errors),
        tuple(loader.amendments),
    )
    # After a file that could not be read, later faults would be only its echoes.
    if overlays and not loader.problems:
        for day in book.change_days:
            try:
                list(book.on(day).subjects)
            except InputError as error:
                loader.problems += error.problems
    if loader.problems:
        raise InputError(loader.problems)
    return book


@lru_cache(maxsize=256)
def _parsed(name: str, data: bytes) -> tuple[RuleFile, Place]:
    document = read_document(name, data)
    # A file may be just a list of rules.
    if isinstance(document.content, list):
        document.lines.update({("rules", *key): line for key, line in document.lines.items()})
        return document.validate(RuleFile, {"rules": document.content}), Place(document)
    return document.validate(RuleFile), Place(document)


class _Loader:
    def __init__(self) -> None:
        self.sources: dict[str, Source] = {}
        self.stages: dict[str, str] = {}
        self.stage_of: dict[str, str] = {}
        self.lists: dict[str, tuple[str, ...]] = {}
        self.subjects: dict[str, Subject] = {}
        self.parameters: dict[str, DatedParameter] = {}
        self.readings: dict[str, Reading] = {}
        self.rules: list[Placed] = []
        self.files: dict[str, str] = {}
        self.contents: list[RuleFile] = []
        self.properties: dict[str, tuple[Property, Place]] = {}
        self.amendments: list[str] = []
        self.problems: list[Problem] = []

    def add_layer(self, folders: Mapping[str, Path], *, overlay: bool) -> None:
        files = [file for label, folder in folders.items() for file in self._read(folder, label)]
        for content, place in files:
            if overlay and (content.lists or content.subjects or content.stages):
                cause = "an overlay cannot add subjects, lists or stages, as the engine would not fill them"
                self.problems.append(
                    place.at("lists" if content.lists else "subjects" if content.subjects else "stages").problem(cause)
                )
                continue
            self.contents.append(content)
            self.properties |= {each.id: (each, place.at("properties", n)) for n, each in enumerate(content.properties)}
            self.sources |= content.sources
            self.stages |= content.stages
            self.lists |= content.lists
            self.subjects |= content.subjects
        layer: dict[tuple[str, dt.date | None], Placed] = {}
        seen: set[str] = set()
        for content, place in files:
            self._add_settings(content, place, seen, overlay=overlay)
            for index, rule in enumerate(content.rules):
                placed = Placed(rule, place.at("rules", index), overlay)
                first = layer.setdefault((rule.id, rule.start), placed)
                if first is not placed:
                    hint = f"the first is in {first.place.document.name}, line {first.place.line}; date one with `from`"
                    self.problems.append(placed.place.problem(f"the rule `{rule.id}` is written twice", hint))
                if overlay:
                    self._vet_overlay_rule(placed)
        order = {name: index for index, name in reversed(list(enumerate(name for name, _ in layer)))}
        self.rules += sorted(layer.values(), key=lambda each: (order[each.rule.id], each.rule.start or dt.date.min))

    def _vet_overlay_rule(self, placed: Placed) -> None:
        rule = placed.rule
        known = [each.rule for each in self.rules if each.rule.id == rule.id]
        if rule.computed_by or any(each.computed_by for each in known):
            cause = f"`{rule.id}` is a procedure, which an overlay cannot add or change"
            self.problems.append(placed.place.problem(cause, "change the formulas or parameters that it uses"))
        verb = "withdraws" if rule.status == "withdrawn" else "changes" if known else "adds"
        self.amendments.append(f"{placed.place.document.name} {verb} the rule {rule.id}")

    def _add_settings(self, content: RuleFile, place: Place, seen: set[str], *, overlay: bool) -> None:
        facts = {name for subject in self.subjects.values() for name in subject.facts}
        kinds: dict[str, Sequence[Reading | ParameterEntry]] = {
            "readings": content.readings,
            "parameters": content.parameters,
        }
        for kind, entries in kinds.items():
            for index, entry in enumerate(entries):
                here, known = place.at(kind, index), self.parameters.get(entry.name)
                if known and not overlay and place.document.name.startswith(f"rules/{SHARED}/"):
                    # The market has its own.
                    continue
                try:
                    is_reading = isinstance(entry, Reading)
                    if entry.name in seen or entry.name in facts or (known and known.is_reading != is_reading):
                        raise InputError([here.problem(f"the name {quoted(entry.name)} is already in use")])
                    seen.add(entry.name)
                    self.stage_of.setdefault(entry.name, content.stage)
                    if isinstance(entry, Reading):
                        self.readings[entry.name] = entry
                        self.parameters[entry.name] = parameters.from_reading(entry)
                    else:
                        self.parameters[entry.name] = parameters.amend(known, entry, here, self.lists)
                except InputError as error:
                    self.problems += error.problems
                if overlay:
                    verb = "changes" if known else "adds"
                    self.amendments.append(f"{place.document.name} {verb} the {kind[:-1]} {entry.name}")

    def _read(self, folder: Path, label: str) -> Iterator[tuple[RuleFile, Place]]:
        paths = sorted(path for path in folder.rglob("*") if path.suffix.lower() in (".yaml", ".yml"))
        if not paths:
            cause = "the folder holds no .yaml file" if folder.is_dir() else "there is no such folder"
            self.problems.append(Problem(str(folder), cause, "--rules takes a folder of rule files"))
        for path in paths:
            name = f"{label}/{path.relative_to(folder).as_posix()}"
            try:
                with path.open("rb") as file:
                    data = file.read(MAX_BYTES + 1)
                while name in self.files:
                    name = f"later {name}"
                self.files[name] = hashlib.sha256(data).hexdigest()
                yield _parsed(name, data)
            except OSError as error:
                self.problems.append(Problem(name, f"the file cannot be read ({error.strerror})"))
            except InputError as error:
                self.problems += error.problems
