"""What a re-run leaves out, said once for each cause however the case was cut."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple


class Omission(NamedTuple):
    """The sentence opens with the first of the places, unless `cause` has `{count}` for how many they are."""

    cause: str
    places: Sequence[str]


def worded(omissions: Iterable[str | Omission]) -> Iterator[str]:
    """Sentences that are already whole come first."""
    merged: dict[str, list[str]] = {}
    for each in omissions:
        if isinstance(each, str):
            yield each
        else:
            merged.setdefault(each.cause, []).extend(each.places)
    for cause, places in merged.items():
        if places and "{count}" in cause:
            yield cause.replace("{count}", f"{len(places):,}")
        elif places:
            yield f"{places[0]}{f' and {len(places) - 1:,} more' * (len(places) > 1)}: {cause}"
