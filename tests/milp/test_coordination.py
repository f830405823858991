"""The MILP that chooses cycles and offsets."""

import math
from itertools import pairwise, product

import numpy as np
import pytest

from sumo_lwre.milp.coarse import coordinate
from sumo_lwre.milp.coordination import choose_timings
from sumo_lwre.milp.performance import POSITIONS, Performance
from sumo_lwre.model.goals import Cap
from sumo_lwre.model.plan import Plan, Timing
from sumo_lwre.model.problem import Problem
from sumo_lwre.model.safety import plan_faults

PLACES = range(0, POSITIONS, 6)
TRIANGLE = ((0, 1), (0, 2), (1, 2))


@pytest.mark.parametrize("capped", [False, True])
@pytest.mark.parametrize("seed", range(3))
def test_the_choice_is_the_best_of_all_round_a_closed_loop(arterial, seed, capped):
    random, width = np.random.default_rng(seed), 1 + capped
    options = [
        Performance(
            Plan(),
            PLACES,
            {s: random.uniform(50, 60, (POSITIONS, width)) for s in range(3)},
            {pair: random.uniform(-10, 10, (POSITIONS, width)) for pair in TRIANGLE},
        )
        for _ in range(2)
    ]

    def sums(chosen):
        total = sum(options[j].own[s][g] for s, (j, g) in enumerate(chosen))
        for s, t in TRIANGLE:
            (j, first), (other, second) = chosen[s], chosen[t]
            total = total + (options[j].pairs[s, t][(second - first) % POSITIONS] if j == other else 0)
        return total

    every = np.array([sums(chosen) for chosen in product(product(range(2), PLACES), repeat=3)])
    limit = float(np.quantile(every[:, -1], 0.2)) if capped else math.inf
    problem = Problem(arterial(3), caps=(Cap("HC", (), limit),) if capped else ())
    found = sums(list(choose_timings(problem, options, math.inf).chosen.values()))
    assert found[0] <= 1.006 * every[every[:, -1] <= limit, 0].min()
    assert found[-1] <= 1.01 * limit


def test_a_one_way_street_gets_a_green_wave(arterial):
    """The signals are 30 s apart, and start from simultaneous greens on a cycle of 60 s: the worst there is."""
    model = arterial(3, seconds=600)
    start = Plan({signal.id: Timing.own(signal, 0.0) for signal in model.network.signals})
    plan = coordinate(Problem(model), [start], time_limit=86_400, seed=0)[0].plan
    assert not plan_faults(plan, model.network.signals)
    greens = np.array([plan.timings[f"J{n}"].phases(0, 600, 1.0) == 0 for n in range(3)])
    for upstream, downstream in pairwise(greens):
        assert downstream[30:][upstream[:-30]].mean() > 0.85
