"""A made-up demand for a network that comes without one: random trips, scaled to load its signals moderately."""

from __future__ import annotations

import math
import random
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from itertools import pairwise
from pathlib import Path

import numpy as np

from sumo_lwre.inputs import limits
from sumo_lwre.inputs.net_file import NetFile
from sumo_lwre.inputs.routing import Route, Vehicle, fastest_routes, write_demand
from sumo_lwre.inputs.traffic_files import Turn
from sumo_lwre.inputs.turns import green_share, open_turns
from sumo_lwre.inputs.warm_up import Window
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.roads import Connection, Roads
from sumo_lwre.model.signals import Signal

SHORTEST, LONGEST = 600.0, 3600.0  # seconds of demand, where no end is given
ENOUGH_VEHICLES = 600  # the flow is steady, so more of it only slows SUMO
SATURATION = 0.7  # of the busiest lane, under the network's own programs
THROUGH_SHARE = 0.85  # of trip ends that lie on the network's border, if it has one
STRAIGHT_FLOW, TURNING_FLOW = 1800.0, 1400.0  # veh/h of green
CRITICAL_GAP = 5.0
CAR_SPACING = 7.5
LEAST_ROOM = 75.0  # metres; the queue of a shorter edge reaches back onto others


def synthetic_demand(net: NetFile, signals: Iterable[Signal], window: Window, *, folder: Path, seed: int) -> Path:
    """Write cars that depart at random over the window, or for up to an hour, and in its warm-up. Return the file."""
    begin, end, warm_up = window
    rng, turns = random.Random(seed), open_turns(net.roads, "passenger")
    by_id = {signal.id: signal for signal in signals}
    turns = {turn: ways for turn, ways in turns.items() if any(green_share(way, by_id) for way in ways)}
    pool = _route_pool(net, turns, rng, folder) if turns else []
    if not pool:
        raise InputError(f"{net.path.name}: no car can cross a junction, so no demand can be made; give one with -r")
    rate = _moderate_flow(pool, net.roads, turns, by_id) / 3600
    enough = 60.0 * math.ceil(ENOUGH_VEHICLES / max(rate, 1e-9) / 60)
    seconds = min(max(enough, SHORTEST), LONGEST) if end is None else end - begin
    number = max(1, round(rate * seconds))
    warming = math.ceil(rate * warm_up)
    if number + warming > limits.MADE_VEHICLES:
        raise InputError(f"{net.path.name}: a synthetic demand for this window has {number:,} vehicles; shorten it")
    routes = pool * (number // len(pool)) + rng.sample(pool, number % len(pool))
    vehicles = [Vehicle(begin + rng.random() * max(0.0, seconds - 0.01), route) for route in routes]
    vehicles += [Vehicle(rng.uniform(window.start, begin - 0.01), route) for route in rng.choices(pool, k=warming)]
    comment = f"Synthetic demand from sumo_lwre, seed {seed}. Not measured."
    return write_demand(folder, "synthetic", f"{comment} {window.mark}" if warm_up else comment, vehicles)


def _route_pool(net: NetFile, turns: Mapping[Turn, list[Connection]], rng: random.Random, folder: Path) -> list[Route]:
    onward = [turn for turn, ways in turns.items() if ways[0].direction not in "tT"] or list(turns)
    leaving, entered = (dict.fromkeys(ends) for ends in zip(*onward, strict=True))
    size = min(20_000, max(2000, 4 * len(leaving)))
    origins, destinations = _ends(net.roads, leaving, entered, size, rng), _ends(net.roads, entered, leaving, size, rng)
    edges = net.roads.edges
    pairs = [
        pair for pair in zip(origins, destinations, strict=True) if edges[pair[0]].from_node != edges[pair[1]].to_node
    ]
    distinct = list(dict.fromkeys(pairs))
    found = fastest_routes(net.path, [(*pair, "passenger") for pair in distinct], folder) if distinct else {}
    usable = {distinct[t]: r for t, r in found.items() if len(r) > 1 and all(turn in turns for turn in pairwise(r))}
    pool = [usable[pair] for pair in pairs if pair in usable]
    without_turnaround = set(onward)
    return [route for route in pool if without_turnaround.issuperset(pairwise(route))] or pool


def _ends(
    roads: Roads, edges: Mapping[str, None], inner: Mapping[str, None], size: int, rng: random.Random
) -> list[str]:
    """Random edges, big roads more often. Those that are not `inner` lie on the border."""
    weight = {e: sum(lane.speed**2 for lane in roads.edges[e].lanes if lane.allows("passenger")) + 1e-9 for e in edges}
    border = {edge: weight[edge] for edge in edges if edge not in inner}
    inside = {edge: weight[edge] * (roads.edges[edge].length + 1e-9) for edge in edges if edge in inner}
    through = min(THROUGH_SHARE, 10 * len(border) / len(edges)) if inside else 1.0
    chosen = []
    for group, share in ((border, through), (inside, 1 - through)):
        chosen += rng.choices(list(group), list(group.values()), k=int(size * share) + 1) if group else []
    rng.shuffle(chosen)
    return chosen[:size]


def _moderate_flow(
    pool: list[Route], roads: Roads, turns: Mapping[Turn, list[Connection]], signals: Mapping[str, Signal]
) -> float:
    """The veh/h at which the busiest lane reaches SATURATION, of its capacity or of its room for a red's queue."""
    share: dict[int, float] = defaultdict(float)
    for turn, vehicles in Counter(turn for route in pool for turn in pairwise(route)).items():
        for way in turns[turn]:
            share[id(way)] += vehicles / len(pool) / len(turns[turn])
    ways = [way for way in roads.connections if id(way) in share]
    lanes = {lane: n for n, lane in enumerate(dict.fromkeys((way.from_edge, way.from_lane) for way in ways))}
    lane = np.array([lanes[way.from_edge, way.from_lane] for way in ways])
    own = np.array([share[id(way)] for way in ways])
    green = np.array([max(green_share(way, signals), 0.01) for way in ways])
    foes = np.array([sum(share.get(id(foe), 0.0) for foe in _foes(way, roads, signals)) for way in ways])
    free = np.array([STRAIGHT_FLOW if way.direction == "s" else TURNING_FLOW for way in ways])
    red = (1 - green) * [signals[way.signal].cycle if way.signal else 0.0 for way in ways]
    room = np.array([max(roads.edges[way.from_edge].length, LEAST_ROOM) / CAR_SPACING for way in ways])
    low, high = 0.0, STRAIGHT_FLOW * len(lanes)
    for _ in range(30):
        flow = (low + high) / 2
        capacity = free * green * np.exp(-np.minimum(flow * foes / green * CRITICAL_GAP / 3600, 50))
        load = np.bincount(lane, flow * own / capacity), np.bincount(lane, flow * own * red / 3600 / room)
        low, high = (low, flow) if np.max(load) > SATURATION else (flow, high)
    return low


def _foes(way: Connection, roads: Roads, signals: Mapping[str, Signal]) -> list[Connection]:
    """Those to which it yields while it may drive."""
    foes = [roads.connections[c] for c in way.yields_to]
    if not way.signal:
        return foes
    minor = [state for state in signals[way.signal].states if state[way.link_index] in "gos"]
    return [foe for foe in foes if any(foe.signal != way.signal or s[foe.link_index] in "GgOo" for s in minor)]
