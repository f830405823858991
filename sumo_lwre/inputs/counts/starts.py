"""Intervals of which a sheet gives one time alone: their length comes from the steps between rows."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

from sumo_lwre.inputs.counts.cells import DAY
from sumo_lwre.inputs.counts.count import Span
from sumo_lwre.inputs.counts.dates import split_date
from sumo_lwre.inputs.counts.times import (
    HALF_DAY,
    HOUR,
    Interval,
    by_day,
    plain_numbers,
    read_spans,
    seconds_of,
    span_of,
)
from sumo_lwre.inputs.faults import Faults, quoted
from sumo_lwre.model.errors import InputError

QUARTER = 900.0
EARLIEST_MORNING = 7 * HOUR  # a count that goes back to before this has gone on into the afternoon


def split_range(cell: str) -> list[str]:
    """The two times of `7:00 - 7:15`, or else the cell."""
    date, text = split_date(cell)
    parts = re.split(r" ?(?:[-\u2013\u2014]|\bto\b) ?", text)
    is_zone = re.search(r"\d:\d\d:\d\d-\d\d:?\d\d$", text)
    if len(parts) != 2 or is_zone or not all(part[:1].isdigit() for part in parts):
        return [cell]
    return [f"{date} {parts[0]}".strip(), parts[1]]


def read_ranges(intervals: Sequence[Interval], series: Sequence[object], faults: Faults) -> list[tuple[Span, str]]:
    """Return each row's interval and date, where rows give both ends. On a twelve-hour clock, their order tells PM."""
    intervals = plain_numbers(intervals, faults, lambda read: list(map(span_of, read)))
    if all(own.begin.is_open and own.end.is_open for own in intervals):
        times = _in_order(intervals, series, faults)
        if max(times) >= 13 * HOUR and min(times) < HALF_DAY:
            halves = ("p" if time >= HALF_DAY else "a" for time in times)
            intervals = [
                replace(i, begin=replace(i.begin, half=half)) for i, half in zip(intervals, halves, strict=True)
            ]
    return read_spans(intervals, faults)


def read_starts(
    intervals: Sequence[Interval],
    series: Sequence[tuple[object, ...]],
    length: float | None,
    faults: Faults,
    *,
    ends: bool,
    is_certain: bool,
) -> list[tuple[Span, str]]:
    """Each row's interval and date. With `ends`, the times end their intervals.

    `length` is what a title says. It serves where the steps say nothing, or everywhere if it `is_certain`.
    The first item of each row's `series` is its junction, whose rows share their lengths.
    """

    def trial_spans(read: Sequence[Interval]) -> list[Span]:
        times = [seconds_of(interval.begin) for interval in read]
        step = min((b - a for a, b in pairwise(sorted(set(times)))), default=length or QUARTER)
        return [(time, time + step) for time in times]

    intervals = plain_numbers(intervals, faults, trial_spans)
    times, by_junction = _in_order(intervals, series, faults), defaultdict(set)
    sign = -1 if ends else 1
    for time, own in zip(times, series, strict=True):
        by_junction[own[0]].add(sign * time)
    lengths = {
        junction: dict.fromkeys(own, length) if length and is_certain else _lengths(own, length)
        for junction, own in by_junction.items()
    }
    odd = {junction: None if is_certain else _out_of_step(own) for junction, own in by_junction.items()}
    spans = []
    for interval, time, own in zip(intervals, times, series, strict=True):
        if odd[own[0]] == sign * time:
            raise InputError(
                f"{interval.place}: the time {quoted(interval.begin.text)} is out of step with the others; correct it,"
                " or add a column 'end'"
            )
        if (seconds := lengths[own[0]].get(sign * time)) is None:
            alone = "stands alone under this spelling of its junction" if len(lengths) > 1 else "stands alone"
            raise InputError(
                f"{interval.place}: the time {quoted(interval.begin.text)} {alone}, so its interval has no length;"
                " add a column 'end', or give the length as in --read-as interval=15min"
            )
        begin = (time - seconds) % DAY if ends else time
        spans.append((begin, begin + seconds))
    return by_day(spans, [interval.begin.date for interval in intervals])


def _in_order(intervals: Sequence[Interval], series: Sequence[object], faults: Faults) -> list[float]:
    """On a twelve-hour clock, a time without AM or PM is the next that follows the row before."""
    moments = [interval.begin for interval in intervals]
    runs_past_noon = any(not m.half and seconds_of(m) >= 13 * HOUR for m in moments)
    marked, latest, times = any(m.half in ("a", "p") for m in moments), dict[object, float](), []
    for interval, moment, own in zip(intervals, moments, series, strict=True):
        time, before = seconds_of(moment), latest.get((own, moment.date), 0.0)
        # A small step back is a row out of order, or a list from the latest to the earliest.
        goes_on = before - time > HOUR and (marked or before >= HALF_DAY or time < EARLIEST_MORNING)
        if moment.is_open and not runs_past_noon and before >= DAY:
            raise InputError(
                f"{interval.place}: the times go round a twelve-hour clock twice; say whether the first is AM or PM"
                " with --read-as half=am or half=pm"
            )
        if moment.is_open and not runs_past_noon and goes_on and time < before < time + HALF_DAY:
            time += HALF_DAY
            if before < 13 * HOUR and not marked:
                faults.note(f"{interval.place}: {quoted(moment.text)} and the times after it are read as PM")
        if time < HOUR and moment.half == "a" and HALF_DAY - HOUR <= before < HALF_DAY:
            raise InputError(
                f"{interval.place}: {quoted(moment.text)} AM is midnight, but follows 11 AM; noon is 12 PM"
            )
        latest[own, moment.date] = time
        times.append(time)
    return times


def _out_of_step(starts: Iterable[float]) -> float | None:
    """Return a time that was mistyped, to judge by one short step among others that are even."""
    times = sorted(starts)
    steps = Counter(b - a for a, b in pairwise(times))
    usual, often = steps.most_common(1)[0] if steps else (0.0, 0)
    if often < 2 or steps[min(steps)] > 1 or usual > HOUR:
        return None
    pair = next(pair for pair in pairwise(times) if pair[1] - pair[0] == min(steps))
    return next((time for time in pair if time % usual and times[0] < time < times[-1]), None)


def _lengths(starts: Iterable[float], stated: float | None) -> dict[float, float]:
    """The shortest step, but for a run of longer ones, as where the night was counted by the hour."""
    times = sorted(starts)
    steps = [b - a for a, b in pairwise(times)]
    if steps and 0 < (through_midnight := DAY - sum(steps)) < min(steps):
        return dict.fromkeys(times, through_midnight)
    if not steps or (min(steps) > HOUR and steps.count(min(steps)) < 3):  # such as two peak hours
        return dict.fromkeys(times, stated) if stated else {}
    lengths = []
    for n, step in enumerate(steps):
        in_run = any(steps[max(first, 0) : first + 3] == [step] * 3 for first in range(n - 2, n + 1))
        lengths.append(step if in_run and step <= HOUR else min(steps))
    return dict(zip(times, [*lengths, lengths[-1]], strict=True))
