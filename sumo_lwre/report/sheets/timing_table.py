"""What to key into a controller: greens, clearances, cycle and offset for every period, and its detectors' times."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from sumo_lwre.model.signals import Signal, is_green_stage
from sumo_lwre.report.settings import Running, Settings
from sumo_lwre.report.sheets.tables import Column, DataTable, Row, Value
from sumo_lwre.report.wording import span

LEADING = (
    Column("Programs", "text"),
    Column("Setting (s)", "text"),
    Column("From", "clock"),
    Column("Cycle"),
    Column("Offset"),
)


class Stage(NamedTuple):
    """A green that is timed: its `place` among the settings' phases, and the phases up to the next."""

    name: str
    state: str
    place: int
    change: tuple[int, ...] = ()


def stages_of(signal: Signal, settings: Settings) -> list[Stage]:
    """A NEMA controller's phases. Elsewhere, a brief green of fixed length is a part of the change of stage."""
    if settings.rings:
        return [Stage(phase.phase, phase.state, p) for p, phase in enumerate(settings.phases)]
    count = len(signal.phases)
    places = list(signal.stages) or [p for p, state in enumerate(signal.states) if is_green_stage(state)]
    return [
        Stage(str(n), signal.states[p], p, tuple(q % count for q in range(p + 1, following)))
        for n, (p, following) in enumerate(zip(places, [*places[1:], *(p + count for p in places[:1])], strict=True), 1)
    ]


def timing_table(signal: Signal, sides: Sequence[Running], end: float) -> DataTable:
    first = sides[0].settings
    stages, group = stages_of(signal, first), "NEMA phase" if first.rings else "Stage"
    rows = [
        row
        for since, name, own in sides
        for row in (*_greens(name, own, stages, (since, end)), *_detection(name, own, stages))
    ]
    yellow: list[Value] = [first.phases[stage.place].yellow for stage in stages]
    red: list[Value] = [first.phases[stage.place].red for stage in stages]
    if not first.rings:
        changes = [[signal.phases[p] for p in stage.change] for stage in stages]
        yellow = [sum(phase.duration for phase in own if "y" in phase.state.lower()) for own in changes]
        red = [sum(phase.duration for phase in own if "y" not in phase.state.lower()) for own in changes]
    who = {1: sides[0].name, 2: "Both"}.get(len(sides), "All")
    rows += [_row(who, "Yellow", yellow), _row(who, "Red clearance" if first.rings else "Other clearance", red)]
    if not first.rings:
        rows.append(_row(who, "Phase in SUMO's program", [first.phases[stage.place].phase for stage in stages]))
    return DataTable("Timings", [*LEADING, *(Column(stage.name, group=group) for stage in stages)], rows)


def schedule_table(day: Sequence[Running]) -> DataTable:
    columns = (Column("Program", "text"), Column("Control", "text"), Column("From", "clock"), Column("Cycle"))
    rows = [Row([name.capitalize(), own.control, since, own.cycle]) for since, name, own in day]
    return DataTable("Schedule", columns, rows)


def _row(programs: str, setting: str, values: Sequence[Value]) -> Row:
    return Row([programs, setting, None, None, None, *values])


def _greens(programs: str, own: Settings, stages: Sequence[Stage], window: tuple[float, float]) -> Iterator[Row]:
    """A row for each period. A signal that runs free has none."""
    if own.rings:
        splits = [phase.most + (phase.yellow or 0) + (phase.red or 0) for phase in own.phases]
        if own.cycle:
            yield Row([programs, "Split", window[0], own.cycle, own.offset, *splits])
        return
    start = own.timing.start
    for block in own.timing.blocks if own.cycle else ():
        if start < window[1]:
            greens, setting = (block.durations[s.place] for s in stages), "Nominal green" if own.actuation else "Green"
            yield Row([programs, setting, max(start, window[0]), block.cycle, start % block.cycle, *greens])
        start += block.repeats * block.cycle


def _detection(programs: str, own: Settings, stages: Sequence[Stage]) -> Iterator[Row]:
    if not (own.rings or own.actuation):
        return
    phases = [own.phases[stage.place] for stage in stages]
    yield _row(programs, "Minimum green", [phase.least for phase in phases])
    yield _row(programs, "Maximum green", [phase.most if phase.most < math.inf else None for phase in phases])
    if any(phase.gap for phase in phases):
        zones = own.actuation and own.actuation.zones
        yield _row(programs, "Detection zone" if zones else "Passage time", [phase.gap for phase in phases])
    marks = ["coord." if phase.coordinated else "lags" if phase.lags else None for phase in phases]
    if any(marks):
        yield _row(programs, "Role", marks)


def abridged(table: DataTable, most: int) -> DataTable:
    """For the page: more than so many periods of one set of programs become one row of ranges."""
    rows: list[Row] = []
    for row in table.rows:
        periods = [other for other in table.rows if other.values[:2] == row.values[:2]]
        if len(periods) <= most:
            rows.append(row)
        elif row is periods[0]:
            columns = zip(*(period.values[3:] for period in periods), strict=True)
            ranges = [span(min(own), max(own)) for own in ([float(value or 0) for value in c] for c in columns)]
            rows.append(Row([row.values[0], f"{len(periods)} periods: see the workbook", row.values[2], *ranges]))
    return replace(table, rows=rows)
