"""What a plan does for each cap and equity bound, as summary.json has it."""

from __future__ import annotations

from collections.abc import Sequence
from statistics import fmean, stdev

import numpy as np

from sumo_lwre.model.arrays import Array
from sumo_lwre.model.circles import place_of, substance
from sumo_lwre.model.goals import Cap, EquityBound
from sumo_lwre.model.names import Names
from sumo_lwre.model.recording import Recording
from sumo_lwre.optimizer.candidate import Candidate
from sumo_lwre.optimizer.problems import Problems

MOST_DISPLACED = 5
BASELINE = "the plan with the least delay"


def limit_rows(known: Problems, chosen: Candidate, names: Names) -> list[dict[str, object]]:
    """Return, for each limit: what was asked, what SUMO measured, what it cost, and where the emissions went."""
    goals, ranking = known.goals, known.ranking
    if not goals.bounds:
        return []
    levels, runs = ranking[chosen].confirmed_levels, chosen.confirmations or chosen.checks or chosen.runs
    capped, uncapped = _beside_the_quickest(known, chosen)
    worst_cases, modelled, shift = known.worst_cases(chosen), known.modelled(chosen), known.shift(chosen)
    rows = []
    for n, bound in enumerate(goals.bounds):
        grams = [float(goals.window_levels(run)[n]) for run in runs]
        place = place_of(bound.pollutant, bound.edges, names)
        row = {
            "cap": bound.name,
            "name": f"{'' if isinstance(bound, Cap) else 'equity of '}{substance(bound.pollutant)}, {place}",
            "limit_g": bound.limit,
            "robust_worst_case_g": float(worst_cases[n] + shift[n]),
            "worst_case_g": float(levels.bound(goals.confidence)[n]),
            "measured_g": fmean(grams),
            "measured_sd_g": stdev(grams) if len(grams) > 1 else None,
            "runs": len(grams),
            "confirmed": bool(chosen.confirmations),
            "runs_held": sum(level <= bound.limit for level in grams),
            "chance": float(levels.chance(goals.limits)[n]),
            "model_worst_case_g": float(worst_cases[n]),
            "set_margin_g": float(worst_cases[n] - modelled[n]),
            "baseline": BASELINE,
        }
        sides = (ranking.own.checks, uncapped, capped)
        whole = [[run.whole for run in side] for side in sides]
        whole_grams = fmean(float(goals.window_levels(run.whole)[n]) for run in runs)
        row |= _cost(known, n, bound, sides, names)
        row["whole_trips"] = {"measured_g": whole_grams, **_cost(known, n, bound, whole, names)}
        rows.append(row)
    return rows


def _beside_the_quickest(known: Problems, chosen: Candidate) -> tuple[Sequence[Recording], Sequence[Recording]]:
    """Return runs of the chosen plan and of the plan with the least delay, on the same seeds if there are any."""
    quickest = known.ranking.quickest
    shared = min(len(quickest.checks), len(chosen.checks))
    capped, uncapped = (chosen.checks[:shared], quickest.checks[:shared]) if shared else (chosen.runs, quickest.runs)
    slower = fmean(run.whole.delay for run in capped) > fmean(run.whole.delay for run in uncapped)
    if not slower or known.ranking[quickest].keeps_limits:
        return capped, capped  # the limits ruled out no better plan, so any difference is noise
    return capped, uncapped


def _cost(
    known: Problems, n: int, bound: Cap | EquityBound, sides: Sequence[Sequence[Recording]], names: Names
) -> dict[str, object]:
    """Compare the runs of the own programs, of the plan with the least delay, and of the chosen plan."""
    own, uncapped, capped = sides
    uncapped_delay = fmean(run.delay for run in uncapped)
    figures: dict[str, object] = {
        "own_programs_g": fmean(known.goals.window_levels(run)[n] for run in own),
        "uncapped_g": fmean(known.goals.window_levels(run)[n] for run in uncapped),
        "uncapped_delay": uncapped_delay,
        "delay_cost": fmean(run.delay for run in capped) - uncapped_delay,
    }
    return figures | _displaced(bound, capped, uncapped, names) if isinstance(bound, Cap) and bound.edges else figures


def _displaced(cap: Cap, capped: Sequence[Recording], uncapped: Sequence[Recording], names: Names) -> dict[str, object]:
    def by_edge(runs: Sequence[Recording]) -> Array:
        return np.asarray(np.mean([run.edge_emissions_g[substance(cap.pollutant)].sum(axis=0) for run in runs], axis=0))

    def elsewhere(runs: Sequence[Recording]) -> float:
        return fmean(run.emitted(cap.pollutant) - run.emitted(cap.pollutant, cap.edges) for run in runs)

    rise, edges = by_edge(capped) - by_edge(uncapped), capped[0].edges
    risen = [e for e in np.argsort(-rise, kind="stable") if rise[e] > 0 and edges[e] not in cap.edges][:MOST_DISPLACED]
    return {
        "elsewhere_change_g": elsewhere(capped) - elsewhere(uncapped),
        "largest_rises_g": {edges[e]: float(rise[e]) for e in risen},
        "edge_names": {edges[e]: names.edge(edges[e]) for e in risen},
    }
