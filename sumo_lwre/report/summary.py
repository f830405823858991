"""Calibrations and validations as JSON-ready summaries."""

from __future__ import annotations

from collections import Counter
from dataclasses import asdict
from itertools import combinations
from typing import Any

from sumo_lwre.model.calibration import Calibration
from sumo_lwre.model.circles import circle_of, place_of, substance
from sumo_lwre.model.controllers.phasing.protection import protection_summary
from sumo_lwre.model.emission_fleet import fleet_summary
from sumo_lwre.model.names import Names
from sumo_lwre.report.alternatives import ranking
from sumo_lwre.report.bus_lines import line_summary
from sumo_lwre.report.cap_check import CapCheck
from sumo_lwre.report.findings import Findings, Side
from sumo_lwre.report.key_points import growth_borne
from sumo_lwre.report.verdict import verdict
from sumo_lwre.scoring.reserve import Reserve
from sumo_lwre.scoring.travel import Travel


def fit_summary(calibration: Calibration) -> dict[str, Any]:
    """By pollutant, over the whole network."""
    return {
        pollutant: {
            **asdict(calibration.quality(pollutant)),
            "edge_error": calibration.edge_error(pollutant),
            "forms": dict(Counter("pooled" if fit.pooled else fit.relation.form for fit in fits.values())),
            "with_distance": sum(fit.relation.per_vehicle > 0 and not fit.pooled for fit in fits.values()),
            "with_stops": sum(fit.relation.per_stop > 0 for fit in fits.values()),
            "warnings": calibration.warnings(pollutant),
        }
        for pollutant, fits in calibration.fits.items()
    }


def validation_summary(findings: Findings) -> dict[str, Any]:
    said = verdict(findings)
    return {
        "scenario": findings.name,
        "plan": findings.plan_name or None,
        "begin": findings.scenario.begin,
        "end": findings.end,
        "warm_up": findings.scenario.warm_up,
        "growth": findings.scenario.growth,
        "seeds": [run.seed for run in findings.before],
        "doubts": list(said.doubts),
        "verdict": said.opening,
        **_judgement(findings),
        "findings": [*said.doubts, *(point.text for point in said.points)],
        "reserve": {side.key: _reserve(side.reserve) for side in findings.sides if side.reserve},
        "observed": [check.summary() for check in findings.field_checks],
        "ranking": ranking(findings) if findings.others else None,
        "alternatives": [
            {"name": each.label, "plan": each.plan_name, **_judgement(each), "reserve": _reserve(each.sides[1].reserve)}
            for each in findings.alternatives
        ],
        "differences": [
            {"plan": second.label, "baseline": first.label, **_figures(second.against(first))}
            for first, second in combinations(findings.alternatives, 2)
        ],
        "lines": line_summary(findings),
        "unprotected_turns": protection_summary(findings.lost_protections),
        "fleet": fleet_summary(findings.scenario, findings.before[0].journeys),
        "fit": fit_summary(findings.calibration),
        "model": {side.key: _agreement(side) for side in findings.sides if side.modelled},
        "corridors": [{"heading": way.heading, "signals": list(way.signals)} for way in findings.corridors],
        "units": findings.presentation.units.name,
        "synthetic_demand": findings.scenario.synthetic_demand,
        "notes": list(findings.scenario.notes),
    }


def _judgement(findings: Findings) -> dict[str, Any]:
    """Return all that is said of one plan, against the own programs."""
    said = verdict(findings)
    return {
        "headline": said.headline.text,
        "answers": {question: [point.text for point in points] for question, points in said.answers.items()},
        "measures": {key: item.with_intervals() for key, item in findings.window_comparisons.items()},
        **_figures(findings),
        "caps": [cap_summary(check, findings.names) for check in findings.caps],
        "losers": [burden.summary(findings.names) for burden in findings.losers],
    }


def _figures(findings: Findings) -> dict[str, Any]:
    """Return the figures on whole trips by network, corridor and signal."""
    return {
        "whole_trips": {key: item.with_intervals() for key, item in findings.comparisons.items()},
        "travel_times": [_travel(travel, findings.names) for travel in findings.travel],
        "signals": {item.key: item.with_intervals() for item in findings.signal_delays},
    }


def _travel(travel: Travel, names: Names) -> dict[str, Any]:
    corridor = travel.corridor
    return {
        "name": corridor.title(names),
        "heading": corridor.heading,
        "signals": list(corridor.signals),
        "edges": list(corridor.route),
        "length_m": corridor.metres,
        "end_to_end": travel.end_to_end,
        "vehicles": travel.vehicles,
        **{item.key: item.with_intervals() for item in travel.figures},
    }


def _reserve(reserve: Reserve | None) -> dict[str, Any] | None:
    if reserve is None:
        return None
    return {
        "bears_percent": 0 if reserve.failing_now else reserve.borne,
        "text": growth_borne(reserve),
        "failing_now": list(reserve.failing_now),
        "next_to_fail": reserve.next_to_fail or None,
        "fails_at_percent": reserve.fails_at,
    }


def cap_summary(check: CapCheck, names: Names) -> dict[str, Any]:
    return {
        "pollutant": substance(check.cap.pollutant),
        "near": circle._asdict() if (circle := circle_of(check.cap.pollutant)) else None,
        "edges": list(check.cap.edges),
        "place": place_of(check.cap.pollutant, check.cap.edges, names),
        "limit_g": check.limit,
        "highest_g": max(check.measured.values),
        "runs_held": check.runs_held,
        "runs": len(check.measured.values),
        "baseline": "own programs",
        "there": check.there.with_intervals(),
        "elsewhere": check.elsewhere.with_intervals() if check.elsewhere else None,
        "whole_trips": {
            "there": check.whole_there.with_intervals(),
            "elsewhere": check.whole_elsewhere.with_intervals() if check.whole_elsewhere else None,
            "after_window": check.after_window.with_intervals(),
            "met_by_putting_off": check.met_by_putting_off,
        },
    }


def _agreement(side: Side) -> dict[str, object]:
    found = side.agreement
    pairs = {"counts": found.counts, "occupancy": found.occupancy, **found.emissions}
    return {"geh_under_5": found.geh_share} | {key: {"error": p.error, "bias": p.bias} for key, p in pairs.items()}
