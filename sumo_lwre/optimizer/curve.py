"""One `tradeoff`: plans from the least delay to the least emission."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from statistics import fmean

import numpy as np

from sumo_lwre.model.goals import Cap, Objective
from sumo_lwre.optimizer.candidate import Candidate
from sumo_lwre.optimizer.course import opening_steps
from sumo_lwre.optimizer.goals import Goals
from sumo_lwre.optimizer.loop import Step, solve
from sumo_lwre.optimizer.proposing import Proposers
from sumo_lwre.optimizer.ranking import Ranking
from sumo_lwre.optimizer.runs import next_run
from sumo_lwre.optimizer.session import Session


def find_curve(session: Session, goals: Goals, points: int) -> list[Candidate]:
    """Return up to `points` plans, by rising delay. They and the own programs are checked on the same seeds."""
    session.budget.wanted_checks = session.parameters.other_days * (points + 1)
    session.budget.check_share = session.parameters.check_share_under_limits
    session.run_own_programs(1)
    goals = goals.resolved(session.own.checks)
    session.styling.fit_to(session.budget)
    solve(session, _steps(session, goals, points))

    highest = _grams_of_best(session, goals.aiming_at(Objective()), goals.objective)
    chosen = _frontier(session.correct(_capped(session, goals, highest)).ranking, goals, points)
    session.progress(f"Checking {len(chosen)} plans in SUMO, on fresh seeds")
    for count in range(1, session.parameters.other_days + 1):
        due = [candidate for candidate in (session.own, *chosen) if len(candidate.checks) < count]
        if count > 1 and session.budget.affordable_checks() < len(due):
            break
        session.runner.run([next_run(candidate, "check") for candidate in due])
    checked = [candidate for candidate in chosen if candidate.checks]
    seeds = min(len(candidate.checks) for candidate in (session.own, *checked))
    return sorted(checked, key=lambda candidate: fmean(run.whole.delay for run in candidate.checks[:seeds]))


def _steps(session: Session, goals: Goals, points: int) -> Iterator[Step]:
    """Find the two ends of the curve, and then cap the mean emission at even levels between them."""
    free = session.settings.timing == "free" and session.styling.some_fixed
    yield from opening_steps(session, goals)
    yield Step(Proposers(session, "free" if free else "varying"), goals, 1 / (points - 1))
    highest = _grams_of_best(session, goals.aiming_at(Objective()), goals.objective)
    lowest = _grams_of_best(session, goals, goals.objective)
    levels = np.linspace(highest, lowest, points)[1:-1].tolist() if lowest < highest else []
    for n, level in enumerate(levels):
        yield Step(
            Proposers(session, "free" if free else "capped"), _capped(session, goals, level), 1 / (len(levels) - n)
        )


def _grams_of_best(session: Session, goals: Goals, emission: Objective) -> float:
    best = session.correct(goals).ranking.candidates[0]
    return fmean(run.emitted(emission.name, emission.edges) for run in best.runs)


def _capped(session: Session, goals: Goals, grams: float) -> Goals:
    """Return the goals of least delay under a cap on the mean of the curve's emission."""
    cap = Cap(goals.objective.name, goals.objective.edges, grams)
    return replace(goals.aiming_at(Objective(), cap), confidence=0.5).resolved(session.own.checks)


def _frontier(ranking: Ranking, goals: Goals, points: int) -> list[Candidate]:
    """Of the new plans that no other beats on both counts on whole trips, return those at the most even emissions."""
    front: dict[Candidate, float] = {}
    for standing in sorted(ranking.new, key=lambda standing: standing.cost):
        grams = fmean(map(goals.cost, standing.candidate.runs))
        if not standing.holds_back and grams < min(front.values(), default=np.inf):
            front[standing.candidate] = grams
    plans, levels = list(front), np.array(list(front.values()))
    if len(plans) <= points:
        return plans
    nearest = {int(np.abs(levels - aim).argmin()) for aim in np.linspace(levels[0], levels[-1], points)}
    return [plans[n] for n in sorted(nearest)]
