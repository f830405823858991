#!/usr/bin/env python3
"""The paper's experiment in microsimulation: three ways to keep a cap, for each of its demands.

    paper_in_sumo.py -o DIR [--link 2] [--pollutant CO2] [--cut 5] [--confidence 0.97] [--time-limit 60] [--seeds 30]

The cap is so many percent under what the link emits without one. The nominal constraint limits the mean emission to
it. The fixed margin limits the mean to a share of it, which is the same for all demands: the share that would give
the confidence, if the seeds scattered as they do on average without a cap. The robust set is asked for the confidence.
Each plan is for the most throughput. TraCI drives it on fresh seeds, and every figure is from those runs.
Writes results.json and caps.png.
"""

from __future__ import annotations

import argparse
import csv
import json
import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import NormalDist, fmean, stdev

from matplotlib.figure import Figure
from paper.network import FOLDER, SCENARIOS, STEP

import sumo_lwre

EXITS = ("7", "8", "9")
FIRST_SEED = 101


def drive(args: argparse.Namespace, config: Path, plan: Path, seed: int) -> dict[str, float]:
    result = sumo_lwre.run(config, plan=plan, seed=seed, interval=STEP, output=plan / f"seed-{seed}")
    with result.files[2].open(newline="", encoding="utf-8") as stream:
        rows = list(csv.DictReader(stream))
    leaving = (row for row in rows if row["edge"] in EXITS)
    return {
        "grams": sum(float(row[f"{args.pollutant}_g"]) for row in rows if row["edge"] == args.link),
        "throughput": sum(float(row["left"]) / (1 + float(row["end"]) / STEP) for row in leaving) / STEP,
        "delay": result.delay,
        "r2": result.summary["occupancy_fit"][args.pollutant]["r2"],
    }


def measure(args: argparse.Namespace, demand: str, case: str, **goals: object) -> dict[str, list[float]] | None:
    """Find a plan for these goals, and return each figure in each run. Return None if no plan meets them."""
    config, folder = FOLDER / f"{demand}.sumocfg", args.output / f"{demand}-{case.replace(' ', '-')}"
    options = {"objective": "throughput", "method": args.method, "timing": args.timing, "time_limit": args.time_limit}
    try:
        sumo_lwre.optimize(config, output=folder, workers=args.workers, **options, **goals)
    except sumo_lwre.InfeasibleCapsError:
        return None
    with ThreadPoolExecutor(args.workers) as threads:
        runs = [threads.submit(drive, args, config, folder, FIRST_SEED + n) for n in range(args.seeds)]
    return {key: [run.result()[key] for run in runs] for key in runs[0].result()}


def experiment(args: argparse.Namespace, demand: str, uncapped: dict, margin: float) -> dict[str, dict]:
    """Return the figures without a cap and under each way of keeping it, and print a row for each."""
    limit = fmean(uncapped["grams"]) * (1 - args.cut / 100)
    ways = {"nominal": (limit, 0.5), "fixed margin": (limit / (1 + margin), 0.5), "robust": (limit, args.confidence)}
    cases = {"no cap": uncapped | {"limit": limit}}
    for case, (grams, confidence) in ways.items():
        cap = f"{args.pollutant}:{args.link}={grams:.6g}"
        if figures := measure(args, demand, case, caps=cap, confidence=confidence):
            cases[case] = figures
        else:
            print(f"| {demand} | {case} | no plan |")
    for case, figures in cases.items():
        cost = 1 - fmean(figures["throughput"]) / fmean(uncapped["throughput"])
        held = sum(grams <= limit for grams in figures["grams"])
        print(
            f"| {demand} | {case} | {fmean(figures['grams']) / limit:.3f} | {held} of {args.seeds} | {cost:.1%} |"
            f" {fmean(figures['delay']):.1f} | {fmean(figures['r2']):.2f} |",
            flush=True,
        )
    return cases


def figure_of(results: dict[str, dict], args: argparse.Namespace) -> Figure:
    figure = Figure(figsize=(12, 3), layout="constrained")
    for axes, (name, cases) in zip(figure.subplots(1, len(results), squeeze=False)[0], results.items(), strict=True):
        for case, own in cases.items():
            axes.plot([case] * len(own["grams"]), [grams / 1000 for grams in own["grams"]], "o", alpha=0.5)
        axes.axhline(cases["no cap"]["limit"] / 1000, color="black", linestyle="--")
        axes.set(title=f"Demand {name}", ylabel=f"{args.pollutant} on link {args.link} (kg)", xmargin=0.2)
    return figure


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("-o", "--output", type=Path, required=True)
    parser.add_argument("--demands", nargs="+", choices=SCENARIOS, default=list(SCENARIOS))
    parser.add_argument("--link", default="2")
    parser.add_argument("--pollutant", default="CO2")
    parser.add_argument("--cut", type=float, default=5)
    parser.add_argument("--time-limit", type=float, default=60)
    parser.add_argument("--confidence", type=float, default=0.97)
    parser.add_argument("--method", default="auto")
    parser.add_argument("--timing", default="splits")
    parser.add_argument("--seeds", type=int, default=30)
    parser.add_argument("--workers", type=int, default=os.cpu_count())
    args = parser.parse_args()

    uncapped = {demand: measure(args, demand, "no cap") for demand in args.demands}
    scatter = fmean(stdev(own["grams"]) / fmean(own["grams"]) for own in uncapped.values())
    margin = NormalDist().inv_cdf(args.confidence) * scatter
    print(f"The fixed margin is {margin:.1%}.")
    print(
        "| Demand | Case | Emission over the cap | Runs held | Throughput cost | Delay (s) | R² of AER on occupancy |"
    )
    results = {demand: experiment(args, demand, own, margin) for demand, own in uncapped.items()}
    (args.output / "results.json").write_text(json.dumps(results, indent=1) + "\n", encoding="utf-8")
    figure_of(results, args).savefig(args.output / "caps.png", dpi=130)


if __name__ == "__main__":
    main()
