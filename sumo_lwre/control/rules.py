"""A signal's `Limits` in simulation steps (ticks), and how a running signal keeps to them."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from sumo_lwre.ltm.compiling import compiled
from sumo_lwre.model.limits import TOLERANCE, Limits
from sumo_lwre.model.signals import Signal

Ticks = NDArray[np.int64]

FAR = 2**40


class TickLimits(NamedTuple):
    """Cycles are counted from the start of phase `anchor`. They, and each green's wait, are at most `limit`.

    `between[p, q]` is the least time from the end of phase p to the next start of phase q.
    For a cycle to be long enough, phase p ends no sooner than `least_end[p]` after the cycle's start.
    """

    shortest: Ticks
    longest: Ticks
    green: NDArray[np.bool_]
    between: Ticks
    anchor: int
    limit: int
    least_end: Ticks


def signal_rules(signal: Signal, tick: float) -> TickLimits:
    """A length that is no whole number of ticks is rounded up, so that no clearance is cut short."""
    limits, count, states = Limits.of(signal), len(signal.phases), signal.states
    shortest = np.maximum(1, np.ceil(limits.shortest / tick - TOLERANCE)).astype(np.int64)
    longest = np.floor(np.minimum(limits.longest, limits.cycle_limit) / tick + TOLERANCE).astype(np.int64)
    longest = np.maximum(shortest, longest)
    anchor = next((p for p in range(count) if states[p] != states[p - 1]), 0)
    in_cycle = np.roll(longest, -anchor)
    most_to_come = np.roll(in_cycle.sum() - np.cumsum(in_cycle), anchor)
    passed = np.cumsum(np.tile(shortest, 2))
    p, q = np.indices((count, count))
    return TickLimits(
        shortest=shortest,
        longest=longest,
        green=limits.green,
        between=passed[p + (q - p - 1) % count] - passed[p],
        anchor=anchor,
        limit=max(math.floor(limits.cycle_limit / tick + TOLERANCE), int(shortest.sum())),
        least_end=math.ceil(limits.least_cycle / tick - TOLERANCE) - most_to_come,
    )


@compiled
def earliest_end(rules: Any, deadlines: Ticks, phase: int, began: int) -> int:
    """The first tick at which the phase may end, if it and its cycle are to be long enough."""
    cycle_start = deadlines[rules.anchor] - rules.limit
    return int(max(began + rules.shortest[phase], cycle_start + rules.least_end[phase]))


@compiled
def latest_end(rules: Any, deadlines: Ticks, phase: int, began: int) -> int:
    """The last tick at which the phase may end, if every other is to start by its deadline."""
    latest = began + rules.longest[phase]
    for other in range(len(deadlines)):
        latest = min(latest, deadlines[other] - rules.between[phase, other])
    return int(max(latest, began + rules.shortest[phase]))


@compiled
def pass_on(rules: Any, deadlines: Ticks, phase: int, now: int) -> int:
    """End the phase: update the tick by which each phase must next start, and return the following phase."""
    following = (phase + 1) % len(deadlines)
    if rules.green[phase] and phase != rules.anchor:
        deadlines[phase] = now + rules.limit
    deadlines[following] = now + rules.limit if following == rules.anchor else FAR
    return following


@compiled
def make_safe(rules: Any, deadlines: Ticks, phase: int, began: int, earliest: int, durations: Ticks) -> None:
    """Change `durations`, of this phase and those after it, as little as the rules need.

    The running phase ends no sooner than `earliest`, unless it has to.
    """
    deadlines = deadlines.copy()
    for j in range(len(durations)):
        end = max(began + durations[j], earliest_end(rules, deadlines, phase, began), earliest)
        end = min(end, latest_end(rules, deadlines, phase, began))
        durations[j] = end - began
        phase, began = pass_on(rules, deadlines, phase, end), end
