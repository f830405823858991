"""What the model, corrected by the SUMO runs so far, says of the goals."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from sumo_lwre.model.network import Scenario
from sumo_lwre.model.problem import Problem
from sumo_lwre.model.recording import Recording
from sumo_lwre.model.relation import Piece, Relation
from sumo_lwre.search.local import PENALTY
from sumo_lwre.search.residual import Residual
from sumo_lwre.search.score import Scorer
from sumo_lwre.search.tuning import Tuning
from sumo_lwre.workflows.optimizer.goals import Goals
from sumo_lwre.workflows.optimizer.trials import Trial

Array = NDArray[np.float64]
Relations = Mapping[str, Mapping[str, Relation]]

PRIOR_SPREAD, PRIOR_RUNS = 0.015, 2.0  # a level's spread between runs, as a share of it, before there are runs to tell
NEAR = 0.04  # runs whose level is this close to a limit tell the model's error there
OUTSIDE_SLACK, OUTSIDE_SECONDS = 0.25, 1.0  # more waiting outside than this share, plus seconds a vehicle, is holding
TELEPORT = 0.005  # a teleport hides a jam from the figures, so each counts as this share of the cost
FIRST_WEIGHT, WEIGHT_RANGE = 0.15, 10.0
MODEL_WEIGHT = 0.35  # of the model's cost against one SUMO run's


def outside_time(run: Recording) -> float:
    return float(run.entry_delay.sum())


def _nominal(relation: Relation) -> Relation:
    pieces = tuple(Piece(piece.nominal, piece.nominal, piece.nominal) for piece in relation.pieces)
    return replace(relation, pieces=pieces, sigma=(1.0,) * len(relation.sigma))


class Belief:
    """Built from the `trials` that have a run; the first is the scenario's own programs.

    `cost` and `levels` are the best estimates for each trial, from its run and the model together.
    `bias` is SUMO's level less the model's worst case, near each limit; `spread` is what is left of that
    difference from run to run: the fit's error, the model's error in occupancy, and the seed's noise.
    """

    def __init__(
        self,
        goals: Goals,
        scenario: Scenario,
        tuning: Tuning,
        relations: Relations,
        interval: float,
        trials: Sequence[Trial],
    ) -> None:
        self.goals, self.trials = goals, [trial for trial in trials if trial.run]
        runs = [trial.run for trial in self.trials if trial.run]
        if goals.confidence <= 0.5:
            relations = {name: {edge: _nominal(r) for edge, r in own.items()} for name, own in relations.items()}
        scenario, friction = tuning.apply(scenario)
        self.problem = Problem(
            scenario, goals.objective, goals.caps, goals.equity, relations, interval, np.inf, friction
        )
        scorer, plans = Scorer(self.problem), [trial.plan for trial in self.trials]
        scores = scorer.scores(plans)
        self.delay = scores.delay.sum(axis=1)

        self.residual, modelled = None, scores.cost
        seen = [n for n, trial in enumerate(self.trials) if trial.evidence]
        if goals.objective.name == "delay" and seen:
            observed = [trial.evidence.observed for trial in self.trials if trial.evidence]
            self.residual = Residual(scorer, [plans[n] for n in seen], scores.delay[seen], observed)
            modelled = (scores.by_link * self.residual.of_plans(scorer, plans)).sum(axis=1)
        self.teleports = float(np.mean([run.teleports + run.discarded for run in self.trials[0].runs]))
        measured = np.array([self.charged(run) for run in runs])
        good = np.argsort(measured, kind="stable")[: len(runs) // 2 + 1]
        error = measured - modelled
        # A run far off the model shows something that the model lacks, and is believed.
        reach = 0.05 * np.abs(measured)
        self.cost = measured - MODEL_WEIGHT * np.clip(error - np.median(error[good]), -reach, reach)

        self.worst = np.hstack([scores.worst, scores.gaps])
        self._read_levels(runs, np.array([goals.levels(run) for run in runs]).reshape(len(runs), -1))
        self.outside_limit, self.model_outside_limit = np.inf, np.inf
        self.freest = self.trials[int(np.argmin([run.delay for run in runs]))]
        n = self.trials.index(self.freest)
        self._cost_per_delay = abs(float(scores.cost[n])) / (float(self.delay[n]) + 1e-9)
        if goals.watched:
            slack = OUTSIDE_SLACK * outside_time(runs[n]) + OUTSIDE_SECONDS * runs[n].due
            self.outside_limit = outside_time(runs[n]) + slack
            # The model gets less room than SUMO allows, and less again for each plan that it misjudged.
            held = np.array([outside_time(run) > self.outside_limit for run in runs])
            misjudged = int((held & (scores.outside <= scores.outside[n] + slack)).sum())
            self.model_outside_limit = scores.outside[n] + slack * 0.5 ** (1 + min(misjudged, 4))

    def charged(self, run: Recording) -> float:
        """The run's cost, with a charge for more teleports than the scenario's own programs have."""
        cost = self.goals.cost(run)
        return cost + abs(cost) * TELEPORT * max(0.0, run.teleports + run.discarded - self.teleports)

    def _read_levels(self, runs: Sequence[Recording], measured: Array) -> None:
        size = np.median([self.goals.sizes(run) for run in runs], axis=0).reshape(-1) + 1e-9
        error = measured - self.worst
        distance = np.abs(measured - self.goals.limits) / size
        weight = np.exp(-np.square((distance - distance.min(axis=0)) / NEAR) / 2)
        weight *= np.linspace(0.5, 1, len(runs))[:, None]
        self.bias = (weight * error).sum(axis=0) / weight.sum(axis=0)
        squares = (weight * np.square(error - self.bias)).sum(axis=0) + PRIOR_RUNS * np.square(PRIOR_SPREAD * size)
        self.spread = np.sqrt(squares / (weight.sum(axis=0) + PRIOR_RUNS - 1 / 2))
        self.levels = measured - 0.5 * np.clip(error - self.bias, -self.spread, self.spread)

    def delay_weights(self, count: int) -> list[float]:
        """Weights to try next beside an emission objective: 1% more delay counts as so many percent of the cost.

        The least emission on some streets has queues up to every other entry, where the least error holds
        vehicles outside. So the weights close in on the lowest under which the latest plans did not do that.
        """
        if not self.goals.objective.emitted:
            return [0.0] * count
        latest = [(t.delay_weight, outside_time(t.run)) for t in self.trials if t.run and t.delay_weight][-2 * count :]
        low = max((weight for weight, outside in latest if outside > self.outside_limit), default=0.0)
        high = min((weight for weight, _ in latest if weight > low), default=WEIGHT_RANGE * low or FIRST_WEIGHT)
        return [float(w) for w in np.geomspace(low or high / WEIGHT_RANGE, high, count + 2)[1:-1]]

    def aimed(self, deviations: float, delay_weight: float = 0.0) -> Problem:
        """The problem whose limits leave this many spreads of room in SUMO."""
        limits = iter((self.goals.limits - self.bias - deviations * self.spread).tolist())
        return replace(
            self.problem,
            caps=tuple(replace(cap, limit=max(next(limits), 1e-9)) for cap in self.goals.caps),
            equity=tuple(replace(bound, limit=max(next(limits), 1e-9)) for bound in self.goals.equity),
            outside_limit=float(self.model_outside_limit),
            delay_price=delay_weight * self._cost_per_delay,
        )

    def ranked(self, deviations: float = 0.0) -> list[Trial]:
        """The trials, best first: by cost, with what each is over its limits counted as the search counts it."""
        limits = self.goals.limits - deviations * self.spread
        over = (np.maximum(self.levels - limits, 0) / np.maximum(self.goals.limits, 1e-9)).sum(axis=1)
        held = np.array([outside_time(trial.run) > self.outside_limit for trial in self.trials if trial.run])
        merit = self.cost + np.abs(self.cost).min() * (PENALTY * over + 0.5 * held)
        return [self.trials[n] for n in np.argsort(merit, kind="stable")]
