"""Which proposer works when."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Literal

from sumo_lwre.milp.size import LARGEST, SMALL, size
from sumo_lwre.optimizer.proposers.milps import CoordinatingMilp, RollingMilp, SplitsMilp, StepsMilp, SweepingMilp
from sumo_lwre.optimizer.proposers.protocol import Proposer
from sumo_lwre.optimizer.proposers.searches import Annealing, LocalSearch, Polished, Shift
from sumo_lwre.optimizer.proposers.sweep import CycleSweep
from sumo_lwre.optimizer.settings import Method
from sumo_lwre.optimizer.turn import ProposerTurn
from sumo_lwre.search.local import SearchTask

Kind = Literal["sweep", "steady", "varying", "capped", "landing", "free"]
"""A round sweeps over common cycles; finds timings that are steady, or that vary by period; does the latter under
limits; brings the best plans right up to their limits; or moves single switches."""

Maker = Callable[[ProposerTurn], Proposer]


def sweep(turn: ProposerTurn) -> Proposer:
    """Tune the common cycles by search."""
    return CycleSweep(turn.task(turn.best), turn.share_of(turn.cycle_options))


def milp_sweep(turn: ProposerTurn) -> Proposer:
    """Tune the common cycles by the MILP."""
    return SweepingMilp(turn.task(turn.best), turn.share_of(turn.cycle_options))


def improve(turn: ProposerTurn) -> Proposer:
    """Search from the best plan."""
    return LocalSearch(turn.task(turn.best))


def explore(turn: ProposerTurn) -> Proposer:
    """Search from another good plan. If the model finds nothing better any more, shift all signals instead."""
    random = turn.random()
    if _has_stalled(turn):
        return Shift(turn.task(turn.best), random.uniform(0.1, 0.9))
    task = turn.task(random.choice(turn.good))
    if turn.variation == "nothing":
        task = replace(task, start=random.choice([task.start, task.start, *turn.swept[:2]]))
    return LocalSearch(task)


def nudge(turn: ProposerTurn) -> Proposer:
    """Change the best plan as little as will bring it to its limits, where the model is known to be right."""
    return LocalSearch(_nearby(turn.task(turn.best)))


def nudge_back(turn: ProposerTurn) -> Proposer:
    """Do the same from the other side, with the best of the cheaper plans that break a limit."""
    return LocalSearch(_nearby(turn.task(turn.over_the_limit)))


def anneal(turn: ProposerTurn) -> Proposer:
    """Move single switches of the best plan."""
    return Annealing(_from_best_of_all(turn))


def coordinate(turn: ProposerTurn) -> Proposer:
    """Let the MILP choose between the best plan's cycles and two others, with their splits and offsets."""
    task, options = turn.task(turn.best), turn.cycle_options
    return CoordinatingMilp(task, [task.start, *turn.random().sample(options, min(len(options), 2))])


def splits(turn: ProposerTurn) -> Proposer:
    """Let the MILP choose the best plan's splits, by period where the demand changes."""
    return SplitsMilp(turn.task(turn.best))


def splits_back(turn: ProposerTurn) -> Proposer:
    """Let the MILP choose the splits of the best of the cheaper plans that break a limit."""
    return SplitsMilp(turn.task(turn.over_the_limit))


def steps(turn: ProposerTurn) -> Proposer:
    """Solve the paper's step-level MILP for periodic timings, or where that is too large, coordinate."""
    if not _fits_steps(turn, LARGEST):
        return coordinate(turn)
    task = turn.task(turn.best)
    return StepsMilp(task, turn.settings.timing if task.periods else "fixed", turn.settings.exact)


def switches(turn: ProposerTurn) -> Proposer:
    """Solve the paper's step-level MILP for every switch, over a rolling horizon unless it is small."""
    task = _from_best_of_all(turn)
    if _fits_steps(turn, SMALL):
        return StepsMilp(task, "free", turn.settings.exact)
    task = replace(task, start=turn.rolled.plan or task.start)
    return RollingMilp(task, turn.settings.exact, turn.part, turn.rolled.next_windows.get(turn.part, 0))


def polished_splits(turn: ProposerTurn) -> Proposer:
    """Let the MILP choose the best plan's splits, and the search go on from there."""
    return Polished(splits(turn))


# For each --method and kind of round, the proposers take turns in this order. A round takes as many as it has slots.
LINEUP: Mapping[Method, Mapping[Kind, tuple[Maker, ...]]] = {
    "auto": {
        "sweep": (sweep, milp_sweep, sweep, sweep),
        "steady": (improve, explore),
        "varying": (improve, explore),
        "capped": (improve, polished_splits, improve, explore),
        "landing": (nudge, nudge_back, nudge, splits_back),
        "free": (anneal, anneal, anneal, switches),
    },
    "search": {
        "sweep": (sweep,),
        "steady": (improve, explore),
        "varying": (improve, explore),
        "capped": (improve, explore),
        "landing": (nudge, nudge_back),
        "free": (anneal,),
    },
    "milp": {
        "sweep": (milp_sweep,),
        "steady": (coordinate,),
        "varying": (splits, steps),
        "capped": (splits, coordinate, splits, steps),
        "landing": (splits, splits_back),
        "free": (switches,),
    },
}


def _nearby(task: SearchTask) -> SearchTask:
    return replace(task, hold_cycles=True, perturb=False, elite=())


def _from_best_of_all(turn: ProposerTurn) -> SearchTask:
    """Return the task from the best new plan, even if that is not periodic."""
    new = turn.problems.ranking.new
    return turn.task(new[0].candidate if new else turn.best)


def _fits_steps(turn: ProposerTurn, largest: int) -> bool:
    """Whether the step-level MILP can take the whole problem. It knows no common cycle."""
    model = turn.problems.model
    return not model.space.groups and size(model.problem) <= largest


def _has_stalled(turn: ProposerTurn) -> bool:
    """Whether the last two rounds found nothing better for the given day on the model, with no emission goals."""
    model, recent = turn.problems.model, 2 * turn.settings.slots
    proposed = [candidate for candidate in model.candidates[1:] if candidate.origin != "variant"]
    costs = [model.forecasts[candidate].cost or 0.0 for candidate in proposed]
    if not model.goals.follows_bursts or model.goals.watched or len(costs) <= recent or turn.best.is_own:
        return False
    return min(costs[:-recent]) - min(costs[-recent:]) < turn.parameters.stalled * abs(min(costs))
