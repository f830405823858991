"""The base case and the capped case of one scenario."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from paper import network
from paper.network import CAPPED, LINKS, PAPER_BASE, PAPER_CAPS, SIGNALS, STEP, STEPS
from paper.stops import stops_per_vehicle
from sumo_lwre.emissions.modal import modal_emissions
from sumo_lwre.emissions.moskowitz import Surface, surface_of
from sumo_lwre.ltm.simulator import Simulator
from sumo_lwre.milp.steps import solve_steps
from sumo_lwre.model.goals import Cap
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.problem import Problem
from sumo_lwre.scoring.score import Scorer
from sumo_lwre.search.free import anneal

GAP = 0.004


@dataclass(frozen=True)
class Effort:
    """Batches of the search for each case and for each of the `halvings` of the relaxation; the solver's seconds."""

    base_batches: int = 3000
    capped_batches: int = 1250
    halving_batches: int = 300
    halvings: int = 5
    base_seconds: float = 120.0
    capped_seconds: float = 40.0


@dataclass(frozen=True)
class Case:
    figures: dict[str, Any]
    surfaces: dict[str, Surface]


def study(name: str, effort: Effort) -> dict[str, Case]:
    """The search finds each plan; the MILP, started from it, bounds it and improves it where it can."""
    problem = network.problem(name)
    plan, _ = anneal(problem, seed=0, batches=effort.base_batches)
    solved = solve_steps(problem, plan, time_limit=effort.base_seconds, gap=GAP)
    base = _case(problem, solved.plan, bound=solved.bound, gap=solved.gap, proven=solved.proven)

    # The paper's own caps are below the worst case of free flow, so we keep its ratios of cap to base case.
    asked = _worst_case(problem, solved.plan) * PAPER_CAPS[name] / PAPER_BASE[name]
    problem = replace(problem, outside_limit=base.figures["outside_s"])
    plan, relaxation, least = _least_relaxation(problem, solved.plan, asked, effort)
    caps = asked * (1 + relaxation)
    plan, _ = anneal(_capped(problem, caps), plan, seed=0, batches=effort.capped_batches)
    solved = solve_steps(_capped(problem, caps), plan, time_limit=effort.capped_seconds, gap=GAP)
    if solved.relaxation:
        raise RuntimeError(f"scenario {name}: the capped plan is {solved.relaxation:.2%} over its caps")
    # Caps only take plans away, so the base case's bound holds here too.
    bound = min((bound for bound in (solved.bound, base.figures["bound"]) if bound is not None), default=None)
    capped = _case(problem, solved.plan, bound=bound)
    emitted = np.array([capped.figures["emissions"][link] for link in CAPPED])
    capped.figures.update(
        throughput_cost=1 - capped.figures["objective"] / base.figures["objective"],
        caps=_by_link(caps),
        caps_before_relaxation=_by_link(asked),
        relaxation=relaxation,
        least_relaxation_proven=least,
        broken_by_base=[link for link, cap in _by_link(caps).items() if base.figures["worst_case"][link] > cap],
        violations=_by_link(np.maximum(emitted / caps - 1, 0)),
    )
    return {"base": base, "capped": capped}


def _least_relaxation(problem: Problem, plan: Plan, caps: np.ndarray, effort: Effort) -> tuple[Plan, float, float]:
    """A plan, the share by which it needs all caps raised, and a share that the MILP proves no plan gets below."""

    def needed(plan: Plan) -> float:
        return max(0.0, float((_worst_case(problem, plan) / caps).max() - 1))

    failed = aim = 0.0
    for seed in range(effort.halvings + 1):
        found, _ = anneal(_capped(problem, caps * (1 + aim)), plan, seed=seed, batches=effort.halving_batches)
        failed = aim if needed(found) > aim else failed
        plan = min(plan, found, key=needed)
        if not needed(plan):
            return plan, 0.0, 0.0
        aim = (min(failed, needed(plan)) + needed(plan)) / 2
    solved = solve_steps(_capped(problem, caps), plan, time_limit=effort.capped_seconds, gap=GAP)
    return solved.plan, float(np.ceil(needed(solved.plan) * 1e4) / 1e4), solved.least_relaxation


def _capped(problem: Problem, caps: np.ndarray) -> Problem:
    return replace(problem, caps=tuple(Cap("HC", (link,), grams) for link, grams in _by_link(caps).items()))


def _worst_case(problem: Problem, plan: Plan) -> np.ndarray:
    return Scorer(_capped(problem, np.ones(len(CAPPED)))).scores([plan]).worst[0]


def _by_link(values: np.ndarray) -> dict[str, float]:
    return dict(zip(CAPPED, values.tolist(), strict=True))


def _case(problem: Problem, plan: Plan, **solver: Any) -> Case:
    """Every figure comes from the forward model."""
    model = problem.model
    scores, flows = Scorer(problem).scores([plan]), Simulator(model).run([plan], interval=STEP)
    surfaces = {link: surface_of(model.network.links[i], i, flows) for i, link in enumerate(LINKS) if link in CAPPED}
    emissions = modal_emissions(model, plan)
    figures = {
        "objective": -float(scores.cost[0]),
        **solver,
        "green": {
            links[0]: (plan.timings[signal].phases(0.0, STEPS, STEP) == 0).astype(int).tolist()
            for signal, links in SIGNALS.items()
        },
        "worst_case": _by_link(_worst_case(problem, plan)),
        "emissions": {link: emissions[link] for link in CAPPED},
        "total_emission": sum(emissions[link] for link in CAPPED),
        "stops_per_vehicle": {
            link: stops_per_vehicle(surface_of(surface.link, LINKS.index(link), flows, resolution=0.25))
            for link, surface in surfaces.items()
        },
        "outside_s": float(scores.outside[0]),
    }
    return Case(figures, surfaces)
