"""A made-up demand for a network that comes without one: random trips, scaled to load its signals moderately."""

from __future__ import annotations

import random
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from itertools import pairwise
from pathlib import Path

from sumo_lwre.convert import limits
from sumo_lwre.convert.roads import NetFile
from sumo_lwre.convert.routing import Route, fastest_routes, write_demand
from sumo_lwre.convert.traffic import Turn
from sumo_lwre.convert.turns import green_share, open_turns
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.roads import Connection, Roads
from sumo_lwre.model.signals import Signal

DURATION = 3600.0
SATURATION = 0.7  # of the busiest lane, under the network's own programs
THROUGH_SHARE = 0.85  # of trip ends that lie on the network's border, if it has one
_FLOW = {"free": 1800.0, "turning": 1400.0, "yielding": 700.0}  # veh/h of green, roughly


def synthetic_demand(
    net: NetFile, signals: Iterable[Signal], begin: float, end: float | None, *, folder: Path, seed: int
) -> Path:
    """Write cars that depart at random over the window, or for an hour, and return the file."""
    rng, turns = random.Random(seed), open_turns(net.roads, "passenger")
    by_id = {signal.id: signal for signal in signals}
    turns = {turn: ways for turn, ways in turns.items() if any(green_share(way, by_id) for way in ways)}
    pool = _route_pool(net, turns, rng, folder) if turns else []
    if not pool:
        raise InputError(f"{net.path.name}: no car can cross a junction, so no demand can be made; give one with -r")
    seconds = DURATION if end is None else end - begin
    number = max(1, round(len(pool) * SATURATION / _busiest(pool, turns, by_id) * seconds / 3600))
    if number > limits.MADE_VEHICLES:
        raise InputError(f"{net.path.name}: a synthetic demand for this window has {number:,} vehicles; shorten it")
    routes = pool * (number // len(pool)) + rng.sample(pool, number % len(pool))
    vehicles = [(begin + rng.random() * max(0.0, seconds - 0.01), route) for route in routes]
    return write_demand(folder, "synthetic", f"Synthetic demand from sumo_lwre, seed {seed}. Not measured.", vehicles)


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
    return [usable[pair] for pair in pairs if pair in usable]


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


def _busiest(pool: list[Route], turns: Mapping[Turn, list[Connection]], signals: Mapping[str, Signal]) -> float:
    """The highest degree of saturation of a lane, if the pool drove in an hour."""
    load: dict[tuple[str, int], float] = defaultdict(float)
    for turn, vehicles in Counter(turn for route in pool for turn in pairwise(route)).items():
        capacities = [(way, _capacity(way, signals)) for way in turns[turn]]
        for way, _ in capacities:
            load[way.from_edge, way.from_lane] += vehicles / sum(capacity for _, capacity in capacities)
    return max(load.values())


def _capacity(way: Connection, signals: Mapping[str, Signal]) -> float:
    if way.signal:
        has_priority = any(phase.state[way.link_index] in "GO" for phase in signals[way.signal].phases)
    else:
        has_priority = way.state.isupper()
    kind = "yielding" if not has_priority else "free" if way.direction == "s" else "turning"
    return _FLOW[kind] * green_share(way, signals)
