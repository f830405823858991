"""A NEMA controller: two rings of phases that run side by side, and cross the barrier together."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from sumo_lwre.model.actuation import RingTiming

MAX_CYCLE = 180.0
_STRENGTH = "royOusYgG"


@dataclass(frozen=True)
class RingPhase:
    """`needs` is the green that a plan must guarantee it, where that is more than its minimum."""

    name: str
    state: str
    min_green: float
    max_green: float
    yellow: float
    red: float
    passage: float | None = None
    needs: float = 0.0

    @property
    def clearance(self) -> float:
        return self.yellow + self.red

    @property
    def split(self) -> float:
        return self.max_green + self.clearance

    @property
    def least_green(self) -> float:
        return max(self.min_green, self.needs)

    @property
    def yellow_state(self) -> str:
        return self.state.replace("G", "y").replace("g", "y")


Ring = tuple[RingPhase, ...]
Side = tuple[Ring, ...]


@dataclass(frozen=True)
class Rings:
    """`sides` of the barrier, the main street's first. Each ring there ends with the phase that the program names.

    The rings run the other way round on the `reversed` sides. The offset tells when the first coordinated green
    starts, or with `zero_at_end`, when its clearance ends. `xml` is the program as a `tlLogic` element.
    The engineer's rules may ask to `keep_sequence`. Under the own program, the main side begins at `start`.
    """

    sides: tuple[Side, ...]
    coordinated: bool = False
    reversed: tuple[int, ...] = ()
    zero_at_end: bool = False
    xml: str = ""
    keep_sequence: bool = False
    start: float = 0.0

    @property
    def phases(self) -> dict[str, RingPhase]:
        return {phase.name: phase for side in self.sides for ring in side for phase in ring}

    @property
    def cycle(self) -> float:
        """With every phase at its maximum."""
        return sum(map(side_length, self.sides))

    @property
    def shortest_cycle(self) -> float:
        """With every phase at its minimum."""
        return sum(max(sum(p.min_green + p.clearance for p in ring) for ring in side) for side in self.sides)

    @property
    def zero(self) -> float:
        """The time that the offset names, from the start of the main side with left turns leading."""
        main = self.sides[0]
        through = min(sum(phase.split for phase in ring[:-1]) for ring in main)
        if not self.zero_at_end:
            return through
        return through + min(ring[-1].split for ring in main) if 0 in self.reversed else side_length(main)

    def may_reverse(self, number: int) -> bool:
        """SUMO ends both coordinated greens before it starts either lagging turn, so on the main side it takes two."""
        turns = sum(len(ring) == 2 for ring in self.sides[number])
        return turns >= (2 if number == 0 else 1)

    @property
    def main_greens_end_apart(self) -> float:
        """With lagging turns: by how many seconds ring 1's coordinated green outlasts ring 2's."""
        return self.sides[0][0][-1].max_green - self.sides[0][1][-1].max_green

    def least_lagging_green(self, ring: int) -> float:
        """On the main side. A turn that has cleared before the other ends makes SUMO skip the side street."""
        (turn, through), (other_turn, other_through) = self.sides[0][ring], self.sides[0][1 - ring]
        return math.ceil(other_through.clearance + other_turn.max_green + 2 - through.clearance - turn.clearance)

    def has_filtering_turn(self, number: int) -> bool:
        """Whether a turn that has a phase on this side may also go through gaps in the opposing traffic."""
        columns = zip(*(phase.state for ring in self.sides[number] for phase in ring), strict=True)
        return any("G" in column and "g" in column for column in columns)

    def with_each(self, change: Callable[[RingPhase], RingPhase]) -> Rings:
        return replace(self, sides=tuple(tuple(tuple(map(change, ring)) for ring in side) for side in self.sides))

    def under(self, timing: RingTiming) -> Rings:
        greens = {green.phase: green for green in timing.greens}

        def timed(phase: RingPhase) -> RingPhase:
            green = greens[phase.name]
            return replace(phase, min_green=green.least, max_green=green.most, passage=green.passage or phase.passage)

        return replace(self.with_each(timed), coordinated=timing.coordinated, reversed=timing.reversed)

    def at_maximum(self) -> list[tuple[str, float]]:
        """(state, seconds) in the order shown, when every phase runs to its maximum."""
        cycle = []
        for number, side in enumerate(self.sides):
            length, red = side_length(side), "r" * len(side[0][0].state)
            spans = [span for ring in side for span in _spans(ring[::-1] if number in self.reversed else ring, length)]
            for start, stop in pairwise(sorted({0.0, length, *(time for span in spans for time in span[:2])})):
                shown = (state for since, until, state in spans if since <= start < until)
                cycle.append((together([red, *shown]), stop - start))
        return cycle


def side_length(side: Side) -> float:
    return max(sum(phase.split for phase in ring) for ring in side)


def together(states: Iterable[str]) -> str:
    """What the signal shows while its rings show these."""
    return "".join(max(column, key=_STRENGTH.index) for column in zip(*states, strict=True))


def _spans(ring: Sequence[RingPhase], length: float) -> list[tuple[float, float, str]]:
    """(from, until, state) of greens and yellows. The last green is held until the other ring is ready."""
    spans, time = [], 0.0
    for p, phase in enumerate(ring):
        until = length if p == len(ring) - 1 else time + phase.split
        red = until - phase.red
        spans += [(time, red - phase.yellow, phase.state), (red - phase.yellow, red, phase.yellow_state)]
        time = until
    return spans
