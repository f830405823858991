"""The step-level MILP against exhaustive enumeration on the forward model."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pytest

from sumo_lwre.milp.bounds import lowest_possible
from sumo_lwre.milp.builder import Milp
from sumo_lwre.milp.solver import Solver
from sumo_lwre.milp.step_model import StepModel
from sumo_lwre.milp.steps import LARGEST, size, solve_steps
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.goals import Cap, EquityBound, Objective
from sumo_lwre.model.network import TrafficModel
from sumo_lwre.model.plan import Plan, Timing, TimingKind
from sumo_lwre.model.problem import Friction, Problem
from sumo_lwre.model.relation import Piece, Relation
from sumo_lwre.model.safety import plan_faults
from sumo_lwre.scoring.score import Scorer

LIMIT = 86_400.0  # never reached, so that no result depends on the clock
Plans = list[Plan]


@pytest.fixture(scope="module")
def problem(tiny: Callable[..., TrafficModel], relations: dict[str, Relation]) -> Problem:
    return Problem(tiny(), relations={"HC": dict.fromkeys("abcd", relations["affine"])}, interval=4.0)


@pytest.fixture(scope="module")
def plans(problem: Problem, every_plan: Callable[..., Plans]) -> Plans:
    return every_plan(problem.model)


def best_of(problem: Problem, plans: Plans) -> float:
    scores = Scorer(problem).scores(plans)
    return float(scores.cost[scores.excess == 0].min()) * (-1 if problem.objective.name == "throughput" else 1)


def with_binding_cap(problem: Problem, plans: Plans) -> Problem:
    """A cap on b, a third of the way from the least possible to what the best plan emits there."""
    scores = Scorer(replace(problem, caps=(Cap("HC", ("b",), 1e9),))).scores(plans)
    least, uncapped = scores.worst.min(), scores.worst[scores.cost.argmin(), 0]
    assert uncapped > 1.05 * least
    return replace(problem, caps=(Cap("HC", ("b",), float(least + (uncapped - least) / 3)),))


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize("objective", [Objective(), Objective("throughput"), Objective("HC", ("a", "b"))], ids=str)
def test_the_optimum_is_the_best_of_all_plans(
    problem: Problem, plans: Plans, objective: Objective, exact: bool
) -> None:
    problem = replace(problem, objective=objective, outside_limit=float(Scorer(problem).scores(plans).outside.mean()))
    result = solve_steps(problem, time_limit=LIMIT, exact=exact, gap=0)
    assert (result.status, result.proven) == ("optimal", True)
    assert result.objective == pytest.approx(best_of(problem, plans), rel=1e-5)
    assert result.bound == pytest.approx(result.objective, rel=1e-4)
    assert not plan_faults(result.plan, problem.model.network.signals)


KINDS: dict[TimingKind, Callable[[np.ndarray], bool]] = {
    "fixed": lambda cycles: bool((cycles == cycles[0]).all()),
    "splits": lambda cycles: bool(np.ptp(cycles.sum(axis=1)) == 0),
    "cycle": lambda cycles: bool((abs(cycles[:, 0] - 0.4 * (cycles[:, 0] + cycles[:, 2])) < 1.99).all()),
}


@pytest.mark.parametrize("kind", KINDS)
def test_each_timing_kind_finds_the_best_of_its_kind(
    tiny: Callable[..., TrafficModel], every_plan: Callable[..., Plans], kind: TimingKind
) -> None:
    problem = Problem(tiny(3, steps=10), Objective("delay", ("a", "b")))
    result = solve_steps(problem, timing=kind, time_limit=LIMIT, gap=0)
    assert result.objective == pytest.approx(best_of(problem, every_plan(problem.model, KINDS[kind])), rel=1e-5)
    assert KINDS[kind](result.plan.timings["s"].cycles(problem.model.end + 60))
    assert not plan_faults(result.plan, problem.model.network.signals)


@pytest.mark.parametrize(
    ("form", "exact"), [("affine", False), ("affine", True), ("polynomial", True), ("convex", True), ("concave", True)]
)
def test_the_capped_optimum_is_the_best_plan_that_meets_the_cap(
    problem: Problem, plans: Plans, relations: dict[str, Relation], form: str, exact: bool
) -> None:
    problem = replace(problem, objective=Objective("delay", ("a",)), relations={"HC": {"b": relations[form]}})
    outside = float(Scorer(problem).scores(plans).outside.max())
    capped = with_binding_cap(replace(problem, outside_limit=outside), plans)
    result = solve_steps(capped, time_limit=LIMIT, exact=exact, gap=0)
    assert result.objective == pytest.approx(best_of(capped, plans), rel=1e-5)
    assert result.objective > best_of(problem, plans)
    assert Scorer(capped).scores([result.plan]).excess[0] == result.relaxation == 0
    assert result.proven == (form in ("affine", "convex"))


def test_equity_as_an_objective_and_as_a_bound(problem: Problem, plans: Plans) -> None:
    fairest = replace(problem, objective=Objective("equity", ("a", "b"), "HC"))
    least = best_of(fairest, plans)
    assert solve_steps(fairest, time_limit=LIMIT, exact=True, gap=0).objective == pytest.approx(least, rel=1e-5)
    unfair = replace(problem, objective=Objective("delay", ("a",)))
    bounded = replace(unfair, equity=(EquityBound("HC", ("a", "b"), 1.2 * least),))
    result = solve_steps(bounded, time_limit=LIMIT, exact=True, gap=0)
    assert result.objective == pytest.approx(best_of(bounded, plans), rel=1e-5)
    assert result.objective > best_of(unfair, plans)


def test_infeasible_caps_get_the_least_relaxation(problem: Problem, plans: Plans) -> None:
    problem = replace(problem, caps=(Cap("HC", ("a",), 5.0), Cap("HC", ("b",), 6.0)))
    needed = float((Scorer(problem).scores(plans).worst / [5.0, 6.0]).max(axis=1).min() - 1)
    result = solve_steps(problem, time_limit=LIMIT, exact=True, gap=0)
    assert (result.status, result.proven) == ("infeasible", True)
    assert result.relaxation == pytest.approx(needed, abs=1e-4)
    assert result.least_relaxation == pytest.approx(needed, abs=1e-4)


def test_no_cap_is_met_by_keeping_vehicles_outside(problem: Problem, plans: Plans) -> None:
    """Starving both approaches would keep the cap on d, but fills them."""
    problem = replace(problem, caps=(Cap("HC", ("c", "d"), 1e9),))
    scores = Scorer(problem).scores(plans)
    limit = float(np.quantile(scores.outside, 0.05))
    honest, cheating = scores.worst[scores.outside <= limit].min(), scores.worst.min()
    assert cheating < 0.98 * honest
    capped = replace(problem, caps=(Cap("HC", ("c", "d"), float(honest + cheating) / 2),), outside_limit=limit)
    result = solve_steps(capped, time_limit=LIMIT, exact=True, gap=0)
    assert result.status == "infeasible"
    assert Scorer(capped).scores([result.plan]).outside[0] <= limit + 1e-3


def test_highs_starts_from_the_given_plan(problem: Problem) -> None:
    """Without a node or a heuristic to find one, the only solution that HiGHS can have is the start."""
    start = problem.own_plan()
    steps = StepModel(Milp(), Scorer(problem), start, "free", exact=True)
    steps.milp.minimise(steps.cost)
    warm = Solver(steps.milp).solve(np.inf, fixed=steps.pattern(start)).points[-1]
    solver = Solver(steps.milp, mip_max_nodes=0, presolve="off", mip_heuristic_run_feasibility_jump=False)
    assert not solver.solve(np.inf).points
    assert solver.solve(np.inf, start=warm).objective == pytest.approx(
        Scorer(problem).scores([start]).cost[0], rel=1e-5
    )


def test_nothing_is_proven_on_frozen_figures(problem: Problem) -> None:
    rough = replace(problem, friction=Friction(np.full(4, 3.0), np.ones(4)))
    network = problem.model.network
    movements = (*network.movements[:-1], replace(network.movements[-1], yields_to=(4,), critical_gap=4.0))
    yielding = Problem(replace(problem.model, network=replace(network, movements=movements)))
    for frozen in (rough, yielding):
        result = solve_steps(frozen, time_limit=LIMIT)
        assert not result.proven
        assert result.objective < Scorer(frozen).scores([Plan()]).cost[0]


def test_clearances_keep_their_length_off_the_grid(arterial: Callable[..., TrafficModel]) -> None:
    model = arterial(seconds=48)
    links = tuple(replace(link, free_flow_time=4) for link in model.network.links)
    problem = Problem(replace(model, network=replace(model.network, links=links), step=4.0))
    result = solve_steps(problem, time_limit=LIMIT, gap=0.2)
    assert result.plan != problem.own_plan()
    assert not plan_faults(result.plan, problem.model.network.signals)
    assert not result.proven


def test_without_time_the_start_comes_back(problem: Problem) -> None:
    result = solve_steps(problem, time_limit=0)
    assert (result.plan, result.status, result.bound) == (problem.own_plan(), "time limit", None)


def test_an_unsafe_start_is_refused(problem: Problem) -> None:
    with pytest.raises(InputError, match="phase 1 lasts 1 s"):
        solve_steps(problem, Plan({"s": Timing.periodic((4, 1, 6, 2), 0, 100)}), time_limit=LIMIT)


def test_a_large_problem_is_solved_in_coarse_steps(arterial: Callable[..., TrafficModel]) -> None:
    problem = Problem(arterial(2, main=0.15, side=0.05))
    assert size(problem) > LARGEST
    result = solve_steps(problem, timing="fixed", time_limit=LIMIT)
    assert result.objective < 0.6 * Scorer(problem).scores([Plan()]).cost[0]
    assert all(len(timing.blocks) == 1 and timing.blocks[0].cycle < 60 for timing in result.plan.timings.values())
    assert result.bound is None


@pytest.mark.parametrize("form", ["affine", "polynomial", "convex", "concave"])
@pytest.mark.parametrize("edges", [("a",), ("d",), ()])
def test_no_plan_is_below_the_lowest_possible(
    problem: Problem, plans: Plans, relations: dict[str, Relation], form: str, edges: tuple[str, ...]
) -> None:
    cap = Cap("HC", edges, 1.0)
    problem = replace(problem, caps=(cap,), relations={"HC": dict.fromkeys("abcd", relations[form])})
    scores = Scorer(problem).scores(plans)
    limit = float(np.median(scores.outside))
    bound = lowest_possible(replace(problem, outside_limit=limit), cap, LIMIT)
    assert 0 < bound <= scores.worst[scores.outside <= limit].min()


def test_the_lowest_possible_of_a_large_network_is_its_free_flow(arterial: Callable[..., TrafficModel]) -> None:
    """0.25 veh/s spend 30 s on each of two links and 0.1 veh/s on each of two more, at 1 g/s."""
    model = arterial(2)
    one = Relation("affine", (Piece((0, 3600), (0, 3600), (0, 3600)),))
    problem = Problem(model, relations={"HC": {x.edge: one for x in model.network.links}}, outside_limit=0.0)
    free_flow = 2 * (0.25 + 0.1) * 30 * 1800
    assert 0.95 * free_flow < lowest_possible(problem, Cap("HC", (), 1.0), LIMIT) < free_flow
    assert lowest_possible(replace(problem, outside_limit=np.inf), Cap("HC", (), 1.0), LIMIT) == pytest.approx(
        0, abs=1e-6
    )


def test_the_term_in_stops_enters_the_counterpart(problem: Problem, plans: Plans) -> None:
    """Stops are linear in the MILP, and exact at the plan that it starts from."""
    relation = replace(problem.relations["HC"]["a"], per_stop=3.0)
    links = tuple(replace(link, edge_time=1.5, pull_away=0.4) for link in problem.model.network.links)
    model = replace(problem.model, network=replace(problem.model.network, links=links), end=problem.model.begin + 12)
    relations = {"HC": dict.fromkeys("abcd", relation)}
    counted = Problem(model, Objective("HC"), relations=relations, interval=12.0)
    steps = StepModel(Milp(), Scorer(counted), plans[0], "free", exact=True)
    steps.milp.minimise(steps.cost)
    outcome = Solver(steps.milp).solve(np.inf, fixed=steps.pattern(plans[0]))
    (forward,) = Scorer(counted).scores(plans[:1]).cost
    assert outcome.objective == pytest.approx(forward, rel=1e-4)
    assert forward > 1.5 * Scorer(replace(counted, relations=problem.relations)).scores(plans[:1]).cost[0]
    assert not steps.admits_every_plan
