#!/usr/bin/env python3
"""Set adaptive control beside SUMO's controllers, max-pressure and a fixed-time plan, on any scenarios.

    benchmark_adaptive.py a.sumocfg b.sumocfg --plan a-out --plan b-out
    benchmark_adaptive.py a.sumocfg --plan a-out --scales 0.7,1.3 --only fixed,adaptive --seeds 101

actuated, delay_based   the scenario's phases under SUMO's controllers, as in yardstick/peers.py
fixed                   the plan, in plain SUMO
max_pressure            max-pressure in the program's stage order, under our safety rules
adaptive                `run --adaptive`
adaptive+plan           `run --adaptive --plan`

Every figure is the yardstick's, from plain SUMO. For our controllers it replays the states that they
showed, and `Replay` is the largest difference from the delay of the live run. Times are processor
milliseconds for one decision about all signals; the 99th percentile is that of the worst seed.
"""

from __future__ import annotations

import argparse
import json
import statistics
import subprocess
import sys
import tempfile
from functools import cache, partial
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parent / "yardstick"))

from max_pressure import MaxPressure
from peers import write_programs
from score import SEEDS, Trial, run_once

from sumo_lwre.cli.console import print_table, say, warn
from sumo_lwre.control.controller import Briefing
from sumo_lwre.control.horizon import RollingHorizon
from sumo_lwre.control.pilot import AdaptivePilot
from sumo_lwre.convert.programs import programs_xml, shown_xml
from sumo_lwre.inputs.binaries import sumo_binary, sumo_environment
from sumo_lwre.inputs.load import load_scenario
from sumo_lwre.microsim.runner import drive, left_to_sumo
from sumo_lwre.model.errors import LwreError
from sumo_lwre.model.goals import Objective
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.plan_file import read_plan
from sumo_lwre.model.rules import Rules
from sumo_lwre.runtime.progress import silent
from sumo_lwre.workflows.adaptive import brief
from sumo_lwre.workflows.run import scaled

PEERS = ("actuated", "delay_based")
PLANNED = ("fixed", "adaptive+plan")
METHODS = (*PEERS, "fixed", "max_pressure", "adaptive", "adaptive+plan")
COLUMNS = {  # heading, format, and how the seeds are joined
    "delay": ("Delay (s)", ".1f", statistics.fmean),
    "stops": ("Stops", ".2f", statistics.fmean),
    "CO2": ("CO2 (g)", ".0f", statistics.fmean),
    "waiting": ("Waiting", ".1f", statistics.fmean),
    "teleports": ("Teleports", ".1f", statistics.fmean),
    "unsafe": ("Unsafe", "g", sum),
    "replay_gap": ("Replay (s)", ".2f", max),
    "mean_ms": ("Decision (ms)", ".1f", statistics.fmean),
    "p99_ms": ("p99 (ms)", ".1f", max),
}


class Bench:
    """Runs the methods on one scenario."""

    def __init__(self, config: Path, plan: Path | None, scratch: Path) -> None:
        self.config, self.scratch = config, scratch
        self.scenario = load_scenario(config, folder=scratch)
        self.plan = read_plan(plan, self.scenario) if plan else Plan()
        self.briefing = cache(self._brief)

    def _brief(self, planned: bool, seed: int) -> Briefing:
        plan = self.plan if planned else Plan()
        return brief(self.scenario, plan, Objective(), Rules(), seed=seed, scratch=self.scratch, progress=silent)

    def _with_scale(self, scale: str) -> Path:
        """Have SUMO save the configuration with another scale, as the yardstick takes no options."""
        saved = self.scratch.resolve() / "scaled.sumocfg"
        command = [sumo_binary("sumo"), "-c", self.config.resolve(), "--scale", scale, "--save-configuration", saved]
        subprocess.run(command, env=sumo_environment(), check=True, capture_output=True)
        return saved

    def once(self, method: str, seed: int, scale: float) -> dict[str, float]:
        scenario, programs = scaled(self.scenario, scale), self.scratch / "programs.add.xml"
        config = self.config if scale == 1 else self._with_scale(scenario.options["scale"])
        score = partial(run_once, config, seed=seed, trial=Trial())
        if method in PEERS:
            return score([write_programs(self.config, method, self.scratch)])
        if method == "fixed":
            programs.write_text(programs_xml(scenario, self.plan), encoding="utf-8")
            return score([programs])
        policy = MaxPressure if method == "max_pressure" else RollingHorizon
        pilot = partial(AdaptivePilot, self.briefing(method in PLANNED, seed), policy)
        kept = left_to_sumo(scenario, self.plan, adaptive=True) if method in PLANNED else None
        live = drive(scenario, pilot, seed=seed, scratch=self.scratch, programs=kept)
        programs.write_text(shown_xml(scenario, live.shown, live.recording.end), encoding="utf-8")
        replay, seconds = score([programs]), np.array(live.decision_seconds)
        gap = abs(replay["delay"] - live.recording.delay)
        return replay | {
            "replay_gap": gap,
            "mean_ms": 1000 * seconds.mean(),
            "p99_ms": 1000 * np.quantile(seconds, 0.99),
        }

    def measure(self, method: str, seeds: list[int], scale: float) -> dict[str, float]:
        warn(f"{self.config.name}: {method} at {scale:g} times the demand", style="")
        runs = [self.once(method, seed, scale) for seed in seeds]
        return {key: join([run[key] for run in runs]) for key, (_, _, join) in COLUMNS.items() if key in runs[0]}


def show(title: str, results: dict[str, dict[str, float]]) -> None:
    rows = [
        [name, *(format(result[key], form) if key in result else "-" for key, (_, form, _) in COLUMNS.items())]
        for name, result in results.items()
    ]
    print_table(["Method", *(heading for heading, _, _ in COLUMNS.values())], rows, title=title)
    say()


def arguments() -> argparse.Namespace:
    def listed(kind: type) -> object:
        return lambda text: [kind(word) for word in text.split(",")]

    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("configs", type=Path, nargs="+", metavar="SUMOCFG")
    parser.add_argument("--plan", type=Path, action="append", metavar="DIR", help="from optimize, one per scenario")
    parser.add_argument("--only", type=listed(str), help=f"of {','.join(METHODS)}")
    parser.add_argument("--seeds", type=listed(int), default=SEEDS, help="SUMO's seeds (default: %(default)s)")
    parser.add_argument("--scales", type=listed(float), default="1", help="factors on the demand (default: 1)")
    parser.add_argument("--json", action="store_true")
    args = parser.parse_args()
    possible = [method for method in METHODS if args.plan or method not in PLANNED]
    args.only = args.only or possible
    if unknown := set(args.only) - set(possible):
        parser.error(f"--only: {', '.join(sorted(unknown))} is unknown, or needs --plan")
    if args.plan and len(args.plan) != len(args.configs):
        parser.error("give --plan once for each scenario, in their order")
    return args


def main() -> int:
    args, results = arguments(), []
    for n, config in enumerate(args.configs):
        with tempfile.TemporaryDirectory() as scratch:
            bench = Bench(config, args.plan[n] if args.plan else None, Path(scratch))
            for scale in args.scales:
                methods = {method: bench.measure(method, args.seeds, scale) for method in args.only}
                results.append({"scenario": str(config), "scale": scale, "seeds": args.seeds, "methods": methods})
                if not args.json:
                    seeds = ",".join(map(str, args.seeds))
                    show(f"{config.name}, {scale:g} times the demand, per vehicle, seeds {seeds}", methods)
    if args.json:
        print(json.dumps(results, indent=2))
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except LwreError as error:
        warn(f"Error: {error}", style="red")
        sys.exit(error.exit_code)
