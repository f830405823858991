"""Log each vehicle's crossings of the signals' stop lines, from the times at which it left its edges."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np

from sumo_lwre.microsim.journeys import Driven, class_of
from sumo_lwre.microsim.rows import Trip
from sumo_lwre.microsim.stops import FreeTimes
from sumo_lwre.model.junctions import NOT_MOTORS, for_motors
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.stop_line_times import StopLineTimes


def stop_line_times(
    scenario: Scenario, trips: Sequence[Trip], driven: Mapping[str, Driven], end: float
) -> StopLineTimes:
    """Return the log of the motor vehicles, without those that stop on purpose, as buses do."""
    roads, free = scenario.roads, FreeTimes(scenario.roads)
    signalled = ((way.from_edge, way.to_edge) for way in roads.connections if way.signal and for_motors(roads, way))
    numbers = {turn: number for number, turn in enumerate(dict.fromkeys(signalled))}
    rows = []
    for vehicle, trip in enumerate(trips):
        if trip.id not in driven or trip.halted or class_of(scenario, trip) in NOT_MOTORS:
            continue
        edges, exits, *_ = driven[trip.id]
        times = [*exits, *[math.inf] * (len(edges) if trip.fate == "driving" else 0)]
        came, before, stopped = trip.entered, "", False
        for turn, left in zip(pairwise(edges), times, strict=False):
            stopped |= trip.stops > 0 and free.shows_stop(before, turn[0], min(left, end) - came, trip.speed_factor)
            if turn in numbers:
                rows.append((vehicle, numbers[turn], left, stopped))
                stopped = False
            came, before = min(left, end), turn[0]
    vehicles, turns, crossed, stops = np.array(rows, float).reshape(-1, 4).T
    return StopLineTimes(numbers, vehicles.astype(np.int32), turns.astype(np.int32), crossed.copy(), stops > 0, end)
