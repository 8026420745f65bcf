"""The choices that the rules leave to the operators, so that each way of making them can be tried."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from attrs import define, field

T = TypeVar("T")
MOST_WAYS = 120
# The position of the option taken at each choice in turn. After its end, the first option is taken.
Picks = tuple[int, ...]


@define
class Choices:
    picks: Picks = ()
    # For each choice met: the number of options, and whether it can change a verdict on trading itself.
    met: list[tuple[int, bool]] = field(factory=list)

    def pick(self, options: Sequence[T], *, in_trading: bool = True) -> T:
        if len(options) == 1:
            return options[0]
        taken = self.picks[len(self.met)] if len(self.met) < len(self.picks) else 0
        self.met.append((len(options), in_trading))
        return options[taken % len(options)]

    def arrange(self, equals: Sequence[T], *, in_trading: bool = True) -> list[T]:
        left = list(equals)
        return [left.pop(self.pick(range(len(left)), in_trading=in_trading)) for _ in equals]


def every_way(run: Callable[[Choices], T], *, in_trading: bool = False) -> Iterator[T]:
    """The result of each way of choosing, those that depart least from the first options first."""
    waiting: deque[Picks] = deque([()])
    while waiting:
        choices = Choices(picks := waiting.popleft())
        yield run(choices)
        for position, (options, matters) in enumerate(choices.met):
            if position >= len(picks) and (matters or not in_trading):
                before = (*picks, *[0] * (position - len(picks)))
                waiting += [(*before, taken) for taken in range(1, options)]
