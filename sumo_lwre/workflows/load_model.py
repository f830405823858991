"""A SUMO scenario as the traffic model, for those who call the solvers themselves."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from sumo_lwre.convert.build import build_model
from sumo_lwre.inputs.counts.answers import ReadAs
from sumo_lwre.inputs.counts.matching import Matches
from sumo_lwre.inputs.load import Files
from sumo_lwre.microsim.batch import simulate
from sumo_lwre.model.controllers.kinds import steerable
from sumo_lwre.model.network import TrafficModel
from sumo_lwre.model.plan import Plan
from sumo_lwre.runtime.folder import DEFAULT_FOLDER, OutputFolder
from sumo_lwre.runtime.opening import ScenarioOptions, open_scenario
from sumo_lwre.runtime.progress import Progress, silent


def load_model(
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
    output: str | Path = DEFAULT_FOLDER,
    seed: int = 0,
    progress: Progress | None = None,
) -> TrafficModel:
    """The link transmission model at 1 s steps. It costs one SUMO run, with `seed`, which routes the demand.

    The solvers give fixed times, so NEMA signals are left alone in it.
    """
    with OutputFolder(output) as folder:
        loaded = open_scenario(
            scenario,
            ScenarioOptions(
                routes, additional, begin, end, counts, dates, match, read_as=read_as, growth=growth, fleet=fleet
            ),
            folder,
            progress or silent,
        )
        recording = simulate(loaded, Plan(), seed=seed, scratch=folder.scratch, emissions=False, journeys=True)
        return replace(build_model(steerable(loaded, Plan()), recording), source=loaded)
