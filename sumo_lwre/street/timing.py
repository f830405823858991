"""A controller's timing as a timing sheet gives it: numbered phases in rings and barriers. Times are in seconds.

A controller with stages is one ring, with a phase for each stage. A movement may have green in several phases.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

Mode = Literal["pretimed", "free", "coordinated"]
Recall = Literal["none", "min", "ped", "max"]


@dataclass(frozen=True)
class TimedPhase:
    """One phase. Its `split` is its longest green, its yellow and its all-red together.

    `passage` is the gap between vehicles that ends its green. `walk` and `dont_walk`, the flashing one, are given where
    walkers cross with it, and `walk_calls` is how often in an hour they ask for it. With `dual_entry` it is served
    without a call, whenever the other ring is served on its side of the barrier.
    """

    number: int
    split: float
    yellow: float
    all_red: float
    min_green: float
    barrier: int = 1
    ring: int = 1
    passage: float | None = None
    recall: Recall = "none"
    walk: float | None = None
    dont_walk: float | None = None
    walk_calls: float = 0.0
    dual_entry: bool = False

    @property
    def clearance(self) -> float:
        return self.yellow + self.all_red

    @property
    def max_green(self) -> float:
        return self.split - self.clearance

    @property
    def walking_time(self) -> float:
        """The green that walkers need, or 0 where none cross."""
        return (self.walk or 0.0) + (self.dont_walk or 0.0)


class Slot(NamedTuple):
    """A phase's place in the cycle, in seconds from the start of the first barrier. `end` is that of its all-red."""

    phase: TimedPhase
    start: float
    end: float

    @property
    def green_end(self) -> float:
        return self.end - self.phase.clearance


@dataclass(frozen=True)
class TimingPlan:
    """The timing of one controller, which runs the `junctions` with these ids.

    Barriers follow each other by their numbers. Within a barrier, each ring serves its `phases` in the order given.
    The first barrier starts at the simulation's time `start`, modulo the cycle. The `coordinated` phases end on time
    in every cycle, and get what the others do not use. With `fixed_force_off`, the phases between may use that first.
    With `single_yield`, a call that comes after the coordinated greens were due to end waits for the next cycle.
    `name` is what the user's records call the controller, where that is not its id.
    `as_it_is` marks a timing that only describes the program of the street's network: that program is kept.
    """

    id: str
    junctions: tuple[str, ...]
    mode: Mode
    phases: tuple[TimedPhase, ...]
    start: float = 0.0
    coordinated: tuple[int, ...] = ()
    as_it_is: bool = False
    fixed_force_off: bool = False
    single_yield: bool = False
    name: str = ""

    @property
    def barriers(self) -> list[dict[int, list[TimedPhase]]]:
        """The phases of each barrier by ring, all in their order."""
        found: dict[int, dict[int, list[TimedPhase]]] = {}
        for phase in sorted(self.phases, key=lambda phase: (phase.barrier, phase.ring)):
            found.setdefault(phase.barrier, {}).setdefault(phase.ring, []).append(phase)
        return list(found.values())

    @property
    def cycle(self) -> float:
        """The cycle with every phase at its longest."""
        return round(sum(map(barrier_length, self.barriers)), 3)

    def slots(self) -> Iterator[Slot]:
        """Yield each phase's place in that cycle. A ring's last phase is held until the other rings are ready."""
        opens = 0.0
        for rings in self.barriers:
            closes = round(opens + barrier_length(rings), 3)
            for ring in rings.values():
                start = opens
                for phase in ring:
                    end = closes if phase is ring[-1] else round(start + phase.split, 3)
                    yield Slot(phase, start, end)
                    start = end
            opens = closes


def barrier_length(rings: dict[int, list[TimedPhase]]) -> float:
    """Return the seconds that the longest of a barrier's rings takes."""
    return max(sum(phase.split for phase in ring) for ring in rings.values())
