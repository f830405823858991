"""Find the tables in a sheet's rows, and what each column holds.

A table has a row for each turn, or a column for each. Its header may have rows of directions, turns and classes.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest

from sumo_lwre.inputs.counts.cells import CLOCK_TIME, heading, unguarded
from sumo_lwre.inputs.counts.count import Line
from sumo_lwre.inputs.counts.labels import WALKERS, Label, approach_in, label
from sumo_lwre.inputs.faults import quoted
from sumo_lwre.model.errors import InputError

TITLE_ROWS = 40
UPPER_ROWS = 4


@dataclass
class Table:
    """`names` head the columns. `fields` are the columns by meaning, and `tallies` those with numbers of vehicles."""

    line: int
    names: list[str]
    fields: dict[str, int]
    tallies: dict[int, Label]
    junction_columns: list[int] = field(default_factory=list)
    totals: dict[int, Label] = field(default_factory=dict)
    titles: list[Line] = field(default_factory=list)
    body: list[Line] = field(default_factory=list)

    @property
    def by_edges(self) -> bool:
        return "from" in self.fields

    @property
    def unused(self) -> list[int]:
        used = {*self.fields.values(), *self.tallies, *self.junction_columns, *self.totals}
        return [c for c in range(len(self.names)) if c not in used]


def find_tables(name: str, lines: Sequence[Line]) -> list[Table]:
    """A table with a column for each turn ends where another header stands."""
    tables: list[Table] = []
    for n, (number, _) in enumerate(lines):
        if not tables and n > TITLE_ROWS:
            break
        above, below = tables[-1].body if tables else list(lines[:n]), lines[n + 1 : n + 1 + TITLE_ROWS]
        if not tables and (table := _with_a_row_for_each_turn(f"{name}:{number}", lines[n], lines[n + 1 :])):
            table.titles = above
            return [table]
        if table := _with_a_column_for_each_turn(f"{name}:{number}", lines[n], above, below):
            while above and not (tables and _has_numbers(above[-1][1], tables[-1])):
                table.titles.insert(0, above.pop())
            tables.append(table)
        elif tables:
            tables[-1].body.append(lines[n])
    return tables


def _has_numbers(row: Sequence[str], table: Table) -> bool:
    return 2 * sum(c < len(row) and row[c][:1].isdigit() for c in table.tallies) > len(table.tallies)


def _fields(place: str, names: Sequence[str], columns: Sequence[int], ignored: Sequence[str]) -> dict[str, int]:
    fields: dict[str, int] = {}
    for c in columns:
        if (meaning := heading(names[c]).meaning) and meaning not in ignored:
            if meaning in fields and meaning not in ("date", "time", "class"):
                raise InputError(f"{place}: two columns have the same meaning; keep one")
            fields[meaning] = c
    return fields


def _with_a_row_for_each_turn(place: str, line: Line, body: Sequence[Line]) -> Table | None:
    number, names = line
    meanings, labels = [heading(cell).meaning for cell in names], list(map(label, names))
    by_edges = {"from", "to"} <= set(meanings)
    tallies = {c: Label() for c, meaning in enumerate(meanings) if meaning in ("count", "rate")}
    has_amount = bool(tallies)
    for c, own in enumerate(labels):
        if (
            own
            and not (own.approach or own.turn or meanings[c] or own.kind == WALKERS)
            and (own.kind or not has_amount)
        ):
            tallies[c] = Label(kind=own.kind)
    in_columns = sum(bool(own and own.turn) for own in labels) > 1
    if not tallies or in_columns or not (by_edges or "movement" in meanings):
        return None
    if len(set(tallies.values())) < len(tallies):
        raise InputError(f"{place}: two columns have the same meaning; keep one")
    ignored = ("count", "rate", "junction", *(("approach", "movement") if by_edges else ("from", "to", "via")))
    table = Table(number, names, _fields(place, names, range(len(names)), ignored), tallies, body=list(body))
    if not by_edges:
        table.junction_columns = [c for c, meaning in enumerate(meanings) if meaning == "junction"]
    _settle_fields(table, body)
    return table


def _with_a_column_for_each_turn(place: str, line: Line, above: list[Line], below: Sequence[Line]) -> Table | None:
    """The rows of the header are taken off those `above`."""
    number, names = line
    if not _is_header_row(names) or (below and _is_header_row(below[0][1])):
        return None
    columns = {c: own for c, cell in enumerate(names) if (own := label(cell))}
    upper = [row for _, row in above[-UPPER_ROWS:]][::-1]
    height = 0
    while height < len(upper) and _is_header_row(upper[height]) and not any(map(approach_in, upper[height])):
        columns, height = _under(columns, upper[height]), height + 1
    if not any(own.turn for own in columns.values()):
        return None
    if not any(own.approach.endswith("B") for own in columns.values() if own.turn):
        directions = [n for n, row in enumerate(upper) if any(map(approach_in, row))]
        if directions and "approach" not in (heading(cell).meaning for cell in names):
            clear = (n for n in directions if any(approach_in(cell).endswith("B") for cell in upper[n]))
            chosen = next(clear, directions[0])
            columns, height = _by_direction(place, columns, upper[chosen]), max(height, chosen + 1)
    # A heading that spans the header's rows stands in the uppermost.
    stacks = zip_longest(names, *upper[:height], fillvalue="")
    names = [stack[0] or next((cell for cell in stack if heading(cell).meaning), "") for stack in stacks]
    missing = _unheaded_columns(names, columns, below)
    names, columns = [*[""] * missing, *names], {c + missing: own for c, own in columns.items()}
    table = _table_of(place, number, names, columns)
    _settle_fields(table, below)
    # The row of directions may name the streets too.
    table.titles = [(n, row) for n, row in above[len(above) - height :] if _names_streets(row)]
    del above[len(above) - height :]
    return table


def _names_streets(row: Sequence[str]) -> bool:
    return any(approach_in(cell) and not label(cell) for cell in row)


def _is_header_row(row: Sequence[str]) -> bool:
    if sum(cell[:1].isdigit() for cell in row) > 1:
        return False
    return sum(bool(own and (own.turn or own.kind)) for own in map(label, row)) > 1


def _table_of(place: str, number: int, names: list[str], columns: dict[int, Label]) -> Table:
    tallies = {c: own._replace(total=False) for c, own in columns.items() if own.turn and own.kind != WALKERS}
    others = [c for c in range(len(names)) if c not in columns]
    fields = _fields(place, names, others, ("count", "rate", "junction", "movement", "via"))
    fields = {{"from": "begin", "to": "end"}.get(meaning, meaning): c for meaning, c in fields.items()}
    if "approach" not in fields and not all(own.approach for own in tallies.values()):
        raise InputError(f"{place}: has turns without a direction; head them as NBL, or as Northbound over L, T and R")
    if len(set(tallies.values())) < len(tallies):
        twice = next(own for own in tallies.values() if list(tallies.values()).count(own) > 1)
        raise InputError(f"{place}: has two columns for {quoted(twice.approach + twice.turn)}; add them up")
    junction_columns = [c for c in others if heading(names[c]).meaning == "junction"]
    totals = {c: own for c, own in columns.items() if own.total and not (own.turn or own.kind)}
    return Table(number, names, fields, tallies, junction_columns, totals)


def _under(columns: dict[int, Label], row: Sequence[str]) -> dict[int, Label]:
    """A merged cell heads the columns up to the next one."""
    found, upper = dict(columns), Label()
    for c in range(max(columns) + 1):
        upper = label(row[c]) or Label() if c < len(row) and row[c] else upper
        if c in columns:
            found[c] = columns[c].under(upper)
        elif c < len(row) and row[c] and upper != Label():
            found[c] = upper
    return dict(sorted(found.items()))


def _by_direction(place: str, columns: dict[int, Label], row: Sequence[str]) -> dict[int, Label]:
    """Each direction heads a group of columns, in which no turn comes twice."""
    heads = {c: approach for c, cell in enumerate(row) if (approach := approach_in(cell))}
    order = list(dict.fromkeys(heads.values()))
    turns = [c for c, own in columns.items() if own.turn]
    options = [_groups(columns, at_totals=True)]
    if min(heads) == turns[0] or (min(heads) < turns[0] and min(heads) in columns):
        starts = [min(c for c in heads if heads[c] == approach) for approach in order]
        options.append([[c for c in columns if a <= c < b] for a, b in zip(starts, [*starts[1:], 10**9], strict=True)])
    repeating = _groups(columns, at_totals=False)
    if len({tuple(columns[c].turn for c in group if c in turns) for group in repeating}) == 1:
        options.append(repeating)
    for groups in options:
        turning = [[(columns[c].turn, columns[c].kind) for c in group if c in turns] for group in groups]
        if len(groups) == len(order) and all(len(set(own)) == len(own) for own in turning):
            approaches = {c: approach for group, approach in zip(groups, order, strict=True) for c in group}
            return {c: own.under(Label(approaches.get(c, ""))) for c, own in columns.items()}
    raise InputError(f"{place}: it is not clear which columns each direction heads; write it over the first of them")


def _groups(columns: dict[int, Label], *, at_totals: bool) -> list[list[int]]:
    """A group ends with its total, or else where a turn comes again."""
    groups: list[list[int]] = [[]]
    for c, own in columns.items():
        before = [columns[other] for other in groups[-1]]
        ended = any(other.total and not other.turn for other in before)
        if own.turn and (ended if at_totals else (own.turn, own.kind) in [(o.turn, o.kind) for o in before]):
            groups.append([])
        elif at_totals and ended and own.total:
            continue  # the whole junction's
        groups[-1].append(c)
    return groups


def _unheaded_columns(names: Sequence[str], columns: dict[int, Label], below: Sequence[Line]) -> int:
    """A header that begins with a turn has no cells for the date and time with which its rows begin."""
    row = next((row for _, row in below if len(row) > len(columns)), [])
    if min(columns) > 0 or not row:
        return 0
    last_heading = max([*columns, *(c for c, cell in enumerate(names) if cell)])
    by_length = max(c for c, cell in enumerate(row) if cell) - last_heading
    times = [c + 1 for c, cell in enumerate(row[:3]) if c in columns and CLOCK_TIME.search(cell)]
    return max(times, default=max(by_length, 0))


def _settle_fields(table: Table, below: Sequence[Line]) -> None:
    """By the cells: which column has the time, if no heading is plain about it, and whether one has classes."""

    def cells(c: int) -> Iterator[str]:
        return (unguarded(row[c]) for _, row in below[:TITLE_ROWS] if c < len(row) and row[c])

    fields = table.fields
    if "class" in fields and not any((own := label(cell)) and own.kind for cell in cells(fields["class"])):
        del fields["class"]
    time = fields.pop("time", None)
    if "begin" in fields or ("end" in fields and time is None):
        return
    candidates = [] if table.by_edges and time is None else table.unused
    clocks = [c for c in (*candidates, *(c for m, c in fields.items() if m == "date")) if _holds_times(cells(c))]
    if time is not None and (time in clocks or "time" in table.names[time].casefold()):
        fields["begin"] = time
    elif clocks:
        fields["begin"] = clocks[0]


def _holds_times(cells: Iterator[str]) -> bool:
    looks = [
        bool(CLOCK_TIME.search(cell) or re.fullmatch(r"0\d[0-5]\d(-\d{4})?|\d\d? ?[aApP][mM]", cell)) for cell in cells
    ]
    return 3 * sum(looks) > len(looks)
