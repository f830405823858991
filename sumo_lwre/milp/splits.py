"""Choose green splits per period with a MILP, for one group of signals after another."""

from __future__ import annotations

import math
import time
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from sumo_lwre.ltm.booking import Sums
from sumo_lwre.ltm.restrict import approaches, catchments, group_signals, mean_demand
from sumo_lwre.milp.builder import Milp, OutOfTimeError, value
from sumo_lwre.milp.frozen import gap_factors
from sumo_lwre.milp.grams import Emissions, forward_emissions
from sumo_lwre.milp.incumbent import Incumbent
from sumo_lwre.milp.result import MilpResult
from sumo_lwre.milp.solver import Solver, SolverOutcome
from sumo_lwre.milp.split_model import Baseline, SplitModel
from sumo_lwre.model.arrays import Array
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.plan import Plan, Timing
from sumo_lwre.model.problem import Problem
from sumo_lwre.model.safety import timing_faults
from sumo_lwre.scoring.score import Scorer

LONGEST_STEP = 900.0  # seconds
GROUP_SIZE = 4
GAP = 0.005
MAX_NODES = 50  # a limit on work, unlike one on time, keeps the result the same on every machine
STRIDES = (1.0, 0.75, 0.5, 0.25)


def choose_splits(problem: Problem, start: Plan, *, period: float, time_limit: float) -> MilpResult:
    """Move whole seconds of green between the stages of each signal that `start` times, every `period` seconds.

    Cycles and offsets stay. Groups that `time_limit` (s) does not reach keep their timing. The forward model has
    the last word: where the frozen capacities misled the MILP, only a part of its change is made, or none.
    """
    if not period > 0:
        raise InputError(f"the period of the splits must be above 0 s, not {period:g}")
    deadline = time.monotonic() + time_limit
    scorer = Scorer(problem)
    baseline = _baseline(scorer, start, period)
    changes, gap, finished = _solve_groups(scorer, baseline, start, deadline)
    incumbent = Incumbent(scorer)
    plans = [start, *(_moved(baseline, start, changes, stride) for stride in STRIDES)]
    incumbent.judge([*plans, _best_of_each(baseline, plans, scorer.scores(plans).by_link)])
    return incumbent.result(None, gap, "optimal" if finished else "time limit")


def _baseline(scorer: Scorer, start: Plan, period: float) -> Baseline:
    problem, model = scorer.problem, scorer.problem.model
    network, window = model.network, model.end - model.begin
    periods = max(1, round(window / max(period, model.step)))
    per_period = math.ceil(window / periods / max(LONGEST_STEP, model.step))
    step = model.step * math.ceil(model.steps / (periods * per_period))
    schedule = scorer.simulator.schedule(start)
    flows = scorer.simulator.run_schedules([schedule], interval=step)
    middles = model.begin + step * per_period * (np.arange(math.ceil(len(flows.seconds) / per_period)) + 0.5)
    greens = {
        s: _durations_at(start.timings[signal.id], middles)
        for s, signal in enumerate(network.signals)
        if signal.id in start.timings and not signal.left_alone and len(signal.stages) > 1
        if not any(timing_faults(signal, start.timings[signal.id]))
    }
    extra = problem.friction.overflow * scorer.overflow.delay(flows)[0] / window if problem.friction else 0.0
    booking = scorer.booking
    on_edges = Sums([booking.on_edge([i]) for i in range(len(network.links))]).of(flows)[:, 0].T
    return Baseline(
        problem=problem,
        booking=booking,
        flows=flows,
        demand=mean_demand(model, flows.seconds),
        gaps=gap_factors(model, schedule, flows),
        queued=flows.queue_time[0] / flows.seconds[:, None] + extra,
        occupancy=on_edges / flows.seconds[:, None] + extra * booking.queued,
        per_period=per_period,
        greens=greens,
        heads=catchments(network, approaches(network, greens)),
    )


def _durations_at(timing: Timing, times: Array) -> Array:
    """The cycle that runs at each time, as [time, phase]; the first throughout, if cycles differ in length."""
    table = timing.cycles(times[-1])
    cycles = table.sum(axis=1)
    if np.ptp(cycles) > 1e-6:
        return np.tile(table[0], (len(times), 1))
    return np.asarray(table[np.minimum((times - timing.start) // cycles[0], len(table) - 1).astype(int)])


def _solve_groups(
    scorer: Scorer, baseline: Baseline, start: Plan, deadline: float
) -> tuple[dict[int, Array], float | None, bool]:
    """Each solved signal's change as [period, phase], the largest gap, and whether all groups were finished."""
    problem, network = baseline.problem, baseline.problem.model.network
    controller = approaches(network, baseline.greens)
    signal_of = {link: controller[head] for link, head in baseline.heads.items()}
    waiting = baseline.queued.mean(axis=0)
    places = [cap.edges for cap in problem.caps] + [bound.edges for bound in problem.equity]
    capped = set(network.links_of(edge for edges in places for edge in edges))
    urgency = dict.fromkeys(controller.values(), 0.0)
    for link, signal in signal_of.items():
        urgency[signal] += waiting[link] + (waiting.sum() if link in capped else 0.0)
    flows = scorer.simulator.run([start], interval=scorer.interval)
    current, outside = forward_emissions(scorer, flows), flows.outside_time[0].sum(axis=0, dtype=float)
    spare_outside = max(problem.outside_limit - outside.sum(), 0.0)
    groups = group_signals(network, signal_of, urgency, GROUP_SIZE)
    changes: dict[int, Array] = {}
    gaps: list[float] = []
    remaining = set(signal_of)
    for group in groups:
        links = sorted(link for link, signal in signal_of.items() if signal in group)
        milp = Milp((time.monotonic() + deadline) / 2)  # compiling and solving take about as long as building
        try:
            splits = SplitModel(milp, baseline, group, links)
            emissions = splits.emissions(current, _with_share_of_caps(current, waiting, links, remaining))
            splits.set_goals(emissions, outside[links].sum() + spare_outside / len(groups))
        except OutOfTimeError:
            return changes, max(gaps, default=None), False
        outcome = _solve(splits, deadline)
        if outcome.points:
            changes |= {signal: greens.chosen() for signal, greens in splits.greens.items()}
            gaps.append(min(1.0, (outcome.objective - outcome.bound) / max(abs(outcome.objective), 1.0)))
            current = splits.settled(current)
        if outcome.timed_out:
            return changes, max(gaps, default=None), False
        remaining -= set(links)
    return changes, max(gaps, default=None), True


def _solve(splits: SplitModel, deadline: float) -> SolverOutcome:
    """Solve and load. The relaxation, rounded, is mostly within the gap already; HiGHS branches only if not."""
    solver = Solver(splits.milp, mip_max_nodes=MAX_NODES)
    relaxed = solver.solve(deadline, relaxed=True)
    if not relaxed.points:
        return relaxed
    solver.load(relaxed.points[-1])
    rounded = [
        pair
        for greens in splits.greens.values()
        for stages in greens.changes
        for pair in zip(stages.values(), _whole(np.array([value(v) for v in stages.values()])), strict=True)
    ]
    outcome = replace(solver.solve(deadline, gap=GAP, fixed=rounded), bound=relaxed.bound)
    if not outcome.points or outcome.objective - outcome.bound > GAP * abs(outcome.objective):
        better = solver.solve(deadline, gap=GAP, start=outcome.points[-1] if outcome.points else None)
        outcome = better if better.points else replace(outcome, timed_out=better.timed_out)
    if outcome.points:
        solver.load(outcome.points[-1])
    return outcome


def _best_of_each(baseline: Baseline, plans: Sequence[Plan], by_link: Array) -> Plan:
    """Each signal's timing from the plan in which the links that lead to it cost least."""
    network = baseline.problem.model.network
    controller = approaches(network, baseline.greens)
    costs = np.zeros((len(network.signals), len(plans)))
    np.add.at(costs, [controller[head] for head in baseline.heads.values()], by_link.T[list(baseline.heads)])
    best = {network.signals[s].id: plans[costs[s].argmin()] for s in baseline.greens}
    return replace(plans[0], timings={**plans[0].timings, **{name: plan.timings[name] for name, plan in best.items()}})


def _with_share_of_caps(current: Emissions, waiting: Array, links: Sequence[int], remaining: set[int]) -> Problem:
    """The problem with caps that ask a group for its share of what is still to be saved, or may still be spent."""
    problem, caps = current.problem, []
    for cap in problem.caps:
        capped = set(problem.model.network.links_of(problem.edges(cap.edges)))
        own, whole = (sum(waiting[link] for link in capped.intersection(some)) for some in (links, remaining))
        if own > 0:
            grams = current.on(cap.pollutant, cap.edges)
            caps.append(replace(cap, limit=float(grams + (cap.limit - grams) * own / whole)))
    return replace(problem, caps=tuple(caps))


def _whole(changes: Array) -> Array:
    """The nearest whole numbers that still sum to zero."""
    floors = np.floor(changes + 1e-9)
    floors[np.argsort(floors - changes, kind="stable")[: round(-floors.sum())]] += 1
    return floors


def _moved(baseline: Baseline, start: Plan, changes: dict[int, Array], stride: float) -> Plan:
    """The start plan with this part of the changes. A cycle belongs to the period in which its middle falls."""
    model, timings = baseline.problem.model, dict(start.timings)
    period = baseline.demand.period * baseline.per_period
    for s, change in changes.items():
        signal = model.network.signals[s]
        rows = baseline.greens[s] + np.array([_whole(stride * row) for row in change])
        first, cycle = timings[signal.id].start, rows[0].sum()
        middles = np.arange(first, model.end, cycle) + cycle / 2 - model.begin
        timing = Timing.from_cycles(first, rows.take((middles // period).astype(int), axis=0, mode="clip"))
        if not any(timing_faults(signal, timing)):
            timings[signal.id] = timing
    return replace(start, timings=timings)
