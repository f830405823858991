"""The surrogate: the traffic model as SUMO's runs so far have corrected it, and the problems to solve on it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from statistics import NormalDist

import numpy as np

from sumo_lwre.model.problem import Problem
from sumo_lwre.optimizer.criteria import Goals
from sumo_lwre.optimizer.estimates import Estimates
from sumo_lwre.optimizer.parameters import CorrectionParameters
from sumo_lwre.optimizer.replications import Candidate
from sumo_lwre.scoring.residual import Residual
from sumo_lwre.scoring.score import Scorer
from sumo_lwre.search.space import Space

FIRST_PRICE, PRICE_RANGE = 0.15, 10.0


class Surrogate:
    """`problem` is on the tuned model. The `candidates` have a run, and the first is the own programs.

    `margin` is the number of spreads by which a level should stay under its limit.
    """

    def __init__(
        self, goals: Goals, problem: Problem, candidates: Sequence[Candidate], parameters: CorrectionParameters
    ) -> None:
        self.goals, self.problem, self.space = goals, problem, Space(problem.model)
        self.margin = 1.1 * NormalDist().inv_cdf(goals.confidence)
        scorer, plans = Scorer(problem), [candidate.plan for candidate in candidates]
        self._scores = scores = scorer.scores(plans)
        self.own_delay = float(scores.delay[0].sum())
        self.residual, cost = None, scores.cost
        seen = {n: candidate.evidence.observed for n, candidate in enumerate(candidates) if candidate.evidence}
        if goals.objective.name == "delay" and seen and parameters.residual:
            self.residual = Residual(scorer, [plans[n] for n in seen], scores.delay[list(seen)], list(seen.values()))
            cost = (scores.by_link * self.residual.of_plans(scorer, plans)).sum(axis=1)
        self.estimates = Estimates(goals, candidates, cost, np.hstack([scores.worst, scores.gaps]), parameters)
        self._quickest = candidates.index(self.estimates.quickest)

    def aimed(self, margin: float, delay_price: float = 0.0) -> Problem:
        """The problem whose limits leave `margin` spreads in SUMO. 1% more delay costs `delay_price` percent."""
        goals, estimates, scores = self.goals, self.estimates, self._scores
        limits = iter((goals.limits - estimates.bias - margin * estimates.spread).tolist())
        cost_per_delay = abs(scores.cost[self._quickest]) / (scores.delay[self._quickest].sum() + 1e-9)
        return replace(
            self.problem,
            caps=tuple(replace(cap, limit=max(next(limits), 1e-9)) for cap in goals.caps),
            equity=tuple(replace(bound, limit=max(next(limits), 1e-9)) for bound in goals.equity),
            outside_limit=self._outside_limit() if goals.watched else np.inf,
            delay_price=float(delay_price * cost_per_delay),
        )

    def _outside_limit(self) -> float:
        """The model gets less room than SUMO allows, and less again for each plan that it misjudged."""
        outside, slack = self._scores.outside, self.estimates.outside_slack
        misjudged = (self.estimates.holds_back & (outside <= outside[self._quickest] + slack)).sum()
        return float(outside[self._quickest] + slack * 0.5 ** (1 + min(misjudged, 4)))

    def delay_prices(self, count: int) -> list[float]:
        """Prices of delay to try next beside an emission objective.

        The least emission on some streets has queues up to every other entry, where the least error holds
        vehicles outside. So the prices close in on the lowest under which the latest plans did not do that.
        """
        if not self.goals.objective.emitted:
            return [0.0] * count
        tried = zip(self.estimates.candidates, self.estimates.holds_back, strict=True)
        latest = [(candidate.delay_price, held) for candidate, held in tried if candidate.delay_price][-2 * count :]
        low = max((price for price, held in latest if held), default=0.0)
        high = min((price for price, _ in latest if price > low), default=PRICE_RANGE * low or FIRST_PRICE)
        return [float(price) for price in np.geomspace(low or high / PRICE_RANGE, high, count + 2)[1:-1]]
