"""Reads a rulebook in layers: what every market shares, the market's own files, and any overlays."""

from __future__ import annotations

import datetime as dt
import hashlib
from collections.abc import Iterator, Sequence
from enum import IntEnum
from functools import cache, lru_cache
from pathlib import Path

from dassa.rules import DEFAULT_MARKET as DEFAULT_MARKET
from dassa.rules import parameters
from dassa.rules.book import Rulebook
from dassa.rules.compile import Placed
from dassa.rules.document import MAX_BYTES, Place, read_document
from dassa.rules.parameters import DatedParameter
from dassa.rules.paths import user_path
from dassa.rules.problems import InputError, Problem, quoted
from dassa.rules.schema import ParameterEntry, Property, Reading, RuleFile, Subject

_HOME = Path(__file__).parent
# The folder of rules that every market has.
SHARED = "shared"


class Layer(IntEnum):
    """A market's parameter replaces a shared one of the same name, and an overlay's values are added to either."""

    SHARED = 0
    MARKET = 1
    OVERLAY = 2


def markets() -> list[str]:
    """The default first."""
    names = {path.parent.name for path in _HOME.glob("*/*.yaml")} - {SHARED}
    return sorted(names, key=lambda name: (name != DEFAULT_MARKET, name))


def market_flag(market: str) -> str:
    """What a command needs after it to work on this market."""
    return "" if market == DEFAULT_MARKET else f" --market {market}"


def load_rulebook(overlays: Sequence[Path] = (), market: str = DEFAULT_MARKET) -> Rulebook:
    return _load(market, *overlays) if overlays else _built_in(market)


def _load(market: str, *overlays: Path) -> Rulebook:
    if market not in markets():
        hint = f"use one of {', '.join(markets())}"
        raise InputError([Problem("--market", f"{quoted(market)} is not a market", hint)])
    loader = _Loader()
    # The market's own rules are listed first.
    own = loader.read(_HOME / market, f"rules/{market}", Layer.MARKET)
    loader.add([*own, *loader.read(_HOME / SHARED, f"rules/{SHARED}", Layer.SHARED)])
    for folder in map(user_path, overlays):
        loader.add(list(loader.read(folder, folder.resolve().name, Layer.OVERLAY)))
    book = loader.book(market)
    for day in book.change_days if overlays else ():
        try:
            list(book.on(day).subjects)
        except InputError as error:
            loader.problems += error.problems
    if loader.problems:
        raise InputError(loader.problems)
    return book


_built_in = cache(_load)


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
        self.layer_of: dict[str, Layer] = {}
        self.stage_of: dict[str, str] = {}
        self.lists: dict[str, tuple[str, ...]] = {}
        self.subjects: dict[str, Subject] = {}
        self.parameters: dict[str, DatedParameter] = {}
        self.readings: dict[str, Reading] = {}
        self.rules: list[Placed] = []
        self.files: dict[str, str] = {}
        self.files_as_written: dict[str, str] = {}
        self.contents: list[RuleFile] = []
        self.properties: dict[str, tuple[Property, Place]] = {}
        self.amendments: list[str] = []
        self.problems: list[Problem] = []

    def book(self, market: str) -> Rulebook:
        # After a file that could not be read, later faults would only follow from that.
        if self.problems:
            raise InputError(self.problems)
        return Rulebook(
            market,
            next(content.market for content in self.contents if content.market),
            {name: source for content in self.contents for name, source in content.sources.items()},
            {name: title for content in self.contents for name, title in content.stages.items()},
            {name: title for content in self.contents for name, title in content.topics.items()},
            self.lists,
            self.subjects,
            self.parameters,
            self.readings,
            self.stage_of,
            tuple(self.rules),
            self.files,
            tuple(self.properties.values()),
            tuple(each for content in self.contents for each in content.provisions),
            tuple(each for content in self.contents for each in content.source_errors),
            tuple(self.amendments),
            self.files_as_written,
        )

    def add(self, files: Sequence[tuple[RuleFile, Place, Layer]]) -> None:
        """Files that are read together, in which no rule or name may be written twice."""
        for content, place, layer in files:
            added = [key for key in ("lists", "subjects", "stages") if getattr(content, key)]
            if layer is Layer.OVERLAY and added:
                cause = "an overlay cannot add subjects, lists or stages, as the engine would not fill them"
                self.problems.append(place.at(added[0]).problem(cause))
                continue
            self.contents.append(content)
            self.properties |= {each.id: (each, place.at("properties", n)) for n, each in enumerate(content.properties)}
            self.lists |= content.lists
            self.subjects |= content.subjects
        versions: dict[tuple[str, dt.date | None], Placed] = {}
        seen: set[str] = set()
        for content, place, layer in files:
            self._add_settings(content, place, layer, seen)
            for index, rule in enumerate(content.rules):
                placed = Placed(rule, place.at("rules", index), layer is Layer.OVERLAY)
                first = versions.setdefault((rule.id, rule.start), placed)
                if first is not placed:
                    hint = f"the first is in {first.place.document.name}, line {first.place.line}; date one with `from`"
                    self.problems.append(placed.place.problem(f"the rule `{rule.id}` is written twice", hint))
                if placed.overlay:
                    self._vet_overlay_rule(placed)
        order = {name: index for index, name in enumerate(dict.fromkeys(name for name, _ in versions))}
        self.rules += sorted(versions.values(), key=lambda each: (order[each.rule.id], each.rule.start or dt.date.min))
        formulas = {each.rule.id for each in self.rules if not each.overlay and not each.rule.computed_by}
        for placed in (each for each in versions.values() if not each.overlay):
            for name in (name for name in placed.rule.assumes if name not in formulas):
                self.problems.append(placed.place.at("assumes").problem(f"{quoted(name)} is no check or calculation"))

    def _vet_overlay_rule(self, placed: Placed) -> None:
        rule = placed.rule
        known = [each.rule for each in self.rules if each.rule.id == rule.id]
        if rule.computed_by or any(each.computed_by for each in known):
            cause = f"`{rule.id}` is a procedure, which an overlay cannot add or change"
            self.problems.append(placed.place.problem(cause, "change the formulas or parameters that it uses"))
        verb = "withdraws" if rule.status == "withdrawn" else "changes" if known else "adds"
        self.amendments.append(f"{placed.place.document.name} {verb} the rule {rule.id}")

    def _add_settings(self, content: RuleFile, place: Place, layer: Layer, seen: set[str]) -> None:
        facts = {name for subject in self.subjects.values() for name in subject.facts}
        kinds: dict[str, Sequence[Reading | ParameterEntry]] = {
            "readings": content.readings,
            "parameters": content.parameters,
        }
        for kind, entries in kinds.items():
            for index, entry in enumerate(entries):
                here, known = place.at(kind, index), self.parameters.get(entry.name)
                if self.layer_of.setdefault(entry.name, layer) > layer:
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
                if layer is Layer.OVERLAY:
                    verb = "changes" if known else "adds"
                    self.amendments.append(f"{place.document.name} {verb} the {kind[:-1]} {entry.name}")

    def read(self, folder: Path, label: str, layer: Layer) -> Iterator[tuple[RuleFile, Place, Layer]]:
        # By their parts, as Windows would sort paths without regard to case.
        found = (path for path in folder.rglob("*") if path.suffix.lower() in (".yaml", ".yml"))
        paths = sorted(found, key=lambda path: path.parts)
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
                # Git may check the same rules out with CRLF.
                self.files[name] = hashlib.sha256(data.replace(b"\r\n", b"\n")).hexdigest()
                self.files_as_written[name] = hashlib.sha256(data).hexdigest()
                yield *_parsed(name, data), layer
            except OSError as error:
                self.problems.append(Problem(name, f"the file cannot be read ({error.strerror})"))
            except InputError as error:
                self.problems += error.problems
