"""Divide the time limit between work on the model, the search's runs in SUMO, and the final checks."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterator
from functools import partial
from itertools import count
from statistics import fmean
from typing import NamedTuple

from sumo_lwre.optimizer.candidate import Purpose
from sumo_lwre.optimizer.parameters import Parameters
from sumo_lwre.optimizer.work_log import WorkLog


class Round(NamedTuple):
    """A round has `seconds` on the model. Without time to `simulate` them, its plans wait for the final checks."""

    seconds: float
    simulate: bool


class Pace(NamedTuple):
    """What the rounds of a step need, of which it has `most_rounds`.

    Each makes `runs` in SUMO, and has at least `least_seconds` on the model, of which a `tuning_share` corrects it.
    """

    runs: int
    least_seconds: float
    tuning_share: float
    most_rounds: float = math.inf


class Budget:
    """Keeps to `time_limit` seconds from `began`, on so many `workers`.

    The checks want `wanted_checks` runs, and get a `check_share` of the time at most.
    Every decision that depends on the clock is made here, and is written to the `log`.
    """

    def __init__(
        self,
        time_limit: float,
        parameters: Parameters,
        log: WorkLog,
        *,
        began: float,
        workers: int,
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        self.time_limit, self.log, self.workers = time_limit, log, workers
        self.wanted_checks, self.check_share = 0, parameters.check_share
        self._parameters, self._clock = parameters, clock
        # The rest covers Python's start, and the writing of the result.
        self._deadline = began + time_limit - min(0.2 * time_limit, 1.5)
        self._last_deadline = self._deadline
        self._search_seconds: list[float] = []
        self._check_seconds: list[float] = []
        self._early_checks = 0
        self._has_searched = False
        self._overhead = 0.5

    @property
    def remaining(self) -> float:
        return self._deadline - self._clock()

    def waves(self, tasks: int) -> int:
        """Return how many times the workers must be filled to do so many tasks."""
        return math.ceil(tasks / self.workers)

    def record(self, seconds: float, purpose: Purpose) -> None:
        """Note how long a SUMO run took."""
        times = self._search_seconds if purpose == "search" else self._check_seconds
        times.append(seconds)

    @property
    def search_seconds(self) -> float:
        """What one more run of the search will take."""
        return _next_duration(self._search_seconds or self._check_seconds)

    @property
    def check_seconds(self) -> float:
        """What one more check will take. The first ones were of the own programs, and taught the model too."""
        if len(self._check_seconds) > 2 * self.workers + 2:
            return _next_duration(self._check_seconds)
        return self.search_seconds

    @property
    def planned_checks(self) -> int:
        """The runs that the checks may take, of which some may be made before the search ends."""
        waves = round(self.check_share * self.time_limit / self.check_seconds)
        return min(max(waves, 1) * self.workers, self.wanted_checks)

    def spend_on_early_checks(self, runs: int) -> None:
        self._early_checks += runs

    @property
    def spare(self) -> float:
        """The seconds that the final checks leave."""
        checks = max(self.planned_checks - self._early_checks, self.planned_checks // 2)
        return self.remaining - self.waves(checks) * self.check_seconds - 0.01 * self.time_limit

    def affordable_search_runs(self) -> int:
        """Return about how many runs the search can make, if half of its time goes to SUMO."""
        return self.log.decide("search runs", lambda: int(self.workers * self.spare / 2 / self.search_seconds))

    def affordable_early_checks(self) -> int:
        """Return how many checks may be made in one go during the search: whole waves, a third of all at most."""
        return self.log.decide("early checks", lambda: self.planned_checks // 3 // self.workers * self.workers)

    def affordable_checks(self) -> int:
        """Return how many checks can still be made. A wave that is likely to end in time is worth the risk."""
        waves = self.remaining / self.check_seconds + 0.2
        return self.log.decide("checks", lambda: max(0, int(waves)) * self.workers)

    def shorten(self) -> None:
        """Plan for a first part of the time limit alone. `extend` gives out the rest."""
        parameters = self._parameters
        first = max(parameters.short_share * self.time_limit, parameters.short_runs * self.search_seconds)
        self._move_deadline(min(first, self.time_limit) - self.time_limit)

    def extend(self) -> bool:
        """Add half as much time again, as far as the limit allows. Return whether that is enough for a round."""
        seconds = min(self.time_limit / 2, self._last_deadline - self._deadline)
        self._move_deadline(seconds)
        return self.log.decide("extend", lambda: seconds > 2 * self.search_seconds)

    def _move_deadline(self, seconds: float) -> None:
        self.time_limit += seconds
        self._deadline += seconds

    def rounds(self, share: float, pace: Pace) -> Iterator[Round]:
        """Yield the rounds that fill a `share` of the spare time. A share too short for one passes to the next step."""
        left_over = (1 - share) * self.spare
        for number in count():
            decided = self.log.decide("round", partial(self._next_round, number, left_over, pace))
            if decided is None:
                return
            began, this = self._clock(), Round(*decided)
            self._has_searched = True
            yield this
            if not this.simulate:
                return
            in_sumo = self.waves(pace.runs) * self.search_seconds
            self._overhead = max(0.1, self._clock() - began - this.seconds - in_sumo)

    def _next_round(self, number: int, left_over: float, pace: Pace) -> Round | None:
        """Return one of the even rounds that fit into the spare time, of which `left_over` seconds are for later."""
        if number >= pace.most_rounds:
            return None
        parameters, span, least = self._parameters, self.spare - left_over, pace.least_seconds
        in_sumo = self.waves(pace.runs) * self.search_seconds + self._overhead
        usual = max((1 - self.check_share) * self.time_limit / parameters.rounds, least + in_sumo)
        fitting = min(max(round(span / usual), 0), pace.most_rounds - number)
        # All else builds on the search's first round, so that may borrow from later steps.
        needed = not self._has_searched
        if fitting or needed:
            seconds = max(span / max(fitting, 1) - in_sumo, least if left_over else least / 2)
            if seconds + in_sumo <= self.spare + 1e-6:
                return Round(seconds, simulate=True)
        if needed or (not left_over and span >= least + self._overhead):
            return Round(max(self.spare - self._overhead, 0.1), simulate=False)
        return None


def _next_duration(seconds: list[float]) -> float:
    """Guess the next of these durations, on the safe side."""
    return 1.1 * fmean(seconds[-4:] or [0.0]) + 0.1
