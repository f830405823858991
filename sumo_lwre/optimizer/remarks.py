"""What the user must be told of an outcome, in words."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from sumo_lwre.inputs.faults import some
from sumo_lwre.model.safety import YELLOW_TRAP, with_yellow_trap
from sumo_lwre.optimizer.best_plan import Outcome
from sumo_lwre.optimizer.criteria import DEFAULT_CONFIDENCE
from sumo_lwre.optimizer.session import Session
from sumo_lwre.scoring.fairness import Burden, named


def why_kept(session: Session, outcome: Outcome) -> str:
    """Why the own programs are the result."""
    if outcome.surrogate and not outcome.surrogate.space.timed:
        return "no signal with traffic can be timed"
    if outcome.ruled_out:
        return "no better plan that was found is fair"
    if not any(candidate.runs for candidate in session.candidates[1:]):
        return "there was no time to check a new plan in SUMO"
    return "no plan that was found beats them in SUMO"


def warnings_of(session: Session, outcome: Outcome, losers: Sequence[Burden]) -> Iterator[str]:
    goals, standing, calibration = outcome.goals, outcome.standing, session.corrector.calibration
    for pollutant, edges in dict.fromkeys(goals.watched):
        if calibration and pollutant in calibration.fits and set(edges) <= calibration.fits[pollutant].keys():
            yield from calibration.warnings(pollutant, edges)
    if standing and standing.least_chance < goals.confidence:
        runs = outcome.chosen.confirmations
        held = (
            f"they held in {sum(map(goals.kept_in, runs))} of {len(runs)} runs"
            if runs
            else "there was no time for runs"
        )
        yield (
            f"The chance that the caps hold in a fresh run is only {standing.least_chance:.1%}, not"
            f" {goals.confidence:.1%}: {held} on seeds that had no part in choosing the plan."
            " A longer --time-limit may raise it."
        )
    if outcome.surrogate and outcome.surrogate.space.timed and not any(c.checks for c in session.candidates[1:]):
        yield "The time limit left no time for the final checks in SUMO; raise --time-limit."
    pairs = zip(session.own.checks, outcome.chosen.runs, strict=False)
    if not session.may_keep_own and sum(goals.cost(new) - goals.cost(old) for old, new in pairs) > 0:
        yield "The plan is worse than the scenario's own programs, but those break the rules."
    yield from _unfairness(session, outcome, losers)
    yield from _yellow_traps(session, outcome)
    yield from _without_effect(session, outcome)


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


def _yellow_traps(session: Session, outcome: Outcome) -> Iterator[str]:
    if trapped := with_yellow_trap(outcome.chosen.plan, session.workers.scenario.signals):
        yield f"{YELLOW_TRAP.format(some(trapped))} To keep the order, give --rules a file with keep_sequence = true."


def _without_effect(session: Session, outcome: Outcome) -> Iterator[str]:
    settings, goals = session.settings, outcome.goals
    if settings.exact and not any(report.exact for _, report in session.solves):
        cause = "the time was too short" if settings.timing == "free" else "the model needs --timing free for it"
        if settings.method == "search":
            cause = "--method search solves no MILP"
        elif any(signal.cycle_group for signal in session.workers.scenario.signals):
            cause = "it knows no common cycle"
        yield f"--exact had no effect, as the step-level MILP was not solved: {cause}."
    rolled = [report for _, report in session.solves if report.all_windows]
    solved, every = sum(report.windows or 0 for report in rolled), max((r.all_windows or 0 for r in rolled), default=0)
    if settings.method == "milp" and solved < every:
        yield (
            f"The step-level MILP had time for {solved} of its {every} windows; the others keep the steady timing."
            " A longer --time-limit reaches more."
        )
    timings = outcome.chosen.plan.timings
    if settings.timing in ("cycle", "free") and outcome.chosen.plan.responsive:
        yield f"--timing {settings.timing} has no effect on actuated and NEMA signals, whose detectors vary the greens."
    if settings.control == "actuated" and (fixed := [name for name, timing in timings.items() if not timing.control]):
        yield f"--control actuated left these on fixed time, as their limits leave detectors no room: {some(fixed)}."
    if (settings.day_plans or 0) > 1 and timings and not outcome.chosen.plan.periods:
        yield "--day-plans gave one timing for the whole day, as no plans that switch were found to do better."
    if settings.confidence != DEFAULT_CONFIDENCE and not goals.bounds:
        yield "--confidence had no effect, as there is no --cap or --equity."
    if settings.calibrated and not goals.watched:
        yield "--calibration had no effect, as neither the objective nor a cap counts emissions."
