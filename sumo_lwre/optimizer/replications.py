"""Candidate plans, and their runs in SUMO."""

from __future__ import annotations

import time
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import FIRST_EXCEPTION, Future, wait
from dataclasses import dataclass, field
from pathlib import Path
from random import Random
from typing import Any, Literal, NamedTuple, get_args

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
from sumo_lwre.search.styles import Style

Stage = Literal["own", "milp", "search", "sumo", "variant", "single"]
Purpose = Literal["search", "check", "cross-check", "confirm"]
Result = tuple[Recording, Evidence | None, float]
MOST_SEEDS = 500
SEEDS = range(10**6, 10**9)  # clear of the small seeds that people type, and of those of validate


@dataclass(eq=False)
class Candidate:
    """A plan with its `run` on a seed of the search, and its `checks` on the seeds kept for the selection.

    Those are on the demand that the goals are for. `cross_checks` are on the other: on other days, or the given one.
    `confirmations` are runs that were made only once it had been chosen.
    `stage` names what proposed it, and `predicted` is the model's delay in vehicle-seconds at that time.
    A `periodic` plan can be a start for the local search. `delay_price` is that under which it was found.
    Its actuated and NEMA signals are in `styles`, which made the plan of an `unstyled` one.
    """

    plan: Plan
    stage: Stage
    predicted: float | None = None
    periodic: bool = True
    delay_price: float = 0.0
    run: Recording | None = None
    evidence: Evidence | None = None
    checks: list[Recording] = field(default_factory=list)
    cross_checks: list[Recording] = field(default_factory=list)
    confirmations: list[Recording] = field(default_factory=list)
    failed: bool = False
    styles: Mapping[str, Style] = field(default_factory=dict)
    unstyled: Plan | None = None

    @property
    def nominal(self) -> Plan:
        """The plan as the model found it, with fixed times."""
        return self.plan if self.unstyled is None else self.unstyled

    @property
    def untimed(self) -> set[str]:
        """The responsive signals that kept to no cycle of the nominal plan in its run."""
        controls = {name: timing.control for name, timing in self.plan.timings.items()}
        coordinated = {name for name, control in controls.items() if control and not control.runs_free}
        return set(self.run.shown if self.run else ()) - coordinated

    @property
    def runs(self) -> list[Recording]:
        return list(dict.fromkeys([*self.checks, *([self.run] if self.run else [])]))

    def done(self, purpose: Purpose) -> list[Recording]:
        return {"cross-check": self.cross_checks, "confirm": self.confirmations}.get(purpose, self.checks)


class Replication(NamedTuple):
    """One run of a candidate. Each purpose has its own seeds, by `number`."""

    candidate: Candidate
    purpose: Purpose
    number: int

    @property
    def teaches(self) -> bool:
        """Whether the model learns from it. The own programs' first checks spare them a run for that."""
        return self.purpose == "search" or (
            self.candidate.stage == "own" and self.number == 0 and self.purpose != "confirm"
        )


def next_check(candidate: Candidate, purpose: Purpose, queued: Sequence[Replication] = ()) -> Replication:
    waiting = sum(other.candidate is candidate and other.purpose == purpose for other in queued)
    return Replication(candidate, purpose, len(candidate.done(purpose)) + waiting)


def _run(scenario: Scenario, scratch: Path, plan: Plan, seed: int, *, learn: bool, **options: Any) -> Result | None:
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
        evidence = Evidence(plan, model, observe(whole, Streams(model).keys, run.journeys), run.shown)
    return run, evidence, time.monotonic() - began


class Replicator:
    """Runs SUMO within the budget, and records what these `goals` need."""

    def __init__(self, workers: Workers, budget: Budget, goals: Goals, seed: int) -> None:
        self._workers, self._budget, self._goals = workers, budget, goals
        purposes = get_args(Purpose)
        seeds = Random(f"sumo {seed}").sample(SEEDS, len(purposes) * MOST_SEEDS)
        self._seeds = {purpose: seeds[n :: len(purposes)] for n, purpose in enumerate(purposes)}
        self.count = 0

    def _submit(self, replication: Replication, timeout: float | None) -> Future[Result | None]:
        workers, goals, (candidate, purpose, number) = self._workers, self._goals, replication
        other_day = goals.typical != (purpose == "cross-check")
        return workers.submit(
            _run,
            workers.scenario,
            workers.scratch,
            candidate.plan,
            self._seeds[purpose][number % MOST_SEEDS],
            learn=replication.teaches,
            other_day=other_day,
            day=number,
            emissions=bool(goals.watched) or (purpose != "search" and not other_day),
            journeys=replication.teaches or goals.objective.name == "throughput",
            traffic=bool(goals.objective.edges or (replication.teaches and (goals.watched or purpose == "check"))),
            approaches=purpose != "confirm",
            timeout=timeout,
        )

    def run(self, replications: Sequence[Replication], meanwhile: Callable[[], None] | None = None) -> None:
        budget = self._budget
        finished = budget.log.recall("runs")
        # A plan that jams the network makes SUMO slow, and is not worth waiting for.
        patience = min(budget.remaining, 10 + 4 * budget.run_seconds(check=True)) if self.count else budget.remaining
        futures = {
            n: self._submit(replication, None if finished else max(patience, 0.1))
            for n, replication in enumerate(replications)
            if finished is None or finished[n]
        }
        if meanwhile:
            meanwhile()
        wait(futures.values(), timeout=None if finished else max(budget.remaining, 0.0), return_when=FIRST_EXCEPTION)
        results = {n: future.result() for n, future in futures.items() if future.done()}
        budget.log.note("runs", [results.get(n) is not None for n in range(len(replications))])
        for n, replication in enumerate(replications):
            candidate, purpose, number = replication
            if (result := results.get(n)) is None:
                candidate.failed = candidate.failed or not candidate.checks
                continue
            run, evidence, seconds = result
            self.count += 1
            budget.record(seconds, check=not replication.teaches, emissions=bool(run.emissions_g))
            if replication.teaches and purpose != "cross-check":
                candidate.run, candidate.evidence = run, evidence
            # A gap would break the pairing of seeds. Confirmations are not paired.
            if purpose == "confirm" or (purpose != "search" and number == len(candidate.done(purpose))):
                candidate.done(purpose).append(run)
