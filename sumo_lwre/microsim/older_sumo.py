"""Get the traffic by edge from a SUMO before 1.28, whose edgeData lacks two of the attributes that we read.

Such a SUMO does not write `distance`. Before 1.25 it has no `overlapDensity` either, and its `density` counts a vehicle
on every edge that it overlaps. Both follow from the travel times, which every version writes.
"""

from __future__ import annotations

import math
import xml.etree.ElementTree as ET
from pathlib import Path

from sumo_lwre.inputs.binaries import sumo_version
from sumo_lwre.model.roads import Roads

FIRST_WITH_DISTANCE = (1, 28)
FIRST_WITH_OVERLAP = (1, 25)
_NEWER = ("distance", "overlapDensity")
_STAND_INS = ("sampledSeconds", "traveltime", "overlapTraveltime")


def _is_older_than(version: tuple[int, int]) -> bool:
    return () < sumo_version() < version


def traffic_attributes(wanted: str) -> str:
    """Return the `writeAttributes` from which the `wanted` ones can be had in the SUMO that runs."""
    if not _is_older_than(FIRST_WITH_DISTANCE):
        return wanted
    lacking = _NEWER if _is_older_than(FIRST_WITH_OVERLAP) else ("distance",)
    return " ".join(dict.fromkeys([*(name for name in wanted.split() if name not in lacking), *_STAND_INS]))


def complete_traffic(path: Path, roads: Roads) -> None:
    """Add to an edgeData file, written with `traffic_attributes`, what the SUMO that runs could not write."""
    if not _is_older_than(FIRST_WITH_DISTANCE) or not path.exists():
        return
    lacks_overlap = _is_older_than(FIRST_WITH_OVERLAP)
    tree = ET.parse(path)
    for row in tree.iter("edge"):
        # Where nothing moves, SUMO writes no travel time.
        overlap_time = float(row.get("overlapTraveltime", math.inf))
        if (edge := roads.edges.get(row.attrib["id"])) and overlap_time > 0:
            passages = float(row.get("sampledSeconds", 0)) / overlap_time
            row.set("distance", str(passages * edge.length))
        if lacks_overlap:
            density = float(row.get("density", 0))
            front_time = float(row.get("traveltime", math.inf))
            front_share = front_time / overlap_time if front_time < overlap_time < math.inf else 1.0
            row.set("overlapDensity", str(density))
            row.set("density", str(density * front_share))
    tree.write(path, encoding="utf-8")
