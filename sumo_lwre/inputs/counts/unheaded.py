"""Tell by their cells which columns have a table's times, dates and approaches, where no heading says so."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

from sumo_lwre.inputs.counts.cells import is_number, looks_like_time
from sumo_lwre.inputs.counts.dates import split_date
from sumo_lwre.inputs.counts.labels import Label, approach_in, is_no_count, label, plain, says_vehicles
from sumo_lwre.inputs.counts.layout import CountTable
from sumo_lwre.inputs.counts.titles import names_junction, said_by

_ENDING = re.compile(r"\b(end(s|ed|ing)?|finish\w*|until|to)\b")
_TESTS: dict[str, Callable[[str], bool]] = {
    "date": lambda cell: len(cell) > 5 and split_date(cell) == (cell, ""),
    "half": lambda cell: said_by([cell]).half is not None,
    "approach": lambda cell: approach_in(cell).endswith("B"),
    "junction": names_junction,
    "movement": lambda cell: bool((own := label(cell)) and own.turn),
    "class": lambda cell: bool((own := label(cell)) and own.kind),
}


def find_unheaded_fields(table: CountTable) -> None:
    """Complete the table's fields. A column of remarks is never one of them."""
    fields = table.fields
    time = fields.pop("time", None)
    free = [c for c in table.other_columns if c == time or not is_no_count(table.names[c])]
    if "begin" not in fields and (time is not None or not (table.by_edges or "end" in fields)):
        _find_times(table, time, free)
    if "class" in fields and not _holds_classes(table, fields["class"]):
        del fields["class"]
    _find_hourly_totals(table)
    known = set(fields)
    if table.by_edges or "arm" in fields or any(own.approach for own in table.labels.values()):
        known.add("approach")
    if table.is_long or any(own.turn for own in table.labels.values()):
        known.add("movement")
    if table.by_edges or table.junction_columns:
        known.add("junction")
    for meaning in (meaning for meaning in _TESTS if meaning not in known):
        found = [c for c in free if c not in fields.values() and _share(table.sample(c), _TESTS[meaning]) >= 1 / 2]
        # What stands after the numbers may be a remark, such as "afternoon" or "bus", unless every row has it.
        found = [c for c in found if c < min(table.labels, default=0) or _is_full(table, c, _TESTS[meaning])]
        if meaning == "junction":
            table.junction_columns = [c for c in found if c < min(table.labels, default=0)][:1]
        elif found:
            fields[meaning] = found[0]


def _find_hourly_totals(table: CountTable) -> None:
    """Where each row is an hour, a column `Hourly total` is that row's total, and no rolling sum."""
    times = list(filter(looks_like_time, table.sample(table.fields["begin"]))) if "begin" in table.fields else []
    if len(set(times)) > 1 and not re.search(r":(?!00)", " ".join(times)) and ":" in times[0] and not table.is_long:
        hourly = (c for c in table.other_columns if re.fullmatch("hour(ly)? totals?", plain(table.names[c])))
        table.labels |= dict.fromkeys(hourly, Label(total=True))


def _rows_of_counts(table: CountTable) -> int:
    """Count the sampled rows that have a time. In a table without times, count none."""
    return sum(map(looks_like_time, table.sample(table.fields["begin"]))) if "begin" in table.fields else 0


def _is_full(table: CountTable, column: int, test: Callable[[str], bool]) -> bool:
    cells = table.sample(column)
    return len(cells) >= _rows_of_counts(table) and all(map(test, cells))


def _holds_classes(table: CountTable, column: int) -> bool:
    cells = table.sample(column)
    is_remark = column > max(table.labels, default=column) and len(cells) < _rows_of_counts(table)
    return any(label(cell) or says_vehicles(cell) for cell in cells) and not is_remark


def _find_times(table: CountTable, time: int | None, free: Sequence[int]) -> None:
    """Choose the column of starts: the one with a heading such as `time` if it has times, else any that has."""
    fields = table.fields
    dated = [fields["date"]] if "date" in fields else []
    clocks = [c for c in (*free, *dated) if _holds_times(table.sample(c))]
    hours = [c for c in free if plain(table.names[c]) in ("hour", "hours", "hr", "hh", "hour of day")]
    if time is not None and (time in clocks or _has_plain_times(table, time, has_other=bool(clocks))):
        fields["begin"] = time
    elif clocks or hours:
        fields["begin"] = (clocks or hours)[0]
    minutes = [c for c in table.other_columns if plain(table.names[c]) in ("minute", "min", "mm")]
    if minutes and not clocks and fields.get("begin") in hours:
        fields["minute"] = minutes[0]
    ends = [c for c in clocks if 0 < c - fields["begin"] <= 2 and not table.names[c]]
    if ends and "end" not in fields:
        fields["end"] = ends[0]
    name = plain(table.names[fields["begin"]]) if "begin" in fields and "end" not in fields else ""
    if _ENDING.search(name) and not re.search("start|begin|from", name):
        fields["end"] = fields.pop("begin")


def _holds_times(cells: Sequence[str]) -> bool:
    return sum(map(looks_like_time, cells)) > 1 or _share(cells, looks_like_time) > 1 / 3


def _has_plain_times(table: CountTable, column: int, *, has_other: bool) -> bool:
    """Tell whether a column such as `Interval` has times in some other notation, and not names or serial numbers."""
    cells = table.sample(column)
    if "time" in table.names[column].casefold():
        return not has_other or _share(cells, is_number) > 1 / 2
    numbers = list(filter(is_number, cells))
    return not has_other and _share(numbers, lambda cell: len(cell) > 2) > 1 / 2


def _share(cells: Sequence[str], test: Callable[[str], bool]) -> float:
    return sum(map(test, cells)) / len(cells) if cells else 0.0
