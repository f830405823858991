"""What the checks, and the search before them, tell of each candidate."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from sumo_lwre.model.arrays import Array
from sumo_lwre.model.recording import Recording
from sumo_lwre.optimizer.chances import Scatter, without_jams
from sumo_lwre.optimizer.criteria import Goals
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

    New plans share what their runs tell of the scatter between runs. Confirmations count as checks of the limits.
    """
    goals, checked = estimates.goals, [candidate for candidate in field[1:] if candidate.checks]
    scatter = _scatter(estimates, field, parameters)
    luck = _luck(estimates, checked, max(len(candidate.checks) for candidate in field))

    def standing(candidate: Candidate) -> Standing:
        costs = [(1.0, estimates.charged(run) - luck[n]) for n, run in enumerate(candidate.checks)]
        own = _levels(goals, [*candidate.checks, *candidate.confirmations])
        levels, runs = own.sum(axis=0), float(len(own))
        if candidate in estimates.candidates:
            n, worth = estimates.candidates.index(candidate), parameters.search_worth
            costs.append((worth, estimates.cost[n]))
            levels, runs = levels + worth * estimates.levels[n], runs + worth
        weights, each = np.array(costs).T
        cost, mean, known = float(weights @ each / weights.sum()), levels / runs, scatter.with_own(own)
        outside = np.mean([run.outside_time for run in candidate.runs])
        return Standing(
            candidate,
            cost=cost + abs(cost) * estimates.losers.surcharge(candidate),
            levels=mean,
            worst=known.worst(goals.confidence, mean, runs),
            chance=known.chance(goals.limits, mean, runs),
            holds_back=bool(outside > estimates.outside_limit) and candidate is not field[0],
            unfair=estimates.losers.rule_out(candidate),
        )

    return sorted((standing(candidate) for candidate in field if candidate.runs), key=lambda own: own.cost)


def confirmed(
    standing: Standing, estimates: Estimates, field: Sequence[Candidate], parameters: SelectionParameters
) -> Standing:
    """The winner's standing by its confirmations. Without any, the runs that chose it flatter it, and count as one."""
    goals, candidate = estimates.goals, standing.candidate
    own = _levels(goals, candidate.confirmations)
    known = _scatter(estimates, field, parameters).with_own(
        _levels(goals, [*candidate.checks, *candidate.confirmations])
    )
    mean, runs = (without_jams(own, known.far).mean(axis=0), len(own)) if len(own) else (standing.levels, 1)
    worst, chance = known.worst(goals.confidence, mean, runs), known.chance(goals.limits, mean, runs)
    return replace(standing, levels=mean, worst=worst, chance=chance)


def _levels(goals: Goals, runs: Sequence[Recording]) -> Array:
    return np.array([goals.levels(run) for run in runs]).reshape(len(runs), len(goals.bounds))


def _scatter(estimates: Estimates, field: Sequence[Candidate], parameters: SelectionParameters) -> Scatter:
    telling = (c for c in field if c.confirmations or (c.checks and c is not field[0]))
    plans = [_levels(estimates.goals, [*candidate.checks, *candidate.confirmations]) for candidate in telling]
    return Scatter.of(plans, estimates.spread, parameters)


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
