"""Why no plan is returned, when none keeps the limits."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from sumo_lwre.model.errors import InfeasibleCapsError
from sumo_lwre.model.goals import Cap
from sumo_lwre.model.problem import Problem
from sumo_lwre.optimizer.problems import Problems
from sumo_lwre.optimizer.ranking import Ranking
from sumo_lwre.optimizer.session import Session


def _bound(problem: Problem, cap: Cap, seconds: float) -> float:
    from sumo_lwre.milp.bounds import lowest_possible

    return max(0.0, lowest_possible(problem, cap, seconds))


def lowest_levels(session: Session, known: Problems) -> dict[str, float]:
    """Return, by cap, the grams under which the model proves that no safe plan can go, less its error in SUMO."""
    budget, parameters, best = session.budget, session.parameters, known.ranking.standings[0]
    problem = replace(known.model.problem, outside_limit=known.natural_outside + known.ranking.outside_slack)

    def solve() -> list[float]:
        seconds = min(parameters.least_milp_seconds, max(0.1, budget.remaining / 10)) / budget.waves(len(problem.caps))
        futures = [session.workers.submit_within(60 + seconds, _bound, problem, cap, seconds) for cap in problem.caps]
        return [future.result() for future in futures]

    bounds = budget.log.decide("bounds", solve)
    levels, modelled = best.levels, known.modelled(best.candidate)
    least_in_sumo = np.minimum(levels.mean, modelled) - parameters.outlier * np.hypot(levels.scatter, levels.error)
    trusted_share = least_in_sumo / (modelled + 1e-9)
    return {cap.name: float(bounds[n] * trusted_share[n]) for n, cap in enumerate(problem.caps)}


def infeasible(ranking: Ranking, lowest: Mapping[str, float]) -> InfeasibleCapsError:
    """Name each limit that the nearest plan misses, the lowest level reached, and whether that is a proof."""
    goals = ranking.goals
    reached = [standing.confirmed_levels for standing in ranking.standings if not standing.holds_back]
    bounds = [levels.bound(goals.confidence) for levels in reached]
    nearest = min(bounds, key=lambda bound: (bound / (goals.limits + 1e-9)).max())
    lines = ["no plan meets the caps."]
    for n, bound in enumerate(goals.bounds):
        if nearest[n] <= bound.limit:
            continue
        least = min(levels.mean[n] for levels in reached)
        line = f"{bound.name}: the limit is {bound.limit:.6g} g, and the lowest level reached in SUMO is {least:.6g} g."
        if lowest.get(bound.name, 0.0) > bound.limit:
            line += f" Infeasibility is proven on the model: no safe plan goes below {lowest[bound.name]:.6g} g."
        else:
            line += " Infeasibility is not proven: no plan was found in the time limit."
        lines.append(line)
    if (nearest <= goals.limits).all():
        lines.append("A plan seemed to, but the time limit left no time to check it; raise --time-limit.")
        return InfeasibleCapsError("\n".join(lines))
    relaxed = [
        f"{bound.name}={1.001 * max(worst, bound.limit):.6g}"
        + (f" (+{100 * (worst / bound.limit - 1):.1f}%)" if worst > bound.limit > 0 else "")
        for bound, worst in zip(goals.bounds, nearest, strict=True)
    ]
    lines.append(
        f"The least relaxation that a plan was seen to meet, with the margin between seeds: {', '.join(relaxed)}"
    )
    return InfeasibleCapsError("\n".join(lines))
