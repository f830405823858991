"""Cut a road into SUMO's edges, since an edge has the same lanes from end to end."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from sumo_lwre.street.description import Road

SHORTEST_EDGE = 15.0  # metres; a bay that would leave less than this is made longer
MERGE_LENGTH = 80.0  # metres that lanes go on behind a junction, where more enter a road than it has


@dataclass(frozen=True)
class Segment:
    """One edge of a road, from `begin` to `end` metres behind the stop line of the junction before.

    `lanes` are places among the road's lanes at its stop line, from the kerb outwards. `extra` lanes lie at the kerb
    beside them, and merge at the segment's end.
    """

    id: str
    begin: float
    end: float
    lanes: tuple[int, ...]
    extra: int = 0

    @property
    def lane_count(self) -> int:
        return len(self.lanes) + self.extra


def segments_of(road: Road, length: float, entering: int) -> list[Segment]:
    """Return the edges of a road that has this length between its junctions, the last with the road's own id.

    Up to `entering` lanes of one movement lead onto it.
    """
    storages = [lane.storage or length for lane in road.lanes]
    # Some lane must run the whole road, and so does a bay for which the road is too short.
    reach = [length if own > length - SHORTEST_EDGE or own == max(storages) else own for own in storages]
    cuts = [length]
    for metres in sorted(set(reach), reverse=True):
        if cuts[-1] - max(metres, SHORTEST_EDGE) >= SHORTEST_EDGE:
            cuts.append(max(metres, SHORTEST_EDGE))
    reach = [min(cut for cut in cuts if cut >= own) for own in reach]
    segments = [
        Segment("", length - far, length - near, tuple(n for n, own in enumerate(reach) if own >= far))
        for far, near in zip(cuts, [*cuts[1:], 0.0], strict=True)
    ]
    first = segments[0]
    merge_at = min(MERGE_LENGTH, first.end / 2)
    if entering > first.lane_count and merge_at >= SHORTEST_EDGE:
        wide = replace(first, end=merge_at, extra=entering - first.lane_count)
        segments[:1] = [wide, replace(first, begin=merge_at)]
    names = [f"{road.id}.{n}" for n in range(1, len(segments))]
    return [replace(segment, id=name) for segment, name in zip(segments, [*names, road.id], strict=True)]


def continuations(before: Segment, after: Segment) -> Iterator[tuple[int, int]]:
    """Yield the lanes that lead into each other between two edges of a road. A bay opens from the nearest lane."""
    yield from ((lane, 0) for lane in range(before.extra))
    for lane, place in enumerate(after.lanes):
        nearest = min(before.lanes, key=lambda own: abs(own - place))
        yield before.extra + before.lanes.index(nearest), lane


def paired(lanes: Sequence[int], exits: int, *, from_outside: bool) -> list[tuple[int, int]]:
    """Pair a movement's lanes with those of its exit: from the kerb, or from the middle of the road."""
    shift = max(0, exits - len(lanes)) if from_outside else 0
    return [(lane, min(n + shift, exits - 1)) for n, lane in enumerate(lanes)]
