"""Read what an actuated or delay-based program does beyond showing its phases in turn."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace

from sumo_lwre.model.actuation import Actuation
from sumo_lwre.model.controllers.actuated.own import OwnActuation
from sumo_lwre.model.controllers.written import WrittenPhase, WrittenProgram
from sumo_lwre.model.signals import Signal


def as_actuated(program: WrittenProgram, number: int) -> WrittenPhase:
    """Return a phase with the times that SUMO goes by. A `minDur` of -1 leaves that time to a condition."""
    phase = program.phases[number]
    if phase.min_dur is None:
        phase = replace(phase, min_dur=program.conditions.get(f"minDur:{number}"))
    return phase.as_actuated()


def link_minima(program: WrittenProgram) -> dict[int, float]:
    """Return the `linkMinDur` of each link that has one."""
    given = {link: program.times.get(f"linkMinDur:{link}") for link in range(len(program.phases[0].state))}
    return {link: seconds for link, seconds in given.items() if seconds}


def with_actuation(signal: Signal, program: WrittenProgram) -> Signal:
    """Return the signal with its program's own minima, maxima, gaps and coordination."""
    shown = [as_actuated(program, number) for number in signal.phase_numbers]
    ranged = [p for p, number in enumerate(signal.phase_numbers) if _has_range(program, number)]
    least = tuple(phase.duration if phase.min_dur is None else phase.min_dur for phase in shown)
    most = tuple(phase.max_dur or (math.inf if p in ranged else least[p]) for p, phase in enumerate(shown))
    settings = Actuation(least, most, None, program.times.get("max-gap"), program.times.get("jam-threshold"))
    lane_gaps = tuple(
        (key.removeprefix("max-gap:"), seconds) for key, seconds in program.times.items() if key.startswith("max-gap:")
    )
    own = OwnActuation(settings, lane_gaps=lane_gaps)
    extended = tuple(p for p in ranged if signal.phases[p].adjustable)
    signal = replace(signal, extended=extended, custom_logic=_has_custom_logic(program), actuation=own)

    held = [p for p in ranged if shown[p].earliest_end is not None]
    ends = {p: end for p in ranged if (end := shown[p].latest_end) is not None}
    if "coordinated" not in program.flags or not (held or ends or signal.custom_logic):
        return signal
    cycle = program.times.get("cycleTime") or sum(phase.duration for phase in program.phases)
    main = next(iter([*held, *ends]), 0)
    own = OwnActuation(replace(settings, coordinated=main), cycle, tuple(ends.items()), lane_gaps, program.offset)
    ends.setdefault(main, shown[main].earliest_end or sum(signal.durations[: main + 1]))
    return _at_force_offs(replace(signal, actuation=own), main, ends, cycle, program.offset)


def _at_force_offs(signal: Signal, main: int, ends: Mapping[int, float], cycle: float, offset: float) -> Signal:
    """Return the signal with the nominal cycle that its force-offs give, since SUMO ignores the durations."""
    assert signal.actuation
    row, most, time = list(signal.durations), signal.actuation.settings.most, ends[main]
    for p in [*range(main + 1, len(row)), *range(main)]:
        if p in ends and signal.phases[p].adjustable:
            row[p] = max(signal.phases[p].shortest, min((ends[p] - time) % cycle, most[p]))
        time += row[p]
    row[main] = ends[main] + cycle - time
    if cycle > signal.cycle_limit or not signal.phases[main].shortest <= row[main] <= signal.phases[main].longest:
        return signal
    return replace(signal.lasting(row), offset=(offset + ends[main] - sum(row[: main + 1])) % cycle)


def _has_range(program: WrittenProgram, number: int) -> bool:
    """Tell whether the phase has a range of lengths that no condition works out."""
    computed = f"minDur:{number}" in program.conditions or f"maxDur:{number}" in program.conditions
    return program.phases[number].min_dur is not None and not computed


def _has_custom_logic(program: WrittenProgram) -> bool:
    count = len(program.phases)
    in_turn = all(phase.next in ((), ((p + 1) % count,)) for p, phase in enumerate(program.phases))
    return program.has_logic or not in_turn or any(phase.has_target for phase in program.phases)
