"""The traffic model as SUMO's runs so far have corrected it, and what it expects of each candidate."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean

import numpy as np

from sumo_lwre.ltm.replay import as_shown
from sumo_lwre.model.arrays import Array
from sumo_lwre.model.problem import Problem
from sumo_lwre.optimizer.candidate import Candidate
from sumo_lwre.optimizer.goals import Goals
from sumo_lwre.optimizer.parameters import Parameters
from sumo_lwre.optimizer.ranking import Prediction
from sumo_lwre.scoring.score import Scorer
from sumo_lwre.scoring.typical import towards_typical
from sumo_lwre.search.space import Space


class CorrectedModel:
    """`tuned` is the problem on the tuned model, with the emission fits. The first candidate is the own programs.

    `problem` has the fits alone, without their bands, and some or all of the demand's bursts evened out, so that
    plans do not rest on those. `scores` has a row for each of the `candidates`. `other_days` is the problem with all
    bursts evened out, and what the own programs cost there, if plans must not lose on other days.
    """

    def __init__(self, goals: Goals, tuned: Problem, candidates: Sequence[Candidate], parameters: Parameters) -> None:
        self.goals, self.candidates, self.fits = goals, candidates, tuned.relations
        self._parameters = parameters
        without_bands = {name: {edge: fit.nominal for edge, fit in own.items()} for name, own in self.fits.items()}
        tuned = replace(tuned, relations=without_bands)
        evened = 1.0
        if goals.follows_bursts:
            evened = 0.0 if goals.watched else parameters.evened_bursts
        self.problem = towards_typical(tuned, evened)
        self.space = Space(tuned.model)
        self.scorer = Scorer(self.problem)
        self.scores = self.scorer.scores([candidate.nominal for candidate in candidates])

        costs = self.scores.cost
        levels = np.hstack([self.scores.worst, self.scores.gaps])
        self.forecasts = {c: Prediction(float(costs[n]), levels[n]) for n, c in enumerate(candidates)}
        self.other_days: tuple[Problem, float] | None = None
        if goals.objective.is_delay and not goals.typical:
            self._forecast_other_days(towards_typical(tuned, 1.0))

    def _forecast_other_days(self, typical: Problem) -> None:
        goals, own = self.goals, self.candidates[0]
        costs = Scorer(typical).scores([candidate.nominal for candidate in self.candidates]).cost
        own_cost, own_measured = float(costs[0]), fmean(map(goals.cost, own.runs)) + 1e-9
        if own.cross_checks:
            # A model that jams the own programs on other days, where SUMO does not, would flatter every plan.
            in_sumo = fmean(map(goals.cost, own.cross_checks)) / own_measured
            widest = 1 + self._parameters.outlier * self._parameters.day_noise
            own_cost = min(own_cost, widest * in_sumo * float(self.scores.cost[0]))
        self.other_days = typical, own_cost
        for n, candidate in enumerate(self.candidates):
            if candidate.plan.responsive:
                continue  # the model has only its nominal timings
            # A gain beyond the model's may be the given day's alone. A loss beyond it is believed.
            measured = fmean(map(goals.cost, candidate.runs)) / own_measured
            modelled = self.scores.cost[n] / (self.scores.cost[0] + 1e-9)
            worse_in_sumo = max(measured / (modelled + 1e-9) - self._parameters.seed_noise, 1.0)
            ratio = float(costs[n] / (own_cost + 1e-9) * worse_in_sumo)
            self.forecasts[candidate] = self.forecasts[candidate]._replace(other_days=ratio)

    def delay_as_run(self, candidate: Candidate) -> Array:
        """Return the model's vehicle-seconds by link, with the greens that responsive signals showed in its run."""
        model, plan = as_shown(self.problem.model, candidate.plan, candidate.run.shown if candidate.run else {})
        return np.asarray(Scorer(replace(self.problem, scenario=model)).scores([plan]).delay[0])
