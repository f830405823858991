"""The course of one `optimize`: the legs that the loop takes, and the plan that comes of them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from statistics import fmean

from sumo_lwre.model.errors import InputError
from sumo_lwre.model.goals import Objective
from sumo_lwre.optimizer.budget import Checks
from sumo_lwre.optimizer.criteria import Goals
from sumo_lwre.optimizer.day_plans import propose_day, wants_day_plans
from sumo_lwre.optimizer.infeasible import floors, infeasible
from sumo_lwre.optimizer.loop import Leg, solve
from sumo_lwre.optimizer.losers import Losers
from sumo_lwre.optimizer.replications import Candidate
from sumo_lwre.optimizer.selection import Selection
from sumo_lwre.optimizer.session import Session
from sumo_lwre.optimizer.standings import Standing
from sumo_lwre.optimizer.surrogate import Surrogate

PERCENT_RUNS = 3  # of the own programs, whose mean a cap in percent refers to


@dataclass(frozen=True, eq=False)
class Outcome:
    """The `goals` are in grams. After an interrupt there is no `standing` and no last `surrogate`.

    `ruled_out` is a better plan that was not fair, where the own programs are kept.
    """

    goals: Goals
    chosen: Candidate
    standing: Standing | None = None
    surrogate: Surrogate | None = None
    ruled_out: Candidate | None = None

    @property
    def interrupted(self) -> bool:
        return self.standing is None


def find_plan(session: Session, goals: Goals, *, whole_day: bool = True) -> Outcome:
    """After Ctrl-C, the best plan so far; the interrupt goes on only if there is none."""
    budget, shares = session.budget, session.parameters.rounds
    parameters = session.parameters.selection_under_limits if goals.bounds else session.parameters.selection
    parameters = replace(parameters, cross_checks=max(parameters.cross_checks, len(session.workers.scenario.days)))
    budget.checks = Checks(parameters.time_share, 1, parameters.most_runs)
    session.run_own_programs(PERCENT_RUNS if any(cap.percent for cap in goals.caps) else 1)
    goals = goals.resolved(session.own.checks)
    by_day = whole_day and wants_day_plans(session)
    if session.settings.until_no_gain and not by_day:
        budget.shorten()
    floor: dict[str, float] = {}

    def hopeless() -> bool:
        return any(floor.get(cap.name, 0.0) > cap.limit for cap in goals.caps)

    def legs() -> Iterator[Leg]:
        if goals.watched:
            # Emission goals start from good plans for delay, which also show how much waiting outside is natural.
            first = Objective() if goals.objective.emitted else goals.objective
            yield Leg(goals.aiming_at(first), shares.uncapped_share)
        if goals.caps:
            floor.update(floors(session, session.correct(goals)))
        # Splits that follow the demand meet a cap far more cheaply than steady ones, which would spoil the cycles.
        yield Leg(goals, shares.hopeless_share if hopeless() else 1.0, "varying" if goals.caps else "steady")
        while session.settings.until_no_gain and not hopeless() and _worth_more(session, goals) and budget.extend():
            yield Leg(goals, 1.0, "varying")

    def select() -> Outcome:
        session.progress("Choosing among the best plans in SUMO, on fresh seeds")
        surrogate = session.correct(goals)
        selection = Selection(surrogate.estimates, session.candidates, parameters, may_keep_own=session.may_keep_own)
        if not hopeless():
            selection.run(session.replicator, budget)
        if winner := selection.winner():
            ruled_out = selection.best_unfair() if winner.candidate is session.own else None
            return Outcome(goals, winner.candidate, winner, surrogate, ruled_out)
        standings = [s for s in selection.standings() if session.may_keep_own or s.candidate is not session.own]
        if not goals.bounds or not standings:
            cause = "--time-limit left no time to check another plan" if surrogate.space.timed else "no traffic passes"
            raise InputError(f"the scenario's own programs break the rules, and {cause}")
        raise infeasible(goals, standings, floor)

    try:
        if by_day:
            propose_day(session, goals, lambda window, aims: find_plan(window, aims, whole_day=False).chosen)
        return solve(session, () if by_day else legs(), select)
    except KeyboardInterrupt:
        if (best := _best_so_far(session, goals)) is None:
            raise
        return Outcome(goals, best)


def _worth_more(session: Session, goals: Goals) -> bool:
    """Whether the search still gains, or has yet to find a plan that keeps the limits."""
    surrogate = session.correct(goals)
    return not surrogate.keeps_limits or surrogate.estimates.recent_gain() > session.parameters.rounds.least_gain


def _best_so_far(session: Session, goals: Goals) -> Candidate | None:
    """Of the plans that kept the limits, the cheapest fair one. Without limits, an untried plan will do."""
    losers = Losers(goals, session.own, {}, session.parameters.fairness)
    allowed = [c for c in session.candidates[0 if session.may_keep_own else 1 :] if not c.failed]
    tried = [c for c in allowed if c.runs and all(map(goals.kept_in, c.runs))]
    if not goals.bounds and not any(c.runs for c in session.candidates[1:]):
        return next((c for c in allowed if not c.runs), None)
    return min(tried, key=lambda c: (losers.rule_out(c), fmean(map(goals.cost, c.runs))), default=None)
