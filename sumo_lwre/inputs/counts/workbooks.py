"""The tabs of an .xlsx, .xls or .ods workbook.

A few hundred bytes of any of these formats can describe gigabytes of cells, and the library that reads them aborts
when its memory runs out. So it runs in a process of its own, with limited memory.
"""

from __future__ import annotations

import json
import subprocess
import sys
from pathlib import Path

from sumo_lwre.inputs import limits
from sumo_lwre.inputs.counts.grids import Tab, cleaned
from sumo_lwre.model.errors import InputError

SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_READER = Path(__file__).with_name("workbook_process.py")
_TOO_LARGE = "delete the stray cells far from the tables, or save the counts as CSV"


def workbook_tabs(name: str, content: bytes) -> tuple[list[Tab], list[str]]:
    """Return the visible tabs that hold anything, and the names of the hidden ones."""
    bounds = (limits.WORKBOOK_MEMORY, limits.TABLE_CELLS, limits.TABLE_BYTES)
    command = [sys.executable, "-P", str(_READER), *map(str, bounds)]
    try:
        done = subprocess.run(command, input=content, capture_output=True, timeout=limits.WORKBOOK_SECONDS)
    except subprocess.TimeoutExpired:
        raise InputError(f"{name}: was not read within {limits.WORKBOOK_SECONDS:g} s; {_TOO_LARGE}") from None
    if done.returncode:
        complaint = done.stderr.decode(errors="replace").strip()
        if "memory" in complaint.casefold():
            memory = limits.WORKBOOK_MEMORY >> 20
            raise InputError(f"{name}: spans more than the limit of {memory} MiB of memory; {_TOO_LARGE}")
        cause = complaint.rpartition("\n")[2][:200]
        raise InputError(f"{name}: cannot be read as a workbook ({cause}); save it again, or as CSV")
    book = json.loads(done.stdout)
    if "excess" in book:
        raise InputError(f"{name}: {book['excess']}; {_TOO_LARGE}")
    filled = [tab for tab in book["tabs"] if tab["lines"]]
    tabs = [
        Tab(
            name,
            [(number, cells) for number, raw in tab["lines"] if any(cells := [cleaned(cell) for cell in raw])],
            title=tab["title"],
            one_of_several=len(filled) > 1,
            merged={(line, first): last for line, first, last in tab["merged"]},
        )
        for tab in filled
    ]
    return tabs, book["hidden"]
