"""The schedules that a signal tries, and their form in the kernel."""

from __future__ import annotations

from typing import Any

import numpy as np

from sumo_lwre.control.rules import Ticks, make_safe
from sumo_lwre.ltm.compiling import compiled
from sumo_lwre.model.arrays import Array

CHANGES = np.array([1.0, 1.0, 2.0, 2.0, 3.0, 4.0, 6.0, 9.0, 14.0])  # seconds
DRAWS = 4  # random numbers for each change of a schedule
LONG_AGO = -1000


@compiled
def vary(rules: Any, phase: int, trials: Ticks, first: Ticks, reach: int, tick: float, draws: Array) -> None:
    """Change each trial at one stage, from its `first` on, among those that start within `reach` ticks."""
    count = len(rules.shortest)
    stages = np.empty(trials.shape[1], np.int64)
    for n in range(len(trials)):
        row, found, start = trials[n], 0, 0
        for j in range(len(row)):
            p = (phase + j) % count
            if j >= first[n] and start < reach and rules.shortest[p] < rules.longest[p]:
                stages[found] = j
                found += 1
            start += row[j]
        if not found:
            continue
        which, size, sign, kind = draws[n]
        at = int(found * which**2)  # the near future matters most
        j = stages[at]
        change = max(1, round(CHANGES[int(size * len(CHANGES))] / tick)) * (1 if sign < 0.5 else -1)
        spare = row[j] - rules.shortest[(phase + j) % count]
        change = max(change, -spare) if spare else abs(change)
        if kind < 0.1 and spare:
            row[j] -= spare
        elif kind < 0.25:
            row[j::count] += change
        else:
            row[j] += change
            if kind < 0.6 and at + 1 < found:  # take the time from a later stage, so that the rest stays put
                later = stages[at + 1 + int((kind - 0.25) / 0.35 * min(3, found - at - 1))]
                row[later] -= change


@compiled
def make_all_safe(rules: Any, deadlines: Ticks, phase: int, began: int, earliest: Ticks, trials: Ticks) -> None:
    for n in range(len(trials)):
        make_safe(rules, deadlines, phase, began, earliest[n], trials[n])


@compiled
def write_starts(rows: Ticks, phase: int, began: int, schedules: Ticks, tick: float, shift: int, never: int) -> None:
    """Each schedule as the model's steps at which phases start. `began` counts ticks from now."""
    for n in range(len(schedules)):
        rows[n, :phase] = LONG_AGO
        start = began
        for j in range(schedules.shape[1]):
            rows[n, phase + j] = max(LONG_AGO, round(start * tick) + shift)
            start += schedules[n, j]
        rows[n, phase + schedules.shape[1]] = never
