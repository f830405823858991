"""The course of one `optimize`: the legs that the loop takes, and the plan that comes of them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from statistics import fmean

from sumo_lwre.optimizer.budget import Checks
from sumo_lwre.optimizer.criteria import Goals
from sumo_lwre.optimizer.infeasible import floors, infeasible
from sumo_lwre.optimizer.loop import Leg, solve
from sumo_lwre.optimizer.replications import Candidate
from sumo_lwre.optimizer.selection import Selection, Standing
from sumo_lwre.optimizer.session import Session
from sumo_lwre.optimizer.surrogate import Surrogate

PERCENT_RUNS = 3  # of the own programs, whose mean a cap in percent refers to


@dataclass(frozen=True, eq=False)
class Outcome:
    """The `goals` are in grams. After an interrupt there is no `standing` and no last `surrogate`."""

    goals: Goals
    chosen: Candidate
    standing: Standing | None = None
    surrogate: Surrogate | None = None

    @property
    def interrupted(self) -> bool:
        return self.standing is None


def find_plan(session: Session, goals: Goals) -> Outcome:
    """After Ctrl-C, the best plan so far; the interrupt goes on only if there is none."""
    budget, shares = session.budget, session.parameters.rounds
    parameters = session.parameters.selection_under_limits if goals.bounds else session.parameters.selection
    budget.checks = Checks(parameters.time_share, 1, parameters.most_runs)
    session.run_own_programs(PERCENT_RUNS if any(cap.percent for cap in goals.caps) else 1)
    goals = goals.in_grams(session.own.checks)
    floor: dict[str, float] = {}

    def hopeless() -> bool:
        return any(floor.get(cap.name, 0.0) > cap.limit for cap in goals.caps)

    def legs() -> Iterator[Leg]:
        if goals.watched:
            # Emission goals start from good plans for delay, which also show how much waiting outside is natural.
            yield Leg(Goals() if goals.objective.emitted else Goals(goals.objective), shares.uncapped_share)
        if goals.caps:
            floor.update(floors(session, session.correct(goals)))
        yield Leg(goals, shares.hopeless_share if hopeless() else 1.0)

    def select() -> Outcome:
        session.progress("Choosing among the best plans in SUMO, on fresh seeds")
        surrogate = session.correct(goals)
        selection = Selection(surrogate.estimates, session.candidates, parameters)
        if not hopeless():
            selection.run(session.replicator, budget)
        if (winner := selection.winner()) is None:
            raise infeasible(goals, selection.standings(), floor)
        return Outcome(goals, winner.candidate, winner, surrogate)

    try:
        return solve(session, legs(), select)
    except KeyboardInterrupt:
        if (best := _best_so_far(session, goals)) is None:
            raise
        return Outcome(goals, best)


def _best_so_far(session: Session, goals: Goals) -> Candidate | None:
    """Of the plans that kept the limits in their runs, the cheapest. Without limits, an untried plan will do."""
    tried = [c for c in session.candidates if c.runs and all(map(goals.kept_in, c.runs))]
    if tried == [session.own] and not goals.bounds:
        return next((c for c in session.candidates if not c.runs and not c.failed), None)
    return min(tried, key=lambda candidate: fmean(map(goals.cost, candidate.runs)), default=None)
