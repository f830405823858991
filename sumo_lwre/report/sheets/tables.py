"""Tables of real numbers, which the page and the workbook each format in their own way."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Literal, NamedTuple

from sumo_lwre.report.wording import clock

Value = str | float | None


class Column(NamedTuple):
    """Neighbours with the same `group` share it as a heading. Without `places`, a number has those that it needs."""

    title: str
    kind: Literal["text", "number", "share", "clock", "minute", "level"] = "number"
    places: int | None = None
    group: str = ""

    def shown(self, value: Value) -> str:
        if value is None or isinstance(value, str):
            return value or ""
        if self.kind == "clock":
            return clock(value)
        if self.kind == "minute":
            return clock(value).removesuffix(":00")
        if self.kind == "share":
            return f"{value:.0%}"
        return f"{round(value, 2):g}" if self.places is None else f"{value:,.{self.places}f}"


class Row(NamedTuple):
    """A `total` row sums up others. The cells in the `alarming` columns call for attention."""

    values: Sequence[Value]
    total: bool = False
    alarming: Sequence[int] = ()


@dataclass(frozen=True)
class DataTable:
    title: str
    columns: Sequence[Column]
    rows: Sequence[Row]

    @property
    def groups(self) -> list[tuple[str, int]]:
        """Each heading above the columns' own, and the number of columns under it."""
        return [(group, len(list(same))) for group, same in groupby(column.group for column in self.columns)]
