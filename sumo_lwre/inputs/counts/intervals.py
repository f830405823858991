"""Give each row of counts its interval, and tell the rows that only repeat others."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby

from sumo_lwre.inputs.counts.answers import option
from sumo_lwre.inputs.counts.cells import heading
from sumo_lwre.inputs.counts.count import Span
from sumo_lwre.inputs.counts.layout import CountTable
from sumo_lwre.inputs.counts.ledger import Ledger
from sumo_lwre.inputs.counts.rows import Role, SheetRow
from sumo_lwre.inputs.counts.starts import EARLIEST_MORNING, read_ranges, read_starts, split_range
from sumo_lwre.inputs.counts.times import HALF_DAY, HOUR, Interval, Moment, read_moment, seconds_of
from sumo_lwre.inputs.counts.titles import length_in, said_by, speaks_of_pm, starts_in
from sumo_lwre.inputs.counts.totals import Check, report
from sumo_lwre.inputs.faults import quoted
from sumo_lwre.inputs.values import parse_duration
from sumo_lwre.model.errors import InputError


def written_intervals(table: CountTable, rows: Sequence[SheetRow], ledger: Ledger) -> dict[SheetRow, Interval]:
    """Read the times of each row of counts as far as its cells and the labels above it tell."""
    names = [table.names[table.fields[meaning]] for meaning in ("begin", "end") if meaning in table.fields]
    answer = ledger.answers.on("times", table.tab).replace("clock", "clock times")
    notations = [answer or heading(name).notation for name in names]
    intervals = {}
    for row in (row for row in rows if row.role == Role.COUNTS):
        texts = [row.cells[meaning] for meaning in ("begin", "end") if meaning in row.cells]
        if len(texts) == 1 or len(split_range(texts[0])) > 1:
            texts = split_range(texts[0])
        try:
            first = read_moment(texts[0], notations[0] or notations[-1], row.date)
            last = read_moment(texts[-1], notations[-1] or notations[0], row.cells.get("end date", ""))
        except ValueError as error:
            ledger.faults.add(f"{row.place}: {error}")
            continue
        intervals[row] = Interval(row.place, first, last if len(texts) > 1 else first)
    of_heading = said_by(re.findall(r"\(.*\)|\b[AP]M\b", names[0])).half or ""
    for section, own in groupby(list(intervals), key=lambda row: row.section):
        _add_halves(list(own), intervals, of_heading or section.half, ledger)
    return intervals


def _add_halves(rows: Sequence[SheetRow], intervals: dict[SheetRow, Interval], half: str, ledger: Ledger) -> None:
    """Give the times of one section the AM or PM of their own column, of the user's answer, or of the label above."""
    table, moments = rows[0].table, [intervals[row].begin for row in rows]
    is_open = [_is_open(intervals[row]) for row in rows]
    if not any(is_open):
        return
    if half == "p" and not _fits_afternoon([_hour(moment) for moment in moments], table.titles):
        half = ""
    first = (moments[0].seconds or HOUR * _hour(moments[0])) % HALF_DAY
    half = half or next(("ap"[time >= HALF_DAY] for time in starts_in(table.titles) if time % HALF_DAY == first), "")
    # On a clock of 24 hours, a label such as "PM peak" is about a part of the table.
    if any(moment.seconds is not None and not moment.half and not moment.is_open for moment in moments):
        half = ""
    answer = ledger.answers.on("half", table.tab)[:1]
    half = answer or half
    for n, row in enumerate(rows):
        interval, hour = intervals[row], _hour(moments[n])
        own = (said_by([row.cells["half"]]).half or "") if row.cells.get("half") else ""
        if n and hour < _hour(moments[n - 1]) and interval.begin is interval.end and _is_one_series(rows[n - 1], row):
            half = ""  # the clock has gone round, and the order of the rows tells the rest
        # A "PM peak" may begin at 11:45, and an "AM peak" end after noon.
        near_noon = hour == (11 if half == "p" else 12) and not (answer and hour == _hour(moments[0]))
        if is_open[n] and (own or (half and not near_noon)):
            begin = replace(interval.begin, half=own or half)
            intervals[row] = Interval(interval.place, begin, begin if interval.begin is interval.end else interval.end)


def _fits_afternoon(hours: Sequence[int], titles: Sequence[str]) -> bool:
    """Tell whether PM can be said of rows with these hours. Above the morning's, `PM peak: 4:45` is only a result."""
    if not 7 <= hours[0] < 11:
        return True
    named = [
        int(hour) % 12 for title in titles for hour in re.findall(r"PM Peak\D{0,12}(\d\d?):", title, re.IGNORECASE)
    ]
    return min(hours) >= 7 and (not named or named[0] in hours)


def _is_open(interval: Interval) -> bool:
    begin = interval.begin
    return not (begin.half or interval.end.half) and (begin.is_open or begin.seconds is None)


def _hour(moment: Moment) -> int:
    if moment.seconds is not None:
        return int(moment.seconds // HOUR)
    digits = re.match(r"\d*", moment.text)
    number = int(digits[0] or 0) if digits else 0
    return number // 100 if number >= 100 else number


def _series(row: SheetRow) -> tuple[object, ...]:
    """Return what the rows have in common that follow each other in time. The junction comes first."""
    return row.junction, row.edges, tuple(figure.of for figure in row.figures[:1])


def _is_one_series(first: SheetRow, second: SheetRow) -> bool:
    return _series(first) == _series(second) and first.date == second.date


def mark_summaries(intervals: Mapping[SheetRow, Interval]) -> list[SheetRow]:
    """Find the rows under a label such as `Peak hour` whose time is counted elsewhere, and make them summaries.

    Those that only repeat a row are returned.
    """
    if not any(row.section.summary for row in intervals):
        return []
    seen: dict[tuple[object, ...], list[SheetRow]] = defaultdict(list)
    on_24_hours = {row.table for row, own in intervals.items() if not (own.begin.half or own.begin.is_open)}
    repeats = []
    for row in sorted(intervals, key=lambda row: row.section.summary):
        moment = intervals[row].begin
        time = moment.text if moment.seconds is None else seconds_of(moment)
        times: list[object] = [time]
        if moment.is_open and seconds_of(moment) < EARLIEST_MORNING and row.table not in on_24_hours:
            times.append(seconds_of(moment) + HALF_DAY)
        turns = {figure.of[:2] for figure in row.figures if figure.is_count}
        kinds = {figure.of.kind for figure in row.figures if figure.is_count}
        keys = [(row.junction.name, moment.date, row.edges, time) for time in times]
        earlier = [
            other
            for key in keys
            for other in seen[key]
            if row.section.summary
            and (other.table, other.section) != (row.table, row.section)
            and any(f.is_count and f.of[:2] in turns and f.of.kind in kinds for f in other.figures)
        ]
        if earlier:
            row.role = Role.SUMMARY
            repeats += [row] if any(_counts_of(other) == _counts_of(row) for other in earlier) else []
        else:
            for key in keys:
                seen[key].append(row)
    return repeats


def _counts_of(row: SheetRow) -> dict[object, float]:
    return {figure.of: figure.value for figure in row.figures if figure.is_count and figure.value > 0}


def set_spans(table: CountTable, intervals: Mapping[SheetRow, Interval], ledger: Ledger) -> None:
    """Read the times of one table's rows together, and set each row's span and date."""
    rows = [row for row in intervals if row.role == Role.COUNTS]
    ranged = [row for row in rows if intervals[row].begin is not intervals[row].end]
    alone = [row for row in rows if intervals[row].begin is intervals[row].end]
    if ranged:
        written, series = [intervals[row] for row in ranged], [_series(row) for row in ranged]
        for row, read in zip(ranged, read_ranges(written, series, ledger.faults), strict=False):
            row.span, row.date = read
    if alone:
        for row, read in zip(alone, _spans_of_single_times(table, alone, intervals, ledger), strict=True):
            row.span, row.date = read
    _warn_of_clock(table, {row: intervals[row] for row in rows}, ledger)


def _warn_of_clock(table: CountTable, intervals: Mapping[SheetRow, Interval], ledger: Ledger) -> None:
    """Warn where times were read as they stand, though the street's clock may have shown others."""
    starts = [row.span[0] for row in intervals if row.span]
    if any(re.search(r"\d(z| utc|\+00:?00)$", own.begin.text) for own in intervals.values()):
        ledger.warn(f"{table.place}: the times are in UTC, and are used as they stand; -b and -e must be in UTC too")
    is_bare = all(_is_open(own) and not own.begin.notation for own in intervals.values())
    is_clock = not table.by_edges or all(own.begin.is_open for own in intervals.values())
    if not (starts and is_bare and is_clock and min(starts) >= HOUR and max(starts) < HALF_DAY):
        return
    remedy = f"for the afternoon, give {option(table.tab, 'half=pm')}, or else half=am"
    if max(starts) < 6 * HOUR or min(starts) < 5 * HOUR:
        ledger.warn(f"{table.place}: the times have no AM or PM, and are read as before 6 in the morning; {remedy}")
    elif text := speaks_of_pm([*table.titles, table.tab.file]):
        ledger.warn(f"{table.place}: the times are read as in the morning, since {quoted(text)} is no label; {remedy}")


def _spans_of_single_times(
    table: CountTable, rows: Sequence[SheetRow], intervals: Mapping[SheetRow, Interval], ledger: Ledger
) -> list[tuple[Span, str]]:
    tab, answers = table.tab, ledger.answers
    name = table.names[table.fields.get("begin", table.fields.get("end", 0))]
    said = said_by([*table.titles, tab.title])
    if said.rolling:
        said = said._replace(length=HOUR)
    stamp, given = answers.on("stamp", tab), answers.on("interval", tab)
    is_plain = heading(name).meaning != "begin"
    ends = stamp == "end" if stamp else "begin" not in table.fields or (said.ending and is_plain)
    stated = parse_duration(given) if given else length_in([name]) or said.length
    amounts = length_in([table.names[c] for c in table.labels])
    assumed = HOUR if re.search(r"peak h(ou)?r|/h", heading(" ".join(table.titles)).text) else None
    written, series = [intervals[row] for row in rows], [_series(row) for row in rows]
    length = stated or amounts or assumed or table.length_above
    spans = read_starts(written, series, length, ledger.faults, ends=ends, is_certain=bool(given))
    step = min(end - begin for (begin, end), _ in spans)
    if not stated or stated == step or said.per_hour:
        return spans
    if said.rolling:
        raise InputError(
            f"{table.place}: holds rolling hours that begin every {step / 60:g} minutes, so they overlap and cannot be"
            " added up; give the counts of each interval, or keep one row for each whole hour"
        )
    if stated == HOUR > step and answers.on("unit", tab):
        return spans
    remedy = "unit=veh/h" if stated == HOUR > step else f"interval={min(stated, step) / 60:g}min"
    other = "unit=vehicles" if stated == HOUR > step else f"interval={max(stated, step) / 60:g}min"
    raise InputError(
        f"{table.place}: is labelled as counts of {stated / 60:g} minutes, but its rows are {step / 60:g} minutes"
        f" apart; say what they hold with {option(tab, remedy)} or {other}"
    )


def drop_restatements(rows: Sequence[SheetRow], ledger: Ledger) -> None:
    """Check and drop the rows whose time is covered by shorter ones, or which another table has number for number."""
    by_subject = defaultdict(list)
    for row in rows:
        if row.role == Role.COUNTS and row.span:
            turns = frozenset(figure.of for figure in row.figures if figure.is_count)
            by_subject[row.junction.name, row.date, row.edges, turns].append(row)
    checks, dropped = defaultdict[CountTable, list[Check]](list), defaultdict[CountTable, int](int)
    for own in by_subject.values():
        kept: dict[float, SheetRow] = {}
        for row in sorted(own, key=lambda row: row.span[1] - row.span[0] if row.span else 0):
            parts = _covering(row, kept)
            is_copy = len(parts) == 1 and parts[0].table is not row.table and _counts_of(parts[0]) == _counts_of(row)
            row_checks = list(_against(row, parts)) if len(parts) > 1 else []
            # Among the rows of one table, a longer one that does not add up is no total: the overlap is refused later.
            is_sum = len(parts) > 1 and (parts[0].table is not row.table or not any(c.is_wrong for c in row_checks))
            if is_copy or is_sum:
                row.role = Role.NO_COUNT
                checks[row.table] += row_checks
                dropped[row.table] += 1
            elif row.span:
                kept.setdefault(row.span[0], row)
    for table, count in dropped.items():
        ledger.faults.note(f"{table.place}: {count} of this table's rows repeat or add up other rows, and are left out")
        report(checks[table], table.place, table.tab, ledger)


def _covering(row: SheetRow, by_start: Mapping[float, SheetRow]) -> list[SheetRow]:
    """Return the rows that together cover just this row's interval, or none."""
    time, end = row.span or (0.0, 0.0)
    parts = []
    while time < end and (part := by_start.get(time)) and part.span:
        parts.append(part)
        time = part.span[1]
    return parts if time == end else []


def _against(row: SheetRow, parts: Sequence[SheetRow]) -> Iterator[Check]:
    counted = [_counts_of(part) for part in parts]
    for figure in (figure for figure in row.figures if figure.is_count and not math.isnan(figure.value)):
        yield Check(
            row.table.tab.cell_name(row.line, figure.column),
            figure.value,
            sum(own.get(figure.of, 0.0) for own in counted),
        )
