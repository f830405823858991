"""How long work tells its caller what it is doing."""

from __future__ import annotations

from collections.abc import Callable

from sumo_lwre.model.source import Source

Progress = Callable[[str], None]
"""Takes one line at a time. A line that starts with `Note:` or `Warning:` is for the user to keep."""


def silent(message: str) -> None:
    """The `Progress` of a caller who gave none."""


def show_notes(source: Source, progress: Progress) -> None:
    """What the input layer has to say. A made-up demand is its first note, and a warning."""
    for n, note in enumerate(source.notes):
        progress(f"{'Warning' if source.synthetic_demand and not n else 'Note'}: {note}")
