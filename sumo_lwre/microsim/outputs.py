"""Read the files of one SUMO run into a `Recording`."""

from __future__ import annotations

import io
import math
import re
import sys
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import pairwise
from pathlib import Path

import numpy as np

from sumo_lwre.microsim.command import Recorders, responsive, run_file
from sumo_lwre.microsim.journeys import Driven, first_edges, locked_edges, read_driven, read_journeys
from sumo_lwre.microsim.passages import Passages
from sumo_lwre.microsim.people import by_approach, by_class, crossed, riders
from sumo_lwre.microsim.rows import Trip, read_trips, rows
from sumo_lwre.microsim.service import Changes, measure_service
from sumo_lwre.microsim.stops import stopped
from sumo_lwre.model.arrays import Array
from sumo_lwre.model.goals import POLLUTANTS
from sumo_lwre.model.junctions import for_motors
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.recording import Recording
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.service import Service

SHORTEST_DEMAND = 60.0  # seconds over which a volume is taken
_LOSS = ("density", "overlapDensity", "timeLoss")
# SUMO writes ids into this output unescaped, so it is not read as XML.
_SWITCH = re.compile(r'\s*<tlsState time="(?P<time>[-\d.]+)" id="(?P<id>.*?)" programID=".* state="(?P<state>\w*)"')


def read_recording(scenario: Scenario, plan: Plan, folder: Path, seed: int, wanted: Recorders) -> Recording:
    """What a finished run wrote to `folder`."""
    summary = {row.tag: dict(row.attrib) for row in rows(run_file(folder, "statistics"))}
    end, interval = float(summary["performance"]["end"]), wanted.interval
    trips = read_trips(folder, end)
    driven = read_driven(folder, trips) if wanted.routes else {}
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

    shown = _shown(run_file(folder, "shown"))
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
        shown={s.id: shown[s.id] for s in responsive(scenario, plan) if s.id in shown and wanted.journeys},
        service=_service(scenario, folder, trips, driven, shown, end) if wanted.service else None,
        stopped=stopped(scenario, trips, driven, interval, count) if driven and wanted.emissions else None,
    )


def _shown(path: Path) -> dict[str, list[tuple[float, str]]]:
    shown: dict[str, list[tuple[float, str]]] = {}
    with path.open(encoding="utf-8", errors="replace") if path.exists() else io.StringIO() as lines:
        for row in filter(None, map(_SWITCH.match, lines)):
            changes, state = shown.setdefault(row["id"], []), sys.intern(row["state"])
            if not changes or changes[-1][1] != state:
                changes.append((float(row["time"]), state))
    return shown


def _service(
    scenario: Scenario,
    folder: Path,
    trips: Sequence[Trip],
    driven: Mapping[str, Driven],
    shown: Mapping[str, Changes],
    end: float,
) -> Service:
    ways = [way for way in scenario.roads.connections if way.signal and for_motors(scenario.roads, way)]
    turns = {turn: n for n, turn in enumerate(dict.fromkeys((way.from_edge, way.to_edge) for way in ways))}
    columns = {name: turns[way.from_edge, way.to_edge] for way in ways for name in way.via}
    table = _EdgeTable(scenario.begin, math.inf, (1, len(turns) + 1), columns)
    density, overlap, lost = (part[0] for part in table.read(run_file(folder, "traffic"), _LOSS))
    vehicles = Counter(turn for own in driven.values() for turn in pairwise(own.edges[: len(own.exits) + 1]))
    inside = {
        turn: lost[n] * density[n] / overlap[n] / vehicles[turn]
        for turn, n in turns.items()
        if overlap[n] and vehicles[turn]
    }
    passages = Passages(scenario, inside, end).by_turn(trips, driven)
    last = min(end, max(scenario.begin + SHORTEST_DEMAND, *(trip.due for trip in trips), 0.0))
    return measure_service(scenario.roads, passages, inside, shown, (scenario.begin, last), end)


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
