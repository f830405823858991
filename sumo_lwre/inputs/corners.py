"""Where walkers set out to use a crossing."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from sumo_lwre.inputs.net_file import NetFile

FROM_THE_CORNER = 5.0  # metres


class Corner(NamedTuple):
    """A `position` on an `edge` with a sidewalk, near one end of a crossing."""

    edge: str
    position: float


def corners_of(net: NetFile, crossing: str) -> list[Corner]:
    """Return a place at each end of the crossing that has a sidewalk."""
    return list(_corners(net.graph.getEdge(crossing)))


def _corners(crossing: Any) -> Iterator[Corner]:
    for area in (*crossing.getIncoming(), *crossing.getOutgoing()):
        arriving = [edge for edge in area.getIncoming() if not edge.getFunction()]
        leaving = [edge for edge in area.getOutgoing() if not edge.getFunction()]
        for edge in (*arriving, *leaving)[:1]:
            near = min(FROM_THE_CORNER, edge.getLength() / 2)
            yield Corner(edge.getID(), round(edge.getLength() - near if edge in arriving else near, 1))
