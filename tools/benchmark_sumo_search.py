#!/usr/bin/env python3
"""Search in SUMO alone, with no model, for as long as `optimize` would run: what the model is worth.

    benchmark_sumo_search.py SCENARIO -o DIR [--time-limit 120] [--seed 0]

It climbs from the own programs with the moves of our local search, one SUMO run per plan on a common seed.
Each plan changes a third of the signals. DIR/plan.add.xml is for the yardstick to score.
"""

from __future__ import annotations

import argparse
import time
from pathlib import Path
from random import Random

from sumo_lwre.convert.build import build_model
from sumo_lwre.convert.programs import programs_xml
from sumo_lwre.inputs.load import load_scenario
from sumo_lwre.ltm.neighbours import Neighbourhood
from sumo_lwre.model.plan import Plan
from sumo_lwre.runtime.folder import OutputFolder
from sumo_lwre.runtime.workers import Workers
from sumo_lwre.search.moves import Moves
from sumo_lwre.search.space import Space


def climb(workers: Workers, random: Random, deadline: float) -> tuple[Plan, float, int]:
    """The best plan, its delay, and the number of runs."""
    options = {"seed": random.randrange(10**6, 10**9), "emissions": False, "traffic": False}
    own = workers.simulate(Plan(), journeys=True, **options).result()
    space = Space(build_model(workers.scenario, own))
    moves = Moves(
        space,
        Neighbourhood(space.model, space.approaches),
        random,
        periods={},
        vary_cycle=False,
        hold_cycles=False,
        elite=(),
    )
    best, delay, runs, wave = space.settings(Plan()), own.delay, 1, 0.0
    while (began := time.monotonic()) + wave < deadline:
        tried = [dict(best) for _ in range(workers.count)]
        for settings in tried:
            for s in random.sample(space.timed, -(-len(space.timed) // 3)):
                settings |= moves.draw(settings, s, settings)
        futures = [workers.simulate(space.plan(settings), **options) for settings in tried]
        for settings, future in zip(tried, futures, strict=True):
            if future.result().delay < delay:
                best, delay = settings, future.result().delay
        runs, wave = runs + len(tried), time.monotonic() - began
    return space.plan(best), delay, runs


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("scenario", type=Path)
    parser.add_argument("-o", "--output", type=Path, required=True)
    parser.add_argument("--time-limit", type=float, default=120)
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    deadline = time.monotonic() + args.time_limit
    with OutputFolder(args.output) as folder:
        scenario = load_scenario(args.scenario, folder=folder.path)
        with Workers(scenario, folder.scratch) as workers:
            plan, delay, runs = climb(workers, Random(args.seed), deadline)
        (path,) = folder.publish({"plan.add.xml": programs_xml(scenario, plan)})
    print(f"{runs} SUMO runs; {delay:.1f} s of delay on the search's seed; {path}")


if __name__ == "__main__":
    main()
