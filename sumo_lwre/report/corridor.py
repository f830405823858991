"""Find the main corridor: the way through the signals that most traffic shares."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from sumo_lwre.model.recording import Journey
from sumo_lwre.model.roads import Connection, Roads
from sumo_lwre.model.scenario import Scenario

MOST_SIGNALS = 10
LEAST_SHARE = 0.15  # of the corridor's busiest stretch, below which a stretch is no part of it
LINK_WEIGHT = 3
APPROACH, EXIT = 200.0, 80.0  # metres shown before the first stop line and after the last

Route = tuple[str, ...]
Turn = tuple[str, str]
Turns = Mapping[Turn, Sequence[Connection]]


@dataclass(frozen=True)
class StopLine:
    """`position` is in metres along the corridor, and `travel_time` the seconds to it at the speed limit.

    `link_indices` are the characters of the signal's state that let the corridor's traffic pass.
    """

    signal: str
    link_indices: tuple[int, ...]
    position: float
    travel_time: float


@dataclass(frozen=True, eq=False)
class Corridor:
    """`starts` has the position of each edge's start, in order. The part from 0 to `length` metres is of interest."""

    starts: Mapping[str, float]
    stop_lines: tuple[StopLine, ...]
    length: float
    heading: str

    @property
    def signals(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(line.signal for line in self.stop_lines))


def main_corridors(scenario: Scenario, journeys: Iterable[Journey]) -> list[Corridor]:
    """The main corridor, and the way back through its signals if traffic takes that. Empty if none passes a signal."""
    turns: dict[Turn, list[Connection]] = {}
    for connection in scenario.roads.connections:
        turns.setdefault((connection.from_edge, connection.to_edge), []).append(connection)
    known = {signal.id for signal in scenario.signals}
    control = {
        turn: way.signal for turn, ways in turns.items() for way in ways if way.signal in known and way.link_index >= 0
    }
    routes = Counter(part for journey in journeys for part in _onward_parts(journey.edges, turns))
    volumes: Counter[Route] = Counter()
    for route, count in routes.items():
        passes = _passes(route, control)
        for a, b in (*zip(passes, passes, strict=True), *pairwise(passes)):
            volumes[route[a : b + 2]] += count

    def best(allowed: Mapping[Turn, str], against: Route = ()) -> Corridor | None:
        scored = [
            (score, count, route, first, last)
            for route, count in routes.items()
            for score, first, last in _stretches(route, allowed, volumes)
            if not against or _runs_against(route[first : last + 2], against, scenario.roads)
        ]
        return _lay_out(scenario.roads, turns, control, *max(scored)[2:]) if scored else None

    forward = best(control)
    if forward is None:
        return []
    taken = set(pairwise(forward.starts))
    others = {turn: signal for turn, signal in control.items() if signal in forward.signals and turn not in taken}
    back = best(others, tuple(forward.starts))
    return [forward, back] if back else [forward]


def _onward_parts(route: Route, turns: Turns) -> Iterable[Route]:
    """The route cut at U-turns, gaps and loops, so that each part has one position for each edge."""
    start = 0
    for e, turn in enumerate(pairwise(route), start=1):
        if turn not in turns or turns[turn][0].direction in ("t", "T") or turn[1] in route[start:e]:
            yield route[start:e]
            start = e
    yield route[start:]


def _passes(route: Route, control: Mapping[Turn, str]) -> list[int]:
    """The indices of the edges that end at a stop line."""
    return [e for e, turn in enumerate(pairwise(route)) if turn in control]


def _stretches(route: Route, control: Mapping[Turn, str], volumes: Counter[Route]) -> Iterable[tuple[int, int, int]]:
    """For each stop line, the stretch from it that stays busy: its score, and its first and last stop line.

    Vehicles that go from one signal to the next count the most, as only they gain from coordination.
    """
    passes = _passes(route, control)
    for p, first in enumerate(passes):
        last, linked, passing = first, 0, volumes[route[first : first + 2]]
        least = most = passing
        signals = [control[route[first], route[first + 1]]]
        for onward in passes[p + 1 :]:
            volume, signal = volumes[route[last : onward + 2]], control[route[onward], route[onward + 1]]
            least, most = min(least, volume), max(most, volume)
            if least < LEAST_SHARE * most or len({*signals, signal}) > MOST_SIGNALS:
                break
            linked += volume if signal != signals[-1] else 0
            last, passing = onward, passing + volume
            signals.append(signal)
        yield passing + LINK_WEIGHT * linked, first, last


def _runs_against(route: Route, other: Route, roads: Roads) -> bool:
    (ax, ay), (bx, by) = _displacement(route, roads), _displacement(other, roads)
    return ax * bx + ay * by < -0.7 * float(((ax**2 + ay**2) * (bx**2 + by**2)) ** 0.5)


def _displacement(route: Route, roads: Roads) -> tuple[float, float]:
    first, last = roads.edges[route[0]].shape, roads.edges[route[-1]].shape
    return (last[-1][0] - first[0][0], last[-1][1] - first[0][1]) if first and last else (0.0, 0.0)


def _lay_out(roads: Roads, turns: Turns, control: Mapping[Turn, str], route: Route, first: int, last: int) -> Corridor:
    lengths = [roads.edges[edge].length for edge in route]
    begin, end = first, last + 1
    while begin > 0 and sum(lengths[begin : first + 1]) < APPROACH and route[begin - 1 : begin + 1] not in control:
        begin -= 1
    while end + 1 < len(route) and sum(lengths[last + 1 : end + 1]) < EXIT and route[end : end + 2] not in control:
        end += 1
    position, time = min(0.0, APPROACH - sum(lengths[begin : first + 1])), 0.0
    starts, lines = {}, []
    for e in range(begin, end + 1):
        edge = roads.edges[route[e]]
        starts[edge.id] = position
        position, time = position + edge.length, time + edge.length / max(lane.speed for lane in edge.lanes)
        if e < end:
            turn = (route[e], route[e + 1])
            ways = [way for way in turns[turn] if edge.lanes[way.from_lane].allows("passenger")] or turns[turn]
            indices = tuple(way.link_index for way in ways if way.signal == control.get(turn) and way.link_index >= 0)
            if indices:
                lines.append(StopLine(control[turn], indices, position, time))
            position, time = position + ways[0].length, time + ways[0].length / max(ways[0].speed, 1.0)
    east, north = _displacement(route[begin : end + 1], roads)
    heading = ("east" if east > 0 else "west") if abs(east) >= abs(north) else ("north" if north > 0 else "south")
    length = min(position, starts[route[last + 1]] + EXIT)
    return Corridor(starts, tuple(lines), length, f"{heading}bound")
