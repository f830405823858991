"""The route of every vehicle due in a run, including those that never entered."""

from __future__ import annotations

import subprocess
import xml.etree.ElementTree as ET
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Collection, Container, Mapping, Sequence
from itertools import pairwise, takewhile
from pathlib import Path
from typing import NamedTuple

from sumo_lwre.inputs.binaries import sumo_binary, sumo_environment
from sumo_lwre.inputs.paths import file_list
from sumo_lwre.microsim.command import run_file
from sumo_lwre.microsim.process import HANG_SECONDS, sumo_failure
from sumo_lwre.microsim.rows import Trip, rows, state_rows
from sumo_lwre.model.errors import EngineError
from sumo_lwre.model.recording import Journey
from sumo_lwre.model.roads import VehicleType
from sumo_lwre.model.scenario import Scenario

LOCKED_SECONDS = 250.0  # a little under the 300 s after which SUMO teleports
Route = tuple[str, ...]
_Request = tuple[str, Route]  # a vehicle class, and the places that its route must pass


class Driven(NamedTuple):
    """A vehicle's route, the times at which it left each edge so far, its `personNumber` and its `line`."""

    edges: Route
    exits: tuple[float, ...]
    persons: int
    line: str = ""


def first_edges(folder: Path, trips: Sequence[Trip], edges: Container[str]) -> list[str]:
    """The edge on which each vehicle entered, or waits to."""
    intended = _intended_routes(folder, trips)
    of_flow = {_parent(trip.id): trip.first_edge for trip in trips if trip.first_edge}
    found = []
    for trip in trips:
        edge = trip.first_edge or intended.get(trip.id, ("",))[0]
        found.append(edge if edge in edges else of_flow.get(_parent(trip.id), ""))
    return found


def class_of(scenario: Scenario, trip: Trip) -> str:
    return scenario.vehicle_types.get(trip.vehicle_type, VehicleType()).vehicle_class


def read_driven(folder: Path, trips: Sequence[Trip]) -> dict[str, Driven]:
    """By id, the vehicles that entered."""
    entries, driven = {trip.id: trip.first_edge for trip in trips}, {}
    for row in rows(run_file(folder, "routes")):
        if row.tag == "vehicle":
            *_, route = row.iter("route")
            name, edges = row.attrib["id"], tuple(route.attrib["edges"].split())
            exits = tuple(takewhile(lambda time: time >= 0, map(float, route.get("exitTimes", "").split())))
            # With departEdge and arrivalEdge, a vehicle drives only a part of its route.
            edges = edges[edges.index(entries[name]) :] if entries.get(name) in edges else edges
            edges = edges[: len(exits)] if "arrivalEdge" in row.attrib and "arrival" in row.attrib else edges
            driven[name] = Driven(edges, exits, int(row.get("personNumber", 0)), row.get("line", ""))
    return driven


def driven_until(time: float, trips: Sequence[Trip], driven: Mapping[str, Driven]) -> dict[str, Driven]:
    """Return how far the vehicles had come at this time. The `trips` are as they stood then."""
    routes = ((trip.id, driven[trip.id]) for trip in trips if trip.first_edge and trip.id in driven)
    return {name: own._replace(exits=own.exits[: bisect_left(own.exits, time)]) for name, own in routes}


def locked_edges(trips: Sequence[Trip], driven: Mapping[str, Driven], end: float) -> frozenset[str]:
    """Where a vehicle that made no stop on purpose spent longer than any red light lasts."""
    locked = set()
    for trip in (trip for trip in trips if trip.id in driven and not trip.halted):
        edges, exits, *_ = driven[trip.id]
        stays = pairwise((trip.entered, *exits, end))
        locked |= {edge for edge, (came, left) in zip(edges, stays, strict=False) if left - came > LOCKED_SECONDS}
    return frozenset(locked)


def read_journeys(
    scenario: Scenario, folder: Path, trips: Sequence[Trip], driven: Mapping[str, Driven]
) -> tuple[Journey, ...]:
    """The journeys in order of departure.

    A waiting vehicle is left out if no route serves it, or if SUMO only read it in the very last step.
    """
    every = {**waiting_routes(scenario, folder, trips, driven), **driven}
    return tuple(
        Journey(trip.due, trip.vehicle_type, every[trip.id].edges, every[trip.id].exits)
        for trip in sorted(trips, key=lambda trip: trip.due)
        if trip.id in every
    )


def waiting_routes(
    scenario: Scenario, folder: Path, trips: Sequence[Trip], driven: Mapping[str, Driven]
) -> dict[str, Driven]:
    """Return by id the routes of the vehicles that never entered, and so have left no edge."""
    intended = _intended_routes(folder, trips)
    waiting = {trip.id: (class_of(scenario, trip), intended[trip.id]) for trip in trips if trip.id in intended}
    if not waiting:
        return {}
    known = dict.fromkeys((class_of(scenario, trip), driven[trip.id].edges) for trip in trips if trip.id in driven)
    completed = _complete(scenario, folder, dict.fromkeys(waiting.values()), known)
    return {name: Driven(completed[request], (), 0) for name, request in waiting.items() if request in completed}


def _parent(name: str) -> str:
    """The flow that made a vehicle, or the vehicle that `--scale` copied."""
    return name.rpartition(".")[0]


def _intended_routes(folder: Path, trips: Sequence[Trip]) -> dict[str, Route]:
    """For the vehicles that never entered: their route, or only its waypoints if SUMO has not routed them yet."""
    names, state = [trip.id for trip in trips if not trip.first_edge], run_file(folder, "state")
    if not names or not state.exists():
        return {}
    routes: dict[str, Route] = {}
    route_of: dict[str, str] = {}
    choices: dict[str, str] = {}
    for row in state_rows(state):
        if row.tag == "route":
            routes[row.attrib["id"]] = tuple(row.attrib["edges"].split())
        elif row.tag == "routeDistribution" and (members := row.get("routes", "").split()):
            choices[row.attrib["id"]] = members[0]
        elif row.tag in ("vehicle", "flowState") and "route" in row.attrib:
            route_of[row.attrib["id"]] = row.attrib["route"]
    found = {}
    for name in names:
        owner = name
        while owner and owner not in route_of:  # it was made in the last step, after the state was saved
            owner = _parent(owner)
        route = route_of.get(owner, "")
        if edges := routes.get(route) or routes.get(choices.get(route, "")):
            found[name] = edges
    return found


def _complete(
    scenario: Scenario, folder: Path, requests: Collection[_Request], driven: Collection[_Request]
) -> dict[_Request, Route]:
    """Whole routes for the requests: as they are, as another vehicle drove them, or from duarouter."""
    linked = {(connection.from_edge, connection.to_edge) for connection in scenario.roads.connections}
    by_ends = defaultdict(list)
    for vehicle_class, route in driven:
        by_ends[vehicle_class, route[0], route[-1]].append(route)
    found = {}
    for request in requests:
        vehicle_class, places = request
        if places[0] in scenario.roads.edges and all(pair in linked for pair in pairwise(places)):
            found[request] = places
        elif alike := [route for route in by_ends[vehicle_class, places[0], places[-1]] if set(places) <= set(route)]:
            found[request] = alike[-1]
    rest = [request for request in requests if request not in found]
    return found | (_duarouter(scenario, folder, rest) if rest else {})


def _duarouter(scenario: Scenario, folder: Path, requests: Sequence[_Request]) -> dict[_Request, Route]:
    root, edges = ET.Element("routes"), scenario.roads.edges
    for vehicle_class in {vehicle_class for vehicle_class, _ in requests}:
        ET.SubElement(root, "vType", id=f"lwre-{vehicle_class}", vClass=vehicle_class)
    for number, (vehicle_class, places) in enumerate(requests):
        first, last = places[0], places[-1]
        trip = {"id": f"lwre-{number}", "type": f"lwre-{vehicle_class}", "depart": "0"}
        trip |= {"from": first} if first in edges else {"fromTaz": first.removesuffix("-source")}
        trip |= {"to": last} if last in edges else {"toTaz": last.removesuffix("-sink")}
        ET.SubElement(root, "trip", trip | ({"via": " ".join(places[1:-1])} if len(places) > 2 else {}))
    unrouted, routed = run_file(folder, "unrouted"), run_file(folder, "routed")
    ET.ElementTree(root).write(unrouted, encoding="utf-8")

    command = [str(sumo_binary("duarouter")), "-n", file_list([scenario.net], folder), "-r", unrouted.name]
    command += ["-o", routed.name, "--ignore-errors", "--no-warnings", "--no-step-log", "--xml-validation", "never"]
    if any(place not in edges for _, places in requests for place in places):
        command += ["--junction-taz", scenario.options.get("junction-taz", "false")]
        command += ["-a", file_list(scenario.additional, folder)] if scenario.additional else []
    try:
        done = subprocess.run(
            command, cwd=folder, env=sumo_environment(), capture_output=True, check=False, timeout=10 * HANG_SECONDS
        )
    except subprocess.TimeoutExpired as error:
        raise EngineError("SUMO's duarouter hung and was stopped.") from error
    if done.returncode:
        raise sumo_failure(scenario, done.stderr.decode(errors="replace"), done.returncode, folder)
    asked = {f"lwre-{number}": request for number, request in enumerate(requests)}
    return {
        asked[row.attrib["id"]]: tuple(next(row.iter("route")).attrib["edges"].split())
        for row in rows(routed)
        if row.get("id") in asked
    }
