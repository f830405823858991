"""The turns that a plan leaves without a protected green, with the figures by which an engineer judges that."""

from __future__ import annotations

from collections.abc import Sequence

from sumo_lwre.model.controllers.phasing.protection import PermittedTurn
from sumo_lwre.report.presentation import Units
from sumo_lwre.report.sheets.tables import Column, DataTable, Row

COLUMNS = (
    Column("Turn", "text"),
    Column("Guidance", "text"),
    Column("Volume (veh/h)", places=0),
    Column("Volume (veh/h)", places=0, group="Opposing traffic"),
    Column("Through lanes", places=0, group="Opposing traffic"),
)


def protection_table(turns: Sequence[PermittedTurn], units: Units) -> DataTable:
    rows = []
    for turn in turns:
        guidance = f"Protect it: {turn.needs_protection}" if turn.needs_protection else "Within its limits"
        figures = turn.turning, turn.opposing, turn.opposing_lanes, turn.speed / units.speed_size or None
        rows.append(Row([turn.name, guidance, *figures], alarming=[1] if turn.needs_protection else ()))
    columns = (*COLUMNS, Column(f"Speed limit ({units.speed})", places=0, group="Opposing traffic"))
    return DataTable("Turns that lose their protected green. SUMO does not measure the risk of crashes", columns, rows)
