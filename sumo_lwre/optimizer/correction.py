"""Bring the model up to date with the SUMO runs: routes, capacities and emission relations."""

from __future__ import annotations

from collections.abc import Sequence
from concurrent.futures import Future
from dataclasses import replace

from sumo_lwre.convert.build import build_model
from sumo_lwre.emissions.fit import fit_calibration
from sumo_lwre.ltm.condense import condense
from sumo_lwre.model.calibration import Calibration
from sumo_lwre.model.network import TrafficModel
from sumo_lwre.model.problem import Problem
from sumo_lwre.model.recording import Recording
from sumo_lwre.optimizer.budget import Budget
from sumo_lwre.optimizer.criteria import Goals
from sumo_lwre.optimizer.parameters import Parameters
from sumo_lwre.optimizer.replications import Candidate
from sumo_lwre.optimizer.surrogate import Surrogate
from sumo_lwre.runtime.workers import Workers
from sumo_lwre.scoring.locks import locking_charges
from sumo_lwre.scoring.tuning import Tuning, tune

TUNERS = 2
ELEMENT_SECONDS = 1e-7  # a rough cost of one link or movement for one step of a batch


class Corrector:
    """Without a given `calibration`, it fits one to the runs, and again each time that they have doubled.

    `ranking` has the candidates as last judged, best first.
    """

    def __init__(
        self, workers: Workers, budget: Budget, calibration: Calibration | None, parameters: Parameters
    ) -> None:
        self._workers, self._budget, self.calibration, self._every = workers, budget, calibration, parameters
        self._parameters = parameters.correction
        self._tuning = Tuning()
        self._fitted_on = 0 if calibration is None else self._parameters.fit_runs
        self._routed: tuple[object, TrafficModel] | None = None
        self.ranking: list[Candidate] = []

    def correct(self, goals: Goals, candidates: Sequence[Candidate], *, seconds: float, seed: int) -> Surrogate:
        """The surrogate after all runs so far, with about `seconds` of tuning."""
        done = {candidate: candidate.run for candidate in candidates if candidate.run}
        latest = [candidate for candidate in done if candidate.stage != "variant"][-2:]
        telling = list(dict.fromkeys([*latest, *self.ranking, *done]))  # the latest, and then the best
        tunings = self._start_tuning(telling, seconds, seed + 100 * len(done))
        model = self._model(goals, done)
        self._calibrate(goals, [done[candidate] for candidate in telling if done[candidate].emissions_g], len(done))
        if tunings:
            self._tuning = Tuning.mean([future.result() for future in tunings])
        model, friction = self._tuning.apply(model)
        locked = [run.locked for candidate in done for run in (*candidate.runs, *candidate.cross_checks)]
        friction = replace(friction, locking=locking_charges(self._workers.scenario.roads, model.network, locked))
        problem = Problem(
            model, goals.objective, goals.caps, goals.equity, friction=friction, occupancy=goals.occupancy
        )
        if self.calibration:
            relations = self.calibration.relations
            if goals.confidence <= 0.5:
                relations = {name: {edge: r.nominal for edge, r in own.items()} for name, own in relations.items()}
            problem = replace(problem, relations=relations, interval=self.calibration.interval)
        surrogate = Surrogate(goals, problem, list(done), self._every)
        self.ranking = surrogate.estimates.ranked(surrogate.margin)
        return surrogate

    def _start_tuning(self, candidates: Sequence[Candidate], seconds: float, seed: int) -> list[Future[Tuning]]:
        taught = [(c.evidence, c.run.delay + 1) for c in candidates if c.run and c.evidence]
        if not taught or not seconds:
            return []
        least = min(delay for _, delay in taught)
        evidence, delays = zip(*taught[: self._parameters.tuning_runs], strict=True)
        weights = [max(0.15, (least / delay) ** 2) for delay in delays]  # the model must be right for good plans
        network, steps = evidence[0].model.network, evidence[0].model.steps
        batch_seconds = (len(network.links) + len(network.movements)) * steps * ELEMENT_SECONDS
        affordable = round(seconds / (batch_seconds * len(evidence) * self._budget.waves(TUNERS)))
        rounds = self._budget.log.decide("tune", lambda: min(max(affordable, 1), self._parameters.most_tuning_rounds))
        return [
            self._workers.submit(tune, self._tuning, evidence, weights, seed=seed + n, rounds=rounds)
            for n in range(TUNERS)
        ]

    def _model(self, goals: Goals, done: dict[Candidate, Recording]) -> TrafficModel:
        """Drivers may choose their routes by the timings, so the routes are those under the best plans."""
        timed = [candidate for candidate in dict.fromkeys([*self.ranking, *done]) if candidate.plan.timings]
        chosen = timed[: self._parameters.route_runs] or list(done)[:1]
        keep = {*goals.watched_edges, *goals.objective.edges}
        key = (set(chosen), keep, goals.watches_everywhere)
        if self._routed is None or self._routed[0] != key:
            runs = [done[candidate] for candidate in chosen]
            if goals.typical:  # each other day strays from the counts, which the given day has exactly
                runs += next(iter(done)).cross_checks[:1] * self._parameters.route_runs
            first, *others = runs
            # The model of a scenario without an end must cover the slowest plan.
            first = replace(first, end=max(run.end for run in done.values()))
            model = build_model(self._workers.scenario, first, *others)
            self._routed = key, model if goals.watches_everywhere else condense(model, keep)
        return self._routed[1]

    def _calibrate(self, goals: Goals, runs: Sequence[Recording], known: int) -> None:
        most = self._parameters.fit_runs
        if not goals.watched or known < 2 * self._fitted_on or self._fitted_on >= most:
            return
        self.calibration = fit_calibration(
            self._workers.scenario,
            runs[:most],
            pollutants=tuple(dict.fromkeys(pollutant for pollutant, _ in goals.watched)),
            edges=() if goals.watches_everywhere else goals.watched_edges,
        )
        self._fitted_on = known
