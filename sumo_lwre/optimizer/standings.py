"""What the checks, and the search before them, tell of each candidate."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtr, stdtrit

from sumo_lwre.model.arrays import Array
from sumo_lwre.optimizer.estimates import Estimates
from sumo_lwre.optimizer.parameters import SelectionParameters
from sumo_lwre.optimizer.replications import Candidate

LUCK_PASSES = 5


@dataclass(frozen=True, eq=False)
class Standing:
    """What is known of a candidate: its mean `cost` and `levels`, and whether it `holds_back` traffic.

    The cost has a surcharge for its losers, and it is `unfair` if one is clearly over a limit.
    `chance` is that a fresh run keeps each limit, and `worst` the level that the confidence asked stays under.
    """

    candidate: Candidate
    cost: float
    levels: Array
    worst: Array
    chance: Array
    holds_back: bool
    unfair: bool

    @property
    def least_chance(self) -> float:
        return 0.0 if self.holds_back else float(self.chance.min(initial=1.0))


def standings(estimates: Estimates, field: Sequence[Candidate], parameters: SelectionParameters) -> list[Standing]:
    """Of every candidate that has been run, cheapest first. The first of the `field` is the own programs.

    The limits are judged by Student's prediction bound for one more run. New plans share what their checks tell of
    the spread; but they differ in it, so each one's own runs count twice.
    """
    goals, checked = estimates.goals, [candidate for candidate in field[1:] if candidate.checks]
    levels = {candidate: [goals.levels(run) for run in candidate.checks] for candidate in field}
    squares = {candidate: len(own) * np.var(own, axis=0) if own else 0.0 for candidate, own in levels.items()}
    freedom = parameters.spread_worth + sum(len(candidate.checks) - 1 for candidate in checked)
    pooled = parameters.spread_worth * np.square(estimates.spread) + sum(squares[candidate] for candidate in checked)
    luck = _luck(estimates, checked, max(len(candidate.checks) for candidate in field))

    def standing(candidate: Candidate) -> Standing:
        samples = [
            (1.0, estimates.charged(run) - luck[n], levels[candidate][n]) for n, run in enumerate(candidate.checks)
        ]
        if candidate in estimates.candidates:
            n = estimates.candidates.index(candidate)
            samples.append((parameters.search_worth, estimates.cost[n], estimates.levels[n]))
        weights, costs, each = map(np.array, zip(*samples, strict=True))
        cost, mean = float(weights @ costs / weights.sum()), weights @ each / weights.sum()
        variance = (pooled + squares[candidate]) / (freedom + max(len(candidate.checks) - 1, 0))
        reach = np.sqrt(variance * (1 + 1 / weights.sum())) + 1e-12
        outside = np.mean([run.outside_time for run in candidate.runs])
        return Standing(
            candidate,
            cost=cost + abs(cost) * estimates.losers.surcharge(candidate),
            levels=mean,
            worst=mean + stdtrit(freedom, goals.confidence) * reach,
            chance=np.where(mean > 0, stdtr(freedom, (goals.limits - mean) / reach), 1.0),
            holds_back=bool(outside > estimates.outside_limit) and candidate is not field[0],
            unfair=estimates.losers.rule_out(candidate),
        )

    return sorted((standing(candidate) for candidate in field if candidate.runs), key=lambda own: own.cost)


def _luck(estimates: Estimates, checked: Sequence[Candidate], seeds: int) -> Array:
    """What each seed or day adds to any plan's cost, so that plans with more checks and with fewer compare."""
    costs = {candidate: np.array([estimates.charged(run) for run in candidate.checks]) for candidate in checked}
    searched = dict(zip(estimates.candidates, estimates.cost, strict=True))
    luck = np.zeros(seeds)
    for _ in range(LUCK_PASSES):
        total, count = np.zeros(seeds), np.ones(seeds)  # as if one more plan had seen no difference
        for candidate, own in costs.items():
            known = [*(own - luck[: len(own)]), *([searched[candidate]] if candidate in searched else [])]
            total[: len(own)] += own - np.mean(known)
            count[: len(own)] += 1
        luck = total / count
    return luck
