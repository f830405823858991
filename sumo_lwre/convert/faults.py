"""Collect what is wrong with the input, so that all of it is reported together."""

from __future__ import annotations

import difflib
from bisect import bisect
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from sumo_lwre.convert import limits
from sumo_lwre.model.errors import InputError


class TooManyFaultsError(InputError):
    """Reading stopped, because more faults would help nobody."""


class Faults:
    """Faults stop the run once all are known; notes are only shown."""

    def __init__(self) -> None:
        self.lines: list[str] = []
        self.notes: list[str] = []

    def add(self, *faults: str) -> None:
        self.lines += [fault for fault in faults if fault not in self.lines]
        if len(self.lines) > limits.FAULTS:
            raise TooManyFaultsError(*self.lines[: limits.FAULTS], f"stopped after {limits.FAULTS} faults")

    def record(self, error: InputError) -> None:
        if isinstance(error, TooManyFaultsError):
            raise error
        self.add(*error.faults)

    def note(self, note: str) -> None:
        if note and note not in self.notes:
            self.notes.append(note)

    @contextmanager
    def collecting(self) -> Iterator[None]:
        """Record an `InputError` of the block and go on."""
        try:
            yield
        except InputError as error:
            self.record(error)

    def check(self) -> None:
        if self.lines:
            raise InputError(*self.lines)


def quoted(text: str) -> str:
    """Users' text in quotes, cut short if it is long."""
    return repr(text if len(text) <= 80 else text[:77] + "...")


def closest(name: str, known: Iterable[str]) -> str:
    """A hint such as ` (closest: 'E12.0')`, or empty if nothing is alike."""
    folded = {candidate.casefold(): candidate for candidate in known}
    wanted, ordered = name[:200].casefold(), sorted(folded)
    middle = bisect(ordered, wanted)  # comparing with every id of a city would take seconds
    matches = difflib.get_close_matches(wanted, ordered[max(0, middle - 2000) : middle + 2000], n=1)
    return f" (closest: {quoted(folded[matches[0]])})" if matches else ""


def some(names: Iterable[str], most: int = 5) -> str:
    """The first few names, quoted, and how many more there are."""
    every = list(names)
    return ", ".join(map(quoted, every[:most])) + (f" and {len(every) - most} more" if len(every) > most else "")
