"""The steps of the search for one plan, and the checks that follow it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from sumo_lwre.model.goals import Objective
from sumo_lwre.optimizer.goals import Goals
from sumo_lwre.optimizer.loop import Step
from sumo_lwre.optimizer.losers import fairness_binds
from sumo_lwre.optimizer.problems import Problems
from sumo_lwre.optimizer.proposing import Proposers
from sumo_lwre.optimizer.runs import Run
from sumo_lwre.optimizer.selection import wanted_checks
from sumo_lwre.optimizer.session import Session

OWN_RUNS = 3  # under limits: a percentage refers to their mean, and they give a first idea of the seeds' scatter


def begin(session: Session, goals: Goals) -> Goals:
    """Run the own programs, and return the goals with all that refers to those in grams."""
    scenario = session.workers.scenario
    goals = replace(goals, drawn=scenario.counts is not None or scenario.synthetic_demand)
    dates = len(scenario.days)
    session.budget.wanted_checks = wanted_checks(goals, dates, session.parameters)
    if goals.bounds:
        session.budget.check_share = session.parameters.check_share_under_limits
    session.run_own_programs(OWN_RUNS if goals.bounds else 1)
    return goals.resolved(session.own.checks)


def opening_steps(session: Session, goals: Goals) -> Iterator[Step]:
    """Find good cycles and steady timings.

    Emission goals start from good plans for delay. Those also tell what the goals cost, and how much waiting to enter
    is natural.
    """
    parameters = session.parameters
    _settle_limits_of_fairness(session, goals)
    without_emissions = goals.aiming_at(Objective() if goals.objective.emitted else goals.objective)
    yield Step(Proposers(session, "sweep"), without_emissions, parameters.sweep_share)
    yield Step(Proposers(session, "varying" if goals.watched else "steady"), without_emissions, parameters.steady_share)


def main_steps(session: Session, goals: Goals) -> Iterator[Step]:
    """Search towards the goals, check the best plans, and let the last step mend what the checks have shown."""
    parameters = session.parameters
    periodic = Proposers(session, "capped" if goals.bounds else "varying")
    main, last = periodic, Proposers(session, "landing") if goals.bounds else periodic
    if session.settings.timing == "free" and session.styling.some_fixed:
        # Single switches move too little at a time to reach a distant limit.
        if goals.bounds:
            yield Step(periodic, goals, 1 - parameters.main_share)
        main = last = Proposers(session, "free")
    yield Step(main, goals, parameters.main_share)
    _check_early(session, goals)
    yield Step(last, goals, 1.0)
    while session.settings.until_no_gain and _worth_more(session.correct(goals), session) and session.budget.extend():
        yield Step(main, goals, 1.0)


def check(session: Session, goals: Goals) -> Problems:
    """Make the final checks, and return the model and the ranking as they stand after those."""
    session.progress("Choosing among the best plans in SUMO, on fresh seeds")
    known = session.correct(goals)
    if known.model.space.timed:
        session.selection(known.model).finish(session.runner, session.budget, session.at_once)
    if any(candidate.runs and candidate not in known.model.forecasts for candidate in session.candidates):
        return session.correct(goals)
    return Problems(known.model, session.rank(known.model), session.parameters)


def _settle_limits_of_fairness(session: Session, goals: Goals) -> None:
    """Make the own programs' checks now, where walkers or buses have limits.

    Those limits are what the own programs give these groups, which are small and vary widely between runs. If that is
    learnt only at the end, the search has aimed at the wrong limits.
    """
    own, parameters = session.own, session.parameters
    if not fairness_binds(goals) or all(group.kind == "approach" for group in own.checks[0].by_group):
        return
    wanted = parameters.other_days if goals.typical else parameters.given_day_runs
    numbers = range(len(own.checks), wanted)[: session.budget.affordable_early_checks()]
    session.runner.run([Run(own, "check", number) for number in numbers])
    session.budget.spend_on_early_checks(len(numbers))


def _check_early(session: Session, goals: Goals) -> None:
    """One run seldom shows that a plan is unfair, or how far it is from a limit. The search needs to know in time."""
    if runs := session.budget.affordable_early_checks():
        selection = session.selection(session.correct(goals).model)
        session.budget.spend_on_early_checks(selection.race(session.runner, runs, session.at_once))


def _worth_more(known: Problems, session: Session) -> bool:
    """Whether no plan keeps the limits yet, or the last third of the plans gained both in SUMO and on the model."""
    ranking, forecasts = known.ranking, known.model.forecasts
    best = ranking.standings[0]
    if not best.keeps_limits:
        return True
    earlier = known.model.candidates[: max(1, 2 * len(known.model.candidates) // 3)]
    before = next(standing for standing in ranking.standings if standing.candidate in earlier)
    pairs = [(before.cost, best.cost)]
    if not best.candidate.styles:  # the model cannot tell styles apart
        pairs.append((forecasts[before.candidate].cost or 0.0, forecasts[best.candidate].cost or 0.0))
    return all(old - new > session.parameters.least_gain * abs(old) for old, new in pairs)
