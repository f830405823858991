"""What a controller is set to, in one form for fixed time, actuated and NEMA."""

from __future__ import annotations

from typing import NamedTuple

from sumo_lwre.model.actuation import Actuation, RingTiming, control_name
from sumo_lwre.model.plan import Plan, Timing
from sumo_lwre.model.rings import Rings
from sumo_lwre.model.signals import Signal


class Setting(NamedTuple):
    """One phase, by its number or its NEMA name. Yellow and red are those that a NEMA phase brings with it."""

    phase: str
    state: str
    least: float
    most: float
    gap: float | None = None
    yellow: float | None = None
    red: float | None = None
    lags: bool = False
    coordinated: bool = False


class Settings(NamedTuple):
    """A signal that runs free has no `cycle` and `offset`. Those of a fixed-time plan are of its first cycle."""

    control: str
    cycle: float | None
    offset: float | None
    phases: tuple[Setting, ...]
    timing: Timing
    rings: Rings | None = None
    actuation: Actuation | None = None


class Running(NamedTuple):
    """A program that runs `since` that time. Its `name` is empty if the signal has no other."""

    since: float
    name: str
    settings: Settings


def programs_of(signal: Signal, plan: Plan, begin: float, end: float) -> list[Running]:
    """In the order of the day."""
    timing = plan.timings.get(signal.id)
    if timing and timing.programs:
        named = ((p, f"plan {p.number}" if p.number else "transition") for p in timing.programs if p.since < end)
        return [
            Running(p.since, name, settings_of(signal, Plan({signal.id: p.timing}), begin, end)) for p, name in named
        ]
    own = [(since, program) for since, program in signal.schedule if since < end and not timing]
    if len(own) > 1:
        return [Running(since, s.program_id, settings_of(s, Plan(), begin, end)) for since, s in own]
    return [Running(begin, "", settings_of(signal, plan, begin, end))]


def settings_of(signal: Signal, plan: Plan, begin: float, end: float) -> Settings:
    """Under the plan, or under the signal's own program where the plan does not time it."""
    timing, timed = plan.timing(signal, begin), signal.id in plan.timings
    if signal.rings:
        rings = signal.rings.under(timing.control) if isinstance(timing.control, RingTiming) else signal.rings
        return _of_rings(rings, timing)
    cycle = timing.blocks[0].cycle
    control = timing.control if timed else signal.actuation
    names = [str(number) for number in signal.phase_numbers or range(len(signal.phases))]
    if not isinstance(control, Actuation):
        table = timing.cycles(end)
        rows = zip(names, signal.states, table.min(axis=0).tolist(), table.max(axis=0).tolist(), strict=True)
        return Settings(control_name(None), cycle, timing.start % cycle, tuple(Setting(*row) for row in rows), timing)
    gap = control.zones.seconds if control.zones else control.gap or (signal.actuation or control).gap
    phases = tuple(
        Setting(name, state, least, most, gap if least < most else None, coordinated=p == control.coordinated)
        for p, (name, state, least, most) in enumerate(
            zip(names, signal.states, control.least, control.most, strict=True)
        )
    )
    if control.runs_free:
        return Settings(control_name(control), None, None, phases, timing, actuation=control)
    return Settings(control_name(control), cycle, timing.start % cycle, phases, timing, actuation=control)


def _of_rings(rings: Rings, timing: Timing) -> Settings:
    phases = {
        phase.name: Setting(
            phase.name,
            phase.state,
            phase.min_green,
            phase.max_green,
            phase.passage,
            phase.yellow,
            phase.red,
            lags=number in rings.reversed and phase is not ring[-1],
            coordinated=rings.coordinated and number == 0 and phase is ring[-1],
        )
        for number, side in enumerate(rings.sides)
        for ring in side
        for phase in ring
    }
    ordered = tuple(phases[name] for name in sorted(phases, key=lambda name: (len(name), name)))
    name = control_name(RingTiming((), rings.coordinated))
    if not rings.coordinated:
        return Settings(name, None, None, ordered, timing, rings)
    start = timing.start if timing.control else rings.start
    return Settings(name, rings.cycle, (start + rings.zero) % rings.cycle, ordered, timing, rings)
