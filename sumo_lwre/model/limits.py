"""The safety rules of a signal's row of phases, written once for the search, adaptive control and stored plans."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from sumo_lwre.model.arrays import Array
from sumo_lwre.model.signals import Signal, is_green_stage

TOLERANCE = 1e-6
PHASE_LENGTH, LONG_CYCLE, SHORT_CYCLE, LONG_WAIT = range(4)  # the rules

Cycles = Sequence[Sequence[float]]
"""Durations as [cycle][phase], for cycles that follow each other."""


class Breach(NamedTuple):
    """A `rule` that is broken by so many `seconds`, at this `phase` if it is a rule of single phases."""

    rule: int
    seconds: float
    phase: int


class Limits(NamedTuple):
    """Each phase lasts from `shortest` to `longest`, and each cycle from `least_cycle` to `cycle_limit`.

    No phase that is `green` waits longer than the cycle's limit. Intergreens and walking times are in `shortest`.
    """

    shortest: Array
    longest: Array
    green: NDArray[np.bool_]
    least_cycle: float
    cycle_limit: float

    @classmethod
    def of(cls, signal: Signal) -> Limits:
        return cls(
            np.array([phase.shortest for phase in signal.phases], float),
            np.array([phase.longest for phase in signal.phases], float),
            np.array([is_green_stage(phase.state) for phase in signal.phases]),
            float(signal.least_cycle),
            float(signal.cycle_limit),
        )

    def allow(self, cycles: Cycles) -> bool:
        """Tell whether these cycles break no rule."""
        return not self.breaches(cycles)

    def breaches(self, cycles: Cycles) -> list[Breach]:
        """Return each breach of a rule by these cycles."""
        by_phase = self.shortest.tolist(), self.longest.tolist(), self.green.tolist()
        return [Breach(*found) for found in find_breaches(cycles, *by_phase, self.least_cycle, self.cycle_limit)]


def find_breaches(
    cycles: Any, shortest: Any, longest: Any, green: Any, least_cycle: float, cycle_limit: float
) -> list[tuple[int, float, int]]:
    """Return (rule, seconds, phase) for each breach of `Limits` with these fields.

    It takes lists or arrays, and is written in plain loops so that the search can compile it.
    """
    found = []
    time, last_end = 0.0, [0.0] * len(shortest)
    for c in range(len(cycles)):
        row, start = cycles[c], time
        for p in range(len(shortest)):
            if not shortest[p] - TOLERANCE <= row[p] <= longest[p] + TOLERANCE:
                found.append((PHASE_LENGTH, row[p], p))
            if c and green[p] and time - last_end[p] > cycle_limit + TOLERANCE:
                found.append((LONG_WAIT, time - last_end[p], p))
            time += row[p]
            last_end[p] = time
        if time - start > cycle_limit + TOLERANCE:
            found.append((LONG_CYCLE, time - start, 0))
        if time - start < least_cycle - TOLERANCE:
            found.append((SHORT_CYCLE, time - start, 0))
    return found
