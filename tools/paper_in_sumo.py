#!/usr/bin/env python3
"""The paper's experiment in microsimulation: for each demand, no cap, a nominal cap and a robust one.

    paper_in_sumo.py -o DIR [--link 2] [--pollutant CO2] [--cut 5] [--time-limit 60] [--seeds 10]

The step-level MILP finds each plan, for the most throughput. TraCI then drives it on fresh seeds, and every figure is
from those runs. The cap is so many percent under what the link emits without one. Writes results.json and caps.png.
"""

from __future__ import annotations

import argparse
import csv
import json
import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import fmean

from matplotlib.figure import Figure
from paper.network import FOLDER, SCENARIOS, STEP

import sumo_lwre

EXITS = ("7", "8", "9")
CONFIDENCES = {"no cap": None, "nominal": 0.5, "robust": 0.97}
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


def experiment(args: argparse.Namespace, name: str) -> dict[str, dict]:
    config, cases, limit = FOLDER / f"{name}.sumocfg", {}, 0.0
    for case, confidence in CONFIDENCES.items():
        folder = args.output / f"{name}-{case.replace(' ', '-')}"
        options = {"objective": "throughput", "method": "milp", "timing": "free", "time_limit": args.time_limit}
        if confidence:
            options |= {"caps": f"{args.pollutant}:{args.link}={limit:.6g}", "confidence": confidence}
        try:
            summary = sumo_lwre.optimize(config, output=folder, **options).summary
        except sumo_lwre.InfeasibleCapsError:
            print(f"| {name} | {case} | no plan |", flush=True)
            continue
        with ThreadPoolExecutor(os.cpu_count()) as threads:
            runs = [threads.submit(drive, args, config, folder, FIRST_SEED + n) for n in range(args.seeds)]
        figures = {key: [run.result()[key] for run in runs] for key in runs[0].result()}
        limit = limit or fmean(figures["grams"]) * (1 - args.cut / 100)
        cases[case] = figures | {"limit": limit, "kept_own_programs": summary["kept_own_programs"]}
        cost = 1 - fmean(figures["throughput"]) / fmean(cases["no cap"]["throughput"])
        held = sum(grams <= limit for grams in figures["grams"])
        print(
            f"| {name} | {case} | {fmean(figures['grams']) / limit:.3f} | {held} of {args.seeds} | {cost:.1%} |"
            f" {fmean(figures['delay']):.1f} | {fmean(figures['r2']):.2f} |",
            flush=True,
        )
    return cases


def figure_of(results: dict[str, dict], args: argparse.Namespace) -> Figure:
    figure = Figure(figsize=(9, 3), layout="constrained")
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
    parser.add_argument("--seeds", type=int, default=10)
    args = parser.parse_args()
    print(
        "| Demand | Case | Emission over the cap | Runs held | Throughput cost | Delay (s) | R² of AER on occupancy |"
    )
    results = {name: experiment(args, name) for name in args.demands}
    (args.output / "results.json").write_text(json.dumps(results, indent=1) + "\n", encoding="utf-8")
    figure_of(results, args).savefig(args.output / "caps.png", dpi=130)


if __name__ == "__main__":
    main()
