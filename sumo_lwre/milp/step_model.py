"""The paper's MILP: the linear core at the scenario's own step, with binary signals and robust emissions."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import zip_longest
from typing import Any, NamedTuple, Protocol

import numpy as np

from sumo_lwre.ltm.gates import openings
from sumo_lwre.ltm.simulator import Schedule
from sumo_lwre.milp.builder import Expr, Milp, is_constant, total
from sumo_lwre.milp.core import Core, Series
from sumo_lwre.milp.frozen import frames, gap_factors, yielding_phases
from sumo_lwre.milp.grams import Emissions
from sumo_lwre.milp.holding import forbid_holding, is_forward_model
from sumo_lwre.milp.incumbent import ROUNDING
from sumo_lwre.milp.past import Past
from sumo_lwre.milp.step_emissions import StepEmissions, Stops
from sumo_lwre.milp.switching import Switching, on_grid
from sumo_lwre.model.arrays import Array
from sumo_lwre.model.network import UNSIGNALLED
from sumo_lwre.model.plan import Plan, TimingKind
from sumo_lwre.model.problem import Problem
from sumo_lwre.scoring.score import Scorer, delay_weights


class Phases(Protocol):
    """A timed signal: `shown[p][k]` is 1 while it shows phase p, and `onset` in the first steps of that."""

    @property
    def shown(self) -> Sequence[Any]: ...

    def onset(self, p: int, k: int) -> Expr: ...


class Frozen(NamedTuple):
    """From a forward run: each movement's gap factor, each link's mean queue of random arrivals, and stops."""

    schedule: Schedule
    gaps: Array
    overflow: Array
    stops: Stops


class StepTraffic:
    """The flows and emissions under these `signals`; the others follow the frozen schedule.

    `relaxation` is the share by which all caps and equity bounds are raised.
    """

    def __init__(
        self,
        milp: Milp,
        problem: Problem,
        signals: Mapping[int, Phases],
        frozen: Frozen,
        *,
        exact: bool,
        past: Past | None = None,
        cutting_planes: bool = True,
    ) -> None:
        model = problem.model
        self.milp, self._problem, self._signals = milp, problem, signals
        self._schedule, self._gaps = frozen.schedule, frozen.gaps
        self.core = Core(milp, model, [self._service(m) for m in range(len(model.network.movements))], past=past)
        if exact:
            forbid_holding(self.core)
        self._emitted = StepEmissions(self.core, problem, frozen.overflow, frozen.stops, cutting_planes=cutting_planes)
        self.counterparts, emissions = self._emitted.counterparts, self._emitted.emissions
        self.relaxation = milp.variable("relaxation")
        names = [cap.name for cap in problem.caps]  # the overruns of equity bounds come after those of the caps
        for overrun, name in zip_longest(emissions.overruns(), names, fillvalue="equity"):
            milp.require("cap", overrun <= self.relaxation, (name,))
        self.outside = total(map(self.core.time_in, self.core.outside))
        self.cost = self._cost(emissions)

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
        if movement.signal not in self._signals:
            return list(table.ravel()[frames(self._schedule[movement.signal], len(table), model)].tolist())
        most = model.demand.shares[:, m].max() * network.links[movement.source].capacity * step + movement.bay
        rows, signal = list(enumerate(np.minimum(table, most).tolist())), self._signals[movement.signal]
        return [
            total(rest * signal.shown[p][k] for p, (_, rest) in rows if rest)
            + total((onset - rest) * signal.onset(p, k) for p, (onset, rest) in rows if onset != rest)
            for k in range(model.steps)
        ]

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
            first = self.core.past.inflow.shape[1]
            return total(count * (-1 / (model.step * (2 + k))) for k, count in enumerate(left, first))
        weights = delay_weights(self._problem)
        return total(weight * self.core.delay(i) for i, weight in enumerate(weights.tolist()) if weight)


class StepModel(StepTraffic):
    """The whole window, for the signals that `start` times. Gap factors and friction are frozen from a run of `start`.

    Without `frozen`, foes, friction and stops are left out, which can only widen what the model allows.
    """

    def __init__(
        self,
        milp: Milp,
        scorer: Scorer,
        start: Plan,
        kind: TimingKind,
        *,
        exact: bool = False,
        frozen: bool = True,
        cutting_planes: bool = True,
    ) -> None:
        problem, model = scorer.problem, scorer.problem.model
        network, self._start, schedule = model.network, start, scorer.simulator.schedule(start)
        whole = scorer.simulator.run_schedules([schedule], interval=model.end - model.begin)
        gaps = gap_factors(model, schedule, whole)[0] if frozen else np.ones(len(network.movements))
        lost = overflow = np.zeros(len(network.links))
        if frozen and problem.friction:
            flows = scorer.simulator.run_schedules([schedule], interval=scorer.interval)
            lost = scorer.score_flows(flows, [schedule]).delay[0] - (whole.queue_time + whole.outside_time)[0, 0]
            overflow = problem.friction.overflow * scorer.overflow.delay(flows)[0] / whole.seconds[0]
        self.signals = {
            s: Switching(milp, model, signal, kind, start.timings[signal.id])
            for s, signal in enumerate(network.signals)
            if signal.id in start.timings and not signal.left_alone and len(signal.phases) > 1
        }
        stops = Stops.near(whole) if frozen else Stops.none(len(network.links))
        held = Frozen(schedule, gaps, overflow, stops)
        super().__init__(milp, problem, self.signals, held, exact=exact, cutting_planes=cutting_planes)
        if math.isfinite(problem.outside_limit) and not is_constant(self.outside):
            limit = problem.outside_limit + ROUNDING * (1 + problem.outside_limit)
            milp.require("outside_limit", self.outside <= limit)
        if not problem.objective.emitted and problem.objective.name != "throughput":
            self.cost = self.cost + float(delay_weights(problem) @ lost)
        self.admits_every_plan = (
            not (frozen and (problem.friction or any(movement.yields_to for movement in network.movements)))
            and all(on_grid(network.signals[s], model.step) for s in self.signals)
            and (not exact or is_forward_model(model))
            and not (self.counterparts.conservative or self._emitted.estimated)
        )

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
