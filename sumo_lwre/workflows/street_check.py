"""The step of `build` that sets a scenario beside measurements from the street, and fits its drivers to them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from sumo_lwre.inputs.driver_types import files_with_drivers
from sumo_lwre.inputs.observed import SATURATION_FLOWS, read_observed
from sumo_lwre.microsim.batch import fresh_seeds
from sumo_lwre.microsim.other_drivers import survey
from sumo_lwre.model.drivers import Drivers
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.junctions import signal_approaches
from sumo_lwre.model.observed import FieldMeasurement
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.runtime.driver_fit import TEST_SEEDS, DriverFit, fit_drivers
from sumo_lwre.runtime.progress import Progress
from sumo_lwre.runtime.workers import Workers
from sumo_lwre.scoring.field_check import FieldCheck, check_against, field_doubts
from sumo_lwre.street.description import Street


@dataclass(frozen=True)
class StreetCheck:
    """The `checks` of the scenario as it is written, which has the drivers of the `fit` if there was one."""

    checks: list[FieldCheck] = field(default_factory=list)
    fit: DriverFit | None = None

    @property
    def doubts(self) -> list[str]:
        """Clauses without a capital or a full stop, as a built scenario keeps them for every later verb."""
        of_drivers = [_clause(doubt) for doubt in self.fit.doubts] if self.fit else []
        return [*of_drivers, *(f"as it was built, {_clause(doubt)}" for doubt in field_doubts(self.checks))]

    @property
    def summary(self) -> dict[str, Any]:
        fit = self.fit
        return {
            "observed": [check.summary() for check in self.checks],
            "drivers": fit
            and {
                "factors": {habit.name: getattr(fit.drivers, habit.name) for habit in fit.habits},
                "runs": fit.runs,
                "before": [check.summary() for check in fit.before],
            },
        }


def _clause(sentence: str) -> str:
    return sentence[0].lower() + sentence[1:].removesuffix(".")


def check_street(
    scenario: Scenario,
    street: Street,
    observed: str | Path | None,
    *,
    fit: bool,
    seed: int,
    workers: int | None,
    scratch: Path,
    progress: Progress,
) -> StreetCheck:
    """Run the scenario beside what was `observed`. For a `fit`, the street's own saturation flows count too."""
    measured = [] if observed is None else read_observed(observed, scenario, progress)
    from_the_street = list(measured)
    if fit:
        surveyed = {one.groups for one in measured if one.quantity == "saturation flow"}
        measured += [one for one in _saturation_flows(street, scenario) if one.groups not in surveyed]
    if fit and _types_are_included(scenario):
        raise InputError(
            "--fit-drivers cannot follow <include> to vehicle types; name those files in the configuration"
        )
    if not measured:
        raise InputError("--fit-drivers needs --observed, or a Synchro file with saturation flows")
    with Workers(scenario, scratch, count=workers) as pool:
        if fit:
            found = fit_drivers(pool, measured, seed, progress)
            return _without_idle_flows(found, from_the_street)
        progress("Running the scenario in SUMO, to set it beside the street")
        return StreetCheck(_check(pool, measured, fresh_seeds("drivers", seed, TEST_SEEDS)))


def _types_are_included(scenario: Scenario) -> bool:
    """Tell whether a copy of the files with vehicle types would be left out, or would lose what it includes."""
    files = files_with_drivers(scenario, Drivers())[0]
    return any(path in scenario.other_files or b"<include" in content for path, content in files.items())


def _without_idle_flows(fit: DriverFit, from_the_street: Sequence[FieldMeasurement]) -> StreetCheck:
    """Leave out the source's saturation flows for lanes whose queues are too short to show one."""
    pairs = zip(fit.before, fit.after, strict=True)
    kept = [pair for pair in pairs if pair[0].observed in from_the_street or None not in (c.simulated for c in pair)]
    if all(before.simulated is None for before, _ in kept):
        raise InputError("--fit-drivers: the scenario has too little traffic, or too short queues, for any observation")
    after = [pair[1] for pair in kept]
    return StreetCheck(after, replace(fit, before=[pair[0] for pair in kept], after=after))


def _check(pool: Workers, measured: Sequence[FieldMeasurement], seeds: Sequence[int]) -> list[FieldCheck]:
    futures = [pool.submit(survey, pool.scenario, Drivers(), seed=seed, scratch=pool.scratch) for seed in seeds]
    return check_against(measured, [future.result() for future in futures])


def _saturation_flows(street: Street, scenario: Scenario) -> Iterator[FieldMeasurement]:
    """Yield those of the through lanes that no turn across traffic shares.

    A turn's flow in SUMO depends on the radius of its way and on the gaps, more than on its drivers.
    """
    through = {own.approach: own.saturation_flow for own in street.movements.values() if own.turn == "T"}
    free_turns = ("through", "left" if scenario.roads.left_hand else "right")
    for signal, approaches in signal_approaches(scenario.roads).items():
        for approach in approaches:
            flow = through.get(approach.edge) or 0.0
            for group in approach.groups if SATURATION_FLOWS[0] <= flow <= SATURATION_FLOWS[1] else ():
                kinds = {turn.kind for turn in group.turns}
                if "through" in kinds and kinds.issubset(free_turns):
                    place = f"{approach.code}T at {scenario.names.label(signal)}"
                    yield FieldMeasurement("saturation flow", place, flow, "veh/h", groups=(group,))
