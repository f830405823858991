"""A corridor: one way along a row of signals, and how to find it between two of them."""

from __future__ import annotations

import heapq
from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass

from sumo_lwre.model.junctions import for_motors
from sumo_lwre.model.names import Names
from sumo_lwre.model.roads import Connection, Roads
from sumo_lwre.model.scenario import Scenario

APPROACH, EXIT = 200.0, 80.0  # metres shown before the first stop line and after the last
TURN_METRES = 100.0  # a detour of this length is as bad as a turn
OFF_STREET = 5.0  # how much longer a metre counts if it is not on the street that was asked for

Route = tuple[str, ...]


@dataclass(frozen=True)
class StopLine:
    """`position` is in metres along the corridor, and `travel_time` the seconds to it at the speed limit.

    `link_indices` are the characters of the signal's state that let the corridor's traffic pass. It ends the `edge`.
    """

    signal: str
    link_indices: tuple[int, ...]
    position: float
    travel_time: float
    edge: str = ""


@dataclass(frozen=True, eq=False)
class Corridor:
    """`starts` has the position of each edge's start, in order. The part from 0 to `length` metres is of interest.

    `street` is the name that most of it has, if any.
    """

    starts: Mapping[str, float]
    stop_lines: tuple[StopLine, ...]
    length: float
    heading: str
    street: str = ""

    @property
    def signals(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(line.signal for line in self.stop_lines))

    @property
    def metres(self) -> float:
        """The distance from its first stop line to its last."""
        return self.stop_lines[-1].position - self.stop_lines[0].position

    @property
    def route(self) -> Route:
        """The edges from the one that ends at its first stop line to the one that follows its last."""
        edges = tuple(self.starts)
        return edges[edges.index(self.stop_lines[0].edge) : edges.index(self.stop_lines[-1].edge) + 2]

    def title(self, names: Names) -> str:
        """Return the likes of "Harbour Road eastbound, Mill Lane to Quay Street"."""

        def crossing(signal: str) -> str:
            others = [street for street in names.streets_at(signal) if street != self.street]
            return others[0] if self.street and others else names.label(signal)

        way = f"{self.street} {self.heading}" if self.street else self.heading.capitalize()
        return f"{way}, {crossing(self.signals[0])} to {crossing(self.signals[-1])}"


class Ways:
    """The `turns` of a network, by their two edges, and the signal that has `control` of some."""

    def __init__(self, scenario: Scenario) -> None:
        self.roads = scenario.roads
        self.turns: dict[Route, list[Connection]] = {}
        for way in self.roads.connections:
            self.turns.setdefault((way.from_edge, way.to_edge), []).append(way)
        known = {signal.id for signal in scenario.signals}
        self.control = {
            turn: way.signal
            for turn, ways in self.turns.items()
            for way in ways
            if way.signal in known and way.link_index >= 0
        }
        self._onward: dict[str, list[str]] = {}
        self._back: dict[str, list[str]] = {}
        for (edge, following), ways in self.turns.items():
            if any(for_motors(self.roads, way) and way.direction not in ("t", "T") for way in ways):
                self._onward.setdefault(edge, []).append(following)
                self._back.setdefault(following, []).append(edge)

    def between(self, first: str, last: str, street: Container[str] = ()) -> Corridor | None:
        """Return the shortest way from one signal to another, with few turns and on the `street`'s edges if it can."""
        queue = [
            (self._cost(turn, street), turn)
            for turn, signal in self.control.items()
            if signal == first and turn[1] in self._onward.get(turn[0], ())
        ]
        heapq.heapify(queue)
        reached = set[str]()
        while queue:
            cost, route = heapq.heappop(queue)
            if self.control.get(route[-2:]) == last:
                return self._with_approach(route)
            if route[-1] not in reached:
                reached.add(route[-1])
                cost += self.roads.edges[route[-1]].length * (1 if not street or route[-1] in street else OFF_STREET)
                for following in self._onward.get(route[-1], ()):
                    heapq.heappush(queue, (cost + self._cost((route[-1], following), street), (*route, following)))
        return None

    def _cost(self, turn: Route, street: Container[str]) -> float:
        """Going straight on is free, and so is staying on the street where it bends."""
        stays = all(edge in street for edge in turn)
        return 0.0 if stays or self._is_straight(turn) else TURN_METRES

    def _is_straight(self, turn: Route) -> bool:
        return any(way.direction == "s" for way in self.turns[turn])

    def _with_approach(self, route: Route) -> Corridor:
        """Carry the route straight back, so that a diagram can show the queue at its first signal."""
        whole, metres = route, 0.0
        while (metres := metres + self.roads.edges[whole[0]].length) < APPROACH:
            feeding = [edge for edge in self._back.get(whole[0], ()) if self._is_straight((edge, whole[0]))]
            if not feeding or feeding[0] in whole:
                break
            whole = (feeding[0], *whole)
        return self.laid_out(whole, len(whole) - len(route), len(whole) - 2)

    def laid_out(self, route: Route, first: int, last: int) -> Corridor:
        """Return the corridor along a route, whose `first` and `last` stop lines end the edges with these indices."""
        roads, control = self.roads, self.control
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
                every = self.turns[turn]
                ways = [way for way in every if edge.lanes[way.from_lane].allows("passenger")] or every
                held = (way for way in ways if way.signal == control.get(turn) and way.link_index >= 0)
                if indices := tuple(way.link_index for way in held):
                    lines.append(StopLine(control[turn], indices, position, time, edge.id))
                position, time = position + ways[0].length, time + ways[0].length / max(ways[0].speed, 1.0)
        east, north = displacement(route[begin : end + 1], roads)
        heading = ("east" if east > 0 else "west") if abs(east) >= abs(north) else ("north" if north > 0 else "south")
        length = min(position, starts[route[last + 1]] + EXIT)
        street = _main_street(route[first + 1 : last + 1] or route[first : first + 1], roads)
        return Corridor(starts, tuple(lines), length, f"{heading}bound", street)


def displacement(route: Route, roads: Roads) -> tuple[float, float]:
    """Return how far east and north a route leads."""
    first, last = roads.edges[route[0]].shape, roads.edges[route[-1]].shape
    return (last[-1][0] - first[0][0], last[-1][1] - first[0][1]) if first and last else (0.0, 0.0)


def _main_street(route: Iterable[str], roads: Roads) -> str:
    """Return the name that over half of the route's length has."""
    metres: dict[str, float] = {}
    for edge in (roads.edges[name] for name in route):
        metres[edge.name] = metres.get(edge.name, 0.0) + edge.length
    return next((name for name, own in metres.items() if own > sum(metres.values()) / 2), "")
