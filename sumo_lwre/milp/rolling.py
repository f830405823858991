"""The step-level MILP on a network of any size: a rolling horizon, over a few signals at a time."""

from __future__ import annotations

import math
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from sumo_lwre.ltm.restrict import SubNetwork, approaches, catchments, group_signals, mean_demand, restrict
from sumo_lwre.milp.builder import Expr, Milp, OutOfTimeError, total
from sumo_lwre.milp.frozen import gap_factors
from sumo_lwre.milp.incumbent import Incumbent
from sumo_lwre.milp.near_switching import NearSwitching
from sumo_lwre.milp.past import Past
from sumo_lwre.milp.result import MilpResult
from sumo_lwre.milp.solver import Solver, SolverOutcome
from sumo_lwre.milp.step_emissions import Stops
from sumo_lwre.milp.step_model import Frozen, StepTraffic
from sumo_lwre.model.network import Demand
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.problem import Friction, Problem
from sumo_lwre.model.safety import plan_faults
from sumo_lwre.scoring.score import Scorer, delay_weights

CUT_STEP = 4.0  # seconds over which the flows into a group are frozen
CUT_CELLS = 2e5  # links times intervals of those flows, at most
GAP = 0.01
OVERRUN_WEIGHT = 10.0
STRIDES = (1.0, 0.5)


@dataclass(frozen=True)
class Horizon:
    """In seconds. The greens that end within a `stride` move by up to `reach`, and are judged for a `tail` more.

    A vehicle that still waits at the end is charged `terminal`. A window gets `patience` at least.
    """

    stride: float = 40.0
    reach: float = 5.0
    tail: float = 20.0
    terminal: float = 15.0
    signals: int = 3
    patience: float = 1.0


EXACT = Horizon(stride=24.0, reach=4.0, tail=12.0, signals=1, patience=2.0)


class Rolled(NamedTuple):
    """Of so many `windows` in the part, those before `reached` were tried, and `solved` had a solution."""

    result: MilpResult
    windows: int
    reached: int
    solved: int


def roll(
    problem: Problem, start: Plan, *, time_limit: float, exact: bool, first: int = 0, part: tuple[int, int] = (0, 1)
) -> Rolled:
    """Move the switches of `start`, window by window from the `first`. What time does not reach keeps its timing.

    `part` (n, of) is the share of the time to work on. The forward model judges each window on the whole network.
    """
    deadline, scorer, horizon = time.monotonic() + time_limit, Scorer(problem), EXACT if exact else Horizon()
    model, incumbent = problem.model, Incumbent(scorer)
    incumbent.judge([start])
    begins = np.array_split(np.arange(0, model.steps, max(1, round(horizon.stride / model.step))), part[1])[part[0]]
    groups = _groups(problem, start, horizon.signals)
    windows = [(int(begin), group) for begin in begins for group in groups]
    reached, gaps, finished = min(first, len(windows)), [], True
    while reached < len(windows) and (left := deadline - time.monotonic()) > horizon.patience / 2:
        begin, (signals, links) = windows[reached]
        until = time.monotonic() + min(left, max(left / (len(windows) - reached), horizon.patience))
        window = _Window(scorer, incumbent, links, begin, horizon)
        try:
            plans, gap, timed_out = window.solve(signals, exact=exact, until=until, deadline=deadline)
        except OutOfTimeError:
            break
        incumbent.judge([plan for plan in plans if not plan_faults(plan, model.network.signals)])
        gaps += [gap] if plans else []
        reached, finished = reached + 1, finished and not timed_out
    result = incumbent.result(
        None, max(gaps, default=None), "optimal" if finished and reached == len(windows) else "time limit"
    )
    return Rolled(result, len(windows), reached, len(gaps))


def _groups(problem: Problem, start: Plan, size: int) -> list[tuple[list[int], list[int]]]:
    """Neighbouring signals, and the links that lead to them."""
    network = problem.model.network
    timed = {
        s for s, one in enumerate(network.signals) if one.id in start.timings and one.stages and not one.left_alone
    }
    controller = approaches(network, timed)
    signal_of = {link: controller[head] for link, head in catchments(network, controller).items()}
    groups = group_signals(network, signal_of, dict.fromkeys(sorted(set(signal_of.values())), 0.0), size)
    return [(group, sorted(link for link, s in signal_of.items() if s in group)) for group in groups]


class _Window:
    """The problem on some links from step `first` on, in the state in which the incumbent leaves them."""

    def __init__(
        self, scorer: Scorer, incumbent: Incumbent, links: Sequence[int], first: int, horizon: Horizon
    ) -> None:
        whole, model = scorer.problem, scorer.problem.model
        self._whole, self._plan, self._horizon = whole, incumbent.plan, horizon
        last = min(model.steps, first + round((horizon.stride + horizon.tail) / model.step))
        coarse = max(CUT_STEP, model.steps * model.step * len(model.network.links) / CUT_CELLS)
        cuts = scorer.simulator.run([self._plan], interval=coarse)
        part = restrict(model, links, cuts, mean_demand(model, cuts.seconds))
        so_far = Scorer(_on_part(whole, part, model.begin + last * model.step))
        flows = so_far.simulator.run([self._plan], interval=model.step)
        self._past = Past.before(first, part.model, flows)
        rows = ((np.arange(first, last) + 0.5) * model.step // part.model.demand.period).astype(int)
        inflow, shares = (
            x.take(rows, axis=0, mode="clip") for x in (part.model.demand.inflow, part.model.demand.shares)
        )
        span = replace(
            so_far.problem.model, demand=Demand(model.step, inflow, shares), begin=model.begin + first * model.step
        )
        own = Scorer(replace(so_far.problem, scenario=span))
        flows = flows.between(first, last)
        schedule = own.simulator.schedule(self._plan)
        overflow = (
            own.problem.friction.overflow * own.overflow.delay(flows.summed())[0] if own.problem.friction else 0.0
        )
        gaps = gap_factors(span, schedule, flows.summed())[0]
        self._frozen = Frozen(schedule, gaps, np.zeros(len(links)) + overflow / flows.seconds.sum(), Stops.near(flows))
        # What a cap has left, or still lacks, is shared out over the windows to come by what they emit.
        caps, to_come = [], 1 - first / model.steps
        for cap, worst in zip(whole.caps, incumbent.worst, strict=True):
            if grams := float(own.grams(flows, cap.pollutant, cap.edges).sum()):
                share = min(1.0, grams / max(worst * to_come, 1e-9))
                caps.append(replace(cap, limit=max(grams + share * (cap.limit - worst), 1e-3)))
        self._problem = replace(own.problem, caps=tuple(caps))
        self._outside = float(flows.outside_time.sum()) if math.isfinite(whole.outside_limit) else math.inf
        self._scale = abs(float(own.score_flows(flows, [schedule]).cost[0])) + 1e-9
        self._waited = float((flows.queue_time + flows.outside_time).sum()) + 1.0

    def solve(
        self, timed: Sequence[int], *, exact: bool, until: float, deadline: float
    ) -> tuple[list[Plan], float, bool]:
        """The solution's plan and one half-way to it, the gap, and whether the time ran out."""
        problem, model, horizon = self._problem, self._problem.model, self._horizon
        milp, signals = Milp(deadline), model.network.signals
        free, reach = (max(1, round(seconds / model.step)) for seconds in (horizon.stride, horizon.reach))
        switching = {
            s: NearSwitching(
                milp,
                model,
                signals[s],
                self._plan.timings[signals[s].id],
                free=free,
                reach=reach,
                until=self._whole.model.end,
            )
            for s in timed
        }
        traffic = StepTraffic(
            milp, problem, switching, self._frozen, exact=exact, past=self._past, cutting_planes=False
        )
        milp.minimise(self._cost(traffic))
        solver = Solver(milp)
        outcome = _solve(solver, list(switching.values()), until)
        if not outcome.points:
            return [], 1.0, outcome.timed_out
        solver.load(outcome.points[-1])
        changes = ({signals[s].id: own.timing(stride) for s, own in switching.items()} for stride in STRIDES)
        gap = min(1.0, (outcome.objective - outcome.bound) / max(abs(outcome.objective), 1e-9))
        return [replace(self._plan, timings={**self._plan.timings, **own}) for own in changes], gap, outcome.timed_out

    def _cost(self, traffic: StepTraffic) -> Expr:
        """As a share of the incumbent's, with charges for what the window would hide or put off."""
        core, problem = traffic.core, self._problem
        cost = traffic.cost * (1 / self._scale) + OVERRUN_WEIGHT * traffic.relaxation
        if math.isfinite(self._outside):
            held = core.milp.variable("held_outside")
            core.milp.require("outside_limit", traffic.outside <= self._outside + held)
            cost = cost + OVERRUN_WEIGHT / self._waited * held
        if problem.model.end < self._whole.model.end:
            weights = delay_weights(problem) if problem.objective.name in ("delay", "people") else None
            prices = np.full(len(core.queue), 1 / self._waited) if weights is None else weights / self._scale
            for i, price in enumerate(prices.tolist()):
                waiting = total([core.queue[i][-1], core.outside[i][-1], *(core.bay[m][-1] for m in core.leaving[i])])
                cost = cost + self._horizon.terminal * price * waiting
        return cost


def _solve(solver: Solver, switching: Sequence[NearSwitching], until: float) -> SolverOutcome:
    """HiGHS starts from the better of the incumbent and the rounded relaxation, which it would be slow to find."""
    best = solver.solve(until, gap=GAP, fixed=[pair for own in switching for pair in own.unmoved()])
    relaxed = solver.solve(until, relaxed=True)
    if relaxed.points:
        solver.load(relaxed.points[-1])
        rounded = solver.solve(until, gap=GAP, fixed=[pair for own in switching for pair in own.rounded()])
        best = min(best, rounded, key=lambda outcome: outcome.objective)
    outcome = solver.solve(until, gap=GAP, start=best.points[-1] if best.points else None)
    best = min(outcome, best, key=lambda outcome: outcome.objective)
    return replace(best, bound=max(outcome.bound, relaxed.bound), timed_out=outcome.timed_out)


def _on_part(problem: Problem, part: SubNetwork, end: float) -> Problem:
    """Equity, fairness and the limit on waiting outside concern the whole, and are left to the forward model."""
    links, friction = list(part.links), problem.friction
    return Problem(
        replace(part.model, end=end),
        problem.objective,
        relations=problem.relations,
        interval=problem.interval,
        friction=friction and Friction(friction.stop_loss[links], friction.overflow[links]),
        occupancy=problem.occupancy,
    )
