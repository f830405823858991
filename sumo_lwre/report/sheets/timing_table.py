"""What to key into a controller: greens, clearances, cycle and offset for every period, and its detectors' times."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from sumo_lwre.model.controllers.sheet import ControllerSettings, StageSetting
from sumo_lwre.model.signal_groups import SignalGroups, WalkTime
from sumo_lwre.report.settings import Running
from sumo_lwre.report.sheets.tables import Column, DataTable, Row, Value
from sumo_lwre.report.wording import span

LEADING = (
    Column("Programs", "text"),
    Column("Setting (s)", "text"),
    Column("From", "clock"),
    Column("Cycle"),
    Column("Offset"),
)


def timing_table(
    sides: Sequence[Running],
    groups: SignalGroups | None = None,
    title: str = "Timings",
    ruled_walks: Mapping[int, WalkTime] | None = None,
) -> DataTable:
    """Return the settings of all these programs.

    Clearances that all of them share stand once, at the end, and so do the walkers' times of the signal's `groups`.
    Where the engineer's rules lengthen those, the `ruled_walks` follow.
    """
    first = sides[0].settings
    shared = len({tuple((stage.yellow, stage.red) for stage in own.stages) for _, _, own in sides}) == 1
    rows: list[Row] = []
    for since, name, own in sides:
        for cycle in own.cycles:
            rows.append(Row([name, own.words.time, max(cycle.since, since), cycle.cycle, cycle.offset, *cycle.times]))
        rows += _detection(name, own)
        rows += [] if shared else _clearances(name, own)
    who = {1: sides[0].name, 2: "Both"}.get(len(sides), "All")
    rows += _clearances(who, first) if shared else []
    rows += _walkers(who, first.stages, groups) if groups else []
    if groups and ruled_walks and any(time[:2] != groups.walks.get(link, ())[:2] for link, time in ruled_walks.items()):
        rows += _walkers("By the rules", first.stages, replace(groups, walks=ruled_walks))
    if any(stage.number is not None for stage in first.stages):
        rows.append(_row(who, "Phase in SUMO's program", [str(stage.number) for stage in first.stages]))
    columns = (Column(stage.name, group=first.words.heading) for stage in first.stages)
    return DataTable(title, [*LEADING, *columns], rows)


def schedule_table(day: Sequence[Running]) -> DataTable:
    """Return the times to key in, which are whole minutes. A controller in the field makes its own transitions."""
    columns = [Column("Program", "text"), Column("Control", "text"), Column("From", "minute"), Column("Cycle")]
    rows: list[list[Value]] = [
        [name.capitalize(), own.control, None if name == "transition" else 60 * round(since / 60), own.cycle, since]
        for since, name, own in day
    ]
    if any(row[2] != row[-1] for row in rows):
        columns.append(Column("Switch in SUMO", "clock"))
    return DataTable("Schedule", columns, [Row(row[: len(columns)]) for row in rows])


def _row(programs: str, setting: str, values: Sequence[Value]) -> Row:
    return Row([programs, setting, None, None, None, *values])


def _clearances(programs: str, own: ControllerSettings) -> list[Row]:
    return [
        _row(programs, "Yellow", [stage.yellow for stage in own.stages]),
        _row(programs, own.words.red, [stage.red for stage in own.stages]),
    ]


def _walkers(programs: str, stages: Sequence[StageSetting], groups: SignalGroups) -> Iterator[Row]:
    """Yield the walk times that were given. A crossing without any shows the time that it takes to cross."""
    untimed = {link: crossing for link, crossing in groups.crossings.items() if link not in groups.walks}
    settings: dict[str, Mapping[int, float]] = {
        "Walk": {link: time.walk for link, time in groups.walks.items()},
        "Flashing don't walk": {link: time.dont_walk for link, time in groups.walks.items()},
        "Time to cross": {link: crossing.clearance for link, crossing in untimed.items()},
    }
    for setting, by_link in settings.items():
        by_stage: dict[str, float] = {}
        for link, seconds in by_link.items():
            # Walkers go with the longest stage that gives their link green.
            if serving := [stage for stage in stages if stage.state[link] in "Gg"]:
                name = max(serving, key=lambda stage: stage.most).name
                by_stage[name] = max(seconds, by_stage.get(name, 0.0))
        if by_stage:
            yield _row(programs, setting, [by_stage.get(stage.name) for stage in stages])


def _detection(programs: str, own: ControllerSettings) -> Iterator[Row]:
    """Yield the settings of a controller with detectors, without those that no stage has."""
    settings: dict[str, list[Value]] = {
        "Minimum green": [stage.least for stage in own.stages],
        "Maximum green": [stage.most if stage.most < math.inf else None for stage in own.stages],
        own.words.gap: [_gaps(stage) for stage in own.stages],
        "Force-off": [stage.force_off for stage in own.stages],
        "Recall": [stage.recall or None for stage in own.stages],
        "Role": [_role(stage) for stage in own.stages],
    }
    for setting, values in settings.items() if own.words.gap else ():
        if any(value is not None for value in values):
            yield _row(programs, setting, values)


def _gaps(stage: StageSetting) -> Value:
    """Return a number, or a range where the stage's lanes differ."""
    return span(min(stage.gaps), max(stage.gaps)) if stage.gaps[1:] else next(iter(stage.gaps), None)


def _role(stage: StageSetting) -> Value:
    return ", ".join(word for word, holds in (("coord.", stage.coordinated), ("lags", stage.lags)) if holds) or None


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
