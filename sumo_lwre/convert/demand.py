"""Recorded journeys as the model's inflows and turning shares."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import convolve1d, gaussian_filter1d
from scipy.sparse import coo_array

from sumo_lwre.convert.lanes import LaneChoices, LaneUse
from sumo_lwre.model.network import EXIT, Demand
from sumo_lwre.model.recording import Journey
from sumo_lwre.model.roads import VehicleType
from sumo_lwre.model.scenario import Scenario

PERIOD = 30.0
MOST_PERIODS = 480
SHARE_PRIOR = 0.2  # vehicles per period that vote for a link's mean shares
TRAVEL_PACE = 1.5  # travel time over free-flow time, to date the turns that were not recorded


@dataclass(frozen=True, eq=False)
class EdgeVisits:
    """One row for each edge of each journey: the choice there, the next (or EXIT), the time and the vehicle type."""

    choice: NDArray[np.int64]
    following: NDArray[np.int64]
    time: NDArray[np.float64]
    kind: NDArray[np.int64]
    first: NDArray[np.int64]
    departs: NDArray[np.float64]
    types: list[VehicleType]


def legs(journey: Journey, found: LaneChoices) -> Iterator[Journey]:
    """The connected parts of a journey. Where a vehicle jumps or teleports over a gap, it leaves and enters anew."""
    edges, times = journey.edges, journey.exit_times
    gaps = [e for e, turn in enumerate(pairwise(edges), start=1) if turn not in found.between]
    for first, last in pairwise((0, *gaps, len(edges))):
        if edges[first] in found.roads.edges:  # a district's connector is no road
            depart = max((journey.depart, *times[:first]))
            yield Journey(depart, journey.vehicle_type, edges[first:last], times[first:last])


def trace(scenario: Scenario, journeys: tuple[Journey, ...], found: LaneChoices) -> EdgeVisits:
    """Follow every journey over its lanes. `first` is the row at which each begins."""
    names = sorted({journey.vehicle_type for journey in journeys})
    types = [scenario.vehicle_types.get(name, VehicleType()) for name in names]
    number = {name: n for n, name in enumerate(names)}
    routes: dict[tuple[tuple[str, ...], str], list[int]] = {}
    rows: list[int] = []
    for journey in journeys:
        key = journey.edges, types[number[journey.vehicle_type]].vehicle_class
        if key not in routes:
            routes[key] = found.along(*key)
        rows += routes[key]
    choice = np.array(rows, np.int64)
    sizes = np.array([len(journey.edges) for journey in journeys])
    first = np.cumsum(sizes) - sizes
    following = np.roll(choice, -1)
    following[first + sizes - 1] = EXIT
    edges = (scenario.roads.edges[c.edge] for c in found.choices)
    seconds = np.array([e.length / max(lane.speed for lane in e.lanes) for e in edges])[choice] * TRAVEL_PACE
    clock = np.cumsum(seconds)
    departs = np.array([journey.depart for journey in journeys])
    time = clock + np.repeat(departs - (clock - seconds)[first], sizes)
    for row, journey in zip(first, journeys, strict=True):
        if known := journey.exit_times[: len(journey.edges)]:
            time[row + len(known) : row + len(journey.edges)] += known[-1] - time[row + len(known) - 1]
            time[row : row + len(known)] = known
    kind = np.repeat([number[journey.vehicle_type] for journey in journeys], sizes)
    return EdgeVisits(choice, following, time, kind, first, departs, types)


class Turning:
    """The movements that the passages make, as sorted (link, next link) `pairs`."""

    def __init__(self, passages: EdgeVisits, use: LaneUse) -> None:
        self._passages, self._use = passages, use
        size = len(use.shares) + 1
        codes, self._step = np.unique(passages.choice * size + passages.following + 1, return_inverse=True)
        parts: dict[tuple[int, int], list[tuple[int, float]]] = defaultdict(list)
        for s, code in enumerate(codes):
            for link, target, share in use.transfers(code // size, code % size - 1):
                parts[link, target].append((s, share))
        self.pairs = sorted(parts)
        rows, columns, values = zip(
            *((m, *part) for m, pair in enumerate(self.pairs) for part in parts[pair]), strict=True
        )
        self._spread = coo_array((values, (rows, columns)), shape=(len(self.pairs), len(codes))).tocsr()

    def count(self, column: NDArray[np.int64], columns: int) -> NDArray[np.float64]:
        """Vehicles as [column, movement], given a column for each passage."""
        table = coo_array((np.ones(len(column)), (self._step, column)), shape=(self._spread.shape[1], columns))
        return np.asarray((self._spread @ table.tocsr()).toarray().T)

    def demand(self, begin: float, end: float, runs: int) -> Demand:
        """Rates smoothed over a minute and a half: bursts stay, but no plan can rest on exact departure times."""
        passages = self._passages
        last = float(passages.departs.max())
        span = end - begin if end - last < PERIOD else PERIOD * ((last - begin) // PERIOD + 1)
        periods = min(max(1, round(span / PERIOD)), MOST_PERIODS)
        period = span / periods

        rows = periods + 1 + int(max(0.0, end - begin - span) // period)

        def column(times: NDArray[np.float64], count: int) -> NDArray[np.int64]:
            return np.clip((times - begin) // period, 0, count - 1).astype(np.int64)

        inflow = np.zeros((periods, len(self._use.groups)))
        for at, choice in zip(column(passages.departs, periods), passages.choice[passages.first], strict=True):
            for link, share in self._use.shares[choice]:
                inflow[at, link] += share / period / runs
        inflow = convolve1d(inflow, [0.25, 0.5, 0.25], axis=0, mode="reflect")
        shares = self._shares(self.count(column(passages.time, rows), rows) / runs)
        return Demand(period, np.pad(inflow, ((0, rows - periods), (0, 0))), shares)

    def _shares(self, counts: NDArray[np.float64]) -> NDArray[np.float64]:
        link = np.array([source for source, _ in self.pairs])
        starts = np.flatnonzero(np.diff(link, prepend=-1))

        def normalised(table: NDArray[np.float64]) -> NDArray[np.float64]:
            return np.asarray(table / np.add.reduceat(table, starts, axis=1)[:, link])

        mean = normalised(counts.sum(axis=0, keepdims=True))
        return normalised(gaussian_filter1d(counts, 1.0, axis=0) + SHARE_PRIOR * mean)
