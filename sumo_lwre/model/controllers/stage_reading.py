"""Read a program that shows one row of phases: static, actuated, delay-based or any other that is not NEMA."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from sumo_lwre.model.controllers.actuated.reading import as_actuated, link_minima, with_actuation
from sumo_lwre.model.controllers.phase_limits import (
    keep_intergreens,
    keep_link_minima,
    keep_walking_times,
    own_intergreens,
    own_limits,
)
from sumo_lwre.model.controllers.walk_times import keep_walk_times
from sumo_lwre.model.controllers.written import WrittenPhase, WrittenProgram
from sumo_lwre.model.signal_groups import SignalGroups, alike_links, served
from sumo_lwre.model.signals import COMPUTED_MINIMA, MAX_CYCLE, Phase, Signal, is_green_stage

_TIMED_KINDS = ("static", "actuated", "delay_based")


def stage_signal(
    name: str, program: WrittenProgram, groups: SignalGroups, begin: float, *, respect_max_dur: bool
) -> Signal:
    """Return the signal that runs this program from `begin`. With `respect_max_dur`, no green may outlast that."""
    order, offset = _shown_order(program, begin)
    written = [program.phases[number] for number in order]
    responds = program.kind != "static"
    shown = [as_actuated(program, number) for number in order] if responds else written
    longest = (max(phase.duration, phase.max_dur or 0) if responds else phase.duration for phase in shown)
    limit = max(MAX_CYCLE, sum(longest))

    def limits(row: Sequence[WrittenPhase]) -> list[Phase]:
        phases = [own_limits(phase, limit, respect_max_dur=respect_max_dur) for phase in row]
        keep_walking_times(phases, groups.crossings)
        return phases

    phases, trusted = limits(shown), [phase.trusted for phase in shown]
    groups = replace(
        groups,
        groups=alike_links([phase.state for phase in phases]),
        intergreens=own_intergreens(phases, trusted, groups.foes),
        least_greens=link_minima(program) if responds else {},
    )
    keep_link_minima(phases, groups.least_greens)
    keep_intergreens(phases, trusted, groups)
    keep_walk_times(phases, groups)
    as_written = limits(written)
    keep_walk_times(as_written, groups)
    cycle = sum(phase.duration for phase in phases)
    signal = Signal(
        name,
        tuple(phases),
        offset % cycle,
        program.kind,
        program.program_id,
        groups=groups,
        left_alone=_reason_to_leave(program, phases),
        cycle_limit=max(limit, cycle),
        longest_wait=max(limit, cycle),
        xml=program.xml,
        phase_numbers=tuple(order),
        as_written=tuple(as_written),
    )
    return with_actuation(signal, program) if responds else signal


def _shown_order(program: WrittenProgram, begin: float) -> tuple[list[int], float]:
    """Return the loop of phases that the program settles in, and a time at which that loop starts."""
    durations, static = [phase.duration for phase in program.phases], program.kind == "static"
    count, time = len(durations), begin - (begin - program.offset) % sum(durations)
    p = 0
    while static and p < count - 1 and time + durations[p] <= begin:
        time, p = time + durations[p], p + 1
    starts: dict[int, float] = {}
    while p not in starts:
        starts[p], time = time, time + durations[p]
        choices = [index for index in program.phases[p].next if index >= 0]
        in_line = not choices or (not static and (p + 1) % count in choices)
        p = (p + 1) % count if in_line else choices[0]
    loop = list(starts)[list(starts).index(p) :]
    first = loop.index(min(loop))
    return loop[first:] + loop[:first], round(starts[min(loop)], 3)


def _reason_to_leave(program: WrittenProgram, phases: Sequence[Phase]) -> str:
    if program.kind not in _TIMED_KINDS:
        return f"its controller is of type {program.kind[:80]!r}"
    skipped = served(phase.state for phase in program.phases) - served(phase.state for phase in phases)
    if skipped and program.kind != "static":
        return "it chooses among phases with 'next', and its usual order does not serve every link"
    if any(program.conditions.get(f"minDur:{number}", 0.0) is None for number in range(len(program.phases))):
        return COMPUTED_MINIMA
    greens = {phase.state for phase in phases if is_green_stage(phase.state)}
    if len(greens) < 2:
        return "it has only one green stage" if greens else "it never shows a green stage"
    if not any(phase.adjustable for phase in phases):
        return "every phase has a fixed length"
    return ""
