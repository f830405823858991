#!/usr/bin/env python3
"""Cap an emission below what the uncapped plan gives, and count the fresh SUMO runs in which the cap holds.

    benchmark_caps.py SCENARIO -o DIR [--uncapped DIR] [--pollutant CO2] [--edges N] [--cut 7]
                      [--confidence 0.97] [--time-limit 180] [--json]

The cap covers the N signal approaches with the most time lost under the uncapped plan, which is optimised first
unless --uncapped names its folder. Every figure is from plain SUMO on 50 seeds that no optimisation uses.
"""

from __future__ import annotations

import argparse
import json
import tempfile
from pathlib import Path
from statistics import fmean, stdev

import sumo_lwre
from sumo_lwre.inputs.load import load_scenario
from sumo_lwre.model.plan_file import read_plan
from sumo_lwre.model.recording import Recording
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.runtime.workers import Workers

REFERENCE_SEEDS, SEEDS = range(201, 205), range(301, 351)


def runs_of(scenario: Scenario, folder: Path, seeds: range, scratch: Path) -> list[Recording]:
    plan = read_plan(folder, scenario)
    with Workers(scenario, scratch) as workers:
        return [
            future.result() for future in [workers.simulate(plan, seed=seed, traffic=seeds != SEEDS) for seed in seeds]
        ]


def most_waiting(scenario: Scenario, runs: list[Recording], count: int) -> tuple[str, ...]:
    approaches = {way.from_edge for way in scenario.roads.connections if way.signal}
    lost = dict(zip(runs[0].edges, sum(run.time_loss.sum(axis=0) for run in runs), strict=True))
    return tuple(sorted(approaches, key=lambda edge: (-lost[edge], edge))[:count])


def measure(args: argparse.Namespace, scratch: Path) -> dict[str, object]:
    scenario = load_scenario(args.scenario, folder=scratch)
    if args.uncapped is None:
        args.uncapped = args.output / "uncapped"
        sumo_lwre.optimize(args.scenario, output=args.uncapped, time_limit=args.time_limit)
    free = runs_of(scenario, args.uncapped, REFERENCE_SEEDS, scratch)
    edges = most_waiting(scenario, free, args.edges)
    uncapped = fmean(run.emitted(args.pollutant, edges) for run in free)
    limit = uncapped * (1 - args.cut / 100)
    cap = f"{args.pollutant}:{','.join(edges)}={limit:.6g}"
    result = {"cap": cap, "uncapped_g": uncapped, "uncapped_delay": fmean(run.delay for run in free)}
    options = {"caps": [cap], "confidence": args.confidence, "time_limit": args.time_limit}
    try:
        summary = sumo_lwre.optimize(args.scenario, output=args.output / "capped", **options).summary
    except sumo_lwre.InfeasibleCapsError as error:
        return result | {"infeasible": str(error)}
    capped = runs_of(scenario, args.output / "capped", SEEDS, scratch)
    grams = [run.emitted(args.pollutant, edges) for run in capped]
    return result | {
        "runs_held": sum(own <= limit for own in grams),
        "runs": len(grams),
        "reported_chance": summary["caps"][0]["chance"],
        "confirmations": summary["caps"][0]["runs"] * summary["caps"][0]["confirmed"],
        "set_margin_over_limit": summary["caps"][0].get("set_margin_g", 0.0) / limit,
        "highest_over_limit": max(grams) / limit,
        "mean_over_limit": fmean(grams) / limit,
        "sd_over_limit": stdev(grams) / limit,
        "delay_over_uncapped": fmean(run.delay for run in capped) / fmean(run.delay for run in free),
        "waiting": [fmean(run.waiting for run in runs) for runs in (free, capped)],
        "seconds_outside": [fmean(run.entry_delay.sum() / run.due for run in runs) for runs in (free, capped)],
        "seconds": summary["seconds"],
        "warnings": summary["warnings"],
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("scenario", type=Path)
    parser.add_argument("-o", "--output", type=Path, required=True)
    parser.add_argument("--uncapped", type=Path)
    parser.add_argument("--pollutant", default="CO2")
    parser.add_argument("--edges", type=int, default=1)
    parser.add_argument("--cut", type=float, default=7)
    parser.add_argument("--confidence", type=float, default=0.97)
    parser.add_argument("--time-limit", type=float, default=180)
    parser.add_argument("--json", action="store_true")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        result = measure(args, Path(scratch))
    print(json.dumps(result) if args.json else "\n".join(f"{key:22} {value}" for key, value in result.items()))


if __name__ == "__main__":
    main()
