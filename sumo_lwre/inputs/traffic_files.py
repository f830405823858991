"""Read route and additional files, and doubt what SUMO is likely to refuse in them."""

from __future__ import annotations

import re
from collections.abc import Collection
from itertools import pairwise
from pathlib import Path

from sumo_lwre.inputs import limits
from sumo_lwre.inputs.config import Config
from sumo_lwre.inputs.departures import TRAVELLERS, TRIGGERS, VEHICLES, Departures
from sumo_lwre.inputs.faults import Faults, LimitError, closest, quoted
from sumo_lwre.inputs.logics import Logics
from sumo_lwre.inputs.net_file import NetFile
from sumo_lwre.inputs.reader import Node, Reader
from sumo_lwre.inputs.vehicle_types import VehicleTypes
from sumo_lwre.model.errors import InputError

Turn = tuple[str, str]
Trip = tuple[str, str, str]

_STOPS = {"busStop": "busStop", "trainStop": "busStop"} | {
    tag: tag for tag in ("containerStop", "parkingArea", "chargingStation")
}
_ON_LANE = (*_STOPS, "e1Detector", "inductionLoop", "e2Detector", "laneAreaDetector", "detEntry", "detExit", "stop")
_DEVICE_SWITCH = re.compile(
    r"has\.(tripinfo|emissions|vehroute|fcd)\.device|device\.(tripinfo|emissions|vehroute|fcd)\.probability"
)
_OTHER_KINDS = {
    "net": "a network",
    "configuration": "a configuration",
    "sumoConfiguration": "a configuration",
    "osm": "OpenStreetMap data",
}


class TrafficFiles:
    """What the files read so far hold. Without a network, references to it go unchecked.

    `turns` has the first route that uses each pair of edges, and `trips` the first vehicle that SUMO must route
    for each (edge, edge, vehicle class). With `timeless`, vehicles may stay for a time that is not known here.
    With `calibrated`, calibrators make vehicles; with `bridges_gaps`, rerouting or a jump may mend a broken route.
    `device_switches` are the keys of parameters that decide which vehicles SUMO's outputs see.
    """

    def __init__(self, net: NetFile | None, config: Config, logics: Logics, faults: Faults) -> None:
        self.net, self.config, self.logics, self.faults = net, config, logics, faults
        self.types = VehicleTypes()
        self.departures = Departures(config.begin, config.end, config.number("scale", 1.0), config.warm_up)
        self.turns: dict[Turn, Node] = {}
        self.trips: dict[Trip, Node] = {}
        self.timeless = any(option.startswith("device.taxi") for option in config.options)
        self.calibrated = False
        self.device_switches: set[str] = set()
        self.bridges_gaps = any(option.startswith("device.rerouting") for option in config.options)
        self.longest_stop = 0.0
        self.last_stop = 0.0
        self._routes: dict[str, list[Node]] = {}
        self._used_routes: set[str] = set()
        self._districts: set[str] = set()
        self._stops: set[tuple[str, str]] = set()
        self._flows: set[str] = set()
        self._reported: set[tuple[str, str]] = set()
        self._due: Node | None = None
        self._unrouted: Node | None = None
        self._person: Node | None = None
        self.has_persons = False
        self._triggered = False

    def read(self, path: Path, reader: Reader, *, is_route_file: bool) -> None:
        sorted_in = path if is_route_file and self.config.number("route-steps", 200.0) > 0 else None
        with self.faults.collecting():
            for node in reader.nodes(path):
                if node.parent is None and node.tag in _OTHER_KINDS:
                    wanted = "routes" if is_route_file else "an additional file"
                    raise InputError(f"{node.place}: holds {_OTHER_KINDS[node.tag]}, but was given as {wanted}")
                try:
                    self._take(node, sorted_in, is_route_file)
                except LimitError:
                    raise
                except InputError as error:
                    self.faults.doubt(*error.faults)
            self._close_vehicle()
        if self._triggered:  # such a vehicle leaves when its driver does
            self.departures.last = max(self.departures.last, self.departures.active[1])

    def _take(self, node: Node, sorted_in: Path | None, is_route_file: bool) -> None:
        tag, parent = node.tag, node.parent or node
        if tag == "flow" and "calibrator" in (parent.tag, (parent.parent or parent).tag):
            self.timeless = self.calibrated = True
            self.faults.note(f"{node.path.name}: calibrators add and remove vehicles, so demand depends on the plan")
            self.departures.take_calibrated(node)
        elif tag in VEHICLES:
            self._close_vehicle()
            self._vehicle(node, sorted_in)
        elif tag in TRAVELLERS:
            unsorted = len(self.departures.unsorted)
            self.departures.take(node, sorted_in=sorted_in)
            self.has_persons = True
            self._person = node if len(self.departures.unsorted) == unsorted else None
        elif tag == "personTrip":
            if parent is self._person and (node.get("vTypes") or {"car", "bicycle"} & {*node.get("modes").split()}):
                self.departures.take(parent, sorted_in=None, drives=True)
        elif tag in ("route", "routeDistribution"):
            self._route(node, parent)
        elif tag == "taz":
            self._districts.add(node.get("id"))
        elif tag == "rerouter":
            self.timeless = True
        elif tag in _ON_LANE:
            self._on_lane(node, parent)
        elif tag == "edgeRelation":
            self.faults.note(f"{node.path.name}: SUMO ignores turning counts and ratios here; give counts by --counts")
        elif tag == "tlLogic" and is_route_file:
            self.faults.note(f"{node.path.name}: SUMO ignores signal programs in a route file; load them by -a")
        else:
            if tag == "param" and _DEVICE_SWITCH.fullmatch(node.get("key")):
                self.device_switches.add(node.get("key"))
                self.faults.note(
                    f"{node.path.name}: '{node.get('key')}' is not used, so that every vehicle is measured"
                )
            self.bridges_gaps |= tag == "param" and "rerouting" in node.get("key")
            self.timeless |= tag == "param" and node.get("key") == "has.taxi.device"
            self.types.take(node)
            if self.net and not is_route_file:
                with self.faults.collecting():  # a program that we cannot read, we cannot time safely
                    self.logics.take(node)

    def _close_vehicle(self) -> None:
        node, self._unrouted = self._unrouted, None
        if node:
            self.faults.doubt(*node.fault("has no route, and no edge to start on").faults)

    def _vehicle(self, node: Node, sorted_in: Path | None) -> None:
        self._due = node if self.departures.take(node, sorted_in=sorted_in) else None
        self._triggered |= (node.get("depart") or node.get("begin")) in TRIGGERS
        name = node.require("id")
        if node.tag == "flow" and self._due:
            if name in self._flows:
                raise node.fault("is defined twice")
            self._flows.add(name)
        kind = node.get("type") or "DEFAULT_VEHTYPE"
        self._known(node, "has type", kind, self.types.members, "is not defined before it")
        types = self.types.members[kind]
        for name in ("fromTaz", "toTaz"):
            if (
                node.get(name)
                and not node.get(name[:-3])
                and node.tag != "vehicle"
                and not self.config.flag("junction-taz")
            ):
                self._known(node, f"has {name}", node.get(name), self._districts, "no additional file defines")
        for name in ("fromJunction", "toJunction"):
            if node.get(name) and not self.config.flag("junction-taz"):
                raise node.fault(f"has {name}, which needs the option junction-taz in a .sumocfg")
            if node.get(name) and self.net:
                self._known(node, f"has {name}", node.get(name), self.net.junctions, "the network does not have")
        if node.get("route"):
            self._use_route(node, node.get("route"))
            return
        if not any(name.startswith(("from", "via")) for name in node.attributes):
            self._unrouted = node
        way = [*node.get("from").split(), *node.get("via").split(), *node.get("to").split()]
        for e, edge in enumerate(way):
            verb = "starts on" if not e and node.get("from") else "ends on" if edge == node.get("to") else "passes"
            self._edge(node, verb, edge)
        if self._due:
            for name in {self.types.types[member].vehicle_class for member in types}:
                for origin, destination in pairwise(way):
                    self.trips.setdefault((origin, destination, name), node)

    def _use_route(self, user: Node, name: str) -> None:
        self._known(user, "takes route", name, self._routes, "is not defined before it")
        if user is self._due and name not in self._used_routes:
            self._used_routes.add(name)
            for route in self._routes[name]:
                self._drive(route)

    def _drive(self, route: Node) -> None:
        for turn in pairwise(route.get("edges").split()):
            self.turns.setdefault(turn, route)

    def _route(self, node: Node, parent: Node) -> None:
        owner = parent.parent if parent.tag == "routeDistribution" and parent.parent else parent
        self._unrouted = None if owner is self._unrouted else self._unrouted
        self.timeless |= (repeat := node.number("repeat", 0.0)) > 0
        if repeat * len(node.get("edges").split()) > limits.ROUTE_EDGES:
            raise LimitError(*node.fault(f"repeats to more than the limit of {limits.ROUTE_EDGES:,} edges").faults)
        members = [node] if "edges" in node.attributes else []
        if node.get("id"):
            self._routes[node.get("id")] = members
        for name in (*node.get("routes").split(), *node.get("refId").split()):
            self._known(node, "takes route", name, self._routes, "is not defined before it")
            members += [route for route in self._routes[name] if route not in members]
        if parent.tag == "routeDistribution" and parent.get("id"):
            self._routes[parent.get("id")] += members
        if node.tag == "route" and not members:
            raise node.fault("has no edges")
        for edge in node.get("edges").split():
            self._edge(node, "uses", edge)
        for route in members if owner is self._due else ():
            self._drive(route)

    def _on_lane(self, node: Node, parent: Node) -> None:
        if node.tag in _STOPS:
            self._stops.add((_STOPS[node.tag], node.get("id")))
        elif node.tag == "stop":
            self._unrouted = None if parent is self._unrouted else self._unrouted
            self.timeless |= node.get("triggered") not in ("", "0", "false")
            self.bridges_gaps |= "jump" in node.attributes or "jumpUntil" in node.attributes
            self.longest_stop = max(self.longest_stop, node.time("duration", 0.0))
            self.last_stop = max(self.last_stop, node.time("until", 0.0))
            for name, kind in _STOPS.items():
                if node.get(name) and (kind, node.get(name)) not in self._stops:
                    known = [stop for of_kind, stop in self._stops if of_kind == kind]
                    self._known(node, f"is at {name}", node.get(name), known, "no additional file defines before it")
        if self.net and (lane := node.get("lane")) and not lane.startswith(":"):
            edge, _, index = lane.rpartition("_")
            count = self.net.graph.getEdge(edge).getLaneNumber() if self.net.graph.hasEdge(edge) else 0
            if index not in map(str, range(count)):
                lanes = [f"{e.id}_{i}" for e in self.net.roads.edges.values() for i in range(len(e.lanes))]
                self._known(node, "is on lane", lane, lanes, f"{self.net.path.name} does not have")

    def _edge(self, node: Node, verb: str, edge: str) -> None:
        if self.net and edge not in self.net.roads.edges and not self.net.graph.hasEdge(edge):
            district, _, side = edge.rpartition("-")
            if side in ("source", "sink") and (district in self._districts or self.config.flag("junction-taz")):
                return
            self._known(node, f"{verb} edge", edge, self.net.roads.edges, f"{self.net.path.name} does not have")

    def _known(self, node: Node, verb: str, name: str, known: Collection[str], lack: str) -> None:
        """Only the first use of an unknown name is reported, so that it does not hide other faults."""
        if name not in known:
            if (name, lack) in self._reported or self.faults.full_of_doubts:
                raise InputError
            self._reported.add((name, lack))
            raise node.fault(f"{verb} {quoted(name)}, which {lack}{closest(name, known)}")
