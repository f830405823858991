"""With signals fixed, the MILP and the forward model give the same flows on their linear core."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pytest

from sumo_lwre.milp.model import Model, total, value
from sumo_lwre.milp.solver import Solver
from sumo_lwre.milp.step_model import StepModel
from sumo_lwre.model.network import Scenario
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.problem import Problem
from sumo_lwre.search.score import Scorer
from sumo_lwre.search.start import own_plan


def solved_outflow(scenario: Scenario, plan: Plan, *, exact: bool, sign: int) -> np.ndarray:
    """[step, link] with the plan's signals, when the solver wants early flow (1) or late flow (-1)."""
    steps = StepModel(Model(), Scorer(Problem(scenario)), plan, "free", exact=exact)
    series = [*steps.core.outflow, *steps.core.admitted, *steps.core.head]
    steps.model.minimise(-sign * total(flow * 0.99**k for flows in series for k, flow in enumerate(flows)))
    solver = Solver(steps.model)
    solver.load(solver.solve(math.inf, fixed=steps.pattern(plan)).points[-1])
    return np.array([[value(flow) for flow in flows] for flows in steps.core.outflow]).T


def forward_outflow(scenario: Scenario, plan: Plan) -> np.ndarray:
    return Scorer(Problem(scenario)).simulator.run([plan], interval=scenario.step).outflow[0]


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("timed", [True, False])
def test_the_exact_form_cannot_hold_vehicles(tiny: Callable[..., Scenario], timed: bool, seed: int) -> None:
    """With spillback, varying shares, start-up loss and a queue outside, even when holding would pay."""
    scenario = tiny(seed, steps=16)
    plan = own_plan(Problem(scenario)) if timed else Plan()
    forward = forward_outflow(scenario, plan)
    assert solved_outflow(scenario, plan, exact=True, sign=-1) == pytest.approx(forward, abs=1e-4)
    assert solved_outflow(scenario, plan, exact=False, sign=-1) == pytest.approx(0 * forward)


def test_inequalities_give_the_forward_flows_when_flow_is_wanted(arterial: Callable[..., Scenario]) -> None:
    """At 1 s steps, with platoon dispersion, and with a short link that spills back."""
    scenario = arterial(2, main=0.4, seconds=200)
    links = [replace(link, free_flow_time=8, wave_time=9, storage=9, dispersion=3) for link in scenario.network.links]
    signals = scenario.network.signals[0], replace(scenario.network.signals[1], offset=35)
    scenario = replace(scenario, network=replace(scenario.network, links=tuple(links), signals=signals))
    plan = own_plan(Problem(scenario))
    assert solved_outflow(scenario, plan, exact=False, sign=1) == pytest.approx(
        forward_outflow(scenario, plan), abs=1e-3
    )


def test_a_bay_lets_others_pass_a_turn_that_is_red(tiny: Callable[..., Scenario]) -> None:
    scenario = tiny(steps=16)
    turns = scenario.network.movements
    movements = (replace(turns[0], link_index=1, target=-1, bay=1.0), replace(turns[1], bay=0.0), *turns[2:])
    light = replace(scenario.demand, inflow=scenario.demand.inflow * [0.4, 0, 0, 0])
    scenario = replace(scenario, demand=light, network=replace(scenario.network, movements=movements))
    forward = forward_outflow(scenario, Plan())
    assert forward[:, 3].sum() > 1
    assert solved_outflow(scenario, Plan(), exact=True, sign=-1) == pytest.approx(forward, abs=1e-4)
