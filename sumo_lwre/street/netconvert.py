"""Run SUMO's netconvert on files that we wrote."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from sumo_lwre.inputs.binaries import sumo_binary
from sumo_lwre.inputs.routing import run_tool
from sumo_lwre.model.compass import Point

_ALWAYS = ("--xml-validation", "never", "--xml-validation.net", "never", "--no-warnings")


def netconvert(words: Sequence[str], scratch: Path) -> None:
    """Run it in `scratch`, where the files that the words name must be. Raises `EngineError` if it fails."""
    run_tool("netconvert", [sumo_binary("netconvert"), *words, *_ALWAYS], scratch)


def points_of(shape: str) -> list[Point]:
    """Return the points of a `shape` attribute, without their heights."""
    return [(float(x), float(y)) for x, y, *_ in (point.split(",") for point in shape.split())]
