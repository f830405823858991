"""Counts that were read rightly, but may not be the street's: gaps, outages, and neighbours that disagree."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from statistics import median

import numpy as np

from sumo_lwre.inputs.counts.count import Count, Span
from sumo_lwre.inputs.counts.ledger import Ledger, listed
from sumo_lwre.inputs.faults import quoted
from sumo_lwre.inputs.routing import Route
from sumo_lwre.model.arrays import Array
from sumo_lwre.model.counts import HOUR, geh

BUSY = 25.0  # vehicles in an interval, beside which one with none is no chance
BREAK = 1.5 * HOUR  # a gap of this length or more lies between periods of counting, such as the two peaks
BAD_GEH, BAD_SHARE = 10.0, 0.25

Series = tuple[str, str]
"""A junction and one of its approaches, or all of them if that is empty."""


def clock(seconds: float) -> str:
    return f"{seconds // HOUR:.0f}:{seconds % HOUR // 60:02.0f}"


def _when(span: Span, date: str) -> str:
    return f"{clock(span[0])} to {clock(span[1])}" + (f" on {date}" if date else "")


def _junction(count: Count) -> str:
    """Return the name of a count's junction. Counts on edges go by their file."""
    return count.movement.junction.name if count.movement else count.place.rpartition(":")[0]


def warn_of_gaps(counts: Sequence[Count], window: Span, ledger: Ledger) -> None:
    """Name the stretches of the window in which a junction has no counts, though it has some before and after."""
    spans: dict[str, dict[str, set[Span]]] = defaultdict(lambda: defaultdict(set))
    for count in counts:
        if count.span and count.counted:
            spans[_junction(count)][count.date].add(count.span)
    every = {span for by_date in spans.values() for own in by_date.values() for span in own}
    for junction, by_date in spans.items():
        gaps = [(gap, date) for date, own in by_date.items() for gap in _gaps(own, window)]
        breaks = [_when(gap, "") for gap, _ in gaps if gap[1] - gap[0] >= BREAK]
        missing = [_when(gap, date) for gap, date in gaps if gap[1] - gap[0] < BREAK]
        # Other junctions may have been counted for longer.
        first, last = min(map(min, by_date.values()))[0], max(end for own in by_date.values() for _, end in own)
        outer = [(min(every)[0], first), (last, max(end for _, end in every))]
        missing += [_when(gap, "") for gap in (_within(own, window) for own in outer) if gap[0] < gap[1]]
        if missing:
            ledger.warn(
                f"{quoted(junction)} has no counts from {listed(missing)}; unless another date has them, the demand"
                " lacks that traffic"
            )
        if breaks:
            ledger.faults.note(f"{quoted(junction)} was not counted from {listed(list(dict.fromkeys(breaks)))}")


def _within(span: Span, window: Span) -> Span:
    return max(span[0], window[0]), min(span[1], window[1])


def _gaps(spans: set[Span], window: Span) -> Iterator[Span]:
    reached = min(spans)[0]
    for begin, end in sorted(spans):
        gap = _within((reached, begin), window)
        if gap[0] < gap[1]:
            yield gap
        reached = max(reached, end)


def warn_of_running_totals(counts: Sequence[Count], ledger: Ledger) -> None:
    """Warn where every turn only ever grows, as on a counter that was not set back after each interval."""
    turns: dict[tuple[str, str], dict[object, list[float]]] = defaultdict(lambda: defaultdict(list))
    for count in sorted((count for count in counts if count.span and count.counted), key=lambda c: c.span or ()):
        turns[_junction(count), count.date][count.edges, count.kind].append(count.vehicles)
    for (junction, _), by_turn in turns.items():
        used = [own for own in by_turn.values() if any(own)]
        if len(used) < 2 or any(len(own) < 4 or own != sorted(own) for own in used):
            continue
        # Running totals of even traffic end at the first one times their number.
        if sum(own[-1] for own in used) > max(4 * BUSY, 0.7 * sum(own[0] * len(own) for own in used)):
            ledger.warn(
                f"the counts of {quoted(junction)} grow in every interval on every turn, as running totals do; if they"
                " are such, give each interval's own vehicles"
            )


def without_outages(counts: Sequence[Count], window: Span, ledger: Ledger) -> list[Count]:
    """Warn where a junction or an approach has only zeros amid traffic.

    Where another date has traffic at that time, the zeros are marked as not counted, so that the mean leaves them out.
    """
    volumes: dict[Series, dict[str, dict[Span, float]]] = defaultdict(lambda: defaultdict(lambda: defaultdict(float)))
    for count in counts:
        if count.span and count.counted:
            for series in _series_of(count):
                volumes[series][count.date][count.span] += count.vehicles
    dead: set[tuple[Series, str, Span]] = set()
    replaced = set()
    for series in sorted(volumes):
        junction, approach = series
        left_out: list[str] = []
        kept: list[str] = []
        for date in volumes[series]:
            for run in _outages(volumes[series], date):
                if all(((junction, ""), date, span) in dead for span in run):
                    continue
                dead |= {(series, date, span) for span in run}
                elsewhere = [span for span in run if _on_other_dates(volumes[series], date, span)]
                replaced |= {(series, date, span) for span in elsewhere}
                if run[0][0] < window[1] and run[-1][1] > window[0]:
                    (left_out if elsewhere else kept).append(_when((run[0][0], run[-1][1]), date))
        subject = f"{quoted(junction)} has only zeros" + (f" on its approach {approach}" if approach else "")
        if left_out:
            ledger.warn(f"{subject} from {listed(left_out)}. This is taken for an outage, and left out of the mean")
        if kept:
            ledger.warn(f"{subject} from {listed(kept)}, amid traffic. If that is an outage, the demand is too low")
    if not replaced:
        return list(counts)
    is_out = (any((series, count.date, count.span) in replaced for series in _series_of(count)) for count in counts)
    return [count._replace(counted=False) if out else count for count, out in zip(counts, is_out, strict=True)]


def _series_of(count: Count) -> tuple[Series, Series]:
    junction = _junction(count)
    return (junction, ""), (junction, count.movement.approach if count.movement else quoted(count.edges[0]))


def _on_other_dates(by_date: Mapping[str, Mapping[Span, float]], date: str, span: Span) -> list[float]:
    return [own[span] for other, own in by_date.items() if other != date and own.get(span)]


def _outages(by_date: Mapping[str, Mapping[Span, float]], date: str) -> Iterator[list[Span]]:
    """Yield the runs of intervals without a vehicle that have busy ones on their sides, or are busy on other dates."""
    own = by_date[date]
    spans = sorted(own)
    for is_zero, group in groupby(range(len(spans)), key=lambda n: own[spans[n]] == 0):
        positions = list(group)
        if not is_zero:
            continue
        run = [spans[n] for n in positions]
        beside = [spans[n] for n in (positions[0] - 1, positions[-1] + 1) if 0 <= n < len(spans)]
        sides = [own[span] for span in beside if span[1] == run[0][0] or span[0] == run[-1][1]]
        usual = [median(_on_other_dates(by_date, date, span) or [0.0]) for span in run]
        if min(sides, default=0.0) >= BUSY or max(usual) >= 2 * BUSY:
            yield run


def warn_of_neighbours(
    times: Array, turns: Sequence[Route], volumes: Array, links: Sequence[tuple[list[int], list[int]]], ledger: Ledger
) -> None:
    """Name the streets on which far more or fewer vehicles leave one counted junction than reach the next.

    Each of the `links` has the turns that lead onto a street, and those at its other end.
    """
    found = []
    for leaving, arriving in links:
        known = ~np.isnan(volumes[:, [*leaving, *arriving]]).any(axis=1)
        hours = np.diff(times)[known].sum() / HOUR
        if not hours or min(len(leaving), len(arriving)) < 2:  # a lone turn is seldom all that there is
            continue
        sent, received = (volumes[known][:, own].sum() / hours for own in (leaving, arriving))
        if geh(sent, received) > BAD_GEH and abs(sent - received) > BAD_SHARE * max(sent, received):
            start, end = turns[leaving[0]][-1], turns[arriving[0]][0]
            found.append(f"{sent:.0f} veh/h enter {quoted(start)} but {received:.0f} leave {quoted(end)}")
    if found:
        ledger.warn(
            f"the counts of neighbouring junctions disagree: {listed(found, 4)}. Unless a large car park or side"
            " street lies between, check their dates and directions"
        )
