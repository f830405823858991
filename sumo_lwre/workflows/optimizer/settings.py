"""The options of an optimisation: their checks and their defaults."""

from __future__ import annotations

import hashlib
import math
from typing import Literal, get_args

from pydantic import Field

from sumo_lwre.model.errors import InputError
from sumo_lwre.model.plan import TimingKind
from sumo_lwre.model.source import Source
from sumo_lwre.model.stored import Stored
from sumo_lwre.workflows.optimizer.goals import DEFAULT_CONFIDENCE, Goals
from sumo_lwre.workflows.workers import Workers

Method = Literal["auto", "milp", "search"]
MOST_SLOTS = 16
PRELOAD = ("sumo_lwre.workflows.optimizer.trials",)


class Settings(Stored):
    """All that shapes the work, beside the clock. `slots` plans are tried in each round."""

    seed: int = Field(ge=0)
    time_limit: float = Field(gt=0)
    slots: int = Field(ge=2, le=MOST_SLOTS)
    timing: TimingKind = "splits"
    method: Method = "auto"
    objective: str = "delay"
    caps: tuple[str, ...] = ()
    equity: tuple[str, ...] = ()
    confidence: float = Field(default=DEFAULT_CONFIDENCE, ge=0.5, lt=1)
    exact: bool = False
    respect_max_dur: bool = False
    calibrated: bool = False
    scenario: str = ""


def check_options(
    time_limit: float | None, seed: int, *, timing: str, method: str = "auto", confidence: float = DEFAULT_CONFIDENCE
) -> None:
    rules = (
        (time_limit is None or 0 < time_limit < math.inf, f"--time-limit must be above 0 s, not {time_limit}"),
        (seed >= 0, f"--seed must not be negative, as {seed} is"),
        (timing in get_args(TimingKind), f"--timing is one of {', '.join(get_args(TimingKind))}, not {timing!r}"),
        (method in get_args(Method), f"--method is one of {', '.join(get_args(Method))}, not {method!r}"),
        (0.5 <= confidence < 1, f"--confidence must be at least 0.5 and under 1, not {confidence}"),
    )
    if faults := [fault for holds, fault in rules if not holds]:
        raise InputError(*faults)


def default_time_limit(source: Source, goals: Goals) -> float:
    seconds = 30 + 15 * sum(not signal.left_alone for signal in source.signals) + source.vehicles / 25
    return 10.0 * round(min(3600, seconds * (1.5 if goals.watched else 1)) / 10)


def deadline(began: float, time_limit: float) -> float:
    """When the last run must end. The rest covers Python's start, and the writing of the result."""
    return began + time_limit - min(0.25 * time_limit, 3.0 + 0.02 * time_limit)


def slots_for(pool: Workers) -> int:
    return min(max(2, pool.count), MOST_SLOTS)


def fingerprint(source: Source) -> str:
    signals = [(signal.id, signal.phases, signal.offset) for signal in source.signals]
    facts = signals, list(source.roads.edges), source.begin, source.end, source.vehicles, source.last_departure
    return hashlib.sha256(ascii(facts).encode()).hexdigest()[:16]
