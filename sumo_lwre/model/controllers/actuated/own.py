"""What an actuated program of the user's is set to."""

from __future__ import annotations

from dataclasses import dataclass

from sumo_lwre.model.actuation import Actuation


@dataclass(frozen=True)
class OwnActuation:
    """The `settings` that a plan would replace, and what the program has beyond them.

    A coordinated program has a `cycle`, whose zero is at `offset`, and `force_offs` as (phase, time of the cycle).
    `lane_gaps` are (lane, seconds) for the lanes whose own `max-gap` overrules the program's.
    """

    settings: Actuation
    cycle: float | None = None
    force_offs: tuple[tuple[int, float], ...] = ()
    lane_gaps: tuple[tuple[str, float], ...] = ()
    offset: float = 0.0
