"""Detectors that see only buses and trams, on the lanes by which those come to a signal."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from lxml import etree

from sumo_lwre.model.actuation import BusDetector
from sumo_lwre.model.people import BUSES, TRAMS
from sumo_lwre.model.recording import Journey
from sumo_lwre.model.roads import Connection, Roads
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.signals import Signal

LOOK_AHEAD, BUS_SPEED = 10.0, 14.0  # seconds before the stop line, at so many m/s or the speed limit
SHORTEST = 8.0  # metres; a bus that stops nearer to the stop line than that gets no priority


class BusesNear(NamedTuple):
    """SUMO's expressions for the buses that would `lose` their green if a stage ended, and for those that `wait`."""

    lose: str
    wait: str


def bus_types(scenario: Scenario) -> list[str]:
    return sorted(name for name, own in scenario.vehicle_types.items() if own.vehicle_class in (*BUSES, *TRAMS))


def place_detectors(
    scenario: Scenario, journeys: Iterable[Journey], stops: Mapping[str, float]
) -> dict[str, tuple[BusDetector, ...]]:
    """Return, by signal, a detector for each lane from which the journeys' buses may make their turn.

    `stops` has the end of the last stop on each edge, in metres from the edge's end.
    """
    roads, types, ways = scenario.roads, set(bus_types(scenario)), defaultdict[tuple[str, str], list[Connection]](list)
    for way in roads.connections:
        ways[way.from_edge, way.to_edge].append(way)
    links, reach = defaultdict[tuple[str, str, int], set[int]](set), dict[str, float]()
    for name, route in sorted({(own.vehicle_type, own.edges) for own in journeys if own.vehicle_type in types}):
        for n, turn in enumerate(pairwise(route)):
            for way in (way for way in ways[turn] if way.signal):
                if roads.edges[way.from_edge].lanes[way.from_lane].allows(scenario.vehicle_types[name].vehicle_class):
                    links[way.signal, way.from_edge, way.from_lane].add(way.link_index)
                    metres = _reach(roads, route[: n + 1], ways, stops)
                    reach[way.from_edge] = min(metres, reach.get(way.from_edge, metres))
    found = defaultdict(list)
    for (signal, edge, lane), own in sorted(links.items()):
        if reach[edge] >= SHORTEST:
            found[signal].append(BusDetector(edge, lane, round(reach[edge]), tuple(sorted(own))))
    return {signal: tuple(own) for signal, own in found.items()}


def _reach(
    roads: Roads, route: Sequence[str], ways: Mapping[tuple[str, str], Sequence[Connection]], stops: Mapping[str, float]
) -> float:
    """Return the metres back from the route's end in which a bus meets no stop and no other signal."""
    wanted, metres = LOOK_AHEAD * min(BUS_SPEED, max(lane.speed for lane in roads.edges[route[-1]].lanes)), 0.0
    for n in reversed(range(len(route))):
        if route[n] in stops:
            return min(wanted, metres + stops[route[n]] - 1)  # a bus at the stop must be clear of it
        metres += roads.edges[route[n]].length
        into = ways.get((route[n - 1], route[n]), ()) if n else ()
        if metres >= wanted or not into or into[0].signal:
            break
        metres += into[0].length
    return min(wanted, metres)


def detector_faults(signal: Signal, detectors: Sequence[BusDetector]) -> Iterator[str]:
    for detector in detectors:
        if not set(detector.links) <= set(signal.groups.lanes.get((detector.edge, detector.lane), ())):
            yield f"its bus detector on lane {detector.lane} of edge {detector.edge!r} is not for links of that lane"


def served_by(signal: Signal, detectors: Sequence[BusDetector], stage: int) -> tuple[list[int], list[int]]:
    """Return the numbers of the detectors whose green ends with this stage, and of those that have no green in it."""
    states, following = signal.states * 2, next((p for p in signal.stages if p > stage), None)
    until = signal.stages[0] + len(signal.phases) if following is None else following
    green = [[all(state[link] in "Gg" for link in own.links) for state in states] for own in detectors]
    ending = [n for n, own in enumerate(green) if own[stage] and not all(own[stage : until + 1])]
    return ending, [n for n, own in enumerate(green) if not own[stage]]


def buses_near(scenario: Scenario, signal: Signal, detectors: Sequence[BusDetector], stage: int) -> BusesNear:
    sums = (" + ".join(f"a:{_name(scenario, signal, n)}" for n in own) for own in served_by(signal, detectors, stage))
    return BusesNear(*(f"( {terms or 0} )" for terms in sums))


def detector_elements(scenario: Scenario, signal: Signal, detectors: Sequence[BusDetector]) -> list[etree._Element]:
    types = " ".join(bus_types(scenario)) or "no_bus"  # with no type named, a detector would see every vehicle
    return [
        etree.Element(
            "laneAreaDetector",
            id=_name(scenario, signal, n),
            lane=f"{own.edge}_{own.lane}",
            endPos="-0.1",
            length=f"{own.metres:g}",
            friendlyPos="true",
            vTypes=types,
            file="NUL",
        )
        for n, own in enumerate(detectors)
    ]


def _name(scenario: Scenario, signal: Signal, number: int) -> str:
    """Detectors are numbered, since a condition cannot hold every character that an id may."""
    return f"{scenario.program_id}_{[other.id for other in scenario.signals].index(signal.id)}_bus{number}"
