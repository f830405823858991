"""The tab Timings: a row for each phase, the first of which has the signal's control, cycle and offset too."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from sumo_lwre.inputs.faults import Faults
from sumo_lwre.model.signals import MIN_GREEN
from sumo_lwre.street.description import Street
from sumo_lwre.street.timing import TimedPhase, TimingPlan
from sumo_lwre.street.workbook.columns import CONTROL, RECALL, REFERENCE, TIMINGS, YES_NO
from sumo_lwre.street.workbook.naming import NamedSignal, Naming
from sumo_lwre.street.workbook.phasing import phasing_cells
from sumo_lwre.street.workbook.rows import BookRow, Cells, as_read

ONCE = ("control", "cycle", "offset", "reference")
PHASING = ("phase", "protected", "permitted", "crosswalks")
TIMES = ("split", "yellow", "all_red", "min_green", "passage", "recall", "walk", "dont_walk")
RINGS = ("ring", "barrier", "coordinated")
SLACK = 0.051  # seconds by which typed times may miss a sum


@dataclass(frozen=True)
class SignalRows:
    """The rows of one timing of a `signal`, which runs `since` that time if the table has several."""

    signal: NamedSignal
    since: float | None
    rows: list[BookRow]

    def row_with(self, key: str) -> BookRow:
        """Return the row that gives one of the cells that stand once for each signal."""
        given = [row for row in self.rows if row[key] is not None] or self.rows[:1]
        if other := next((row for row in given if not row.same(given[0], [key])), None):
            raise other.fault(key, f"differs from {given[0].places[key]}; give it once for each signal")
        return given[0]

    def __getitem__(self, key: str) -> Any:
        return self.row_with(key)[key]

    @property
    def phases(self) -> list[BookRow]:
        return [row for row in self.rows if any(row[key] is not None for key in (*PHASING, *TIMES))]

    def same(self, written: Sequence[Cells], once: Sequence[str], each: Sequence[str]) -> bool:
        """Tell whether these cells are as they were `written`."""
        before = SignalRows(self.signal, self.since, [as_read(TIMINGS, cells, metric=True) for cells in written])
        if len(before.phases) != len(self.phases):
            return False
        pairs = zip(self.phases, before.phases, strict=True)
        return all(self.row_with(key).same(before.rows[0], [key]) for key in once) and all(
            row.same(own, each) for row, own in pairs
        )

    def is_unedited(self, written: Sequence[Cells]) -> bool:
        return self.same(written, ONCE, (*PHASING, *TIMES, *RINGS))


def timing_cells(street: Street, signal: NamedSignal, plan: TimingPlan | None) -> list[dict[str, Any]]:
    """Return the rows of a timing. A signal without one has a row with its name alone."""
    if not (plan and plan.phases):
        return [{"junction": signal.name}]
    rows: list[dict[str, Any]] = []
    for phase in (slot.phase for slot in plan.slots()):
        times = {key: getattr(phase, key) for key in (*TIMES, "ring", "barrier")}
        times["recall"] = None if plan.mode == "pretimed" else RECALL.word(phase.recall)
        times["coordinated"] = YES_NO.word(True) if phase.number in plan.coordinated else None
        rows.append({"phase": phase.number, **phasing_cells(street, signal, phase.number), **times})
    rows[0] |= {"junction": signal.name, "control": CONTROL.word(plan.mode)}
    if plan.mode != "free":
        offset = round(plan.start + _reference_time(plan, "green"), 3) % plan.cycle
        rows[0] |= {"cycle": plan.cycle, "offset": offset, "reference": REFERENCE.word("green")}
    return rows


def _reference_time(plan: TimingPlan, point: str) -> float:
    """Return the time of the offset's point, from the start of the first barrier."""
    slots = [slot for slot in plan.slots() if slot.phase.number in plan.coordinated]
    slots = slots or [slot for slot in plan.slots() if slot.phase is plan.phases[0]]
    return min({"green": slot.start, "yellow": slot.green_end, "red": slot.end}[point] for slot in slots)


def by_signal(rows: Sequence[BookRow], naming: Naming, faults: Faults) -> Iterator[SignalRows]:
    """Yield the rows of each timing, unless one of their cells could not be read."""
    groups: dict[tuple[str, float | None], SignalRows] = {}
    current: SignalRows | None = None
    for number, row in enumerate(rows):
        with faults.collecting():
            if row["junction"] or not number:
                above, current = current, None
                try:
                    signal = naming.signal(row["junction"] or "")
                except ValueError as error:
                    raise row.fault("junction", str(error)) from None
                since = above.since if above and above.signal is signal and row["since"] is None else row["since"]
                current = groups.setdefault((signal.id, since), SignalRows(signal, since, []))
            if current:
                current.rows.append(row)
    return (group for group in groups.values() if all(row.sound for row in group.rows))


def plan_of(given: SignalRows, old: TimingPlan | None, faults: Faults) -> TimingPlan | None:
    """Return the timing that the rows give, or None if they have faults. It keeps what `old` has beyond the table."""
    known = len(faults.lines)
    mode = given["control"]
    if mode is None:
        faults.record(given.rows[0].fault("control", f"is empty; give {', '.join(CONTROL.offered)}"))
    if not given.phases:
        faults.record(given.rows[0].fault("phase", "this signal has no phases; give a row for each"))
    before, phases = {phase.number: phase for phase in old.phases} if old else {}, dict[int, TimedPhase]()
    for row in given.phases:
        with faults.collecting():
            phase = _phase(row, before, mode)
            if phases.setdefault(phase.number, phase) is not phase:
                raise row.fault("phase", f"phase {phase.number} has a row already; give each phase its own number")
    _check_yellows(given.phases, before, faults)
    if faults.lines[known:]:
        return None
    coordinated = tuple(row["phase"] for row in given.phases if row["coordinated"])
    plan = old or TimingPlan(given.signal.id, tuple(junction.id for junction in given.signal.junctions), mode, ())
    plan = replace(plan, mode=mode, phases=tuple(phases.values()), coordinated=coordinated, as_it_is=False)
    if mode == "free":
        for key in ("cycle", "offset"):
            if given[key] is not None:
                faults.note(f"{given.row_with(key).places[key]}: an actuated signal runs free, so this is not used")
        return replace(plan, coordinated=())
    with faults.collecting():
        _check_cycle(given, plan)
    start = (given["offset"] or 0.0) - _reference_time(plan, given["reference"] or "green")
    return None if faults.lines[known:] else replace(plan, start=round(start, 3) % plan.cycle)


def _phase(row: BookRow, before: dict[int, TimedPhase], mode: str | None) -> TimedPhase:
    for key, what in (("phase", "the phase's number"), ("split", "the split"), ("yellow", "the yellow")):
        if row[key] is None:
            raise row.fault(key, f"is empty; give {what}")
    all_red = row["all_red"] or 0.0
    green = round(row["split"] - row["yellow"] - all_red, 3)
    if green <= 0:
        raise row.fault("split", f"{row['split']:g} s leave no green after the yellow and the all-red")
    least = min(MIN_GREEN, green) if row["min_green"] is None else row["min_green"]
    phase = before.get(row["phase"]) or TimedPhase(row["phase"], 0.0, 0.0, 0.0, 0.0)
    was_so = least <= phase.min_green + SLACK and green >= phase.max_green - SLACK
    if least > green + SLACK and not was_so:
        raise row.fault("split", f"{row['split']:g} s leave {green:g} s of green, under the minimum of {least:g} s")
    phase = replace(phase, split=row["split"], yellow=row["yellow"], all_red=all_red, min_green=least)
    phase = replace(phase, ring=row["ring"] or 1, barrier=row["barrier"] or 1, passage=row["passage"] or None)
    recall = phase.recall if mode == "pretimed" else row["recall"] or "none"
    return replace(phase, recall=recall, walk=row["walk"] or None, dont_walk=row["dont_walk"] or None)


def _check_yellows(rows: Sequence[BookRow], before: dict[int, TimedPhase], faults: Faults) -> None:
    """Only a phase whose movements all go on in the next may be typed without a yellow."""

    def movements(row: BookRow) -> set[str]:
        return {*(row["protected"] or ()), *(row["permitted"] or ())}

    for row, following in zip(rows, [*rows[1:], *rows[:1]], strict=True):
        had_none = row["phase"] in before and not before[row["phase"]].yellow
        if row["yellow"] == 0 and not had_none and (ending := sorted(movements(row) - movements(following))):
            faults.record(row.fault("yellow", f"is 0, but the green of {ending[0]} ends with this phase"))


def _check_cycle(given: SignalRows, plan: TimingPlan) -> None:
    row_of = {row["phase"]: row for row in given.phases}
    for rings in plan.barriers:
        sums = {number: sum(phase.split for phase in ring) for number, ring in rings.items()}
        if max(sums.values()) - min(sums.values()) > SLACK:
            shortest = rings[min(sums, key=sums.__getitem__)][-1]
            listed = ", ".join(f"ring {number} has {seconds:g} s" for number, seconds in sums.items())
            cause = f"the rings must end barrier {shortest.barrier} together, but {listed}"
            raise row_of[shortest.number].fault("split", cause)
    if given["cycle"] is not None and abs(given["cycle"] - plan.cycle) > SLACK:
        one_ring = len({phase.ring for phase in plan.phases}) == 1 and plan.cycle > 1.5 * given["cycle"]
        hint = "; phases that run side by side need their Ring and Barrier" if one_ring else ""
        cause = f"the cycle is {given['cycle']:g} s, but the splits add up to {plan.cycle:g} s{hint}"
        raise given.row_with("cycle").fault("cycle", cause)
    if plan.mode == "coordinated" and not plan.coordinated:
        raise given.phases[0].fault("coordinated", "no phase is coordinated; put yes beside those of the main street")
