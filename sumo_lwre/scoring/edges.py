"""The traffic on edges as SUMO would measure it, and what it emits."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from sumo_lwre.emissions.worst_case import SECONDS_PER_HOUR, rates
from sumo_lwre.ltm.booking import Booking, Sums, Term
from sumo_lwre.ltm.flows import Flows
from sumo_lwre.ltm.kernel import OUTFLOW
from sumo_lwre.model.arrays import Array
from sumo_lwre.model.relation import Relation


class EdgeTraffic(NamedTuple):
    """`occupancy` is [edge, plan, interval], with so many `seconds` in each. The counts are [edge, plan]."""

    seconds: Array
    occupancy: Array
    left: Array
    stopped: Array

    def grams(self, e: int, relation: Relation, case: Callable[..., Array]) -> Array:
        """Of edge e, by plan."""
        counted = relation.per_vehicle * self.left[e] + relation.per_stop * self.stopped[e]
        return np.asarray(case(relation, self.occupancy[e], float(self.seconds.mean())) + counted)


class EdgeMeter:
    """For `edges`, each given as its links."""

    def __init__(self, booking: Booking, edges: Sequence[Sequence[int]]) -> None:
        self._edges, self._queued = edges, booking.queued
        left = [[Term(OUTFLOW, i, 1.0) for i in links] for links in edges]
        self._sums = Sums([*map(booking.on_edge, edges), *left, *map(booking.stopped, edges)])

    def read(self, flows: Flows, interval: float, overflow: Array | None) -> EdgeTraffic:
        """`overflow` is the vehicle-seconds in random queues, as [plan, link]."""
        cuts = np.arange(0, len(flows.seconds), max(1, round(interval / flows.seconds[0])))
        seconds = np.add.reduceat(flows.seconds, cuts)
        held, left, stopped = np.split(self._sums.of(flows), 3)
        occupancy = np.maximum(np.add.reduceat(held, cuts, axis=2), 0.0) / seconds
        if overflow is not None:
            waiting = overflow * self._queued / seconds.sum()
            for e, links in enumerate(self._edges):
                occupancy[e] += waiting[:, links].sum(axis=1, keepdims=True)
        return EdgeTraffic(seconds, occupancy, left.sum(axis=2), stopped.sum(axis=2))


def junction_rate(relations: Iterable[Relation]) -> float:
    """Grams for a vehicle-second inside a junction, which has no relation: the median of the edges' slopes."""
    slopes = [float(np.diff(rates(relation, [1.0, 2.0]))[0]) for relation in relations]
    return float(np.median(slopes or [0.0])) / SECONDS_PER_HOUR
