"""More or less traffic than a scenario has."""

from __future__ import annotations

from dataclasses import replace

from sumo_lwre.model.scenario import Scenario


def grown(scenario: Scenario, factor: float) -> Scenario:
    """Return the scenario with `factor` times its traffic, for which SUMO copies or drops vehicles and persons."""
    if factor == 1:
        return scenario
    scale = float(scenario.options.get("scale", 1)) * factor
    options = {**scenario.options, "scale": f"{scale:.10g}"}
    growth = round(scenario.growth * factor, 10)
    return replace(scenario, options=options, vehicles=round(scenario.vehicles * factor), growth=growth)


def without_growth(scenario: Scenario) -> Scenario:
    """Return the scenario with today's traffic, against which counts and measurements are held."""
    return grown(scenario, 1 / scenario.growth)
