"""All that is said of each signal, and the list of them all."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from markupsafe import Markup

from sumo_lwre.model.junctions import Approach, signal_approaches
from sumo_lwre.model.roads import Crossing
from sumo_lwre.model.signals import Signal
from sumo_lwre.report.findings import Findings
from sumo_lwre.report.settings import Settings, settings_of
from sumo_lwre.report.sheets.bars import bar_diagram
from sumo_lwre.report.sheets.service_table import MEASURES, Figures, by_side, of_signal, service_table
from sumo_lwre.report.sheets.stage_drawing import JunctionDrawing
from sumo_lwre.report.sheets.tables import Column, DataTable, Row
from sumo_lwre.report.sheets.timing_table import abridged, stages_of, timing_table

SIDES = ("Before", "After")
MOST_PERIODS = 14  # on the page
STAGES_IN_A_ROW = 8
# Printed heights in mm, from which a long sheet is shrunk to fit its page.
PAGE, HEADING, TABLE_HEAD, TABLE_ROW, STAGE_ROW, PIXEL = 245.0, 30.0, 17.0, 4.3, 28.0, 0.205


@dataclass(frozen=True, eq=False)
class Sheet:
    """`sides` are the signal's settings under each set of programs, by name. `whole` sums up its service under each."""

    number: int
    signal: Signal
    name: str
    approaches: Sequence[Approach]
    crossings: Sequence[Crossing]
    sides: Sequence[tuple[str, Settings]]
    remark: str
    timings: DataTable | None
    service: DataTable
    whole: Sequence[Figures]

    @property
    def tables(self) -> list[DataTable]:
        return [table for table in (self.timings, self.service) if table and table.rows]


@dataclass(frozen=True, eq=False)
class DrawnSheet:
    """`fit` is the scale at which it fills one printed page at most."""

    sheet: Sheet
    stages: Sequence[tuple[str, Markup]]
    bars: Markup
    tables: Sequence[DataTable]
    fit: float


def timing_sheets(findings: Findings) -> list[Sheet]:
    """Of the signals that control motor traffic or can be timed, in the order of their names."""
    scenario, names, sheets = findings.scenario, findings.scenario.names, []
    approaches, window = signal_approaches(scenario.roads), (scenario.begin, findings.end)
    wanted = (s for s in scenario.signals if s.phases and (s.id in approaches or not s.left_alone))
    for number, signal in enumerate(sorted(wanted, key=lambda signal: names.signal(signal.id)), start=1):
        plans = [plan for plan in findings.plans if not plan.timings or signal.id in plan.timings]
        plans = plans if findings.plan and findings.plan.timings else plans[:1]
        sides = [(name, settings_of(signal, plan, *window)) for name, plan in zip(SIDES, plans, strict=False)]
        own = approaches.get(signal.id, ())
        sheets.append(
            Sheet(
                number,
                signal,
                names.signal(signal.id),
                own,
                [crossing for crossing in scenario.roads.crossings if crossing.signal == signal.id],
                sides,
                _remark(signal, sides, planned=findings.plan is not None),
                None if signal.left_alone else timing_table(signal, sides, window),
                service_table(own, findings.services, SIDES[: len(findings.sides)], names),
                [of_signal(service, own) for service in findings.services],
            )
        )
    return sheets


def _remark(signal: Signal, sides: Sequence[tuple[str, Settings]], *, planned: bool) -> str:
    if signal.left_alone:
        return f"Left as it is, since {signal.left_alone}."
    said = " ".join(f"{name}: {own.control}." for name, own in sides)
    if (actuation := sides[-1][1].actuation) and actuation.zones:
        said += " It needs presence detectors that reach back from each stop line by the detection zone's travel time."
    return said + (" The plan keeps this program." if planned and len(sides) == 1 else "")


def overview(sheets: Sequence[Sheet]) -> DataTable:
    sides = SIDES[: len(sheets[0].whole)]
    columns = [Column("Sheet"), Column("Signal", "text"), Column("Control", "text"), *by_side(MEASURES[:4], sides)]
    rows = [
        Row(
            [
                *(sheet.number, sheet.name, "left as it is" if sheet.signal.left_alone else sheet.sides[-1][1].control),
                *(own[measure] for measure in range(4) for own in sheet.whole),
            ]
        )
        for sheet in sheets
    ]
    return DataTable("All signals", columns, rows)


def drawn(findings: Findings, sheet: Sheet) -> DrawnSheet:
    roads, first = findings.scenario.roads, sheet.sides[0][1]
    junction = JunctionDrawing(roads, sheet.approaches, sheet.crossings, roads.kerb)
    names = ((f"{'Phase' if first.rings else 'Stage'} {s.name}", s.state) for s in stages_of(sheet.signal, first))
    stages = [(name, junction.stage(state, f"The movements of {name.lower()}")) for name, state in names]
    bars, height = Markup(), 0.0
    if sheet.timings:
        bars, height = bar_diagram(sheet.signal, sheet.sides, sheet.approaches, sheet.crossings)
    tables = [abridged(table, MOST_PERIODS) if table is sheet.timings else table for table in sheet.tables]
    length = HEADING + PIXEL * height + STAGE_ROW * -(-len(stages) // STAGES_IN_A_ROW)
    length += sum(TABLE_HEAD + TABLE_ROW * len(table.rows) for table in tables)
    return DrawnSheet(sheet, stages, bars, tables, min(1.0, PAGE / length))
