"""Read a NEMA program's rings and barriers."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace

from sumo_lwre.inputs.logics import Logic
from sumo_lwre.inputs.phase_limits import WALKING_SPEED
from sumo_lwre.inputs.reader import Node
from sumo_lwre.inputs.values import is_true
from sumo_lwre.model.ring_stages import as_fixed, stages_of
from sumo_lwre.model.rings import MAX_CYCLE, RingPhase, Rings, Side
from sumo_lwre.model.signals import Signal, stretched


def nema_signal(name: str, logic: Logic, begin: float, crossings: Mapping[int, float]) -> Signal:
    """`crossings` are the lengths of the signal's crossings, by link index."""
    rings, fault = _rings(logic, crossings)
    limit = max(MAX_CYCLE, rings.cycle if rings.coordinated else rings.shortest_cycle)
    # SUMO starts an amended NEMA program in a way that no copy repeats.
    xml, offset = "" if logic.amended else logic.xml(), logic.offset_at(begin) - rings.zero
    signal = Signal(name, (), offset, "NEMA", logic.program_id, limit, xml=xml, longest_wait=limit)
    if fault:
        return as_fixed(signal, rings, offset, f"it is a NEMA controller {fault}")
    signal = with_rings(signal, replace(rings, start=offset))
    if signal.shortest_cycle > limit:
        return as_fixed(signal, rings, offset, "it is a NEMA controller whose minimum greens fill its cycle")
    if signal.cycle > limit:
        row = stretched(signal, [phase.duration for phase in signal.phases], limit)
        signal = replace(signal, phases=tuple(replace(p, duration=d) for p, d in zip(signal.phases, row, strict=True)))
    return replace(signal, offset=offset % signal.cycle)


def with_rings(signal: Signal, rings: Rings) -> Signal:
    phases = tuple(phase for side in stages_of(rings, signal.longest_wait) for phase in side)
    return replace(signal, phases=phases, rings=rings)


def walking_time(phase: RingPhase, crossings: Mapping[int, float], speed: float) -> float:
    return max(
        (math.ceil(metres / speed) for link, metres in crossings.items() if phase.state[link] in "Gg"), default=0
    )


def names_in(text: str) -> list[str]:
    return [name.strip().lstrip("0") or "0" for name in text.split(",") if name.strip()]


def _phase(node: Node) -> RingPhase:
    most = max(1.0, node.time("maxDur", node.time("duration")))
    return RingPhase(
        name=node.get("name").strip().lstrip("0"),
        state=node.get("state"),
        min_green=max(1.0, node.time("minDur", node.time("duration"))),
        max_green=most,
        yellow=max(0.0, node.time("yellow", 0.0)),
        red=max(0.0, node.time("red", 0.0)),
        passage=node.time("vehext", 0.0) or None,
    )


def _rings(logic: Logic, crossings: Mapping[int, float]) -> tuple[Rings, str]:
    """The rings, and what keeps them from being timed, if anything does."""
    coordinated = is_true(logic.parameter("coordinate-mode"))
    main = names_in(logic.parameter("coordinatePhases") or logic.parameter("barrier2Phases"))
    named = {*main, *names_in(logic.parameter("barrierPhases"))}
    phases: dict[str, RingPhase] = {}
    for phase in map(_phase, logic.phases):
        if coordinated and phase.name in main:  # its walkers have had more than its minimum
            phase = replace(phase, needs=min(phase.max_green, walking_time(phase, crossings, WALKING_SPEED)))
        phases.setdefault(phase.name, phase)
    slots = [names_in(logic.parameter(key)) for key in ("ring1", "ring2")]
    written = [
        tuple(tuple(phases[name] for name in ring[half] if name in phases) for ring in slots)
        for half in (slice(2), slice(2, None))
    ]
    written.sort(key=lambda side: not any(phase.name in main for ring in side for phase in ring))
    if not all(0 < len(ring) <= 2 for side in written for ring in side):
        sides = tuple(tuple(filter(None, side)) for side in written if any(side))
        return Rings(sides or ((tuple(phases.values()),),)), "with a ring that has no phase, or three, on one side"
    # SUMO never serves a turn that lags behind a named phase while the other ring's leads, so both then lead.
    sides = tuple(tuple(tuple(sorted(ring, key=lambda p: p.name in named)) for ring in side) for side in written)
    turned = [{a != b for a, b in zip(sides[n], written[n], strict=True) if len(a) == 2} for n in range(2)]
    lagging = tuple(n for n in range(2) if turned[n] == {True})
    kind = "".join(filter(str.isalnum, logic.parameter("controllerType"))).lower()
    rings = Rings(sides, coordinated, (), kind == "type170", logic.xml())
    return replace(rings, reversed=tuple(filter(rings.may_reverse, lagging))), _irregularity(sides)


def _irregularity(sides: tuple[Side, ...]) -> str:
    """A phase may be in both rings only where they are the same, as it has one split."""
    groups = [ring for side in sides for ring in dict.fromkeys(side)]
    names = [phase.name for ring in groups for phase in ring]
    return "with a phase in two places that need different splits" if len(set(names)) < len(names) else ""
