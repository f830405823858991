"""Stops by edge, which SUMO's edgeData does not count."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from sumo_lwre.microsim.journeys import Driven
from sumo_lwre.microsim.rows import Trip
from sumo_lwre.model.arrays import Array
from sumo_lwre.model.scenario import Scenario

STOP_SECONDS = 5.0  # lost on an edge; less is no more than slowing down
SLOW_DRIVER = 1.15  # times the time at the speed limit


def stopped(
    scenario: Scenario, trips: Sequence[Trip], driven: Mapping[str, Driven], interval: float, intervals: int
) -> Array:
    """`Recording.stopped`, as [interval, edge], from the times at which vehicles left each edge."""
    edges = scenario.roads.edges
    column = {name: e for e, name in enumerate(edges)}
    free = {name: edge.length / max(0.1, *(lane.speed for lane in edge.lanes)) for name, edge in edges.items()}
    crossing = {(way.from_edge, way.to_edge): way.length / max(way.speed, 0.1) for way in scenario.roads.connections}
    counts = np.zeros((intervals, len(edges)))
    for trip in (trip for trip in trips if trip.id in driven):
        came, before, stopped_before = trip.due + trip.wait, "", False
        for edge, left in zip(driven[trip.id].edges, driven[trip.id].exits, strict=False):
            if edge in column:
                stops = left - came > STOP_SECONDS + SLOW_DRIVER * (free[edge] + crossing.get((before, edge), 0.0))
                if left >= scenario.begin:
                    row = min(int((left - scenario.begin) / interval), intervals - 1)
                    counts[row, column[edge]] += stops + stopped_before
                came, before, stopped_before = left, edge, stops
    return counts
