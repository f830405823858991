"""Describe the signals of a SUMO network as a street: their lanes, movements, crossings and timings."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from sumo_lwre.inputs.faults import Faults
from sumo_lwre.inputs.logics import Logics
from sumo_lwre.inputs.net_file import read_net
from sumo_lwre.inputs.own_programs import build_signals, check_programs
from sumo_lwre.inputs.reader import Reader, read_nodes
from sumo_lwre.model.compass import LAST_METRES, bearing, nearest, turned
from sumo_lwre.model.controllers.kinds import controller_of
from sumo_lwre.model.junctions import Approach, for_motors, signal_approaches, turns_of
from sumo_lwre.model.roads import Connection, Edge, Roads
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.street.description import (
    ApproachLane,
    Guess,
    Intersection,
    PedestrianCrossing,
    Road,
    Street,
    TurningMovement,
)
from sumo_lwre.street.network.signal_timings import described

STRAIGHT, DOUBLING_BACK = 35.0, 150.0  # degrees


class EdgeDetails(NamedTuple):
    """The edges that each crossing has `crossed`, and the edges whose number of lanes netconvert `guessed`."""

    crossed: dict[str, tuple[str, ...]]
    guessed: set[str]


def read_signals(net: Path, additional: Sequence[Path] = (), begin: float = 0.0) -> Scenario:
    """Return a scenario without traffic: the network, and the programs that its signals run from `begin`."""
    faults, reader, logics = Faults(), Reader(), Logics()
    file = read_net(net, reader, logics, faults)
    for node in chain.from_iterable(map(reader.nodes, additional)):
        with faults.collecting():
            logics.take(node)
    logics.forget_bare(file.links.keys() - file.programmed)
    check_programs(logics, file, faults)
    faults.check()
    signals = build_signals(logics, file, begin, None, all_off=False, respect_max_dur=False)
    return Scenario(net, (), tuple(additional), begin, None, begin, 0, file.roads, signals, {})


def read_street(net: Path, additional: Sequence[Path] = (), begin: float = 0.0) -> Street:
    """Return the street of a network. Raises `InputError` if the files have faults."""
    return street_of(read_signals(net, additional, begin))


def street_of(scenario: Scenario, details: EdgeDetails | None = None) -> Street:
    """Return the scenario's signals as a street. Each signal is one junction, however many nodes it has."""
    network, approaches = scenario.roads, signal_approaches(scenario.roads)
    leaving, ways = defaultdict[str, list[Edge]](list), defaultdict[str, list[Connection]](list)
    for edge in network.edges.values():
        leaving[edge.from_node].append(edge)
    for way in network.connections:
        ways[way.from_edge].append(way)
    details = details or edge_details(scenario.net)
    junctions, roads, controllers = {}, {}, {}
    for signal in (signal for signal in scenario.signals if signal.id in approaches):
        movements: list[TurningMovement] = []
        for approach in approaches[signal.id]:
            edge = network.edges[approach.edge]
            driven = [way for way in ways[edge.id] if for_motors(network, way)]
            roads[edge.id] = _road(approach, edge, driven)
            movements += _movements(network, edge, driven, leaving[edge.to_node])
        ends = [(network.edges[approach.edge].shape or [(0.0, 0.0)])[-1] for approach in approaches[signal.id]]
        centre = (sum(x for x, _ in ends) / len(ends), sum(y for _, y in ends) / len(ends))
        links = crossing_links(network, details, signal.id)
        crossings = tuple(_crossing(network, crossed, approaches[signal.id]) for crossed in reversed(links))
        name = " & ".join(scenario.names.streets_at(signal.id)[:3])
        junction = Intersection(signal.id, "signal", centre, tuple(movements), crossings, name)
        controller = controller_of(signal.own_at(scenario.begin))
        junctions[signal.id], controllers[signal.id] = described(controller, junction, network, links, scenario.begin)
    guesses = {Guess("timing", signal) for signal in scenario.guessed if signal in controllers}
    guesses |= {Guess("lanes", edge) for edge in roads if edge in details.guessed}
    return Street(junctions, roads, controllers, scenario.net, network.left_hand, guesses=frozenset(guesses))


def crossing_links(network: Roads, details: EdgeDetails, signal: str) -> dict[tuple[str, ...], int]:
    """Return the link of each of a signal's crossings, by the edges that it crosses."""
    return {details.crossed[c.edge]: c.link_index for c in reversed(network.crossings) if c.signal == signal}


def general_lanes(edge: Edge) -> list[int]:
    """Return the lanes that cars may use or, on a road without any, those of other motor vehicles."""
    for kind in ("passenger", "delivery", "bus", "tram"):
        if lanes := [index for index, lane in enumerate(edge.lanes) if lane.allows(kind)]:
            return lanes
    return list(range(len(edge.lanes)))


def _road(approach: Approach, edge: Edge, ways: Sequence[Connection]) -> Road:
    longest = max(group.storage for group in approach.groups)
    bays = {lane: group.storage for group in approach.groups for lane in group.lanes if group.storage < longest - 1}
    lanes = tuple(
        ApproachLane(tuple(dict.fromkeys(way.to_edge for way in ways if way.from_lane == index)), bays.get(index))
        for index in general_lanes(edge)
    )
    speed = max(edge.lanes[index].speed for index in general_lanes(edge))
    return Road(edge.id, edge.from_node, approach.signal, lanes, speed, edge.name, approach.heading, grade=edge.grade)


def _movements(
    network: Roads, edge: Edge, ways: Sequence[Connection], leaving: Sequence[Edge]
) -> Iterator[TurningMovement]:
    """Yield the turns that the edge has, and those that it could be given, under a name that is still free."""
    turns = turns_of(network, ways)
    straight = {turn.to_edge for turn in turns if turn.kind == "through"}
    names = _turn_names({turn.to_edge: turn.angle for turn in turns}, straight, network.kerb)
    signalled = {way.to_edge for way in ways if way.signal}
    for target, name in names.items():
        yield TurningMovement(edge.id, target, name, sign=None if target in signalled else "free")
    arriving = bearing(edge.shape, LAST_METRES)
    others = (
        other for other in leaving if other.id not in names and any(lane.allows("passenger") for lane in other.lanes)
    )
    angles = {other.id: turned(arriving, bearing(other.shape[::-1], LAST_METRES) + 180) for other in others}
    for target, name in _turn_names(angles, set(), network.kerb).items():
        if name not in names.values():
            yield TurningMovement(edge.id, target, name)


def _turn_names(angles: Mapping[str, float], straight: set[str], kerb: int) -> dict[str, str]:
    """Name the exits from the straightest outwards: T, then L and L2, or R and R2."""
    names: dict[str, str] = {}
    for target in sorted(angles, key=lambda target: (target not in straight, abs(angles[target]))):
        angle = angles[target]
        if "T" not in names.values() and (target in straight or abs(angle) < STRAIGHT):
            side = "T"
        elif -kerb * angle > DOUBLING_BACK or abs(angle) > 175:
            side = "U"
        else:
            side = "R" if angle > 0 else "L"
        taken = sum(name.startswith(side) for name in names.values())
        names[target] = f"{side}{taken + 1}" if taken else side
    return names


def _crossing(network: Roads, crossed: tuple[str, ...], approaches: Sequence[Approach]) -> PedestrianCrossing:
    """A crossing over an exit alone gets the heading that traffic would have if it came from there."""
    if any(approach.edge in crossed for approach in approaches) or not network.edges.keys() >= set(crossed[:1]):
        return PedestrianCrossing(crossed)
    shape = network.edges[crossed[0]].shape
    return PedestrianCrossing(crossed, heading=nearest(bearing(shape[::-1], LAST_METRES)))


def edge_details(net: Path) -> EdgeDetails:
    """Read what `Roads` leaves out."""
    details = EdgeDetails({}, set())
    for node in read_nodes(net):
        if node.tag == "edge" and node.get("function") == "crossing":
            details.crossed[node.get("id")] = tuple(node.get("crossingEdges").split()) or (node.get("id"),)
        elif node.get("key") == "osmDefaults" and "numLanes" in node.get("value") and node.parent:
            details.guessed.add(node.parent.get("id"))
    return details
