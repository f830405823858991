"""The LWR solution inside a link, from the cumulative counts at its ends."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from sumo_lwre.ltm.flows import Flows
from sumo_lwre.model.arrays import Array
from sumo_lwre.model.network import Link


@dataclass(frozen=True, eq=False)
class Surface:
    """The Moskowitz function: `count[time, place]` vehicles have passed each of the `places` (m) by each of the
    `times` (s). Its contours are trajectories. The fields are [time, cell], for the cells between the places.
    """

    link: Link
    times: Array
    places: Array
    count: Array

    @property
    def cell(self) -> float:
        return float(self.places[1] - self.places[0])

    @property
    def density(self) -> Array:
        """Veh/m (rho)."""
        return np.maximum(-np.diff(self.count, axis=1), 0.0) / self.cell

    @property
    def occupancy(self) -> Array:
        """Vehicles on the link at each time (N)."""
        return np.asarray(self.count[:, 0] - self.count[:, -1])

    @property
    def speed(self) -> Array:
        """f(rho) / rho in m/s, on the triangular fundamental diagram."""
        link = self.link
        room = link.storage / link.length / np.maximum(self.density, 1e-12) - 1
        return np.clip(link.length / link.wave_time * room, 0.0, link.length / link.free_flow_time)

    @property
    def acceleration(self) -> Array:
        """The material derivative of the speed in m/s², by central differences."""
        speed = self.speed
        return np.asarray(np.gradient(speed, self.times, axis=0) + speed * np.gradient(speed, self.cell, axis=1))


def surface(link: Link, entered: Array, left: Array, step: float, *, resolution: float = 1.0) -> Surface:
    """The variational solution: N(t, x) = min(U(t - x / v), V(t - (L - x) / w) + jam density (L - x)).

    `entered` and `left` are the vehicles in each `step` (s) from an empty link. The grid has `resolution` seconds,
    and cells that take as long in free flow.
    """
    ends = step * np.arange(len(entered) + 1)
    times = np.linspace(0.0, ends[-1], max(2, round(ends[-1] / resolution)) + 1)
    along = np.linspace(0.0, 1.0, max(2, round(link.free_flow_time / resolution)) + 1)
    up, down = (np.append(0.0, np.cumsum(counts, dtype=float)) for counts in (entered, left))
    free = np.interp(times[:, None] - along * link.free_flow_time, ends, up)
    queued = np.interp(times[:, None] - (1 - along) * link.wave_time, ends, down) + (1 - along) * link.storage
    return Surface(link, times, along * link.length, np.minimum(free, queued))


def surface_of(link: Link, number: int, flows: Flows, *, resolution: float = 1.0) -> Surface:
    """The surface of the link with this `number` under the first plan of a run with intervals of one step."""
    inflow, outflow = (np.asarray(counts[0, :, number], float) for counts in (flows.inflow, flows.outflow))
    return surface(link, inflow, outflow, float(flows.seconds[0]), resolution=resolution)
