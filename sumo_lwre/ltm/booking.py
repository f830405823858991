"""Book the model's vehicles where SUMO does: on an edge, or in the junction before it.

A link begins at the stop line before it, so it holds a junction's interior too. All that is booked is linear in the
kernel's totals, and so serves the MILPs as well.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array

from sumo_lwre.ltm.condense import free_flows
from sumo_lwre.ltm.flows import Flows
from sumo_lwre.ltm.kernel import OCCUPANCY, OUTFLOW, QUEUED, STOPS
from sumo_lwre.ltm.layout import lags
from sumo_lwre.model.arrays import Array
from sumo_lwre.model.network import EXIT, TrafficModel

QUEUE_REACH = 10.0  # metres; on a shorter edge, much of what the model queues there stands in a junction
REAL_STOPS = 0.8  # the rest of the model's stops are a moment's slowing
JUNCTION_START = 2.0  # seconds that a vehicle which pulls away loses inside the junction


class Term(NamedTuple):
    """One of the kernel's totals on one link, with its weight."""

    total: int
    link: int
    weight: float


class Booking:
    """By link: the shares of `moving` and of `queued` vehicles that are on its edge."""

    def __init__(self, model: TrafficModel) -> None:
        self._model, links = model, model.network.links
        self.moving, self.queued = np.ones(len(links)), np.ones(len(links))
        for i, link in enumerate(links):
            if link.edge_time is not None:
                lag, _, smoothing = lags(link, model.step)
                self.moving[i] = link.edge_time / (model.step * (lag + 1 / smoothing - 1))
                self.queued[i] = 1 - math.exp(-link.length / QUEUE_REACH)
        flows = free_flows(model)
        through = flows.sum(axis=0) + 1e-12
        self._from_outside = model.demand.inflow.sum(axis=0) / through
        self._feeders: dict[int, list[tuple[int, float]]] = defaultdict(list)
        for m, movement in enumerate(model.network.movements):
            if movement.target != EXIT:
                share = flows[:, movement.source] @ model.demand.shares[:, m] / through[movement.source]
                self._feeders[movement.target].append((movement.source, float(share)))

    def on_edge(self, links: Sequence[int]) -> list[Term]:
        """Vehicle-seconds on the edge of these links. Those that pull away before it are slower on it."""
        step, terms = self._model.step, []
        for i in links:
            terms += [
                Term(OCCUPANCY, i, float(step * self.moving[i])),
                Term(QUEUED, i, float(step * (self.queued[i] - self.moving[i]))),
            ]
            slower = self._model.network.links[i].pull_away
            terms.append(Term(OUTFLOW, i, float(slower * self._from_outside[i])))
            terms += [Term(STOPS, source, slower * share) for source, share in self._feeders[i]]
        return [term for term in terms if term.weight]

    def in_junction(self, links: Sequence[int]) -> list[Term]:
        """Vehicle-seconds in the junction before these links."""
        step, terms = self._model.step, []
        for i in links:
            if self._model.network.links[i].edge_time is not None:
                moving, queued = max(0.0, 1 - float(self.moving[i])), 1 - float(self.queued[i])
                terms += [Term(OCCUPANCY, i, step * moving), Term(QUEUED, i, step * (queued - moving))]
                terms += [Term(STOPS, source, JUNCTION_START * share) for source, share in self._feeders[i]]
        return terms

    def stopped(self, links: Sequence[int]) -> list[Term]:
        """Vehicles that stop on these links, or on the one before."""
        feeding = ((source, share) for i in links for source, share in ((i, 1.0), *self._feeders[i]))
        return [Term(STOPS, source, REAL_STOPS * share) for source, share in feeding]


class Sums:
    """Several sums of terms, to be taken of many runs."""

    def __init__(self, sums: Sequence[Sequence[Term]]) -> None:
        rows = np.array([n for n, terms in enumerate(sums) for _ in terms], int)
        table = np.array([term for terms in sums for term in terms], float).reshape(-1, 3)
        used, columns = np.unique(table[:, :2].astype(int), axis=0, return_inverse=True)
        self._totals, self._links = used.T
        self._matrix = coo_array((table[:, 2], (rows, columns.ravel())), shape=(len(sums), len(used))).tocsr()

    def of(self, flows: Flows) -> Array:
        """As [sum, plan, interval]."""
        intervals, plans = flows.totals.shape[0], flows.totals.shape[-1]
        totals = flows.totals[:, self._totals, self._links].transpose(1, 2, 0).reshape(-1, plans * intervals)
        return np.asarray((self._matrix @ totals).reshape(-1, plans, intervals))
