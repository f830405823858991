"""plan.xlsx: a plan's timings in the workbook's table, where a split can be edited and given to --plan."""

from __future__ import annotations

import tempfile
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from sumo_lwre.inputs.faults import Faults, quoted, some
from sumo_lwre.model.controllers.base import Controller
from sumo_lwre.model.controllers.kinds import controller_of
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.plan import Block, Plan, Timing
from sumo_lwre.model.plan_file import plan_json, read_plan
from sumo_lwre.model.safety import timing_faults
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.signals import Signal
from sumo_lwre.model.switching import chained
from sumo_lwre.street.network.reading import crossing_links, edge_details, street_of
from sumo_lwre.street.network.signal_timings import described, with_times
from sumo_lwre.street.timing import TimingPlan
from sumo_lwre.street.workbook.columns import PLAN_TIMINGS, TIMINGS
from sumo_lwre.street.workbook.file import is_workbook, open_workbook, workbook_bytes
from sumo_lwre.street.workbook.naming import Naming
from sumo_lwre.street.workbook.record import BookRecord
from sumo_lwre.street.workbook.rows import Cells, as_read
from sumo_lwre.street.workbook.timings import PHASING, RINGS, TIMES, SignalRows, by_signal, plan_of, timing_cells

PLAN_WORKBOOK = "plan.xlsx"
_JSON = "plan.json"
_PREFACE = (
    "This workbook has the timings of a plan. To try other times, edit it, save it, and measure it:",
    f"sumo-lwre validate SCENARIO --plan {PLAN_WORKBOOK}",
    "Split, Cycle and Offset may be edited and, with detectors, Min green and Passage. The rest belongs to the street.",
)


class _PlanPart(NamedTuple):
    """One timing of a signal, as its `controller` runs it, and as the table has it."""

    controller: Controller
    plan: TimingPlan
    cells: list[Cells]


class _PlanTable:
    """`parts` are by signal, and by the time from which each runs. That is None for a signal's only timing."""

    def __init__(self, scenario: Scenario, plan: Plan, record: BookRecord | None = None) -> None:
        self._scenario, self._details = scenario, edge_details(scenario.net)
        self._street = street_of(scenario, self._details)
        self.naming = Naming(self._street, record.signals if record else {}, record.approaches if record else {})
        shown = (s for s in scenario.signals if s.id in self.naming.signals and not s.left_alone)
        self.parts = {
            signal.id: {since: self._part(signal, own, since) for since, own in self._timings(signal, plan)}
            for signal in shown
        }

    def _timings(self, signal: Signal, plan: Plan) -> Iterator[tuple[float | None, Timing | None]]:
        timing, begin = plan.timings.get(signal.id), self._scenario.begin
        if timing and timing.programs:
            firsts = {program.number: program for program in reversed(timing.programs) if program.number}
            yield from sorted((round(max(program.since, begin)), program.timing) for program in firsts.values())
        elif timing and timing.blocks[1:]:
            start = timing.start
            for block in timing.blocks:
                yield round(max(start, begin)), replace(timing, start=start, blocks=(block,))
                start += block.repeats * block.cycle
        else:
            yield None, timing

    def _part(self, signal: Signal, timing: Timing | None, since: float | None) -> _PlanPart:
        scenario, controller = self._scenario, controller_of(signal, timing)
        links = crossing_links(scenario.roads, self._details, signal.id)
        junction, plan = described(controller, self._street.junctions[signal.id], scenario.roads, links, scenario.begin)
        street = replace(self._street, junctions={signal.id: junction})
        first, *others = timing_cells(street, replace(self.naming.signals[signal.id], junctions=(junction,)), plan)
        clock = "" if since is None else f"{since // 3600:02.0f}:{since % 3600 // 60:02.0f}:{since % 60:02.0f}"
        return _PlanPart(controller, plan, [{**first, "since": clock}, *others])


def plan_workbook(scenario: Scenario, plan: Plan) -> bytes:
    """Return plan.xlsx. A signal that the plan leaves as it is has its own timing there."""
    table = _PlanTable(scenario, plan)
    rows = [cells for parts in table.parts.values() for part in parts.values() for cells in part.cells]
    names = {"signals": table.naming.names, "approaches": table.naming.codes}
    record = BookRecord(kind="plan", source=_JSON, called=_JSON, begin=scenario.begin).model_copy(update=names)
    return workbook_bytes({PLAN_TIMINGS: rows}, _PREFACE, record, {_JSON: plan_json(plan, scenario).encode()})


def open_plan(path: str | Path | Plan, scenario: Scenario, progress: Callable[[str], None] | None = None) -> Plan:
    """Return the plan in a plan.xlsx, a plan.json, or the folder of the latter. It must be safe on this scenario."""
    if isinstance(path, Plan) or not is_workbook(Path(path)):
        return read_plan(path, scenario, progress)
    book, faults = open_workbook(Path(path)), Faults()
    if book.record.kind != "plan":
        raise InputError(f"{book.name}: describes a street, and is for `build`; a plan's workbook is {PLAN_WORKBOOK}")
    as_written = replace(scenario, begin=book.record.begin or 0.0)
    plan = _from_json(book.name, book.files[book.record.source], as_written, None)
    table = _PlanTable(as_written, plan, book.record)
    edits: dict[str, dict[float | None, tuple[SignalRows, Timing]]] = {}
    listed = set()
    for given in by_signal(book.rows(PLAN_TIMINGS, faults), table.naming, faults):
        listed.add((given.signal.id, given.since))
        with faults.collecting():
            if timing := _edited(given, table.parts.get(given.signal.id, {}), as_written.begin, faults):
                edits.setdefault(given.signal.id, {})[given.since] = given, timing
    timings = dict(plan.timings)
    for signal in (signal for signal in scenario.signals if signal.id in edits):
        with faults.collecting():
            timings[signal.id] = _joined(signal, plan.timings.get(signal.id), table.parts[signal.id], edits[signal.id])
    faults.check()
    absent = (key for key, parts in table.parts.items() if any((key, since) not in listed for since in parts))
    if missing := [table.naming.names[key] for key in absent]:
        faults.note(f"timings without a row in {book.name} stay as the plan had them: {some(missing)}")
    if edits:
        faults.note(f"{book.name} changes the plan at {some(table.naming.names[key] for key in edits)}")
    if progress:
        for note in faults.notes:
            progress(f"Note: {note}")
    return _from_json(book.name, plan_json(replace(plan, timings=timings), scenario).encode(), scenario, progress)


def _from_json(name: str, content: bytes, scenario: Scenario, progress: Callable[[str], None] | None) -> Plan:
    with tempfile.TemporaryDirectory(prefix="lwre-") as scratch:
        (path := Path(scratch) / name).write_bytes(content)
        return read_plan(path, scenario, progress)


def _edited(given: SignalRows, parts: Mapping[float | None, _PlanPart], begin: float, faults: Faults) -> Timing | None:
    """Return the timing that the rows give, or None if they are as they were written, or have faults."""
    if (part := parts.get(given.since)) is None:
        raise given.rows[0].fault("since", f"the plan has no timing of {quoted(given.signal.name)} from this time")
    if given.is_unedited(part.cells):
        return None
    if len(given.phases) != len(part.cells):
        raise given.rows[0].fault("phase", f"this timing had {len(part.cells)} phases, and a plan must keep them")
    editable = ("split",) if part.plan.mode == "pretimed" else ("split", "min_green", "passage")
    known = len(faults.lines)
    for row, cells in zip(given.phases, part.cells, strict=True):
        before = as_read(TIMINGS, cells, metric=True)
        for key in (key for key in (*PHASING, *TIMES, *RINGS) if key not in editable and not row.same(before, [key])):
            faults.record(row.fault(key, "cannot be changed in a plan; change the street's workbook, and build again"))
    if given["control"] != part.plan.mode:
        raise given.row_with("control").fault("control", "cannot be changed in a plan; see `optimize --control`")
    if faults.lines[known:] or not (plan := plan_of(given, part.plan, faults)):
        return None
    try:
        return with_times(part.controller, plan, begin if given.since is None else given.since)
    except InputError as error:
        raise given.phases[0].fault("split", str(error)) from None


def _joined(
    signal: Signal,
    old: Timing | None,
    parts: Mapping[float | None, _PlanPart],
    edits: Mapping[float | None, tuple[SignalRows, Timing]],
) -> Timing:
    """Return a signal's whole timing with its edited parts. Raises `InputError` if that is not safe."""
    given, whole = next(iter(edits.values()))
    for rows, timing in edits.values():
        _check_safety(signal, timing, rows)
    if old and old.programs:
        new = {
            p.number: edits[since][1]
            for p in old.programs
            for since in edits
            if p.timing == parts[since].controller.timing
        }
        programs = [replace(p, timing=new[p.number].at(p.since)) if p.number in new else p for p in old.programs]
        whole = chained(signal, programs) or replace(old, programs=tuple(programs))
    elif old and old.blocks[1:]:
        blocks = []
        for number, (since, block) in enumerate(zip(parts, old.blocks, strict=True)):
            if since in edits and number and not edits[since][0].same(parts[since].cells, ["offset"], ()):
                raise edits[since][0].row_with("offset").fault("offset", "follows from the timings before; edit those")
            blocks.append(Block(block.repeats, edits[since][1].blocks[0].durations) if since in edits else block)
        first = next(iter(parts))
        whole = replace(old, start=edits[first][1].start if first in edits else old.start, blocks=tuple(blocks))
    _check_safety(signal, whole, given)
    return whole


def _check_safety(signal: Signal, timing: Timing, given: SignalRows) -> None:
    cells = f"{given.phases[0].places['split']}:{given.phases[-1].places['split'].rpartition('!')[2]}"
    if faults := [f"{cells}: is not safe: {fault}" for fault in dict.fromkeys(timing_faults(signal, timing))]:
        raise InputError(*faults)
