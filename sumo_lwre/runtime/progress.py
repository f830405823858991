"""How long work tells its caller what it is doing."""

from __future__ import annotations

from collections.abc import Callable

Progress = Callable[[str], None]
"""Takes one line at a time. A line that starts with `Note:` or `Warning:` is for the user to keep."""


def silent(message: str) -> None:
    """The `Progress` of a caller who gave none."""
