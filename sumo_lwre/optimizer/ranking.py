"""Rank the candidates by all that is known of them. The search and the final selection use this one order."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sumo_lwre.model.arrays import Array
from sumo_lwre.model.recording import Recording
from sumo_lwre.optimizer import losers
from sumo_lwre.optimizer.candidate import Candidate
from sumo_lwre.optimizer.goals import Goals
from sumo_lwre.optimizer.levels import Levels, estimate_levels
from sumo_lwre.optimizer.parameters import Parameters
from sumo_lwre.scoring.fairness import Burden


class Prediction(NamedTuple):
    """What a model expects of a candidate, where it can tell.

    The `cost` may be off by an amount that is common to all candidates with the same `source`.
    `other_days` is its cost on those as a share of the own programs'.
    """

    cost: float | None = None
    levels: Array | None = None
    other_days: float | None = None
    source: str = "traffic"


@dataclass(frozen=True, eq=False)
class Standing:
    """What is known of a candidate that SUMO has run.

    `cost` is the estimate of its objective, and `cost_error` the standard error of that. `merit` adds prices for
    unfairness, for breaking limits and for holding traffic back. It is `unfair` if a loser is beyond noise.
    `levels` rest on the runs by which it may be chosen, and `confirmed_levels` on its confirmations too.
    """

    candidate: Candidate
    cost: float
    cost_error: float
    merit: float
    levels: Levels
    confirmed_levels: Levels
    keeps_limits: bool
    holds_back: bool
    unfair: bool


class Ranking:
    """The `standings` of the candidates that have been run, best first. The first candidate is the own programs.

    Plans that keep the limits come first, and among those the fair ones. Beyond that, the merit decides.
    `quickest` has the least delay, and shows how much waiting to enter is natural. Under emission goals a plan that
    has `outside_slack` vehicle-seconds more of it holds traffic back.
    """

    def __init__(
        self,
        goals: Goals,
        candidates: Sequence[Candidate],
        forecasts: Mapping[Candidate, Prediction],
        parameters: Parameters,
    ) -> None:
        self.goals, self.own = goals, candidates[0]
        self._parameters = parameters
        self._candidates = [candidate for candidate in candidates if candidate.runs]
        self._forecasts = {candidate: forecasts.get(candidate, Prediction()) for candidate in self._candidates}
        self._noise = parameters.day_noise if goals.typical else parameters.seed_noise
        self._least_lost = min(_lost(run) for candidate in self._candidates for run in candidate.runs)
        self._other_day_miss = self._missed_on_other_days()

        self.quickest = min(self._candidates, key=lambda c: float(np.mean([run.whole.delay for run in c.runs])))
        natural = _outside_time(self.quickest)
        self.outside_slack = parameters.outside_share * natural + parameters.outside_seconds * self.quickest.runs[0].due
        self._outside_limit = natural + self.outside_slack if goals.watched else math.inf

        costs = self._costs()
        self._scale = float(np.abs(costs).min())
        modelled = [forecast.levels for forecast in self._forecasts.values()]
        levels = confirmed = estimate_levels(goals, [c.runs for c in self._candidates], modelled, parameters)
        if any(candidate.confirmations for candidate in self._candidates):
            all_runs = [[*c.runs, *c.confirmations] for c in self._candidates]
            confirmed = estimate_levels(goals, all_runs, modelled, parameters)
        self._standings = {
            row[0]: self._standing(*row)
            for row in zip(self._candidates, costs.tolist(), levels, confirmed, strict=True)
        }
        self.standings = sorted(self._standings.values(), key=_order)

    def __getitem__(self, candidate: Candidate) -> Standing:
        return self._standings[candidate]

    @property
    def candidates(self) -> list[Candidate]:
        return [standing.candidate for standing in self.standings]

    @property
    def new(self) -> list[Standing]:
        """The standings of all but the own programs."""
        return [standing for standing in self.standings if not standing.candidate.is_own]

    def burdens(self, candidate: Candidate) -> list[Burden]:
        """Return what each group bears, with the model's forecast joined to the figure for other days."""
        forecast = self._forecasts[candidate].other_days
        forecast = None if forecast is None else forecast + self._other_day_miss
        return losers.expected_burdens(self.goals, self.own, candidate, forecast, self._parameters)

    def _missed_on_other_days(self) -> float:
        """Return by how much the model has missed the cost on other days. It will miss as much for any plan."""
        misses = [
            ratio - forecast.other_days
            for candidate, forecast in self._forecasts.items()
            if forecast.other_days is not None and not candidate.is_own
            for ratio in losers.other_day_ratios(self.goals, self.own, candidate)
        ]
        return sum(misses) / (len(misses) + self._parameters.prior_runs)

    def _standing(self, candidate: Candidate, cost: float, levels: Levels, confirmed: Levels) -> Standing:
        goals, parameters = self.goals, self._parameters
        measured, expected = losers.measured_losers_of(goals, self.own, candidate), self.burdens(candidate)
        unfair = losers.fairness_binds(goals) and any(burden.clearly_over for burden in (*measured, *expected))

        excess = np.maximum(levels.bound(goals.confidence) - goals.limits, 0) / np.maximum(goals.limits, 1e-9)
        # Confirmations only check the plan. They refute it if it now seems to fail three times as often as it may.
        refuted = (1 - confirmed.chance(goals.limits) > 3 * (1 - goals.confidence)).any()
        holds_back = not candidate.is_own and _outside_time(candidate) > self._outside_limit

        surcharge = losers.fairness_price(goals, parameters) * losers.unfairness(expected, parameters)
        surcharge += parameters.excess_price * float(excess.sum()) + holds_back / 2
        return Standing(
            candidate,
            cost=cost,
            cost_error=self._noise * abs(cost) / math.sqrt(len(candidate.runs)),
            merit=cost + self._scale * surcharge,
            levels=levels,
            confirmed_levels=confirmed,
            keeps_limits=not (excess.any() or refuted or holds_back),
            holds_back=holds_back,
            unfair=unfair,
        )

    def _charged(self, run: Recording) -> float:
        """Return the run's cost, with a charge for each vehicle that SUMO took out of a jam."""
        cost = self.goals.cost(run)
        return cost + abs(cost) * self._parameters.teleport_charge * (_lost(run) - self._least_lost)

    def _costs(self) -> Array:
        """Fit each candidate's cost, and what each seed of the checks adds to all, by least squares.

        That lets plans with many checks be compared to plans with few. Each seed's effect is drawn towards zero, and
        is told by the new plans alone, since the own programs may be much worse and stray much further.
        """
        plans = len(self._candidates)
        seeds = max(len(candidate.checks) for candidate in self._candidates)
        unit = np.eye(plans + seeds)
        rows, values = list(unit[plans:]), [0.0] * seeds
        first_costs = self._first_costs()
        for n, candidate in enumerate(self._candidates):
            if candidate in first_costs and not candidate.is_own:
                rows.append(unit[n])
                values.append(first_costs[candidate])
            for seed, run in enumerate(candidate.checks):
                rows.append(unit[n] if candidate.is_own else unit[n] + unit[plans + seed])
                values.append(self._charged(run))
        return np.asarray(np.linalg.lstsq(np.array(rows), np.array(values), rcond=None)[0][:plans])

    def _first_costs(self) -> dict[Candidate, float]:
        """Return the cost of each candidate's first run, drawn towards its forecast as far as noise can explain."""
        costs = {candidate: self._charged(candidate.run) for candidate in self._candidates if candidate.run}
        weight = self._noise**2 / (self._noise**2 + self._parameters.model_error**2)
        misses: dict[str, dict[Candidate, float]] = {}
        for candidate in sorted(costs, key=lambda candidate: costs[candidate]):
            forecast = self._forecasts[candidate]
            if forecast.cost is not None:
                misses.setdefault(forecast.source, {})[candidate] = costs[candidate] - forecast.cost
        for of_source in misses.values():
            better_half = list(of_source.values())[: len(of_source) // 2 + 1]
            usual_miss = float(np.median(better_half))
            for candidate, miss in of_source.items():
                reach = self._parameters.outlier * self._noise * abs(costs[candidate])
                costs[candidate] -= weight * float(np.clip(miss - usual_miss, -reach, reach))
        return costs


def _order(standing: Standing) -> tuple[bool, bool, float]:
    return not standing.keeps_limits, standing.keeps_limits and standing.unfair, standing.merit


def _lost(run: Recording) -> int:
    return run.whole.teleports + run.whole.discarded


def _outside_time(candidate: Candidate) -> float:
    return float(np.mean([run.whole.outside_time for run in candidate.runs]))
