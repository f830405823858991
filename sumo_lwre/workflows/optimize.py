"""`optimize`: from a SUMO scenario to a signal plan that SUMO has checked."""

from __future__ import annotations

import json
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, cast

from sumo_lwre.convert.programs import programs_xml
from sumo_lwre.convert.sumo_command import sumo_command
from sumo_lwre.inputs.counts.answers import ReadAs
from sumo_lwre.inputs.counts.matching import Matches
from sumo_lwre.inputs.goal_text import limit_warnings, parse_goals
from sumo_lwre.inputs.load import Files
from sumo_lwre.inputs.ruled_signals import under_rules
from sumo_lwre.inputs.rules_file import note_idle_occupancies, read_rules
from sumo_lwre.model.calibration_file import read_calibration
from sumo_lwre.model.plan import ControlKind, Plan, TimingKind
from sumo_lwre.model.plan_file import plan_json
from sumo_lwre.model.signals import PhasingKind
from sumo_lwre.optimizer.goals import DEFAULT_CONFIDENCE, Goals
from sumo_lwre.optimizer.settings import (
    PRELOAD,
    DemandKind,
    Method,
    Settings,
    check_options,
    day_plans_hint,
    fingerprint,
    slots_for,
    time_limit_for,
)
from sumo_lwre.optimizer.work_log import WorkLog, read_work
from sumo_lwre.runtime.first_look import find_doubts
from sumo_lwre.runtime.folder import DEFAULT_FOLDER, OutputFolder
from sumo_lwre.runtime.opening import ScenarioOptions, open_scenario
from sumo_lwre.runtime.progress import Progress, silent
from sumo_lwre.runtime.workers import Workers
from sumo_lwre.street.utdf.export import PLAN_NAME, exported, synchro_source
from sumo_lwre.street.workbook.file import set_aside
from sumo_lwre.street.workbook.plans import PLAN_WORKBOOK, plan_workbook

FILES = ("plan.json", "plan.add.xml", "summary.json")


class _Unasked(str):
    """A default that can be told from the same value given on purpose."""


USUAL_TIMING = cast(TimingKind, _Unasked("splits"))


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
    counts: Files | None = None,
    dates: str | Iterable[str] = (),
    match: Matches = (),
    read_as: ReadAs = (),
    growth: float = 1.0,
    fleet: str | Path | None = None,
    warm_up: float | str | None = None,
    output: str | Path = DEFAULT_FOLDER,
    time_limit: float | None = None,
    seed: int = 0,
    timing: TimingKind = USUAL_TIMING,
    method: Method = "auto",
    objective: str = "delay",
    caps: str | Iterable[str] = (),
    equity: str | Iterable[str] = (),
    confidence: float = DEFAULT_CONFIDENCE,
    calibration: str | Path | None = None,
    exact: bool = False,
    respect_max_dur: bool = False,
    repeat: str | Path | None = None,
    demand: DemandKind = "given",
    min_cycle: float | None = None,
    max_cycle: float | None = None,
    common_cycle: bool = False,
    signals: str | Iterable[str] | None = None,
    rules: str | Path | None = None,
    control: ControlKind = "auto",
    phasing: PhasingKind | None = None,
    bus_priority: bool = False,
    day_plans: int | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> OptimizeResult:
    """Time the signals, and write plan.json, plan.add.xml and summary.json to the folder `output`.

    The options are those of the command line. The call takes up to `time_limit` seconds; without one, it
    ends when the gains do. `repeat` names an earlier summary.json, whose options and work are taken over. An option
    that asks for another plan is then refused, and one that would only steer the search gets a warning.
    A scenario that was built from a Synchro file gets plan.utdf.csv too, and by default one timing for its window.
    Raises `InputError`, `EngineError`, or `InfeasibleCapsError` if no plan meets the caps.
    """
    began, progress = time.monotonic(), progress or silent
    with OutputFolder(output) as folder:
        check_options(
            time_limit,
            seed,
            timing=timing,
            demand=demand,
            control=control,
            method=method,
            confidence=confidence,
            day_plans=day_plans,
        )
        earlier = None if repeat is None else read_work(repeat)
        keep_max_dur = earlier.settings.respect_max_dur if earlier else respect_max_dur
        asked = ScenarioOptions(routes, additional, begin, end, counts, dates, match, warm_up, read_as, growth, fleet)
        loaded = open_scenario(scenario, asked, folder, progress, respect_max_dur=keep_max_dur)
        synchro = synchro_source(loaded)
        folder.protect(calibration, rules, synchro, writes=FILES)
        if timing is USUAL_TIMING:
            timing = "fixed" if synchro and not earlier else "splits"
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
        caps, equity = ((texts,) if isinstance(texts, str) else tuple(texts) for texts in (caps, equity))
        options: dict[str, Any] = {
            "time_limit": time_limit,
            "seed": seed,
            "timing": timing,
            "method": method,
            "objective": objective,
            "caps": caps,
            "equity": equity,
            "confidence": confidence,
            "exact": exact,
            "respect_max_dur": respect_max_dur,
            "demand": demand,
            "control": control,
            "day_plans": day_plans,
            "rules": wanted,
        }
        unheeded: list[str] = []
        if earlier:
            taken, unheeded = earlier.check_options(options)
            if taken:
                progress(f"Note: --repeat takes these from the recorded work: {', '.join(taken)}")
            was = earlier.settings
            objective, caps, equity, confidence = was.objective, was.caps, was.equity, was.confidence
            time_limit, timing, demand, wanted = was.time_limit, was.timing, was.demand, was.rules
            control, day_plans = was.control, was.day_plans
        loaded = under_rules(loaded, wanted, timing, progress, control)
        note_idle_occupancies(wanted, loaded, progress)
        goals = Goals(*parse_goals(loaded, objective, caps, equity), confidence, wanted, typical=demand == "typical")
        loaded = loaded.measuring(*(pollutant for pollutant, _ in goals.watched))
        fitted = None if calibration is None else read_calibration(calibration, loaded)
        odd_limits = limit_warnings((*caps, *equity))
        for warning in odd_limits:  # now, since a cap that is a thousand times too low ends without a summary
            progress(f"Warning: {warning}")
        if hint := day_plans_hint(loaded, day_plans):
            progress(f"Note: {hint}")
            loaded = replace(loaded, notes=(*loaded.notes, hint))
        doubts = find_doubts(loaded, folder.scratch, progress)
        with Workers(loaded, folder.scratch, count=workers, scheduler=scheduler, preload=PRELOAD) as pool:
            # These bring numba in, which can load while the workers start.
            from sumo_lwre.optimizer.best_plan import find_plan
            from sumo_lwre.optimizer.session import Session
            from sumo_lwre.optimizer.summary import summarise

            options["time_limit"] = time_limit or time_limit_for(loaded, goals, progress)
            settings = Settings(
                **options,
                calibrated=fitted is not None,
                slots=slots_for(pool.count),
                scenario=fingerprint(loaded),
                until_no_gain=time_limit is None,
            )
            settings = earlier.settings_for(settings) if earlier else settings
            log = WorkLog(earlier.decisions if earlier else None)
            session = Session(pool, settings, goals, began=began, log=log, calibration=fitted, progress=progress)
            outcome = find_plan(session, goals)
        plan = replace(outcome.chosen.plan, caps=outcome.goals.caps)
        made = [folder.path / path.name for path in loaded.made_routes]
        export = exported(synchro, loaded, plan) if synchro else None
        summary = {
            "format_version": 1,
            "doubts": doubts,
            **summarise(session, outcome, [*unheeded, *odd_limits, *(export.warnings if export else ())]),
            "warm_up": loaded.warm_up,
            "growth": loaded.growth,
            "sumo_command": sumo_command(loaded, folder.path / FILES[1], bool(routes or made), begin, end),
            "seconds": round(time.monotonic() - began, 1),
            "work": session.work(complete=not outcome.interrupted).model_dump(mode="json"),
        }
        texts = plan_json(plan, loaded), programs_xml(loaded, plan), _summary_json(summary)
        for_synchro = {PLAN_NAME: export.content} if export and export.content else {}
        workbooks = {PLAN_WORKBOOK: plan_workbook(loaded, plan), **set_aside(folder.path / PLAN_WORKBOOK, progress)}
        files = folder.publish({**dict(zip(FILES, texts, strict=True)), **for_synchro, **workbooks})
        if for_synchro:
            progress(f"Note: {PLAN_NAME} is your Synchro file with the new timings. No import into Synchro was tried")
        elif synchro:
            (folder.path / PLAN_NAME).unlink(missing_ok=True)  # an earlier plan's would pass for this one's
    return OptimizeResult(plan, summary, (*files, *made), outcome.interrupted)


def _summary_json(summary: dict[str, object]) -> str:
    """Indented, but with the long record of the work on one line."""
    rest = json.dumps({key: value for key, value in summary.items() if key != "work"}, indent=1)
    return f'{rest[:-2]},\n "work": {json.dumps(summary["work"])}\n}}\n'
