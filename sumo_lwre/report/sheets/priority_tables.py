"""The detectors and the limits of a signal's priority for buses and trams."""

from __future__ import annotations

from collections.abc import Sequence

from sumo_lwre.model.actuation import Priority
from sumo_lwre.model.junctions import Approach
from sumo_lwre.model.signals import Signal
from sumo_lwre.report.presentation import Units
from sumo_lwre.report.sheets.bars import movement_names
from sumo_lwre.report.sheets.tables import Column, DataTable, Row


def priority_tables(
    signal: Signal, priority: Priority, approaches: Sequence[Approach], units: Units
) -> list[DataTable]:
    """The `signal` has the plan's phasing. With detectors for all traffic, its minima and maxima are the limits."""
    reach = Column(f"Back from the stop line ({units.length})", places=0)
    detectors = [
        Row([movement_names(own.links, approaches, ()) or own.edge, own.lane + 1, own.metres / units.length_size])
        for own in priority.detectors
    ]
    tables = [DataTable("Bus detectors", (Column("Movement", "text"), Column("Lane from the kerb"), reach), detectors)]
    if priority.early:
        limits = {
            "Green is held for a bus by up to": [priority.late[p] for p in signal.stages],
            "Green ends early for a bus by up to": [priority.early[p] for p in signal.stages],
            "Minimum green": [signal.phases[p].shortest for p in signal.stages],
        }
        stages = (Column(str(n), group="Stage") for n in range(1, len(signal.stages) + 1))
        rows = [Row([setting, *seconds]) for setting, seconds in limits.items()]
        tables.append(DataTable("Bus priority", (Column("Setting (s)", "text"), *stages), rows))
    return tables
