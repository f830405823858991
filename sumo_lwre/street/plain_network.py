"""Make a street's network from nothing: write netconvert's plain XML, and run it."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from pathlib import Path

from lxml import etree
from sumolib import geomhelper

from sumo_lwre.inputs.net_file import HEADING_KEY
from sumo_lwre.model.compass import LAST_METRES, Point, bearing, turned
from sumo_lwre.street.description import Intersection, Road, Street, TurningMovement
from sumo_lwre.street.netconvert import netconvert
from sumo_lwre.street.segments import Segment, continuations, paired, segments_of

LANE_WIDTH, SIDEWALK_WIDTH = 3.6, 2.0  # metres
CORNER_RADIUS = 8.0  # metres; at netconvert's 4, opposite left turns get in each other's way
SAME_LENGTH = 0.03  # the share by which a road's given length may differ from its drawn one unnoticed
_PRIORITIES = {"stop": 1, "yield": 1, None: 2, "free": 3}
_OPTIONS = (
    "--node-files plain.nod.xml --edge-files plain.edg.xml --connection-files plain.con.xml -o plain.net.xml"
    " --no-turnarounds --offset.disable-normalization --output.street-names"
)


def plain_network(street: Street, scratch: Path) -> Path:
    """Build the network in `scratch` and return its path. Its signals have netconvert's programs."""
    plain = _PlainFiles(street)
    parts = {"nod": ("nodes", plain.nodes()), "edg": ("edges", plain.edges()), "con": ("connections", plain.ways())}
    for suffix, (tag, elements) in parts.items():
        root = etree.Element(tag)
        root.extend(elements)
        etree.ElementTree(root).write(str(scratch / f"plain.{suffix}.xml"), encoding="utf-8", pretty_print=True)
    netconvert([*_OPTIONS.split(), *(["--lefthand"] if street.left_hand else [])], scratch)
    return scratch / "plain.net.xml"


def _element(tag: str, **attributes: object) -> etree._Element:
    """Return an element without the attributes that are None. One named `start` is written as `from`."""
    texts = {
        key.replace("start", "from"): f"{value:.2f}" if isinstance(value, float) else str(value)
        for key, value in attributes.items()
        if value is not None
    }
    return etree.Element(tag, {key: "".join(filter(str.isprintable, text)) for key, text in texts.items()})


class _PlainFiles:
    def __init__(self, street: Street) -> None:
        self.street = street
        self.arriving: dict[str, list[Road]] = defaultdict(list)
        self.leaving: dict[str, list[Road]] = defaultdict(list)
        for road in street.roads.values():
            self.arriving[road.end].append(road)
            self.leaving[road.start].append(road)
        self.movements = {junction.id: self._movements(junction) for junction in street.junctions.values()}
        self.walked = {junction.id for junction in street.junctions.values() if junction.crossings}

    def _movements(self, junction: Intersection) -> Sequence[TurningMovement]:
        """Return the junction's movements. Where none is given, traffic may take any road but the way back."""
        if junction.movements or junction.kind == "boundary":
            return junction.movements
        ways = [(a, b) for a in self.arriving[junction.id] for b in self.leaving[junction.id] if a.start != b.end]
        angles = [turned(bearing(self._line(a), LAST_METRES), self._first_bearing(b)) for a, b in ways]
        turns = ["T" if junction.kind == "bend" or abs(angle) < 45 else "R" if angle > 0 else "L" for angle in angles]
        return [TurningMovement(a.id, b.id, turn) for (a, b), turn in zip(ways, turns, strict=True)]

    def _line(self, road: Road) -> list[Point]:
        junctions = self.street.junctions
        return [junctions[road.start].position, *road.shape, junctions[road.end].position]

    def _first_bearing(self, road: Road) -> float:
        return bearing(self._line(road)[::-1], LAST_METRES) + 180

    def _lanes_of(self, movement: TurningMovement) -> list[int]:
        """Return the stop-line lanes that a movement uses. Lanes that name no exit all go straight on."""
        lanes = self.street.roads[movement.approach].lanes
        if any(lane.exits for lane in lanes):
            return [n for n, lane in enumerate(lanes) if movement.exit in lane.exits]
        return list(range(len(lanes))) if movement.turn == "T" else [0 if self._by_kerb(movement) else len(lanes) - 1]

    def _by_kerb(self, movement: TurningMovement) -> bool:
        return movement.turn.startswith("L" if self.street.left_hand else "R")

    def _reach(self, junction: str, road: Road) -> float:
        """Estimate how far the junction's area reaches along a road."""
        ends = {road.start, road.end}
        others = [own for own in self.arriving[junction] + self.leaving[junction] if {own.start, own.end} != ends]
        if len({frozenset((own.start, own.end)) for own in others}) < 2:
            return 0.0
        widths = sorted(len(own.lanes) for own in others)
        return CORNER_RADIUS + LANE_WIDTH * widths[len(widths) // 2]

    def _clear_length(self, road: Road) -> float:
        """Return the road's length without the junctions at its ends."""
        whole = road.length or geomhelper.polyLength(self._line(road))
        return float(max(whole - self._reach(road.start, road) - self._reach(road.end, road), whole / 4))

    @cached_property
    def segments(self) -> dict[str, list[Segment]]:
        entering: dict[str, int] = defaultdict(int)
        for movement in (movement for own in self.movements.values() for movement in own):
            entering[movement.exit] = max(entering[movement.exit], len(self._lanes_of(movement)))
        roads = self.street.roads.values()
        return {road.id: segments_of(road, self._clear_length(road), entering[road.id]) for road in roads}

    def _median_lanes(self, road: Road) -> set[int]:
        """Return the lanes that only turn across the oncoming traffic, and lie beside some that do not."""
        movements = [movement for movement in self.movements[road.end] if movement.approach == road.id]
        others = {n for own in movements if own.turn == "T" or self._by_kerb(own) for n in self._lanes_of(own)}
        return set(range(max(others) + 1, len(road.lanes))) if others else set()

    def _median(self, road: Road) -> int:
        """Return the width in lanes of the middle of the street, which both directions turn from.

        Opposite turning lanes then face each other. Side by side, their paths would cross and lock the junction.
        """
        own = self._median_lanes(road)
        back = next((other for other in self.leaving[road.end] if other.end == road.start), None)
        if back is None:
            return len(own)
        theirs = self._median_lanes(back)
        own_at_start = own.intersection(self.segments[road.id][0].lanes)
        theirs_at_start = theirs.intersection(self.segments[back.id][0].lanes)
        return max(len(own) + len(theirs_at_start), len(theirs) + len(own_at_start))

    def _shapes(self, road: Road) -> Iterator[list[Point]]:
        """Yield the line of each of the road's edges. It leaves room for the turning lanes in the median."""
        line, segments = self._line(road), self.segments[road.id]
        drawn, before, after = geomhelper.polyLength(line), self._reach(road.start, road), self._reach(road.end, road)
        scale = drawn / (before + segments[-1].end + after)
        cuts = [0.0, *((before + segment.end) * scale for segment in segments[:-1]), drawn]
        offsets = [geomhelper.polyLength(line[: n + 1]) for n in range(len(line))]
        for segment, (near, far) in zip(segments, pairwise(cuts), strict=True):
            inner = [point for point, offset in zip(line, offsets, strict=True) if near + 1 < offset < far - 1]
            ends = [geomhelper.positionAtShapeOffset(line, offset) for offset in (near, far)]
            in_median = len(self._median_lanes(road).intersection(segment.lanes))
            aside = LANE_WIDTH * (self._median(road) / 2 - in_median) * (-1 if self.street.left_hand else 1)
            shape = [ends[0], *inner, ends[1]]
            yield geomhelper.move2side(shape, aside) if aside else shape

    def _junction_type(self, junction: Intersection) -> str:
        signs = {movement.sign for movement in junction.movements}
        if junction.kind == "signal":
            return "traffic_light"
        if junction.kind == "roundabout":  # whoever is in the circle comes from the side away from the kerb
            return "right_before_left" if self.street.left_hand else "left_before_right"
        if junction.kind == "boundary":
            return "dead_end"
        return "allway_stop" if signs == {"stop"} else "priority_stop" if "stop" in signs else "priority"

    def nodes(self) -> Iterator[etree._Element]:
        controller = {node: plan.id for plan in self.street.controllers.values() for node in plan.junctions}
        for junction in self.street.junctions.values():
            if self.arriving[junction.id] or self.leaving[junction.id]:
                (x, y), kind = junction.position, self._junction_type(junction)
                radius = CORNER_RADIUS if junction.movements else None
                signal, name = controller.get(junction.id), junction.name or None
                yield _element("node", id=junction.id, x=x, y=y, type=kind, tl=signal, radius=radius, name=name)
        for road in self.street.roads.values():
            for segment, shape in zip(self.segments[road.id][:-1], self._shapes(road), strict=False):
                kind = "zipper" if segment.extra else "priority"
                yield _element("node", id=segment.id, x=shape[-1][0], y=shape[-1][1], type=kind, radius=0)

    def _has_sidewalk(self, road: Road, segment: Segment) -> bool:
        first, last = self.segments[road.id][0], self.segments[road.id][-1]
        return (segment is first and road.start in self.walked) or (segment is last and road.end in self.walked)

    def edges(self) -> Iterator[etree._Element]:
        for road in self.street.roads.values():
            segments, drawn = self.segments[road.id], geomhelper.polyLength(self._line(road))
            overruled = not math.isclose(road.length or drawn, drawn, rel_tol=SAME_LENGTH)
            nodes = [road.start, *(segment.id for segment in segments[:-1]), road.end]
            signs = [movement.sign for movement in self.movements[road.end] if movement.approach == road.id]
            is_signal = self.street.junctions[road.end].kind == "signal"
            for segment, shape, (start, end) in zip(segments, self._shapes(road), pairwise(nodes), strict=True):
                edge = _element(
                    "edge",
                    id=segment.id,
                    start=start,
                    to=end,
                    name=road.name or None,
                    numLanes=segment.lane_count,
                    speed=road.speed,
                    width=LANE_WIDTH,
                    priority=_PRIORITIES[signs[0] if signs and not is_signal else None],
                    # A bay has its own length, whatever the junction's area takes from the drawing.
                    length=segment.end - segment.begin if overruled or segment is not segments[0] else None,
                    shape=" ".join(f"{x:.2f},{y:.2f}" for x, y in shape),
                    disallow="pedestrian",
                    sidewalkWidth=SIDEWALK_WIDTH if self._has_sidewalk(road, segment) else None,
                )
                if road.heading and is_signal and segment is segments[-1]:
                    edge.append(_element("param", key=HEADING_KEY, value=road.heading))
                yield edge

    def _way(
        self, before: tuple[Road, Segment], after: tuple[Road, Segment], lanes: tuple[int, int], **more: object
    ) -> etree._Element:
        from_lane, to_lane = lanes[0] + self._has_sidewalk(*before), lanes[1] + self._has_sidewalk(*after)
        return _element("connection", start=before[1].id, to=after[1].id, fromLane=from_lane, toLane=to_lane, **more)

    def ways(self) -> Iterator[etree._Element]:
        """Yield the connections within roads and across junctions, and the crossings."""
        for road in self.street.roads.values():
            for before, after in pairwise(self.segments[road.id]):
                yield from (self._way((road, before), (road, after), lanes) for lanes in continuations(before, after))
            if not any(movement.approach == road.id for movement in self.movements[road.end]):
                yield _element("connection", start=road.id)  # or netconvert would guess some
        for junction in self.street.junctions.values():
            for movement in self.movements[junction.id]:
                yield from self._movement_ways(junction, movement)
            for crossing in junction.crossings:
                roads = [self.street.roads[road] for road in crossing.roads]
                edges = [self.segments[road.id][-1 if road.end == junction.id else 0].id for road in roads]
                yield _element("crossing", node=junction.id, edges=" ".join(edges), priority="true")

    def _movement_ways(self, junction: Intersection, movement: TurningMovement) -> Iterator[etree._Element]:
        approach, exit_road = self.street.roads[movement.approach], self.street.roads[movement.exit]
        before, after = self.segments[approach.id][-1], self.segments[exit_road.id][0]
        lanes = self._lanes_of(movement)
        pairs = paired(lanes, after.lane_count, from_outside=not self._by_kerb(movement))
        if junction.kind == "bend":  # where a road widens, its new lanes open from the outer one
            pairs = paired(lanes, after.lane_count, from_outside=False)
            pairs += [(lanes[-1], lane) for lane in range(len(lanes), after.lane_count)]
        # A turn that passes the signal by has no light. One with a stop sign has a light that always says so.
        bypasses = junction.kind == "signal" and movement.sign in ("free", "yield")
        for pair in pairs:
            yield self._way((approach, before), (exit_road, after), pair, uncontrolled="true" if bypasses else None)
        if bypasses and movement.turn != "T":
            for other in junction.movements:
                if other.exit == movement.exit and other.sign is None:
                    first, second = (f"{own.approach}->{after.id}" for own in (other, movement))
                    yield _element("prohibition", prohibitor=first, prohibited=second)
