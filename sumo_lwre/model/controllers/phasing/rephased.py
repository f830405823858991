"""A signal as it is under another phasing."""

from __future__ import annotations

from dataclasses import replace

from lxml import etree

from sumo_lwre.model.controllers.actuated.detection import holding_lanes
from sumo_lwre.model.plan import Block, Timing
from sumo_lwre.model.signal_groups import alike_links
from sumo_lwre.model.signals import Phasing, Signal, stretched
from sumo_lwre.model.sumo_xml import seconds_text


def rephased(signal: Signal, phasing: Phasing) -> Signal:
    """Return the signal with this row in place of its own. An empty phasing is the own one."""
    if not phasing or phasing == signal.phases:
        return signal
    changed = replace(
        signal,
        phases=phasing,
        own_phases=signal.own_phases or signal.phases,
        phasings=((),),
        groups=replace(signal.groups, groups=alike_links([phase.state for phase in phasing])),
        xml=_with_phases(signal.xml, phasing),
        phase_numbers=tuple(range(len(phasing))),
        as_written=phasing,
    )
    if signal.actuation or not changed.stages:
        return replace(changed, extended=changed.stages)
    return replace(changed, extended=tuple(p for p, lanes in holding_lanes(changed).items() if lanes))


def with_own_numbers(signal: Signal, phasing: Phasing) -> Signal:
    """Return the rephased signal with each stage under the number of the own one that is most like it.

    Rules name phases by those numbers, and SUMO tells by them where the own program stands. Other phases have none.
    """
    running = rephased(signal, phasing)
    numbers = [-1 - p for p in range(len(phasing))]
    for own in signal.stages:
        p = running.stage_most_like(signal.states[own])
        if signal.stage_most_like(running.states[p]) == own:
            numbers[p] = signal.phase_numbers[own]
    return replace(running, phase_numbers=tuple(numbers))


def _with_phases(xml: str, phasing: Phasing) -> str:
    """Return the program with its parameters, and these phases."""
    if not xml:
        return xml
    program = etree.fromstring(xml)
    for element in program.findall("phase"):
        program.remove(element)
    for phase in phasing:
        etree.SubElement(program, "phase", duration=seconds_text(phase.duration), state=phase.state)
    return etree.tostring(program, encoding="unicode")


def carried_over(old: Signal, row: tuple[float, ...], new: Signal) -> tuple[tuple[float, ...], float]:
    """Return the like of a row of durations in another phasing, at the same cycle if that allows it.

    Also return by how many seconds the new cycle must start later, for the longest stage to start when it did.
    """
    wanted = [phase.shortest for phase in new.phases]
    # A stage that the new phasing lacks leaves its time to the one that is most like it.
    places = {p: new.stage_most_like(old.phases[p].state) for p in old.stages}
    for q in set(places.values()):
        wanted[q] = sum(row[p] for p in places if places[p] == q)
    durations = stretched(new, wanted, sum(row))
    main = max(old.stages, key=row.__getitem__)
    return durations, sum(row[:main]) - sum(durations[: places[main]])


def in_phasing(signal: Signal, timing: Timing, phasing: Phasing, begin: float) -> Timing:
    """Return a fixed timing as it is if it has this phasing, or else its first cycle carried over to it."""
    if timing.phasing == phasing:
        return timing
    row, later = carried_over(rephased(signal, timing.phasing), timing.blocks[0].durations, rephased(signal, phasing))
    return Timing(timing.start + round(later), (Block(1, row),), phasing=phasing).at(begin)
