"""With signals fixed, the MILP and the forward model give the same flows on their linear core."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pytest

from sumo_lwre.milp.builder import Milp, total, value
from sumo_lwre.milp.solver import Solver
from sumo_lwre.milp.step_model import StepModel
from sumo_lwre.model.network import TrafficModel
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.problem import Problem
from sumo_lwre.scoring.score import Scorer


def solved_outflow(model: TrafficModel, plan: Plan, *, exact: bool, sign: int) -> np.ndarray:
    """[step, link] with the plan's signals, when the solver wants early flow (1) or late flow (-1)."""
    steps = StepModel(Milp(), Scorer(Problem(model)), plan, "free", exact=exact)
    series = [*steps.core.outflow, *steps.core.admitted, *steps.core.head]
    steps.milp.minimise(-sign * total(flow * 0.99**k for flows in series for k, flow in enumerate(flows)))
    solver = Solver(steps.milp)
    solver.load(solver.solve(math.inf, fixed=steps.pattern(plan)).points[-1])
    return np.array([[value(flow) for flow in flows] for flows in steps.core.outflow]).T


def forward_outflow(model: TrafficModel, plan: Plan) -> np.ndarray:
    return Scorer(Problem(model)).simulator.run([plan], interval=model.step).outflow[0]


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("timed", [True, False])
def test_the_exact_form_cannot_hold_vehicles(tiny: Callable[..., TrafficModel], timed: bool, seed: int) -> None:
    """With spillback, varying shares, start-up loss and a queue outside, even when holding would pay."""
    model = tiny(seed, steps=16)
    plan = Problem(model).own_plan() if timed else Plan()
    forward = forward_outflow(model, plan)
    assert solved_outflow(model, plan, exact=True, sign=-1) == pytest.approx(forward, abs=1e-4)
    assert solved_outflow(model, plan, exact=False, sign=-1) == pytest.approx(0 * forward)


def test_inequalities_give_the_forward_flows_when_flow_is_wanted(arterial: Callable[..., TrafficModel]) -> None:
    """At 1 s steps, with platoon dispersion, and with a short link that spills back."""
    model = arterial(2, main=0.4, seconds=200)
    links = [replace(link, free_flow_time=8, wave_time=9, storage=9, dispersion=3) for link in model.network.links]
    signals = model.network.signals[0], replace(model.network.signals[1], offset=35)
    model = replace(model, network=replace(model.network, links=tuple(links), signals=signals))
    plan = Problem(model).own_plan()
    assert solved_outflow(model, plan, exact=False, sign=1) == pytest.approx(forward_outflow(model, plan), abs=1e-3)


def test_a_bay_lets_others_pass_a_turn_that_is_red(tiny: Callable[..., TrafficModel]) -> None:
    model = tiny(steps=16)
    turns = model.network.movements
    movements = (replace(turns[0], link_index=1, target=-1, bay=1.0), replace(turns[1], bay=0.0), *turns[2:])
    light = replace(model.demand, inflow=model.demand.inflow * [0.4, 0, 0, 0])
    model = replace(model, demand=light, network=replace(model.network, movements=movements))
    forward = forward_outflow(model, Plan())
    assert forward[:, 3].sum() > 1
    assert solved_outflow(model, Plan(), exact=True, sign=-1) == pytest.approx(forward, abs=1e-4)
