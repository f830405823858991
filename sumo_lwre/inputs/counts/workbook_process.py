"""A script that reads a workbook from stdin and writes its cells to stdout, as JSON. `workbooks.py` starts it.

python-calamine gives the values. It reads an error as an empty cell and does not say which cells hold formulas, so
those two are looked up in the file itself. Nothing of the package is imported, to keep the start quick.
"""

from __future__ import annotations

import contextlib
import io
import json
import re
import struct
import sys
import zipfile
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from typing import Any, NamedTuple
from xml.etree import ElementTree

UNCALCULATED = "#UNCALCULATED!"
_UNPACKED_PER_BYTE_OF_TEXT = 8


class Special(NamedTuple):
    """A cell with a formula or an error. Its `result` is what the file stores for it, if anything."""

    tab: str
    row: int
    column: int
    result: str | None


def read(content: bytes, most_cells: int, most_bytes: int) -> dict[str, Any]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    archive = zipfile.ZipFile(io.BytesIO(content)) if content.startswith(b"PK") else None
    most_unpacked = _UNPACKED_PER_BYTE_OF_TEXT * most_bytes
    if archive and sum(entry.file_size for entry in archive.infolist()) > most_unpacked:
        return {"excess": f"unpacks to more than the limit of {most_unpacked >> 20} MiB"}
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    hidden = [sheet.name for sheet in sheets if sheet.visible != SheetVisibleEnum.Visible]
    rows: dict[str, dict[int, list[str]]] = {}
    merged, cells, size = {}, 0, 0
    for title in (sheet.name for sheet in sheets if sheet.name not in hidden):
        sheet = book.get_sheet_by_name(title)
        last_row, last_column = sheet.end or (0, 0)
        cells += (last_row + 1) * (last_column + 1)
        if cells > most_cells:
            return {"excess": f"with its tab {title!r}, it spans more than the limit of {most_cells:,} cells"}
        values = enumerate(sheet.to_python(skip_empty_area=False))
        rows[title] = {n: [_text(value) for value in row] for n, row in values if row.count("") < len(row)}
        size += sum(len(cell) for row in rows[title].values() for cell in row)
        if size > most_bytes:
            return {"excess": f"holds more than the limit of {most_bytes >> 20} MiB of text"}
        merged[title] = [(first[0] + 1, first[1], last[1]) for first, last in sheet.merged_cell_ranges or ()]
    for special, mark in _marks(content, archive):
        row = rows.get(special.tab, {}).get(special.row)
        if row and special.column < len(row):
            row[special.column] = mark
    tabs = [
        {"title": title, "lines": [(n + 1, row) for n, row in own.items()], "merged": merged[title]}
        for title, own in rows.items()
    ]
    return {"tabs": tabs, "hidden": hidden}


def _text(value: object) -> str:
    """Return the value as it would be saved in CSV."""
    if isinstance(value, float):
        # A fourth decimal keeps 1.125 from being taken for thousands.
        return f"{value:.0f}" if value.is_integer() else re.sub(r"(\.\d{3})$", r"\g<1>0", f"{value:.12g}")
    if isinstance(value, date) and value.year <= 1900:  # a time that was filled down past midnight
        value = value.time() if isinstance(value, datetime) else time()
    if isinstance(value, datetime):
        return (value + timedelta(seconds=0.5)).strftime("%Y-%m-%d %H:%M:%S")
    if isinstance(value, time):
        value = datetime.combine(date.min, value) - datetime.min
    if isinstance(value, timedelta):
        seconds = round(value.total_seconds())
        return f"{seconds // 3600:02d}:{seconds // 60 % 60:02d}:{seconds % 60:02d}"
    return str(value)


def _marks(content: bytes, archive: zipfile.ZipFile | None) -> Iterator[tuple[Special, str]]:
    """Yield the cells that have no value, each with the text that stands for it.

    Programs that write formulas without calculating them store no result, or 0 for all of them, or they ask for a
    full calculation on loading.
    """
    names, is_stale = archive.namelist() if archive else [], False
    if archive is None:
        specials = list(_in_xls(_workbook_stream(content)))
    elif "xl/workbook.xml" in names:
        specials = list(_in_xlsx(archive))
        is_stale = bool(re.search(rb'fullCalcOnLoad="(1|true)"', archive.read("xl/workbook.xml")))
    else:
        specials = list(_in_ods(archive)) if "content.xml" in names else []
    placeholders = ("0", "0.0")
    is_stale = is_stale or all(special.result in (None, *placeholders) for special in specials)
    for special in specials:
        if special.result is None or (is_stale and special.result in placeholders):
            yield special, UNCALCULATED
        elif special.result.startswith("#"):
            yield special, special.result


def _local(name: str) -> str:
    return name.rpartition("}")[2]


def _attributes(node: ElementTree.Element) -> dict[str, str]:
    return {_local(name): value for name, value in node.attrib.items()}


def _in_xlsx(archive: zipfile.ZipFile) -> Iterator[Special]:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        target = targets[_attributes(sheet)["id"]]
        xml = archive.read(target[1:] if target.startswith("/") else f"xl/{target}")
        if not re.search(rb"""[<:]f[ />]|t=["']e["']""", xml):
            continue
        row = -1
        for _, node in ElementTree.iterparse(io.BytesIO(xml)):
            if _local(node.tag) != "row":
                continue
            row, column = int(node.get("r", row + 2)) - 1, -1
            for cell in node:
                letters = cell.get("r", "").rstrip("0123456789")
                named = sum(26**n * (ord(letter) - ord("A") + 1) for n, letter in enumerate(reversed(letters)))
                column = named - 1 if letters else column + 1
                if cell.find("{*}f") is not None or cell.get("t") == "e":
                    result = cell.findtext("{*}v") or ("" if cell.get("t") == "str" else None)
                    yield Special(sheet.get("name", ""), row, column, result)
            node.clear()


def _in_ods(archive: zipfile.ZipFile) -> Iterator[Special]:
    tab, row = "", 0
    for event, node in ElementTree.iterparse(archive.open("content.xml"), events=("start", "end")):
        if (event, _local(node.tag)) == ("start", "table"):
            tab, row = _attributes(node).get("name", ""), 0
        if (event, _local(node.tag)) != ("end", "table-row"):
            continue
        column = 0
        for cell in node:
            given = _attributes(cell)
            if "formula" in given:
                shown = "".join(cell.itertext()) or ("" if len(cell) or "value-type" in given else None)
                is_error = shown and shown.startswith(("#", "Err:"))
                yield Special(tab, row, column, "#VALUE!" if is_error else given.get("value", shown))
            column += int(given.get("number-columns-repeated", 1))
        row += int(_attributes(node).get("number-rows-repeated", 1))
        node.clear()


_TAB_RECORD, _FORMULA_RECORD, _ERROR_RECORD = 0x85, 0x06, 0x205
_ERRORS = {0x00: "#NULL!", 0x07: "#DIV/0!", 0x17: "#REF!", 0x1D: "#NAME?", 0x24: "#NUM!", 0x2A: "#N/A"}


def _in_xls(stream: bytes) -> Iterator[Special]:
    """Go through the records of an .xls file, as Microsoft's specification [MS-XLS] lays them out."""
    starts: dict[int, str] = {}
    tab, position = "", 0
    while position + 4 <= len(stream):
        tab = starts.get(position, tab)
        kind, length = struct.unpack_from("<HH", stream, position)
        data = stream[position + 4 : position + 4 + length]
        position += 4 + length
        row, column = int.from_bytes(data[:2], "little"), int.from_bytes(data[2:4], "little")
        if kind == _TAB_RECORD:
            encoding = "utf-16-le" if data[7] & 1 else "latin-1"
            starts[int.from_bytes(data[:4], "little")] = data[8:].decode(encoding, errors="replace")
        elif kind == _ERROR_RECORD and data[7]:
            yield Special(tab, row, column, _ERRORS.get(data[6], "#VALUE!"))
        elif kind == _FORMULA_RECORD and data[12:14] != b"\xff\xff":
            yield Special(tab, row, column, str(struct.unpack_from("<d", data, 6)[0]))
        elif kind == _FORMULA_RECORD:
            # The result is a text, a truth value, an error or blank. Writers that calculate nothing leave it blank.
            results = {2: _ERRORS.get(data[8], "#VALUE!"), 3: "0"}
            yield Special(tab, row, column, results.get(data[6], "text"))


def _workbook_stream(content: bytes) -> bytes:
    """Return the records inside a compound file ([MS-CFB]), or nothing if they are too few to be in its sectors."""
    size = 1 << struct.unpack_from("<H", content, 30)[0]
    sectors = [content[start : start + size].ljust(size, b"\xff") for start in range(size, len(content), size)]

    def numbers(data: bytes) -> list[int]:
        return [number for (number,) in struct.iter_unpack("<I", data)]

    table_sectors, more = numbers(content[76:512]), numbers(content[68:72])[0]
    while more < len(sectors) and len(table_sectors) < len(sectors):
        *further, more = numbers(sectors[more])
        table_sectors += further
    following = dict(enumerate(numbers(b"".join(sectors[n] for n in table_sectors if n < len(sectors)))))

    def chain(sector: int) -> bytes:
        parts = []
        while sector < len(sectors) and sector in following:
            parts.append(sectors[sector])
            sector = following.pop(sector)
        return b"".join(parts)

    directory = chain(numbers(content[48:52])[0])
    for start in range(0, len(directory), 128):
        first, length = struct.unpack_from("<II", directory, start + 116)
        if directory.startswith("Workbook\0".encode("utf-16-le"), start) and length >= 4096:
            return chain(first)[:length]
    return b""


if __name__ == "__main__":
    memory, *bounds = map(int, sys.argv[1:])
    with contextlib.suppress(ImportError, ValueError, OSError):  # not every system has these limits
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    sys.stdout.write(json.dumps(read(sys.stdin.buffer.read(), *bounds)))
