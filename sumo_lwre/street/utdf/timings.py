"""Read the controllers from the [Timeplans] and [Phases] sections."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import count, takewhile

from sumo_lwre.street.timing import Mode, Recall, TimedPhase, TimingPlan
from sumo_lwre.street.utdf.table import Entry, SynchroFile

MODES: tuple[Mode, ...] = ("pretimed", "free", "free", "coordinated")  # by Control Type
RECALLS: tuple[Recall, ...] = ("none", "min", "ped", "max", "ped")  # by Recall; the last rests in walk
LONGEST_TIME = 1000.0  # seconds
SLACK = 0.35  # seconds by which a file's times, in tenths, may fail to add up
DEFAULT_MIN_GREEN = 4.0


def read_timings(file: SynchroFile) -> Iterator[TimingPlan]:
    """Yield each controller that has phases. What is odd about one goes to the file's notes."""
    for intid in file.ids("Phases"):
        settings, table = file.entry("Timeplans", intid), file.entry("Phases", intid)
        if not phase_columns(table):
            continue
        if not settings.text("Control Type"):
            table.fault("MaxGreen", "", f"node {intid} has phases, but no Control Type under [Timeplans]")
        elif plan := _timing_plan(intid, settings, table):
            yield plan


def phase_columns(table: Entry) -> dict[int, str]:
    """Return the heading of each phase that is in use, by its number."""
    used = table.columns("MaxGreen")
    if table.columns("Start"):
        used = [column for column in used if table.text("Start", column)]
    return {int(column[1:]): column for column in used if re.fullmatch(r"D[1-9]\d?", column)}


def place_of(table: Entry, number: int) -> tuple[int, int, int]:
    """Return a phase's barrier, ring and position. Without a BRP, they are those of the standard dual ring."""
    code = table.whole("BRP", f"D{number}", least=111, most=999)
    if code is None:
        eights, place = divmod(number - 1, 8)
        return 2 * eights + place % 4 // 2 + 1, place // 4 + 1, place % 2 + 1
    return code // 100, code // 10 % 10, code % 10


def reference_phases(settings: Entry) -> tuple[int, ...]:
    """Return the phases that the offset refers to: 206 stands for phases 2 and 6."""
    return tuple(number for number in divmod(settings.whole("Reference Phase", most=9999) or 0, 100) if number)


def reference_point(plan: TimingPlan, settings: Entry, phases: tuple[int, ...]) -> float:
    """Return the moment that the offset names, in seconds from the start of the first barrier."""
    slots = [slot for slot in plan.slots() if slot.phase.number in phases]
    if not slots:
        return 0.0
    points = (
        max(slot.start for slot in slots),
        min(slot.green_end for slot in slots),
        min(slot.end for slot in slots),
        min(slot.start for slot in slots),
        min(slot.green_end - (slot.phase.dont_walk or 0.0) for slot in slots),
    )
    return points[settings.whole("Referenced To", most=len(points) - 1) or 0]


def _timing_plan(intid: str, settings: Entry, table: Entry) -> TimingPlan | None:
    faults, columns = table.file.faults, phase_columns(table)
    known = len(faults.lines)
    mode = MODES[settings.whole("Control Type", most=len(MODES) - 1) or 0]
    cycle = settings.number("Cycle Length", most=LONGEST_TIME)
    order = sorted(columns, key=lambda number: place_of(table, number))
    phases = tuple(_phase(table, number, None if mode == "free" else cycle) for number in order)
    if len(faults.lines) > known:
        return None
    others = takewhile(bool, (settings.node(f"Node {n}") for n in count()))
    references = tuple(number for number in reference_phases(settings) if number in columns)
    plan = TimingPlan(
        intid,
        tuple(dict.fromkeys((intid, *others))),
        mode,
        phases,
        coordinated=(references or (max(phases, key=lambda phase: phase.split).number,)) * (mode == "coordinated"),
        fixed_force_off=any(table.whole("InhibitMax", column, most=1) for column in columns.values()),
        single_yield=not settings.whole("Yield", most=2),
    )
    if cycle and mode != "free" and not math.isclose(plan.cycle, cycle):
        plan = _fitted(plan, cycle, settings)
    # As in Synchro, the phases' own times overrule the offset.
    start = table.number("Start", columns[order[0]], most=LONGEST_TIME)
    if start is None:
        start = (settings.number("Offset", most=LONGEST_TIME) or 0.0) - reference_point(plan, settings, references)
    return replace(plan, start=round(start % plan.cycle, 3))


def _phase(table: Entry, number: int, cycle: float | None) -> TimedPhase:
    """Read one phase. In a `cycle`, its split lasts from its Start to its End, which may be more than its MaxGreen."""
    column = f"D{number}"

    def seconds(record: str) -> float | None:
        return table.number(record, column, most=LONGEST_TIME)

    for record in ("Yellow", "AllRed"):
        if not table.text(record, column):
            table.fault(record, column, "is missing, though the phase is in use")
    yellow, all_red, start, end = seconds("Yellow") or 0.0, seconds("AllRed") or 0.0, seconds("Start"), seconds("End")
    split = (seconds("MaxGreen") or 0.0) + yellow + all_red
    if cycle and start is not None and end is not None:
        split = round(end - start, 3) % cycle or cycle * (split > cycle / 2)
    if split <= yellow + all_red:
        table.fault("MaxGreen", column, f"a split of {split:g} s leaves no green before the yellow and all-red")
    barrier, ring, _ = place_of(table, number)
    min_green = seconds("MinGreen")
    return TimedPhase(
        number,
        round(split, 3),
        yellow,
        all_red,
        DEFAULT_MIN_GREEN if min_green is None else min_green,
        barrier,
        ring,
        passage=seconds("VehExt"),
        recall=RECALLS[table.whole("Recall", column, most=len(RECALLS) - 1) or 0],
        walk=seconds("Walk"),
        dont_walk=seconds("DontWalk"),
        walk_calls=table.number("PedCalls", column) or 0.0,
        dual_entry=bool(table.whole("DualEntry", column, most=1)),
    )


def _fitted(plan: TimingPlan, cycle: float, settings: Entry) -> TimingPlan:
    """Make the splits add up to the cycle, by changing the longest phase of each ring in the main barrier."""
    missing = cycle - plan.cycle
    main = max(plan.phases, key=lambda phase: (phase.number in plan.coordinated, phase.split))
    rings = next(rings for rings in plan.barriers if main in rings.get(main.ring, ()))
    changed = [max(ring, key=lambda phase: phase.split) for ring in rings.values()]
    about = f"the splits of node {plan.id} add up to {plan.cycle:g} s, but its cycle is {cycle:g} s"
    if any(phase.max_green + missing < 1 for phase in changed):
        settings.fault("Cycle Length", "", about)
        return plan
    if abs(missing) > SLACK:
        settings.file.faults.note(f"{about}; phase {main.number} makes up the difference")
    phases = (replace(p, split=round(p.split + missing, 3)) if p in changed else p for p in plan.phases)
    return replace(plan, phases=tuple(phases))
