"""Plans for a whole day: find one for each kind of traffic on a short window, and join them by a schedule."""

from __future__ import annotations

import time
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from statistics import fmean
from typing import NamedTuple

import numpy as np

from sumo_lwre.microsim.batch import fresh_seeds
from sumo_lwre.model.controllers.style import Style
from sumo_lwre.model.plan import ControlKind, Plan
from sumo_lwre.model.signals import Signal
from sumo_lwre.optimizer import course
from sumo_lwre.optimizer.budget import Pace, Round
from sumo_lwre.optimizer.candidate import Candidate
from sumo_lwre.optimizer.day_schedule import day_end, own_switches, scheduled
from sumo_lwre.optimizer.goals import Goals
from sumo_lwre.optimizer.loop import Step, solve
from sumo_lwre.optimizer.problems import Problems
from sumo_lwre.optimizer.proposing import Proposers
from sumo_lwre.optimizer.session import Session, TooLittleTimeError
from sumo_lwre.optimizer.settings import MOST_DAY_PLANS, slots_for
from sumo_lwre.optimizer.work_log import WorkLog
from sumo_lwre.runtime.progress import silent
from sumo_lwre.runtime.window import WindowWorkers
from sumo_lwre.scoring.typical import towards_typical
from sumo_lwre.search.day import DayProfile, cheapest_schedule, slot_costs
from sumo_lwre.search.styles import menu, switching_menu


class DayWindow(NamedTuple):
    """A stretch of time that stands for the slots with this `label`, which have `weight` times its traffic."""

    label: int
    begin: float
    end: float
    weight: float


class DayPlans:
    """A source of two candidates: plans that switch by the time of day, and the best of them for the whole day."""

    def __init__(self, session: Session) -> None:
        self._session, self._scenario = session, session.workers.scenario
        self._found: dict[int, Candidate] = {}

    def pace(self) -> Pace:
        return Pace(runs=2, least_seconds=self._session.parameters.least_milp_seconds, tuning_share=0.0, most_rounds=1)

    def propose(self, problems: Problems, this: Round) -> list[Candidate]:
        session, scenario = self._session, self._scenario
        switches = [] if session.settings.day_plans else own_switches(scenario)
        profile = DayProfile.of(problems.model.problem.model, day_end(scenario), switches)
        own_labels = self._own_labels(profile, switches)
        keeps_schedule = bool(switches) and max(own_labels) < MOST_DAY_PLANS
        labels = own_labels if keeps_schedule else profile.alike(session.settings.day_plans or MOST_DAY_PLANS)
        windows = _windows(profile, labels)
        try:
            self._time_windows(problems, windows, (1 - session.parameters.short_share) * this.seconds)
        except KeyboardInterrupt:
            # The plans so far make a day too.
            if self._found:
                session.add(self._joined(problems, profile, labels, next(iter(self._found))))
            raise
        if not self._found:
            return []

        plans = [candidate.nominal for candidate in self._found.values()]
        typical = problems.model.problem
        if problems.goals.follows_bursts:
            typical = towards_typical(typical, 1.0)
        costs, switching = slot_costs(typical, profile, plans)
        timed = list(self._found)
        best = timed[int(costs.sum(axis=0).argmin())]
        if len(timed) > 1 and any(candidate.plan.responsive for candidate in self._found.values()):
            best = self._best_in_sumo(problems.goals, windows)
        # Under limits, each window's plan has taken its share off the emissions, which holds only in its own periods.
        if not keeps_schedule and not problems.goals.bounds:
            labels = [timed[n] for n in cheapest_schedule(costs, switching)]
        session.progress("Running the whole day in SUMO")
        return self._joined(problems, profile, labels, best)

    def _own_labels(self, profile: DayProfile, switches: Sequence[float]) -> list[int]:
        """Give the same label to the slots in which the signals run the same own programs."""
        scenario = self._scenario
        starts = [max((t for t in switches if t <= slot), default=scenario.begin) for slot in profile.times[:-1]]
        programs = {start: tuple(signal.at(start).program_id for signal in scenario.signals) for start in starts}
        distinct = list(dict.fromkeys(programs.values()))
        return [distinct.index(programs[start]) for start in starts]

    def _time_windows(self, problems: Problems, windows: Sequence[DayWindow], seconds: float) -> None:
        """Time as many windows at once as there are workers. Each has a thread here, and its share of the workers."""
        session, log, deadline = self._session, self._session.budget.log, time.monotonic() + seconds
        phased = next((standing.candidate.nominal for standing in problems.ranking.new), Plan())
        threads, done = ThreadPoolExecutor(session.at_once), 0
        try:
            while wave := windows[done : done + session.at_once]:
                session.progress(f"Timing windows {done + 1} to {done + len(wave)} of {len(windows)}")
                each = max(0.1, (deadline - time.monotonic()) * len(wave) / (len(windows) - done))
                earlier = log.recall("windows") or [None] * len(wave)
                parts = [
                    _window_session(
                        session, problems.goals, window, phased, session.at_once // len(wave), each, WorkLog(notes)
                    )
                    for window, notes in zip(wave, earlier, strict=True)
                ]
                for window, future in zip(wave, [threads.submit(_best_for, *part) for part in parts], strict=True):
                    if best := future.result():
                        self._found[window.label] = best
                log.note("windows", [part.budget.log.entries for part, _ in parts])
                for part, _ in parts:
                    session.solves += part.solves
                    session.model_plans += part.model_plans
                done += len(wave)
        finally:
            threads.shutdown(wait=False, cancel_futures=True)
        if missed := len(windows) - len(self._found):
            session.warnings.append(
                f"The time limit left no time for {missed} of the day's {len(windows)} plans; raise --time-limit."
            )

    def _best_in_sumo(self, goals: Goals, windows: Sequence[DayWindow]) -> int:
        """Return the label of the plan that does best on all windows together. Only SUMO can tell that of detectors."""
        session = self._session
        session.progress("Trying each plan on the other windows")
        seeds = fresh_seeds("windows", session.settings.seed, len(windows))
        recorded = {
            "whole_trips": True,
            "emissions": bool(goals.objective.emitted),
            "traffic": bool(goals.objective.edges),
            "journeys": goals.objective.name == "throughput",
        }
        runs = {}
        for window, seed in zip(windows, seeds, strict=True):
            workers = WindowWorkers(session.workers, session.at_once, window.begin, window.end)
            for label, candidate in self._found.items():
                runs[label, window] = workers.simulate(_from(candidate.plan, window.begin), seed=seed, **recorded)
        costs = {label: sum(w.weight * goals.cost(runs[label, w].result()) for w in windows) for label in self._found}
        return min(costs, key=lambda label: costs[label])

    def _joined(self, problems: Problems, profile: DayProfile, labels: Sequence[int], best: int) -> list[Candidate]:
        """Return the schedule, and the plan with the `best` label for the whole day. That also fills in for others."""
        begin, found = self._scenario.begin, self._found[best]
        single = Candidate(_from(found.plan, begin), "single", styles=found.styles)
        single.fixed_time = _from(found.nominal, begin)
        periods = profile.periods([label if label in self._found else best for label in labels])
        plans = {label: candidate.plan for label, candidate in self._found.items()}
        day = scheduled(self._scenario, plans, periods, single.plan)
        if periods[1:] and not day:
            self._session.no_schedule = "no signal can switch safely between the plans that suit its periods"
        candidates = [Candidate(day, "sumo", periodic=False), single] if day else [single]
        delays = problems.model.scorer.scores([candidate.nominal for candidate in candidates]).delay.sum(axis=1)
        return [replace(c, predicted_delay=delay) for c, delay in zip(candidates, delays.tolist(), strict=True)]


def _windows(profile: DayProfile, labels: Sequence[int]) -> list[DayWindow]:
    """Return a window for each label that has traffic, the busiest first."""
    vehicles, starts = profile.entering * profile.seconds, profile.times[:-1]
    rates: Mapping[int, float] = {label: float(profile.entering[np.equal(labels, label)].mean()) for label in labels}
    windows = []
    for label in sorted(filter(rates.get, rates), key=lambda label: -rates[label]):
        begin, end = profile.window(labels, label)
        within = vehicles[(begin <= starts) & (starts < end)].sum()
        windows.append(DayWindow(label, begin, end, float(vehicles[np.equal(labels, label)].sum() / max(within, 1.0))))
    return windows


def _from(plan: Plan, time: float) -> Plan:
    """Return a periodic plan that starts with the cycles that run at this time."""
    return Plan({name: timing.at(time) for name, timing in plan.timings.items()})


def _window_styles(signal: Signal, control: ControlKind) -> list[Style]:
    """Offer the styles between which a signal can switch, and free running, which may serve a whole day better."""
    without_cycle = (style for style in menu(signal, control) if style.mode in ("free", "own"))
    return list(dict.fromkeys([*switching_menu(signal, control), *without_cycle]))


def _window_session(
    day: Session, goals: Goals, window: DayWindow, phased: Plan, workers: int, seconds: float, log: WorkLog
) -> tuple[Session, Goals]:
    """Set up a window's search. It is a sample of its periods, so it is timed for other days.

    Each window takes the same share off the own programs' emissions as a cap does, and a little more for the noise.
    """
    own, noise = day.own.checks, day.parameters.seed_noise
    caps = []
    for cap in goals.caps:
        share = cap.limit / (fmean(run.emitted(cap.pollutant, cap.edges) for run in own) + 1e-9)
        caps.append(replace(cap, limit=100 * (1 - noise) * share, percent=True))
    length = (window.end - window.begin) / (own[0].end - own[0].begin)
    equity = tuple(replace(bound, limit=length * bound.limit) for bound in goals.equity)
    goals = replace(goals, caps=tuple(caps), equity=equity, confidence=0.5, typical=True)
    changes = {"time_limit": seconds, "slots": slots_for(workers), "timing": "fixed", "demand": "typical"}
    session = Session(
        WindowWorkers(day.workers, workers, window.begin, window.end, phased),
        day.settings.model_copy(update=changes | {"day_plans": None}),
        goals,
        began=time.monotonic(),
        log=log,
        calibration=day.corrector.calibration if day.settings.calibrated else None,
        progress=silent,
        styles=_window_styles,
    )
    return session, goals


def _best_for(session: Session, goals: Goals) -> Candidate | None:
    """Return the best new plan for a window, or None if there was no time for one.

    Whether it is fair, keeps the caps and beats the own programs is judged later, on the whole day.
    """
    try:
        goals = course.begin(session, goals)
    except TooLittleTimeError:
        return None
    session.budget.wanted_checks = session.parameters.race_runs // 2
    session.styling.fit_to(session.budget)
    solve(session, course.opening_steps(session, goals))
    solve(session, [Step(Proposers(session, "capped" if goals.bounds else "steady"), goals, 1.0)])
    model = session.correct(goals).model
    runs = min(session.budget.affordable_checks(), session.budget.wanted_checks)
    session.selection(model).race(session.runner, runs, session.at_once)
    ranked = (standing.candidate for standing in session.rank(model).new)
    return next((candidate for candidate in (*ranked, *session.candidates[1:]) if candidate.plan.timings), None)
