"""Narrow each signal's limits by the engineer's rules, so that the search and the MILPs need to know only those."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

from sumo_lwre.inputs.faults import Faults, quoted, some
from sumo_lwre.inputs.least_greens import rings_with_least_greens, with_least_greens
from sumo_lwre.inputs.nema import with_rings
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.plan import ControlKind, Timing, TimingKind
from sumo_lwre.model.ring_stages import left_running
from sumo_lwre.model.rules import Rules, SignalRules, TimingRules
from sumo_lwre.model.safety import TOLERANCE, timing_faults
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.signals import Signal

MIN_CYCLE = 30.0
NOT_CHOSEN = "it is not among the signals to time"


def under_rules(
    scenario: Scenario, rules: Rules, timing: TimingKind, progress: Callable[[str], None], control: ControlKind = "auto"
) -> Scenario:
    """The scenario with narrower limits. `progress` hears of rules without effect.

    Raises `InputError` if the rules contradict each other or safety.
    """
    faults, signals = Faults(), []
    for signal in scenario.signals:
        with faults.collecting():
            signals.append(_ruled(_under_control(signal, control), scenario, rules, faults))
    faults.check()
    if rules.bind_timings and (alone := [s.id for s in signals if s.left_alone not in ("", NOT_CHOSEN)]):
        faults.note(f"the rules do not bind signals that cannot be timed: {some(alone)}; `inspect` says why")
    for members in _cycle_groups(rules, signals):
        if timing in ("cycle", "free"):
            faults.add(f"--timing {timing} lets each signal's cycle change over time, which a common cycle rules out")
        with faults.collecting():
            if custom := [s.id for s in signals if s.id in members and s.custom_logic]:
                raise InputError(
                    f"no cycle can be common, as these signals end their greens by their own logic: {some(custom)};"
                    " leave them out with --signals, or replace that logic with --control fixed"
                )
            shared = _in_common([signal for signal in signals if signal.id in members])
            signals = [shared.get(signal.id, signal) for signal in signals]
    faults.check()
    for note in faults.notes:
        progress(f"Note: {note}")
    return replace(scenario, signals=tuple(signals))


def _under_control(signal: Signal, control: ControlKind) -> Signal:
    if control == "fixed":
        reason = "it is a NEMA controller, which --control fixed does not replace"
        return left_running(signal, None, reason) if signal.rings else replace(signal, custom_logic=False)
    if not signal.custom_logic or signal.left_alone:
        return signal
    if not signal.extended:
        return replace(signal, left_alone="its own logic sets the length of every phase")
    phases = (
        phase if p in signal.extended else replace(phase, shortest=phase.duration, longest=phase.duration)
        for p, phase in enumerate(signal.phases)
    )
    return replace(signal, phases=tuple(phases))


def _for_signal(name: str, rules: Rules) -> TimingRules:
    values = rules.model_dump(include=set(TimingRules.model_fields))
    own = rules.signal.get(name, SignalRules())
    for key in values:
        in_groups = [getattr(group, key) for group in rules.group if name in group.signals]
        given = [value for value in in_groups if value is not None]
        if getattr(own, key) is not None:
            values[key] = getattr(own, key)
        elif any(value != given[0] for value in given):
            raise InputError(f"signal {quoted(name)}: its groups differ in {key}; set it for the signal itself")
        elif given:
            values[key] = given[0]
    return TimingRules(**values)


def _ruled(signal: Signal, scenario: Scenario, rules: Rules, faults: Faults) -> Signal:
    name, entry = f"signal {quoted(signal.id)}", rules.signal.get(signal.id)
    listed = signal.id in (rules.signals or ())
    timed = (listed or rules.signals is None) if entry is None or entry.timed is None else entry.timed
    if listed and not timed:
        raise InputError(f"{name}: is among the signals to time, but its entry has timed = false")
    if signal.left_alone and timed and (listed or entry):
        raise InputError(f"{name}: cannot be timed, as {signal.left_alone}")
    if not timed and entry and entry != SignalRules(timed=entry.timed):
        raise InputError(f"{name}: has rules of its own, but {NOT_CHOSEN}")
    if signal.left_alone or not timed:
        return replace(signal, left_alone=signal.left_alone or NOT_CHOSEN)

    own = _for_signal(signal.id, rules)
    if signal.rings:
        rings = rings_with_least_greens(signal, signal.rings, own, scenario, faults)
        ruled = with_rings(signal, replace(rings, keep_sequence=bool(own.keep_sequence)))
    else:
        ruled = replace(signal, phases=with_least_greens(signal, own, scenario, faults))
    ruled = replace(ruled, cycle_limit=min(signal.cycle_limit, own.max_cycle or math.inf))
    if own.max_cycle and own.max_cycle > signal.cycle_limit:
        faults.note(f"a max_cycle of {own.max_cycle:g} s does not lift the safety limit of {signal.cycle_limit:g} s")
    if own.min_cycle and own.max_cycle and own.min_cycle > own.max_cycle:
        raise InputError(f"min_cycle {own.min_cycle:g} is above max_cycle {own.max_cycle:g}")
    if ruled.shortest_cycle > ruled.cycle_limit + TOLERANCE:
        raise InputError(
            f"{name}: its minimum greens and clearances need a cycle of {ruled.shortest_cycle:g} s,"
            f" but {'max_cycle' if own.max_cycle == ruled.cycle_limit else 'safety'} allows {ruled.cycle_limit:g} s"
        )
    if own.min_cycle and own.min_cycle > ruled.longest_cycle + TOLERANCE:
        raise InputError(f"{name}: min_cycle is {own.min_cycle:g} s, but safety allows {ruled.longest_cycle:g} s")
    ruled = replace(ruled, least_cycle=own.min_cycle or min(MIN_CYCLE, signal.cycle, ruled.longest_cycle))
    times = [time for time, _ in signal.schedule] or [0.0]
    return replace(ruled, must_change=any(_breaks_rules(signal.at(time), ruled.at(time), own) for time in times))


def _breaks_rules(signal: Signal, ruled: Signal, rules: TimingRules) -> bool:
    if signal.rings and ruled.rings:
        shortest = signal.rings.cycle if signal.rings.coordinated else signal.rings.shortest_cycle
        too_long = signal.rings.cycle > (rules.max_cycle or math.inf)
        return too_long or shortest < (rules.min_cycle or 0) or ruled.rings.sides != signal.rings.sides
    # An actuated program may show any cycle, and any green down to its own minimum.
    unbound = signal.kind != "static" and (
        rules.min_cycle or ruled.cycle_limit < signal.cycle_limit or ruled.phases != signal.phases
    )
    return bool(unbound or any(timing_faults(ruled, Timing.own(signal, 0.0))))


def _cycle_groups(rules: Rules, signals: Sequence[Signal]) -> list[set[str]]:
    """Sets of timed signals that share a cycle. Those that overlap become one."""
    timed, joined = {signal.id for signal in signals if not signal.left_alone}, list[set[str]]()
    wanted = [timed] if rules.common_cycle else [timed & set(g.signals) for g in rules.group if g.common_cycle]
    for members in filter(None, wanted):
        apart = [other for other in joined if other.isdisjoint(members)]
        joined = [*apart, members.union(*(other for other in joined if other not in apart))]
    return joined


def _in_common(members: Sequence[Signal]) -> dict[str, Signal]:
    slowest, quickest = max(members, key=lambda s: s.shortest_cycle), min(members, key=lambda s: s.longest_cycle)
    least, most = slowest.shortest_cycle, quickest.longest_cycle
    if least > most + TOLERANCE:
        raise InputError(
            f"no cycle can be common: signal {quoted(slowest.id)} needs {least:g} s or more,"
            f" and signal {quoted(quickest.id)} allows {most:g} s at most"
        )
    cycles = [_own_cycle(signal) for signal in members]
    apart = any(s.must_change for s in members) or None in cycles or len(set(cycles)) > 1
    return {
        s.id: replace(s, least_cycle=least, cycle_limit=most, cycle_group=members[0].id, must_change=apart)
        for s in members
    }


def _own_cycle(signal: Signal) -> float | None:
    """None unless the own program keeps to one."""
    if signal.schedule:
        return None
    if signal.rings and signal.rings.coordinated:
        return round(signal.rings.cycle, 3)
    return round(signal.cycle, 3) if signal.kind == "static" else None
