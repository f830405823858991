"""Read the tabs of one file together, so that each number is a count, a checked total or known to be neither.

The steps are: cut each tab into blocks, give each row its role, read the times, set aside what only repeats other
rows, check the totals, and turn what is left into counts.
"""

from __future__ import annotations

import contextlib
from collections.abc import Mapping, Sequence

from sumo_lwre.inputs.counts.amounts import counts_in, take_units, with_lanes_added
from sumo_lwre.inputs.counts.answers import option
from sumo_lwre.inputs.counts.blocks import Blocks, stray_counts
from sumo_lwre.inputs.counts.count import Count
from sumo_lwre.inputs.counts.grids import Tab
from sumo_lwre.inputs.counts.intervals import drop_restatements, mark_summaries, set_spans, written_intervals
from sumo_lwre.inputs.counts.labels import Label, is_no_count
from sumo_lwre.inputs.counts.layout import CountTable
from sumo_lwre.inputs.counts.ledger import Ledger, listed
from sumo_lwre.inputs.counts.phrases import joined
from sumo_lwre.inputs.counts.rows import Role, RowReader, SheetRow
from sumo_lwre.inputs.counts.sections import Previous, SheetSection, cover_of, opening_section
from sumo_lwre.inputs.counts.times import HOUR
from sumo_lwre.inputs.counts.titles import measure_in, names_junction, said_by, span_in
from sumo_lwre.inputs.counts.totals import check_columns, check_rows
from sumo_lwre.inputs.faults import Faults, quoted, some
from sumo_lwre.model.errors import InputError


def has_turns(table: CountTable) -> bool:
    """Tell whether the table says which turn each number is of: by its columns, its rows or its title."""
    by_rows = table.is_long or "movement" in table.fields
    return by_rows or any(own.turn for own in (*table.labels.values(), said_by(table.titles).of or Label()))


def sheet_counts(tabs: Mapping[Tab, Blocks], ledger: Ledger) -> list[Count]:
    """Return the counts of one file, or none if it has faults: with rows missing, the others might be misread."""
    faults, known = ledger.faults, len(ledger.faults.lines)
    tables = _read_tables(tabs, ledger)
    rows = [row for own in tables.values() for row in own]
    intervals = {table: written_intervals(table, own, ledger) for table, own in tables.items() if table.is_timed}
    if faults.lines[known:]:
        return []
    repeats = mark_summaries({row: interval for own in intervals.values() for row, interval in own.items()})
    for table, own in intervals.items():
        with faults.collecting():
            set_spans(table, own, ledger)
    if faults.lines[known:]:
        return []
    if repeats:
        faults.note(f"{repeats[0].place}: {len(repeats)} rows of a summary repeat other rows, and are left out")
    for own_rows in tables.values():
        check_columns(own_rows, ledger)
    drop_restatements(rows, ledger)
    restated = [row for row in rows if row.role == Role.NO_COUNT]
    check_rows(rows, {*repeats, *restated}, ledger)
    _time_by_titles([row for row in rows if row.role == Role.COUNTS and not row.span])
    counts = []
    by_turn = {figure.of.kind for row in rows for figure in row.figures if figure.is_count and figure.of.turn}
    for table, own_rows in tables.items():
        counted = [row for row in own_rows if row.role == Role.COUNTS]
        kinds = {figure.of.kind or figure.of.other for row in counted for figure in row.figures if not figure.of.total}
        if counted and not has_turns(table) and kinds and kinds <= by_turn - {""}:
            faults.note(f"{table.place}: this table sums up classes that are counted by turn, and is left out")
        elif counted:
            counts += with_lanes_added(table, counted, counts_in(table, counted, ledger))
    return counts


def _time_by_titles(rows: Sequence[SheetRow]) -> None:
    """Put tables without times into the hours that their titles give, if there are several, such as the two peaks."""
    tables = {row.table for row in rows}
    hours = {table: next(filter(None, map(span_in, reversed(table.titles))), None) for table in tables}
    if len(set(hours.values())) > 1 and all(own and own[1] - own[0] == HOUR for own in hours.values()):
        for row in rows:
            row.span = hours[row.table]


def _read_tables(tabs: Mapping[Tab, Blocks], ledger: Ledger) -> dict[CountTable, list[SheetRow]]:
    tables: dict[CountTable, list[SheetRow]] = {}
    untimed: dict[CountTable, SheetSection] = {}
    has_times = any(table.is_timed and has_turns(table) for blocks in tabs.values() for table in blocks.tables)
    cover = cover_of(tabs)
    for tab, blocks in tabs.items():
        _refuse_strays(tab, blocks, ledger)
        previous, length = None, None
        for table in blocks.tables:
            take_units(table)
            section = opening_section(table, blocks.tables[0], previous, cover)
            table.length_above, length = length, said_by(table.titles).length or length
            if _holds_another_measure(table, tabs):
                ledger.faults.note(f"{table.place}: by its title, this table holds no counts of vehicles")
                tables[table] = []
            elif table.is_timed or (has_turns(table) and not has_times):
                tables[table], section = _rows(table, section, ledger)
            else:
                tables[table], untimed[table] = [], section
            times = {row.cells.get("begin", "") for row in tables[table] if row.section.half == section.half}
            previous = Previous(table, section, times)
    # Beside counts by interval, a table without times sums them up, unless it is plainly of another junction.
    named = {row.junction.name for rows in tables.values() for row in rows}
    for table, section in untimed.items():
        name = section.junction.name
        is_elsewhere = name not in named and all(map(names_junction, (name, *named))) and not section.summary
        if is_elsewhere and has_turns(table):
            tables[table] = _rows(table, section, ledger)[0]
        else:
            is_beside_counts = any(other.tab is table.tab and other not in untimed for other in tables)
            tables[table] = _summary_rows(table, section, ledger, is_beside_counts=is_beside_counts)
    if others := [tab.title for tab, blocks in tabs.items() if not any(map(has_turns, blocks.tables))]:
        ledger.faults.note(f"{next(iter(tabs)).file}: these tabs hold no table of turning counts: {some(others)}")
    return tables


def _measure(table: CountTable) -> str:
    return next(filter(None, map(measure_in, (*table.titles[-1:], table.tab.title))), "")


def _holds_another_measure(table: CountTable, tabs: Mapping[Tab, Blocks]) -> bool:
    """Tell whether a table is titled as shares, speeds or the like, beside one of vehicles. Alone, only PCU will do."""
    if not has_turns(table) and is_no_count(table.tab.title) and not said_by([table.tab.title]).summary:
        return True
    measure = _measure(table)
    others = (other for blocks in tabs.values() for other in blocks.tables)
    if not measure or any(has_turns(other) and not _measure(other) for other in others):
        return bool(measure)
    if not measure.startswith("pc"):
        raise InputError(f"{table.place}: its title says {quoted(measure)}; give the vehicles of each interval")
    return False


def _rows(table: CountTable, section: SheetSection, ledger: Ledger) -> tuple[list[SheetRow], SheetSection]:
    """Return the rows of a table, and what holds at its end."""
    with ledger.faults.collecting():
        if table.fault:
            raise InputError(f"{table.place}: {table.fault}")
        reader = RowReader(table, section, ledger)
        return reader.rows(), reader.section
    return [], section


def _summary_rows(
    table: CountTable, section: SheetSection, ledger: Ledger, *, is_beside_counts: bool
) -> list[SheetRow]:
    """Read a table whose numbers are only checked. On a tab of its own, one that is not plain is part of a diagram."""
    own, rows = Ledger(Faults(), ledger.answers), []
    with contextlib.suppress(InputError):
        rows = [] if said_by(table.titles).per_hour else _rows(table, section, own)[0]
    if len(stray_counts(table.body)) > 2 and not section.of.other:
        ledger.faults.add(f"{table.place}: it is not clear which column has this table's times; head it 'Time'")
    approaches = {figure.of.approach for row in rows for figure in row.figures if figure.is_count}
    is_plain = len(approaches) > 1 and not own.faults.lines
    if not rows or not (is_beside_counts or is_plain):
        ledger.faults.note(f"{table.tab.name}: a block without times is taken for a summary or diagram, and left out")
        return []
    ledger.faults.note(f"{table.place}: this table has no times, so it is taken for a summary, and only checked")
    for row in rows:
        row.role = Role.SUMMARY
    return rows


def _refuse_strays(tab: Tab, blocks: Blocks, ledger: Ledger) -> None:
    """Refuse rows of times and numbers that have no header, unless the tab is known to be about something else."""
    titles = [joined(row) for number, row in tab.lines if blocks.strays and number < blocks.strays[0][0]]
    subject = said_by([*titles, tab.title]).of
    if not blocks.strays or (subject and subject.other) or is_no_count(tab.title):
        return
    if len(blocks.strays) == 1 and (not blocks.tables or said_by(titles).summary):
        return
    first, last = blocks.strays[0][0], blocks.strays[-1][0]
    ledger.faults.add(
        f"{tab.place(first)}: rows {listed([str(number) for number, _ in blocks.strays])} look like counts, but have"
        f" no header that names their turns. Add one, or leave them out with {option(tab, f'skip={first}:{last}')}"
    )
