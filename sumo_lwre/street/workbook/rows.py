"""A table's rows as values that know their cells, so that each fault can name one."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from sumo_lwre.inputs.counts.grids import Tab
from sumo_lwre.inputs.faults import Faults, quoted, some
from sumo_lwre.model.errors import InputError
from sumo_lwre.street.workbook.columns import UNITS, BookColumn, BookTable

Cells = Mapping[str, str | float | None]
"""A row as it is written, by the columns' keys. Numbers are in metres, seconds and m/s."""

_UNIT = re.compile(r"\s*[(\[\uff08]([^()\[\]\uff08\uff09]*)[)\]\uff09]\s*$")
_BLANKS = ("-", "\u2013", "\u2014", "n/a")  # as timing sheets mark a setting that a phase lacks
_UNIT_WORDS = {"sec": "s", "secs": "s", "seconds": "s", "feet": "ft", "metres": "m", "meters": "m", "kph": "km/h"}


@dataclass(frozen=True)
class BookRow:
    """`values` are by key, in metres, seconds and m/s. A row that is not `sound` has a cell that could not be read."""

    values: Mapping[str, Any]
    places: Mapping[str, str] = field(default_factory=dict, compare=False)
    sound: bool = True

    def __getitem__(self, key: str) -> Any:
        return self.values.get(key)

    def fault(self, key: str, cause: str) -> InputError:
        return InputError(f"{self.places[key]}: {cause}")

    def same(self, other: BookRow, keys: Iterable[str]) -> bool:
        """Tell whether these cells agree, to within the rounding of what was written."""
        return all(_alike(self[key], other[key]) for key in keys)


def _alike(one: Any, other: Any) -> bool:
    return bool(abs(one - other) < 1e-3 if isinstance(one, float) and isinstance(other, float) else one == other)


def unit_of(column: BookColumn, *, metric: bool) -> str:
    return column.units[0 if metric else -1] if column.units else ""


def shown(column: BookColumn, value: str | float | None, *, metric: bool) -> str | float | None:
    """Return a cell's value in the workbook's unit. Lengths and speeds are whole numbers."""
    if not column.units or value is None or isinstance(value, str):
        return value
    unit = unit_of(column, metric=metric)
    return round(value, 3) if unit == "s" else max(1, round(value / UNITS[unit]))


def as_read(table: BookTable, cells: Cells, *, metric: bool) -> BookRow:
    """Return the row that these cells would give if they were written, and read back."""
    values = {}
    for column in table.columns:
        value = shown(column, cells.get(column.key), metric=metric)
        if isinstance(value, str):
            values[column.key] = column.parse(value) if value else None
        else:
            values[column.key] = value * UNITS[unit_of(column, metric=metric)] if column.units and value else value
    return BookRow(values)


def read_rows(tab: Tab, table: BookTable, faults: Faults, *, metric: bool) -> list[BookRow]:
    """Return the rows under the table's headings, wherever those stand. A heading may name another unit."""
    wanted = {_spelling(column.heading): column for column in table.columns}
    heading_line, headings = max(
        tab.lines, key=lambda line: len(wanted.keys() & map(_spelling, line[1])), default=(1, [])
    )

    def place(line: int, index: int) -> str:
        return f"{tab.file}[{tab.title}]!{tab.cell_name(line, index)}"

    found: dict[BookColumn, tuple[int, str]] = {}
    for index, heading in enumerate(headings):
        if (column := wanted.get(_spelling(heading))) is None:
            continue
        unit = _unit(named[1]) if column.units and (named := _UNIT.search(heading)) else unit_of(column, metric=metric)
        if column in found:
            faults.add(f"{place(heading_line, index)}: is a second column {quoted(column.heading)}; keep one")
        elif column.units and unit not in column.units:
            faults.add(f"{place(heading_line, index)}: has the unit {quoted(unit)}; give {' or '.join(column.units)}")
            unit = column.units[0]
        found.setdefault(column, (index, unit))
    if missing := [column.heading for column in table.columns if column not in found and not column.shown_only]:
        raise InputError(f"{tab.file}[{tab.title}]: has no column {some(missing, 25)}; put the headings back")

    known, rows, unread = {index for index, _ in found.values()}, [], set[int]()
    for line, cells in (own for own in tab.lines if own[0] > heading_line and own[1] != headings):
        unread |= {index for index, cell in enumerate(cells) if cell and index not in known}
        texts = {c: cells[index] if index < len(cells) else "" for c, (index, _) in found.items() if not c.shown_only}
        values, sound = {}, True
        for column, text in texts.items():
            try:
                values[column.key] = _value(column, text, found[column][1])
            except ValueError as error:
                faults.add(f"{place(line, found[column][0])}: {column.heading} is {quoted(text[:80])}; {error}")
                sound = False
        if any(texts.values()):
            rows.append(
                BookRow(values, {column.key: place(line, index) for column, (index, _) in found.items()}, sound)
            )
    if unread:
        faults.note(f"{tab.file}[{tab.title}]: column {_letters(tab, sorted(unread))} is not ours, and is not read")
    return rows


def _letters(tab: Tab, indices: Sequence[int]) -> str:
    return some(map(tab.column_name, indices))


def _spelling(heading: str) -> str:
    return "".join(filter(str.isalnum, _UNIT.sub("", heading).casefold()))


def _unit(text: str) -> str:
    return _UNIT_WORDS.get(word := text.strip().casefold(), word)


def _value(column: BookColumn, text: str, unit: str) -> Any:
    if not text or (column.is_number and text.casefold() in _BLANKS):
        return None
    if re.fullmatch(r"#[A-Z/0]+[!?]?", text):
        raise ValueError("a formula there has no result, so type the value")
    if not column.units:
        return column.parse(text)
    number, own_unit = re.fullmatch(r"(.*?)\s*([a-zA-Z/]*)", text, re.DOTALL).groups()  # type: ignore[union-attr]
    unit = _unit(own_unit) if own_unit else unit
    if unit not in column.units:
        raise ValueError(f"give a number in {' or '.join(column.units)}")
    return column.parse(number) * UNITS[unit]
