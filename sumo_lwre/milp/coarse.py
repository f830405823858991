"""Cycles, splits and offsets by two MILPs in turn: that of green splits, and that which coordinates."""

from __future__ import annotations

import math
import time
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from sumo_lwre.ltm.vector import WIDTH
from sumo_lwre.milp.coordination import choose_timings
from sumo_lwre.milp.incumbent import Incumbent
from sumo_lwre.milp.performance import POSITIONS, Performance, Sampler
from sumo_lwre.milp.result import MilpResult
from sumo_lwre.milp.splits import choose_splits
from sumo_lwre.model.network import TrafficModel
from sumo_lwre.model.plan import Plan, Timing, TimingKind
from sumo_lwre.model.problem import Problem
from sumo_lwre.model.safety import timing_faults
from sumo_lwre.model.signals import stretched
from sumo_lwre.scoring.score import Scorer

PERIOD = 900.0
SCALES = (0.75, 1.25, 0.55, 0.4)
SAMPLES = 5 * WIDTH
ANYWHERE, NEARBY = POSITIONS // 2, 3  # positions by which an offset may move
SHARE_FOR_OPTIONS = 0.6  # of the time
MOST_REFINEMENTS = 6


class Coordinated(NamedTuple):
    """The `options` are the starts that there was time for, each with its own best splits and offsets, best first."""

    result: MilpResult
    options: list[Plan]


def coordinate(problem: Problem, starts: Sequence[Plan], *, time_limit: float, seed: int = 0) -> Coordinated:
    """Each of the steady `starts`, in turn, gets splits and offsets. Then each signal takes its cycle from one of them.

    The forward model has the last word.
    """
    return _Coordinator(problem, starts[0], time_limit, seed).run(starts)


class _Coordinator:
    def __init__(self, problem: Problem, start: Plan, time_limit: float, seed: int) -> None:
        self._problem, self._began, self._seconds = problem, time.monotonic(), time_limit
        self._scorer = Scorer(problem)
        self._sampler = Sampler(self._scorer, start, seed)
        self._gap: float | None = None
        self._timed_out = False

    def _left(self, share: float = 1.0) -> float:
        return self._began + share * self._seconds - time.monotonic()

    def run(self, starts: Sequence[Plan]) -> Coordinated:
        best, options, took = self._judged(starts), list[Incumbent](), 0.0
        for start in starts if self._sampler.timed else ():
            if options and self._left(SHARE_FOR_OPTIONS) < took / 2:
                break
            began = time.monotonic()
            split = self._split(start)
            options.append(self._judged([split, self._solve([self._sampler.fit(split, ANYWHERE, SAMPLES)])]))
            took = time.monotonic() - began
        options.sort(key=lambda option: option.rank)
        best.judge([option.plan for option in options])
        if len(options) > 1 and self._left() > 0:
            best.judge([self._solve([self._sampler.fit(option.plan, NEARBY, SAMPLES) for option in options[:4]])])
        for turn in range(MOST_REFINEMENTS if self._sampler.timed else 0):
            if self._left() <= 0:
                break
            before = best.rank
            best.judge([self._solve([self._sampler.fit(best.plan, NEARBY - turn % 2, SAMPLES)])])
            if self._left() > 0:
                best.judge([self._split(best.plan)])
            if turn and best.rank == before:
                break
        timed_out = self._timed_out or len(options) < len(starts)
        result = best.result(None, self._gap, "time limit" if timed_out else "optimal")
        return Coordinated(result, [option.plan for option in options])

    def _judged(self, plans: Sequence[Plan]) -> Incumbent:
        incumbent = Incumbent(self._scorer)
        incumbent.judge(plans)
        return incumbent

    def _split(self, plan: Plan) -> Plan:
        return choose_splits(self._problem, plan, period=math.inf, time_limit=max(self._left(), 0.01)).plan

    def _solve(self, options: Sequence[Performance]) -> Plan:
        choice = choose_timings(
            self._problem, options, time.monotonic() + max(min(self._left(), self._seconds / 12), 0.05)
        )
        self._gap, self._timed_out = choice.gap, choice.timed_out
        signals, moved = self._problem.model.network.signals, self._sampler.moved
        timings = {s: moved(options[j].plan, {s: g}).timings[signals[s].id] for s, (j, g) in choice.chosen.items()}
        # Signals without traffic may have to share a cycle with those that were timed.
        grouped = {signals[s].cycle_group: j for s, (j, _) in choice.chosen.items() if signals[s].cycle_group}
        plans = {signal.id: options[grouped.get(signal.cycle_group, 0)].plan for signal in signals}
        rest = {name: plan.timings[name] for name, plan in plans.items() if name in plan.timings}
        return Plan(rest | {signals[s].id: timing for s, timing in timings.items()})


def solve_coarse(problem: Problem, start: Plan, *, timing: TimingKind, time_limit: float) -> MilpResult:
    """Coordinate at shorter and longer cycles, and then let the splits vary, if the `timing` allows that."""
    deadline, varies = time.monotonic() + time_limit, timing in ("splits", "free")
    starts = [_scaled(problem.model, start, scale) for scale in (1.0, *SCALES)]
    result = coordinate(problem, starts, time_limit=time_limit * (0.75 if varies else 1.0)).result
    incumbent = Incumbent(Scorer(problem))
    incumbent.judge([start, result.plan])
    if varies:
        incumbent.judge(
            [choose_splits(problem, result.plan, period=PERIOD, time_limit=deadline - time.monotonic()).plan]
        )
    return incumbent.result(None, result.gap, result.status)


def _scaled(model: TrafficModel, plan: Plan, scale: float) -> Plan:
    """The plan's first cycles, stretched by changing their greens, as far as each signal's limits allow."""
    timings = dict(plan.timings)
    for signal in model.network.signals:
        if signal.id not in timings or signal.left_alone or not signal.stages:
            continue
        timing = timings[signal.id]
        first, offset = timing.blocks[0], model.begin + round((timing.start - model.begin) * scale)
        scaled = Timing.periodic(stretched(signal, first.durations, round(scale * first.cycle)), offset, model.begin)
        if not any(timing_faults(signal, scaled)):
            timings[signal.id] = scaled
    return replace(plan, timings=timings)
