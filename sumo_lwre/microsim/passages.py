"""Each vehicle's passage of each stop line, from the times at which it left its edges."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from sumo_lwre.microsim.journeys import Driven
from sumo_lwre.microsim.rows import Trip
from sumo_lwre.microsim.stops import STOP_SECONDS
from sumo_lwre.model.junctions import NOT_MOTORS, for_motors
from sumo_lwre.model.roads import VehicleType
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.service import Key

NEAR = 150.0  # metres before a stop line in which all loss is the signal's; further back, only while a queue goes on


class Passage(NamedTuple):
    """Unhindered, the vehicle would have reached the stop line at its `arrival`. It `crossed` later, or never.

    It is not `timed` if it stops on purpose somewhere, or has yet to enter the network.
    It passes the signal `again` if the stop line before belongs to the same one.
    """

    arrival: float
    crossed: float
    spacing: float
    timed: bool
    again: bool = False


class Passages:
    """`inside` is the mean time that a turn loses within its junction, which is not the next signal's doing."""

    def __init__(self, scenario: Scenario, inside: Mapping[Key, float], end: float) -> None:
        self._scenario, self._inside, self._end = scenario, inside, end
        roads = scenario.roads
        self._ways = {(way.from_edge, way.to_edge): way for way in roads.connections if for_motors(roads, way)}
        self._limits = {name: max(0.1, *(lane.speed for lane in edge.lanes)) for name, edge in roads.edges.items()}

    def by_turn(self, trips: Sequence[Trip], driven: Mapping[str, Driven]) -> dict[Key, list[Passage]]:
        """Return the passages of each turn. `driven` may hold the routes of those who still wait to enter."""
        found = defaultdict(list)
        for trip in (trip for trip in trips if trip.id in driven):
            kind = self._scenario.vehicle_types.get(trip.vehicle_type, VehicleType())
            # Only a run that goes on tells where and how fast a waiting vehicle will enter.
            known = trip._replace(position=0.0, speed_factor=kind.speed_factor) if trip.fate == "waiting" else trip
            for turn, passage in () if kind.vehicle_class in NOT_MOTORS else self._of(known, kind, driven[trip.id]):
                found[turn].append(passage)
        return found

    def _is_signalled(self, turn: Key) -> bool:
        return turn in self._ways and bool(self._ways[turn].signal)

    def _free_times(self, trip: Trip, kind: VehicleType, edges: Sequence[str]) -> Iterator[tuple[float, float]]:
        """Metres and seconds from one edge's end to the next one's, at the speed that this driver wants."""

        def pace(limit: float) -> float:
            return 1 / max(0.1, min(limit * trip.speed_factor, kind.max_speed))

        for n, (before, name) in enumerate(pairwise(("", *edges))):
            edge, way = self._scenario.roads.edges.get(name), self._ways.get((before, name))
            metres = max(0.0, edge.length - (0.0 if n else trip.position)) if edge else 0.0
            seconds = metres * pace(self._limits.get(name, 1.0))
            if way:
                lost = self._inside.get((before, name), 0.0)
                metres, seconds = metres + way.length, seconds + way.length * pace(way.speed) + lost
            yield metres, seconds

    def _of(self, trip: Trip, kind: VehicleType, driven: Driven) -> Iterator[tuple[Key, Passage]]:
        edges, exits, first, last_signal = driven.edges, driven.exits, 0, ""
        metres, free = (
            list(accumulate(part, initial=0.0)) for part in zip(*self._free_times(trip, kind, edges), strict=True)
        )
        came = [trip.due, *exits, self._end]

        def queued_on(n: int) -> bool:
            return came[n + 1] - came[n] - (free[n + 1] - free[n]) > STOP_SECONDS

        for n, turn in enumerate(pairwise(edges)):
            if not self._is_signalled(turn):
                continue
            start = min(n, len(exits))
            reached = start == n or metres[n + 1] - metres[start + 1] < NEAR or queued_on(start)
            while start > first and (metres[n + 1] - metres[start] < NEAR or queued_on(start - 1)):
                start -= 1
            arrival, crossed = came[start] + free[n + 1] - free[start], exits[n] if n < len(exits) else math.inf
            signal, is_outside = self._ways[turn].signal, trip.fate == "waiting"
            is_held_up = arrival < self._end and (is_outside or (reached and trip.fate == "driving"))
            if crossed < math.inf or is_held_up:
                timed = not (trip.halted or is_outside)
                yield turn, Passage(arrival, crossed, kind.length + kind.min_gap, timed, signal == last_signal)
            if crossed == math.inf:
                return
            first, last_signal = n + 1, signal
