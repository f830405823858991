"""Read a .net.xml into `Roads`, with sumolib fed from the safe reader."""

from __future__ import annotations

import contextlib
from collections import defaultdict
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import permutations, product
from pathlib import Path
from typing import Any

from sumolib.net import NetReader

from sumo_lwre.inputs import limits
from sumo_lwre.inputs.faults import Faults, closest, quoted, some
from sumo_lwre.inputs.logics import Logics
from sumo_lwre.inputs.reader import Node, Reader
from sumo_lwre.inputs.values import is_true, parse_number
from sumo_lwre.inputs.vehicle_types import VEHICLE_CLASSES, class_name
from sumo_lwre.model.compass import POINTS
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.roads import Connection, Crossing, Edge, Lane, Roads

HEADING_KEY = "heading"  # an edge's parameter that names its direction, such as NB or SWB
_ORDINARY = ("", "connector")


@dataclass
class NetFile:
    """`links` is the number of state characters that each signal needs.

    `foes[signal][link index]` are the links that it conflicts with. `graph` is sumolib's network.
    `crossed` has the edges that each crossing leads over.
    """

    path: Path
    roads: Roads
    graph: Any
    junctions: frozenset[str]
    programmed: frozenset[str]
    links: dict[str, int]
    foes: dict[str, dict[int, set[int]]]
    crossed: dict[str, tuple[str, ...]]


@dataclass
class _Junction:
    incoming: list[str]
    requests: dict[int, tuple[str, bool]] = field(default_factory=dict)
    foes: dict[int, str] = field(default_factory=dict)


@cache
def _allowed(allow: str, disallow: str) -> frozenset[str]:
    if allow:
        return VEHICLE_CLASSES if "all" in allow.split() else frozenset(map(class_name, allow.split()))
    return frozenset() if "all" in disallow.split() else VEHICLE_CLASSES - set(map(class_name, disallow.split()))


class _NetHandler:
    def __init__(self) -> None:
        self.sumolib = NetReader(withInternal=True, withPedestrianConnections=True, withMacroConnectors=True)
        self.graph = self.sumolib.getNet()
        self.lanes: dict[str, Lane] = {}
        self.barred: dict[str, frozenset[str]] = {}  # by interior lane
        self.junctions: dict[str, _Junction] = {}
        self.crossed: dict[str, tuple[str, ...]] = {}
        self.left_hand = False
        self.headings: dict[str, str] = {}
        self.nodes: dict[str, tuple[float, float]] = {}
        self.projection, self.offset = "", (0.0, 0.0)

    def take(self, node: Node) -> None:
        parent = node.parent or node
        if node.tag == "net":
            self.left_hand = is_true(node.get("lefthand"))
        elif node.tag == "location":
            self._location(node)
        elif node.tag == "edge":
            self._edge(node)
        elif node.tag == "lane" and parent.tag == "edge":
            self._lane(node, parent)
        elif node.tag == "param" and parent.tag == "edge" and node.get("key") == HEADING_KEY:
            self.headings[parent.get("id")] = node.get("value")
        elif node.tag == "junction" and node.get("type") != "internal":
            self.junctions[node.require("id")] = _Junction(node.get("incLanes").split())
            self.nodes[node.get("id")] = node.number("x", 0.0), node.number("y", 0.0)
        elif node.tag == "request" and parent.get("id") in self.junctions:
            request = (node.require("response"), node.get("cont") in ("1", "true"))
            self.junctions[parent.get("id")].requests[int(node.number("index"))] = request
            self.junctions[parent.get("id")].foes[int(node.number("index"))] = node.get("foes")
        elif node.tag == "connection":
            self._connection(node)
        elif node.tag in ("succ", "tl-logic", "row-logic", "ROWLogic"):
            raise node.fault("is of a network format that SUMO no longer reads; build the network again")

    def _location(self, node: Node) -> None:
        with contextlib.suppress(ValueError):  # without a sound offset, the projection is of no use
            east, north, *_ = map(parse_number, node.get("netOffset").split(","))
            self.projection, self.offset = node.get("projParameter").strip(), (east, north)

    def _edge(self, node: Node) -> None:
        function = node.get("function").replace("normal", "")
        if self.graph.hasEdge(node.require("id")):
            raise node.fault("is defined twice")
        if function not in (*_ORDINARY, "internal", "crossing", "walkingarea"):
            raise node.fault(f"has the unknown function {quoted(function)}")
        ends = {end: node.require(end) for end in ("from", "to")} if function in _ORDINARY else {}
        labels = {key: node.get(key) for key in ("id", "name", "type")}
        self.sumolib.startElement("edge", {**labels, "function": function, "crossingEdges": "", **ends})
        if function == "crossing":
            self.crossed[node.get("id")] = tuple(node.get("crossingEdges").split())

    def _lane(self, node: Node, edge: Node) -> None:
        if not self.graph.hasEdge(edge.get("id")):
            return
        speed, length = node.number("speed"), node.number("length")
        if speed < 0 or length < 0:
            raise node.fault("has a negative speed or length")
        ordinary = edge.get("function") in (*_ORDINARY, "normal")
        shape = node.require("shape") if ordinary else node.get("shape") if edge.get("function") == "crossing" else ""
        attributes = {"speed": speed, "length": length, "shape": shape}
        try:
            self.sumolib.startElement(
                "lane", attributes | {key: node.get(key) or None for key in ("allow", "disallow")}
            )
        except ValueError:
            raise node.fault("has a shape that is not a list of x,y points") from None
        if ordinary:
            lane_id = self.graph.getEdge(edge.get("id")).getLanes()[-1].getID()
            self.lanes[lane_id] = Lane(speed, _allowed(node.get("allow"), node.get("disallow")))
        elif node.get("allow") or node.get("disallow"):
            self.barred[node.get("id")] = (
                VEHICLE_CLASSES - _allowed(node.get("allow"), node.get("disallow")) - {"ignoring"}
            )

    def _connection(self, node: Node) -> None:
        for end in ("from", "to"):
            edge, lane = node.require(end), node.number(f"{end}Lane")
            if not self.graph.hasEdge(edge):
                hint = closest(edge, (known.getID() for known in self.graph.getEdges()))
                raise node.fault(f"{end} edge {quoted(edge)}, which the network does not have{hint}")
            if not 0 <= lane < self.graph.getEdge(edge).getLaneNumber():
                raise node.fault(f"{end} lane {lane:g} of edge {quoted(edge)}, which has no such lane")
        for name in ("dir", "state", *(("linkIndex",) if node.get("tl") else ())):
            node.require(name)
        try:
            self.sumolib.startElement("connection", node.attributes)
        except ValueError:
            raise node.fault("has a lane or link index that is not a whole number") from None


def read_net(path: Path, reader: Reader, logics: Logics, faults: Faults) -> NetFile:
    """The network. Its signal programs go to `logics`. Raises `InputError` if it has any fault."""
    handler, own = _NetHandler(), Faults()
    with own.collecting():
        for count, node in enumerate(reader.nodes(path)):
            if not count and node.tag != "net":
                raise InputError(f"{node.place}: holds <{node.tag}>, but a SUMO network (<net>) is needed here")
            if count > limits.NETWORK_ELEMENTS:
                raise InputError(f"{node.place}: has more than the limit of {limits.NETWORK_ELEMENTS:,} elements")
            try:
                handler.take(node)
                logics.take(node)
            except InputError as error:
                own.record(error)
    own.check()
    ordinary = [edge for edge in handler.graph.getEdges() if edge.getFunction() in _ORDINARY]
    if not ordinary:
        raise InputError(f"{path.name}: has no edges")
    if bare := [edge.getID() for edge in ordinary if not edge.getLanes()]:
        raise InputError(f"{path.name}: there are no lanes on edge {some(bare)}")
    links, crossings = _signal_links(handler.graph)
    if unprogrammed := sorted(links.keys() - logics.programs.keys()):
        faults.note(f"signals without a program (rail signals and level crossings) are not timed: {some(unprogrammed)}")
    connections, interiors = _connections(path, handler, ordinary, set(logics.programs))
    edges = {edge.getID(): _edge(edge, handler.lanes) for edge in ordinary}
    roads = Roads(
        edges, connections, interiors, crossings, handler.left_hand, handler.nodes, handler.projection, handler.offset
    )
    roads = replace(roads, headings={edge: word for edge, word in handler.headings.items() if word in POINTS})
    junctions, programmed = frozenset(handler.junctions), frozenset(logics.programs)
    return NetFile(path, roads, handler.graph, junctions, programmed, links, _signal_foes(handler), handler.crossed)


def _edge(edge: Any, lanes: dict[str, Lane]) -> Edge:
    points, length = edge.getLane(edge.getLaneNumber() // 2).getShape3D(), edge.getLength()
    return Edge(
        id=edge.getID(),
        from_node=edge.getFromNode().getID(),
        to_node=edge.getToNode().getID(),
        length=length,
        lanes=tuple(lanes[lane.getID()] for lane in edge.getLanes()),
        shape=tuple((x, y) for x, y, _ in points),
        name=edge.getName(),
        grade=(points[-1][2] - points[0][2]) / length if length and points else 0.0,
        road_type=edge.getType() or "",
    )


def _signal_links(graph: Any) -> tuple[dict[str, int], tuple[Crossing, ...]]:
    links: dict[str, int] = defaultdict(int)
    crossings = []
    for link in (link for edge in graph.getEdges() for lane in edge.getLanes() for link in lane.getOutgoing()):
        if signal := link.getTLSID():
            index = link.getTLLinkIndex()
            links[signal] = max(links[signal], index + 1)
            for edge in (link.getFrom(), link.getTo()):
                if edge.getFunction() == "crossing" and index >= 0:
                    shape = tuple(edge.getLane(0).getShape())
                    crossings.append(Crossing(edge.getID(), signal, index, edge.getLength(), shape))
    return dict(links), tuple(dict.fromkeys(crossings))


def _interior_lanes(path: Path, graph: Any, link: Any) -> list[Any]:
    chain: list[Any] = []
    while link is not None and (via := link.getViaLaneID()):
        try:
            lane = graph.getLane(via)
        except (KeyError, IndexError, ValueError):
            raise InputError(f"{path.name}: a connection leads via {quoted(via)}, which is not a lane") from None
        if lane in chain:
            raise InputError(f"{path.name}: the connections via lane {quoted(via)} form a loop")
        chain.append(lane)
        link = next(iter(lane.getOutgoing()), None)
    return chain


def _connections(
    path: Path, handler: _NetHandler, ordinary: list[Any], programmed: set[str]
) -> tuple[tuple[Connection, ...], dict[str, str]]:
    connections: list[Connection] = []
    numbers: dict[int, int] = {}
    interiors: dict[str, str] = {}
    for link in (link for edge in ordinary for lane in edge.getLanes() for link in lane.getOutgoing()):
        ends = (link.getFromLane(), link.getToLane())
        if link.getTo().getFunction() not in _ORDINARY:
            continue
        chain = _interior_lanes(path, handler.graph, link)
        interiors |= {lane.getEdge().getID(): link.getFrom().getID() for lane in chain}
        if any(handler.lanes[lane.getID()].allowed == {"pedestrian"} for lane in ends):
            continue
        length = sum((lane.getLength() for lane in chain), 0.0)
        seconds = sum(lane.getLength() / max(lane.getSpeed(), 0.01) for lane in chain)
        controlled = link.getTLSID() in programmed and link.getTLLinkIndex() >= 0
        numbers[id(link)] = len(connections)
        connections.append(
            Connection(
                from_edge=link.getFrom().getID(),
                from_lane=ends[0].getIndex(),
                to_edge=link.getTo().getID(),
                to_lane=ends[1].getIndex(),
                length=length,
                speed=length / seconds if seconds else min(lane.getSpeed() for lane in ends),
                direction=link.getDirection(),
                state=link.getState(),
                signal=link.getTLSID() if controlled else "",
                link_index=link.getTLLinkIndex() if controlled else -1,
                closed_to=frozenset(name for lane in chain for name in handler.barred.get(lane.getID(), ())),
                via=tuple(lane.getEdge().getID() for lane in chain),
            )
        )
    for junction in handler.junctions.values():
        order = [numbers.get(id(link)) for link in _request_order(handler, junction)]
        for request, number in enumerate(order):
            if number is not None and request in junction.requests:
                response, waits = junction.requests[request]
                bits = zip(order, reversed(response), strict=False)
                foes = tuple(foe for foe, bit in bits if bit == "1" and foe is not None)
                connections[number] = replace(connections[number], yields_to=foes, waits_inside=waits)
    return tuple(connections), interiors


def _request_order(handler: _NetHandler, junction: _Junction) -> list[Any]:
    """A junction's links as its requests number them: the vehicles' first, then the crossings."""
    links = []
    for lane in junction.incoming:
        if lane in handler.lanes:
            links += [
                to for to in handler.graph.getLane(lane).getOutgoing() if to.getTo().getFunction() != "walkingarea"
            ]
        elif handler.graph.hasEdge(area := lane.rpartition("_")[0]):
            ways = (to for own in handler.graph.getEdge(area).getLanes() for to in own.getOutgoing())
            links += [to for to in ways if to.getTo().getFunction() == "crossing"]
    return links


def _signal_heads(graph: Any, link: Any) -> list[tuple[str, int]]:
    """The signal and index of a link, and of a second signal on its way, as for a crossing's other direction."""
    parts = [link]
    if link.getTo().getFunction() == "crossing":
        parts += link.getToLane().getOutgoing()
    elif link.getViaLaneID():
        parts += graph.getLane(link.getViaLaneID()).getOutgoing()
    return [
        (part.getTLSID(), part.getTLLinkIndex()) for part in parts if part.getTLSID() and part.getTLLinkIndex() >= 0
    ]


def _signal_foes(handler: _NetHandler) -> dict[str, dict[int, set[int]]]:
    """From each junction's conflict matrix. Where it has none, links from different edges count as foes."""
    foes: dict[str, dict[int, set[int]]] = defaultdict(lambda: defaultdict(set))
    for junction in handler.junctions.values():
        order = _request_order(handler, junction)
        signalled = [(n, link) for n, link in enumerate(order) if link.getTLSID()]
        heads = {n: _signal_heads(handler.graph, link) for n, link in signalled}
        for (n, link), (m, other) in permutations(signalled, 2):
            row = junction.foes.get(n, "")[::-1]
            if row[m : m + 1] == "1" if row else link.getFrom() is not other.getFrom():
                for (signal, index), (same, foe) in product(heads[n], heads[m]):
                    if signal == same and index != foe:
                        foes[signal][index].add(foe)
    return {signal: dict(own) for signal, own in foes.items()}
