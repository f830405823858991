"""The linear core of the link transmission model, as constraints. `ltm.kernel` runs the same equations forward.

As there, the state is held as differences of the cumulative counts: queue = A - Q, and room = V(k - lag_b) +
storage - U(k). Their bound of zero is the cumulative form of the paper's demand and supply.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cache

import numpy as np

from sumo_lwre.ltm.layout import lags, storage
from sumo_lwre.milp.builder import Expr, Index, Milp, is_constant, total
from sumo_lwre.milp.past import Past
from sumo_lwre.model.arrays import Array
from sumo_lwre.model.network import EXIT, TrafficModel

Series = list[Expr]
"""One value for each step, in vehicles."""

UNUSED_SHARE = 1e-9


class Core:
    """Flows and states, as [link or movement][step]. `service` is what each movement's signal and foes let pass.

    Flows are only limited from above, so the solver may hold vehicles back; see `holding.forbid_holding`.
    `averaged` is for steps of several cycles: lags are fractions of a step, and bays and dispersion are dropped.
    Without a `past`, the network starts empty.
    """

    def __init__(
        self,
        milp: Milp,
        model: TrafficModel,
        service: Sequence[Series],
        *,
        averaged: bool = False,
        past: Past | None = None,
    ) -> None:
        self.milp, self.model, self.service, self.past = milp, model, service, past or Past.empty(model)
        links, movements, step = model.network.links, model.network.movements, model.step
        self.steps, self._averaged = range(model.steps), averaged
        rows = ((np.arange(model.steps) + 0.5) * step // model.demand.period).astype(int)
        self.shares = model.demand.shares.take(rows, axis=0, mode="clip").T.tolist()
        self.demand = (model.demand.inflow.take(rows, axis=0, mode="clip") * step).T.tolist()
        self.capacity = [float(link.capacity * step) for link in links]
        self.saturation = [float(movement.saturation_flow * step) for movement in movements]
        self.bay_size = [0.0 if averaged else float(movement.bay) for movement in movements]
        self.leaving: list[list[int]] = [[] for _ in links]
        self.entering: list[list[int]] = [[] for _ in links]
        for m, movement in enumerate(movements):
            self.leaving[movement.source].append(m)
            if movement.target != EXIT:
                self.entering[movement.target].append(m)
        self.lags: list[tuple[float, float, float]] = [lags(link, step) for link in links]
        self.storage = [float(storage(link, step)) for link in links]
        if averaged:
            self.lags = [(link.free_flow_time / step, link.wave_time / step, 1.0) for link in links]
            self.storage = [max(x.storage, x.capacity * (x.free_flow_time + x.wave_time)) for x in links]

        self.link_index: list[Index] = [(link.id,) for link in links]
        self.movement_index: list[Index] = [
            (links[turn.source].id, "exit" if turn.target == EXIT else links[turn.target].id) for turn in movements
        ]
        self.head = [self._series("head", self.link_index[i], self.capacity[i]) for i in range(len(links))]
        self.flow, self.bay = zip(*map(self._bays, range(len(movements))), strict=True)
        self.outflow = [self._outflow(i) for i in range(len(links))]
        self.admitted, self.outside = zip(*map(self._entry, range(len(links))), strict=True)
        self.inflow = [self._junction(i) for i in range(len(links))]
        self.queue = [self._demand(i) for i in range(len(links))]
        self.room = [self._supply(i) for i in range(len(links))]
        for i in range(len(links)):
            self._signals(i)
            self._lanes(i)
        self.held = cache(self._held)

    def _series(self, family: str, of: Index, high: float = math.inf) -> Series:
        return [self.milp.variable(family, high, at=(*of, k)) for k in self.steps]

    def _stock(
        self, family: str, of: Index, gains: Series, losses: Series, first: float = 0.0, high: float = math.inf
    ) -> Series:
        """0 <= stock(k) = stock(k - 1) + gains(k) - losses(k) <= high."""
        stock = self._series(family, of, high)
        for k, (now, before, gain, loss) in enumerate(zip(stock, [first, *stock], gains, losses, strict=False)):
            self.milp.require(family, now - before - gain + loss == 0, (*of, k))
        return stock

    def _bays(self, m: int) -> tuple[Series, Series]:
        """0 <= B(k) = B(k - 1) + alpha q - y <= bay. Without a bay, y = alpha q: first in, first out."""
        head = self.head[self.model.network.movements[m].source]
        turning = [share * q if share > UNUSED_SHARE else 0.0 for share, q in zip(self.shares[m], head, strict=True)]
        if not self.bay_size[m]:
            return turning, [0.0 for _ in self.steps]
        flow = self._series("flow", self.movement_index[m], self.saturation[m])
        return flow, self._stock("bay", self.movement_index[m], turning, flow, self._in_bay(m), self.bay_size[m])

    def _in_bay(self, m: int) -> float:
        """At the start, each bay has its share of the link's queue, as far as that fits."""
        return min(self.bay_size[m], self.shares[m][0] * float(self.past.queue[self.model.network.movements[m].source]))

    def _outflow(self, i: int) -> Series:
        if not self.has_bays(i):
            return self.head[i]
        return [total(self.flow[m][k] for m in self.leaving[i]) for k in self.steps]

    def _entry(self, i: int) -> tuple[Series, Series]:
        """Vehicles that the link does not admit wait outside."""
        if not any(self.demand[i]) and self.past.outside[i] < UNUSED_SHARE:
            return [0.0 for _ in self.steps], [0.0 for _ in self.steps]
        admitted = self._series("admitted", self.link_index[i], self.capacity[i])
        return admitted, self._stock(
            "outside", self.link_index[i], self.demand[i], admitted, float(self.past.outside[i])
        )

    def _junction(self, i: int) -> Series:
        """inflow = admitted + the sum of the y that lead here <= C dt."""
        if not self.entering[i]:
            return list(self.admitted[i])
        inflow = self._series("inflow", self.link_index[i], self.capacity[i])
        for k in self.steps:
            turning_in = total(self.flow[m][k] for m in self.entering[i])
            self.milp.require("inflow", inflow[k] - self.admitted[i][k] - turning_in == 0, (*self.link_index[i], k))
        return inflow

    def _demand(self, i: int) -> Series:
        """q(k) <= A(k) - Q(k - 1), with arrivals a(k) = a(k - 1) + F (inflow(k - lag_f) - a(k - 1))."""
        lag, _, smoothing = self.lags[i]
        arrivals = _delayed(self.inflow[i], lag, self.past.inflow[i])
        if smoothing < 1:
            lagged, arrivals = arrivals, self._series("arrivals", self.link_index[i])
            earlier = [float(self.past.arriving[i]), *arrivals]
            for k in self.steps:
                balance = arrivals[k] - (1 - smoothing) * earlier[k] - smoothing * lagged[k]
                self.milp.require("arrivals", balance == 0, (*self.link_index[i], k))
        first = max(0.0, float(self.past.queue[i]) - sum(map(self._in_bay, self.leaving[i])))
        return self._stock("queue", self.link_index[i], arrivals, self.head[i], first)

    def _supply(self, i: int) -> Series:
        """inflow(k) <= V(k - lag_b) + storage - U(k - 1): spillback."""
        lag, left = self.lags[i][1], self.past.outflow[i]
        first = max(0.0, self.storage[i] - float(self.past.held[i] + left[::-1][: int(lag)].sum()))
        return self._stock("room", self.link_index[i], _delayed(self.outflow[i], lag, left), self.inflow[i], first)

    def _signals(self, i: int) -> None:
        """y <= s dt opening gaps."""
        for m in self.leaving[i]:
            for k in self.steps:
                flow, service = self.flow[m][k], self.service[m][k]
                if not is_constant(flow) and not (is_constant(service) and service >= self.saturation[m]):
                    self.milp.require("signal", flow <= service, (*self.movement_index[m], k))

    def _lanes(self, i: int) -> None:
        """The sum of y / (s dt) <= 1: movements share the link's lanes."""
        for k in self.steps:
            if not self.has_bays(i):
                headway = sum(self.shares[m][k] / self.saturation[m] for m in self.leaving[i])
                self.head[i][k].upper = 1 / max(headway, 1 / self.capacity[i])
            elif len(self.leaving[i]) > 1:
                self.milp.require("lanes", self.lane_use(i, k) <= 1, (*self.link_index[i], k))

    def _held(self, i: int) -> Series:
        """N(k) = U(k) - V(k), the link's occupancy at the end of each step."""
        return self._stock("held", self.link_index[i], self.inflow[i], self.outflow[i], float(self.past.held[i]))

    def has_bays(self, i: int) -> bool:
        return any(self.bay_size[m] for m in self.leaving[i])

    def lane_use(self, i: int, k: int) -> Expr:
        return total(self.flow[m][k] * (1 / self.saturation[m]) for m in self.leaving[i])

    def time_in(self, stock: Series) -> Expr:
        """Vehicle-seconds. The forward model counts at the end of each step; over long steps, a stock is a ramp."""
        return self.model.step * total([*stock[:-1], stock[-1] * 0.5 if self._averaged else stock[-1]])

    def delay(self, i: int) -> Expr:
        """Vehicle-seconds beyond the free-flow time on the link, and waiting to enter it."""
        stocks = (self.queue[i], self.outside[i], *(self.bay[m] for m in self.leaving[i]))
        return total(map(self.time_in, stocks))

    def departures(self, chosen: Sequence[int] | None) -> Series:
        """Vehicles that leave the chosen links in each step; with None, those that leave the network."""
        if chosen is not None:
            return [total(self.outflow[i][k] for i in chosen) for k in self.steps]
        exits = [(m, x.source) for m, x in enumerate(self.model.network.movements) if x.target == EXIT]
        return [total(self.shares[m][k] * self.outflow[i][k] for m, i in exits) for k in self.steps]


def _delayed(series: Series, lag: float, before: Array) -> Series:
    """The series `lag` steps later, after those `before` it. A part of a step shares each value between two."""
    whole, part = int(lag), float(lag % 1)
    padded = [*([0.0] * (whole + 1) + before[-whole - 1 :].tolist())[-whole - 1 :], *series]
    if not part:
        return padded[1 : len(series) + 1]
    return [(1 - part) * padded[k + 1] + part * padded[k] for k in range(len(series))]
