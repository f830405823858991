"""The model's state, from the positions and speeds of vehicles."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sumo_lwre.control.averages import MeanFlows
from sumo_lwre.model.arrays import Array
from sumo_lwre.model.network import EXIT, UNSIGNALLED, Network
from sumo_lwre.model.observation import Observation, Sighting
from sumo_lwre.model.roads import Roads

STANDING = 0.5  # m/s
CRAWLING = 3.0  # m/s
AT_THE_LINE = 6.0  # metres from a lane's end, within which no other vehicle fits ahead
AT_THE_ENTRY = 15.0  # metres from a lane's start, within which a slow vehicle keeps others out
REACTION = 3.0  # seconds of green by which a vehicle that can go has started
CRUISING = 0.95  # of the speed limit, with dawdling
ACCELERATION = 2.0  # m/s², with dawdling
FADING = 0.8  # of a backlog is left after a second in which its entry has room
UNKNOWN = -1


@dataclass(frozen=True, eq=False)
class Traffic:
    """Vehicles by the `link` that they are on, with the seconds that each needs to its head if unhindered.

    Those whose turn is known are in the `bay` of their movement instead. By link, `backlog` wait to
    enter, and `queued` are those and all that stand or crawl.
    `fluency` is the share of its saturation flow that each movement can be expected to reach.
    """

    link: NDArray[np.int64]
    seconds: Array
    bay: Array
    backlog: Array
    queued: Array
    fluency: Array


class Estimator:
    """Follows vehicles from one observation to the next, and counts those that enter."""

    def __init__(self, network: Network, roads: Roads, flows: MeanFlows) -> None:
        self._network, self._flows = network, flows
        self._link_of = links_by_lane(network, roads)
        self._length = np.array([link.length for link in network.links])
        self._lanes = np.array([link.lanes for link in network.links])
        limits = (roads.edges[link.edge].lanes[link.lane_indices[0]].speed for link in network.links)
        self._cruise = CRUISING * np.fromiter(limits, float)
        self._first = np.searchsorted(flows.source, np.arange(len(network.links) + 1)).tolist()
        self._time: float | None = None
        self._last_link: dict[str, int] = {}
        self._ignored: dict[str, dict[int, float]] = {}
        self._backlog = np.zeros(len(network.links))

    def update(self, observation: Observation, states: list[str]) -> Traffic:
        """`states` are what the signals have been showing."""
        vehicles = observation.vehicles
        elapsed = 0.0 if self._time is None else observation.time - self._time
        link = np.array([self._link_of.get(v.lane, UNKNOWN) for v in vehicles], np.int64)
        distance, speed = np.array([v.distance for v in vehicles]), np.array([v.speed for v in vehicles])
        known = link != UNKNOWN
        at_entry = known & (speed < CRAWLING) & (distance > self._length[link] - AT_THE_ENTRY)
        full = np.bincount(link[at_entry], minlength=len(self._length)) >= self._lanes
        self._count(observation, link, full, elapsed)

        queued = self._backlog + np.bincount(link[known & (speed < CRAWLING)], minlength=len(self._length))
        bay, fluency = np.zeros(len(self._flows.shares)), np.ones(len(self._flows.shares))
        ignored, self._ignored = self._ignored, {}
        for v in np.flatnonzero(known & (speed < CRAWLING)).tolist():
            vehicle, i = vehicles[v], int(link[v])
            if vehicle.inside:
                turns = self._turn_made(vehicle)
            elif vehicle.speed < STANDING and vehicle.distance < AT_THE_LINE:
                greens = self._ignored[vehicle.id] = ignored.get(vehicle.id, {})
                turns = self._turns_left(i, greens, states, full, elapsed, fluency)
            else:
                continue
            if turns:
                bay[turns] += self._flows.shares[turns] / self._flows.shares[turns].sum()
                known[v] = False
        self._time = observation.time
        link = link[known]
        seconds = _travel_time(distance[known], speed[known], self._cruise[link])
        return Traffic(link, seconds, bay, self._backlog, queued, fluency)

    def _count(
        self, observation: Observation, link: NDArray[np.int64], full: NDArray[np.bool_], elapsed: float
    ) -> None:
        """Count entries. While an entry is full, those who should have come are taken to wait outside."""
        before, entered = self._last_link, np.zeros(len(self._length))
        self._last_link = {}
        for vehicle, i in zip(observation.vehicles, link.tolist(), strict=True):
            if vehicle.id not in before and i != UNKNOWN:
                entered[i] += 1
            self._last_link[vehicle.id] = before.get(vehicle.id, UNKNOWN) if vehicle.inside else i
        if elapsed:
            self._flows.count(entered, elapsed)
            waiting = np.maximum(0.0, self._backlog + self._flows.inflow * elapsed - entered)
            self._backlog = np.where(full, waiting, np.minimum(waiting, self._backlog) * FADING**elapsed)

    def _turn_made(self, vehicle: Sighting) -> list[int]:
        """The movement of a vehicle that waits for a gap inside a junction."""
        origin, movements = self._last_link[vehicle.id], self._network.movements
        if origin == UNKNOWN or vehicle.speed >= STANDING:
            return []
        return [
            m
            for m in range(self._first[origin], self._first[origin + 1])
            if movements[m].yields_to and self._network.links[movements[m].target].edge == vehicle.lane[0]
        ]

    def _turns_left(
        self,
        link: int,
        greens: dict[int, float],
        states: list[str],
        full: NDArray[np.bool_],
        elapsed: float,
        fluency: Array,
    ) -> list[int]:
        """The movements that a vehicle standing at the line may want, if it has ruled some out.

        `greens` has the seconds for which it has let each go unused. If it takes none, its lane is stuck.
        """
        own, unused = range(self._first[link], self._first[link + 1]), False
        for m in own:
            movement = self._network.movements[m]
            letter = "g" if movement.signal == UNSIGNALLED else states[movement.signal][movement.link_index]
            free = letter == "G" or (letter == "g" and not movement.yields_to)
            if free and (movement.target == EXIT or not full[movement.target]):
                greens[m], unused = greens.get(m, 0.0) + elapsed, True
        turns = [m for m in own if greens.get(m, 0.0) < REACTION]
        if not turns and unused:
            fluency[own] -= (1 - np.exp(1 - min(greens.values()) / REACTION)) / self._lanes[link]
        elif not turns:
            greens.clear()  # whatever held it may be gone by the next green
        return turns if len(turns) < len(own) else []


def links_by_lane(network: Network, roads: Roads) -> dict[tuple[str, int], int]:
    """A lane that the model does not use counts for the nearest that it does: its vehicles will change over."""
    nearest: dict[tuple[str, int], tuple[int, int]] = {}
    for i, link in enumerate(network.links):
        for lane in range(len(roads.edges[link.edge].lanes)):
            option = (min(abs(lane - own) for own in link.lane_indices), i)
            nearest[link.edge, lane] = min(option, nearest.get((link.edge, lane), option))
    return {lane: i for lane, (_, i) in nearest.items()}


def _travel_time(distance: Array, speed: Array, cruise: Array) -> Array:
    """Seconds to cover the distance while speeding up to the cruising speed."""
    cruise = np.maximum(cruise, speed)
    reached = np.minimum(cruise, np.sqrt(speed**2 + 2 * ACCELERATION * np.maximum(distance, 0.0)))
    return np.asarray(
        (reached - speed) / ACCELERATION + (distance - (reached**2 - speed**2) / (2 * ACCELERATION)) / cruise
    )
