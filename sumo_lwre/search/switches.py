"""One signal's free timing as a list of switches, and local changes to it."""

from __future__ import annotations

from collections.abc import Iterable
from random import Random
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sumo_lwre.ltm.compiling import compiled
from sumo_lwre.model.limits import TOLERANCE, Limits, find_breaches
from sumo_lwre.model.network import TrafficModel
from sumo_lwre.model.plan import Timing
from sumo_lwre.model.signals import Signal

Times = NDArray[np.float64]
"""When each phase begins, in seconds from the window's begin: whole cycles, and then the end of the last."""

SHIFTS = (1, 1, 1, 1, 2, 2, 3, 5)  # steps
SPANS = (1, 1, 1, 2, 2, 3, 4, 6, 10, 20)  # stages

_find_breaches = compiled(find_breaches)


class Edit(NamedTuple):
    """`times[first:last]` becomes `new`. The switches around it stay, so edits that lie apart can be combined."""

    first: int
    last: int
    new: Times


def edited(times: Times, edits: Iterable[Edit]) -> Times:
    for first, last, new in sorted(edits, key=lambda edit: -edit.first):
        times = np.concatenate([times[:first], new, times[last:]])
    return times


class Switches:
    """The list begins two cycles early and ends two cycles late. Its last cycle, which goes on for ever, stays."""

    def __init__(self, model: TrafficModel, signal: Signal) -> None:
        self._model, self.phases = model, len(signal.phases)
        self._limits = Limits.of(signal)
        self._stages = signal.stages

    def times(self, timing: Timing) -> Times:
        table = timing.cycles(self._model.end)
        early, late = np.tile(table[0], (2, 1)), np.tile(table[-1], (2, 1))
        first = timing.start - self._model.begin - early.sum()
        return np.asarray(first + np.append(0.0, np.cumsum([*early, *table, *late])))

    def timing(self, times: Times) -> Timing:
        first = int(np.searchsorted(times[:: self.phases], TOLERANCE)) - 1
        table = np.diff(times).round(6).reshape(-1, self.phases)[first:]
        return Timing.from_cycles(round(self._model.begin + times[first * self.phases], 6), table.tolist())

    def starts(self, times: Times) -> NDArray[np.int64]:
        """The signal's part of a Schedule."""
        return np.floor(times / self._model.step + 1e-6).astype(np.int64)

    def safe(self, times: Times) -> bool:
        return not _find_breaches((times[1:] - times[:-1]).reshape(-1, self.phases), *self._limits)

    def draw(self, times: Times, moment: float, random: Random) -> Edit | None:
        """A random change at this moment, which may be unsafe."""
        at = self._stage_from(max(0, int(times.searchsorted(moment, side="right")) - 1), 0)
        change = random.choices((self._shift, self._insert, self._remove, self._redraw), (5, 2, 2, 1))[0]
        edit = change(times, at, random)
        return edit if edit and edit.last < len(times) - self.phases else None

    def _stage_from(self, at: int, skipped: int) -> int:
        """The position of the first stage at or after `at`, once some are skipped."""
        cycle, phase = divmod(at, self.phases)
        cycles, stage = divmod(sum(p < phase for p in self._stages) + skipped, len(self._stages))
        return (cycle + cycles) * self.phases + self._stages[stage]

    def _shift(self, times: Times, at: int, random: Random) -> Edit:
        """One stage gains what a later one loses, so that all between them moves."""
        last = self._stage_from(at, random.choice(SPANS)) + 1
        seconds = random.choice(SHIFTS) * random.choice((-1, 1)) * self._model.step
        return Edit(at + 1, last, times[at + 1 : last] + seconds)

    def _insert(self, times: Times, at: int, random: Random) -> Edit | None:
        return self._refill(times, at, at + self.phases * random.choice((0, 0, 1)), 1, random)

    def _remove(self, times: Times, at: int, random: Random) -> Edit | None:
        return self._refill(times, at, at + self.phases * random.choice((1, 1, 2)), -1, random)

    def _redraw(self, times: Times, at: int, random: Random) -> Edit | None:
        return self._refill(times, at, at + self.phases * random.choice((1, 2)), 0, random)

    def _refill(self, times: Times, first: int, last: int, cycles: int, random: Random) -> Edit | None:
        """Fill the time of the phases from `first` to `last` anew, with some `cycles` more, at random lengths."""
        if last + 1 >= len(times):
            return None
        phases = np.arange(first, last + cycles * self.phases + 1) % self.phases
        seconds, step = self._limits.shortest[phases], self._model.step
        spare = times[last + 1] - times[first] - seconds.sum()
        if spare < -TOLERANCE:
            return None
        stages = np.flatnonzero(self._limits.longest[phases] > seconds)
        cuts = sorted(step * random.randint(0, int(spare / step + TOLERANCE)) for _ in stages[1:])
        seconds[stages] += np.diff([0.0, *cuts, spare])
        return Edit(first + 1, last + 1, times[first] + np.cumsum(seconds[:-1]))
