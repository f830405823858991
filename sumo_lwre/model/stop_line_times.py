"""When each vehicle of a run crossed each signal's stop line, from which any corridor's travel time follows."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sumo_lwre.model.arrays import Array


class Drives(NamedTuple):
    """So many `vehicles` drove some stretch. They took these `seconds` and made these `stops`, on average."""

    vehicles: int
    seconds: float
    stops: float


@dataclass(frozen=True, eq=False)
class StopLineTimes:
    """One row for each crossing of a stop line, by vehicle and then in the order of its route.

    `turn` holds the `numbers` of the signalled turns. The `time` is endless for a stop line that the vehicle had not
    reached by the run's `end`. `stopped` tells whether it stopped since the stop line before.
    """

    numbers: Mapping[tuple[str, str], int]
    vehicle: NDArray[np.int32]
    turn: NDArray[np.int32]
    time: Array
    stopped: NDArray[np.bool_]
    end: float

    def along(self, route: Sequence[str]) -> list[int]:
        """Return the numbers of a route's signalled turns."""
        return [self.numbers[turn] for turn in pairwise(route) if turn in self.numbers]

    def drives(self, turns: Sequence[int]) -> Drives:
        """Sum up the vehicles that made all these turns in a row, from the first stop line to the last.

        One that was still on its way counts until the run's end, so that a jam cannot shorten the mean.
        """
        legs = len(turns) - 1
        rows = np.flatnonzero((self.turn == turns[0]) & np.isfinite(self.time))
        rows = rows[rows + legs < len(self.turn)]
        for leg, turn in enumerate(turns):
            rows = rows[(self.turn[rows + leg] == turn) & (self.vehicle[rows + leg] == self.vehicle[rows])]
        if not len(rows):
            return Drives(0, 0.0, 0.0)
        seconds = np.minimum(self.time[rows + legs], self.end) - self.time[rows]
        stops_so_far = np.cumsum(self.stopped)
        return Drives(len(rows), float(seconds.mean()), float((stops_so_far[rows + legs] - stops_so_far[rows]).mean()))

    def leg_by_leg(self, turns: Sequence[int]) -> Drives:
        """Add up the means from each stop line to the next. The vehicles are those of the emptiest leg."""
        vehicles, seconds, stops = zip(*map(self.drives, pairwise(turns)), strict=True)
        return Drives(min(vehicles), sum(seconds), sum(stops))
