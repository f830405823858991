"""The `validate` verb: measure plans against the scenario's own programs in SUMO, and write the report."""

from __future__ import annotations

import datetime
import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from sumo_lwre.convert.build import build_model
from sumo_lwre.emissions.fit import fit_calibration, retest
from sumo_lwre.inputs.alternatives import GivenPlan, read_alternatives
from sumo_lwre.inputs.corridor_text import parse_corridors
from sumo_lwre.inputs.counts.answers import ReadAs
from sumo_lwre.inputs.counts.matching import Matches
from sumo_lwre.inputs.goal_text import limit_warnings, parse_goals
from sumo_lwre.inputs.least_greens import ruled_walks
from sumo_lwre.inputs.load import Files
from sumo_lwre.inputs.observed import read_observed
from sumo_lwre.inputs.ruled_signals import rules_for_signal
from sumo_lwre.inputs.rules_file import note_idle_fairness, read_weights
from sumo_lwre.microsim.batch import fresh_seeds
from sumo_lwre.model.calibration import Calibration
from sumo_lwre.model.calibration_file import read_calibration
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.outside_programs import OutsidePrograms
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.report.agreement import agreement
from sumo_lwre.report.exports import TABLES, csv_files, csv_name
from sumo_lwre.report.findings import Findings, Side
from sumo_lwre.report.geojson import GEOJSON_FILES, geojson_files
from sumo_lwre.report.page import report_html
from sumo_lwre.report.presentation import Presentation, parse_units
from sumo_lwre.report.sheets.sheet import timing_sheets
from sumo_lwre.report.sheets.workbook import workbook
from sumo_lwre.report.summary import validation_summary
from sumo_lwre.runtime.folder import DEFAULT_FOLDER, OutputFolder
from sumo_lwre.runtime.opening import ScenarioOptions, open_scenario
from sumo_lwre.runtime.progress import Progress, silent
from sumo_lwre.runtime.workers import Workers
from sumo_lwre.street.utdf.export import synchro_source
from sumo_lwre.street.utdf.table import read_table
from sumo_lwre.street.workbook.plans import open_plan
from sumo_lwre.workflows.trials import Trials, run_trials

FILES = ("report.html", "summary.json", "timing-sheets.xlsx", *map(csv_name, TABLES), *GEOJSON_FILES)
DEFAULT_RUNS = 10
MOST_RUNS = 1000
INTERVAL = 60.0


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
    growth: float = 1.0,
    fleet: str | Path | None = None,
    warm_up: float | str | None = None,
    plan: GivenPlan | Iterable[GivenPlan] | None = None,
    caps: str | Iterable[str] = (),
    corridors: str | Iterable[str] = (),
    observed: str | Path | None = None,
    reserve: bool = True,
    units: str | None = None,
    project: str = "",
    author: str = "",
    date: str | None = None,
    calibration: str | Path | None = None,
    rules: str | Path | None = None,
    runs: int = DEFAULT_RUNS,
    output: str | Path = DEFAULT_FOLDER,
    seed: int = 0,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> ValidateResult:
    """Run the own programs and each `plan` on the same `runs` fresh seeds, and write report.html.

    A plan is a plan.json, a file of SUMO's programs, a folder with either, or a `Plan`. Several are set side by
    side, and the first is reported in detail. Each is held to the `caps`, beside its own. Without a plan, the report
    is on the own programs alone. timing-sheets.xlsx has the tables of its sheet for each signal.

    Each seed is run on the given demand and on another day's, and the window's vehicles are followed to their
    arrival. `rules` may set occupancies and limits of fairness. `corridors` are streets or `SIGNAL..SIGNAL`, and
    `observed` is a sheet of measurements from the street. With `reserve`, further runs find the growth that is borne.
    The emission relations are those of `calibration`, a calibration.json, or else are fitted to these runs.
    `units` are metric or us, which is the default for a Synchro file in feet. The title block has the `project`,
    `author` and `date`, which is today's by default.
    """
    progress = progress or silent
    with OutputFolder(output) as folder:
        if not 2 <= runs <= MOST_RUNS:
            raise InputError(f"--runs {runs}: must be from 2 to {MOST_RUNS}, as a confidence interval needs two.")
        asked = ScenarioOptions(routes, additional, begin, end, counts, dates, match, warm_up, read_as, growth, fleet)
        loaded = open_scenario(scenario, asked, folder, progress)
        day = datetime.date.today().isoformat() if date is None else date
        presentation = Presentation(parse_units(units or _default_units(loaded)), project, author, day)
        cap_texts = [caps] if isinstance(caps, str) else list(caps)
        given_caps = parse_goals(loaded, caps=cap_texts)[1]
        for warning in limit_warnings(cap_texts):
            progress(f"Warning: {warning}")
        alternatives = read_alternatives(plan, loaded, given_caps, progress, open_plan)
        folder.protect(*(each.file for each in alternatives), calibration, rules, observed, writes=FILES)
        every_cap = [*given_caps, *(cap for each in alternatives for cap in each.plan.caps)]
        loaded = loaded.measuring(*(cap.pollutant for cap in every_cap))
        given = None if calibration is None else read_calibration(calibration, loaded)
        if given and given.other_fleet:
            progress(f"Warning: {given.other_fleet}")
        measurements = () if observed is None else tuple(read_observed(observed, loaded, progress))
        named, weights = parse_corridors(corridors, loaded), read_weights(rules, loaded, progress)
        if not alternatives:
            note_idle_fairness(weights, progress)

        plans = [Plan(), *(each.plan for each in alternatives)]
        with Workers(loaded, folder.scratch, count=workers, scheduler=scheduler) as pool:
            trials = run_trials(
                pool,
                plans,
                fresh_seeds("validate", seed, runs),
                interval=given.interval if given else INTERVAL,
                named=named,
                failing=weights.fairness if reserve else None,
                checks_street=bool(measurements or loaded.counts),
                progress=progress,
            )
        progress("Fitting emissions, and running the traffic model")
        in_detail = [run for side in trials.runs[:2] for run in side]
        fitted = retest(given, in_detail) if given else fit_calibration(loaded, in_detail)
        own, *planned = _sides(loaded, plans, trials, fitted)
        findings = Findings(
            loaded,
            None,
            "",
            fitted,
            _name(calibration),
            (own,),
            trials.drawn,
            weights,
            travelled=trials.travelled,
            given_caps=given_caps,
            observed=measurements,
            without_growth=trials.without_growth,
            ruled_walks={s.id: ruled_walks(s.groups, rules_for_signal(s.id, weights)) for s in loaded.signals},
            presentation=presentation,
        )
        pairs = [
            replace(findings, plan=each.plan, plan_name=_name(each.given), label=each.name, sides=(own, side))
            for each, side in zip(alternatives, planned, strict=True)
        ]
        findings = replace(pairs[0], others=tuple(pairs[1:])) if pairs else findings
        if named:
            _warn_of_empty_corridors(findings, progress)
        progress("Drawing the report")
        summary, files = _publish(findings, folder)
    return ValidateResult(summary, (*files, *loaded.made_routes))


def _default_units(scenario: Scenario) -> str:
    source = synchro_source(scenario)
    return "us" if source and source.is_file() and not read_table(source).metric else "metric"


def _sides(scenario: Scenario, plans: Sequence[Plan], trials: Trials, fitted: Calibration) -> list[Side]:
    """Return a side for each plan, the own programs first. Only the first two are set beside the traffic model."""
    sides = []
    for p, (plan, runs) in enumerate(zip(plans, trials.runs, strict=True)):
        key, name = ("after", "Plan") if p else ("before", f"{scenario.own_word.capitalize()} programs")
        is_modelled = p < 2 and not isinstance(plan, OutsidePrograms)
        # Drivers may choose their routes by the timings, so each side has a model of its own.
        modelled = agreement(build_model(scenario, runs[0]), plan, runs, fitted) if is_modelled else None
        sides.append(Side(key, name, runs, modelled, trials.traces[p], trials.other_days[p], trials.reserves[p]))
    return sides


def _warn_of_empty_corridors(findings: Findings, progress: Progress) -> None:
    timed = [travel.corridor for travel in findings.travel]
    for corridor in (corridor for corridor in findings.travelled if corridor not in timed):
        progress(f"Warning: {corridor.title(findings.names)} has no travel time, as nobody drives some part of it.")


def _publish(findings: Findings, folder: OutputFolder) -> tuple[dict[str, Any], list[Path]]:
    summary, sheets = validation_summary(findings), timing_sheets(findings)
    texts = {"report.html": report_html(findings, sheets), "summary.json": json.dumps(summary, indent=2) + "\n"}
    book = workbook(sheets, findings.name, findings.presentation.title_block)
    return summary, folder.publish(
        {**texts, **csv_files(findings), **geojson_files(findings), "timing-sheets.xlsx": book}
    )


def _name(path: str | Path | Plan | None) -> str:
    """Enough to tell one plan.json from another, and no more of the user's disk than a client should see."""
    if path is None:
        return ""
    if isinstance(path, Plan):
        return "a plan given in Python"
    whole = Path(path).resolve()
    return whole.name if whole.is_dir() else f"{whole.parent.name}/{whole.name}"
