"""Read the files of one SUMO run into a `Recording`."""

from __future__ import annotations

import math
import sys
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from sumo_lwre.microsim.command import Recorders, run_file
from sumo_lwre.microsim.journeys import first_edges, locked_edges, read_driven, read_journeys
from sumo_lwre.microsim.people import by_approach, by_class, crossed, riders
from sumo_lwre.microsim.rows import Trip, read_trips, rows
from sumo_lwre.microsim.stops import stopped
from sumo_lwre.model.arrays import Array
from sumo_lwre.model.goals import POLLUTANTS
from sumo_lwre.model.recording import Recording
from sumo_lwre.model.scenario import Scenario


def read_recording(scenario: Scenario, folder: Path, seed: int, wanted: Recorders) -> Recording:
    """What a finished run wrote to `folder`."""
    summary = {row.tag: dict(row.attrib) for row in rows(run_file(folder, "statistics"))}
    end, interval = float(summary["performance"]["end"]), wanted.interval
    trips = read_trips(folder, end)
    driven = read_driven(folder, trips) if wanted.journeys or wanted.approaches else {}
    fates = Counter(trip.fate for trip in trips)
    edges = tuple(scenario.roads.edges)
    column = {edge: e for e, edge in enumerate(edges)}
    count = max(1, math.ceil((end - scenario.begin) / interval - 1e-9))
    seconds = np.clip(end - scenario.begin - interval * np.arange(count), scenario.step_length, interval)[:, None]

    # A second block of columns takes the junction that each edge leads into, and a last one all the rest.
    inside = {name: len(edges) + column[edge] for name, edge in scenario.roads.interiors.items() if edge in column}
    table = _EdgeTable(scenario.begin, interval, (count, 2 * len(edges) + 1), inside | column)
    own, junction = slice(len(edges)), slice(len(edges), -1)

    names = ("density", "overlapDensity", "distance", "left", "arrived", "timeLoss")
    density, overlap, distance, left, arrived, time_loss = table.read(run_file(folder, "traffic"), names)
    # Only `density` counts a vehicle once, at its front. The time loss is booked on every edge that it overlaps.
    time_loss *= np.divide(density, overlap, out=np.ones_like(density), where=overlap > 0)
    occupancy = density[:, own] * [edge.length / 1000 for edge in scenario.roads.edges.values()]
    grams: dict[str, Array] = {}
    if wanted.emissions:
        names_abs = ("sampledSeconds", *(f"{pollutant}_abs" for pollutant in POLLUTANTS))
        sampled, *milligrams = table.read(run_file(folder, "emissions"), names_abs)
        occupancy = sampled[:, own] / seconds
        grams = {pollutant: mass / 1000 for pollutant, mass in zip(POLLUTANTS, milligrams, strict=True)}

    return Recording(
        seed=seed,
        begin=scenario.begin,
        end=end,
        delay=math.fsum(trip.time_loss + trip.wait for trip in trips) / max(len(trips), 1),
        stops=sum(trip.stops for trip in trips) / max(len(trips), 1),
        due=len(trips),
        waiting=fates["waiting"],
        driving=fates["driving"],
        discarded=fates["discarded"],
        teleports=int(summary["teleports"]["total"]),
        emissions_g={pollutant: float(mass.sum()) for pollutant, mass in grams.items()},
        edges=edges,
        interval=interval,
        occupancy=occupancy,
        distance=distance[:, own].copy(),
        left=left[:, own] + arrived[:, own],
        time_loss=time_loss[:, own] + time_loss[:, junction],
        entry_delay=_entry_delay(folder, trips, column),
        edge_emissions_g={pollutant: mass[:, own].copy() for pollutant, mass in grams.items()},
        journeys=read_journeys(scenario, folder, trips, driven) if wanted.journeys else (),
        lane_counts=_lane_counts(run_file(folder, "lanes")),
        by_class=by_class(scenario, folder, trips),
        approaches=by_approach(scenario, trips, driven, end),
        riders=riders(scenario, folder, trips, driven),
        crossed=crossed(folder),
        locked=locked_edges(trips, driven, end),
        shown=_shown(run_file(folder, "shown")),
        stopped=stopped(scenario, trips, driven, interval, count) if driven and wanted.emissions else None,
    )


def _shown(path: Path) -> dict[str, list[tuple[float, str]]]:
    shown: dict[str, list[tuple[float, str]]] = {}
    for row in rows(path) if path.exists() else ():
        changes, state = shown.setdefault(row.attrib["id"], []), sys.intern(row.attrib["state"])
        if not changes or changes[-1][1] != state:
            changes.append((float(row.attrib["time"]), state))
    return shown


def _lane_counts(path: Path) -> dict[tuple[str, int], float]:
    lanes = (lane for period in (rows(path) if path.exists() else ()) for lane in period.iter("lane"))
    places = ((lane.attrib["id"].rpartition("_"), float(lane.get("left", 0))) for lane in lanes)
    return {(edge, int(index)): count for (edge, _, index), count in places}


class _EdgeTable:
    """Sums the rows of an edgeData file into [interval, column] arrays. Unknown edges go to the last column."""

    def __init__(self, begin: float, interval: float, shape: tuple[int, int], columns: Mapping[str, int]) -> None:
        self.begin, self.interval, self.shape, self.columns = begin, interval, shape, columns

    def read(self, path: Path, attributes: Sequence[str]) -> list[Array]:
        tables = [np.zeros(self.shape) for _ in attributes]
        for period in rows(path) if path.exists() else ():
            k = min(round((float(period.attrib["begin"]) - self.begin) / self.interval), self.shape[0] - 1)
            columns = np.array([self.columns.get(edge.attrib["id"], -1) for edge in period], dtype=np.intp)
            for table, name in zip(tables, attributes, strict=True):
                np.add.at(table[k], columns, [float(edge.get(name, 0)) for edge in period])
        return tables


def _entry_delay(folder: Path, trips: Sequence[Trip], column: Mapping[str, int]) -> Array:
    waited = np.zeros(len(column))
    for trip, edge in zip(trips, first_edges(folder, trips, column), strict=True):
        if edge in column:
            waited[column[edge]] += trip.wait
    return waited
