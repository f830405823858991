"""What each column of a table holds, by the rows of its header.

A table has a row for each turn, or a column for each. Its header may have rows of streets, directions, turns and
classes.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from sumo_lwre.inputs.counts.cells import heading, is_number, looks_like_time
from sumo_lwre.inputs.counts.dates import split_date
from sumo_lwre.inputs.counts.grids import Line, Tab
from sumo_lwre.inputs.counts.labels import (
    Label,
    is_no_count,
    label,
    lt_is_shared,
    plain,
    says_total,
    side_in,
    street_in,
)
from sumo_lwre.inputs.counts.layout import CountTable
from sumo_lwre.inputs.counts.phrases import joined
from sumo_lwre.inputs.counts.upper_rows import (
    add_spanning,
    heads_in,
    read_streets,
    under_heads,
    without_road_names,
)

UPPER_ROWS = 5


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
        _set_fields(table, dict.fromkeys(("approach", "movement", "arm", "exit", "junction", "street", "lane"), ""))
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
    _find_through_by_direction(columns)
    upper = list(above[-UPPER_ROWS:])
    heads = without_road_names({number: heads_in(row, columns, table) for number, row in upper}, dict(upper))
    while upper and not heads[upper[0][0]]:
        del upper[0]
    for number, row in reversed(upper):
        add_spanning(table, columns, row, in_header=True)
        if heads[number]:
            columns = under_heads(table, columns, number, heads[number], row)
    if len(above) > len(upper):
        add_spanning(table, columns, above[-len(upper) - 1][1], in_header=False)
    in_header = {number: heads[number] for number, _ in upper}
    for number, row in above:
        rest = [cell for c, cell in enumerate(row) if c not in in_header.get(number, ())]
        table.titles += [joined(rest)] if any(rest) else []
    for number, row in above[-len(upper) - 1 :] if upper else above[-1:]:
        if not heads.get(number):
            read_streets(table, columns, row)
    shift = _unheaded_columns(table, columns)
    table.names = [*[""] * shift, *table.names]
    table.labels = {c + shift: own for c, own in columns.items()}
    unused = ("via", "exit", "lane", *(["movement"] if any(own.turn for own in columns.values()) else []))
    _set_fields(table, {"from": "begin", "to": "end", **dict.fromkeys(unused, "")})


def _find_through_by_direction(columns: dict[int, Label]) -> None:
    """Read `R, SB, L` as right, through and left, in a header that has no other word for going straight on."""
    if any("T" in own.turn for own in columns.values()):
        return
    for c, own in columns.items():
        beside = {columns.get(c - 1), columns.get(c + 1)}
        if own == Label(own.approach) and own.approach.endswith("B") and beside == {Label(turn="L"), Label(turn="R")}:
            columns[c] = own._replace(turn="T")


def _column_label(cell: str, shared_lt: bool) -> Label | None:
    if own := label(cell, shared_lt):
        return own
    if cell == "S":  # beside N, E and W
        return Label("S")
    is_total = says_total(cell) or plain(cell) in ("i", "in", "app", "int", "entering")
    return Label(total=True) if is_total and not is_no_count(cell) else None


def _unheaded_columns(table: CountTable, columns: Mapping[int, Label]) -> int:
    """Count the cells for date and time that are lacking in a header that begins with a turn."""
    row = next((row for _, row in table.body if len(row) > len(columns)), [])
    if not columns or min(columns) > 0 or not row:
        return 0
    times = [c + 1 for c, cell in enumerate(row[:3]) if c in columns and looks_like_time(cell)]
    last_heading = max([*columns, *(c for c, cell in enumerate(table.names) if cell)])
    extra = max(c for c, cell in enumerate(row) if cell) - last_heading
    return max(times, default=extra if extra > 0 and not all(map(is_number, row[:extra])) else 0)
