"""Proposals by the MILPs. Pyomo is loaded only by a worker that solves one."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from pydantic import TypeAdapter

from sumo_lwre.milp.result import MilpResult
from sumo_lwre.milp.size import LARGEST, size
from sumo_lwre.model.plan import Plan, TimingKind
from sumo_lwre.optimizer.proposers.protocol import Effort, MilpReport, Proposal
from sumo_lwre.search.local import SearchTask

Solved = tuple[Plan, MilpReport]
_SOLVED = TypeAdapter(Solved)
SHARE_BEFORE_SEARCH = 0.7
SPLITS = "green splits at fixed cycles and offsets, for a few signals at a time, with capacities held fixed"


@dataclass(frozen=True)
class SplitsMilp:
    """Green splits at the start's cycles and offsets. With `then_search`, the local search goes on from there."""

    task: SearchTask
    then_search: bool = False

    def propose(self, effort: Effort) -> Proposal:
        solved = _solve_once(effort, self._solve, SHARE_BEFORE_SEARCH if self.then_search else 1.0)
        plan = effort.search(replace(self.task, start=solved[0]), effort.left).plan if self.then_search else solved[0]
        return Proposal(plan, solved=solved)

    def _solve(self, seconds: float) -> Solved:
        from sumo_lwre.milp.splits import choose_splits

        task, model = self.task, self.task.problem.model
        by_period = bool(task.periods) and not task.vary_cycle
        period = task.period if by_period else model.end - model.begin
        result = choose_splits(replace(task.problem, delay_price=0.0), task.start, period=period, time_limit=seconds)
        steady = {signal.id for s, signal in enumerate(model.network.signals) if by_period and s not in task.periods}
        kept = {name: timing for name, timing in task.start.timings.items() if name in steady}
        return Plan({**result.plan.timings, **kept}), _report("splits", SPLITS, result)


@dataclass(frozen=True)
class StepsMilp:
    """The paper's MILP, step by step; on a model too large for that, splits at several cycles."""

    task: SearchTask
    timing: TimingKind
    exact: bool

    def propose(self, effort: Effort) -> Proposal:
        solved = _solve_once(effort, self._solve, 1.0)
        return Proposal(solved[0], periodic=False, solved=solved)

    def _solve(self, seconds: float) -> Solved:
        from sumo_lwre.milp.steps import solve_steps

        problem = replace(self.task.problem, delay_price=0.0)
        stepwise = size(problem) <= LARGEST
        exact = self.exact and stepwise
        result = solve_steps(problem, self.task.start, timing=self.timing, time_limit=seconds, exact=exact)
        about = f"every switch of the timed signals, {'without' if exact else 'with'} holding of vehicles"
        return result.plan, replace(_report("steps", about if stepwise else SPLITS, result), exact=exact)


def _report(model: str, about: str, result: MilpResult) -> MilpReport:
    return MilpReport(model, about, result.status, result.objective, result.bound, result.gap, not result.relaxation)


def _solve_once(effort: Effort, solve: Callable[[float], Solved], share: float) -> Solved:
    """A solver that the clock stopped cannot be stopped at the same point again, so its result is the note."""

    def work(earlier: Any) -> tuple[Solved, Any]:
        solved = solve(share * effort.left) if earlier is None else _SOLVED.validate_python(earlier)
        return solved, _SOLVED.dump_python(solved, mode="json")

    return effort.step(work)
