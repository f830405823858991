"""What `optimize` found, as the contents of summary.json."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import asdict
from operator import attrgetter
from statistics import fmean, stdev

import numpy as np

from sumo_lwre.model.actuation import control_name
from sumo_lwre.model.arrays import Array
from sumo_lwre.model.goals import POLLUTANTS, Cap
from sumo_lwre.model.names import Names
from sumo_lwre.model.plan import Period, Plan
from sumo_lwre.model.recording import Recording
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.optimizer.best_plan import Outcome
from sumo_lwre.optimizer.criteria import Goals
from sumo_lwre.optimizer.losers import Losers
from sumo_lwre.optimizer.remarks import warnings_of, why_kept
from sumo_lwre.optimizer.replications import Candidate
from sumo_lwre.optimizer.session import Session
from sumo_lwre.optimizer.standings import Standing
from sumo_lwre.optimizer.surrogate import Surrogate
from sumo_lwre.report.comparison import delay_of, grams_of, half_widths

MOST_DISPLACED = 5
STAGES = ("own", "milp", "search", "single")


def summarise(session: Session, outcome: Outcome, warnings: Sequence[str]) -> dict[str, object]:
    """The keys that tell of the plan, with these `warnings` before its own."""
    own, chosen, standing, surrogate = session.own, outcome.chosen, outcome.standing, outcome.surrogate
    goals, scenario = outcome.goals, session.workers.scenario
    pairs, on_other_days = _pairs(own, chosen), list(zip(own.cross_checks, chosen.cross_checks, strict=False))
    if goals.typical:
        pairs, on_other_days = on_other_days, pairs
    # What is said of the plan rests on SUMO's runs alone, without the model's forecasts.
    over = [burden for burden in Losers(goals, own, {}, session.parameters.fairness).burdens(chosen) if burden.over]
    would_lose = surrogate.estimates.losers.burdens(outcome.ruled_out) if surrogate and outcome.ruled_out else []
    return {
        "delay": fmean(new.delay for _, new in pairs) if pairs else None,
        "kept_own_programs": chosen is own,
        "kept_because": why_kept(session, outcome) if chosen is own else None,
        "checked": bool(chosen.runs),
        "checked_on_fresh_seeds": bool(chosen.checks),
        "interrupted": outcome.interrupted,
        "objective": str(outcome.goals.objective),
        "timing": session.settings.timing,
        "control": session.settings.control,
        "demand": session.settings.demand,
        "measured": _measured(goals, pairs),
        "other_days": _measured(goals, on_other_days),
        "dates": [
            {"date": day.date, "delay": _change(attrgetter("delay"), on_other_days[n :: len(scenario.days)])}
            for n, day in enumerate(scenario.days[: len(on_other_days)])
        ],
        "periods": [_period(chosen.plan, period) for period in chosen.plan.periods],
        "losers": [burden.summary(scenario.names) for burden in over],
        "would_lose": [burden.summary(scenario.names) for burden in would_lose if burden.over],
        "caps": _limits(surrogate, standing, own, scenario.names) if standing and surrogate else [],
        "stages": _stages(session, outcome),
        "running_loss": session.running_loss / max(own.run.due, 1) if own.run else None,
        "milp": [
            asdict(report) | {"returned": plan == chosen.plan and report.windows != 0}
            for plan, report in session.solves
        ],
        "signals": _signals(scenario, chosen),
        "warnings": [*warnings, *warnings_of(session, outcome, over)],
        "window": [scenario.begin, scenario.end],
        "synthetic_demand": scenario.synthetic_demand,
        "notes": list(scenario.notes),
        "seed": session.settings.seed,
        "time_limit": session.settings.time_limit,
    }


def _change(read: Callable[[Recording], float], pairs: Sequence[tuple[Recording, Recording]]) -> dict[str, object]:
    before, after = (fmean(read(pair[side]) for pair in pairs) for side in (0, 1))
    changes = [read(new) - read(old) for old, new in pairs]
    return {
        "before": before,
        "after": after,
        "change_percent": 100 * (after - before) / abs(before) if before else None,
        "change_sd": stdev(changes) if len(changes) > 1 else None,
        "change_half_width": float(half_widths(changes)) if len(changes) > 1 else None,
    }


def _pairs(own: Candidate, chosen: Candidate) -> list[tuple[Recording, Recording]]:
    """Runs before and after: on the same check seeds, or failing those the search's."""
    pairs = list(zip(own.checks, chosen.checks, strict=False))
    return [(own.run, chosen.run)] if not pairs and own.run and chosen.run else pairs


def _measured(goals: Goals, pairs: Sequence[tuple[Recording, Recording]]) -> dict[str, object]:
    if not pairs:
        return {"seeds": []}
    reads: dict[str, Callable[[Recording], float]] = {
        "delay": lambda run: run.delay,
        "stops": lambda run: run.stops,
        "vehicles": lambda run: run.due,
        **{fate: attrgetter(fate) for fate in pairs[0][0].fates},
        "teleports": lambda run: run.teleports,
    }
    if len(pairs[0][0].by_mode) > 1 or goals.objective.name == "people":
        reads["person_delay"] = lambda run: run.people(goals.occupancy).mean
    if goals.objective != Goals().objective:
        reads["objective"] = lambda run: abs(goals.cost(run))
    result: dict[str, object] = {"seeds": [new.seed for _, new in pairs]}
    result |= {name: _change(read, pairs) for name, read in reads.items()}
    if len(modes := pairs[0][0].by_mode) > 1:
        result["delay_by_mode"] = {mode: _change(delay_of(mode), pairs) for mode in modes}
    if all(run.emissions_g for run in pairs[0]):
        result["emissions_g"] = {name: _change(grams_of(name), pairs) for name in POLLUTANTS}
    return result


def _stages(session: Session, outcome: Outcome) -> list[dict[str, object]]:
    """The delay per vehicle after each stage, in one run of the search, beside the model's with the running loss."""
    candidates, chosen = session.candidates, outcome.chosen

    def modelled(candidate: Candidate, run: Recording) -> float | None:
        seconds = candidate.predicted
        if candidate.plan.responsive:
            seconds = float(outcome.surrogate.delay_as_run(candidate).sum()) if outcome.surrogate else None
        return None if seconds is None else (seconds + session.running_loss) / max(run.due, 1)

    firsts = [(name, next((candidate for candidate in candidates if candidate.stage == name), None)) for name in STAGES]
    return [
        {"stage": name, "sumo_delay": candidate.run.delay, "model_delay": modelled(candidate, candidate.run)}
        for name, candidate in (*firsts, ("sumo", chosen if chosen is not candidates[0] else None))
        if candidate and candidate.run
    ]


def _limits(surrogate: Surrogate, standing: Standing, own: Candidate, names: Names) -> list[dict[str, object]]:
    """For each cap and equity bound: what was asked, what SUMO measured, what it cost, and where emissions went."""
    estimates = surrogate.estimates
    goals, candidate, free = estimates.goals, standing.candidate, estimates.quickest
    runs = candidate.confirmations or candidate.checks or candidate.runs
    shared = min(len(free.checks), len(candidate.checks))
    capped_runs, free_runs = (candidate.checks[:shared], free.checks[:shared]) if shared else (runs, free.runs)
    cost = fmean(run.delay for run in capped_runs) - fmean(run.delay for run in free_runs)
    if cost <= 0 or all(map(goals.kept_in, free.runs)):
        free_runs, cost = capped_runs, 0.0  # the caps ruled out no better plan, so any difference is noise
    rows, set_margin = [], surrogate.set_margin(candidate) if goals.bounds else np.zeros(0)
    for n, bound in enumerate(goals.bounds):
        levels = [float(goals.levels(run)[n]) for run in runs]
        row: dict[str, object] = {
            "cap": bound.name,
            "name": f"{'' if isinstance(bound, Cap) else 'equity of '}{bound.pollutant}, {names.place(bound.edges)}",
            "limit_g": bound.limit,
            "worst_case_g": float(standing.worst[n]),
            "measured_g": fmean(levels),
            "measured_sd_g": stdev(levels) if len(levels) > 1 else None,
            "runs": len(levels),
            "confirmed": bool(candidate.confirmations),
            "runs_held": sum(level <= bound.limit for level in levels),
            "chance": float(standing.chance[n]),
            "own_programs_g": fmean(goals.levels(run)[n] for run in own.checks),
            "uncapped_g": fmean(goals.levels(run)[n] for run in free_runs),
            "uncapped_delay": fmean(run.delay for run in free_runs),
            "delay_cost": cost,
        }
        if candidate in estimates.candidates:
            row["model_worst_case_g"] = float(estimates.worst[estimates.candidates.index(candidate), n])
            row["set_margin_g"] = float(set_margin[n])
        if isinstance(bound, Cap) and bound.edges:
            row |= _displaced(bound, capped_runs, free_runs, names)
        rows.append(row)
    return rows


def _displaced(cap: Cap, capped: Sequence[Recording], free: Sequence[Recording], names: Names) -> dict[str, object]:
    def by_edge(runs: Sequence[Recording]) -> Array:
        return np.asarray(np.mean([run.edge_emissions_g[cap.pollutant].sum(axis=0) for run in runs], axis=0))

    def elsewhere(runs: Sequence[Recording]) -> float:
        return fmean(run.emitted(cap.pollutant) - run.emitted(cap.pollutant, cap.edges) for run in runs)

    rise, edges = by_edge(capped) - by_edge(free), capped[0].edges
    worst = [e for e in np.argsort(-rise, kind="stable") if rise[e] > 0 and edges[e] not in cap.edges]
    return {
        "elsewhere_change_g": elsewhere(capped) - elsewhere(free),
        "largest_rises_g": {edges[e]: float(rise[e]) for e in worst[:MOST_DISPLACED]},
        "edge_names": {edges[e]: names.edge(edges[e]) for e in worst[:MOST_DISPLACED]},
    }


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
            about = {"cycles": cycles, "timings": len(blocks), "control": control_name(timing.control)}
            rows.append({"id": signal.id, "name": scenario.names.signal(signal.id), "timed": True, **about})
        else:
            unused = chosen.nominal.timings and signal.id not in chosen.nominal.timings
            reason = signal.left_alone or ("no traffic passes it" if unused else "its own program is kept")
            rows.append({"id": signal.id, "name": scenario.names.signal(signal.id), "timed": False, "reason": reason})
    return rows
