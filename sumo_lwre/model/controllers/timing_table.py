"""Any controller's timing as a table of phases with splits, and the timing that an edited table stands for."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import takewhile
from typing import Literal, NamedTuple

from sumo_lwre.model.actuation import Green, RingTiming
from sumo_lwre.model.controllers.actuated.controller import Actuated
from sumo_lwre.model.controllers.base import Controller
from sumo_lwre.model.controllers.nema.controller import Nema
from sumo_lwre.model.controllers.nema.rings import MAIN
from sumo_lwre.model.controllers.nema.stages import with_rings
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.plan import Block, Timing
from sumo_lwre.model.signals import Signal, is_green_stage, stretched

NO_MAXIMUM = 255.0  # seconds, which stand for a green without a limit, as they do in many controllers
_RANK = {"G": 2, "g": 1}


class TablePhase(NamedTuple):
    """A NEMA phase, or a green stage with its clearance. The `split` is the longest green, yellow and all-red."""

    number: int
    state: str
    split: float
    yellow: float
    all_red: float
    min_green: float
    barrier: int = 1
    ring: int = 1
    passage: float | None = None
    recall: Literal["none", "min", "max"] = "none"
    coordinated: bool = False


class TimingTable(NamedTuple):
    """The `phases` are in the order in which they are served. The first begins at `start`, modulo the cycle."""

    mode: Literal["pretimed", "free", "coordinated"]
    phases: tuple[TablePhase, ...]
    start: float


def timing_table(controller: Controller, begin: float) -> TimingTable:
    """Return the table of the controller's first cycle."""
    if isinstance(controller, Nema):
        rings = controller.rings
        start = rings.start + rings.main_side_delay
        return TimingTable("coordinated" if rings.coordinated else "free", tuple(_ring_phases(controller)), start)
    stages = _stages(controller.signal)
    start = (controller.timing or Timing.own(controller.signal, begin)).start
    lead = sum(controller.row[: stages[0][0]]) if stages else 0.0
    phases = tuple(_stage_phases(controller, stages, begin))
    if not isinstance(controller, Actuated):
        return TimingTable("pretimed", phases, start + lead)
    return TimingTable("free" if controller.cycle is None else "coordinated", phases, start + lead)


def retimed(controller: Controller, table: TimingTable, begin: float) -> Timing:
    """Return the timing of a table that differs from the controller's in splits, minima, passage times and start.

    Raises `InputError` if the controller cannot be set so. Whether the timing is safe is not checked.
    """
    old = timing_table(controller, begin)
    if isinstance(controller, Nema):
        return _retimed_rings(controller, table, begin)
    signal, row, stages = controller.signal, list(controller.row), _stages(controller.signal)
    greens = [_main_green(signal, stage) for stage in stages]
    longer = {p: new.split - own.split for p, new, own in zip(greens, table.phases, old.phases, strict=True)}
    control = None
    if isinstance(controller, Actuated):
        own = controller.control
        if signal.custom_logic and controller.cycle is not None:
            raise InputError("its own logic keeps its cycle, so its times cannot be edited")
        least, most = list(own.least), [min(seconds, NO_MAXIMUM) for seconds in own.most]
        for p, new, before in zip(greens, table.phases, old.phases, strict=True):
            most[p] += longer[p]
            least[p] = least[p] + new.min_green - before.min_green if p in signal.extended else most[p]
            if table.mode == "free":
                longer[p] = min(max(row[p], least[p]), most[p]) - row[p]
        control = replace(own, least=_rounded(least), most=_rounded(most))
        if gap := _new_gap(old, table):
            zones = own.zones and replace(own.zones, seconds=gap)
            control = replace(control, zones=zones) if zones else replace(control, gap=gap)
    for p, seconds in longer.items():
        row[p] += seconds
    if min(row) <= 0:
        raise InputError("a split leaves no green, since part of its stage has a fixed length")
    start = table.start - sum(row[: stages[0][0]])
    planned = controller.timing or Timing.own(signal, begin)
    timing = Timing.periodic(_rounded(row), start, begin)
    return replace(timing, control=control, phasing=planned.phasing, priority=planned.priority)


def _rounded(times: Sequence[float]) -> tuple[float, ...]:
    return tuple(round(seconds, 3) for seconds in times)


def _new_gap(old: TimingTable, new: TimingTable) -> float | None:
    """Return the passage time that was edited in, if any."""
    if [phase.passage for phase in old.phases] == [phase.passage for phase in new.phases]:
        return None
    gaps = {phase.passage for phase in new.phases if phase.passage}
    if len(gaps) != 1:
        raise InputError("SUMO's actuated controller has one passage time, so give the same for all its phases")
    return gaps.pop()


def _stages(signal: Signal) -> list[list[int]]:
    """Return the places in the row of each stage: from a green that starts something new, to the next such green."""
    states, count = signal.states, len(signal.phases)

    def opens(p: int) -> bool:
        letters = zip(states[p - 1], states[p], strict=True)
        gains = any(_RANK.get(now, 0) > _RANK.get(before, 0) for before, now in letters)
        after_clearance = signal.phases[p].adjustable and not is_green_stage(states[p - 1])
        return is_green_stage(states[p]) and (gains or after_clearance or count == 1)

    firsts = list(filter(opens, range(count)))
    following = [*firsts[1:], *(p + count for p in firsts[:1])]
    return [[p % count for p in range(first, until)] for first, until in zip(firsts, following, strict=True)]


def _green_part(signal: Signal, stage: Sequence[int]) -> list[int]:
    return list(takewhile(lambda p: is_green_stage(signal.states[p]), stage))


def _main_green(signal: Signal, stage: Sequence[int]) -> int:
    """Return the phase of a stage that takes a change of its split."""
    return max(_green_part(signal, stage), key=lambda p: (signal.phases[p].adjustable, signal.phases[p].duration))


def _stage_phases(controller: Controller, stages: Sequence[Sequence[int]], begin: float) -> Iterator[TablePhase]:
    signal, states = controller.signal, controller.signal.states
    least, most = [phase.least_shown for phase in signal.phases], list(controller.row)
    settings = {}
    if isinstance(controller, Actuated):
        least = list(controller.control.least)
        if controller.cycle is None:
            most = [min(seconds, NO_MAXIMUM) for seconds in controller.control.most]
        settings = {stage.number: stage for stage in controller.settings(begin, begin).stages}
    for number, stage in enumerate(stages, start=1):
        green = _green_part(signal, stage)
        yellow = sum(most[p] for p in stage if "y" in states[p].lower())
        split, longest = sum(most[p] for p in stage), sum(most[p] for p in green)
        shortest = min(longest, sum(least[p] for p in green))
        split, yellow, all_red, shortest = _rounded([split, yellow, split - longest - yellow, shortest])
        phase = TablePhase(number, states[stage[0]], split, yellow, all_red, shortest)
        if own := settings and settings.get(signal.phase_numbers[_main_green(signal, stage)]):
            phase = phase._replace(passage=max(own.gaps, default=None), coordinated=own.coordinated)
        yield phase._replace(recall="min") if settings else phase


def _ring_phases(controller: Nema) -> Iterator[TablePhase]:
    rings, seen = controller.rings, set()
    for barrier, side in enumerate(rings.sides):
        for r, ring in enumerate(side):
            for phase in (phase for phase in rings.in_order(ring) if phase.name not in seen):
                seen.add(phase.name)
                yield TablePhase(
                    int(phase.name) if phase.name.isdecimal() else len(seen),
                    phase.state,
                    round(phase.split, 3),
                    phase.yellow,
                    phase.red,
                    phase.min_green,
                    barrier + 1,
                    r + 1,
                    phase.passage,
                    "max" if phase.max_recall else "min" if phase.min_recall else "none",
                    rings.coordinated and barrier == MAIN and phase.name in rings.coordinated_phases,
                )


def _retimed_rings(controller: Nema, table: TimingTable, begin: float) -> Timing:
    rings, signal = controller.rings, controller.signal
    names = dict.fromkeys(phase.name for side in rings.sides for ring in side for phase in rings.in_order(ring))
    before = {green.phase: green for green in controller.control.greens} if controller.control else {}

    def edited(name: str, phase: TablePhase) -> Green:
        most = round(phase.split - phase.yellow - phase.all_red, 3)
        return replace(before.get(name, Green(name, 0, 0)), least=phase.min_green, most=most, passage=phase.passage)

    greens = tuple(map(edited, names, table.phases))
    own_named = () if rings.coordinated_phases == rings.throughs or not rings.coordinated else rings.coordinated_phases
    control = replace(controller.control or RingTiming((), rings.coordinated, rings.sequence, own_named), greens=greens)
    timed = controller.own.under(control)
    # The nominal row has the own clearances, so a longer one counts as green there.
    nominal = controller.own.with_each(lambda own: replace(own, max_green=timed.phases[own.name].split - own.clearance))
    row = stretched(signal, with_rings(signal, nominal).durations, timed.cycle)
    start = table.start - timed.main_side_delay
    return Timing(begin - (begin - start) % timed.cycle, (Block(1, row),), control)
