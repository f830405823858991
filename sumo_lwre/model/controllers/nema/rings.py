"""The rings of a NEMA controller, with their times and their sequence."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from sumo_lwre.model.actuation import RingTiming

MAX_CYCLE = 180.0
MAIN, SIDE = 0, 1  # the two sides of the barrier
_STRENGTH = "royOusYgG"


@dataclass(frozen=True)
class RingPhase:
    """One NEMA phase. `needs` is the green that a plan must guarantee it, where that is more than its minimum.

    `walkers` is the green that its split must hold for those who ask to cross, though it may end sooner without them.
    The rules may ask a plan for `more_yellow` and `more_red`, which come out of the split.
    """

    name: str
    state: str
    min_green: float
    max_green: float
    yellow: float
    red: float
    passage: float | None = None
    needs: float = 0.0
    min_recall: bool = False
    max_recall: bool = False
    walkers: float = 0.0
    more_yellow: float = 0.0
    more_red: float = 0.0

    def cleared(self) -> RingPhase:
        """Return the phase with the yellow and the red that the rules ask for."""
        yellow, red = round(self.yellow + self.more_yellow, 3), round(self.red + self.more_red, 3)
        return replace(self, yellow=yellow, red=red, more_yellow=0.0, more_red=0.0)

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


class RingGreen(NamedTuple):
    """A `phase` is green from `start` to `end`, in seconds from the start of the main side."""

    phase: RingPhase
    start: float
    end: float


@dataclass(frozen=True)
class Rings:
    """Each of the `sides` of the barrier, the main street's first, has its part of each ring as (turn, through).

    The `sequence` has the phases' names in the order in which they are served. SUMO's program names one phase of each
    ring on each side, after which it crosses the barrier; the `named` ones on the main side are those it coordinates.
    SUMO's offset tells when the first coordinated green starts or, with `zero_at_end`, when its clearance ends.
    `xml` is the program as a `tlLogic` element. The nominal cycle, in which all turns lead, begins at `start`.
    """

    sides: tuple[Side, ...]
    sequence: tuple[str, ...]
    named: frozenset[str] = frozenset()
    coordinated: bool = False
    zero_at_end: bool = False
    xml: str = ""
    start: float = 0.0

    @property
    def phases(self) -> dict[str, RingPhase]:
        return {phase.name: phase for side in self.sides for ring in side for phase in ring}

    @property
    def cycle(self) -> float:
        """The cycle with every phase at its maximum."""
        return sum(map(side_length, self.sides))

    @property
    def shortest_cycle(self) -> float:
        """The cycle with every phase at its minimum."""
        return sum(max(sum(p.min_green + p.clearance for p in ring) for ring in side) for side in self.sides)

    def in_order(self, ring: Ring) -> Ring:
        """Return a ring's phases on one side in the order in which they are served."""
        return tuple(sorted(ring, key=lambda phase: self.sequence.index(phase.name)))

    def as_named(self) -> Rings:
        """Return the rings as SUMO sees them, which takes each named phase for the through and the other for a turn."""
        sides = tuple(
            tuple(tuple(sorted(self.in_order(ring), key=lambda phase: phase.name in self.named)) for ring in side)
            for side in self.sides
        )
        return replace(self, sides=sides)

    def lagging(self, side: int) -> list[RingPhase]:
        """Return the turns on this side that follow their ring's through phase."""
        return [ring[0] for ring in self.sides[side] if self.in_order(ring) != ring]

    def all_lag(self, side: int) -> bool:
        return self.may_reverse(side) and len(self.lagging(side)) == sum(len(ring) == 2 for ring in self.sides[side])

    def may_reverse(self, side: int) -> bool:
        """SUMO ends both coordinated greens before it starts either lagging turn, so on the main side it takes two."""
        turns = sum(len(ring) == 2 for ring in self.sides[side])
        return turns >= (2 if side == MAIN else 1)

    def sequence_with(self, *lags: bool | None) -> tuple[str, ...]:
        """Return the sequence in which each side's turns lag, lead or, for None, keep their place."""
        rings = (
            self.in_order(ring) if lag is None else ring[::-1] if lag else ring
            for side, lag in zip(self.sides, lags, strict=True)
            for ring in side
        )
        return tuple(dict.fromkeys(phase.name for ring in rings for phase in ring))

    def last_phases(self, side: int) -> tuple[str, ...]:
        """Return the name of the phase with which each ring ends this side."""
        return tuple(self.in_order(ring)[-1].name for ring in self.sides[side])

    @property
    def throughs(self) -> tuple[str, ...]:
        """The names of the main street's through phases."""
        return tuple(ring[-1].name for ring in self.sides[MAIN])

    @property
    def coordinated_phases(self) -> tuple[str, ...]:
        """The names of the phases that SUMO coordinates, or would if the signal did not run free."""
        return tuple(next((p.name for p in ring if p.name in self.named), ring[-1].name) for ring in self.sides[MAIN])

    @property
    def main_side_delay(self) -> float:
        """How long after the nominal cycle's start the main side begins, so that its throughs keep their times."""
        return min(ring[0].split if self.in_order(ring) != ring else 0.0 for ring in self.sides[MAIN])

    def _coordinated_services(self) -> list[RingGreen]:
        services = (service for ring in self.sides[MAIN] for service in self.services(ring, MAIN))
        return [service for service in services if service.phase.name in self.coordinated_phases]

    @property
    def zero(self) -> float:
        """The time that SUMO's offset names, from the start of the nominal cycle."""
        services = self._coordinated_services()
        if self.zero_at_end:
            return self.main_side_delay + min(service.end + service.phase.clearance for service in services)
        return self.main_side_delay + min(service.start for service in services)

    @property
    def offset(self) -> float:
        """The offset of SUMO's program."""
        return round(self.start + self.zero, 3) % self.cycle

    @property
    def yield_point(self) -> float:
        """When the coordinated greens end, from the start of the nominal cycle. Each waits for the other."""
        return self.main_side_delay + max(service.end for service in self._coordinated_services())

    @property
    def main_greens_end_apart(self) -> float:
        """With lagging turns: by how many seconds ring 1's coordinated green outlasts ring 2's."""
        return self.sides[MAIN][0][-1].max_green - self.sides[MAIN][1][-1].max_green

    def least_lagging_green(self, ring: int) -> float:
        """A main-street turn must last until the other has ended, or SUMO skips the side street."""
        (turn, through), (other_turn, other_through) = self.sides[MAIN][ring], self.sides[MAIN][1 - ring]
        return math.ceil(other_through.clearance + other_turn.max_green + 2 - through.clearance - turn.clearance)

    def with_each(self, change: Callable[[RingPhase], RingPhase]) -> Rings:
        return replace(self, sides=tuple(tuple(tuple(map(change, ring)) for ring in side) for side in self.sides))

    def under(self, timing: RingTiming) -> Rings:
        """Return the rings with a plan's times and sequence."""
        greens = {green.phase: green for green in timing.greens}

        def timed(phase: RingPhase) -> RingPhase:
            green = greens[phase.name]
            phase = replace(phase, yellow=green.yellow or phase.yellow, red=green.red or phase.red)
            phase = replace(phase, more_yellow=0.0, more_red=0.0)
            return replace(phase, min_green=green.least, max_green=green.most, passage=green.passage or phase.passage)

        rings = replace(self.with_each(timed), coordinated=timing.coordinated, sequence=timing.sequence)
        # SUMO crosses the barrier after a named phase, whatever follows it. Only coordination needs the throughs named.
        main = (timing.coordinated_phases or self.throughs) if timing.coordinated else rings.last_phases(MAIN)
        return replace(rings, named=frozenset((*main, *rings.last_phases(SIDE))))

    def services(self, ring: Ring, side: int) -> Iterator[RingGreen]:
        """Yield a ring's greens on one side, at their maxima. The last is held until the other ring is ready."""
        time, length = sum(map(side_length, self.sides[:side])), side_length(self.sides[side])
        barrier, order = time + length, self.in_order(ring)
        for phase in order:
            until = barrier if phase is order[-1] else time + phase.split
            yield RingGreen(phase, time, until - phase.clearance)
            time = until

    def at_maximum(self) -> list[tuple[str, float]]:
        """Return (state, seconds) in the order shown, when every phase runs to its maximum."""
        spans, times = [], {0.0, self.cycle}
        for number, side in enumerate(self.sides):
            for phase, start, end in (service for ring in side for service in self.services(ring, number)):
                spans += [(start, end, phase.state), (end, end + phase.yellow, phase.yellow_state)]
                times |= {start, end, end + phase.yellow}
        red = "r" * len(spans[0][2])
        return [
            (together([red, *(state for since, until, state in spans if since <= start < until)]), stop - start)
            for start, stop in pairwise(sorted(times))
            if stop - start > 1e-6
        ]


def side_length(side: Side) -> float:
    return max(sum(phase.split for phase in ring) for ring in side)


def together(states: Iterable[str]) -> str:
    """Return what the signal shows while its rings show these states."""
    return "".join(max(column, key=_STRENGTH.index) for column in zip(*states, strict=True))
