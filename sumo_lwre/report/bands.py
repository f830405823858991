"""Green bands and trajectories along a corridor, from what SUMO showed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Literal

import numpy as np

from sumo_lwre.model.arrays import Array
from sumo_lwre.model.corridor import Corridor, StopLine
from sumo_lwre.model.trace import Trace

Aspect = Literal["green", "yellow", "red"]
Span = tuple[float, float]

LONGEST_UNSEEN = 120.0  # metres of junctions, and of edges so short that a vehicle passes them between two sightings


def aspects(line: StopLine, trace: Trace) -> list[tuple[Aspect, float, float]]:
    """What the stop line showed, from when to when. Of several lanes, the one that lets most pass counts."""

    def aspect(change: tuple[float, str]) -> Aspect:
        letters = {change[1][index] for index in line.link_indices}
        return "green" if letters & set("GgOos") else "yellow" if letters & set("yY") else "red"

    starts = [(shown, next(same)[0]) for shown, same in groupby(trace.states.get(line.signal, ()), aspect)]
    ends = [start for _, start in starts[1:]] + [trace.end]
    return [(shown, start, end) for (shown, start), end in zip(starts, ends, strict=False)]


def green_band(lines: Sequence[StopLine], trace: Trace) -> list[Span]:
    """When to pass the first stop line so as to meet green at all of them, driving at the speed limit."""
    band = [(trace.begin, trace.end)]
    for line in lines:
        lag = line.travel_time - lines[0].travel_time
        greens = [(start - lag, end - lag) for shown, start, end in aspects(line, trace) if shown == "green"]
        band = [(max(a, c), min(b, d)) for a, b in band for c, d in greens if max(a, c) < min(b, d)]
    return band


def band_share(corridor: Corridor, trace: Trace) -> float | None:
    """The through band as a share of the time; unknown if the trace is shorter than the drive."""
    lines = corridor.stop_lines
    room = trace.end - trace.begin - (lines[-1].travel_time - lines[0].travel_time)
    return sum(end - start for start, end in green_band(lines, trace)) / room if room > 0 else None


def trajectories(corridor: Corridor, trace: Trace) -> Iterator[tuple[str, Array]]:
    """Each unbroken drive along the corridor: the vehicle, and rows of time, position and speed."""
    order = {edge: e for e, edge in enumerate(corridor.starts)}
    for vehicle, sightings in trace.vehicles.items():
        on = [sighting for sighting in sightings if sighting.edge in order]
        if len(on) > 1:
            table = np.array([(s.time, corridor.starts[s.edge] + s.position, s.speed) for s in on])
            onward, metres = np.diff([order[s.edge] for s in on]), np.diff(table[:, 1])
            # A vehicle that took a detour, or was teleported, must not be drawn as if it had driven here.
            jumps = (onward < 0) | ((onward > 1) & (metres > LONGEST_UNSEEN))
            yield from ((vehicle, part) for part in np.split(table, np.flatnonzero(jumps) + 1) if len(part) > 1)
