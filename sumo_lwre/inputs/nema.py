"""The cycle that a NEMA controller shows when every phase runs to its maximum: the model's picture of it."""

from __future__ import annotations

from itertools import pairwise

from sumo_lwre.inputs.logics import Logic
from sumo_lwre.inputs.reader import Node

_STRENGTH = "royOusYgG"


def _green(phase: Node) -> float:
    return max(1.0, phase.time("maxDur", phase.time("duration")))


def _length(phase: Node) -> float:
    return _green(phase) + phase.time("yellow", 0.0) + phase.time("red", 0.0)


def _barrier_groups(logic: Logic) -> list[list[list[Node]]]:
    """Phases as [side of the barrier][ring]."""
    named = {phase.get("name"): phase for phase in logic.phases}
    keys = ("barrierPhases", "barrier2Phases", "coordinatePhases")
    barriers = {name.strip() for key in keys for name in logic.parameter(key).split(",")}
    groups: list[list[list[Node]]] = [[[], []], [[], []]]
    for ring in range(2):
        side = 0
        for name in map(str.strip, logic.parameter(f"ring{ring + 1}").split(",")):
            if name in named:
                groups[side][ring].append(named[name])
                side = 1 if name in barriers else side
    return [[ring for ring in group if ring] for group in groups if any(group)]


def _ring_spans(ring: list[Node], length: float) -> list[tuple[float, float, str]]:
    """(from, until, state) of greens and yellows. The last green is held until the other ring is ready."""
    spans, time = [], 0.0
    for p, phase in enumerate(ring):
        until = length if p == len(ring) - 1 else time + _length(phase)
        red = until - phase.time("red", 0.0)
        yellow, state = red - phase.time("yellow", 0.0), phase.get("state")
        spans += [(time, yellow, state), (yellow, red, state.replace("G", "y").replace("g", "y"))]
        time = until
    return spans


def nema_cycle(logic: Logic) -> list[tuple[str, float]]:
    """(state, seconds) in the order shown."""
    cycle, red = [], "r" * len(logic.phases[0].get("state"))
    for rings in _barrier_groups(logic) or [[logic.phases]]:
        length = max(sum(map(_length, ring)) for ring in rings)
        spans = [span for ring in rings for span in _ring_spans(ring, length)]
        for start, stop in pairwise(sorted({0.0, length, *(time for span in spans for time in span[:2])})):
            shown = [state for since, until, state in spans if since <= start < until]
            letters = (max(column, key=_STRENGTH.index) for column in zip(red, *shown, strict=True))
            cycle.append(("".join(letters), stop - start))
    return cycle
