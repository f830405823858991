"""What is unsafe in a NEMA controller's settings, or would make SUMO skip a phase."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain

from sumo_lwre.model.actuation import RingTiming
from sumo_lwre.model.controllers.base import free_running_faults
from sumo_lwre.model.controllers.nema.rings import MAIN, Rings
from sumo_lwre.model.controllers.nema.stages import least_splits
from sumo_lwre.model.limits import TOLERANCE
from sumo_lwre.model.signals import Signal

OTHER_PHASES = "the plan's NEMA phases are not those of its program"


def fits(own: Rings, control: RingTiming) -> bool:
    """Tell whether the settings time and order each phase of these rings once."""
    return sorted(green.phase for green in control.greens) == sorted(control.sequence) == sorted(own.phases)


def ring_faults(signal: Signal, control: RingTiming, cycle: float) -> Iterator[str]:
    """Yield the faults of settings whose nominal cycle is `cycle`."""
    own = signal.rings
    if not own or not fits(own, control):
        yield OTHER_PHASES
        return
    rings = own.under(control)
    yield from _green_faults(own, rings)
    if not control.coordinated:
        yield from free_running_faults(signal, rings.shortest_cycle, rings.cycle)
        return
    if control.coordinated_phases not in ((), rings.coordinated_phases):
        yield "its coordinated phases must be one from each ring on the main street's side, ring 1's first"
    elif rings.as_named().lagging(MAIN):
        yield from _lagging_faults(rings.as_named())
    for number, (one, other) in enumerate(rings.sides):
        if abs(sum(phase.split for phase in one) - sum(phase.split for phase in other)) > TOLERANCE:
            yield f"its rings differ in length on side {number} of the barrier"
    if abs(rings.cycle - cycle) > TOLERANCE:
        yield f"its splits add up to {rings.cycle:g} s, but its cycle is {cycle:g} s"


def _green_faults(own: Rings, rings: Rings) -> Iterator[str]:
    own_phases = own.phases
    for number, side in enumerate(rings.sides):
        for phase, split in zip(chain(*side), chain(*least_splits(rings, number)), strict=True):
            before = own_phases[phase.name]
            if phase.yellow < before.cleared().yellow - TOLERANCE or phase.red < before.cleared().red - TOLERANCE:
                yield f"phase {phase.name} clears in {phase.yellow:g} + {phase.red:g} s, which cuts its yellow or red"
            # A phase on maximum recall always lasts its maximum, so that is what its walkers have.
            least = before.min_green if phase.max_recall else before.least_green
            if phase.min_green < least - TOLERANCE:
                yield f"phase {phase.name} has a minimum green of {phase.min_green:g} s, under {least:g} s"
            elif phase.max_green < before.least_green - TOLERANCE:
                yield f"phase {phase.name} has a green of {phase.max_green:g} s, under {before.least_green:g} s"
            elif phase.max_green < before.walkers - TOLERANCE:
                yield f"phase {phase.name} has a green of {phase.max_green:g} s, but walkers need {before.walkers:g} s"
            if phase.max_green < phase.min_green or (rings.coordinated and phase.split < split - TOLERANCE):
                yield f"phase {phase.name} has a split of {phase.split:g} s, too short for its minimum green"


def _lagging_faults(rings: Rings) -> Iterator[str]:
    """Yield what keeps SUMO from serving main-street turns that lag behind the coordinated greens."""
    if not rings.all_lag(MAIN):
        yield "a phase lags behind one coordinated phase and none behind the other, so SUMO would never serve it"
        return
    if abs(rings.main_greens_end_apart) > TOLERANCE:
        yield "its coordinated greens must end together, or SUMO may never serve a lagging turn"
    for r, ring in enumerate(rings.sides[MAIN]):
        if ring[0].min_green < rings.least_lagging_green(r):
            yield f"lagging phase {ring[0].name} may end so early that SUMO skips the side street"
