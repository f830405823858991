"""SUMO's recordings as samples for a fit."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from sumo_lwre.model.arrays import Array
from sumo_lwre.model.recording import Recording
from sumo_lwre.model.relation import Relation

HOUR = 3600.0


@dataclass(frozen=True, eq=False)
class Samples:
    """Arrays are [edge, run, interval]: vehicles, veh/h that leave, stops an hour, km/h driven, and vehicles held
    up by delay. Stops are nil unless every run has counted them.

    A run that ends early counts as empty from then on, so that every interval is as long and totals stay true.
    """

    interval: float
    occupancy: Array
    flow: Array
    stops: Array
    driven: Array
    delayed: Array

    def by_count(self, relation: Relation, e: int) -> Array:
        """The relation's terms in distance and in stops on edge e, in g/h."""
        return np.asarray(relation.per_vehicle * self.flow[e] + relation.per_stop * self.stops[e])

    def grams(self, rate: Array) -> Array:
        """The total of a rate in g/h over its last axis."""
        return np.asarray(rate.sum(axis=-1) * self.interval / HOUR)


def interval_lengths(recording: Recording) -> Array:
    """Seconds in each interval, of which the last may be short."""
    starts = recording.interval * np.arange(len(recording.occupancy))
    return np.clip(recording.end - recording.begin - starts, 0.0, recording.interval)


def _stack(recordings: Sequence[Recording], edges: Sequence[str], read: Callable[[Recording], Array]) -> Array:
    stacked = np.zeros((len(edges), len(recordings), max(len(r.occupancy) for r in recordings)))
    for run, recording in enumerate(recordings):
        values = read(recording)[:, recording.columns(tuple(edges))]
        stacked[:, run, : len(values)] = values.T / recording.interval
    return stacked


def traffic_samples(recordings: Sequence[Recording], edges: Sequence[str]) -> Samples:
    if len({recording.interval for recording in recordings}) != 1:
        raise ValueError("a fit needs at least one recording, and the same interval in all")
    occupancy = _stack(recordings, edges, lambda r: r.occupancy * interval_lengths(r)[:, None])
    counted = all(recording.stopped is not None for recording in recordings)
    return Samples(
        interval=recordings[0].interval,
        occupancy=occupancy,
        flow=_stack(recordings, edges, lambda r: r.left * HOUR),
        stops=_stack(recordings, edges, lambda r: np.asarray(r.stopped) * HOUR) if counted else 0 * occupancy,
        driven=_stack(recordings, edges, lambda r: r.distance * HOUR / 1000),
        # Time loss includes the junction ahead, whose emissions are not the edge's.
        delayed=np.clip(_stack(recordings, edges, lambda r: r.time_loss), 0.0, occupancy),
    )


def emission_rates(recordings: Sequence[Recording], edges: Sequence[str], pollutant: str) -> Array:
    """AER in g/h, as [edge, run, interval]."""
    return _stack(recordings, edges, lambda r: r.edge_emissions_g[pollutant] * HOUR)
