"""Narrow each signal's limits by the engineer's rules, so that the search and the MILPs need to know only those."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from sumo_lwre.inputs.faults import Faults, quoted, some
from sumo_lwre.inputs.least_greens import with_least_greens
from sumo_lwre.inputs.ruled_clearances import with_clearances
from sumo_lwre.model.clearances import clearance_warnings
from sumo_lwre.model.controllers.kinds import controller_of
from sumo_lwre.model.controllers.phasing.protection import turn_name
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.junctions import signal_approaches
from sumo_lwre.model.limits import TOLERANCE
from sumo_lwre.model.plan import ControlKind, TimingKind
from sumo_lwre.model.rules import Rules, SignalRules, TimingRules
from sumo_lwre.model.scenario import NOT_COUNTED, Scenario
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
            signals.append(_ruled(controller_of(signal).under_control(control), scenario, rules, faults))
    faults.check()
    if rules.bind_timings and (alone := [s.id for s in signals if s.left_alone not in ("", NOT_CHOSEN, NOT_COUNTED)]):
        faults.note(f"the rules do not bind signals that cannot be timed: {some(alone)}; `inspect` says why")
    for note in _phasing_notes(signals, rules):
        faults.note(note)
    timed = {signal.id for signal in signals if not signal.left_alone}
    for number, group in enumerate(rules.group, start=1):
        if timed.isdisjoint(group.signals):
            faults.note(f"the rules of group {number} have no effect, as none of its signals is timed")
    if uncounted := [scenario.names.label(s.id) for s in signals if s.left_alone == NOT_COUNTED]:
        faults.note(
            f"signals without counts keep their programs, as nothing is known of their side streets: {some(uncounted)}."
            " To time them all the same, name them with --signals, or set time_uncounted = true in the rules"
        )
    for members in _cycle_groups(rules, timed):
        if timing in ("cycle", "free"):
            faults.add(f"--timing {timing} lets each signal's cycle change over time, which a common cycle rules out")
        with faults.collecting():
            shared = _in_common([signal for signal in signals if signal.id in members])
            signals = [shared.get(signal.id, signal) for signal in signals]
    faults.check()
    for note in faults.notes:
        progress(f"Note: {note}")
    for warning in clearance_warnings(scenario):
        progress(f"Warning: {warning}")
    return replace(scenario, signals=tuple(signals))


def _levels(name: str, rules: Rules, key: str) -> list[Any]:
    """Return what the rules set this key to for all signals, for the signal's groups and for the signal itself."""
    own = getattr(rules.signal.get(name, SignalRules()), key)
    in_groups = [getattr(group, key) for group in rules.group if name in group.signals]
    in_groups = [value for value in in_groups if value is not None]
    if any(value != in_groups[0] for value in in_groups):
        if own is None:
            raise InputError(f"signal {quoted(name)}: its groups differ in {key}; set it for the signal itself")
        in_groups = []
    return [value for value in (getattr(rules, key), *in_groups[:1], own) if value is not None]


def rules_for_signal(name: str, rules: Rules) -> TimingRules:
    """Return the narrowest rule for each key."""
    levels = {key: _levels(name, rules, key) for key in TimingRules.model_fields}
    return TimingRules(**{key: values[-1] for key, values in levels.items() if values})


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
    is_named = listed or entry or any(signal.id in group.signals for group in rules.group)
    if signal.id in scenario.uncounted and not (is_named or rules.time_uncounted):
        return replace(signal, left_alone=NOT_COUNTED)

    own = rules_for_signal(signal.id, rules)
    ruled = replace(
        with_least_greens(signal, _levels(signal.id, rules, "min_green"), own, scenario, faults),
        min_passage=own.min_passage,
        cycle_limit=min(signal.cycle_limit, own.max_cycle or math.inf),
        keep_sequence=bool(own.keep_sequence),
        flashing_yellow_arrows=bool(own.flashing_yellow_arrows),
        rephasing="keep" if controller_of(signal).why_no_other_phasing else own.phasing or "keep",
        bus_priority=bool(own.bus_priority),
        protection_guidance=own.protection_guidance is not False,
        protected_links=_protected_links(signal, scenario, entry.keep_protected or () if entry else ()),
    )
    ruled = with_clearances(ruled, own, scenario.roads, faults)
    if own.min_passage and any(gap < own.min_passage for gap in controller_of(signal).kept_gaps):
        faults.note(f"{name} has a max-gap of its own for some lanes, which min_passage does not raise")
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
    least_cycle = own.min_cycle or min(MIN_CYCLE, signal.cycle, ruled.longest_cycle)
    ruled = replace(ruled, least_cycle=max(least_cycle, ruled.least_cycle))
    times = [time for time, _ in signal.schedule] or [0.0]
    breaks = (controller_of(signal.at(t)).breaks_rules(ruled.at(t), own.min_cycle, own.max_cycle) for t in times)
    return replace(ruled, must_change=ruled.must_change or any(breaks))


def _protected_links(signal: Signal, scenario: Scenario, names: Sequence[str]) -> frozenset[int]:
    """Return the links of the turns with these names, such as NBL. Each must have a protected green now."""
    links: dict[str, set[int]] = defaultdict(set)
    for approach in signal_approaches(scenario.roads).get(signal.id, ()) if names else ():
        for turn in approach.turns:
            if any(state[link] == "G" for state in signal.states for link in turn.link_indices):
                links[turn_name(approach, turn)].update(turn.link_indices)
    wanted = [name.replace(" ", "").upper() for name in names]
    if unknown := [name for name in wanted if name not in links]:
        raise InputError(
            f"signal {quoted(signal.id)}: keep_protected names {some(unknown)}, but the turns that have a protected"
            f" green there are {', '.join(links)}"
        )
    return frozenset(link for name in wanted for link in links[name])


def _phasing_notes(signals: Sequence[Signal], rules: Rules) -> Iterator[str]:
    """Name the signals that cannot take the phasing that is asked for, and the rules that only `free` has a use for."""
    kept: dict[str, list[str]] = defaultdict(list)
    for signal in (signal for signal in signals if not signal.left_alone):
        if rules_for_signal(signal.id, rules).phasing not in (None, signal.rephasing):
            kept[controller_of(signal).why_no_other_phasing].append(signal.id)
    yield from (f"--phasing has no effect on {some(names)}: {reason}" for reason, names in kept.items())
    has_rule = any(signal.protected_links or not signal.protection_guidance for signal in signals)
    if has_rule and all(signal.rephasing != "free" for signal in signals):
        yield "protection_guidance and keep_protected change no plan without --phasing free"


def _cycle_groups(rules: Rules, timed: set[str]) -> list[set[str]]:
    """Return the sets of timed signals that share a cycle. Those that overlap become one.

    A group that says `common_cycle = false` takes its signals out of the cycle that is common to all.
    """
    apart_groups = (g for g in rules.group if g.common_cycle is False)
    wanted = [timed & set(group.signals) for group in rules.group if group.common_cycle]
    if rules.common_cycle:
        wanted.append(timed.difference(*(group.signals for group in apart_groups)))
    joined: list[set[str]] = []
    for members in filter(None, wanted):
        apart = [other for other in joined if other.isdisjoint(members)]
        joined = [*apart, members.union(*(other for other in joined if other not in apart))]
    return joined


def _in_common(members: Sequence[Signal]) -> dict[str, Signal]:
    for signal in members:
        if reason := controller_of(signal).why_no_cycle:
            raise InputError(
                f"no cycle can be common, as signal {quoted(signal.id)} {reason}; leave it out with --signals"
            )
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
    """Return the cycle of the own program, or None unless it keeps to one."""
    cycle = controller_of(signal).cycle
    return None if signal.schedule or cycle is None else round(cycle, 3)
