"""Each signal's approaches as an engineer sees them: headings, turns, lane groups, and the room for their queues."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from sumo_lwre.model.compass import CARDINALS, FURTHEST_OFF, LAST_METRES, POINTS, bearing, headings, nearest, turned
from sumo_lwre.model.roads import Connection, Roads

NOT_MOTORS = frozenset({"pedestrian", "bicycle", "scooter", "wheelchair", "ignoring"})
TURNS = {"s": "through", "l": "left", "L": "left", "r": "right", "R": "right", "t": "U-turn", "T": "U-turn"}
LONGEST_STORAGE = 1000.0
SAME_WAY = 25.0  # degrees


@dataclass(frozen=True)
class Turn:
    """A movement from one edge to another. `kind` is left, through, right or U-turn; `angle` is to the right."""

    edge: str
    to_edge: str
    kind: str
    angle: float
    lanes: tuple[int, ...]
    link_indices: tuple[int, ...]

    @property
    def key(self) -> tuple[str, str]:
        return self.edge, self.to_edge


@dataclass(frozen=True)
class LaneGroup:
    """Turns that share lanes. `storage` is in metres, back to the signal before or to where the lanes begin."""

    turns: tuple[Turn, ...]
    lanes: tuple[int, ...]
    storage: float


@dataclass(frozen=True)
class Approach:
    """`heading` is a compass point such as NB. `code` is that, with a number if the signal has several.

    It is `inner` if its traffic has just passed another stop line of the same signal.
    """

    signal: str
    edge: str
    bearing: float
    heading: str
    code: str
    groups: tuple[LaneGroup, ...]
    inner: bool = False

    @property
    def turns(self) -> list[Turn]:
        """From left to right."""
        return sorted((turn for group in self.groups for turn in group.turns), key=lambda turn: turn.angle)


def for_motors(roads: Roads, way: Connection) -> bool:
    """Tell whether some motor vehicle may take the connection, which none may onto a footpath."""
    before, after = roads.edges[way.from_edge].lanes[way.from_lane], roads.edges[way.to_edge].lanes[way.to_lane]
    return bool((before.allowed & after.allowed) - NOT_MOTORS)


@lru_cache(maxsize=4)
def signal_approaches(roads: Roads) -> Mapping[str, tuple[Approach, ...]]:
    """By signal, clockwise from northbound. Lanes for bicycles alone are left out."""
    into: dict[str, list[Connection]] = defaultdict(list)
    ways: dict[str, dict[str, list[Connection]]] = defaultdict(lambda: defaultdict(list))
    for way in (way for way in roads.connections if for_motors(roads, way)):
        into[way.to_edge].append(way)
        if way.signal:
            ways[way.signal][way.from_edge].append(way)
    return {signal: tuple(_approaches(roads, signal, own, into)) for signal, own in ways.items()}


def _approaches(
    roads: Roads, signal: str, ways: Mapping[str, Sequence[Connection]], into: Mapping[str, Sequence[Connection]]
) -> Iterator[Approach]:
    bearings = {edge: bearing(roads.edges[edge].shape, LAST_METRES) for edge in ways}
    inner = {edge for edge in ways if _follows(roads, signal, edge, into)}
    # The streets get the cardinal points, and a driveway or a second stop line does not take one from them.
    streets = [edge for edge in ways if edge not in inner and not roads.edges[edge].is_driveway]
    names = dict(zip(streets, headings([bearings[edge] for edge in streets]), strict=True))
    for edge in (edge for edge in ways if edge not in streets):
        alike = (names[street] for street in streets if abs(turned(bearings[street], bearings[edge])) < SAME_WAY)
        points = POINTS if len(ways) > len(CARDINALS) else CARDINALS
        free = (
            point
            for n, point in enumerate(CARDINALS)
            if point not in names.values() and abs(turned(90 * n, bearings[edge])) < FURTHEST_OFF
        )
        closest = nearest(bearings[edge], points)
        names[edge] = next(alike, next(free, closest) if closest in names.values() else closest)
    if given := {edge: roads.headings[edge] for edge in ways if edge in roads.headings}:
        # An approach that the user did not name makes way for those that they did.
        taken = (edge for edge in ways if names[edge] in given.values())
        names |= {edge: nearest(bearings[edge], POINTS) for edge in taken} | given
    seen, total = Counter[str](), Counter(names.values())
    for edge, heading in sorted(names.items(), key=lambda item: POINTS.index(item[1])):
        seen[heading] += 1
        code = heading + (str(seen[heading]) if total[heading] > 1 else "")
        groups = _lane_groups(roads, turns_of(roads, ways[edge]), into)
        yield Approach(signal, edge, bearings[edge], heading, code, tuple(groups), edge in inner)


def _follows(roads: Roads, signal: str, edge: str, into: Mapping[str, Sequence[Connection]]) -> bool:
    """Tell whether the edge is reached straight from another stop line of the signal, without turning round."""
    metres = 0.0
    while (metres := metres + max(1.0, roads.edges[edge].length)) < LONGEST_STORAGE:
        feeding = [way for way in into.get(edge, ()) if way.direction not in "tT"]
        if any(way.signal for way in feeding):
            return any(way.signal == signal for way in feeding)
        onward = {way.from_edge for way in feeding if way.direction == "s"}
        if len(onward) != 1:
            break
        (edge,) = onward
    return False


def turns_of(roads: Roads, ways: Sequence[Connection]) -> list[Turn]:
    """Of the connections from one edge, from left to right."""
    by_target = defaultdict(list)
    for way in ways:
        by_target[way.to_edge].append(way)
    turns = []
    for target, own in by_target.items():
        edge, direction = own[0].from_edge, own[0].direction
        leaving = bearing(roads.edges[target].shape[::-1], LAST_METRES) + 180
        angle = {"t": -180.0, "T": 180.0}.get(direction, turned(bearing(roads.edges[edge].shape, LAST_METRES), leaving))
        lanes, indices = sorted({way.from_lane for way in own}), sorted({way.link_index for way in own})
        kind = roads.turn_kinds.get((edge, target)) or TURNS.get(direction, "through")
        turns.append(Turn(edge, target, kind, angle, tuple(lanes), tuple(indices)))
    return sorted(turns, key=lambda turn: turn.angle)


def _lane_groups(roads: Roads, turns: Sequence[Turn], into: Mapping[str, Sequence[Connection]]) -> Iterator[LaneGroup]:
    groups: list[set[int]] = []
    for turn in turns:
        shared = [lanes for lanes in groups if lanes & set(turn.lanes)]
        groups = [*(lanes for lanes in groups if lanes not in shared), set(turn.lanes).union(*shared)]
    for lanes in groups:
        own = tuple(turn for turn in turns if turn.lanes[0] in lanes)
        main = len(groups) == 1 or any(turn.kind == "through" for turn in own)
        yield LaneGroup(own, tuple(sorted(lanes)), _storage(roads, own[0].edge, lanes, into, main=main))


def _storage(
    roads: Roads, edge: str, lanes: set[int], into: Mapping[str, Sequence[Connection]], *, main: bool
) -> float:
    """Back along the street. A turning lane ends where it branches off a lane that serves others too."""
    metres, passed = roads.edges[edge].length, {edge}
    while metres < LONGEST_STORAGE:
        feeding = [way for way in into.get(edge, ()) if way.direction not in "tT"]
        onward = [way for way in feeding if way.direction == "s"] or feeding
        ours = [way for way in onward if way.to_lane in lanes]
        if len({way.from_edge for way in ours}) != 1 or ours[0].signal or ours[0].from_edge in passed:
            break
        edge, before = ours[0].from_edge, {way.from_lane for way in ours}
        if not main and any(way.from_lane in before and way.to_lane not in lanes for way in onward):
            break
        lanes, metres = before, metres + ours[0].length + roads.edges[edge].length
        passed.add(edge)
    return min(metres, LONGEST_STORAGE)
