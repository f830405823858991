"""Put new timings into a Synchro file, and leave every other cell as it is."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain

from sumo_lwre.street.timing import Slot, TimingPlan
from sumo_lwre.street.utdf.table import DATA, Entry, SynchroFile
from sumo_lwre.street.utdf.timings import MODES, RECALLS, place_of, read_timings, reference_phases, reference_point


def write_timings(file: SynchroFile, plans: Iterable[TimingPlan]) -> list[str]:
    """Change the controllers whose timings differ from these, and return their ids. The phases must be the file's."""
    before = {plan.id: plan for plan in read_timings(file)}
    changed = [plan for plan in plans if plan != before[plan.id]]
    for plan in changed:
        _write_controller(file, before[plan.id], plan)
    return [plan.id for plan in changed]


def _write_controller(file: SynchroFile, old: TimingPlan, plan: TimingPlan) -> None:
    settings, table = file.entry("Timeplans", plan.id), file.entry("Phases", plan.id)
    references = reference_phases(settings)
    if plan.coordinated and not _same_coordination(plan, references):
        references = tuple(sorted(plan.coordinated))[:2]
        settings.write(
            "Reference Phase", DATA, 100 * references[0] + references[1] if references[1:] else references[0]
        )
    offset = _on_clock(plan.start + reference_point(plan, settings, references), plan.cycle)
    if plan.mode != old.mode:
        settings.write("Control Type", DATA, MODES.index(plan.mode))
    settings.write("Cycle Length", DATA, plan.cycle)
    settings.write("Offset", DATA, offset)
    # The phases take each other's places, so the file keeps the ones that it has.
    places = sorted(place_of(table, phase.number) for phase in old.phases)
    ordered = chain.from_iterable(ring for rings in plan.barriers for ring in rings.values())
    for phase, (barrier, ring, position) in zip(ordered, places, strict=True):
        table.write("BRP", f"D{phase.number}", 100 * barrier + 10 * ring + position)
    old_phases = {phase.number: phase for phase in old.phases}
    for slot in plan.slots():
        phase, before, column = slot.phase, old_phases[slot.phase.number], f"D{slot.phase.number}"
        _write_times(table, slot, plan, offset, old.cycle)
        values = {"MaxGreen": phase.max_green, "MinGreen": phase.min_green, "VehExt": phase.passage}
        values |= {"Yellow": phase.yellow, "AllRed": phase.all_red, "Walk": phase.walk, "DontWalk": phase.dont_walk}
        if phase.recall != before.recall:
            values["Recall"] = RECALLS.index(phase.recall)
        if phase.min_green > before.min_green:
            values["MinSplit"] = max(table.number("MinSplit", column) or 0.0, phase.min_green + phase.clearance)
        for record, value in values.items():
            if value is not None:
                table.write(record, column, value)


def _same_coordination(plan: TimingPlan, references: tuple[int, ...]) -> bool:
    """Tell whether the file's reference phases still stand for the coordinated ones. One may stand for two."""
    used = {phase.number for phase in plan.phases}.intersection(references)
    return bool(used) and used <= set(plan.coordinated)


def _write_times(table: Entry, slot: Slot, plan: TimingPlan, offset: float, old_cycle: float) -> None:
    """Write a phase's moments on the system's clock, and on the local one whose zero is the offset."""
    column = f"D{slot.phase.number}"
    old_yield, old_170 = table.number("Yield", column), table.number("Yield170", column)
    flashing = 0.0 if old_yield is None or old_170 is None else (old_yield - old_170) % old_cycle
    moments = {"Start": slot.start, "Yield": slot.green_end, "Yield170": slot.green_end - flashing}
    for record, seconds in moments.items():
        table.write(record, column, _on_clock(plan.start + seconds, plan.cycle))
        table.write(f"Local{record}", column, _on_clock(plan.start + seconds - offset, plan.cycle))
    table.write("End", column, _on_clock(plan.start + slot.end, plan.cycle))


def _on_clock(seconds: float, cycle: float) -> float:
    return round(round(seconds, 3) % cycle, 3) % cycle
