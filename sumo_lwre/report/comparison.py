"""The readers that the optimiser's summary takes from the comparison."""

from __future__ import annotations

from collections.abc import Callable

from sumo_lwre.model.recording import Recording
from sumo_lwre.scoring.comparison import half_widths
from sumo_lwre.scoring.measures import grams, mode_delay

__all__ = ["delay_of", "grams_of", "half_widths"]


def grams_of(pollutant: str, edges: tuple[str, ...] = ()) -> Callable[[Recording], float]:
    return grams(pollutant, edges).read


def delay_of(mode: str) -> Callable[[Recording], float]:
    return mode_delay(mode).read
