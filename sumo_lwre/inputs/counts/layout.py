"""One table of a count sheet: where it lies, and what each of its columns holds."""

from __future__ import annotations

from dataclasses import dataclass, field

from sumo_lwre.inputs.counts.cells import is_number
from sumo_lwre.inputs.counts.grids import Line, Tab
from sumo_lwre.inputs.counts.labels import (
    Label,
)

SAMPLE_ROWS = 60


@dataclass(eq=False)
class CountTable:
    """A header on this `line`, with the `titles` above it and the `body` below.

    `fields` are the columns that say what a row is about, by their meaning, and `labels` those that hold numbers.
    `streets` are by approach. `length_above` is that of an interval by the titles of earlier tables.
    A `fault` of the header matters only if the table is needed.
    """

    tab: Tab
    line: int
    names: list[str]
    body: list[Line]
    titles: list[str] = field(default_factory=list)
    fields: dict[str, int] = field(default_factory=dict)
    labels: dict[int, Label] = field(default_factory=dict)
    junction_columns: list[int] = field(default_factory=list)
    streets: dict[str, str] = field(default_factory=dict)
    is_long: bool = False
    length_above: float | None = None
    fault: str = ""

    @property
    def place(self) -> str:
        return self.tab.place(self.line)

    @property
    def by_edges(self) -> bool:
        return "from" in self.fields

    @property
    def is_timed(self) -> bool:
        return "begin" in self.fields or "end" in self.fields

    @property
    def other_columns(self) -> list[int]:
        known = {*self.fields.values(), *self.labels, *self.junction_columns}
        return [c for c in range(len(self.names)) if c not in known]

    def sample(self, column: int) -> list[str]:
        """Return the first cells of a column, from rows that have numbers."""
        rows = (row for _, row in self.body[:SAMPLE_ROWS] if any(map(is_number, row)))
        return [row[column] for row in rows if column < len(row) and row[column]]
