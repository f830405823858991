"""All that a controller knows of demand: mean flows and turning shares, corrected by past counts."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from scipy.sparse import csc_array, eye_array
from scipy.sparse.linalg import splu

from sumo_lwre.model.arrays import Array
from sumo_lwre.model.network import EXIT, Demand, TrafficModel

RECENT = 300.0  # seconds over which counts are remembered
PRIOR_SECONDS = 200.0  # of counting that an entry's long-run mean is worth
PRIOR_VEHICLES = 20.0  # counted, that the mean level of all demand is worth


def averaged(model: TrafficModel) -> TrafficModel:
    """The model with one inflow and one set of shares for all time, so that it tells of no departure."""
    demand = model.demand
    periods = np.flatnonzero(demand.inflow.any(axis=1))[-1] + 1
    inflow, shares = (table[:periods].mean(axis=0, keepdims=True) for table in (demand.inflow, demand.shares))
    return replace(model, demand=Demand(model.end - model.begin, inflow, shares))


class MeanFlows:
    """Flows in veh/s on an `averaged` model: `inflow` from outside by link, and `flow` by movement."""

    def __init__(self, model: TrafficModel) -> None:
        links, movements = model.network.links, model.network.movements
        self.shares, self._mean = model.demand.shares[0], model.demand.inflow[0]
        self.source = np.array([m.source for m in movements])
        self.target = np.array([m.target for m in movements])
        inner = self.target != EXIT
        onward = csc_array((self.shares[inner], (self.target[inner], self.source[inner])), shape=(len(links),) * 2)
        self._solver = splu(csc_array(eye_array(len(links)) - onward))
        # Vehicles choose their first lane as they please, so counts are pooled by edge.
        _, self._edge = np.unique([link.edge for link in links], return_inverse=True)
        self._edge_mean = np.bincount(self._edge, self._mean)
        self._counted, self._seconds = np.zeros(len(self._edge_mean)), 0.0
        self.refresh()

    def count(self, entered: Array, seconds: float) -> None:
        """Take in the vehicles that entered at each link in the last `seconds`."""
        kept = np.exp(-seconds / RECENT)
        self._counted = kept * self._counted + np.bincount(self._edge, entered)
        self._seconds = kept * self._seconds + seconds

    def refresh(self) -> None:
        level = (self._counted.sum() + PRIOR_VEHICLES) / (self._edge_mean.sum() * self._seconds + PRIOR_VEHICLES)
        rate = (self._counted + PRIOR_SECONDS * level * self._edge_mean) / (self._seconds + PRIOR_SECONDS)
        self.inflow: Array = self._mean * (rate / np.maximum(self._edge_mean, 1e-12))[self._edge]
        self.through: Array = self._solver.solve(self.inflow)
        self.flow: Array = self.through[self.source] * self.shares
