"""What a signal controls, whatever its controller: groups of links, their conflicts and intergreens, and crossings.

A link is one letter of SUMO's state: a way from one lane to another, or a crossing.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field
from typing import NamedTuple

from sumo_lwre.model.roads import Connection

WALKING_SPEED = 1.2  # m/s
FAST_ROAD = 19.0  # m/s: from 70 km/h or 45 mph
LaneKey = tuple[str, int]


class Crosswalk(NamedTuple):
    """A crossing of `length` metres needs a green of `walk` seconds, and then `clearance` before any foe starts."""

    length: float
    walk: float
    clearance: float

    @classmethod
    def of_length(cls, length: float, speed: float = WALKING_SPEED) -> Crosswalk:
        """SUMO's files give no times, so each of the two is the time that it takes to cross."""
        seconds = math.ceil(length / speed)
        return cls(length, seconds, seconds)


class WalkTime(NamedTuple):
    """The `walk` and the flashing `dont_walk` that a timing or a rule gives to walkers, in seconds.

    A plan keeps as much of them as the own program does, or all of them if they bind `in_full`.
    """

    walk: float
    dont_walk: float
    in_full: bool = False

    @property
    def seconds(self) -> float:
        return self.walk + self.dont_walk


@dataclass(frozen=True, eq=False)
class SignalGroups:
    """The links of one signal, and how they stand to each other.

    Each of the `groups` has the links that always show the same, in the order of their first green.
    `foes` has, for each link, the links whose paths cross or join its own.
    `opposing` has, for each turn across traffic, the through links that it must wait for.
    `intergreens` has the least seconds from the end of a link's green to the start of a foe's. A pair of foes that do
    not follow each other in the own program has none.
    `least_greens` has the minimum green of each link that the program gives one of its own.
    `lanes` has the links of each lane that ends at the signal.
    `walks` has the walkers' times of a crossing's link, or of a link beside a crossing that the network lacks.
    `fast` are the through links of fast roads, where a green that ends early catches drivers in the dilemma zone.
    """

    groups: tuple[tuple[int, ...], ...] = ()
    foes: Mapping[int, Set[int]] = field(default_factory=dict)
    opposing: Mapping[int, Set[int]] = field(default_factory=dict)
    intergreens: Mapping[tuple[int, int], float] = field(default_factory=dict)
    crossings: Mapping[int, Crosswalk] = field(default_factory=dict)
    least_greens: Mapping[int, float] = field(default_factory=dict)
    lanes: Mapping[LaneKey, Sequence[int]] = field(default_factory=dict)
    through: Set[int] = frozenset()
    walks: Mapping[int, WalkTime] = field(default_factory=dict)
    fast: Set[int] = frozenset()

    @classmethod
    def of_junction(
        cls,
        ways: Sequence[Connection],
        foes: Mapping[int, Set[int]],
        crossings: Mapping[int, float],
        *,
        left_hand: bool,
    ) -> SignalGroups:
        """Describe a signal by the network alone. Its program adds the groups and the intergreens."""
        across_traffic = "rRT" if left_hand else "lLt"
        straight = [way for way in ways if way.direction == "s"]
        lanes, opposing = defaultdict(list), defaultdict[int, set[int]](set)
        for way in ways:
            lanes[way.from_edge, way.from_lane].append(way.link_index)
            if way.direction in across_traffic:
                others = {other.link_index for other in straight if other.from_edge != way.from_edge}
                opposing[way.link_index] |= others & set(foes.get(way.link_index, ()))
        return cls(
            foes=foes,
            opposing=dict(opposing),
            crossings={link: Crosswalk.of_length(length) for link, length in crossings.items()},
            lanes=dict(lanes),
            through=frozenset(way.link_index for way in straight),
            fast=frozenset(way.link_index for way in straight if way.speed >= FAST_ROAD),
        )

    def trapped_turns(self, before: str, after: str) -> list[int]:
        """Return the turns that a change of state catches in the yellow trap.

        Such a turn goes through gaps and then sees yellow, while the traffic that opposes it keeps its green.
        """
        return [
            turn
            for turn, opposing in self.opposing.items()
            if before[turn] == "g" and after[turn] in "yY"
            if any(before[link] in "Gg" and after[link] in "Gg" for link in opposing)
        ]


def alike_links(states: Sequence[str]) -> tuple[tuple[int, ...], ...]:
    """Group the links that show the same in all these states, in the order of their first green."""
    links = defaultdict(list)
    for link, letters in enumerate(zip(*states, strict=True)):
        links[letters].append(link)
    greens = {letters: [p for p, letter in enumerate(letters) if letter in "GgOos"] for letters in links}
    return tuple(tuple(links[letters]) for letters in sorted(links, key=greens.__getitem__) if greens[letters])


def served(states: Iterable[str]) -> set[int]:
    """Return the links that have green in any of these states."""
    return {link for state in set(states) for link, letter in enumerate(state) if letter in "Gg"}
