"""Find the approaches on which more traffic was counted than the model's lanes and greens could ever carry."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np

from sumo_lwre.model.arrays import Array
from sumo_lwre.model.controllers.kinds import controller_of
from sumo_lwre.model.counts import Counts
from sumo_lwre.model.junctions import for_motors
from sumo_lwre.model.roads import Connection, Roads
from sumo_lwre.model.signals import Signal

SATURATION_FLOW = 1900.0  # veh/h of green in a lane: the Highway Capacity Manual's base rate, which few lanes reach
MARGIN = 1.05  # for the error of a count
MOST_EXITS = 5
MAY_PASS = "GgsOo"


class Overload(NamedTuple):
    """From `begin` on, a `flow` was counted on some `lanes` of an edge, which can carry `capacity`. Both are in veh/h.

    The lanes have green for a `green_share` of the time, and lead to these `exits`.
    """

    edge: str
    lanes: int
    exits: tuple[str, ...]
    flow: float
    capacity: float
    green_share: float
    begin: float


def overloads(roads: Roads, signals: Sequence[Signal], counts: Counts) -> list[Overload]:
    """Return the worst overload of each approach in any hour, the worst first.

    The capacity is generous: nobody gives way, and every lane is used in full.
    """
    ways = defaultdict[tuple[str, str], list[Connection]](list)
    for way in roads.connections:
        if for_motors(roads, way):
            ways[way.from_edge, way.to_edge].append(way)
    begins, hourly = counts.hourly_flows()
    flows: dict[str, dict[str, Array]] = defaultdict(dict)
    for turn, own in zip(counts.turns, hourly.T, strict=True):
        # A turn may begin before its stop line, where a side carriageway forks off.
        stop_line = next((pair for pair in pairwise(turn) if any(way.signal for way in ways[pair])), turn[:2])
        edge, following = stop_line
        if ways[edge, following]:
            flows[edge][following] = flows[edge].get(following, 0.0) + own
    by_id = {signal.id: signal for signal in signals}
    found = []
    for edge, by_exit in flows.items():
        loads = _loads(edge, by_exit, {following: ways[edge, following] for following in by_exit}, by_id, begins)
        over = [load for load in loads if load.flow > MARGIN * load.capacity]
        found += [max(over, key=_excess)] if over else []
    return sorted(found, key=lambda load: load.capacity / load.flow)


def _excess(load: Overload) -> float:
    return load.flow - load.capacity


def _loads(
    edge: str,
    flows: Mapping[str, Array],
    ways: Mapping[str, Sequence[Connection]],
    signals: Mapping[str, Signal],
    begins: Array,
) -> Iterator[Overload]:
    """Yield the load that each set of turns puts on its lanes and greens. The mappings are by exit."""
    lanes_of = {following: frozenset(way.from_lane for way in own) for following, own in ways.items()}
    busiest = sorted(flows, key=lambda following: -flows[following].max())[:MOST_EXITS]
    for exits in (chosen for count in range(len(busiest), 0, -1) for chosen in combinations(busiest, count)):
        lanes = frozenset[int]().union(*(lanes_of[following] for following in exits))
        used = [way for following in exits for way in ways[following]]
        totals = np.sum([flows[following] for following in exits], axis=0)
        switches = any(way.signal and signals[way.signal].schedule for way in used)
        for hour in range(len(begins)) if switches else [int(totals.argmax())]:
            by_lane = ([way for way in used if way.from_lane == lane] for lane in lanes)
            green = sum(_green_share(own, signals, float(begins[hour])) for own in by_lane)
            flow, capacity = float(totals[hour]), SATURATION_FLOW * green
            yield Overload(edge, len(lanes), exits, flow, capacity, green / len(lanes), float(begins[hour]))


def _green_share(ways: Collection[Connection], signals: Mapping[str, Signal], time: float) -> float:
    """Return the most of the time for which a lane can have green. Half of a yellow counts as green."""
    if not all(way.signal in signals and signals[way.signal].phases for way in ways):
        return 1.0
    signal = signals[next(iter(ways)).signal].at(time)
    responds = controller_of(signal).responds
    green = total = 0.0
    for phase in signal.phases:
        lights = {phase.state[way.link_index] for way in ways}
        share = 1.0 if lights & set(MAY_PASS) else 0.5 if lights & set("yY") else 0.0
        seconds = phase.duration
        if responds and phase.adjustable:  # detectors may give this lane all that they can
            seconds = min(phase.longest, signal.cycle_limit) if share == 1 else phase.shortest
        green, total = green + share * seconds, total + seconds
    return green / total if total else 1.0
