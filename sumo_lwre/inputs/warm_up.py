"""How long traffic runs before the window, and how a file that we write says where its window begins."""

from __future__ import annotations

import contextlib
import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from sumo_lwre.inputs import limits
from sumo_lwre.inputs.config import Config
from sumo_lwre.inputs.departures import Departures
from sumo_lwre.inputs.faults import Faults
from sumo_lwre.inputs.values import parse_duration, parse_typed_time, seconds_text
from sumo_lwre.inputs.window import span_text
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.roads import Roads
from sumo_lwre.model.warm_up import default_warm_up

_HEAD_BYTES = 1000
_SECONDS = rb"(\d+(?:\.\d+)?) s"
_MARK = re.compile(rb"The window lasts from %b (?:on|to %b), after a warm-up of %b\." % (_SECONDS, _SECONDS, _SECONDS))


class Window(NamedTuple):
    """The times that count, and the seconds of `warm_up` before them."""

    begin: float
    end: float | None
    warm_up: float

    @property
    def start(self) -> float:
        return self.begin - self.warm_up

    @property
    def mark(self) -> str:
        """The sentence by which a comment at the top of a route file or a configuration tells of this window."""
        return f"The window lasts {span_text(self.begin, self.end)}, after a warm-up of {seconds_text(self.warm_up)} s."


def marked_window(paths: Iterable[Path]) -> Window | None:
    """Return the window of the first of these files that has a `Window.mark` at its top."""
    for path in filter(Path.is_file, paths):
        with contextlib.suppress(OSError), path.open("rb") as stream:
            if found := _MARK.search(stream.read(_HEAD_BYTES)):
                return Window(float(found[1]), float(found[2]) if found[2] else None, float(found[3]))
    return None


def parse_warm_up(given: float | str) -> float:
    """Return the seconds that a user means by a number, a duration such as 10m, or H:M:S."""
    text = str(given)
    try:
        seconds = parse_typed_time(text) if ":" in text else parse_duration(text)
    except ValueError:
        raise InputError(f"--warm-up {text}: give seconds, or a unit as in 90s or 10m") from None
    if not 0 <= seconds <= limits.LEAD_IN:
        raise InputError(f"--warm-up {text}: must be from 0 to {limits.LEAD_IN / 3600:g} hours")
    return seconds


@dataclass(frozen=True)
class WarmUp:
    """The seconds that were `asked` for, if any. By default, a warm-up starts no earlier than `earliest`."""

    asked: float | None
    earliest: float

    def seconds(self, config: Config, roads: Roads) -> float:
        """Return the length of the warm-up before the configuration's begin, in whole steps."""
        room = config.begin - (self.earliest if self.asked is None else 0.0)
        steps = math.floor(max(0.0, min(self._wanted(roads), room)) / config.step_length + 1e-9)
        return round(steps * config.step_length, 3)

    def settle(self, config: Config, roads: Roads, departures: Departures, faults: Faults, *, made: bool) -> None:
        """Drop a warm-up that would have no traffic, and tell the user how the window starts.

        With `made`, the demand is ours, so a warm-up is expected without being asked for.
        """
        expected = bool(self.asked) or (made and self.asked is None)
        if expected and config.begin < self._wanted(roads):
            streets = "streets that are not yet full" if config.warm_up else "empty streets"
            faults.note(f"no warm-up is possible before time 0, so the window starts on {streets}; begin later with -b")
        if config.warm_up and not (departures.warming or (self.asked and departures.from_the_start)):
            if expected:
                faults.note(
                    f"no vehicle departs in the {seconds_text(config.warm_up)} s before the window, so there is no"
                    " warm-up; begin later with -b"
                )
            config.warm_up = 0.0
        if config.warm_up:
            before = span_text(config.begin - config.warm_up, config.begin)
            faults.note(f"a warm-up {before} fills the streets, and is not counted; --warm-up sets its length")

    def _wanted(self, roads: Roads) -> float:
        return default_warm_up(roads) if self.asked is None else self.asked
