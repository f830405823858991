"""The objective and the caps, as a price for each second that a vehicle queues on each link.

An edge's emissions are a part that no timing changes, from driving its length, plus the slope of its
emission rate against occupancy times the seconds spent queueing there.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from sumo_lwre.emissions.worst_case import rates
from sumo_lwre.ltm import kernel
from sumo_lwre.model.arrays import Array
from sumo_lwre.model.goals import Cap, Objective
from sumo_lwre.model.network import Network
from sumo_lwre.model.people import CAR_OCCUPANCY, WALKERS, people_in
from sumo_lwre.model.relation import Relation

Meter = Callable[[str, tuple[str, ...]], float]
"""Grams per second of a pollutant on some edges; with none, in the whole network."""

ELSEWHERE = 0.1  # the price of delay that the objective does not count, so that nobody is forgotten
QUEUE = np.array([1.0, 6.0])  # the occupancies between which a relation's slope is taken
RECENT = 180.0  # seconds over which the rate of spending is averaged
GAIN = 0.2  # rise of a cap's price in each second, per share by which spending is too fast
HIGHEST_PRICE = 20.0


class CapAccount:
    """What is left of a cap. Its `price` rises while the rest would not last until `end`, and falls while it would."""

    def __init__(self, cap: Cap, end: float) -> None:
        self.cap, self._end = cap, end
        self.used = self.price = 0.0
        self._grams = self._seconds = 0.0

    def spend(self, grams: float, seconds: float, now: float) -> None:
        kept = np.exp(-seconds / RECENT)
        self._grams, self._seconds = kept * self._grams + grams, kept * self._seconds + seconds
        self.used += grams
        affordable = max(self.cap.limit - self.used, 1e-9) / max(self._end - now, RECENT / 10)
        excess = min(1.0, self._grams / self._seconds / affordable - 1)
        self.price = float(np.clip(self.price + GAIN * excess * seconds, 0.0, HIGHEST_PRICE))


class Prices:
    """`relations[pollutant][edge]` covers the objective's and the caps' pollutants. Caps are in grams.

    `walker` is the price of a second that someone waits at a crossing.
    """

    def __init__(
        self,
        network: Network,
        objective: Objective,
        caps: Sequence[Cap],
        relations: Mapping[str, Mapping[str, Relation]],
        end: float,
        occupancy: Mapping[str, float] | None = None,
    ) -> None:
        self._edges, self._objective, self._relations = [link.edge for link in network.links], objective, relations
        self.budgets = [CapAccount(cap, end) for cap in caps]
        self._capped = [self._weights(cap.pollutant, cap.edges) for cap in caps]
        self._counted = self._weights(objective.emitted, objective.edges)
        self.walker = 0.0
        if objective.name == "people":  # counted in cars, which the caps' prices are measured against
            self._counted = np.array([link.people(occupancy or {}) for link in network.links]) / CAR_OCCUPANCY
            self.walker = people_in(WALKERS, occupancy or {}) / CAR_OCCUPANCY
        self._emitted = dict.fromkeys(objective.edges if objective.name == "equity" else (), 0.0)

    def _weights(self, pollutant: str, edges: tuple[str, ...]) -> Array:
        """By link, what a queued second adds there, with a mean of 1 on these edges and 0 elsewhere."""
        chosen = np.isin(self._edges, edges) if edges else np.ones(len(self._edges), bool)
        relations = self._relations.get(pollutant, {})
        slopes = [np.diff(rates(relations[edge], QUEUE))[0] if edge in relations else 0.0 for edge in self._edges]
        weights = np.maximum(slopes, 0.0) * chosen
        return np.asarray(weights / weights[chosen].mean() if weights.any() else chosen, float)

    def spend(self, meter: Meter, seconds: float, now: float) -> None:
        """Book what was emitted in the `seconds` up to now."""
        for budget in self.budgets:
            budget.spend(meter(budget.cap.pollutant, budget.cap.edges) * seconds, seconds, now)
        for edge in self._emitted:
            self._emitted[edge] += meter(self._objective.pollutant, (edge,)) * seconds

    def table(self) -> Array:
        """The price of each of the kernel's totals, as [total, link]."""
        table = np.zeros((kernel.TOTALS, len(self._edges)))
        counted = self._counted
        if self._emitted:  # equity: relieve each edge by as much as it has emitted more than the cleanest
            least, most = min(self._emitted.values()), max(self._emitted.values())
            counted = counted * [(self._emitted.get(edge, least) - least) / (most - least or 1) for edge in self._edges]
        if self._objective.name == "throughput" and self._objective.edges:
            table[kernel.OUTFLOW], counted = -counted / ELSEWHERE, 0 * counted
        table[kernel.QUEUED] = np.maximum(counted, ELSEWHERE)
        for budget, weights in zip(self.budgets, self._capped, strict=True):
            table[kernel.QUEUED] += budget.price * weights
        table[kernel.OUTSIDE] = table[kernel.QUEUED]  # keeping vehicles out saves nothing
        return table
