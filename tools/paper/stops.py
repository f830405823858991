"""Stops, counted on a link's Moskowitz surface."""

import numpy as np

from sumo_lwre.emissions.moskowitz import Surface

STANDING = 0.1  # m/s, as in SUMO


def stops_per_vehicle(surface: Surface, vehicles: int = 200) -> float:
    """How often a vehicle comes to a stand, over evenly spaced trajectories that cross the whole link.

    Each queue is missed by up to one cell, so count on a fine surface.
    """
    levels = (np.arange(vehicles) + 0.5) / vehicles * surface.count[-1, -1]
    positions = np.array([np.interp(-levels, -row, surface.places) for row in surface.count])
    inside = (surface.count[:, :1] > levels) & (surface.count[:, -1:] < levels)
    standing = inside[1:] & inside[:-1] & (np.diff(positions, axis=0) < STANDING * np.diff(surface.times)[:, None])
    return float((standing[1:] & ~standing[:-1]).sum() / vehicles)
