"""Adaptive control of a running SUMO: sensors in, signal states out."""

from __future__ import annotations

import time
from functools import partial
from typing import Any

from sumo_lwre.control.controller import Briefing, PolicyMaker, PolicyRunner, Shown
from sumo_lwre.control.horizon import RollingHorizon
from sumo_lwre.microsim.sensors import Sensors, emission_rate
from sumo_lwre.model.circles import in_circles
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.observation import Observation

REHEARSAL = 8.0  # seconds on empty roads, in which every signal makes a forecast


def _rehearse(briefing: Briefing, policy: PolicyMaker) -> None:
    """Have the model compiled now: during the run, that pause would look like a hung SUMO."""
    controller, scenario = PolicyRunner(briefing, policy), briefing.scenario
    for tick in range(round(REHEARSAL / scenario.step_length)):
        now = scenario.start + tick * scenario.step_length
        controller.step(now, partial(Observation, now, ()), lambda signal: Shown())


class AdaptivePilot:
    """Joins SUMO's sensors and signals to a controller, and times its decisions."""

    def __init__(self, briefing: Briefing, policy: PolicyMaker = RollingHorizon) -> None:
        _rehearse(briefing, policy)
        self.controller, self._scenario = PolicyRunner(briefing, policy), briefing.scenario
        self._sensors = Sensors()
        self._circles = {
            name: (centre, circle.metres)
            for name, circle in in_circles(self._scenario.local_pollutants).items()
            if (centre := circle.centre(self._scenario.roads))
        }
        self._time: float | None = None
        self.decision_seconds: list[float] = []

    def step(self, sumo: Any) -> None:
        now, started, lights = sumo.simulation.getTime(), time.process_time(), sumo.trafficlight
        if self._time is None:
            self._check(sumo)
        elif now > max(self._time, self._scenario.begin):  # a warm-up's grams count against no cap
            self.controller.prices.spend(partial(emission_rate, sumo, circles=self._circles), now - self._time, now)
        self._time, decided = now, False

        def observe() -> Observation:
            nonlocal decided
            decided = True
            return self._sensors.observe(sumo)

        def shown(signal: str) -> Shown:
            state, program = lights.getRedYellowGreenState(signal), lights.getProgram(signal)
            return Shown(state, program, lights.getPhase(signal), lights.getSpentDuration(signal))

        for signal, state in self.controller.step(now, observe, shown).items():
            lights.setRedYellowGreenState(signal, state)
        if decided:
            self.decision_seconds.append(time.process_time() - started)

    def _check(self, sumo: Any) -> None:
        scenario, name = self._scenario, (self._scenario.config or self._scenario.net).name
        running = set(sumo.trafficlight.getIDList())
        faults = [f"{name}: the simulation has no signal '{s.id}'" for s in scenario.signals if s.id not in running][:3]
        if abs((step := sumo.simulation.getDeltaT()) - scenario.step_length) > 1e-6:
            faults.append(f"{name}: has steps of {scenario.step_length:g} s, but the simulation has {step:g} s")
        if faults:
            raise InputError(*faults)
