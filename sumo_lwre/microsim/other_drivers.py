"""Run a scenario's own programs with other drivers, and measure what a survey of the street would."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from sumo_lwre.inputs.driver_types import files_with_drivers
from sumo_lwre.microsim.batch import simulate
from sumo_lwre.microsim.command import run_folder
from sumo_lwre.microsim.mirror import mirrored
from sumo_lwre.model.drivers import Drivers
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.recording import Recording
from sumo_lwre.model.scenario import Scenario


def survey(scenario: Scenario, drivers: Drivers, *, seed: int, scratch: Path) -> Recording:
    """Return one run's service and whole trips. The scenario's files are copied, and stay as they are."""
    with run_folder(scratch) as folder:
        if drivers != Drivers():
            changed, default_car = files_with_drivers(scenario, drivers)
            every = (*scenario.additional, *scenario.routes, *scenario.other_files)
            scenario = mirrored(scenario, {path: changed.get(path) or path.read_bytes() for path in every}, folder)
            if default_car:
                (folder / "drivers.add.xml").write_bytes(default_car)
                scenario = replace(scenario, additional=(folder / "drivers.add.xml", *scenario.additional))
        return simulate(scenario, Plan(), seed=seed, scratch=scratch, emissions=False, service=True, whole_trips=True)
