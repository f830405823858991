"""What each column of a table holds, by the rows of its header.

A table has a row for each turn, or a column for each. Its header may have rows of streets, directions, turns and
classes.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from sumo_lwre.inputs.counts.cells import heading, is_number, looks_like_time
from sumo_lwre.inputs.counts.dates import split_date
from sumo_lwre.inputs.counts.grids import Line, Tab
from sumo_lwre.inputs.counts.groups import headed_columns
from sumo_lwre.inputs.counts.labels import (
    NO_COUNT,
    Label,
    approach_in,
    from_arm,
    is_no_count,
    label,
    lt_is_shared,
    plain,
    says_total,
    side_in,
    street_in,
)
from sumo_lwre.inputs.counts.titles import is_key, is_label, is_remark, joined, names_junction

UPPER_ROWS = 5
SAMPLE_ROWS = 60


@dataclass(eq=False)
class CountTable:
    """A header on this `line`, with the `titles` above it and the `body` below.

    `fields` are the columns that say what a row is about, by their meaning, and `labels` those that hold numbers.
    `streets` are by approach. `length_above` is that of an interval by the titles of earlier tables.
    A `fault` of the header matters only if the table is needed.
    """

    tab: Tab
    line: int
    names: list[str]
    body: list[Line]
    titles: list[str] = field(default_factory=list)
    fields: dict[str, int] = field(default_factory=dict)
    labels: dict[int, Label] = field(default_factory=dict)
    junction_columns: list[int] = field(default_factory=list)
    streets: dict[str, str] = field(default_factory=dict)
    is_long: bool = False
    length_above: float | None = None
    fault: str = ""

    @property
    def place(self) -> str:
        return self.tab.place(self.line)

    @property
    def by_edges(self) -> bool:
        return "from" in self.fields

    @property
    def is_timed(self) -> bool:
        return "begin" in self.fields or "end" in self.fields

    @property
    def other_columns(self) -> list[int]:
        known = {*self.fields.values(), *self.labels, *self.junction_columns}
        return [c for c in range(len(self.names)) if c not in known]

    def sample(self, column: int) -> list[str]:
        """Return the first cells of a column, from rows that have numbers."""
        rows = (row for _, row in self.body[:SAMPLE_ROWS] if any(map(is_number, row)))
        return [row[column] for row in rows if column < len(row) and row[column]]


def is_long_header(names: Sequence[str]) -> bool:
    """Tell whether these headings are those of a table with a row for each turn."""
    meanings = {heading(cell).meaning for cell in names}
    labels = [own for cell in names if (own := label(cell))]
    names_turns = {"from", "to"} <= meanings or {"arm", "exit"} <= meanings or "movement" in meanings
    has_amounts = meanings & {"count", "rate"} or any(own.kind or own.total for own in labels)
    return bool(names_turns and has_amounts) and sum(bool(own.turn) for own in labels) < 2


def read_header(tab: Tab, above: Sequence[Line], header: Line, body: list[Line]) -> CountTable:
    """Make a table. Those of the lines `above` that are no part of its header become its titles."""
    line, names = header
    width = max([len(names), *(len(row) for _, row in above[-UPPER_ROWS:])])
    table = CountTable(tab, line, list(names), body, is_long=is_long_header(names))
    if table.is_long:
        table.titles = [joined(row) for _, row in above]
        _read_long(table)
    else:
        table.names += [""] * (width - len(names))
        _read_wide(table, above)
    return table


def _read_long(table: CountTable) -> None:
    meanings = [heading(cell).meaning for cell in table.names]
    amounts = [c for c, meaning in enumerate(meanings) if meaning in ("count", "rate")]
    table.labels = dict.fromkeys(amounts, Label())
    for c, own in enumerate(map(label, table.names)):
        if own and not (meanings[c] or own.approach or own.turn) and (own.kind or own.other or not amounts):
            if amounts and {"true", "false"} & set(map(str.casefold, table.sample(c))):
                continue
            table.labels[c] = Label(kind=own.kind, other=own.other)
    vehicles = [own for own in table.labels.values() if not own.other]
    if len(set(vehicles)) < len(vehicles):
        table.fault = "two columns have the same meaning; keep one"
    starts = table.sample(meanings.index("from")) if "from" in meanings else []
    has_turns = "movement" in meanings and ("to" not in meanings or all(map(looks_like_time, starts)))
    if "from" in meanings and "to" in meanings and not has_turns:
        _set_fields(table, dict.fromkeys(("approach", "movement", "arm", "exit", "junction", "street"), ""))
    elif all(map(side_in, starts)):
        _set_fields(table, {"from": "arm", "to": "exit", "via": ""})
    else:
        _set_fields(table, {"from": "begin", "to": "end", "via": ""})


def _set_fields(table: CountTable, renamed: Mapping[str, str]) -> None:
    """Give each column that has no numbers of vehicles the meaning of its heading, or the one `renamed` has for it."""
    meanings = {c: heading(table.names[c]).meaning for c in table.other_columns}
    has_approach = bool({"approach", "arm"} & {renamed.get(own, own) for own in meanings.values()})
    for c, meaning in meanings.items():
        meaning = renamed.get(meaning, meaning)
        if meaning == "junction" or (meaning == "street" and not has_approach):
            table.junction_columns.append(c)
        elif meaning in ("", "count", "rate"):
            continue
        elif meaning not in table.fields or (meaning in ("date", "time", "class") and _says_more(table, c, meaning)):
            table.fields[meaning] = c
        elif meaning not in ("date", "time", "class"):
            table.fault = "two columns have the same meaning; keep one"


def _says_more(table: CountTable, column: int, meaning: str) -> bool:
    """Tell whether a second column of this meaning is the one to read, as a date is beside a day of the week."""
    if meaning == "date":
        return any(split_date(cell)[0] and re.search(r"\d", cell) for cell in table.sample(column))
    if meaning == "time":
        return not any(map(looks_like_time, table.sample(table.fields[meaning])))
    return any(map(label, table.sample(column)))


def _read_wide(table: CountTable, above: Sequence[Line]) -> None:
    shared_lt = lt_is_shared(table.names)
    columns = {c: own for c, cell in enumerate(table.names) if (own := _column_label(cell, shared_lt))}
    for c, own in columns.items():
        if own.turn and own.approach.endswith("B") and (street := street_in(table.names[c])):
            table.streets[own.approach] = street
    upper = list(above[-UPPER_ROWS:])
    heads = {number: _heads(row, columns, table) for number, row in upper}
    while upper and not heads[upper[0][0]]:
        del upper[0]
    for number, row in reversed(upper):
        # A heading that spans the header's rows stands in the uppermost.
        for c, cell in enumerate(row):
            if not table.names[c] and heading(cell).meaning:
                table.names[c] = cell
        if heads[number]:
            columns = _under(table, columns, number, heads[number], row)
    in_header = {number: heads[number] for number, _ in upper}
    for number, row in above:
        rest = [cell for c, cell in enumerate(row) if c not in in_header.get(number, ())]
        table.titles += [joined(rest)] if any(rest) else []
    for number, row in above[-len(upper) - 1 :] if upper else above[-1:]:
        if not heads[number]:
            _read_streets(table, columns, row)
    shift = _unheaded_columns(table, columns)
    table.names = [*[""] * shift, *table.names]
    table.labels = {c + shift: own for c, own in columns.items()}
    _set_fields(table, {"from": "begin", "to": "end", "movement": "", "via": "", "exit": ""})


def _column_label(cell: str, shared_lt: bool) -> Label | None:
    if own := label(cell, shared_lt):
        return own
    if cell == "S":  # beside N, E and W
        return Label("S")
    is_total = says_total(cell) or plain(cell) in ("i", "in", "app", "int", "entering")
    return Label(total=True) if is_total and not is_no_count(cell) else None


def _heads(row: Sequence[str], columns: Mapping[int, Label], table: CountTable) -> dict[int, Label | None]:
    """Return the headings in a row above the header's last, by column, or nothing if it is a title."""
    filled = {c: cell for c, cell in enumerate(row) if cell}
    if not columns or is_remark(joined(row)) or any(map(is_number, row)):
        return {}
    directions = [c for c, cell in filled.items() if approach_in(cell)]
    first = min(columns)
    if len(directions) > 1:  # text that was typed with tabs may have them all at its start
        first = min(first, directions[0])
    cells = {
        c: cell for c, cell in filled.items() if c >= first and (not heading(cell).meaning or _says_vehicles(cell))
    }
    by_arm = any(heading(cell).meaning in ("arm", "from") for c, cell in filled.items() if c < first)
    heads = {c: _head(cell, by_arm=by_arm) for c, cell in cells.items()}
    known = [own for own in heads.values() if own and own.other != NO_COUNT]
    needs_direction = not any(own.approach.endswith("B") for own in columns.values() if own.turn)
    is_sentence = len(filled) == 1 and not label(joined(row)) and not needs_direction
    is_first = 0 in filled and not (directions and needs_direction)
    is_title = len(filled) == 1 and (is_first or (known == [Label(total=True)] and min(filled) in columns))
    return heads if known and 2 * len(known) >= len(heads) and not (is_sentence or is_title) else {}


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
    return Label() if _says_vehicles(cell) else None


def _says_vehicles(cell: str) -> bool:
    return plain(cell) in ("vehicles", "motor vehicles", "volume", "volumes", "count", "counts")


def _under(
    table: CountTable, columns: dict[int, Label], line: int, heads: Mapping[int, Label | None], row: Sequence[str]
) -> dict[int, Label]:
    """Add what the headings of an upper row say to the columns below them."""
    columns = dict(columns)
    for c, own in heads.items():
        stands_alone = own and not own.approach and not own.turn and table.sample(c)
        if c not in columns and not table.names[c] and stands_alone:
            columns[c], table.names[c] = Label(), row[c]
    columns = dict(sorted(columns.items()))
    ends = {c: table.tab.merged[line, c] for c in heads if (line, c) in table.tab.merged}
    groups = headed_columns(columns, {c: row[c] for c in heads}, ends)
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
        columns |= {c: columns[c].under(upper) for c in group}
        if upper.other:  # all that stands below is of that kind, whatever its own heading
            last = min((c for c in heads if c > head), default=len(table.names))
            below = [c for c in range(head, last) if c not in columns and not heading(table.names[c]).meaning]
            columns |= dict.fromkeys(below, upper)
    return dict(sorted(columns.items()))


def _read_streets(table: CountTable, columns: Mapping[int, Label], row: Sequence[str]) -> None:
    """Take the names of streets from a row that has no more than one over each approach."""
    spans: dict[str, list[int]] = {}
    for c, own in columns.items():
        if own.approach.endswith("B") and own.turn and not own.other:
            spans.setdefault(own.approach, []).append(c)
    first = min((own[0] for own in spans.values()), default=len(row))
    cells = {c: cell for c, cell in enumerate(row) if cell and c >= first}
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


def _unheaded_columns(table: CountTable, columns: Mapping[int, Label]) -> int:
    """Count the cells for date and time that are lacking in a header that begins with a turn."""
    row = next((row for _, row in table.body if len(row) > len(columns)), [])
    if not columns or min(columns) > 0 or not row:
        return 0
    times = [c + 1 for c, cell in enumerate(row[:3]) if c in columns and looks_like_time(cell)]
    last_heading = max([*columns, *(c for c, cell in enumerate(table.names) if cell)])
    extra = max(c for c, cell in enumerate(row) if cell) - last_heading
    return max(times, default=extra if extra > 0 and not all(map(is_number, row[:extra])) else 0)
