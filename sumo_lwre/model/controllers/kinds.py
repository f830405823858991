"""Choose the kind of controller: the only place that knows them all."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from sumo_lwre.model.actuation import Actuation, BusDetector, Priority, RingTiming
from sumo_lwre.model.controllers.actuated.controller import Actuated
from sumo_lwre.model.controllers.actuated.detection import holding_lanes
from sumo_lwre.model.controllers.base import Controller
from sumo_lwre.model.controllers.fixed import FixedTime
from sumo_lwre.model.controllers.nema.controller import Nema
from sumo_lwre.model.controllers.nema.reading import nema_signal
from sumo_lwre.model.controllers.phasing.rephased import rephased, with_own_numbers
from sumo_lwre.model.controllers.priority.controller import FixedWithPriority, fixed_priority
from sumo_lwre.model.controllers.schedules import replaced_programs
from sumo_lwre.model.controllers.stage_reading import stage_signal
from sumo_lwre.model.controllers.walk_times import written_walks
from sumo_lwre.model.controllers.written import WrittenProgram
from sumo_lwre.model.plan import Plan, Program, Timing
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.signal_groups import SignalGroups
from sumo_lwre.model.signals import Signal


def controller_of(signal: Signal, timing: Timing | None = None) -> Controller:
    """Return the signal's controller as it runs a plan's timing, or else its own program."""
    if timing is None:
        if signal.rings:
            return Nema(signal, None, None)
        return Actuated(signal, None, signal.actuation.settings) if signal.actuation else FixedTime(signal, None)
    signal = rephased(signal, timing.phasing)
    if isinstance(timing.control, RingTiming):
        return Nema(signal, timing, timing.control)
    if isinstance(timing.control, Actuation):
        return Actuated(signal, timing, timing.control)
    return FixedWithPriority(signal, timing, timing.priority) if timing.priority else FixedTime(signal, timing)


def priority_for(signal: Signal, timing: Timing, detectors: Sequence[BusDetector]) -> Priority | None:
    """Return the priority that a timing can give to the buses on these detectors, or None if it can give none."""
    if timing.blocks[1:] or signal.schedule or isinstance(timing.control, RingTiming):
        return None
    if timing.control:
        return Priority(tuple(detectors)) if timing.control.zones else None
    return fixed_priority(rephased(signal, timing.phasing), timing, detectors)


def priority_faults(timing: Timing) -> Iterator[str]:
    """Yield why a timing cannot have the priority that it has."""
    control = timing.control
    if timing.priority and (timing.blocks[1:] or timing.programs):
        yield "bus priority needs one timing for the whole window"
    elif timing.priority and control and not (isinstance(control, Actuation) and control.zones):
        yield "bus priority needs fixed time, or the plan's own detectors"


def day_controllers(signal: Signal, timing: Timing, scenario: Scenario) -> Iterator[tuple[Program, Controller]]:
    """Yield each program of a timing with its controller, which has the recalls of the own programs that it replaces.

    A timing without programs counts as one program for the whole window.
    """
    programs = timing.programs or (Program(scenario.begin, 0, timing),)
    end = max(scenario.end or scenario.last_departure, programs[-1].since + 1)
    spans = list(zip((program.since for program in programs), [*(p.since for p in programs[1:]), end], strict=True))
    for program, span in zip(programs, spans, strict=True):
        same_plan = [own for other, own in zip(programs, spans, strict=True) if other.number == program.number]
        replaced = replaced_programs(signal, same_plan if program.number else [span], end)
        yield program, controller_of(controller_of(signal).standing_in_for(replaced), program.timing)


def read_signal(
    name: str, program: WrittenProgram, groups: SignalGroups, begin: float, *, respect_max_dur: bool
) -> Signal:
    """Return the signal that runs this program from `begin`, with the limits of any new timing."""
    groups = replace(groups, walks=written_walks(program))
    if program.kind == "NEMA":
        return nema_signal(name, program, groups)
    return stage_signal(name, program, groups, begin, respect_max_dur=respect_max_dur)


def with_detectable_stages(signal: Signal) -> Signal:
    """Mark the stages that detectors could extend, where the own program extends none."""
    if signal.left_alone or signal.rings or signal.extended or signal.custom_logic:
        return signal
    return replace(signal, extended=tuple(p for p, lanes in holding_lanes(signal).items() if lanes))


def why_not_as_one(programs: Sequence[Signal]) -> str:
    """Say why the programs that a WAUT switches cannot be timed as one signal; empty if they can."""
    for signal in programs:
        if signal.left_alone:
            return f"to program {signal.program_id!r}, under which {signal.left_alone}"
        if controller_of(signal).design() != controller_of(programs[0]).design():
            return f"between programs that differ in more than their times, such as {signal.program_id!r}"
    return ""


def steerable(scenario: Scenario, plan: Plan) -> Scenario:
    """Leave alone the signals whose states cannot be set one by one: that would break up rings, or a WAUT undo it.

    The others get the plan's phasing.
    """

    def steered(signal: Signal) -> Signal:
        timing = plan.timings.get(signal.id)
        if not controller_of(signal).steerable:
            return controller_of(signal, timing and timing.parts[0]).left_alone("it is a NEMA controller")
        running = with_own_numbers(signal, timing.phasing) if timing and timing.phasing else signal
        return controller_of(running).left_alone("a WAUT switches it") if signal.schedule else running

    return replace(scenario, signals=tuple(map(steered, scenario.signals)))
