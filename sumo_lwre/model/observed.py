"""What was measured on the street, and how close a simulation must come to it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, NamedTuple

from sumo_lwre.model.corridor import Corridor
from sumo_lwre.model.junctions import LaneGroup

Quantity = Literal["travel time", "95% queue", "mean queue", "saturation flow"]
CAR_SPACING = 7.5  # metres that a vehicle takes up in a queue


class Criterion(NamedTuple):
    """A simulated value may be off by a `share` of the observed one, or by the `least` amount if that is more."""

    share: float
    least: float
    source: str


_TFL = "Transport for London, Traffic Modelling Guidelines, version 4"
_QUEUES = Criterion(0.25, 3 * CAR_SPACING, "this tool's own")
CRITERIA: dict[Quantity, Criterion] = {
    "travel time": Criterion(0.15, 0.0, _TFL),
    "saturation flow": Criterion(0.10, 0.0, _TFL),
    "95% queue": _QUEUES,
    "mean queue": _QUEUES,
}


@dataclass(frozen=True, eq=False)
class FieldMeasurement:
    """The mean `value` of so many `samples` of a `quantity`, at the `place` that the words name.

    A travel time is in seconds along a `corridor`. A queue is in metres, the longest of some lane `groups`.
    A saturation flow is in vehicles an hour in each lane of one group.
    The user wrote it in a `unit`, one of which is `unit_size` of ours.
    """

    quantity: Quantity
    place: str
    value: float
    unit: str
    unit_size: float = 1.0
    samples: int = 1
    corridor: Corridor | None = None
    groups: tuple[LaneGroup, ...] = ()

    @property
    def tolerance(self) -> float:
        criterion = CRITERIA[self.quantity]
        return max(criterion.share * self.value, criterion.least)

    def in_words(self, value: float) -> str:
        """Return a value of this quantity in the user's unit."""
        size = value / self.unit_size
        return f"{size:,.{1 if size < 20 else 0}f} {self.unit}"
