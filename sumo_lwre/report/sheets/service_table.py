"""Volume, delay, level of service, saturation, queues and arrivals on green, by approach and movement."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sumo_lwre.model.junctions import Approach, LaneGroup, Turn
from sumo_lwre.model.names import Names
from sumo_lwre.model.service import LEVELS, Service, TurnService, level_of_service
from sumo_lwre.report.presentation import METRIC, Units
from sumo_lwre.report.sheets.tables import Column, DataTable, Row, Value

HOUR = 3600.0


class Figures(NamedTuple):
    """Of some turns under one set of programs. The volume is in veh/h, and the queue in metres."""

    volume: float
    delay: float | None
    level: str
    saturation: float | None
    queue: float | None
    on_green: float | None


MEASURES = (
    Column("Volume (veh/h)", places=0),
    Column("Delay (s)", places=1),
    Column("Level of service", "level"),
    Column("Saturation", places=2),
    Column("95% queue (m)", places=0),
    Column("Arrivals on green", "share"),
)


def figures(service: Service, turns: Sequence[Turn], groups: Sequence[LaneGroup], *, single: bool = False) -> Figures:
    """Saturation and queue are the highest among the `groups`. Only a `single` movement fails by saturation alone."""
    return _figures(service, TurnService.of(service.turns[turn.key] for turn in turns), groups, single=single)


def _figures(service: Service, served: TurnService, groups: Sequence[LaneGroup], *, single: bool) -> Figures:
    loads, queues = [], []
    for group in groups if served.arrived else ():
        own, arrived = service.groups[group.turns[0].key], sum(service.turns[t.key].arrived for t in group.turns)
        loads.append(own.saturation(arrived, len(group.lanes)))
        queues.append(own.queue)
    saturation, queue = (max((value for value in part if value is not None), default=None) for part in (loads, queues))
    # A movement with little delay gets through, whatever becomes of the others in its lane group.
    is_held_up = single and (served.delay or 0.0) > LEVELS["C"]
    level = level_of_service(served.delay, saturation if is_held_up else None)
    return Figures(served.crossed * HOUR / service.seconds, served.delay, level, saturation, queue, served.green_share)


def of_signal(service: Service, approaches: Sequence[Approach]) -> Figures:
    groups = [group for approach in approaches for group in approach.groups]
    served = TurnService.of(service.turns[turn.key] for group in groups for turn in group.turns)
    return _figures(service, served.each_vehicle_once(), groups, single=False)._replace(queue=None)


def by_side(measures: Sequence[Column], sides: Sequence[str]) -> list[Column]:
    return [measure._replace(title=side, group=measure.title) for measure in measures for side in sides]


def service_table(
    approaches: Sequence[Approach],
    services: Sequence[Service],
    sides: Sequence[str],
    names: Names,
    units: Units = METRIC,
) -> DataTable:
    """Movements that nobody made are left out."""
    titled = [measure._replace(title=measure.title.replace("(m)", f"({units.length})")) for measure in MEASURES]
    measures = by_side(titled, sides)
    at = 1 + 5 * len(sides)
    columns = [Column("Approach and movement", "text"), *measures]
    columns.insert(at, Column(f"({units.length})", places=0, group="Storage"))

    def row(name: str, each: Sequence[Figures], storage: float | None = None, *, total: bool = False) -> Row:
        storage = storage and storage / units.length_size
        each = [own._replace(queue=own.queue and own.queue / units.length_size) for own in each]
        values: list[Value] = [name, *(value for measure in zip(*each, strict=True) for value in measure)]
        values.insert(at, storage)
        over = [at - len(sides) + n for n, own in enumerate(each) if storage and round(own.queue or 0) > round(storage)]
        over += [1 + 3 * len(sides) + n for n, own in enumerate(each) if round(own.saturation or 0, 2) > 1]
        return Row(values, total, over)

    def rows_of(approach: Approach) -> Iterator[Row]:
        used = [turn for turn in approach.turns if any(service.turns[turn.key].arrived for service in services)]
        if used:
            whole = [figures(service, used, approach.groups) for service in services]
            yield row(f"{approach.code}  {names.street(approach.edge)}", whole, total=True)
        for turn in used:
            (group,) = (group for group in approach.groups if turn in group.turns)
            twins = sum(other.kind == turn.kind for other in used) > 1
            name = turn.kind + (f" to {names.street(turn.to_edge)}" if twins else "")
            yield row(name, [figures(service, [turn], [group], single=True) for service in services], group.storage)

    rows = [own for approach in approaches for own in rows_of(approach)]
    if rows:
        rows.append(row("All approaches", [of_signal(service, approaches) for service in services], total=True))
    return DataTable("Measured in SUMO", columns, rows)
