"""A signal's own program, and the limits that any new timing must respect."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Literal

from sumo_lwre.model.controllers.actuated.own import OwnActuation
from sumo_lwre.model.controllers.nema.rings import Rings
from sumo_lwre.model.signal_groups import SignalGroups

MIN_GREEN = 5.0
MAX_CYCLE = 120.0
COMPUTED_MINIMA = "a condition works out its minimum greens while it runs"


@lru_cache(maxsize=4096)
def is_green_stage(state: str) -> bool:
    """Whether a state gives green to some link while no link is changing."""
    return any(c in state for c in "Gg") and not any(c in state for c in "yYu")


@dataclass(frozen=True)
class Phase:
    """One state of a program. A plan may give it any length from `shortest` to `longest` seconds.

    `reason` names the rule that sets `shortest`, where that is not plain. Of that time, `on_call` seconds are needed
    only when walkers ask for them, so detectors may end the phase that much sooner.
    """

    state: str
    duration: float
    shortest: float
    longest: float
    reason: str = ""
    on_call: float = 0.0

    @property
    def least_shown(self) -> float:
        """The least minimum green that a controller with detectors may have."""
        return round(self.shortest - self.on_call, 3)

    @property
    def adjustable(self) -> bool:
        return self.shortest < self.longest


Phasing = tuple[Phase, ...]
"""A row of phases that a plan runs in place of a signal's own. An empty one stands for the own row."""

PhasingKind = Literal["keep", "order", "free"]


@dataclass(frozen=True)
class Signal:
    """A signal with the program that SUMO starts it with, and the limits of any new timing.

    `phases` are the nominal cycle as one row, which is all that the traffic model and the MILPs see. Its first phase
    begins at `offset` modulo the cycle. For anything that depends on the kind of controller, ask `controller_of`.
    """

    id: str
    phases: tuple[Phase, ...]
    offset: float = 0.0
    kind: str = "static"  # SUMO's type of program
    program_id: str = "0"
    groups: SignalGroups = field(default=SignalGroups(), compare=False, repr=False)
    left_alone: str = ""  # why the signal is not timed, or empty
    replayed: bool = False  # whether its phases are those that one run showed

    # What safety and the engineer's rules allow.
    cycle_limit: float = MAX_CYCLE
    longest_wait: float = MAX_CYCLE  # the limit that safety alone sets on the cycle
    least_cycle: float = 0.0
    cycle_group: str = ""  # signals of one group share a cycle
    keep_sequence: bool = False
    flashing_yellow_arrows: bool = False
    min_passage: float | None = None
    must_change: bool = False  # whether the own program breaks the rules
    bus_priority: bool = False
    rephasing: PhasingKind = "keep"
    protection_guidance: bool = True
    protected_links: frozenset[int] = frozenset()  # those that must keep a protected green
    phasings: tuple[Phasing, ...] = field(default=((),), repr=False)  # those that a plan may take, the default first

    # Where a WAUT switches the signal within the window, its limits are the strictest of all those programs.
    schedule: tuple[tuple[float, Signal], ...] = ()
    switch_times: tuple[float, ...] = ()  # of that WAUT, before and after the window too

    # The own program, for the controllers' modules.
    xml: str = ""  # as a `tlLogic` element, to write it again
    own_phases: Phasing = ()  # its row, where `phases` are another phasing's
    phase_numbers: tuple[int, ...] = ()  # the places of `phases` in it
    as_written: tuple[Phase, ...] = ()  # the limits without actuation and intergreens, as the first release had them
    extended: tuple[int, ...] = ()  # the phases that detectors may lengthen
    custom_logic: bool = False  # whether the program's own rules end or skip phases
    actuation: OwnActuation | None = None
    rings: Rings | None = None

    def own_at(self, time: float) -> Signal:
        """Return the own program that runs at that time, with its own limits."""
        passed = [signal for since, signal in self.schedule if since <= time]
        return passed[-1] if passed else self.schedule[0][1] if self.schedule else self

    def at(self, time: float) -> Signal:
        """Return the signal with the greens of the own program that runs at that time, and the whole day's limits."""
        if not self.schedule:
            return self
        own = self.own_at(time)
        pairs = zip(self.phases, own.phases, strict=True)
        phases = tuple(replace(a, duration=b.duration) if a.adjustable else a for a, b in pairs)
        return replace(self, phases=phases, offset=own.offset, program_id=own.program_id, actuation=own.actuation)

    def lasting(self, row: Sequence[float]) -> Signal:
        """Return the signal with these nominal durations, and the same limits."""
        pairs = zip(self.phases, row, strict=True)
        return replace(self, phases=tuple(replace(phase, duration=seconds) for phase, seconds in pairs))

    def place_of(self, own: int) -> int:
        """Return the place in this row of the own program's stage at that place."""
        return self.stage_most_like(self.own_phases[own].state) if self.own_phases else own

    def stage_most_like(self, state: str) -> int:
        """Return the stage that shares the most greens with a state, and of those the one with most of its letters."""

        def likeness(p: int) -> tuple[int, int]:
            pairs = list(zip(state, self.phases[p].state, strict=True))
            return sum(a in "Gg" and b in "Gg" for a, b in pairs), sum(a == b for a, b in pairs)

        return max(self.stages, key=likeness)

    def makes_yellow_trap(self, states: Sequence[str]) -> bool:
        """Tell whether a loop of these states traps a turn that the own row does not, with no flashing yellow arrow."""

        def trapped(row: Sequence[str]) -> set[int]:
            return {turn for p, state in enumerate(row) for turn in self.groups.trapped_turns(row[p - 1], state)}

        own = [phase.state for phase in self.own_phases or self.phases]
        return not self.flashing_yellow_arrows and not trapped(states) <= trapped(own)

    @property
    def durations(self) -> tuple[float, ...]:
        return tuple(phase.duration for phase in self.phases)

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
