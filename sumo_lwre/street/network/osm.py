"""The roads of an OpenStreetMap file, which pass the safe reader before netconvert sees any of them."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path

from lxml import etree

from sumo_lwre.inputs import limits
from sumo_lwre.inputs.reader import Node, read_nodes
from sumo_lwre.model.errors import InputError

_MAIN_ROADS = ("motorway", "trunk", "primary", "secondary", "tertiary")
STREETS = frozenset(
    {*_MAIN_ROADS, *(f"{kind}_link" for kind in _MAIN_ROADS), "unclassified", "residential", "living_street", "busway"}
)
METRES_A_DEGREE = 111_000.0


@dataclass(slots=True)
class MapItem:
    """A node, a way or a relation. The `parts` of a way or relation are its `nd` or `member` elements."""

    id: str
    tags: dict[str, str] = field(default_factory=dict)
    parts: list[dict[str, str]] = field(default_factory=list)
    lat: float = 0.0
    lon: float = 0.0

    @property
    def refs(self) -> list[str]:
        return [part.get("ref", "") for part in self.parts]


@dataclass
class RoadMap:
    """The map's nodes, its `streets`, its service roads and its turn `restrictions`, each by id."""

    nodes: dict[str, MapItem]
    streets: dict[str, MapItem]
    service_roads: dict[str, MapItem]
    restrictions: dict[str, MapItem]

    def points(self, way: MapItem) -> list[tuple[float, float]]:
        """Return the way's shape in metres east and north, which is true only over short distances."""
        nodes = [self.nodes[ref] for ref in way.refs if ref in self.nodes]
        east = METRES_A_DEGREE * math.cos(math.radians(nodes[0].lat)) if nodes else 0.0
        return [(node.lon * east, node.lat * METRES_A_DEGREE) for node in nodes]

    def length(self, way: MapItem) -> float:
        return sum(math.dist(*pair) for pair in pairwise(self.points(way)))

    @property
    def uses_miles(self) -> bool:
        return any("mph" in way.tags.get("maxspeed", "") for way in self.streets.values())

    @property
    def keeps_left(self) -> bool:
        """Whether most of its roundabouts run clockwise."""
        circles = [way for way in self.streets.values() if way.tags.get("junction") == "roundabout"]
        return sum(math.copysign(1, area) for way in circles if (area := _area(self.points(way)))) < 0

    def write(self, path: Path, service_roads: Collection[str]) -> None:
        """Write the streets and these service roads as a map of their own."""
        ways = {**self.streets, **{name: self.service_roads[name] for name in sorted(service_roads)}}
        used = {ref for way in ways.values() for ref in way.refs}
        root = etree.Element("osm", version="0.6")
        _append(root, "node", "", (node for node in self.nodes.values() if node.id in used))
        _append(root, "way", "nd", ways.values())
        whole = (
            relation
            for relation in self.restrictions.values()
            if all(part.get("ref") in (ways if part.get("type") == "way" else used) for part in relation.parts)
        )
        _append(root, "relation", "member", whole)
        etree.ElementTree(root).write(str(path), encoding="UTF-8")


def read_map(path: Path) -> RoadMap:
    """Read the roads of a map. Raises `InputError` if it has none, or is over the limit on size."""
    items: dict[str, dict[str, MapItem]] = {"node": {}, "way": {}, "relation": {}}
    current = None
    for count, node in enumerate(read_nodes(path)):
        if count > limits.MAP_ELEMENTS:
            raise InputError(f"{path.name}: has over the limit of {limits.MAP_ELEMENTS:,} elements; export less")
        if node.tag in items:
            current = _item(node)
            # An editor keeps what was deleted in the file, with a mark.
            if node.get("action") != "delete" and node.get("visible") != "false":
                items[node.tag][current.id] = current
        elif current and node.tag == "tag":
            current.tags[node.get("k")] = node.get("v")
        elif current and node.tag in ("nd", "member"):
            current.parts.append({key: node.get(key) for key in ("type", "ref", "role") if key in node.attributes})
    ways = [way for way in items["way"].values() if way.tags.get("area") != "yes"]
    streets = {way.id: way for way in ways if way.tags.get("highway") in STREETS}
    if not any(ref in items["node"] for way in streets.values() for ref in way.refs):
        raise InputError(f"{path.name}: has no streets with their nodes; export the area again, with all its data")
    _share_speed_limits(streets.values())
    service = {way.id: way for way in ways if way.tags.get("highway") == "service"}
    bans = {name: item for name, item in items["relation"].items() if item.tags.get("type") == "restriction"}
    return RoadMap(items["node"], streets, service, bans)


def _share_speed_limits(streets: Collection[MapItem]) -> None:
    """Give a way without a speed limit the usual one of its street."""
    limits_of = defaultdict[str, Counter[str]](Counter)
    for way in streets:
        if {"name", "maxspeed"} <= way.tags.keys():
            limits_of[way.tags["name"]][way.tags["maxspeed"]] += 1
    for way in streets:
        if known := limits_of.get(way.tags.get("name", "")):
            way.tags.setdefault("maxspeed", known.most_common(1)[0][0])


def _item(node: Node) -> MapItem:
    if node.tag != "node" or node.get("visible") == "false":
        return MapItem(node.require("id"))
    return MapItem(node.require("id"), lat=node.number("lat"), lon=node.number("lon"))


def _append(root: etree._Element, tag: str, part_tag: str, items: Iterable[MapItem]) -> None:
    for item in items:
        place = {"lat": repr(item.lat), "lon": repr(item.lon)} if tag == "node" else {}
        element = etree.SubElement(root, tag, {"id": item.id, **place})
        for part in item.parts if part_tag else ():
            etree.SubElement(element, part_tag, part)
        for key, value in item.tags.items():
            etree.SubElement(element, "tag", k=key, v=value)


def _area(points: list[tuple[float, float]]) -> float:
    """Return twice the area that a line encloses, which is positive if it runs anticlockwise."""
    local = [(x - points[0][0], y - points[0][1]) for x, y in points]
    return sum(a[0] * b[1] - b[0] * a[1] for a, b in pairwise(local))
