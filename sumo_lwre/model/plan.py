"""A signal plan: how long each phase lasts, cycle by cycle."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from sumo_lwre.model.actuation import Control
from sumo_lwre.model.goals import Cap
from sumo_lwre.model.signals import Signal

TimingKind = Literal["splits", "fixed", "cycle", "free"]
ControlKind = Literal["auto", "fixed", "actuated"]


@dataclass(frozen=True)
class Block:
    """`repeats` cycles in a row, with these seconds for the phases of the signal's program."""

    repeats: int
    durations: tuple[float, ...]

    @property
    def cycle(self) -> float:
        return sum(self.durations)


@dataclass(frozen=True)
class Timing:
    """The blocks that one signal runs. The last goes on for ever.

    `start` is the simulation time at which the first phase of the first block begins.
    It lies at most one cycle before the window's begin, and not after it.
    With a `control`, detectors end the greens, and the one block is the nominal cycle.
    """

    start: float
    blocks: tuple[Block, ...]
    control: Control | None = None

    @classmethod
    def periodic(cls, durations: Sequence[float], offset: float, begin: float) -> Timing:
        """One cycle for ever, with SUMO's meaning of `offset`."""
        return cls.from_cycles(begin - (begin - offset) % sum(durations), [durations])

    @classmethod
    def own(cls, signal: Signal, begin: float) -> Timing:
        """The signal's own program at its nominal durations."""
        return cls.periodic([phase.duration for phase in signal.phases], signal.offset, begin)

    @classmethod
    def from_cycles(cls, start: float, cycles: Iterable[Sequence[float]]) -> Timing:
        rows = (tuple(map(float, cycle)) for cycle in cycles)
        return cls(float(start), tuple(Block(len(list(same)), row) for row, same in groupby(rows)))

    def cycles(self, until: float) -> NDArray[np.float64]:
        """Durations as [cycle, phase], from `start` through the cycle that runs at `until`."""
        rows = np.array([block.durations for block in self.blocks])
        repeats = np.array([block.repeats for block in self.blocks])
        missing = until - self.start - rows.sum(axis=1) @ repeats
        repeats[-1] += max(0, math.floor(missing / self.blocks[-1].cycle) + 1)
        table = np.repeat(rows, repeats, axis=0)
        ends = self.start + np.cumsum(table.sum(axis=1))
        return table[: np.searchsorted(ends, until, side="right") + 1]

    def phases(self, begin: float, steps: int, step: float = 1.0) -> NDArray[np.int64]:
        """The phase shown in each step. As in SUMO, a switch within a step is made at its start."""
        table = self.cycles(begin + steps * step)
        ends = np.floor((self.start - begin + np.cumsum(table)) / step + 1e-6)
        return np.asarray(np.searchsorted(ends, np.arange(steps), side="right") % table.shape[1])


@dataclass(frozen=True)
class Plan:
    """Timings by signal id. A signal without one keeps its own program.

    `caps` are the caps, in grams, that the plan was made to meet.
    """

    timings: Mapping[str, Timing] = field(default_factory=dict)
    caps: tuple[Cap, ...] = ()

    @property
    def responsive(self) -> bool:
        """Whether it has actuated or NEMA timings."""
        return any(timing.control for timing in self.timings.values())

    def with_control(self, *kinds: type[Control]) -> Plan:
        """The timings alone that have one of these kinds of control."""
        return Plan({name: timing for name, timing in self.timings.items() if isinstance(timing.control, kinds)})

    def timing(self, signal: Signal, begin: float) -> Timing:
        return self.timings.get(signal.id) or Timing.own(signal, begin)
