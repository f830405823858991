"""The tasks that propose a plan on the model. Each runs on a worker, and says what work it did."""

from __future__ import annotations

import time
from dataclasses import dataclass, replace
from typing import Any, Literal

from sumo_lwre.model.plan import Plan, TimingKind
from sumo_lwre.search.local import Task, search
from sumo_lwre.search.score import Scorer
from sumo_lwre.search.sketch import sketch
from sumo_lwre.workflows.optimizer.ledger import plan_from_entry, plan_to_entry

Tool = Literal["splits", "steps", "sketch", "search", "anneal"]
SKETCH_SHARE = 0.65
REPEAT_LIMIT = 3600.0  # seconds for a MILP that is known to finish


@dataclass(frozen=True, eq=False)
class Order:
    """Apply the `tools` in turn to the task's start. `timing` and `exact` are for the step-level MILP.

    `least_seconds` is given even where the order's share of the time is less.
    """

    task: Task
    tools: tuple[Tool, ...] = ("search",)
    timing: TimingKind = "fixed"
    exact: bool = False
    least_seconds: float = 0.0


@dataclass(frozen=True, eq=False)
class Proposal:
    """`merit` compares the proposals of one problem. `work` repeats it. `solver` is what the MILP reported."""

    plan: Plan
    merit: float
    delay: float
    batches: int
    work: list[Any]
    solver: dict[str, Any] | None = None


def propose(order: Order, seconds: float, earlier: list[Any] | None) -> Proposal:
    """Work for `seconds`, or exactly as much as the `earlier` work says."""
    deadline = time.monotonic() + seconds
    task, merit, batches, solver = order.task, float("inf"), 0, None
    work: list[Any] = []
    for n, tool in enumerate(order.tools):
        left = max(deadline - time.monotonic(), 0.01)
        done: Any = earlier[n] if earlier else None
        if tool == "search":
            found = search(task, seconds=left, batches=done)
            plan, merit, done = found.plan, found.merit, found.batches
        elif tool == "sketch":
            found = search(replace(task, problem=sketch(task.problem)), seconds=SKETCH_SHARE * left, batches=done)
            plan, done = found.plan, found.batches
        elif tool == "anneal":
            from sumo_lwre.search.free import anneal

            most, until = (10**9, deadline) if done is None else (done, None)
            plan, done = anneal(task.problem, task.start, seed=task.seed, batches=most, deadline=until)
        else:
            plan, done = _solve(order, task, tool, left if tool == order.tools[-1] else 0.7 * left, done)
            solver = done["solver"]
        batches += done if tool in ("search", "anneal") else 0
        work.append(done)
        task = replace(task, start=plan, cycle=0.0)
    delay = float(Scorer(task.problem).scores([task.start]).delay.sum())
    return Proposal(task.start, merit, delay, batches, work, solver)


def _solve(order: Order, task: Task, tool: Tool, seconds: float, done: Any) -> tuple[Plan, dict[str, Any]]:
    """A solver that the clock stopped cannot be stopped at the same point again, so its plan is the record."""
    if done and done["plan"] is not None:
        return plan_from_entry(done["plan"]), done
    problem = replace(task.problem, delay_price=0.0)
    about = "green splits at fixed cycles and offsets, for a few signals at a time, with capacities held fixed"
    if tool == "steps":
        from sumo_lwre.milp.steps import LARGEST, size, solve_steps

        exact = order.exact and size(problem) <= LARGEST
        if size(problem) <= LARGEST:
            about = f"every switch of the timed signals, {'without' if exact else 'with'} holding of vehicles"

        result = solve_steps(problem, task.start, timing=order.timing, time_limit=seconds, exact=exact)
        plan = result.plan
    else:
        from sumo_lwre.milp.splits import choose_splits

        scenario, limit = problem.scenario, REPEAT_LIMIT if done else seconds
        period = task.period if task.periods and not task.vary_cycle else scenario.end - scenario.begin
        result = choose_splits(problem, task.start, period=period, time_limit=limit)
        plan = result.plan
        if period == task.period:
            steady = {s.id for n, s in enumerate(scenario.network.signals) if n not in task.periods}
            plan = Plan({**plan.timings, **{name: t for name, t in task.start.timings.items() if name in steady}})
    solver: dict[str, Any] = {"model": tool, "status": result.status, "objective": result.objective}
    solver |= {"bound": result.bound, "gap": result.gap, "about": about, "meets_caps": not result.relaxation}
    solver |= {"exact": tool == "steps" and exact}
    stopped = tool == "steps" or result.status == "time limit"
    return plan, {"plan": plan_to_entry(plan) if stopped else None, "solver": solver}
