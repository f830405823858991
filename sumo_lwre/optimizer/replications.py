"""Candidate plans, and their runs in SUMO."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, wait
from dataclasses import dataclass, field
from pathlib import Path
from random import Random
from typing import Any, Literal, NamedTuple

from sumo_lwre.convert.build import build_model
from sumo_lwre.ltm.condense import condense
from sumo_lwre.microsim.batch import RunTimeoutError, simulate
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.recording import Recording
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.optimizer.budget import Budget
from sumo_lwre.optimizer.criteria import Goals
from sumo_lwre.runtime.workers import Workers
from sumo_lwre.scoring.streams import Streams, observe
from sumo_lwre.scoring.tuning import Evidence

Stage = Literal["own", "milp", "search", "sumo"]
SEEDS = range(10**6, 10**9)  # clear of the small seeds that people type, and of those of validate


@dataclass(eq=False)
class Candidate:
    """A plan with its `run` on a seed of the search, and its `checks` on the seeds kept for the selection.

    `stage` names what proposed it, and `predicted` is the model's delay in vehicle-seconds at that time.
    A `periodic` plan can be a start for the local search. `delay_price` is that under which it was found.
    """

    plan: Plan
    stage: Stage
    predicted: float | None = None
    periodic: bool = True
    delay_price: float = 0.0
    run: Recording | None = None
    evidence: Evidence | None = None
    checks: list[Recording] = field(default_factory=list)
    failed: bool = False

    @property
    def runs(self) -> list[Recording]:
        return [*self.checks, *([self.run] if self.run else [])]


class Replication(NamedTuple):
    """One run of a candidate: a `check`, or a run of the search. Each kind has its own seeds, by `number`."""

    candidate: Candidate
    number: int
    check: bool


def checks_of(candidates: Sequence[Candidate]) -> list[Replication]:
    """Each candidate's next check; its next few, if it is named several times."""
    return [
        Replication(candidate, len(candidate.checks) + candidates[:n].count(candidate), check=True)
        for n, candidate in enumerate(candidates)
    ]


def _run(
    scenario: Scenario, scratch: Path, plan: Plan, seed: int, *, learn: bool, **options: Any
) -> tuple[Recording, Evidence | None, float] | None:
    """On a worker: the recording, what the model can learn from it, and the seconds taken; None on a timeout."""
    began = time.monotonic()
    try:
        run = simulate(scenario, plan, seed=seed, scratch=scratch, **options)
    except RunTimeoutError:
        return None
    evidence = None
    if learn:
        whole = build_model(scenario, run)
        model = condense(whole)
        evidence = Evidence(plan, model, observe(whole, Streams(model).keys, run.journeys))
    return run, evidence, time.monotonic() - began


class Replicator:
    """Runs SUMO within the budget, and records what these `goals` need."""

    def __init__(self, workers: Workers, budget: Budget, goals: Goals, seed: int) -> None:
        self._workers, self._budget, self._goals = workers, budget, goals
        seeds = Random(f"sumo {seed}").sample(SEEDS, 1000)
        self._search_seeds, self._check_seeds = seeds[:500], seeds[500:]
        self.count = 0

    def run(self, replications: Sequence[Replication], meanwhile: Callable[[], None] | None = None) -> None:
        budget, workers, goals = self._budget, self._workers, self._goals
        finished = budget.log.recall("runs")
        # A plan that jams the network makes SUMO slow, and is not worth waiting for.
        patience = min(budget.remaining, 10 + 4 * budget.run_seconds(check=True)) if self.count else budget.remaining
        futures = {
            n: workers.submit(
                _run,
                workers.scenario,
                workers.scratch,
                candidate.plan,
                (self._check_seeds if check else self._search_seeds)[number % len(self._search_seeds)],
                learn=not check,
                emissions=check or bool(goals.watched),
                journeys=not check or goals.objective.name == "throughput",
                traffic=bool(goals.objective.edges or (goals.watched and not check)),
                timeout=None if finished else max(patience, 0.1),
            )
            for n, (candidate, number, check) in enumerate(replications)
            if finished is None or finished[n]
        }
        if meanwhile:
            meanwhile()
        wait(futures.values(), timeout=None if finished else max(budget.remaining, 0.0), return_when=FIRST_EXCEPTION)
        results = {n: future.result() for n, future in futures.items() if future.done()}
        budget.log.note("runs", [results.get(n) is not None for n in range(len(replications))])
        for n, (candidate, number, check) in enumerate(replications):
            if (result := results.get(n)) is None:
                candidate.failed = candidate.failed or not candidate.checks
                continue
            run, evidence, seconds = result
            self.count += 1
            budget.record(seconds, check=check, emissions=bool(run.emissions_g))
            if not check:
                candidate.run, candidate.evidence = run, evidence
            elif number == len(candidate.checks):  # a gap would break the pairing of seeds
                candidate.checks.append(run)
