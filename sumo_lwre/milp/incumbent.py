"""Judge a MILP's plans on the forward model, and keep the best."""

from __future__ import annotations

import math
from collections.abc import Sequence

from sumo_lwre.milp.grams import forward_emissions
from sumo_lwre.milp.result import MilpResult, Status
from sumo_lwre.model.plan import Plan
from sumo_lwre.scoring.score import Scorer

ROUNDING = 2e-6  # the forward model counts in float32


class Incumbent:
    """Plans rank by their wait outside past its limit, then by the relaxation that they need, then by cost."""

    def __init__(self, scorer: Scorer) -> None:
        self._scorer = scorer
        self.plan = Plan()
        self.worst: tuple[float, ...] = ()
        self.held_outside = self.relaxation = self.cost = math.inf

    @property
    def feasible(self) -> bool:
        return not self.held_outside and not self.relaxation

    @property
    def rank(self) -> tuple[float, float, float]:
        return self.held_outside, self.relaxation, self.cost

    def judge(self, plans: Sequence[Plan]) -> None:
        if not plans:
            return
        scorer, limit = self._scorer, self._scorer.problem.outside_limit
        schedules = [scorer.simulator.schedule(plan) for plan in plans]
        flows = scorer.simulator.run_schedules(schedules, interval=scorer.interval)
        scores = scorer.score_flows(flows, schedules)
        for p, plan in enumerate(plans):
            over = max(forward_emissions(scorer, flows, p).overruns(), default=0.0) if scores.excess[p] else 0.0
            outside = max(float(scores.outside[p]) - limit - ROUNDING * (1 + limit), 0.0)
            rank = (outside, over if over > ROUNDING else 0.0, float(scores.cost[p]))
            if rank < self.rank:
                self.plan, (self.held_outside, self.relaxation, self.cost) = plan, rank
                self.worst = tuple(scores.worst[p].tolist())

    def result(
        self, bound: float | None, gap: float | None, status: Status, *, proven: bool = False, least: float = 0.0
    ) -> MilpResult:
        """`bound` is on the cost, which for throughput is the objective's negative."""
        sign = -1 if self._scorer.problem.objective.name == "throughput" else 1
        limit = None if bound is None else sign * bound
        return MilpResult(self.plan, sign * self.cost, limit, gap, status, proven, self.relaxation, least, self.worst)
