"""What is wrong with something a user gave us: its place, its cause and a hint."""

from __future__ import annotations

import re
from collections.abc import Iterable

from attrs import frozen

_QUOTED_LENGTH = 60
# Control characters, line separators, the marks that reorder text, and the bytes of a name that is not Unicode.
_OBEYED = re.compile(r"[\x00-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


@frozen
class Problem:
    """`row` counts as a spreadsheet does; `line` is for rule files."""

    file: str
    cause: str
    hint: str = ""
    row: int | None = None
    column: str = ""
    line: int | None = None

    def __str__(self) -> str:
        place = [
            self.file,
            f"line {self.line}" if self.line else "",
            f"row {self.row}" if self.row else "",
            f"column {self.column}" if self.column else "",
        ]
        text = f"{visible(', '.join(filter(None, place)))}: {self.cause}"
        return f"{text}\n  hint: {self.hint}" if self.hint else text


class InputError(Exception):
    """A case, a rule file or an option cannot be used. `problems` lists every fault found."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(dict.fromkeys(problems))
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def visible(text: str) -> str:
    """On one line, with all that a terminal would obey written out, as `\\x1b`."""
    return _OBEYED.sub(lambda found: repr(found[0])[1:-1], text)


def quoted(text: object) -> str:
    """A user's text in backticks, on one line and of a readable length."""
    plain = "".join(each if each.isprintable() else repr(each)[1:-1] for each in str(text)[: _QUOTED_LENGTH + 1])
    return f"`{plain[:_QUOTED_LENGTH]}…`" if len(plain) > _QUOTED_LENGTH else f"`{plain}`"
