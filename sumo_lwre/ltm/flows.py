"""The results of a forward run."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sumo_lwre.ltm import kernel

Floats = NDArray[np.float32]


@dataclass(frozen=True, eq=False)
class Flows:
    """Every quantity is [plan, interval, link], but `service`, which is [plan, interval, movement].

    `seconds` is the length of each interval; the last may be short.
    `totals` and `served` are the kernel's own arrays, with the plan as their last axis.
    """

    step: float
    seconds: NDArray[np.float64]
    totals: Floats
    served: Floats
    initial: Floats

    def _total(self, name: int) -> Floats:
        return self.totals[:, name].transpose(2, 0, 1)

    @property
    def outflow(self) -> Floats:
        """Vehicles that left the link."""
        return self._total(kernel.OUTFLOW)

    @property
    def present(self) -> Floats:
        """Vehicles on the link at the end of the interval."""
        return self._total(kernel.PRESENT)

    @property
    def inflow(self) -> Floats:
        """Vehicles that entered the link."""
        before = np.broadcast_to(self.initial, self.present[:, :1].shape)
        return self.outflow + np.diff(self.present, axis=1, prepend=before)

    @property
    def occupancy(self) -> Floats:
        """The mean number of vehicles on the link (N), counted at the end of each step."""
        return self._total(kernel.OCCUPANCY) * (self.step / self.seconds[:, None]).astype(np.float32)

    @property
    def queue_time(self) -> Floats:
        """Vehicle-seconds spent on the link beyond the free-flow time."""
        return self._total(kernel.QUEUED) * np.float32(self.step)

    @property
    def outside_time(self) -> Floats:
        """Vehicle-seconds spent waiting to enter the network at the link."""
        return self._total(kernel.OUTSIDE) * np.float32(self.step)

    @property
    def stops(self) -> Floats:
        """Vehicles that met a queue or a red light."""
        return self._total(kernel.STOPS)

    @property
    def service(self) -> Floats:
        """Vehicles that signal and foes would have let pass, had the movement always had a queue and room."""
        return self.served.transpose(2, 0, 1)

    def between(self, first: int, last: int) -> Flows:
        """These intervals alone. Only the first plan keeps its inflow."""
        initial = self.present[0, first - 1] if first else self.initial
        return Flows(self.step, self.seconds[first:last], self.totals[first:last], self.served[first:last], initial)

    def summed(self, every: int | None = None) -> Flows:
        """The same run in intervals `every` times as long, or in one. Only its sums stay meaningful."""
        cuts = np.arange(0, len(self.seconds), every or len(self.seconds))
        seconds, totals, served = (np.add.reduceat(part, cuts) for part in (self.seconds, self.totals, self.served))
        return Flows(self.step, seconds, totals, served, self.initial)
