"""A signal plan: how long each phase lasts, cycle by cycle."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from sumo_lwre.model.actuation import Control, Priority
from sumo_lwre.model.goals import Cap
from sumo_lwre.model.signals import Phasing, Signal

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

    def longer(self, phase: int, seconds: float) -> Block:
        """Return the block with one phase longer by so many seconds."""
        return Block(self.repeats, tuple(own + seconds * (p == phase) for p, own in enumerate(self.durations)))


class Period(NamedTuple):
    """From this time of day, the signals run the day plan with this `number`."""

    begin: float
    number: int


@dataclass(frozen=True)
class Program:
    """A signal runs this periodic `timing` `since` that time. It has its day plan's `number`, or 0 as a transition."""

    since: float
    number: int
    timing: Timing


@dataclass(frozen=True)
class Timing:
    """The blocks that one signal runs. The last goes on for ever.

    `start` is the simulation time at which the first phase of the first block begins.
    It lies at most one cycle before the window's begin, and not after it.
    With a `control`, detectors end the greens, and the one block is the nominal cycle.
    Where `programs` switch by the clock, the blocks are what those add up to, and `control` is the first that any has.
    With a `phasing`, the durations are for that row of phases, which takes the place of the own program's.
    With a `priority`, buses and trams move the ends of the one block's greens.
    """

    start: float
    blocks: tuple[Block, ...]
    control: Control | None = None
    programs: tuple[Program, ...] = ()
    phasing: Phasing = ()
    priority: Priority | None = None

    @classmethod
    def periodic(cls, durations: Sequence[float], offset: float, begin: float) -> Timing:
        """One cycle for ever, with SUMO's meaning of `offset`."""
        return cls.from_cycles(begin - (begin - offset) % sum(durations), [durations])

    @classmethod
    def own(cls, signal: Signal, begin: float) -> Timing:
        """The signal's own program at its nominal durations."""
        return cls.periodic(signal.durations, signal.offset, begin)

    @classmethod
    def from_cycles(cls, start: float, cycles: Iterable[Sequence[float]]) -> Timing:
        rows = (tuple(map(float, cycle)) for cycle in cycles)
        return cls(float(start), tuple(Block(len(list(same)), row) for row, same in groupby(rows)))

    @property
    def parts(self) -> list[Timing]:
        """The timing of each program, or else this one alone."""
        return [program.timing for program in self.programs] or [self]

    def states(self, signal: Signal) -> tuple[str, ...]:
        """The states that the durations are for."""
        return tuple(phase.state for phase in self.phasing or signal.phases)

    def of_plan(self, number: int) -> Timing:
        """The part that is this day plan's, or else the first."""
        return next((program.timing for program in self.programs if program.number == number), self.parts[0])

    def at(self, time: float) -> Timing:
        """A periodic timing, starting with the cycle that runs at that time."""
        return replace(self, start=time - (time - self.start) % self.blocks[0].cycle)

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

    `caps` are the caps, in grams, that the plan was made to meet. With day plans, `periods` is their schedule.
    A plan that was read without its scenario keeps the file's entries `as_stored`, for when it meets one.
    """

    timings: Mapping[str, Timing] = field(default_factory=dict)
    caps: tuple[Cap, ...] = ()
    periods: tuple[Period, ...] = ()
    as_stored: Mapping[str, Any] = field(default_factory=dict, compare=False, repr=False)

    @property
    def responsive(self) -> bool:
        """Whether it has actuated or NEMA timings."""
        return any(timing.control for timing in self.timings.values())

    def timing(self, signal: Signal, begin: float) -> Timing:
        return self.timings.get(signal.id) or Timing.own(signal, begin)
