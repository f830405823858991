"""Which lanes the recorded routes use: lanes that traffic uses alike become one link."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from sumo_lwre.model.network import EXIT
from sumo_lwre.model.roads import Connection, Roads
from sumo_lwre.model.signals import Signal

LOOKAHEAD = 120.0  # metres before a lane ends by which SUMO's drivers have left it
YIELDING_EFFORT = 1.8  # a turn across traffic holds its lane about this much longer
LEAST_SHARE = 0.05
SPARE_ODDS = 0.05  # of a driver taking a spare lane, before the counts are seen
LEAST_COUNT = 30  # vehicles on an edge before its counts by lane are believed
CROWDED = 0.2  # veh/s in a lane, from which drivers take the spare lanes too
SHUNNED = 0.25  # a lane with less than this share of its edge's busiest adds little capacity
BALANCING_ROUNDS = 40

Counts = Mapping[tuple[str, int], float]
Mark = tuple[int, str, bool, bool]
Shares = list[tuple[int, float]]


@dataclass(frozen=True)
class Choice:
    """The lanes from which some traffic may leave `edge` for `onward` (empty at the end of its route).

    The `spare` lanes lead there too, but need more lane changes soon after. They join `lanes` where drivers take them.
    """

    edge: str
    onward: str
    lanes: tuple[int, ...]
    spare: tuple[int, ...] = ()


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
        return Choice(stretch[0], stretch[1] if len(stretch) > 1 else "", lanes, tuple(sorted(changes.keys() - lanes)))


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


def assign_lanes(
    found: LaneChoices, vehicles: Mapping[int, int], signals: Sequence[Signal], counts: Counts, seconds: float
) -> LaneUse:
    """Group the lanes, and spread each choice's `vehicles`, which came in `seconds`, over them.

    Where SUMO counted vehicles by lane, the spread follows the `counts`. Elsewhere, lanes get even loads.
    """
    totals: dict[str, float] = defaultdict(float)
    for (edge, _), count in counts.items():
        totals[edge] += count
    counted = {edge for edge, total in totals.items() if total >= LEAST_COUNT}
    choices = _as_driven(_with_overspill(found.choices, vehicles, counted, seconds), vehicles, counts, counted)
    groups, group_of = _group_lanes(found, choices, {signal.id: signal for signal in signals}, counts, counted)
    options = [sorted({group_of[choice.edge, lane] for lane in choice.lanes}) for choice in choices]
    owner = np.repeat(np.arange(len(options)), [len(own) for own in options])
    group = np.concatenate(options)
    aim = np.array(
        [sum(counts.get((e, lane), 0) + 0.5 for lane in lanes) if e in counted else len(lanes) for e, lanes in groups]
    )
    effort = [bool(choice.onward) if choice.edge in counted else _effort(found, choice) for choice in choices]
    work = np.array([vehicles[c] * effort[c] for c in range(len(choices))], float)
    spare = [all(lane in choices[c].spare for lane in groups[g][1]) for c, g in zip(owner, group, strict=True)]
    share = _balanced(aim[group] * np.where(spare, SPARE_ODDS, 1), owner, group, work, aim)
    used = np.unique(group[share > 0])
    shares: list[Shares] = [[] for _ in options]
    for c, g, part in zip(owner, np.searchsorted(used, group), share, strict=True):
        if part > 0:
            shares[c].append((int(g), float(part)))
    return LaneUse([groups[g] for g in used], shares)


def _balanced(
    odds: NDArray[np.float64],
    owner: NDArray[np.int64],
    place: NDArray[np.int64],
    work: NDArray[np.float64],
    aim: NDArray[np.float64],
) -> NDArray[np.float64]:
    """Each option's share of its owner's work, so that the places' loads come nearest to the ratios of `aim`."""
    share = odds / np.bincount(owner, odds)[owner]
    for _ in range(BALANCING_ROUNDS):
        load = np.bincount(place, share * work[owner], len(aim)) / aim
        share = np.where(work[owner] > 0, share / (load[place] + 1e-9), share)
        share /= np.bincount(owner, share)[owner]
    share[share < LEAST_SHARE] = 0
    return np.asarray(share / np.bincount(owner, share)[owner])


def _with_overspill(
    choices: list[Choice], vehicles: Mapping[int, int], counted: set[str], seconds: float
) -> list[Choice]:
    load: dict[tuple[str, int], float] = defaultdict(float)
    for c, choice in enumerate(choices):
        for lane in choice.lanes:
            load[choice.edge, lane] += vehicles[c] / len(choice.lanes) / seconds
    return [
        replace(choice, lanes=tuple(sorted((*choice.lanes, *choice.spare))))
        if choice.edge not in counted and min(load[choice.edge, lane] for lane in choice.lanes) > CROWDED
        else choice
        for choice in choices
    ]


def _as_driven(choices: list[Choice], vehicles: Mapping[int, int], counts: Counts, counted: set[str]) -> list[Choice]:
    """The choices without the lanes that the counts rule out, and with the spare lanes that they call for."""
    seen = [c for c, choice in enumerate(choices) if choice.edge in counted and choice.onward]
    options = [(n, lane) for n, c in enumerate(seen) for lane in sorted((*choices[c].lanes, *choices[c].spare))]
    if not options:
        return choices
    places = {place: p for p, place in enumerate(dict.fromkeys((choices[seen[n]].edge, lane) for n, lane in options))}
    share = _balanced(
        np.array([1.0 if lane in choices[seen[n]].lanes else SPARE_ODDS for n, lane in options]),
        np.array([n for n, _ in options]),
        np.array([places[choices[seen[n]].edge, lane] for n, lane in options]),
        np.array([vehicles[c] for c in seen], float),
        np.array([counts.get(place, 0) + 0.5 for place in places]),
    )
    driven: dict[int, list[int]] = defaultdict(list)
    for (n, lane), part in zip(options, share, strict=True):
        driven[seen[n]] += [lane] if part else []
    return [replace(choice, lanes=tuple(driven[c])) if c in driven else choice for c, choice in enumerate(choices)]


def _effort(found: LaneChoices, choice: Choice) -> float:
    ways = found.connections(choice.edge, choice.onward)
    return YIELDING_EFFORT if any(way.waits_inside for way in ways) else 1.0


def _group_lanes(
    found: LaneChoices, choices: list[Choice], signals: Mapping[str, Signal], counts: Counts, counted: set[str]
) -> tuple[list[tuple[str, tuple[int, ...]]], dict[tuple[str, int], int]]:
    """Lanes go together if they are in the same choices, and in each see the same light and are liked as much."""
    marks: dict[tuple[str, int], list[Mark]] = defaultdict(list)
    for c, choice in enumerate(choices):
        lights = {
            way.from_lane: "".join(state[way.link_index] for state in signals[way.signal].states)
            for way in found.connections(choice.edge, choice.onward)
            if way.signal in signals and way.link_index >= 0
        }
        use = {lane: counts.get((choice.edge, lane), 0) * (choice.edge in counted) for lane in choice.lanes}
        for lane in choice.lanes:
            shunned = use[lane] < SHUNNED * max(use.values())
            marks[choice.edge, lane].append((c, lights.get(lane, ""), lane in choice.spare, shunned))
    alike: dict[tuple[str, tuple[Mark, ...]], list[int]] = defaultdict(list)
    for edge, lane in sorted(marks):
        alike[edge, tuple(marks[edge, lane])].append(lane)
    groups = [(edge, tuple(lanes)) for (edge, _), lanes in alike.items()]
    return groups, {(edge, lane): g for g, (edge, lanes) in enumerate(groups) for lane in lanes}
