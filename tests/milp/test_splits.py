"""The MILP of green splits, against trying every split on the forward model."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pytest

from sumo_lwre.milp.splits import choose_splits
from sumo_lwre.model.goals import Cap, EquityBound, Objective
from sumo_lwre.model.network import TrafficModel
from sumo_lwre.model.plan import Plan, Timing
from sumo_lwre.model.problem import Friction, Problem
from sumo_lwre.model.relation import Relation
from sumo_lwre.model.safety import plan_faults
from sumo_lwre.scoring.score import Scorer

LIMIT = 86_400.0  # never reached, so that no result depends on the clock
EVERY_SPLIT = [Plan({"J0": Timing.periodic((green, 3, 54 - green, 3), 0, 0)}) for green in range(5, 50)]
Make = Callable[..., TrafficModel]


def with_friction(model: TrafficModel, relation: Relation | None = None) -> Problem:
    links = model.network.links
    relations = {"HC": {link.edge: relation for link in links}} if relation else {}
    return Problem(model, relations=relations, friction=Friction(np.full(len(links), 4.0), np.ones(len(links))))


def solve(problem: Problem, period: float = math.inf, rounds: int = 1) -> Plan:
    plan = problem.own_plan()
    for _ in range(rounds):
        plan = choose_splits(problem, plan, period=period, time_limit=LIMIT).plan
    return plan


@pytest.mark.parametrize(("main", "side"), [(0.25, 0.1), (0.05, 0.2), (0.3, 0.11)])
def test_one_program_is_as_good_as_the_best_split(arterial: Make, main: float, side: float) -> None:
    problem = with_friction(arterial(main=main, side=side))
    result = choose_splits(problem, problem.own_plan(), period=math.inf, time_limit=LIMIT)
    assert result.objective <= 1.03 * Scorer(problem).scores(EVERY_SPLIT).cost.min()
    assert (result.status, result.proven, len(result.plan.timings["J0"].blocks)) == ("optimal", False, 1)


@pytest.mark.parametrize(
    "objective",
    [Objective("throughput"), Objective("delay", ("s0",)), Objective("HC"), Objective("equity", ("m0", "s0"), "HC")],
    ids=str,
)
def test_every_objective_gains_most_of_what_there_is(
    arterial: Make, relations: dict[str, Relation], objective: Objective
) -> None:
    # With the main street over capacity, the own split would be within 2% of the best for the side street.
    model = arterial(main=0.12 if objective.name == "delay" else 0.25)
    problem = replace(with_friction(model, relations["affine"]), objective=objective)
    own, chosen, *every = Scorer(problem).scores([Plan(), solve(problem, rounds=2), *EVERY_SPLIT]).cost
    assert own - chosen >= 0.9 * (own - min(every)) > 0


def test_splits_follow_the_demand_and_keep_cycle_and_offset(arterial: Make) -> None:
    problem = with_friction(arterial(swap=True))
    start = Plan({"J0": Timing.periodic((27.5, 3, 27, 3), 13, 0)})
    timing = choose_splits(problem, start, period=900, time_limit=LIMIT).plan.timings["J0"]
    early, late = (block.durations for block in timing.blocks)
    assert early[0] > early[2] + 10
    assert late[2] > late[0] + 10
    assert (sum(early), sum(late), timing.start) == (60.5, 60.5, start.timings["J0"].start)


def test_no_stage_waits_too_long_where_the_splits_change(arterial: Make) -> None:
    model = arterial(main=0.05, side=0.3, swap=True)
    own = model.network.signals[0]
    main, yellow, side, last = own.phases
    phases = main, yellow, replace(side, duration=19), last, replace(side, duration=5), last
    three = replace(own, phases=phases, cycle_limit=60)
    problem = with_friction(replace(model, network=replace(model.network, signals=(three,))))
    plan = solve(problem, 900)
    assert len(plan.timings["J0"].blocks) == 2
    assert not plan_faults(plan, [three])


@pytest.mark.parametrize("form", ["affine", "polynomial", "convex", "concave"])
def test_a_cap_is_met_at_little_more_delay_than_it_needs(
    arterial: Make, relations: dict[str, Relation], form: str
) -> None:
    problem = replace(with_friction(arterial(main=0.2), relations[form]), caps=(Cap("HC", ("s0",), 1e9),))
    uncapped = float(Scorer(problem).scores([solve(problem)]).worst[0, 0])
    problem = replace(problem, caps=(Cap("HC", ("s0",), 0.93 * uncapped),))
    chosen, every = Scorer(problem).scores([solve(problem, rounds=2)]), Scorer(problem).scores(EVERY_SPLIT)
    assert chosen.excess[0] == 0
    assert chosen.cost[0] <= 1.1 * every.cost[every.excess == 0].min()


def test_a_cap_or_bound_out_of_reach_is_reported_not_proven(arterial: Make, relations: dict[str, Relation]) -> None:
    problem = with_friction(arterial(), relations["affine"])
    for goals in ({"caps": (Cap("HC", ("s0",), 1.0),)}, {"equity": (EquityBound("HC", ("m0", "s0"), 0.0),)}):
        result = choose_splits(replace(problem, **goals), problem.own_plan(), period=900, time_limit=LIMIT)
        assert result.relaxation > 1
        assert not result.proven


def test_groups_share_a_cap_and_give_the_same_plan_again(arterial: Make, relations: dict[str, Relation]) -> None:
    sides = tuple(f"s{n}" for n in range(9))
    problem = replace(with_friction(arterial(9, main=0.2), relations["affine"]), caps=(Cap("HC", sides, 1e9),))
    plan = solve(problem)
    assert all(timing.blocks[0].durations[0] > 30 for timing in plan.timings.values())
    assert solve(problem) == plan
    capped = replace(problem, caps=(Cap("HC", sides, 0.9 * float(Scorer(problem).scores([plan]).worst[0, 0])),))
    assert Scorer(capped).scores([solve(capped, rounds=2)]).excess[0] == 0


def test_signals_that_are_not_to_be_timed_keep_their_programs(arterial: Make) -> None:
    model = arterial(3)
    first, second, third = model.network.signals
    signals = (first, replace(second, left_alone="it is a railway's"), third)
    problem = with_friction(replace(model, network=replace(model.network, signals=signals)))
    start = Plan({signal.id: Timing.own(signal, 0) for signal in (first, second)})
    plan = choose_splits(problem, start, period=900, time_limit=LIMIT).plan
    assert plan.timings["J0"] != start.timings["J0"]
    assert plan.timings["J1"] == start.timings["J1"]
    assert "J2" not in plan.timings
    assert choose_splits(problem, Plan(), period=900, time_limit=LIMIT).plan == Plan()


def test_without_time_the_start_comes_back(arterial: Make) -> None:
    problem = with_friction(arterial(2))
    result = choose_splits(problem, problem.own_plan(), period=900, time_limit=0)
    assert (result.plan, result.status, result.gap) == (problem.own_plan(), "time limit", None)
