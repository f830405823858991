"""Run a plan in plain SUMO, as a child process, and record it."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from sumo_lwre.microsim.command import run_folder, sumo_arguments
from sumo_lwre.microsim.outputs import read_recording
from sumo_lwre.microsim.process import STEP_LOG, RunTimeoutError, StandstillError, run_sumo
from sumo_lwre.model.errors import EngineError
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.recording import Recording
from sumo_lwre.model.source import Source

__all__ = ["RunTimeoutError", "simulate"]


def simulate(
    source: Source,
    plan: Plan,
    *,
    seed: int,
    scratch: Path,
    interval: float = 60.0,
    emissions: bool = True,
    journeys: bool = False,
    traffic: bool = True,
    jitter: float = 0.0,
    timeout: float | None = None,
) -> Recording:
    """One run with SUMO's `seed`; `Plan()` runs the scenario's own programs. Nothing stays in `scratch`.

    `interval` is the recording's period in seconds. `jitter` puts off each departure by up to so many seconds.
    Without `traffic`, which is quicker, the recording's distances, counts and time losses by edge are zero.
    A scenario without an end whose traffic locks for good is recorded up to the time at which that is certain.

    Raises `RunTimeoutError` after `timeout` seconds of wall time, `InputError` if SUMO refuses the scenario,
    and `EngineError` if it crashes or hangs.
    """

    def run(source: Source, timeout: float | None) -> Recording:
        with run_folder(scratch) as folder:
            arguments = sumo_arguments(
                source,
                plan,
                folder,
                seed=seed,
                interval=interval,
                emissions=emissions,
                journeys=journeys,
                traffic=traffic,
                jitter=jitter,
                step_log=STEP_LOG,
            )
            run_sumo(source, arguments, folder, timeout=timeout)
            return read_recording(source, folder, seed=seed, interval=interval, emissions=emissions, journeys=journeys)

    try:
        try:
            return run(source, timeout)
        except StandstillError as standstill:
            # Giving SUMO this end from the start would keep every run going that long, and change open flows.
            left = None if timeout is None else timeout - standstill.elapsed
            return run(replace(source, end=standstill.time), left)
    except OSError as error:
        raise EngineError(f"cannot run SUMO in {scratch}: {error.strerror or error}") from error
