"""What a plan costs on the model, and how far it is over its caps."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sumo_lwre.emissions.worst_case import highest, lowest
from sumo_lwre.ltm import kernel
from sumo_lwre.ltm.booking import Booking, Sums
from sumo_lwre.ltm.flows import Flows
from sumo_lwre.ltm.overflow import Overflow
from sumo_lwre.ltm.simulator import Schedule, Simulator
from sumo_lwre.model.arrays import Array
from sumo_lwre.model.network import EXIT
from sumo_lwre.model.people import WALKERS, people_in
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.problem import Problem
from sumo_lwre.scoring.edges import EdgeMeter, EdgeTraffic, junction_rate
from sumo_lwre.scoring.groups import GroupDelays, Walking

COARSE_INTERVAL = 300.0
OTHER_DAY_WEIGHT = 2.0  # of a loss on other days, which all bear, against one group's
ELSEWHERE = 0.01  # the weight of delay off the chosen edges, which keeps the rest of the network moving


@dataclass(frozen=True, eq=False)
class Scores:
    """One row for each plan.

    `cost` is the objective, to be minimised: vehicle-seconds of delay, grams, or minus the paper's throughput;
    with the price of unfairness.
    `by_link` shares it out over the links, `delay` is each link's vehicle-seconds, and `walking` the walkers'.
    `by_interval` is the delay as it is charged, as [plan, interval, link], for intervals with these `middles`.
    `worst` is each cap's worst case in grams, and `gaps` each equity bound's.
    `excess` sums what is over the caps, the equity bounds and the
    limit on waiting outside, each as a share of its limit; `excess_by_link` lays it on the links concerned.
    """

    cost: Array
    by_link: Array
    delay: Array
    walking: Array
    by_interval: Array
    middles: Array
    outside: Array
    worst: Array
    gaps: Array
    excess: Array
    excess_by_link: Array


class Scorer:
    """Scores plans for one problem, in batches."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.simulator = Simulator(problem.model)
        self.overflow = Overflow(problem.model)
        self._links: dict[str, list[int]] = {}
        for i, link in enumerate(problem.model.network.links):
            self._links.setdefault(link.edge, []).append(i)
        self._meters: dict[tuple[str, ...], EdgeMeter] = {}
        self._junction_rates: dict[str, float] = {}
        self._walking = Walking(problem.model)
        self._groups = GroupDelays(problem.model, list(problem.delay_limits)) if problem.delay_limits else None
        self._other_days = problem.other_days and (Scorer(problem.other_days[0]), problem.other_days[1])
        self.weights = delay_weights(problem)
        self.interval = COARSE_INTERVAL
        if problem.objective.name == "throughput":
            self.interval = problem.model.step
        elif problem.caps or problem.equity or problem.objective.emitted:
            self.interval = problem.interval

    def scores(self, plans: Sequence[Plan]) -> Scores:
        return self.score_schedules([self.simulator.schedule(plan) for plan in plans])

    def score_schedules(self, schedules: Sequence[Schedule]) -> Scores:
        return self.score_flows(self.simulator.run_schedules(schedules, interval=self.interval), schedules)

    def score_flows(self, flows: Flows, schedules: Sequence[Schedule]) -> Scores:
        problem, summed = self.problem, coarse(flows)
        by_interval = self._delay(summed)
        delay, outside = by_interval.sum(axis=1), summed.outside_time.sum(axis=1, dtype=np.float64)
        walking = self._walking.by_link(schedules)
        if problem.friction and problem.friction.locking is not None:
            by_interval += problem.friction.locking * summed.queue_time
        charged = by_interval.sum(axis=1)
        by_link = self._objective(flows, charged, walking) + problem.delay_price * charged
        scale = np.abs(by_link.sum(axis=1, keepdims=True))
        by_link += problem.fairness_price * scale * self._unfairness(delay, walking, schedules)
        grams = [self.grams(flows, cap.pollutant, cap.edges) for cap in problem.caps]
        grams += [self._gap(flows, bound.pollutant, bound.edges) for bound in problem.equity]
        worst, gaps = np.hsplit(np.reshape(grams, (len(grams), *delay.shape)).sum(axis=2).T, [len(problem.caps)])
        over = np.zeros_like(delay)
        limits = [cap.limit for cap in problem.caps] + [bound.limit for bound in problem.equity]
        for amounts, limit in zip(grams, limits, strict=True):
            over += _laid_on(amounts, limit)
        if np.isfinite(problem.outside_limit):
            over += _laid_on(outside, max(problem.outside_limit, 1.0))
        middles = np.cumsum(summed.seconds) - summed.seconds / 2
        cost, excess = by_link.sum(axis=1), over.sum(axis=1)
        return Scores(
            cost, by_link, delay, walking, by_interval, middles, outside.sum(axis=1), worst, gaps, excess, over
        )

    def _unfairness(self, delay: Array, walking: Array, schedules: Sequence[Schedule]) -> Array:
        unfair = np.zeros_like(delay)
        if self._groups:
            unfair += self._groups.excess(delay, walking, np.array(list(self.problem.delay_limits.values())))
        if self._other_days:
            scorer, limit = self._other_days
            unfair += OTHER_DAY_WEIGHT * _laid_on(scorer.score_schedules(schedules).by_link, limit)
        return unfair

    def _delay(self, flows: Flows) -> Array:
        """Vehicle-seconds as [plan, interval, link], waiting to enter included."""
        delay = (flows.queue_time + flows.outside_time).astype(np.float64)
        if friction := self.problem.friction:
            delay += friction.stop_loss * flows.stops + friction.overflow * self.overflow.by_interval(flows)
        return delay

    def grams(
        self, flows: Flows, pollutant: str, edges: tuple[str, ...], case: Callable[..., Array] = highest
    ) -> Array:
        """The worst case (or another `case`) as [plan, link]; an edge's grams stand on its first link.

        Without `edges` it is the whole network's, junctions included.
        """
        problem, used = self.problem, self.problem.edges(edges)
        result = np.zeros((flows.totals.shape[-1], flows.totals.shape[2]))
        if used:
            traffic = self.traffic(flows, used)
            for e, edge in enumerate(used):
                result[:, self._links[edge][0]] = traffic.grams(e, problem.relations[pollutant][edge], case)
        return result if edges else result + self.junction_grams(flows, pollutant)

    def traffic(self, flows: Flows, edges: tuple[str, ...]) -> EdgeTraffic:
        """Return the occupancies and counts that SUMO would measure on these edges, which must carry traffic."""
        problem = self.problem
        if edges not in self._meters:
            self._meters[edges] = EdgeMeter(self.booking, [self._links[edge] for edge in edges])
        overflow = problem.friction.overflow * self.overflow.delay(coarse(flows)) if problem.friction else None
        return self._meters[edges].read(flows, problem.interval, overflow)

    def junction_grams(self, flows: Flows, pollutant: str) -> Array:
        """As [plan, link], in the junction before each."""
        return np.asarray(self.junction_rate(pollutant) * self._junctions.of(flows.summed())[:, :, 0].T)

    def junction_rate(self, pollutant: str) -> float:
        if pollutant not in self._junction_rates:
            relations = self.problem.relations[pollutant]
            self._junction_rates[pollutant] = junction_rate(relations[edge] for edge in self._links)
        return self._junction_rates[pollutant]

    @cached_property
    def booking(self) -> Booking:
        return Booking(self.problem.model)

    @cached_property
    def _junctions(self) -> Sums:
        return Sums([self.booking.in_junction([i]) for i in range(len(self.problem.model.network.links))])

    def _gap(self, flows: Flows, pollutant: str, edges: tuple[str, ...]) -> Array:
        """The largest worst-case difference between two of the edges, laid on the dirtier one."""
        high, low = self.grams(flows, pollutant, edges), self.grams(flows, pollutant, edges, lowest)
        heads = [self._links[edge][0] for edge in self.problem.edges(edges)]
        result = np.zeros_like(high)
        if heads:
            differences = high[:, heads, None] - low[:, None, heads]
            # An edge without traffic emits nothing, so the gap to it is the other edge's whole.
            unused = high[:, heads] if len(heads) < len(edges) else -np.inf
            differences[:, np.arange(len(heads)), np.arange(len(heads))] = unused
            widest = differences.max(axis=2)
            result[np.arange(len(high)), np.take(heads, widest.argmax(axis=1))] = widest.max(axis=1)
        return result

    def _objective(self, flows: Flows, delay: Array, walking: Array) -> Array:
        objective = self.problem.objective
        if objective.name == "equity":
            return self._gap(flows, objective.pollutant, objective.edges)
        if objective.emitted:
            return self.grams(flows, objective.emitted, objective.edges)
        if objective.name == "people":
            return delay * self.weights + walking * people_in(WALKERS, self.problem.occupancy)
        if objective.name == "delay":
            return delay * self.weights
        weights = 1 / (flows.step * (2 + np.arange(len(flows.seconds))))
        outflow = flows.totals[:, kernel.OUTFLOW]
        if objective.edges:
            return np.asarray(-np.einsum("k,klp->pl", weights, outflow) * (self.weights == 1))
        return np.asarray(-np.einsum("kl,klp->pl", weights[:, None] * self._leaving(), outflow))

    def _leaving(self) -> Array:
        """The share of each link's outflow that leaves the network, as [step, link]."""
        model = self.problem.model
        demand, network = model.demand, model.network
        shares = np.zeros((len(demand.shares), len(network.links)))
        for m, movement in enumerate(network.movements):
            if movement.target == EXIT:
                shares[:, movement.source] += demand.shares[:, m]
        rows = (np.arange(model.steps) + 0.5) * model.step // demand.period
        return np.asarray(shares[np.minimum(rows, len(shares) - 1).astype(int)])


def delay_weights(problem: Problem) -> Array:
    """What a vehicle-second on each link counts: the people in a vehicle, or 1 on the objective's edges."""
    network, objective = problem.model.network, problem.objective
    if objective.name == "people":
        return np.array([link.people(problem.occupancy) for link in network.links])
    weights = np.full(len(network.links), ELSEWHERE if problem.friction else 0.0)
    weights[network.links_of(problem.edges(objective.edges))] = 1.0
    return weights


def _laid_on(amounts: Array, limit: float) -> Array:
    """What is over a limit, as a share of it, spread over the links in proportion to their amounts."""
    share = np.maximum(amounts.sum(axis=1) - limit, 0) / max(limit, 1e-9)
    return np.asarray(share[:, None] * (amounts + 1e-12) / (amounts + 1e-12).sum(axis=1, keepdims=True))


def coarse(flows: Flows) -> Flows:
    """In intervals of several cycles."""
    every = round(COARSE_INTERVAL / flows.seconds[0])
    return flows.summed(every) if every > 1 else flows
