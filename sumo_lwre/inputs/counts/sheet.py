"""The rows of a count sheet, as a spreadsheet saves it: which are counts, and of what."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest

from sumo_lwre.inputs.counts.cells import DAY, cell_number, heading, is_error, unguarded
from sumo_lwre.inputs.counts.dates import are_days_apart, split_date
from sumo_lwre.inputs.counts.times import Interval, Span, read_moment, read_spans
from sumo_lwre.inputs.faults import Faults, quoted, some
from sumo_lwre.model.errors import InputError

_HEADER_ROWS = 30
_TOTAL = re.compile(r"\b(sub)?totals?\b|\bsum\b|\bgrandtotal\b", re.IGNORECASE)
_HALF = re.compile(
    r"(?:^|(?<!\d )(?<![\d/&])(?<!and )\b)([ap])\.?m\b\.?(?=$|\)| (?:peak|period|count))"
    r"|\b(morning|afternoon|evening)\b",
    re.IGNORECASE,
)
_ABOUT_TIME = re.compile(r"time|interval|period|duration|hour|minute|begin|start|\bend", re.IGNORECASE)
_CLOCK_TIME = re.compile(r"\d[:h][0-5]\d\b")

Line = tuple[int, list[str]]


@dataclass(frozen=True)
class Count:
    """`vehicles` drove `edges` in `span`; without a span, in an hour. `place` is the file and line."""

    place: str
    edges: tuple[str, ...]
    vehicles: float
    span: Span | None


@dataclass(frozen=True)
class _Row:
    """`period` is the seconds to which `vehicles` refers, if not to the row's interval."""

    place: str
    edges: tuple[str, ...]
    vehicles: float
    period: float | None
    interval: Interval | None
    date: str


def sheet_counts(name: str, text: str, faults: Faults) -> Iterator[Count]:
    """The counts in the text of the file `name`."""
    rows = list(_Sheet(name, text, faults).rows())
    intervals = [row.interval for row in rows if row.interval]
    times: Sequence[tuple[Span | None, str]] = (
        read_spans(intervals, faults) if intervals else [(None, row.date) for row in rows]
    )
    first_dates: dict[tuple[tuple[str, ...], bool], tuple[str, str]] = {}
    for row, (span, date) in zip(rows, times, strict=False):
        first, place = first_dates.setdefault((row.edges, bool(span and span[0] >= DAY)), (date, row.place))
        if first and date and not are_days_apart(first, date, 0):
            raise InputError(
                f"{row.place}: this turn is counted on several dates, {quoted(date)} here and {quoted(first)} at "
                f"{place}; keep one day, or give the days' mean"
            )
        length = span[1] - span[0] if span else 3600.0
        if row.period and row.period >= DAY > length:
            raise InputError(
                f"{row.place}: counts vehicles per day or longer, and a day's total says nothing of its hours; "
                "give the counts of the hours to be timed"
            )
        yield Count(row.place, row.edges, row.vehicles * (length / row.period if row.period else 1), span)
    if (
        len(dates := dict.fromkeys(date for (_, next_day), (date, _) in first_dates.items() if date and not next_day))
        > 1
    ):
        faults.note(
            f"{name}: different turns were counted on different dates ({some(dates)}), and are taken as one day"
        )


class _Sheet:
    """Goes down the rows. A date, or AM or PM, that heads a block of rows holds for all of them."""

    def __init__(self, name: str, text: str, faults: Faults) -> None:
        self.name, self.faults, self.date, self.half = name, faults, "", ""
        self.titles, (self.line, self.header), self.body = _table(name, text)
        self.names = self.header
        self.columns = {meaning: c for c, cell in enumerate(self.header) if (meaning := heading(cell).meaning)}
        self.amount = "count" if "count" in self.columns else "rate"
        if self.body and self._holds_units(self.body[0][1]):
            units = zip_longest(self.header, self.body.pop(0)[1], fillvalue="")
            self.names = [f"{cell} ({unit})" if unit else cell for cell, unit in units]
        self.headings = {meaning: heading(self.names[c]) for meaning, c in self.columns.items()}
        self.unused = [c for c, cell in enumerate(self.header) if c not in self.columns.values()]
        self.all_marked = all(row[0].startswith("#") for _, row in self.body if self._is_turn(self._cells(row)))

    def rows(self) -> Iterator[_Row]:
        if unused := [self.header[c] for c in self.unused if self.header[c]]:
            self.faults.note(f"{self.name}: these columns are not used: {some(unused, 10)}")
        self._check_units()
        self.half = "" if self._shows_both_halves() else _half(" ".join(self.titles))
        for line, row in self.body:
            with self.faults.collecting():
                if self._is_count(place := f"{self.name}:{line}", row):
                    try:
                        yield self._row(place, row)
                    except ValueError as error:
                        raise InputError(f"{place}: {error}") from None

    def _cells(self, row: list[str]) -> dict[str, str]:
        return {meaning: unguarded(row[c]) if c < len(row) else "" for meaning, c in self.columns.items()}

    def _is_turn(self, cells: dict[str, str]) -> bool:
        return bool(cells["from"] and cells["to"] and re.match(r"[-\d.]", cells[self.amount]))

    def _holds_units(self, row: list[str]) -> bool:
        cells = self._cells(row)
        units = [cell for name in ("begin", "end", self.amount) if (cell := cells.get(name))]
        return (
            bool(units) and not (cells["from"] or cells["to"]) and all(re.match("[^#]*[a-z]", cell) for cell in units)
        )

    def _shows_both_halves(self) -> bool:
        """Then a title such as "PM peak" is not needed, and may be about a part of the sheet."""
        times = (self._cells(row).get("begin", "") for _, row in self.body)
        return any(re.match(r"0|1[3-9]|2\d|.*\d ?[ap]", time, re.IGNORECASE) for time in times)

    def _check_units(self) -> None:
        """Refuse a sheet whose numbers would be taken per hour, though something else in it speaks of time."""
        place, column = f"{self.name}:{self.line}", quoted(self.names[self.columns[self.amount]])
        try:
            period = self.headings[self.amount].period
        except ValueError as error:
            raise InputError(f"{place}: the unit of {column} is not understood; {error}") from None
        if "begin" in self.columns:
            return
        for c in [*self.unused, self.columns["date"]] if "date" in self.columns else self.unused:
            cells = " ".join(row[c] for _, row in self.body if c < len(row))
            if _CLOCK_TIME.search(cells) or (_ABOUT_TIME.search(self.header[c]) and re.search(r"\d", cells)):
                raise InputError(
                    f"{place}: the column {quoted(self.header[c])} holds times, but an interval needs the two columns "
                    "begin and end; give each row both"
                )
        if period or "unit" in self.columns:
            return
        for text in (self.names[self.columns[self.amount]], *self.titles):
            spoken = heading(text).text
            stretch = re.search(
                r"\d[ -]?min|/day|\b(2|3|4|12|24)[ -]?h|\d[:.]\d\d ?([ap]m)? ?(-|\u2013|to) ?\d", spoken
            )
            if stretch and not re.search(r"peak hour|/ ?h|\b60[ -]?min", spoken) and not _is_an_hour(spoken):
                raise InputError(
                    f"{place}: {quoted(text)} suggests that the counts are not per hour; add the columns begin and "
                    "end, or a unit as in 'count (veh/h)' or 'count (veh/15min)'"
                )

    def _is_count(self, place: str, row: list[str]) -> bool:
        cells, filled = self._cells(row), [cell for cell in row if cell]
        if row == self.header:
            return False
        is_total = any(_TOTAL.search(cells.get(name, "")) for name in ("begin", "end", "date")) or (
            not (cells["from"] and cells["to"]) and any(map(_TOTAL.search, filled))
        )
        for meaning, cell in cells.items():
            if is_error(cell) and not is_total and (len(filled) > 1 or cell.strip("#")):
                hint = "; format the column as text, and enter the id again" if meaning in ("from", "to", "via") else ""
                raise InputError(
                    f"{place}: the cell under {quoted(self.header[self.columns[meaning]])} holds {quoted(cell)}, "
                    f"a spreadsheet's error in place of its value{hint}"
                )
        if row[0].startswith("#") and self._is_turn(cells) and not is_total:
            if 0 in self.unused and not (self.all_marked or is_error(row[0]) or re.fullmatch(r"#\d+", row[0])):
                raise InputError(
                    f"{place}: {quoted(row[0])} may be a label or begin a comment; remove the # or the row"
                )
            if 0 in self.unused or (self.columns["from"] == 0 and " " not in row[0]):
                return True  # whether `#a` is an edge or a comment, the network will tell
        is_comment = filled[0].startswith("#") and not is_error(filled[0]) and (row[0] or len(filled) == 1)
        if not (is_comment or is_total or len(filled) == 1):
            return True
        if not is_total and not self._is_turn(cells):
            self.date = split_date(" ".join(filled))[0] or self.date
            self.half = _half(filled[0]) or self.half
        if not is_comment or self._is_turn(cells):
            self.faults.note(f"{place}: the row {quoted(filled[0])} is not a count, and is left out")
        return False

    def _row(self, place: str, row: list[str]) -> _Row:
        cells = self._cells(row)
        if any(row[len(self.header) :]):
            raise ValueError("has more cells than the header; put a decimal comma in quotes")
        if empty := [name for name in ("from", "to", "begin", "end", self.amount) if cells.get(name) == ""]:
            raise ValueError(f"has nothing under '{empty[0]}'")
        others = [row[c] for c in self.unused if c < len(row)]
        dates = [cell for cell in others if cell and split_date(cell) == (cell, "") and len(cell) > 5]
        self.date = split_date(cells.get("date", ""))[0] or cells.get("date") or next(iter(dates), self.date)
        amount = self.headings[self.amount]
        if cells.get("unit"):
            amount = replace(amount, text=f"{amount.text} {heading(cells['unit']).text}")
        interval = self._interval(place, cells, others) if "begin" in cells else None
        edges = (cells["from"], *map(unguarded, cells.get("via", "").split()), cells["to"])
        return _Row(place, edges, cell_number(cells[self.amount]), amount.period, interval, self.date)

    def _interval(self, place: str, cells: dict[str, str], others: list[str]) -> Interval:
        begin, end = self.headings["begin"], self.headings["end"]
        first = read_moment(cells["begin"], begin.notation or end.notation, self.date)
        last = read_moment(cells["end"], end.notation or begin.notation, cells.get("end date", ""))
        if not (first.half or last.half) and (first.is_open or first.seconds is None):
            own = next((_half(cell) for cell in others if re.fullmatch(r"[ap]\.?m\.?", cell.lower())), "")
            block = next(filter(None, map(_half, (begin.text, *filter(_HALF.match, others)))), self.half)
            # A "PM peak" may begin at 11:45, and an "AM peak" end after noon.
            near_noon = first.text.startswith("11" if block == "p" else "12")
            first = replace(first, half=own or ("" if near_noon else block))
        return Interval(place, first, last)


def _half(text: str) -> str:
    """`a` or `p`, if the text names one half of the day."""
    halves = {letter.lower() or "ap"[word.lower() != "morning"] for letter, word in _HALF.findall(text)}
    return halves.pop() if len(halves) == 1 else ""


def _is_an_hour(text: str) -> bool:
    times = [60 * int(hours) + int(minutes) for hours, minutes in re.findall(r"(\d+)[:.](\d\d)\b(?!\.\d)", text)]
    return len(times) == 2 and (times[1] - times[0]) % 720 == 60


def _lines(name: str, text: str, delimiter: str) -> Iterator[Line]:
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True)
    try:
        for row in reader:
            if any(cells := [cell.strip().strip("\ufeff\u200b\x1a") for cell in row]):
                yield reader.line_num, cells
    except csv.Error as error:
        raise InputError(f"{name}:{reader.line_num}: is not CSV ({error})") from None


def _table(name: str, text: str) -> tuple[list[str], Line, list[Line]]:
    """The titles, the header, and the rows below it. The delimiter is the one under which there is a header."""
    for delimiter in ",;\t|":
        lines, titles = _lines(name, text, delimiter), list[str]()
        for line, row in lines:
            names = [meaning for cell in row if (meaning := heading(cell).meaning) and meaning != "date"]
            if {"from", "to"} <= set(names) and {"count", "rate"} & set(names):
                if len(set(names)) < len(names) or {"count", "rate"} <= set(names):
                    raise InputError(f"{name}:{line}: two columns have the same meaning; keep one")
                if ("begin" in names) != ("end" in names):
                    raise InputError(f"{name}:{line}: give both a begin and an end column, or neither")
                return titles, (line, row), list(lines)
            if line > _HEADER_ROWS:
                break
            titles.append(" ".join(filter(None, row)))
    raise InputError(f"{name}: has no header row with the columns from, to and count (begin and end are optional)")
