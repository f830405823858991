"""The turning counts that a demand was made from, and how well some vehicles meet them."""

from __future__ import annotations

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from sumo_lwre.model.arrays import Array

Route = tuple[str, ...]
HOUR = 3600.0
GOOD_GEH = 5.0


class Match(NamedTuple):
    """The junction that a sheet calls `name` is this `signal` or node, `by` some sign. Its `movements` are as NBL."""

    name: str
    signal: str
    by: str
    movements: tuple[tuple[str, Route], ...]


class Fit(NamedTuple):
    """The `share` of hourly volumes with a GEH under 5. By turn: all its `vehicles`, and its highest `geh`."""

    share: float
    highest: float
    vehicles: Array
    geh: Array

    def __str__(self) -> str:
        return f"GEH is under {GOOD_GEH:g} for {self.share:.0%} of hourly turning volumes, {self.highest:.1f} at most"


def geh(first: Array, second: Array) -> Array:
    """Of flows in veh/h."""
    return np.asarray(np.sqrt(2 * (first - second) ** 2 / np.maximum(first + second, 1e-9)))


@dataclass(frozen=True, eq=False)
class Counts:
    """`volumes` are the mean of the `dates`, as [interval, turn] between these `times`; NaN where not counted.

    `made` is the fit of the demand, by its times of departure. `table` is the file that lists all that was read, and
    `left_out` has the sums of what the sheets counted beside turns, such as pedestrians.
    """

    times: Array
    turns: Sequence[Route]
    volumes: Array
    dates: tuple[str, ...] = ()
    matches: tuple[Match, ...] = ()
    made: Fit | None = None
    table: Path | None = None
    left_out: tuple[tuple[str, float], ...] = ()

    def between(self, begin: float, end: float) -> Counts:
        """Return the counts of the intervals that overlap this span."""
        first = max(0, int(np.searchsorted(self.times, begin, side="right")) - 1)
        last = int(np.searchsorted(self.times, end))
        return replace(self, times=self.times[first : last + 1], volumes=self.volumes[first:last])

    def hourly_flows(self) -> tuple[Array, Array]:
        """Return the start of each hour that begins with an interval, and its flows in veh/h as [hour, turn].

        Counts of less than an hour are taken as a whole.
        """
        length = min(HOUR, float(self.times[-1] - self.times[0]))
        begins = self.times[self.times + length <= self.times[-1] + 1e-6]
        passed = np.vstack([np.zeros(len(self.turns)), np.cumsum(np.nan_to_num(self.volumes), axis=0)])
        within = [np.interp(begins + length, self.times, own) - own[: len(begins)] for own in passed.T]
        return begins, np.array(within).T * HOUR / length

    def fit(self, trips: Iterable[tuple[Route, Sequence[float]]]) -> Fit:
        """Of trips with the time at which they left each edge, as far as they got."""
        starting, times = defaultdict(list), self.times.tolist()
        for t, turn in enumerate(self.turns):
            starting[turn[:2]].append((t, turn))
        passed = [[0] * len(self.turns) for _ in range(len(times) + 1)]
        for route, left in trips:
            for n, time in enumerate(left[: len(route) - 1]):
                for t, turn in starting.get(route[n : n + 2], ()):
                    passed[bisect_right(times, time)][t] += route[n : n + len(turn)] == turn
        known = ~np.isnan(self.volumes)
        firsts = np.flatnonzero(np.diff((self.times[:-1] - self.times[0]) // HOUR, prepend=-1))
        tables = (np.nan_to_num(self.volumes), np.array(passed[1:-1]) * known, np.diff(self.times)[:, None] * known)
        counted, made, seconds = (np.add.reduceat(table, firsts) for table in tables)
        hourly = geh(*(HOUR * table / np.maximum(seconds, 1.0) for table in (counted, made)))
        used = hourly[counted + made > 0] if (counted + made).any() else np.zeros(1)
        return Fit(float((used < GOOD_GEH).mean()), float(used.max()), made.sum(axis=0), hourly.max(axis=0))
