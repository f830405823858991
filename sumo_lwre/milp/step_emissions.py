"""The emissions of the step-level MILP: each edge's booked traffic, in the robust counterparts."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from sumo_lwre.ltm.booking import Booking, Term
from sumo_lwre.ltm.flows import Flows
from sumo_lwre.ltm.kernel import OCCUPANCY, OUTFLOW, QUEUED, STOPS
from sumo_lwre.milp.builder import Expr, total
from sumo_lwre.milp.core import Core
from sumo_lwre.milp.grams import Emissions
from sumo_lwre.milp.robust import Counterparts
from sumo_lwre.model.arrays import Array
from sumo_lwre.model.problem import Problem
from sumo_lwre.scoring.edges import junction_rate


class Stops(NamedTuple):
    """Each link's stops over the window are `base` plus `slope` times its vehicle-seconds in the queue."""

    base: Array
    slope: Array

    @classmethod
    def none(cls, links: int) -> Stops:
        return cls(np.zeros(links), np.zeros(links))

    @classmethod
    def near(cls, flows: Flows) -> Stops:
        """The tangent at this run. Stops grow with the length of a red, and waiting with its square."""
        stops, waited = flows.stops[0].sum(axis=0, dtype=float), flows.queue_time[0].sum(axis=0, dtype=float)
        return cls(stops / 2, stops / 2 / (waited + 1e-6))


class StepEmissions:
    """`overflow` is each link's mean queue of random arrivals. They are `estimated` once `stops` have a part."""

    def __init__(self, core: Core, problem: Problem, overflow: Array, stops: Stops, *, cutting_planes: bool) -> None:
        model = problem.model
        self._core, self._problem, self._overflow, self._stop_line = core, problem, overflow, stops
        self._booking = cache(lambda: Booking(model))
        every = max(1, round(problem.interval / model.step))
        self._intervals = [range(*ends) for ends in pairwise([*range(0, model.steps, every), model.steps])]
        seconds = model.steps * model.step / len(self._intervals)
        self.counterparts = Counterparts(core.milp, seconds, cutting_planes=cutting_planes)
        self.estimated = False
        self._occupancy, self._stops = cache(self._edge_occupancy), cache(self._link_stops)
        self.emissions = Emissions(problem, cache(self._highest), cache(self._lowest), cache(self._junctions))

    def _link_stops(self, i: int) -> Expr:
        if not self._stop_line.base[i]:
            return 0.0
        self.estimated, core = True, self._core
        stops = core.milp.variable("stops", at=core.link_index[i])
        waited = core.model.step * self._total(QUEUED, i, core.steps)
        expected = float(self._stop_line.base[i]) + float(self._stop_line.slope[i]) * waited
        core.milp.require("stops", stops == expected, core.link_index[i])
        return stops

    def _total(self, kind: int, i: int, steps: range) -> Expr:
        """What the kernel would add up over these steps."""
        core = self._core
        if kind == STOPS:
            return self._stops(i) * (len(steps) / len(core.steps))
        if kind == QUEUED:
            return total(stock[k] for stock in (core.queue[i], *(core.bay[m] for m in core.leaving[i])) for k in steps)
        series = core.held(i) if kind == OCCUPANCY else core.outflow[i]
        return total(series[k] for k in steps)

    def _sum(self, terms: Sequence[Term], steps: range) -> Expr:
        return total(weight * self._total(kind, i, steps) for kind, i, weight in terms)

    def _most_in_a_step(self, kind: int, i: int) -> float:
        core, (base, slope) = self._core, self._stop_line
        if kind == STOPS:
            return float(base[i] / len(core.steps) + slope[i] * core.model.step * core.storage[i])
        return core.capacity[i] if kind == OUTFLOW else core.storage[i]

    def _edge_occupancy(self, edge: str) -> tuple[list[Expr], float]:
        """The edge's mean occupancy in each interval, and the most that it can be."""
        links, step = self._problem.model.network.links_of([edge]), self._problem.model.step
        terms, extra = self._booking().on_edge(links), float(self._overflow[links] @ self._booking().queued[links])
        means = [self._sum(terms, steps) * (1 / (step * len(steps))) + extra for steps in self._intervals]
        return means, extra + sum(max(weight, 0.0) * self._most_in_a_step(kind, i) for kind, i, weight in terms) / step

    def _by_count(self, pollutant: str, edge: str) -> Expr:
        """The terms in distance and in stops."""
        relation, links = self._problem.relations[pollutant][edge], self._problem.model.network.links_of([edge])
        terms = [Term(OUTFLOW, i, float(relation.per_vehicle)) for i in links]
        terms += [term._replace(weight=term.weight * relation.per_stop) for term in self._booking().stopped(links)]
        return self._sum([term for term in terms if term.weight], self._core.steps)

    def _highest(self, pollutant: str, edge: str) -> Expr:
        relation = self._problem.relations[pollutant][edge]
        worst = self.counterparts.highest(relation, *self._occupancy(edge), of=(pollutant, edge))
        return worst + self._by_count(pollutant, edge)

    def _lowest(self, pollutant: str, edge: str) -> Expr:
        relation = self._problem.relations[pollutant][edge]
        return self.counterparts.lowest(relation, *self._occupancy(edge)) + self._by_count(pollutant, edge)

    def _junctions(self, pollutant: str) -> Expr:
        problem = self._problem
        rate = junction_rate(problem.relations[pollutant][edge] for edge in problem.edges(()))
        return rate * self._sum(self._booking().in_junction(range(len(problem.model.network.links))), self._core.steps)
