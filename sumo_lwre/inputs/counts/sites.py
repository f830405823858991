"""The junctions of a network as a count sheet sees them: their nodes, their arms, and the ways through them."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace
from enum import IntEnum
from itertools import pairwise
from typing import NamedTuple

from sumo_lwre.inputs.routing import Route
from sumo_lwre.inputs.turns import open_turns
from sumo_lwre.model.compass import LAST_METRES, Point, bearing, turned
from sumo_lwre.model.junctions import for_motors
from sumo_lwre.model.roads import Roads
from sumo_lwre.model.street_names import same_street

SLIP_REACH = 150.0  # metres before and after a junction within which a slip road leaves and joins
ONE_JUNCTION = 60.0  # metres within which the nodes of the same two streets are one junction
NEXT_JUNCTION = 35.0  # metres beyond which a signal's node on another street is another junction
STRAIGHT, SIDE_BY_SIDE, DOUBLING_BACK, REVERSING = 35.0, 25.0, 135.0, 150.0  # degrees


class Access(IntEnum):
    """What a way is to a car, from the likeliest to be counted to the least likely."""

    STREET = 0
    BANNED = 1  # a turn between two streets that cars may not make
    DRIVEWAY = 2
    CLOSED = 3


@dataclass(frozen=True)
class Site:
    """The nodes of one junction. `id` is its signal's, or else that of one of the nodes."""

    id: str
    nodes: frozenset[str]
    signalled: bool


class Way(NamedTuple):
    """One way through a junction. It turns by `angle` degrees to the right, and leaves on the bearing `leaving`."""

    edges: Route
    angle: float
    leaving: float
    turn: str
    access: Access


class Arm(NamedTuple):
    """The traffic that enters a junction from one side: on `edge`, and on any carriageways `beside` it."""

    edge: str
    bearing: float
    street: str
    access: Access
    beside: tuple[str, ...] = ()


class Geometry:
    """The roads that motor traffic may use. Footpaths and cycle tracks are no part of it."""

    def __init__(self, roads: Roads) -> None:
        self.roads = roads
        turns = open_turns(roads, "ignoring").items()
        self._turns = {turn: own[0] for turn, ways in turns if (own := [w for w in ways if for_motors(roads, w)])}
        self._for_cars = open_turns(roads, "passenger").keys()
        self._ahead: dict[str, list[str]] = defaultdict(list)
        self._behind: dict[str, list[str]] = defaultdict(list)
        self._into: dict[str, list[str]] = defaultdict(list)
        signals, neighbours = defaultdict[str, set[str]](set), defaultdict[str, set[str]](set)
        for (edge, following), way in self._turns.items():
            node = roads.edges[edge].to_node
            self._ahead[edge].append(following)
            self._behind[following].append(edge)
            self._into[node] += [edge] if edge not in self._into[node] else []
            neighbours[node] |= {roads.edges[edge].from_node, roads.edges[following].to_node}
            signals[way.signal].add(node)
        self.sites = {name: Site(name, frozenset(nodes), True) for name, nodes in signals.items() if name}
        self._signalled = {node: site for site in self.sites.values() for node in site.nodes}
        for node in (node for node in neighbours if len(neighbours[node]) > 2 and node not in self._signalled):
            self.sites.setdefault(node, Site(node, frozenset([node]), False))

    def site(self, name: str) -> Site | None:
        """Return the site that has this id, or a node with this id."""
        return self.sites.get(name) or self._signalled.get(name)

    def streets(self, nodes: Iterable[str]) -> set[str]:
        entering = [edge for node in nodes for edge in self._into[node]]
        every = [*entering, *(following for edge in entering for following in self._ahead[edge])]
        return {self.roads.edges[edge].name for edge in every} - {""}

    def place(self, node: str) -> Point:
        ends = [(self.roads.edges[edge].shape or [(0.0, 0.0)])[-1] for edge in self._into[node]]
        return sum(x for x, _ in ends) / len(ends), sum(y for _, y in ends) / len(ends)

    def is_crossing(self, node: str) -> bool:
        """Tell a node where streams cross from one where a slip road only leaves or joins."""
        entering = self._into[node]
        return len(entering) > 1 and len({following for edge in entering for following in self._ahead[edge]}) > 1

    def part_of(self, site: Site, core: Collection[str]) -> Site:
        """Return the site without the other junctions that its signal controls. The `core` nodes stay."""
        streets = self.streets(core)

        def belongs(node: str) -> bool:
            metres = min(math.dist(self.place(node), self.place(own)) for own in core)
            return metres < (ONE_JUNCTION if self.streets([node]) <= streets else NEXT_JUNCTION)

        return replace(site, nodes=frozenset(filter(belongs, site.nodes)))

    def whole(self, site: Site) -> Site:
        """Return the site with the nodes that lie between its own, as where a footpath crosses a median."""
        nodes = set(site.nodes)
        for node in site.nodes:
            front: list[tuple[Route, float]] = [((edge,), 0.0) for edge in self._into[node]]
            for route, metres in front:
                for name in self._onward(route[-1]):
                    edge = self.roads.edges[name]
                    if name in route or metres + edge.length > ONE_JUNCTION or not self._into[edge.to_node]:
                        continue
                    if edge.to_node not in site.nodes:
                        front.append(((*route, name), metres + edge.length))
                    elif metres + edge.length < 1.3 * math.dist(self.place(node), self.place(edge.to_node)):
                        nodes.update(self.roads.edges[passed].to_node for passed in route)
        return replace(site, nodes=frozenset(nodes))

    def arms(self, site: Site) -> list[Arm]:
        """Return the arms. Carriageways that enter side by side, such as a turning lane behind an island, are one."""
        arms: list[Arm] = []
        singles = [self._arm(edge) for edge in self._approaches(site)]
        for arm in sorted(singles, key=lambda arm: (arm.access, -self._importance(site, arm.edge))):
            main = next((n for n, other in enumerate(arms) if self._side_by_side(other, arm)), None)
            if main is None:
                arms.append(arm)
            else:
                arms[main] = arms[main]._replace(beside=(*arms[main].beside, arm.edge))
        return sorted(arms, key=lambda arm: arm.bearing)

    def ways(self, site: Site, arm: Arm) -> list[Way]:
        """Return the arm's ways from left to right. A slip road takes the turn that it was built for."""
        found = [self._way(arm, edges) for edges in self._reach(arm.edge, site.nodes)]
        beside = (self._from_fork(arm, edges) for edge in arm.beside for edges in self._reach(edge, site.nodes))
        for way in (self._way(arm, edges) for edges in (*beside, *self._slip_roads(site, arm.edge))):
            rivals = [other for other in found if other.turn == way.turn and other.access <= way.access]
            if not rivals:
                found.append(way)
            elif len(rivals) == 1 and way.turn in "LR" and self._by_link(way) and not self._by_link(rivals[0]):
                found[found.index(rivals[0])] = way
        return sorted(found, key=lambda way: way.angle)

    def street_of(self, edge: str, *, forward: bool) -> str:
        """Return the edge's name, or the first further on: maps often leave the pieces at a junction unnamed."""
        names = (self.roads.edges[own].name for own in (edge, *self._along(edge, forward=forward)))
        return next(filter(None, names), "")

    def _approaches(self, site: Site) -> list[str]:
        entering = (edge for node in sorted(site.nodes) for edge in self._into[node])
        return [edge for edge in entering if self.roads.edges[edge].from_node not in site.nodes]

    def _arm(self, edge: str) -> Arm:
        access = min(self._access((edge, following), (edge,)) for following in self._ahead[edge])
        street = self.street_of(edge, forward=False) if access == Access.STREET else self.roads.edges[edge].name
        return Arm(edge, self._bearing(edge, forward=False), street, access)

    def _importance(self, site: Site, edge: str) -> float:
        return len(list(self._reach(edge, site.nodes))) + len(self.roads.edges[edge].lanes)

    def _side_by_side(self, main: Arm, other: Arm) -> bool:
        apart = abs(turned(main.bearing, other.bearing))
        if main.access != other.access or apart > 2 * STRAIGHT:
            return False
        forked = not set(self._along(main.edge, forward=False)).isdisjoint(self._along(other.edge, forward=False))
        return forked or (apart < SIDE_BY_SIDE and same_street(main.street, other.street))

    def _from_fork(self, arm: Arm, edges: Route) -> Route:
        """Begin a way on a side carriageway where that leaves the main one, so that arriving traffic finds it."""
        main, before = set(self._along(arm.edge, forward=False)), list(self._along(edges[0], forward=False))
        fork = next((n for n, edge in enumerate(before) if edge in main), -1)
        return (*reversed(before[: fork + 1]), *edges)

    def _access(self, route: Route, edges: Iterable[str]) -> Access:
        """Rate a route by its turns, and by the kind of road that some of its `edges` are."""
        roads = [self.roads.edges[edge] for edge in edges]
        if not all(any(lane.allows("passenger") for lane in road.lanes) for road in roads):
            return Access.CLOSED
        if any(road.is_driveway for road in roads):
            return Access.DRIVEWAY
        return Access.STREET if all(turn in self._for_cars for turn in pairwise(route)) else Access.BANNED

    def _by_link(self, way: Way) -> bool:
        return any(self.roads.edges[edge].road_type.endswith("_link") for edge in way.edges[1:-1])

    def _bearing(self, edge: str, *, forward: bool) -> float:
        """Measure the direction of travel after or before a junction, over several edges where they are short."""
        shape = list(self.roads.edges[edge].shape)
        for other in self._along(edge, forward=forward):
            if len(shape) < 2 or math.dist(shape[0], shape[-1]) >= LAST_METRES / 2:
                break
            more = list(self.roads.edges[other].shape)
            shape = shape + more if forward else more + shape
        return (bearing(shape[::-1], LAST_METRES) + 180) % 360 if forward else bearing(shape, LAST_METRES)

    def _reach(self, approach: str, nodes: Collection[str]) -> Iterator[Route]:
        """Yield the fewest edges to each one that leaves the nodes, by turns that are open to cars if there are any."""
        reached = set()
        for allowed in (self._for_cars, self._turns):
            front: list[Route] = [(approach,)]
            seen = {approach}
            for route in front:
                for edge in self._ahead[route[-1]]:
                    if edge in seen or (route[-1], edge) not in allowed:
                        continue
                    seen.add(edge)
                    if self.roads.edges[edge].to_node in nodes:
                        front.append((*route, edge))
                    elif edge not in reached:
                        reached.add(edge)
                        yield (*route, edge)

    def _way(self, arm: Arm, edges: Route) -> Way:
        leaving, access = self._bearing(edges[-1], forward=True), self._access(edges, edges[1:])
        angle = turned(arm.bearing, leaving)
        direction = self._turns[edges[0], edges[1]].direction if edges[:-1] == (arm.edge,) else ""
        # The other carriageway of the same street is no side street, however wide the median is.
        doubles_back = abs(angle) > DOUBLING_BACK and same_street(arm.street, self.roads.edges[edges[-1]].name)
        if direction in ("t", "T") or doubles_back or (not direction and abs(angle) > REVERSING):
            return Way(edges, -180.0 * self.roads.kerb, leaving, "U", access)
        straight = direction == "s" if direction else abs(angle) < STRAIGHT
        return Way(edges, angle, leaving, "T" if straight else "R" if angle > 0 else "L", access)

    def _onward(self, edge: str) -> list[str]:
        """Return the streets that a car may take next, without turning round."""
        return [following for following in self._ahead[edge] if self._leads_on((edge, following))]

    def _leads_on(self, turn: tuple[str, str]) -> bool:
        return self._access(turn, turn) == Access.STREET and self._turns[turn].direction not in ("t", "T")

    def _along(self, edge: str, *, forward: bool) -> Iterator[str]:
        """Yield the next or the earlier edges of the same street, for as far as a slip road may reach."""
        metres = 0.0
        while (metres := metres + max(1.0, self.roads.edges[edge].length)) < SLIP_REACH:
            others = (self._ahead if forward else self._behind)[edge]
            turns = list(filter(self._leads_on, ((edge, other) if forward else (other, edge) for other in others)))
            onward = [turn for turn in turns if self._turns[turn].direction == "s" or len(turns) == 1]
            if len(onward) != 1:
                return
            edge = onward[0][forward]
            yield edge

    def _slip_roads(self, site: Site, approach: str) -> Iterator[Route]:
        """Yield the ways that leave the street before the junction, and join another after it."""
        exits = {route[-1] for edge in self._approaches(site) for route in self._reach(edge, site.nodes)}
        beyond = {edge for first in exits for edge in self._along(first, forward=True)}
        street = list(self._along(approach, forward=False))
        for before in street:
            front: list[tuple[Route, float]] = [((before,), 0.0)]
            for route, metres in front:
                for name in self._onward(route[-1]):
                    edge = self.roads.edges[name]
                    if edge.to_node in site.nodes or name in street:
                        continue
                    if name in beyond and len(route) > 1:
                        if self._way(self._arm(approach), (*route, name)).turn in "LR":
                            yield (*route, name)
                    elif name not in route and metres + edge.length < SLIP_REACH and len(route) < 5:
                        front.append(((*route, name), metres + edge.length))
