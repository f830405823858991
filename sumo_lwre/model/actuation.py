"""The settings by which a controller's detectors stretch a timing."""

from __future__ import annotations

from dataclasses import dataclass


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
    """Each phase lasts from `least` to `most` seconds.

    With a `coordinated` phase, that one ends at the same time in each cycle, and takes what the others leave.
    `gap` and `jam` are SUMO's `max-gap` and `jam-threshold`; None keeps the program's own.
    """

    least: tuple[float, ...]
    most: tuple[float, ...]
    coordinated: int | None = None
    gap: float | None = None
    jam: float | None = None
    zones: Zones | None = None

    @property
    def runs_free(self) -> bool:
        return self.coordinated is None


@dataclass(frozen=True)
class Green:
    """The times of one NEMA `phase`. Each vehicle extends it by `passage` seconds; None keeps the program's own."""

    phase: str
    least: float
    most: float
    passage: float | None = None


@dataclass(frozen=True)
class RingTiming:
    """A NEMA controller's settings. On the `reversed` sides of the barrier, the main one being 0, left turns lag."""

    greens: tuple[Green, ...]
    coordinated: bool
    reversed: tuple[int, ...] = ()

    @property
    def runs_free(self) -> bool:
        return not self.coordinated


Control = Actuation | RingTiming


def control_name(control: Control | None) -> str:
    if control is None:
        return "fixed time"
    kind = "NEMA" if isinstance(control, RingTiming) else "actuated"
    return f"{kind}, {'free' if control.runs_free else 'coordinated'}"
