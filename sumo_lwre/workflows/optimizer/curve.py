"""The course of one `tradeoff`: plans from the least delay to the least emission."""

from __future__ import annotations

from collections.abc import Callable
from statistics import fmean

import numpy as np

from sumo_lwre.model.goals import Cap, Objective
from sumo_lwre.workflows.optimizer.belief import outside_time
from sumo_lwre.workflows.optimizer.goals import Goals
from sumo_lwre.workflows.optimizer.session import Session
from sumo_lwre.workflows.optimizer.trials import Trial

CHECK_SHARE = 0.3  # of the time limit
FEWEST_CHECKS, MOST_CHECKS = 2, 6


def find_curve(session: Session, emission: Objective, points: int) -> list[Trial]:
    """Up to `points` plans, by rising delay. They and the own programs are checked on the same seeds."""
    bench, limit = session.bench, session.settings.time_limit
    bench.emissions = True
    session.start(1)

    def checks() -> int:
        affordable = CHECK_SHARE * limit / bench.seconds(check=True) * bench.workers.count / (points + 1)
        return min(max(int(affordable), FEWEST_CHECKS), MOST_CHECKS)

    def reserve() -> float:
        return bench.waves(checks() * (points + 1)) * bench.seconds(check=True) + 0.02 * limit

    def leaving(parts: int) -> Callable[[], float]:
        """The reserve that leaves an equal time to each of `parts` later searches."""
        later = (bench.remaining - reserve()) * parts / (parts + 1)
        return lambda: reserve() + max(later, 0.0)

    def grams(trial: Trial) -> float:
        return trial.runs[-1].emitted(emission.name, emission.edges)

    def capped(level: float) -> Goals:
        return Goals(caps=(Cap(emission.name, emission.edges, level),), confidence=0.5)

    session.explore(Goals(), reserve, effort=0.5)
    session.improve(Goals(), leaving(points - 1))
    session.improve(Goals(emission), leaving(points - 2))
    highest = grams(session.learn(Goals(), 0.0).ranked()[0])
    lowest = grams(session.learn(Goals(emission), 0.0).ranked()[0])
    for n, level in enumerate(np.linspace(highest, lowest, points)[1:-1] if lowest < highest else ()):
        session.improve(capped(float(level)), leaving(points - 3 - n))
    chosen = _frontier(session, capped(highest), points)
    session.progress(f"Checking {len(chosen)} plans in SUMO, on fresh seeds")
    for count in range(1, checks() + 1):
        due = [trial for trial in (session.own, *chosen) if len(trial.checks) < count]
        if count > 1 and bench.remaining < bench.waves(len(due)) * bench.seconds(check=True):
            break
        bench.run(checks=due)
    checked = [trial for trial in chosen if trial.checks]
    return sorted(checked, key=lambda trial: fmean(run.delay for run in trial.checks))


def _frontier(session: Session, goals: Goals, points: int) -> list[Trial]:
    """Of the plans that no other beats on both counts, those nearest to evenly spaced emissions."""
    belief = session.learn(goals, 0.0)
    front: list[tuple[float, Trial]] = []
    for n in np.argsort(belief.cost, kind="stable"):
        trial, level = belief.trials[n], float(belief.levels[n, 0])
        fair = trial is not session.own and outside_time(trial.runs[-1]) <= belief.outside_limit
        if fair and (not front or level < front[-1][0]) and all(trial.plan != other.plan for _, other in front):
            front.append((level, trial))
    if len(front) <= points:
        return [trial for _, trial in front]
    levels = np.array([level for level, _ in front])
    nearest = {int(np.abs(levels - aim).argmin()) for aim in np.linspace(levels[0], levels[-1], points)}
    return [front[n][1] for n in sorted(nearest)]
