"""Read a NEMA program's rings, barriers and recalls."""

from __future__ import annotations

import re
from collections.abc import Set
from dataclasses import replace
from itertools import product

from sumo_lwre.model.controllers.nema.rings import MAX_CYCLE, Ring, RingPhase, Rings
from sumo_lwre.model.controllers.nema.stages import as_fixed, with_rings
from sumo_lwre.model.controllers.walk_times import rings_for_walkers
from sumo_lwre.model.controllers.written import WrittenPhase, WrittenProgram
from sumo_lwre.model.signal_groups import SignalGroups, alike_links, served
from sumo_lwre.model.signals import Signal, stretched


def nema_signal(name: str, program: WrittenProgram, groups: SignalGroups) -> Signal:
    """Return the signal that runs this program. It is left alone if its rings cannot be timed."""
    rings, fault = _rings(program, groups)
    rings = replace(rings_for_walkers(rings, groups), start=program.offset - rings.zero)
    limit = max(MAX_CYCLE, rings.cycle if rings.coordinated else rings.shortest_cycle)
    states = [phase.state for phase in rings.phases.values()]
    signal = Signal(
        name,
        (),
        kind=program.kind,
        program_id=program.program_id,
        groups=replace(groups, groups=alike_links(states), intergreens=_intergreens(rings, groups)),
        cycle_limit=limit,
        longest_wait=limit,
        xml="" if program.amended else program.xml,  # SUMO starts an amended program in a way that no copy repeats
    )
    if fault:
        return as_fixed(signal, rings, f"it is a NEMA controller {fault}")
    signal = with_rings(signal, rings)
    if signal.shortest_cycle > limit:
        return as_fixed(signal, rings, "it is a NEMA controller whose minimum greens fill its cycle")
    if signal.cycle > limit:
        signal = signal.lasting(stretched(signal, signal.durations, limit))
    return replace(signal, offset=rings.start % signal.cycle)


def names_in(text: str) -> list[str]:
    """Return the phases that a parameter lists. Commas or spaces part them."""
    return [name.lstrip("0") or "0" for name in re.findall(r"[^\s,]+", text)]


def recalled(program_parameters: dict[str, str], phases: Set[str]) -> tuple[set[str], set[str]]:
    """Return the phases on minimum recall, which by default are all, and those on maximum recall."""
    least = set(names_in(program_parameters["minRecall"])) if "minRecall" in program_parameters else set(phases)
    return least & phases, set(names_in(program_parameters.get("maxRecall", ""))) & phases


def _phase(written: WrittenPhase) -> RingPhase:
    return RingPhase(
        name=written.name.strip().lstrip("0"),
        state=written.state,
        min_green=max(1.0, written.duration if written.min_dur is None else written.min_dur),
        max_green=max(1.0, written.duration if written.max_dur is None else written.max_dur),
        yellow=written.yellow or 0.0,
        red=written.red or 0.0,
        passage=written.passage or None,
    )


def _phases(program: WrittenProgram, groups: SignalGroups, held: Set[str]) -> dict[str, RingPhase]:
    """Return the phases by name. Those that are `held` for coordination or on maximum recall keep their walk."""
    phases = {phase.name: phase for phase in map(_phase, reversed(program.phases))}
    least, most = recalled(dict(program.parameters), phases.keys())
    for name, phase in phases.items():
        walks = [crossing.walk for link, crossing in groups.crossings.items() if phase.state[link] in "Gg"]
        needs = min(phase.max_green, max(walks, default=0.0)) if name in held | most else 0.0
        phases[name] = replace(phase, needs=needs, min_recall=name in least, max_recall=name in most)
    return dict(reversed(phases.items()))


def _rings(program: WrittenProgram, groups: SignalGroups) -> tuple[Rings, str]:
    """Return the rings, and what keeps them from being timed, if anything does."""
    parameters, coordinated = program.parameters, "coordinate-mode" in program.flags
    main = set(names_in(parameters.get("coordinatePhases") or parameters.get("barrier2Phases", "")))
    named = frozenset({*main, *names_in(parameters.get("barrierPhases", ""))})
    phases = _phases(program, groups, main if coordinated else set())
    slots = [names_in(parameters.get(key, "")) for key in ("ring1", "ring2")]
    written = [
        tuple(tuple(phases[name] for name in ring[half] if name in phases) for ring in slots)
        for half in (slice(2), slice(2, None))
    ]
    written.sort(key=lambda side: not any(phase.name in main for ring in side for phase in ring))
    sequence = tuple(dict.fromkeys(phase.name for side in written for ring in side for phase in ring))
    if not all(0 < len(ring) <= 2 for side in written for ring in side):
        sides = tuple(tuple(filter(None, side)) for side in written if any(side)) or ((tuple(phases.values()),),)
        return Rings(sides, sequence or tuple(phases)), "with a ring that has no phase, or three, on one side"
    sides = tuple(tuple(_turn_first(ring, groups, named) for ring in side) for side in written)
    kind = "".join(filter(str.isalnum, parameters.get("controllerType", ""))).lower()
    rings = Rings(sides, sequence, named, coordinated, kind == "type170", program.xml)
    # A phase may be in both rings only where they are the same, as it has one split.
    names = [phase.name for side in sides for ring in dict.fromkeys(side) for phase in ring]
    return rings, "with a phase in two places that need different splits" if len(set(names)) < len(names) else ""


def _turn_first(ring: Ring, groups: SignalGroups, named: Set[str]) -> Ring:
    """Order a ring's phases as (turn, through). Where their links do not tell, the named one is the through."""

    def rank(phase: RingPhase) -> tuple[bool, bool]:
        return any(phase.state[link] in "Gg" for link in groups.through), phase.name in named

    return tuple(sorted(ring, key=rank))


def _intergreens(rings: Rings, groups: SignalGroups) -> dict[tuple[int, int], float]:
    """Any phase may follow one with which it cannot run, after that one's yellow and red."""
    places = [(n, r, phase) for n, side in enumerate(rings.sides) for r, ring in enumerate(side) for phase in ring]
    least: dict[tuple[int, int], float] = {}
    for (side, ring, ending), (other_side, other_ring, starting) in product(places, places):
        if side != other_side or ring == other_ring:
            before, after = served([ending.state]), served([starting.state])
            for link in before - after:
                for foe in (after - before) & set(groups.foes.get(link, ())):
                    least[link, foe] = min(ending.clearance, least.get((link, foe), ending.clearance))
    return least
