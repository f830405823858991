"""Whether a plan is safe: its rows keep their limits, its controllers' settings are sound, and so are its switches."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from sumo_lwre.model.controllers.base import YellowTrap
from sumo_lwre.model.controllers.kinds import controller_of, priority_faults
from sumo_lwre.model.controllers.phasing.link_rules import LinkRules
from sumo_lwre.model.controllers.phasing.rephased import rephased
from sumo_lwre.model.limits import LONG_CYCLE, LONG_WAIT, SHORT_CYCLE, Breach, Limits
from sumo_lwre.model.limits import TOLERANCE as TOLERANCE
from sumo_lwre.model.plan import Plan, Program, Timing
from sumo_lwre.model.signals import Signal
from sumo_lwre.model.switching import switch_at, switch_faults

YELLOW_TRAP = (
    "The plan makes a yellow trap at {}: a driver who waits for a gap to turn may see yellow while opposing traffic"
    " keeps its green. On the street, those turns need flashing yellow arrows."
)


def plan_faults(plan: Plan, signals: Iterable[Signal]) -> list[str]:
    """Say why the plan is not safe on these signals. The list is empty if it is."""
    return [f for s in signals if s.id in plan.timings for f in timing_faults(s, plan.timings[s.id])]


def timing_faults(signal: Signal, timing: Timing) -> Iterator[str]:
    """Yield a line for each limit that the timing breaks, and for each fault of its settings or switches."""
    name = f"signal '{signal.id}'"
    if faults := [*_phasing_faults(signal, timing), *priority_faults(timing)]:
        yield from (f"{name}: {fault}" for fault in faults)
        return
    signal = rephased(signal, timing.phasing)
    if timing.programs:
        yield from _program_faults(signal, timing.programs)
        return
    for block in timing.blocks:
        if len(block.durations) != len(signal.phases):
            yield f"{name} has {len(signal.phases)} phases, but the plan times {len(block.durations)}"
            return
    for breach in Limits.of(signal).breaches([block.durations for block in timing.blocks]):
        yield f"{name}: {_in_words(signal, breach)}"
    if timing.control and len(timing.blocks) > 1:
        yield f"{name}: has {len(timing.blocks)} timings, but a controller with detectors takes only one"
    else:
        yield from (f"{name}: {fault}" for fault in controller_of(signal, timing).faults())


def _phasing_faults(signal: Signal, timing: Timing) -> Iterator[str]:
    if any(part.phasing != timing.phasing for part in timing.parts):
        yield "its programs differ in their phasing, so it cannot switch between them"
    elif timing.phasing and timing.phasing != signal.phases:
        if reason := controller_of(signal, replace(timing, phasing=())).why_no_other_phasing:
            yield f"it cannot take another phasing, as {reason}"
        else:
            yield from LinkRules.of(signal.own_phases or signal.phases, signal.groups).faults(timing.phasing)


def _in_words(signal: Signal, breach: Breach) -> str:
    rule, seconds, p = breach
    if rule == LONG_CYCLE:
        return f"a cycle of {seconds:g} s is over the limit of {signal.cycle_limit:g} s"
    if rule == SHORT_CYCLE:
        return f"a cycle of {seconds:g} s is under the least of {signal.least_cycle:g} s"
    if rule == LONG_WAIT:
        return f"phase {p} waits {seconds:g} s at a change of timing, over {signal.cycle_limit:g} s"
    phase = signal.phases[p]
    cause = f", which cuts {phase.reason}" if phase.reason and seconds < phase.shortest else ""
    return f"phase {p} lasts {seconds:g} s, outside {phase.shortest:g} to {phase.longest:g} s{cause}"


def _program_faults(signal: Signal, programs: Sequence[Program]) -> Iterator[str]:
    faults = [fault for program in programs for fault in timing_faults(signal, program.timing)]
    if faults := faults or list(_number_faults(signal, programs)):
        yield from faults
        return
    for old, new in pairwise(programs):
        switch, said = switch_at(signal, old.timing, new.timing, new.since), f"signal '{signal.id}': at {new.since:g} s"
        if switch is None:
            yield f"{said} it switches between programs that may not show the same green"
        else:
            yield from (f"{said} {fault}" for fault in switch_faults(signal, old.timing, new.timing, switch))


def _number_faults(signal: Signal, programs: Sequence[Program]) -> Iterator[str]:
    """SUMO gets one program for each number, so it would run another timing than the one whose switches are safe."""
    first: dict[int, Timing] = {}
    for program in (program for program in programs if program.number):
        timing, other = program.timing, first.setdefault(program.number, program.timing)
        cycles_apart = (timing.start - other.start) / timing.blocks[0].cycle
        in_step = abs(cycles_apart - round(cycles_apart)) < TOLERANCE
        if not in_step or (timing.blocks[0].durations, timing.control) != (other.blocks[0].durations, other.control):
            yield f"signal '{signal.id}': two different timings have the number of plan {program.number}"


def new_yellow_traps(signal: Signal, timing: Timing) -> set[YellowTrap]:
    """Return the yellow traps of a timing that no own program has. Flashing yellow arrows remove them all."""
    if signal.flashing_yellow_arrows:
        return set()
    traps = {trap for part in timing.parts for trap in controller_of(signal, part).yellow_traps()}
    own_programs = [signal, *(program for _, program in signal.schedule)] if traps else []
    return traps.difference(*(controller_of(program).yellow_traps() for program in own_programs))


def with_yellow_trap(plan: Plan, signals: Iterable[Signal]) -> list[str]:
    """Return the signals at which the plan makes a new yellow trap."""
    return [s.id for s in signals if s.id in plan.timings and new_yellow_traps(s, plan.timings[s.id])]
