"""The report's numbers as CSV files."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations

from sumo_lwre.model.junctions import signal_approaches
from sumo_lwre.model.outside_programs import OutsidePrograms
from sumo_lwre.report.bands import aspects, trajectories
from sumo_lwre.report.findings import EdgeChange, Findings
from sumo_lwre.report.settings import programs_of
from sumo_lwre.report.sheets.service_table import figures
from sumo_lwre.report.tables import csv_text
from sumo_lwre.scoring.comparison import Comparison, Estimate

# The header, then the rows.
Rows = Iterator[Sequence[object]]


def csv_name(key: str) -> str:
    return f"report-{key}.csv"


def csv_files(findings: Findings) -> dict[str, str]:
    """Every file, even one without rows, so that none of an earlier report is left beside this one."""
    tables = {csv_name(key): rows(findings) for key, rows in TABLES.items()}
    return {name: csv_text([str(cell) for cell in next(rows)], rows) for name, rows in tables.items()}


def _with_interval(estimate: Estimate | None) -> tuple[float | None, float | None]:
    return (estimate.mean, estimate.half_width) if estimate else (None, None)


def _as_whole_trips(items: Iterable[Comparison]) -> list[Comparison]:
    return [replace(item, key=f"whole_trips.{item.key}") for item in items]


def _comparison(findings: Findings) -> Rows:
    names = ("before", "after", "change", "change_percent")
    yield ["measure", "unit", *(name + suffix for name in names for suffix in ("", "_ci95")), "trend"]
    for item in (*findings.window_comparisons.values(), *_as_whole_trips(findings.comparisons.values())):
        values = (
            value for part in (item.before, item.after, item.change, item.percent) for value in _with_interval(part)
        )
        yield [item.key, item.unit, *values, item.trend if item.after else None]


def _runs(findings: Findings) -> Rows:
    yield ["programs", "seed", "measure", "unit", "value"]
    in_window = (*findings.window_comparisons.values(), *(check.there for check in findings.caps))
    whole = (*findings.comparisons.values(), *(check.whole_there for check in findings.caps))
    for item in (*in_window, *_as_whole_trips(whole)):
        for side, estimate in zip(findings.sides, (item.before, item.after), strict=False):
            for run, value in zip(side.runs, estimate.values if estimate else (), strict=True):
                yield [side.key, run.seed, item.key, item.unit, value]


def _groups(findings: Findings) -> Rows:
    yield ["group", "before_s", "after_s", "limit_s"]
    yield from ([str(burden.who), burden.before, burden.after, burden.limit] for burden in findings.burdens)


def _fits(findings: Findings) -> Rows:
    yield [
        *("pollutant", "edge", "form", "pooled", "g_per_vehicle", "mean_g", "delay_share"),
        *("r2", "occupancy_r2", "coverage", "total_error", "g_per_stop"),
    ]
    for pollutant, fits in findings.calibration.fits.items():
        for edge, fit in fits.items():
            quality = findings.calibration.quality(pollutant, [edge])
            yield [
                *(pollutant, edge, fit.relation.form, fit.pooled, fit.relation.per_vehicle, fit.grams),
                *(quality.delay_share, fit.r2, fit.occupancy_r2, fit.coverage, quality.total_error),
                fit.relation.per_stop,
            ]


def _model(findings: Findings) -> Rows:
    quantities = ("veh_per_h", "occupancy", *(f"{pollutant}_g" for pollutant in findings.calibration.fits))
    yield ["programs", "edge", "geh", *(f"{who}_{name}" for name in quantities for who in ("model", "sumo"))]
    for side in (side for side in findings.sides if side.modelled):
        found = side.agreement
        pairs = (found.counts, found.occupancy, *found.emissions.values())
        columns = (values for pair in pairs for values in (pair.model, pair.sumo))
        yield from ([side.key, *row] for row in zip(found.edges, found.geh, *columns, strict=True))


def _caps(findings: Findings) -> Rows:
    yield [
        *("pollutant", "edges", "limit_g", "before_g"),
        *("after_g", "after_g_ci95", "highest_g", "runs_held", "runs", "elsewhere_change_g"),
        *("whole_trips_change_g", "whole_trips_elsewhere_change_g"),
    ]
    for check in findings.caps:
        values, moved = check.measured.values, check.elsewhere and check.elsewhere.change
        yield [
            *(check.cap.pollutant, ",".join(check.cap.edges) or "all", check.limit, check.there.before.mean),
            *(*_with_interval(check.measured), max(values), check.runs_held, len(values), moved and moved.mean),
            *(item and item.change and item.change.mean for item in (check.whole_there, check.whole_elsewhere)),
        ]


def _edges(findings: Findings) -> Rows:
    """The grams within the window, and then those of whole trips."""
    figures = ("before_g", "after_g", "change_g", "change_g_ci95")
    yield ["pollutant", "edge", "street", *figures, *(f"whole_trips_{name}" for name in figures)]

    def cells(totals: EdgeChange, e: int) -> list[float | None]:
        changed = [totals.after[e], totals.after[e] - totals.before[e], totals.half_width[e]]
        return [totals.before[e], *(changed if findings.plan else [None] * len(changed))]

    for pollutant in findings.calibration.fits:
        in_window = EdgeChange.of(pollutant, findings.before, findings.sides[-1].runs)
        whole = findings.edge_change(pollutant)
        for e, edge in enumerate(whole.edges):
            yield [pollutant, edge, findings.scenario.roads.edges[edge].name, *cells(in_window, e), *cells(whole, e)]


def _timings(findings: Findings) -> Rows:
    """A NEMA phase's duration is its split, and an actuated one's is nominal."""
    yield ["programs", "signal", "from_s", "cycle_s", "phase", "state", "duration_s", "control", "min_s", "max_s"]
    for side, plan in zip(findings.sides, findings.plans, strict=True):
        replays = plan.replays if isinstance(plan, OutsidePrograms) else frozenset()
        for signal in (signal for signal in findings.signals if signal.id not in replays):
            for since, name, own in programs_of(signal, plan, findings.scenario, findings.end):
                start = since if name else own.start
                for later, cycle, phase, state, seconds, least, most in own.listing:
                    yield [side.key, signal.id, start + later, cycle, phase, state, seconds, own.control, least, most]


def _movements(findings: Findings) -> Rows:
    yield [
        *("programs", "signal", "approach", "edge", "to_edge", "turn", "veh_per_h", "delay_s", "level_of_service"),
        *("saturation", "queue_95_m", "share_on_green", "storage_m"),
    ]
    for side, service in zip(findings.sides, findings.services, strict=True):
        for approach in (own for at_signal in signal_approaches(findings.scenario.roads).values() for own in at_signal):
            for group in approach.groups:
                for turn in group.turns:
                    measured = figures(service, [turn], [group], single=True)
                    yield [side.key, approach.signal, approach.code, *turn.key, turn.kind, *measured, group.storage]


def _trajectories(findings: Findings) -> Rows:
    yield ["programs", "direction", "vehicle", "time_s", "position_m", "speed_m_per_s"]
    for side in findings.sides:
        for corridor in findings.corridors:
            for vehicle, table in trajectories(corridor, side.trace) if side.trace else ():
                yield from ([side.key, corridor.heading, vehicle, *row] for row in table.tolist())


def _signal_states(findings: Findings) -> Rows:
    yield ["programs", "direction", "signal", "position_m", "aspect", "from_s", "to_s"]
    for side in findings.sides:
        for corridor in findings.corridors:
            for line in corridor.stop_lines:
                for shown in aspects(line, side.trace) if side.trace else ():
                    yield [side.key, corridor.heading, line.signal, line.position, *shown]


def _differences(findings: Findings) -> Rows:
    """Each plan against the own programs and against each earlier plan, on whole trips."""
    names = ("before", "after", "change", "change_percent")
    yield ["plan", "baseline", "scope", "place", "measure", "unit", *(n + s for n in names for s in ("", "_ci95"))]
    pairs = [(each, "own programs") for each in findings.alternatives or (findings,)]
    pairs += [(second.against(first), first.label) for first, second in combinations(findings.alternatives, 2)]
    for pair, baseline in pairs:
        items = [("network", "", item.key, item) for item in pair.comparisons.values()]
        for travel in pair.travel:
            items += [("corridor", travel.corridor.title(pair.names), item.key, item) for item in travel.figures]
        items += [("signal", item.key, "delay", item) for item in pair.signal_delays]
        for scope, place, measure, item in items:
            parts = (item.before, item.after, item.change, item.percent)
            values = (value for part in parts for value in _with_interval(part))
            yield [pair.label, baseline, scope, place, measure, item.unit, *values]


def _observed(findings: Findings) -> Rows:
    header = ("measure", "place", "unit", "samples", "observed", "simulated", "error", "tolerance", "met")
    yield header
    yield from ([check.summary()[key] for key in header] for check in findings.field_checks)


TABLES: dict[str, Callable[[Findings], Rows]] = {
    "comparison": _comparison,
    "runs": _runs,
    "groups": _groups,
    "fits": _fits,
    "model": _model,
    "caps": _caps,
    "edges": _edges,
    "timings": _timings,
    "movements": _movements,
    "trajectories": _trajectories,
    "signal-states": _signal_states,
    "differences": _differences,
    "observed": _observed,
}
