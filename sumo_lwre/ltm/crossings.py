"""The wait at pedestrian crossings. Walkers come at random, and all who wait cross as soon as they have green."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from sumo_lwre.model.arrays import Array
from sumo_lwre.model.network import Network


class Crossings:
    """Those of one signal. Over a red of r seconds, walkers at a flow q wait q r^2 / 2 in all.

    The signal shows these `states`, or else its own.
    """

    def __init__(self, network: Network, signal: int, states: Sequence[str] = ()) -> None:
        own = [walkers for walkers in network.walkers if walkers.signal == signal]
        states = states or network.signals[signal].states
        self._flows = np.array([walkers.flow for walkers in own])
        self._green = np.array([[state[walkers.link_index] in "GgOo" for state in states] for walkers in own])

    def waiting(self, starts: NDArray[np.int64], steps: int, step: float) -> Array:
        """The walkers who wait in each step. The phases begin at `starts`: phase 0 first, at or before step 0."""
        now = np.arange(starts[0], steps)
        phase = (np.searchsorted(starts, now, side="right") - 1) % self._green.shape[1]
        last_green = np.maximum.accumulate(np.where(self._green[:, phase], now, now[0] - 1), axis=1)
        return np.asarray(self._flows @ np.maximum(now - last_green - 0.5, 0)[:, -steps:] * step)
