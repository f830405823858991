"""Volumes, delays, queues and saturation flows at each signal, from its vehicles' passages and the states it showed."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from sumo_lwre.microsim.passages import Passage
from sumo_lwre.microsim.stops import STOP_SECONDS
from sumo_lwre.model.arrays import Array
from sumo_lwre.model.junctions import LaneGroup, signal_approaches
from sumo_lwre.model.roads import Roads
from sumo_lwre.model.service import GroupService, Key, Service, TurnService

Changes = Sequence[tuple[float, str]]
GREEN = frozenset("GgOo")
GREEN_OR_YELLOW = GREEN | frozenset("yY")
BUSY_GREEN = 0.9  # the quantile of vehicles a green that shows what a green can pass
STARTING_VEHICLES = 4  # in each lane, which a survey of saturation flow leaves out
STAND_IN_CYCLE = 90.0  # seconds, for a movement whose light never changes


class GreenSpans:
    """From when to when any of some links had green, or other `aspects`. Before the first there is one of no length."""

    def __init__(self, changes: Changes, links: Sequence[int], aspects: frozenset[str] = GREEN) -> None:
        by_aspect = groupby(changes, lambda change: any(change[1][link] in aspects for link in links))
        switches = [(green, next(same)[0]) for green, same in by_aspect] + [(False, math.inf)]
        spans = [(time, switches[n + 1][1]) for n, (green, time) in enumerate(switches) if green]
        self.starts, self.ends = np.array([(-math.inf, -math.inf), *spans]).T

    def latest(self, times: Array) -> NDArray[np.intp]:
        return np.searchsorted(self.starts, times, side="right") - 1

    def shown_at(self, times: Array) -> NDArray[np.bool_]:
        return np.asarray(times < self.ends[self.latest(times)])


def measure_service(
    roads: Roads,
    passages: Mapping[Key, Sequence[Passage]],
    inside: Mapping[Key, float],
    shown: Mapping[str, Changes],
    span: tuple[float, float],
    end: float,
) -> Service:
    """Vehicles departed within the `span`, and the run went on to its `end`. `inside` is as for `Passages`."""
    turns, groups = {}, {}
    for signal, approaches in signal_approaches(roads).items():
        changes = shown.get(signal, ())
        for group in (group for approach in approaches for group in approach.groups):
            tables = [
                np.array(passages.get(turn.key, ()), float).reshape(-1, len(Passage._fields)) for turn in group.turns
            ]
            greens = [GreenSpans(changes, turn.link_indices) for turn in group.turns]
            for turn, table, own in zip(group.turns, tables, greens, strict=True):
                turns[turn.key] = _turn(table, own, inside.get(turn.key, 0.0), end)
            busiest = int(np.argmax([len(table) for table in tables]))
            served = GreenSpans(changes, group.turns[busiest].link_indices, GREEN_OR_YELLOW)
            standing = np.concatenate([_standing_since(*pair) for pair in zip(tables, greens, strict=True)])
            groups[group.turns[0].key] = _group(group, np.vstack(tables), standing, greens[busiest], served, span, end)
    return Service(span[1] - span[0], turns, groups)


def _turn(table: Array, greens: GreenSpans, inside: float, end: float) -> TurnService:
    arrival, crossed, _, _, again = table[table[:, 3] > 0].T
    seconds = max(0.0, float((np.minimum(crossed, end) - arrival).sum())) + inside * int(np.isfinite(crossed).sum())
    passed = np.isfinite(table[:, 1])
    return TurnService(
        arrived=len(table),
        crossed=int(passed.sum()),
        timed=len(arrival),
        seconds=seconds,
        on_green=int(greens.shown_at(arrival).sum()),
        crossed_again=int(table[passed, 4].sum()),
        timed_again=int(again.sum()),
    )


def _standing_since(table: Array, greens: GreenSpans) -> Array:
    """Whoever had not crossed by this time is ahead in the queue: on green, the queue still has the place it had."""
    arrival = table[:, 0]
    return np.where(greens.shown_at(arrival), greens.starts[greens.latest(arrival)], arrival)


def _group(
    group: LaneGroup,
    table: Array,
    standing: Array,
    greens: GreenSpans,
    served: GreenSpans,
    span: tuple[float, float],
    end: float,
) -> GroupService:
    """`served` are the `greens` with their yellows."""
    order, lanes = np.lexsort((table[:, 0], table[:, 1])), len(group.lanes)
    arrival, crossed, spacing, timed, _ = table[order].T
    stopped = (np.minimum(crossed, end) - arrival > STOP_SECONDS) & (timed > 0)

    ahead = np.append(0.0, np.cumsum(spacing * stopped))
    back = np.maximum((ahead[1:] - ahead[np.searchsorted(crossed, standing[order])]) / lanes, spacing) * stopped
    cuts = greens.ends[(span[0] < greens.ends) & (greens.ends < span[1])]
    cuts = cuts if len(cuts) else np.arange(*span, STAND_IN_CYCLE)[1:]
    queues = np.zeros(len(cuts) + 1)
    np.maximum.at(queues, np.searchsorted(cuts, arrival, side="right"), back)

    # A headway is saturated if every lane had its next vehicle waiting, within one green.
    done = crossed[np.isfinite(crossed)]
    waiting = np.searchsorted(np.sort(arrival[stopped]), done, side="right") - np.cumsum(stopped)[: len(done)]
    same_green = (np.diff(greens.latest(done)) == 0) & greens.shown_at(done[:-1]) & greens.shown_at(done[1:] - 1)
    headways = np.diff(done)[same_green & (waiting[:-1] >= lanes)]
    steady = np.diff(done)[same_green & _in_steady_discharge(arrival, done, greens, lanes)[1:]]

    seconds = np.clip(greens.ends, *span) - np.clip(greens.starts, *span)
    in_span = seconds > 0
    by_green = np.bincount(greens.latest(done[served.shown_at(done)]), minlength=len(seconds))
    # A green is full if someone who was waiting at its start is still there when its yellow is over.
    over = served.ends[served.latest(greens.starts)]
    first_waiting = np.minimum.accumulate(np.append(arrival, math.inf)[::-1])[::-1]
    outlasted = first_waiting[np.searchsorted(crossed, over, side="right")] < greens.starts
    full = outlasted & (greens.starts >= span[0]) & (over <= span[1])
    return GroupService(
        greens=int(in_span.sum()),
        green_seconds=float(seconds.sum()),
        headways=len(headways),
        headway_seconds=float(headways.sum()),
        steady_headways=len(steady),
        steady_seconds=float(steady.sum()),
        outside_green=int((~served.shown_at(done)).sum()),
        left_over=int(((arrival < span[1]) & (crossed > span[1])).sum()),
        at_busy_rate=float(np.quantile(by_green[in_span], BUSY_GREEN) * in_span.sum()) if in_span.any() else 0.0,
        full_seconds=float(seconds[full].sum()),
        full_served=int(by_green[full].sum()),
        queues=tuple(queues.tolist()),
    )


def _in_steady_discharge(arrival: Array, done: Array, greens: GreenSpans, lanes: int) -> NDArray[np.bool_]:
    """Tell for each crossing whether a survey of saturation flow would time it.

    That takes the vehicles that stood in the queue when their green began, without the first few of each lane.
    """
    began = greens.starts[greens.latest(done)]
    gone_before = np.searchsorted(done, began)
    place, queue = np.arange(len(done)) - gone_before, np.searchsorted(np.sort(arrival), began) - gone_before
    return np.asarray((place >= STARTING_VEHICLES * lanes) & (place < queue))
