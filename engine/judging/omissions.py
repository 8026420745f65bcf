"""What a re-run leaves out, said once for each cause however the case was cut."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple


class Omission(NamedTuple):
    """The sentence opens with the first of the places, unless `cause` has `{count}` for how many they are."""

    cause: str
    places: Sequence[str]


def worded(omissions: Iterable[str | Omission]) -> Iterator[str]:
    """A sentence that is already whole stays as it is."""
    merged: dict[str | tuple[int, str], list[str]] = {}
    for index, each in enumerate(omissions):
        if isinstance(each, str):
            merged[index, each] = []
        else:
            merged.setdefault(each.cause, []).extend(each.places)
    for cause, places in merged.items():
        if isinstance(cause, tuple):
            yield cause[1]
        elif places and "{count}" in cause:
            yield cause.replace("{count}", f"{len(places):,}")
        elif places:
            yield f"{places[0]}{f' and {len(places) - 1:,} more' * (len(places) > 1)}: {cause}"
