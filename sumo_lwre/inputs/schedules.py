"""A signal whose programs a WAUT switches within the window, as one signal that may be timed."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from sumo_lwre.inputs import limits
from sumo_lwre.inputs.faults import quoted
from sumo_lwre.model.signals import Phase, Signal


def scheduled(day: Sequence[tuple[float, Signal]], waut: str, *, untimely: bool) -> Signal:
    """`day` has each program with its time. A plan keeps the limits of them all, and builds on the first."""
    first, programs = day[0][1], list({signal.program_id: signal for _, signal in day}.values())
    if obstacle := "at times that cannot be foreseen" if untimely else _obstacle(programs, len(day)):
        return replace(first, left_alone=f"WAUT {quoted(waut)} switches it {obstacle}", xml="")
    phases = tuple(map(_strictest, zip(*(signal.phases for signal in programs), strict=True)))
    limit = max(signal.cycle_limit for signal in programs)
    return replace(first, phases=phases, as_written=phases, cycle_limit=limit, longest_wait=limit, schedule=tuple(day))


def _obstacle(programs: Sequence[Signal], switches: int) -> str:
    if switches >= limits.SWITCHES:
        return f"more than {limits.SWITCHES - 1:,} times"
    for signal in programs:
        if signal.left_alone:
            return f"to program {quoted(signal.program_id)}, under which {signal.left_alone}"
        if _design(signal) != _design(programs[0]):
            return f"between programs that differ in more than their times, such as {quoted(signal.program_id)}"
    return ""


def _design(signal: Signal) -> object:
    rings = signal.rings.phases.values() if signal.rings else ()
    logic = signal.xml if signal.custom_logic else ""
    return signal.states, logic, [(phase.name, phase.min_green, phase.yellow, phase.red) for phase in rings]


def _strictest(phases: Sequence[Phase]) -> Phase:
    strictest = max(phases, key=lambda phase: phase.shortest)
    longest = (
        max(phase.longest for phase in phases) if all(phase.adjustable for phase in phases) else strictest.shortest
    )
    duration = phases[0].duration if strictest.shortest < longest else longest
    return replace(strictest, duration=duration, longest=longest)
