"""What SUMO's runs and the model together say of the candidates that were run."""

from __future__ import annotations

from collections.abc import Sequence
from statistics import fmean

import numpy as np

from sumo_lwre.model.arrays import Array
from sumo_lwre.model.recording import Recording
from sumo_lwre.optimizer.criteria import Goals
from sumo_lwre.optimizer.losers import Losers
from sumo_lwre.optimizer.parameters import Parameters
from sumo_lwre.optimizer.replications import Candidate
from sumo_lwre.search.local import PENALTY

HOLDING_PENALTY = 0.5  # of the least cost


class Estimates:
    """Of `candidates` that have a run, the own programs first.

    The model gave each a cost, `worst` cases, and `by_day` its cost on the given day and on others, as two rows.
    `cost` and `levels` are the best estimates for each. `bias` is SUMO's level less the model's worst case, near each
    limit; `spread` is what is left of that difference from run to run: the fit's error, the model's error in
    occupancy, and the seed's noise. `quickest` has the least delay, and shows how much waiting outside is natural.
    """

    def __init__(
        self,
        goals: Goals,
        candidates: Sequence[Candidate],
        modelled_cost: Array,
        worst: Array,
        by_day: Array | None,
        every: Parameters,
    ) -> None:
        self.goals, self.candidates, self.worst, self.modelled_cost = goals, candidates, worst, modelled_cost
        self._parameters = parameters = every.correction
        self.runs = [candidate.run for candidate in candidates if candidate.run]
        quickest = int(np.argmin([run.delay for run in self.runs]))
        self.quickest, free = candidates[quickest], self.runs[quickest]
        self.outside_slack = parameters.outside_slack * free.outside_time + parameters.outside_seconds * free.due
        self.outside_limit = free.outside_time + self.outside_slack if goals.watched else np.inf
        self.holds_back = np.array([run.outside_time > self.outside_limit for run in self.runs])
        self._least_teleports = min(run.teleports + run.discarded for run in self.runs)
        self._natural_waiting = fmean(run.waiting for run in self.quickest.runs) if goals.bounds else np.inf
        self.measured = np.array([self.charged(run) for run in self.runs])
        self.cost = self._estimate_costs(modelled_cost)
        self._estimate_levels()
        forecasts = {}
        if by_day is not None:
            given, typical = by_day / (by_day[:, :1] + 1e-9)
            # A gain beyond the model's may be the given day's alone. A loss beyond it is believed.
            ratios = typical * np.maximum(self.cost / (self.cost[0] + 1e-9) / (given + 1e-9), 1)
            # The model has only the nominal timings of a responsive plan.
            forecasts = {c: r for c, r in zip(candidates, ratios.tolist(), strict=True) if not c.plan.responsive}
        self.losers = Losers(goals, candidates[0], forecasts, every.fairness)

    def charged(self, run: Recording) -> float:
        """The run's cost, with charges for the vehicles whose delay or emissions it hides."""
        cost, parameters = self.goals.cost(run), self._parameters
        charge = parameters.teleport_charge * max(0.0, run.teleports + run.discarded - self._least_teleports)
        charge += parameters.waiting_charge * max(0.0, run.waiting - self._natural_waiting)
        return cost + abs(cost) * charge

    def _estimate_costs(self, modelled: Array) -> Array:
        measured = self.measured
        better_half = np.argsort(measured, kind="stable")[: len(measured) // 2 + 1]
        error, parameters = measured - modelled, self._parameters
        weight = parameters.typical_weight if self.goals.typical else parameters.model_weight
        reach = (parameters.typical_reach if self.goals.typical else parameters.model_reach) * np.abs(measured)
        surprise = np.clip(error - np.median(error[better_half]), -reach, reach)
        return np.asarray(measured - weight * surprise)

    def discount(self, luck: Array) -> None:
        """The model cannot tell styles apart. Their costs are those measured, less the share that was `luck`."""
        reach = self._parameters.typical_reach if self.goals.typical else self._parameters.model_reach
        self.cost = self.measured - np.abs(self.measured) * np.clip(luck, -reach, reach / 2)

    def _estimate_levels(self) -> None:
        goals, runs, parameters = self.goals, self.runs, self._parameters
        measured = np.array([goals.levels(run) for run in runs]).reshape(len(runs), -1)
        size = np.median([goals.sizes(run) for run in runs], axis=0).reshape(-1) + 1e-9
        error = measured - self.worst
        distance = np.abs(measured - goals.limits) / size
        weight = np.exp(-np.square((distance - distance.min(axis=0)) / parameters.near) / 2)
        weight *= np.linspace(0.5, 1, len(runs))[:, None]  # later runs are nearer to the plans still to come
        self.bias = (weight * error).sum(axis=0) / weight.sum(axis=0)
        squares = (weight * np.square(error - self.bias)).sum(axis=0)
        squares += parameters.prior_runs * np.square(parameters.prior_spread * size)
        self.spread = np.sqrt(squares / (weight.sum(axis=0) + parameters.prior_runs - 1 / 2))
        self.levels = measured - 0.5 * np.clip(error - self.bias, -self.spread, self.spread)

    def merits(self, margin: float, cost: Array) -> Array:
        """The cost with prices on unfairness, and on each level within `margin` spreads of its limit."""
        limits = self.goals.limits - margin * self.spread
        over = (np.maximum(self.levels - limits, 0) / np.maximum(self.goals.limits, 1e-9)).sum(axis=1)
        unfair = np.array([self.losers.surcharge(candidate) for candidate in self.candidates])
        return np.asarray(cost + np.abs(cost).min() * (PENALTY * over + HOLDING_PENALTY * self.holds_back + unfair))

    def ranked(self, margin: float = 0.0) -> list[Candidate]:
        """Best first."""
        return [self.candidates[n] for n in np.argsort(self.merits(margin, self.cost), kind="stable")]

    def recent_gain(self) -> float:
        """The share of the cost that the last third of the candidates took off, as far as runs and model agree."""
        earlier = self.candidates[: max(1, 2 * len(self.candidates) // 3)]
        ranked = self.ranked()
        best, before = self.candidates.index(ranked[0]), self.candidates.index(next(c for c in ranked if c in earlier))
        judges = (self.cost,) if self.candidates[best].styles else (self.cost, self.modelled_cost)
        return float(min((cost[before] - cost[best]) / (abs(cost[before]) + 1e-9) for cost in judges))
