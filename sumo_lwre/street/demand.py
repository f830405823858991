"""Turn a street's volumes into vehicles with whole routes, and its crossings' walkers into persons."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import pairwise
from pathlib import Path

import numpy as np
from lxml import etree

from sumo_lwre.inputs import limits
from sumo_lwre.inputs.corners import corners_of
from sumo_lwre.inputs.counts.chains import Chains
from sumo_lwre.inputs.net_file import NetFile
from sumo_lwre.inputs.routing import CAR, Route, Vehicle, write_demand
from sumo_lwre.inputs.warm_up import Window
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.warm_up import FOLLOW_SECONDS
from sumo_lwre.street.description import Street, TurningMovement
from sumo_lwre.street.programs.links import crossing_links, movement_key, roads_by_edge

HEAVY = "truck"
PASSAGES = 4  # junctions that a vehicle passes at most on average, for the limit on size


def write_vehicles(
    street: Street, net: NetFile, window: Window, scratch: Path, *, seed: int, peak: bool
) -> Path | None:
    """Write the vehicles of the window and its warm-up, if there are volumes. With `peak`, the peak quarter's rates.

    Whoever leaves one junction makes a turn at the next while that has volume left. Where two junctions' volumes
    differ, trips begin or end between them. Traffic keeps coming after the window, for its last trips to end in.
    """
    roads = roads_by_edge(street, net)
    described = {(way.from_edge, way.to_edge): movement_key(street, way, roads) for way in net.roads.connections}
    movements = {turn: street.movements[key] for turn, key in described.items() if key in street.movements}
    counted: dict[Route, TurningMovement] = {turn: own for turn, own in movements.items() if own.volume is not None}
    rates = np.array([(own.volume or 0) / (own.peak_hour_factor if peak else 1) for own in counted.values()]) / 3600
    if not rates.any():
        return None
    assert window.end is not None
    times = list(dict.fromkeys((window.start, window.begin, window.end, window.end + FOLLOW_SECONDS)))
    if rates.sum() * (times[-1] - times[0]) > PASSAGES * limits.MADE_VEHICLES:
        raise InputError(f"the volumes pass the limit of {PASSAGES * limits.MADE_VEHICLES:,} turns in all")
    heavy_shares = np.array([own.heavy_share for own in counted.values()])
    chains = {kind: Chains(list(counted), net.roads, kind) for kind in (CAR, HEAVY)}
    heavy_shares[chains[HEAVY].closed] = 0
    approaches, random, vehicles = {turn[0] for turn in counted}, np.random.default_rng(seed), list[Vehicle]()
    for begin, end in pairwise(times):
        total = np.rint(rates * (end - begin)).astype(np.int64)
        heavy = np.rint(total * heavy_shares).astype(np.int64)
        for kind, volumes in ((CAR, total - heavy), (HEAVY, heavy)):
            routes = [_before_the_bays(route, approaches, roads) for route in chains[kind].routes(volumes, random)]
            departures = random.uniform(begin, end - 0.01, len(routes)).tolist()
            vehicles += (Vehicle(depart, route, kind) for depart, route in zip(departures, routes, strict=True))
    if len(vehicles) > limits.MADE_VEHICLES:
        raise InputError(f"the volumes give {len(vehicles):,} vehicles, over the limit of {limits.MADE_VEHICLES:,}")
    comment = f"Made from turning volumes, seed {seed}. {window.mark}"
    return write_demand(scratch, "volumes", comment, vehicles) if vehicles else None


def _before_the_bays(route: Route, approaches: set[str], roads: Mapping[str, str]) -> Route:
    """End a trip that makes no turn at the next counted junction on the first edge of that junction's approach."""
    last = route[-1]
    while last in approaches and len(route) > 2 and roads[route[-2]] == last:
        route = route[:-1]
    return route


def write_walkers(street: Street, net: NetFile, window: Window, scratch: Path) -> Path | None:
    """Write each crossing's walkers, if it has any. They come at random, half from each side."""
    root = etree.Element("routes")
    for built, crossing in crossing_links(street, net, roads_by_edge(street, net)):
        corners = corners_of(net, built.edge)
        if not crossing.walkers or len(corners) < 2:
            continue
        for (start, depart), (goal, arrival) in (corners, corners[::-1]):
            times = {
                "begin": f"{window.start:g}",
                "end": f"{window.end:g}",
                "period": f"exp({crossing.walkers / 7200:.6f})",
            }
            flow = etree.SubElement(
                root, "personFlow", {"id": f"walkers{len(root)}", **times, "departPos": f"{depart:g}"}
            )
            etree.SubElement(flow, "walk", {"from": start, "to": goal, "arrivalPos": f"{arrival:g}"})
    path = scratch / "walkers.rou.xml"
    etree.ElementTree(root).write(str(path), encoding="utf-8", pretty_print=True)
    return path if len(root) else None
