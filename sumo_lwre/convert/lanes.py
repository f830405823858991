"""Which lanes the recorded routes use: lanes that traffic uses alike become one link."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from sumo_lwre.model.network import EXIT
from sumo_lwre.model.roads import Connection, Roads
from sumo_lwre.model.signals import Signal

LOOKAHEAD = 120.0  # metres before a lane ends by which SUMO's drivers have left it
YIELDING_EFFORT = 1.8  # a turn across traffic holds its lane about this much longer
LEAST_SHARE = 0.05
BALANCING_ROUNDS = 40

Shares = list[tuple[int, float]]


@dataclass(frozen=True)
class Choice:
    """The lanes from which some traffic may leave `edge` for `onward` (empty at the end of its route)."""

    edge: str
    onward: str
    lanes: tuple[int, ...]


class LaneChoices:
    """Finds the choice that a route has on each of its edges, and numbers the distinct ones."""

    def __init__(self, roads: Roads) -> None:
        self.roads = roads
        self.choices: list[Choice] = []
        self.between: dict[tuple[str, str], list[int]] = defaultdict(list)
        for c, connection in enumerate(roads.connections):
            self.between[connection.from_edge, connection.to_edge].append(c)
        self._numbers: dict[Choice, int] = {}
        self._known: dict[tuple[str, tuple[str, ...]], int] = {}

    def connections(self, edge: str, onward: str) -> list[Connection]:
        return [self.roads.connections[c] for c in self.between.get((edge, onward), ())]

    def along(self, route: tuple[str, ...], vehicle_class: str) -> list[int]:
        lengths = [self.roads.edges[edge].length for edge in route]
        numbers = []
        for i in range(len(route)):
            last, ahead = i + 1, 0.0
            while last < len(route) and (ahead := ahead + lengths[last]) < LOOKAHEAD:
                last += 1
            key = (vehicle_class, route[i : last + 1])
            if key not in self._known:
                choice = self._choose(key[1], vehicle_class)
                if choice not in self._numbers:
                    self._numbers[choice] = len(self.choices)
                    self.choices.append(choice)
                self._known[key] = self._numbers[choice]
            numbers.append(self._known[key])
        return numbers

    def _open_lanes(self, edge: str, vehicle_class: str) -> list[int]:
        lanes = self.roads.edges[edge].lanes
        return [n for n, lane in enumerate(lanes) if lane.allows(vehicle_class)] or list(range(len(lanes)))

    def _choose(self, stretch: tuple[str, ...], vehicle_class: str) -> Choice:
        """The lanes of the first edge that need the fewest lane changes over the stretch."""
        changes = dict.fromkeys(self._open_lanes(stretch[-1], vehicle_class), 0)
        for edge, onward in zip(stretch[-2::-1], stretch[:0:-1], strict=True):
            own, next_lanes = self._open_lanes(edge, vehicle_class), self._open_lanes(onward, vehicle_class)
            before: dict[int, int] = {}
            for way in self.connections(edge, onward):
                if way.from_lane in own and way.to_lane in next_lanes:
                    cost = min(abs(way.to_lane - lane) + later for lane, later in changes.items())
                    before[way.from_lane] = min(cost, before.get(way.from_lane, cost))
            changes = before or dict.fromkeys(own, 0)
        fewest = min(changes.values())
        lanes = tuple(sorted(lane for lane, cost in changes.items() if cost == fewest))
        return Choice(stretch[0], stretch[1] if len(stretch) > 1 else "", lanes)


@dataclass(frozen=True)
class LaneUse:
    """`groups` are the links, as (edge, lanes). `shares[choice]` spreads a choice over them, kerbside first."""

    groups: list[tuple[str, tuple[int, ...]]]
    shares: list[Shares]

    def transfers(self, choice: int, following: int) -> list[tuple[int, int, float]]:
        """(link, next link, share) for traffic that takes two choices in a row; lanes do not cross over."""
        if following == EXIT:
            return [(group, EXIT, share) for group, share in self.shares[choice]]
        pairs, begin = [], 0.0
        for group, share in self.shares[choice]:
            other_begin = 0.0
            for other, other_share in self.shares[following]:
                overlap = min(begin + share, other_begin + other_share) - max(begin, other_begin)
                if overlap > 1e-9:
                    pairs.append((group, other, overlap))
                other_begin += other_share
            begin += share
        return pairs


def assign_lanes(found: LaneChoices, vehicles: Mapping[int, int], signals: Sequence[Signal]) -> LaneUse:
    """Group the lanes, and spread each choice's `vehicles` so that lanes are as evenly loaded as they can be."""
    groups, group_of = _group_lanes(found, {signal.id: signal for signal in signals})
    options = [sorted({group_of[choice.edge, lane] for lane in choice.lanes}) for choice in found.choices]
    owner = np.repeat(np.arange(len(options)), [len(own) for own in options])
    group = np.concatenate(options)
    width = np.array([len(lanes) for _, lanes in groups])
    work = np.array([vehicles[c] * _effort(found, choice) for c, choice in enumerate(found.choices)])[owner]
    share = width[group] / np.bincount(owner, width[group])[owner]
    for _ in range(BALANCING_ROUNDS):
        load = np.bincount(group, share * work, len(groups)) / width
        share /= load[group] + 1e-9
        share /= np.bincount(owner, share)[owner]
    share[share < LEAST_SHARE] = 0
    share /= np.bincount(owner, share)[owner]
    used = np.unique(group[share > 0])
    shares: list[Shares] = [[] for _ in options]
    for c, g, part in zip(owner, np.searchsorted(used, group), share, strict=True):
        if part > 0:
            shares[c].append((int(g), float(part)))
    return LaneUse([groups[g] for g in used], shares)


def _effort(found: LaneChoices, choice: Choice) -> float:
    ways = found.connections(choice.edge, choice.onward)
    return YIELDING_EFFORT if any(way.waits_inside for way in ways) else 1.0


def _group_lanes(
    found: LaneChoices, signals: Mapping[str, Signal]
) -> tuple[list[tuple[str, tuple[int, ...]]], dict[tuple[str, int], int]]:
    """Lanes go together if they are in the same choices and see the same signal in each."""
    marks: dict[tuple[str, int], list[tuple[int, str]]] = defaultdict(list)
    for c, choice in enumerate(found.choices):
        lights = {
            way.from_lane: "".join(state[way.link_index] for state in signals[way.signal].states)
            for way in found.connections(choice.edge, choice.onward)
            if way.signal in signals and way.link_index >= 0
        }
        for lane in choice.lanes:
            marks[choice.edge, lane].append((c, lights.get(lane, "")))
    alike: dict[tuple[str, tuple[tuple[int, str], ...]], list[int]] = defaultdict(list)
    for edge, lane in sorted(marks):
        alike[edge, tuple(marks[edge, lane])].append(lane)
    groups = [(edge, tuple(lanes)) for (edge, _), lanes in alike.items()]
    return groups, {(edge, lane): g for g, (edge, lanes) in enumerate(groups) for lane in lanes}
