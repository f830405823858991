"""What a network holds when the MILP's window begins."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from sumo_lwre.ltm.flows import Flows
from sumo_lwre.ltm.layout import lags
from sumo_lwre.model.arrays import Array
from sumo_lwre.model.network import TrafficModel


@dataclass(frozen=True, eq=False)
class Past:
    """In vehicles, by link. `inflow` and `outflow` are [link, step], and end with the step before the window.

    `arriving` reached the link's head in that step. `queue` includes those in bays.
    """

    inflow: Array
    outflow: Array
    arriving: Array
    queue: Array
    outside: Array
    held: Array

    @classmethod
    def empty(cls, model: TrafficModel) -> Past:
        count = len(model.network.links)
        return cls(np.zeros((count, 0)), np.zeros((count, 0)), *np.zeros((4, count)))

    @classmethod
    def before(cls, first: int, model: TrafficModel, flows: Flows) -> Past:
        """Before step `first` of a forward run that has totals for every step."""
        if not first:
            return cls.empty(model)
        inflow, outflow = (np.maximum(part[0, :first].T, 0).astype(float) for part in (flows.inflow, flows.outflow))
        arriving = []
        for link, entered in zip(model.network.links, inflow, strict=True):
            lag, _, smoothing = lags(link, model.step)
            due = entered[: max(first - lag, 0)][::-1]
            arriving.append(smoothing * due @ (1 - smoothing) ** np.arange(len(due)))
        queue, outside = (part[0, first - 1] / model.step for part in (flows.queue_time, flows.outside_time))
        stocks = np.maximum([queue, outside, flows.present[0, first - 1]], 0).astype(float)
        return cls(inflow, outflow, np.array(arriving), *stocks)
