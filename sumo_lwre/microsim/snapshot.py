"""Who was on the way at the end of the window, from the state that SUMO saved then."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import Element

from sumo_lwre.microsim.command import run_file
from sumo_lwre.microsim.rows import Person, Trip, Walk, state_rows
from sumo_lwre.microsim.timeline import PRECISION

# Places in the `state` attributes of a vehicle and of its tripinfo device.
_DEPARTURE, _TIME_LOSS = 1, 5
_WAITING_COUNT, _STOP_TIME = 6, 7
_NOT_YET = 9e18  # SUMO's departure time, in milliseconds, of a vehicle that has not entered


class OldStateError(Exception):
    """This SUMO is too old to save the time that each vehicle has lost."""


class Progress(NamedTuple):
    """What a vehicle has lost so far. It `halted` if it made a stop on purpose."""

    time_loss: float
    stops: int
    halted: bool


@dataclass(frozen=True)
class Snapshot:
    """At `time`: the vehicles that SUMO had `loaded`, those `driving`, and how long those `walking` had waited."""

    time: float
    loaded: set[str] = field(default_factory=set)
    driving: dict[str, Progress] = field(default_factory=dict)
    walking: dict[str, float] = field(default_factory=dict)

    def trips(self, trips: list[Trip]) -> Iterator[Trip]:
        """Yield the trips as a run that ended at this time would have reported them."""
        for trip in trips:
            if trip.ended < self.time - PRECISION:
                yield trip
            elif trip.id in self.driving:
                time_loss, stops, halted = self.driving[trip.id]
                yield trip._replace(fate="driving", time_loss=time_loss, stops=stops, halted=halted)
            elif trip.id in self.loaded and trip.due < self.time + PRECISION:  # SUMO lists one due just then, too
                wait = max(0.0, self.time - trip.due)
                yield trip._replace(fate="waiting", wait=wait, time_loss=0.0, stops=0, first_edge="", halted=False)

    def person(self, person: Person) -> Person:
        """Return the person as a run that ended at this time would have reported them."""
        finished = [walk for walk in person.walks if walk.ended < self.time - PRECISION]
        unfinished = [Walk(self.time, self.walking.get(person.id, 0.0))] if len(finished) < len(person.walks) else []
        rides = tuple(ride for ride in person.rides if ride.boarded < self.time - PRECISION)
        return person._replace(walks=(*finished, *unfinished), rides=rides)


def read_snapshot(folder: Path, time: float) -> Snapshot:
    snapshot = Snapshot(time)
    for row in travellers(run_file(folder, "state")):
        name = row.attrib["id"]
        if row.tag == "person":
            walks = (walk for walk in row.iter("walk") if float(walk.get("ended", -1)) < 0)
            snapshot.walking[name] = sum(max(0.0, float(walk.get("waitingTime", 0))) for walk in walks)
        else:
            snapshot.loaded.add(name)
            if has_entered(row):
                snapshot.driving[name] = _progress(row)
    return snapshot


def travellers(state: Path) -> Iterator[Element]:
    """Yield the vehicles and persons of a saved state."""
    for row in state_rows(state):
        if row.tag == "vehicle":
            yield row
        elif row.tag == "transportables":
            yield from row.iter("person")


def has_entered(vehicle: Element) -> bool:
    return float(vehicle.attrib["state"].split()[_DEPARTURE]) < _NOT_YET


def _progress(vehicle: Element) -> Progress:
    own = vehicle.attrib["state"].split()
    devices = (device for device in vehicle.iter("device") if device.attrib["id"].startswith("tripinfo_"))
    counters = next((device.get("state", "").split() for device in devices), [])
    # Older versions have a whole number of milliseconds in the place of the time loss.
    if "." not in own[_TIME_LOSS] or len(counters) <= _STOP_TIME:
        raise OldStateError
    # A trip's report rounds to milliseconds, and those to hundredths of a second.
    hundredths = (round(1000 * float(own[_TIME_LOSS])) + 5) // 10
    return Progress(hundredths / 100, int(counters[_WAITING_COUNT]), float(counters[_STOP_TIME]) > 0)
