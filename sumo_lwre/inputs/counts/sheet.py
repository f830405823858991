"""The rows of a count sheet's tables: which are counts, and of what."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest
from typing import NamedTuple

from sumo_lwre.inputs.counts.cells import CLOCK_TIME, DAY, NOT_COUNTED, cell_number, heading, is_error, unguarded
from sumo_lwre.inputs.counts.count import Count, Junction, Movement, Span
from sumo_lwre.inputs.counts.dates import split_date
from sumo_lwre.inputs.counts.header import Table
from sumo_lwre.inputs.counts.labels import WALKERS, Label, approach_in, label
from sumo_lwre.inputs.counts.starts import read_starts, split_range
from sumo_lwre.inputs.counts.times import Interval, read_moment, read_spans
from sumo_lwre.inputs.counts.titles import (
    Source,
    begins_with_half,
    class_in,
    date_in,
    gives_hourly_rates,
    half_of_day,
    interval_in,
    junction_of,
    naming_part,
    speaks_of_another_length,
)
from sumo_lwre.inputs.faults import Faults, quoted, some
from sumo_lwre.model.errors import InputError

_TOTAL = re.compile(r"\b(sub)?totals?\b|\bsum\b|\bgrandtotal\b", re.IGNORECASE)
_ABOUT_TIME = re.compile(r"time|interval|period|duration|hour|minute|begin|start|\bend", re.IGNORECASE)
_A_TIME = re.compile(r"\d(?!\d*[ -]?(hr|hour|min)\w* [a-z])|noon|midnight", re.IGNORECASE)
_CARRIED = ("approach", "movement", "begin", "end")


class _Row(NamedTuple):
    """Each of the `counts` has the seconds to which it refers, if not to the row's interval.

    Rows of one `series` follow each other in time.
    """

    counts: list[tuple[Count, float | None]]
    interval: Interval | None
    series: tuple[object, ...]


def sheet_counts(source: Source, tables: Sequence[Table], faults: Faults) -> Iterator[Count]:
    """Each table's times are read together."""
    above: list[str] = []
    junction = junction_of([], source)
    for table in tables:
        titles = [" ".join(filter(None, row)) for _, row in table.titles]
        above = [*titles, *above]
        junction = junction_of(titles, source) if any(map(naming_part, titles)) else junction
        reader = _TableReader(source, table, titles, junction, date_in([*above, source.tab]), faults)
        if table is not tables[0] and re.search("peak hour", " ".join(titles), re.IGNORECASE) and not reader.is_new:
            faults.note(f"{source.name}:{table.line}: this table repeats the peak hour, and is left out")
            continue
        known = len(faults.lines)
        rows = list(reader.rows())
        if len(faults.lines) > known:  # with rows missing, the others' times might be misread
            continue
        for row, (span, date) in zip(
            rows, _times(rows, table, interval_in([*above, *table.names]), faults), strict=False
        ):
            length = span[1] - span[0] if span else 3600.0
            for count, period in row.counts:
                if period and period >= DAY > length:
                    raise InputError(
                        f"{count.place}: counts vehicles per day or longer, and a day's total says nothing of its "
                        "hours; give the counts of the hours to be timed"
                    )
                yield count._replace(vehicles=count.vehicles * (length / period if period else 1), span=span, date=date)


def _times(
    rows: Sequence[_Row], table: Table, length: float | None, faults: Faults
) -> Sequence[tuple[Span | None, str]]:
    intervals = [row.interval for row in rows if row.interval]
    if not intervals:
        return [(None, row.counts[0][0].date) for row in rows]
    alone = [interval for interval in intervals if interval.begin is interval.end]
    if not alone:
        return read_spans(intervals, faults)
    if len(alone) < len(intervals):
        raise InputError(f"{alone[0].place}: has one time, where other rows have a begin and an end")
    return read_starts(intervals, [row.series for row in rows], length, faults, ends="begin" not in table.fields)


class _TableReader:
    """Goes down the rows. A date, a junction, or AM or PM, that heads a block of rows holds for all of them."""

    def __init__(
        self, source: Source, table: Table, titles: Sequence[str], junction: Junction, date: str, faults: Faults
    ) -> None:
        self.source, self.table, self.titles, self.faults = source, table, titles, faults
        self.junction, self.date, self.half, self.is_new = junction, date, "", any(map(naming_part, titles))
        self.kind, self.header = class_in([*titles, source.tab]), table.names
        self.names, self.body, self.amount = table.names, list(table.body), min(table.tallies)
        if self.body and self._holds_units(self.body[0][1]):
            units = zip_longest(self.header, self.body.pop(0)[1], fillvalue="")
            self.names = [f"{cell} ({unit})" if unit else cell for cell, unit in units]
        self.headings = {meaning: heading(self.names[c]) for meaning, c in table.fields.items()}
        self.unused, self.timed = table.unused, bool({"begin", "end"} & table.fields.keys())
        self.periods: dict[int, float | None] = {}
        self.carried: dict[str, str] = {}
        self.seen: set[tuple[str, ...]] = set()
        self.in_summary = False
        self.left_out: list[str] = []
        self.wrong_totals: list[str] = []
        self.all_marked = table.by_edges and all(row[0][:1] == "#" for _, row in self.body if self._is_turn(row))

    def rows(self) -> Iterator[_Row]:
        name = self.source.name
        if unused := dict.fromkeys(self.header[c] for c in self.unused if self.header[c]):
            self.faults.note(f"{name}: these columns are not used: {some(unused, 10)}")
        self._check_units()
        self.half = "" if self._shows_both_halves() else half_of_day(" ".join(self.titles))
        is_count = self._is_count_on_edges if self.table.by_edges else self._is_count_of_movements
        for line, row in self.body:
            with self.faults.collecting():
                if row != self.header and is_count(place := f"{name}:{line}", row):
                    try:
                        read = self._row(place, row)
                    except ValueError as error:
                        raise InputError(f"{place}: {error}") from None
                    yield from [read] if read.counts else ()
        if self.left_out:
            self.faults.note(
                f"{name}: these rows are no counts, and are left out: {some(dict.fromkeys(self.left_out))}"
            )
        if wrong := self.wrong_totals:
            self.faults.note(f"{wrong[0]}: a total is not the sum of its turns, here and in {len(wrong) - 1} more rows")

    def _cells(self, row: Sequence[str]) -> dict[str, str]:
        return {meaning: _cell(row, c) for meaning, c in self.table.fields.items()}

    def _is_turn(self, row: Sequence[str]) -> bool:
        cells = self._cells(row)
        return bool(cells["from"] and cells["to"] and re.match(r"[-\d.]", _cell(row, self.amount)))

    def _holds_units(self, row: Sequence[str]) -> bool:
        cells = self._cells(row)
        units = [cell for cell in (cells.get("begin"), cells.get("end"), _cell(row, self.amount)) if cell]
        is_named = cells.get("from") or cells.get("to") or not (self.table.by_edges or _cell(row, self.amount))
        lettered = (re.match(r"[^#]*[a-z]", cell) and not CLOCK_TIME.search(cell) for cell in units)
        return bool(units) and not is_named and all(lettered) and not NOT_COUNTED.fullmatch(units[-1])

    def _shows_both_halves(self) -> bool:
        """Then a title such as "PM peak" is not needed, and may be about a part of the sheet."""
        times = (self._cells(row).get("begin", "") for _, row in self.body)
        return any(re.match(r"0|1[3-9]|2\d|.*\d ?[ap]", time, re.IGNORECASE) for time in times)

    def _check_units(self) -> None:
        """Refuse a sheet whose numbers would be taken per hour, though something else in it speaks of time."""
        place, table = f"{self.source.name}:{self.table.line}", self.table
        hourly = not table.by_edges and gives_hourly_rates(self.titles)
        if hourly and self.timed:
            self.faults.note(f"{place}: the numbers are read as vehicles per hour, as the title says")
        for c in table.tallies:
            try:
                self.periods[c] = heading(self.names[c]).period or (3600.0 if hourly else None)
            except ValueError as error:
                raise InputError(f"{place}: the unit of {quoted(self.names[c])} is not understood; {error}") from None
        if self.timed:
            return
        for c in [*self.unused, table.fields["date"]] if "date" in table.fields else self.unused:
            cells = " ".join(row[c] for _, row in self.body if c < len(row))
            if CLOCK_TIME.search(cells) or (_ABOUT_TIME.search(self.header[c]) and re.search(r"\d", cells)):
                raise InputError(
                    f"{place}: the column {quoted(self.header[c])} holds times, but it is not clear of what;"
                    " head the start of each interval 'begin'"
                )
        for text in (
            () if self.periods[self.amount] or "unit" in table.fields else (self.names[self.amount], *self.titles)
        ):
            if speaks_of_another_length(text):
                raise InputError(
                    f"{place}: {quoted(text)} suggests that the counts are not per hour; add the columns begin and "
                    "end, or a unit as in 'count (veh/h)' or 'count (veh/15min)'"
                )

    def _refuse_errors(self, place: str, row: Sequence[str]) -> None:
        table = self.table
        for c in sorted((*table.fields.values(), *table.tallies, *table.junction_columns)):
            if (
                (cell := _cell(row, c))[:1] in "#EeFf"
                and is_error(cell)
                and (sum(map(bool, row)) > 1 or cell.strip("#"))
            ):
                is_id = c in (table.fields.get(meaning) for meaning in ("from", "to", "via"))
                hint = "; format the column as text, and enter the id again" if is_id else ""
                raise InputError(
                    f"{place}: the cell under {quoted(self.header[c])} holds {quoted(cell)}, "
                    f"a spreadsheet's error in place of its value{hint}"
                )

    def _heads_block(self, filled: Sequence[str]) -> None:
        self.date = split_date(" ".join(filled))[0] or self.date
        self.half = half_of_day(filled[0]) or self.half

    def _is_count_on_edges(self, place: str, row: list[str]) -> bool:
        cells, filled = self._cells(row), [cell for cell in row if cell]
        is_total = any(_TOTAL.search(cells.get(name, "")) for name in ("begin", "end", "date")) or (
            not (cells["from"] and cells["to"]) and any(map(_TOTAL.search, filled))
        )
        if not is_total:
            self._refuse_errors(place, row)
        if row[0].startswith("#") and self._is_turn(row) and not is_total:
            if 0 in self.unused and not (self.all_marked or is_error(row[0]) or re.fullmatch(r"#\d+", row[0])):
                raise InputError(
                    f"{place}: {quoted(row[0])} may be a label or begin a comment; remove the # or the row"
                )
            if 0 in self.unused or (self.table.fields["from"] == 0 and " " not in row[0]):
                return True  # whether `#a` is an edge or a comment, the network will tell
        is_comment = filled[0].startswith("#") and not is_error(filled[0]) and (row[0] or len(filled) == 1)
        if not (is_comment or is_total or len(filled) == 1):
            return True
        if not is_total and not self._is_turn(row):
            self._heads_block(filled)
        if not is_comment or self._is_turn(row):
            self.faults.note(f"{place}: the row {quoted(filled[0])} is not a count, and is left out")
        return False

    def _is_count_of_movements(self, place: str, row: list[str]) -> bool:
        table, cells, filled = self.table, self._cells(row), [cell for cell in row if cell]
        amounts = [_cell(row, c) for c in table.tallies]
        date, time = split_date(cells.get("begin") or cells.get("end", ""))
        texts = [cell for c, cell in enumerate(row) if cell and c not in table.tallies and c not in table.totals]
        has_numbers = any(cell[:1].isdigit() or is_error(cell) for cell in amounts)
        is_summary = any(_TOTAL.search(cell) or "%" in cell for cell in texts if cell != cells.get("class"))
        by_kind = not time and any(cells.get(name) for name in ("class", "approach", "movement"))
        is_timed = not self.timed or _A_TIME.match(time) or is_error(time) or (has_numbers and (by_kind or date))
        if is_timed and (has_numbers or len(filled) > len(texts) or CLOCK_TIME.match(time)) and not is_summary:
            self._refuse_errors(place, row)
            key = (self.junction.name, self.date, *row)
            if not (self.in_summary and key in self.seen):
                self.seen.add(key)
                return True
        elif not has_numbers:
            self._heads_block(filled)
            self.in_summary = bool(re.search("peak hour", " ".join(filled), re.IGNORECASE)) or self.in_summary
            if naming_part(title := " ".join(filled)) and len(filled) <= 2 and not title.startswith("#"):
                self.junction = junction_of([title], self.source)._replace(named=True)
                return False
        self.left_out.append(filled[0])
        return False

    def _row(self, place: str, row: list[str]) -> _Row:
        table, cells = self.table, self._cells(row)
        if any(row[len(self.header) :]):
            raise ValueError("has more cells than the header; put a decimal comma in quotes")
        if not table.by_edges:  # merged cells
            cells = self.carried = {
                m: cell or self.carried.get(m, "") if m in _CARRIED else cell for m, cell in cells.items()
            }
            if len(row) <= max(table.tallies):
                raise ValueError("has fewer cells than the header; mark a turn that was not counted with *")
        if empty := [name for name in ("from", "to", *_CARRIED) if cells.get(name) == ""]:
            raise ValueError(f"has nothing under '{empty[0]}'")
        if names := [cell for c in table.junction_columns if (cell := _cell(row, c))]:
            self.junction = Junction(" / ".join(names), tuple(dict.fromkeys((*names, " / ".join(names)))))
        others = [row[c] for c in self.unused if c < len(row)]
        dates = [cell for cell in others if len(cell) > 5 and split_date(cell) == (cell, "")]
        self.date = split_date(cells.get("date", ""))[0] or cells.get("date") or next(iter(dates), self.date)
        of_row = self._label_of(cells)
        edges = (cells["from"], *map(unguarded, cells.get("via", "").split()), cells["to"]) if table.by_edges else ()
        counts = list(self._counts(place, row, edges, of_row, cells.get("unit", "")))
        if table.totals and not self._totals_agree(row, [count for count, _ in counts]):
            self.wrong_totals.append(place)
        interval = self._interval(place, cells, others) if self.timed else None
        return _Row(counts, interval, (self.junction, edges, of_row))

    def _label_of(self, cells: dict[str, str]) -> Label:
        """What the row's own cells say of all its counts."""
        found = Label(approach_in(cells.get("approach", "")), kind="" if "class" in cells else self.kind)
        for meaning, known in (("movement", "a turn, such as Left or NBL"), ("class", "a class of vehicle")):
            if cell := cells.get(meaning):
                if (own := label(cell)) is None:
                    raise ValueError(f"{quoted(cell)} is not known as {known}")
                found = own.under(found)
        return found

    def _counts(
        self, place: str, row: Sequence[str], edges: tuple[str, ...], of_row: Label, unit: str
    ) -> Iterator[tuple[Count, float | None]]:
        for c, column in self.table.tallies.items():
            cell, own, period = _cell(row, c), column.under(of_row), self.periods[c]
            if own.kind == WALKERS or not (edges or own.turn):
                self.left_out.append("pedestrians" if own.kind == WALKERS else "totals")
                continue
            if edges and not cell and len(self.table.tallies) == 1:
                raise ValueError(f"has nothing under {quoted(self.header[c])}")
            if not edges and not own.approach.endswith("B"):
                doubt = f"{quoted(own.approach)} may be the arm or the way of travel" if own.approach else "it has none"
                raise ValueError(f"the direction is not clear, as {doubt}; write NB, northbound or 'from south'")
            if unit:
                named = heading(self.names[c])
                period = replace(named, text=f"{named.text} {heading(unit).text}").period
            counted = not NOT_COUNTED.fullmatch(cell)
            movement = None if edges else Movement(self.junction, own.approach, own.turn)
            yield (
                Count(
                    place, edges, cell_number(cell) if counted else 0.0, None, self.date, own.kind, movement, counted
                ),
                period,
            )

    def _totals_agree(self, row: Sequence[str], counts: Sequence[Count]) -> bool:
        """Each is an approach's or the junction's. It may include pedestrians, if the table has any."""
        sums = {"": 0.0}
        for count in (count for count in counts if count.movement):
            for key in ("", count.movement.approach if count.movement else ""):
                sums[key] = sums.get(key, 0.0) + count.vehicles
        stated = [float(cell) for c in self.table.totals if (cell := _cell(row, c)).isdecimal()]
        walkers = sum(float(cell) for c in self.unused if (cell := _cell(row, c)).isdecimal())
        return all(any(own <= total <= own + walkers for own in (0.0, *sums.values())) for total in stated)

    def _interval(self, place: str, cells: dict[str, str], others: list[str]) -> Interval:
        """A time alone stands for both ends."""
        begin, end = (self.headings.get(a) or self.headings[b] for a, b in (("begin", "end"), ("end", "begin")))
        texts = [cells[name] for name in ("begin", "end") if name in cells]
        texts = texts if len(texts) > 1 else split_range(texts[0])
        first = read_moment(texts[0], begin.notation or end.notation, self.date)
        last = read_moment(texts[-1], end.notation or begin.notation, cells.get("end date", ""))
        if not (first.half or last.half) and (first.is_open or first.seconds is None):
            own = next((half_of_day(cell) for cell in others if re.fullmatch(r"[ap]\.?m\.?", cell.lower())), "")
            block = next(filter(None, map(half_of_day, (begin.text, *filter(begins_with_half, others)))), self.half)
            # A "PM peak" may begin at 11:45, and an "AM peak" end after noon.
            near_noon = first.text.startswith("11" if block == "p" else "12")
            first = replace(first, half=own or ("" if near_noon else block))
        return Interval(place, first, last if len(texts) > 1 else first)


def _cell(row: Sequence[str], c: int) -> str:
    return unguarded(row[c]) if c < len(row) else ""
