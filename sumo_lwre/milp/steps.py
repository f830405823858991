"""Solve the step-level MILP from a start plan, and say how good the best plan is."""

from __future__ import annotations

import math
import time
import warnings
from collections.abc import Callable
from dataclasses import replace

from sumo_lwre.milp.builder import Milp, OutOfTimeError
from sumo_lwre.milp.coarse import solve_coarse
from sumo_lwre.milp.incumbent import ROUNDING, Incumbent
from sumo_lwre.milp.result import MilpResult, Status
from sumo_lwre.milp.rolling import roll
from sumo_lwre.milp.size import LARGEST, size
from sumo_lwre.milp.solver import Solver
from sumo_lwre.milp.step_model import StepModel
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.plan import Plan, Timing, TimingKind
from sumo_lwre.model.problem import Problem
from sumo_lwre.model.safety import plan_faults
from sumo_lwre.scoring.score import Scorer

BUILD_SHARE = 0.35  # of the time limit; compiling takes about as long again
COARSE_SHARE = 0.3
JUDGED = 16  # of a solve's solutions, the last


def solve_steps(
    problem: Problem,
    start: Plan | None = None,
    *,
    timing: TimingKind = "free",
    time_limit: float,
    exact: bool = False,
    gap: float = 1e-4,
) -> MilpResult:
    """Time the signals that `start` times (all, without it) step by step, to a relative `gap` or `time_limit` (s).

    The solver may hold vehicles back unless `exact`, which costs a binary for each limit on each flow. Either way,
    plans are judged on the forward model, and one that looked better than it is gets cut off.
    If no plan meets the caps, the result is the plan that needs the least relaxation.
    A problem whose `size` is over LARGEST gets cycles, splits and offsets from coarser MILPs, with no bound. Free
    timing then goes on step by step, over a rolling horizon.
    """
    began = time.monotonic()
    start = safe_start(problem, start, timing)
    if size(problem) > LARGEST and time_limit > 0:
        if timing != "free":
            if exact:
                warnings.warn("exact has no effect: on a model this large, it needs free timing", stacklevel=2)
            return solve_coarse(problem, start, timing=timing, time_limit=time_limit)
        coarse = solve_coarse(problem, start, timing=timing, time_limit=COARSE_SHARE * time_limit)
        return roll(problem, coarse.plan, time_limit=began + time_limit - time.monotonic(), exact=exact).result
    scorer = Scorer(problem)
    incumbent = Incumbent(scorer)
    incumbent.judge([start])
    if time_limit <= 0:
        return incumbent.result(None, None, "time limit")
    try:
        steps = StepModel(Milp(began + BUILD_SHARE * time_limit), scorer, start, timing, exact=exact)
    except OutOfTimeError:
        return incumbent.result(None, None, "time limit")
    steps.milp.deadline = math.inf
    search = _CutLoop(problem, steps, incumbent, began + time_limit, time.monotonic() - began, gap)
    proven = steps.admits_every_plan
    if not incumbent.feasible:
        least, finished = search.run(lambda: math.inf if incumbent.held_outside else incumbent.relaxation, relax=True)
        if not incumbent.feasible:
            if least > ROUNDING:
                return incumbent.result(None, None, "infeasible", proven=proven, least=least)
            return incumbent.result(None, None, "optimal" if finished else "time limit", proven=proven)
    bound, finished = search.run(lambda: incumbent.cost, relax=False)
    status: Status = "optimal" if finished else "time limit"
    if math.isinf(bound):
        return incumbent.result(None, None, status)
    return incumbent.result(bound, (incumbent.cost - bound) / max(abs(incumbent.cost), 1e-9), status, proven=proven)


def safe_start(problem: Problem, plan: Plan | None, timing: TimingKind) -> Plan:
    """Return the plan, or else the own programs, as a start for this kind of timing. It must be safe."""
    start = _of_kind(problem.own_plan() if plan is None else plan, timing)
    if faults := plan_faults(start, problem.model.network.signals):
        raise InputError(*(f"the start plan is not safe: {fault}" for fault in faults))
    return start


def _of_kind(plan: Plan, kind: TimingKind) -> Plan:
    """The plan, with only the first block of each timing that varies more than the kind allows."""

    def allowed(timing: Timing) -> bool:
        cycles = [block.cycle for block in timing.blocks]
        return kind in ("free", "cycle") or (kind == "splits" and max(cycles) - min(cycles) < 1e-6)

    timings = {name: t if allowed(t) else Timing(t.start, t.blocks[:1]) for name, t in plan.timings.items()}
    return replace(plan, timings=timings)


class _CutLoop:
    """Solve, judge, add cuts, and solve again. `compiling` is the seconds that a round may need before it solves."""

    def __init__(
        self, problem: Problem, steps: StepModel, incumbent: Incumbent, deadline: float, compiling: float, gap: float
    ) -> None:
        self._signals, self._steps, self._incumbent = problem.model.network.signals, steps, incumbent
        self._deadline, self._compiling, self._gap = deadline - compiling / 2, compiling, gap

    def run(self, best: Callable[[], float], *, relax: bool) -> tuple[float, bool]:
        """Minimise the relaxation or the cost, whose `best` the verdicts know. Gives a bound, and if it is final."""
        steps, bound = self._steps, 0.0 if relax else -math.inf
        steps.milp.minimise(steps.relaxation if relax else steps.cost)
        caps = [] if relax else [(steps.relaxation, ROUNDING)]

        def target() -> float:
            return best() - self._gap * abs(best()) - ROUNDING * (1 + abs(best())) if best() < math.inf else math.inf

        while bound < target():
            if time.monotonic() + self._compiling > self._deadline:
                return min(bound, best()), False
            solver = Solver(steps.milp)
            soon = (time.monotonic() + self._deadline) / 2
            warm = solver.solve(soon, gap=self._gap, fixed=[*caps, *steps.pattern(self._incumbent.plan)]).points
            start = warm[-1] if warm else None
            outcome = solver.solve(self._deadline, gap=self._gap, start=start, fixed=caps, enough=target())
            bound, plans = max(bound, outcome.bound), []
            for point in outcome.points[-JUDGED:]:
                solver.load(point)
                plans.append(steps.plan())
            if safe := [plan for plan in plans if not plan_faults(plan, self._signals)]:
                self._incumbent.judge(safe)
            if outcome.timed_out:
                return min(bound, best()), bound >= target()
            if not plans:
                break
            if bound < target() and not steps.counterparts.add_cuts():
                if not (steps.admits_every_plan and steps.signals):
                    break
                steps.exclude()
        return min(bound, best()), True
