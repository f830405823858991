"""The modal hydrocarbon model of Post and others, as Han et al. (2015) give it, on the LWR solution."""

from __future__ import annotations

import math
from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from sumo_lwre.emissions.moskowitz import Surface, surface_of
from sumo_lwre.emissions.worst_case import SECONDS_PER_HOUR
from sumo_lwre.ltm.simulator import Simulator
from sumo_lwre.model.arrays import Array
from sumo_lwre.model.network import TrafficModel
from sumo_lwre.model.plan import Plan

MASS = 1200.0  # kg; the paper gives none
IDLE_RATE = 52.8  # g/h
RATE_PER_KILOWATT = 4.2  # g/h
GRAVITY = 9.81
KMH = 3.6


def power_demand(speed: ArrayLike, acceleration: ArrayLike, *, grade: float = 0.0, mass: float = MASS) -> Array:
    """Z in kW, from m/s and m/s². `grade` is rise over length, the sine of the paper's theta."""
    speed = np.asarray(speed, dtype=float)
    kmh = KMH * speed
    resistance = kmh * (0.04 + kmh * (0.5e-3 + kmh * 10.8e-6))
    return np.asarray(resistance + mass / 1000 * speed * (np.asarray(acceleration) + GRAVITY * grade))


def hydrocarbon_rate(power: ArrayLike) -> Array:
    """One vehicle's g/h at a power demand in kW."""
    return np.asarray(IDLE_RATE + RATE_PER_KILOWATT * np.maximum(power, 0.0))


def aggregate_rate(surface: Surface, *, grade: float = 0.0, mass: float = MASS) -> Array:
    """The link's AER in g/h, at each of the surface's times."""
    rates = hydrocarbon_rate(power_demand(surface.speed, surface.acceleration, grade=grade, mass=mass))
    return np.asarray(surface.cell * (surface.density * rates).sum(axis=1))


def modal_emissions(
    scenario: TrafficModel, plan: Plan, *, grades: Mapping[str, float] | None = None, mass: float = MASS
) -> dict[str, float]:
    """Grams of hydrocarbons by edge, over the window, on the traffic model `scenario`. `grades` are by edge."""
    flows = Simulator(scenario).run([plan], interval=scenario.step)
    grams: dict[str, list[float]] = {}
    for number, link in enumerate(scenario.network.links):
        surface = surface_of(link, number, flows)
        rate = aggregate_rate(surface, grade=(grades or {}).get(link.edge, 0.0), mass=mass)
        grams.setdefault(link.edge, []).append(float(np.trapezoid(rate, surface.times)) / SECONDS_PER_HOUR)
    return {edge: math.fsum(parts) for edge, parts in grams.items()}
