"""Bring the model up to date with the SUMO runs: routes, capacities and emission relations."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace

from sumo_lwre.convert.scenario import build_scenario
from sumo_lwre.emissions.fit import fit_calibration
from sumo_lwre.ltm.condense import condense
from sumo_lwre.model.calibration import Calibration
from sumo_lwre.model.network import Scenario
from sumo_lwre.model.recording import Recording
from sumo_lwre.model.source import Source
from sumo_lwre.search.tuning import Tuning, tune
from sumo_lwre.workflows.optimizer.belief import Belief
from sumo_lwre.workflows.optimizer.goals import Goals
from sumo_lwre.workflows.optimizer.trials import Trial
from sumo_lwre.workflows.workers import Workers

TUNERS = 2
TUNING_RUNS = 6
ROUTE_RUNS = 3
FIT_RUNS = 8


def _pooled(source: Source, runs: Sequence[Recording], keep: Collection[str] | None) -> Scenario:
    scenario = build_scenario(source, *runs)
    return scenario if keep is None else condense(scenario, keep)


class Learner:
    """Without a given `calibration`, it fits one to the trials, and again each time that they have doubled."""

    def __init__(self, workers: Workers, calibration: Calibration | None, seed: int) -> None:
        self.workers, self.calibration, self._seed = workers, calibration, seed
        self.tuning = Tuning()
        self._fitted_on = 0 if calibration is None else 10**9
        self._routes: tuple[object, Scenario] | None = None

    def learn(self, goals: Goals, trials: Sequence[Trial], best: Sequence[Trial], *, rounds: int) -> Belief:
        """`best` are the trials in order of merit, as last known. `rounds` of tuning are done on each tuner."""
        done = [trial for trial in trials if trial.run]
        order = list(dict.fromkeys([*done[-2:], *best, *done]))
        taught = [trial for trial in order if trial.run and trial.evidence][:TUNING_RUNS]
        least = min(trial.run.delay for trial in done if trial.run) + 1
        weights = [max(0.15, (least / (trial.run.delay + 1)) ** 2) for trial in taught if trial.run]
        evidence = [trial.evidence for trial in taught if trial.evidence]
        tunings = [
            self.workers.submit(
                tune, self.tuning, evidence, weights, seed=self._seed + 100 * len(done) + n, rounds=rounds
            )
            for n in range(TUNERS * bool(evidence and rounds))
        ]
        scenario = self._scenario(goals, done, best)
        self._calibrate(goals, [run for trial in order if (run := trial.run) and run.emissions_g], len(done))
        if tunings:
            self.tuning = Tuning.mean([future.result() for future in tunings])
        relations, interval = (
            (self.calibration.relations, self.calibration.interval) if self.calibration else ({}, 60.0)
        )
        return Belief(goals, scenario, self.tuning, relations, interval, done)

    def _scenario(self, goals: Goals, done: Sequence[Trial], best: Sequence[Trial]) -> Scenario:
        """Drivers may choose their routes by the timings, so the routes are those under the best plans."""
        chosen = [trial for trial in dict.fromkeys([*best, *done]) if trial.run and trial.plan.timings][:ROUTE_RUNS]
        chosen = chosen or list(done[:1])
        keep = {edge for _, edges in goals.watched for edge in edges} | set(goals.objective.edges)
        everywhere = any(not edges for _, edges in goals.watched)
        key = (set(chosen), keep, everywhere)
        if self._routes is None or self._routes[0] != key:
            runs = [trial.run for trial in chosen if trial.run]
            # The model of a scenario without an end must cover the slowest plan.
            runs[0] = replace(runs[0], end=max(trial.run.end for trial in done if trial.run))
            self._routes = key, _pooled(self.workers.source, runs, None if everywhere else keep)
        return self._routes[1]

    def _calibrate(self, goals: Goals, runs: Sequence[Recording], known: int) -> None:
        if not goals.watched or known < 2 * self._fitted_on or self._fitted_on >= FIT_RUNS:
            return
        everywhere = any(not edges for _, edges in goals.watched)
        self.calibration = fit_calibration(
            self.workers.source,
            runs[:FIT_RUNS],
            pollutants=tuple(dict.fromkeys(pollutant for pollutant, _ in goals.watched)),
            edges=() if everywhere else tuple(dict.fromkeys(edge for _, edges in goals.watched for edge in edges)),
        )
        self._fitted_on = known
