"""The timings that the search may choose from."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from itertools import pairwise
from statistics import median_low

from sumo_lwre.ltm.neighbours import timed_approaches
from sumo_lwre.model.controllers.phasing.rephased import carried_over, rephased
from sumo_lwre.model.limits import Limits
from sumo_lwre.model.network import TrafficModel
from sumo_lwre.model.plan import Block, Plan, Timing
from sumo_lwre.model.signals import Phasing, Signal, stretched

Row = tuple[float, ...]


@dataclass(frozen=True)
class SignalTiming:
    """One signal's timing: a row of phase durations for each period. A cycle begins `offset` s into the window.

    The durations are for its `phasing`, or for its own row if that is empty.
    """

    offset: float
    rows: tuple[Row, ...]
    phasing: Phasing = ()

    @property
    def cycle(self) -> float:
        return round(sum(self.rows[0]), 6)


Solution = Mapping[int, SignalTiming]


class Space:
    """The signals that carry traffic and may be timed, with their timings in periods of `period` seconds.

    `groups` are those that must share a cycle.
    """

    def __init__(self, model: TrafficModel, period: float = math.inf) -> None:
        self.model, self.period = model, period
        self.signals = model.network.signals
        self.approaches = timed_approaches(model)
        self.timed = sorted(self.approaches)
        self.groups: dict[str, list[int]] = {}
        for s in (s for s in self.timed if self.signals[s].cycle_group):
            self.groups.setdefault(self.signals[s].cycle_group, []).append(s)
        self._rephased = cache(lambda s, phasing: rephased(self.signals[s], phasing))
        self._limits = cache(lambda s, phasing: Limits.of(self._rephased(s, phasing)))
        self._may_follow = lru_cache(maxsize=2**14)(self._check)

    def signal(self, s: int, setting: SignalTiming) -> Signal:
        """Return signal s in the setting's phasing."""
        return self._rephased(s, setting.phasing) if setting.phasing else self.signals[s]

    def timing(self, setting: SignalTiming) -> Timing:
        begin = self.model.begin
        start = time = begin - (-setting.offset) % sum(setting.rows[0])
        blocks: list[Block] = []
        for n, row in enumerate(setting.rows, 1):
            repeats = 1 if n == len(setting.rows) else max(1, round((begin + n * self.period - time) / sum(row)))
            time += repeats * sum(row)
            if blocks and blocks[-1].durations == row:
                repeats += blocks.pop().repeats
            blocks.append(Block(repeats, row))
        return Timing(start, (*blocks[:-1], Block(1, blocks[-1].durations)), phasing=setting.phasing)

    def plan(self, settings: Solution) -> Plan:
        """Signals without traffic are timed only where the rules call for it."""
        timings = {self.signals[s].id: self.timing(setting) for s, setting in settings.items()}
        common = {group: settings[members[0]].cycle for group, members in self.groups.items()}
        for s, signal in enumerate(self.signals):
            if s not in settings and (signal.must_change or signal.cycle_group):
                timings[signal.id] = self._own_timing(signal, common.get(signal.cycle_group))
        return Plan(timings)

    def _own_timing(self, signal: Signal, cycle: float | None = None) -> Timing:
        """The own program, stretched as far as the rules need."""
        if phasing := signal.phasings[0]:
            return replace(self._own_timing(rephased(signal, phasing), cycle), phasing=phasing)
        own = Timing.own(signal, self.model.begin)
        if cycle is None and signal.cycle_group:
            cycle = median_low(other.cycle for other in self.signals if other.cycle_group == signal.cycle_group)
        if cycle in (None, signal.cycle) and not signal.must_change:
            return own
        durations = stretched(signal, own.blocks[0].durations, cycle or signal.cycle)
        return Timing.periodic(durations, signal.offset, self.model.begin)

    def settings(self, plan: Plan, periods: int = 1) -> dict[int, SignalTiming]:
        """The plan's timing in the middle of each period; a signal's own where the plan has none."""
        begin, result = self.model.begin, {}
        for s in self.timed:
            timing = plan.timings.get(self.signals[s].id) or self._own_timing(self.signals[s])
            times = [begin + (n + 0.5) * self.period for n in range(periods)] if periods > 1 else [begin]
            rows = tuple(tuple(timing.cycles(time)[-1].tolist()) for time in times)
            offset = (timing.start - begin) % sum(rows[0])
            result[s] = SignalTiming(offset, rows if len(set(rows)) > 1 else rows[:1], timing.phasing)
        return result

    def at_cycle(self, s: int, setting: SignalTiming, cycle: float) -> SignalTiming:
        signal = self.signal(s, setting)
        rows = tuple(stretched(signal, row, cycle * sum(row) / setting.cycle) for row in setting.rows)
        return SignalTiming(round(setting.offset % setting.cycle * sum(rows[0]) / setting.cycle), rows, setting.phasing)

    def in_phasing(self, s: int, setting: SignalTiming, phasing: Phasing) -> SignalTiming:
        """Return the like of the setting in another phasing, with its longest stage where it was."""
        if phasing == setting.phasing:
            return setting
        carried = [carried_over(self.signal(s, setting), row, self._rephased(s, phasing)) for row in setting.rows]
        rows, later = tuple(row for row, _ in carried), round(carried[0][1])
        return SignalTiming((setting.offset + later) % sum(rows[0]), rows if len(set(rows)) > 1 else rows[:1], phasing)

    def fewest_stages(self, settings: Solution) -> dict[int, SignalTiming]:
        """Return the settings with each signal in the first of its phasings that have the fewest stages."""
        lean = {}
        for s, setting in settings.items():
            stages = {phasing: len(self._rephased(s, phasing).stages) for phasing in self.signals[s].phasings}
            lean[s] = self.in_phasing(s, setting, min(stages, key=stages.__getitem__))
        return lean

    def safe(self, s: int, setting: SignalTiming) -> bool:
        pairs = pairwise((setting.rows[0], *setting.rows))
        return all(self._may_follow(s, setting.phasing, pair) for pair in pairs)

    def _check(self, s: int, phasing: Phasing, rows: tuple[Row, ...]) -> bool:
        return self._limits(s, phasing).allow(list(dict.fromkeys(rows)))
