"""Directions of travel, from the network's geometry. North is where y rises."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import permutations

Point = tuple[float, float]
CARDINALS = ("NB", "EB", "SB", "WB")
POINTS = ("NB", "NEB", "EB", "SEB", "SB", "SWB", "WB", "NWB")
LAST_METRES = 40.0  # of an approach, which give its direction; its very end often bends into the junction
FURTHEST_OFF = 68.0  # degrees between an approach and the cardinal point that it is named after
_WORDS = {"N": "north", "E": "east", "S": "south", "W": "west", "B": "bound"}


def bearing(shape: Sequence[Point], metres: float = math.inf) -> float:
    """Degrees clockwise from north, over the last `metres` of a line."""
    if len(shape) < 2:
        return 0.0
    start = next((point for point in reversed(shape) if math.dist(point, shape[-1]) >= metres), shape[0])
    return math.degrees(math.atan2(shape[-1][0] - start[0], shape[-1][1] - start[1])) % 360


def turned(first: float, second: float) -> float:
    """Degrees to the right from one bearing to the other, from -180 to 180."""
    return (second - first + 180) % 360 - 180


def nearest(degrees: float, points: Sequence[str] = CARDINALS) -> str:
    return points[round(degrees * len(points) / 360) % len(points)]


def headings(bearings: Sequence[float]) -> list[str]:
    """For the approaches of one junction: a cardinal point each where that fits, and else the nearest of eight."""

    def off(chosen: Sequence[int]) -> list[float]:
        return [abs(turned(degrees, 90 * n)) for degrees, n in zip(bearings, chosen, strict=True)]

    fitting = (chosen for chosen in permutations(range(4), len(bearings)) if max(off(chosen), default=0) < FURTHEST_OFF)
    if best := min(fitting, key=lambda chosen: sum(angle**2 for angle in off(chosen)), default=None):
        return [CARDINALS[n] for n in best]
    return [nearest(degrees, POINTS) for degrees in bearings]


def in_words(heading: str) -> str:
    """NEB is northeastbound."""
    return "".join(_WORDS[letter] for letter in heading)
