"""The MILP of one group of signals: the linear core at a coarse step, and the waiting within each cycle."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from sumo_lwre.emissions.worst_case import highest, lowest
from sumo_lwre.ltm.booking import Booking
from sumo_lwre.ltm.flows import Flows
from sumo_lwre.ltm.restrict import restrict
from sumo_lwre.milp.builder import Expr, Milp, total, value
from sumo_lwre.milp.core import Core, Series
from sumo_lwre.milp.grams import Emissions, Grams
from sumo_lwre.milp.greens import Greens, Quantity, Stream
from sumo_lwre.milp.robust import Counterparts
from sumo_lwre.model.arrays import Array
from sumo_lwre.model.network import EXIT, Demand
from sumo_lwre.model.problem import Problem
from sumo_lwre.scoring.score import ELSEWHERE

STEADINESS = 0.002  # the cost of moving one second of green between periods, as a share of a signal's waiting
OVERRUN_WEIGHT = 100.0  # 1% over a cap costs as much as all the delay
PROPAGATIONS = 40
GROWTH = 10.0  # how many times an edge's occupancy may grow, for the counterparts that need a range


@dataclass(frozen=True, eq=False)
class Baseline:
    """The forward run of the start plan, in coarse steps, of which `per_period` make a period.

    `greens` are each signal's durations as [period, phase], and `gaps` are gap factors as [step, movement].
    `queued` is the mean number of vehicles that wait as [step, link], and `occupancy` all that are on its edge.
    `heads` gives for each link the signalled link that it leads to.
    """

    problem: Problem
    booking: Booking
    flows: Flows
    demand: Demand
    gaps: Array
    queued: Array
    occupancy: Array
    per_period: int
    greens: Mapping[int, Array]
    heads: Mapping[int, int]

    @cached_property
    def periods(self) -> list[slice]:
        return [slice(k, k + self.per_period) for k in range(0, len(self.flows.seconds), self.per_period)]


class Waiting(NamedTuple):
    """At a signalled link, within the cycles of a period: vehicles, the same with their stops' loss, and stops/s."""

    queue: Quantity
    delay: Quantity
    stops: Quantity


class SplitModel:
    """`links` are those that lead to the group's `signals`."""

    def __init__(self, milp: Milp, baseline: Baseline, signals: Sequence[int], links: Sequence[int]) -> None:
        self.milp, self._baseline = milp, baseline
        whole = baseline.problem.model
        self.greens = {s: Greens(milp, whole, whole.network.signals[s], baseline.greens[s]) for s in signals}
        self._part = restrict(whole, links, baseline.flows, baseline.demand)
        step, count = baseline.demand.period, len(baseline.flows.seconds)
        coarse = replace(self._part.model, step=step, end=whole.begin + count * step)
        self._core = Core(milp, coarse, [self._service(m) for m in self._part.movements], averaged=True)
        self._period = float(baseline.flows.seconds.sum()) / len(baseline.periods)
        self._edges = {link.edge for link in coarse.network.links}
        self._counts: dict[str, list[Quantity]] = {}
        self._wanted = self._unhindered_flows()
        self._waiting = {
            link: [self._wait(i, period) for period in range(len(baseline.periods))]
            for i, link in enumerate(self._part.links)
            if baseline.heads[link] == link
        }

    def _service(self, m: int) -> Series:
        baseline, network = self._baseline, self._baseline.problem.model.network
        movement = network.movements[m]
        full = float(movement.saturation_flow * baseline.demand.period)
        gaps = baseline.gaps[:, m].tolist()
        if movement.signal not in self.greens:
            shares = baseline.flows.service[0, :, m] / (baseline.flows.seconds * movement.saturation_flow)
            return [full if share > 0.999 else full * share for share in shares.tolist()]
        greens = self.greens[movement.signal]
        return [full * greens.opening(k // baseline.per_period, movement, gap) for k, gap in enumerate(gaps)]

    def _unhindered_flows(self) -> Array:
        """Veh/s as [step, movement] if no signal of the group held traffic up."""
        network, demand = self._part.model.network, self._part.model.demand
        source, target = np.array([(x.source, x.target) for x in network.movements]).T
        inner = np.flatnonzero(target != EXIT)
        into = csr_array((np.ones(len(inner)), (inner, target[inner])), shape=(len(source), len(network.links)))
        flows = np.zeros_like(demand.shares)
        for _ in range(PROPAGATIONS):
            flows = (demand.inflow + flows @ into)[:, source] * demand.shares
        return flows

    def _wait(self, i: int, period: int) -> Waiting:
        baseline, problem, link = self._baseline, self._baseline.problem, self._part.links[i]
        steps = baseline.periods[period]
        streams: list[Stream] = []
        for m in self._core.leaving[i]:
            whole = self._part.movements[m]
            movement = problem.model.network.movements[whole]
            if movement.signal in self.greens and (not streams or movement.signal == streams[0].movement.signal):
                flow, gaps = self._wanted[steps, m].mean(), baseline.gaps[steps, whole].mean()
                streams.append(Stream(movement, float(flow), float(f"{gaps:.1g}")))  # alike streams share their curves
        greens = self.greens[streams[0].movement.signal]
        queue, stops = greens.red_wait(period, streams)
        if not problem.friction:
            return Waiting(queue, queue, stops)
        queue = Quantity.weighted(
            [(1, queue), (float(problem.friction.overflow[link]), greens.overflow(period, streams))]
        )
        return Waiting(queue, Quantity.weighted([(1, queue), (float(problem.friction.stop_loss[link]), stops)]), stops)

    def _delay(self, weight: Callable[[int, int], float], *, queues: bool = True) -> Expr:
        """Vehicle-seconds, with a weight for each link and period."""
        seconds = [float(self._baseline.flows.seconds[steps].sum()) for steps in self._baseline.periods]
        terms = [
            weight(link, period) * seconds[period] * wait.delay.above
            for link, waits in self._waiting.items()
            for period, wait in enumerate(waits)
        ]
        if queues:
            terms += [weight(link, 0) * self._core.delay(i) for i, link in enumerate(self._part.links)]
        return total(terms)

    def _throughput(self, chosen: set[int]) -> Expr:
        """Minus the paper's objective, scaled to vehicle-seconds. Waiting costs what the weight falls meanwhile."""
        baseline = self._baseline
        ends = np.append(0, np.cumsum(baseline.flows.seconds)) / baseline.problem.model.step
        weights = np.diff(np.log(ends + 1.5)) / np.diff(ends)
        falls = -np.diff(np.append(weights, 0.0)) / baseline.flows.seconds
        scale = 1 / falls.mean()
        own = [i for i, link in enumerate(self._part.links) if link in chosen]
        left = self._core.departures(own if baseline.problem.objective.edges else None)
        rates = [scale * float(falls[steps].mean()) for steps in baseline.periods]
        waiting = self._delay(lambda link, period: rates[period] * (link in chosen), queues=False)
        return waiting - total(scale * w * count for w, count in zip(weights.tolist(), left, strict=True))

    def emissions(self, current: Emissions, problem: Problem) -> Emissions:
        """The `current` grams of each edge, plus what the group's greens change.

        The forward run's queues grow and shrink with the waiting at the signal that they lead to. They do not
        depend on the core's flows, so holding vehicles back never helps to meet a cap.
        """
        counterparts = Counterparts(self.milp, self._period, cutting_planes=False)

        def high(pollutant: str, edge: str) -> Expr:
            now = current.high(pollutant, edge) + self._by_stops(pollutant, edge, lambda stops: stops.above)
            if not (counts := self._occupancies(edge)):
                return now
            relation, start = problem.relations[pollutant][edge], [count.start for count in counts]
            grams = counterparts.highest(relation, [count.above for count in counts], GROWTH * (1 + max(start)))
            return grams + (now - float(highest(relation, start, self._period)))

        def low(pollutant: str, edge: str) -> Expr:
            counts, relation = self._occupancies(edge), problem.relations[pollutant][edge]
            start = np.array([count.start for count in counts])
            slopes = lowest(relation, start + np.eye(len(start)), self._period) - lowest(relation, start, self._period)
            changes = (slope * (n.below - n.start) for slope, n in zip(slopes.tolist(), counts, strict=True))
            return current.low(pollutant, edge) + total(changes) + self._by_stops(pollutant, edge, lambda n: n.below)

        return Emissions(problem, cache(high), cache(low), current.junctions)

    def _by_stops(self, pollutant: str, edge: str, count: Callable[[Quantity], Expr]) -> Expr:
        """The change in the relation's term in stops."""
        baseline = self._baseline
        if not (grams := baseline.problem.relations[pollutant][edge].per_stop):
            return 0.0
        return total(
            grams * weight * self._period * (count(wait.stops) - wait.stops.start)
            for _, link, weight in baseline.booking.stopped(baseline.problem.model.network.links_of([edge]))
            for wait in self._waiting.get(link, ())
        )

    def settled(self, current: Emissions) -> Emissions:
        """The `current` grams with the loaded solution's changes, as numbers."""
        problem = current.problem
        edges = [edge for edge, counts in self._counts.items() if counts]
        moves = {e: [[n.start for n in self._counts[e]], [value(n.above) for n in self._counts[e]]] for e in edges}

        stops = {id(wait.stops): value(wait.stops.above) for waits in self._waiting.values() for wait in waits}

        def moved(grams: Grams, case: Callable[..., Array]) -> Grams:
            def now(pollutant: str, edge: str) -> Expr:
                change = self._by_stops(pollutant, edge, lambda quantity: stops[id(quantity)])
                if edge in moves:
                    change += float(np.diff(case(problem.relations[pollutant][edge], moves[edge], self._period))[0])
                return grams(pollutant, edge) + change

            return cache(now)

        if not self._counts:
            return current
        return replace(current, high=moved(current.high, highest), low=moved(current.low, lowest))

    def _occupancies(self, edge: str) -> list[Quantity]:
        """The edge's occupancy in each period; nothing if the group has no effect on it."""
        if edge not in self._counts:
            links = self._baseline.problem.model.network.links_of([edge]) if edge in self._edges else []
            periods = range(len(self._baseline.periods) if links else 0)
            self._counts[edge] = [self._occupancy(links, period) for period in periods]
        return self._counts[edge]

    def _occupancy(self, links: Sequence[int], period: int) -> Quantity:
        baseline, steps = self._baseline, self._baseline.periods[period]
        steady, terms = float(baseline.occupancy[steps][:, links].sum(axis=1).mean()), []
        for link in links:
            if baseline.heads.get(link) in self._waiting:
                queue = self._waiting[baseline.heads[link]][period].queue
                queued = float(baseline.queued[steps, link].mean() * baseline.booking.queued[link])
                if queue.start > 1e-6:
                    steady -= queued
                    terms.append((queued / queue.start, queue))
        return Quantity.weighted([(1.0, Quantity.linear(max(steady, 0.0))), *terms])

    def set_goals(self, emissions: Emissions, outside_limit: float) -> None:
        """Caps are soft, so that the group does what it can for one that it cannot meet alone."""
        milp, problem = self.milp, emissions.problem
        objective, network = problem.objective, problem.model.network
        chosen = set(network.links_of(problem.edges(objective.edges)))
        seconds = float(self._baseline.flows.seconds.sum())
        scale = 1.0 + seconds * float(self._baseline.queued[:, self._part.links].sum(axis=1).mean())
        if objective.name == "delay":
            cost = self._delay(lambda link, _: 1.0 if chosen & {link, self._baseline.heads[link]} else ELSEWHERE)
        elif objective.name == "people":
            cost = self._delay(lambda link, _: network.links[link].people(problem.occupancy))
        else:
            cost = self._delay(lambda *_: ELSEWHERE)
            if objective.name == "throughput":
                cost = cost + self._throughput(chosen)
            else:
                price = 1 / self._grams_per_second()
                cost = cost + price * (emissions.objective(milp) + self._delay(lambda *_: problem.delay_price))
        overruns = emissions.overruns()
        if math.isfinite(outside_limit):
            overruns.append((self._entry_wait() - outside_limit) * (1 / max(outside_limit, scale)))
        for overrun in overruns:
            excess = milp.variable("excess")
            milp.require("excess", excess >= overrun)
            cost = cost + OVERRUN_WEIGHT * scale * excess
        steadiness = STEADINESS * scale / (len(self.greens) * len(self._baseline.periods))
        milp.minimise(cost + steadiness * total(greens.variation() for greens in self.greens.values()))

    def _entry_wait(self) -> Expr:
        """Vehicle-seconds outside the network's own entries, rather than at the cuts."""
        entries = self._baseline.demand.inflow[:, self._part.links].any(axis=0)
        return total(self._core.time_in(self._core.outside[i]) for i in np.flatnonzero(entries))

    def _grams_per_second(self) -> float:
        """What one more vehicle emits, on average over the objective's edges: it puts grams beside delay."""
        problem = self._baseline.problem
        relations = [problem.relations[problem.objective.emitted][e] for e in problem.edges(problem.objective.edges)]
        slopes = [np.diff(highest(relation, [[1.0], [2.0]], 1.0))[0] for relation in relations]
        return float(np.mean(slopes)) if any(slope > 0 for slope in slopes) else 1.0
