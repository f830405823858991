"""A Synchro file as sections of records, with its own text kept so that single cells can be changed."""

from __future__ import annotations

import codecs
import csv
import io
import math
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from sumo_lwre.inputs import limits
from sumo_lwre.inputs.counts.cells import cell_number
from sumo_lwre.inputs.counts.grids import DELIMITERS, cleaned
from sumo_lwre.inputs.counts.workbooks import SIGNATURES, workbook_tabs
from sumo_lwre.inputs.faults import Faults, quoted
from sumo_lwre.inputs.reader import check_file
from sumo_lwre.model.errors import InputError

SECTIONS = ("Network", "Nodes", "Links", "Lanes", "Timeplans", "Phases")
DATA = "DATA"  # the column of the sections that have only one
NODE = "Node"  # the name that we give to a row of [Nodes], which has none
FOOT, MPH, KMH = 0.3048, 0.44704, 1 / 3.6
_TITLE = re.compile(rf"\[({'|'.join(SECTIONS)})\]", re.IGNORECASE)
_LINE = re.compile(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+")
_HEAD_BYTES, _HEAD_ROWS = 1 << 16, 20


class Record(NamedTuple):
    """One row. `cells` are those that are not blank, and `places` the index of each column, both by heading."""

    line: int
    cells: Mapping[str, str]
    places: Mapping[str, int]


@dataclass
class SynchroFile:
    """`sections` has the records by section, by INTID and by their name in lower case. Bad cells go to `faults`."""

    name: str
    lines: list[str]
    encoding: str
    delimiter: str
    faults: Faults = field(default_factory=Faults)
    decimal: str = "point"
    sections: dict[str, dict[str, dict[str, Record]]] = field(default_factory=dict)

    def ids(self, section: str) -> list[str]:
        return list(self.sections.get(section, ()))

    def entry(self, section: str, intid: str = "") -> Entry:
        return Entry(self, self.sections.get(section, {}).get(intid, {}))

    @property
    def metric(self) -> bool:
        return self.entry("Network").number("Metric", most=1) == 1

    @property
    def content(self) -> bytes:
        """The file as it stands now, in its own encoding."""
        return "".join(self.lines).encode(self.encoding)


@dataclass(frozen=True)
class Entry:
    """The records of one node in one section."""

    file: SynchroFile
    records: Mapping[str, Record]

    def columns(self, record: str) -> list[str]:
        """Return the headings under which a record has a value."""
        found = self.records.get(record.lower())
        return list(found.cells) if found else []

    def text(self, record: str, column: str = DATA) -> str:
        found = self.records.get(record.lower())
        return found.cells.get(column.upper(), "") if found else ""

    def number(self, record: str, column: str = DATA, *, least: float = 0, most: float = 1e6) -> float | None:
        """Return a cell's number, or None if it is blank or at fault. The star of an override is ignored."""
        if not (text := self.text(record, column).lstrip("*")):
            return None
        size = text.lstrip("-\N{MINUS SIGN}")
        try:
            value = cell_number(size, self.file.decimal) * (1 if size == text else -1)
        except ValueError:
            value = math.nan
        if least <= value <= most:
            return value
        self.fault(record, column, f"{quoted(text)} is not a number from {least:g} to {most:g}")
        return None

    def whole(self, record: str, column: str = DATA, *, least: int = 0, most: int = 10**9) -> int | None:
        value = self.number(record, column, least=least, most=most)
        if value is not None and not value.is_integer():
            self.fault(record, column, f"{value:g} is not a whole number")
        return None if value is None else int(value)

    def require(self, *records: str) -> None:
        """Add a fault for each of these records that is missing, unless the node has none at all in this section."""
        for record in records if self.records else ():
            if record.lower() not in self.records:
                self.fault(record, "", "is missing among this node's records")

    def node(self, record: str, column: str = DATA) -> str:
        """Return the INTID that a cell names, or nothing."""
        return str(self.whole(record, column) or "")

    def fault(self, record: str, column: str, cause: str) -> None:
        found = self.records.get(record.lower()) or next(iter(self.records.values()))
        cell = " ".join(part for part in (record, column) if part not in (NODE, DATA, ""))
        self.file.faults.add(f"{self.file.name}:{found.line}: {cell}: {cause}")

    def write(self, record: str, column: str, value: float) -> None:
        """Put a number into a cell that holds another, and leave the rest of the line as it is."""
        old, file = self.number(record, column, least=-1e6), self.file
        if old is None or math.isclose(old, value, abs_tol=1e-6):
            return
        found = self.records[record.lower()]
        line = file.lines[found.line - 1]
        delimiter = re.escape(file.delimiter)
        cells = list(re.finditer(rf'(?:^|(?<={delimiter}))(?: *"(?:[^"]|"")*"|[^{delimiter}\r\n])*', line))
        cell = cells[found.places[column]]
        has_decimals = re.search(r"[.,]0$", found.cells[column])
        text = f"{value:.1f}" if has_decimals and value == round(value, 1) else f"{round(value, 3):g}"
        text = text.replace(".", ",") if file.decimal == "comma" else text
        text = f'"{text}"' if file.delimiter in text else text
        file.lines[found.line - 1] = line[: cell.start()] + text + line[cell.end() :]


def is_synchro_file(path: Path) -> bool:
    """Tell whether a text file or a workbook has the title of one of the format's sections near its top."""
    check_file(path)
    with path.open("rb") as stream:
        head = stream.read(_HEAD_BYTES)
    if head.startswith(SIGNATURES) and path.stat().st_size <= limits.TABLE_BYTES:
        head = _as_csv(path.name, path.read_bytes())[:_HEAD_BYTES]
    text = head.replace(b"\0", b"").decode("latin-1")
    return bool(_TITLE.search(text)) and not text.lstrip().startswith("<")


def read_table(path: Path) -> SynchroFile:
    check_file(path)
    if path.stat().st_size > limits.TABLE_BYTES:
        raise InputError(f"{path.name}: is larger than the limit of {limits.TABLE_BYTES >> 20} MiB")
    return parse_table(path.name, path.read_bytes())


def parse_table(name: str, content: bytes) -> SynchroFile:
    """Split a file into its records. It may have been saved by a spreadsheet, in any of the usual ways."""
    content = _as_csv(name, content) if content.startswith(SIGNATURES) else content
    encoding = _encoding(content)
    text = content.decode(encoding)
    heading = re.search(rf'(?:RECORDNAME|INTID)"? *([{DELIMITERS}])', text, re.IGNORECASE)
    if not (heading and _TITLE.search(text)):
        raise InputError(
            f"{name}: is no combined UTDF file, which has sections such as [Lanes] and [Phases];"
            " have Synchro write all its UTDF data into one CSV file"
        )
    file = SynchroFile(name, _LINE.findall(text), encoding, heading[1])
    marks = Counter[str]()
    for section, intid, label, record in _records(file):
        known = file.sections.setdefault(section, {}).setdefault(intid, {}).setdefault(label.lower(), record)
        if known.cells != record.cells:
            file.faults.add(f"{name}:{record.line}: gives {label} of node {intid} again, unlike line {known.line}")
        marks.update(found[1] for cell in record.cells.values() if (found := re.fullmatch(r"\d+([.,])\d\d?", cell)))
    file.decimal = "comma" if marks[","] > marks["."] else "point"
    if (nodes := max(map(len, file.sections.values()), default=0)) > limits.SYNCHRO_NODES:
        raise InputError(f"{name}: has {nodes:,} nodes, over the limit of {limits.SYNCHRO_NODES:,}")
    file.faults.check()
    return file


def _as_csv(name: str, workbook: bytes) -> bytes:
    """Return the tabs that begin with a section as they would be saved as CSV, with each row on its own line."""
    stream = io.StringIO()
    for tab in workbook_tabs(name, workbook)[0]:
        if any(_TITLE.fullmatch(cell) for _, cells in tab.lines[:_HEAD_ROWS] for cell in cells):
            rows = dict(tab.lines)
            csv.writer(stream).writerows(rows.get(number, ()) for number in range(1, max(rows) + 1))
    return stream.getvalue().encode()


def _encoding(content: bytes) -> str:
    """Return an encoding that gives the same bytes back, with any byte order mark."""
    wide = {codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}.get(content[:2])
    if b"\0" in content[:2]:
        wide = "utf-16-le" if content[0] else "utf-16-be"
    for encoding in filter(None, (wide, "utf-8", "cp1252")):
        try:
            content.decode(encoding)
        except UnicodeDecodeError:
            continue
        return encoding
    return "latin-1"


def _rows(file: SynchroFile) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(file.lines, delimiter=file.delimiter, skipinitialspace=True)
    try:
        for row in reader:
            if any(cells := [" ".join(cleaned(cell).split()) if cell else cell for cell in row]):
                yield reader.line_num, cells
    except csv.Error as error:
        raise InputError(f"{file.name}:{reader.line_num}: is not CSV ({error})") from None


def _records(file: SynchroFile) -> Iterator[tuple[str, str, str, Record]]:
    """Yield each record with its section, its INTID and its name."""
    section, places = "", dict[str, int]()
    for line, cells in _rows(file):
        first = next(filter(None, cells)).strip('"')
        if first.startswith("[") and first.endswith("]"):
            section, places = first[1:-1].title() if _TITLE.fullmatch(first) else "", {}
        elif {"RECORDNAME", "INTID"} & {cell.upper() for cell in cells}:
            places = {cell.upper(): n for n, cell in enumerate(cells) if cell}
        elif section and places:
            row = {heading: cells[n] for heading, n in places.items() if n < len(cells) and cells[n]}
            if section != "Nodes" and "RECORDNAME" not in row:
                file.faults.add(f"{file.name}:{line}: has nothing under RECORDNAME, so it is not clear what it gives")
                continue
            label, intid = row.pop("RECORDNAME", NODE), row.pop("INTID", "")
            if number := re.fullmatch(r"(\d{1,9})(?:[.,]0*)?", re.sub(r"\D(?=\d{3}(?!\d))", "", intid)):
                yield section, str(int(number[1])), label, Record(line, row, places)
            elif section == "Network":
                yield section, "", label, Record(line, row, places)
            elif row:
                file.faults.add(f"{file.name}:{line}: INTID {quoted(intid)} is not the number of a node")
