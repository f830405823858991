"""Fixed-time control: each phase lasts as long as the plan says."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

from lxml import etree

from sumo_lwre.model.actuation import control_name
from sumo_lwre.model.controllers.base import FIXED_MARGIN, Step
from sumo_lwre.model.controllers.sheet import ControllerSettings, CycleSetting, PhaseTime, SheetWords
from sumo_lwre.model.controllers.stages import StageController
from sumo_lwre.model.limits import Limits
from sumo_lwre.model.plan import Block, Timing
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.signals import Signal
from sumo_lwre.model.sumo_xml import seconds_text


@dataclass(frozen=True)
class FixedTime(StageController):
    """This also stands for a signal that is off, and for the nominal cycle of a NEMA controller that is left alone."""

    @property
    def name(self) -> str:
        return control_name(None)

    @property
    def responds(self) -> bool:
        return self.timing is None and self.signal.kind not in ("static", "off")

    @property
    def cycle(self) -> float:
        return sum(self.row)

    def faults(self) -> Iterator[str]:
        """The row is all that there is to set."""
        return iter(())

    def settings(self, begin: float, end: float) -> ControllerSettings:
        timing = self.timing or Timing.own(self.signal, begin)
        table = timing.cycles(end)
        stages = self._stage_settings(table.min(axis=0).tolist(), table.max(axis=0).tolist())
        cycles, listing, start = [], [], timing.start
        for block in timing.blocks:
            if start < end:
                greens = tuple(block.durations[p] for p in stages)
                cycles.append(CycleSetting(start, block.cycle, start % block.cycle, greens))
            for p, (state, seconds) in enumerate(zip(self.signal.states, block.durations, strict=True)):
                listing.append(PhaseTime(start - timing.start, block.cycle, str(p), state, seconds))
            start += block.repeats * block.cycle
        longest = max(timing.blocks, key=lambda block: block.repeats * block.cycle)
        return ControllerSettings(
            control=self.name,
            words=SheetWords(),
            stages=tuple(stages.values()),
            cycles=tuple(cycles),
            reference="the start of the program's first phase",
            diagram=self._diagram("longest period, cycle" if timing.blocks[1:] else "cycle", longest.durations),
            start=timing.start,
            listing=tuple(listing),
        )

    def program(self, scenario: Scenario) -> list[etree._Element]:
        """Several blocks become one long program, whose last cycle repeats."""
        signal, timing = self.signal, self.timing or Timing.own(self.signal, scenario.begin)
        cycles = [list(zip(signal.states, block.durations, strict=True)) for block in timing.blocks]
        if len(cycles) == 1:
            return [static_program(scenario, signal, self.offset, cycles[0])]
        start, steps = lead_in(scenario, timing.start, cycles[0])
        for block, cycle in zip(timing.blocks, cycles, strict=True):
            steps += cycle * block.repeats
        return [static_program(scenario, signal, start, steps, loop=len(signal.phases))]

    def sure_greens(self) -> dict[int, tuple[float, float]]:
        times = list(accumulate(self.row, initial=0.0))
        return {p: (times[p] + FIXED_MARGIN, times[p + 1] - FIXED_MARGIN) for p in self.signal.stages}

    def with_dwell(self, phase: int, seconds: float) -> Timing:
        assert self.timing
        return replace(self.timing, blocks=(Block(1, self.row).longer(phase, seconds),))

    def breaks_rules(self, ruled: Signal, min_cycle: float | None, max_cycle: float | None) -> bool:
        return not Limits.of(ruled).allow([self.row])

    def with_released_limits(self) -> Signal:
        """The first release, which had no day plans, knew nothing of intergreens and actuated minima."""
        if self.timing and self.timing.programs:
            return self.signal
        return replace(self.signal, phases=self.signal.as_written or self.signal.phases)


def static_program(
    scenario: Scenario, signal: Signal, offset: float, steps: Sequence[Step], loop: int = 0
) -> etree._Element:
    """Return a static program that shows these steps. With `loop`, the last so many of them repeat for ever."""
    program = etree.Element(
        "tlLogic", id=signal.id, type="static", programID=scenario.program_id, offset=seconds_text(offset)
    )
    # Switch times are rounded, not durations, so that no error builds up.
    time = offset
    for state, seconds in steps:
        duration, time = round(time + seconds, 3) - round(time, 3), time + seconds
        etree.SubElement(program, "phase", duration=seconds_text(duration), state=state)
    if 0 < loop < len(steps):
        program[-1].set("next", str(len(steps) - loop))
    return program


def lead_in(scenario: Scenario, start: float, cycle: Sequence[Step]) -> tuple[float, list[Step]]:
    """Return the cycles that fill the time from where plain SUMO begins to `start`, and when the first one starts.

    SUMO enters a program at the time modulo its length, so a written-out one must not start after SUMO does.
    """
    length = sum(seconds for _, seconds in cycle)
    repeats = max(0, math.ceil((start - (scenario.begin - scenario.lead_in)) / length - 1e-9))
    return start - repeats * length, list(cycle) * repeats
