"""Recognise the programs that netconvert makes up for a map, which holds no timings."""

from __future__ import annotations

import xml.etree.ElementTree as ET
from collections.abc import Iterable, Sequence

from sumo_lwre.model.roads import Roads
from sumo_lwre.model.signals import Signal, is_green_stage

# netconvert's defaults, in seconds.
CYCLE, TURN_GREEN, WALKERS_CLEARANCE = 90.0, 6.0, 5.0
NEMA_LIMITS = {("5", "50"), ("5", "20")}


def guessed_signals(roads: Roads, signals: Iterable[Signal]) -> tuple[str, ...]:
    """Return the ids of the signals that run netconvert's default program, if the network came from a map.

    In a network that was drawn, the same program may well be what its author wants.
    """
    if not any(edge.road_type.startswith("highway.") for edge in roads.edges.values()):
        return ()
    return tuple(signal.id for signal in signals if _is_default(signal))


def _is_default(signal: Signal) -> bool:
    offset = signal.rings.offset if signal.rings else signal.offset
    if signal.program_id != "0" or offset or signal.schedule or not signal.xml:
        return False
    phases = ET.fromstring(signal.xml).findall("phase")
    if signal.kind == "NEMA":
        return all((phase.get("minDur"), phase.get("maxDur")) in NEMA_LIMITS for phase in phases)
    greens = _main_greens([(phase.state, phase.duration) for phase in signal.phases])
    # The cycle is shared out equally, and one green takes what is left after rounding.
    return signal.cycle == CYCLE and bool(greens) and max(greens) - min(greens) < max(len(greens), 2)


def _main_greens(phases: Sequence[tuple[str, float]]) -> list[float]:
    """Return the lengths of the greens other than those for turns. Clearing a crossing is part of a green."""
    greens: list[float] = []
    after_green = False
    for state, seconds in phases:
        is_green = is_green_stage(state)
        if is_green and after_green and greens and seconds == WALKERS_CLEARANCE:
            greens[-1] += seconds
        elif is_green and seconds not in (TURN_GREEN, WALKERS_CLEARANCE):
            greens.append(seconds)
        after_green = is_green
    return greens
