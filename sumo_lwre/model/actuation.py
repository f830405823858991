"""The settings that a plan stores for a controller with detectors. The controllers' modules say what they do."""

from __future__ import annotations

from dataclasses import dataclass
from typing import ClassVar


@dataclass(frozen=True)
class Zones:
    """Presence detectors that the plan adds before each stop line, for a signal that has none.

    Vehicles within `seconds` of the stop line hold their green, until `outnumbered` times as many wait at red.
    The phases in `rests` also stay green while nobody waits.
    """

    seconds: float
    outnumbered: float
    rests: tuple[int, ...] = ()


@dataclass(frozen=True)
class Actuation:
    """An actuated controller's settings: each phase lasts from `least` to `most` seconds.

    With a `coordinated` phase, that one ends at the same time in each cycle, and takes what the others leave.
    `gap` and `jam` are SUMO's `max-gap` and `jam-threshold`; None keeps the program's own.
    It `skips` these phases while their zones are empty.
    """

    name: ClassVar[str] = "actuated"

    least: tuple[float, ...]
    most: tuple[float, ...]
    coordinated: int | None = None
    gap: float | None = None
    jam: float | None = None
    zones: Zones | None = None
    skips: tuple[int, ...] = ()

    @property
    def runs_free(self) -> bool:
        return self.coordinated is None


@dataclass(frozen=True)
class Green:
    """The times of one NEMA `phase`. Each vehicle extends it by `passage` seconds.

    Where that, its `yellow` or its `red` is None, it keeps the program's own.
    """

    phase: str
    least: float
    most: float
    passage: float | None = None
    yellow: float | None = None
    red: float | None = None


@dataclass(frozen=True)
class RingTiming:
    """A NEMA controller's settings.

    On each side of the barrier, a ring serves its phases in the order in which `sequence` names them.
    The coordinated phases are the main street's throughs, unless `coordinated_phases` names others.
    """

    name: ClassVar[str] = "NEMA"

    greens: tuple[Green, ...]
    coordinated: bool
    sequence: tuple[str, ...]
    coordinated_phases: tuple[str, ...] = ()

    @property
    def runs_free(self) -> bool:
        return not self.coordinated


@dataclass(frozen=True)
class BusDetector:
    """It sees buses and trams on the last `metres` of a `lane` of an `edge`, from which they take these `links`."""

    edge: str
    lane: int
    metres: float
    links: tuple[int, ...]


@dataclass(frozen=True)
class Priority:
    """Priority for buses and trams. Under fixed time, they may end each phase so many seconds `early` or `late`."""

    detectors: tuple[BusDetector, ...]
    early: tuple[float, ...] = ()
    late: tuple[float, ...] = ()


Control = Actuation | RingTiming


def control_name(control: Control | None) -> str:
    """Name the settings alone. `controller_of(signal, timing).name` also knows what the signal's program adds."""
    if control is None:
        return "fixed time"
    return f"{control.name}, {'free' if control.runs_free else 'coordinated'}"
