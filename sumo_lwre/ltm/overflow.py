"""The delay that random arrivals cause near capacity, which a fluid does not have."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from sumo_lwre.ltm import kernel
from sumo_lwre.ltm.flows import Flows
from sumo_lwre.model.network import UNSIGNALLED, TrafficModel

SMOOTHING = 240.0  # seconds; several cycles, so that it does not matter where an interval cuts them
BUILD_UP = 900.0  # seconds that a random queue has to grow


class Overflow:
    """For links that a signal or a foe holds up.

    At degree of saturation x the queue is x^4 / (2 (1 - x)): that of an M/D/1 server near capacity, and
    less far from it, where a green clears all. The coordinate transformation keeps it finite at x = 1.
    Beyond that, the fluid's own queue grows.
    """

    def __init__(self, model: TrafficModel) -> None:
        self._model = model
        self._shares: dict[bytes, NDArray[np.float32]] = {}
        movements = model.network.movements
        # A replayed green has lasted as long as its random queue needed.
        replayed = {s for s, signal in enumerate(model.network.signals) if signal.replayed}
        held = (m for m in movements if (m.signal != UNSIGNALLED or m.yields_to) and m.signal not in replayed)
        self._links = np.unique([m.source for m in held]).astype(int)
        source = np.array([m.source for m in movements])
        self._movements = np.flatnonzero(np.isin(source, self._links))
        self._owner = np.searchsorted(self._links, source[self._movements])
        count = len(self._movements)
        self._by_link = csr_array(
            (np.ones(count, np.float32), (self._owner, np.arange(count))), shape=(len(self._links), count)
        )

    def delay(self, flows: Flows) -> NDArray[np.float32]:
        """Vehicle-seconds as [plan, link]."""
        return np.asarray(self.by_interval(flows).sum(axis=1))

    def by_interval(self, flows: Flows) -> NDArray[np.float32]:
        """Vehicle-seconds as [plan, interval, link]."""
        intervals, _, count, plans = flows.totals.shape
        result = np.zeros((plans, intervals, count), np.float32)
        if not len(self._links):
            return result
        middle = np.cumsum(flows.seconds) - flows.seconds / 2
        weights = np.exp(-0.5 * ((middle[:, None] - middle) / SMOOTHING) ** 2)
        weights = (weights / (weights @ flows.seconds)[:, None]).astype(np.float32)

        def rate(totals: NDArray[np.float32]) -> NDArray[np.float32]:
            """Smoothed veh/s, as [link or movement, interval, plan]."""
            return np.asarray(weights @ totals.transpose(1, 0, 2))

        demand = self._model.demand
        if (key := flows.seconds.tobytes()) not in self._shares:
            near = np.exp(
                -0.5 * ((middle[:, None] - demand.period * (0.5 + np.arange(len(demand.shares)))) / SMOOTHING) ** 2
            )
            near[:, -1] += 1e-30  # the last period goes on for ever
            mean = (near / near.sum(axis=1, keepdims=True)) @ demand.shares[:, self._movements]
            self._shares[key] = mean.T.astype(np.float32)
        shares = self._shares[key]
        flow = rate(flows.totals[:, kernel.OUTFLOW, self._links])
        headways = shares[:, :, None] / (rate(flows.served[:, self._movements]) + np.float32(1e-3))
        headway = (self._by_link @ headways.reshape(len(headways), -1)).reshape(-1, intervals, plans)
        x = np.minimum(flow * headway, np.float32(1))
        spare, served = 1 - x, np.float32(BUILD_UP) / headway
        queue = served / 4 * (np.sqrt(spare * spare + 4 * np.square(x * x) / served) - spare)
        result[:, :, self._links] = queue.T * flows.seconds[:, None]
        return result
