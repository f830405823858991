"""Each counted junction's total, peak hour and peak-hour factor."""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from sumo_lwre.model.arrays import Array
from sumo_lwre.model.counts import HOUR, Counts
from sumo_lwre.model.scenario import Scenario

QUARTER = HOUR / 4


def counted_junctions(scenario: Scenario, counts: Counts) -> list[dict[str, object]]:
    """Sum up the counts within the window by junction. Turns that were given by their edges go by their node."""
    matched = {edges: match.signal for match in counts.matches for _, edges in match.movements}
    turns = defaultdict(list)
    for t, turn in enumerate(counts.turns):
        turns[matched.get(turn) or scenario.roads.edges[turn[0]].to_node].append(t)
    return [
        {
            "signal": junction,
            "name": scenario.names.label(junction),
            "total": float(np.nansum(counts.volumes[:, own])),
            **peak_hour(counts.times, counts.volumes[:, own]),
        }
        for junction, own in turns.items()
    ]


def peak_hour(times: Array, volumes: Array) -> dict[str, float | None]:
    """Find the busiest hour that was counted without a gap, from volumes as [interval, turn].

    Its factor is its volume over four times that of its busiest quarter, and needs intervals of a quarter or less.
    """
    vehicles = np.concatenate([[0.0], np.cumsum(np.nansum(volumes, axis=1))])
    is_counted = ~np.isnan(volumes).all(axis=1)
    counted_time = np.concatenate([[0.0], np.cumsum(np.diff(times) * is_counted)])

    def within(running: Array, begins: Array, length: float) -> Array:
        return np.asarray(np.interp(begins + length, times, running) - np.interp(begins, times, running))

    begins = times[np.isclose(within(counted_time, times, HOUR), HOUR)]
    hourly = within(vehicles, begins, HOUR)
    if not hourly.any():
        return dict.fromkeys(("peak_hour_begin", "peak_hour_volume", "peak_hour_factor"))
    begin, volume = float(begins[hourly.argmax()]), float(hourly.max())
    in_hour = (times[:-1] >= begin) & (times[:-1] < begin + HOUR)
    quarters = times[(times >= begin) & (times <= begin + HOUR - QUARTER)]
    is_fine = np.diff(times)[in_hour].max() <= QUARTER
    factor = volume / (4 * float(within(vehicles, quarters, QUARTER).max())) if is_fine else None
    return {"peak_hour_begin": begin, "peak_hour_volume": volume, "peak_hour_factor": factor}
