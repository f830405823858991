"""Plans for a whole day: find one for each kind of traffic on a short window, and join them by a schedule."""

from __future__ import annotations

import time
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from statistics import fmean
from typing import NamedTuple

import numpy as np

from sumo_lwre.model.errors import InfeasibleCapsError, InputError
from sumo_lwre.model.plan import Period, Plan, Timing
from sumo_lwre.model.safety import plan_faults, timing_faults
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.signals import Signal
from sumo_lwre.model.switching import sure_greens
from sumo_lwre.optimizer.criteria import Goals
from sumo_lwre.optimizer.replications import Candidate, Stage
from sumo_lwre.optimizer.session import Session
from sumo_lwre.optimizer.settings import MOST_DAY_PLANS, slots_for
from sumo_lwre.optimizer.surrogate import Surrogate
from sumo_lwre.optimizer.work_log import WorkLog
from sumo_lwre.runtime.progress import silent
from sumo_lwre.runtime.window import WindowWorkers
from sumo_lwre.scoring.score import Scorer
from sumo_lwre.scoring.typical import towards_typical
from sumo_lwre.search.day import DayProfile, cheapest_schedule, slot_costs
from sumo_lwre.search.transitions import joined

ALL_DAY = -1  # labels the plan that need not be fit to switch
SHORTEST_OWN = 300.0  # seconds that a period of the scenario's own schedule must last, to get a plan
CAP_SHARE = 0.97  # of a cap, at which the mean of each window aims; a day's total scatters little

Finder = Callable[[Session, Goals], Candidate]


class Part(NamedTuple):
    """The `window` on which the plan with this `label` is found."""

    label: int
    window: tuple[float, float]


def own_switches(scenario: Scenario) -> list[float]:
    """The times at which the scenario's WAUTs begin a period for signals that may be timed."""
    end, times = min(scenario.end or np.inf, scenario.last_departure), [scenario.begin]
    timed = [signal for signal in scenario.signals if not signal.left_alone]
    for when in sorted({when for signal in timed for when, _ in signal.schedule}):
        changes = any(signal.at(when).program_id != signal.at(times[-1]).program_id for signal in timed)
        if changes and times[-1] + SHORTEST_OWN <= when <= end - SHORTEST_OWN:
            times.append(when)
    return times[1:]


def wants_day_plans(session: Session) -> bool:
    settings = session.settings
    return bool(
        settings.day_plans or (settings.timing in ("splits", "fixed") and own_switches(session.workers.scenario))
    )


def propose_day(session: Session, goals: Goals, find: Finder) -> None:
    """Add and run two candidates: plans that switch, and one for the whole day. `find` optimises a window."""
    began, scenario = time.monotonic(), session.workers.scenario
    surrogate = session.correct(goals)
    if not surrogate.space.timed:
        return
    switches = [] if session.settings.day_plans else own_switches(scenario)
    profile = DayProfile.of(surrogate.problem.model, min(scenario.end or np.inf, scenario.last_departure), switches)
    labels = _own_labels(scenario, profile, switches)
    if keeps_schedule := bool(switches) and max(labels) < MOST_DAY_PLANS:
        session.progress(f"Timing each of the {len(switches) + 1} periods of the scenario's WAUTs")
    else:
        labels = profile.alike(session.settings.day_plans or MOST_DAY_PLANS)
    load = {label: float(profile.entering[np.equal(labels, label)].mean()) for label in set(labels)}
    parts = [Part(label, profile.window(labels, label)) for label in sorted(load, key=lambda label: -load[label])]
    parts += [Part(ALL_DAY, parts[0].window)] if session.stylist.menus else []
    # The model of the day is made and scored a few more times, and both candidates are run.
    budget, found = session.budget, dict[int, Plan]()
    reserve = 4 * (time.monotonic() - began) + budget.waves(2) * budget.run_seconds(check=False)
    try:
        _find_all(session, goals, [part for part in parts if load.get(part.label, 1)], reserve, find, found)
    finally:  # after Ctrl-C, the plans so far make a day too
        refine = not (keeps_schedule or goals.watched)
        candidates = _candidates(scenario, surrogate, profile, labels, parts, found, refine=refine)
        session.candidates += candidates
    session.progress("Running the whole day in SUMO")
    session.simulate(candidates)


def _own_labels(scenario: Scenario, profile: DayProfile, switches: Sequence[float]) -> list[int]:
    """Periods with the same own programs share a plan."""
    starts = [max((t for t in switches if t <= slot), default=scenario.begin) for slot in profile.times[:-1]]
    keys = {start: tuple(signal.at(start).program_id for signal in scenario.signals) for start in starts}
    distinct = list(dict.fromkeys(keys.values()))
    return [distinct.index(keys[start]) for start in starts]


def _find_all(
    session: Session, goals: Goals, parts: Sequence[Part], reserve: float, find: Finder, found: dict[int, Plan]
) -> None:
    """In waves of as many windows as there are workers. Each has a thread here, and its share of the workers."""
    log, pool = session.budget.log, session.workers
    count, done = log.decide("workers", lambda: pool.count), 0
    threads = ThreadPoolExecutor(count)
    try:
        while wave := parts[done : done + count]:
            session.progress(f"Timing windows {done + 1} to {done + len(wave)} of {len(parts)}")
            seconds = max(0.1, (session.budget.spare - reserve) * len(wave) / (len(parts) - done))
            earlier = log.recall("windows") or [None] * len(wave)
            own = [
                _session(session, goals, part, count // len(wave), seconds, WorkLog(notes))
                for part, notes in zip(wave, earlier, strict=True)
            ]
            for part, future in zip(wave, [threads.submit(_best, find, *pair) for pair in own], strict=True):
                found |= {part.label: plan} if (plan := future.result()) else {}
            log.note("windows", [window.budget.log.entries for window, _ in own])
            for window, _ in own:
                session.solves += window.solves
                session.model_plans += window.model_plans
            done += len(wave)
    finally:
        threads.shutdown(wait=False, cancel_futures=True)


def _session(
    day: Session, goals: Goals, part: Part, workers: int, seconds: float, log: WorkLog
) -> tuple[Session, Goals]:
    """A window is only a sample of its periods, so it is timed for other days. Each takes the same share off a cap."""
    pool, own = WindowWorkers(day.workers, workers, *part.window), day.own.checks
    levels = [fmean(run.emitted(cap.pollutant, cap.edges) for run in own) + 1e-9 for cap in goals.caps]
    caps = (
        replace(c, limit=100 * CAP_SHARE * c.limit / g, percent=True) for c, g in zip(goals.caps, levels, strict=True)
    )
    share = (part.window[1] - part.window[0]) / (own[0].end - own[0].begin)
    equity = tuple(replace(bound, limit=share * bound.limit) for bound in goals.equity)
    goals = replace(goals, caps=tuple(caps), equity=equity, confidence=0.5, typical=True)
    changes = {"time_limit": seconds, "slots": slots_for(workers), "timing": "fixed", "demand": "typical"}
    settings = day.settings.model_copy(update=changes)
    calibration = day.corrector.calibration if settings.calibrated else None
    session = Session(
        pool,
        settings,
        goals,
        began=time.monotonic(),
        log=log,
        calibration=calibration,
        progress=silent,
        switchable=part.label != ALL_DAY,
    )
    return session, goals


def _best(find: Finder, session: Session, goals: Goals) -> Plan | None:
    """Where the own programs win, or no plan meets a window's share of a cap, the next best may still serve the day."""
    scenario, chosen = session.workers.scenario, None
    with suppress(InputError, InfeasibleCapsError):
        chosen = find(session, goals)
    if chosen is None or chosen is session.own:
        own = {s.id: Timing.own(s, scenario.begin) for s in scenario.signals if s.kind == "static" and not s.left_alone}
        everyone = len(own) == sum(not signal.left_alone for signal in scenario.signals)
        if chosen and everyone and not plan_faults(Plan(own), scenario.signals):
            return Plan(own)
        ranked = [c for c in (*session.corrector.ranking, *session.candidates) if c.plan.timings and not c.failed]
        chosen = next(iter(ranked), None)
    return chosen.plan if chosen else None


def _candidates(
    scenario: Scenario,
    surrogate: Surrogate,
    profile: DayProfile,
    labels: Sequence[int],
    parts: Sequence[Part],
    found: Mapping[int, Plan],
    *,
    refine: bool,
) -> list[Candidate]:
    """The `parts` are busiest first."""
    known = [part.label for part in parts if part.label in found and part.label != ALL_DAY]
    if not known:
        return []
    problem = surrogate.problem if surrogate.goals.typical else towards_typical(surrogate.problem, 1.0)
    costs, switching = slot_costs(problem, profile, [found[label] for label in known])
    if refine:
        labels = [known[n] for n in cheapest_schedule(costs, switching)]
    periods = profile.periods([label if label in known else known[0] for label in labels])
    numbers = {label: n for n, label in enumerate(dict.fromkeys(period.number for period in periods), start=1)}
    periods = [Period(begin, numbers[label]) for begin, label in periods]
    plans = {numbers[label]: found[label] for label in known if label in numbers}
    timings = {
        s.id: timing for s in scenario.signals if (timing := _day_of(s, plans, periods, float(profile.times[-1])))
    }
    single = found.get(ALL_DAY) or found[known[int(costs.sum(axis=0).argmin())]]
    steady = Plan({name: timing.at(scenario.begin) for name, timing in single.timings.items()})
    both: list[tuple[Plan, Stage]] = [(steady, "single")]
    if any(timing.programs for timing in timings.values()) or timings != steady.timings:
        both.insert(0, (Plan(timings, periods=tuple(periods) if periods[1:] else ()), "sumo"))
    delays = Scorer(surrogate.problem).scores([plan for plan, _ in both]).delay.sum(axis=1).tolist()
    must_change = {signal.id for signal in scenario.signals if signal.must_change}
    return [
        Candidate(plan, stage, delay, periodic=False, failed=not must_change <= plan.timings.keys())
        for (plan, stage), delay in zip(both, delays, strict=True)
    ]


def _day_of(signal: Signal, plans: Mapping[int, Plan], periods: Sequence[Period], end: float) -> Timing | None:
    """The `plans` are busiest first. A signal that cannot switch has the timing of the busiest all day."""
    timings = {number: plan.timings.get(signal.id) for number, plan in plans.items()}
    if (busiest := next(filter(None, timings.values()), None)) is None:
        return None
    steady = busiest.at(periods[0].begin)
    if not all(sure_greens(signal, timing) for timing in timings.values() if timing):
        return steady
    day = joined(signal, {number: timing or busiest for number, timing in timings.items()}, periods, end)
    return steady if not day.programs or any(timing_faults(signal, day)) else day
