"""Stream the rows of SUMO's output files."""

from __future__ import annotations

import io
import math
import re
import shutil
import xml.etree.ElementTree as ET
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Literal, NamedTuple

from sumo_lwre.inputs.departures import TRIGGERS
from sumo_lwre.microsim.command import run_file
from sumo_lwre.microsim.timeline import PRECISION
from sumo_lwre.model.errors import EngineError
from sumo_lwre.model.goals import POLLUTANTS

Fate = Literal["arrived", "driving", "waiting", "discarded"]

_FULL_BELOW_BYTES = 1 << 20
_SIGNAL_STATE = re.compile(rb'<tlLogic .*"(/?>)')
_BOARDED = re.compile(r"(^|[ ;])(person|container)_")


class Trip(NamedTuple):
    """A vehicle that was `due` at some time and waited `wait` s to enter. `first_edge` is empty if it never did.

    It `halted` if it made a stop on purpose. It entered at a `position`, and wants `speed_factor` times the limit.
    Its trip `ended` at some time, or never. `grams` are its emissions in the order of `POLLUTANTS`, if measured.
    """

    id: str
    vehicle_type: str
    due: float
    wait: float
    time_loss: float
    stops: int
    first_edge: str
    fate: Fate
    halted: bool
    position: float
    speed_factor: float
    ended: float = math.inf
    grams: tuple[float, ...] = ()

    @property
    def entered(self) -> float:
        return self.due + self.wait


class Walk(NamedTuple):
    """A walk that `ended` at some time, or never, with so many seconds `lost`."""

    ended: float
    lost: float


class Ride(NamedTuple):
    boarded: float
    vehicle: str


class Person(NamedTuple):
    """Someone who `departed` in the run, and has `arrived` if every stage of their plan is over."""

    id: str
    departed: float
    arrived: bool
    walks: tuple[Walk, ...]
    rides: tuple[Ride, ...]


def state_rows(path: Path) -> Iterator[ET.Element]:
    """The rows of a saved state. SUMO writes the signals' ids into it unescaped, so their attributes are dropped."""
    return rows(path, lambda text: _SIGNAL_STATE.sub(rb"<tlLogic\1", text))


def rows(path: Path, mend: Callable[[bytes], bytes] | None = None) -> Iterator[ET.Element]:
    """The children of the root of a file that SUMO has just written, one at a time. `mend` edits its text first."""
    try:
        with io.BytesIO(mend(path.read_bytes())) if mend else path.open("rb") as stream:
            events = ET.iterparse(stream, ("start", "end"))
            _, root = next(events)
            depth = 0
            for event, element in events:
                depth += 1 if event == "start" else -1
                if depth == 0:
                    yield element
                    root.clear()
    except (ET.ParseError, FileNotFoundError) as error:
        # SUMO ends without complaint when its writes fail.
        cause = "the disk is full" if disk_is_full(path.parent) else f"is the disk full? ({error})"
        raise EngineError(f"SUMO's output in {path.parent.parent} is incomplete: {cause}") from error


def disk_is_full(folder: Path) -> bool:
    return folder.exists() and shutil.disk_usage(folder).free < _FULL_BELOW_BYTES


def read_trips(folder: Path, end: float) -> list[Trip]:
    """Return the vehicles that were due before the run's `end`."""
    trips, unmanned = [], set()
    for row in rows(run_file(folder, "trips")):
        if row.tag == "tripinfo":
            values = row.attrib
            edge, wait = values["departLane"].rpartition("_")[0], float(values["departDelay"])
            entered = float(values["depart"])
            due = round((entered if entered >= 0 else end) - wait, 3)
            loss, stops = float(values["timeLoss"]), int(values["waitingCount"])
            kind = values["vType"].removesuffix(f"@{values['id']}")  # SUMO copies a type that one vehicle changes
            habits = float(values["stopTime"]) > 0, float(values["departPos"]), float(values["speedFactor"])
            trip = Trip(values["id"], kind, due, wait, loss, stops, edge, _fate(values), *habits)
            trips.append(trip._replace(ended=_time(row, "arrival"), grams=_grams(row)))
            if entered < 0 and due < PRECISION and not _BOARDED.search(values["devices"]):
                unmanned.add(values["id"])
    unmanned -= _timed(folder) if unmanned else set()
    return [trip for trip in trips if trip.id not in unmanned]


def read_persons(folder: Path) -> list[Person]:
    """Return the persons who have set out."""
    persons = []
    for row in rows(run_file(folder, "trips")):
        if row.tag == "personinfo" and (departed := _time(row, "depart")) < math.inf:
            arrived = all(_time(stage, "arrival") < math.inf for stage in row if "arrival" in stage.attrib)
            walks = tuple(Walk(_time(walk, "arrival"), _lost_walking(walk)) for walk in row.findall("walk"))
            rides = tuple(Ride(_time(ride, "depart"), ride.get("vehicle", "")) for ride in row.iter("ride"))
            persons.append(Person(row.attrib["id"], departed, arrived, walks, rides))
    return persons


def _lost_walking(walk: ET.Element) -> float:
    """A walk that has not ended has a waiting time, but no time loss yet."""
    return max(0.0, float(walk.get("timeLoss", 0)), float(walk.get("waitingTime", 0)))


def _time(row: ET.Element, name: str) -> float:
    """SUMO writes -1 for a time that has not come."""
    time = float(row.get(name, -1))
    return time if time >= 0 else math.inf


def _grams(trip: ET.Element) -> tuple[float, ...]:
    emitted = trip.find("emissions")
    return () if emitted is None else tuple(float(emitted.attrib[f"{name}_abs"]) / 1000 for name in POLLUTANTS)


def _fate(values: Mapping[str, str]) -> Fate:
    if float(values["depart"]) < 0:
        return "waiting"
    if float(values["arrival"]) < 0:
        return "driving"
    # A teleport past the last edge ends the trip, and counts among the teleports.
    return "arrived" if values.get("vaporized", "") in ("", "teleport") else "discarded"


def _timed(folder: Path) -> set[str]:
    """The vehicles that depart by the clock. SUMO writes one that waits for its driver as if it were due at time 0."""
    state = run_file(folder, "state")
    vehicles = (row for row in (state_rows(state) if state.exists() else ()) if row.tag == "vehicle")
    return {row.attrib["id"] for row in vehicles if row.get("depart") not in TRIGGERS}
