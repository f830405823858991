"""A signal program as its file has it, before any controller has read a meaning into it."""

from __future__ import annotations

import math
from collections.abc import Mapping, Set
from dataclasses import dataclass, replace

from sumo_lwre.model.signals import is_green_stage


@dataclass(frozen=True)
class WrittenPhase:
    """One `phase` element. A time that is missing, or left to a condition, is None."""

    state: str
    duration: float
    min_dur: float | None = None
    max_dur: float | None = None
    earliest_end: float | None = None
    latest_end: float | None = None
    next: tuple[int, ...] = ()
    has_target: bool = False
    name: str = ""
    yellow: float | None = None
    red: float | None = None
    passage: float | None = None

    def as_actuated(self) -> WrittenPhase:
        """An actuated controller never shows `duration`, only a time from `minDur` to `maxDur`."""
        if self.min_dur is None:
            return self
        most = math.inf if self.max_dur is None else self.max_dur
        return replace(self, duration=max(min(self.duration, most), self.min_dur) or self.duration)

    @property
    def trusted(self) -> float:
        """The least time that the program's author allowed it."""
        if self.min_dur is None or not is_green_stage(self.state):
            return self.duration
        return min(self.duration, self.min_dur)


@dataclass(frozen=True)
class WrittenProgram:
    """One `tlLogic` element of this `kind`.

    `parameters` are its params as text. Those that are times stand in `times` too, and those that are true in `flags`.
    `conditions` has the seconds of each condition that is a constant, and None for one that SUMO works out.
    With `has_logic`, it has elements other than phases and params. It is `amended` if a later element changed it.
    """

    kind: str
    program_id: str
    offset: float
    phases: tuple[WrittenPhase, ...]
    parameters: Mapping[str, str]
    times: Mapping[str, float]
    flags: Set[str]
    conditions: Mapping[str, float | None]
    has_logic: bool
    amended: bool
    xml: str
