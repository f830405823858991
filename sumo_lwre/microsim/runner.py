"""Run a scenario through the TraCI API, with a pilot that sets the signals, and record it."""

from __future__ import annotations

import math
import os
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, Literal, Protocol

from sumo_lwre.inputs.binaries import sumo_binary, sumo_environment
from sumo_lwre.microsim.child import ChildFailedError, Heartbeat, call_in_child
from sumo_lwre.microsim.command import Recorders, run_file, run_folder, sumo_arguments
from sumo_lwre.microsim.outputs import read_recording
from sumo_lwre.microsim.process import HANG_SECONDS, STANDSTILL_SECONDS, sumo_failure
from sumo_lwre.microsim.rows import rows
from sumo_lwre.model.controllers.kinds import controller_of
from sumo_lwre.model.errors import EngineError, InputError
from sumo_lwre.model.goals import POLLUTANTS
from sumo_lwre.model.plan import Plan, Timing
from sumo_lwre.model.recording import Recording
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.signals import Signal

Engine = Literal["libsumo", "sumo", "sumo-gui"]
"""libsumo, or the program that `traci` starts."""

GUI_OPTIONS = ("--start", "--quit-on-end", "--delay", "50")
_CHUNK = 4096  # steps of a plan that are worked out at a time


class Pilot(Protocol):
    """Sets the signals. `sumo` is libsumo, traci or one of its connections."""

    decision_seconds: list[float]
    """Processor time of each decision, which covers all signals and the reading of the sensors."""

    def step(self, sumo: Any) -> None:
        """Called before each simulation step."""


@dataclass(frozen=True, eq=False)
class Drive:
    """`shown` has each signal's (time, state) changes, and `decision_seconds` are the pilot's.

    `trip_emissions_g` sums what each vehicle emitted. It is about 1% over the recording's sum by edge,
    which leaves out the step in which a vehicle enters.
    """

    recording: Recording
    trip_emissions_g: Mapping[str, float]
    shown: Mapping[str, Sequence[tuple[float, str]]]
    decision_seconds: Sequence[float]


def left_to_sumo(scenario: Scenario, plan: Plan, *, adaptive: bool = False) -> Plan:
    """The timings that SUMO must load as programs: those with detectors, and those that a WAUT would displace."""
    timed = ((signal, plan.timings[signal.id]) for signal in scenario.signals if signal.id in plan.timings)

    def is_left(signal: Signal, timing: Timing) -> bool:
        controller = controller_of(signal, timing)
        return bool(signal.switch_times) or not controller.steerable or (controller.responds and not adaptive)

    return Plan({signal.id: timing for signal, timing in timed if is_left(signal, timing)})


class PlanPilot:
    """Shows a plan's fixed times. The other signals run the programs that SUMO has loaded."""

    def __init__(self, scenario: Scenario, plan: Plan) -> None:
        self._begin, self._step = scenario.begin, scenario.step_length
        piloted = plan.timings.keys() - left_to_sumo(scenario, plan).timings.keys()
        self._timed = [(signal, plan.timings[signal.id]) for signal in scenario.signals if signal.id in piloted]
        self._phases: list[list[int]] = [[] for _ in self._timed]
        self.decision_seconds: list[float] = []

    def step(self, sumo: Any) -> None:
        k = round((sumo.simulation.getTime() - self._begin) / self._step)
        for (signal, timing), phases in zip(self._timed, self._phases, strict=True):
            if k >= len(phases):
                phases[:] = timing.phases(self._begin, 2 * k + _CHUNK, self._step).tolist()
            if k == 0 or phases[k] != phases[k - 1]:
                sumo.trafficlight.setRedYellowGreenState(signal.id, timing.states(signal)[phases[k]])


def drive(
    scenario: Scenario,
    pilot: Callable[[], Pilot],
    *,
    seed: int,
    scratch: Path,
    programs: Plan | None = None,
    interval: float = 60.0,
    engine: Engine = "libsumo",
    on_time: Heartbeat = lambda now: None,
    patience: float = HANG_SECONDS,
) -> Drive:
    """One run in a child process, in which the picklable `pilot` is called to make the pilot.

    SUMO loads the `programs`. `on_time` hears the simulation time now and then. SUMO counts as hung after `patience`
    seconds without a step, plus a second for each megabyte of input; never in the GUI, which its user may pause.
    """
    if engine == "sumo-gui" and sys.platform == "linux" and not os.environ.get("DISPLAY"):
        raise InputError("--gui needs a display, and DISPLAY is not set.")
    binary = sumo_binary("sumo" if engine == "libsumo" else engine)
    megabytes = sum(path.stat().st_size for path in (scenario.net, *scenario.routes, *scenario.additional)) / 1e6
    patience = math.inf if engine == "sumo-gui" else patience + megabytes
    try:
        with run_folder(scratch) as folder:
            wanted = Recorders(interval, approaches=True)
            arguments = sumo_arguments(scenario, programs or Plan(), folder, seed, wanted)
            arguments[arguments.index("--device.emissions.probability") + 1] = "1"
            command = [str(binary), "--no-step-log", *arguments, *(GUI_OPTIONS if engine == "sumo-gui" else ())]
            job, log = partial(_simulate, scenario, pilot, engine, command, folder), folder / f"{folder.name}.log"
            try:
                shown, decisions = call_in_child(
                    job, log=log, environment=sumo_environment(), patience=patience, on_beat=on_time
                )
            except ChildFailedError as failure:
                if failure.code is None:
                    raise EngineError(f"SUMO hung: it made no step for {patience:.0f} s and was stopped.") from None
                raise sumo_failure(scenario, log.read_text(errors="replace"), failure.code, folder) from None
            recording = read_recording(scenario, programs or Plan(), folder, seed, wanted)
            return Drive(recording, _trip_emissions(folder), shown, decisions)
    except OSError as error:
        raise EngineError(f"cannot run SUMO in {scratch}: {error.strerror or error}") from error


def _trip_emissions(folder: Path) -> dict[str, float]:
    grams = dict.fromkeys(POLLUTANTS, 0.0)
    for trip in rows(run_file(folder, "trips")):
        for emitted in trip.iter("emissions"):
            for pollutant in POLLUTANTS:
                grams[pollutant] += float(emitted.attrib[f"{pollutant}_abs"]) / 1000
    return grams


def _simulate(
    scenario: Scenario,
    make_pilot: Callable[[], Pilot],
    engine: Engine,
    command: list[str],
    folder: Path,
    beat: Heartbeat,
) -> tuple[dict[str, list[tuple[float, str]]], list[float]]:
    """The child's job."""
    if engine == "libsumo":
        import libsumo as sumo

        start = sumo.start
    else:
        import traci as sumo

        # Left to choose the port, traci starts a SUMO that refuses its input sixty times over.
        start = partial(sumo.start, port=sumo.getFreeSocketPort())

    pilot = make_pilot()
    beat(scenario.begin)
    os.chdir(folder)
    try:
        start(command)
        shown = _steps(sumo, scenario, pilot, beat)
        sumo.close()
    except (sumo.TraCIException, sumo.FatalTraCIError) as error:
        # libsumo raises what the program would print. Through a socket, SUMO has had its own say.
        sys.exit(f"Error: {error}" if engine == "libsumo" else f"{engine} ended before the run did: {error}")
    return shown, pilot.decision_seconds


def _steps(sumo: Any, scenario: Scenario, pilot: Pilot, beat: Heartbeat) -> dict[str, list[tuple[float, str]]]:
    """Step to where plain SUMO would stop, or to where traffic without an end has locked for good."""
    shown: dict[str, list[tuple[float, str]]] = {signal.id: [] for signal in scenario.signals}
    now, moved = sumo.simulation.getTime(), scenario.last_departure
    while True:
        pilot.step(sumo)
        sumo.simulationStep()
        for signal, changes in shown.items():
            state = sumo.trafficlight.getRedYellowGreenState(signal)  # of the step just made
            if not changes or changes[-1][1] != state:
                changes.append((now, state))
        now = sumo.simulation.getTime()
        beat(now)
        if scenario.end is not None:
            if now >= scenario.end:
                return shown
        elif not sumo.simulation.getMinExpectedNumber() or now - moved >= STANDSTILL_SECONDS:
            return shown
        elif sumo.simulation.getDepartedNumber() or sumo.simulation.getArrivedNumber():
            moved = max(moved, now)
