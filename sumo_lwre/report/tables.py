"""CSV text that a spreadsheet opens without running any of it."""

from __future__ import annotations

import csv
import io
import math
from collections.abc import Iterable, Sequence
from numbers import Integral, Real

FORMULA_STARTS = ("=", "+", "-", "@")


def _cell(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, Integral):
        return str(value)
    if isinstance(value, Real):
        return f"{float(value):.9g}" if math.isfinite(value) else ""
    text = str(value)
    # SUMO names the reverse of edge 12 "-12", which a spreadsheet would otherwise turn into a number.
    risky = text.startswith(("\t", "\r", "\n", "'")) or text.lstrip().startswith(FORMULA_STARTS)
    return f"'{text}" if risky else text


def csv_text(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Numbers stay numbers, and a missing one is empty. Text that could pass for a formula gets a leading apostrophe.

    All text is quoted if any of it holds a semicolon or a tab, at which some spreadsheets split a line.
    """
    table = [[_cell(value) for value in row] for row in (header, *rows)]
    splittable = any(";" in cell or "\t" in cell for row in table for cell in row)
    text = io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_ALL if splittable else csv.QUOTE_MINIMAL).writerows(table)
    return text.getvalue()
