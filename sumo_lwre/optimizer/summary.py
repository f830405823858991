"""What `optimize` found, as the contents of summary.json."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict

from sumo_lwre.model.controllers.kinds import controller_of
from sumo_lwre.model.controllers.phasing.protection import lost_protections, protection_summary, protection_warning
from sumo_lwre.model.goals import Objective
from sumo_lwre.model.plan import Period, Plan
from sumo_lwre.model.recording import Recording
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.optimizer.best_plan import Outcome
from sumo_lwre.optimizer.candidate import Candidate
from sumo_lwre.optimizer.cap_summary import limit_rows
from sumo_lwre.optimizer.goals import Goals
from sumo_lwre.optimizer.losers import measured_losers_of
from sumo_lwre.optimizer.phasing_hint import phasing_hint
from sumo_lwre.optimizer.problems import Problems
from sumo_lwre.optimizer.proposers.protocol import Solved
from sumo_lwre.optimizer.remarks import warnings_of, why_kept
from sumo_lwre.optimizer.session import Session
from sumo_lwre.scoring.comparison import Runs, compare, measured_summary, whole_trips
from sumo_lwre.scoring.fairness import Burden
from sumo_lwre.scoring.measures import DELAY

STAGES = ("own", "milp", "search", "single")


def summarise(session: Session, outcome: Outcome, warnings: Sequence[str]) -> dict[str, object]:
    """Return the keys that tell of the plan, with these `warnings` before its own."""
    own, chosen, known = session.own, outcome.chosen, outcome.known
    goals, scenario = outcome.goals, session.workers.scenario
    given_day, other_days = _paired_checks(own, chosen), (own.cross_checks, chosen.cross_checks)
    if goals.typical:
        given_day, other_days = other_days, given_day
    delay = compare(DELAY, *given_day).after if all(given_day) else None
    # What is said of the plan rests on SUMO's runs alone, without the model's forecasts.
    losers = measured_losers_of(goals, own, chosen)
    would_lose = _would_lose(known, outcome.ruled_out) if known and outcome.ruled_out else []
    unprotected = lost_protections(scenario, chosen.plan, own.run) if own.run else {}
    return {
        "delay": delay.mean if delay else None,
        "kept_own_programs": chosen is own,
        "kept_because": why_kept(session, outcome) if chosen is own else None,
        "checked": bool(chosen.runs),
        "checked_on_fresh_seeds": bool(chosen.checks),
        "interrupted": outcome.interrupted,
        "objective": str(goals.objective),
        "timing": session.settings.timing,
        "control": session.settings.control,
        "phasing": session.settings.rules.phasing or "keep",
        "phasing_hint": (known and phasing_hint(session, known, chosen)) or None,
        "unprotected_turns": protection_summary(unprotected),
        "demand": session.settings.demand,
        "measured": _in_window(goals, *given_day),
        "whole_trips": _on_whole_trips(goals, *given_day),
        "other_days": _in_window(goals, *other_days) | {"whole_trips": _on_whole_trips(goals, *other_days)},
        "dates": _dates(scenario, *other_days),
        "periods": [_period(chosen.plan, period) for period in chosen.plan.periods],
        "losers": [burden.summary(scenario.names) for burden in losers],
        "would_lose": [burden.summary(scenario.names) for burden in would_lose],
        "caps": limit_rows(known, chosen, scenario.names) if known else [],
        "stages": _stages(session, outcome),
        "running_loss": session.running_loss / max(own.run.due, 1) if own.run else None,
        "milp": [asdict(solved.report) | {"returned": _made(solved, chosen)} for solved in session.solves],
        "signals": _signals(scenario, chosen),
        "warnings": [
            *warnings,
            *dict.fromkeys(warnings_of(session, outcome, losers)),
            *filter(None, [protection_warning(unprotected)]),
        ],
        "window": [scenario.begin, scenario.end],
        "synthetic_demand": scenario.synthetic_demand,
        "notes": list(scenario.notes),
        "seed": session.settings.seed,
        "time_limit": session.settings.time_limit,
    }


def _made(solved: Solved, chosen: Candidate) -> bool:
    """Whether this MILP found the plan. One that only handed back the plan it started from did not."""
    return solved is chosen.solved and solved.plan == chosen.plan and solved.report.windows != 0


def _would_lose(known: Problems, ruled_out: Candidate) -> list[Burden]:
    """Return its measured losers; or else everyone on other days, where the model had a part in that."""
    measured = measured_losers_of(known.goals, known.ranking.own, ruled_out)
    return measured or [burden for burden in known.ranking.burdens(ruled_out) if burden.over]


def _paired_checks(own: Candidate, chosen: Candidate) -> tuple[Runs, Runs]:
    """Return the runs before and after: the checks, which share their seeds, or failing those the first runs."""
    return (own.checks, chosen.checks) if chosen.checks else (own.runs[:1], chosen.runs)


def _in_window(goals: Goals, before: Runs, after: Runs) -> dict[str, object]:
    objective = None if goals.objective == Objective() else goals.objective_in
    per_person = goals.objective.name == "people"
    return measured_summary(before, after, occupancy=goals.occupancy, per_person=per_person, objective=objective)


def _on_whole_trips(goals: Goals, before: Runs, after: Runs) -> dict[str, object]:
    if goals.objective.name == "throughput":  # it counts only what leaves within the window
        goals = goals.aiming_at(Objective())
    return _in_window(goals, whole_trips(before), whole_trips(after))


def _dates(scenario: Scenario, before: Runs, after: Runs) -> list[dict[str, object]]:
    """Return the delay on each counted date that was run. The other days take the dates in turn."""
    rows: list[dict[str, object]] = []
    for n, day in enumerate(scenario.days[: min(len(before), len(after))]):
        old, new = before[n :: len(scenario.days)], after[n :: len(scenario.days)]
        whole = {"delay": compare(DELAY, whole_trips(old), whole_trips(new)).in_brief()}
        rows.append({"date": day.date, "delay": compare(DELAY, old, new).in_brief(), "whole_trips": whole})
    return rows


def _stages(session: Session, outcome: Outcome) -> list[dict[str, object]]:
    """Return the delay per vehicle of the first plan of each origin in one run, beside the model's."""
    candidates, chosen = session.candidates, outcome.chosen

    def modelled(candidate: Candidate, run: Recording) -> float | None:
        seconds = candidate.predicted_delay
        if candidate.plan.responsive:
            seconds = float(outcome.known.model.delay_as_run(candidate).sum()) if outcome.known else None
        return None if seconds is None else (seconds + session.running_loss) / max(run.due, 1)

    firsts = [(name, next((c for c in candidates if c.origin == name), None)) for name in STAGES]
    return [
        {"stage": name, "sumo_delay": candidate.run.delay, "model_delay": modelled(candidate, candidate.run)}
        for name, candidate in (*firsts, ("sumo", None if chosen.is_own else chosen))
        if candidate and candidate.run
    ]


def _period(plan: Plan, period: Period) -> dict[str, object]:
    cycles = {round(timing.of_plan(period.number).blocks[0].cycle, 3) for timing in plan.timings.values()}
    return {"begin": period.begin, "plan": period.number, "cycles": sorted(cycles)}


def _signals(scenario: Scenario, chosen: Candidate) -> list[dict[str, object]]:
    rows: list[dict[str, object]] = []
    for signal in scenario.signals:
        if timing := chosen.plan.timings.get(signal.id):
            planned = {program.number: program.timing.blocks[0] for program in timing.programs if program.number}
            blocks = list(planned.values()) or timing.blocks
            cycles = sorted({round(block.cycle, 3) for block in blocks})
            about = {"cycles": cycles, "timings": len(blocks), "control": controller_of(signal, timing).name}
            about["rephased"] = bool(timing.phasing)
            rows.append({"id": signal.id, "name": scenario.names.signal(signal.id), "timed": True, **about})
        else:
            unused = chosen.nominal.timings and signal.id not in chosen.nominal.timings
            reason = signal.left_alone or ("no traffic passes it" if unused else "its own program is kept")
            rows.append({"id": signal.id, "name": scenario.names.signal(signal.id), "timed": False, "reason": reason})
    return rows
