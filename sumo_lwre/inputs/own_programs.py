"""The program that each signal runs, and whether it may be timed."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from sumo_lwre.inputs.detection import holding_lanes, stop_lines
from sumo_lwre.inputs.faults import Faults, closest, quoted
from sumo_lwre.inputs.logics import Logic, Logics
from sumo_lwre.inputs.nema import nema_signal
from sumo_lwre.inputs.net_file import NetFile
from sumo_lwre.inputs.phase_limits import (
    WrittenPhase,
    keep_intergreens,
    keep_link_minima,
    keep_walking_times,
    own_limits,
    served,
)
from sumo_lwre.inputs.reader import Node
from sumo_lwre.inputs.schedules import scheduled
from sumo_lwre.inputs.values import is_true, parse_time
from sumo_lwre.model.actuation import Actuation
from sumo_lwre.model.signals import COMPUTED_MINIMA, MAX_CYCLE, Phase, Signal, is_green_stage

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
    controlled = defaultdict(list)
    for connection in net.roads.connections:
        controlled[connection.signal].append(connection)

    def as_signal(name: str, logic: Logic, *, off: bool = False) -> Signal:
        if off or all_off or logic.kind == "off":
            dark = Phase(_dark_state(name, net), MAX_CYCLE, MAX_CYCLE, MAX_CYCLE)
            offset = logic.offset_at(begin) % MAX_CYCLE
            return Signal(name, (dark,), offset, "off", logic.program_id, left_alone="it is switched off")
        if logic.kind == "NEMA":
            return nema_signal(name, logic, begin, net.roads.crossing_lengths(name))
        return _signal(name, logic, begin, net, respect_max_dur)

    signals = []
    for name, programs in logics.programs.items():
        logic, schedule = logics.running(name, begin), logics.schedules.get(name)
        signal = as_signal(name, logic, off=bool(schedule and schedule.program_at(begin) == "off"))
        if schedule and (switches := schedule.switches_within(begin, end)):
            own = {to: as_signal(name, programs.get(to, logic), off=to == "off") for to in {to for _, to in switches}}
            day = [(begin, signal), *((time, own[to]) for time, to in switches if time > begin)]
            signal = scheduled(day, schedule.node.get("id"), untimely=name in logics.untimely)
        if not signal.left_alone and name not in controlled:
            signal = replace(signal, left_alone="it controls no vehicles")
        elif not (signal.left_alone or signal.rings or signal.extended or signal.custom_logic):
            holding = holding_lanes(signal, stop_lines(name, controlled[name]))
            signal = replace(signal, extended=tuple(p for p, lanes in holding.items() if lanes))
        signals.append(signal)
    return tuple(signals)


def _dark_state(signal: str, net: NetFile) -> str:
    letters = ["O"] * max(1, net.links.get(signal, 0))
    for connection in net.roads.connections:
        if connection.signal == signal and connection.state != "O":
            letters[connection.link_index] = "o"
    return "".join(letters)


def _signal(name: str, logic: Logic, begin: float, net: NetFile, respect_max_dur: bool) -> Signal:
    order, offset = _shown_order(logic, begin)
    written = [_written(logic.phases[p]) for p in order]
    actuated = logic.kind != "static"
    shown = [_as_actuated(logic, p) for p in order] if actuated else written
    limit = max(
        MAX_CYCLE, sum(max(phase.duration, phase.max_dur or 0) if actuated else phase.duration for phase in shown)
    )

    def limits(program: Sequence[WrittenPhase]) -> list[Phase]:
        phases = [own_limits(phase, limit, respect_max_dur=respect_max_dur) for phase in program]
        keep_walking_times(phases, net.roads.crossing_lengths(name))
        return phases

    phases = limits(shown)
    keep_link_minima(phases, _link_minima(logic) if actuated else {})
    keep_intergreens(phases, [phase.trusted for phase in shown], net.foes.get(name, {}))
    cycle = sum(phase.duration for phase in phases)
    return Signal(
        name,
        tuple(phases),
        offset % cycle,
        logic.kind,
        logic.program_id,
        cycle_limit=max(limit, cycle),
        left_alone=_reason_to_leave(logic, phases),
        xml=logic.xml(),
        phase_numbers=tuple(order),
        as_written=tuple(limits(written)),
        longest_wait=max(limit, cycle),
        extended=tuple(p for p, n in enumerate(order) if actuated and phases[p].adjustable and _is_extended(logic, n)),
        custom_logic=actuated and _has_custom_logic(logic),
        actuation=_own_actuation(logic, order, shown) if actuated else None,
    )


def _own_actuation(logic: Logic, order: Sequence[int], shown: Sequence[WrittenPhase]) -> Actuation:
    least = tuple(phase.duration if phase.min_dur is None else phase.min_dur for phase in shown)
    most = tuple(
        (phase.max_dur or math.inf) if _is_extended(logic, number) else phase.max_dur or seconds
        for number, phase, seconds in zip(order, shown, least, strict=True)
    )
    held = (p for p, number in enumerate(order) if logic.phases[number].get("earliestEnd"))
    coordinated = next(held, 0) if is_true(logic.parameter("coordinated")) else None
    gap, jam = (_constant(logic.parameter(key)) for key in ("max-gap", "jam-threshold"))
    return Actuation(least, most, coordinated, gap, jam)


def _is_extended(logic: Logic, number: int) -> bool:
    """Whether the phase has a range of lengths that no condition works out."""
    computed = logic.condition(f"minDur:{number}") or logic.condition(f"maxDur:{number}")
    return _written(logic.phases[number]).min_dur is not None and not computed


def _has_custom_logic(logic: Logic) -> bool:
    in_turn = all(_next(phase) in ([], [(p + 1) % len(logic.phases)]) for p, phase in enumerate(logic.phases))
    targets = any(phase.get("earlyTarget") or phase.get("finalTarget") for phase in logic.phases)
    return targets or not in_turn or any(child.tag not in ("phase", "param") for child in logic.children)


def _written(node: Node) -> WrittenPhase:
    least, most = (seconds if (seconds := node.time(name, -1.0)) >= 0 else None for name in ("minDur", "maxDur"))
    return WrittenPhase(node.get("state"), node.time("duration"), least, most)


def _as_actuated(logic: Logic, number: int) -> WrittenPhase:
    """A minDur of -1 leaves it to a condition."""
    phase = _written(logic.phases[number])
    if phase.min_dur is None:
        phase = replace(phase, min_dur=_constant(logic.condition(f"minDur:{number}")))
    return phase.as_actuated()


def _constant(text: str) -> float | None:
    """The seconds that a condition or parameter gives, unless it has to be worked out while SUMO runs."""
    try:
        return parse_time(text)
    except ValueError:
        return None


def _link_minima(logic: Logic) -> dict[int, float]:
    links = range(len(logic.phases[0].get("state")))
    given = {link: _constant(logic.parameter(f"linkMinDur:{link}")) for link in links}
    return {link: seconds for link, seconds in given.items() if seconds}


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


def _reason_to_leave(logic: Logic, phases: Sequence[Phase]) -> str:
    greens = {phase.state for phase in phases if is_green_stage(phase.state)}
    if logic.kind not in _TIMED_KINDS:
        return f"its controller is of type {quoted(logic.kind)}"
    skipped = served(node.get("state") for node in logic.phases) - served(phase.state for phase in phases)
    if skipped and logic.kind != "static":
        return "it chooses among phases with 'next', and its usual order does not serve every link"
    minima = (logic.condition(f"minDur:{number}") for number in range(len(logic.phases)))
    if any(formula and _constant(formula) is None for formula in minima):
        return COMPUTED_MINIMA
    if len(greens) < 2:
        return "it has only one green stage" if greens else "it never shows a green stage"
    if not any(phase.adjustable for phase in phases):
        return "every phase has a fixed length"
    return ""
