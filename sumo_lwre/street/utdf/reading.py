"""Read a Synchro file into a street."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from sumo_lwre.inputs.faults import some
from sumo_lwre.model.compass import Point
from sumo_lwre.model.errors import InputError
from sumo_lwre.street.description import (
    ApproachLane,
    Guess,
    Intersection,
    JunctionKind,
    PedestrianCrossing,
    Road,
    Street,
    TurningMovement,
)
from sumo_lwre.street.timing import TimingPlan
from sumo_lwre.street.utdf.approaches import MOST_LANES, SynchroApproach, phases_in, turns_by_heading
from sumo_lwre.street.utdf.table import FOOT, KMH, MPH, NODE, SynchroFile, read_table
from sumo_lwre.street.utdf.timings import read_timings

KINDS: tuple[JunctionKind, ...] = ("signal", "boundary", "bend", "unsignalised", "roundabout")  # by TYPE
FURTHEST = 1e9  # from the origin, in the file's unit
DEFAULT_SPEED = 30 * MPH
CURVE_POINTS = 8
MOST_FLOW = 2400.0  # vehicles in an hour on one lane


def read_utdf(path: Path) -> Street:
    """Return the street that a combined UTDF file describes. Raises one `InputError` with all faults."""
    return street_of(read_table(path))


def has_geometry(file: SynchroFile) -> bool:
    return bool(file.ids("Nodes") and file.ids("Links"))


def street_of(file: SynchroFile) -> Street:
    if not has_geometry(file):
        raise InputError(
            f"{file.name}: has no [Nodes] and [Links], so it gives no streets; name the SUMO network that its lanes"
            " and timings are for with --network"
        )
    reader = _StreetReader(file)
    reader.read_nodes()
    reader.read_links()
    file.faults.check()
    for junction in list(reader.junctions.values()):
        reader.read_movements(junction)
    timings = list(read_timings(file))
    file.faults.check()
    if not reader.roads:
        raise InputError(f"{file.name}: has no link with a lane")
    return reader.street(timings)


def road_id(start: str, end: str) -> str:
    return f"{start}-{end}"


def compass_point(heading: str) -> str:
    """Return a heading as the package writes it: Synchro's NE is NEB."""
    return heading if heading.endswith("B") else f"{heading}B"


def with_counts_only(movements: Sequence[TurningMovement]) -> tuple[TurningMovement, ...]:
    """Return a junction's movements. Where all its volumes are zero, it was not counted."""
    counted = any(movement.volume for movement in movements)
    return tuple(movement if counted else replace(movement, volume=None) for movement in movements)


@dataclass
class _StreetReader:
    """`oddities` has the movements that cannot be built as the file gives them, by what is odd about them."""

    file: SynchroFile
    junctions: dict[str, Intersection] = field(default_factory=dict)
    roads: dict[str, Road] = field(default_factory=dict)
    closed: dict[str, Road] = field(default_factory=dict)  # the links without lanes
    oddities: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))

    @property
    def unit(self) -> float:
        return 1.0 if self.file.metric else FOOT

    def read_nodes(self) -> None:
        for intid in self.file.ids("Nodes"):
            entry = self.file.entry("Nodes", intid)
            for column in (column for column in ("TYPE", "X", "Y") if not entry.text(NODE, column)):
                entry.fault(NODE, column, f"is missing at node {intid}")
            x, y = (entry.number(NODE, column, least=-FURTHEST, most=FURTHEST) or 0.0 for column in "XY")
            kind = KINDS[entry.whole(NODE, "TYPE", most=len(KINDS) - 1) or 0]
            self.junctions[intid] = Intersection(intid, kind, (x * self.unit, y * self.unit))

    def read_links(self) -> None:
        curves: dict[tuple[str, str], Point] = {}
        for end in self.file.ids("Links"):
            entry = self.file.entry("Links", end)
            entry.require("Up ID", "Lanes")
            for heading in entry.columns("Up ID"):
                if not (start := entry.node("Up ID", heading)):
                    continue
                if missing := [node for node in (start, end) if node not in self.junctions]:
                    entry.fault("Up ID", heading, f"node {missing[0]} is not under [Nodes]")
                    continue
                if math.dist(self.junctions[start].position, self.junctions[end].position) < 1:
                    entry.fault("Up ID", heading, f"nodes {start} and {end} are at the same place")
                    continue
                x, y = (entry.number(f"Curve Pt {axis}", heading, least=-FURTHEST, most=FURTHEST) for axis in "XY")
                if x is not None and y is not None:
                    curves[start, end] = x * self.unit, y * self.unit
                speed = entry.number("Speed", heading, most=200)
                road = Road(
                    road_id(start, end),
                    start,
                    end,
                    (ApproachLane(()),) * (entry.whole("Lanes", heading, most=2 * MOST_LANES) or 0),
                    speed * (KMH if self.file.metric else MPH) if speed else DEFAULT_SPEED,
                    entry.text("Name", heading),
                    compass_point(heading),
                    length=(entry.number("Distance", heading) or 0) * self.unit or None,
                    grade=(entry.number("Grade", heading, least=-50, most=50) or 0) / 100,
                )
                (self.roads if road.lanes else self.closed)[road.id] = road
        for roads in (self.roads, self.closed):
            roads.update({road.id: replace(road, shape=self._curve(road, curves)) for road in roads.values()})

    def _curve(self, road: Road, curves: Mapping[tuple[str, str], Point]) -> tuple[Point, ...]:
        """Return the inner points of a Bézier curve. A link has one control point, and its reverse the other."""
        controls = [curves[key] for key in ((road.end, road.start), (road.start, road.end)) if key in curves]
        if not controls:
            return ()
        points = [self.junctions[road.start].position, *controls, self.junctions[road.end].position]
        return tuple(_on_bezier(points, n / (CURVE_POINTS + 1)) for n in range(1, CURVE_POINTS + 1))

    def read_movements(self, junction: Intersection) -> None:
        lanes = self.file.entry("Lanes", junction.id)
        lanes.require("Up Node", "Dest Node", "Lanes")
        movements: dict[tuple[str, str], TurningMovement] = {}
        walkers = Counter[tuple[str, str]]()
        for heading, turns in turns_by_heading(lanes).items() if junction.kind != "boundary" else ():
            approach = SynchroApproach(lanes, heading, tuple(turns))
            start = next(filter(None, (lanes.node("Up Node", heading + turn) for turn in turns)), "")
            road = self.roads.get(road_id(start, junction.id))
            exits = self._exits(junction, approach, road)
            if not (road and exits):
                continue
            self.roads[road.id] = replace(road, lanes=approach.stop_line(exits))
            for turn, exit_road in exits.items():
                new = approach.movement(turn, road.id, exit_road, signalised=junction.kind == "signal")
                old = movements.get(new.key)  # two columns may lead to one road
                movements[new.key] = replace(old, volume=(old.volume or 0) + (new.volume or 0)) if old else new
                walkers[new.key] = round(lanes.number("Peds", heading + turn) or 0)
        own = with_counts_only(list(movements.values()))
        crossings = self._crossings(junction, own, walkers) if junction.kind == "signal" else ()
        names = dict.fromkeys(self.roads[movement.approach].name for movement in own)
        name = " & ".join(filter(None, names))
        self.junctions[junction.id] = replace(junction, movements=own, crossings=tuple(crossings), name=name)

    def _exits(self, junction: Intersection, approach: SynchroApproach, road: Road | None) -> dict[str, str]:
        """Return the road that each of an approach's turns leads to, as far as the turn can be made."""
        exits, open_turns = {}, approach.open_turns
        for turn in approach.turns:
            column = approach.heading + turn
            goal = approach.lanes.node("Dest Node", column)
            exit_road = road_id(junction.id, goal)
            has_traffic = approach.volume(turn) and turn in open_turns
            if road and has_traffic and exit_road not in self.roads and goal in self.junctions.keys() - {junction.id}:
                link = self.closed.get(exit_road) or Road(exit_road, junction.id, goal, (), road.speed)
                self.roads[exit_road] = replace(link, lanes=(ApproachLane(()),))
                self.oddities["lead onto a link without lanes, which is given some"].append(f"{junction.id} {column}")
            if approach.volume(turn) > MOST_FLOW * (approach.own_lanes(turn) + (turn in approach.lenders)) > 0:
                self.oddities["have more traffic than their lanes could ever carry"].append(f"{junction.id} {column}")
            if road and turn in open_turns and exit_road in self.roads:
                exits[turn] = exit_road
            elif approach.volume(turn):
                reason = "have no lane" if road is None or turn not in open_turns else "lead to no link"
                self.oddities[f"{reason}, so their volumes are left out"].append(f"{junction.id} {column}")
        return exits

    def _crossings(
        self, junction: Intersection, movements: Sequence[TurningMovement], walkers: Mapping[tuple[str, str], int]
    ) -> Iterator[PedestrianCrossing]:
        """Yield the crossings that have walkers. Synchro lists these under the turns that must wait for them."""
        exclusive = phases_in(self.file.entry("Lanes", junction.id), "Phase", "PED")
        for exit_road in dict.fromkeys(movement.exit for movement in movements):
            turns = [m for m in movements if m.exit == exit_road and m.turn != "T" and walkers[m.key]]
            if not turns:
                continue
            # They walk beside the through traffic of the approach that turns right across their path, if any does.
            across = max(
                (m for m in movements if m.exit == exit_road and m.turn != "T"), key=lambda m: m.turn[0] == "R"
            )
            beside = max((m for m in movements if m.approach == across.approach), key=lambda m: m.turn == "T")
            phases = exclusive or (beside.protected or beside.permitted)[:1]
            arm = (exit_road, road_id(self.roads[exit_road].end, junction.id))
            if phases:
                roads = tuple(road for road in arm if road in self.roads)
                yield PedestrianCrossing(roads, phases, max(walkers[turn.key] for turn in turns))

    def street(self, timings: Sequence[TimingPlan]) -> Street:
        faults = self.file.faults
        for reason, movements in self.oddities.items():
            faults.note(f"the movements {some(movements)} {reason}")
        signals = {junction.id for junction in self.junctions.values() if junction.kind == "signal"}
        if bare := [own.id for own in self.junctions.values() if own.id in signals and not own.movements]:
            faults.note(f"the signals {some(bare)} have no movement under [Lanes], so their turns are guessed")
        controllers, taken = {}, set[str]()
        shared = {node for plan in timings for node in plan.junctions[1:]}
        for plan in (plan for plan in timings if plan.id in signals - shared):
            junctions = tuple(node for node in plan.junctions if node in signals - taken)
            controllers[plan.id] = replace(plan, junctions=junctions)
            taken.update(junctions)
        untimed = [node for node in self.junctions if node in signals - taken]
        if untimed:
            faults.note(f"the signals {some(untimed)} have no timing in the file, and get netconvert's guess")
        guesses = frozenset(Guess("timing", node) for node in untimed)
        notes = tuple(faults.notes)
        return Street(self.junctions, self.roads, controllers, metric=self.file.metric, guesses=guesses, notes=notes)


def _on_bezier(points: Sequence[Point], share: float) -> Point:
    degree = len(points) - 1
    weights = [math.comb(degree, n) * share**n * (1 - share) ** (degree - n) for n in range(degree + 1)]
    x, y = (sum(weight * point[axis] for weight, point in zip(weights, points, strict=True)) for axis in (0, 1))
    return x, y
