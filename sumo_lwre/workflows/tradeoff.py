"""`tradeoff`: what less emission costs in delay, with each point checked in SUMO."""

from __future__ import annotations

import json
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean
from typing import Any

from sumo_lwre.convert.goals import parse_objective
from sumo_lwre.convert.programs import programs_xml
from sumo_lwre.convert.source import load_source
from sumo_lwre.model.calibration_file import read_calibration
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.goals import POLLUTANTS, Objective
from sumo_lwre.model.plan import Plan, TimingKind
from sumo_lwre.model.plan_file import plan_json
from sumo_lwre.model.recording import Recording
from sumo_lwre.report.comparison import half_widths
from sumo_lwre.report.tables import csv_text
from sumo_lwre.report.tradeoff import TradeoffPoint, tradeoff_png
from sumo_lwre.workflows.folder import DEFAULT_FOLDER, OutputFolder
from sumo_lwre.workflows.optimizer.curve import find_curve
from sumo_lwre.workflows.optimizer.goals import Goals
from sumo_lwre.workflows.optimizer.ledger import Ledger
from sumo_lwre.workflows.optimizer.session import Session
from sumo_lwre.workflows.optimizer.settings import (
    PRELOAD,
    Settings,
    check_options,
    deadline,
    default_time_limit,
    slots_for,
)
from sumo_lwre.workflows.optimizer.trials import Bench
from sumo_lwre.workflows.progress import Progress, show_notes, silent
from sumo_lwre.workflows.workers import Workers

FILES = ("tradeoff.csv", "tradeoff.png", "summary.json")
MOST_POINTS = 20


@dataclass(frozen=True)
class TradeoffResult:
    """`plans` are the curve's points by rising delay, as in `summary["points"]` after the own programs."""

    plans: tuple[Plan, ...]
    summary: dict[str, Any]
    files: tuple[Path, ...]


def tradeoff(
    scenario: str | Path,
    *,
    routes: Sequence[str | Path] = (),
    additional: Sequence[str | Path] = (),
    begin: float | None = None,
    end: float | None = None,
    counts: str | Path | None = None,
    output: str | Path = DEFAULT_FOLDER,
    pollutant: str = "CO2",
    points: int = 5,
    time_limit: float | None = None,
    seed: int = 0,
    timing: TimingKind = "splits",
    calibration: str | Path | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> TradeoffResult:
    """Find up to `points` plans between the least delay and the least of `pollutant` (`NAME[:EDGE,...]`).

    Writes tradeoff.csv, tradeoff.png, summary.json and a folder for each plan. Where the two aims agree, the
    curve has fewer points.
    """
    began, progress = time.monotonic(), progress or silent
    with OutputFolder(output) as folder:
        check_options(time_limit, seed, timing=timing)
        if not 2 <= points <= MOST_POINTS:
            raise InputError(f"--points must be from 2 to {MOST_POINTS}, not {points}")
        if pollutant.partition(":")[0].strip().lower() not in map(str.lower, POLLUTANTS):
            raise InputError(f"--pollutant {pollutant!r}: name one of {', '.join(POLLUTANTS)}")
        source = load_source(
            scenario, routes=routes, additional=additional, begin=begin, end=end, counts=counts, folder=folder.path
        )
        folder.protect(source, counts, calibration, writes=FILES)
        emission = parse_objective(pollutant, source)
        given = None if calibration is None else read_calibration(calibration, source)
        show_notes(source, progress)
        if time_limit is None:
            time_limit = 2 * default_time_limit(source, Goals(emission))
            progress(f"Note: the time limit is {time_limit:g} s, from the scenario's size; --time-limit sets another.")
        with Workers(source, folder.scratch, count=workers, scheduler=scheduler, preload=PRELOAD) as pool:
            settings = Settings(seed=seed, timing=timing, time_limit=time_limit, slots=slots_for(pool))
            bench = Bench(pool, Ledger(), seed=seed, deadline=deadline(began, time_limit) - 1.5)  # to draw the figure
            session = Session(bench, settings, given, progress)
            trials = find_curve(session, emission, points)
        seeds = min(len(trial.checks) for trial in (session.own, *trials))
        rows = [_point("own programs", "", session.own.checks[:seeds], emission)]
        files: dict[str, str | bytes] = {}
        for n, trial in enumerate(trials, 1):
            rows.append(_point(str(n), f"plan-{n}", trial.checks[:seeds], emission))
            files[f"plan-{n}/plan.json"] = plan_json(trial.plan, source)
            files[f"plan-{n}/plan.add.xml"] = programs_xml(source, trial.plan)
        fitted = session.learner.calibration
        summary = {
            "pollutant": emission.name,
            "edges": list(emission.edges),
            "points": rows,
            "seeds": [run.seed for run in session.own.checks[:seeds]],
            "warnings": fitted.warnings(emission.name, emission.edges) if fitted else [],
            "synthetic_demand": source.synthetic_demand,
            "seed": seed,
            "time_limit": time_limit,
        }
        table = csv_text(list(rows[0]), [["" if cell is None else cell for cell in row.values()] for row in rows])
        results: tuple[str | bytes, ...] = table, _figure(rows, emission), json.dumps(summary, indent=1) + "\n"
        written = folder.publish(dict(zip(FILES, results, strict=True)) | files)
    return TradeoffResult(tuple(trial.plan for trial in trials), summary, (*written, *source.made_routes))


def _point(label: str, plan: str, runs: Sequence[Recording], emission: Objective) -> dict[str, Any]:
    """Means over the runs, each with the half-width of its 95% interval."""
    row: dict[str, Any] = {"point": label, "plan": plan}
    for name, values in (
        ("delay_s", [run.delay for run in runs]),
        ("emission_g", [run.emitted(emission.name, emission.edges) for run in runs]),
        ("network_emission_g", [run.emitted(emission.name) for run in runs]),
    ):
        row |= {name: fmean(values), f"{name}_half_width": float(half_widths(values)) if len(runs) > 1 else None}
    return row


def _figure(rows: Sequence[dict[str, Any]], emission: Objective) -> bytes:
    points = [
        TradeoffPoint(
            row["point"],
            row["emission_g"],
            row["delay_s"],
            row["emission_g_half_width"] or 0.0,
            row["delay_s_half_width"] or 0.0,
            own_programs=not row["plan"],
        )
        for row in rows
    ]
    return tradeoff_png(emission.name, ", ".join(emission.edges) or "all", points)
