"""`tradeoff`: what less emission costs in delay, with each point checked in SUMO."""

from __future__ import annotations

import json
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from sumo_lwre.convert.programs import programs_xml
from sumo_lwre.inputs.counts.answers import ReadAs
from sumo_lwre.inputs.counts.matching import Matches
from sumo_lwre.inputs.goal_text import parse_objective
from sumo_lwre.inputs.load import Files
from sumo_lwre.inputs.ruled_signals import under_rules
from sumo_lwre.inputs.rules_file import read_rules
from sumo_lwre.model.calibration_file import read_calibration
from sumo_lwre.model.circles import place_of, substance
from sumo_lwre.model.controllers.phasing.protection import lost_protections, protection_warning
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.goals import POLLUTANTS
from sumo_lwre.model.plan import ControlKind, Plan, TimingKind
from sumo_lwre.model.plan_file import plan_json
from sumo_lwre.model.signals import PhasingKind
from sumo_lwre.optimizer.curve import find_curve
from sumo_lwre.optimizer.goals import Goals
from sumo_lwre.optimizer.losers import measured_losers_of
from sumo_lwre.optimizer.remarks import idle_options
from sumo_lwre.optimizer.session import Session
from sumo_lwre.optimizer.settings import (
    PRELOAD,
    DemandKind,
    Settings,
    check_options,
    slots_for,
    time_limit_for,
)
from sumo_lwre.optimizer.work_log import WorkLog
from sumo_lwre.report.tradeoff import TradeoffPoint, tradeoff_csv, tradeoff_png
from sumo_lwre.runtime.first_look import find_doubts
from sumo_lwre.runtime.folder import DEFAULT_FOLDER, OutputFolder
from sumo_lwre.runtime.opening import ScenarioOptions, open_scenario
from sumo_lwre.runtime.progress import Progress, silent
from sumo_lwre.runtime.workers import Workers
from sumo_lwre.scoring.comparison import whole_trips
from sumo_lwre.scoring.fairness import named

FILES = ("tradeoff.csv", "tradeoff.png", "summary.json")
MOST_POINTS = 20
DRAWING_SECONDS = 1.5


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
    counts: Files | None = None,
    dates: str | Iterable[str] = (),
    match: Matches = (),
    read_as: ReadAs = (),
    growth: float = 1.0,
    fleet: str | Path | None = None,
    warm_up: float | str | None = None,
    output: str | Path = DEFAULT_FOLDER,
    pollutant: str = "CO2",
    points: int = 5,
    time_limit: float | None = None,
    seed: int = 0,
    timing: TimingKind = "splits",
    calibration: str | Path | None = None,
    demand: DemandKind = "given",
    min_cycle: float | None = None,
    max_cycle: float | None = None,
    common_cycle: bool = False,
    signals: str | Iterable[str] | None = None,
    rules: str | Path | None = None,
    control: ControlKind = "auto",
    phasing: PhasingKind | None = None,
    bus_priority: bool = False,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> TradeoffResult:
    """Find up to `points` plans between the least delay and the least of `pollutant` (a place may follow).

    Writes tradeoff.csv, tradeoff.png, summary.json and a folder for each plan. Where the two aims agree, the
    curve has fewer points.
    """
    began, progress = time.monotonic(), progress or silent
    with OutputFolder(output) as folder:
        check_options(time_limit, seed, timing=timing, demand=demand, control=control)
        if not 2 <= points <= MOST_POINTS:
            raise InputError(f"--points must be from 2 to {MOST_POINTS}, not {points}")
        if pollutant.partition(":")[0].strip().lower() not in map(str.lower, POLLUTANTS):
            raise InputError(f"--pollutant {pollutant!r}: name one of {', '.join(POLLUTANTS)}")
        asked = ScenarioOptions(routes, additional, begin, end, counts, dates, match, warm_up, read_as, growth, fleet)
        loaded = open_scenario(scenario, asked, folder, progress)
        folder.protect(calibration, rules, writes=FILES)
        emission = parse_objective(pollutant, loaded)
        loaded, place = loaded.measuring(emission.name), place_of(emission.name, emission.edges, loaded.names)
        given = None if calibration is None else read_calibration(calibration, loaded)
        wanted = read_rules(
            rules,
            loaded,
            min_cycle=min_cycle,
            max_cycle=max_cycle,
            common_cycle=common_cycle,
            signals=signals,
            phasing=phasing,
            bus_priority=bus_priority,
        )
        loaded = under_rules(loaded, wanted, timing, progress, control)
        goals = Goals(emission, rules=wanted, typical=demand == "typical")
        time_limit = time_limit or time_limit_for(loaded, goals, progress, searches=2)
        doubts = find_doubts(loaded, folder.scratch, progress)
        with Workers(loaded, folder.scratch, count=workers, scheduler=scheduler, preload=PRELOAD) as pool:
            settings = Settings(
                seed=seed, timing=timing, control=control, time_limit=time_limit, slots=slots_for(pool.count)
            )
            began -= DRAWING_SECONDS
            session = Session(pool, settings, goals, began=began, log=WorkLog(), calibration=given, progress=progress)
            chosen = find_curve(session, goals, points)
        seeds = min(len(candidate.checks) for candidate in (session.own, *chosen))
        runs = {("own programs", ""): session.own.checks[:seeds]}
        files: dict[str, str | bytes] = {}
        remarks: list[str] = []
        for n, candidate in enumerate(chosen, 1):
            runs[str(n), f"plan-{n}"] = candidate.checks[:seeds]
            if losers := measured_losers_of(goals, session.own, candidate):
                remarks.append(f"Plan {n} loses for {named(losers, loaded.names)}.")
            if session.own.run and (lost := lost_protections(loaded, candidate.plan, session.own.run)):
                remarks.append(f"Plan {n}: {protection_warning(lost)} `validate` lists them.")
            remarks += session.bus_priority.warnings(candidate.plan) if session.bus_priority else ()
            remarks += idle_options(settings, candidate.plan)
            files[f"plan-{n}/plan.json"] = plan_json(candidate.plan, loaded)
            files[f"plan-{n}/plan.add.xml"] = programs_xml(loaded, candidate.plan)
        in_window = [TradeoffPoint.measured(*names, own, emission) for names, own in runs.items()]
        curve = [TradeoffPoint.measured(*names, whole_trips(own), emission) for names, own in runs.items()]
        fitted = session.corrector.calibration
        summary = {
            "doubts": doubts,
            "growth": loaded.growth,
            "pollutant": substance(emission.name),
            "edges": list(emission.edges),
            "place": place,
            "points": [_point(*both) for both in zip(in_window, curve, strict=True)],
            "seeds": [run.seed for run in session.own.checks[:seeds]],
            "warnings": [*(fitted.warnings(emission.name, emission.edges) if fitted else ()), *dict.fromkeys(remarks)],
            "demand": demand,
            "control": control,
            "synthetic_demand": loaded.synthetic_demand,
            "seed": seed,
            "time_limit": time_limit,
        }
        table = tradeoff_csv(in_window, curve)
        figure = tradeoff_png(substance(emission.name), place, curve)
        results: tuple[str | bytes, ...] = table, figure, json.dumps(summary, indent=1) + "\n"
        written = folder.publish(dict(zip(FILES, results, strict=True)) | files)
    return TradeoffResult(tuple(candidate.plan for candidate in chosen), summary, (*written, *loaded.made_routes))


def _point(in_window: TradeoffPoint, on_whole_trips: TradeoffPoint) -> dict[str, object]:
    figures = {name: getattr(on_whole_trips, name) for name in TradeoffPoint._fields[2:]}
    return in_window._asdict() | {"whole_trips": figures}
