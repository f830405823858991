"""Proposals by the MILPs. Pyomo is loaded only by a worker that solves one."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from pydantic import TypeAdapter

from sumo_lwre.milp.result import MilpResult
from sumo_lwre.model.plan import Plan, TimingKind
from sumo_lwre.optimizer.proposers.protocol import Effort, MilpReport, Proposal
from sumo_lwre.scoring.score import Scorer
from sumo_lwre.search.local import SearchTask

SHARE_BEFORE_SEARCH = 0.7
SHARE_BEFORE_PERIODS = 0.6
SPLITS = "green splits at fixed cycles and offsets, for a few signals at a time, with capacities held fixed"
COORDINATION = "the choice among a few cycles with their splits, and offsets, on costs fitted to the traffic model"


class Solved(NamedTuple):
    plan: Plan
    report: MilpReport
    runners_up: tuple[Plan, ...] = ()


_SOLVED = TypeAdapter(Solved)


@dataclass(frozen=True)
class SplitsMilp:
    """Green splits at the start's cycles and offsets. With `then_search`, the local search goes on from there."""

    task: SearchTask
    then_search: bool = False

    def propose(self, effort: Effort) -> Proposal:
        return _proposal(self.task, effort, self.solve, then_search=self.then_search)

    def solve(self, seconds: float) -> Solved:
        from sumo_lwre.milp.splits import choose_splits

        task, model = self.task, self.task.problem.model
        by_period = bool(task.periods) and not task.vary_cycle
        period = task.period if by_period else model.end - model.begin
        result = choose_splits(task.problem, task.start, period=period, time_limit=seconds)
        steady = {signal.id for s, signal in enumerate(model.network.signals) if by_period and s not in task.periods}
        kept = {name: timing for name, timing in task.start.timings.items() if name in steady}
        return Solved(Plan({**result.plan.timings, **kept}), _report("splits", SPLITS, result))


@dataclass(frozen=True)
class CoordinatingMilp:
    """Cycles, splits and offsets. The cycles are those of the `starts`, of which the best come first if `ranked`."""

    task: SearchTask
    starts: Sequence[Plan]
    ranked: bool = True
    then_search: bool = False

    def propose(self, effort: Effort) -> Proposal:
        return _proposal(self.task, effort, self._solve, then_search=self.then_search)

    def _solve(self, seconds: float) -> Solved:
        from sumo_lwre.milp.coarse import coordinate

        task, deadline, starts = self.task, time.monotonic() + seconds, self.starts
        if not self.ranked:
            starts = [starts[n] for n in Scorer(task.problem).scores(starts).cost.argsort(kind="stable")]
        by_period = bool(task.periods) and not task.vary_cycle
        seconds *= SHARE_BEFORE_PERIODS if by_period else 1.0
        result, options = coordinate(task.problem, starts, time_limit=seconds, residual=task.residual, seed=task.seed)
        if by_period:
            return SplitsMilp(replace(task, start=result.plan)).solve(deadline - time.monotonic())
        return Solved(result.plan, _report("coordination", COORDINATION, result), () if self.ranked else tuple(options))


@dataclass(frozen=True)
class StepsMilp:
    """The paper's MILP, step by step, for the whole window at once."""

    task: SearchTask
    timing: TimingKind
    exact: bool

    def propose(self, effort: Effort) -> Proposal:
        return replace(_proposal(self.task, effort, self._solve), periodic=False)

    def _solve(self, seconds: float) -> Solved:
        from sumo_lwre.milp.steps import solve_steps

        problem = replace(self.task.problem, delay_price=0.0)
        result = solve_steps(problem, self.task.start, timing=self.timing, time_limit=seconds, exact=self.exact)
        about = f"every switch of the timed signals, {_holding(self.exact)}"
        return Solved(result.plan, replace(_report("steps", about, result), exact=self.exact))


@dataclass(frozen=True)
class RollingMilp:
    """The same over a rolling horizon: the windows of one `part` of the time, from the `first` on."""

    task: SearchTask
    exact: bool
    part: tuple[int, int]
    first: int

    def propose(self, effort: Effort) -> Proposal:
        return replace(_proposal(self.task, effort, self._solve), periodic=False)

    def _solve(self, seconds: float) -> Solved:
        from sumo_lwre.milp.rolling import roll

        task = self.task
        rolled = roll(task.problem, task.start, time_limit=seconds, exact=self.exact, first=self.first, part=self.part)
        every = rolled.windows * self.part[1]
        about = (
            f"the switches in {rolled.solved} of {every} windows, each within seconds of the plan before,"
            f" {_holding(self.exact)}"
        )
        following = rolled.reached % rolled.windows if rolled.windows else 0
        report = replace(_report("steps", about, rolled.result), exact=self.exact and rolled.solved > 0)
        report = replace(report, windows=rolled.solved, next_window=following, all_windows=every)
        return Solved(rolled.result.plan, report)


def _holding(exact: bool) -> str:
    return f"{'without' if exact else 'with'} holding of vehicles"


def _report(model: str, about: str, result: MilpResult) -> MilpReport:
    return MilpReport(model, about, result.status, result.objective, result.bound, result.gap, not result.relaxation)


def _proposal(
    task: SearchTask, effort: Effort, solve: Callable[[float], Solved], *, then_search: bool = False
) -> Proposal:
    """A solver that the clock stopped cannot be stopped at the same point again, so its result is the note."""

    def work(earlier: Any) -> tuple[Solved, Any]:
        seconds = effort.left * (SHARE_BEFORE_SEARCH if then_search else 1.0)
        solved = solve(seconds) if earlier is None else _SOLVED.validate_python(earlier)
        return solved, _SOLVED.dump_python(solved, mode="json")

    solved = effort.step(work)
    plan = effort.search(replace(task, start=solved.plan), effort.left).plan if then_search else solved.plan
    return Proposal(plan, runners_up=solved.runners_up, solved=(solved.plan, solved.report))
