"""The part of the totals by edge that the window's vehicles caused, in the window and after it."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from sumo_lwre.microsim.edge_totals import EdgeTotals
from sumo_lwre.microsim.journeys import Driven
from sumo_lwre.microsim.rows import Trip
from sumo_lwre.model.arrays import Array
from sumo_lwre.model.goals import POLLUTANTS
from sumo_lwre.model.recording import Recording


def shares_of_time(
    due: Sequence[Trip], others: Sequence[Trip], driven: Mapping[str, Driven], edges: Sequence[str], bounds: Array
) -> Array:
    """Return the share of the `due` vehicles in the seconds spent on each edge, as [interval, edge].

    Where the times of leaving show nobody, as when a junction holds the only vehicle, the interval's share stands in.
    """
    if not any(trip.id in driven for trip in others):
        return np.ones((len(bounds) - 1, len(edges)))
    column = {edge: e for e, edge in enumerate(edges)}
    own = _seconds_on_edges(due, driven, column, bounds)
    everyone = own + _seconds_on_edges(others, driven, column, bounds)
    overall = own.sum(axis=1, keepdims=True) / np.maximum(everyone.sum(axis=1, keepdims=True), 1e-9)
    return np.where(everyone > 1e-6, own / np.maximum(everyone, 1e-9), overall)


def _seconds_on_edges(
    trips: Iterable[Trip], driven: Mapping[str, Driven], column: Mapping[str, int], bounds: Array
) -> Array:
    stays = []
    for trip in (trip for trip in trips if trip.id in driven):
        route = driven[trip.id]
        times = (trip.entered, *route.exits, trip.ended)
        passed = zip(route.edges, times, times[1:], strict=False)
        stays += [(column[edge], came, left) for edge, came, left in passed if edge in column]
    places, came, left = np.array(stays).reshape(-1, 3).T

    # Entering an edge adds a vehicle for the rest of that interval and for all later ones. Leaving takes one away.
    partial, change = np.zeros((2, len(bounds), len(column)))
    for times, sign in ((came, 1.0), (left, -1.0)):
        within = np.clip(times, bounds[0], bounds[-1])
        next_bound = np.maximum(np.searchsorted(bounds, within), 1)
        np.add.at(partial, (next_bound - 1, places.astype(np.intp)), sign * (bounds[next_bound] - within))
        np.add.at(change, (next_bound, places.astype(np.intp)), sign)
    present = np.cumsum(change, axis=0)[:-1]
    return np.asarray(partial[:-1] + present * np.diff(bounds)[:, None])


def apportioned(whole: Recording, totals: EdgeTotals, shares: Array, bounds: Array, intervals: int) -> Recording:
    """Fill in the arrays of a recording of whole trips. The first so many `intervals` are the window's."""

    def in_two_rows(values: Array) -> Array:
        own = values * shares
        return np.stack([own[:intervals].sum(axis=0), own[intervals:].sum(axis=0)])

    def grams_after(pollutant: str) -> float:
        return float(in_two_rows(totals.grams[pollutant] + totals.junction_grams[pollutant])[1].sum())

    window = bounds[intervals] - bounds[0]
    lengths = np.maximum([[window], [bounds[-1] - bounds[intervals]]], 1e-9)
    return replace(
        whole,
        interval=float(window),
        occupancy=in_two_rows(totals.occupancy * np.diff(bounds)[:, None]) / lengths,
        distance=in_two_rows(totals.distance),
        left=in_two_rows(totals.left),
        time_loss=in_two_rows(totals.time_loss),
        edge_emissions_g={pollutant: in_two_rows(grams) for pollutant, grams in totals.by_edge.items()},
        emissions_after_g={pollutant: grams_after(pollutant) for pollutant in totals.grams},
    )


def trip_emissions(trips: Sequence[Trip]) -> dict[str, float]:
    """Return the grams that these vehicles emitted, by pollutant. The run must have measured them trip by trip."""
    each = [trip.grams for trip in trips if trip.grams]
    return {pollutant: math.fsum(grams[n] for grams in each) for n, pollutant in enumerate(POLLUTANTS)}
