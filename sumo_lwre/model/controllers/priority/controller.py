"""Fixed time with priority: a bus extends its green or ends the others early, and the cycle keeps its place.

Each stage has a planned end in the cycle. It ends within a window around that time, so no lead or lag builds up.
A stage that started early lasts its usual time, which hands the lead on to the longest stage. That takes it up.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from lxml import etree

from sumo_lwre.model.actuation import BusDetector, Priority
from sumo_lwre.model.controllers.fixed import FixedTime
from sumo_lwre.model.controllers.priority.detectors import buses_near, detector_elements, detector_faults, served_by
from sumo_lwre.model.limits import TOLERANCE
from sumo_lwre.model.plan import Timing
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.signal_groups import served
from sumo_lwre.model.signals import Signal
from sumo_lwre.model.sumo_xml import seconds_text, set_parameters

EARLY_SHARE = 0.25  # of the green beyond its minimum, that a stage gives up for a bus
EXTENSION = 10.0  # seconds for which a bus may hold its green
STEP = 1.0  # seconds by which SUMO's steps may make a switch late


class EndWindow(NamedTuple):
    """A stage may end from `early` seconds before its planned `end` to `late` after it. It may start `lead` early."""

    end: float
    early: float
    late: float
    lead: float


@dataclass(frozen=True)
class FixedWithPriority(FixedTime):
    priority: Priority

    @property
    def name(self) -> str:
        return f"{super().name}, bus priority"

    @property
    def responds(self) -> bool:
        return True

    def sure_greens(self) -> dict[int, tuple[float, float]]:
        return {}

    def windows(self) -> dict[int, EndWindow]:
        """Return each stage's window, from the longest stage on."""
        stages, row = self.signal.stages, self.row
        first = stages.index(max(stages, key=row.__getitem__))
        windows, lead = {}, 0.0
        for p in (*stages[first:], *stages[:first]):
            windows[p] = EndWindow(sum(row[: p + 1]), lead + self.priority.early[p], self.priority.late[p], lead)
            lead = windows[p].early
        return windows | {stages[first]: windows[stages[first]]._replace(lead=lead)}

    def longest_row(self) -> list[float]:
        """Return the longest time for which each phase may be shown."""
        most = list(self.row)
        for n, (p, window) in enumerate(self.windows().items()):
            if n == 0 or window.late:  # any other stage hands its lead on
                most[p] = min(self.signal.phases[p].longest, most[p] + window.lead + window.late + STEP)
        return most

    def faults(self) -> Iterator[str]:
        signal, priority, cycle = self.signal, self.priority, sum(self.row)
        yield from detector_faults(signal, priority.detectors)
        if not (signal.stages and len(priority.early) == len(priority.late) == len(signal.phases)):
            yield "its bus priority needs an early and a late end for each phase"
            return
        for p, phase in enumerate(signal.phases):
            if self.row[p] - priority.early[p] < phase.shortest - TOLERANCE or (
                priority.late[p] and not phase.adjustable
            ):
                yield f"bus priority takes phase {p} outside {phase.shortest:g} to {phase.longest:g} s"
        windows, late = self.windows(), max(priority.late)
        if (longest := cycle + max(window.early for window in windows.values()) + late) > signal.cycle_limit:
            yield f"bus priority makes a cycle of up to {longest:g} s, over the limit of {signal.cycle_limit:g} s"
        elif (most := sum(self.longest_row())) > signal.longest_wait:  # as they may while it finds its step
            yield f"its maximum times add up to {most:g} s, over the limit of {signal.longest_wait:g} s"
        if any(self.row[p] + window.lead + late + 3 * STEP > cycle for p, window in windows.items()):
            yield "its cycle is too short to tell an early stage from a late one"

    def program(self, scenario: Scenario) -> list[etree._Element]:
        signal, row, most = self.signal, self.row, self.longest_row()
        (program,) = super().program(scenario)
        program.set("type", "actuated")
        for n, (p, window) in enumerate(self.windows().items()):
            program[p].attrib.update(
                {"minDur": seconds_text(signal.phases[p].shortest), "maxDur": seconds_text(most[p])}
            )
            program[(p + 1) % len(row)].set("earlyTarget", self._ending(scenario, p, window, hands_on=n > 0))
        set_parameters(program, {"coordinated": "true", "cycleTime": seconds_text(sum(row))})
        return [*detector_elements(scenario, signal, self.priority.detectors), program]

    def _ending(self, scenario: Scenario, p: int, window: EndWindow, *, hands_on: bool) -> str:
        """Return SUMO's condition for the end of a stage."""
        states, cycle = self.signal.states, sum(self.row)
        buses = buses_near(scenario, self.signal, self.priority.detectors, p)
        clock = f"( ( c: + {seconds_text(cycle - window.end + window.early)} ) % {seconds_text(cycle)} )"
        reasons = [f"( {clock} >= {seconds_text(window.early)} )", f"( {buses.wait} > 0 )"]
        if hands_on and window.late and (starting := served([states[p]]) - served([states[p - 1]])):
            reasons.append(f"( g:{min(starting)} >= {seconds_text(self.row[p])} )")
        is_free = f"( {buses.lose} = 0 ) and ( {' or '.join(reasons)} )"
        is_overdue = f"{clock} >= {seconds_text(window.early + window.late)}"
        # From the stage's earliest start on, the clock still shows the time since the window of the cycle before.
        earliest_start = cycle + window.early - self.row[p] - window.lead - STEP
        return f"( {clock} < {seconds_text(earliest_start)} ) and ( ( {is_overdue} ) or ( {is_free} ) )"


def fixed_priority(signal: Signal, timing: Timing, detectors: Sequence[BusDetector]) -> Priority | None:
    """Return as much of the usual priority as the timing has room for, or None if it has none."""
    row = timing.blocks[0].durations
    early, late = [0.0] * len(row), [0.0] * len(row)
    for p in signal.stages:
        ending, waiting = served_by(signal, detectors, p)
        early[p] = EARLY_SHARE * (row[p] - signal.phases[p].shortest) * bool(waiting)
        late[p] = EXTENSION * bool(ending)
    for tenths in range(10, 0, -1):
        times = (
            tuple(float(math.floor(tenths * seconds / 10 + TOLERANCE)) for seconds in own) for own in (early, late)
        )
        priority = Priority(tuple(detectors), *times)
        controller = FixedWithPriority(signal, replace(timing, priority=priority), priority)
        if any((*priority.early, *priority.late)) and not any(controller.faults()):
            return priority
    return None
