"""Write a workbook, and open one that the user may have saved with any spreadsheet."""

from __future__ import annotations

import hashlib
import io
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import count
from pathlib import Path
from typing import Any

import xlsxwriter

from sumo_lwre.inputs import limits
from sumo_lwre.inputs.counts.grids import Tab
from sumo_lwre.inputs.counts.workbooks import SIGNATURES, workbook_tabs
from sumo_lwre.inputs.faults import Faults
from sumo_lwre.inputs.reader import check_file
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.names import folded
from sumo_lwre.street.workbook.columns import GUESSED, BookTable
from sumo_lwre.street.workbook.record import FORMAT, BookRecord, packed, unpacked
from sumo_lwre.street.workbook.rows import BookRow, Cells, read_rows, shown, unit_of

MOST_ROWS = 200_000
SPARE_ROWS = 200  # below the table, which are formatted like it
_SEAL = 64  # bytes
_CREATED = datetime(2000, 1, 1)  # so that the same street gives the same bytes


@dataclass(frozen=True)
class OpenWorkbook:
    """The workbook `name`, with the `files` that it carries, and its tabs by their titles in lower case."""

    name: str
    record: BookRecord
    files: Mapping[str, bytes]
    tabs: Mapping[str, Tab]

    def rows(self, table: BookTable, faults: Faults) -> list[BookRow]:
        """Return the rows of a table. Its faults go to `faults`."""
        with faults.collecting():
            if (tab := self.tabs.get(folded(table.title))) is None:
                raise InputError(f"{self.name}: has no visible tab {table.title}; give it that name again")
            if len(tab.lines) > MOST_ROWS:
                raise InputError(f"{self.name}[{tab.title}]: has more than the limit of {MOST_ROWS:,} rows")
            return read_rows(tab, table, faults, metric=self.record.metric)
        return []


def is_workbook(path: Path) -> bool:
    try:
        with path.open("rb") as stream:
            return stream.read(4) in SIGNATURES
    except OSError:
        return False


def open_workbook(path: Path) -> OpenWorkbook:
    """Raises `InputError` unless it is a workbook of ours, within the limits on size."""
    check_file(path)
    if path.stat().st_size > limits.TABLE_BYTES:
        raise InputError(f"{path.name}: is larger than the limit of {limits.TABLE_BYTES >> 20} MiB")
    tabs, _ = workbook_tabs(path.name, path.read_bytes())
    record, files = unpacked([cell for tab in tabs for _, cells in tab.lines for cell in cells], path.name)
    return OpenWorkbook(path.name, record, files, {folded(tab.title): tab for tab in tabs})


def workbook_bytes(
    tables: Mapping[BookTable, Sequence[Cells]], preface: Sequence[str], record: BookRecord, files: Mapping[str, bytes]
) -> bytes:
    """Return a workbook with these tables, and a tab About that begins with the `preface`."""
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        book.set_properties({"created": _CREATED})
        for table, rows in tables.items():
            _write_table(book, table, rows, metric=record.metric)
        about = book.add_worksheet("About")
        bold, wrapped = book.add_format({"bold": True, "valign": "top"}), book.add_format({"text_wrap": True})
        about.set_column(0, 0, 22)
        about.set_column(1, 1, 110)
        about.set_column(2, 2, None, None, {"hidden": True})
        lines = [("", text) for text in preface]
        lines += [
            ("Format", f"{FORMAT}. A hidden column of this tab holds a copy of {record.called}, so keep the tab.")
        ]
        for table in tables:
            lines += [("", ""), (f"Tab {table.title}", ""), *((c.heading, c.help) for c in table.columns)]
        for line, (heading, text) in enumerate(lines):
            about.write_string(line, 0, heading, bold)
            about.write_string(line, 1, text, wrapped)
        for line, text in enumerate(packed(record, files)):
            about.write_string(line, 2, text)
    return _sealed(stream.getvalue())


def _sealed(content: bytes) -> bytes:
    """Put a checksum into the comment with which a zip file ends. Every spreadsheet drops it on saving."""
    return content[:-2] + _SEAL.to_bytes(2, "little") + hashlib.sha256(content).hexdigest().encode()


def set_aside(path: Path, progress: Callable[[str], None]) -> dict[str, bytes]:
    """Return, under another name, the workbook that a new one is to replace, if anyone has saved it since."""
    if not path.is_file() or (content := path.read_bytes()) == _sealed(content[: -_SEAL - 2] + bytes(2)):
        return {}
    places = (path.with_stem(f"{path.stem}-edited{f'-{n}' if n > 1 else ''}") for n in count(1))
    place = next(place for place in places if not place.exists() or place.read_bytes() == content)
    progress(f"Note: {path.name} is written afresh; the one that you saved there is kept as {place.name}")
    return {place.name: content}


def _write_table(book: Any, table: BookTable, rows: Sequence[Cells], *, metric: bool) -> None:
    sheet, last = book.add_worksheet(table.title), len(rows) + SPARE_ROWS
    head = book.add_format({"bold": True, "text_wrap": True, "valign": "top", "bottom": 1, "bg_color": "#DDE5EE"})
    sheet.set_row(0, 46)
    sheet.freeze_panes(1, 1)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    firsts = [row.get(table.columns[0].key) for row in rows]
    opens = [bool(first) and first != before for before, first in zip([None, *firsts], firsts, strict=False)]
    for c, column in enumerate(table.columns):
        # Text stays text, also where it looks like a formula or a date.
        style = {"align": "center"} if column.is_number else {"num_format": "@"}
        style |= {"font_color": "#606060"} if column.shown_only else {}
        usual, ruled = book.add_format(style), book.add_format({**style, "top": 1, "top_color": "#999999"})
        sheet.set_column(c, c, column.width, usual)
        unit = unit_of(column, metric=metric)
        sheet.write_string(0, c, f"{column.heading} ({unit})" if unit else column.heading, head)
        sheet.data_validation(0, c, 0, c, {"validate": "any", "input_message": column.help[:255]})
        if column.choices:
            sheet.data_validation(1, c, last, c, {"validate": "list", "source": [*column.choices], "show_error": False})
        for r, row in enumerate(rows):
            value, form = shown(column, row.get(column.key), metric=metric), ruled if opens[r] else usual
            if value is None or value == "":
                sheet.write_blank(r + 1, c, None, form)
            elif isinstance(value, str):
                sheet.write_string(r + 1, c, value, form)
            else:
                sheet.write_number(r + 1, c, value, form)
        if column.key == "status":
            is_guess = f'=${xlsxwriter.utility.xl_col_to_name(c)}2="{GUESSED}"'
            mark = {"type": "formula", "criteria": is_guess, "format": book.add_format({"bg_color": "#FFE9A8"})}
            sheet.conditional_format(1, 0, last, c, mark)
