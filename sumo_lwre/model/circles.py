"""Circles around signals, within which a pollutant can be capped.

What is emitted within a circle counts as a pollutant of its own, with a name such as `NOx:near(B,100)`. It is
measured by edge, has relations of its own, and is capped on the edges that reach into the circle. The model and the
MILPs therefore carry it like any other. A junction's part is booked on the edges that lead into it.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence
from itertools import pairwise
from statistics import fmean
from typing import TYPE_CHECKING, NamedTuple

from sumo_lwre.model.roads import Roads

if TYPE_CHECKING:
    from sumo_lwre.model.names import Names

Point = tuple[float, float]

LANE_WIDTH = 4.0  # metres, generously
_NAME = re.compile(r"\w+:near\((?P<signal>.+),(?P<metres>\d+(\.\d+)?(e[+-]\d+)?)\)", re.S)


class Circle(NamedTuple):
    """All that lies within so many `metres` of a signal, as the crow flies."""

    signal: str
    metres: float

    def of(self, pollutant: str) -> str:
        """Return the name under which this pollutant is counted within the circle."""
        return f"{pollutant}:near({self.signal},{self.metres:g})"

    def centre(self, roads: Roads) -> Point | None:
        """Return the middle of the junctions that the signal controls, if it controls any."""
        nodes = sorted({roads.edges[way.from_edge].to_node for way in roads.connections if way.signal == self.signal})
        points = [roads.nodes[node] for node in nodes if node in roads.nodes]
        return (fmean(x for x, _ in points), fmean(y for _, y in points)) if points else None

    def edges(self, roads: Roads) -> tuple[str, ...]:
        """Return the edges that may reach into the circle, themselves or by their ways across the next junction."""
        if (centre := self.centre(roads)) is None:
            return ()
        reach = {name: self.metres + LANE_WIDTH * len(edge.lanes) / 2 for name, edge in roads.edges.items()}
        found = {name for name, edge in roads.edges.items() if _distance(centre, edge.shape) <= reach[name]}
        for way in roads.connections:
            chord = (*roads.edges[way.from_edge].shape[-1:], *roads.edges[way.to_edge].shape[:1])
            if way.signal == self.signal or _distance(centre, chord) <= reach[way.from_edge] + way.length / 4:
                found.add(way.from_edge)
        return tuple(name for name in roads.edges if name in found)


def circle_of(pollutant: str) -> Circle | None:
    """Return the circle within which this pollutant is counted, if its name has one."""
    found = _NAME.fullmatch(pollutant)
    return Circle(found["signal"], float(found["metres"])) if found else None


def substance(pollutant: str) -> str:
    """Return the pollutant without its circle: NOx for `NOx:near(B,100)`."""
    return pollutant.partition(":")[0]


def in_circles(pollutants: Iterable[str]) -> dict[str, Circle]:
    """Return those of the pollutants that are counted within a circle, each with it."""
    return {name: circle for name in pollutants if (circle := circle_of(name))}


def place_of(pollutant: str, edges: Sequence[str], names: Names) -> str:
    """Say where a goal counts its pollutant, in the names of streets."""
    circle = circle_of(pollutant)
    return f"within {circle.metres:g} m of {names.label(circle.signal)}" if circle else names.place(edges)


def _distance(point: Point, line: Sequence[Point]) -> float:
    """Return the distance from the point to the nearest place on the line."""
    nearest = list(line[:1])
    for (x0, y0), (x1, y1) in pairwise(line):
        along = ((point[0] - x0) * (x1 - x0) + (point[1] - y0) * (y1 - y0)) / ((x1 - x0) ** 2 + (y1 - y0) ** 2 or 1.0)
        along = min(max(along, 0.0), 1.0)
        nearest.append((x0 + along * (x1 - x0), y0 + along * (y1 - y0)))
    return min((math.dist(point, place) for place in nearest), default=math.inf)
