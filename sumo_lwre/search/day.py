"""Divide a day into periods: first by how alike their traffic is, and then by what each plan costs in them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from random import Random

import numpy as np
from numpy.typing import NDArray

from sumo_lwre.ltm.condense import free_flows
from sumo_lwre.model.arrays import Array
from sumo_lwre.model.network import UNSIGNALLED, Demand, TrafficModel
from sumo_lwre.model.plan import Period, Plan
from sumo_lwre.model.problem import Problem
from sumo_lwre.scoring.score import COARSE_INTERVAL, Scorer

QUARTER, LONG_DAY = 900.0, 4 * 3600.0  # a shorter day than that has slots of a third of a quarter
LEAST_SLOTS = 3  # in a period
# A wrong timing costs in proportion to the flow's error squared over the flow, and more near capacity.
POWER = 0.75
WINDOW_VEHICLES, SHORTEST_WINDOW, LONGEST_WINDOW = 1200, 1200.0, 3600.0
OUT_OF_STEP = 300.0  # seconds after a switch in which signals are taken to have no coordination
LEAST_SWITCH = 0.05  # of a slot's cost: what any switch costs, so that none is made for a trifle


@dataclass(frozen=True, eq=False)
class DayProfile:
    """Between these `times`: the `flows` at timed signals as [slot, movement], and those `entering`, in veh/s."""

    times: Array
    flows: Array
    entering: Array

    @classmethod
    def of(cls, model: TrafficModel, end: float, also: Sequence[float] = ()) -> DayProfile:
        """Slots end on the clock's quarters, and `also` at these times."""
        slot, begin = QUARTER if end - model.begin >= LONG_DAY else QUARTER / 3, model.begin
        fixed = np.array([begin, *(time for time in also if begin < time < end), max(end, begin + 1)])
        regular = np.arange(math.ceil(begin / slot), end / slot) * slot
        times = np.union1d(fixed, [time for time in regular if np.abs(fixed - time).min() >= slot / 2])
        demand, network = model.demand, model.network
        turning = free_flows(model)[:, [m.source for m in network.movements]] * demand.shares
        timed = [m.signal != UNSIGNALLED and not network.signals[m.signal].left_alone for m in network.movements]
        rows = [_rows(demand, a - begin, b - begin) for a, b in pairwise(times)]
        flows = np.array([turning[own].mean(axis=0) for own in rows])[:, timed]
        return cls(times, flows, np.array([demand.inflow[own].sum(axis=1).mean() for own in rows]))

    @property
    def seconds(self) -> Array:
        return np.diff(self.times)

    def periods(self, labels: Sequence[int]) -> list[Period]:
        slots = zip(self.times.tolist(), labels, strict=False)
        return [Period(next(same)[0], label) for label, same in groupby(slots, key=lambda slot: slot[1])]

    def alike(self, most: int) -> list[int]:
        """A label for each slot, by k-means in which a switch costs as much as a slot's noise."""
        vehicles = self.flows * np.median(self.seconds)
        points = vehicles**POWER
        noise = float((POWER**2 * vehicles ** (2 * POWER - 1)).sum(axis=1).mean())
        switch = np.full((len(points), most), noise)

        def distances(centres: Sequence[Array]) -> Array:
            return np.array([np.square(points - centre).sum(axis=1) for centre in centres]).T

        starts = range(max(1, len(points) - LEAST_SLOTS + 1))
        options = [points[start : start + LEAST_SLOTS].mean(axis=0) for start in starts]
        centres, labels, to_options = [points.mean(axis=0)], [0] * len(points), distances(options)
        for _ in range(most - 1):
            left = np.minimum(distances(centres).min(axis=1, keepdims=True), to_options).sum(axis=0)
            centres.append(options[int(left.argmin())])
            for _ in range(4):
                labels = cheapest_schedule(distances(centres), switch[:, : len(centres)])
                centres = [points[np.equal(labels, label)].mean(axis=0) for label in sorted(set(labels))]
        return labels

    def window(self, labels: Sequence[int], label: int) -> tuple[float, float]:
        """The stretch of a label's slots that stands best for them all. Busy slots count most."""
        own = np.flatnonzero(np.equal(labels, label))
        weights = self.flows[own].sum(axis=1) ** 3 * self.seconds[own] + 1e-12
        typical, rate = (np.average(table[own], axis=0, weights=weights) for table in (self.flows, self.entering))
        wanted, options = float(np.clip(WINDOW_VEHICLES / (rate + 1e-9), SHORTEST_WINDOW, LONGEST_WINDOW)), []
        for first in own.tolist():
            last = first + 1
            while last in own and self.times[last] - self.times[first] < wanted:
                last += 1
            begin, end = self.times[[first, last]].tolist()
            flows = np.average(self.flows[first:last], axis=0, weights=self.seconds[first:last])
            # Too little traffic does more harm than too much.
            short = max(0.0, typical.sum() - flows.sum()) / (typical.sum() + 1e-9)
            distance = np.square(flows**POWER - typical**POWER).sum() * (1 + 20 * short)
            options.append((-min(end - begin, 0.9 * wanted), float(distance), begin, end))
        return min(options)[2:]


def _rows(demand: Demand, since: float, until: float) -> NDArray[np.int64]:
    """The demand's rows for these seconds of its window."""
    first = int(since // demand.period)
    rows = np.arange(first, max(first + 1, round(until / demand.period)))
    return np.minimum(rows, len(demand.inflow) - 1)


def cheapest_schedule(costs: Array, switching: Array, least: int = LEAST_SLOTS) -> list[int]:
    """A plan for each slot, in periods of `least` slots or more. Both arrays are [slot, plan]."""
    slots, sums = len(costs), np.vstack([np.zeros(costs.shape[1]), np.cumsum(costs, axis=0)])
    entering = np.vstack([np.zeros(costs.shape[1]), switching[1:]])
    best, last = np.append(0.0, np.full(slots, np.inf)), [(0, 0)] * (slots + 1)
    for end in range(min(least, slots), slots + 1):
        starts = max(1, end - least + 1)
        totals = best[:starts, None] + entering[:starts] + sums[end] - sums[:starts]
        start, plan = np.unravel_index(totals.argmin(), totals.shape)
        best[end], last[end] = totals[start, plan], (int(start), int(plan))
    labels: list[int] = []
    while (end := slots - len(labels)) > 0:
        labels = [last[end][1]] * (end - last[end][0]) + labels
    return labels


def slot_costs(problem: Problem, profile: DayProfile, plans: Sequence[Plan]) -> tuple[Array, Array]:
    """Return, as [slot, plan], the problem's objective under each periodic plan, and the cost of switching to it then.

    Each slot is simulated afresh, so that no plan is blamed for the queues of hours in which it would not run.
    """
    model, random, rows = problem.model, Random(0), []
    scattered = [
        Plan({name: replace(t, start=t.start + random.randrange(120)) for name, t in plan.timings.items()})
        for plan in plans
    ]
    for since, until in pairwise(profile.times.tolist()):
        own = _rows(model.demand, since - model.begin, until - model.begin)
        own = np.append(np.resize(own, round(COARSE_INTERVAL / model.demand.period)), own)  # to fill the streets
        demand = Demand(model.demand.period, model.demand.inflow[own], model.demand.shares[own])
        begin = since - COARSE_INTERVAL
        timed = [Plan({name: t.at(begin) for name, t in p.timings.items()}) for p in (*plans, *scattered)]
        filling, with_slot = (
            replace(problem, scenario=replace(model, demand=demand, begin=begin, end=end), caps=(), equity=())
            for end in (since, until)
        )
        rows.append(Scorer(with_slot).scores(timed).cost - Scorer(filling).scores(timed).cost)
    in_step, out_of_step = np.hsplit(np.array(rows), 2)
    lost = np.maximum(out_of_step - in_step, 0) * OUT_OF_STEP / profile.seconds[:, None]
    # Timing cannot move most of an emission, so a switch is weighed against what lies between the plans.
    at_stake = np.abs(in_step) if problem.objective.is_delay else np.ptp(in_step, axis=1, keepdims=True)
    return in_step, lost + LEAST_SWITCH * at_stake
