"""One `optimize`, from the first run of the own programs to the plan that is returned."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from sumo_lwre.model.errors import InputError
from sumo_lwre.optimizer import course
from sumo_lwre.optimizer.candidate import Candidate
from sumo_lwre.optimizer.day_plans import DayPlans
from sumo_lwre.optimizer.day_schedule import wants_day_plans
from sumo_lwre.optimizer.goals import Goals
from sumo_lwre.optimizer.infeasible import infeasible, lowest_levels
from sumo_lwre.optimizer.loop import Step, solve
from sumo_lwre.optimizer.problems import Problems
from sumo_lwre.optimizer.proposing import Proposers
from sumo_lwre.optimizer.ranking import Ranking
from sumo_lwre.optimizer.session import Session


@dataclass(frozen=True, eq=False)
class Outcome:
    """The plan that was `chosen` for these `goals`, which are in grams.

    `known` has the last model and ranking; after an interrupt there is none.
    `ruled_out` is a better plan that was not fair, where the own programs are kept.
    """

    goals: Goals
    chosen: Candidate
    known: Problems | None = None
    ruled_out: Candidate | None = None

    @property
    def interrupted(self) -> bool:
        return self.known is None


def find_plan(session: Session, goals: Goals) -> Outcome:
    """Search, check and choose. After Ctrl-C, return the best plan so far; the interrupt goes on if there is none."""
    goals = course.begin(session, goals)
    try:
        _open(session, goals)
        lowest = lowest_levels(session, session.correct(goals)) if goals.caps else {}
        if _out_of_reach(goals, lowest):
            # A short search is enough to tell the user how low a plan can go.
            solve(session, [Step(Proposers(session, "capped"), goals, session.parameters.short_share)])
            raise infeasible(session.correct(goals).ranking, lowest)
        solve(session, course.main_steps(session, goals))
        return _choose(session, course.check(session, goals), lowest)
    except KeyboardInterrupt:
        if (best := _best_so_far(session, goals)) is None:
            raise
        return Outcome(goals, best)


def _open(session: Session, goals: Goals) -> None:
    """Find the first plans. With day plans, the later steps improve the single timing that those have to beat."""
    if wants_day_plans(session.workers.scenario, session.settings):
        session.styling.fit_to(session.budget)
        if session.chooses_phasing:  # one for the whole day, which the windows keep
            solve(session, [Step(Proposers(session, "sweep"), goals, session.parameters.sweep_share)])
        solve(session, [Step(DayPlans(session), goals, session.parameters.windows_share)])
        return
    if session.settings.until_no_gain:
        session.budget.shorten()
    session.styling.fit_to(session.budget)
    solve(session, course.opening_steps(session, goals))


def _out_of_reach(goals: Goals, lowest: Mapping[str, float]) -> bool:
    return any(lowest.get(cap.name, 0.0) > cap.limit for cap in goals.caps)


def _choose(session: Session, known: Problems, lowest: Mapping[str, float]) -> Outcome:
    goals, ranking, selection = known.goals, known.ranking, session.selection(known.model)
    if winner := selection.winner(ranking):
        ruled_out = selection.best_unfair(ranking) if winner.candidate.is_own else None
        return Outcome(goals, winner.candidate, known, ruled_out)
    if goals.bounds and (session.may_keep_own or ranking.new):
        raise infeasible(ranking, lowest)
    cause = "--time-limit left no time to check another plan" if known.model.space.timed else "no traffic passes"
    raise InputError(f"the scenario's own programs break the rules, and {cause}")


def _best_so_far(session: Session, goals: Goals) -> Candidate | None:
    """Return the best plan that kept the limits in all of its runs. Without limits, an untried plan will do."""
    ranking = Ranking(goals, session.candidates, {}, session.parameters)
    if not goals.bounds and not ranking.new:
        return next((candidate for candidate in session.candidates[1:] if not candidate.timed_out), None)
    allowed = ranking.standings if session.may_keep_own else ranking.new
    held = [standing for standing in allowed if all(map(goals.kept_in, standing.candidate.runs))]
    return min(held, key=lambda standing: (standing.unfair, standing.cost)).candidate if held else None
