"""Several dates are several days: choose among them, and take their mean."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from sumo_lwre.inputs import limits
from sumo_lwre.inputs.counts.count import Count, Span
from sumo_lwre.inputs.counts.dates import calendar, has_year, readings, weekday_in
from sumo_lwre.inputs.counts.labels import CLASSES
from sumo_lwre.inputs.faults import Faults, quoted, some
from sumo_lwre.inputs.routing import CAR, Route
from sumo_lwre.inputs.window import span_text
from sumo_lwre.model.arrays import Array
from sumo_lwre.model.errors import InputError

MOST_SINGLE_DAYS = 7
WEEK_PARTS = {"weekdays": range(5), "weekend": range(5, 7)}

Volumes = dict[str, Array]
"""By SUMO's class, vehicles as [interval, turn]; NaN where the turn was not counted."""


@dataclass(frozen=True, eq=False)
class Days:
    """Volumes between these `times`: the `mean` of all `dates`, and some `single` ones, the busiest first."""

    times: Array
    turns: list[Route]
    dates: list[str]
    mean: Volumes
    single: dict[str, Volumes]


def on_dates(counts: Sequence[Count], wanted: Sequence[str]) -> list[Count]:
    """The counts of the dates that are `wanted`, or all; each date in one spelling."""
    days, first = calendar(dict.fromkeys(count.date for count in counts if count.date)), dict[object, str]()
    spelt = {text: first.setdefault(numbers[:1] or text.casefold(), text) for text, numbers in days.items()}
    chosen = set() if wanted else {"", *days}
    for text in wanted:
        if not (found := {date for date, numbers in days.items() if _is_meant(text, date, numbers)}):
            has = f"they have {some(first.values(), 10)}" if days else "they have no dates"
            raise InputError(f"--dates: no counts are of {quoted(text)}; {has}")
        chosen |= {"", *found}
    return [count._replace(date=spelt.get(count.date, "")) for count in counts if count.date in chosen]


def _is_meant(wanted: str, date: str, numbers: Sequence[int]) -> bool:
    if wanted.casefold() == date.casefold():
        return True
    if any(letter.isdigit() for letter in wanted):
        ends = [readings(end) for end in wanted.split("..", 1)]
        own = readings(date)
        # Written like the sheet's, it has the sheet's order.
        ends = [{o: n for o, n in end.items() if len(end) == 1 or own.get(o) in numbers} or end for end in ends]
        return any(ends[0][order] <= day <= ends[-1].get(order, -1) for order in ends[0] for day in numbers)
    named = weekday_in(date)
    if named is None and not has_year(date):
        raise InputError(
            f"--dates: {quoted(date)} has no year, so its day of the week is not known; give it as in"
            " --read-as year=2025"
        )
    weekdays = {(day - 1) % 7 for day in numbers} if named is None else {named}
    meant = {weekday in WEEK_PARTS.get(wanted.lower(), (weekday_in(wanted),)) for weekday in weekdays}
    if len(meant) > 1:
        raise InputError(
            f"--dates: {quoted(date)} may have its day or its month first; say which with --read-as order=dmy or"
            " order=mdy"
        )
    return any(meant)


def hourly_span(begin: float, end: float | None) -> Span:
    """Return the time that counts without times fill: the window, or one hour if it has no end."""
    return begin, begin + 3600 if end is None else end


def days_of(counts: Sequence[Count], begin: float, end: float | None, name: str, faults: Faults) -> Days:
    """Of counts on consecutive edges, for each stretch of the window in which none changes."""
    stop, hourly = limits.LATEST_TIME if end is None else end, hourly_span(begin, end)
    if any(count.span is None for count in counts):
        faults.note(f"{name} gives no times, so its counts are taken as vehicles per hour, {span_text(*hourly)}")
    times = sorted({min(max(time, begin), stop) for count in counts for time in count.span or hourly})
    if len(times) > limits.COUNTED_INTERVALS:
        raise InputError(f"{name}: passes the limit of {limits.COUNTED_INTERVALS:,} intervals")
    turns = {edges: t for t, edges in enumerate(dict.fromkeys(count.edges for count in counts))}
    by_date = defaultdict(list)
    for count in counts:
        by_date[count.date].append(count)
    grid = _Grid(times, turns, hourly, faults)
    sums: Volumes = defaultdict(grid.zeros)
    known: Volumes = defaultdict(grid.zeros)
    for own in by_date.values():
        for kind, table in grid.volumes(own).items():
            sums[kind] += np.nan_to_num(table)
            known[kind] += ~np.isnan(table)
    mean = {kind: sums[kind] / np.where(known[kind] > 0, known[kind], np.nan) for kind in sums}
    if not any(table.any() for table in sums.values()):
        counted = [time for count in counts if count.vehicles for time in count.span or ()]
        when = f"; vehicles were counted {span_text(min(counted), max(counted))}" if counted else ""
        raise InputError(f"{name}: no vehicle was counted in the window {span_text(begin, end)}{when}")
    dates, single = [date for date in by_date if date], {}
    if any(table.max() > 1 for table in known.values()):
        faults.note(f"the demand is the mean of {len(by_date)} dates ({some(by_date)}); --dates chooses among them")
        single = _single_days(by_date, grid, mean)
    elif len(dates) > 1:
        faults.note(
            f"{name}: different turns were counted on different dates ({some(dates)}), and are taken as one day"
        )
    return Days(np.array(times), list(turns), dates, mean, single)


def _single_days(by_date: Mapping[str, Sequence[Count]], grid: _Grid, mean: Volumes) -> dict[str, Volumes]:
    """From the busiest to the quietest, by turns from both ends. What a date lacks is filled in with the mean."""

    def filled(date: str) -> Volumes:
        own = grid.volumes(by_date[date])
        return {
            kind: np.where(np.isnan(own.get(kind, table)), table, own.get(kind, table)) for kind, table in mean.items()
        }

    ranked = sorted(by_date, key=lambda date: -sum(np.nansum(table) for table in filled(date).values()))
    spread = [ranked[round(n)] for n in np.linspace(0, len(ranked) - 1, min(len(ranked), MOST_SINGLE_DAYS))]
    ends = dict.fromkeys(date for pair in zip(spread, spread[::-1], strict=True) for date in pair)
    return {date or "undated": filled(date) for date in ends}


class _Grid:
    """Lays one date's counts on the intervals and turns of all."""

    def __init__(self, times: Sequence[float], turns: Mapping[Route, int], hourly: Span, faults: Faults) -> None:
        self._times, self._turns, self._hourly, self._faults = times, turns, hourly, faults
        self._position = {time: t for t, time in enumerate(times)}

    def zeros(self) -> Array:
        return np.zeros((len(self._times) - 1, len(self._turns)))

    def volumes(self, counts: Sequence[Count]) -> Volumes:
        """Where cars were not counted apart, they are what the other classes leave of the total."""
        self._refuse_overlaps(counts)
        by_word: Volumes = defaultdict(lambda: self.zeros() + np.nan)
        for count in (count for count in counts if count.counted):
            since, until = count.span or self._hourly
            rate, table = count.vehicles / (until - since if count.span else 3600), by_word[count.kind]
            first, last = (self._position[min(max(time, self._times[0]), self._times[-1])] for time in (since, until))
            for i in range(first, last):
                table[i, self._turns[count.edges]] = rate * (self._times[i + 1] - self._times[i])
        total, volumes = by_word.pop("", self.zeros() + np.nan), Volumes()
        for word, table in by_word.items():
            volumes[CLASSES[word]] = _sum(volumes.get(CLASSES[word], self.zeros() + np.nan), table)
        rest = total - sum(np.nan_to_num(table) for table in volumes.values())
        cars = volumes.get(CAR, self.zeros() + np.nan)
        if (np.where(np.isnan(cars), -rest, abs(rest)) > 0.5).any():
            name = counts[0].place.rpartition(":")[0]
            self._faults.left_out(f"{name}: the classes of vehicle do not always add up to the total; the classes hold")
        return volumes | {CAR: np.where(np.isnan(cars), np.maximum(rest, 0), cars)}

    def _refuse_overlaps(self, counts: Sequence[Count]) -> None:
        ordered = sorted((c for c in counts if c.counted), key=lambda c: (c.edges, c.kind, c.span or ()))
        for before, after in pairwise(ordered):
            apart = before.span and after.span and before.span[1] <= after.span[0]
            if (before.edges, before.kind) == (after.edges, after.kind) and not apart:
                self._faults.add(
                    f"{after.place}: this turn is already counted for that time at {before.place}; add up lanes, "
                    "but give each interval its own time, and each day its date. To use only some rows or tabs, leave"
                    " out the others as in --read-as skip=8:12 or skip=TAB"
                )
        self._faults.check()


def _sum(first: Array, second: Array) -> Array:
    return np.where(np.isnan(first), second, first + np.nan_to_num(second))
