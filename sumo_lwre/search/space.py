"""The timings that the search may choose from."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from statistics import median_low

from sumo_lwre.ltm.neighbours import timed_approaches
from sumo_lwre.model.limits import Limits
from sumo_lwre.model.network import TrafficModel
from sumo_lwre.model.plan import Block, Plan, Timing
from sumo_lwre.model.signals import Signal, stretched

Row = tuple[float, ...]


@dataclass(frozen=True)
class SignalTiming:
    """One signal's timing: a row of phase durations for each period. A cycle begins `offset` s into the window."""

    offset: float
    rows: tuple[Row, ...]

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
        self._limits = {s: Limits.of(self.signals[s]) for s in self.timed}
        self._may_follow = lru_cache(maxsize=2**14)(self._check)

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
        return Timing(start, (*blocks[:-1], Block(1, blocks[-1].durations)))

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
            result[s] = SignalTiming((timing.start - begin) % sum(rows[0]), rows if len(set(rows)) > 1 else rows[:1])
        return result

    def at_cycle(self, s: int, setting: SignalTiming, cycle: float) -> SignalTiming:
        rows = tuple(stretched(self.signals[s], row, cycle * sum(row) / setting.cycle) for row in setting.rows)
        return SignalTiming(round(setting.offset % setting.cycle * sum(rows[0]) / setting.cycle), rows)

    def safe(self, s: int, setting: SignalTiming) -> bool:
        return all(self._may_follow(s, pair) for pair in pairwise((setting.rows[0], *setting.rows)))

    def _check(self, s: int, rows: tuple[Row, ...]) -> bool:
        return self._limits[s].allow(list(dict.fromkeys(rows)))
