"""Bring the model up to date with the SUMO runs: routes, capacities and emission relations."""

from __future__ import annotations

from collections.abc import Sequence
from concurrent.futures import Future
from dataclasses import replace

from sumo_lwre.convert.build import build_model
from sumo_lwre.emissions.fit import fit_calibration
from sumo_lwre.ltm.condense import condense
from sumo_lwre.model.calibration import Calibration
from sumo_lwre.model.controllers.phasing.choices import with_phasings
from sumo_lwre.model.network import TrafficModel
from sumo_lwre.model.problem import Problem
from sumo_lwre.model.recording import Recording
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.optimizer.budget import Budget
from sumo_lwre.optimizer.candidate import Candidate
from sumo_lwre.optimizer.corrected_model import CorrectedModel
from sumo_lwre.optimizer.goals import Goals
from sumo_lwre.optimizer.parameters import Parameters
from sumo_lwre.runtime.workers import Workers
from sumo_lwre.scoring.locks import locking_charges
from sumo_lwre.scoring.tuning import Tuning, tune

TUNERS = 2
ELEMENT_SECONDS = 1e-7  # a rough cost of one link or movement for one step of a batch


class Corrector:
    """Keeps what the runs have taught. Unless a `calibration` is given, it fits one whenever they have doubled."""

    def __init__(
        self, workers: Workers, budget: Budget, calibration: Calibration | None, parameters: Parameters, seed: int
    ) -> None:
        self.calibration = calibration
        self._workers, self._budget, self._parameters, self._seed = workers, budget, parameters, seed
        self._tuning = Tuning()
        self._given, self._fitted_on = calibration, 0
        self._with_phasings: Scenario | None = None
        self._routed: tuple[object, TrafficModel] | None = None

    def correct(
        self, goals: Goals, candidates: Sequence[Candidate], best_first: Sequence[Candidate], seconds: float
    ) -> CorrectedModel:
        """Return the model after all runs so far, with about `seconds` of tuning."""
        first_runs = {candidate: candidate.run for candidate in candidates if candidate.run}
        ranked = [candidate for candidate in dict.fromkeys([*best_first, *first_runs]) if candidate in first_runs]
        latest = [candidate for candidate in first_runs if candidate.origin != "variant"][-2:]
        most_telling = list(dict.fromkeys([*latest, *ranked]))

        tunings = self._start_tuning(most_telling, seconds)
        model = self._with_routes(goals, {candidate: first_runs[candidate] for candidate in ranked})
        self._fit_emissions(goals, [first_runs[candidate] for candidate in most_telling])
        if tunings:
            self._tuning = Tuning.mean([future.result() for future in tunings])

        model, friction = self._tuning.apply(model)
        locked = [run.locked for candidate in candidates for run in (*candidate.runs, *candidate.cross_checks)]
        friction = replace(friction, locking=locking_charges(self._workers.scenario.roads, model.network, locked))
        problem = Problem(
            model, goals.objective, goals.caps, goals.equity, friction=friction, occupancy=goals.occupancy
        )
        if self.calibration:
            problem = replace(problem, relations=self.calibration.relations, interval=self.calibration.interval)
        return CorrectedModel(goals, problem, [c for c in candidates if c.runs], self._parameters)

    def _start_tuning(self, candidates: Sequence[Candidate], seconds: float) -> list[Future[Tuning]]:
        """Have the workers fit capacities to the runs of the first few candidates."""
        taught = [(c.evidence, c.run.delay + 1) for c in candidates if c.run and c.evidence]
        if not taught or not seconds:
            return []
        least_delay = min(delay for _, delay in taught)
        evidence, delays = zip(*taught[: self._parameters.tuning_runs], strict=True)
        weights = [max(0.15, (least_delay / delay) ** 2) for delay in delays]  # it must be right for good plans
        network, steps = evidence[0].model.network, evidence[0].model.steps
        batch_seconds = (len(network.links) + len(network.movements)) * steps * ELEMENT_SECONDS
        affordable = round(seconds / (batch_seconds * len(evidence) * self._budget.waves(TUNERS)))
        rounds = self._budget.log.decide("tune", lambda: min(max(affordable, 1), self._parameters.most_tuning_rounds))
        seed = self._seed + 100 * len(candidates)
        return [
            self._workers.submit(tune, self._tuning, evidence, weights, seed=seed + n, rounds=rounds)
            for n in range(TUNERS)
        ]

    def _with_routes(self, goals: Goals, best_first: dict[Candidate, Recording]) -> TrafficModel:
        """Build the model on the routes under the best plans, since drivers may choose their routes by the timings."""
        own = next(candidate for candidate in best_first if candidate.is_own)
        chosen = [candidate for candidate in best_first if not candidate.is_own][: self._parameters.best_plans] or [own]
        keep = {*goals.watched_edges, *goals.objective.edges}
        key = (set(chosen), keep, goals.watches_everywhere)
        if self._routed is None or self._routed[0] != key:
            first, *others = (best_first[candidate] for candidate in chosen)
            if goals.typical:  # each other day strays from the counts, which the given day has exactly
                others += own.cross_checks[:1] * self._parameters.best_plans
            # The model of a scenario without an end must cover the slowest plan.
            first = replace(first, end=max(run.end for run in best_first.values()))
            self._with_phasings = self._with_phasings or with_phasings(self._workers.scenario, best_first[own])
            model = build_model(self._with_phasings, first, *others)
            self._routed = key, model if goals.watches_everywhere else condense(model, keep)
        return self._routed[1]

    def _fit_emissions(self, goals: Goals, runs: Sequence[Recording]) -> None:
        most = self._parameters.fit_runs
        given = self._given.fits if self._given else {}  # a stored calibration knows no circles
        wanted = tuple(dict.fromkeys(pollutant for pollutant, _ in goals.watched if pollutant not in given))
        if not wanted or len(runs) < 2 * self._fitted_on or self._fitted_on >= most:
            return
        fitted = fit_calibration(
            self._workers.scenario,
            runs[:most],
            pollutants=wanted,
            edges=() if goals.watches_everywhere else goals.watched_edges,
        )
        self.calibration = replace(self._given, fits={**given, **fitted.fits}) if self._given else fitted
        self._fitted_on = len(runs)
