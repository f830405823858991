"""Give the approaches of an existing network the lanes that a street describes.

Each movement keeps its link indices, so every signal program still fits. The road before an approach and the roads
after it are widened as far as its lanes need.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from sumo_lwre.model.junctions import LONGEST_STORAGE, for_motors
from sumo_lwre.model.names import Names
from sumo_lwre.model.roads import Roads
from sumo_lwre.street.description import Road, Street
from sumo_lwre.street.network.plain import PlainLink, PlainNetwork
from sumo_lwre.street.network.reading import general_lanes

SHORTEST_EDGE = 12.0  # metres: a bay that ends nearer than this to a junction ends at that junction


def with_lanes(network: Roads, old: Street, new: Street, scratch: Path, *, pinned: bool) -> tuple[Path, list[str]]:
    """Return the network with the lanes of `new`, and notes on what was approximated.

    Edges that are `pinned` keep their ids and lengths, for the routes, stops and detectors that rely on them.
    A bay then takes up whole edges.
    """
    assert old.network
    changed = [road for road in new.roads.values() if road != old.roads[road.id]]
    if not changed:
        return old.network, []
    editor = _LaneEditor(network, PlainNetwork(old.network, scratch), new, pinned=pinned)
    relaid = [road for road in changed if road.lanes != old.roads[road.id].lanes]
    for road in changed:
        if road.speed != old.roads[road.id].speed:
            editor.set_speed(road)
    for road in relaid:
        editor.widen_exits(road)
    for road in relaid:
        if [lane.storage for lane in road.lanes] != [lane.storage for lane in old.roads[road.id].lanes]:
            editor.lay_approach(road, old.roads[road.id])
    editor.join_stretches()
    for road in relaid:
        editor.connect(road)
    for edge in network.edges.values() if pinned else ():
        editor.plain.set_length(edge.id, edge.length)
    return editor.plain.build(), editor.notes


class _LaneEditor:
    def __init__(self, network: Roads, plain: PlainNetwork, street: Street, *, pinned: bool) -> None:
        self._network, self.plain, self._street, self._pinned = network, plain, street, pinned
        self._names = Names(network)
        self._lanes = {edge.id: general_lanes(edge) for edge in network.edges.values()}
        self._ways = {(way.from_edge, way.to_edge): way for way in network.connections if for_motors(network, way)}
        self._classes = {edge.id: [lane.allowed for lane in edge.lanes] for edge in network.edges.values()}
        self._resized: set[str] = set()
        self._upstream_part: dict[str, str] = {}  # of each edge that was split
        self._kerb_bays: dict[str, int] = {}  # by edge, how many of its lanes at the kerb are bays
        self._pieces: list[tuple[str, str]] = []
        self.notes: list[str] = []

    def _along(self, edge: str, *, forward: bool) -> Iterator[str]:
        """Yield the next or the earlier edges of the same street, up to another signal."""
        metres, seen = 0.0, {edge}
        while (metres := metres + self._network.edges[edge].length) < LONGEST_STORAGE:
            ways = [way for turn, way in self._ways.items() if turn[not forward] == edge and way.direction not in "tT"]
            onward = [way for way in ways if way.direction == "s" or len(ways) == 1]
            if len(onward) != 1 or onward[0].signal:
                return
            edge = onward[0].to_edge if forward else onward[0].from_edge
            if edge in seen or edge in self._street.roads:
                return
            seen.add(edge)
            yield edge

    def _resize(self, edge: str, count: int) -> None:
        lanes = self._lanes[edge]
        if more := count - len(lanes):
            self.plain.resize(edge, lanes[-1], more)
            classes, last = self._classes[edge], lanes[-1]
            self._classes[edge] = [*classes[: last + 1 + min(more, 0)], *[classes[last]] * more, *classes[last + 1 :]]
            self._lanes[edge] = [*lanes, *range(lanes[-1] + 1, lanes[-1] + 1 + more)][:count]
            self._resized.add(edge)

    def set_speed(self, road: Road) -> None:
        for edge in (road.id, *self._along(road.id, forward=False)):
            self.plain.set_speed(edge, road.speed)

    def widen_exits(self, road: Road) -> None:
        """Give each exit as many lanes as lead into it. One that is a signal's approach has a row of its own."""
        for target in dict.fromkeys(target for lane in road.lanes for target in lane.exits):
            needed = sum(target in lane.exits for lane in road.lanes)
            if target not in self._street.roads:
                for edge in (target, *self._along(target, forward=True)):
                    self._resize(edge, max(needed, len(self._lanes[edge])))
            elif needed > len(self._street.roads[target].lanes):
                self.notes.append(
                    f"{needed} lanes of {self._names.approach(road.id)} merge inside the junction, as"
                    f" {self._names.approach(target)} has fewer"
                )

    def lay_approach(self, road: Road, old: Road) -> None:
        """Set the lanes of the edges that the bays reach, and widen those before them where they are too narrow."""
        reach = max(lane.storage or 0.0 for lane in (*road.lanes, *old.lanes))
        behind = 0.0  # metres from the stop line to the end of the edge
        for edge in (road.id, *self._along(road.id, forward=False)):
            length, piece, piece_end = self._network.edges[edge].length, edge, behind
            for storage in sorted({lane.storage for lane in road.lanes if lane.storage}):
                if not piece_end + SHORTEST_EDGE <= storage <= behind + length - SHORTEST_EDGE:
                    continue
                if self._pinned:
                    self.notes.append(
                        f"a bay of {self._names.approach(road.id)} is {behind + length:.0f} m long, as the routes"
                        " would not fit an edge that was split"
                    )
                    continue
                upstream = self.plain.split(piece, self._network.edges[edge].shape[-1], storage - piece_end)
                self._lanes[upstream], self._classes[upstream] = self._lanes[piece], self._classes[piece]
                self._upstream_part[edge] = upstream
                self._pieces.append((upstream, piece))
                self._lay(piece, road, piece_end, exactly=True)
                piece, piece_end = upstream, storage
            self._lay(piece, road, piece_end, exactly=piece_end <= reach)
            behind += length

    def _lay(self, edge: str, road: Road, behind: float, *, exactly: bool) -> None:
        there = [not behind or lane.storage is None or lane.storage >= behind + SHORTEST_EDGE for lane in road.lanes]
        first_whole = next((n for n, lane in enumerate(road.lanes) if lane.storage is None), 0)
        count = max(1, sum(there))
        self._kerb_bays[edge] = sum(there[:first_whole])
        self._resized.add(edge)
        self._resize(edge, count if exactly else max(count, len(self._lanes[edge])))

    def join_stretches(self) -> None:
        """Connect the changed edges to their neighbours lane by lane. Turns off them start from their own side."""
        for upstream, piece in self._pieces:
            self._join(upstream, piece)
        for (source, original), way in self._ways.items():
            target = self._upstream_part.get(original, original)
            if way.signal or self._resized.isdisjoint((source, target)):
                continue
            only_way = sum(turn[0] == source and own.direction not in "tT" for turn, own in self._ways.items()) == 1
            if way.direction == "s" or (only_way and way.direction not in "tT"):
                self._join(source, target)
            elif source in self._resized and (way.direction in "rR") == self._network.left_hand:
                self._start_from_outer_lanes(source, target)

    def _general_links(self, source: str, target: str) -> list[PlainLink]:
        between = (link for link in self.plain.links if (link.source, link.target) == (source, target))
        return [link for link in between if link.from_lane in self._lanes[source]]

    def _replace(self, old: Sequence[PlainLink], new: Sequence[PlainLink]) -> None:
        """An old link stays if only it lets some class of vehicle, such as trams, make a turn that still exists."""

        def users(link: PlainLink) -> frozenset[str]:
            return self._classes[link.source][link.from_lane] & self._classes[link.target][link.to_lane]

        served = frozenset[str]().union(*map(users, new))
        dropped = [link for link in old if not new or users(link) <= served]
        self.plain.links = [*(link for link in self.plain.links if link not in dropped), *new]

    def _join(self, source: str, target: str) -> None:
        """Feed every lane of the target. A lane of the source that has none to go on into ends."""
        before, after = self._lanes[source], self._lanes[target]
        opened = max(0, self._kerb_bays.get(target, 0) - self._kerb_bays.get(source, 0))
        feeding = (before[min(max(n - opened, 0), len(before) - 1)] for n in range(len(after)))
        links = [PlainLink(source, target, *lanes) for lanes in zip(feeding, after, strict=True)]
        self._replace(self._general_links(source, target), links)

    def _start_from_outer_lanes(self, source: str, target: str) -> None:
        old = self._general_links(source, target)
        shift = self._lanes[source][-1] - max((link.from_lane for link in old), default=0)
        self._replace(old, [replace(link, from_lane=link.from_lane + shift) for link in old])

    def connect(self, road: Road) -> None:
        """Connect the lanes at the stop line. A turn across traffic leads into the outer lanes of its exit."""
        across = "R" if self._network.left_hand else "L"
        for movement in (movement for movement in self._street.movements.values() if movement.approach == road.id):
            target = self._upstream_part.get(movement.exit, movement.exit)
            old = sorted(self._general_links(road.id, target), key=lambda link: link.from_lane)
            pairs = zip(self._lanes[road.id], road.lanes, strict=True)
            starts = [index for index, lane in pairs if movement.exit in lane.exits]
            ends = self._lanes[target][-len(starts) :] if movement.turn[0] in (across, "U") else self._lanes[target]
            controls = [link.control for link in old]
            if starts and not old:
                controls = [{"tl": road.end, "linkIndex": str(self.plain.new_link_index(road.end))}]
            links = [
                PlainLink(road.id, target, start, ends[min(n, len(ends) - 1)], controls[min(n, len(controls) - 1)])
                for n, start in enumerate(starts)
            ]
            self._replace(old, links)
