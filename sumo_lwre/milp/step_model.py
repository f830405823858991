"""The paper's MILP: the linear core at the scenario's own step, with binary signals and robust emissions."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import cache
from itertools import pairwise

import numpy as np

from sumo_lwre.ltm.gates import openings
from sumo_lwre.milp.builder import Expr, Milp, is_constant, total
from sumo_lwre.milp.core import Core, Series
from sumo_lwre.milp.frozen import frames, gap_factors, yielding_phases
from sumo_lwre.milp.grams import Emissions
from sumo_lwre.milp.holding import forbid_holding, is_forward_model
from sumo_lwre.milp.incumbent import ROUNDING
from sumo_lwre.milp.robust import Counterparts
from sumo_lwre.milp.switching import Switching, on_grid
from sumo_lwre.model.network import UNSIGNALLED
from sumo_lwre.model.plan import Plan, TimingKind
from sumo_lwre.scoring.score import Scorer, delay_weights


class StepModel:
    """Times the signals that `start` times. Gap factors and friction are frozen from a forward run of `start`.

    Without `frozen`, foes and friction are left out, which can only widen what the model allows.
    `relaxation` is the share by which all caps and equity bounds are raised.
    """

    def __init__(
        self, milp: Milp, scorer: Scorer, start: Plan, kind: TimingKind, *, exact: bool = False, frozen: bool = True
    ) -> None:
        problem, model = scorer.problem, scorer.problem.model
        network = model.network
        self.milp, self._problem, self._start = milp, problem, start
        self._schedule = scorer.simulator.schedule(start)
        whole = scorer.simulator.run_schedules([self._schedule], interval=model.end - model.begin)
        self._gaps = gap_factors(model, self._schedule, whole)[0] if frozen else np.ones(len(network.movements))
        self._lost = self._overflow = np.zeros(len(network.links))
        self._friction = problem.friction if frozen else None
        if self._friction:
            flows = scorer.simulator.run_schedules([self._schedule], interval=scorer.interval)
            self._lost = (
                scorer.score_flows(flows, [self._schedule]).delay[0] - (whole.queue_time + whole.outside_time)[0, 0]
            )
            self._overflow = self._friction.overflow * scorer.overflow.delay(flows)[0] / whole.seconds[0]
        self.signals = {
            s: Switching(milp, model, signal, kind, start.timings[signal.id])
            for s, signal in enumerate(network.signals)
            if signal.id in start.timings and not signal.left_alone and len(signal.phases) > 1
        }
        self.core = Core(milp, model, [self._service(m) for m in range(len(network.movements))])
        if exact:
            forbid_holding(self.core)
        every = max(1, round(problem.interval / model.step))
        self._intervals = [range(*ends) for ends in pairwise([*range(0, model.steps, every), model.steps])]
        self.counterparts = Counterparts(milp, model.steps * model.step / len(self._intervals))
        self._occupancy = cache(self._edge_occupancy)
        emissions = Emissions(problem, cache(self._highest), cache(self._lowest))
        self.relaxation = milp.variable("relaxation")
        for overrun in emissions.overruns():
            milp.require("cap", overrun <= self.relaxation)
        outside = total(map(self.core.time_in, self.core.outside))
        if math.isfinite(problem.outside_limit) and not is_constant(outside):
            milp.require("outside_limit", outside <= problem.outside_limit + ROUNDING * (1 + problem.outside_limit))
        self.cost = self._cost(emissions)
        self.admits_every_plan = (
            not (frozen and (problem.friction or any(movement.yields_to for movement in network.movements)))
            and all(on_grid(network.signals[s], model.step) for s in self.signals)
            and (not exact or is_forward_model(model))
            and not self.counterparts.conservative
        )

    def _service(self, m: int) -> Series:
        """s dt opening gaps. In the relaxation a fraction of a green passes only that fraction of what can come."""
        model = self._problem.model
        network, step = model.network, model.step
        movement = network.movements[m]
        full = float(movement.saturation_flow * step)
        if movement.signal == UNSIGNALLED:
            return [full * float(self._gaps[m])] * model.steps
        table = full * openings(network, movement, step)
        table[yielding_phases(network, movement)] *= self._gaps[m]
        if movement.signal not in self.signals:
            return list(table.ravel()[frames(self._schedule[movement.signal], len(table), model)].tolist())
        most = model.demand.shares[:, m].max() * network.links[movement.source].capacity * step + movement.bay
        rows, signal = list(enumerate(np.minimum(table, most).tolist())), self.signals[movement.signal]
        return [
            total(rest * signal.shown[p][k] for p, (_, rest) in rows if rest)
            + total((onset - rest) * signal.onset(p, k) for p, (onset, rest) in rows if onset != rest)
            for k in range(model.steps)
        ]

    def _edge_occupancy(self, edge: str) -> tuple[list[Expr], float]:
        """The edge's mean occupancy in each interval, and the most that it can be."""
        links = self._problem.model.network.links_of([edge])
        extra = float(self._overflow[links].sum())
        means = [total(self.core.held(i)[k] * (1 / len(ks)) for i in links for k in ks) for ks in self._intervals]
        return [mean + extra for mean in means], extra + sum(self.core.storage[i] for i in links)

    def _by_distance(self, pollutant: str, edge: str) -> Expr:
        grams, network = float(self._problem.relations[pollutant][edge].per_vehicle), self._problem.model.network
        return grams * total(self.core.departures(network.links_of([edge]))) if grams else 0.0

    def _highest(self, pollutant: str, edge: str) -> Expr:
        relation = self._problem.relations[pollutant][edge]
        return self.counterparts.highest(relation, *self._occupancy(edge)) + self._by_distance(pollutant, edge)

    def _lowest(self, pollutant: str, edge: str) -> Expr:
        relation = self._problem.relations[pollutant][edge]
        return self.counterparts.lowest(relation, *self._occupancy(edge)) + self._by_distance(pollutant, edge)

    def _cost(self, emissions: Emissions) -> Expr:
        """The cost of `scoring.score`, without walkers and unfairness, which only add to it.

        Throughput is the study's: exit flows in veh/s over 1 + k, for k from 1.
        """
        objective, model = self._problem.objective, self._problem.model
        if objective.emitted:
            return emissions.objective(self.milp)
        chosen = model.network.links_of(self._problem.edges(objective.edges))
        if objective.name == "throughput":
            left = self.core.departures(chosen if objective.edges else None)
            return total(count * (-1 / (model.step * (2 + k))) for k, count in enumerate(left))
        weights = delay_weights(self._problem)
        fluid = total(weight * self.core.delay(i) for i, weight in enumerate(weights.tolist()) if weight)
        return fluid + float(weights @ self._lost)

    def pattern(self, plan: Plan) -> list[tuple[Expr, float]]:
        """The values that a plan gives the signals' binaries."""
        signals = self._problem.model.network.signals
        return [pair for s, timed in self.signals.items() for pair in timed.pattern(plan.timings[signals[s].id])]

    def plan(self) -> Plan:
        """The loaded solution."""
        signals = self._problem.model.network.signals
        timings = {signals[s].id: timed.timing() for s, timed in self.signals.items()}
        return replace(self._start, timings={**self._start.timings, **timings})

    def exclude(self) -> None:
        """Cut off the loaded solution's signals."""
        chosen = [binary for timed in self.signals.values() for binary in timed.chosen()]
        self.milp.require("excluded", total(chosen) <= len(chosen) - 1)
