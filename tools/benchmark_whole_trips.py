#!/usr/bin/env python3
"""What following the window's vehicles to their arrival costs, as a ratio of processor times.

benchmark_whole_trips.py SCENARIO.sumocfg [--end TIME] [--seed N]
"""

from __future__ import annotations

import argparse
import os
import tempfile
from pathlib import Path

from sumo_lwre.inputs.load import load_scenario
from sumo_lwre.microsim.batch import simulate
from sumo_lwre.model.plan import Plan


def processor_seconds() -> float:
    """Of this process and of the SUMO runs that have ended."""
    return sum(os.times()[:4])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("config", type=Path)
    parser.add_argument("--end")
    parser.add_argument("--seed", type=int, default=101)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        scenario = load_scenario(args.config, end=args.end, folder=scratch)
        for emissions in (False, True):
            seconds = []
            for whole_trips in (False, True):
                options = {"emissions": emissions, "traffic": False, "approaches": True, "whole_trips": whole_trips}
                began = processor_seconds()
                run = simulate(scenario, Plan(), seed=args.seed, scratch=scratch, **options)
                seconds.append(processor_seconds() - began)
            print(
                f"{'with' if emissions else 'without'} emissions: {seconds[1] / seconds[0]:.2f} of {seconds[0]:.1f} s"
            )
    whole = run.whole
    grams = "  ".join(f"{name} {whole.emitted(name) / whole.due:.4g}" for name in ("CO2", "NOx", "HC"))
    print(f"followed for {whole.end - run.end:.0f} s: delay {whole.delay:.4g}  {grams}  due {whole.due}")


if __name__ == "__main__":
    main()
