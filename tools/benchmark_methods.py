#!/usr/bin/env python3
"""The MILP alone, the search alone and both, over several seeds of the optimiser.

    benchmark_methods.py SCENARIO -o DIR [--cap POLLUTANT:EDGES=GRAMS] [--time-limit 60] [--seeds 3]

Each plan runs in plain SUMO on seeds 101 to 104. A row gives each plan's delay, and under a cap the runs that kept it.
"""

from __future__ import annotations

import argparse
import tempfile
from pathlib import Path
from statistics import fmean

import sumo_lwre
from sumo_lwre.inputs.load import load_scenario
from sumo_lwre.runtime.workers import Workers

METHODS, SUMO_SEEDS = ("milp", "search", "auto"), range(101, 105)


def measure(args: argparse.Namespace, method: str, seed: int, scratch: Path) -> str:
    options = {"method": method, "seed": seed, "caps": args.cap, "time_limit": args.time_limit}
    try:
        plan = sumo_lwre.optimize(args.scenario, output=args.output / f"{method}-{seed}", **options).plan
    except sumo_lwre.InfeasibleCapsError:
        return "no plan"
    with Workers(load_scenario(args.scenario, folder=scratch), scratch) as workers:
        futures = [workers.simulate(plan, seed=own, traffic=False, emissions=bool(args.cap)) for own in SUMO_SEEDS]
        runs = [future.result() for future in futures]
    held = sum(all(run.emitted(cap.pollutant, cap.edges) <= cap.limit for cap in plan.caps) for run in runs)
    return f"{fmean(run.delay for run in runs):.1f}" + (f" ({held} of {len(runs)})" if args.cap else "")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("scenario", type=Path)
    parser.add_argument("-o", "--output", type=Path, required=True)
    parser.add_argument("--cap", action="append", default=[])
    parser.add_argument("--time-limit", type=float, default=60)
    parser.add_argument("--seeds", type=int, default=3)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        for method in METHODS:
            cells = [measure(args, method, seed, Path(scratch)) for seed in range(args.seeds)]
            print(f"| {method} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
