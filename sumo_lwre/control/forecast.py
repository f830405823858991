"""Predict a district's delay under a batch of schedules, from the traffic that is there now."""

from __future__ import annotations

from typing import Any

import numpy as np

from sumo_lwre.control.averages import MeanFlows
from sumo_lwre.control.district import District
from sumo_lwre.control.estimate import Traffic
from sumo_lwre.control.outlook import INTERVALS, Outlook
from sumo_lwre.control.rules import Ticks
from sumo_lwre.ltm import kernel
from sumo_lwre.ltm.compiling import compiled
from sumo_lwre.ltm.simulator import Simulator
from sumo_lwre.ltm.vector import WIDTH, aligned
from sumo_lwre.model.arrays import Array

SPREAD = 0.1  # of a vehicle's travel time, by which it may be early or late
LEAST_FLUENCY = 0.01


class Forecast:
    """The model of one district, whose memory is filled again for each batch.

    `timeline` is shared by all districts. It has a row for each signal, with the steps from now at which
    its phases start, as the kernel reads them, and then WIDTH rows for the schedules on trial.
    """

    def __init__(self, district: District, signal: int, outlook: Outlook, timeline: Ticks) -> None:
        self._district, self._outlook, self._weights = district, outlook, outlook.weights
        simulator = Simulator(district.model)
        self._layout, self._gates = simulator.layout, simulator.gates
        self._empty, self._start, self._memory = (simulator.memory() for _ in range(3))
        self._origins = district.links[self._layout.origin.astype(np.int64)]
        self._source = np.array([m.source for m in district.model.network.movements])

        rows = np.repeat(district.signals[:, None], WIDTH, axis=1)
        rows[district.signals == signal] = len(timeline) - WIDTH + np.arange(WIDTH)
        self._starts = timeline.reshape(-1)
        frames = np.repeat(self._gates.first_frame[:-1], WIDTH)
        self._rewound = np.column_stack([frames, rows.ravel() * timeline.shape[1], frames])

        self._totals = aligned(INTERVALS, kernel.TOTALS, len(district.links))
        self._service = aligned(INTERVALS, len(district.movements))

    def start_from(self, traffic: Traffic, flows: MeanFlows, prices: Array) -> None:
        """The mean flows come in at the district's borders. `prices` is [kernel total, link of the network]."""
        start, district = self._start, self._district
        links, movements, feeders = district.links, district.movements, district.feeders
        fed = np.bincount(flows.target[feeders], flows.flow[feeders], len(flows.inflow))
        self._layout.inflow[0] = (flows.inflow + fed)[self._origins]
        self._prices = prices.take(links, axis=1)
        start.links[:] = self._empty.links
        start.moves[:] = self._empty.moves
        fluency = traffic.fluency[movements, None].clip(LEAST_FLUENCY)
        start.saturation[:] = self._empty.saturation * fluency
        start.moves[:, kernel.OPEN] *= fluency
        start.moves[:, kernel.BAY] = traffic.bay[movements, None]
        start.outside[:, 0] = traffic.backlog[self._origins, None]
        held = np.bincount(self._source, traffic.bay[movements]).astype(np.float64)
        _place(links, traffic.link, traffic.seconds, self._layout.ring, start.ring, held)
        start.links[:-1, kernel.HELD] = held[:, None]
        start.links[:-1, kernel.ROOM] -= held[:, None]

    def costs(self) -> Array:
        """The discounted cost of each schedule on trial."""
        for target, values in zip(self._memory, self._start, strict=True):
            target[:] = values
        cursor = self._rewound.copy()
        cursor[:, 0] = self._starts[cursor[:, 1]]
        steps, every = self._outlook.horizon, self._outlook.interval
        kernel.advance(
            self._layout, self._gates, self._memory, self._starts, cursor, steps, every, self._totals, self._service
        )
        return _weigh(self._totals, self._weights, self._prices)


@compiled
def _place(links: Ticks, link: Ticks, seconds: Array, bounds: Ticks, ring: Any, held: Array) -> None:
    """Enter each vehicle into its link's inflow history, spread over the time in which it may reach the head."""
    ring[:] = 0
    for v in range(len(link)):
        i = np.searchsorted(links, link[v])
        if i == len(links) or links[i] != link[v]:
            continue
        held[i] += 1
        half = max(1.0, SPREAD * seconds[v])
        early, late = seconds[v] - half, seconds[v] + half
        for step in range(int(np.floor(early)), int(np.ceil(late))):
            slot = min(bounds[i, 0] + max(step, 0), bounds[i, 1] - 1)
            ring[slot] += (min(late, step + 1) - max(early, step)) / (2 * half)


@compiled
def _weigh(totals: Any, discount: Array, prices: Array) -> Array:
    costs = np.zeros(totals.shape[-1])
    for k in range(len(discount)):
        for total in range(len(prices)):
            for i in range(prices.shape[1]):
                weight = discount[k] * prices[total, i]
                if weight != 0:
                    for plan in range(len(costs)):
                        costs[plan] += weight * totals[k, total, i, plan]
    return costs
