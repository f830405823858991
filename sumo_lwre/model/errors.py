"""The errors that the package raises on purpose, each with its exit code."""

from __future__ import annotations


class LwreError(Exception):
    """A failure whose message is written for the user."""

    exit_code = 1


class EngineError(LwreError):
    """SUMO, the solver or a worker failed."""


class InputError(LwreError, ValueError):
    """Bad input. Each fault is one line that names the file and the cause."""

    exit_code = 2

    def __init__(self, *faults: str) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        return "\n".join(self.faults)


def require(*rules: tuple[bool, str]) -> None:
    """Raise one `InputError` with the fault of each rule that does not hold."""
    if faults := [fault for holds, fault in rules if not holds]:
        raise InputError(*faults)


class InfeasibleCapsError(LwreError):
    """No plan meets the caps."""

    exit_code = 3
