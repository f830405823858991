"""The times around the window: the warm-up before it, and the time after it in which its vehicles are followed."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import TYPE_CHECKING

from sumo_lwre.model.roads import Roads

if TYPE_CHECKING:  # it would bring numpy into `--help`
    from sumo_lwre.model.plan import Timing

FOLLOW_SECONDS = 1800.0  # after the window, at most
SHORTEST_WARM_UP, LONGEST_WARM_UP = 300.0, 900.0  # seconds, by default
CITY_SPEED = 6.0  # m/s, with the stops at signals


def default_warm_up(roads: Roads) -> float:
    """Return the seconds that it takes to drive across the network, in whole minutes from 5 to 15."""
    points = [point for edge in roads.edges.values() for point in edge.shape]
    across = math.hypot(*(max(values) - min(values) for values in zip(*points, strict=True)))
    seconds = 60.0 * math.ceil(across / CITY_SPEED / 60)
    return min(max(seconds, SHORTEST_WARM_UP), LONGEST_WARM_UP)


def running_since(timing: Timing, time: float) -> Timing:
    """Return the timing with its first cycle repeated backwards, so that it runs at an earlier time too."""
    first, *later = timing.blocks
    cycles = max(0, math.ceil((timing.start - time) / first.cycle - 1e-9))
    longer = replace(first, repeats=first.repeats + cycles)
    return replace(timing, start=timing.start - cycles * first.cycle, blocks=(longer, *later))
