"""One signal's green seconds per period, and the waiting that they cause within each cycle."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

import numpy as np
from numpy.typing import NDArray

from sumo_lwre.ltm.gates import onset_steps, openings
from sumo_lwre.ltm.overflow import BUILD_UP
from sumo_lwre.milp.builder import Expr, Milp, is_constant, total, value
from sumo_lwre.milp.curves import Segments
from sumo_lwre.milp.frozen import yielding_phases
from sumo_lwre.model.arrays import Array
from sumo_lwre.model.network import Movement, TrafficModel
from sumo_lwre.model.signals import Signal, is_green_stage

RED_KNOTS = 7
GREEN_RATIO = 1.3  # between knots, so that chords of 1 / green are under 2% too high
LOADS = np.array([0.0, 0.4, 0.6, 0.72, 0.81, 0.88, 0.94, 1.0, 1.05])
HIGHEST_FLOW_RATIO = 0.9  # Webster's delay has no meaning at 1


@dataclass(frozen=True, eq=False)
class Quantity:
    """A convex function of the greens: a bound from `above` that can be met, a tangent `below`, and their `start`."""

    above: Expr
    below: Expr
    start: float

    @classmethod
    def linear(cls, expr: Expr) -> Quantity:
        return cls(expr, expr, value(expr))

    @classmethod
    def weighted(cls, terms: Sequence[tuple[float, Quantity]]) -> Quantity:
        above, below = total(w * q.above for w, q in terms), total(w * q.below for w, q in terms)
        return cls(above, below, sum(w * q.start for w, q in terms))

    def through(self, milp: Milp, knots: Array, heights: Array) -> Quantity:
        """A convex piecewise-linear function of this quantity, which must rise unless the quantity is linear."""
        j = int(np.clip(np.searchsorted(knots, self.start) - 1, 0, len(knots) - 2))
        slope = float((heights[j + 1] - heights[j]) / (knots[j + 1] - knots[j]))
        start = float(heights[j] + slope * (self.start - knots[j]))
        if is_constant(self.above):
            return Quantity(start, start, start)
        return Quantity(
            Segments(milp, self.above, knots).curve(heights), start + slope * (self.below - self.start), start
        )


@dataclass(frozen=True, eq=False)
class Stream:
    """A movement in one period: its `flow` in veh/s, and its gap factor."""

    movement: Movement
    flow: float
    gaps: float


class Greens:
    """Each stage gains or loses whole seconds on `start`, which is [period, phase]. The cycle stays."""

    def __init__(self, milp: Milp, model: TrafficModel, signal: Signal, start: Array) -> None:
        self._milp, self._model, self._signal, self.start = milp, model, signal, start
        self.cycle = float(start[0].sum())
        self.changes = [{p: self._change(p, row[p]) for p in signal.stages} for row in start.tolist()]
        self.seconds = [
            [seconds + changes.get(p, 0.0) for p, seconds in enumerate(row)]
            for row, changes in zip(start.tolist(), self.changes, strict=True)
        ]
        for changes in self.changes:
            milp.require("cycle", total(changes.values()) == 0)
        self._limit_waits()
        self._known: dict[tuple[object, ...], Quantity] = {}
        self._tables: dict[Movement, tuple[Array, NDArray[np.bool_]]] = {}

    def _change(self, p: int, seconds: float) -> Expr:
        phase = self._signal.phases[p]
        low, high = math.ceil(phase.shortest - seconds - 1e-9), math.floor(min(phase.longest, self.cycle) - seconds)
        change = self._milp.variable("green", max(high, 0), low=min(low, 0), integer=True)
        change.set_value(0, skip_validation=True)
        return change

    def _limit_waits(self) -> None:
        """No green stage waits longer than the cycle limit where the timing changes."""
        for before, after in pairwise(self.seconds):
            for p, phase in enumerate(self._signal.phases):
                if is_green_stage(phase.state):
                    self._milp.require("wait", total([*before[p + 1 :], *after[:p]]) <= self._signal.cycle_limit + 1e-7)

    def variation(self) -> Expr:
        """The seconds by which the stages differ from one period to the next."""
        steps = []
        for before, after in pairwise(self.seconds):
            for p in self._signal.stages:
                steps.append(self._milp.variable("variation"))
                self._milp.require("variation", steps[-1] >= after[p] - before[p])
        return total(steps)

    def chosen(self) -> Array:
        """The loaded solution's changes, as [period, phase]."""
        return np.rint([[value(changes.get(p, 0)) for p in range(self.start.shape[1])] for changes in self.changes])

    def _table(self, movement: Movement) -> tuple[Array, NDArray[np.bool_]]:
        if movement not in self._tables:
            network = self._model.network
            self._tables[movement] = (
                openings(network, movement, self._model.step),
                yielding_phases(network, movement),
            )
        return self._tables[movement]

    def _effective(self, period: int, movement: Movement, gaps: float) -> tuple[Array, float]:
        """Effective green in seconds: a weight for each phase's length, and what the onsets add."""
        table, yields = self._table(movement)
        table = table * np.where(yields, gaps, 1.0)[:, None]
        onset = np.minimum(self.start[period], onset_steps(self._model.step) * self._model.step)
        return table[:, 1], float(onset @ (table[:, 0] - table[:, 1]))

    def _sum(self, period: int, weights: Array, constant: float) -> Expr:
        return constant + total(w * d for w, d in zip(weights.tolist(), self.seconds[period], strict=True) if w)

    def opening(self, period: int, movement: Movement, gaps: float) -> Expr:
        """The share of its saturation flow that the movement gets over a cycle."""
        weights, onsets = self._effective(period, movement, gaps)
        floor = weights @ [phase.shortest for phase in self._signal.phases]
        return self._sum(period, weights / self.cycle, max(onsets, -float(floor)) / self.cycle)

    def _curve(
        self, period: int, weights: Array, constant: float, function: Callable[[Array], Array], geometric: bool
    ) -> Quantity:
        """A convex function of a weighted sum of the phases, over all that the sum can be."""
        key = (period, weights.tobytes(), constant, geometric)
        if key not in self._known:
            shortest = np.array([phase.shortest for phase in self._signal.phases])
            constant = max(constant, 0.1 - float(weights @ shortest))
            low = float(weights @ shortest) + constant
            high = low + max(1.0, (self.cycle - shortest.sum()) * weights[list(self._signal.stages)].max())
            count = 2 + int(math.log(high / low, GREEN_RATIO))
            knots = np.geomspace(low, high, count) if geometric else np.linspace(low, high, RED_KNOTS)
            argument = Quantity.linear(self._sum(period, weights, constant))
            self._known[key] = argument.through(self._milp, knots, function(knots))
        return self._known[key]

    def red_wait(self, period: int, streams: Sequence[Stream]) -> tuple[Quantity, Quantity]:
        """Vehicles that wait at red on a link, on average, and its stops per second.

        By Webster they are flow r^2 / (2 c (1 - y)) and flow r / (c (1 - y)) for each red r, at flow ratio y.
        """
        ratio = min(HIGHEST_FLOW_RATIO, sum(s.flow / s.movement.saturation_flow for s in streams))
        flows: dict[tuple[int, ...], float] = defaultdict(float)
        for stream in streams:
            closed = (self._table(stream.movement)[0][:, 1] == 0).tolist()
            first = closed.index(False) if False in closed else 0
            for shut, run in groupby([*range(first, len(closed)), *range(first)], closed.__getitem__):
                if shut:
                    flows[tuple(run)] += stream.flow / (self.cycle * (1 - ratio))
        waits, stops, loss = [], [], self._model.network.startup_loss
        for red, flow in flows.items():
            phases = np.bincount(red, minlength=len(self._signal.phases)).astype(float)
            waits.append((flow / 2, self._curve(period, phases, loss, np.square, False)))
            stops.append((flow, Quantity.linear(self._sum(period, phases, loss))))
        return Quantity.weighted(waits), Quantity.weighted(stops)

    def overflow(self, period: int, streams: Sequence[Stream]) -> Quantity:
        """The queue that random arrivals leave on a link, as in `ltm.overflow`.

        To stay convex it goes on rising past saturation, so the MILP overstates the cost of an overloaded link.
        """
        terms = []
        for stream in streams:
            inverse = self._curve(period, *self._effective(period, stream.movement, stream.gaps), np.reciprocal, True)
            terms.append((self.cycle * stream.flow / stream.movement.saturation_flow, inverse))
        served = BUILD_UP * max(sum(stream.flow for stream in streams), 1e-6) / LOADS[1:]
        x = LOADS[1:]
        queue = served / 4 * (np.sqrt((1 - x) ** 2 + 4 * x**4 / served) - (1 - x))
        slopes = np.maximum.accumulate(np.diff(queue, prepend=0) / np.diff(LOADS))
        return Quantity.weighted(terms).through(self._milp, LOADS, np.append(0, np.cumsum(slopes * np.diff(LOADS))))
