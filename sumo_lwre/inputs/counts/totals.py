"""Hold every total on a sheet against the counts that were read."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from sumo_lwre.inputs.counts.answers import option
from sumo_lwre.inputs.counts.figures import Figure
from sumo_lwre.inputs.counts.grids import Tab
from sumo_lwre.inputs.counts.labels import UNASSIGNED, WALKERS, Label
from sumo_lwre.inputs.counts.ledger import Ledger, listed
from sumo_lwre.inputs.counts.rows import Role, SheetRow
from sumo_lwre.model.arrays import Array

SLACK = 0.51  # vehicles, for totals that were rounded
# Beside the vehicles of its turns, a total may include nothing else, the unassigned, or all that was counted.
_EXTRAS = ("none", "unassigned", "all")


class Check(NamedTuple):
    """The total in a `cell` says `stated`, and the counts add up to `summed`."""

    cell: str
    stated: float
    summed: float

    @property
    def is_wrong(self) -> bool:
        return abs(self.stated - self.summed) > SLACK


def report(checks: Sequence[Check], place: str, tab: Tab, ledger: Ledger, *, may_refuse: bool = True) -> None:
    """Warn of a few wrong totals in one row or column, which may be slips. Refuse the sheet if most are wrong."""
    wrong = [check for check in checks if check.is_wrong]
    if not wrong:
        return
    first = wrong[0]
    sentence = f"{place}: the total in {first.cell} is {first.stated:g}, but the counts add up to {first.summed:g}"
    if wrong[1:]:
        sentence += f"; those in {listed([check.cell for check in wrong[1:]])} disagree too"
    telling = sum(bool(check.stated or check.summed) for check in checks)
    is_systematic = may_refuse and len(wrong) > max(1, telling / 2)
    if is_systematic and not ledger.answers.on("totals", tab):
        remedy = option(tab, "totals=ignore")
        ledger.faults.add(f"{sentence}. Counts may be missing or misread; if they are right, give {remedy}")
    else:
        ledger.warn(f"{sentence}. The counts are used, not the totals")


def _covers(total: Label, own: Label, extras: str) -> bool:
    """Tell whether a total with this label includes a number with that one."""
    if own.total or (own.other and extras != "all" and (extras, own.other) != ("unassigned", UNASSIGNED)):
        return False
    pairs = ((total.approach, own.approach), (total.turn, own.turn), (total.kind, own.kind))
    if total.turn and total.approach and (own.other or (total.part != own.part and not total.total)):
        return False
    return all(wanted in ("", given) for wanted, given in pairs)


def _members(total: Label, labels: Sequence[Label], extras: str) -> list[bool]:
    """Tell which labels a total includes. Where all vehicles were counted together, their classes are not added."""
    together = {(own.approach, own.turn) for own in labels if not (own.kind or own.total or own.other)}
    twice = [bool(own.kind and not total.kind and (own.approach, own.turn) in together) for own in labels]
    return [_covers(total, own, extras) and not skipped for own, skipped in zip(labels, twice, strict=True)]


def check_columns(rows: Sequence[SheetRow], ledger: Ledger) -> None:
    """Check each column of totals in the rows of one table against the other numbers in those rows."""
    alike = defaultdict(list)
    for row in rows:
        has_counts = any(figure.is_count and not math.isnan(figure.value) for figure in row.figures)
        if any(figure.of.total for figure in row.figures) and (has_counts or row.role == Role.COUNTS):
            alike[tuple((figure.column, figure.of) for figure in row.figures)].append(row)
    checks = defaultdict[int, list[Check]](list)
    for shape, own in alike.items():
        values = np.array([[figure.value for figure in row.figures] for row in own])
        labels = [of for _, of in shape]
        for n, (column, of) in enumerate(shape):
            if not of.total:
                continue
            sums = np.nan_to_num(values) @ np.array(list(_ways_to_add(labels, n)), dtype=float).T
            best = sums[:, np.argmax((abs(sums - values[:, [n]]) <= SLACK).sum(axis=0))]
            for row, stated, summed in zip(own, values[:, n].tolist(), best.tolist(), strict=True):
                check = Check(row.table.tab.cell_name(row.line, column), stated, summed)
                is_corner = check.is_wrong and row.role != Role.COUNTS and _adds_up_column(rows, row, column, stated)
                checks[column] += [] if math.isnan(stated) or is_corner else [check]
    for own_checks in checks.values():
        report(own_checks, rows[0].table.place, rows[0].table.tab, ledger)


def _adds_up_column(rows: Sequence[SheetRow], total: SheetRow, column: int, stated: float) -> bool:
    """Tell whether a total of totals is the sum of those above it, which may include vehicles without a turn."""
    above = (row for row in reversed(rows) if row.line < total.line)
    values = (figure.value for row in above for figure in row.figures if figure.column == column and figure.value > 0)
    return any(abs(summed - stated) <= SLACK for summed in accumulate(values))


def _ways_to_add(labels: Sequence[Label], position: int) -> Iterator[list[bool]]:
    """Yield the sets of columns that the total in this position may stand for, the likeliest first."""
    total = labels[position]
    if total.other:
        alike = [own.other == total.other and not own.total for own in labels]
        yield alike
        yield [is_alike and own.approach == total.approach for is_alike, own in zip(alike, labels, strict=True)]
    before = list(dict.fromkeys(own.approach for own in labels[:position] if own.turn))
    is_last = not any(own.turn for own in labels[position:])
    follows_total = any(own.total and own.approach == total.approach for own in labels[:position])
    scopes = [[total]]
    if is_last or not total.approach or follows_total:
        # It may be the junction's under the last direction, or that of the approach or street just before it.
        whole = [[total._replace(approach="")], [total._replace(approach="", kind="")]]
        nearest = [[total._replace(approach=own) for own in before[-count:]] for count in (1, 2)]
        scopes = [*whole, *scopes, *nearest] if follows_total else [*scopes, *whole, *nearest]
    for scope in scopes:
        for extras in _EXTRAS:
            members = [any(own) for own in zip(*(_members(part, labels, extras) for part in scope), strict=True)]
            yield members or [False] * len(labels)
            yield [bool(members) and members[n] and own.turn != "U" for n, own in enumerate(labels)]
    if not total.approach or is_last:
        yield [own.other == WALKERS and not own.total for own in labels]


class RowPool:
    """Rows of counts in some order, of which a row of totals may sum up any stretch."""

    def __init__(self, rows: Sequence[SheetRow]) -> None:
        self._lines = [row.line for row in rows]
        columns: dict[tuple[Label, tuple[str, ...]], int] = {}
        entries = [
            (n + 1, columns.setdefault((figure.of, row.edges), len(columns)), figure.value)
            for n, row in enumerate(rows)
            for figure in row.figures
            if figure.value > 0 and not figure.of.total
        ]
        self._entries = np.array(entries).reshape(-1, 3)
        self._columns = list(columns)
        self._running: dict[tuple[Label, tuple[str, ...], str], Array] = {}

    def _running_sum(self, total: Label, edges: tuple[str, ...], extras: str) -> Array:
        """Return, for each number of rows from the first, the sum of what the total includes."""
        if (total, edges, extras) not in self._running:
            members = _members(total, [of for of, _ in self._columns], extras)
            on_edges = [set(edges) <= set(own) for _, own in self._columns]
            rows, columns, values = self._entries.T
            included = (np.array(members, dtype=bool) & np.array(on_edges, dtype=bool))[columns.astype(int)]
            sums = np.bincount(rows.astype(int), values * included, minlength=len(self._lines) + 1)
            self._running[total, edges, extras] = np.cumsum(sums, dtype=float)
        return self._running[total, edges, extras]

    def closest(self, row: SheetRow, figures: Sequence[Figure], *, is_next_to_it: bool) -> list[Check]:
        """Check a row of totals against the stretch of rows that fits it best."""
        stated, count = np.array([figure.value for figure in figures]), len(self._lines)
        best = np.zeros(len(figures))
        for extras in _EXTRAS:
            running = np.array([self._running_sum(figure.of, row.edges, extras) for figure in figures]).T
            every = np.arange(count + 1)
            if is_next_to_it:
                here = np.full(count + 1, np.searchsorted(self._lines, row.line))
                starts, ends = np.minimum(every, here), np.maximum(every, here)
            else:
                overall = running.sum(axis=1)
                reached = np.searchsorted(overall, overall + stated.sum() - SLACK).clip(max=count)
                starts, ends = np.tile(every, 2), np.concatenate([reached, np.maximum(reached - 1, every)])
            sums = np.vstack([best, running[ends] - running[starts]])
            errors = abs(sums - stated)
            best = sums[np.lexsort((errors.sum(axis=1), (errors > SLACK).sum(axis=1)))[0]]
            if (abs(best - stated) <= SLACK).all():
                break
        return [
            Check(row.table.tab.cell_name(row.line, f.column), f.value, summed)
            for f, summed in zip(figures, best.tolist(), strict=True)
        ]


def check_rows(rows: Sequence[SheetRow], repeats: Collection[SheetRow], ledger: Ledger) -> None:
    """Check each row of totals in a file. `repeats` are rows that say again what others have counted."""
    totals = [row for row in rows if row.role != Role.COUNTS and row not in repeats]
    counted = [row for row in rows if row.role == Role.COUNTS]
    pools: dict[object, RowPool] = {}

    def pools_for(total: SheetRow) -> Iterator[RowPool]:
        tab, junction = total.table.tab, total.junction.name
        if tab not in pools:
            pools[tab] = RowPool(
                [row for row in rows if row.table.tab is tab and (row.role == Role.COUNTS or row in repeats)]
            )
        yield pools[tab]
        if (tab, "once") not in pools:
            pools[tab, "once"] = RowPool([row for row in counted if row.table.tab is tab])
        yield pools[tab, "once"]
        if total.role == Role.SUMMARY:
            if junction not in pools:
                own = [row for row in counted if row.junction.name == junction] or counted
                pools[junction] = RowPool(sorted(own, key=lambda row: (row.date, row.span or ())))
            yield pools[junction]

    tabs_with_counts = {row.table.tab for row in counted}
    # Where a table's own totals are checked, a summary that differs is rather of something else than a sign of loss.
    tables_with_counts = {row.table for row in counted}
    checked = (row for row in rows if row.role == Role.TOTAL or any(figure.of.total for figure in row.figures))
    tabs_with_totals = {row.table.tab for row in checked if row.table in tables_with_counts}
    for total in totals:
        tab, attempts = total.table.tab, []
        for pool in pools_for(total):
            for figures in _readings(total):
                attempts.append(pool.closest(total, figures, is_next_to_it=total.role != Role.SUMMARY))
            if not attempts or min(map(_misfit, attempts))[0] == 0:
                break
        checks = min(attempts, key=_misfit, default=[])
        if total.role == Role.UNLABELLED and _misfit(checks)[0]:
            ledger.faults.add(
                f"{total.place}: the numbers in {listed([check.cell for check in checks])} have no time, and are not"
                f" the sum of the rows above. Give them a time, or leave them out with"
                f" {option(tab, f'skip={tab.line_name(total.line)}')}"
            )
        else:
            is_aside = total.table not in tables_with_counts and tab in tabs_with_totals
            report(checks, total.place, tab, ledger, may_refuse=tab in tabs_with_counts and not is_aside)


def _readings(total: SheetRow) -> Iterator[list[Figure]]:
    """Yield the figures of a row of totals that are to be checked. A lone one may be the junction's, wherever it is."""
    known = [figure for figure in total.figures if not (math.isnan(figure.value) or figure.of.other)]
    turns = [figure for figure in known if figure.is_count]
    if figures := turns or known:
        yield figures
    if figures and (not turns or len(figures) == 1) and not total.edges:
        last = figures[-1]
        yield [*figures[:-1], last._replace(of=Label(kind=last.of.kind))]


def _misfit(checks: Sequence[Check]) -> tuple[int, float]:
    return sum(check.is_wrong for check in checks), sum(abs(check.stated - check.summed) for check in checks)
