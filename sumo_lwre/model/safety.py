"""The rules that every plan obeys."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import pairwise

from sumo_lwre.model.plan import Plan, Timing
from sumo_lwre.model.signals import Signal, is_green_stage

TOLERANCE = 1e-6


def timing_faults(signal: Signal, timing: Timing) -> Iterator[str]:
    """One line for each phase that is too short or too long, and each cycle or wait beyond its limits."""
    name, limit = f"signal '{signal.id}'", signal.cycle_limit + TOLERANCE
    for block in timing.blocks:
        if len(block.durations) != len(signal.phases):
            yield f"{name} has {len(signal.phases)} phases, but the plan times {len(block.durations)}"
            return
        for p, (phase, seconds) in enumerate(zip(signal.phases, block.durations, strict=True)):
            if not phase.shortest - TOLERANCE <= seconds <= phase.longest + TOLERANCE:
                fault = f"{name}: phase {p} lasts {seconds:g} s, outside {phase.shortest:g} to {phase.longest:g} s"
                yield f"{fault}, which cuts {phase.reason}" if phase.reason and seconds < phase.shortest else fault
        if block.cycle > limit:
            yield f"{name}: a cycle of {block.cycle:g} s is over the limit of {signal.cycle_limit:g} s"
        if block.cycle < signal.least_cycle - TOLERANCE:
            yield f"{name}: a cycle of {block.cycle:g} s is under the least of {signal.least_cycle:g} s"
    for before, after in pairwise(timing.blocks):
        for p, phase in enumerate(signal.phases):
            wait = sum(before.durations[p + 1 :]) + sum(after.durations[:p])
            if is_green_stage(phase.state) and wait > limit:
                yield f"{name}: phase {p} waits {wait:g} s at a change of timing, over {signal.cycle_limit:g} s"


def plan_faults(plan: Plan, signals: Iterable[Signal]) -> list[str]:
    """Why the plan is not safe on these signals; empty if it is."""
    return [f for s in signals if s.id in plan.timings for f in timing_faults(s, plan.timings[s.id])]
