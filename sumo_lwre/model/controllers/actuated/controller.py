"""Actuated control: detectors end each green between its minimum and its maximum."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from lxml import etree

from sumo_lwre.model.actuation import Actuation, control_name
from sumo_lwre.model.controllers.actuated.own import OwnActuation
from sumo_lwre.model.controllers.actuated.program import actuated_elements, force_offs
from sumo_lwre.model.controllers.actuated.skipping import skip_faults, skips
from sumo_lwre.model.controllers.actuated.styles import DEFAULT_GAP
from sumo_lwre.model.controllers.base import RESPONSIVE_MARGIN, Change, free_running_faults
from sumo_lwre.model.controllers.priority.detectors import detector_faults
from sumo_lwre.model.controllers.sheet import ControllerSettings, CycleSetting, PhaseTime, SheetWords
from sumo_lwre.model.controllers.stages import StageController
from sumo_lwre.model.limits import TOLERANCE, Limits
from sumo_lwre.model.plan import Block, Timing
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.signals import Signal


@dataclass(frozen=True)
class Actuated(StageController):
    """`control` has the plan's settings, or the own program's."""

    control: Actuation

    @property
    def _own_coordination(self) -> OwnActuation | None:
        """The own program, if its cycle and force-offs run: under no plan, or under one that keeps its logic."""
        own = self.signal.actuation
        if not (own and own.cycle) or (self.timing and not self.signal.custom_logic):
            return None
        return own if sum(self.control.least) <= own.cycle <= sum(self.control.most) else None

    @property
    def _main(self) -> int | None:
        """The coordinated phase."""
        if own := self._own_coordination:
            return own.settings.coordinated
        return self.control.coordinated if self.timing else None

    @property
    def name(self) -> str:
        name = control_name(replace(self.control, coordinated=self._main))
        return f"{name}, bus priority" if self.timing and self.timing.priority else name

    @property
    def responds(self) -> bool:
        return True

    @property
    def cycle(self) -> float | None:
        if own := self._own_coordination:
            return own.cycle
        return None if self._main is None else sum(self.row)

    @property
    def offset(self) -> float:
        own = self._own_coordination
        return own.offset if own else super().offset

    @property
    def why_no_other_phasing(self) -> str:
        return "its own logic ends its greens, which only --control fixed replaces" if self.signal.custom_logic else ""

    def changes(self) -> Iterator[Change]:
        yield from super().changes()
        states = self.signal.states
        for way in skips(self.signal, self.control.skips):
            shown = (states[way.before], *(phase.state for phase in way.change), states[way.after])
            yield from (Change(before, after) for before, after in pairwise(shown))

    def faults(self) -> Iterator[str]:
        signal, control = self.signal, self.control
        if signal.rings or not len(control.least) == len(control.most) == len(signal.phases):
            yield "the plan's actuation is not for this program"
            return
        for p, (phase, least, most) in enumerate(zip(signal.phases, control.least, control.most, strict=True)):
            if not phase.least_shown - TOLERANCE <= least <= most <= phase.longest + TOLERANCE:
                yield f"phase {p} lasts {least:g} to {most:g} s, outside {phase.least_shown:g} to {phase.longest:g} s"
            elif most < phase.shortest - TOLERANCE:
                yield f"phase {p} lasts {most:g} s at most, but {phase.reason} needs {phase.shortest:g} s"
            elif p not in signal.extended and least < most:
                yield f"phase {p} has no detector to extend it"
            elif p not in signal.extended and signal.custom_logic and least != phase.duration:
                yield f"phase {p} is left to the program's own logic"
        if control.zones and (signal.custom_logic or not set(control.zones.rests) <= set(signal.extended)):
            yield "the plan's detectors are not for this program"
        if self.timing and self.timing.priority:
            yield from detector_faults(signal, self.timing.priority.detectors)
        if control.skips and not (control.zones and control.runs_free):
            yield "it can skip stages only while it runs free, with the plan's own detectors"
        else:
            yield from skip_faults(signal, control.skips, control.least)
        if control.coordinated is None:
            yield from free_running_faults(signal, sum(control.least), sum(control.most))
        elif control.coordinated not in signal.extended or signal.custom_logic or signal.kind == "delay_based":
            yield f"it cannot be coordinated on phase {control.coordinated}"
        elif any(not a <= b <= c for a, b, c in zip(control.least, self.row, control.most, strict=True)):
            yield "its minimum and maximum times do not allow its cycle"
        elif sum(control.most) > signal.longest_wait + TOLERANCE:  # as they may while it finds its step
            yield f"its maximum times add up to {sum(control.most):g} s, over the limit of {signal.longest_wait:g} s"

    def settings(self, begin: float, end: float) -> ControllerSettings:
        signal, control, cycle, main = self.signal, self.control, self.cycle, self._main
        row, ends, start = self.row, {}, (self.timing or Timing.own(signal, begin)).start
        zero = start
        if own := self._own_coordination:
            row, ends, zero = signal.durations, dict(own.force_offs), own.offset
        elif main is not None:
            ends = force_offs(signal, row, main)
        stages = {
            p: stage._replace(gaps=self._gaps(p), force_off=ends.get(p), coordinated=p == main, recall=self._recall(p))
            for p, stage in self._stage_settings(control.least, control.most).items()
        }
        most = [seconds if seconds < math.inf else None for seconds in control.most]
        listing = (
            PhaseTime(0.0, sum(row), str(p), state, row[p], control.least[p], most[p])
            for p, state in enumerate(signal.states)
        )
        return ControllerSettings(
            control=self.name,
            words=SheetWords(time="Nominal green", gap="Detection zone" if control.zones else "Passage time"),
            stages=tuple(stages.values()),
            cycles=(CycleSetting(start, cycle, zero % cycle, tuple(row[p] for p in stages)),) if cycle else (),
            reference="the zero of the cycle, from which the force-offs count",
            diagram=self._diagram("nominal cycle", row),
            start=start,
            listing=tuple(listing),
            added_detectors=bool(control.zones),
        )

    def _recall(self, phase: int) -> str:
        """A program's own logic may skip any stage, so that is left open."""
        if self.signal.custom_logic:
            return ""
        return "none" if phase in self.control.skips else "min"

    def _gaps(self, phase: int) -> tuple[float, ...]:
        """Return the gaps that hold at the lanes of a green. A lane's own `max-gap` overrules the program's."""
        signal, control = self.signal, self.control
        if control.least[phase] >= control.most[phase]:
            return ()
        if control.zones:
            return (control.zones.seconds,)
        if signal.kind == "delay_based":
            return ()
        own = signal.actuation or OwnActuation(control)
        usual, lane_gaps = control.gap or own.settings.gap or DEFAULT_GAP, dict(own.lane_gaps)
        shown = {lane: {signal.states[phase][link] for link in links} for lane, links in signal.groups.lanes.items()}
        lanes = [lane for lane, letters in shown.items() if letters & {"G", "g"}]
        if not (control.jam or own.settings.jam):  # SUMO then reads only the loops of lanes that have priority
            lanes = [lane for lane in lanes if shown[lane] == {"G"}] or lanes
        return tuple(sorted({lane_gaps.get(f"{edge}_{index}", usual) for edge, index in lanes}))

    def program(self, scenario: Scenario) -> list[etree._Element]:
        assert self.timing
        return actuated_elements(scenario, self.signal, self.timing, self.control)

    def sure_greens(self) -> dict[int, tuple[float, float]]:
        """Only a coordinated green is sure, and only if it can take all that the others leave."""
        row, control, main = self.row, self.control, self.control.coordinated
        if main is None:
            return {}
        others = [p for p in range(len(row)) if p != main]
        holds = control.most[main] + sum(control.least[p] for p in others) >= sum(row)
        if not holds or any(control.most[p] > row[p] for p in others):
            return {}
        return {main: (sum(row[:main]) + RESPONSIVE_MARGIN, sum(row[: main + 1]) - RESPONSIVE_MARGIN)}

    @property
    def settling(self) -> float:
        """It may start a whole cycle out of step, and gains only what its main green can hold beyond its need."""
        main, cycle = self.control.coordinated, sum(self.row)
        if main is None:
            return 0.0
        gain = max(1.0, self.control.most[main] + sum(self.control.least) - self.control.least[main] - cycle)
        return math.ceil(cycle / gain) * (cycle + gain)

    def least_row(self) -> tuple[float, ...]:
        return self.control.least

    def with_dwell(self, phase: int, seconds: float) -> Timing:
        assert self.timing
        block = Block(1, self.row).longer(phase, seconds)
        least = tuple(map(min, self.control.least, block.durations))
        most = Block(1, self.control.most).longer(phase, seconds).durations
        return replace(self.timing, blocks=(block,), control=replace(self.control, least=least, most=most))

    @property
    def kept_gaps(self) -> tuple[float, ...]:
        return tuple(gap for _, gap in self.signal.actuation.lane_gaps) if self.signal.actuation else ()

    def breaks_rules(self, ruled: Signal, min_cycle: float | None, max_cycle: float | None) -> bool:
        """The program may show any cycle, and any green down to its own minimum."""
        pairs = zip(ruled.phases, self.signal.phases, strict=True)
        longer_greens = any(new.least_shown > old.least_shown for new, old in pairs)
        narrower = min_cycle or ruled.cycle_limit < self.signal.cycle_limit or longer_greens
        short_gap = self.signal.kind == "actuated" and (self.control.gap or DEFAULT_GAP) < (ruled.min_passage or 0.0)
        return bool(narrower) or short_gap or not Limits.of(ruled).allow([self.row])

    def standing_in_for(self, programs: Sequence[Signal]) -> Signal:
        signal, own = self.signal, programs[0]
        if (own.kind, own.phase_numbers) != (signal.kind, signal.phase_numbers):
            return signal
        return replace(signal, xml=own.xml, actuation=own.actuation)
