"""timing-sheets.xlsx: the sheets' tables, with real numbers and times."""

from __future__ import annotations

import io
import re
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

from xlsxwriter import Workbook

from sumo_lwre.report.sheets.sheet import Sheet, overview
from sumo_lwre.report.sheets.tables import Column, DataTable

DAY = 86400.0
LONGEST_NAME = 31
WIDTHS = (44, 24)  # of the first two columns
OVERVIEW = "All signals"


def workbook(sheets: Sequence[Sheet], title: str, title_block: Mapping[str, str]) -> bytes:
    stream = io.BytesIO()
    with Workbook(stream, {"in_memory": True}) as book:
        writer = _Writer(book, ". ".join(f"{heading}: {text}" for heading, text in title_block.items()))
        first = writer.page(OVERVIEW, title, "Measured in SUMO." if sheets else "The network has no signal.")
        if sheets:
            top = writer.table(first, 3, overview(sheets)) - len(sheets)
            first.set_column(0, 0, 8)
            first.set_column(1, 1, 56)
            first.set_column(2, 2, 22)
            for row, sheet in enumerate(sheets, top):
                target = _tab_name(sheet).replace("'", "''")
                first.write_url(row, 1, f"internal:'{target}'!A1", string=sheet.name)
        for sheet in sheets:
            page, row = writer.page(_tab_name(sheet), sheet.name, sheet.remark), 3
            for table in sheet.tables:
                row = writer.table(page, row, table) + 1
    return stream.getvalue()


def _tab_name(sheet: Sheet) -> str:
    """Its number keeps it apart from others, and from the names that Excel reserves."""
    name = re.sub(r"[\[\]:*?\\\x00-\x1f]|[^\x00-\uffff]", "_", sheet.name.replace("/", "&"))
    return f"{sheet.number} {name}"[:LONGEST_NAME].rstrip("' ")


class _Writer:
    """Text is written as text alone, so that no id or name can become a formula, a link or a number."""

    def __init__(self, book: Any, title_block: str) -> None:
        self._book, self._title_block = book, title_block
        self._look = cache(lambda **properties: book.add_format(properties))

    def page(self, name: str, title: str, remark: str) -> Any:
        page = self._book.add_worksheet(name)
        page.write_string(0, 0, title, self._look(bold=True, font_size=14))
        page.write_string(1, 0, remark)
        page.write_string(2, 0, self._title_block, self._look(italic=True))
        page.set_column(len(WIDTHS), 60, 10)
        for column, width in enumerate(WIDTHS):
            page.set_column(column, column, width)
        page.set_landscape()
        page.fit_to_pages(1, 0)
        return page

    def table(self, page: Any, top: int, table: DataTable) -> int:
        """Gives the row after its last."""
        page.write_string(top, 0, table.title, self._look(bold=True, font_size=12))
        for c, column in enumerate(table.columns):
            heading = self._look(
                bold=True, bottom=1, text_wrap=True, align="left" if column.kind == "text" else "right"
            )
            page.write_string(top + 1, c, ", ".join(filter(None, (column.group, column.title))), heading)
        page.set_row(top + 1, 46)
        for r, row in enumerate(table.rows, top + 2):
            for c, (column, value) in enumerate(zip(table.columns, row.values, strict=True)):
                look = {"bold": row.total, "font_color": "#b3261e" if c in row.alarming else "#000000"}
                if isinstance(value, str):
                    page.write_string(
                        r, c, value, self._look(**look, align="left" if column.kind == "text" else "right")
                    )
                elif value is not None:
                    number = value / DAY if column.kind in ("clock", "minute") else value
                    page.write_number(r, c, number, self._look(**look, num_format=_number_format(column)))
        return top + 2 + len(table.rows)


def _number_format(column: Column) -> str:
    plain = "General" if column.places is None else f"0.{'0' * column.places}".rstrip(".")
    return {"clock": "[h]:mm:ss", "minute": "[h]:mm", "share": "0%"}.get(column.kind, plain)
