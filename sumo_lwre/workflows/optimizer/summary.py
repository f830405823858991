"""What `optimize` found, as the contents of summary.json."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from statistics import fmean, stdev
from typing import Any

import numpy as np

from sumo_lwre.model.goals import POLLUTANTS, Cap
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.recording import Recording
from sumo_lwre.model.source import Source
from sumo_lwre.report.comparison import grams_of, half_widths
from sumo_lwre.workflows.optimizer.belief import Belief
from sumo_lwre.workflows.optimizer.choice import Standing
from sumo_lwre.workflows.optimizer.goals import Goals
from sumo_lwre.workflows.optimizer.trials import Trial

MOST_DISPLACED = 5
STAGES = ("own", "milp", "search")


def _change(read: Callable[[Recording], float], pairs: Sequence[tuple[Recording, Recording]]) -> dict[str, Any]:
    before, after = (fmean(read(pair[side]) for pair in pairs) for side in (0, 1))
    changes = [read(new) - read(old) for old, new in pairs]
    return {
        "before": before,
        "after": after,
        "change_percent": 100 * (after - before) / abs(before) if before else None,
        "change_sd": stdev(changes) if len(changes) > 1 else None,
        "change_half_width": float(half_widths(changes)) if len(changes) > 1 else None,
    }


def measured(goals: Goals, own: Trial, chosen: Trial) -> dict[str, Any]:
    """Before and after, on the same seeds: the check seeds, or failing those the search's."""
    pairs = list(zip(own.checks, chosen.checks, strict=False))
    if not pairs and own.run and chosen.run:
        pairs = [(own.run, chosen.run)]
    if not pairs:
        return {"seeds": []}
    reads: dict[str, Callable[[Recording], float]] = {
        "delay": lambda run: run.delay,
        "stops": lambda run: run.stops,
        "vehicles": lambda run: run.due,
        "arrived": lambda run: run.arrived,
        "driving": lambda run: run.driving,
        "waiting": lambda run: run.waiting,
        "discarded": lambda run: run.discarded,
        "teleports": lambda run: run.teleports,
    }
    if goals.objective != Goals().objective:
        reads["objective"] = lambda run: abs(goals.cost(run))
    result: dict[str, Any] = {"seeds": [new.seed for _, new in pairs]}
    result |= {name: _change(read, pairs) for name, read in reads.items()}
    if pairs[0][1].emissions_g:
        result["emissions_g"] = {name: _change(grams_of(name), pairs) for name in POLLUTANTS}
    return result


def stages(trials: Sequence[Trial], chosen: Trial) -> list[dict[str, Any]]:
    """The delay per vehicle after each stage, in one run of the search, beside what the model had predicted."""
    firsts = [(name, next((trial for trial in trials if trial.stage == name), None)) for name in STAGES]
    return [
        {
            "stage": name,
            "sumo_delay": trial.run.delay,
            "model_delay": None if trial.predicted is None else trial.predicted / max(trial.run.due, 1),
        }
        for name, trial in (*firsts, ("sumo", chosen if chosen is not trials[0] else None))
        if trial and trial.run
    ]


def limits(belief: Belief, standing: Standing, own: Trial) -> list[dict[str, Any]]:
    """For each cap and equity bound: what was asked, what SUMO measured, what it cost, and where emissions went."""
    goals, trial, free = belief.goals, standing.trial, belief.freest
    runs = trial.checks or trial.runs
    shared = min(len(free.checks), len(trial.checks))
    capped_runs, free_runs = (trial.checks[:shared], free.checks[:shared]) if shared else (runs, free.runs)
    cost = fmean(run.delay for run in capped_runs) - fmean(run.delay for run in free_runs)
    if cost <= 0 or all((goals.levels(run) <= goals.limits).all() for run in free.runs):
        free_runs, cost = capped_runs, 0.0  # the caps ruled out no better plan, so any difference is noise
    rows = []
    for n, bound in enumerate(goals.bounds):
        levels = [float(goals.levels(run)[n]) for run in runs]
        row = {
            "cap": bound.name,
            "limit_g": bound.limit,
            "worst_case_g": float(standing.worst[n]),
            "measured_g": fmean(levels),
            "measured_sd_g": stdev(levels) if len(levels) > 1 else None,
            "runs": len(levels),
            "runs_held": sum(level <= bound.limit for level in levels),
            "chance": float(standing.chance[n]),
            "own_programs_g": fmean(goals.levels(run)[n] for run in own.checks),
            "uncapped_g": fmean(goals.levels(run)[n] for run in free_runs),
            "uncapped_delay": fmean(run.delay for run in free_runs),
            "delay_cost": cost,
        }
        if trial in belief.trials:
            row["model_worst_case_g"] = float(belief.worst[belief.trials.index(trial), n])
        if isinstance(bound, Cap) and bound.edges:
            row |= _displaced(bound, capped_runs, free_runs)
        rows.append(row)
    return rows


def _displaced(cap: Cap, capped: Sequence[Recording], free: Sequence[Recording]) -> dict[str, Any]:
    def by_edge(runs: Sequence[Recording]) -> Any:
        return np.mean([run.edge_emissions_g[cap.pollutant].sum(axis=0) for run in runs], axis=0)

    def elsewhere(runs: Sequence[Recording]) -> float:
        return fmean(run.emitted(cap.pollutant) - run.emitted(cap.pollutant, cap.edges) for run in runs)

    rise, edges = by_edge(capped) - by_edge(free), capped[0].edges
    worst = [e for e in np.argsort(-rise, kind="stable") if rise[e] > 0 and edges[e] not in cap.edges]
    return {
        "elsewhere_change_g": elsewhere(capped) - elsewhere(free),
        "largest_rises_g": {edges[e]: float(rise[e]) for e in worst[:MOST_DISPLACED]},
    }


def signals(source: Source, plan: Plan) -> list[dict[str, Any]]:
    rows: list[dict[str, Any]] = []
    for signal in source.signals:
        if timing := plan.timings.get(signal.id):
            cycles = sorted({round(block.cycle, 3) for block in timing.blocks})
            rows.append({"id": signal.id, "timed": True, "cycles": cycles, "timings": len(timing.blocks)})
        else:
            reason = signal.left_alone or ("no traffic passes it" if plan.timings else "its own program is kept")
            rows.append({"id": signal.id, "timed": False, "reason": reason})
    return rows
