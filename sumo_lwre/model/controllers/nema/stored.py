"""A NEMA timing in format 2 of plan.json, which has no sequence.

That format takes the phase that the own program names at the barrier for the through phase, whatever it serves, and
lists the sides on which that order is `reversed`. Its row of stages follows the same order.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from sumo_lwre.model.actuation import Green, RingTiming
from sumo_lwre.model.controllers.nema.faults import fits
from sumo_lwre.model.controllers.nema.rings import MAIN, SIDE, Rings
from sumo_lwre.model.controllers.nema.stages import with_rings
from sumo_lwre.model.plan import Block, Timing
from sumo_lwre.model.signals import Signal, stretched


def format_2_states(signal: Signal, rings: Rings) -> tuple[str, ...]:
    """Return the row of states that format 2 has for this signal."""
    return with_rings(signal, rings.as_named()).states


def reversed_sides(rings: Rings, control: RingTiming) -> tuple[int, ...] | None:
    """Return the sides that format 2 would list for these settings, or None if it cannot hold them."""
    if rings.as_named().sides != rings.sides or control.coordinated_phases:
        return None
    timed = rings.under(control)
    sides = tuple(side for side in (MAIN, SIDE) if timed.lagging(side))
    return sides if all(map(timed.all_lag, sides)) and (control.coordinated or MAIN not in sides) else None


def from_format_2(
    signal: Signal, rings: Rings, nominal: Timing, greens: Sequence[Green], sides: Sequence[int], *, coordinated: bool
) -> Timing:
    """Return the timing under which SUMO runs the same program as it did when the plan was made."""
    named = rings.as_named()
    control = RingTiming(tuple(greens), coordinated, named.sequence_with(MAIN in sides, SIDE in sides))
    if named.sides == rings.sides or not fits(rings, control) or len(nominal.blocks) > 1:
        return replace(nominal, control=control)
    before = named.under(control)
    if coordinated and named.throughs != rings.throughs:
        control = replace(control, coordinated_phases=named.throughs)
    after = rings.under(control)
    row = stretched(signal, with_rings(signal, after).durations, nominal.blocks[0].cycle)
    return Timing(nominal.start + before.zero - after.zero, (Block(1, row),), control)
