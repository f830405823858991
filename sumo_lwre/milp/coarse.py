"""The MILP alone on a network too large for single steps: splits at a coarse step, for several cycle lengths."""

from __future__ import annotations

import math
import time
from dataclasses import replace

from sumo_lwre.milp.result import MilpResult
from sumo_lwre.milp.splits import choose_splits
from sumo_lwre.model.network import TrafficModel
from sumo_lwre.model.plan import Plan, Timing, TimingKind
from sumo_lwre.model.problem import Problem
from sumo_lwre.model.safety import timing_faults
from sumo_lwre.model.signals import stretched

PERIOD = 900.0
SCALES = (0.75, 1.25, 0.55, 0.4)
REFINEMENTS = 3


def solve_coarse(problem: Problem, start: Plan, *, timing: TimingKind, time_limit: float) -> MilpResult:
    """Try shorter and longer cycles, then solve again from the best plan, with capacities frozen anew."""
    deadline = time.monotonic() + time_limit
    period = PERIOD if timing in ("splits", "free") else math.inf
    best = choose_splits(problem, start, period=period, time_limit=time_limit)
    for scale in (*SCALES, *[None] * REFINEMENTS):
        if time.monotonic() >= deadline:
            return replace(best, status="time limit")
        plan = best.plan if scale is None else _scaled(problem.model, start, scale)
        result = choose_splits(problem, plan, period=period, time_limit=deadline - time.monotonic())
        if (result.relaxation, _cost(problem, result)) < (best.relaxation, _cost(problem, best)):
            best = result
        elif scale is None:
            break
    return best


def _cost(problem: Problem, result: MilpResult) -> float:
    return -result.objective if problem.objective.name == "throughput" else result.objective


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
