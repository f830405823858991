"""The program that each signal runs, and whether it may be timed."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from sumo_lwre.inputs import limits
from sumo_lwre.inputs.faults import Faults, closest, quoted
from sumo_lwre.inputs.logics import Logic, Logics, Schedule, next_phases
from sumo_lwre.inputs.net_file import NetFile
from sumo_lwre.model.controllers.kinds import controller_of, read_signal, why_not_as_one, with_detectable_stages
from sumo_lwre.model.signal_groups import SignalGroups
from sumo_lwre.model.signals import MAX_CYCLE, Phase, Signal

AFTER_WINDOW = 86_400.0  # seconds for which a plan stays in charge against a WAUT that repeats


def check_programs(logics: Logics, net: NetFile, faults: Faults) -> None:
    """Record each program that SUMO would refuse on this network."""
    for signal, programs in logics.programs.items():
        for logic in programs.values():
            with faults.collecting():
                _check_program(signal, logic, net)


def _check_program(signal: str, logic: Logic, net: NetFile) -> None:
    if signal not in net.links and signal not in net.programmed:
        raise logic.node.fault(f"is for a signal that {net.path.name} does not have{closest(signal, net.links)}")
    if not logic.phases and logic.kind != "off":
        raise logic.node.fault(f"has no phases, and there is no program {quoted(logic.program_id)} for it to change")
    if logic.phases and len(state := logic.phases[0].get("state")) < net.links.get(signal, 0):
        raise logic.node.fault(f"has states of {len(state)} letters, but controls {net.links[signal]} links")
    for phase in logic.phases:
        if not all(-1 <= index < len(logic.phases) for index in next_phases(phase)):
            raise phase.fault(f"has next={quoted(phase.get('next'))}, but its program has {len(logic.phases)} phases")


def build_signals(
    logics: Logics, net: NetFile, begin: float, end: float | None, *, all_off: bool, respect_max_dur: bool
) -> tuple[Signal, ...]:
    """Return every signal with a program. `begin` and `end` are those with which plain SUMO runs."""
    roads, controlled = net.roads, defaultdict(list)
    for connection in roads.connections:
        controlled[connection.signal].append(connection)

    def as_signal(name: str, logic: Logic, *, off: bool = False) -> Signal:
        if off or all_off or logic.kind == "off":
            dark = Phase(_dark_state(name, net), MAX_CYCLE, MAX_CYCLE, MAX_CYCLE)
            offset = logic.offset_at(begin) % MAX_CYCLE
            return Signal(name, (dark,), offset, "off", logic.program_id, left_alone="it is switched off")
        foes, crossings = net.foes.get(name, {}), roads.crossing_lengths(name)
        groups = SignalGroups.of_junction(controlled[name], foes, crossings, left_hand=roads.left_hand)
        return read_signal(name, logic.written(begin), groups, begin, respect_max_dur=respect_max_dur)

    signals = []
    for name, programs in logics.programs.items():
        logic, schedule = logics.running(name, begin), logics.schedules.get(name)
        signal = as_signal(name, logic, off=bool(schedule and schedule.program_at(begin) == "off"))
        if schedule and (switches := schedule.switches_within(begin, end)):
            own = {to: as_signal(name, programs.get(to, logic), off=to == "off") for to in {to for _, to in switches}}
            day = [(begin, signal), *((time, own[to]) for time, to in switches if time > begin)]
            signal = _scheduled(day, schedule.node.get("id"), untimely=name in logics.untimely)
        if schedule:
            signal = replace(signal, switch_times=_switch_times(schedule, begin, end))
        if not signal.left_alone and not controlled[name]:
            signal = replace(signal, left_alone="it controls no vehicles")
        signals.append(with_detectable_stages(signal))
    return tuple(signals)


def _scheduled(day: Sequence[tuple[float, Signal]], waut: str, *, untimely: bool) -> Signal:
    """Return a WAUT's programs, each given with its time, as one signal that builds on the first."""
    first, programs = day[0][1], list({signal.program_id: signal for _, signal in day}.values())
    if untimely:
        obstacle = "at times that cannot be foreseen"
    elif len(day) >= limits.SWITCHES:
        obstacle = f"more than {limits.SWITCHES - 1:,} times"
    else:
        obstacle = why_not_as_one(programs)
    if obstacle:
        return replace(first, left_alone=f"WAUT {quoted(waut)} switches it {obstacle}", xml="")
    return replace(controller_of(first).for_all(programs), schedule=tuple(day))


def _switch_times(schedule: Schedule, begin: float, end: float | None) -> tuple[float, ...]:
    """Return all times at which the WAUT would take the signal from a plan, as plain SUMO may run a longer window."""
    last = (begin + limits.WINDOW if end is None else end) + AFTER_WINDOW if schedule.period > 0 else limits.LATEST_TIME
    return tuple(time for time, _ in schedule.switches_between(0.0, last))


def _dark_state(signal: str, net: NetFile) -> str:
    letters = ["O"] * max(1, net.links.get(signal, 0))
    for connection in net.roads.connections:
        if connection.signal == signal and connection.state != "O":
            letters[connection.link_index] = "o"
    return "".join(letters)
