"""All that is said of each signal, and the list of them all."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from textwrap import wrap
from typing import NamedTuple

import numpy as np
from markupsafe import Markup

from sumo_lwre.model.controllers.phasing.rephased import rephased
from sumo_lwre.model.junctions import Approach, signal_approaches
from sumo_lwre.model.outside_programs import OutsidePrograms, retimed
from sumo_lwre.model.roads import Crossing
from sumo_lwre.model.signals import Signal
from sumo_lwre.report.findings import Findings
from sumo_lwre.report.plot_map import signal_spots
from sumo_lwre.report.settings import Running, programs_of
from sumo_lwre.report.sheets.bars import bar_diagram
from sumo_lwre.report.sheets.day_strip import day_strip, hourly_flows
from sumo_lwre.report.sheets.priority_tables import priority_tables
from sumo_lwre.report.sheets.protection_table import protection_table
from sumo_lwre.report.sheets.service_table import MEASURES, Figures, by_side, of_signal, service_table
from sumo_lwre.report.sheets.stage_drawing import JunctionDrawing
from sumo_lwre.report.sheets.tables import Column, DataTable, Row
from sumo_lwre.report.sheets.timing_table import abridged, schedule_table, timing_table

SIDES = ("Before", "After")
MOST_PERIODS = 14  # on the page
STAGES_IN_A_ROW = 8
DAY_HEIGHT = 80.0
# Printed heights in mm, from which a long sheet is shrunk to fit its page.
PAGE, HEADING, TABLE_HEAD, TABLE_ROW, STAGE_ROW, PIXEL = 245.0, 36.0, 17.0, 4.3, 34.0, 0.205
TITLE_LINE, TITLE_LETTERS, CELL_LINE, CELL_LETTERS = 7.0, 48, 3.4, 20


class SameStages(NamedTuple):
    """The `sides` that have one phasing, and the `signal` under that. The `name` is empty if there is no other."""

    name: str
    signal: Signal
    sides: Sequence[Running]


@dataclass(frozen=True, eq=False)
class Sheet:
    """`sides` are the signal's settings under each of its programs. `whole` sums up its service before and after."""

    number: int
    signal: Signal
    name: str
    approaches: Sequence[Approach]
    crossings: Sequence[Crossing]
    sides: Sequence[Running]
    remark: str
    phasings: Sequence[SameStages]
    timings: Sequence[DataTable]
    protection: DataTable
    priority: Sequence[DataTable]
    schedule: DataTable | None
    service: DataTable
    whole: Sequence[Figures]

    @property
    def tables(self) -> list[DataTable]:
        return [
            table
            for table in (*self.timings, *self.priority, self.protection, self.schedule, self.service)
            if table and table.rows
        ]


@dataclass(frozen=True, eq=False)
class DrawnSheet:
    """`fit` is the scale at which it fills one printed page at most."""

    sheet: Sheet
    stages: Sequence[Sequence[tuple[str, Markup]]]
    bars: Markup
    day: Markup
    tables: Sequence[DataTable]
    fit: float


def timing_sheets(findings: Findings) -> list[Sheet]:
    """Of the signals that control motor traffic or can be timed, along the network's longer side."""
    scenario, names, sheets = findings.scenario, findings.scenario.names, []
    approaches, spots = signal_approaches(scenario.roads), signal_spots(scenario.roads)
    wanted = (s for s in scenario.signals if s.phases and (s.id in approaches or not s.left_alone))
    width, height = np.ptp([*spots.values()] or [np.zeros(2)], axis=0)
    order = {name: (x, -y) if width >= height else (-y, x) for name, (x, y) in spots.items()}
    for number, signal in enumerate(sorted(wanted, key=lambda signal: order.get(signal.id, (0, 0))), start=1):
        is_listed, unlisted = _lists_after(signal, findings)
        days = [programs_of(signal, plan, scenario, findings.end) for plan in findings.plans[: 1 + is_listed]]
        by_plan = [_each_once(side, day) for side, day in zip(SIDES, days, strict=False)]
        sides = [one for day in by_plan for one in day]
        phasings = [SameStages("", signal, sides)]
        timing, units = findings.plans[-1].timing(signal, scenario.begin), findings.presentation.units
        if phasing := timing.phasing:
            phasings = list(map(SameStages, SIDES, (signal, rephased(signal, phasing)), by_plan))
        own = approaches.get(signal.id, ())
        walks = findings.ruled_walks.get(signal.id) if is_listed else None
        sheets.append(
            Sheet(
                number,
                signal,
                names.label(signal.id),
                own,
                [crossing for crossing in scenario.roads.crossings if crossing.signal == signal.id],
                sides,
                _remark(signal, days, unlisted),
                phasings,
                [
                    timing_table(one.sides, one.signal.groups, f"Timings {one.name.lower()}".strip(), walks)
                    for one in phasings
                    if not signal.left_alone
                ],
                protection_table(findings.lost_protections.get(signal.id, ()), units),
                priority_tables(phasings[-1].signal, timing.priority, own, units) if timing.priority else (),
                schedule_table(days[-1]) if len(days[-1]) > 1 else None,
                service_table(own, findings.services, SIDES[: len(findings.sides)], names, units),
                [of_signal(service, own) for service in findings.services],
            )
        )
    return sheets


def _lists_after(signal: Signal, findings: Findings) -> tuple[bool, str]:
    """Tell whether the sheet lists timings after the change, and if it does not, return a sentence on why."""
    plan = findings.plan
    if plan is None:
        return False, ""
    if signal.id not in retimed(plan):
        return False, "" if signal.left_alone else " The plan keeps this program."
    if not isinstance(plan, OutsidePrograms):
        return True, ""
    other = plan.signals[signal.id]
    if signal.id in plan.replays or other.left_alone or (other.states, other.kind) != (signal.states, signal.kind):
        return False, f" After: the program in {findings.plan_name}, which does not fit this table."
    return True, ""


def _each_once(side: str, day: Sequence[Running]) -> list[Running]:
    firsts = {running.name: running for running in reversed(day)}.values()
    kept = sorted({*(one.since for one in firsts), *(one.since for one in day if one.name == "transition")})
    return [one._replace(name=", ".join(filter(None, (side, one.name)))) for one in day if one.since in kept]


def _remark(signal: Signal, days: Sequence[Sequence[Running]], unlisted: str) -> str:
    if signal.left_alone:
        return f"Left as it is, since {signal.left_alone}.{unlisted}"
    controls = (" or ".join(dict.fromkeys(one.settings.control for one in day)) for day in days)
    said = " ".join(f"{side}: {control}." for side, control in zip(SIDES, controls, strict=False))
    references = dict.fromkeys(one.settings.reference for day in days for one in day if one.settings.cycles)
    if references:
        said += f" An offset marks {' or, by the kind of control, '.join(references)}."
    modes = {side: mode for side, day in zip(SIDES, days, strict=False) if (mode := _force_off_mode(day))}
    if len(set(modes.values())) > 1:
        said += f" Force-offs are {' and '.join(f'{mode} {side.lower()}' for side, mode in modes.items())}."
    elif modes:
        said += f" Force-offs are {next(iter(modes.values()))}."
    if any(one.settings.added_detectors for one in days[-1]):
        said += " It needs presence detectors that reach back from each stop line by the detection zone's travel time."
    if any(
        one.settings.added_detectors and stage.recall == "none" for one in days[-1] for stage in one.settings.stages
    ):
        said += " A stage without a recall is skipped while its lanes are empty for 5 s back from the stop line."
    return said + unlisted


def _force_off_mode(day: Sequence[Running]) -> str:
    forced = (one.settings for one in day if any(stage.force_off is not None for stage in one.settings.stages))
    return " or ".join(dict.fromkeys("floating" if own.floating_force_offs else "fixed" for own in forced))


def overview(sheets: Sequence[Sheet]) -> DataTable:
    sides = SIDES[: len(sheets[0].whole)]
    columns = [Column("Sheet"), Column("Signal", "text"), Column("Control", "text"), *by_side(MEASURES[:4], sides)]
    rows = [
        Row(
            [
                *(
                    sheet.number,
                    sheet.name,
                    "left as it is" if sheet.signal.left_alone else sheet.sides[-1].settings.control,
                ),
                *(own[measure] for measure in range(4) for own in sheet.whole),
            ]
        )
        for sheet in sheets
    ]
    return DataTable("All signals", columns, rows)


def drawn(findings: Findings, sheet: Sheet) -> DrawnSheet:
    roads = findings.scenario.roads
    junction = JunctionDrawing(roads, sheet.approaches, sheet.crossings, roads.kerb)
    stages = [_stage_drawings(junction, phasing) for phasing in sheet.phasings]
    bars, height = Markup(), 0.0
    longest = max(side.settings.diagram.cycle for side in sheet.sides if not side.name.endswith("transition"))
    for _, signal, sides in sheet.phasings if sheet.timings else ():
        lasting = [side for side in sides if not side.name.endswith("transition")]
        drawing, its_height = bar_diagram(signal, lasting, sheet.approaches, sheet.crossings, longest)
        bars, height = bars + drawing, height + its_height
    day, timing = Markup(), findings.plan.timings.get(sheet.signal.id) if findings.plan else None
    if timing and timing.programs:
        flows = hourly_flows(findings.after, [approach.edge for approach in sheet.approaches if not approach.inner])
        day, height = day_strip(*flows, [(p.since, p.number) for p in timing.programs], DAY_HEIGHT), height + DAY_HEIGHT
    tables = [abridged(table, MOST_PERIODS) if table in sheet.timings else table for table in sheet.tables]
    length = HEADING + PIXEL * height + STAGE_ROW * sum(-(-len(row) // STAGES_IN_A_ROW) for row in stages)
    length += TITLE_LINE * len(wrap(f"Sheet {sheet.number} {sheet.name}", TITLE_LETTERS)) + sum(map(_height, tables))
    return DrawnSheet(sheet, stages, bars, day, tables, min(1.0, PAGE / length))


def _stage_drawings(junction: JunctionDrawing, phasing: SameStages) -> list[tuple[str, Markup]]:
    settings, drawings = phasing.sides[0].settings, []
    for stage in settings.stages:
        name = f"{settings.words.stage} {stage.name} {phasing.name.lower()}".strip()
        drawings.append((name, junction.stage(stage.state, f"The movements of {name.lower()}")))
    return drawings


def _height(table: DataTable) -> float:
    """Long names in the first column take several lines."""
    more_lines = sum(len(wrap(str(row.values[0]), CELL_LETTERS, break_long_words=False)[1:]) for row in table.rows)
    return TABLE_HEAD + TABLE_ROW * len(table.rows) + CELL_LINE * more_lines
