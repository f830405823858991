"""The time budget. Every decision that depends on the clock is made here, or by a proposer's `Effort`."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterator
from functools import partial
from itertools import count
from typing import Literal, NamedTuple

from sumo_lwre.optimizer.parameters import RoundParameters
from sumo_lwre.optimizer.work_log import WorkLog

Kind = Literal["sweep", "steady", "varying"]
EMISSIONS_SLOWDOWN = 1.35  # of a SUMO run


class Round(NamedTuple):
    """A sweep over cycles, or searches whose timings are `steady` or `varying` over the window.

    It has `seconds` on the model. Without time to `simulate`, its candidates wait for the final checks.
    """

    kind: Kind
    seconds: float
    simulate: bool


class Checks(NamedTuple):
    """The final checks get a `share` of the time limit, but from `fewest` to `most` runs."""

    share: float
    fewest: int
    most: int


class Budget:
    """`time_limit` seconds from `began`, on `workers` that try `slots` plans and some `variants` in a round."""

    def __init__(
        self,
        time_limit: float,
        parameters: RoundParameters,
        log: WorkLog,
        *,
        began: float,
        workers: int,
        slots: int,
        variants: int = 0,
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        self.time_limit, self.log, self.workers, self.slots = time_limit, log, workers, slots
        self.variants, self._parameters, self._clock = variants, parameters, clock
        # The rest covers Python's start, and the writing of the result.
        self._deadline = began + time_limit - min(0.2 * time_limit, 1.5)
        self._last_deadline = self._deadline
        self.checks = Checks(0.0, 0, 0)
        self._search_seconds: list[float] = []
        self._check_seconds: list[float] = []
        self._overhead = 0.5

    @property
    def remaining(self) -> float:
        return self._deadline - self._clock()

    def shorten(self) -> None:
        """Plan for the first part of the time limit alone; `extend` hands out the rest."""
        parameters = self._parameters
        first = max(parameters.first_part * self.time_limit, parameters.first_runs * self.run_seconds(check=False))
        self._move_deadline(min(first, self.time_limit) - self.time_limit)

    def fit_variants(self, fewest_rounds: int) -> None:
        """Where SUMO is slow, give up variants a wave at a time, so that the model is still corrected so often."""

        def affordable() -> int:
            waves = int(self.spare / fewest_rounds / self.run_seconds(check=False)) - 2 * self.waves(self.slots)
            return min(self.variants, max(waves, 1) * self.workers)

        if self.variants:
            self.variants = self.log.decide("variants", affordable)

    def extend(self) -> bool:
        """Whether there was time to add."""
        seconds = min(self._parameters.extension * self.time_limit, self._last_deadline - self._deadline)
        self._move_deadline(seconds)
        return self.log.decide("extend", lambda: seconds > 2 * self._wave_seconds)

    def _move_deadline(self, seconds: float) -> None:
        self.time_limit, self._deadline = self.time_limit + seconds, self._deadline + seconds

    def waves(self, tasks: int) -> int:
        return math.ceil(tasks / self.workers)

    def record(self, seconds: float, *, check: bool, emissions: bool) -> None:
        """A SUMO run took so long. Checks record emissions, and search runs foretell what they will take."""
        if not check:
            self._search_seconds.append(seconds)
        self._check_seconds.append(seconds if emissions else EMISSIONS_SLOWDOWN * seconds)

    def run_seconds(self, *, check: bool) -> float:
        """What one more run will take, on the safe side."""
        latest = (self._check_seconds if check else self._search_seconds)[-2:]
        return 1.05 * max(latest, default=0.0) + 0.1

    @property
    def planned_checks(self) -> int:
        share, fewest, most = self.checks
        waves = round(share * self.time_limit / self.run_seconds(check=True))
        return min(max(waves * self.workers, fewest), most)

    @property
    def spare(self) -> float:
        """The seconds that the final checks leave."""
        return self.remaining - self.waves(self.planned_checks) * self.run_seconds(check=True) - 0.01 * self.time_limit

    def affordable_checks(self, *, risk_one: bool) -> int:
        """With `risk_one`, a wave counts even if it may be cut off."""
        waves = self.remaining / self.run_seconds(check=True) + (0.5 if risk_one else 0.0)
        return self.log.decide("checks", lambda: max(0, int(waves)) * self.workers)

    def rounds(self, share: float, first: Kind) -> Iterator[Round]:
        """Rounds that fill a `share` of the spare time, of the `first` kind and then of the later ones."""
        span = share * self.spare
        later, sweep_shares = self.spare - span, self._parameters.sweep_shares if first == "sweep" else ()
        for number in count():
            least = sweep_shares[number] * span / share if number < len(sweep_shares) else 0.0
            decided = self.log.decide("round", partial(self._next_round, number, least, span, later))
            if decided is None:
                return
            began, this = self._clock(), Round(*decided)
            yield this._replace(kind=first) if first == "varying" else this
            if not this.simulate:
                return
            self._overhead = max(0.1, self._clock() - began - this.seconds - self._wave_seconds)

    @property
    def _wave_seconds(self) -> float:
        return self.waves(self.slots + self.variants) * self.run_seconds(check=False)

    def _next_round(self, number: int, sweep_seconds: float, span: float, later: float) -> Round | None:
        """One of as many even rounds as fit into `span`, of which `later` seconds must be left over."""
        parameters, left = self._parameters, self.spare - later
        in_sumo = self._wave_seconds + self._overhead
        proposed = self.slots / (self.slots + self.variants)
        least = max(parameters.least_seconds, parameters.model_time * proposed * self._wave_seconds)
        rounds = max(1, int(left / max((span + later) / parameters.rounds, least + in_sumo)))
        seconds = left / rounds - in_sumo
        kind: Kind = "steady"
        if sweep_seconds and (number == 0 or rounds > 1):
            kind, seconds = "sweep", min(max(sweep_seconds, parameters.least_sweep_seconds), left - in_sumo)
        elif left < parameters.varying_share * span or rounds <= parameters.varying_rounds:
            kind = "varying"
            seconds = left / max(1, min(rounds, int(left / (parameters.least_varying_seconds + in_sumo)))) - in_sumo
        if seconds >= least / 2:
            return Round(kind, seconds, True)
        if number == 0 and left + later >= least + in_sumo:  # later searches build on this one, so it may borrow
            return Round(kind, least, True)
        if left >= least or (number == 0 and kind == "sweep"):
            return Round(kind, max(left - self._overhead, 0.1), False)
        return None
