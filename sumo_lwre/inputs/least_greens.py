"""The minimum greens that the engineer's rules ask for, directly or for walkers."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from sumo_lwre.inputs.faults import Faults, quoted
from sumo_lwre.model.controllers.kinds import controller_of
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.rules import TimingRules
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.signal_groups import WALKING_SPEED, Crosswalk, SignalGroups, WalkTime
from sumo_lwre.model.signals import Signal

MinGreen = float | dict[int, float]


def with_least_greens(
    signal: Signal, min_greens: Sequence[MinGreen], rules: TimingRules, scenario: Scenario, faults: Faults
) -> Signal:
    """Return the signal with longer minima. `min_greens` go from the widest rule to the narrowest."""
    walking_speed = rules.walking_speed
    if walking_speed and walking_speed > WALKING_SPEED:
        raise InputError(f"walking_speed {walking_speed:g}: safety allows at most {WALKING_SPEED:g} m/s")
    if walking_speed and not scenario.roads.crossings:
        faults.note("walking_speed has no effect, as the network has no signalled crossing")
    has_walkers = scenario.roads.crossings or any(other.groups.walks for other in scenario.signals)
    if (rules.walk or rules.dont_walk) and not has_walkers:
        faults.note("walk and dont_walk have no effect, as no signal has a crossing or walk times of its own")
    elif rules.full_walk_times and not any(other.groups.walks for other in scenario.signals):
        faults.note("full_walk_times has no effect, as no signal has walk times of its own")
    controller = controller_of(replace(signal, groups=replace(signal.groups, walks=ruled_walks(signal.groups, rules))))
    try:
        return controller.with_least_greens(_wanted(controller.green_limits(), min_greens, faults), walking_speed)
    except InputError as error:
        raise InputError(f"signal {quoted(signal.id)}: {error}") from None


def ruled_walks(groups: SignalGroups, rules: TimingRules) -> dict[int, WalkTime]:
    """Return each crossing's walk times. The rules lengthen those of the timing, and what they set binds in full."""
    if not (rules.walk or rules.dont_walk):
        return {link: time._replace(in_full=bool(rules.full_walk_times)) for link, time in groups.walks.items()}

    def ruled(link: int) -> WalkTime:
        own, length = groups.walks.get(link, WalkTime(0.0, 0.0)), groups.crossings.get(link, Crosswalk(0, 0, 0)).length
        to_cross = Crosswalk.of_length(length, rules.walking_speed or WALKING_SPEED).clearance
        dont_walk = to_cross if rules.dont_walk == "by_length" else rules.dont_walk or 0.0
        return WalkTime(max(own.walk, rules.walk or 0.0), max(own.dont_walk, dont_walk), in_full=True)

    return {link: ruled(link) for link in sorted({*groups.walks, *groups.crossings})}


def _wanted(limits: dict[int, tuple[float, float]], min_greens: Sequence[MinGreen], faults: Faults) -> dict[int, float]:
    """Return the seconds by phase. A number overrules all wider rules, and a table only for the phases it names."""
    general, table = 0.0, dict[int, float]()
    for rule in min_greens:
        if isinstance(rule, dict):
            table |= rule
        else:
            general, table = rule, {}
    for number, seconds in table.items():
        if number not in limits:
            raise InputError(f"min_green names phase {number}, which its program does not show")
        if seconds < (safe := limits[number][0]):
            raise InputError(f"min_green of phase {number} is {seconds:g} s, but safety needs {safe:g} s")
    others = [number for number, (least, most) in limits.items() if general and least < most and number not in table]
    if any(general < limits[number][0] for number in others):
        faults.note(f"a min_green of {general:g} s does not shorten greens that need more to be safe")
    return dict.fromkeys(others, general) | table
