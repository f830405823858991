"""The rolling horizon: each second, every signal improves its schedule on the model."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from sumo_lwre.control.averages import Array, MeanFlows
from sumo_lwre.control.clock import Clock
from sumo_lwre.control.controller import Briefing
from sumo_lwre.control.prices import Prices
from sumo_lwre.control.district import Districts
from sumo_lwre.control.estimate import Estimator
from sumo_lwre.control.forecast import Forecast
from sumo_lwre.control.moves import DRAWS, make_all_safe, vary, write_starts
from sumo_lwre.control.rules import Ticks
from sumo_lwre.control.settings import Settings
from sumo_lwre.ltm import kernel
from sumo_lwre.ltm.vector import WIDTH
from sumo_lwre.model.observation import Observation

EXTENSIONS = np.array([0, 0, 0, 1, 2, 3, 5, 8, 12, 19])  # seconds more of the running green
REFRESH = 10  # decisions between two updates of the mean flows


class RollingHorizon:
    """Signals decide in turn, each against the schedules that the others hold."""

    def __init__(
        self, briefing: Briefing, clocks: Sequence[Clock], prices: Prices, settings: Settings = Settings()
    ) -> None:
        source, scenario = briefing.source, briefing.scenario
        network = scenario.network
        # Vehicles that are seen are spread out one by one, so links need not do it.
        links = tuple(replace(link, dispersion=0.0, capacity=link.capacity * settings.capacity) for link in network.links)
        movements = tuple(replace(m, saturation_flow=m.saturation_flow * settings.capacity, critical_gap=m.critical_gap * settings.gap) for m in network.movements)
        scenario = replace(scenario, network=replace(network, links=links, movements=movements, startup_loss=settings.startup))
        self._clocks, self._tick, self._settings = clocks, source.step_length, settings
        self._flows = MeanFlows(scenario)
        self._estimator = Estimator(scenario.network, source.roads, self._flows, settings)
        width = max(len(clock.usual) + len(clock.schedule) for clock in clocks) + 1
        self._timeline = np.zeros((len(clocks) + WIDTH, width), np.int64)
        districts = Districts(scenario, self._flows, settings)
        self._forecasts = {
            s: Forecast(district, s, self._timeline, len(links), settings)
            for s, clock in enumerate(clocks)
            if not clock.signal.left_alone and (district := districts.around(s))
        }
        self._random = np.random.default_rng(briefing.seed)
        self._decisions = 0
        self._prices = prices

    def decide(self, observation: Observation, now: int, again: int) -> None:
        """Set the clocks' schedules at tick `now`. The next decision comes at tick `again`."""
        traffic = self._estimator.update(observation, [clock.state for clock in self._clocks])
        if self._decisions % REFRESH == 0:
            self._flows.refresh()
            self.prices = self._prices.table()
            self.prices[kernel.STOPS] = self._settings.stop
            for forecast in self._forecasts.values():
                forecast.expect(self._flows)
        self._decisions += 1
        for s, clock in enumerate(self._clocks):
            self._write(s, clock, clock.schedule[None], now)
        for s, forecast in self._forecasts.items():
            clock = self._clocks[s]
            choosing = clock.may_choose(now)
            left = (clock.began + clock.schedule[0] - now) * self._tick
            every = self._settings.idle if not choosing else 1 if left <= self._settings.soon else 2
            if (self._decisions + s) % every == 0:
                forecast.start_from(traffic)
                prices = self.prices[:, forecast.district.links]
                if choosing:
                    self._choose(clock, forecast, prices, now, again)
                else:
                    self._prepare(clock, forecast, prices, now)
                self._write(s, clock, clock.schedule[None], now)

    def _choose(self, clock: Clock, forecast: Forecast, prices: Array, now: int, again: int) -> None:
        """End the green now or keep it: whichever has the better schedule after it."""
        held = now - clock.began
        trials = np.tile(clock.schedule, (WIDTH, 1))
        trials[1] = clock.planned(now)
        trials[2, 1:] = clock.repeated()[1:]
        trials[3, 1:] = 0
        self._vary(clock, trials[12:], np.zeros(4, np.int64), now)
        trials[2:12, 0] = held + np.round((EXTENSIONS * self._random.uniform(0.8, 1.25, 10)) / self._tick)
        earliest = np.where(trials[:, 0] > held, again, now)
        best = np.empty((2, trials.shape[1]), np.int64)
        least = np.full(2, np.inf)
        for attempt in range(self._settings.rounds):
            if attempt:
                if least[1] < least[0] - self._settings.clear and (best[1, 0] - held) * self._tick > self._settings.near:
                    break
                if least[0] < least[1] - self._settings.sure:
                    break
                keeps = np.arange(WIDTH) % 2
                trials, earliest = best[keeps], np.where(keeps, again, now)
                self._vary(clock, trials, 1 - keeps, now)
            costs = self._costs(clock, forecast, prices, trials, earliest, now)
            for keep in (0, 1):
                n = np.where((trials[:, 0] > held) == keep, costs, np.inf).argmin()
                if costs[n] < least[keep]:
                    best[keep], least[keep] = trials[n], costs[n]
        clock.adopt(best[int(least[1] < least[0] + self._settings.bias)], now)

    def _prepare(self, clock: Clock, forecast: Forecast, prices: Array, now: int) -> None:
        """With nothing to decide yet, keep the schedule up to date: the neighbours plan on it."""
        trials = np.tile(clock.schedule, (WIDTH, 1))
        trials[1] = clock.planned(now)
        self._vary(clock, trials[2:], np.zeros(WIDTH - 2, np.int64), now)
        costs = self._costs(clock, forecast, prices, trials, np.full(WIDTH, now), now)
        clock.adopt(trials[costs.argmin()], now)

    def _vary(self, clock: Clock, trials: Ticks, first: Ticks, now: int) -> None:
        reach = now - clock.began + round(self._settings.horizon / self._tick)
        vary(clock.rules, clock.phase, trials, first, reach, self._tick, self._random.random((len(trials), DRAWS)))

    def _costs(self, clock: Clock, forecast: Forecast, prices: Array, trials: Ticks, earliest: Ticks, now: int) -> Array:
        make_all_safe(clock.rules, clock.deadlines, clock.phase, clock.began, earliest, trials)
        self._write(len(self._clocks), clock, trials, now)
        return forecast.costs(prices)

    def _write(self, row: int, clock: Clock, schedules: Ticks, now: int) -> None:
        rows = self._timeline[row:]
        write_starts(rows, clock.phase, clock.began - now, schedules, self._tick, self._settings.shift, kernel.NEVER)
