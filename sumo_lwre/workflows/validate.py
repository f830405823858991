"""The `validate` verb: measure a plan against the scenario's own programs in SUMO, and write the report."""

from __future__ import annotations

import json
from collections.abc import Iterable, Sequence
from concurrent.futures import Future, as_completed
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from sumo_lwre.convert.build import build_model
from sumo_lwre.emissions.fit import fit_calibration, retest
from sumo_lwre.inputs.counts.answers import ReadAs
from sumo_lwre.inputs.counts.matching import Matches
from sumo_lwre.inputs.load import Files
from sumo_lwre.inputs.rules_file import note_idle_fairness, read_weights
from sumo_lwre.microsim.batch import fresh_seeds
from sumo_lwre.microsim.trajectories import trace
from sumo_lwre.model.calibration_file import read_calibration
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.plan_file import read_plan
from sumo_lwre.model.recording import Recording
from sumo_lwre.model.trace import Trace
from sumo_lwre.report.agreement import agreement
from sumo_lwre.report.corridor import Corridor, main_corridors
from sumo_lwre.report.exports import TABLES, csv_files, csv_name
from sumo_lwre.report.findings import Findings, Side
from sumo_lwre.report.page import report_html
from sumo_lwre.report.sheets.sheet import timing_sheets
from sumo_lwre.report.sheets.workbook import workbook
from sumo_lwre.report.summary import validation_summary
from sumo_lwre.runtime.folder import DEFAULT_FOLDER, OutputFolder
from sumo_lwre.runtime.opening import ScenarioOptions, open_scenario
from sumo_lwre.runtime.progress import Progress, silent
from sumo_lwre.runtime.workers import Workers

FILES = ("report.html", "summary.json", "timing-sheets.xlsx", *map(csv_name, TABLES))
DEFAULT_RUNS = 10
MOST_RUNS = 1000
INTERVAL = 60.0
SHORTEST_SPAN = 300.0  # seconds in a time-space diagram


@dataclass(frozen=True)
class ValidateResult:
    """`summary` is what summary.json holds, and `files` are those written, the report first."""

    summary: dict[str, Any]
    files: tuple[Path, ...]

    @property
    def verdict(self) -> str:
        """The report's opening: any doubts about the model, and then the headline."""
        return str(self.summary["verdict"])


def validate(
    scenario: str | Path,
    *,
    routes: Iterable[str | Path] = (),
    additional: Iterable[str | Path] = (),
    begin: float | None = None,
    end: float | None = None,
    counts: Files | None = None,
    dates: str | Iterable[str] = (),
    match: Matches = (),
    read_as: ReadAs = (),
    warm_up: float | str | None = None,
    plan: str | Path | Plan | None = None,
    calibration: str | Path | None = None,
    rules: str | Path | None = None,
    runs: int = DEFAULT_RUNS,
    output: str | Path = DEFAULT_FOLDER,
    seed: int = 0,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> ValidateResult:
    """Run the own programs and `plan`, a `Plan` or a plan.json, on the same `runs` fresh seeds. Write report.html.

    timing-sheets.xlsx has the tables of its sheet for each signal.

    Each seed is run on the given demand and on another day's, and the window's vehicles are followed to their
    arrival. `rules` may set occupancies and limits of fairness.
    Without a plan, the report is on the own programs alone. The emission relations are those of `calibration`,
    a calibration.json, or else are fitted to these runs. The time-space diagram takes one more run of each.
    """
    progress = progress or silent
    with OutputFolder(output) as folder:
        if not 2 <= runs <= MOST_RUNS:
            raise InputError(f"--runs {runs}: must be from 2 to {MOST_RUNS}, as a confidence interval needs two.")
        loaded = open_scenario(
            scenario,
            ScenarioOptions(routes, additional, begin, end, counts, dates, match, warm_up, read_as=read_as),
            folder,
            progress,
        )
        folder.protect(plan, calibration, rules, writes=FILES)
        timed = None if plan is None else read_plan(plan, loaded, progress)
        given = None if calibration is None else read_calibration(calibration, loaded)
        weights, seeds = read_weights(rules, loaded, progress), fresh_seeds("validate", seed, runs)
        if timed is None:
            note_idle_fairness(weights, progress)
        plans, interval = [Plan()] if timed is None else [Plan(), timed], given.interval if given else INTERVAL

        with Workers(loaded, folder.scratch, count=workers, scheduler=scheduler) as pool:
            recorded, corridors, traces = _measure(pool, plans, seeds, interval, progress)
            other_days = _on_other_days(pool, plans, seeds, progress)
        progress("Fitting emissions, and running the traffic model")
        # Drivers may choose their routes by the timings, so each side has a model of its own.
        models = [build_model(loaded, side[0]) for side in recorded]
        everything = [run for side in recorded for run in side]
        fitted = retest(given, everything) if given else fit_calibration(loaded, everything)
        called = (("before", f"{loaded.own_word.capitalize()} programs"), ("after", "Plan"))
        sides = tuple(
            Side(*called[p], side, agreement(models[p], plans[p], side, fitted), traces[p], other_days[p])
            for p, side in enumerate(recorded)
        )
        findings = Findings(loaded, timed, _name(plan), fitted, _name(calibration), sides, corridors, weights)

        progress("Drawing the report")
        summary, sheets = validation_summary(findings), timing_sheets(findings)
        texts = {"report.html": report_html(findings, sheets), "summary.json": json.dumps(summary, indent=2) + "\n"}
        files = folder.publish({**texts, **csv_files(findings), "timing-sheets.xlsx": workbook(sheets, findings.name)})
    return ValidateResult(summary, (*files, *loaded.made_routes))


def _name(path: str | Path | Plan | None) -> str:
    """Enough to tell one plan.json from another, and no more of the user's disk than a client should see."""
    if path is None:
        return ""
    if isinstance(path, Plan):
        return "a plan given in Python"
    whole = Path(path).resolve()
    return whole.name if whole.is_dir() else f"{whole.parent.name}/{whole.name}"


def _measure(
    pool: Workers, plans: Sequence[Plan], seeds: Sequence[int], interval: float, progress: Progress
) -> tuple[list[tuple[Recording, ...]], tuple[Corridor, ...], list[Trace | None]]:
    """Recordings as [plan, seed], the corridors, and a trace of them for each plan."""
    progress(f"Running SUMO on {len(seeds)} seeds")
    futures = [
        [
            pool.simulate(
                plan, seed=seed, interval=interval, journeys=s == 0, approaches=True, service=True, whole_trips=True
            )
            for s, seed in enumerate(seeds)
        ]
        for p, plan in enumerate(plans)
    ]
    first = futures[0][0].result()
    corridors = tuple(main_corridors(pool.scenario, first.journeys))
    traces = [_start_trace(pool, plan, corridors, first) for plan in plans if corridors]
    pending: list[Future[Any]] = [*(future for side in futures for future in side), *traces]
    for count, future in enumerate(as_completed(pending), start=1):
        future.result()
        progress(f"SUMO run {count} of {len(pending)} is done")
    recorded = [tuple(future.result() for future in side) for side in futures]
    return recorded, corridors, [traces[p].result() if traces else None for p in range(len(plans))]


def _on_other_days(
    pool: Workers, plans: Sequence[Plan], seeds: Sequence[int], progress: Progress
) -> list[tuple[Recording, ...]]:
    progress(f"Running SUMO on {len(seeds)} other days")
    futures = [
        [
            pool.simulate(plan, seed=seed, other_day=True, day=n, emissions=False, traffic=False, whole_trips=True)
            for n, seed in enumerate(seeds)
        ]
        for plan in plans
    ]
    return [tuple(future.result() for future in side) for side in futures]


def _start_trace(pool: Workers, plan: Plan, corridors: Sequence[Corridor], first: Recording) -> Future[Trace]:
    """Trace the time in which the corridors were busiest, long enough to drive them with cycles to spare."""
    edges = tuple(dict.fromkeys(edge for corridor in corridors for edge in corridor.starts))
    span = max(SHORTEST_SPAN, *(2 * corridor.stop_lines[-1].travel_time for corridor in corridors))
    driven = first.distance[:, first.columns(edges)].sum(axis=1)
    width = min(len(driven), max(1, round(span / first.interval)))
    begin = first.begin + first.interval * int(np.convolve(driven, np.ones(width), "valid").argmax())
    end = min(begin + span, first.end)
    return pool.submit(
        trace,
        pool.scenario,
        plan,
        seed=first.seed,
        scratch=pool.scratch,
        edges=edges,
        signals=corridors[0].signals,
        begin=begin,
        end=end,
    )
