"""The course of one `tradeoff`: plans from the least delay to the least emission."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from statistics import fmean

import numpy as np

from sumo_lwre.model.goals import Cap, Objective
from sumo_lwre.optimizer.budget import Checks
from sumo_lwre.optimizer.criteria import Goals
from sumo_lwre.optimizer.estimates import Estimates
from sumo_lwre.optimizer.loop import Leg, solve
from sumo_lwre.optimizer.replications import Candidate, next_check
from sumo_lwre.optimizer.session import Session

CHECK_SHARE = 0.3  # of the time limit
FEWEST_CHECKS, MOST_CHECKS = 2, 6  # of each point


def find_curve(session: Session, goals: Goals, points: int) -> list[Candidate]:
    """Up to `points` plans, by rising delay. They and the own programs are checked on the same seeds."""
    budget, emission = session.budget, goals.objective
    budget.checks = Checks(CHECK_SHARE, FEWEST_CHECKS * (points + 1), MOST_CHECKS * (points + 1))
    session.run_own_programs(1)
    cleanest, quickest = goals, goals.aiming_at(Objective())

    def grams_of_best(goals: Goals) -> float:
        return session.correct(goals).estimates.ranked()[0].runs[-1].emitted(emission.name, emission.edges)

    def capped(level: float) -> Goals:
        return replace(goals.aiming_at(Objective(), Cap(emission.name, emission.edges, level)), confidence=0.5)

    def legs() -> Iterator[Leg]:
        yield Leg(quickest, 1.5 / (points + 0.5))  # with the sweeps
        yield Leg(cleanest, 1 / (points - 1))
        highest, lowest = grams_of_best(quickest), grams_of_best(cleanest)
        for n, level in enumerate(np.linspace(highest, lowest, points)[1:-1] if lowest < highest else ()):
            yield Leg(capped(float(level)), 1 / (points - 2 - n))

    def select() -> list[Candidate]:
        chosen = _frontier(session.correct(capped(grams_of_best(quickest))).estimates, points)
        session.progress(f"Checking {len(chosen)} plans in SUMO, on fresh seeds")
        for count in range(1, budget.planned_checks // (points + 1) + 1):
            due = [candidate for candidate in (session.own, *chosen) if len(candidate.checks) < count]
            if count > 1 and budget.affordable_checks(risk_one=False) < len(due):
                break
            session.replicator.run([next_check(candidate, "check") for candidate in due])
        checked = [candidate for candidate in chosen if candidate.checks]
        return sorted(checked, key=lambda candidate: fmean(run.delay for run in candidate.checks))

    return solve(session, legs(), select)


def _frontier(estimates: Estimates, points: int) -> list[Candidate]:
    """Of the new plans that no other beats on both counts, those nearest to evenly spaced emissions."""
    front: list[Candidate] = []
    levels: list[float] = []
    for n in np.argsort(estimates.cost, kind="stable"):
        candidate, level = estimates.candidates[n], float(estimates.levels[n, 0])
        new = candidate.stage != "own" and all(candidate.plan != other.plan for other in front)
        if new and not estimates.holds_back[n] and (not front or level < levels[-1]):
            front.append(candidate)
            levels.append(level)
    if len(front) <= points:
        return front
    nearest = {int(np.abs(np.array(levels) - aim).argmin()) for aim in np.linspace(levels[0], levels[-1], points)}
    return [front[n] for n in sorted(nearest)]
