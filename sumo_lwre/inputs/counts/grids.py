"""The rows of cells in a text file, or in each sheet of a workbook."""

from __future__ import annotations

import codecs
import csv
import io
import re
import zipfile
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from functools import reduce

from sumo_lwre.inputs import limits
from sumo_lwre.inputs.counts.count import Line
from sumo_lwre.model.errors import InputError

DELIMITERS = ",;\t|"
ZIP, COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def decoded(content: bytes) -> str:
    """A wrong guess of a code page cannot go unnoticed, since every id must be one of the network's."""
    marks = {codecs.BOM_UTF32_LE: "utf-32", codecs.BOM_UTF32_BE: "utf-32"}
    marks |= {codecs.BOM_UTF16_LE: "utf-16", codecs.BOM_UTF16_BE: "utf-16"}
    encoding = next((name for mark, name in marks.items() if content.startswith(mark)), "utf-8-sig")
    if encoding == "utf-8-sig" and b"\0" in content[:2]:
        encoding = "utf-16-le" if content[0] else "utf-16-be"
    try:
        return content.decode(encoding)
    except UnicodeDecodeError:
        return content.decode("cp1252", errors="replace")


def text_lines(name: str, text: str, delimiter: str) -> Iterator[Line]:
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True)
    try:
        for row in reader:
            if any(cells := [_stripped(cell) for cell in row]):
                yield reader.line_num, cells
    except csv.Error as error:
        raise InputError(f"{name}:{reader.line_num}: is not CSV ({error})") from None


def _stripped(cell: str) -> str:
    return cell.strip().strip("\ufeff\u200b\x1a")


def workbook_sheets(name: str, content: bytes) -> dict[str, list[Line]]:
    """By tab, as they would be saved as CSV. A cell with an error comes out empty."""
    from python_calamine import CalamineWorkbook

    try:
        if content.startswith(ZIP):
            _check_size(name, content)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        tabs = {tab: book.get_sheet_by_name(tab).to_python(skip_empty_area=False) for tab in book.sheet_names}
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # the reader's panics are no Exception
        raise InputError(f"{name}: cannot be read as a workbook ({error}); save it again, or as CSV") from None
    numbered = {tab: enumerate(([*map(_text, row)] for row in rows), start=1) for tab, rows in tabs.items()}
    return {tab: [(number, cells) for number, cells in rows if any(cells)] for tab, rows in numbered.items()}


def _check_size(name: str, content: bytes) -> None:
    """The reader makes room for every cell up to the furthest that is filled."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > 8 * limits.TABLE_BYTES:
            raise InputError(f"{name}: unpacks to more than the limit of {8 * limits.TABLE_BYTES >> 20} MiB")
        for entry in (entry for entry in archive.namelist() if "worksheets/" in entry):
            cells = re.findall(rb'c r="([A-Z]+)(\d+)"[^>/]*>', archive.read(entry))
            widths = (reduce(lambda n, letter: 26 * n + letter - 64, own, 0) for own in {own for own, _ in cells})
            if max(widths, default=0) * max((int(row) for _, row in cells), default=0) > limits.TABLE_CELLS:
                raise InputError(f"{name}: a sheet spans more than the limit of {limits.TABLE_CELLS:,} cells")


def _text(value: object) -> str:
    if isinstance(value, float):
        # A fourth decimal keeps 1.125 from being taken for thousands.
        return f"{value:.0f}" if value.is_integer() else re.sub(r"(\.\d{3})$", r"\g<1>0", f"{value:.12g}")
    if isinstance(value, datetime):
        return (value + timedelta(seconds=0.5)).strftime("%Y-%m-%d %H:%M:%S")
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, time):
        value = datetime.combine(date.min, value) - datetime.min
    if isinstance(value, timedelta):
        seconds = round(value.total_seconds())
        return f"{seconds // 3600:02d}:{seconds // 60 % 60:02d}:{seconds % 60:02d}"
    return _stripped(str(value))
