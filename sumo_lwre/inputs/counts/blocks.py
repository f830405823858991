"""Cut a tab into blocks: each table with the titles above it, and what lies outside all tables."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, zip_longest
from typing import NamedTuple

from sumo_lwre.inputs.counts.cells import heading, is_error, is_number, looks_like_time
from sumo_lwre.inputs.counts.grids import Line, Tab
from sumo_lwre.inputs.counts.header import is_long_header, read_header
from sumo_lwre.inputs.counts.labels import approach_in, label, says_total
from sumo_lwre.inputs.counts.layout import CountTable
from sumo_lwre.inputs.counts.phrases import is_key, is_remark, joined
from sumo_lwre.inputs.counts.unheaded import find_unheaded_fields

_TIME_HEADINGS = ("time", "begin", "end")


class Blocks(NamedTuple):
    """The `tables` of a tab, and the `strays`: lines that look like counts, but have no header above them."""

    tables: list[CountTable]
    strays: list[Line]


def cut(tab: Tab) -> Blocks:
    """Go down the tab. A table begins wherever there is a header among the lines of text above a row of numbers."""
    found = [_cut_pane(pane) for pane in _turned(tab) or _panes(tab)]
    return Blocks([table for own in found for table in own.tables], [line for own in found for line in own.strays])


def _cut_pane(tab: Tab) -> Blocks:
    parts: list[tuple[list[Line], Line, list[Line]]] = []  # the lines above a header, itself, and those below
    opening: list[Line] = []
    text: list[Line] = []
    for line in (*_without_lanes(tab.lines), None):
        if line and not _is_row_of_numbers(line[1]):
            text.append(line)
            continue
        rows = [line] if line else []
        in_long_table = bool(parts) and is_long_header(parts[-1][1][1]) if text else False
        headers = [n for n, (_, row) in enumerate(text) if _is_header(row, in_long_table=in_long_table)]
        if headers and (line or not parts):
            above, header, below = text[: headers[-1]], text[headers[-1]], text[headers[-1] + 1 :]
            while parts and above and is_bare_time(above[0][1]):
                parts[-1][2].append(above.pop(0))
            if parts and _repeats_header([*above, header], [*parts[-1][0], parts[-1][1]]):
                parts[-1][2].extend([*below, *rows])
            else:
                parts.append(([*([] if parts else opening), *above], header, [*below, *rows]))
        elif parts:
            parts[-1][2].extend([*text, *rows])
        else:
            opening += [*text, *rows]
        text = []
    tables = [read_header(tab, above, header, _aligned(tab, header, body)) for above, header, body in parts]
    for table in tables:
        find_unheaded_fields(table)
    return Blocks(tables, stray_counts(opening))


def is_title(row: Sequence[str]) -> bool:
    """Tell whether a row gives facts about the survey, as `Site code | 1042` does, whatever numbers it has."""
    first = next(cell for cell in row if cell)
    if is_number(first) or says_total(first) or "peak" in first.casefold() or looks_like_time(first):
        return False
    return (is_key(first) or is_remark(first)) and not any(is_number(a) and is_number(b) for a, b in pairwise(row))


def is_bare_time(row: Sequence[str]) -> bool:
    """Tell whether a row without numbers is still that of an interval."""
    return any(map(looks_like_time, row[:3])) and not is_title(row) and not any(len(cell) > 25 for cell in row)


def _is_row_of_numbers(row: Sequence[str]) -> bool:
    numbers = [c for c, cell in enumerate(row) if is_number(cell) or is_error(cell)]
    if numbers == [0] and (not any(row[1:]) or _count_turns(row) > 1):
        return False  # a junction's id
    return bool(numbers) and not is_title(row)


def _count_turns(row: Sequence[str]) -> int:
    return sum(bool(own and (own.turn or own.exit)) for own in map(label, row))


def _is_header(row: Sequence[str], *, in_long_table: bool) -> bool:
    if is_long_header(row) or _count_turns(row) > 1:
        return True
    if any(map(looks_like_time, row)) or is_remark(joined(row)):
        return False
    labels = sum(label(cell) is not None for cell in row)
    if any(heading(cell).meaning in _TIME_HEADINGS for cell in row):
        return labels > 0 or (sum(map(bool, row)) > 2 and not any(cell[:1].isdigit() for cell in row))
    return labels > 1 and not in_long_table


def _repeats_header(lines: Sequence[Line], earlier: Sequence[Line]) -> bool:
    """Tell whether these lines only say again, as at the top of a page, what stands above the table."""
    rows, before = [row for _, row in lines], [row for _, row in earlier]
    return rows[-1] == before[-1] and all(row in before for row in rows)


def _looks_like_counts(row: Sequence[str]) -> bool:
    texts = [cell for cell in row if cell and not is_number(cell)]
    is_summary = any(says_total(cell) or "peak" in cell.casefold() for cell in texts)
    return any(map(looks_like_time, row[:3])) and sum(map(str.isdigit, row)) > 1 and not is_summary


def stray_counts(lines: Sequence[Line]) -> list[Line]:
    """Return the lines that look like counts. Times such as 1615 are told from numbers by their steps."""
    minutes = {}
    for number, row in lines:
        first = next(cell for cell in row if cell)
        if re.fullmatch(r"[012]?\d[0-5][05]", first) and sum(map(str.isdigit, row)) > 2:
            minutes[number] = 60 * int(first[:-2]) + int(first[-2:])
    steps = [pair for pair in pairwise(minutes) if minutes[pair[1]] - minutes[pair[0]] in (5, 15, 60)]
    in_step = {number for pair in steps for number in pair}
    return [(number, row) for number, row in lines if number in in_step or _looks_like_counts(row)]


def _without_lanes(lines: Sequence[Line]) -> Iterator[Line]:
    """Leave out the numbers of lanes, which some headers have between their directions and their turns."""
    for n, (number, row) in enumerate(lines):
        is_in_header = (
            0 < n < len(lines) - 1
            and not any(map(is_number, lines[n + 1][1]))
            and _count_turns(lines[n + 1][1]) > 1
            and not any(map(is_number, lines[n - 1][1]))
            and sum(bool(approach_in(cell)) for cell in lines[n - 1][1]) > 1
            and _count_turns(lines[n - 1][1]) == 0
        )
        numbers = [cell for cell in row if is_number(cell)] if is_in_header else []
        if not numbers or any(len(cell.partition(".")[0]) > 1 for cell in numbers):
            yield number, row


def _aligned(tab: Tab, header: Line, body: list[Line]) -> list[Line]:
    """Move each number under its heading, where merged cells make them begin in different columns."""
    line, names = header
    if not tab.merged:
        return body
    owner = {
        c: first
        for first, name in enumerate(names)
        if name
        for c in range(first, tab.merged.get((line, first), first) + 1)
    }
    moved = []
    for number, cells in body:
        row = list(cells)
        for c in (c for c, cell in enumerate(cells) if not names[c] and is_number(cell)):
            over = {owner[own] for own in range(c, tab.merged.get((number, c), c) + 1) if own in owner}
            if len(over) == 1 and not row[target := over.pop()] and label(names[target]):
                row[target], row[c] = row[c], ""
        moved.append((number, row))
    return moved


def _panes(tab: Tab) -> list[Tab]:
    """Part tables that stand side by side, each with a column of times. Every cell keeps its column."""
    for _, row in tab.lines[:60]:
        times = [c for c, cell in enumerate(row) if not cell[:1].isdigit() and heading(cell).meaning in _TIME_HEADINGS]
        starts = [c for c in times if row[c] == row[times[0]]]
        edges = [0, *starts[1:], max(len(cells) for _, cells in tab.lines)] if starts[1:] else []
        if edges and all(_count_turns(row[left:right]) > 1 for left, right in pairwise(edges)):
            panes = (
                [(n, [""] * left + cells[left:right]) for n, cells in tab.lines] for left, right in pairwise(edges)
            )
            return [replace(tab, lines=[line for line in lines if any(line[1])]) for lines in panes]
    return [tab]


def _turned(tab: Tab) -> list[Tab]:
    """Turn each table that has its times across the top and its turns down the side. The lines above it stay."""
    lines = list(tab.lines)
    tops = [n for n in range(len(lines) - 1) if _has_times_across(lines[n][1], lines[n + 1][1])]
    panes, start = [], 0
    for top, next_top in pairwise([*tops, len(lines)]):
        end = max(n for n in range(top, next_top) if n == top or _is_row_of_numbers(lines[n][1])) + 1
        rows = dict(lines[top:end])
        first = next(c for c, cell in enumerate(lines[top][1]) if looks_like_time(cell))
        rows[lines[top][0]] = [*[""] * first, *lines[top][1][first:]]
        columns = zip_longest(*(rows.get(number, []) for number in range(1, max(rows) + 1)), fillvalue="")
        turned = [(c + 1, list(cells)) for c, cells in enumerate(columns) if any(cells)]
        titles = [(0, row) for _, row in lines[start:top]]
        panes.append(replace(tab, lines=[*titles, *turned], merged={}, turned=True))
        start = end
    has_other_table = any(_is_row_of_numbers(row) for _, row in lines[: tops[0]]) if tops else False
    return [] if has_other_table else panes


def _has_times_across(row: Sequence[str], below: Sequence[str]) -> bool:
    if not any(map(label, below[:3])) or any(is_number(cell) and not looks_like_time(cell) for cell in row[:4]):
        return False
    times = [c for c, cell in enumerate(row) if looks_like_time(cell)]
    over_numbers = sum(c < len(below) and is_number(below[c]) for c in times)
    return over_numbers > 1 and _count_turns(below[: times[0]]) > 0
