"""Every decision that depends on the clock, written down so that the same work can be done again."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel

from sumo_lwre.model.errors import InputError
from sumo_lwre.model.stored import Stored, read_stored
from sumo_lwre.optimizer.settings import Settings

T = TypeVar("T")


class Work(Stored):
    settings: Settings
    decisions: list[tuple[str, Any]]
    complete: bool
    sumo_runs: int
    model_plans: int

    def settings_for(self, given: Settings) -> Settings:
        """This work's settings, which replace those `given` if they are for the same inputs."""
        if given.scenario != self.settings.scenario:
            raise InputError("--repeat: that work was done on another scenario, window or demand")
        if given.calibrated != self.settings.calibrated:
            raise InputError(f"--repeat: that work was done {'without' if given.calibrated else 'with'} --calibration")
        return self.settings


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
