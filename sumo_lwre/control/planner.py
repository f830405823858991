"""One signal's search for its next green times."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from sumo_lwre.control.clock import Clock
from sumo_lwre.control.retiming import DRAWS, make_all_safe, vary
from sumo_lwre.control.rules import Ticks
from sumo_lwre.ltm.vector import WIDTH
from sumo_lwre.model.arrays import Array

Costs = Callable[[Ticks], Array]
"""The predicted cost of each of WIDTH safe schedules."""

EXTENSIONS = np.array([0, 0, 0, 1, 2, 3, 5, 8, 12, 19])  # seconds more of the running green
STRETCH = (0.3, 1.5)
ROUNDS = 3
NEAR = 2.0  # seconds before a green's end from which the choice gets every round
SURE = 5.0  # vehicle-seconds by which ending must win to need no second look
END, KEEP = 0, 1


class Planner:
    """Improves a clock's schedule by a few batches at a time. The schedule carries the search from call to call."""

    def __init__(self, clock: Clock, tick: float, random: np.random.Generator) -> None:
        self._clock, self._tick, self._random = clock, tick, random

    def choose(self, costs: Costs, horizon: float, now: int, again: int) -> None:
        """End the green now, or keep it until `again` at least: whichever has the better schedule after it."""
        clock = self._clock
        held, trials = now - clock.began, self._first_trials(horizon, now)
        earliest = np.where(trials[:, 0] > held, again, now)
        best, least = trials[:2].copy(), np.full(2, np.inf)
        for _ in range(ROUNDS):
            predicted = costs(self._safe(trials, earliest))
            for choice in (END, KEEP):
                own = np.where((trials[:, 0] > held) == choice, predicted, np.inf)
                if own.min() < least[choice]:
                    best[choice], least[choice] = trials[own.argmin()], own.min()
            goes_on = least[KEEP] < least[END] and (best[KEEP, 0] - held) * self._tick > NEAR
            if goes_on or least[END] < least[KEEP] - SURE:
                break
            choices = np.arange(WIDTH) % 2
            trials, earliest = best[choices], np.where(choices == KEEP, again, now)
            self._vary(trials, (choices == END).astype(np.int64), horizon, now)
            # Each also tries the other's sequel, or the choice would go to whichever had found the better one.
            trials[:2, 0], trials[:2, 1:] = best[:, 0], best[::-1, 1:]
        clock.adopt(best[least.argmin()], now)

    def prepare(self, costs: Costs, horizon: float, now: int) -> None:
        """With nothing to choose yet, keep the schedule up to date: the neighbours plan on it."""
        trials = np.tile(self._clock.schedule, (WIDTH, 1))
        trials[1] = self._clock.planned(now)
        self._stretch(trials[2])
        self._vary(trials[3:], np.zeros(WIDTH - 3, np.int64), horizon, now)
        self._clock.adopt(trials[costs(self._safe(trials, np.full(WIDTH, now))).argmin()], now)

    def _first_trials(self, horizon: float, now: int) -> Ticks:
        """The schedule, the plan, three ways on from ending now, longer greens, and a few changes."""
        clock, rest = self._clock, 2 + len(EXTENSIONS)
        trials = np.tile(clock.schedule, (WIDTH, 1))
        trials[1], trials[2], trials[3] = clock.planned(now), clock.repeated(), 0
        seconds = EXTENSIONS * self._random.uniform(0.8, 1.25, len(EXTENSIONS))
        trials[2:rest, 0] = now - clock.began + np.round(seconds / self._tick)
        self._stretch(trials[rest])
        self._vary(trials[rest + 1 :], np.zeros(WIDTH - rest - 1, np.int64), horizon, now)
        return trials

    def _stretch(self, trial: Ticks) -> None:
        """Another cycle length, which changes of one stage at a time would take long to reach."""
        trial[1:] = np.round(trial[1:] * self._random.uniform(*STRETCH))

    def _vary(self, trials: Ticks, first: Ticks, horizon: float, now: int) -> None:
        clock, draws = self._clock, self._random.random((len(trials), DRAWS))
        reach = now - clock.began + round(horizon / self._tick)
        vary(clock.rules, clock.phase, trials, first, reach, self._tick, draws)

    def _safe(self, trials: Ticks, earliest: Ticks) -> Ticks:
        clock = self._clock
        make_all_safe(clock.rules, clock.deadlines, clock.phase, clock.began, earliest, trials)
        return trials
