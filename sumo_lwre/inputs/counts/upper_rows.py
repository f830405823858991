"""What the rows above a header's last one add to its columns: directions, streets, classes and units."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from itertools import pairwise

from sumo_lwre.inputs.counts.answers import option
from sumo_lwre.inputs.counts.cells import heading, is_number, looks_like_time
from sumo_lwre.inputs.counts.groups import headed_columns
from sumo_lwre.inputs.counts.labels import (
    NO_COUNT,
    Label,
    approach_in,
    from_arm,
    is_no_count,
    label,
    says_total,
    says_vehicles,
    side_in,
    street_in,
)
from sumo_lwre.inputs.counts.layout import CountTable
from sumo_lwre.inputs.counts.phrases import is_key, is_label, is_remark, joined
from sumo_lwre.inputs.counts.titles import names_junction
from sumo_lwre.inputs.faults import quoted

Heads = dict[int, Label | None]
"""The headings of an upper row by their columns, with None for those that are not understood."""


def without_road_names(heads: dict[int, Heads], rows: Mapping[int, Sequence[str]]) -> dict[int, Heads]:
    """Beside a row of plain directions, take one that has names such as `I-5 SB` for the row of streets."""
    directions = {n: [rows[n][c] for c, own in heads[n].items() if own and own.approach.endswith("B")] for n in heads}
    is_plain = {n: all(map(label, cells)) for n, cells in directions.items() if cells}
    return {n: own if is_plain.get(n, True) or not any(is_plain.values()) else {} for n, own in heads.items()}


def add_spanning(table: CountTable, columns: dict[int, Label], row: Sequence[str], *, in_header: bool) -> None:
    """Complete the headings that span the header's rows, and so stand in an upper one, or in part there.

    A row that is not known to be `in_header` may be that of the streets, or a title.
    """
    if not in_header and any(is_number(cell) or looks_like_time(cell) or cell.endswith(":") for cell in row):
        return
    turns = [c for c, own in columns.items() if own.turn] or [0]
    for c, cell in enumerate(row):
        name, meaning = table.names[c], heading(cell).meaning
        is_beside = c > turns[-1] or (in_header and c < turns[0] and not is_remark(cell))
        if not cell or c in columns:
            continue
        if name:
            is_in_two = heading(name).meaning in ("", "time") and (in_header or meaning != "begin")
            if is_in_two and heading(f"{cell} {name}").meaning in ("begin", "end"):
                table.names[c] = f"{cell} {name}"
        elif meaning in ("begin", "end", "time") or (meaning and in_header) or (is_beside and is_no_count(cell)):
            table.names[c] = cell
        elif c > turns[-1] and not in_header and says_total(cell):
            columns[c], table.names[c] = Label(total=True), cell


def heads_in(row: Sequence[str], columns: Mapping[int, Label], table: CountTable) -> dict[int, Label | None]:
    """Return the headings in a row above the header's last, by column, or nothing if it is a title."""
    filled = {c: cell for c, cell in enumerate(row) if cell}
    if not columns or is_remark(joined(row)) or any(map(is_number, row)):
        return {}
    directions = [c for c, cell in filled.items() if approach_in(cell)]
    first = min(columns)
    if len(directions) > 1:  # text that was typed with tabs may have them all at its start
        first = min(first, directions[0])
    cells = {c: cell for c, cell in filled.items() if c >= first and (not heading(cell).meaning or says_vehicles(cell))}
    by_arm = any(heading(cell).meaning in ("arm", "from") for c, cell in filled.items() if c < first)
    heads = {c: _head(cell, by_arm=by_arm) for c, cell in cells.items()}
    known = [own for own in heads.values() if own and own.other != NO_COUNT]
    needs_direction = not any(own.approach.endswith("B") for own in columns.values() if own.turn)
    is_sentence = len(filled) == 1 and not label(joined(row)) and not needs_direction
    is_first = 0 in filled and not (directions and needs_direction)
    is_title = len(filled) == 1 and (is_first or (known == [Label(total=True)] and min(filled) in columns))
    unknown = list(heads.values()).count(None)
    return heads if known and len(known) >= unknown and not (is_sentence or is_title) else {}


def _head(cell: str, *, by_arm: bool) -> Label | None:
    if side := side_in(cell):
        return Label(from_arm(side) if by_arm else approach_in(cell))
    if own := label(cell):
        return own
    if approach := approach_in(cell):
        return Label(approach)
    if is_no_count(cell):
        return Label(other=NO_COUNT)
    if says_total(cell):
        return Label(total=True)
    return Label() if says_vehicles(cell) else None


def under_heads(
    table: CountTable, columns: dict[int, Label], line: int, heads: Mapping[int, Label | None], row: Sequence[str]
) -> dict[int, Label]:
    """Add what the headings of an upper row say to the columns below them."""
    columns, heads = dict(columns), dict(heads)
    for c, following in pairwise([*heads, len(table.names)]):
        own = heads[c]
        stands_alone = own and not own.approach and not own.turn and table.sample(c)
        if c not in columns and not table.names[c] and stands_alone:
            columns[c], table.names[c] = Label(), row[c]
        if own and own.other:  # all that stands below is of that kind, whatever its own heading
            below = [n for n in range(c, following) if n not in columns and not heading(table.names[n]).meaning]
            columns |= dict.fromkeys(below, own)
        if not (own and (own.approach or own.turn or own.kind)) and c > max(columns):
            del heads[c]  # it heads no turns, and the numbers below it are asked about
    columns = dict(sorted(columns.items()))
    ends = {c: table.tab.merged[line, c] for c in heads if (line, c) in table.tab.merged}
    groups = headed_columns(columns, {c: row[c] for c in heads}, ends) if heads else {}
    if groups is None:
        if not all(own.approach.endswith("B") for own in columns.values() if own.turn):
            table.fault = "it is not clear which columns each direction heads; write it over the first of them"
        return columns
    for head, group in groups.items():
        upper = heads[head]
        if upper is None:
            continue
        if upper.approach.endswith("B") and (street := street_in(row[head])):
            table.streets[upper.approach] = street
        inherited = {columns[c].approach for c in group if columns[c].turn and not approach_in(table.names[c])}
        if upper.approach.endswith("B") and any(own.endswith("B") and own != upper.approach for own in inherited):
            table.fault = (
                f"{quoted(row[head])} in {table.tab.cell_name(line, head)} is not the direction that stands below it;"
                f" correct it, or leave out the wrong row as in {option(table.tab, f'skip={line}')}"
            )
        columns |= {c: columns[c].under(upper) for c in group}
        if unit := re.search(r"veh\w* ?/ ?\w+( min)?", heading(row[head]).text):
            for c in group:
                table.names[c] += f" ({unit[0]})"
    return dict(sorted(columns.items()))


def read_streets(table: CountTable, columns: Mapping[int, Label], row: Sequence[str]) -> None:
    """Take the names of streets from a row that has no more than one over each approach."""
    spans: dict[str, list[int]] = {}
    for c, own in columns.items():
        if own.approach.endswith("B") and own.turn and not own.other:
            spans.setdefault(own.approach, []).append(c)
    first = min((own[0] for own in spans.values()), default=len(row))
    last = max((own[-1] for own in spans.values()), default=0)
    cells = {c: cell for c, cell in enumerate(row) if cell and first <= c <= last}
    if len({cell for cell in cells.values() if re.search("[&@]", cell) and names_junction(cell)}) > 1:
        table.fault = "has several junctions side by side; give each its own column of times, or rows of its own"
    is_title = any(is_key(cell) or is_label(cell) or names_junction(cell) for cell in cells.values())
    over = {approach: [c for c in cells if own[0] <= c <= own[-1]] for approach, own in spans.items()}
    if len(cells) < 2 or is_title or is_remark(joined(row)) or any(len(own) > 1 for own in over.values()):
        return
    previous = ""
    for approach, named in over.items():
        # One name may stand over both directions of its street.
        if named:
            table.streets.setdefault(approach, cells[named[0]])
        elif previous in table.streets and previous == from_arm(approach[:-1]):
            table.streets.setdefault(approach, table.streets[previous])
        previous = approach
    if joined(row) in table.titles and len(set(table.streets.values())) > 1:
        table.titles.remove(joined(row))
