"""Which turns the network offers, and whether the demand can make the ones it needs."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise
from pathlib import Path

from sumo_lwre.inputs.faults import Faults, quoted
from sumo_lwre.inputs.net_file import NetFile
from sumo_lwre.inputs.routing import fastest_routes
from sumo_lwre.inputs.traffic_files import TrafficFiles, Turn
from sumo_lwre.model.roads import Connection, Roads
from sumo_lwre.model.signals import Signal

_MOST_NOTES = 10


def open_turns(roads: Roads, vehicle_class: str) -> dict[Turn, list[Connection]]:
    """The connections that a class of vehicle may use, by (edge, next edge)."""
    turns = defaultdict(list)
    for c in roads.connections:
        ends = roads.edges[c.from_edge].lanes[c.from_lane], roads.edges[c.to_edge].lanes[c.to_lane]
        if vehicle_class not in c.closed_to and all(lane.allows(vehicle_class) for lane in ends):
            turns[c.from_edge, c.to_edge].append(c)
    return dict(turns)


def green_share(connection: Connection, signals: Mapping[str, Signal]) -> float:
    """The share of the own cycle in which vehicles may pass."""
    if not connection.signal:
        return 1.0
    signal = signals[connection.signal]
    return sum(p.duration for p in signal.phases if p.state[connection.link_index] in "GgsOo") / signal.cycle


class _Reach:
    """Which edges can be reached from which. It finds no routes."""

    def __init__(self, turns: Iterable[Turn]) -> None:
        self._ahead: dict[str, list[str]] = defaultdict(list)
        self._behind: dict[str, list[str]] = defaultdict(list)
        for edge, following in turns:
            self._ahead[edge].append(following)
            self._behind[following].append(edge)
        # Nearly every trip can be made by way of one central edge, which spares a search for each.
        hub = max(self._ahead, key=lambda edge: len(self._ahead[edge]) + len(self._behind[edge]), default="")
        self._to_hub, self._from_hub = _spread(hub, self._behind), _spread(hub, self._ahead)
        self._origin: tuple[str, set[str]] = ("", set())

    def connects(self, origin: str, destination: str) -> bool:
        if origin in self._to_hub and destination in self._from_hub:
            return True
        if self._origin[0] != origin:
            self._origin = (origin, _spread(origin, self._ahead))
        return destination in self._origin[1]


def _spread(start: str, neighbours: Mapping[str, list[str]]) -> set[str]:
    seen, front = {start}, [start]
    while front:
        new = [edge for edge in neighbours.get(front.pop(), ()) if edge not in seen]
        seen.update(new)
        front += new
    return seen


def check_ways(traffic: TrafficFiles, net: NetFile, faults: Faults) -> None:
    """Doubt the routes and trips that seem to lead nowhere."""
    roads, known = net.roads, net.roads.edges
    if not traffic.bridges_gaps:
        for (edge, following), route in traffic.turns.items():
            if edge in known and following in known and not _joined(net, edge, following):
                cause = f"goes from {quoted(edge)} to {quoted(following)}, which are not connected"
                faults.doubt(*route.fault(cause).faults)
    reach = {name: _Reach(open_turns(roads, name)) for name in {trip[2] for trip in traffic.trips} - {"pedestrian"}}
    for (origin, destination, name), node in sorted(traffic.trips.items(), key=lambda item: item[0]):
        if origin in known and destination in known and name in reach and not reach[name].connects(origin, destination):
            cause = f"has no way from {quoted(origin)} to {quoted(destination)} for vClass {name}"
            faults.doubt(*node.fault(cause).faults)


def _joined(net: NetFile, edge: str, following: str) -> bool:
    return net.graph.getEdge(following) in net.graph.getEdge(edge).getOutgoing()


def ever_red_notes(traffic: TrafficFiles, net: NetFile, signals: Iterable[Signal], folder: Path) -> Iterator[str]:
    """A note for each turn that some vehicle takes although its signal never lets anyone pass."""
    by_id = {signal.id: signal for signal in signals}
    turns = open_turns(net.roads, "ignoring")
    red = {turn: ways[0] for turn, ways in turns.items() if not any(green_share(way, by_id) for way in ways)}
    if not red:
        return
    users = dict(traffic.turns)
    if trips := [trip for trip in traffic.trips if trip[0] in net.roads.edges and trip[1] in net.roads.edges]:
        for t, route in fastest_routes(net.path, trips, folder).items():
            users |= {turn: traffic.trips[trips[t]] for turn in pairwise(route) if turn in red and turn not in users}
    blocked = [turn for turn in red if turn in users]
    for turn in blocked[:_MOST_NOTES]:
        yield (
            f"{users[turn].place}: {users[turn].label} turns from {quoted(turn[0])} to {quoted(turn[1])}, but link "
            f"{red[turn].link_index} of signal {quoted(red[turn].signal)} is never green; no timing can serve it"
        )
    if len(blocked) > _MOST_NOTES:
        yield f"{len(blocked) - _MOST_NOTES} more turns have demand and are never green"
