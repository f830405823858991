"""The figures that are read from a SUMO run, under the keys and names by which users see them."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from operator import attrgetter
from typing import NamedTuple

from sumo_lwre.model.circles import substance
from sumo_lwre.model.goals import POLLUTANTS
from sumo_lwre.model.people import Tally
from sumo_lwre.model.recording import Recording


class Measure(NamedTuple):
    """A figure of a run, and how to `read` it."""

    key: str
    name: str
    unit: str
    read: Callable[[Recording], float]


DELAY = Measure("delay", "Delay", "s per vehicle", attrgetter("delay"))
OTHER_DAY_DELAY = DELAY._replace(key="other_day_delay", name="Delay on other days")
STOPS = Measure("stops", "Stops", "per vehicle", attrgetter("stops"))
DISTANCE = Measure("distance", "Distance driven", "km", lambda run: run.distance.sum() / 1000)
VEHICLE_COUNTS = (
    Measure("vehicles", "Due in the window", "vehicles", attrgetter("due")),
    Measure("arrived", "Arrived", "vehicles", attrgetter("arrived")),
    Measure("driving", "Still driving", "vehicles", attrgetter("driving")),
    Measure("waiting", "Still waiting to enter", "vehicles", attrgetter("waiting")),
    Measure("discarded", "Discarded on the way", "vehicles", attrgetter("discarded")),
    Measure("teleports", "Teleports out of jams", "vehicles", attrgetter("teleports")),
)


def pollutant_name(pollutant: str) -> str:
    return {"CO2": "CO₂", "fuel": "Fuel"}.get(substance(pollutant), substance(pollutant))


def grams(pollutant: str, edges: tuple[str, ...] = ()) -> Measure:
    """Return the measure of a pollutant on these edges, or in the whole network."""
    return Measure(pollutant, pollutant_name(pollutant), "g", lambda run: run.emitted(pollutant, edges))


def grams_elsewhere(pollutant: str, edges: tuple[str, ...]) -> Measure:
    """Return the measure of a pollutant in all of the network but these edges."""
    return grams(pollutant)._replace(read=lambda run: run.emitted(pollutant) - run.emitted(pollutant, edges))


def grams_after(pollutant: str, edges: tuple[str, ...] = ()) -> Measure:
    """Return the measure of what the window's vehicles emit after its end. It reads the window's recording."""
    return grams(pollutant)._replace(read=lambda run: run.emitted_after(pollutant, edges))


def person_delay(occupancy: Mapping[str, float]) -> Measure:
    """Return the measure of delay per person, with so many people in each class of vehicle."""
    return Measure("person_delay", "Delay of people", "s per person", lambda run: run.people(occupancy).mean)


def mode_delay(mode: str) -> Measure:
    return Measure(f"delay_{mode}", f"Delay of {mode}", "s each", lambda run: run.by_mode.get(mode, Tally()).mean)


def network_measures(run: Recording, occupancy: Mapping[str, float]) -> list[Measure]:
    """Return the rows of the table for the whole network. It tells modes apart if this run has more than one."""
    by_mode = [person_delay(occupancy), *map(mode_delay, run.by_mode)] if len(run.by_mode) > 1 else []
    return [DELAY, *by_mode, STOPS, *map(grams, POLLUTANTS), *VEHICLE_COUNTS, DISTANCE]
