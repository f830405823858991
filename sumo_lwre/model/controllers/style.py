"""Ways to run a nominal timing on a controller with detectors.

The model finds the nominal cycle, splits and offsets. A style turns them into minimum and maximum greens, gaps and
force-offs by a few factors, which are few enough for SUMO to choose among.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import product
from typing import Any, Literal, NamedTuple

from sumo_lwre.model.plan import Timing
from sumo_lwre.model.signals import Signal

Mode = Literal["own", "fixed", "free", "coordinated"]
MORE_GREEN = 10.0  # seconds on every maximum in free running, so that short stages can meet a burst too
FAST_ROAD_PASSAGE = 3.0  # seconds


class Style(NamedTuple):
    """Minimum greens are `floor` times the nominal ones, and maxima or force-offs `ceiling` times.

    Running free, each maximum has `more_green` seconds on top. `gap` is the gap, the passage time or the length of the
    zones, in seconds. `jam` and `outnumbered` are as in the settings. Left turns lag or lead on the main street and on
    the side street; None keeps the own sequence. A coordinated green starts early when others leave it time, which the
    model's offset does not know: so the cycle may `shift` by some seconds. The `main` green, which is coordinated, is
    by default the longest. With `skips`, a stage that nobody waits for is left out.
    """

    mode: Mode
    floor: float = 0.0
    ceiling: float = 1.0
    gap: float | None = None
    jam: float | None = None
    outnumbered: float | None = None
    main_lags: bool | None = False
    side_lags: bool | None = False
    shift: float = 0.0
    main: int | None = None
    more_green: float = MORE_GREEN
    skips: bool = False


def every_style(mode: Mode, **choices: Sequence[Any]) -> list[Style]:
    """Return a style for each combination of the choices. The first has the first choice of each factor."""
    return [Style(mode, **dict(zip(choices, row, strict=True))) for row in product(*choices.values())]


def passage_time(wanted: float | None, own: float, floor: float | None, *, fast: bool) -> float | None:
    """Return a style's passage time, or None for the `own` one, and in either case at least the rules' `floor`.

    Without that rule, a fast road keeps its own passage time, as far as its dilemma zone needs it.
    """
    if floor is None:
        floor = min(own, FAST_ROAD_PASSAGE) if fast else 0.0
    return wanted if (wanted or own) >= floor else floor


def with_wider_sides(
    signal: Signal, nominal: Timing, main: int, sides: Sequence[int], style: Style
) -> tuple[tuple[float, ...], float]:
    """Return the row and the start of a coordinated cycle, whose `main` green ends when the nominal one does.

    The main green lends time to the other greens, and gets back what they do not use.
    """
    row, phases = nominal.blocks[0].durations, signal.phases
    wanted = {p: min((style.ceiling - 1) * row[p], phases[p].longest - row[p]) for p in sides if p != main}
    share = min(1.0, (row[main] - phases[main].shortest) / 2 / (sum(wanted.values()) + 1e-9))
    added = {p: math.floor(share * seconds + 1e-6) for p, seconds in wanted.items()}
    added[main] = -sum(added.values())
    wider = tuple(seconds + added.get(p, 0) for p, seconds in enumerate(row))
    return wider, nominal.start + sum(row[: main + 1]) - sum(wider[: main + 1]) + style.shift


def within(least: Sequence[float], most: Sequence[float], limit: float) -> list[float]:
    """Return the maxima, shortened alike until they add up to the limit at most."""
    share = min(1.0, max(0.0, limit - sum(least)) / (sum(most) - sum(least) + 1e-9))
    return [low + math.floor(share * (high - low) + 1e-6) for low, high in zip(least, most, strict=True)]
