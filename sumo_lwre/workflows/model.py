"""A SUMO scenario as the traffic model, for those who call the solvers themselves."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from sumo_lwre.convert.scenario import build_scenario
from sumo_lwre.convert.source import load_source
from sumo_lwre.microsim.batch import simulate
from sumo_lwre.model.network import Scenario
from sumo_lwre.model.plan import Plan
from sumo_lwre.workflows.folder import DEFAULT_FOLDER, OutputFolder
from sumo_lwre.workflows.progress import Progress, show_notes, silent


def load_model(
    scenario: str | Path,
    *,
    routes: Iterable[str | Path] = (),
    additional: Iterable[str | Path] = (),
    begin: float | None = None,
    end: float | None = None,
    counts: str | Path | None = None,
    output: str | Path = DEFAULT_FOLDER,
    seed: int = 0,
    progress: Progress | None = None,
) -> Scenario:
    """The link transmission model at 1 s steps. It costs one SUMO run, with `seed`, which routes the demand."""
    with OutputFolder(output) as folder:
        source = load_source(
            scenario, routes=routes, additional=additional, begin=begin, end=end, counts=counts, folder=folder.path
        )
        show_notes(source, progress or silent)
        recording = simulate(source, Plan(), seed=seed, scratch=folder.scratch, emissions=False, journeys=True)
        return build_scenario(source, recording)
