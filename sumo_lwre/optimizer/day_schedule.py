"""Join the plans of a day's windows into one that switches by the time of day."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from itertools import groupby

from sumo_lwre.model.plan import Period, Plan, Timing
from sumo_lwre.model.safety import timing_faults
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.signals import Signal
from sumo_lwre.model.switching import sure_greens
from sumo_lwre.optimizer.settings import Settings
from sumo_lwre.search.transitions import joined

SHORTEST_OWN = 300.0  # seconds that a period of the scenario's own schedule must last, to get a plan


def day_end(scenario: Scenario) -> float:
    return min(scenario.end or math.inf, scenario.last_departure)


def own_switches(scenario: Scenario) -> list[float]:
    """Return the times at which the scenario's WAUTs begin a period for signals that may be timed."""
    times = [scenario.begin]
    timed = [signal for signal in scenario.signals if not signal.left_alone]
    for when in sorted({when for signal in timed for when, _ in signal.schedule}):
        changes = any(signal.at(when).program_id != signal.at(times[-1]).program_id for signal in timed)
        if changes and times[-1] + SHORTEST_OWN <= when <= day_end(scenario) - SHORTEST_OWN:
            times.append(when)
    return times[1:]


def wants_day_plans(scenario: Scenario, settings: Settings) -> bool:
    """Whether the user asked for day plans, or the scenario's own programs switch by the time of day."""
    return bool(settings.day_plans or (settings.timing in ("splits", "fixed") and own_switches(scenario)))


def scheduled(scenario: Scenario, plans: Mapping[int, Plan], periods: Sequence[Period], single: Plan) -> Plan | None:
    """Return the plan that runs these `plans`, by label, in these `periods`. Return None if no signal would switch.

    A signal that cannot switch has its timing in the `single` plan all day.
    """
    numbers = {label: n for n, label in enumerate(dict.fromkeys(period.number for period in periods), start=1)}
    periods = [Period(begin, numbers[label]) for begin, label in periods]
    timings = dict(single.timings)
    for signal in scenario.signals:
        by_number = {number: plans[label].timings.get(signal.id) for label, number in numbers.items()}
        if switching := _switching(signal, by_number, periods, day_end(scenario)):
            timings[signal.id] = switching
    if timings == single.timings:
        return None
    return Plan(timings, periods=_periods_that_run(periods, list(timings.values())))


def _switching(
    signal: Signal, timings: Mapping[int, Timing | None], periods: Sequence[Period], end: float
) -> Timing | None:
    usable = {number: timing for number, timing in timings.items() if timing and sure_greens(signal, timing)}
    if len(usable) < len(timings):
        return None
    day = joined(signal, usable, periods, end)
    return day if day.programs and not any(timing_faults(signal, day)) else None


def _periods_that_run(periods: Sequence[Period], timings: Sequence[Timing]) -> tuple[Period, ...]:
    """Leave out the periods to whose plan no signal found a safe switch."""
    begun = {periods[0]}
    for timing in timings:
        for program in timing.programs:
            of_plan = [period for period in periods if period.number == program.number]
            if of_plan:
                begun.add(min(of_plan, key=lambda period: abs(period.begin - program.since)))
    return tuple(next(same) for _, same in groupby(sorted(begun), key=lambda period: period.number))
