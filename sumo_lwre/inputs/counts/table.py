"""Read turning counts, from SUMO's edgeRelation XML or from a CSV as a spreadsheet saves it."""

from __future__ import annotations

import codecs
from collections.abc import Iterator
from pathlib import Path

from sumo_lwre.inputs import limits
from sumo_lwre.inputs.counts.sheet import Count, sheet_counts
from sumo_lwre.inputs.faults import Faults
from sumo_lwre.inputs.reader import Reader, open_file
from sumo_lwre.model.errors import InputError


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
    counts = list(_xml_counts(path, faults) if text.lstrip().startswith("<") else _csv_counts(path.name, text, faults))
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


def _csv_counts(name: str, text: str, faults: Faults) -> Iterator[Count]:
    for count in sheet_counts(name, text, faults):
        with faults.collecting():
            yield _checked(count)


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
