"""Turning counts to vehicles: we offer routes that chain the counted turns, and SUMO's routeSampler picks them."""

from __future__ import annotations

import random
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from pathlib import Path

from sumo_lwre.inputs import limits
from sumo_lwre.inputs.binaries import sumo_home
from sumo_lwre.inputs.counts.sheet import Count
from sumo_lwre.inputs.faults import Faults, closest, quoted
from sumo_lwre.inputs.net_file import NetFile
from sumo_lwre.inputs.reader import read_nodes
from sumo_lwre.inputs.routing import Route, run_tool, scratch_in, write_demand
from sumo_lwre.inputs.turns import open_turns
from sumo_lwre.inputs.window import span_text
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.roads import Roads
from sumo_lwre.model.spelling import as_spelt

JUNCTION_SPAN = 100.0  # metres of edges that a turn may cross without naming them, as in a roundabout
STRAIGHT_RUN = 1000.0  # metres that vehicles drive straight on where nothing was counted
_LARGEST_LP = 20_000_000  # turns times routes; routeSampler's matrix is dense, so beyond this it only samples
_CHAIN = 12  # turns in a route, at most

Span = tuple[float, float]


def resolve_counts(counts: Sequence[Count], net: NetFile, faults: Faults) -> list[Count]:
    """The counts with each turn as consecutive edges of the network."""
    turns, resolved = open_turns(net.roads, "passenger"), []
    ahead = defaultdict(list)
    for edge, following in turns:
        ahead[edge].append(following)
    ways: dict[Route, Route | None] = {}
    for count in counts:
        if count.edges[0].startswith("#") and as_spelt(count.edges[0], net.roads.edges) not in net.roads.edges:
            faults.note(f"{count.place}: the row {quoted(count.edges[0])} is taken for a comment, and is left out")
            continue
        if count.edges not in ways:
            ways[count.edges] = None
            with faults.collecting():
                edges = [_edge(count.place, edge, net) for edge in count.edges]
                legs = [_leg(*pair, ahead, net.roads) for pair in pairwise(edges)]
                if all(legs):
                    ways[count.edges] = (edges[0], *(edge for leg in legs for edge in leg))
                elif any(other.vehicles for other in counts if other.edges == count.edges):
                    raise InputError(f"{count.place}: a car cannot turn from {quoted(edges[0])} to {quoted(edges[-1])}")
            if len(ways) > limits.COUNTED_TURNS:
                raise InputError(f"{count.place}: there are more than the limit of {limits.COUNTED_TURNS:,} turns")
        if way := ways[count.edges]:
            resolved.append(Count(count.place, way, count.vehicles, count.span))
    for before, after in pairwise(sorted(resolved, key=lambda count: (count.edges, count.span or ()))):
        if before.edges == after.edges and not (before.span and after.span and before.span[1] <= after.span[0]):
            faults.add(
                f"{after.place}: this turn is already counted for that time at {before.place}; add up lanes or "
                "classes, but give each interval its begin and end, and keep one day"
            )
    return resolved


def _edge(place: str, name: str, net: NetFile) -> str:
    if (edge := as_spelt(name, net.roads.edges)) in net.roads.edges:
        return edge
    raise InputError(f"{place}: {net.path.name} has no edge {quoted(name)}{closest(name, net.roads.edges)}")


def _leg(origin: str, destination: str, ahead: Mapping[str, list[str]], roads: Roads) -> Route:
    """The fewest edges after `origin` that lead to `destination` within one junction, or none."""
    front: list[tuple[Route, float]] = [((origin,), 0.0)]
    seen = {origin}
    for way, length in front:
        for edge in ahead.get(way[-1], ()):
            if edge == destination:
                return (*way[1:], edge)
            if edge not in seen and length + roads.edges[edge].length <= JUNCTION_SPAN:
                seen.add(edge)
                front.append(((*way, edge), length + roads.edges[edge].length))
    return ()


def counted_demand(
    counts: Sequence[Count], net: NetFile, begin: float, end: float | None, *, folder: Path, seed: int, faults: Faults
) -> Path:
    """Write vehicles that match resolved counts within the window, and return the file."""
    name = counts[0].place.rpartition(":")[0] if counts else "the counts"
    table = _by_interval(counts, begin, end, name, faults)
    totals = sum(map(Counter, table.values()), Counter[Route]())
    rng = random.Random(seed)
    routes = _candidates(totals, net.roads, rng)
    picked = _sample(list(table.values()), routes, folder, seed)
    spans = list(table)
    vehicles = [(rng.uniform(spans[i][0], spans[i][1] - 0.01), route) for i, route in picked]
    sizes = {len(turn) for turn in totals}
    made = Counter(route[e : e + size] for _, route in vehicles for size in sizes for e in range(len(route) - size + 1))
    missed = sum(abs(made[turn] - wanted) for turn, wanted in totals.items())
    path = write_demand(folder, "counts", f"Sampled from turning counts by routeSampler, seed {seed}.", vehicles)
    faults.note(
        f"{len(vehicles)} vehicles were sampled from {name} into {path.name}; "
        f"they miss {missed} of the {totals.total()} counted turning vehicles"
    )
    return path


def _by_interval(
    counts: Sequence[Count], begin: float, end: float | None, name: str, faults: Faults
) -> dict[Span, dict[Route, int]]:
    """Whole vehicles for each stretch of the window in which no count changes."""
    stop = limits.LATEST_TIME if end is None else end
    if any(count.span is None for count in counts):
        span = (begin, begin + 3600 if end is None else end)
        counts = [Count(c.place, c.edges, c.vehicles * (span[1] - span[0]) / 3600, span) for c in counts]
        faults.note(f"{name} gives no times, so its counts are taken as vehicles per hour, {span_text(*span)}")
    spans = [(count, count.span) for count in counts if count.span]
    times = sorted({min(max(time, begin), stop) for _, span in spans for time in span})
    if len(times) > limits.COUNTED_INTERVALS or sum(count.vehicles for count in counts) > limits.MADE_VEHICLES:
        raise InputError(
            f"{name}: passes the limit of {limits.COUNTED_INTERVALS:,} intervals or {limits.MADE_VEHICLES:,} vehicles"
        )
    position, table = {time: t for t, time in enumerate(times)}, defaultdict[Span, dict[Route, int]](dict)
    carried: dict[Route, float] = defaultdict(float)
    for count, (since, until) in sorted(spans, key=lambda item: item[1]):
        first, last = (position[min(max(time, begin), stop)] for time in (since, until))
        for a, b in pairwise(times[first : last + 1]):
            carried[count.edges] += count.vehicles * (b - a) / (until - since)
            table[a, b][count.edges] = whole = max(0, round(carried[count.edges]))
            carried[count.edges] -= whole
    if busy := {span: row for span, row in sorted(table.items()) if any(row.values())}:
        return busy
    counted = [time for count, span in spans if count.vehicles for time in span]
    when = f"; vehicles were counted {span_text(min(counted), max(counted))}" if counted else ""
    raise InputError(f"{name}: no vehicle was counted in the window {span_text(begin, end)}{when}")


def _candidates(totals: Mapping[Route, int], roads: Roads, rng: random.Random) -> list[Route]:
    """Each turn alone, so that any counts can be met, and random chains of turns in their counted shares."""
    leaving = defaultdict(list)
    for turn in totals:
        leaving[turn[0]].append(turn)
    ahead, behind = _straight_on(roads, set(leaving), {turn[-1] for turn in totals})
    routes: dict[Route, None] = {}
    for turn in totals:
        approach = tuple(_run(turn[0], behind, roads, turn))[::-1]
        for _ in range(max(1, min(20, 1500 // len(totals)))):
            route, step = (*approach, turn[0]), turn
            for _ in range(_CHAIN):
                if set(step[1:]) & set(route):
                    break
                route += step[1:]
                route += tuple(_run(route[-1], ahead, roads, route))
                routes[route] = None
                if not (onward := leaving.get(route[-1])):
                    break
                step = rng.choices(onward, [totals[option] for option in onward])[0]
    return list(routes)


def _straight_on(roads: Roads, approaches: set[str], exits: set[str]) -> tuple[dict[str, str], dict[str, str]]:
    """Where nothing was counted, each edge's natural successor and predecessor."""
    onward = {turn: ways[0].direction for turn, ways in open_turns(roads, "passenger").items()}
    onward = {turn: direction for turn, direction in onward.items() if direction not in "tT"}
    choices, feeders = Counter(edge for edge, _ in onward), Counter(edge for _, edge in onward)
    free = [(a, b, way == "s") for (a, b), way in onward.items() if a not in approaches and b not in exits]
    ahead = {a: b for a, b, straight in free if straight or choices[a] == 1}
    return ahead, {b: a for a, b, straight in free if straight or feeders[b] == 1}


def _run(edge: str, steps: Mapping[str, str], roads: Roads, driven: Route) -> Iterator[str]:
    length, seen = 0.0, set(driven)
    while length < STRAIGHT_RUN and edge in steps and steps[edge] not in seen:
        edge = steps[edge]
        seen.add(edge)
        length += roads.edges[edge].length
        yield edge


def _sample(rows: list[dict[Route, int]], routes: list[Route], folder: Path, seed: int) -> list[tuple[int, Route]]:
    """(interval, route) for each vehicle. routeSampler sees numbers for edges and intervals of one length."""
    turns = list(dict.fromkeys(turn for row in rows for turn in row))
    names = list(dict.fromkeys(edge for route in (*routes, *turns) for edge in route))
    number = {edge: str(e) for e, edge in enumerate(names)}

    def relation(turn: Route, vehicles: int) -> str:
        first, *via, last = (number[edge] for edge in turn)
        between = f' via="{" ".join(via)}"' if via else ""
        return f'<edgeRelation from="{first}" to="{last}"{between} count="{vehicles}"/>'

    with scratch_in(folder) as scratch:
        offered = (f'<route id="{r}" edges="{" ".join(map(number.__getitem__, e))}"/>' for r, e in enumerate(routes))
        (scratch / "routes.xml").write_text("\n".join(["<routes>", *offered, "</routes>"]))
        lines = ["<data>"]
        for i, row in enumerate(rows):
            lines += [f'<interval begin="{i * 3600}" end="{(i + 1) * 3600}">']
            lines += [*(relation(turn, row.get(turn, 0)) for turn in turns), "</interval>"]
        (scratch / "turns.xml").write_text("\n".join([*lines, "</data>"]))
        options = ["-r", "routes.xml", "-t", "turns.xml", "-o", "out.xml", "--seed", str(seed), "--prefix", "v"]
        if len(turns) * (len(routes) + len(turns)) <= _LARGEST_LP:
            options += ["--optimize", "full", "--minimize-vehicles", "0.5"]
        run_tool("routeSampler", [sys.executable, "-B", sumo_home() / "tools" / "routeSampler.py", *options], scratch)
        return [
            (_interval(node.parent.get("id"), len(rows)), tuple(names[int(e)] for e in node.get("edges").split()))
            for node in read_nodes(scratch / "out.xml")
            if node.tag == "route" and node.parent
        ]


def _interval(vehicle: str, intervals: int) -> int:
    """With several intervals, routeSampler puts the begin of a vehicle's own into its id."""
    return int(float(vehicle[1:].partition("_")[0])) // 3600 if intervals > 1 else 0
