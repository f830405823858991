"""NEMA control: each ring serves the phases that are called, and both cross the barrier together."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from lxml import etree

from sumo_lwre.model.actuation import RingTiming, control_name
from sumo_lwre.model.controllers.base import RESPONSIVE_MARGIN, Change, Controller, Step
from sumo_lwre.model.controllers.longer_clearances import Needs, rings_cleared
from sumo_lwre.model.controllers.nema.faults import ring_faults
from sumo_lwre.model.controllers.nema.program import nema_program
from sumo_lwre.model.controllers.nema.rings import MAIN, Ring, RingPhase, Rings, side_length, together
from sumo_lwre.model.controllers.nema.sheet import ring_sheet
from sumo_lwre.model.controllers.nema.stages import as_fixed, main_stage, with_rings
from sumo_lwre.model.controllers.nema.styles import DEFAULT_PASSAGE, ring_settings, ring_styles, ring_timing
from sumo_lwre.model.controllers.schedules import strictest_row
from sumo_lwre.model.controllers.sheet import ControllerSettings
from sumo_lwre.model.controllers.style import Style
from sumo_lwre.model.controllers.walk_times import rings_for_walkers, walkers_phase
from sumo_lwre.model.limits import TOLERANCE
from sumo_lwre.model.plan import Block, ControlKind, Timing
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.signal_groups import Crosswalk
from sumo_lwre.model.signals import Signal


@dataclass(frozen=True)
class Nema(Controller):
    """`control` has the plan's settings, or is None under the own program."""

    control: RingTiming | None

    @property
    def own(self) -> Rings:
        assert self.signal.rings
        return self.signal.rings

    @cached_property
    def rings(self) -> Rings:
        """The rings as they run."""
        if self.control and self.timing:
            return replace(self.own.under(self.control), start=self.timing.start)
        return self.own

    @property
    def name(self) -> str:
        return control_name(RingTiming((), self.rings.coordinated, ()))

    @property
    def responds(self) -> bool:
        return True

    @property
    def cycle(self) -> float | None:
        return self.rings.cycle if self.rings.coordinated else None

    @property
    def offset(self) -> float:
        return self.rings.offset if self.rings.coordinated or not self.control else 0.0

    def nominal_phases(self) -> list[Step]:
        return self.rings.at_maximum()

    def changes(self) -> Iterator[Change]:
        """Yield the changes at which one ring goes on to its other phase, while the other ring keeps its green."""
        for number, side in enumerate(self.rings.sides):
            for r in (0, 1) if side[0] != side[1] else ():
                for ending, backs_up in self._endings(side[r], number, far_side=self.rings.sides[1 - number][r]):
                    for staying in side[1 - r]:
                        before = together([ending.state, staying.state])
                        yield Change(before, together([ending.yellow_state, staying.state]), backs_up)

    def _endings(self, ring: Ring, side: int, far_side: Ring) -> Iterator[tuple[RingPhase, bool]]:
        """Yield the phases that may end for the ring's other one on this side, and whether that is backing up."""
        rings = self.rings
        if len(ring) < 2:
            return
        first, last = rings.in_order(ring)
        # After a named phase SUMO crosses the barrier, unless both coordinated greens have a turn that lags.
        both_lag = side == MAIN and rings.coordinated and rings.as_named().all_lag(MAIN)
        in_turn = first.name not in rings.named or both_lag
        if in_turn or self.signal.keep_sequence:
            yield first, False
        if not (rings.coordinated or any(phase.min_recall or phase.max_recall for phase in far_side)):
            yield last if in_turn else first, True

    def faults(self) -> Iterator[str]:
        return ring_faults(self.signal, self.control, sum(self.row)) if self.control else iter(())

    def settings(self, begin: float, end: float) -> ControllerSettings:
        return ring_sheet(self.rings, self.name, (self.timing or Timing.own(self.signal, begin)).start)

    def program(self, scenario: Scenario) -> list[etree._Element]:
        longer = {green.phase for green in self.control.greens if green.yellow or green.red} if self.control else set()
        return [nema_program(self.rings, self.offset, scenario.program_id, longer)]

    def sure_greens(self) -> dict[int, tuple[float, float]]:
        """Only the time in which both coordinated throughs are green is sure."""
        rings, row, main = self.rings, self.row, main_stage(self.own)
        if not rings.coordinated or rings.coordinated_phases != rings.throughs:
            return {}
        side = rings.sides[MAIN]
        start = max(sum(row[:main]), *(sum(phase.split for phase in ring[:-1]) for ring in side))
        end = min(sum(row[: main + 1]), *(side_length(side) - ring[-1].clearance for ring in side))
        return {main: (start + RESPONSIVE_MARGIN, end - RESPONSIVE_MARGIN)}

    def least_green(self, phase: int) -> float:
        return max(self.signal.phases[phase].shortest, *(ring[-1].least_green for ring in self.own.sides[MAIN]))

    def with_dwell(self, phase: int, seconds: float) -> Timing:
        assert self.timing and self.control
        throughs = self.own.throughs
        greens = (replace(g, most=g.most + seconds) if g.phase in throughs else g for g in self.control.greens)
        block = Block(1, self.row).longer(phase, seconds)
        return Timing(self.timing.start, (block,), replace(self.control, greens=tuple(greens)))

    @property
    def takes_fixed_time(self) -> bool:
        return False

    @property
    def steerable(self) -> bool:
        return False

    @property
    def why_no_cycle(self) -> str:
        if any(style.mode == "coordinated" for style in self.styles("auto")):
            return ""
        return "must keep a sequence that SUMO cannot coordinate, in which one main-street turn lags alone"

    @property
    def why_no_other_phasing(self) -> str:
        return "it is a NEMA controller, whose phases stay and whose turns may lead or lag without that option"

    def styles(self, control: ControlKind) -> list[Style]:
        """Styles whose sequence makes a new yellow trap are left out, unless the signal has flashing yellow arrows."""
        signal, own_traps = self.signal, self.yellow_traps()

        def makes_trap(style: Style) -> bool:
            settings = ring_settings(self.own, self.row, style)
            return not Nema(signal, Timing.own(signal, 0.0), settings).yellow_traps() <= own_traps

        styles = ring_styles(self.own, keep_sequence=signal.keep_sequence)
        if signal.flashing_yellow_arrows:
            return styles
        sequences = {(style.mode, style.main_lags, style.side_lags): style for style in styles}
        unsafe = {key for key, style in sequences.items() if makes_trap(style)}
        return [style for style in styles if (style.mode, style.main_lags, style.side_lags) not in unsafe]

    def in_style(self, nominal: Timing, style: Style, scenario: Scenario) -> Timing | None:
        return ring_timing(self.signal, self.own, nominal, style, scenario.begin)

    def under_control(self, control: ControlKind) -> Signal:
        if control == "fixed":
            return self.left_alone("it is a NEMA controller, which --control fixed does not replace")
        return self.signal

    def green_limits(self) -> dict[int, tuple[float, float]]:
        """A NEMA phase's number is its name."""
        return {int(name): (p.least_green, math.inf) for name, p in self.own.phases.items() if name.isdecimal()}

    def with_least_greens(self, wanted: Mapping[int, float], walking_speed: float | None) -> Signal:
        by_name, crossings = {str(number): seconds for number, seconds in wanted.items()}, self.signal.groups.crossings

        def lengthened(phase: RingPhase) -> RingPhase:
            lengths = [crossing.length for link, crossing in crossings.items() if phase.state[link] in "Gg"]
            walks = [Crosswalk.of_length(length, walking_speed).walk for length in lengths] if walking_speed else []
            seconds = max([by_name.get(phase.name, 0.0), *walks])
            return replace(phase, needs=seconds) if seconds > phase.least_green else phase

        return with_rings(self.signal, rings_for_walkers(self.own.with_each(lengthened), self.signal.groups))

    def with_clearances(self, needs: Needs) -> Signal:
        rings = rings_cleared(self.own, needs, self.signal.groups)
        return replace(with_rings(self.signal, rings), must_change=rings.sides != self.own.sides)

    def walkers_greens(self) -> dict[int, float]:
        phases = {link: walkers_phase(self.own, link) for link in self.signal.groups.walks}
        return {link: phase.max_green for link, phase in phases.items() if phase}

    def breaks_rules(self, ruled: Signal, min_cycle: float | None, max_cycle: float | None) -> bool:
        own = self.own
        shortest = own.cycle if own.coordinated else own.shortest_cycle
        pairs = zip(own.phases.values(), (ruled.rings or own).phases.values(), strict=True)
        longer_greens = any(new.needs > old.needs or new.walkers > old.max_green + TOLERANCE for old, new in pairs)
        short_gaps = any((phase.passage or DEFAULT_PASSAGE) < (ruled.min_passage or 0) for phase in own.phases.values())
        return own.cycle > (max_cycle or math.inf) or shortest < (min_cycle or 0) or longer_greens or short_gaps

    def left_alone(self, reason: str) -> Signal:
        return as_fixed(self.signal, self.rings, self.signal.left_alone or reason)

    def with_released_limits(self) -> Signal:
        """Walkers once kept their time only at the coordinated phases."""
        own = self.own
        held = own.coordinated_phases if own.coordinated else ()
        rings = own.with_each(lambda phase: phase if phase.name in held else replace(phase, needs=0.0))
        return with_rings(self.signal, replace(rings, sequence=own.sequence_with(False, False)))

    def design(self) -> Hashable:
        phases = self.own.phases.values()
        return self.signal.states, tuple((phase.name, phase.min_green, phase.yellow, phase.red) for phase in phases)

    def for_all(self, programs: Sequence[Signal]) -> Signal:
        """A plan may count only on the recalls that all programs have."""

        def strictest(phase: RingPhase) -> RingPhase:
            alike = _same_phase(phase, programs)
            least, most = all(own.min_recall for own in alike), all(own.max_recall for own in alike)
            needs, walkers = max(own.needs for own in alike), max(own.walkers for own in alike)
            return replace(phase, needs=needs, walkers=walkers, min_recall=least, max_recall=most)

        return replace(strictest_row(self.signal, programs), rings=self.own.with_each(strictest))

    def standing_in_for(self, programs: Sequence[Signal]) -> Signal:
        """It has each recall of any of these programs, and the other parameters of the first."""

        def recalled(phase: RingPhase) -> RingPhase:
            alike = _same_phase(phase, programs)
            least, most = any(own.min_recall for own in alike), any(own.max_recall for own in alike)
            return replace(phase, min_recall=least, max_recall=most)

        first = programs[0].rings or self.own
        rings = replace(self.own.with_each(recalled), xml=first.xml, zero_at_end=first.zero_at_end)
        return replace(self.signal, rings=rings)


def _same_phase(phase: RingPhase, programs: Sequence[Signal]) -> list[RingPhase]:
    return [program.rings.phases[phase.name] for program in programs if program.rings]
