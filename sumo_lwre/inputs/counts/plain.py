"""Write the counts as one plain table, which a user can check, correct and pass back."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Sequence
from pathlib import Path

from sumo_lwre.inputs.counts.count import Count, Span
from sumo_lwre.inputs.routing import write_without_overwriting
from sumo_lwre.model.counts import HOUR

STEM = "counts-as-read"
_HEADER = ("date", "begin (24 h)", "end (24 h)", "from", "via", "to", "class", "count", "read as", "read from")


def write_table(counts: Sequence[Count], hourly: Span, folder: Path) -> Path:
    """Write a row for each count, on its edges. Those without times fill the span `hourly`.

    A different file of that name stays, since it may hold corrections, and ours gets a number.
    """
    no_date = "undated" if any(count.date for count in counts) else ""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(_HEADER)
    for count in counts:
        begin, end = count.span or hourly
        vehicles = count.vehicles if count.span else count.vehicles * (end - begin) / HOUR
        turn = f"{count.movement.code} at {count.movement.junction.name}" if count.movement else ""
        texts = (count.edges[0], " ".join(count.edges[1:-1]), count.edges[-1], count.kind)
        writer.writerow(
            (
                _as_text(count.date or no_date),
                _clock(begin),
                _clock(end),
                *map(_as_text, texts),
                _number(vehicles) if count.counted else "*",
                turn,
                _as_text(count.place),
            )
        )
    content = text.getvalue().encode("utf-8-sig", errors="replace")
    return write_without_overwriting(folder, STEM, ".csv", content)


def _clock(seconds: float) -> str:
    minutes, rest = divmod(seconds, 60)
    text = f"{minutes // 60:02.0f}:{minutes % 60:02.0f}"
    return f"{text}:{rest:06.3f}".removesuffix(".000") if rest else text


def _number(vehicles: float) -> str:
    # A fourth decimal keeps 1.125 from being taken for thousands.
    return re.sub(r"(\.\d{3})$", r"\g<1>0", repr(float(vehicles)).removesuffix(".0"))


def _as_text(cell: str) -> str:
    """Keep a spreadsheet from taking an id such as `-12#3` for a formula."""
    return f"'{cell}" if cell.startswith(("=", "+", "-", "@", "'")) else cell
