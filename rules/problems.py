"""What is wrong with something a user gave us: its place, its cause and a hint."""

from __future__ import annotations

from collections.abc import Iterable

from attrs import frozen

_QUOTED_LENGTH = 60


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
        text = f"{', '.join(filter(None, place))}: {self.cause}"
        return f"{text}\n  hint: {self.hint}" if self.hint else text


class InputError(Exception):
    """A case, a rule file or an option cannot be used. `problems` lists every fault found."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(dict.fromkeys(problems))
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def quoted(text: object) -> str:
    """A user's text in backticks, on one line and of a readable length."""
    plain = "".join(each if each.isprintable() else repr(each)[1:-1] for each in str(text)[: _QUOTED_LENGTH + 1])
    return f"`{plain[:_QUOTED_LENGTH]}…`" if len(plain) > _QUOTED_LENGTH else f"`{plain}`"
