#!/usr/bin/env python3
"""Switch each of the optimiser's mechanisms off in turn, and give the delay as a ratio to that with all of them.

    benchmark_mechanisms.py SCENARIO.sumocfg... --time-limit S [--without NAME,...] [--seeds 3] [--control auto]
                            [--jobs N] [--results FILE]

Each optimisation has one core, and --jobs of them run at once. The yardstick judges the plans on whole trips.
With --results, delays are kept in that file, and those that it already has are not measured again.
"""

from __future__ import annotations

import argparse
import json
import math
import os
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from itertools import product
from pathlib import Path
from statistics import fmean
from unittest.mock import patch

sys.path.insert(0, str(Path(__file__).resolve().parent / "yardstick"))

from score import Trial, run_once

import sumo_lwre
from sumo_lwre.cli.console import print_table, warn
from sumo_lwre.optimizer import correction, proposing, session
from sumo_lwre.optimizer.parameters import PARAMETERS
from sumo_lwre.scoring.comparison import half_widths

SUMO_SEEDS = (101, 102, 103)


def with_parameters(**changes: float):
    return patch.object(session, "PARAMETERS", replace(PARAMETERS, **changes))


WITHOUT = {
    "nothing": with_parameters,
    "shift": lambda: with_parameters(stalled=-math.inf),
    "second-sweep": lambda: patch.object(proposing, "SWEEPS", 1),
    "forecasts": lambda: with_parameters(model_error=1e3),
    "tuning": lambda: patch.object(correction.Corrector, "_start_tuning", lambda *_: []),
    "thompson": lambda: with_parameters(runs_to_learn_styles=10**9),
}


def delay(config: Path, mechanism: str, seed: int, options: dict[str, object]) -> float:
    with tempfile.TemporaryDirectory() as folder, WITHOUT[mechanism]():
        sumo_lwre.optimize(config, output=folder, seed=seed, workers=1, **options)
        programs = [Path(folder) / "plan.add.xml"]
        return fmean(run_once(config, programs, own, Trial(whole_trips=True))["delay"] for own in SUMO_SEEDS)


def measure(args: argparse.Namespace, mechanisms: list[str]) -> dict[str, float]:
    """Return the delay of each case, by scenario, mechanism and seed."""
    results = json.loads(args.results.read_text()) if args.results and args.results.exists() else {}
    options = {"time_limit": args.time_limit, "control": args.control}
    with ProcessPoolExecutor(args.jobs) as pool:
        cases = product(range(args.seeds), args.configs, mechanisms)
        futures = {
            key: pool.submit(delay, config, mechanism, seed, options)
            for seed, config, mechanism in cases
            if (key := f"{config.stem} {mechanism} {seed}") not in results
        }
        for key, future in futures.items():
            results[key] = future.result()
            warn(f"{key}: {results[key]:.1f} s")
            if args.results:
                args.results.write_text(json.dumps(results, indent=1) + "\n")
    return results


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("configs", type=Path, nargs="+")
    parser.add_argument("--time-limit", type=float, required=True)
    parser.add_argument("--without", default=",".join(list(WITHOUT)[1:-1]), help=", ".join(list(WITHOUT)[1:]))
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--control", default="auto")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--results", type=Path)
    args = parser.parse_args()
    mechanisms, names, seeds = args.without.split(","), [config.stem for config in args.configs], range(args.seeds)
    results = measure(args, ["nothing", *mechanisms])

    rows = [["nothing (s)", *(f"{fmean(results[f'{n} nothing {seed}'] for seed in seeds):.1f}" for n in names), ""]]
    for mechanism in mechanisms:
        ratios = [[results[f"{n} {mechanism} {s}"] / results[f"{n} nothing {s}"] for s in seeds] for n in names]
        every = [ratio for own in ratios for ratio in own]
        interval = f" ± {half_widths(every):.3f}" if len(every) > 1 else ""
        rows.append([mechanism, *(f"{fmean(own):.3f}" for own in ratios), f"{fmean(every):.3f}{interval}"])
    print_table(["Without", *names, "Mean, with its 95% interval"], rows)


if __name__ == "__main__":
    main()
