"""Let the counted pedestrians walk over the crossings of the legs at which they were counted."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from xml.sax.saxutils import quoteattr

import numpy as np
from sumolib import geomhelper

from sumo_lwre.inputs import limits
from sumo_lwre.inputs.corners import Corner, corners_of
from sumo_lwre.inputs.counts.count import Count
from sumo_lwre.inputs.counts.days import Days, days_of, hourly_span
from sumo_lwre.inputs.counts.labels import WALKERS
from sumo_lwre.inputs.counts.ledger import Ledger
from sumo_lwre.inputs.faults import Faults
from sumo_lwre.inputs.net_file import NetFile
from sumo_lwre.inputs.routing import CAR, write_routes
from sumo_lwre.inputs.warm_up import Window
from sumo_lwre.model.compass import LAST_METRES, bearing, turned
from sumo_lwre.model.counts import Match
from sumo_lwre.model.errors import InputError

NEAR_THE_STOP_LINE = 15.0  # metres
ACROSS = (45.0, 135.0)  # degrees between a leg and its crossing


def write_walkers(
    walkers: Sequence[Count], matches: Sequence[Match], net: NetFile, window: Window, folder: Path, ledger: Ledger
) -> tuple[Path, ...]:
    """Write the walkers of the window, for the mean of the dates. Returns the file, or nothing if nobody walks."""
    crossings = dict(_crossings_by_leg(matches, net)) if walkers else {}
    placed = [
        count._replace(edges=(crossing,))
        for count in walkers
        if count.movement and (crossing := crossings.get((count.movement.junction.name, count.movement.approach)))
    ]
    begin, end = window.begin, limits.LATEST_TIME if window.end is None else window.end
    spans = (count.span or hourly_span(window.begin, window.end) for count in placed if count.vehicles)
    if not any(first < end and last > begin for first, last in spans):
        return ()
    days = days_of(placed, window.begin, window.end, WALKERS, Faults())
    if np.nansum(days.mean[CAR]) > limits.MADE_VEHICLES:
        raise InputError(f"{placed[0].place}: passes the limit of {limits.MADE_VEHICLES:,} pedestrians")
    rows = [
        f'<person id="walker.{n}" depart="{depart:.2f}" departPos="{start.position}">'
        f'<walk from={quoteattr(start.edge)} to={quoteattr(goal.edge)} arrivalPos="{goal.position}"/></person>'
        for n, (depart, start, goal) in enumerate(sorted(_walks(days, net)))
    ]
    path = write_routes(folder, "walkers", "Made from the counts of pedestrians.", rows)
    others = ledger.let_walk(sum(count.vehicles for count in placed))
    rest = (
        f"; {others:.10g} are left out, being of other dates or of no crossing that the network has" if others else ""
    )
    ledger.faults.note(f"{len(rows)} counted pedestrians walk, in {path.name}{rest}")
    return (path,)


def _crossings_by_leg(matches: Sequence[Match], net: NetFile) -> Iterator[tuple[tuple[str, str], str]]:
    """Yield each counted junction and approach, with the crossing just beyond its stop line."""
    for match in matches:
        usable = [c for c in net.roads.crossings if c.signal == match.signal and len(corners_of(net, c.edge)) == 2]
        for approach in dict.fromkeys(code[:-1] for code, _ in match.movements):
            edges = {edge for code, route in match.movements if code[:-1] == approach for edge in route[:-1]}
            shapes = [net.roads.edges[edge].shape for edge in edges]
            near = [
                (geomhelper.distancePointToPolygon(shape[-1], crossing.shape), crossing.edge)
                for shape in shapes
                for crossing in usable
                if ACROSS[0] < abs(turned(bearing(shape, LAST_METRES), bearing(crossing.shape))) < ACROSS[1]
            ]
            if near and min(near)[0] < NEAR_THE_STOP_LINE:
                yield (match.name, approach), min(near)[1]


def _walks(days: Days, net: NetFile) -> Iterator[tuple[float, Corner, Corner]]:
    """Yield each walker's departure and way. They come at random, from both sides in turn."""
    random = np.random.default_rng(0)
    totals = np.floor(np.cumsum(np.nan_to_num(days.mean[CAR]), axis=0) + 0.5).astype(np.int64)
    for (crossing,), so_far in zip(days.turns, totals.T, strict=True):
        ends, number = corners_of(net, crossing), 0
        for (begin, end), total in zip(pairwise(days.times.tolist()), so_far.tolist(), strict=True):
            for depart in random.uniform(begin, end - 0.01, total - number).tolist():
                number += 1
                yield depart, ends[number % 2], ends[1 - number % 2]
