"""Run plans in SUMO with more and more traffic, until an approach fails."""

from __future__ import annotations

from collections.abc import Sequence
from concurrent.futures import Future
from typing import Any

from sumo_lwre.microsim.batch import simulate
from sumo_lwre.model.growth import grown
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.recording import Recording
from sumo_lwre.model.rules import Fairness
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.runtime.progress import Progress
from sumo_lwre.runtime.workers import Workers
from sumo_lwre.scoring.comparison import Runs
from sumo_lwre.scoring.reserve import Reserve, failing_approaches

SEEDS_PER_TRIAL = 3  # of every ten that the report has, and at least one
_QUICK = {"emissions": False, "traffic": False, "approaches": True, "whole_trips": True}


def find_reserves(
    pool: Workers, plans: Sequence[Plan], measured: Sequence[Runs], limits: Fairness, progress: Progress
) -> list[Reserve]:
    """Return each plan's reserve. `measured` are its runs without more growth, whose first seeds are used again."""
    seeds = [run.seed for run in measured[0][: max(1, len(measured[0]) * SEEDS_PER_TRIAL // 10)]]
    reserves = [Reserve(tuple(failing_approaches(runs, limits))) for runs in measured]
    while trials := {p: growth for p, reserve in enumerate(reserves) if (growth := reserve.next_growth)}:
        progress(f"Running SUMO with {' and '.join(f'{n}%' for n in sorted(set(trials.values())))} more traffic")
        futures = {
            p: [simulate_grown(pool, plans[p], 1 + growth / 100, seed=seed, **_QUICK) for seed in seeds]
            for p, growth in trials.items()
        }
        for p, growth in trials.items():
            runs = [future.result() for future in futures[p]]
            reserves[p] = reserves[p].after(growth, failing_approaches(runs, limits))
    return reserves


def simulate_grown(pool: Workers, plan: Plan, factor: float, **options: Any) -> Future[Recording]:
    """Start a SUMO run with `factor` times the pool's traffic, and the options of `microsim.batch.simulate`."""
    return pool.submit(_simulate_grown, pool.scenario, plan, factor, scratch=pool.scratch, **options)


def _simulate_grown(scenario: Scenario, plan: Plan, factor: float, **options: Any) -> Recording:
    return simulate(grown(scenario, factor), plan, **options)
