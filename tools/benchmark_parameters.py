#!/usr/bin/env python3
"""Switch each of the optimiser's mechanisms off in turn, and give the delay as a ratio to that with all of them.

    benchmark_parameters.py SCENARIO.sumocfg... --time-limit S [--without NAME,...]

The row "other seed" switches nothing off, and shows the noise. Plans are judged by the yardstick.
"""

from __future__ import annotations

import argparse
import sys
import tempfile
from dataclasses import replace
from pathlib import Path
from statistics import geometric_mean
from unittest.mock import patch

sys.path.insert(0, str(Path(__file__).resolve().parent / "yardstick"))

from score import score

import sumo_lwre
from sumo_lwre.cli.console import print_table, warn
from sumo_lwre.optimizer import session
from sumo_lwre.optimizer.parameters import Parameters

ALL = Parameters()
WITHOUT = {
    "other seed": ALL,
    "second sweep": replace(ALL, rounds=replace(ALL.rounds, sweep_shares=ALL.rounds.sweep_shares[:1])),
    "perturbation": replace(ALL, proposals=replace(ALL.proposals, perturb=False)),
    "residual": replace(ALL, correction=replace(ALL.correction, residual=False)),
    "model's weight": replace(ALL, correction=replace(ALL.correction, model_weight=0.0)),
}


def delay(config: Path, parameters: Parameters, time_limit: float, seed: int) -> float:
    with tempfile.TemporaryDirectory() as folder, patch.object(session, "PARAMETERS", parameters):
        sumo_lwre.optimize(config, output=folder, time_limit=time_limit, seed=seed)
        return float(score(config, [Path(folder) / "plan.add.xml"])["delay"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("configs", type=Path, nargs="+")
    parser.add_argument("--time-limit", type=float, required=True)
    parser.add_argument("--without", default=",".join(WITHOUT))
    args = parser.parse_args()
    whole = [delay(config, ALL, args.time_limit, 0) for config in args.configs]
    rows = [["all (s)", *(f"{seconds:.1f}" for seconds in whole), ""]]
    for name in args.without.split(","):
        delays = [delay(config, WITHOUT[name], args.time_limit, int(WITHOUT[name] is ALL)) for config in args.configs]
        ratios = [new / old for new, old in zip(delays, whole, strict=True)]
        rows.append([name, *(f"{ratio:.3f}" for ratio in (*ratios, geometric_mean(ratios)))])
        warn(" ".join(rows[-1]))
    print_table(["Without", *(config.stem for config in args.configs), "Mean"], rows)


if __name__ == "__main__":
    main()
