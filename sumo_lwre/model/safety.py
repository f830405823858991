"""The rules that every plan obeys."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, pairwise

from sumo_lwre.model.actuation import Actuation, RingTiming
from sumo_lwre.model.plan import Plan, Program, Timing
from sumo_lwre.model.ring_stages import least_splits
from sumo_lwre.model.signals import Signal, is_green_stage
from sumo_lwre.model.switching import switch_at, switch_faults

TOLERANCE = 1e-6
YELLOW_TRAP = (
    "Left turns that may also go through gaps now lag at {}. A driver who waits for a gap may then see yellow while"
    " opposing traffic keeps its green, so on the street they need flashing yellow arrows."
)


def timing_faults(signal: Signal, timing: Timing) -> Iterator[str]:
    """One line for each phase that is too short or too long, and each cycle or wait beyond its limits."""
    name, limit = f"signal '{signal.id}'", signal.cycle_limit + TOLERANCE
    if timing.programs:
        yield from _program_faults(signal, timing.programs)
        return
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
    if timing.control and len(timing.blocks) > 1:
        yield f"{name}: has {len(timing.blocks)} timings, but a controller with detectors takes only one"
    elif isinstance(timing.control, Actuation):
        yield from (
            f"{name}: {fault}" for fault in _actuation_faults(signal, timing.control, timing.blocks[0].durations)
        )
    elif timing.control:
        yield from (f"{name}: {fault}" for fault in _ring_faults(signal, timing.control, timing.blocks[0].cycle))


def _program_faults(signal: Signal, programs: Sequence[Program]) -> Iterator[str]:
    if faults := [fault for program in programs for fault in timing_faults(signal, program.timing)]:
        yield from faults
        return
    for old, new in pairwise(programs):
        switch, said = switch_at(signal, old.timing, new.timing, new.since), f"signal '{signal.id}': at {new.since:g} s"
        if switch is None:
            yield f"{said} it switches between programs that may not show the same green"
        else:
            yield from (f"{said} {fault}" for fault in switch_faults(signal, old.timing, new.timing, switch))


def _free_running_faults(signal: Signal, shortest: float, longest: float) -> Iterator[str]:
    if shortest < signal.least_cycle - TOLERANCE:
        yield f"its minimum times add up to {shortest:g} s, under the least of {signal.least_cycle:g} s"
    if longest > signal.cycle_limit + TOLERANCE:
        yield f"its maximum times add up to {longest:g} s, over the limit of {signal.cycle_limit:g} s"
    if signal.cycle_group:
        yield "it runs free, but must keep a common cycle"


def _actuation_faults(signal: Signal, control: Actuation, nominal: Sequence[float]) -> Iterator[str]:
    if signal.kind == "NEMA" or not len(control.least) == len(control.most) == len(signal.phases):
        yield "the plan's actuation is not for this program"
        return
    for p, (phase, least, most) in enumerate(zip(signal.phases, control.least, control.most, strict=True)):
        if not phase.shortest - TOLERANCE <= least <= most <= phase.longest + TOLERANCE:
            yield f"phase {p} lasts {least:g} to {most:g} s, outside {phase.shortest:g} to {phase.longest:g} s"
        elif p not in signal.extended and least < most:
            yield f"phase {p} has no detector to extend it"
        elif p not in signal.extended and signal.custom_logic and least != phase.duration:
            yield f"phase {p} is left to the program's own logic"
    if control.zones and (signal.kind != "static" or not set(control.zones.rests) <= set(signal.extended)):
        yield "the plan's detectors are not for this program"
    if control.coordinated is None:
        yield from _free_running_faults(signal, sum(control.least), sum(control.most))
    elif control.coordinated not in signal.extended or signal.custom_logic or signal.kind == "delay_based":
        yield f"it cannot be coordinated on phase {control.coordinated}"
    elif any(not a <= b <= c for a, b, c in zip(control.least, nominal, control.most, strict=True)):
        yield "its minimum and maximum times do not allow its cycle"
    elif sum(control.most) > signal.longest_wait + TOLERANCE:  # as they may while it finds its step
        yield f"its maximum times add up to {sum(control.most):g} s, over the limit of {signal.longest_wait:g} s"


def _ring_faults(signal: Signal, control: RingTiming, cycle: float) -> Iterator[str]:
    own = signal.rings
    if not own or sorted(green.phase for green in control.greens) != sorted(own.phases):
        yield "the plan's NEMA phases are not those of its program"
        return
    rings = own.under(control)
    for number, side in enumerate(rings.sides):
        if number in control.reversed and not (own.may_reverse(number) and (control.coordinated or number)):
            yield f"the left turns on side {number} of its barrier cannot lag"
        if control.coordinated and abs(sum(p.split for p in side[0]) - sum(p.split for p in side[1])) > TOLERANCE:
            yield f"its rings differ in length on side {number} of the barrier"
        for phase, split in zip(chain(*side), chain(*least_splits(rings, number)), strict=True):
            if phase.min_green < (least := own.phases[phase.name].least_green) - TOLERANCE:
                yield f"phase {phase.name} has a minimum green of {phase.min_green:g} s, under {least:g} s"
            if phase.max_green < phase.min_green or (control.coordinated and phase.split < split - TOLERANCE):
                yield f"phase {phase.name} has a split of {phase.split:g} s, too short for its minimum green"
    if 0 in control.reversed and abs(rings.main_greens_end_apart) > TOLERANCE:
        yield "its coordinated greens must end together, or SUMO may never serve a lagging turn"
    for r, ring in enumerate(rings.sides[0]) if 0 in control.reversed and own.may_reverse(0) else ():
        if ring[0].min_green < rings.least_lagging_green(r):
            yield f"lagging phase {ring[0].name} may end so early that SUMO skips the side street"
    if not control.coordinated:
        yield from _free_running_faults(signal, rings.shortest_cycle, rings.cycle)
    elif abs(rings.cycle - cycle) > TOLERANCE:
        yield f"its splits add up to {rings.cycle:g} s, but its cycle is {cycle:g} s"


def plan_faults(plan: Plan, signals: Iterable[Signal]) -> list[str]:
    """Why the plan is not safe on these signals; empty if it is."""
    return [f for s in signals if s.id in plan.timings for f in timing_faults(s, plan.timings[s.id])]


def with_yellow_trap(plan: Plan, signals: Iterable[Signal]) -> list[str]:
    """The NEMA signals at which the plan makes a turn lag that may also filter."""
    return [
        signal.id
        for signal in signals
        if signal.rings and signal.id in plan.timings
        if any(
            n not in signal.rings.reversed and signal.rings.has_filtering_turn(n)
            for part in plan.timings[signal.id].parts
            if isinstance(part.control, RingTiming)
            for n in part.control.reversed
        )
    ]
