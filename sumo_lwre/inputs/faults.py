"""Collect what is wrong with the input, so that all of it is reported together."""

from __future__ import annotations

import difflib
from bisect import bisect
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from sumo_lwre.inputs import limits
from sumo_lwre.model.errors import InputError

LONGEST_QUOTE = 1000


class LimitError(InputError):
    """The input passes one of our limits, whatever SUMO would say to it."""


class TooManyFaultsError(LimitError):
    """Reading stopped, because more faults would help nobody."""


class Faults:
    """Faults stop the run once all are known; notes are only shown.

    `doubts` are those of the `lines` that count only if SUMO refuses the scenario too.
    `omissions` are those of the `notes` that tell of counted vehicles which the demand lacks.
    Reading stops after the `most` faults.
    """

    def __init__(self, most: float = limits.FAULTS) -> None:
        self._most = most
        self.omissions: list[str] = []
        self.lines: list[str] = []
        self.doubts: list[str] = []
        self.notes: list[str] = []

    def add(self, *faults: str) -> None:
        self.lines += [fault for fault in faults if fault not in self.lines]
        if len(self.lines) - len(self.doubts) > self._most:
            raise TooManyFaultsError(*self.lines[: limits.FAULTS], f"stopped after {limits.FAULTS} faults")

    def record(self, error: InputError) -> None:
        if isinstance(error, TooManyFaultsError):
            raise error
        self.add(*error.faults)

    def doubt(self, *faults: str) -> None:
        """Reading goes on however many there are, since SUMO may accept them all."""
        for fault in faults:
            if fault not in self.lines and not self.full_of_doubts:
                self.lines.append(fault)
                self.doubts.append(fault)

    @property
    def full_of_doubts(self) -> bool:
        return len(self.doubts) >= limits.FAULTS

    def drop_doubts(self) -> None:
        self.lines, self.doubts = [line for line in self.lines if line not in self.doubts], []

    def note(self, note: str) -> None:
        if note and note not in self.notes:
            self.notes.append(note)

    def left_out(self, note: str) -> None:
        """Note that counted motor traffic is missing from the demand, which is a reason to doubt the results."""
        self.note(note)
        if note not in self.omissions:
            self.omissions.append(note)

    def take_notes(self, other: Faults) -> None:
        for note in other.notes:
            (self.left_out if note in other.omissions else self.note)(note)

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
    """Users' text in quotes, cut short only if it is longer than any id, since an id must be fit to copy."""
    return repr(text if len(text) <= LONGEST_QUOTE else text[: LONGEST_QUOTE - 3] + "...")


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
