"""The rolling horizon: each second, the signals improve their schedules on the model."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from sumo_lwre.control.averages import MeanFlows
from sumo_lwre.control.clock import Clock
from sumo_lwre.control.controller import Briefing
from sumo_lwre.control.district import Districts
from sumo_lwre.control.estimate import Estimator, Traffic
from sumo_lwre.control.forecast import Forecast
from sumo_lwre.control.outlook import Outlook, outlook_for
from sumo_lwre.control.planner import Planner
from sumo_lwre.control.prices import Prices
from sumo_lwre.control.retiming import write_starts
from sumo_lwre.control.rules import Ticks
from sumo_lwre.ltm import kernel
from sumo_lwre.ltm.crossings import Crossings
from sumo_lwre.ltm.vector import WIDTH
from sumo_lwre.model.arrays import Array
from sumo_lwre.model.observation import Observation

REFRESH = 10  # decisions between two updates of the mean flows and the prices
SOON = 3.0  # seconds before a green's end from which it is reconsidered at every decision
QUEUE_MEMORY = 120.0  # decisions over which a signal's queue is averaged
LATENESS = 1  # model steps by which traffic follows the lights: those who cannot brake go on, and queues start late


class RollingHorizon:
    """Signals decide in turn, each on the roads around it and against the schedules that the others hold."""

    def __init__(self, briefing: Briefing, clocks: Sequence[Clock], prices: Prices) -> None:
        network = briefing.model.network
        # Vehicles that are seen are spread out one by one, so links need not do it.
        network = replace(network, links=tuple(replace(link, dispersion=0.0) for link in network.links))
        model = replace(briefing.model, network=network)
        self._clocks, self._prices, self._tick = clocks, prices, briefing.scenario.step_length
        self._flows = MeanFlows(model)
        self._estimator = Estimator(network, briefing.scenario.roads, self._flows)
        self._districts = Districts(model, self._flows)
        random = np.random.default_rng(briefing.seed)
        self._planners = {
            s: Planner(clock, self._tick, random)
            for s, clock in enumerate(clocks)
            if not clock.signal.left_alone and self._districts.stop_lines[s]
        }
        self._approaches = {s: self._districts.approaches(s) for s in self._planners}
        walked = {walkers.signal for walkers in network.walkers if prices.walker}
        self._crossings = {s: Crossings(network, s) for s in walked}
        self._queues = dict.fromkeys(self._planners, 0.0)
        self._forecasts: dict[tuple[int, Outlook], Forecast] = {}
        width = max(len(clock.usual) + len(clock.schedule) for clock in clocks) + 1
        self._timeline = np.zeros((len(clocks) + WIDTH, width), np.int64)
        self._decisions = 0

    def decide(self, observation: Observation, now: int, again: int) -> None:
        traffic = self._estimator.update(observation, [clock.state for clock in self._clocks])
        if self._decisions % REFRESH == 0:
            self._flows.refresh()
            self._table = self._prices.table()
        self._decisions += 1
        for s, clock in enumerate(self._clocks):
            if s not in self._planners and not clock.signal.left_alone:
                clock.adopt(clock.planned(now), now)  # the model has no traffic there
            self._write(s, clock, clock.schedule[None], now)
        for s, planner in self._planners.items():
            clock, outlook = self._clocks[s], self._outlook(s, traffic)
            choosing, soon = clock.may_choose(now), (clock.began + clock.schedule[0] - now) * self._tick <= SOON
            if (self._decisions + s) % (outlook.idle if not choosing else 1 if soon else outlook.spacing):
                continue
            forecast = self._forecast(s, outlook)
            forecast.start_from(traffic, self._flows, self._table)
            costs = partial(self._costs, s, outlook, now)
            if choosing:
                planner.choose(costs, outlook.horizon, now, again)
            else:
                planner.prepare(costs, outlook.horizon, now)
            self._write(s, clock, clock.schedule[None], now)

    def _outlook(self, s: int, traffic: Traffic) -> Outlook:
        """By Little's law, the mean wait at a signal is its mean queue over its flow."""
        self._queues[s] += (traffic.queued[self._approaches[s]].sum() - self._queues[s]) / QUEUE_MEMORY
        flow = self._flows.through[self._districts.stop_lines[s]].sum()
        return outlook_for(self._clocks[s].signal.shortest_cycle, self._queues[s] / max(flow, 0.01))

    def _forecast(self, s: int, outlook: Outlook) -> Forecast:
        if (s, outlook) not in self._forecasts:
            self._forecasts[s, outlook] = Forecast(self._districts.around(s, outlook), s, outlook, self._timeline)
        return self._forecasts[s, outlook]

    def _costs(self, s: int, outlook: Outlook, now: int, trials: Ticks) -> Array:
        self._write(len(self._clocks), self._clocks[s], trials, now)
        costs = self._forecast(s, outlook).costs()
        return costs + self._walking(s, outlook, now, trials) if s in self._crossings else costs

    def _walking(self, s: int, outlook: Outlook, now: int, trials: Ticks) -> Array:
        """No sensor sees walkers, so they come at their mean flows, ever since their last green."""
        clock, discount = self._clocks[s], np.repeat(outlook.weights, outlook.interval)
        past = np.concatenate([clock.latest, clock.latest[: clock.phase]])
        lengths = np.column_stack([np.zeros(len(trials)), np.tile(past, (len(trials), 1)), trials])
        starts = np.rint((np.cumsum(lengths, axis=1) - past.sum() + clock.began - now) * self._tick).astype(np.int64)
        waiting = [self._crossings[s].waiting(row, len(discount), 1.0) for row in starts]
        return np.asarray(self._prices.walker * (np.array(waiting) @ discount))

    def _write(self, row: int, clock: Clock, schedules: Ticks, now: int) -> None:
        rows = self._timeline[row:]
        write_starts(rows, clock.phase, clock.began - now, schedules, self._tick, LATENESS, kernel.NEVER)
