"""`optimize`: from a SUMO scenario to a signal plan that SUMO has checked."""

from __future__ import annotations

import json
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from sumo_lwre.convert.goals import limit_warnings, parse_goals
from sumo_lwre.convert.programs import programs_xml
from sumo_lwre.convert.source import load_source
from sumo_lwre.model.calibration_file import read_calibration
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.plan import Plan, TimingKind
from sumo_lwre.model.plan_file import plan_json
from sumo_lwre.workflows.folder import DEFAULT_FOLDER, OutputFolder
from sumo_lwre.workflows.optimizer.goals import DEFAULT_CONFIDENCE, Goals
from sumo_lwre.workflows.optimizer.ledger import Ledger, Work, read_work
from sumo_lwre.workflows.optimizer.settings import (
    PRELOAD,
    Method,
    Settings,
    check_options,
    deadline,
    default_time_limit,
    fingerprint,
    slots_for,
)
from sumo_lwre.workflows.progress import Progress, show_notes, silent
from sumo_lwre.workflows.sumo_command import sumo_command
from sumo_lwre.workflows.workers import Workers

FILES = ("plan.json", "plan.add.xml", "summary.json")


@dataclass(frozen=True)
class OptimizeResult:
    """`summary` is what summary.json holds. After Ctrl-C, `interrupted` is set and `plan` is the best so far."""

    plan: Plan
    summary: dict[str, Any]
    files: tuple[Path, ...]
    interrupted: bool = False


def optimize(
    scenario: str | Path,
    *,
    routes: Sequence[str | Path] = (),
    additional: Sequence[str | Path] = (),
    begin: float | None = None,
    end: float | None = None,
    counts: str | Path | None = None,
    output: str | Path = DEFAULT_FOLDER,
    time_limit: float | None = None,
    seed: int = 0,
    timing: TimingKind = "splits",
    method: Method = "auto",
    objective: str = "delay",
    caps: str | Iterable[str] = (),
    equity: str | Iterable[str] = (),
    confidence: float = DEFAULT_CONFIDENCE,
    calibration: str | Path | None = None,
    exact: bool = False,
    respect_max_dur: bool = False,
    repeat: str | Path | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> OptimizeResult:
    """Time the signals, and write plan.json, plan.add.xml and summary.json to the folder `output`.

    The options are those of the command line. The call takes up to `time_limit` seconds; without one, the
    scenario's size sets it. `repeat` names an earlier summary.json, whose options and work replace those given.
    Raises `InputError`, `EngineError`, or `InfeasibleCapsError` if no plan meets the caps.
    """
    began, progress = time.monotonic(), progress or silent
    with OutputFolder(output) as folder:
        check_options(time_limit, seed, timing=timing, method=method, confidence=confidence)
        earlier = None if repeat is None else read_work(repeat)
        if earlier:
            was = earlier.settings
            objective, caps, equity, confidence = was.objective, was.caps, was.equity, was.confidence
            respect_max_dur = was.respect_max_dur
        source = load_source(
            scenario,
            routes=routes,
            additional=additional,
            begin=begin,
            end=end,
            counts=counts,
            folder=folder.path,
            respect_max_dur=respect_max_dur,
        )
        folder.protect(source, counts, calibration, writes=FILES)
        texts = [(own,) if isinstance(own, str) else tuple(own) for own in (caps, equity)]
        goals = Goals(*parse_goals(source, objective, *texts), confidence)
        given = None if calibration is None else read_calibration(calibration, source)
        show_notes(source, progress)
        doubts = limit_warnings((*texts[0], *texts[1]))
        for doubt in doubts:  # now, since a cap that is a thousand times too low ends without a summary
            progress(f"Warning: {doubt}")
        if time_limit is None and not earlier:
            time_limit = default_time_limit(source, goals)
            progress(f"Note: the time limit is {time_limit:g} s, from the scenario's size; --time-limit sets another.")
        with Workers(source, folder.scratch, count=workers, scheduler=scheduler, preload=PRELOAD) as pool:
            # These bring numba in, which can load while the workers start.
            from sumo_lwre.workflows.optimizer.outcome import find_plan
            from sumo_lwre.workflows.optimizer.session import Session
            from sumo_lwre.workflows.optimizer.trials import Bench

            settings = Settings(
                seed=seed,
                timing=timing,
                method=method,
                objective=objective,
                caps=texts[0],
                equity=texts[1],
                confidence=confidence,
                exact=exact,
                respect_max_dur=respect_max_dur,
                calibrated=given is not None,
                time_limit=time_limit or 1.0,
                slots=slots_for(pool),
                scenario=fingerprint(source),
            )
            settings = _as_before(settings, earlier) if earlier else settings
            ledger = Ledger(earlier.decisions if earlier else None)
            bench = Bench(pool, ledger, seed=settings.seed, deadline=deadline(began, settings.time_limit))
            session = Session(bench, settings, given, progress)
            plan, summary = find_plan(session, goals)
        made = [folder.path / path.name for path in source.made_routes]
        work = Work(
            settings=settings,
            decisions=ledger.entries,
            complete=not summary["interrupted"],
            sumo_runs=bench.count,
            model_plans=session.model_plans,
        )
        summary = {
            "format_version": 1,
            **summary,
            "warnings": [*doubts, *summary["warnings"]],
            "window": [source.begin, source.end],
            "synthetic_demand": source.synthetic_demand,
            "notes": list(source.notes),
            "sumo_command": sumo_command(source, folder.path / FILES[1], bool(routes or made), begin, end),
            "seed": settings.seed,
            "time_limit": settings.time_limit,
            "seconds": round(time.monotonic() - began, 1),
            "work": work.model_dump(mode="json"),
        }
        texts_out = plan_json(plan, source), programs_xml(source, plan), summary_json(summary)
        files = folder.publish(dict(zip(FILES, texts_out, strict=True)))
    return OptimizeResult(plan, summary, (*files, *made), summary["interrupted"])


def summary_json(summary: dict[str, Any]) -> str:
    """Indented, but with the long record of the work on one line."""
    rest = json.dumps({key: value for key, value in summary.items() if key != "work"}, indent=1)
    return f'{rest[:-2]},\n "work": {json.dumps(summary["work"])}\n}}\n'


def _as_before(settings: Settings, earlier: Work) -> Settings:
    if settings.scenario != earlier.settings.scenario:
        raise InputError("--repeat: that work was done on another scenario, window or demand")
    if settings.calibrated != earlier.settings.calibrated:
        raise InputError(
            f"--repeat: that work was done {'with' if earlier.settings.calibrated else 'without'} --calibration"
        )
    return earlier.settings
