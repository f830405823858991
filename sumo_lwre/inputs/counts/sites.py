"""A junction as a count sheet sees it: approaches by compass direction, and the way of each turn."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise, permutations
from typing import NamedTuple

from sumo_lwre.inputs.routing import Route
from sumo_lwre.inputs.turns import open_turns
from sumo_lwre.model.compass import FURTHEST_OFF, LAST_METRES, POINTS, Point, bearing, turned
from sumo_lwre.model.junctions import for_motors
from sumo_lwre.model.roads import Roads

SLIP_REACH = 150.0  # metres before and after a junction within which a slip road leaves and joins
STRAIGHT, REVERSING = 35.0, 150.0  # degrees
CLEARLY_BETTER = 12.0  # degrees by which the approaches must fit one reading of the compass better than the next


@dataclass(frozen=True)
class Site:
    """The nodes of one signal, or a node without one. `id` is the signal's or the node's."""

    id: str
    nodes: frozenset[str]
    signalled: bool


class Way(NamedTuple):
    """`angle` is in degrees to the right."""

    edges: Route
    angle: float
    turn: str


class Geometry:
    """Of the roads that motor traffic may use."""

    def __init__(self, roads: Roads) -> None:
        self.roads = roads
        turns = open_turns(roads, "ignoring").items()
        self._turns = {turn: own[0] for turn, ways in turns if (own := [w for w in ways if for_motors(roads, w)])}
        self._ahead: dict[str, list[str]] = defaultdict(list)
        self._behind: dict[str, list[str]] = defaultdict(list)
        self._into: dict[str, list[str]] = defaultdict(list)
        signals, arms = defaultdict[str, set[str]](set), defaultdict[str, set[str]](set)
        for (edge, following), way in self._turns.items():
            node = roads.edges[edge].to_node
            self._ahead[edge].append(following)
            self._behind[following].append(edge)
            self._into[node] += [edge] if edge not in self._into[node] else []
            arms[node] |= {roads.edges[edge].from_node, roads.edges[following].to_node}
            signals[way.signal].add(node)
        self.sites = {name: Site(name, frozenset(nodes), True) for name, nodes in signals.items() if name}
        self._signalled = {node: site for site in self.sites.values() for node in site.nodes}
        for node in (node for node in arms if len(arms[node]) > 2 and node not in self._signalled):
            self.sites.setdefault(node, Site(node, frozenset([node]), False))

    def site(self, name: str) -> Site | None:
        """By the id of its signal, or of one of its nodes."""
        return self.sites.get(name) or self._signalled.get(name)

    def approaches(self, site: Site) -> list[str]:
        entering = (edge for node in sorted(site.nodes) for edge in self._into[node])
        return [edge for edge in entering if self.roads.edges[edge].from_node not in site.nodes]

    def streets(self, site: Site) -> set[str]:
        entering = [edge for node in site.nodes for edge in self._into[node]]
        every = [*entering, *(following for edge in entering for following in self._ahead[edge])]
        return {self.roads.edges[edge].name for edge in every} - {""}

    def place(self, site: Site) -> Point:
        return (self.roads.edges[self._into[min(site.nodes)][0]].shape or [(0.0, 0.0)])[-1]

    def bearing(self, edge: str) -> float:
        return bearing(self.roads.edges[edge].shape, LAST_METRES)

    def by_compass(self, site: Site, wanted: Collection[str], known: Mapping[str, str]) -> dict[str, str] | None:
        """An approach for each of the `wanted` directions; None unless one reading fits, and clearly best.

        The directions that are `known` tell how far the sheet's north is turned.
        """

        def off(direction: str, edge: str) -> float:
            return turned(45 * POINTS.index(direction), self.bearing(edge))

        twist = sum(off(*pair) for pair in known.items()) / len(known) if known else 0.0
        edges = [edge for edge in self.approaches(site) if edge not in known.values()]
        directions = [direction for direction in wanted if direction not in known]
        near = [e for e in edges if any(abs(turned(twist, off(d, e))) < FURTHEST_OFF for d in directions)][:8]
        fits = []
        for chosen in permutations(near, len(directions)):
            angles = [abs(turned(twist, off(*pair))) for pair in zip(directions, chosen, strict=True)]
            if max(angles, default=0) < FURTHEST_OFF:
                fits.append((angles, chosen))
        fits.sort(key=lambda fit: sum(angle**2 for angle in fit[0]))
        for (best, first), (other, second) in pairwise(fits[:2]):
            gains = [b - a for a, b, x, y in zip(best, other, first, second, strict=True) if x != y]
            if sum(gains) < CLEARLY_BETTER * len(gains):
                return None
        return {**known, **dict(zip(directions, fits[0][1], strict=True))} if fits else None

    def ways(self, site: Site, approach: str) -> list[Way]:
        """From left to right: through the junction, and by slip roads for the turns that it lacks."""
        found = [self._way(approach, edges) for edges in self._reach((approach,), site.nodes)]
        slips = (self._way(approach, edges) for edges in self._slip_roads(site, approach))
        lacking = {"L", "R"} - {way.turn for way in found}
        found += {way.turn: way for way in reversed(list(slips)) if way.turn in lacking}.values()
        return sorted(found, key=lambda way: way.angle)

    def _reach(self, start: Route, nodes: Collection[str]) -> Iterator[Route]:
        """The fewest edges to each one that leaves the nodes."""
        front, seen = [start], set(start)
        for route in front:
            for edge in (edge for edge in self._ahead[route[-1]] if edge not in seen):
                seen.add(edge)
                if self.roads.edges[edge].to_node in nodes:
                    front.append((*route, edge))
                else:
                    yield (*route, edge)

    def _way(self, approach: str, edges: Route) -> Way:
        leaving = bearing(self.roads.edges[edges[-1]].shape[::-1], LAST_METRES) + 180
        angle = turned(self.bearing(approach), leaving)
        direction = self._turns[edges[0], edges[1]].direction if len(edges) == 2 else ""
        if direction in ("t", "T") or (not direction and abs(angle) > REVERSING):
            return Way(edges, -180.0 * self.roads.kerb, "U")
        straight = direction == "s" if direction else abs(angle) < STRAIGHT
        return Way(edges, angle, "T" if straight else "R" if angle > 0 else "L")

    def _along(self, edge: str, *, forward: bool) -> Iterator[str]:
        """The edges of the same street, for as far as a slip road may reach."""
        metres = 0.0
        while (metres := metres + self.roads.edges[edge].length) < SLIP_REACH:
            pairs = [
                (edge, other) if forward else (other, edge)
                for other in (self._ahead if forward else self._behind)[edge]
            ]
            onward = [pair for pair in pairs if self._turns[pair].direction == "s" or len(pairs) == 1]
            if len(onward) != 1 or self._turns[onward[0]].direction in ("t", "T"):
                return
            edge = onward[0][forward]
            yield edge

    def _slip_roads(self, site: Site, approach: str) -> Iterator[Route]:
        exits = {route[-1] for edge in self.approaches(site) for route in self._reach((edge,), site.nodes)}
        beyond = {edge for first in exits for edge in self._along(first, forward=True)}
        for before in self._along(approach, forward=False):
            front: list[tuple[Route, float]] = [((before,), 0.0)]
            for route, metres in front:
                for name in self._ahead[route[-1]]:
                    edge = self.roads.edges[name]
                    if self._turns[route[-1], name].direction in ("t", "T") or edge.to_node in site.nodes:
                        continue
                    if name in beyond and len(route) > 1:
                        yield (*route, name)
                    elif name not in route and metres + edge.length < SLIP_REACH and len(route) < 4:
                        front.append(((*route, name), metres + edge.length))


def by_turn(ways: Sequence[Way], wanted: Collection[str]) -> dict[str, list[Way]]:
    """The ways that each of L, T, R and U may mean. At a skew junction, their order tells more than their angles."""
    onward, letters = [way for way in ways if way.turn != "U"], [turn for turn in "LTR" if turn in wanted]
    found = {turn: [way for way in ways if way.turn == turn] for turn in "LTRU"}
    if len(letters) == len(onward) and any(len(found[turn]) != 1 for turn in letters):
        fitting = {"L": (-180, STRAIGHT), "T": (-FURTHEST_OFF, FURTHEST_OFF), "R": (-STRAIGHT, 180)}
        if all(fitting[turn][0] < way.angle < fitting[turn][1] for turn, way in zip(letters, onward, strict=True)):
            return {"U": found["U"]} | {turn: [way] for turn, way in zip(letters, onward, strict=True)}
    return found
