"""The course of one `optimize`, from the first SUMO run to the plan and what is said of it."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from sumo_lwre.model.plan import Plan
from sumo_lwre.workflows.optimizer import summary
from sumo_lwre.workflows.optimizer.choice import Race, Standing, check_runs
from sumo_lwre.workflows.optimizer.goals import DEFAULT_CONFIDENCE, Goals
from sumo_lwre.workflows.optimizer.session import Session
from sumo_lwre.workflows.optimizer.trials import Trial
from sumo_lwre.workflows.optimizer.verdict import floors, infeasible

UNCAPPED_EFFORT = 0.55
UNCAPPED_SHARE = 0.1  # of the time for rounds: finds the plan against which the caps' cost is told


def find_plan(session: Session, goals: Goals) -> tuple[Plan, dict[str, Any]]:
    """After Ctrl-C, the best plan so far; the interrupt goes on only if there is none."""
    bench, limit = session.bench, session.settings.time_limit
    bench.emissions, bench.check_journeys = bool(goals.watched), goals.objective.name == "throughput"
    bench.by_edge = bool(goals.objective.edges)
    session.start(3 if any(cap.percent for cap in goals.caps) else 1)
    goals = goals.in_grams(session.own.checks)

    def reserve() -> float:
        return bench.waves(check_runs(bench, goals, limit)) * bench.seconds(check=True) + 0.01 * limit

    try:
        free = replace(goals, caps=(), equity=())
        # Emission goals start from good plans for delay, which also show how much waiting outside is natural.
        first = Goals() if goals.objective.emitted else free
        session.explore(first, reserve, effort=UNCAPPED_EFFORT if goals.watched else 1.0)
        floor = {}
        if goals.bounds:
            later = reserve() + (1 - UNCAPPED_SHARE) * (bench.remaining - reserve())
            session.improve(free, lambda: later)
            floor = floors(bench, session.learn(goals, 0.0))
        # A cap that is proven out of reach gets just enough rounds to tell the lowest level.
        hopeless = any(floor[cap.name] > cap.limit for cap in goals.caps)
        unused = 0.8 * bench.remaining * hopeless
        session.improve(goals, lambda: max(reserve(), unused))
        session.progress("Choosing among the best plans in SUMO, on fresh seeds")
        race = Race(bench, session.learn(goals, 0.0), session.trials)
        if not hopeless:
            race.run()
    except KeyboardInterrupt:
        if (best := _best_so_far(session, goals)) is None:
            raise
        return _described(session, goals, *best, interrupted=True)
    if (winner := race.winner()) is None:
        raise infeasible(race.belief, race.standings(), floor)
    return _described(session, goals, winner.trial, winner, interrupted=False)


def _best_so_far(session: Session, goals: Goals) -> tuple[Trial, Standing | None] | None:
    """Of the plans that kept the limits in their runs, the cheapest. Without limits, an untried plan will do."""

    def mean_cost(trial: Trial) -> float:
        return sum(map(goals.cost, trial.runs)) / len(trial.runs)

    tried = [t for t in session.trials if t.runs and all((goals.levels(run) <= goals.limits).all() for run in t.runs)]
    untried = [trial for trial in session.trials if not trial.runs and not trial.failed]
    if tried == [session.own] and not goals.bounds:
        plans = [*untried, *(Trial(plan, "search") for plan in session.donors[:1])]
        return (plans[0], None) if plans else None
    return (min(tried, key=mean_cost), None) if tried else None


def _why_kept(session: Session) -> str:
    if not session.can_time:
        return "no signal with traffic can be timed"
    if not any(trial.checks for trial in session.trials[1:]):
        return "there was no time to check a new plan in SUMO"
    return "no plan that was found beats them in SUMO"


def _without_effect(session: Session, goals: Goals) -> list[str]:
    settings, found = session.settings, []
    if settings.exact and not any(solved["exact"] for _, solved in session.solver):
        cause = (
            "--method search solves no MILP"
            if settings.method == "search"
            else "the model is too large for it, or the time too short"
        )
        found.append(f"--exact had no effect, as the step-level MILP was not solved: {cause}.")
    if settings.confidence != DEFAULT_CONFIDENCE and not goals.bounds:
        found.append("--confidence had no effect, as there is no --cap or --equity.")
    if settings.calibrated and not goals.watched:
        found.append("--calibration had no effect, as neither the objective nor a cap counts emissions.")
    return found


def _described(
    session: Session, goals: Goals, chosen: Trial, standing: Standing | None, *, interrupted: bool
) -> tuple[Plan, dict[str, Any]]:
    own, calibration = session.own, session.learner.calibration
    warnings = [
        warning
        for pollutant, edges in dict.fromkeys(goals.watched)
        if calibration and pollutant in calibration.fits and set(edges) <= calibration.fits[pollutant].keys()
        for warning in calibration.warnings(pollutant, edges)
    ]
    if standing and standing.least_chance < goals.confidence:
        warnings.append(
            f"The caps held in every check, but the chance that they hold in a fresh run is only"
            f" {standing.least_chance:.0%}, not {goals.confidence:.0%}. A longer --time-limit may widen the margin."
        )
    if not interrupted and session.can_time and not any(trial.checks for trial in session.trials[1:]):
        warnings.append("The time limit left no time to check a new plan in SUMO; raise --time-limit.")
    warnings += _without_effect(session, goals)
    measured = summary.measured(goals, own, chosen)
    return replace(chosen.plan, caps=goals.caps), {
        "delay": measured.get("delay", {}).get("after"),
        "kept_own_programs": chosen is own,
        "kept_because": _why_kept(session) if chosen is own else None,
        "checked": bool(chosen.runs),
        "checked_on_fresh_seeds": bool(chosen.checks),
        "interrupted": interrupted,
        "objective": str(goals.objective),
        "timing": session.settings.timing,
        "measured": measured,
        "caps": summary.limits(session.belief, standing, own) if standing else [],
        "stages": summary.stages(session.trials, chosen),
        "milp": [solved | {"returned": plan == chosen.plan} for plan, solved in session.solver],
        "signals": summary.signals(session.source, chosen.plan),
        "warnings": warnings,
    }
