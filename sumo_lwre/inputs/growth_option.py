"""Check `--growth`, and apply it to a scenario."""

from __future__ import annotations

from dataclasses import replace

from sumo_lwre.inputs import limits
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.growth import grown
from sumo_lwre.model.people import BUSES, TRAMS
from sumo_lwre.model.scenario import Scenario

LEAST_GROWTH, MOST_GROWTH = 0.1, 4.0


def checked_growth(factor: float) -> float:
    if not LEAST_GROWTH <= factor <= MOST_GROWTH:
        raise InputError(
            f"--growth {factor:g}: must be a factor from {LEAST_GROWTH:g} to {MOST_GROWTH:g}."
            " For 20% more traffic, give 1.2"
        )
    return float(factor)


def with_growth(scenario: Scenario, factor: float) -> Scenario:
    """Return the scenario with `factor` times its traffic, and a note that says so."""
    if factor == 1:
        return scenario
    if scenario.vehicles * factor > limits.VEHICLES:
        raise InputError(f"--growth {factor:g}: brings the demand over the limit of {limits.VEHICLES:,} vehicles")
    has_transit = any(own.vehicle_class in (*BUSES, *TRAMS) for own in scenario.vehicle_types.values())
    note = f"the traffic is {abs(factor - 1):.0%} {'more' if factor > 1 else 'less'} than given"
    note += ", buses and trams too" if has_transit else ""
    return replace(grown(scenario, factor), notes=(*scenario.notes, note))
