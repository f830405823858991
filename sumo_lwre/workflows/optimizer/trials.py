"""Plans that SUMO has run, and the running of more."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, wait
from dataclasses import dataclass, field
from pathlib import Path
from random import Random
from typing import Any

from sumo_lwre.convert.scenario import build_scenario
from sumo_lwre.ltm.condense import condense
from sumo_lwre.microsim.batch import RunTimeoutError, simulate
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.recording import Recording
from sumo_lwre.model.source import Source
from sumo_lwre.search.streams import Streams, observe
from sumo_lwre.search.tuning import Evidence
from sumo_lwre.workflows.optimizer.ledger import Ledger
from sumo_lwre.workflows.workers import Workers

SEEDS = range(10**6, 10**9)  # clear of the small seeds that people type, and of those of validate


@dataclass(eq=False)
class Trial:
    """A plan with its `run` on a seed of the search, and its `checks` on the seeds kept for the final choice.

    `stage` names what proposed it, and `predicted` is the model's delay in vehicle-seconds at that time.
    A `periodic` plan can be a start for the local search. `delay_weight` is that under which it was found.
    """

    plan: Plan
    stage: str
    predicted: float | None = None
    periodic: bool = True
    run: Recording | None = None
    evidence: Evidence | None = None
    checks: list[Recording] = field(default_factory=list)
    failed: bool = False
    delay_weight: float = 0.0

    @property
    def runs(self) -> list[Recording]:
        return [*self.checks, *([self.run] if self.run else [])]


def _run(
    source: Source, scratch: Path, plan: Plan, seed: int, *, learn: bool, **options: Any
) -> tuple[Recording, Evidence | None, float] | None:
    """On a worker: the recording, what the model can learn from it, and the seconds taken; None on a timeout."""
    began = time.monotonic()
    try:
        run = simulate(source, plan, seed=seed, scratch=scratch, **options)
    except RunTimeoutError:
        return None
    evidence = None
    if learn:
        whole = build_scenario(source, run)
        scenario = condense(whole)
        evidence = Evidence(plan, scenario, observe(whole, Streams(scenario).keys, run.journeys))
    return run, evidence, time.monotonic() - began


class Bench:
    """Runs SUMO for one optimisation, and knows how long that takes. No run goes past `deadline`."""

    def __init__(self, workers: Workers, ledger: Ledger, *, seed: int, deadline: float) -> None:
        self.workers, self.ledger, self.deadline = workers, ledger, deadline
        seeds = Random(f"sumo {seed}").sample(SEEDS, 1000)
        self.search_seeds, self.check_seeds = seeds[:500], seeds[500:]
        self.emissions = self.check_journeys = self.by_edge = False
        self.count, self._last_was_trial = 0, True
        self._seconds: dict[bool, list[float]] = {True: [], False: []}

    @property
    def remaining(self) -> float:
        return self.deadline - time.monotonic()

    def seconds(self, *, check: bool) -> float:
        """What one more run will take, on the safe side."""
        trial = max(self._seconds[False][-2:], default=0.0)
        recorded = 1.0 if self.emissions else 1.35  # emissions slow a run
        checked = recorded * trial if self._last_was_trial else max(self._seconds[True][-2:], default=0.0)
        return 1.05 * (checked if check else trial) + 0.1

    def waves(self, tasks: int) -> int:
        return -(-tasks // self.workers.count)

    def run(
        self,
        trials: Sequence[tuple[Trial, int]] = (),
        checks: Sequence[Trial] = (),
        meanwhile: Callable[[], None] | None = None,
    ) -> None:
        """Run trials on the search seeds with these numbers, and each of `checks` on its next check seed."""
        jobs = [(trial, self.search_seeds[n % len(self.search_seeds)], False) for trial, n in trials]
        for n, trial in enumerate(checks):
            jobs.append((trial, self.check_seeds[len(trial.checks) + checks[:n].count(trial)], True))
        finished = self.ledger.recall("runs")
        # A plan that jams the network makes SUMO slow, and is not worth waiting for.
        until = min(self.remaining, 10 + 4 * self.seconds(check=True)) if self.count else self.remaining
        futures = {
            n: self.workers.submit(
                _run,
                self.workers.source,
                self.workers.scratch,
                trial.plan,
                seed,
                learn=not check,
                emissions=check or self.emissions,
                journeys=not check or self.check_journeys,
                traffic=self.by_edge or (self.emissions and not check),
                timeout=None if finished else max(until, 0.1),
            )
            for n, (trial, seed, check) in enumerate(jobs)
            if finished is None or finished[n]
        }
        if meanwhile:
            meanwhile()
        wait(futures.values(), timeout=None if finished else max(self.remaining, 0.0), return_when=FIRST_EXCEPTION)
        results = {n: future.result() for n, future in futures.items() if future.done()}
        self.ledger.note("runs", [results.get(n) is not None for n in range(len(jobs))])
        for n, (trial, seed, check) in enumerate(jobs):
            if (result := results.get(n)) is None:
                trial.failed = trial.failed or not trial.checks
                continue
            run, evidence, seconds = result
            self.count += 1
            self._seconds[check].append(seconds)
            self._last_was_trial = not check
            if not check:
                trial.run, trial.evidence = run, evidence
            elif seed == self.check_seeds[len(trial.checks)]:  # a gap would break the pairing of seeds
                trial.checks.append(run)
