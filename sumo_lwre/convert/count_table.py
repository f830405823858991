"""Read turning counts, from SUMO's edgeRelation XML or from a CSV as a spreadsheet saves it."""

from __future__ import annotations

import codecs
import csv
import io
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from sumo_lwre.convert import limits
from sumo_lwre.convert.faults import Faults, quoted
from sumo_lwre.convert.reader import Reader, open_file
from sumo_lwre.convert.values import parse_number, parse_time
from sumo_lwre.model.errors import InputError

_COLUMNS = {
    "from": ("from", "fromedge", "origin"),
    "to": ("to", "toedge", "destination"),
    "via": ("via",),
    "count": ("count", "counts", "vehicles", "volume"),
    "rate": ("vehh", "vph", "vehsperhour", "vehiclesperhour", "flow"),
    "begin": ("begin", "start", "starttime", "begintime"),
    "end": ("end", "endtime"),
}
_HEADER_ROWS = 30
_TOTALS = ("total", "totals", "sum", "grandtotal")


@dataclass(frozen=True)
class Count:
    """`vehicles` drove `edges` in `span`; without a span, in an hour. `place` is the file and line."""

    place: str
    edges: tuple[str, ...]
    vehicles: float
    span: tuple[float, float] | None


def read_counts(path: Path, faults: Faults) -> list[Count]:
    with open_file(path) as stream:
        content = stream.read(limits.TABLE_BYTES + 1)
    if len(content) > limits.TABLE_BYTES:
        raise InputError(f"{path.name}: is larger than the limit of {limits.TABLE_BYTES >> 20} MiB for counts")
    if not content.strip():
        raise InputError(f"{path.name}: is empty")
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{path.name}: is a workbook; save the sheet as CSV")
    text, before = _decoded(content), len(faults.lines)
    counts = list(_xml_counts(path, faults) if text.lstrip().startswith("<") else _csv_counts(path, text, faults))
    if not counts and len(faults.lines) == before:
        raise InputError(f"{path.name}: holds no turning counts (edgeRelation elements, or rows of from, to and count)")
    return counts


def _decoded(content: bytes) -> str:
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


def _checked(count: Count) -> Count:
    if not 0 <= count.vehicles <= limits.MADE_VEHICLES:
        raise InputError(f"{count.place}: a count of {count.vehicles:g} is not from 0 to {limits.MADE_VEHICLES:,}")
    if count.span and not 0 <= count.span[0] < count.span[1] <= limits.LATEST_TIME:
        begin, end = count.span
        raise InputError(f"{count.place}: the interval from {begin:g} s to {end:g} s must end after it begins")
    return count


def _xml_counts(path: Path, faults: Faults) -> Iterator[Count]:
    for node in Reader().nodes(path):
        if node.tag == "edge" and node.parent and node.parent.tag == "interval":
            faults.note(f"{path.name}: counts on single edges are not used, only those of turns (edgeRelation)")
        if node.tag != "edgeRelation":
            continue
        with faults.collecting():
            if not node.parent or node.parent.tag != "interval":
                raise node.fault("must stand inside an interval with begin and end")
            if "probability" in node.attributes and "count" not in node.attributes:
                raise node.fault("has a turning ratio (probability), but a count of vehicles is needed")
            edges = (node.require("from"), *node.get("via").split(), node.require("to"))
            span = (node.parent.time("begin"), node.parent.time("end"))
            yield _checked(Count(node.place, edges, node.number("count"), span))


def _key(cell: str) -> str:
    return re.sub(r"[^a-z]", "", cell.casefold())


def _column(cell: str) -> str | None:
    """A heading's meaning. A unit in brackets is ignored, unless it makes a count a rate."""
    bare = _key(re.sub(r"[(\[].*", "", cell))
    name = next((name for name, keys in _COLUMNS.items() if bare in keys), None)
    return "rate" if name == "count" and re.search(r"/ ?h|per hour|vph", cell.casefold()) else name


def _rows(path: Path, text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True)
    try:
        for row in reader:
            yield reader.line_num, [cell.strip().strip("\ufeff\u200b\x1a") for cell in row]
    except csv.Error as error:
        raise InputError(f"{path.name}:{reader.line_num}: is not CSV ({error})") from None


def _table(path: Path, text: str) -> tuple[list[str], Iterator[tuple[int, list[str]]]]:
    """The header, and the rows below it. The delimiter is the one under which there is a header."""
    for delimiter in ",;\t|":
        rows = _rows(path, text, delimiter)
        for line, row in rows:
            names = [name for name in map(_column, row) if name]
            if {"from", "to"} <= set(names) and {"count", "rate"} & set(names):
                if len(set(names)) < len(names) or {"count", "rate"} <= set(names):
                    raise InputError(f"{path.name}:{line}: two columns have the same meaning; keep one")
                if ("begin" in names) != ("end" in names):
                    raise InputError(f"{path.name}:{line}: give both a begin and an end column, or neither")
                return row, rows
            if line > _HEADER_ROWS:
                break
    raise InputError(f"{path.name}: has no header row with the columns from, to and count (begin and end are optional)")


def _csv_counts(path: Path, text: str, faults: Faults) -> Iterator[Count]:
    header, rows = _table(path, text)
    columns = {name: c for c, cell in enumerate(header) if (name := _column(cell))}
    if unused := [cell for cell in header if cell and not _column(cell)]:
        faults.note(f"{path.name}: these columns are not used: {', '.join(map(quoted, unused[:10]))}")
    for line, row in rows:
        place, filled = f"{path.name}:{line}", [cell for cell in row if cell]
        cells = {name: row[c] if c < len(row) else "" for name, c in columns.items()}
        if not filled or row == header or filled[0].startswith("#"):
            continue
        if not (cells["from"] and cells["to"]) and (len(filled) == 1 or _key(filled[0]) in _TOTALS):
            faults.note(f"{place}: the row {quoted(filled[0])} is not a count, and is left out")
            continue
        with faults.collecting():
            if any(row[len(header) :]):
                raise InputError(f"{place}: has more cells than the header; put a decimal comma in quotes")
            yield _checked(_csv_count(place, cells))


def _csv_count(place: str, cells: dict[str, str]) -> Count:
    if empty := [name for name, cell in cells.items() if not cell and name != "via"]:
        raise InputError(f"{place}: has nothing under '{empty[0]}'")
    span = (_time(place, cells["begin"]), _time(place, cells["end"])) if "begin" in cells else None
    if span and span[1] == 0 and ":" in cells["end"]:
        span = (span[0], 86_400.0)
    vehicles = _number(place, cells.get("count") or cells["rate"])
    if span and "rate" in cells:
        vehicles *= (span[1] - span[0]) / 3600
    return Count(
        place, tuple(map(_edge_id, (cells["from"], *cells.get("via", "").split(), cells["to"]))), vehicles, span
    )


def _edge_id(cell: str) -> str:
    """Without the marks that keep a spreadsheet from taking `-12#3` for a formula. SUMO's ids cannot hold them."""
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell.removeprefix("'")


def _number(place: str, cell: str) -> float:
    text = unicodedata.normalize("NFKC", cell).replace("\N{MINUS SIGN}", "-")
    if re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", text):
        raise InputError(f"{place}: {quoted(cell)} may have decimals or a thousands separator; write it without either")
    if grouped := re.fullmatch(r"[1-9]\d{0,2}([ '\u2019.,])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?", text):
        text = text.replace(grouped[1], "")
    try:
        return parse_number(text.replace(",", "."))
    except ValueError:
        raise InputError(f"{place}: {quoted(cell)} is not a number") from None


def _time(place: str, cell: str) -> float:
    if ":" not in cell:
        return _number(place, cell)
    if clock := re.fullmatch(r"(\d{1,3}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?\s*(?:([ap])\.?m\.?)?", cell.casefold()):
        hours = int(clock[1]) % 12 + 12 * (clock[4] == "p") if clock[4] else int(clock[1])
        return 3600.0 * hours + 60 * int(clock[2]) + float((clock[3] or "0").replace(",", "."))
    try:
        return parse_time(cell)
    except ValueError:
        raise InputError(f"{place}: {quoted(cell)} is not a time (seconds, H:M or H:M:S, without a date)") from None
