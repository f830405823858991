"""From the program that a signal runs to the limits within which it may be timed."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from sumo_lwre.convert.faults import Faults, closest, quoted
from sumo_lwre.convert.logics import Logic, Logics
from sumo_lwre.convert.nema import nema_cycle
from sumo_lwre.convert.reader import Node
from sumo_lwre.convert.roads import NetFile
from sumo_lwre.model.signals import MAX_CYCLE, MIN_GREEN, Phase, Signal, is_green_stage

WALKING_SPEED = 1.2
_TIMED_KINDS = ("static", "actuated", "delay_based")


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
        if not all(-1 <= index < len(logic.phases) for index in _next(phase)):
            raise phase.fault(f"has next={quoted(phase.get('next'))}, but its program has {len(logic.phases)} phases")


def _next(phase: Node) -> list[int]:
    try:
        return [int(index) for index in phase.get("next").split()]
    except ValueError:
        raise phase.fault(f"has next={quoted(phase.get('next'))}, which is not a list of phase numbers") from None


def build_signals(
    logics: Logics, net: NetFile, begin: float, end: float | None, *, all_off: bool, respect_max_dur: bool
) -> tuple[Signal, ...]:
    """Every signal with a program. `begin` and `end` are those with which plain SUMO runs."""
    with_vehicles = {connection.signal for connection in net.roads.connections}
    signals = []
    for name in logics.programs:
        logic, schedule = logics.running(name, begin), logics.schedules.get(name)
        if all_off or logic.kind == "off" or (schedule and schedule.program_at(begin) == "off"):
            dark = [(_dark_state(name, net), MAX_CYCLE)]
            signal = replace(_unchanging(name, logic, dark, begin, "it is switched off"), kind="off", xml="")
        elif logic.kind == "NEMA":
            signal = _unchanging(name, logic, nema_cycle(logic), begin, "it is a NEMA ring-and-barrier controller")
            if logic.amended:  # SUMO starts an amended NEMA program in a way that no copy repeats
                signal = replace(signal, xml="")
        else:
            signal = _signal(name, logic, begin, net.crossings.get(name, {}), respect_max_dur)
        if schedule and schedule.switches_within(begin, end):
            reason = f"WAUT {quoted(schedule.node.get('id'))} switches its programs, and would displace a plan"
            signal = replace(signal, left_alone=reason, xml="")
        elif not signal.left_alone and name not in with_vehicles:
            signal = replace(signal, left_alone="it controls no vehicles")
        signals.append(signal)
    return tuple(signals)


def _dark_state(signal: str, net: NetFile) -> str:
    letters = ["O"] * max(1, net.links.get(signal, 0))
    for connection in net.roads.connections:
        if connection.signal == signal and connection.state != "O":
            letters[connection.link_index] = "o"
    return "".join(letters)


def _unchanging(name: str, logic: Logic, cycle: Sequence[tuple[str, float]], begin: float, reason: str) -> Signal:
    phases = tuple(Phase(state, seconds, seconds, seconds) for state, seconds in cycle)
    total = sum(seconds for _, seconds in cycle)
    offset = logic.offset_at(begin) % total
    return Signal(name, phases, offset, logic.kind, logic.program_id, max(MAX_CYCLE, total), reason, logic.xml())


def _signal(name: str, logic: Logic, begin: float, crossings: Mapping[int, float], respect_max_dur: bool) -> Signal:
    order, offset = _shown_order(logic, begin)
    nodes = [logic.phases[p] for p in order]
    stretch = logic.kind != "static"
    limit = max(MAX_CYCLE, sum(max(n.time("duration"), n.time("maxDur", 0.0) * stretch) for n in nodes))
    phases = _protect_pedestrians([_phase(node, limit, respect_max_dur) for node in nodes], crossings)
    offset %= sum(phase.duration for phase in phases)
    reason = _reason_to_leave(logic, phases)
    return Signal(name, tuple(phases), offset, logic.kind, logic.program_id, limit, reason, logic.xml())


def _shown_order(logic: Logic, begin: float) -> tuple[list[int], float]:
    """The loop of phases that the program settles in, and a time at which that loop starts."""
    durations = [phase.time("duration") for phase in logic.phases]
    count, time = len(durations), begin - (begin - logic.offset_at(begin)) % sum(durations)
    p = 0
    while logic.kind == "static" and p < count - 1 and time + durations[p] <= begin:
        time, p = time + durations[p], p + 1
    starts: dict[int, float] = {}
    while p not in starts:
        starts[p], time = time, time + durations[p]
        choices = [index for index in _next(logic.phases[p]) if index >= 0]
        in_line = not choices or (logic.kind != "static" and (p + 1) % count in choices)
        p = (p + 1) % count if in_line else choices[0]
    loop = list(starts)[list(starts).index(p) :]
    first = loop.index(min(loop))
    return loop[first:] + loop[:first], round(starts[min(loop)], 3)


def _phase(node: Node, cycle_limit: float, respect_max_dur: bool) -> Phase:
    state, duration = node.get("state"), node.time("duration")
    least, most = node.time("minDur", -1.0), node.time("maxDur", -1.0)
    if not is_green_stage(state) or ("minDur" in node.attributes and least == most):
        return Phase(state, duration, duration, duration)
    shortest = min(duration, max(least, 1.0) if least >= 0 else MIN_GREEN)
    longest = min(cycle_limit, max(most, duration)) if respect_max_dur and most >= 0 else cycle_limit
    return Phase(state, duration, shortest, longest)


def _walks(phases: Sequence[Phase], link: int) -> Iterator[list[int]]:
    """Each run of phases, round the cycle, in which a crossing is green."""
    green = [phase.state[link] in "Gg" for phase in phases]
    for first in range(len(phases)):
        if green[first] and not green[first - 1]:
            run = [first]
            while green[following := (run[-1] + 1) % len(phases)]:
                run.append(following)
            yield run


def _clearance(phases: Sequence[Phase], last_of_walk: int) -> Iterator[int]:
    """The phase after a pedestrian green, and those that follow before any other link turns green."""
    for step in range(1, len(phases)):
        p = (last_of_walk + step) % len(phases)
        if step > 1 and _served([phases[p].state]) - _served([phases[p - 1].state]):
            return
        yield p


def _protect_pedestrians(phases: list[Phase], crossings: Mapping[int, float]) -> list[Phase]:
    """Keep the time to cross in each pedestrian green, and in the clearance after it, as far as the program has it."""
    walks = [(run, math.ceil(length / WALKING_SPEED)) for i, length in crossings.items() for run in _walks(phases, i)]
    for run, needed in walks:
        left = float(needed)
        for p in _clearance(phases, run[-1]):
            phase = phases[p]
            if left > 0 and phase.duration <= max(left, MIN_GREEN):
                phases[p] = replace(phase, shortest=phase.duration, longest=phase.duration)
            else:
                phases[p] = replace(phase, shortest=max(phase.shortest, left))
            left -= phases[p].shortest
    for run, needed in walks:
        for p in sorted(run, key=lambda p: phases[p].shortest - phases[p].duration):
            missing = max(0.0, needed - sum(phases[q].shortest for q in run))
            phases[p] = replace(phases[p], shortest=min(phases[p].duration, phases[p].shortest + missing))
    return phases


def _served(states: Iterable[str]) -> set[int]:
    return {link for state in set(states) for link, letter in enumerate(state) if letter in "Gg"}


def _reason_to_leave(logic: Logic, phases: Sequence[Phase]) -> str:
    greens = {phase.state for phase in phases if is_green_stage(phase.state)}
    if logic.kind not in _TIMED_KINDS:
        return f"its controller is of type {quoted(logic.kind)}"
    skipped = _served(node.get("state") for node in logic.phases) - _served(phase.state for phase in phases)
    if skipped and logic.kind != "static":
        return "it chooses among phases with 'next', and its usual order does not serve every link"
    if len(greens) < 2:
        return "it has only one green stage" if greens else "it never shows a green stage"
    if not any(phase.adjustable for phase in phases):
        return "every phase has a fixed length"
    return ""
