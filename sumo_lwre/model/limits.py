"""The safety rules of a signal's row of phases, written once for the search, adaptive control and stored plans."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sumo_lwre.model.arrays import Array
from sumo_lwre.model.signals import Signal, is_green_stage

TOLERANCE = 1e-6
Cycles = Sequence[Sequence[float]] | Array
"""Durations as [cycle, phase], for cycles that follow each other."""


class Breach(NamedTuple):
    """A `rule` that is broken by so many `seconds`, at this `phase` if it is a rule of single phases."""

    rule: str
    seconds: float
    phase: int = 0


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
            signal.least_cycle,
            signal.cycle_limit,
        )

    def allow(self, cycles: Cycles) -> bool:
        """Tell whether these cycles break no rule."""
        return next(self.breaches(cycles), None) is None

    def breaches(self, cycles: Cycles) -> Iterator[Breach]:
        """Yield each breach of a rule by these cycles."""
        table, limit = np.asarray(cycles, float), self.cycle_limit + TOLERANCE
        outside = (table < self.shortest - TOLERANCE) | (table > self.longest + TOLERANCE)
        if outside.any():
            yield from (Breach("phase", table[c, p], int(p)) for c, p in zip(*outside.nonzero(), strict=True))
        lengths = table.sum(axis=1)
        if lengths.max() > limit:
            yield from (Breach("long cycle", seconds) for seconds in lengths[lengths > limit])
        if lengths.min() < self.least_cycle - TOLERANCE:
            yield from (Breach("short cycle", seconds) for seconds in lengths[lengths < self.least_cycle - TOLERANCE])
        if len(table) > 1:
            ends = table.cumsum(axis=1)
            waits = (lengths[:-1, None] - ends[:-1]) + (ends[1:] - table[1:])
            too_long = (waits > limit) & self.green
            if too_long.any():
                yield from (Breach("wait", waits[c, p], int(p)) for c, p in zip(*too_long.nonzero(), strict=True))
