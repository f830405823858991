"""The search over free timings, against exhaustive enumeration. It lies here with the tiny networks."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import replace

import pytest

from sumo_lwre.model.goals import Cap, Objective
from sumo_lwre.model.network import TrafficModel
from sumo_lwre.model.plan import Plan, Timing
from sumo_lwre.model.problem import Problem
from sumo_lwre.model.relation import Relation
from sumo_lwre.model.safety import plan_faults
from sumo_lwre.scoring.score import Scorer
from sumo_lwre.search.free import anneal

Make = Callable[..., TrafficModel]


def test_it_finds_the_best_plan_within_a_cap(
    tiny: Make, every_plan: Callable[..., list[Plan]], relations: dict[str, Relation]
) -> None:
    caps, emitted = (Cap("HC", ("b",), 1e9),), {"HC": {"b": relations["affine"]}}
    problem = Problem(tiny(steps=9), Objective("delay", ("a",)), caps, relations=emitted, interval=4.0)
    scores = Scorer(problem).scores(every_plan(problem.model))
    limit = float(scores.worst.min() + scores.worst[scores.cost.argmin(), 0]) / 2
    problem = replace(problem, caps=(Cap("HC", ("b",), limit),))
    found = Scorer(problem).scores([anneal(problem, seed=0, batches=300)[0]])
    assert found.excess[0] == 0
    assert found.cost[0] == pytest.approx(scores.cost[scores.worst[:, 0] <= limit].min())


def test_plans_are_safe_better_and_repeatable(arterial: Make) -> None:
    problem = Problem(arterial(3, seconds=400, swap=True))
    start = Plan({name: Timing.periodic((27.5, 3, 27, 3), 11, 0) for name in ("J0", "J2")})
    plan, done = anneal(problem, start, seed=3, batches=10**9, deadline=time.monotonic() + 0.5)
    assert anneal(problem, start, seed=3, batches=done) == (plan, done)
    plan, _ = anneal(problem, start, seed=3, batches=40)
    before, after = Scorer(problem).scores([start, plan]).cost
    assert after < 0.8 * before
    assert set(plan.timings) == {"J0", "J2"}
    assert not plan_faults(plan, problem.model.network.signals)
    assert all(-timing.blocks[0].cycle < timing.start <= 0 for timing in plan.timings.values())


def test_with_nothing_to_time_the_start_comes_back(arterial: Make) -> None:
    assert anneal(Problem(arterial(seconds=60)), Plan(), seed=0, batches=5) == (Plan(), 0)
