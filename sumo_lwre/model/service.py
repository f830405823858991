"""How well a signal served its approaches: what a run measured, and what several runs add up to."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import astuple, dataclass, fields

import numpy as np

Key = tuple[str, str]
"""A turn, from one edge to another."""

LEVELS = {"A": 10.0, "B": 20.0, "C": 35.0, "D": 55.0, "E": 80.0}
"""The Highway Capacity Manual's highest delays for signalised junctions, in seconds a vehicle."""
FEWEST_HEADWAYS, FEWEST_STEADY_HEADWAYS = 10, 50
AT_ONCE = 0.5  # vehicles in each lane and green beyond the saturation flow: the first has no headway to wait out


@dataclass(frozen=True)
class TurnService:
    """Of those that `arrived`, so many `crossed` the stop line. Those `timed` lost `seconds`, and some met green.

    Those who pass `again` have already passed another stop line of the same signal.
    """

    arrived: float = 0.0
    crossed: float = 0.0
    timed: float = 0.0
    seconds: float = 0.0
    on_green: float = 0.0
    crossed_again: float = 0.0
    timed_again: float = 0.0

    @classmethod
    def of(cls, parts: Iterable[TurnService]) -> TurnService:
        return cls(*map(sum, zip(*map(astuple, parts), strict=True)))

    @property
    def delay(self) -> float | None:
        return self.seconds / self.timed if self.timed else None

    def each_vehicle_once(self) -> TurnService:
        """For a whole signal: count a vehicle at its first stop line only, with the time that it lost at all."""
        timed = self.timed - self.timed_again
        on_green = timed * (self.green_share or 0.0)
        return TurnService(self.arrived, self.crossed - self.crossed_again, timed, self.seconds, on_green)

    @property
    def green_share(self) -> float | None:
        return self.on_green / self.timed if self.timed else None


@dataclass(frozen=True)
class GroupService:
    """A lane group had so many `greens` of `green_seconds` in all. Its queues left in `headways` of `headway_seconds`.

    `queues` are the metres that the queue reached back in each cycle. Those who went `outside_green` turned on red,
    had an arrow of their own, or took a lane without a light. So many were `left_over` when the demand ended.
    The greens would have passed `at_busy_rate` vehicles, had each passed as many as a busy one did.
    In `full_seconds` of green, which a queue outlasted, `full_served` vehicles passed.
    `steady_headways` and their `steady_seconds` are those of the queue at a green's start, after its first vehicles.
    """

    greens: float = 0.0
    green_seconds: float = 0.0
    headways: float = 0.0
    headway_seconds: float = 0.0
    outside_green: float = 0.0
    left_over: float = 0.0
    at_busy_rate: float = 0.0
    full_seconds: float = 0.0
    full_served: float = 0.0
    steady_headways: float = 0.0
    steady_seconds: float = 0.0
    queues: tuple[float, ...] = ()
    runs: int = 1

    @classmethod
    def of(cls, parts: Iterable[GroupService]) -> GroupService:
        every = list(parts)
        numbers = (field.name for field in fields(cls) if field.name != "queues")
        sums = {name: sum(getattr(part, name) for part in every) for name in numbers}
        return cls(**sums, queues=tuple(metres for part in every for metres in part.queues))

    def saturation(self, arrived: float, lanes: int) -> float | None:
        """Return the demand for green over its capacity, or None if queues were too rare to tell a capacity."""
        demand = arrived - self.outside_green
        if self.full_served and self.full_seconds > self.green_seconds / 2:
            # Where most greens are full, what they pass is the capacity, with all that blocks the lanes.
            capacity = self.green_seconds * self.full_served / self.full_seconds
        elif self.headways >= FEWEST_HEADWAYS and self.headway_seconds and self.greens:
            capacity = self.green_seconds * self.headways / self.headway_seconds + AT_ONCE * lanes * self.greens
        else:
            return None
        if demand > capacity and self.left_over <= self.runs * arrived / self.greens:
            # No more than one cycle's traffic was left, so the greens did pass more than that capacity.
            capacity = max(demand, self.at_busy_rate)
        return demand / capacity

    def saturation_flow(self, lanes: int) -> float | None:
        """Return the veh/h in each lane at which queues left once they moved, or None if long queues were rare."""
        if self.steady_headways < FEWEST_STEADY_HEADWAYS or not self.steady_seconds:
            return None
        return 3600 * self.steady_headways / self.steady_seconds / lanes

    @property
    def queue(self) -> float | None:
        """The 95th percentile over the cycles."""
        return float(np.quantile(self.queues, 0.95)) if self.queues else None


@dataclass(frozen=True, eq=False)
class Service:
    """Over the `seconds` in which vehicles departed. A lane group goes by its first turn."""

    seconds: float
    turns: Mapping[Key, TurnService]
    groups: Mapping[Key, GroupService]

    @classmethod
    def of(cls, runs: Iterable[Service]) -> Service:
        every = list(runs)
        turns = {key: TurnService.of(run.turns[key] for run in every) for key in every[0].turns}
        groups = {key: GroupService.of(run.groups[key] for run in every) for key in every[0].groups}
        return cls(sum(run.seconds for run in every), turns, groups)


def level_of_service(delay: float | None, saturation: float | None = None) -> str:
    """As in the manual, a lane group over its capacity has F whatever its delay."""
    if delay is None:
        return ""
    over = saturation is not None and round(saturation, 2) > 1
    return next((level for level, most in LEVELS.items() if round(delay, 1) <= most and not over), "F")
