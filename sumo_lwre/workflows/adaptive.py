"""Adaptive control of a running SUMO: sensors in, signal states out."""

from __future__ import annotations

import time
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from sumo_lwre.control.averages import averaged
from sumo_lwre.control.controller import Briefing, Controller, PolicyMaker, Shown
from sumo_lwre.control.horizon import RollingHorizon
from sumo_lwre.convert.goals import parse_objective
from sumo_lwre.convert.scenario import build_scenario
from sumo_lwre.convert.source import load_source
from sumo_lwre.emissions.fit import fit_calibration
from sumo_lwre.microsim.batch import simulate
from sumo_lwre.microsim.sensors import Sensors, emission_rate
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.goals import Objective
from sumo_lwre.model.observation import Observation
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.plan_file import read_plan
from sumo_lwre.model.source import Source
from sumo_lwre.workflows.folder import DEFAULT_FOLDER, OutputFolder
from sumo_lwre.workflows.progress import Progress, show_notes, silent

REHEARSAL = 8.0  # seconds on empty roads, in which every signal makes a forecast
SURVEY_SEED = 1_000_003  # added to the run's seed, so that the survey sees other traffic than the run


class AdaptiveController:
    """Times the signals of a simulation that you run yourself, through `traci` or `libsumo`.

    The scenario and its options are those of `run`. Making a controller costs one run of plain SUMO, in a
    process of its own and with scratch files in `output`, which gives the mean flows and turning shares.
    `plan` is a plan.json: the starting point, and the caps to keep. One controller serves one simulation.
    """

    def __init__(
        self,
        scenario: str | Path,
        *,
        routes: Iterable[str | Path] = (),
        additional: Iterable[str | Path] = (),
        begin: float | None = None,
        end: float | None = None,
        counts: str | Path | None = None,
        plan: str | Path | None = None,
        objective: str = "delay",
        output: str | Path = DEFAULT_FOLDER,
        seed: int = 0,
        progress: Progress | None = None,
    ) -> None:
        progress = progress or silent
        with OutputFolder(output) as folder:
            source = load_source(
                scenario, routes=routes, additional=additional, begin=begin, end=end, counts=counts, folder=folder.path
            )
            show_notes(source, progress)
            briefing = brief(
                source,
                Plan() if plan is None else read_plan(plan, source, progress),
                parse_objective(objective, source),
                seed=seed,
                scratch=folder.scratch,
                progress=progress,
            )
        self._pilot = AdaptivePilot(briefing)

    def step(self, sumo: Any) -> None:
        """Set the signals. Call it before every `simulationStep`, with `traci`, `libsumo` or a connection."""
        self._pilot.step(sumo)

    @property
    def remaining_g(self) -> dict[str, float]:
        """The grams left of each of the plan's caps, by its name; negative once it is broken."""
        return {b.cap.name: b.cap.limit - b.used for b in self._pilot.controller.prices.budgets}


def brief(
    source: Source, plan: Plan, objective: Objective, *, seed: int, scratch: Path, progress: Progress
) -> Briefing:
    """Survey the traffic in a run of its own, and keep only its averages."""
    if all(signal.left_alone for signal in source.signals):
        raise InputError(f"{(source.config or source.net).name}: has no signal that can be timed; `inspect` says why.")
    pollutants = sorted({objective.emitted, *(cap.pollutant for cap in plan.caps)} - {""})
    progress("Surveying mean flows and turning shares in a separate run")
    survey_seed = (seed + SURVEY_SEED) % 2**31
    survey = simulate(source, plan, seed=survey_seed, scratch=scratch, emissions=bool(pollutants), journeys=True)
    scenario = averaged(build_scenario(source, survey))
    edges = [link.edge for link in scenario.network.links]
    relations = fit_calibration(source, [survey], pollutants=pollutants, edges=edges).relations if pollutants else {}
    return Briefing(source, scenario, plan, objective, relations, seed)


def _rehearse(briefing: Briefing, policy: PolicyMaker) -> None:
    """Have the model compiled now: during the run, that pause would look like a hung SUMO."""
    controller, source = Controller(briefing, policy), briefing.source
    for tick in range(round(REHEARSAL / source.step_length)):
        now = source.begin + tick * source.step_length
        controller.step(now, partial(Observation, now, ()), lambda signal: Shown())


class AdaptivePilot:
    """Joins SUMO's sensors and signals to a controller, and times its decisions."""

    def __init__(self, briefing: Briefing, policy: PolicyMaker = RollingHorizon) -> None:
        _rehearse(briefing, policy)
        self.controller, self._source = Controller(briefing, policy), briefing.source
        self._sensors = Sensors()
        self._time: float | None = None
        self._decision_seconds: list[float] = []

    def step(self, sumo: Any) -> None:
        now, started, lights = sumo.simulation.getTime(), time.process_time(), sumo.trafficlight
        if self._time is None:
            self._check(sumo)
        elif now > self._time:
            self.controller.prices.spend(partial(emission_rate, sumo), now - self._time, now)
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
            self._decision_seconds.append(time.process_time() - started)

    def _check(self, sumo: Any) -> None:
        source, name = self._source, (self._source.config or self._source.net).name
        running = set(sumo.trafficlight.getIDList())
        faults = [f"{name}: the simulation has no signal '{s.id}'" for s in source.signals if s.id not in running][:3]
        if abs((step := sumo.simulation.getDeltaT()) - source.step_length) > 1e-6:
            faults.append(f"{name}: has steps of {source.step_length:g} s, but the simulation has {step:g} s")
        if faults:
            raise InputError(*faults)

    def summary(self) -> dict[str, Any]:
        """Processor seconds per decision, which covers all signals and the reading of the sensors."""
        seconds = np.array(self._decision_seconds or [0.0])
        spread = {"mean": seconds.mean(), "p99": np.quantile(seconds, 0.99), "max": seconds.max()}
        return {"decisions": len(self._decision_seconds), "decision_s": {k: float(v) for k, v in spread.items()}}
