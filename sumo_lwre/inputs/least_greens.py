"""The minimum greens that the engineer's rules ask for, directly or by a walking speed."""

from __future__ import annotations

import math
from dataclasses import replace

from sumo_lwre.inputs.faults import Faults, quoted
from sumo_lwre.inputs.nema import walking_time
from sumo_lwre.inputs.phase_limits import WALKING_SPEED, green_runs
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.rings import RingPhase, Rings
from sumo_lwre.model.rules import TimingRules
from sumo_lwre.model.safety import TOLERANCE
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.signals import Phase, Signal

NO_SHORTER = "a min_green of {:g} s does not shorten greens that need more to be safe"


def with_least_greens(signal: Signal, rules: TimingRules, scenario: Scenario, faults: Faults) -> tuple[Phase, ...]:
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
                faults.note(NO_SHORTER.format(rules.min_green))
            lengthen(p, rules.min_green, "min_green")
    if speed := _walking_speed(rules, scenario, faults):
        for link, length in scenario.roads.crossing_lengths(signal.id).items():
            for run in green_runs(phases, link):
                p = max(run, key=lambda p: phases[p].longest)
                missing = math.ceil(length / speed) - sum(phases[q].shortest for q in run)
                lengthen(p, phases[p].shortest + missing, f"the time to walk link {link}")
    return tuple(phases)


def rings_with_least_greens(
    signal: Signal, rings: Rings, rules: TimingRules, scenario: Scenario, faults: Faults
) -> Rings:
    """A NEMA phase's number is its name."""
    name, phases, wanted = f"signal {quoted(signal.id)}", rings.phases, {}
    if isinstance(rules.min_green, dict):
        for number, seconds in rules.min_green.items():
            if str(number) not in phases:
                raise InputError(f"{name}: min_green names phase {number}, which its rings do not have")
            if seconds < (safe := phases[str(number)].least_green):
                raise InputError(f"{name}: min_green of phase {number} is {seconds:g} s, but safety needs {safe:g} s")
            wanted[str(number)] = seconds
    elif rules.min_green:
        wanted = dict.fromkeys(phases, rules.min_green)
        if any(rules.min_green < phase.least_green for phase in phases.values()):
            faults.note(NO_SHORTER.format(rules.min_green))
    speed, crossings = _walking_speed(rules, scenario, faults), scenario.roads.crossing_lengths(signal.id)

    def lengthened(phase: RingPhase) -> RingPhase:
        seconds = max(wanted.get(phase.name, 0.0), walking_time(phase, crossings, speed) if speed else 0.0)
        return replace(phase, needs=seconds) if seconds > phase.least_green else phase

    return rings.with_each(lengthened)


def _walking_speed(rules: TimingRules, scenario: Scenario, faults: Faults) -> float | None:
    if rules.walking_speed and rules.walking_speed > WALKING_SPEED:
        raise InputError(f"walking_speed {rules.walking_speed:g}: safety allows at most {WALKING_SPEED:g} m/s")
    if rules.walking_speed and not scenario.roads.crossings:
        faults.note("walking_speed has no effect, as the network has no signalled crossing")
    return rules.walking_speed
