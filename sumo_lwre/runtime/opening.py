"""How every verb opens the user's scenario."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from sumo_lwre.inputs.counts.answers import ReadAs
from sumo_lwre.inputs.counts.matching import Matches
from sumo_lwre.inputs.fleets.apply import with_fleet
from sumo_lwre.inputs.fleets.shares import read_emission_fleet
from sumo_lwre.inputs.growth_option import checked_growth, with_growth
from sumo_lwre.inputs.load import Files, load_scenario
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.runtime.folder import OutputFolder
from sumo_lwre.runtime.progress import Progress


class ScenarioOptions(NamedTuple):
    """What is given in place of the configuration's files and window, under the verbs' keywords."""

    routes: Iterable[str | Path]
    additional: Iterable[str | Path]
    begin: float | None
    end: float | None
    counts: Files | None
    dates: str | Iterable[str] = ()
    match: Matches = ()
    warm_up: float | str | None = None
    read_as: ReadAs = ()
    growth: float = 1.0
    fleet: str | Path | None = None


def open_scenario(
    path: str | Path, given: ScenarioOptions, folder: OutputFolder, progress: Progress, *, respect_max_dur: bool = False
) -> Scenario:
    """Read and check it, keep results off its files, and pass on what the input layer has to say."""
    counts = [given.counts] if isinstance(given.counts, str | Path) else list(given.counts or ())
    options = given._replace(counts=counts)._asdict()
    growth = checked_growth(options.pop("growth"))
    fleet = None if options.pop("fleet") is None else read_emission_fleet(given.fleet or "")
    scenario = with_growth(load_scenario(path, **options, folder=folder.path, respect_max_dur=respect_max_dur), growth)
    folder.protect(scenario, *counts, given.fleet)
    if fleet:
        scenario = with_fleet(scenario, fleet, folder.path)
    for n, note in enumerate(scenario.notes):  # a made-up demand is the first note
        is_warning = (scenario.synthetic_demand and not n) or note in scenario.omissions
        progress(f"{'Warning' if is_warning else 'Note'}: {note}")
    return scenario
