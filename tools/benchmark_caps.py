#!/usr/bin/env python3
"""Cap an emission below what the uncapped plan gives, and count the fresh SUMO runs in which the cap holds.

    benchmark_caps.py SCENARIO... -o DIR [--cases CO2:1,NOx:3] [--cut 7] [--confidence 0.97] [--time-limit 180]
                      [--seeds 3] [--runs 50] [--workers N]

A case is a pollutant, with the number of signal approaches that its cap covers: those with the most time lost under
the uncapped plan. That plan has the same time limit and seed as the capped one. Every figure is from plain SUMO, on
seeds that no optimisation uses, and delay is on whole trips. Cases that DIR already holds are not measured again.
"""

from __future__ import annotations

import argparse
import json
import tempfile
from itertools import product
from pathlib import Path
from statistics import fmean, stdev

import sumo_lwre
from sumo_lwre.cli.console import print_table
from sumo_lwre.inputs.load import load_scenario
from sumo_lwre.model.plan_file import read_plan
from sumo_lwre.model.recording import Recording
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.runtime.workers import Workers

REFERENCE_SEEDS, FIRST_SEED = range(201, 209), 301
COLUMNS = {
    "Runs held": ("held", ".0%"),
    "Chance reported": ("chance", ".0%"),
    "Worst case over the cap": ("robust_worst_case", ".3f"),
    "Mean over the cap": ("mean", ".3f"),
    "Standard deviations under it": ("deviations", ".1f"),
    "Delay over uncapped": ("delay", ".3f"),
}


def runs_of(scenario: Scenario, folder: Path, seeds: range, scratch: Path, workers: int | None) -> list[Recording]:
    plan = read_plan(folder, scenario)
    with Workers(scenario, scratch, count=workers) as pool:
        futures = [pool.simulate(plan, seed=seed, traffic=seeds == REFERENCE_SEEDS, whole_trips=True) for seed in seeds]
        return [future.result() for future in futures]


def most_waiting(scenario: Scenario, runs: list[Recording], count: int) -> tuple[str, ...]:
    approaches = {way.from_edge for way in scenario.roads.connections if way.signal}
    lost = dict(zip(runs[0].edges, sum(run.time_loss.sum(axis=0) for run in runs), strict=True))
    return tuple(sorted(approaches, key=lambda edge: (-lost[edge], edge))[:count])


def measure(args: argparse.Namespace, config: Path, case: str, seed: int, scratch: Path) -> dict[str, object]:
    """Return the figures of one capped optimisation. Grams are given as shares of the cap."""
    pollutant, approaches = case.split(":")
    scenario, folder = load_scenario(config, folder=scratch), args.output / f"{config.stem}-{seed}"
    options = {"time_limit": args.time_limit, "seed": seed, "workers": args.workers}
    if not (folder / "uncapped" / "plan.json").exists():
        sumo_lwre.optimize(config, output=folder / "uncapped", **options)
    free = runs_of(scenario, folder / "uncapped", REFERENCE_SEEDS, scratch, args.workers)
    edges = most_waiting(scenario, free, int(approaches))
    limit = fmean(run.emitted(pollutant, edges) for run in free) * (1 - args.cut / 100)
    cap = f"{pollutant}:{','.join(edges)}={limit:.6g}"
    try:
        result = sumo_lwre.optimize(config, output=folder / pollutant, caps=cap, confidence=args.confidence, **options)
    except sumo_lwre.InfeasibleCapsError as error:
        return {"cap": cap, "infeasible": str(error)}
    capped = runs_of(scenario, folder / pollutant, range(FIRST_SEED, FIRST_SEED + args.runs), scratch, args.workers)
    shares = [run.emitted(pollutant, edges) / limit for run in capped]
    (reported,) = result.summary["caps"]
    return {
        "cap": cap,
        "held": fmean(share <= 1 for share in shares),
        "chance": reported["chance"],
        "robust_worst_case": reported["robust_worst_case_g"] / limit,
        "mean": fmean(shares),
        "deviations": (1 - fmean(shares)) / stdev(shares),
        "delay": fmean(run.whole.delay for run in capped) / fmean(run.whole.delay for run in free),
        "warnings": result.summary["warnings"],
    }


def row(name: str, results: list[dict]) -> list[str]:
    found = [result for result in results if "infeasible" not in result]
    means = [f"{fmean(own[key] for own in found):{form}}" if found else "" for key, form in COLUMNS.values()]
    return [name, f"{len(found)} of {len(results)}", *means]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("configs", type=Path, nargs="+")
    parser.add_argument("-o", "--output", type=Path, required=True)
    parser.add_argument("--cases", default="CO2:1,NOx:3")
    parser.add_argument("--cut", type=float, default=7)
    parser.add_argument("--confidence", type=float, default=0.97)
    parser.add_argument("--time-limit", type=float, default=180)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--runs", type=int, default=50)
    parser.add_argument("--workers", type=int)
    args = parser.parse_args()

    results: dict[str, list[dict]] = {}
    for seed, config, case in product(range(args.seeds), args.configs, args.cases.split(",")):
        path = args.output / f"{config.stem}-{seed}" / f"{case.replace(':', '-')}.json"
        if not path.exists():
            with tempfile.TemporaryDirectory() as scratch:
                path.write_text(json.dumps(measure(args, config, case, seed, Path(scratch)), indent=1) + "\n")
        results.setdefault(f"{config.stem}, {case}", []).append(json.loads(path.read_text()))
    results["All"] = [result for own in results.values() for result in own]
    print_table(["Case", "Plans", *COLUMNS], [row(name, own) for name, own in results.items()])


if __name__ == "__main__":
    main()
