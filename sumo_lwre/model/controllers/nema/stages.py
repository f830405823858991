"""A ring-and-barrier cycle as one row of stages, so that the search and the MILPs time it as they do any signal.

Each side of the barrier becomes, as far as it has the phases:

    both turns | their clearance | ring 2's turn alone | ring 1's turn alone | both throughs | yellow | red

A turn that outlasts the other does so in a stage of its own, which may last 0 s. So every split is a sum of stages.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from sumo_lwre.model.actuation import Green
from sumo_lwre.model.controllers.nema.rings import RingPhase, Rings, Side, side_length, together
from sumo_lwre.model.limits import TOLERANCE
from sumo_lwre.model.signals import Phase, Signal

ROUNDING = 1.0  # seconds by which SUMO's steps may make a switch late


def least_splits(rings: Rings, number: int) -> list[list[float]]:
    """Return the least split of each phase on one side, by ring and in whole seconds.

    A phase may start late: by rounding, and since the rings cross the barrier after the longer of their clearances.
    Where its minimum green then misses its force-off, SUMO skips the phase in every cycle, or cuts a coordinated green.
    """
    rings = rings.with_each(RingPhase.cleared)
    before = rings.sides[1 - number]
    endings = [[ring[-1] for ring in before], [rings.in_order(ring)[-1] for ring in before]]
    if rings.may_reverse(1 - number):
        endings.append([ring[0] for ring in before])
    late = ROUNDING + max(abs(one.clearance - other.clearance) for one, other in endings)

    def least(phase: RingPhase) -> float:
        for_vehicles = math.ceil(phase.least_green + late) + math.ceil(phase.yellow) + math.ceil(phase.red)
        return max(for_vehicles, math.ceil(phase.walkers + phase.clearance - TOLERANCE))

    return [list(map(least, ring)) for ring in rings.sides[number]]


def _turn_clearance(side: Side) -> float:
    return max((math.ceil(ring[0].clearance) for ring in side if len(ring) == 2), default=0)


def _overlaps(side: Side) -> bool:
    return all(len(ring) == 2 for ring in side) and side[0] != side[1]


def _side_stages(rings: Rings, number: int, limit: float) -> Iterator[Phase]:
    """Yield one side's stages at the rings' own splits, as far as the stages' bounds allow."""
    side = rings.sides[number]
    least, turning = least_splits(rings, number), _turn_clearance(side)
    yellow = max(ring[-1].yellow for ring in side)
    red = max(math.ceil(ring[-1].clearance) for ring in side) - yellow
    own, needed = side_length(side) - yellow - red, max(map(sum, least)) - yellow - red
    turns = [ring[0].split for ring in side if len(ring) == 2]
    if turns:
        shortest = max(1.0, min(splits[0] for splits in least if len(splits) == 2) - turning)
        green = max(shortest, min(turns) - turning)
        yield Phase(together(ring[0].state for ring in side), green, shortest, limit)
        if turning:
            clearing = together(ring[0].yellow_state if len(ring) == 2 else ring[0].state for ring in side)
            yield Phase(clearing, turning, turning, turning)
        own, needed = own - green - turning, needed - shortest - turning
    for r in (1, 0) if _overlaps(side) else ():
        alone = max(0.0, min(turns[r] - turns[1 - r], own - needed))
        yield Phase(together([side[r][0].state, side[1 - r][1].state]), alone, 0.0, limit)
        own -= alone
    needed = max(needed, 1.0)
    yield Phase(together(ring[-1].state for ring in side), max(own, needed), needed, limit)
    if yellow:
        yield Phase(together(ring[-1].yellow_state for ring in side), yellow, yellow, yellow)
    if red:
        yield Phase("r" * len(side[0][0].state), red, red, red)


def stages_of(rings: Rings, limit: float) -> list[tuple[Phase, ...]]:
    """Return the stages of each side of the barrier."""
    return [tuple(_side_stages(rings, number, limit)) for number in range(2)]


def main_stage(rings: Rings) -> int:
    """Return the stage in which both through phases are green."""
    return max(p for p, phase in enumerate(stages_of(rings, math.inf)[0]) if phase.adjustable)


def greens_of(rings: Rings, durations: Sequence[float]) -> tuple[Green, ...]:
    """Return the minimum and maximum greens that give a row of stages. Both rings then agree on each side."""
    row, greens = iter(durations), {}
    for number, (side, stages) in enumerate(zip(rings.sides, stages_of(rings, math.inf), strict=True)):
        seconds = list(islice(row, len(stages)))
        length, turning = sum(seconds), _turn_clearance(side)
        alone = seconds[1 + bool(turning) :][1::-1] if _overlaps(side) else [0.0, 0.0]
        for ring, extra, least in zip(side, alone, least_splits(rings, number), strict=True):
            turn = min(max(seconds[0] + turning + extra, least[0]), length - least[-1])
            for phase, split in zip(ring, [turn, length - turn] if len(ring) == 2 else [length], strict=True):
                greens[phase.name] = _green(phase, split)
    return tuple(greens.values())


def _green(phase: RingPhase, split: float) -> Green:
    cleared = phase.cleared()
    green = Green(phase.name, phase.least_green, round(split - cleared.clearance, 3))
    return replace(
        green, yellow=cleared.yellow if phase.more_yellow else None, red=cleared.red if phase.more_red else None
    )


def with_rings(signal: Signal, rings: Rings) -> Signal:
    """Return the signal with these rings, and with the row of stages that stands for them."""
    phases = tuple(phase for side in stages_of(rings, signal.longest_wait) for phase in side)
    return replace(signal, phases=phases, rings=rings)


def as_fixed(signal: Signal, rings: Rings, reason: str) -> Signal:
    """Return the signal left alone, as the cycle that it shows with every phase at its maximum."""
    phases = tuple(Phase(state, seconds, seconds, seconds) for state, seconds in rings.at_maximum())
    offset = (rings.start + rings.main_side_delay) % rings.cycle
    limit = max(signal.cycle_limit, rings.cycle)
    return replace(signal, phases=phases, offset=offset, cycle_limit=limit, left_alone=reason, rings=None)
