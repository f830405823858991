"""The times of one run: its warm-up, its window, and the time after it in which the last vehicles are followed."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.warm_up import FOLLOW_SECONDS

AFTER_INTERVAL = 60.0  # seconds between totals by edge, after the window
PRECISION = 0.005  # seconds, of the times that SUMO writes


class Stretch(NamedTuple):
    """Totals are written every `period` seconds from `begin`, until `end` or else for as long as the run lasts."""

    begin: float
    end: float | None
    period: float


@dataclass(frozen=True)
class Timeline:
    """SUMO runs from `start`, in steps of `step` seconds. The window lasts from `begin` to `end`, if there is one.

    A run that `follows` the window's vehicles goes on after that end.
    """

    start: float
    begin: float
    end: float | None
    step: float
    follows: bool

    @classmethod
    def of(cls, scenario: Scenario, *, whole_trips: bool) -> Timeline:
        """Return the scenario's times, with the end moved on to a whole step, as SUMO moves it."""
        step, end = scenario.step_length, scenario.end
        if end is not None:
            end = scenario.begin + whole_steps(end - scenario.begin, step)
        return cls(scenario.start, scenario.begin, end, step, whole_trips and end is not None)

    @property
    def until(self) -> float | None:
        """The time at which the run ends at the latest."""
        return self.end + FOLLOW_SECONDS if self.follows and self.end is not None else self.end

    @property
    def is_window_alone(self) -> bool:
        """Whether the run has neither a warm-up nor any time after the window."""
        return self.start == self.begin and not self.follows

    @property
    def after_interval(self) -> float:
        return whole_steps(AFTER_INTERVAL, self.step)

    @property
    def count_period(self) -> float:
        """The longest period from `start` that meets the window's ends and those of all intervals after it."""
        spans = (self.begin - self.start, (self.end or self.begin) - self.begin, self.after_interval)
        return math.gcd(*(round(1000 * seconds) for seconds in spans)) / 1000

    def closing(self, last_arrival: float) -> float:
        """Return the end of the interval after the window in which the last vehicle arrived, or else the window's."""
        assert self.end is not None
        intervals = max(0, math.floor((last_arrival - self.end + PRECISION) / self.after_interval) + 1)
        return self.end + intervals * self.after_interval

    def stretches(self, interval: float) -> list[Stretch]:
        """Return the recorders' times, so that an interval ends with the window. Each recorder slows the run."""
        if self.end is None or not self.follows:
            return [Stretch(self.begin, None, interval)]
        rest = round((self.end - self.begin) % interval, 3)
        if not rest and interval == self.after_interval:
            return [Stretch(self.begin, None, interval)]
        whole = [Stretch(self.begin, self.end - rest, interval)] if self.end - rest > self.begin else []
        short = [Stretch(self.end - rest, self.end, rest)] if rest else []
        return [*whole, *short, Stretch(self.end, None, self.after_interval)]


def whole_steps(seconds: float, step: float) -> float:
    """Round a duration up to whole steps, in SUMO's milliseconds."""
    milliseconds = round(step * 1000)
    return -(-round(seconds * 1000) // milliseconds) * milliseconds / 1000
