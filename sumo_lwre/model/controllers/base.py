"""The questions that every kind of controller answers."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from lxml import etree

from sumo_lwre.model.controllers.longer_clearances import Needs
from sumo_lwre.model.controllers.sheet import ControllerSettings
from sumo_lwre.model.controllers.style import Style
from sumo_lwre.model.limits import TOLERANCE
from sumo_lwre.model.plan import ControlKind, Timing
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.signals import Signal

FIXED_MARGIN, RESPONSIVE_MARGIN = 1.0, 2.0  # seconds at each end of a green, which SUMO's steps may take off

Step = tuple[str, float]
"""A state, and the seconds for which it is shown."""


class Change(NamedTuple):
    """Two states that may follow each other: in the usual order, or when the controller `backs_up` to a turn."""

    before: str
    after: str
    backs_up: bool = False


class YellowTrap(NamedTuple):
    """The link of a `turn` whose drivers may be caught, and whether that takes a controller that `backs_up`."""

    turn: int
    backs_up: bool


@dataclass(frozen=True)
class Controller(ABC):
    """A signal's controller as it runs a plan's `timing`, or the signal's own program if that is None."""

    signal: Signal
    timing: Timing | None

    # How it runs.

    @property
    @abstractmethod
    def name(self) -> str:
        """The kind of control in an engineer's words, such as "NEMA, coordinated"."""

    @property
    @abstractmethod
    def responds(self) -> bool:
        """Whether traffic decides when its greens end."""

    @property
    @abstractmethod
    def cycle(self) -> float | None:
        """The cycle that it keeps, or None if it runs free."""

    @property
    def offset(self) -> float:
        """The offset of its program in SUMO."""
        return self.timing.start % self.timing.blocks[0].cycle if self.timing else self.signal.offset

    @property
    def row(self) -> tuple[float, ...]:
        """The nominal durations of the signal's phases, in the first cycle."""
        return self.timing.blocks[0].durations if self.timing else self.signal.durations

    @abstractmethod
    def nominal_phases(self) -> list[Step]:
        """Return the states of one nominal cycle, in the order in which they are shown."""

    @abstractmethod
    def changes(self) -> Iterator[Change]:
        """Yield the changes of state at which a green may end."""

    def yellow_traps(self) -> set[YellowTrap]:
        """Return the turns that may see yellow while opposing traffic keeps its green."""
        return {
            YellowTrap(turn, change.backs_up)
            for change in self.changes()
            for turn in self.signal.groups.trapped_turns(change.before, change.after)
        }

    @abstractmethod
    def faults(self) -> Iterator[str]:
        """Yield what is unsafe in the plan's settings. `safety.py` holds the nominal row to its limits."""

    @abstractmethod
    def settings(self, begin: float, end: float) -> ControllerSettings:
        """Return what a timing sheet says of it, for this window."""

    @abstractmethod
    def program(self, scenario: Scenario) -> list[etree._Element]:
        """Return the plan's program for SUMO, after any detectors that it reads."""

    # How it switches to another program.

    @abstractmethod
    def sure_greens(self) -> dict[int, tuple[float, float]]:
        """Return, by phase, the times of the cycle at which it is shown whatever the traffic does."""

    @property
    def settling(self) -> float:
        """How long it may take to find its step when SUMO starts, where its settings slow that down."""
        return 0.0

    def least_row(self) -> tuple[float, ...]:
        """Return the least time for which each phase is shown."""
        return self.row

    def least_green(self, phase: int) -> float:
        """Return the time that a sure green must last when a switch falls into it."""
        return self.signal.phases[phase].shortest

    @abstractmethod
    def with_dwell(self, phase: int, seconds: float) -> Timing:
        """Return the plan's timing with a sure green that is longer by so many seconds, and so its cycle."""

    # What a plan may do with the signal. These are asked of the own program.

    @property
    def family(self) -> str:
        """A key that is the same for controllers that are likely to do well in the same styles."""
        return self.signal.kind

    @property
    @abstractmethod
    def takes_fixed_time(self) -> bool:
        """Whether a plan may give it the nominal row as fixed times."""

    @property
    @abstractmethod
    def steerable(self) -> bool:
        """Whether its states can be set one by one, in the order of the nominal row."""

    @property
    @abstractmethod
    def why_no_cycle(self) -> str:
        """Why a plan cannot give it a cycle, or empty if it can."""

    @property
    def why_no_other_phasing(self) -> str:
        """Why it cannot run another row of phases, or empty if it can."""
        return ""

    @abstractmethod
    def styles(self, control: ControlKind) -> list[Style]:
        """Return the styles in which it may run a nominal timing. The first of each mode is that mode's default."""

    def switching_style(self, style: Style) -> Style:
        """Return the style as all day plans must share it, so that the signal can switch between them."""
        return style

    @abstractmethod
    def in_style(self, nominal: Timing, style: Style, scenario: Scenario) -> Timing | None:
        """Return the settings for a periodic nominal timing, or None if the style does not work at that timing."""

    @abstractmethod
    def under_control(self, control: ControlKind) -> Signal:
        """Return the signal with the limits that `--control` sets."""

    @abstractmethod
    def green_limits(self) -> dict[int, tuple[float, float]]:
        """Return the least and the most that a minimum green can be, by the number that rules give the phase."""

    @abstractmethod
    def with_least_greens(self, wanted: Mapping[int, float], walking_speed: float | None) -> Signal:
        """Return the signal with these minimum greens, time to cross at that speed, and its groups' walk times."""

    @property
    def kept_gaps(self) -> tuple[float, ...]:
        """The passage times of single lanes, which no plan changes."""
        return ()

    @abstractmethod
    def with_clearances(self, needs: Needs) -> Signal:
        """Return the signal whose plans have at least these clearances. It `must_change` if its program has not."""

    @abstractmethod
    def walkers_greens(self) -> dict[int, float]:
        """Return, for each link that has walk times, the seconds that the own splits leave for them."""

    @abstractmethod
    def breaks_rules(self, ruled: Signal, min_cycle: float | None, max_cycle: float | None) -> bool:
        """Tell whether the own program may show a cycle or a green that the limits of `ruled` forbid."""

    def left_alone(self, reason: str) -> Signal:
        """Return the signal as one that is not timed, whose row is the cycle that it shows."""
        return replace(self.signal, left_alone=self.signal.left_alone or reason)

    def with_released_limits(self) -> Signal:
        """Return the signal with the looser limits that earlier releases gave to a timing of this kind."""
        return self.signal

    # How the programs of a WAUT are timed as one signal.

    @abstractmethod
    def design(self) -> Hashable:
        """Return all that must be the same in programs that are timed as one signal."""

    @abstractmethod
    def for_all(self, programs: Sequence[Signal]) -> Signal:
        """Return the signal with the strictest limits of these programs."""

    def standing_in_for(self, programs: Sequence[Signal]) -> Signal:
        """Return the signal with the recalls and parameters of the own programs that a plan's program replaces."""
        return self.signal


def free_running_faults(signal: Signal, shortest: float, longest: float) -> Iterator[str]:
    """Hold the sums of a free-running signal's minimum and maximum times to the limits on its cycle."""
    if shortest < signal.least_cycle - TOLERANCE:
        yield f"its minimum times add up to {shortest:g} s, under the least of {signal.least_cycle:g} s"
    if longest > signal.cycle_limit + TOLERANCE:
        yield f"its maximum times add up to {longest:g} s, over the limit of {signal.cycle_limit:g} s"
    if signal.cycle_group:
        yield "it runs free, but must keep a common cycle"
