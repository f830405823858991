"""Stream the rows of SUMO's output files."""

from __future__ import annotations

import re
import shutil
import xml.etree.ElementTree as ET
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Literal, NamedTuple

from sumo_lwre.inputs.departures import TRIGGERS
from sumo_lwre.microsim.command import run_file
from sumo_lwre.model.errors import EngineError

Fate = Literal["arrived", "driving", "waiting", "discarded"]

_FULL_BELOW_BYTES = 1 << 20
_PRECISION = 0.005  # seconds, of the times that SUMO writes
_BOARDED = re.compile(r"(^|[ ;])(person|container)_")


class Trip(NamedTuple):
    """A vehicle that was `due` in the window and waited `wait` s to enter. `first_edge` is empty if it never did.

    It `halted` if it made a stop on purpose. It entered at a `position`, and wants `speed_factor` times the limit.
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


def rows(path: Path) -> Iterator[ET.Element]:
    """The children of the root of a file that SUMO has just written, one at a time."""
    try:
        with path.open("rb") as stream:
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
    """The vehicles that were due."""
    trips, unmanned = [], set()
    for row in rows(run_file(folder, "trips")):
        if row.tag == "tripinfo":
            values = row.attrib
            edge, wait = values["departLane"].rpartition("_")[0], float(values["departDelay"])
            entered = float(values["depart"])
            due = (entered if entered >= 0 else end) - wait
            loss, stops = float(values["timeLoss"]), int(values["waitingCount"])
            kind = values["vType"].removesuffix(f"@{values['id']}")  # SUMO copies a type that one vehicle changes
            habits = float(values["stopTime"]) > 0, float(values["departPos"]), float(values["speedFactor"])
            trips.append(Trip(values["id"], kind, due, wait, loss, stops, edge, _fate(values), *habits))
            if entered < 0 and due < _PRECISION and not _BOARDED.search(values["devices"]):
                unmanned.add(values["id"])
    unmanned -= _timed(folder) if unmanned else set()
    return [trip for trip in trips if trip.id not in unmanned]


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
    vehicles = (row for row in (rows(state) if state.exists() else ()) if row.tag == "vehicle")
    return {row.attrib["id"] for row in vehicles if row.get("depart") not in TRIGGERS}
