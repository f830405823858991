"""The paper's section 3: AER against occupancy on one link, under random demand, supply and signals."""

from __future__ import annotations

import numpy as np

from sumo_lwre.emissions.modal import MASS, aggregate_rate
from sumo_lwre.emissions.moskowitz import surface
from sumo_lwre.ltm.layout import lags, storage
from sumo_lwre.model.arrays import Array
from sumo_lwre.model.network import Link

PROFILE_STEP = 10  # seconds for which a demand or supply holds, and between samples
PHASES = (10, 60)  # the shortest and the longest green or red, in seconds


def boundary_flows(link: Link, demand: Array, supply: Array) -> tuple[Array, Array]:
    """Vehicles that enter and leave an empty link, given those that could, all as [run, second]."""
    forward, backward, _ = lags(link, 1.0)
    up, down = np.zeros((2, len(demand), demand.shape[1] + 1))
    for k in range(demand.shape[1]):
        room = down[:, max(0, k + 1 - backward)] + storage(link, 1.0)
        up[:, k + 1] = np.minimum(up[:, k] + np.minimum(demand[:, k], link.capacity), room)
        arrived = up[:, max(0, k + 1 - forward)]
        down[:, k + 1] = np.minimum(down[:, k] + np.minimum(supply[:, k], link.capacity), arrived)
    return np.diff(up), np.diff(down)


def sample_link(
    link: Link, *, runs: int = 200, seconds: int = 900, seed: int = 0, grade: float = 0.0, mass: float = MASS
) -> tuple[Array, Array]:
    """Occupancy, and the modal model's AER in g/h, as [run, sample]: what `fit_relation` takes.

    Each run starts empty. Demand and supply are uniform between 0 and the capacity, and greens and reds between
    10 and 60 s.
    """
    random = np.random.default_rng(seed)
    profiles = random.uniform(0.0, link.capacity, (2, runs, -(-seconds // PROFILE_STEP)))
    demand, supply = np.repeat(profiles, PROFILE_STEP, axis=2)[..., :seconds]
    lengths = random.uniform(*PHASES, (runs, seconds // PHASES[0] + 1))
    green = np.array([np.searchsorted(np.cumsum(row), np.arange(seconds)) % 2 == 0 for row in lengths])
    occupancy, rate = [], []
    for entered, left in zip(*boundary_flows(link, demand, supply * green), strict=True):
        solution = surface(link, entered, left, 1.0)
        occupancy.append(solution.occupancy[PROFILE_STEP::PROFILE_STEP])
        rate.append(aggregate_rate(solution, grade=grade, mass=mass)[PROFILE_STEP::PROFILE_STEP])
    return np.maximum(occupancy, 0.0), np.array(rate)
