"""Read the files of one SUMO run into a `Recording`."""

from __future__ import annotations

import io
import math
import re
import sys
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np

from sumo_lwre.microsim.circle_totals import read_circle_totals
from sumo_lwre.microsim.command import Recorders, responsive, run_file
from sumo_lwre.microsim.edge_totals import EdgeTable, read_edge_totals
from sumo_lwre.microsim.journeys import (
    Driven,
    driven_until,
    first_edges,
    locked_edges,
    read_driven,
    read_journeys,
    waiting_routes,
)
from sumo_lwre.microsim.older_sumo import complete_traffic
from sumo_lwre.microsim.passages import Passages
from sumo_lwre.microsim.people import by_approach, by_class, by_line, by_turn, crossed, riders, watched_turns
from sumo_lwre.microsim.process import CutShortError
from sumo_lwre.microsim.rows import Person, Trip, read_persons, read_trips, rows
from sumo_lwre.microsim.service import Changes, measure_service
from sumo_lwre.microsim.snapshot import read_snapshot
from sumo_lwre.microsim.stop_lines import stop_line_times
from sumo_lwre.microsim.stops import stopped
from sumo_lwre.microsim.timeline import PRECISION, Timeline
from sumo_lwre.microsim.whole_trips import apportioned, shares_of_time, trip_emissions
from sumo_lwre.model.arrays import Array
from sumo_lwre.model.junctions import for_motors
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.recording import Journey, Recording
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.service import Service

SHORTEST_DEMAND = 60.0  # seconds over which a volume is taken
_LOSS = ("density", "overlapDensity", "timeLoss")
# SUMO writes ids into this output unescaped, so it is not read as XML.
_SWITCH = re.compile(r'\s*<tlsState time="(?P<time>[-\d.]+)" id="(?P<id>.*?)" programID=".* state="(?P<state>\w*)"')


def read_recording(scenario: Scenario, plan: Plan, folder: Path, seed: int, wanted: Recorders) -> Recording:
    """Return what a finished run wrote to `folder`."""
    outputs = _Outputs(scenario, folder, seed, wanted, watched_turns(scenario, plan))
    window = outputs.window(plan)
    return replace(window, followed=outputs.whole_trips()) if wanted.whole_trips else window


def read_whole_trips(scenario: Scenario, folder: Path, seed: int, wanted: Recorders) -> Recording:
    """Return only the figures of the window's vehicles up to their arrival."""
    return _Outputs(scenario, folder, seed, wanted, set()).whole_trips()


class _Outputs:
    """The files of a finished run.

    The window closed at `end`, the last of its vehicles had arrived by `closing`, and SUMO stopped at `stop`.
    Nothing after `closing` is used, since the moment at which SUMO stops differs from run to run.
    """

    def __init__(
        self, scenario: Scenario, folder: Path, seed: int, wanted: Recorders, turns: set[tuple[str, str]]
    ) -> None:
        self.turns = turns
        self.scenario, self.folder, self.seed, self.wanted = scenario, folder, seed, wanted
        self.timeline = timeline = Timeline.of(scenario, whole_trips=wanted.whole_trips)
        statistics = {row.tag: dict(row.attrib) for row in rows(run_file(folder, "statistics"))}
        self.stop = float(statistics["performance"]["end"])
        self.end = timeline.end if timeline.follows and timeline.end is not None else self.stop
        if self.stop < self.end:
            raise CutShortError
        self.all_teleports = int(statistics["teleports"]["total"])

        self.trips = read_trips(folder, self.stop)
        self.driven = read_driven(folder, self.trips) if wanted.routes else {}
        self.due = [trip for trip in self.trips if self._in_window(trip.due)]
        persons = read_persons(folder) if scenario.has_persons else []
        self.persons = [person for person in persons if self._in_window(person.departed)]

        self.closing = self._closing() if timeline.follows else self.end
        self.intervals = max(1, math.ceil((self.end - scenario.begin) / wanted.interval - 1e-9))
        within = scenario.begin + wanted.interval * np.arange(self.intervals)
        after = np.arange(self.end, self.closing - PRECISION, timeline.after_interval)
        self.bounds = np.concatenate([within, after, [self.closing]])
        complete_traffic(run_file(folder, "traffic"), scenario.roads)
        self.totals = read_edge_totals(scenario.roads, folder, self.bounds, timeline.step, emissions=wanted.emissions)
        if wanted.emissions:
            local = read_circle_totals(scenario, run_file(folder, "circles"), self.bounds)
            self.totals = replace(self.totals, in_circles=local)

    def _in_window(self, time: float) -> bool:
        is_later = self.timeline.follows and time >= self.end - PRECISION
        return time >= self.scenario.begin - PRECISION and not is_later

    def _closing(self) -> float:
        last = max((trip.ended for trip in self.due), default=self.scenario.begin)
        closing = self.timeline.closing(last) if last < math.inf else math.inf
        if self.stop >= (self.timeline.until or self.end) - PRECISION:
            return min(closing, self.stop)
        if closing >= self.stop or not all(person.arrived for person in self.persons):
            raise CutShortError
        return closing

    def window(self, plan: Plan) -> Recording:
        """Return what a run that ended with the window measures."""
        scenario, folder, wanted, end = self.scenario, self.folder, self.wanted, self.end
        trips, persons, driven = self.trips, self.persons, self.driven
        if self.timeline.follows:
            snapshot = read_snapshot(folder, end)
            trips = list(snapshot.trips(trips))
            persons = [snapshot.person(person) for person in persons]
            driven = driven_until(end, trips, driven)
        due = [trip for trip in trips if trip.due >= scenario.begin - PRECISION]
        warming = [trip for trip in trips if trip.due < scenario.begin - PRECISION < trip.ended]
        shown = _shown(run_file(folder, "shown"), end)
        responding = responsive(scenario, plan) if wanted.journeys else []
        counts_stops = driven and wanted.emissions and (wanted.journeys or wanted.approaches or wanted.service)
        totals, window = self.totals, slice(self.intervals)
        return replace(
            self._by_traveller(due, persons, driven, end),
            emissions_g={name: float(totals.network_grams(name)[window].sum()) for name in totals.grams},
            occupancy=totals.occupancy[window].copy(),
            distance=totals.distance[window].copy(),
            left=totals.left[window].copy(),
            time_loss=totals.time_loss[window].copy(),
            edge_emissions_g={name: grams[window].copy() for name, grams in totals.by_edge.items()},
            junction_emissions_g={name: grams[window].sum(axis=0) for name, grams in totals.junction_grams.items()},
            journeys=self._journeys(due, driven),
            under_way=tuple(journey.since(scenario.begin) for journey in self._journeys(warming, driven)),
            lane_counts=_lane_counts(run_file(folder, "lanes")),
            crossed=crossed(folder),
            shown={signal.id: shown[signal.id] for signal in responding if signal.id in shown},
            service=_service(scenario, folder, [*warming, *due], driven, shown, end) if wanted.service else None,
            stopped=stopped(scenario, trips, driven, wanted.interval, self.intervals) if counts_stops else None,
        )

    def whole_trips(self) -> Recording:
        """Return the figures of the window's vehicles, up to their arrival."""
        whole = self._by_traveller(self.due, self.persons, self.driven, self.closing)
        whole = replace(whole, emissions_g=trip_emissions(self.due) if self.wanted.emissions else {})
        if self.wanted.service:
            whole = replace(whole, stop_lines=stop_line_times(self.scenario, self.due, self.driven, self.closing))
        others = [trip for trip in self.trips if not self._in_window(trip.due)]
        by_edge = self.wanted.traffic or self.wanted.emissions
        shares = shares_of_time(self.due, others if by_edge else [], self.driven, whole.edges, self.bounds)
        return apportioned(whole, self.totals, shares, self.bounds, self.intervals)

    def _by_traveller(
        self, trips: Sequence[Trip], persons: Sequence[Person], driven: Mapping[str, Driven], end: float
    ) -> Recording:
        """Return a recording of what these vehicles and persons bore until `end`, with nothing yet by interval."""
        scenario, edges = self.scenario, tuple(self.scenario.roads.edges)
        fates = Counter(trip.fate for trip in trips)
        nothing = np.zeros((0, len(edges)))
        return Recording(
            seed=self.seed,
            begin=scenario.begin,
            end=end,
            delay=math.fsum(trip.time_loss + trip.wait for trip in trips) / max(len(trips), 1),
            stops=sum(trip.stops for trip in trips) / max(len(trips), 1),
            due=len(trips),
            waiting=fates["waiting"],
            driving=fates["driving"],
            discarded=fates["discarded"],
            teleports=self._teleports_until(end) - self._teleports_until(scenario.begin),
            emissions_g={},
            edges=edges,
            interval=self.wanted.interval,
            occupancy=nothing,
            distance=nothing,
            left=nothing,
            time_loss=nothing,
            entry_delay=_entry_delay(self.folder, trips, edges),
            edge_emissions_g={},
            by_class=by_class(scenario, trips, persons),
            approaches=by_approach(scenario, trips, driven, end),
            turns=by_turn(scenario, trips, driven, end, self.turns),
            lines=by_line(scenario, trips, driven),
            riders=riders(scenario, trips, persons, driven),
            locked=locked_edges(trips, driven, end),
        )

    def _journeys(self, trips: Sequence[Trip], driven: Mapping[str, Driven]) -> tuple[Journey, ...]:
        return read_journeys(self.scenario, self.folder, trips, driven) if self.wanted.journeys else ()

    def _teleports_until(self, time: float) -> int:
        if time <= self.timeline.start or not self.all_teleports:
            return 0
        if time >= self.stop:
            return self.all_teleports
        steps = (step.attrib for step in rows(run_file(self.folder, "counts")))
        return max(int(step["teleports"]) for step in steps if float(step["time"]) <= time + PRECISION)


def _shown(path: Path, end: float) -> dict[str, list[tuple[float, str]]]:
    shown: dict[str, list[tuple[float, str]]] = {}
    with path.open(encoding="utf-8", errors="replace") if path.exists() else io.StringIO() as lines:
        for row in filter(None, map(_SWITCH.match, lines)):
            if float(row["time"]) >= end:
                break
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
    """Measure the signals' service to all who came to a stop line in the window, those of the warm-up too."""
    begin = scenario.begin
    ways = [way for way in scenario.roads.connections if way.signal and for_motors(scenario.roads, way)]
    turns = {turn: n for n, turn in enumerate(dict.fromkeys((way.from_edge, way.to_edge) for way in ways))}
    columns = {name: turns[way.from_edge, way.to_edge] for way in ways for name in way.via}
    table = EdgeTable(np.array([begin, end]), len(turns) + 1, columns)
    density, overlap, lost = (part[0] for part in table.read(run_file(folder, "traffic"), _LOSS))
    vehicles = Counter(
        turn
        for own in driven.values()
        for turn, left in zip(pairwise(own.edges), own.exits, strict=False)
        if left >= begin
    )
    inside = {
        turn: lost[n] * density[n] / overlap[n] / vehicles[turn]
        for turn, n in turns.items()
        if overlap[n] and vehicles[turn]
    }
    routes = {**waiting_routes(scenario, folder, trips, driven), **driven}
    passages = Passages(scenario, inside, end).by_turn(trips, routes)
    last = min(end, max(begin + SHORTEST_DEMAND, *(trip.due for trip in trips), 0.0))
    if scenario.warm_up:  # its vehicles stand in for those that reach the stop line only after the last departure
        passages = {turn: [one for one in every if begin <= one.arrival < last] for turn, every in passages.items()}
    return measure_service(scenario.roads, passages, inside, shown, (begin, last), end)


def _lane_counts(path: Path) -> dict[tuple[str, int], float]:
    lanes = (lane for period in (rows(path) if path.exists() else ()) for lane in period.iter("lane"))
    places = ((lane.attrib["id"].rpartition("_"), float(lane.get("left", 0))) for lane in lanes)
    return {(edge, int(index)): count for (edge, _, index), count in places}


def _entry_delay(folder: Path, trips: Sequence[Trip], edges: Sequence[str]) -> Array:
    column = {edge: e for e, edge in enumerate(edges)}
    waited = np.zeros(len(column))
    for trip, edge in zip(trips, first_edges(folder, trips, column), strict=True):
        if edge in column:
            waited[column[edge]] += trip.wait
    return waited
