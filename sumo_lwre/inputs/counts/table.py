"""Read turning counts: SUMO's edgeRelation XML, text as a spreadsheet saves it, or a workbook."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from pathlib import Path

from sumo_lwre.inputs import limits
from sumo_lwre.inputs.counts.blocks import cut
from sumo_lwre.inputs.counts.count import Count
from sumo_lwre.inputs.counts.grids import DELIMITERS, Tab, decoded, text_lines
from sumo_lwre.inputs.counts.ledger import Ledger
from sumo_lwre.inputs.counts.sheet import has_turns, sheet_counts
from sumo_lwre.inputs.counts.workbooks import SIGNATURES, workbook_tabs
from sumo_lwre.inputs.faults import Faults, some
from sumo_lwre.inputs.reader import Reader, open_file
from sumo_lwre.model.errors import InputError

_NO_HEADER = (
    "has no header row with the columns from, to and count (begin and end are optional),"
    " nor one with a column for each turn, such as NBL, NBT and NBR"
)


def read_counts(path: Path, faults: Faults, ledger: Ledger | None = None) -> list[Count]:
    """Read one file. A `ledger` brings the user's answers, and keeps account of what is left out."""
    ledger, before = ledger or Ledger(faults), len(faults.lines)
    with open_file(path) as stream:
        content = stream.read(limits.TABLE_BYTES + 1)
    if len(content) > limits.TABLE_BYTES:
        raise InputError(f"{path.name}: is larger than the limit of {limits.TABLE_BYTES >> 20} MiB for counts")
    if not content.strip():
        raise InputError(f"{path.name}: is empty")
    found: Iterable[Count]
    if content.startswith(SIGNATURES):
        found = _workbook_counts(path, content, ledger)
    else:
        text = decoded(content)
        found = _xml_counts(path, faults) if text.lstrip().startswith("<") else _text_counts(path, text, ledger)
    counts = []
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


def _text_counts(path: Path, text: str, ledger: Ledger) -> list[Count]:
    """Read a text file with the delimiter under which it has a header."""
    for delimiter in (delimiter for delimiter in DELIMITERS if delimiter in text):
        tab = ledger.answers.edited(Tab(path.name, list(text_lines(path.name, text, delimiter))))
        blocks = cut(tab)
        if any(map(has_turns, blocks.tables)):
            return sheet_counts({tab: blocks}, ledger)
    raise InputError(f"{path.name}: {_NO_HEADER}")


def _workbook_counts(path: Path, content: bytes, ledger: Ledger) -> list[Count]:
    visible, hidden = workbook_tabs(path.name, content)
    if hidden:
        ledger.faults.note(f"{path.name}: these tabs are hidden, and are skipped: {some(hidden)}")
    tabs = {tab: cut(tab) for tab in map(ledger.answers.edited, visible) if tab.lines}
    if not any(has_turns(table) for blocks in tabs.values() for table in blocks.tables):
        skipped = f"; the hidden tabs {some(hidden)} were skipped" if hidden else ""
        raise InputError(f"{path.name}: {_NO_HEADER}{skipped}")
    return sheet_counts(tabs, ledger)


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
