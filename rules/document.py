"""A YAML file read as plain text values, with the line of each.

Nothing is converted on the way in, so `0.1` never becomes a float and `no` never becomes false.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

import yaml
from attrs import frozen
from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from dassa.rules.problems import InputError, Problem, quoted

MAX_BYTES = 2_000_000
MAX_DEPTH = 20
MAX_VALUES = 100_000

Path = tuple[str | int, ...]
Model = TypeVar("Model", bound=BaseModel)
# Only a backslash inside double quotes can make one, as in a Windows path.
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]")
# Stands for a `#` that is part of a sentence, while YAML reads it.
_HASH = "\ufdd0"
_ENTRY = re.compile(r"(\w[\w -]*):(?:\s+|$)|\s*-\s+|\s*")
_Loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


@frozen
class Place:
    """A position in a document, for error messages and for traceability."""

    document: Document
    path: Path = ()

    def at(self, *steps: str | int) -> Place:
        return Place(self.document, (*self.path, *steps))

    @property
    def line(self) -> int:
        lines = self.document.lines
        return next(lines[self.path[:n]] for n in range(len(self.path), -1, -1) if self.path[:n] in lines)

    def problem(self, cause: str, hint: str = "") -> Problem:
        return Problem(self.document.name, cause, hint, line=self.line)


@frozen(eq=False, repr=False)
class Document:
    name: str
    content: Any
    lines: dict[Path, int]

    def validate(self, model: type[Model], content: Any = None) -> Model:
        try:
            return model.model_validate(self.content if content is None else content)
        except ValidationError as error:
            raise InputError(Place(self, each["loc"]).problem(*_plain(each)) for each in error.errors()) from None


def read_document(name: str, data: bytes, prose: Callable[[str], bool] | None = None) -> Document:
    """`prose` says which of the outermost names hold people's own words, in which `#` starts no comment."""
    if len(data) > MAX_BYTES:
        raise InputError([Problem(name, f"the file is larger than {MAX_BYTES:,} bytes", "split it")])
    try:
        text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = data[: error.start].count(b"\n") + 1
        raise InputError([Problem(name, "the text is not UTF-8", "save the file as UTF-8", line=line)]) from None
    # Text pasted from a web page or a Mac looks the same, and would not match a name in the case.
    text = text if text.isascii() else unicodedata.normalize("NFC", text.replace("\N{NO-BREAK SPACE}", " "))
    builder = _Builder(name)
    try:
        for event in yaml.parse("\n".join(_with_hashes(text, prose)) if prose else text, _Loader):
            builder.take(event)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        cause = f"this is not valid YAML ({getattr(error, 'problem', None) or 'it holds a control character'})"
        hint = (
            "indent with spaces, and put quotes round text that has a colon or a `#`, or starts with a brace or a quote"
        )
        raise InputError([Problem(name, cause, hint, line=mark.line + 1 if mark else 1)]) from None
    return Document(name, builder.roots[0] if builder.roots else {}, {(): 1, **builder.lines})


def _with_hashes(text: str, prose: Callable[[str], bool]) -> Iterator[str]:
    """In prose, `#` starts a comment only after a quoted value, or where it opens the words and a space follows."""
    inside = False
    for line in text.split("\n"):
        entry = _ENTRY.match(line)
        assert entry
        inside = prose(entry[1]) if entry[1] else inside
        words = line[entry.end() :]
        if not inside or line.startswith("#") or re.match(r"""["'|>]|#+(\s+[^0-9\s]|\s*$)""", words):
            yield line
        elif closed := re.match(r".*[\"'\]]\s+(?=#)", words) if words.startswith("[") else None:
            yield entry[0] + closed[0].replace("#", _HASH)
        else:
            yield entry[0] + words.replace("#", _HASH)


class _Builder:
    def __init__(self, name: str) -> None:
        self.name = name
        self.roots: list[Any] = []
        self.lines: dict[Path, int] = {}
        self._open: list[tuple[Any, Path]] = []
        self._key: str | None = None

    def take(self, event: Any) -> None:
        line = event.start_mark.line + 1
        if len(self.lines) > MAX_VALUES:
            self._refuse(line, f"the file holds more than {MAX_VALUES:,} values", "split it")
        if isinstance(event, yaml.AliasEvent):
            self._refuse(line, "an alias (`*name`) is not allowed", "write the value out")
        elif getattr(event, "tag", None):
            self._refuse(line, f"the tag {quoted(event.tag)} is not allowed", "write a plain value")
        elif isinstance(event, yaml.ScalarEvent):
            if event.style == '"' and _CONTROL.search(event.value):
                self._refuse(line, f"{quoted(event.value)} holds a control character", "put it in single quotes")
            self._add(event.value.replace(_HASH, "#"), line)
        elif isinstance(event, yaml.CollectionStartEvent):
            if len(self._open) >= MAX_DEPTH:
                self._refuse(line, f"the file nests more than {MAX_DEPTH} deep")
            container: Any = {} if isinstance(event, yaml.MappingStartEvent) else []
            self._open.append((container, self._add(container, line)))
        elif isinstance(event, yaml.CollectionEndEvent):
            self._open.pop()

    def _add(self, value: Any, line: int) -> Path:
        if not self._open:
            if self.roots:
                self._refuse(line, "a second document starts here", "keep one document to a file")
            self.roots.append(value)
            return ()
        parent, path = self._open[-1]
        if isinstance(parent, list):
            path = (*path, len(parent))
            parent.append(value)
        elif self._key is None:
            if not isinstance(value, str):
                self._refuse(line, "a name is needed here", "put quotes round text that starts with a brace")
            if value in parent:
                self._refuse(line, f"{quoted(value)} is given twice", "keep one")
            path, self._key = (*path, value), value
        else:
            path, parent[self._key], self._key = (*path, self._key), value, None
        self.lines.setdefault(path, line)
        return path

    def _refuse(self, line: int, cause: str, hint: str = "") -> None:
        raise InputError([Problem(self.name, cause, hint, line=line)])


def _plain(error: ErrorDetails) -> tuple[str, str]:
    """A validation error without the names of internal types."""
    name = next((quoted(part) for part in reversed(error["loc"]) if isinstance(part, str)), "the file")
    kind, found, context = error["type"], quoted(error["input"]), error.get("ctx", {})
    if kind == "missing":
        return f"{name} is missing", "add it"
    if kind == "extra_forbidden":
        return f"{name} is not known here", "check its spelling and its indentation"
    if kind == "literal_error":
        return f"{name} cannot be {found}", f"use {context['expected']}".replace("'", "")
    if kind == "value_error":
        return str(context["error"]), ""
    if kind.startswith("date"):
        return f"{name} is {found}, which is not a date", "write it as 2027-06-15"
    if kind.startswith(("int_", "bool_")):
        return f"{name} cannot be {found}", "write a whole number" if kind.startswith("int_") else "write yes or no"
    if kind.startswith("string"):
        return f"{name} must be a piece of text", "put quotes round it"
    if kind in ("tuple_type", "list_type"):
        return f"{name} must be a list", "start each entry with a dash"
    if kind in ("dict_type", "model_type"):
        return f"{name} must hold `name: value` pairs", ""
    return f"{name} cannot be {found}", ""
