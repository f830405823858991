"""Show what was understood of a scenario: its window, demand, signals and the traffic model made of them."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from sumo_lwre.convert.build import build_model
from sumo_lwre.inputs.counts.answers import ReadAs
from sumo_lwre.inputs.counts.matching import Matches
from sumo_lwre.inputs.load import Files
from sumo_lwre.inputs.observed import read_observed
from sumo_lwre.microsim.batch import fresh_seeds, simulate
from sumo_lwre.model.doubts import doubts_about
from sumo_lwre.model.growth import without_growth
from sumo_lwre.model.plan import Plan
from sumo_lwre.report.description import describe
from sumo_lwre.runtime.folder import DEFAULT_FOLDER, OutputFolder, or_temporary
from sumo_lwre.runtime.opening import ScenarioOptions, open_scenario
from sumo_lwre.runtime.progress import Progress, silent
from sumo_lwre.scoring.field_check import check_against, field_doubts

OBSERVED_RUNS = 3


@dataclass(frozen=True)
class InspectResult:
    """`summary` is what `--json` prints. `files` holds the demand, if it had to be made, and the counts as read."""

    summary: dict[str, Any]
    files: tuple[Path, ...]


def inspect(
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
    observed: str | Path | None = None,
    output: str | Path = DEFAULT_FOLDER,
    seed: int = 0,
    progress: Progress | None = None,
) -> InspectResult:
    """Read a scenario and describe it. It costs one SUMO run, with `seed`, which routes the demand.

    `observed` is a sheet of measurements from the street. It costs three runs in all, which are set beside it.
    If `output` cannot be written to, the work is done in a temporary folder.
    """
    progress = progress or silent
    with or_temporary(output) as place, OutputFolder(place) as folder:
        progress("Reading the scenario")
        asked = ScenarioOptions(routes, additional, begin, end, counts, dates, match, warm_up, read_as, growth, fleet)
        loaded = open_scenario(scenario, asked, folder, progress)
        if place != output and loaded.made_routes:
            lost = f"{output} cannot be written to, so the demand that was made is not kept; name a folder with -o"
            loaded = replace(loaded, made_routes=(), notes=(*loaded.notes, lost))
            progress(f"Note: {lost}")
        measurements = [] if observed is None else read_observed(observed, loaded, progress)
        progress("Running the scenario's own programs in SUMO")
        run = partial(simulate, plan=Plan(), scratch=folder.scratch, emissions=False)
        measuring: dict[str, Any] = {"service": bool(measurements), "whole_trips": bool(measurements)}
        recording = today = run(loaded, seed=seed, journeys=True, **measuring)
        if loaded.growth != 1 and (measurements or loaded.counts):
            today = run(without_growth(loaded), seed=seed, journeys=True, **measuring)
        more_seeds = fresh_seeds("inspect", seed, OBSERVED_RUNS - 1) if measurements else []
        more_runs = [run(without_growth(loaded), seed=other, **measuring) for other in more_seeds]
        checks = check_against(measurements, [today, *more_runs])
        summary = {
            "doubts": [*doubts_about(loaded, today), *field_doubts(checks)],
            **describe(loaded, recording, build_model(loaded, recording), today),
            "observed": [check.summary() for check in checks],
        }
    table = loaded.counts.table if loaded.counts and loaded.made_routes else None
    return InspectResult(summary, (*loaded.made_routes, *filter(None, [table])))
