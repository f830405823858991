"""Read turning counts: SUMO's edgeRelation XML, text as a spreadsheet saves it, or a workbook."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from sumo_lwre.inputs import limits
from sumo_lwre.inputs.counts.count import Count
from sumo_lwre.inputs.counts.grids import COMPOUND, DELIMITERS, ZIP, decoded, text_lines, workbook_sheets
from sumo_lwre.inputs.counts.header import find_tables
from sumo_lwre.inputs.counts.sheet import sheet_counts
from sumo_lwre.inputs.counts.titles import Source
from sumo_lwre.inputs.faults import Faults, some
from sumo_lwre.inputs.reader import Reader, open_file
from sumo_lwre.model.errors import InputError

_NO_HEADER = (
    "has no header row with the columns from, to and count (begin and end are optional),"
    " nor one with a column for each turn, such as NBL, NBT and NBR"
)


def read_counts(path: Path, faults: Faults) -> list[Count]:
    with open_file(path) as stream:
        content = stream.read(limits.TABLE_BYTES + 1)
    if len(content) > limits.TABLE_BYTES:
        raise InputError(f"{path.name}: is larger than the limit of {limits.TABLE_BYTES >> 20} MiB for counts")
    if not content.strip():
        raise InputError(f"{path.name}: is empty")
    if content.startswith((ZIP, COMPOUND)):
        found = _workbook_counts(path, content, faults)
    else:
        text = decoded(content)
        found = _xml_counts(path, faults) if text.lstrip().startswith("<") else _text_counts(path, text, faults)
    counts, before = [], len(faults.lines)
    for count in found:
        try:
            counts.append(_checked(count))
        except InputError as error:
            faults.record(error)
    if not counts and len(faults.lines) == before:
        raise InputError(
            f"{path.name}: holds no turning counts (edgeRelation elements, or rows of counts under a header)"
        )
    return counts


def _checked(count: Count) -> Count:
    if not 0 <= count.vehicles <= limits.MADE_VEHICLES:
        raise InputError(f"{count.place}: a count of {count.vehicles:g} is not from 0 to {limits.MADE_VEHICLES:,}")
    if count.span and not 0 <= count.span[0] < count.span[1] <= limits.LATEST_TIME:
        begin, end = count.span
        raise InputError(f"{count.place}: the interval from {begin:g} s to {end:g} s must end after it begins")
    return count


def _text_counts(path: Path, text: str, faults: Faults) -> Iterator[Count]:
    """The delimiter is the one under which there is a header."""
    for delimiter in (delimiter for delimiter in DELIMITERS if delimiter in text):
        if tables := find_tables(path.name, list(text_lines(path.name, text, delimiter))):
            return sheet_counts(Source(path.name), tables, faults)
    raise InputError(f"{path.name}: {_NO_HEADER}")


def _workbook_counts(path: Path, content: bytes, faults: Faults) -> Iterator[Count]:
    sheets = {tab: lines for tab, lines in workbook_sheets(path.name, content).items() if lines}
    sources = {tab: Source(path.name, tab, several=len(sheets) > 1) for tab in sheets}
    tables = {tab: find_tables(sources[tab].name, lines) for tab, lines in sheets.items()}
    if not any(tables.values()):
        raise InputError(f"{path.name}: {_NO_HEADER}")
    if others := [tab for tab in sheets if not tables[tab]]:
        faults.note(f"{path.name}: these sheets hold no table of turning counts: {some(others)}")
    for tab in (tab for tab in sheets if tables[tab]):
        yield from sheet_counts(sources[tab], tables[tab], faults)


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
            yield Count(node.place, edges, node.number("count"), span)
