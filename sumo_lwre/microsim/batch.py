"""Run a plan in plain SUMO, as a child process, and record it."""

from __future__ import annotations

import random
from dataclasses import replace
from pathlib import Path
from typing import Any

from sumo_lwre.inputs.other_day import on_other_day
from sumo_lwre.microsim.command import Recorders, run_folder, sumo_arguments
from sumo_lwre.microsim.outputs import read_recording
from sumo_lwre.microsim.process import RunTimeoutError, StandstillError, run_sumo
from sumo_lwre.model.errors import EngineError
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.recording import Recording
from sumo_lwre.model.scenario import Scenario

__all__ = ["RunTimeoutError", "fresh_seeds", "simulate"]


def simulate(
    scenario: Scenario,
    plan: Plan,
    *,
    seed: int,
    scratch: Path,
    timeout: float | None = None,
    other_day: bool = False,
    day: int = 0,
    **recorders: Any,
) -> Recording:
    """One run with SUMO's `seed`; `Plan()` runs the scenario's own programs. Nothing stays in `scratch`.

    With `other_day`, the seed draws the demand afresh too: from counted date number `day`, if there are several.
    `recorders` are the fields of `Recorders`.
    A scenario without an end whose traffic locks for good is recorded up to the time at which that is certain.

    Raises `RunTimeoutError` after `timeout` seconds of wall time, `InputError` if SUMO refuses the scenario,
    and `EngineError` if it crashes or hangs.
    """

    def run(scenario: Scenario, timeout: float | None) -> Recording:
        with run_folder(scratch) as folder:
            wanted = Recorders(**recorders)
            scenario = on_other_day(scenario, seed, folder, day) if other_day else scenario
            run_sumo(scenario, sumo_arguments(scenario, plan, folder, seed, wanted), folder, timeout=timeout)
            return read_recording(scenario, plan, folder, seed, wanted)

    try:
        try:
            return run(scenario, timeout)
        except StandstillError as standstill:
            # Giving SUMO this end from the start would keep every run going that long, and change open flows.
            left = None if timeout is None else timeout - standstill.elapsed
            return run(replace(scenario, end=standstill.time), left)
    except OSError as error:
        raise EngineError(f"cannot run SUMO in {scratch}: {error.strerror or error}") from error


def fresh_seeds(purpose: str, seed: int, count: int) -> list[int]:
    """Distinct SUMO seeds of ten digits, far from those that people and the optimiser pick. More only adds to them."""
    rng = random.Random(f"{purpose} {seed}")
    seeds: dict[int, None] = {}
    while len(seeds) < count:
        seeds[rng.randrange(1_000_000_000, 2_000_000_000)] = None
    return list(seeds)
