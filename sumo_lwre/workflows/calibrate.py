"""The `calibrate` verb: fit emission relations to the scenario's own fleet, from SUMO runs under varied plans."""

from __future__ import annotations

import json
import math
import time
from collections.abc import Iterable, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from sumo_lwre.emissions.fit import FOLDS, fit_calibration
from sumo_lwre.inputs.counts.answers import ReadAs
from sumo_lwre.inputs.counts.matching import Matches
from sumo_lwre.inputs.load import Files
from sumo_lwre.microsim.batch import RunTimeoutError, fresh_seeds
from sumo_lwre.model.calibration import Calibration
from sumo_lwre.model.calibration_file import calibration_json
from sumo_lwre.model.errors import InputError, require
from sumo_lwre.model.goals import POLLUTANTS
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.recording import Recording
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.report.summary import fit_summary
from sumo_lwre.runtime.first_look import find_doubts
from sumo_lwre.runtime.folder import DEFAULT_FOLDER, OutputFolder
from sumo_lwre.runtime.opening import ScenarioOptions, open_scenario
from sumo_lwre.runtime.progress import Progress, silent
from sumo_lwre.runtime.workers import Workers
from sumo_lwre.search.varied import varied_plan

FILES = ("calibration.json", "summary.json")
DEFAULT_RUNS = 12
RUNS_IN_A_TIME_LIMIT = 48  # at most; more hardly changes a fit
MOST_RUNS = 1000
TIMED_EDGES = 10


@dataclass(frozen=True)
class CalibrateResult:
    """`summary` is what summary.json holds, and `files` are those written."""

    summary: dict[str, Any]
    files: tuple[Path, ...]


def calibrate(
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
    growth: float = 1.0,
    fleet: str | Path | None = None,
    warm_up: float | str | None = None,
    runs: int | None = None,
    time_limit: float | None = None,
    output: str | Path = DEFAULT_FOLDER,
    seed: int = 0,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> CalibrateResult:
    """Fit every edge and pollutant, and write calibration.json.

    It makes `runs` SUMO runs (12 by default), or as many as fit into `time_limit` seconds, whichever ends first.
    The first runs the scenario's own programs, and each other a random safe plan.
    """
    progress, started = progress or silent, time.monotonic()
    with OutputFolder(output) as folder:
        enough = f"must be from {FOLDS} to {MOST_RUNS}, so that runs can be left out of the fit."
        require(
            (runs is None or FOLDS <= runs <= MOST_RUNS, f"--runs {runs}: {enough}"),
            (time_limit is None or 0 < time_limit < math.inf, f"--time-limit {time_limit}: must be above 0 s."),
        )
        asked = ScenarioOptions(routes, additional, begin, end, counts, dates, match, warm_up, read_as, growth, fleet)
        loaded = open_scenario(scenario, asked, folder, progress)
        folder.protect(writes=FILES)
        seeds = fresh_seeds("calibrate", seed, runs or (RUNS_IN_A_TIME_LIMIT if time_limit else DEFAULT_RUNS))
        doubts = find_doubts(loaded, folder.scratch, progress)
        with Workers(loaded, folder.scratch, count=workers, scheduler=scheduler) as pool:
            recordings = _record(pool, seeds, started + (time_limit or math.inf), progress)
        if len(recordings) < FOLDS:
            raise InputError(
                f"--time-limit {time_limit:g}: only {len(recordings)} SUMO run(s) ended in time, and a calibration"
                f" needs {FOLDS}. Allow more time, or shorten the window with -e."
            )
        progress(f"Fitting {len(loaded.roads.edges):,} edges")
        calibration = fit_calibration(loaded, recordings)
        for pollutant in POLLUTANTS:
            for warning in calibration.warnings(pollutant):
                progress(f"Warning: {warning}")
        summary = {"doubts": doubts, "growth": loaded.growth, **_summary(loaded, calibration, recordings, seed)}
        texts = calibration_json(calibration, loaded), json.dumps(summary, indent=2) + "\n"
        files = folder.publish(dict(zip(FILES, texts, strict=True)))
    return CalibrateResult(summary, (*files, *loaded.made_routes))


def _record(pool: Workers, seeds: Sequence[int], deadline: float, progress: Progress) -> list[Recording]:
    """The runs that end early enough to leave time for the fit, in the order of their seeds."""
    waiting = list(reversed(seeds))
    running: dict[Future[Recording], float] = {}
    done: list[Recording] = []
    quickest, reserve = math.inf, 0.0
    progress("Running SUMO under varied plans")
    while True:
        while waiting and len(running) < pool.count:
            left = deadline - reserve - time.monotonic()
            if left <= (quickest if done else 0.0):
                break
            seed = waiting.pop()
            plan = Plan() if seed == seeds[0] else varied_plan(pool.scenario, seed)
            future = pool.simulate(plan, seed=seed, approaches=True, timeout=left if left < math.inf else None)
            running[future] = time.monotonic()
        if not running:
            return sorted(done, key=lambda recording: seeds.index(recording.seed))
        for future in wait(running, return_when=FIRST_COMPLETED).done:
            took = time.monotonic() - running.pop(future)
            try:
                done.append(future.result())
            except RunTimeoutError:
                continue
            quickest = min(quickest, took)
            progress(f"SUMO run {len(done)}{f' of {len(seeds)}' if deadline == math.inf else ''} is done")
            if len(done) == FOLDS and deadline < math.inf:
                reserve = _seconds_to_fit(pool.scenario, done)


def _seconds_to_fit(scenario: Scenario, recordings: Sequence[Recording]) -> float:
    """A generous guess at the whole fit's time, from a sample of the edges with traffic."""
    first = recordings[0]
    used = [edge for edge, vehicles in zip(first.edges, first.left.sum(axis=0), strict=True) if vehicles]
    sample = used[:: max(1, len(used) // TIMED_EDGES)] or list(first.edges[:1])
    started = time.monotonic()
    fit_calibration(scenario, recordings, pollutants=POLLUTANTS[:1], edges=sample)
    return 2 * (time.monotonic() - started) * len(POLLUTANTS) * max(len(used) / len(sample), 1) + 1


def _summary(
    scenario: Scenario, calibration: Calibration, recordings: Sequence[Recording], seed: int
) -> dict[str, object]:
    return {
        "scenario": (scenario.config or scenario.net).name,
        "seed": seed,
        "interval": calibration.interval,
        "runs": [{"seed": run.seed, "delay": run.delay, "teleports": run.teleports} for run in recordings],
        "fit": fit_summary(calibration),
        "synthetic_demand": scenario.synthetic_demand,
        "notes": list(scenario.notes),
    }
