"""Run a plan in plain SUMO, as a child process, and record it."""

from __future__ import annotations

import random
import time
from dataclasses import replace
from pathlib import Path
from typing import Any

from sumo_lwre.inputs.other_day import on_other_day
from sumo_lwre.microsim.command import Recorders, run_folder, sumo_arguments
from sumo_lwre.microsim.following import Arrivals
from sumo_lwre.microsim.outputs import read_recording, read_whole_trips
from sumo_lwre.microsim.process import CutShortError, RunTimeoutError, StandstillError, run_sumo
from sumo_lwre.microsim.snapshot import OldStateError
from sumo_lwre.microsim.timeline import Timeline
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
    `recorders` are the fields of `Recorders`. With `whole_trips`, the run ends soon after the last of the window's
    vehicles has arrived. An older SUMO cannot tell their losses at the window's end, and takes a second run for that.
    A scenario without an end whose traffic locks for good is recorded up to the time at which that is certain.

    Raises `RunTimeoutError` after `timeout` seconds of wall time, `InputError` if SUMO refuses the scenario,
    and `EngineError` if it crashes or hangs.
    """
    deadline = None if timeout is None else time.monotonic() + timeout

    def run(scenario: Scenario, wanted: Recorders, *, may_end_early: bool = True) -> Recording:
        with run_folder(scratch) as folder:
            today = on_other_day(scenario, seed, folder, day) if other_day else scenario
            timeline = Timeline.of(scenario, whole_trips=wanted.whole_trips)
            enough = Arrivals(folder, timeline).complete if timeline.follows and may_end_early else None
            arguments = sumo_arguments(today, plan, folder, seed, wanted)
            left = None if deadline is None else deadline - time.monotonic()
            try:
                run_sumo(today, arguments, folder, timeout=left, enough=enough)
                return read_recording(today, plan, folder, seed, wanted)
            except StandstillError as standstill:
                # Giving SUMO this end from the start would keep every run going that long, and change open flows.
                return run(replace(scenario, end=standstill.time), wanted)
            except CutShortError:
                if not may_end_early:
                    raise EngineError("SUMO ended before the run did.") from None
                return run(scenario, wanted, may_end_early=False)
            except OldStateError:
                window = run(scenario, wanted._replace(whole_trips=False))
                return replace(window, followed=read_whole_trips(today, folder, seed, wanted))

    try:
        return run(scenario, Recorders(**recorders))
    except OSError as error:
        raise EngineError(f"cannot run SUMO in {scratch}: {error.strerror or error}") from error


def fresh_seeds(purpose: str, seed: int, count: int) -> list[int]:
    """Distinct SUMO seeds of ten digits, far from those that people and the optimiser pick. More only adds to them."""
    rng = random.Random(f"{purpose} {seed}")
    seeds: dict[int, None] = {}
    while len(seeds) < count:
        seeds[rng.randrange(1_000_000_000, 2_000_000_000)] = None
    return list(seeds)
