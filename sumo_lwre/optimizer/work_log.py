"""Every decision that depends on the clock, written down so that the same work can be done again."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel

from sumo_lwre.model.errors import InputError
from sumo_lwre.model.rules import Rules
from sumo_lwre.model.stored import Stored, read_stored
from sumo_lwre.optimizer.settings import Settings

T = TypeVar("T")
# These settings steer the search. The others say what is asked of the plan.
_STEERING = ("time_limit", "seed", "method", "exact")


class Work(Stored):
    settings: Settings
    decisions: list[tuple[str, Any]]
    complete: bool
    sumo_runs: int
    model_plans: int

    def check_options(self, given: Mapping[str, Any]) -> tuple[list[str], list[str]]:
        """Compare the options beside --repeat, by their names in `Settings`, with the recorded ones.

        Return the recorded options that take the place of defaults, and a warning for each given option that would
        only have steered the search. Raises `InputError` if they ask for another plan than this work gives.
        """
        defaults = {name: field.default for name, field in Settings.model_fields.items()} | {"seed": 0}
        taken, warnings, faults = [], [], []
        for name, value in given.items():
            recorded = getattr(self.settings, name)
            if _agrees(value, recorded) or (name in ("time_limit", "demand") and value is None):
                continue
            if value == defaults[name]:
                taken.append(_typed(name, recorded))
            elif name in _STEERING:
                cause = f"--repeat does the recorded work, which had {_typed(name, recorded)}"
                warnings.append(f"{_typed(name, value)} had no effect, as {cause}.")
            else:
                fix = "leave out one of the two"
                faults.append(f"{_typed(name, value)}: the work of --repeat had {_typed(name, recorded)}; {fix}")
        if faults:
            raise InputError(*faults)
        return taken, warnings

    def settings_for(self, given: Settings) -> Settings:
        """This work's settings, which replace those `given` if they are for the same inputs."""
        if given.scenario != self.settings.scenario:
            raise InputError("--repeat: that work was done on another scenario, window or demand")
        if given.calibrated != self.settings.calibrated:
            raise InputError(f"--repeat: that work was done {'without' if given.calibrated else 'with'} --calibration")
        return self.settings


def _agrees(value: object, recorded: object) -> bool:
    """Whether an option asks for nothing but what was recorded. Caps and rules may be given in part."""
    if isinstance(value, Rules) and value != Rules():
        return all(getattr(value, key) == getattr(recorded, key) for key in value.model_dump(exclude_defaults=True))
    if value and isinstance(value, tuple) and isinstance(recorded, tuple):
        return set(value) <= set(recorded)
    return value == recorded


def _typed(name: str, value: object) -> str:
    """Return a setting as a user would type it."""
    if isinstance(value, Rules):
        rules = value.model_dump_json(exclude_defaults=True)
        return "no rules" if value == Rules() else f"the rules {rules if len(rules) <= 200 else rules[:197] + '...'}"
    flag = "--cap" if name == "caps" else f"--{name.replace('_', '-')}"
    if value is None or value is False or value == ():
        return f"no {flag}"
    if isinstance(value, tuple):
        return " ".join(f"{flag} {item}" for item in value)
    if value is True:
        return flag
    return f"{flag} {value:g}" if isinstance(value, float) else f"{flag} {value}"


class _Summary(BaseModel):
    format_version: int
    work: Work


def read_work(path: str | Path) -> Work:
    path = Path(path) / "summary.json" if Path(path).is_dir() else Path(path)
    work = read_stored(path, _Summary, kind="summary of optimize").work
    if not work.complete:
        raise InputError(f"{path.name}: that run was interrupted, so its work cannot be repeated")
    return work


class WorkLog:
    """Given `earlier` decisions, it repeats them instead of asking the clock."""

    def __init__(self, earlier: Sequence[tuple[str, Any]] | None = None) -> None:
        self.repeating = earlier is not None
        self.entries: list[tuple[str, Any]] = []
        self._earlier = iter(earlier or ())

    def decide(self, name: str, choose: Callable[[], T]) -> T:
        if self.repeating:
            return self.recall(name)  # type: ignore[no-any-return]
        value = choose()
        self.note(name, value)
        return value

    def recall(self, name: str) -> Any:
        """What the earlier run noted at this point; None if there was no earlier run."""
        if not self.repeating:
            return None
        entry = next(self._earlier, None)
        if entry is None or entry[0] != name:
            raise InputError("--repeat: the recorded work does not fit; the scenario or the release has changed")
        self.entries.append(entry)
        return entry[1]

    def note(self, name: str, value: object) -> None:
        if not self.repeating:
            self.entries.append((name, value))
