"""Read from a running SUMO what roadside sensors could know."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from typing import Any

from sumo_lwre.model.circles import Point, substance
from sumo_lwre.model.observation import Observation, Sighting

Circles = Mapping[str, tuple[Point, float]]
"""The centre and the radius of each local pollutant."""

_GETTERS = {"fuel": "getFuelConsumption"}


class Sensors:
    """Uses plain getters, so that the caller's own subscriptions stay as they are."""

    def __init__(self) -> None:
        self._lanes: dict[str, tuple[tuple[str, int], float, bool]] = {}

    def observe(self, sumo: Any) -> Observation:
        vehicle, sightings = sumo.vehicle, []
        for name in vehicle.getIDList():
            if lane := vehicle.getLaneID(name):  # a parked vehicle is on none
                place, length, inside = self._lanes.get(lane) or self._survey(sumo, lane)
                sightings.append(
                    Sighting(name, place, length - vehicle.getLanePosition(name), vehicle.getSpeed(name), inside)
                )
        return Observation(sumo.simulation.getTime(), sightings)

    def _survey(self, sumo: Any, lane: str) -> tuple[tuple[str, int], float, bool]:
        """The ordinary lane that this one is or leads to, and the metres from its start to that lane's end."""
        length, inside = sumo.lane.getLength(lane), lane.startswith(":")
        if inside and (ways := sumo.lane.getLinks(lane)):
            place, onward, _ = self._survey(sumo, ways[0][4] or ways[0][0])
            length += onward
        else:
            edge, _, index = lane.rpartition("_")
            place = (edge, int(index))
        self._lanes[lane] = (place, length, inside)
        return self._lanes[lane]


def emission_rate(sumo: Any, pollutant: str, edges: Iterable[str], circles: Circles | None = None) -> float:
    """Grams per second in the last step on these edges; with none, in the whole network; or else in a circle."""
    getter = _GETTERS.get(substance(pollutant), f"get{substance(pollutant)}Emission")
    domain, names = (sumo.edge, edges) if edges else (sumo.vehicle, sumo.vehicle.getIDList())
    if circles and pollutant in circles:
        (centre, metres), domain = circles[pollutant], sumo.vehicle
        names = [name for name in domain.getIDList() if math.dist(domain.getPosition(name), centre) <= metres]
    # A vehicle that is off the road answers with a large negative number.
    return float(sum(max(0.0, milligrams) for milligrams in map(getattr(domain, getter), names)) / 1000)
