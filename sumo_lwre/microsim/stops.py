"""Stops by edge, which SUMO's edgeData does not count."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from sumo_lwre.microsim.journeys import Driven
from sumo_lwre.microsim.rows import Trip
from sumo_lwre.model.arrays import Array
from sumo_lwre.model.roads import Roads
from sumo_lwre.model.scenario import Scenario

STOP_SECONDS = 5.0  # lost on an edge; less is no more than slowing down
SLOW_DRIVER = 1.15  # times the time at the speed limit


class FreeTimes:
    """The seconds that each edge takes at the speed limit, with the junction before it."""

    def __init__(self, roads: Roads) -> None:
        self._edges = {e.id: e.length / max(0.1, *(lane.speed for lane in e.lanes)) for e in roads.edges.values()}
        self._turns = {(way.from_edge, way.to_edge): way.length / max(way.speed, 0.1) for way in roads.connections}

    def shows_stop(self, before: str, edge: str, seconds: float, speed_factor: float = 1.0) -> bool:
        """Tell whether so many seconds from the end of one edge to the end of the next are too long without a stop."""
        free = self._edges.get(edge, 0.0) + self._turns.get((before, edge), 0.0)
        return seconds > STOP_SECONDS + SLOW_DRIVER * free / max(speed_factor, 0.1)


def stopped(
    scenario: Scenario, trips: Sequence[Trip], driven: Mapping[str, Driven], interval: float, intervals: int
) -> Array:
    """`Recording.stopped`, as [interval, edge], from the times at which vehicles left each edge."""
    edges, free = scenario.roads.edges, FreeTimes(scenario.roads)
    column = {name: e for e, name in enumerate(edges)}
    counts = np.zeros((intervals, len(edges)))
    for trip in (trip for trip in trips if trip.id in driven):
        came, before, stopped_before = trip.due + trip.wait, "", False
        for edge, left in zip(driven[trip.id].edges, driven[trip.id].exits, strict=False):
            if edge in column:
                stops = free.shows_stop(before, edge, left - came)
                if left >= scenario.begin:
                    row = min(int((left - scenario.begin) / interval), intervals - 1)
                    counts[row, column[edge]] += stops + stopped_before
                came, before, stopped_before = left, edge, stops
    return counts
