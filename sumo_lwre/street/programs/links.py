"""Tie the letters of SUMO's signal states to a street's movements and crossings."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Set
from dataclasses import dataclass, replace

from sumo_lwre.inputs.net_file import NetFile
from sumo_lwre.model.roads import Connection, Crossing
from sumo_lwre.street.description import MovementKey, PedestrianCrossing, Street, TurningMovement

WALKING = "walk"  # in place of a turn
_TURNS = {"s": "T", "l": "L", "L": "L", "r": "R", "R": "R", "t": "U", "T": "U"}


@dataclass(frozen=True)
class SignalLink:
    """One letter of a signal's state, which shows the lights of this `movement`.

    A crossing counts as a movement whose turn is `WALKING`. `foes` are the indices of the links in its way.
    A link for vehicles starts on a `lane` of the network, whose `detector` has this length.
    """

    index: int
    movement: TurningMovement
    foes: Set[int]
    lane: str = ""
    detector: float | None = None

    @property
    def is_crossing(self) -> bool:
        return self.movement.turn == WALKING

    @property
    def phases(self) -> tuple[int, ...]:
        return (*self.movement.protected, *self.movement.permitted)


def roads_by_edge(street: Street, net: NetFile) -> dict[str, str]:
    """Return the road that each edge is part of. A road has the id of its last edge."""
    onward = defaultdict(set)
    for way in net.roads.connections:
        onward[way.from_edge].add(way.to_edge)
    found = {}
    for first in net.roads.edges:
        edge, passed = first, set()
        while edge not in street.roads and len(onward[edge]) == 1 and edge not in passed:
            passed.add(edge)
            (edge,) = onward[edge]
        found[first] = edge if edge in street.roads else first
    return found


def movement_key(street: Street, way: Connection, roads: Mapping[str, str]) -> MovementKey:
    """Return the key of the movement that a connection would be part of."""
    key = way.from_edge, way.to_edge
    return key if key in street.movements else (way.from_edge, roads[way.to_edge])


def signal_links(street: Street, net: NetFile) -> dict[str, list[SignalLink]]:
    """Return each signal's links, by their index."""
    roads, found = roads_by_edge(street, net), defaultdict[str, dict[int, SignalLink]](dict)
    for way in (way for way in net.roads.connections if way.signal):
        movement = street.movements.get(movement_key(street, way, roads)) or _undescribed(street, net, way)
        foes = net.foes.get(way.signal, {}).get(way.link_index, set())
        link = SignalLink(
            way.link_index, movement, foes, f"{way.from_edge}_{way.from_lane}", _detector(street, net, way)
        )
        found[way.signal].setdefault(way.link_index, link)
    for built, crossing in crossing_links(street, net, roads):
        signal, index = built.signal, built.link_index
        movement = TurningMovement("", "", WALKING, protected=crossing.phases, volume=crossing.walkers)
        found[signal].setdefault(index, SignalLink(index, movement, net.foes.get(signal, {}).get(index, set())))
    unused = TurningMovement("", "", "T")
    return {
        signal: [links.get(n) or SignalLink(n, unused, set()) for n in range(net.links[signal])]
        for signal, links in found.items()
    }


def _detector(street: Street, net: NetFile, way: Connection) -> float | None:
    """Return the reach of the detector on a connection's lane. Lanes that are not described lie at the kerb."""
    lanes = street.roads[way.from_edge].lanes if way.from_edge in street.roads else ()
    place = way.from_lane - (len(net.roads.edges[way.from_edge].lanes) - len(lanes))
    return lanes[place].detector if 0 <= place < len(lanes) else None


def _undescribed(street: Street, net: NetFile, way: Connection) -> TurningMovement:
    """Let a turn that only the network has go with the most alike of its approach, or else after a stop."""
    turn = _TURNS.get(way.direction, "T")
    movement = TurningMovement(way.from_edge, way.to_edge, turn)
    junction = street.junctions.get(net.roads.edges[way.from_edge].to_node) or street.junctions.get(way.signal)
    beside = [own for own in junction.movements if own.approach == way.from_edge] if junction else []
    alike = min((own for own in beside if not own.sign), key=lambda own: _apart(own.turn, turn), default=None)
    if alike is None:
        return replace(movement, sign="stop")
    return replace(movement, permitted=(*alike.protected, *alike.permitted))


def _apart(turn: str, other: str) -> int:
    return abs("ULTR".index(turn[0]) - "ULTR".index(other[0]))


def crossing_links(
    street: Street, net: NetFile, roads: Mapping[str, str]
) -> Iterator[tuple[Crossing, PedestrianCrossing]]:
    """Yield each of the network's crossings at a signal, with its description."""
    for built in net.roads.crossings:
        edge = net.graph.getEdge(built.edge)
        crossed = {name for own in net.crossed[built.edge] for name in (own, roads.get(own))}
        junction = street.junctions.get(edge.getFromNode().getID()) or street.junctions.get(built.signal)
        described = [own for own in junction.crossings if crossed & set(own.roads)] if junction else []
        best = max(described, key=lambda own: len(crossed & set(own.roads)), default=PedestrianCrossing(()))
        yield built, best
