"""Go between the controller that runs a signal's links, and the timing that names its movements."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import replace

from sumo_lwre.model.controllers.base import Controller
from sumo_lwre.model.controllers.timing_table import TablePhase, TimingTable, retimed, timing_table
from sumo_lwre.model.junctions import for_motors
from sumo_lwre.model.plan import Timing
from sumo_lwre.model.roads import Roads
from sumo_lwre.model.signal_groups import WalkTime
from sumo_lwre.street.description import Intersection, MovementKey, TurningMovement
from sumo_lwre.street.timing import TimedPhase, TimingPlan


def links_of(network: Roads, signal: str) -> dict[MovementKey, list[int]]:
    """Return the links of each movement. Those of cycle lanes count only where the movement has no others."""
    motors, others = defaultdict[MovementKey, list[int]](list), defaultdict[MovementKey, list[int]](list)
    for way in (way for way in network.connections if way.signal == signal):
        (motors if for_motors(network, way) else others)[way.from_edge, way.to_edge].append(way.link_index)
    return {**others, **motors}


def described(
    controller: Controller,
    junction: Intersection,
    network: Roads,
    crossing_links: Mapping[tuple[str, ...], int],
    begin: float,
) -> tuple[Intersection, TimingPlan]:
    """Return the junction with the phases of its movements and crossings, and the timing that the controller runs."""
    table, signal = timing_table(controller, begin), controller.signal
    links = links_of(network, signal.id)

    def showing(own: Collection[int], letters: str) -> tuple[int, ...]:
        return tuple(phase.number for phase in table.phases if any(phase.state[link] in letters for link in own))

    def served(movement: TurningMovement) -> TurningMovement:
        own = links.get(movement.key, ())
        protected = showing(own, "GO")
        permitted = tuple(number for number in showing(own, "go") if number not in protected)
        return replace(movement, protected=protected, permitted=permitted, turn_on_red=bool(showing(own, "s")))

    crossings = (replace(c, phases=showing([crossing_links[c.roads]], "Gg")) for c in junction.crossings)
    junction = replace(junction, movements=tuple(map(served, junction.movements)), crossings=tuple(crossings))
    walks = _walks_by_phase(table, signal.groups.walks)
    phases = tuple(_timed(phase, walks.get(phase.number)) for phase in table.phases)
    coordinated = tuple(phase.number for phase in table.phases if phase.coordinated)
    return junction, TimingPlan(signal.id, (junction.id,), table.mode, phases, table.start, coordinated, as_it_is=True)


def _walks_by_phase(table: TimingTable, walks: Mapping[int, WalkTime]) -> dict[int, WalkTime]:
    """Put each link's walk times with the longest phase that gives it green."""
    found = {}
    for link, time in sorted(walks.items(), key=lambda item: item[1].seconds):
        if serving := [phase for phase in table.phases if phase.state[link] in "Gg"]:
            found[max(serving, key=lambda phase: phase.split).number] = time
    return found


def _timed(phase: TablePhase, time: WalkTime | None) -> TimedPhase:
    timed = TimedPhase(
        phase.number, phase.split, phase.yellow, phase.all_red, phase.min_green, phase.barrier, phase.ring
    )
    timed = replace(timed, passage=phase.passage, recall=phase.recall)
    return replace(timed, walk=time.walk or None, dont_walk=time.dont_walk or None) if time else timed


def differ_in_times_alone(old: TimingPlan, new: TimingPlan) -> bool:
    """Tell whether all is the same but splits, the offset and, with detectors, minimum greens and passage times."""

    def design(plan: TimingPlan) -> TimingPlan:
        phases = (replace(phase, split=0.0) for phase in plan.phases)
        if plan.mode != "pretimed":
            phases = (replace(phase, min_green=0.0, passage=None) for phase in phases)
        return replace(plan, phases=tuple(phases), start=0.0, as_it_is=False)

    return design(old) == design(new)


def with_times(controller: Controller, plan: TimingPlan, begin: float) -> Timing:
    """Return the controller's timing with the times of a plan that `differ_in_times_alone` from its own."""
    table = timing_table(controller, begin)
    phases = (
        own._replace(split=new.split, min_green=new.min_green, passage=new.passage)
        for own, new in zip(table.phases, plan.phases, strict=True)
    )
    return retimed(controller, table._replace(phases=tuple(phases), start=plan.start), begin)
