"""Call approaches and turns what the user's counts call them, where the geometry alone might say otherwise."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import pairwise
from typing import TypeVar

from sumo_lwre.model.compass import POINTS
from sumo_lwre.model.counts import Match
from sumo_lwre.model.roads import Roads

Key = TypeVar("Key")
_KINDS = {"L": "left", "T": "through", "R": "right", "U": "U-turn"}
_CODE = re.compile(rf"({'|'.join(POINTS)})([{''.join(_KINDS)}])\d?")


def with_counted_names(roads: Roads, matches: Iterable[Match]) -> Roads:
    """Return the roads with the direction and the turn of each counted movement, at the first stop line it passes."""
    signalled = {(way.from_edge, way.to_edge) for way in roads.connections if way.signal}
    headings, kinds = defaultdict[str, set[str]](set), defaultdict[tuple[str, str], set[str]](set)
    for code, route in (movement for match in matches for movement in match.movements):
        turn = next((pair for pair in pairwise(route) if pair in signalled), None)
        if turn and (parts := _CODE.fullmatch(code)):
            headings[turn[0]].add(parts[1])
            kinds[turn].add(_KINDS[parts[2]])
    return replace(roads, headings={**roads.headings, **_agreed(headings)}, turn_kinds=_agreed(kinds))


def _agreed(words: Mapping[Key, set[str]]) -> dict[Key, str]:
    """Keep what has one name alone. At a joined signal, several turns may begin at the same stop line."""
    return {key: next(iter(own)) for key, own in words.items() if len(own) == 1}
