"""The programs that a signal runs in the window, each with its controller's settings."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from sumo_lwre.model.controllers.kinds import controller_of, day_controllers
from sumo_lwre.model.controllers.sheet import ControllerSettings
from sumo_lwre.model.outside_programs import OutsidePrograms
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.signals import Signal


class Running(NamedTuple):
    """A program that runs `since` that time. Its `name` is empty if the signal has no other."""

    since: float
    name: str
    settings: ControllerSettings


def programs_of(signal: Signal, plan: Plan, scenario: Scenario, end: float) -> list[Running]:
    """Return the plan's programs in the order of the day, or the signal's own where the plan does not time it."""
    begin = scenario.begin
    if isinstance(plan, OutsidePrograms):
        signal = plan.signals.get(signal.id, signal)
    if timing := plan.timings.get(signal.id):
        running = []
        for program, controller in day_controllers(signal, timing, scenario):
            name = "" if not timing.programs else f"plan {program.number}" if program.number else "transition"
            if program.since < end:
                running.append(Running(program.since, name, controller.settings(begin, end)))
        return running
    own = [(since, program) for since, program in signal.schedule if since < end] or [(begin, signal)]
    return [
        Running(since, program.program_id if own[1:] else "", _own_settings(signal, program, begin, end))
        for since, program in own
    ]


def _own_settings(signal: Signal, program: Signal, begin: float, end: float) -> ControllerSettings:
    """Each of a WAUT's programs shows its own times. All take the day's stages, so that they share their columns."""
    return controller_of(replace(program, phases=signal.lasting(program.durations).phases)).settings(begin, end)
