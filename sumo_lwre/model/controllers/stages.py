"""What fixed-time and actuated controllers share: each shows one row of phases, in a loop.

A plan may turn either kind into the other, so the choice of styles stands here too.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from sumo_lwre.model.controllers.actuated.styles import actuated_styles, actuated_timing
from sumo_lwre.model.controllers.base import Change, Controller, Step
from sumo_lwre.model.controllers.longer_clearances import Needs, row_cleared
from sumo_lwre.model.controllers.phase_limits import green_runs
from sumo_lwre.model.controllers.schedules import strictest_row
from sumo_lwre.model.controllers.sheet import Diagram, Span, StageSetting
from sumo_lwre.model.controllers.style import Style
from sumo_lwre.model.controllers.walk_times import keep_walk_times, walkers_greens
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.limits import TOLERANCE
from sumo_lwre.model.plan import ControlKind, Timing
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.signal_groups import Crosswalk
from sumo_lwre.model.signals import Signal, is_green_stage


@dataclass(frozen=True)
class StageController(Controller):
    """A controller whose nominal row is the program itself."""

    def nominal_phases(self) -> list[Step]:
        return list(zip(self.signal.states, self.row, strict=True))

    def changes(self) -> Iterator[Change]:
        states = self.signal.states
        return (Change(states[p - 1], state) for p, state in enumerate(states))

    @property
    def takes_fixed_time(self) -> bool:
        return not self.signal.custom_logic

    @property
    def steerable(self) -> bool:
        return True

    @property
    def why_no_cycle(self) -> str:
        if self.signal.custom_logic:
            return "ends its greens by its own logic, which only --control fixed replaces"
        return ""

    def styles(self, control: ControlKind) -> list[Style]:
        signal, fixed = self.signal, Style("fixed")
        has_detectors = signal.extended or signal.custom_logic
        if control == "fixed" or not has_detectors or (control == "auto" and signal.kind == "static"):
            return [fixed]
        styles = actuated_styles(signal)
        return [fixed, *styles] if control == "auto" and self.takes_fixed_time else styles

    def switching_style(self, style: Style) -> Style:
        """Every day plan coordinates the green that is the main one in the own program."""
        if style.mode != "coordinated" or style.main is not None:
            return style
        phases = self.signal.at(0.0).phases
        main = max(self.signal.extended, key=lambda p: phases[p].duration * phases[p].state.count("G"), default=None)
        return style._replace(main=main)

    def in_style(self, nominal: Timing, style: Style, scenario: Scenario) -> Timing | None:
        return actuated_timing(self.signal, nominal, style, scenario)

    def under_control(self, control: ControlKind) -> Signal:
        signal = self.signal
        if control == "fixed":
            return replace(signal, custom_logic=False)
        if not signal.custom_logic or signal.left_alone:
            return signal
        if not signal.extended:
            return self.left_alone("its own logic sets the length of every phase")
        phases = (
            phase if p in signal.extended else replace(phase, shortest=phase.duration, longest=phase.duration)
            for p, phase in enumerate(signal.phases)
        )
        return replace(signal, phases=tuple(phases))

    def green_limits(self) -> dict[int, tuple[float, float]]:
        pairs = zip(self.signal.phase_numbers, self.signal.phases, strict=True)
        return {number: (phase.least_shown, phase.longest) for number, phase in pairs}

    def with_least_greens(self, wanted: Mapping[int, float], walking_speed: float | None) -> Signal:
        numbers, phases = self.signal.phase_numbers, list(self.signal.phases)

        def lengthen(p: int, seconds: float, reason: str) -> None:
            if seconds > phases[p].longest + TOLERANCE:
                raise InputError(
                    f"{reason} needs {seconds:g} s of phase {numbers[p]}, which safety holds to {phases[p].longest:g} s"
                )
            if seconds > phases[p].shortest:
                phases[p] = replace(phases[p], shortest=seconds, reason=reason, on_call=0.0)
            elif seconds > phases[p].least_shown:
                phases[p] = replace(phases[p], on_call=phases[p].shortest - seconds)

        for number, seconds in wanted.items():
            lengthen(numbers.index(number), seconds, "min_green")
        if walking_speed:
            for link, crossing in self.signal.groups.crossings.items():
                walk = Crosswalk.of_length(crossing.length, walking_speed).walk
                for run in green_runs(phases, link):
                    roomiest = max(run, key=lambda p: phases[p].longest)
                    missing = walk - sum(phases[p].least_shown for p in run)
                    lengthen(roomiest, phases[roomiest].least_shown + missing, f"the time to walk link {link}")
        if unmet := keep_walk_times(phases, self.signal.groups):
            raise InputError(f"the walk times of link {unmet[0]} do not fit, as its phases cannot be that long")
        return replace(self.signal, phases=tuple(phases))

    def with_clearances(self, needs: Needs) -> Signal:
        signal = self.signal
        if (row := row_cleared(signal.phases, needs, signal.groups)) == signal.phases:
            return signal
        if reason := self.why_no_other_phasing:
            raise InputError(f"its clearances cannot be lengthened, as {reason}")
        least_cycle = max(signal.least_cycle, sum(phase.shortest for phase in row))
        return replace(signal, phasings=(row,), least_cycle=least_cycle, must_change=True)

    def walkers_greens(self) -> dict[int, float]:
        return walkers_greens(self.signal.phases, self.signal.groups)

    def design(self) -> Hashable:
        return self.signal.states, self.signal.xml if self.signal.custom_logic else ""

    def for_all(self, programs: Sequence[Signal]) -> Signal:
        return strictest_row(self.signal, programs)

    def _stage_settings(self, least: Sequence[float], most: Sequence[float]) -> dict[int, StageSetting]:
        """Return the sheet's columns by their place in the row. A brief green of fixed length counts as clearance."""
        signal, row = self.signal, self.row
        states, numbers = signal.states, signal.phase_numbers or range(len(row))
        places = list(signal.stages) or [p for p, state in enumerate(states) if is_green_stage(state)]
        following = [*places[1:], *(p + len(row) for p in places[:1])]
        settings = {}
        for count, (p, until) in enumerate(zip(places, following, strict=True), start=1):
            clearance = [q % len(row) for q in range(p + 1, until)]
            yellow = sum(row[q] for q in clearance if "y" in states[q].lower())
            other = sum(row[q] for q in clearance) - yellow
            settings[p] = StageSetting(str(count), states[p], least[p], most[p], yellow, other, number=numbers[p])
        return settings

    def _diagram(self, caption: str, row: Sequence[float]) -> Diagram:
        """Return a bar for each signal group."""

        def spans(link: int) -> Iterator[Span]:
            start = 0.0
            for letter, same in groupby(zip(self.signal.states, row, strict=True), lambda step: step[0][link]):
                seconds = sum(duration for _, duration in same)
                yield Span(letter, start, seconds)
                start += seconds

        return Diagram(caption, sum(row), tuple(tuple(spans(links[0])) for links in self.signal.groups.groups))
