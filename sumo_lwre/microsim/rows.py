"""Stream the rows of SUMO's output files."""

from __future__ import annotations

import shutil
import xml.etree.ElementTree as ET
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from sumo_lwre.microsim.command import run_file
from sumo_lwre.model.errors import EngineError

_FULL_BELOW_BYTES = 1 << 20


class Trip(NamedTuple):
    """A vehicle that was `due` in the window and waited `wait` s to enter. `first_edge` is empty if it never did."""

    id: str
    vehicle_type: str
    due: float
    wait: float
    time_loss: float
    stops: int
    first_edge: str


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
    trips = []
    for row in rows(run_file(folder, "trips")):
        if row.tag == "tripinfo":
            values = row.attrib
            edge, wait = values["departLane"].rpartition("_")[0], float(values["departDelay"])
            entered = float(values["depart"])
            due = (entered if entered >= 0 else end) - wait
            loss, stops = float(values["timeLoss"]), int(values["waitingCount"])
            trips.append(Trip(values["id"], values["vType"], due, wait, loss, stops, edge))
    return trips
