"""Who loses under a candidate, beside the scenario's own programs."""

from __future__ import annotations

import math
from collections.abc import Sequence
from statistics import fmean

from sumo_lwre.optimizer.candidate import Candidate
from sumo_lwre.optimizer.goals import Goals
from sumo_lwre.optimizer.parameters import Parameters
from sumo_lwre.scoring.comparison import whole_trips
from sumo_lwre.scoring.fairness import OTHER_DAYS, Burden, group_burdens, measured_losers
from sumo_lwre.scoring.measures import Measure
from sumo_lwre.scoring.score import OTHER_DAY_WEIGHT


def measured_losers_of(goals: Goals, own: Candidate, candidate: Candidate) -> list[Burden]:
    """Return the limits of fairness that SUMO's runs show it to be over, as `validate` would name them."""
    if candidate is own or not candidate.runs:
        return []
    fairness = goals.rules.fairness
    if goals.typical:  # its runs are on other days already, and its cross-checks on the given one
        fairness = fairness.model_copy(update={"other_days": False})
    objective = Measure("objective", "Objective", "", goals.objective_in)
    return measured_losers(fairness, own.runs, candidate.runs, own.cross_checks, candidate.cross_checks, objective)


def other_day_ratios(goals: Goals, own: Candidate, candidate: Candidate) -> list[float]:
    """Return the candidate's cost as a share of the own programs' on each other day that both have had."""
    days = [] if goals.typical else list(zip(own.cross_checks, candidate.cross_checks, strict=False))
    usual = fmean([abs(goals.cost(old)) for old, _ in days] or [0.0]) + 1e-9
    return [1 + (goals.cost(new) - goals.cost(old)) / usual for old, new in days]


def expected_burdens(
    goals: Goals, own: Candidate, candidate: Candidate, forecast: float | None, parameters: Parameters
) -> list[Burden]:
    """Return what each group bears, over its limit or not. On other days the model's `forecast` counts as some days."""
    if candidate is own:
        return []
    fairness = goals.rules.fairness
    burdens = group_burdens(fairness, whole_trips(own.runs), whole_trips(candidate.runs))
    ratios = other_day_ratios(goals, own, candidate)
    ratios += [] if forecast is None else [forecast] * round(parameters.prior_runs)
    if ratios and fairness.other_days:
        burdens.append(Burden(OTHER_DAYS, 1.0, fmean(ratios), 1.0, parameters.day_noise / math.sqrt(len(ratios))))
    return burdens


def unfairness(burdens: Sequence[Burden], parameters: Parameters) -> float:
    """Sum the shares by which groups are over their limits. Each begins a little short of it, as other seeds differ.

    A group's few runs are noisy, so it counts half.
    """
    total = 0.0
    for burden in burdens:
        if burden.who == OTHER_DAYS:
            total += OTHER_DAY_WEIGHT * max(0.0, burden.after - parameters.other_day_aim)
        else:
            near_limit = max((burden.aim + burden.limit) / 2, 1e-9)
            total += max(0.0, burden.after / near_limit - 1) / 2
    return total


def fairness_binds(goals: Goals) -> bool:
    """Whether a fair plan comes before any unfair one that keeps the same limits."""
    return goals.rules.fairness.enforce and goals.objective.is_delay


def fairness_price(goals: Goals, parameters: Parameters) -> float:
    if not goals.rules.fairness.enforce:
        return 0.0
    comes_first = fairness_binds(goals) and not goals.bounds
    return parameters.fairness_price if comes_first else parameters.second_fairness_price
