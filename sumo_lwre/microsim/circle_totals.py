"""Measure what is emitted within circles, from each vehicle's place and emissions in every step."""

from __future__ import annotations

import math
from pathlib import Path

import numpy as np

from sumo_lwre.microsim.rows import rows
from sumo_lwre.microsim.timeline import PRECISION
from sumo_lwre.model.arrays import Array
from sumo_lwre.model.circles import in_circles, substance
from sumo_lwre.model.errors import EngineError
from sumo_lwre.model.scenario import Scenario


def read_circle_totals(scenario: Scenario, path: Path, bounds: Array) -> dict[str, Array]:
    """Return the grams of each of the scenario's local pollutants as [interval, edge], between the times in `bounds`.

    A vehicle's emissions in a step count if its front is within the circle at the end of that step.
    """
    circles, roads = in_circles(scenario.local_pollutants), scenario.roads
    if not circles:
        return {}
    column = {edge: e for e, edge in enumerate(roads.edges)}
    column |= {inside: column[edge] for inside, edge in roads.interiors.items() if edge in column}
    times, columns, xs, ys, *milligrams = _sightings(path, column, [substance(name) for name in circles])
    intervals = np.searchsorted(bounds, times + PRECISION, side="right") - 1
    in_time = (intervals >= 0) & (intervals < len(bounds) - 1)
    totals = {}
    for (name, circle), rate in zip(circles.items(), milligrams, strict=True):
        x, y = circle.centre(roads) or (math.inf, math.inf)
        inside = in_time & (np.hypot(xs - x, ys - y) <= circle.metres)
        # A lane with a shape of its own may stray into the circle, and must not be lost.
        own = [column[edge] for edge in circle.edges(roads)] or [0]
        booked = np.where(np.isin(columns, own), columns, own[0]).astype(np.intp)
        totals[name] = np.zeros((len(bounds) - 1, len(roads.edges)))
        np.add.at(totals[name], (intervals[inside], booked[inside]), rate[inside] * scenario.step_length / 1000)
    return totals


def _sightings(path: Path, column: dict[str, int], pollutants: list[str]) -> Array:
    """Return rows of the time, the edge's column, x, y, and each pollutant in mg/s, with an entry for each sighting."""
    names = ["x", "y", *pollutants]
    parts = [np.zeros((0, 2 + len(names)))]
    for step in rows(path):
        time, seen = float(step.attrib["time"]), [vehicle.attrib for vehicle in step.iter("vehicle")]
        if seen and not all(name in seen[0] for name in names):
            raise EngineError("this SUMO is too old to report emissions by place, which a circle needs; use SUMO 1.28.")
        table = [
            (time, column.get(row.get("lane", "").rpartition("_")[0], -1), *(float(row[name]) for name in names))
            for row in seen
        ]
        parts.append(np.reshape(table, (-1, 2 + len(names))))
    return np.concatenate(parts).T
