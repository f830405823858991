"""The counted traffic around the window: that of its warm-up, and that which keeps coming after its end."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from sumo_lwre.inputs.counts.count import Count
from sumo_lwre.inputs.counts.days import Days, Volumes, days_of
from sumo_lwre.inputs.faults import Faults
from sumo_lwre.inputs.warm_up import Window
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.warm_up import FOLLOW_SECONDS


def first_counted(counts: Sequence[Count], begin: float) -> float:
    """Return the time from which vehicles were counted, if that is after `begin`; else `begin`."""
    spans = (count.span or (begin, math.inf) for count in counts if count.vehicles)
    return max(begin, min((since for since, until in spans if until > begin), default=begin))


def around(counts: Sequence[Count], days: Days, window: Window) -> list[Days]:
    """Return the volumes before and after the window, whose own are in `days`.

    A warm-up that was not counted has the rates of the window's first interval. After the window, nothing is made up.
    """
    margins = []
    if window.warm_up:
        before = _counted(counts, window.start, window.begin)
        is_counted = before and before.times[0] <= window.start and before.times[-1] >= window.begin
        margins.append(before if before and is_counted else _as_at_first(days, window))
    is_timed = all(count.span for count in counts)
    if is_timed and window.end is not None and (after := _counted(counts, window.end, window.end + FOLLOW_SECONDS)):
        margins.append(after)
    return margins


def _counted(counts: Sequence[Count], begin: float, end: float) -> Days | None:
    if not any(count.span is None or (count.span[0] < end and count.span[1] > begin) for count in counts):
        return None
    try:
        return days_of(counts, begin, end, "", Faults())
    except InputError:  # no vehicle was counted then; any other fault has been found in the window's counts
        return None


def _as_at_first(days: Days, window: Window) -> Days:
    share = window.warm_up / (days.times[1] - days.times[0])

    def scaled(volumes: Volumes) -> Volumes:
        return {kind: share * table[:1] for kind, table in volumes.items()}

    single = {date: scaled(volumes) for date, volumes in days.single.items()}
    return replace(days, times=np.array([window.start, window.begin]), mean=scaled(days.mean), single=single)
