"""The programs that a WAUT switches, as the limits of one signal."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from sumo_lwre.model.signals import Phase, Signal


def strictest_row(signal: Signal, programs: Sequence[Signal]) -> Signal:
    """Return the signal with a row and intergreens that keep the limits of all these programs."""
    phases = tuple(map(_strictest, zip(*(program.phases for program in programs), strict=True)))
    limit = max(program.cycle_limit for program in programs)
    intergreens: dict[tuple[int, int], float] = {}
    for program in programs:
        for pair, seconds in program.groups.intergreens.items():
            intergreens[pair] = max(seconds, intergreens.get(pair, 0.0))
    groups = replace(signal.groups, intergreens=intergreens)
    return replace(signal, phases=phases, as_written=phases, groups=groups, cycle_limit=limit, longest_wait=limit)


def _strictest(phases: Sequence[Phase]) -> Phase:
    strictest = max(phases, key=lambda phase: phase.shortest)
    adjustable = all(phase.adjustable for phase in phases)
    longest = max(phase.longest for phase in phases) if adjustable else strictest.shortest
    duration = phases[0].duration if strictest.shortest < longest else longest
    return replace(strictest, duration=duration, longest=longest)


def replaced_programs(signal: Signal, spans: Sequence[tuple[float, float]], end: float) -> list[Signal]:
    """Return the own programs whose place a plan's program takes, if it runs in these spans before `end`.

    A plan switches some minutes before or after the WAUT, so an overlap counts only from half of the shorter span.
    """
    if not signal.schedule:
        return [signal]
    ends = [*(since for since, _ in signal.schedule[1:]), max(end, signal.schedule[-1][0] + 1)]
    found = [
        program
        for (since, program), until in zip(signal.schedule, ends, strict=True)
        if any(min(until, b) - max(since, a) >= min(until - since, b - a) / 2 for a, b in spans)
    ]
    return found or [signal.own_at(spans[0][0])]
