"""The step-level MILP over a rolling horizon."""

from dataclasses import replace

import numpy as np
import pytest

from sumo_lwre.ltm.simulator import Simulator
from sumo_lwre.milp.builder import Milp, total, value
from sumo_lwre.milp.core import Core
from sumo_lwre.milp.past import Past
from sumo_lwre.milp.rolling import roll
from sumo_lwre.milp.solver import Solver
from sumo_lwre.model.goals import Cap
from sumo_lwre.model.problem import Problem
from sumo_lwre.model.safety import plan_faults
from sumo_lwre.scoring.score import Scorer

LIMIT = 86_400.0  # never reached, so that no result depends on the clock


@pytest.mark.parametrize("first", [20, 45, 100])
def test_a_window_goes_on_where_the_forward_run_stood(arterial, first):
    model, steps = arterial(2, main=0.4, seconds=200), 60
    flows = Simulator(model).run([Problem(model).own_plan()], interval=1.0)
    service = flows.service[0, first : first + steps].T.astype(float).tolist()
    milp = Milp()
    core = Core(milp, replace(model, begin=first, end=first + steps), service, past=Past.before(first, model, flows))
    milp.minimise(
        total(core.time_in(core.held(i)) * (2 - i // 2) + 3 * core.time_in(core.outside[i]) for i in range(4))
    )
    solver = Solver(milp)
    solver.load(solver.solve(np.inf).points[-1])
    held = np.array([[value(count) for count in core.held(i)] for i in range(4)])
    assert held == pytest.approx(flows.present[0, first : first + steps].T, abs=0.01)


@pytest.mark.parametrize("exact", [False, True])
def test_rolling_gives_the_busy_street_more_green_and_stays_safe(arterial, exact):
    problem = Problem(arterial(1, main=0.3, side=0.03, seconds=120))
    start = problem.own_plan()
    rolled = roll(problem, start, time_limit=LIMIT, exact=exact)
    assert rolled.solved == rolled.windows > 2
    assert not plan_faults(rolled.result.plan, problem.model.network.signals)
    before, after = Scorer(problem).scores([start, rolled.result.plan]).cost
    assert rolled.result.objective == pytest.approx(after, rel=1e-5)
    assert after < 0.9 * before


def test_a_cap_is_carried_over_the_windows(arterial, relations):
    model = arterial(1, main=0.3, side=0.15, seconds=240)
    free = Problem(
        model, caps=(Cap("HC", ("s0",), 1e9),), relations={"HC": {"s0": relations["affine"]}}, outside_limit=1.0
    )
    start = free.own_plan()
    limit = 0.98 * float(Scorer(free).scores([start]).worst[0, 0])
    plans = [
        roll(p, start, time_limit=LIMIT, exact=False).result.plan
        for p in (free, replace(free, caps=(Cap("HC", ("s0",), limit),)))
    ]
    uncapped, capped = Scorer(free).scores(plans).worst[:, 0]
    assert capped <= limit * (1 + 1e-5) < uncapped
