"""What the user must be told of an outcome, in words."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from sumo_lwre.inputs.faults import some
from sumo_lwre.model.plan import Plan
from sumo_lwre.optimizer.best_plan import Outcome
from sumo_lwre.optimizer.candidate import Candidate
from sumo_lwre.optimizer.goals import DEFAULT_CONFIDENCE
from sumo_lwre.optimizer.problems import Problems
from sumo_lwre.optimizer.session import Session
from sumo_lwre.optimizer.settings import Settings
from sumo_lwre.scoring.fairness import Burden, named


def why_kept(session: Session, outcome: Outcome) -> str:
    """Say why the own programs are the result."""
    if outcome.known and not outcome.known.model.space.timed:
        return "no signal with traffic can be timed"
    if outcome.ruled_out:
        return "no better plan that was found is fair"
    if not any(candidate.runs for candidate in session.candidates[1:]):
        return "there was no time to check a new plan in SUMO"
    return "no plan that was found beats them in SUMO"


def warnings_of(session: Session, outcome: Outcome, losers: Sequence[Burden]) -> Iterator[str]:
    goals, known, calibration = outcome.goals, outcome.known, session.corrector.calibration
    yield from session.warnings
    for pollutant, edges in dict.fromkeys(goals.watched):
        if calibration and pollutant in calibration.fits and set(edges) <= calibration.fits[pollutant].keys():
            yield from calibration.warnings(pollutant, edges)
    if known and goals.bounds:
        yield from _margins(known, outcome.chosen)
    if known and known.model.space.timed and not any(candidate.checks for candidate in session.candidates[1:]):
        yield "The time limit left no time for the final checks in SUMO; raise --time-limit."
    pairs = zip(session.own.checks, outcome.chosen.runs, strict=False)
    if not session.may_keep_own and sum(goals.cost(new) - goals.cost(old) for old, new in pairs) > 0:
        yield "The plan is worse than the scenario's own programs, but those break the rules."
    yield from _unfairness(session, outcome, losers)
    yield from _without_effect(session, outcome)
    yield from _unsolved_steps(session)


def _margins(known: Problems, chosen: Candidate) -> Iterator[str]:
    """Warn if the plan keeps its limits less surely than asked, or pays for a wider margin than it needs."""
    goals, ranking, standing = known.goals, known.ranking, known.ranking[chosen]
    levels, runs = standing.confirmed_levels, chosen.confirmations
    held = f"They held in {sum(map(goals.kept_in, runs))} of {len(runs)} runs" if runs else "There was no time for runs"
    if not standing.keeps_limits:
        yield (
            f"The chance that the caps hold in a fresh run is only {levels.chance(goals.limits).min():.1%}, not"
            f" {goals.confidence:.1%}. {held} on seeds that had no part in choosing the plan."
            " A longer --time-limit may raise it."
        )
    elif not runs:
        yield f"{held} on seeds that had no part in choosing the plan, so its caps are not confirmed."

    quickest = ranking[ranking.quickest]
    costs_delay = not quickest.keeps_limits and standing.cost > quickest.cost + 2 * standing.cost_error
    spare = goals.limits - levels.bound(goals.confidence)
    if goals.objective.is_delay and costs_delay and (spare > 2 * levels.scatter).all():
        nearest = int((spare / (goals.limits + 1e-9)).argmin())
        yield (
            f"The plan ends {1 - levels.mean[nearest] / goals.limits[nearest]:.0%} under the limit on"
            f" {goals.bounds[nearest].name}, which is further than the noise between runs calls for."
            " A longer --time-limit may find one with less delay."
        )


def _unfairness(session: Session, outcome: Outcome, losers: Sequence[Burden]) -> Iterator[str]:
    goals, names = outcome.goals, session.workers.scenario.names
    if clear := [burden for burden in losers if burden.clearly_over]:
        cause = ""
        if not goals.rules.fairness.enforce:
            cause = ", which the rules allow"
        elif goals.bounds or not goals.objective.is_delay:
            cause = ", as the caps and the objective come first"
        elif not session.may_keep_own:
            cause = ", and no fair one was found that keeps the rules"
        yield f"The plan is not fair{cause}. Its losers are {named(clear, names)}."
    if close := [burden for burden in losers if not burden.clearly_over]:
        yield f"The plan is over a limit of fairness, though within the noise between runs, for {named(close, names)}."


def _without_effect(session: Session, outcome: Outcome) -> Iterator[str]:
    settings, goals = session.settings, outcome.goals
    if settings.exact and not any(solved.report.exact for solved in session.solves):
        cause = "the time was too short" if settings.timing == "free" else "the model needs --timing free for it"
        if settings.method == "search":
            cause = "--method search solves no MILP"
        elif any(signal.cycle_group for signal in session.workers.scenario.signals):
            cause = "it knows no common cycle"
        yield f"--exact had no effect, as the step-level MILP was not solved: {cause}."
    yield from idle_options(settings, outcome.chosen.plan)
    if session.bus_priority:
        yield from session.bus_priority.warnings(outcome.chosen.plan)
    if (settings.day_plans or 0) > 1 and outcome.chosen.plan.timings and not outcome.chosen.plan.periods:
        yield f"--day-plans gave one timing for the whole day, as {session.no_schedule}."
    if settings.confidence != DEFAULT_CONFIDENCE and not goals.bounds:
        yield "--confidence had no effect, as there is no --cap or --equity."
    if settings.calibrated and not goals.watched:
        yield "--calibration had no effect, as neither the objective nor a cap counts emissions."


def idle_options(settings: Settings, plan: Plan) -> Iterator[str]:
    """Name the options that had no effect on some of the plan's signals."""
    if settings.timing in ("cycle", "free") and plan.responsive:
        yield f"--timing {settings.timing} has no effect on actuated and NEMA signals, whose detectors vary the greens."
    fixed = [name for name, timing in plan.timings.items() if not timing.control]
    if settings.control == "actuated" and fixed:
        yield f"--control actuated left these on fixed time, as their limits leave detectors no room: {some(fixed)}."


def _unsolved_steps(session: Session) -> Iterator[str]:
    """Warn where the user asked for the step-level MILP alone, and it did not get through the window."""
    if session.settings.method != "milp" or session.settings.timing != "free" or not session.styling.some_fixed:
        return
    reports = [solved.report for solved in session.solves if solved.report.model == "steps"]
    rolled = [report for report in reports if report.windows is not None]
    solved = sum(report.windows or 0 for report in rolled)
    every = max((report.all_windows or 0 for report in rolled), default=0)
    if solved < every:
        yield (
            f"The step-level MILP had time for {solved} of its {every} windows; the others keep the steady timing."
            " A longer --time-limit reaches more."
        )
    elif not solved and len(rolled) == len(reports):
        yield "The step-level MILP had time for none of its windows, so the timing is steady. Raise --time-limit."
