#!/usr/bin/env python3
"""Time the model that `optimize` searches on against one plain SUMO run, on one core.

    benchmark_ltm.py INPUT [--plans N] [--json]

The plans are distinct, and cover the whole window at 1 s steps. The time per plan includes turning each plan
into switch times and working out its cost. SUMO and the model take turns, so that both meet the same load.
An actuated plan is scored as the greens that SUMO showed under it, one plan at a time, with the model set up anew.
"""

from __future__ import annotations

import argparse
import json
import random
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np

from sumo_lwre import LwreError
from sumo_lwre.convert.build import build_model
from sumo_lwre.inputs.binaries import sumo_binary, sumo_environment
from sumo_lwre.inputs.load import load_scenario
from sumo_lwre.ltm.condense import condense
from sumo_lwre.ltm.replay import as_shown
from sumo_lwre.ltm.vector import WIDTH
from sumo_lwre.microsim.batch import simulate
from sumo_lwre.model.network import TrafficModel
from sumo_lwre.model.plan import Plan, Timing
from sumo_lwre.model.problem import Problem
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.scoring.score import Scorer
from sumo_lwre.scoring.tuning import Tuning
from sumo_lwre.search.space import Space
from sumo_lwre.search.styles import in_style, menu

TURNS = 3


def random_plans(model: TrafficModel, count: int) -> list[Plan]:
    """Every signal of every plan gets a cycle and an offset of its own."""
    space, draw = Space(model), random.Random(0)
    own = space.settings(Plan())
    return [
        space.plan(
            {
                s: replace(space.at_cycle(s, setting, draw.randint(50, 110)), offset=draw.randrange(110))
                for s, setting in own.items()
            }
        )
        for _ in range(count)
    ]


def scorer_of(model: TrafficModel) -> Scorer:
    tuned, friction = Tuning().apply(model)
    return Scorer(Problem(tuned, friction=friction))


def costs(scorer: Scorer, plans: list[Plan]) -> np.ndarray:
    return np.concatenate([scorer.scores(plans[n : n + WIDTH]).cost for n in range(0, len(plans), WIDTH)])


def sumo_seconds(scenario: Scenario, scratch: Path) -> float:
    """Plain SUMO with no output of ours. The scenario's own outputs go to `scratch`."""
    command = [str(sumo_binary("sumo")), "--no-step-log", "--no-warnings", "-X", "never"]
    command += ["--output-prefix", "../" * 40 + f"{scratch.relative_to(scratch.anchor)}/"]
    if scenario.config:
        command += ["-c", str(scenario.config)]
    else:
        command += ["-n", str(scenario.net), "-r", ",".join(map(str, scenario.routes))]
    began = time.perf_counter()
    subprocess.run(command, env=sumo_environment(), check=True, capture_output=True)
    return time.perf_counter() - began


def actuated_seconds(scenario: Scenario, model: TrafficModel, scratch: Path) -> float:
    """To score the own cycles in each signal's default style with detectors."""
    timed = (signal for signal in scenario.signals if not signal.left_alone)
    styled = {s.id: in_style(s, Timing.own(s, scenario.begin), menu(s, "actuated")[0], scenario) for s in timed}
    plan = Plan({name: timing for name, timing in styled.items() if timing})
    shown = simulate(scenario, plan, seed=1, scratch=scratch, emissions=False, journeys=True).shown
    began = time.perf_counter()
    for _ in range(TURNS):
        replayed, rest = as_shown(model, plan, shown)
        scorer_of(replayed).scores([rest])
    return (time.perf_counter() - began) / TURNS


def measure(path: Path, count: int) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name).resolve()
        scenario = load_scenario(path, folder=scratch)
        recording = simulate(scenario, Plan(), seed=1, scratch=scratch, emissions=False, journeys=True)
        whole = build_model(scenario, recording)
        model = condense(whole)
        scorer, plans = scorer_of(model), random_plans(model, WIDTH * -(-count // WIDTH))
        uncondensed = costs(scorer_of(whole), plans[: 2 * WIDTH])  # this compiles the kernel too
        sumo, modelled = [], []
        for _ in range(TURNS):
            sumo.append(sumo_seconds(scenario, scratch))
            began = time.perf_counter()
            found = costs(scorer, plans)
            modelled.append((time.perf_counter() - began) / len(plans))
        actuated = actuated_seconds(scenario, model, scratch)
    return {
        "seconds_per_plan": statistics.median(modelled),
        "seconds_per_sumo_run": statistics.median(sumo),
        "plans_per_sumo_run": statistics.median(sumo) / statistics.median(modelled),
        "actuated_plans_per_sumo_run": statistics.median(sumo) / actuated,
        "plans": len(plans),
        "steps": model.steps,
        "links": len(model.network.links),
        "movements": len(model.network.movements),
        "links_uncondensed": len(whole.network.links),
        "largest_error_of_condensing": float(np.abs(found[: len(uncondensed)] / uncondensed - 1).max()),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("input", type=Path)
    parser.add_argument("--plans", type=int, default=320)
    parser.add_argument("--json", action="store_true")
    args = parser.parse_args()
    try:
        result = measure(args.input, max(1, args.plans))
    except LwreError as error:
        print(error, file=sys.stderr)
        sys.exit(error.exit_code)
    print(json.dumps(result) if args.json else "\n".join(f"{key:28} {value:.4g}" for key, value in result.items()))


if __name__ == "__main__":
    main()
