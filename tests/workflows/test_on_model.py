"""The Python interface on the model alone: scoring, the checks of what is given, and the open MILP."""

from __future__ import annotations

import re
from dataclasses import replace
from pathlib import Path

import highspy
import numpy as np
import pyomo.environ as pyo
import pytest

import sumo_lwre as lwre
from sumo_lwre.milp.size import LARGEST, size
from sumo_lwre.model.network import EXIT, Demand, Link, Movement, Network, TrafficModel
from sumo_lwre.model.safety import plan_faults
from sumo_lwre.model.signals import Phase, Signal

ROOT = Path(__file__).resolve().parents[2]
# 3600 g/h for each vehicle, so that the grams are the vehicle-seconds on the edge.
BY_THE_SECOND = lwre.Relation("affine", (lwre.Piece((0.0, 3600.0), (0.0, 3600.0), (0.0, 3600.0)),))
UNCERTAIN = lwre.Relation("affine", (lwre.Piece((0.0, 500.0), (0.0, 500.0), (100.0, 700.0)),), (1.2,))
# These differ only in characters that neither file format allows.
WEST, NORTH = "-west é", "-west è"


def crossing(seconds, inflow=(0.2, 0.1), step=1.0):
    links = tuple(Link(edge, edge, 20.0, step, 2 * step, 0.5, 60.0) for edge in (WEST, NORTH))
    phases = Phase("Gr", 6, 2, np.inf), Phase("yr", 2, 2, 2), Phase("rG", 6, 2, np.inf), Phase("ry", 2, 2, 2)
    movements = tuple(Movement(i, EXIT, 0.5, 0, i) for i in (0, 1))
    network = Network(links, movements, (Signal("s", phases, cycle_limit=24),))
    return TrafficModel(network, Demand(seconds, np.array([inflow]), np.ones((1, 2))), 0.0, seconds, step)


@pytest.fixture(scope="module")
def arterial(example, tmp_path_factory):
    model = lwre.load_model(example("arterial"), end=200, output=tmp_path_factory.mktemp("model"))
    return lwre.Problem(model, relations={"NOx": {link.edge: UNCERTAIN for link in model.network.links}})


def test_delay_is_that_of_a_uniform_queue():
    model = crossing(2400, inflow=(0.2, 0.0))
    plan = lwre.make_plan(model, {"s": (12, 8)})
    assert plan.timings["s"].blocks[0].durations == (12, 2, 8, 2)
    red, flow, capacity, cycles = 12, 0.2, 0.5, 100
    expected = cycles * flow * red**2 / 2 / (1 - flow / capacity)
    assert lwre.evaluate(lwre.Problem(model), plan).delay == pytest.approx(expected, rel=0.02)


@pytest.mark.parametrize("timing", ["free", "fixed", "splits"])
def test_no_time_evaluates_a_large_model_as_given(timing):
    problem = lwre.Problem(crossing(3600))
    wasteful = lwre.Plan({"s": lwre.Timing.from_cycles(0, [(8, 2, 8, 2), (2, 2, 18, 2)])})
    assert size(problem) > LARGEST
    result = lwre.solve_steps(problem, wasteful, timing=timing, time_limit=0)
    assert result.plan == wasteful
    assert result.objective == lwre.evaluate(problem, wasteful).delay > 10 * lwre.evaluate(problem).delay


def test_a_list_of_plans_scores_as_each_alone():
    problem = lwre.Problem(crossing(120), caps=(lwre.Cap("HC", (WEST,), 90),), relations={"HC": {WEST: BY_THE_SECOND}})
    plans = [lwre.make_plan(problem.model, {"s": (green, 20 - green)}) for green in range(1, 20)]
    together = lwre.evaluate(problem, plans)
    assert [score.delay for score in together] == pytest.approx([lwre.evaluate(problem, p).delay for p in plans])
    assert {(score.feasible, score.worst_case[0] <= 90) for score in together} == {(True, True), (False, False)}


def test_a_street_stands_for_its_edges(arterial):
    edges = ("B_northB", "B_southB", "northB_B", "southB_B")
    by_name, by_id = (replace(arterial, caps=(lwre.Cap("NOx", own, 1),)) for own in (("School St",), edges))
    assert lwre.evaluate(by_name).worst_case == lwre.evaluate(by_id).worst_case > (1,)
    assert lwre.solve_steps(by_name, time_limit=0).relaxation > 0


def test_a_percentage_is_of_the_own_programs(arterial):
    problem = replace(arterial, caps=(lwre.Cap("NOx", ("northB_B",), 80, percent=True),))
    own = lwre.evaluate(problem)
    assert own.limits == pytest.approx([0.8 * own.worst_case[0]])
    assert lwre.solve_steps(problem, time_limit=0).relaxation == pytest.approx(0.25)
    assert lwre.evaluate(problem, lwre.anneal(problem, seed=0, batches=30)[0]).worst_case[0] <= own.limits[0]


@pytest.mark.parametrize(
    ("goals", "fault"),
    [
        ({"caps": (lwre.Cap("NOx", ("northB_b",), 1),)}, r"no edge or street 'northB_b' \(closest: 'northB_B'\)"),
        ({"caps": (lwre.Cap("CO2", ("A_B",), 1),)}, "have none for 'CO2' on 'A_B'"),
        ({"caps": (lwre.Cap("NOx", (), float("nan")),)}, "must be a finite number"),
        ({"equity": (lwre.EquityBound("NOx", ("A_B", "Mill Lane"), 1),)}, "exactly two"),
        ({"objective": lwre.Objective("delay", ("Scool Street",))}, "closest: 'School Street'"),
        ({"objective": lwre.Objective("dealy")}, "is not one of"),
    ],
)
def test_every_entry_refuses_a_goal_that_would_bind_nothing(arterial, goals, fault):
    problem = replace(arterial, **goals)
    solve, anneal = (lambda p: lwre.solve_steps(p, time_limit=0)), (lambda p: lwre.anneal(p, seed=0, batches=1))
    for entry in (lwre.evaluate, lwre.build_milp, solve, anneal):
        with pytest.raises(lwre.InputError, match=fault):
            entry(problem)


@pytest.mark.parametrize(
    ("timings", "fault"),
    [
        ({"S": lwre.Timing.periodic((6, 2, 6, 2), 0, 0)}, "closest: 's'"),
        ({"s": lwre.Timing.periodic((6, 6), 0, 0)}, "has 4 phases"),
        ({"s": lwre.Timing.from_cycles(5, [(6, 2, 6, 2)])}, "at or before 0 s"),
        ({"s": lwre.Timing.from_cycles(0, [(6, 2, -6, 2)])}, "no cycle can have"),
    ],
)
def test_a_plan_that_the_model_cannot_run_is_refused(timings, fault):
    with pytest.raises(lwre.InputError, match=fault):
        lwre.evaluate(lwre.Problem(crossing(60)), lwre.Plan(timings))


@pytest.fixture
def capped():
    cap = lwre.Cap("HC", (NORTH,), 70, percent=True)
    return lwre.Problem(crossing(24, step=2.0), caps=(cap,), relations={"HC": {NORTH: UNCERTAIN}}, interval=8.0)


@pytest.mark.parametrize("suffix", [".mps", ".lp"])
def test_the_exported_milp_has_the_same_optimum_in_plain_highs(capped, suffix, tmp_path):
    expected = lwre.solve_steps(capped, time_limit=600, exact=True, gap=0)
    assert expected.objective > 1.01 * lwre.solve_steps(replace(capped, caps=()), time_limit=600, gap=0).objective
    path = lwre.build_milp(capped, exact=True).write(tmp_path / f"crossing{suffix}")
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    assert highs.readModel(str(path)) != highspy.HighsStatus.kError
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(expected.objective, rel=2e-4)
    assert {"shown(s,0,3)", "shown(s,0,~1)", "queue(~west__,7)"} <= set(highs.getLp().col_names_)


def test_an_added_constraint_binds_under_either_solver(capped):
    plans = []
    for own_solver in (True, False):
        milp = lwre.build_milp(replace(capped, caps=()), timing="fixed", exact=True)
        milp.model.side_street = pyo.Constraint(expr=sum(milp.model.shown["s", 2, k] for k in range(12)) >= 8)
        with pytest.raises(lwre.InputError, match="no solution"):
            milp.plan()
        milp.solve(time_limit=600, gap=0) if own_solver else pyo.SolverFactory("highs").solve(milp.model)
        plans.append(plan := milp.plan())
        assert (plan.timings["s"].phases(0, 12, 2.0) == 2).sum() >= 8
        assert not plan_faults(plan, capped.model.network.signals)
        assert lwre.evaluate(capped, plan).delay == pytest.approx(pyo.value(milp.model.cost), rel=1e-4)
    first, second = lwre.evaluate(capped, plans)
    assert first.delay == pytest.approx(second.delay, rel=2e-4)
    milp.model.always = pyo.Constraint(expr=sum(milp.model.shown["s", 2, k] for k in range(12)) == 12)
    with pytest.raises(lwre.InfeasibleCapsError):
        milp.solve(time_limit=600)


def test_the_code_of_the_python_page_runs(tmp_path, monkeypatch):
    (tmp_path / "networks").symlink_to(ROOT / "networks")
    monkeypatch.chdir(tmp_path)
    names = {}
    for code in re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "python.md").read_text(), re.S):
        exec(code, names)
    assert (names["solved"].timings["B"].phases(0, 60) == 0).sum() >= 30
    assert "main_street" in (tmp_path / "work" / "arterial.mps").read_text()
