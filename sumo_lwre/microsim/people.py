"""Who bore a run's delay: each class of vehicle, walkers, and each approach to a signal."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from xml.etree.ElementTree import Element

from sumo_lwre.microsim.command import run_file
from sumo_lwre.microsim.journeys import Driven, class_of
from sumo_lwre.microsim.rows import Trip, rows
from sumo_lwre.model.people import WALKERS, Tally
from sumo_lwre.model.scenario import Scenario


def _persons(scenario: Scenario, folder: Path) -> Iterator[Element]:
    return (row for row in (rows(run_file(folder, "trips")) if scenario.has_persons else ()) if row.tag == "personinfo")


def by_class(scenario: Scenario, folder: Path, trips: Sequence[Trip]) -> dict[str, Tally]:
    lost = defaultdict(list)
    for trip in trips:
        lost[class_of(scenario, trip)].append(trip.time_loss + trip.wait)
    for person in _persons(scenario, folder):
        if walks := person.findall("walk"):
            # A walk that has not ended has a waiting time, but no time loss yet.
            each = (max(0.0, float(walk.get("timeLoss", 0)), float(walk.get("waitingTime", 0))) for walk in walks)
            lost[WALKERS].append(sum(each))
    return {name: Tally(len(seconds), sum(seconds)) for name, seconds in lost.items()}


def riders(scenario: Scenario, folder: Path, trips: Sequence[Trip], driven: Mapping[str, Driven]) -> dict[str, int]:
    """By class of vehicle: the persons who rode in one, and those of `personNumber`."""
    rides = Counter(ride.get("vehicle") for person in _persons(scenario, folder) for ride in person.iter("ride"))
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
    approaches = {way.from_edge for way in scenario.roads.connections if way.signal}
    free = {
        edge.id: edge.length / max(0.1, *(lane.speed for lane in edge.lanes)) for edge in scenario.roads.edges.values()
    }
    lost = defaultdict(list)
    for trip in (trip for trip in trips if trip.id in driven and not trip.halted):
        due, (edges, exits, _) = trip.due, driven[trip.id]
        for n, edge in enumerate(edges[:-1]):
            due += free.get(edge, 0.0)
            if edge in approaches:
                left = exits[n] if n < len(exits) else end
                lost[edge].append(max(0.0, left - due))
                if n >= len(exits):
                    break
                due = left
    return {edge: Tally(len(seconds), sum(seconds)) for edge, seconds in lost.items()}


def crossed(folder: Path) -> dict[str, float]:
    path = run_file(folder, "crossings")
    edges = (edge for period in (rows(path) if path.exists() else ()) for edge in period)
    return {edge.attrib["id"]: float(edge.get("entered", 0)) for edge in edges}
