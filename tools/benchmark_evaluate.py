"""Time `evaluate` on the example networks, beside one SUMO run of the same window.

python tools/benchmark_evaluate.py [SCENARIO.sumocfg ...]
"""

from __future__ import annotations

import argparse
import os
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median

import sumo_lwre as lwre

NETWORKS = Path(__file__).resolve().parents[1] / "networks"
EXAMPLES = [
    NETWORKS / "paper" / "I.sumocfg",
    *(NETWORKS / n / f"{n}.sumocfg" for n in ("junction", "arterial", "grid")),
]
BATCH = 64
RELATION = lwre.Relation("affine", (lwre.Piece((1.0, 5.0), (0.0, 4.0), (2.0, 6.0)),), (1.1,))


def milliseconds(work: Callable[[], object], repeats: int) -> float:
    """Return the median processor time of a call, after one that is not counted."""
    work()
    taken = []
    for _ in range(repeats):
        began = time.process_time()
        work()
        taken.append(time.process_time() - began)
    return 1000 * median(taken)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenarios", nargs="*", type=Path, default=EXAMPLES)
    print("| Scenario | Links | Steps | One plan (ms) | With a cap (ms) | In a batch (ms each) | SUMO / one plan |")
    print("|---|---|---|---|---|---|---|")
    for scenario in parser.parse_args().scenarios:
        with tempfile.TemporaryDirectory() as folder:
            before = os.times()
            model = lwre.load_model(scenario, output=folder)
            in_sumo = 1000 * (sum(os.times()[2:4]) - sum(before[2:4]))  # the processor time of child processes
        edge, problem = model.network.links[0].edge, lwre.Problem(model)
        capped = lwre.Problem(model, caps=(lwre.Cap("NOx", (edge,), 90, True),), relations={"NOx": {edge: RELATION}})
        plan = problem.own_plan()
        one, with_cap = (milliseconds(partial(lwre.evaluate, own, plan), 300) for own in (problem, capped))
        each = milliseconds(partial(lwre.evaluate, capped, [plan] * BATCH), 20) / BATCH
        sizes = f"{scenario.stem} | {len(model.network.links)} | {model.steps}"
        print(f"| {sizes} | {one:.2f} | {with_cap:.2f} | {each:.3f} | {in_sumo / one:,.0f} |")


if __name__ == "__main__":
    main()
