"""Why no plan is returned, when none keeps the limits."""

from __future__ import annotations

from collections.abc import Sequence

from sumo_lwre.model.errors import InfeasibleCapsError
from sumo_lwre.model.goals import Cap
from sumo_lwre.model.problem import Problem
from sumo_lwre.optimizer.criteria import Goals
from sumo_lwre.optimizer.session import Session
from sumo_lwre.optimizer.standings import Standing
from sumo_lwre.optimizer.surrogate import Surrogate

PROOF_SECONDS = 3.0
PROOF_ROOM = 3.0  # spreads by which the model's bound must clear the limit


def _bound(problem: Problem, cap: Cap, seconds: float) -> float:
    from sumo_lwre.milp.bounds import lowest_possible

    return max(0.0, lowest_possible(problem, cap, seconds))


def floors(session: Session, surrogate: Surrogate) -> dict[str, float]:
    """By cap: grams under which the model proves that no safe plan can go, less the model's error in SUMO."""
    problem, budget, estimates = surrogate.aimed(0.0), session.budget, surrogate.estimates

    def solve() -> list[float]:
        seconds = min(PROOF_SECONDS, max(0.1, budget.remaining / 10)) / budget.waves(len(problem.caps))
        futures = [session.workers.submit_within(60 + seconds, _bound, problem, cap, seconds) for cap in problem.caps]
        return [future.result() for future in futures]

    bounds = budget.log.decide("bounds", solve)
    return {
        cap.name: float(bounds[n] + min(0.0, estimates.bias[n]) - PROOF_ROOM * estimates.spread[n])
        for n, cap in enumerate(problem.caps)
    }


def infeasible(goals: Goals, standings: Sequence[Standing], floor: dict[str, float]) -> InfeasibleCapsError:
    """Names each limit that the nearest plan misses, the lowest level reached, and whether that is a proof."""
    admitting = [standing for standing in standings if not standing.holds_back]
    nearest = min(admitting, key=lambda standing: (standing.worst / (goals.limits + 1e-9)).max())
    lines = ["no plan meets the caps."]
    for n, bound in enumerate(goals.bounds):
        if nearest.worst[n] <= bound.limit:
            continue
        lowest = min(standing.levels[n] for standing in admitting)
        line = (
            f"{bound.name}: the limit is {bound.limit:.6g} g, and the lowest level reached in SUMO is {lowest:.6g} g."
        )
        if floor.get(bound.name, 0.0) > bound.limit:
            line += f" Infeasibility is proven on the model: no safe plan goes below {floor[bound.name]:.6g} g."
        else:
            line += " Infeasibility is not proven: no plan was found in the time limit."
        lines.append(line)
    relaxed = [
        f"{bound.name}={1.001 * max(worst, bound.limit):.6g}"
        + (f" (+{100 * (worst / bound.limit - 1):.1f}%)" if worst > bound.limit > 0 else "")
        for bound, worst in zip(goals.bounds, nearest.worst, strict=True)
    ]
    lines.append(
        f"The least relaxation that a plan was seen to meet, with the margin between seeds: {', '.join(relaxed)}"
    )
    return InfeasibleCapsError("\n".join(lines))
