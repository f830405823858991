"""The few habits of SUMO's drivers that are fitted to a street, and what is plausible for each."""

from __future__ import annotations

from typing import NamedTuple


class Drivers(NamedTuple):
    """Factors on the scenario's own vehicle types.

    `headway` is on the time gap to the vehicle ahead, `speed` on the speed that drivers want, and `gap` on the margin
    that they leave when they give way.
    """

    headway: float = 1.0
    speed: float = 1.0
    gap: float = 1.0


class Habit(NamedTuple):
    """A field of `Drivers`, with its bounds and the factor at which its effect is first tried.

    If it ends at a bound, the fault more likely lies with the `suspects`.
    """

    name: str
    words: str
    least: float
    most: float
    trial: float
    suspects: str


HABITS = (
    Habit("headway", "headway", 0.6, 1.8, 1.25, "the number of lanes, or which turns share them"),
    Habit("speed", "desired speed", 0.8, 1.25, 0.92, "the speed limits, the lanes, or the offsets"),
    Habit("gap", "gap acceptance", 0.3, 4.0, 2.0, "the right of way, or a protected phase that is missing"),
)
