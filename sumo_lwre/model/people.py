"""Who uses the streets: modes, the people in each class of vehicle, and the groups that a plan must be fair to."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Literal, NamedTuple

WALKERS = "pedestrian"
BUSES, TRAMS = ("bus", "coach"), ("tram", "rail_urban")
MODES = {WALKERS: "walkers", "bicycle": "cyclists"} | dict.fromkeys(BUSES, "buses") | dict.fromkeys(TRAMS, "trams")
"""By SUMO's class. All other classes count as cars."""
OCCUPANCY = {WALKERS: 1.0, "bicycle": 1.0} | dict.fromkeys(BUSES, 30.0) | dict.fromkeys(TRAMS, 60.0)
CAR_OCCUPANCY = 1.3


def people_in(vehicle_class: str, occupancy: Mapping[str, float]) -> float:
    """By `occupancy`, or where that is silent, by default."""
    return occupancy.get(vehicle_class, OCCUPANCY.get(vehicle_class, CAR_OCCUPANCY))


class Tally(NamedTuple):
    """So many vehicles or walkers, and the seconds that they lost in all."""

    members: float = 0.0
    seconds: float = 0.0

    @classmethod
    def of(cls, parts: Iterable[tuple[float, float]]) -> Tally:
        return cls(*map(sum, zip(*parts, strict=True)))

    @property
    def mean(self) -> float:
        return self.seconds / self.members if self.members else 0.0


class BusLine(NamedTuple):
    """The buses or trams that go from one edge to another. `name` is SUMO's `line`, if they have one."""

    name: str
    first_edge: str
    last_edge: str


class Group(NamedTuple):
    """Those who share a delay. An approach is the `edge` before a signal; a turn, those who cross traffic from it."""

    kind: Literal["approach", "turn", "walkers", "transit"]
    edge: str = ""

    def __str__(self) -> str:
        if self.edge:
            return f"{self.kind} {self.edge!r}"
        return {"walkers": "walkers", "transit": "buses and trams"}[self.kind]
