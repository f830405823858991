"""Score and solve a problem on the traffic model alone, without SUMO. Each function checks its input first."""

from __future__ import annotations

import math
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, get_args, overload

from sumo_lwre.inputs.problem_check import check_plan_fits, with_names_resolved
from sumo_lwre.model.calibration_file import read_calibration
from sumo_lwre.model.errors import InputError, require
from sumo_lwre.model.network import TrafficModel
from sumo_lwre.model.plan import Plan, TimingKind
from sumo_lwre.model.problem import Problem
from sumo_lwre.model.relation import Relation
from sumo_lwre.scoring.held_phasing import HeldPhasing
from sumo_lwre.scoring.score import Scorer
from sumo_lwre.search import free

if TYPE_CHECKING:  # Pyomo is slow to load, and only the MILP needs it
    from sumo_lwre.milp.open_milp import OpenMilp
    from sumo_lwre.milp.result import MilpResult

REMEMBERED_PROBLEMS = 8


@dataclass(frozen=True)
class Evaluation:
    """What a plan gives on the model.

    `delay` is in vehicle-seconds, and includes the seconds spent `outside`, waiting to enter. `objective` is the
    problem's: vehicle-seconds, grams, or the paper's throughput. `worst_case` and `limits` have the grams of each
    cap. The plan is `feasible` if it keeps the caps, the equity bounds and the limit on waiting outside.
    """

    delay: float
    worst_case: tuple[float, ...]
    limits: tuple[float, ...]
    objective: float
    outside: float
    feasible: bool


@lru_cache(maxsize=REMEMBERED_PROBLEMS)
def _scorer(problem: Problem) -> Scorer:
    """Return the scorer of the problem as it is meant: on edges, and with caps in grams."""
    problem = with_names_resolved(problem)
    if any(cap.percent for cap in problem.caps):
        own = zip(problem.caps, Scorer(problem).scores([Plan()]).worst[0].tolist(), strict=True)
        caps = (
            replace(cap, limit=cap.limit / 100 * grams, percent=False) if cap.percent else cap for cap, grams in own
        )
        problem = replace(problem, caps=tuple(caps))
    return Scorer(problem)


def _checked(problem: Problem, start: Plan | None, timing: TimingKind = "free") -> Problem:
    kinds = get_args(TimingKind)
    require((timing in kinds, f"timing {timing!r}: is not one of {', '.join(kinds)}"))
    if start is not None:
        check_plan_fits(start, problem.model)
    return _scorer(problem).problem


@overload
def evaluate(problem: Problem, plan: Plan | None = None) -> Evaluation: ...
@overload
def evaluate(problem: Problem, plan: Iterable[Plan]) -> list[Evaluation]: ...
def evaluate(problem: Problem, plan: Plan | Iterable[Plan] | None = None) -> Evaluation | list[Evaluation]:
    """Score a plan as it is given, safe or not; without one, the own programs. Several plans give a list.

    The model runs 16 plans in the time of one, so give many at once where you can. Actuated signals run their nominal
    timing. The first call with a problem prepares it, so reuse the object.
    """
    plans = [Plan()] if plan is None else [plan] if isinstance(plan, Plan) else list(plan)
    scorer = _scorer(problem)
    for one in plans:
        check_plan_fits(one, problem.model)
    if not plans:
        return []
    scores, limits = scorer.scores(plans), tuple(cap.limit for cap in scorer.problem.caps)
    sign = -1 if problem.objective.name == "throughput" else 1
    columns = scores.delay.sum(axis=1), scores.worst, sign * scores.cost, scores.outside, scores.excess
    found = [
        Evaluation(delay, tuple(worst), limits, objective, outside, feasible=not excess)
        for delay, worst, objective, outside, excess in zip(*(column.tolist() for column in columns), strict=True)
    ]
    return found[0] if plan is None or isinstance(plan, Plan) else found


def anneal(
    problem: Problem, start: Plan | None = None, *, seed: int, batches: int, deadline: float | None = None
) -> tuple[Plan, int]:
    """Return the best safe plan found for the signals that `start` times (all, without it), and the batches done.

    Caps come first, then the cost. `deadline` is on the clock of `time.monotonic`. The same seed and batches give
    the same plan.
    """
    held = HeldPhasing(_checked(problem, start), start)
    plan, done = free.anneal(held.problem, start and held.inside(start), seed=seed, batches=batches, deadline=deadline)
    return held.outside(plan), done


def solve_steps(
    problem: Problem,
    start: Plan | None = None,
    *,
    timing: TimingKind = "free",
    time_limit: float,
    exact: bool = False,
    gap: float = 1e-4,
) -> MilpResult:
    """Time the signals that `start` times (all, without it) by the MILP, to a relative `gap` or `time_limit` (s).

    With a `time_limit` of 0, the result is that of `start` as it is given. The solver may hold vehicles back unless
    `exact`. If no plan meets the caps, the result is the plan that needs the least relaxation. A large problem is
    solved by coarser MILPs and over a rolling horizon, with no bound.
    """
    from sumo_lwre.milp import steps

    require((0 <= time_limit <= math.inf, f"time_limit {time_limit}: must be 0 or more seconds"))
    held = HeldPhasing(_checked(problem, start, timing), start)
    kind: TimingKind = timing if time_limit else "free"  # any other kind might drop some of the start's cycles
    start = start and held.inside(start)
    result = steps.solve_steps(held.problem, start, timing=kind, time_limit=time_limit, exact=exact, gap=gap)
    return replace(result, plan=held.outside(result.plan))


def build_milp(
    problem: Problem, plan: Plan | None = None, *, timing: TimingKind = "free", exact: bool = False
) -> OpenMilp:
    """Build the paper's MILP for the signals that `plan` times (all, without it). Its `model` is Pyomo's.

    What is not linear, such as the gaps that a yielding turn finds, is frozen from a run of `plan`.
    The options are those of `solve_steps`.
    """
    from sumo_lwre.milp.open_milp import OpenMilp
    from sumo_lwre.milp.steps import safe_start

    held = HeldPhasing(_checked(problem, plan, timing), plan)
    return OpenMilp(held, safe_start(held.problem, plan and held.inside(plan), timing), timing, exact=exact)


def read_relations(path: str | Path, model: TrafficModel) -> Mapping[str, Mapping[str, Relation]]:
    """Return the emission relations in a calibration.json, by pollutant and edge, for a model from `load_model`."""
    if model.source is None:
        raise InputError("a calibration belongs to a SUMO network, so the model must come from load_model")
    calibration = read_calibration(path, model.source)
    if calibration.other_fleet:
        warnings.warn(calibration.other_fleet, stacklevel=2)
    return calibration.relations
