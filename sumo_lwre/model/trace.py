"""What SUMO showed on a few streets, step by step."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple


class TrackPoint(NamedTuple):
    """A vehicle's front, `position` metres along `edge`, at `speed` m/s."""

    time: float
    edge: str
    position: float
    speed: float


@dataclass(frozen=True, eq=False)
class Trace:
    """One run from `begin` to `end`: sightings by vehicle, and by signal each state with the time it came on.

    A signal's first state is the one that it showed at `begin`.
    """

    seed: int
    begin: float
    end: float
    vehicles: Mapping[str, tuple[TrackPoint, ...]]
    states: Mapping[str, tuple[tuple[float, str], ...]]
