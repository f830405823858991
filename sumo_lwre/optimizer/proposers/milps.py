"""Proposals by the MILPs. Pyomo is loaded only by a worker that solves one."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from pydantic import TypeAdapter

from sumo_lwre.milp.result import MilpResult
from sumo_lwre.model.plan import Plan, TimingKind
from sumo_lwre.optimizer.proposers.protocol import Effort, MilpReport, Proposal, Solved
from sumo_lwre.scoring.held_phasing import HeldPhasing
from sumo_lwre.scoring.score import Scorer
from sumo_lwre.search.local import SearchTask

SHARE_BEFORE_PERIODS = 0.6
SPLITS = "green splits at fixed cycles and offsets, for a few signals at a time, with capacities held fixed"
COORDINATION = "the choice among a few cycles with their splits, and offsets, on costs fitted to the traffic model"


_SOLVED = TypeAdapter(Solved)


@dataclass(frozen=True)
class SplitsMilp:
    """Chooses green splits at the start's cycles and offsets, under the robust counterpart of any caps."""

    task: SearchTask

    def propose(self, effort: Effort) -> Proposal:
        return _proposal(effort, self.task, self.solve)

    @staticmethod
    def solve(task: SearchTask, seconds: float) -> Solved:
        from sumo_lwre.milp.splits import choose_splits

        model = task.problem.model
        by_period = bool(task.periods) and not task.vary_cycle
        period = task.period if by_period else model.end - model.begin
        result = choose_splits(task.problem, task.start, period=period, time_limit=seconds)
        steady = {signal.id for s, signal in enumerate(model.network.signals) if by_period and s not in task.periods}
        kept = {name: timing for name, timing in task.start.timings.items() if name in steady}
        report = replace(_report("splits", SPLITS, result), robust=_has_limits(task))
        return Solved(Plan({**result.plan.timings, **kept}), report)


@dataclass(frozen=True)
class CoordinatingMilp:
    """Chooses cycles, splits and offsets. The cycles are those of the `starts`, which are taken up in their order."""

    task: SearchTask
    starts: Sequence[Plan]

    def propose(self, effort: Effort) -> Proposal:
        return replace(_proposal(effort, _from_all(self.task, self.starts), self.solve), runners_up=())

    @staticmethod
    def solve(task: SearchTask, seconds: float) -> Solved:
        from sumo_lwre.milp.coarse import coordinate

        deadline = time.monotonic() + seconds
        by_period = bool(task.periods) and not task.vary_cycle
        seconds *= SHARE_BEFORE_PERIODS if by_period else 1.0
        found = coordinate(task.problem, task.elite, time_limit=seconds, seed=task.seed)
        if by_period:
            return SplitsMilp.solve(replace(task, start=found.result.plan), deadline - time.monotonic())
        return Solved(found.result.plan, _report("coordination", COORDINATION, found.result), tuple(found.options))


@dataclass(frozen=True)
class SweepingMilp:
    """Coordinates the signals at each of the `starts`, the most promising first, and hands on all that it tuned."""

    task: SearchTask
    starts: Sequence[Plan]

    def propose(self, effort: Effort) -> Proposal:
        order = Scorer(self.task.problem).scores(self.starts).cost.argsort(kind="stable")
        return _proposal(effort, _from_all(self.task, [self.starts[n] for n in order]), CoordinatingMilp.solve)


@dataclass(frozen=True)
class StepsMilp:
    """Solves the paper's MILP, step by step, for the whole window at once."""

    task: SearchTask
    timing: TimingKind
    exact: bool

    def propose(self, effort: Effort) -> Proposal:
        return replace(_proposal(effort, self.task, self._solve), periodic=False)

    def _solve(self, task: SearchTask, seconds: float) -> Solved:
        from sumo_lwre.milp.steps import solve_steps

        problem = replace(task.problem, delay_price=0.0)
        result = solve_steps(problem, task.start, timing=self.timing, time_limit=seconds, exact=self.exact)
        about = f"every switch of the timed signals, {_holding(self.exact)}"
        report = replace(_report("steps", about, result), exact=self.exact, robust=_has_limits(self.task))
        return Solved(result.plan, report)


@dataclass(frozen=True)
class RollingMilp:
    """Solves the paper's MILP over a rolling horizon: in the windows of one `part` of the time, from the `first` on."""

    task: SearchTask
    exact: bool
    part: tuple[int, int]
    first: int

    def propose(self, effort: Effort) -> Proposal:
        return replace(_proposal(effort, self.task, self._solve), periodic=False)

    def _solve(self, task: SearchTask, seconds: float) -> Solved:
        from sumo_lwre.milp.rolling import roll

        rolled = roll(task.problem, task.start, time_limit=seconds, exact=self.exact, first=self.first, part=self.part)
        every = rolled.windows * self.part[1]
        about = (
            f"the switches in {rolled.solved} of {every} windows, each within seconds of the plan before,"
            f" {_holding(self.exact)}"
        )
        following = rolled.reached % rolled.windows if rolled.windows else 0
        report = replace(_report("steps", about, rolled.result), exact=self.exact and rolled.solved > 0)
        report = replace(report, windows=rolled.solved, next_window=following, all_windows=every)
        report = replace(report, robust=_has_limits(task) and rolled.solved > 0)
        return Solved(rolled.result.plan, report)


def _has_limits(task: SearchTask) -> bool:
    return bool(task.problem.caps or task.problem.equity)


def _holding(exact: bool) -> str:
    return f"{'without' if exact else 'with'} holding of vehicles"


def _report(model: str, about: str, result: MilpResult) -> MilpReport:
    return MilpReport(model, about, result.status, result.objective, result.bound, result.gap, not result.relaxation)


def _from_all(task: SearchTask, starts: Sequence[Plan]) -> SearchTask:
    """Return the task that starts from the first of these plans, and has them all as its elite."""
    return replace(task, start=starts[0], elite=starts)


def _proposal(effort: Effort, task: SearchTask, solve: Callable[[SearchTask, float], Solved]) -> Proposal:
    """Solve in the time that is left, in the phasing of the task's start.

    The result is noted, as a solver cannot be stopped at the same point twice.
    """
    held = HeldPhasing(task.problem, task.start)
    task = replace(task, problem=held.problem, start=held.inside(task.start), elite=list(map(held.inside, task.elite)))

    def work(earlier: Any) -> tuple[Solved, Any]:
        solved = solve(task, effort.left) if earlier is None else _SOLVED.validate_python(earlier)
        return solved, _SOLVED.dump_python(solved, mode="json")

    plan, report, runners_up = effort.step(work)
    solved = Solved(held.outside(plan), report, tuple(map(held.outside, runners_up)))
    return Proposal(solved.plan, runners_up=solved.runners_up, solved=solved)
