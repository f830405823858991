"""Read a plan for one of our programs as the timing that an engineer would set."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from lxml import etree

from sumo_lwre.model.actuation import Actuation, RingTiming
from sumo_lwre.model.controllers.nema.rings import Rings
from sumo_lwre.model.plan import Timing
from sumo_lwre.model.signals import Signal
from sumo_lwre.street.programs.stages import NAME_JOINT
from sumo_lwre.street.timing import Recall, TimedPhase, TimingPlan


class UnfitPlanError(Exception):
    """A plan cannot be put as one timing of the controller's phases. The message says why."""


def planned_timing(own: TimingPlan, signal: Signal, timing: Timing) -> TimingPlan:
    """Return the controller's timing under a plan. `signal` must run the program that was written for `own`."""
    if timing.programs or len({block.durations for block in timing.blocks}) > 1:
        raise UnfitPlanError("its timing changes within the window")
    if timing.phasing:
        raise UnfitPlanError("its stages are not those of the file's phases; the timing sheet has them")
    if timing.priority:
        raise UnfitPlanError("it has bus priority, for which the file has no place; the timing sheet has it")
    if signal.rings and isinstance(timing.control, RingTiming):
        return _from_rings(own, signal.rings, replace(signal.rings.under(timing.control), start=timing.start))
    return _from_stages(own, signal, timing)


def _check_phases(own: TimingPlan, names: set[str]) -> None:
    if names != {str(phase.number) for phase in own.phases}:
        raise UnfitPlanError("its program does not have the phases of the file")


def _from_rings(own: TimingPlan, own_rings: Rings, rings: Rings) -> TimingPlan:
    _check_phases(own, set(rings.phases))
    by_name = {str(phase.number): phase for phase in own.phases}
    phases = list(own.phases)
    # Two phases that the plan serves in the other order change places.
    for ring in {ring for side in rings.sides for ring in side if len(ring) == 2}:
        planned = [by_name[phase.name] for phase in rings.in_order(ring)]
        if rings.in_order(ring) != own_rings.in_order(ring):
            first, second = (own.phases.index(phase) for phase in planned)
            phases[first] = replace(planned[1], barrier=planned[0].barrier, ring=planned[0].ring)
            phases[second] = replace(planned[0], barrier=planned[1].barrier, ring=planned[1].ring)

    def timed(phase: TimedPhase) -> TimedPhase:
        new = rings.phases[str(phase.number)]
        # Some recalls stand in for coordination. Running free, the controller needs those that SUMO ran.
        recall: Recall = phase.recall
        if not rings.coordinated and recall != "ped":
            recall = "max" if new.max_recall else "min" if new.min_recall else "none"
        min_green = max(phase.min_green, new.min_green)
        if new.clearance > own_rings.phases[new.name].clearance:  # as the rules asked
            phase = replace(phase, yellow=max(phase.yellow, new.yellow), all_red=max(phase.all_red, new.red))
        return replace(phase, split=round(new.split, 3), min_green=min_green, passage=new.passage, recall=recall)

    plan = replace(own, phases=tuple(map(timed, phases)), mode="free", coordinated=())
    if not rings.coordinated:
        return plan
    plan = replace(plan, mode="coordinated", coordinated=tuple(dict.fromkeys(map(int, rings.coordinated_phases))))
    return _starting(plan, int(rings.sequence[0]), rings.start + rings.main_side_delay)


def _starting(plan: TimingPlan, number: int, time: float) -> TimingPlan:
    """Return the timing shifted so that this phase starts at that time."""
    slot = next(slot for slot in plan.slots() if slot.phase.number == number)
    return replace(plan, start=round((time - slot.start) % plan.cycle, 3))


def _from_stages(own: TimingPlan, signal: Signal, timing: Timing) -> TimingPlan:
    elements = etree.fromstring(signal.xml).findall("phase") if signal.xml else []
    names = [elements[number].get("name", "").split(NAME_JOINT) for number in signal.phase_numbers]
    _check_phases(own, {name for stage in names for name in stage})
    control, row = timing.control, timing.blocks[0].durations

    def by_phase(seconds: Sequence[float]) -> Counter[str]:
        sums = Counter[str]()
        for stage, length in zip(names, seconds, strict=True):
            sums.update(dict.fromkeys(stage, length))
        return sums

    plan = replace(own, mode="pretimed", coordinated=())
    raised = dict[str, float]()
    if isinstance(control, Actuation):
        before = by_phase([phase.shortest - phase.on_call for phase in signal.phases])
        raised = {name: least for name, least in by_phase(control.least).items() if least > before[name]}
        if control.coordinated is None:
            plan, row = replace(plan, mode="free"), control.most
        else:
            main = tuple(map(int, names[control.coordinated]))
            plan = replace(
                plan, mode="coordinated", coordinated=own.coordinated if {*own.coordinated} <= {*main} else main
            )
            plan = replace(plan, coordinated=plan.coordinated or main)
    splits = by_phase(row)

    def timed(phase: TimedPhase) -> TimedPhase:
        name = str(phase.number)
        least = 0 if phase.number in plan.coordinated else int(raised.get(name, 0) - phase.clearance)
        return replace(phase, split=round(splits[name], 3), min_green=max(phase.min_green, least))

    first = str(own.phases[0].number)
    opening = next((p for p, stage in enumerate(names) if first in stage and first not in names[p - 1]), 0)
    return _starting(replace(plan, phases=tuple(map(timed, own.phases))), int(first), timing.start + sum(row[:opening]))
