"""The choices that the rules leave to the operators, so that each way of making them can be tried."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from attrs import define, field

T = TypeVar("T")
# The position of the option taken at each choice in turn. After its end, the first option is taken.
Script = tuple[int, ...]


@define
class Choices:
    script: Script = ()
    # For each choice met: the number of options, and whether it can change a verdict on trading itself.
    met: list[tuple[int, bool]] = field(factory=list)

    def pick(self, options: Sequence[T], *, in_trading: bool = True) -> T:
        if len(options) == 1:
            return options[0]
        taken = self.script[len(self.met)] if len(self.met) < len(self.script) else 0
        self.met.append((len(options), in_trading))
        return options[taken % len(options)]

    def arrange(self, equals: Sequence[T], *, in_trading: bool = True) -> list[T]:
        left = list(equals)
        return [left.pop(self.pick(range(len(left)), in_trading=in_trading)) for _ in equals]


def every_way(run: Callable[[Choices], T], *, in_trading: bool = False) -> Iterator[T]:
    """The result of each way of choosing, those that depart least from the first options first."""
    waiting: deque[Script] = deque([()])
    while waiting:
        choices = Choices(script := waiting.popleft())
        yield run(choices)
        for position, (options, matters) in enumerate(choices.met):
            if position >= len(script) and (matters or not in_trading):
                before = (*script, *[0] * (position - len(script)))
                waiting += [(*before, taken) for taken in range(1, options)]
