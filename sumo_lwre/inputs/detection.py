"""Which lanes a detector could hold each green for."""

from __future__ import annotations

from collections.abc import Sequence

from sumo_lwre.model.roads import Connection
from sumo_lwre.model.signals import Signal

LaneKey = tuple[str, int]


def stop_lines(signal: str, connections: Sequence[Connection]) -> dict[LaneKey, list[int]]:
    """The link indices of each lane that ends at the signal."""
    lanes: dict[LaneKey, list[int]] = {}
    for way in connections:
        if way.signal == signal and way.link_index >= 0:
            lanes.setdefault((way.from_edge, way.from_lane), []).append(way.link_index)
    return lanes


def holding_lanes(signal: Signal, lanes: dict[LaneKey, list[int]]) -> dict[int, list[LaneKey]]:
    """By stage: the lanes that may all go in it, and must stop before the next.

    A lane whose links are never green together counts for each stage that serves one of them.
    """
    states, stages = signal.states, signal.stages
    holding: dict[int, list[LaneKey]] = {p: [] for p in stages}
    for lane, links in lanes.items():
        whole = [all(state[link] in "Gg" for link in links) for state in states]
        going = whole if any(whole) else [any(state[link] in "Gg" for link in links) for state in states]
        for p, following in zip(stages, (*stages[1:], stages[0] + len(states)), strict=True):
            if going[p] and not all(going[q % len(states)] for q in range(p, following + 1)):
                holding[p].append(lane)
    return holding
