"""What sensors show at one instant."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple


class Sighting(NamedTuple):
    """A vehicle `distance` metres before the end of a lane, at `speed` m/s.

    One `inside` a junction counts for the lane that it is crossing to. `id` only ties sightings together.
    """

    id: str
    lane: tuple[str, int]
    distance: float
    speed: float
    inside: bool = False


@dataclass(frozen=True)
class Observation:
    """Lanes are (edge, index). It holds no route and nothing of vehicles that have yet to enter."""

    time: float
    vehicles: Sequence[Sighting]
