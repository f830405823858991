"""The yellows and all-reds that the engineer's rules ask for, by value or by the ITE formula."""

from __future__ import annotations

from sumo_lwre.inputs.faults import Faults, quoted
from sumo_lwre.model.clearances import ite_clearance
from sumo_lwre.model.controllers.kinds import controller_of
from sumo_lwre.model.controllers.longer_clearances import Clearance
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.junctions import for_motors
from sumo_lwre.model.roads import Roads
from sumo_lwre.model.rules import TimingRules
from sumo_lwre.model.signals import Signal


def with_clearances(signal: Signal, rules: TimingRules, roads: Roads, faults: Faults) -> Signal:
    """Return the signal whose plans all have these clearances. Those that are longer already stay."""
    if rules.yellow is None and rules.all_red is None:
        return signal
    needs: dict[int, Clearance] = {}
    for way in (way for way in roads.connections if way.signal == signal.id and for_motors(roads, way)):
        formula, before = ite_clearance(roads, way), needs.get(way.link_index, Clearance(0.0, 0.0))
        yellow = formula.yellow if rules.yellow == "ite" else rules.yellow or 0.0
        all_red = formula.all_red if rules.all_red == "ite" else rules.all_red or 0.0
        needs[way.link_index] = Clearance(max(yellow, before.yellow), max(all_red, before.all_red))
    try:
        ruled = controller_of(signal).with_clearances(needs)
    except InputError as error:
        raise InputError(f"signal {quoted(signal.id)}: {error}; set yellow and all_red for the others alone") from None
    if not ruled.must_change:
        faults.note("yellow and all_red shorten nothing, so a signal that has as much or more keeps its own")
    return ruled
