"""Run candidates in SUMO, within the time limit."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, Future, wait
from pathlib import Path
from random import Random
from typing import Any, NamedTuple, get_args

from sumo_lwre.convert.build import build_model
from sumo_lwre.ltm.condense import condense
from sumo_lwre.microsim.batch import RunTimeoutError, simulate
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.recording import Recording
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.optimizer.budget import Budget
from sumo_lwre.optimizer.candidate import Candidate, Purpose
from sumo_lwre.optimizer.goals import Goals
from sumo_lwre.runtime.workers import Workers
from sumo_lwre.scoring.streams import Streams, observe
from sumo_lwre.scoring.tuning import Evidence

MOST_SEEDS = 500
SEEDS = range(10**6, 10**9)  # clear of the small seeds that people type, and of those of validate


class Run(NamedTuple):
    """A SUMO run that is wanted of a candidate. The `purpose` and the `number` decide its seed."""

    candidate: Candidate
    purpose: Purpose
    number: int

    @property
    def teaches(self) -> bool:
        """Whether the model learns from it. The own programs' first checks do so too, which spares a run."""
        first_of_own = self.candidate.is_own and self.number == 0 and self.purpose != "confirmation"
        return self.purpose == "search" or first_of_own


class _Finished(NamedTuple):
    recording: Recording
    evidence: Evidence | None
    seconds: float


def next_run(candidate: Candidate, purpose: Purpose, queued: Sequence[Run] = ()) -> Run:
    """Return the candidate's next run of this purpose, after those that are done or `queued`."""
    waiting = sum(run.candidate is candidate and run.purpose == purpose for run in queued)
    return Run(candidate, purpose, len(candidate.done(purpose)) + waiting)


def _run(
    scenario: Scenario, scratch: Path, plan: Plan, seed: int, *, teaches: bool, **options: Any
) -> _Finished | None:
    """Run SUMO on a worker, and work out there what the model can learn from it. Return None if it times out."""
    began = time.monotonic()
    try:
        recording = simulate(scenario, plan, seed=seed, scratch=scratch, **options)
    except RunTimeoutError:
        return None
    evidence = None
    if teaches:
        whole_model = build_model(scenario, recording)
        model = condense(whole_model)
        observed = observe(whole_model, Streams(model).keys, (*recording.under_way, *recording.journeys))
        evidence = Evidence(plan, model, observed, recording.shown)
    return _Finished(recording, evidence, time.monotonic() - began)


class Runner:
    """Runs SUMO, records what the `goals` need, and files each run with its candidate. It has made `count` runs."""

    def __init__(self, workers: Workers, budget: Budget, goals: Goals, seed: int) -> None:
        self._workers, self._budget, self._goals = workers, budget, goals
        purposes = get_args(Purpose)
        seeds = Random(f"sumo {seed}").sample(SEEDS, len(purposes) * MOST_SEEDS)
        self._seeds = {purpose: seeds[n :: len(purposes)] for n, purpose in enumerate(purposes)}
        self.count = 0

    def run(self, wanted: Sequence[Run], meanwhile: Callable[[], None] | None = None) -> None:
        """Make these runs side by side, and call `meanwhile` in this process."""
        budget = self._budget
        finished_before = budget.log.recall("runs")
        if finished_before is None:
            # A plan that jams the network makes SUMO slow, and is not worth waiting for.
            patience = min(budget.remaining, 10 + 4 * budget.check_seconds) if self.count else budget.remaining
            futures = {n: self._submit(run, max(patience, 0.1)) for n, run in enumerate(wanted)}
        else:
            futures = {n: self._submit(run, None) for n, run in enumerate(wanted) if finished_before[n]}
        if meanwhile:
            meanwhile()

        timeout = max(budget.remaining, 0.0) if finished_before is None else None
        wait(futures.values(), timeout=timeout, return_when=FIRST_EXCEPTION)
        results = {n: future.result() for n, future in futures.items() if future.done()}
        budget.log.note("runs", [results.get(n) is not None for n in range(len(wanted))])
        for n, run in enumerate(wanted):
            if result := results.get(n):
                self._file(run, result)
            elif not run.candidate.checks:
                run.candidate.timed_out = True

    def _submit(self, run: Run, timeout: float | None) -> Future[_Finished | None]:
        workers, goals = self._workers, self._goals
        other_day = goals.typical != (run.purpose == "cross-check")
        reports_emissions = run.purpose != "search" and not other_day
        fits_emissions = run.teaches and (bool(goals.watched) or run.purpose == "check")
        return workers.submit(
            _run,
            workers.scenario,
            workers.scratch,
            run.candidate.plan,
            self._seeds[run.purpose][run.number % MOST_SEEDS],
            teaches=run.teaches,
            other_day=other_day,
            day=run.number,
            whole_trips=True,
            emissions=bool(goals.watched) or reports_emissions,
            journeys=run.teaches or goals.objective.name == "throughput",
            traffic=bool(goals.objective.edges) or fits_emissions,
            approaches=run.purpose != "confirmation",
            timeout=timeout,
        )

    def _file(self, run: Run, result: _Finished) -> None:
        candidate = run.candidate
        self.count += 1
        self._budget.record(result.seconds, run.purpose)
        if run.teaches and run.purpose != "cross-check":
            candidate.run, candidate.evidence = result.recording, result.evidence
        if run.purpose == "search":
            return
        # A gap would break the pairing of seeds. Confirmations are not paired.
        if run.purpose == "confirmation" or run.number == len(candidate.done(run.purpose)):
            candidate.done(run.purpose).append(result.recording)
