"""A network as netconvert's plain files, in which lanes can be added and dropped before it is built again."""

from __future__ import annotations

import copy
import shutil
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import count
from pathlib import Path

from lxml import etree
from sumolib import geomhelper

from sumo_lwre.model.compass import Point
from sumo_lwre.street.netconvert import netconvert, points_of

_ENDS = ("from", "to", "fromLane", "toLane")
_TYPE_DEFAULTS = ("sidewalkWidth", "bikeLaneWidth", "allow", "disallow", "width", "spreadType")
_GEOMETRY = ("shape", "outlineShape")  # which no longer fits once lanes have moved


@dataclass(frozen=True)
class PlainLink:
    """A connection between two lanes. `control` has its signal and link index, and `others` any other attributes."""

    source: str
    target: str
    from_lane: int
    to_lane: int
    control: dict[str, str] = field(default_factory=dict)
    others: dict[str, str] = field(default_factory=dict)


class PlainNetwork:
    """The plain files of the network `net`, kept in `scratch`. `links` are all connections between lanes."""

    def __init__(self, net: Path, scratch: Path) -> None:
        self._scratch = scratch
        shutil.copyfile(net, scratch / "before.net.xml")
        netconvert(["-s", "before.net.xml", "--plain-output-prefix", "plain"], scratch)
        self._roots = {kind: etree.parse(str(self._file(kind))).getroot() for kind in ("nod", "edg", "con", "tll")}
        if self._file("typ").is_file():
            # The edges say all that they are. Their types would give them sidewalks and bans a second time.
            self._roots["typ"] = etree.parse(str(self._file("typ"))).getroot()
            for kind in self._roots["typ"].iterfind("type"):
                etree.strip_attributes(kind, *_TYPE_DEFAULTS)
        self._nodes = {node.get("id", ""): node for node in self._roots["nod"].iterfind("node")}
        self._edges = {edge.get("id", ""): edge for edge in self._roots["edg"].iterfind("edge")}
        controls = dict(self._take_links("tll"))
        self.links = [
            PlainLink(ends[0], ends[1], int(ends[2]), int(ends[3]), controls.get(ends, {}), attributes)
            for ends, attributes in self._take_links("con")
        ]

    def _file(self, kind: str) -> Path:
        return self._scratch / f"plain.{kind}.xml"

    def _take_links(self, kind: str) -> Iterable[tuple[tuple[str, ...], dict[str, str]]]:
        for element in self._roots[kind].findall("connection[@fromLane]"):
            self._roots[kind].remove(element)
            attributes = {str(key): str(value) for key, value in element.items()}
            yield tuple(attributes.pop(key) for key in _ENDS), attributes

    def split(self, name: str, stop_line: Point, metres: float) -> str:
        """Split an edge so many `metres` before the end of its lanes. Returns the id of the new, upstream part."""
        edge = self._edges[name]
        ends = [self._nodes[edge.get(end, "")] for end in ("from", "to")]
        shape = points_of(edge.get("shape") or " ".join(f"{node.get('x')},{node.get('y')}" for node in ends))
        at = max(1.0, geomhelper.polygonOffsetWithMinimumDistanceToPoint(stop_line, shape) - metres)
        before, after = geomhelper.splitPolygonAtLengths2D(shape, [min(at, geomhelper.polyLength(shape) - 1.0)])
        new = next(own for n in count(1) if (own := f"{name}.{n}") not in self._edges and own not in self._nodes)
        x, y = (f"{value:.2f}" for value in after[0])
        self._nodes[new] = etree.SubElement(self._roots["nod"], "node", id=new, x=x, y=y, type="priority", radius="0")
        upstream = self._edges[new] = copy.deepcopy(edge)
        edge.addprevious(upstream)
        upstream.attrib.update({"id": new, "to": new})
        edge.set("from", new)
        for part, points in ((upstream, before), (edge, after)):
            self._forget_geometry(part)
            part.set("shape", " ".join(f"{x:.2f},{y:.2f}" for x, y in points))
        self.links = [replace(link, target=new) if link.target == name else link for link in self.links]
        self.links += [PlainLink(new, name, lane, lane) for lane in range(int(edge.get("numLanes", "1")))]
        for crossing in self._roots["con"].iterfind("crossing"):
            if crossing.get("node") == ends[0].get("id"):
                crossing.set("edges", " ".join(new if e == name else e for e in crossing.get("edges", "").split()))
        return new

    def resize(self, name: str, last: int, more: int) -> None:
        """Add `more` lanes like the lane `last` after it, or drop it and those before. Later lanes keep their links."""
        edge = self._edges[name]
        self._forget_geometry(edge)
        lanes = {int(lane.get("index", "")): lane for lane in edge.findall("lane")}
        for index, lane in lanes.items():
            if last + more < index <= last:
                edge.remove(lane)
            elif index > last:
                lane.set("index", str(index + more))
        for added in range(more, 0, -1) if last in lanes else ():
            lanes[last].addnext(twin := copy.deepcopy(lanes[last]))
            twin.set("index", str(last + added))
        edge.set("numLanes", str(int(edge.get("numLanes", "1")) + more))

        def moved(lane: int) -> int:
            return lane + more if lane > last else min(lane, last + more)

        self.links = [replace(k, from_lane=moved(k.from_lane)) if k.source == name else k for k in self.links]
        self.links = [replace(k, to_lane=moved(k.to_lane)) if k.target == name else k for k in self.links]

    def set_speed(self, name: str, speed: float) -> None:
        self._edges[name].set("speed", f"{speed:.2f}")
        for lane in self._edges[name].iterfind("lane"):
            lane.attrib.pop("speed", "")

    def set_length(self, name: str, metres: float) -> None:
        self._edges[name].set("length", f"{metres:.2f}")

    def new_link_index(self, signal: str) -> int:
        """Give the signal's programs one more link, which is red throughout, and return its index."""
        phases = [phase for logic in self._roots["tll"] if logic.get("id") == signal for phase in logic.iter("phase")]
        index = max(len(phase.get("state", "")) for phase in phases)
        for phase in phases:
            phase.set("state", phase.get("state", "").ljust(index + 1, "r"))
        return index

    def _forget_geometry(self, edge: etree._Element) -> None:
        """Let netconvert work out again the shapes that depend on this edge."""
        nodes = {edge.get("from", ""), edge.get("to", "")}
        for node in nodes:
            self._nodes[node].attrib.pop("shape", "")
        for lane in edge.iterfind("lane"):
            lane.attrib.pop("shape", "")
            for neighbour in lane.findall("neigh"):
                lane.remove(neighbour)
        edge.attrib.pop("length", "")
        for crossing in self._roots["con"].iterfind("crossing"):
            for key in _GEOMETRY if crossing.get("node") in nodes else ():
                crossing.attrib.pop(key, "")

    def build(self) -> Path:
        """Build the network as it now is, and return its path."""
        distinct = {(link.source, link.target, link.from_lane, link.to_lane): link for link in self.links}
        for link in distinct.values():
            ends = dict(zip(_ENDS, (link.source, link.target, str(link.from_lane), str(link.to_lane)), strict=True))
            etree.SubElement(self._roots["con"], "connection", {**ends, **link.others})
            if link.control:
                etree.SubElement(self._roots["tll"], "connection", {**ends, **link.control})
        for kind, root in self._roots.items():
            etree.ElementTree(root).write(str(self._file(kind)), encoding="UTF-8")
        netconvert(["-c", "plain.netccfg", "--ignore-errors.edge-type", "-o", "changed.net.xml"], self._scratch)
        return self._scratch / "changed.net.xml"
