"""Which lanes a detector could hold each green for."""

from __future__ import annotations

from sumo_lwre.model.signal_groups import LaneKey
from sumo_lwre.model.signals import Signal


def holding_lanes(signal: Signal) -> dict[int, list[LaneKey]]:
    """Return, by stage, the lanes that may all go in it, and must stop before the next.

    A lane whose links are never green together counts for each stage that serves one of them.
    """
    states, stages = signal.states, signal.stages
    holding: dict[int, list[LaneKey]] = {p: [] for p in stages}
    for lane, links in signal.groups.lanes.items():
        whole = [all(state[link] in "Gg" for link in links) for state in states]
        going = whole if any(whole) else [any(state[link] in "Gg" for link in links) for state in states]
        for p, following in zip(stages, (*stages[1:], stages[0] + len(states)), strict=True):
            if going[p] and not all(going[q % len(states)] for q in range(p, following + 1)):
                holding[p].append(lane)
    return holding
