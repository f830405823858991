"""A running signal: where it is in its program, and what it means to do next."""

from __future__ import annotations

import math

import numpy as np

from sumo_lwre.control.rules import FAR, Ticks, earliest_end, latest_end, make_safe, pass_on, signal_rules
from sumo_lwre.model.plan import Timing
from sumo_lwre.model.signals import Signal

MEMORY = 0.25  # the weight of a phase's last length in its usual length


class Clock:
    """Keeps one signal safe whatever a policy asks of it. Times are in ticks since the window's begin.

    `schedule` holds the lengths of the running phase and of those after it, for at least `reach` seconds.
    A policy changes it through `adopt`. Left to itself, it repeats the `usual` lengths.
    `latest` is how long each phase lasted the last time.
    """

    def __init__(self, signal: Signal, timing: Timing, *, begin: float, tick: float, reach: float) -> None:
        self.signal, self.rules = signal, signal_rules(signal, tick)
        self._timing, self._begin, self._tick = timing, begin, tick
        self._size = len(signal.phases) * (math.ceil(reach / (tick * self.rules.shortest.sum())) + 1)
        # The engineer's rules may allow only shorter cycles than the plan has.
        self._longest_cycle = max(self.rules.limit, *(math.ceil(block.cycle / tick) for block in timing.blocks))
        self._ahead = np.arange(self._size)
        self._planned = np.zeros(1, np.int64)
        starts = self._planned_starts(0)
        running = int(np.searchsorted(starts, 0, side="right")) - 1
        self.usual = np.array(timing.blocks[0].durations) / tick
        self.latest = self.usual.copy()
        self.resume(running % len(signal.phases), int(starts[running]), 0)

    def resume(self, phase: int, began: int, now: int) -> None:
        """Take over in this phase, supposing that the cycle before it had the usual lengths."""
        count = len(self.usual)
        past = np.maximum(np.roll(self.usual, -phase).round().astype(np.int64), 1)
        self.deadlines = np.full(count, FAR)
        for j, end in enumerate(began - past.sum() + np.cumsum(past)):
            pass_on(self.rules, self.deadlines, (phase + j) % count, end)
        self.phase, self.began = phase, began
        self.adopt(np.resize(past, self._size), now)

    @property
    def state(self) -> str:
        return self.signal.phases[self.phase].state

    def may_choose(self, now: int) -> bool:
        """Whether the running phase may end now, and may also go on."""
        earliest = earliest_end(self.rules, self.deadlines, self.phase, self.began)
        return bool(earliest <= now < latest_end(self.rules, self.deadlines, self.phase, self.began))

    def adopt(self, durations: Ticks, earliest: int) -> None:
        """Follow these lengths as far as is safe, with the running phase on until `earliest` at least."""
        self.schedule = durations.copy()
        make_safe(self.rules, self.deadlines, self.phase, self.began, earliest, self.schedule)

    def advance(self, now: int) -> bool:
        """Start the next phase if its time has come, and say so."""
        if now < self.began + self.schedule[0]:
            return False
        ended = self.phase
        self.latest[ended] = now - self.began
        self.usual[ended] += MEMORY * (now - self.began - self.usual[ended])
        self.phase, self.began = pass_on(self.rules, self.deadlines, ended, now), now
        self.adopt(np.append(self.schedule[1:], round(self.usual[ended])), now)
        return True

    def follow(self, state: str, now: int) -> None:
        """Keep up with a signal that runs a program of its own and showed `state` in the last tick."""
        states = self.signal.states
        if state != self.state and state in states:
            ahead = (states[self.phase :] + states[: self.phase]).index(state)
            self.phase, self.began = (self.phase + ahead) % len(states), now - 1
        self.schedule = self.repeated()
        self.schedule[0] = max(self.schedule[0], now - self.began)

    def repeated(self) -> Ticks:
        """The usual lengths as a schedule, not yet made safe."""
        return np.asarray(self.usual.take(self.phase + self._ahead, mode="wrap").round(), np.int64)

    def planned(self, now: int) -> Ticks:
        """The lengths that would bring the signal back in step with its plan, not yet made safe."""
        count, starts = len(self.usual), self._planned_starts(now)
        first = self.phase + count * int(np.abs(starts[self.phase : -self._size - 1 : count] - self.began).argmin())
        ends = starts[first + 1 : first + 1 + self._size]
        least = np.cumsum(self.rules.shortest.take(self.phase + self._ahead, mode="wrap"))
        ends = least + np.maximum.accumulate(np.maximum(ends - least, max(self.began, now - int(least[0]))))
        return np.diff(ends, prepend=self.began)

    def _planned_starts(self, now: int) -> Ticks:
        """The ticks at which the plan's phases start, from a phase 0 until well after now."""
        margin = (self._size // len(self.signal.phases) + 3) * self._longest_cycle
        if self._planned[-1] < now + margin:
            table = self._timing.cycles(self._begin + 2 * (now + margin) * self._tick)
            seconds = np.concatenate([[0], np.cumsum(table)]) + self._timing.start - self._begin
            self._planned = np.floor(seconds / self._tick + 1e-6).astype(np.int64)
        return self._planned
