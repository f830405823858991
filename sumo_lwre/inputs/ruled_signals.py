"""Narrow each signal's limits by the engineer's rules, so that the search and the MILPs need to know only those."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

from sumo_lwre.inputs.faults import Faults, quoted, some
from sumo_lwre.inputs.phase_limits import WALKING_SPEED, green_runs
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.plan import Timing, TimingKind
from sumo_lwre.model.rules import Rules, SignalRules, TimingRules
from sumo_lwre.model.safety import TOLERANCE, timing_faults
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.signals import Phase, Signal

MIN_CYCLE = 30.0
NOT_CHOSEN = "it is not among the signals to time"


def under_rules(scenario: Scenario, rules: Rules, timing: TimingKind, progress: Callable[[str], None]) -> Scenario:
    """The scenario with narrower limits. `progress` hears of rules without effect.

    Raises `InputError` if the rules contradict each other or safety.
    """
    faults, signals = Faults(), []
    for signal in scenario.signals:
        with faults.collecting():
            signals.append(_ruled(signal, scenario, rules, faults))
    faults.check()
    if rules.bind_timings and (alone := [s.id for s in signals if s.left_alone not in ("", NOT_CHOSEN)]):
        faults.note(f"the rules do not bind signals that cannot be timed: {some(alone)}; `inspect` says why")
    for members in _cycle_groups(rules, signals):
        if timing in ("cycle", "free"):
            faults.add(f"--timing {timing} lets each signal's cycle change over time, which a common cycle rules out")
        with faults.collecting():
            shared = _in_common([signal for signal in signals if signal.id in members])
            signals = [shared.get(signal.id, signal) for signal in signals]
    faults.check()
    for note in faults.notes:
        progress(f"Note: {note}")
    return replace(scenario, signals=tuple(signals))


def _for_signal(name: str, rules: Rules) -> TimingRules:
    values = rules.model_dump(include=set(TimingRules.model_fields))
    own = rules.signal.get(name, SignalRules())
    for key in values:
        in_groups = [value for group in rules.group if name in group.signals and (value := getattr(group, key))]
        if not getattr(own, key) and any(value != in_groups[0] for value in in_groups):
            raise InputError(f"signal {quoted(name)}: its groups differ in {key}; set it for the signal itself")
        values[key] = getattr(own, key) or next(iter(in_groups), values[key])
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
    phases = _with_least_greens(signal, own, scenario, faults)
    ruled = replace(signal, phases=phases, cycle_limit=min(signal.cycle_limit, own.max_cycle or math.inf))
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
    # An actuated program may show any cycle, and any green down to its own minimum.
    unbound = signal.kind != "static" and (
        own.min_cycle or ruled.cycle_limit < signal.cycle_limit or phases != signal.phases
    )
    return replace(ruled, must_change=bool(unbound or any(timing_faults(ruled, Timing.own(signal, 0.0)))))


def _with_least_greens(signal: Signal, rules: TimingRules, scenario: Scenario, faults: Faults) -> tuple[Phase, ...]:
    name, phases = f"signal {quoted(signal.id)}", list(signal.phases)

    def lengthen(p: int, seconds: float, reason: str) -> None:
        if seconds > phases[p].longest + TOLERANCE:
            raise InputError(
                f"{name}: {reason} needs {seconds:g} s of phase {signal.phase_numbers[p]},"
                f" which safety holds to {phases[p].longest:g} s"
            )
        if seconds > phases[p].shortest:
            phases[p] = replace(phases[p], shortest=seconds, reason=reason)

    if isinstance(rules.min_green, dict):
        for number, seconds in rules.min_green.items():
            if number not in signal.phase_numbers:
                raise InputError(f"{name}: min_green names phase {number}, which its program does not show")
            if seconds < (safe := phases[p := signal.phase_numbers.index(number)].shortest):
                raise InputError(f"{name}: min_green of phase {number} is {seconds:g} s, but safety needs {safe:g} s")
            lengthen(p, seconds, "min_green")
    elif rules.min_green:
        for p in signal.stages:
            if rules.min_green < phases[p].shortest:
                faults.note(f"a min_green of {rules.min_green:g} s does not shorten greens that need more to be safe")
            lengthen(p, rules.min_green, "min_green")
    if rules.walking_speed:
        if rules.walking_speed > WALKING_SPEED:
            raise InputError(f"walking_speed {rules.walking_speed:g}: safety allows at most {WALKING_SPEED:g} m/s")
        if not scenario.roads.crossings:
            faults.note("walking_speed has no effect, as the network has no signalled crossing")
        for link, length in scenario.roads.crossing_lengths(signal.id).items():
            for run in green_runs(phases, link):
                p = max(run, key=lambda p: phases[p].longest)
                missing = math.ceil(length / rules.walking_speed) - sum(phases[q].shortest for q in run)
                lengthen(p, phases[p].shortest + missing, f"the time to walk link {link}")
    return tuple(phases)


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
    apart = any(s.kind != "static" or s.must_change or abs(s.cycle - members[0].cycle) > TOLERANCE for s in members)
    return {
        s.id: replace(s, least_cycle=least, cycle_limit=most, cycle_group=members[0].id, must_change=apart)
        for s in members
    }
