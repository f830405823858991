"""A signal's own program, and the limits that any new timing must respect."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from sumo_lwre.model.actuation import Actuation
from sumo_lwre.model.rings import Rings

MIN_GREEN = 5.0
MAX_CYCLE = 120.0
REPLAYED = "replayed"  # the kind of a signal whose phases are those of one run
COMPUTED_MINIMA = "a condition works out its minimum greens while it runs"


@lru_cache(maxsize=4096)
def is_green_stage(state: str) -> bool:
    """Whether a state gives green to some link while no link is changing."""
    return any(c in state for c in "Gg") and not any(c in state for c in "yYu")


@dataclass(frozen=True)
class Phase:
    """One state of a program. A plan may give it any length from `shortest` to `longest` seconds.

    `reason` names the rule that sets `shortest`, where that is not plain.
    """

    state: str
    duration: float
    shortest: float
    longest: float
    reason: str = ""

    @property
    def adjustable(self) -> bool:
        return self.shortest < self.longest


@dataclass(frozen=True)
class Signal:
    """The program that SUMO starts a signal with.

    `phases` are in the order shown, and the first begins at `offset` modulo the cycle.
    `left_alone` is the reason why the signal is not timed, or empty.
    `xml` is the program as a `tlLogic` element, to write it again unchanged.
    `phase_numbers` are the phases' places in it.
    `as_written` are the limits that the phases' own attributes give, without actuation and intergreens.
    The engineer's rules may set a `least_cycle`, and a `cycle_group` whose signals share one cycle.
    It `must_change` if its own program breaks them. `longest_wait` is the limit that safety alone sets on the cycle.
    Detectors may lengthen the `extended` phases. With `custom_logic`, the program's own rules end or skip phases.
    `actuation` has an actuated program's own minima and maxima.
    A NEMA controller has `rings`, and its `phases` are the stages that stand for those.
    Where a WAUT switches it, its `schedule` has each time and program, and its limits are the strictest of theirs.
    """

    id: str
    phases: tuple[Phase, ...]
    offset: float = 0.0
    kind: str = "static"
    program_id: str = "0"
    cycle_limit: float = MAX_CYCLE
    left_alone: str = ""
    xml: str = ""
    phase_numbers: tuple[int, ...] = ()
    as_written: tuple[Phase, ...] = ()
    least_cycle: float = 0.0
    cycle_group: str = ""
    must_change: bool = False
    longest_wait: float = MAX_CYCLE
    extended: tuple[int, ...] = ()
    custom_logic: bool = False
    rings: Rings | None = None
    actuation: Actuation | None = None
    schedule: tuple[tuple[float, Signal], ...] = ()

    def at(self, time: float) -> Signal:
        """With the own program that runs at that time, and the limits of the whole day."""
        if not self.schedule:
            return self
        own = next((signal for since, signal in reversed(self.schedule) if since <= time), self.schedule[0][1])
        pairs = zip(self.phases, own.phases, strict=True)
        phases = tuple(replace(a, duration=b.duration) if a.adjustable else a for a, b in pairs)
        return replace(self, phases=phases, offset=own.offset, program_id=own.program_id, actuation=own.actuation)

    @property
    def states(self) -> tuple[str, ...]:
        return tuple(phase.state for phase in self.phases)

    @property
    def cycle(self) -> float:
        return sum(phase.duration for phase in self.phases)

    @property
    def shortest_cycle(self) -> float:
        return max(self.least_cycle, sum(phase.shortest for phase in self.phases))

    @property
    def longest_cycle(self) -> float:
        return min(self.cycle_limit, sum(phase.longest for phase in self.phases))

    @property
    def stages(self) -> tuple[int, ...]:
        """Indices of the phases whose length a plan may change."""
        return tuple(p for p, phase in enumerate(self.phases) if phase.adjustable)


def stretched(signal: Signal, row: Sequence[float], cycle: float) -> tuple[float, ...]:
    """The row at another cycle, or as near as the signal allows. Greens at their minimum stay there if they can."""
    cycle = min(max(cycle, signal.shortest_cycle), signal.longest_cycle)
    result = [
        min(max(seconds, phase.shortest), phase.longest) for seconds, phase in zip(row, signal.phases, strict=True)
    ]
    for stages in ([p for p in signal.stages if row[p] > signal.phases[p].shortest + 1], list(signal.stages)):
        while (seconds := sum(result[p] for p in stages)) and abs(missing := cycle - sum(result)) > 1e-6:
            scale = 1 + missing / seconds
            for p in stages:
                result[p] = min(max(result[p] * scale, signal.phases[p].shortest), signal.phases[p].longest)
            stages = [p for p in stages if signal.phases[p].shortest < result[p] < signal.phases[p].longest]
    for p in signal.stages:
        result[p] = min(max(round(result[p]), signal.phases[p].shortest), signal.phases[p].longest)
    for p in sorted(signal.stages, key=lambda p: -result[p]):
        result[p] = min(max(result[p] + cycle - sum(result), signal.phases[p].shortest), signal.phases[p].longest)
    return tuple(round(float(seconds), 6) for seconds in result)
