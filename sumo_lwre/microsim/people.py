"""Who bore a run's delay: each class of vehicle, walkers, and each approach to a signal."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence, Set
from pathlib import Path

from sumo_lwre.microsim.command import run_file
from sumo_lwre.microsim.journeys import Driven, class_of
from sumo_lwre.microsim.rows import Person, Trip, rows
from sumo_lwre.model.people import BUSES, TRAMS, WALKERS, BusLine, Tally
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.scenario import Scenario


def by_class(scenario: Scenario, trips: Sequence[Trip], persons: Sequence[Person]) -> dict[str, Tally]:
    """Return the delay of each class of vehicle, and that of the walkers."""
    lost = defaultdict(list)
    for trip in trips:
        lost[class_of(scenario, trip)].append(trip.time_loss + trip.wait)
    for person in persons:
        if person.walks:
            lost[WALKERS].append(sum(walk.lost for walk in person.walks))
    return {name: Tally(len(seconds), sum(seconds)) for name, seconds in lost.items()}


def by_line(
    scenario: Scenario, trips: Sequence[Trip], driven: Mapping[str, Driven]
) -> dict[BusLine, tuple[float, ...]]:
    """Return the delay of each bus or tram that entered, by its line."""
    lost = defaultdict(list)
    for trip in trips:
        if (own := driven.get(trip.id)) and own.edges and class_of(scenario, trip) in (*BUSES, *TRAMS):
            lost[BusLine(own.line, own.edges[0], own.edges[-1])].append(trip.time_loss + trip.wait)
    return {line: tuple(seconds) for line, seconds in lost.items()}


def riders(
    scenario: Scenario, trips: Sequence[Trip], persons: Sequence[Person], driven: Mapping[str, Driven]
) -> dict[str, int]:
    """Count, by class of vehicle, the persons who rode in one and those of `personNumber`."""
    rides = Counter(ride.vehicle for person in persons for ride in person.rides)
    found = Counter[str]()
    for trip in trips:
        found[class_of(scenario, trip)] += rides[trip.id] + (driven[trip.id].persons if trip.id in driven else 0)
    return dict(found)


def by_approach(
    scenario: Scenario, trips: Sequence[Trip], driven: Mapping[str, Driven], end: float
) -> dict[str, Tally]:
    """The time lost from the signal before, or from the wish to depart, to each stop line.

    Vehicles that stop on purpose are left out, and so are those that never entered.
    """
    lost = defaultdict(list)
    for edge, _, seconds in _losses(scenario, trips, driven, end):
        lost[edge].append(seconds)
    return {edge: Tally(len(seconds), sum(seconds)) for edge, seconds in lost.items()}


def watched_turns(scenario: Scenario, plan: Plan) -> set[tuple[str, str]]:
    """Return the turns across traffic whose drivers are a group for fairness: those where the phasing may differ.

    Any plan may be compared with the own programs, so those have them all.
    """
    rephased = {name for name, timing in plan.timings.items() if timing.phasing}
    signals = (s for s in scenario.signals if s.id in rephased or s.rephasing != "keep" or not plan.timings)
    links = {(signal.id, link) for signal in signals for link, throughs in signal.groups.opposing.items() if throughs}
    return {(way.from_edge, way.to_edge) for way in scenario.roads.connections if (way.signal, way.link_index) in links}


def by_turn(
    scenario: Scenario, trips: Sequence[Trip], driven: Mapping[str, Driven], end: float, turns: Set[tuple[str, str]]
) -> dict[str, Tally]:
    """As `by_approach`, for the drivers who make one of these turns."""
    lost = defaultdict(list)
    for edge, onward, seconds in _losses(scenario, trips, driven, end) if turns else ():
        if (edge, onward) in turns:
            lost[edge].append(seconds)
    return {edge: Tally(len(seconds), sum(seconds)) for edge, seconds in lost.items()}


def _losses(
    scenario: Scenario, trips: Sequence[Trip], driven: Mapping[str, Driven], end: float
) -> Iterator[tuple[str, str, float]]:
    """Yield the edges before and after each stop line that a vehicle reached, and its loss on the way there."""
    approaches = {way.from_edge for way in scenario.roads.connections if way.signal}
    free = {
        edge.id: edge.length / max(0.1, *(lane.speed for lane in edge.lanes)) for edge in scenario.roads.edges.values()
    }
    for trip in (trip for trip in trips if trip.id in driven and not trip.halted):
        due, (edges, exits, *_) = trip.due, driven[trip.id]
        for n, edge in enumerate(edges[:-1]):
            due += free.get(edge, 0.0)
            if edge in approaches:
                left = exits[n] if n < len(exits) else end
                yield edge, edges[n + 1], max(0.0, left - due)
                if n >= len(exits):
                    break
                due = left


def crossed(folder: Path) -> dict[str, float]:
    path = run_file(folder, "crossings")
    edges = (edge for period in (rows(path) if path.exists() else ()) for edge in period)
    return {edge.attrib["id"]: float(edge.get("entered", 0)) for edge in edges}
