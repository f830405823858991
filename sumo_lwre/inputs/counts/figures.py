"""The numbers of one row, each with all that its column and its row say of it."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from sumo_lwre.inputs.counts.answers import option
from sumo_lwre.inputs.counts.cells import NOT_COUNTED, TwoReadingsError, cell_number, is_error, is_number
from sumo_lwre.inputs.counts.labels import (
    CLASSES,
    NO_COUNT,
    Label,
    approach_in,
    from_arm,
    label,
    lt_is_shared,
    says_vehicles,
    side_in,
    turn_towards,
)
from sumo_lwre.inputs.counts.layout import CountTable
from sumo_lwre.inputs.counts.ledger import Ledger, listed
from sumo_lwre.inputs.counts.workbook_process import UNCALCULATED
from sumo_lwre.inputs.faults import quoted

NO_TURN = "vehicles of a class that was not counted by turn"
FEW = 10  # vehicles in an interval, at which others with none are to be expected


class HeaderError(ValueError):
    """A fault that shows in one row, but is the same for all."""


class Figure(NamedTuple):
    """A number of vehicles or walkers. Its `value` is NaN where it was not counted."""

    column: int
    of: Label
    value: float

    @property
    def is_count(self) -> bool:
        return not (self.of.total or self.of.other)


class FigureReader:
    def __init__(self, table: CountTable, ledger: Ledger) -> None:
        self._table, self._ledger = table, ledger
        self._labels: dict[tuple[Label, bool], dict[int, Label]] = {}
        self._counted = [c for c, own in table.labels.items() if (own.turn or table.is_long) and not own.other]
        self._directed = [own for own in table.labels.values() if own.approach]
        self._blank = 0.0 if self._blanks_are_zeros() else math.nan
        self._shared_lt = "movement" in table.fields and lt_is_shared(table.sample(table.fields["movement"]))

    def _blanks_are_zeros(self) -> bool:
        """Tell whether the table leaves out its zeros: it writes none, and has blanks among small numbers."""
        table = self._table
        rows = [row for _, row in table.body if any(is_number(row[c]) for c in self._counted if c < len(row))]
        columns = [{row[c] if c < len(row) else "" for row in rows} for c in self._counted]
        if not any("" in cells for cells in columns):
            return False
        if answer := self._ledger.answers.on("blanks", table.tab):
            return answer == "zero"
        # A row of totals may have the zeros that the rows of counts leave out.
        counts = [row for row in rows if not any("total" in cell.casefold() for cell in row[:3])]
        writes_zeros = any(row[c] == "0" for row in counts for c in self._counted if c < len(row))
        small = (any(cell.isdecimal() and int(cell) < FEW for cell in cells) for cells in columns if "" in cells)
        if table.is_long or writes_zeros or not any(small):
            return False
        self._ledger.faults.note(
            f"{table.tab.name}: blank cells are read as 0, since the table writes no zeros; if they were not counted,"
            f" give {option(table.tab, 'blanks=missing')}"
        )
        return True

    def refuse_errors(self, line: int, row: Sequence[str]) -> None:
        table = self._table
        used = sorted((*table.fields.values(), *self._counted, *table.junction_columns))
        lost = [
            c
            for c in used
            if c < len(row) and row[c] and row[c][0] in "#EeFf=" and (is_error(row[c]) or row[c][0] == "=")
        ]
        if formulas := [table.tab.cell_name(line, c) for c in lost if row[c] == UNCALCULATED or row[c][0] == "="]:
            raise ValueError(
                f"the formula in {listed(formulas)} was never calculated; open the file in a spreadsheet program,"
                " calculate it and save it"
            )
        if lost:
            is_id = lost[0] in (table.fields.get(meaning) for meaning in ("from", "to", "via"))
            hint = "; format the column as text, and enter the id again" if is_id else ""
            raise ValueError(
                f"the cell under {quoted(table.names[lost[0]])} holds {quoted(row[lost[0]])}, "
                f"a spreadsheet's error in place of its value{hint}"
            )

    def of_row(self, cells: Mapping[str, str], of_section: Label) -> Label:
        """Return what the cells of a row of counts say of all its numbers."""
        found = Label()
        if cell := cells.get("approach"):
            found = Label(approach_in(cell)) if approach_in(cell) else label(cell) or found
        if not found.approach.endswith("B") and (arm := cells.get("arm")):
            found = Label(from_arm(side_in(arm)) if side_in(arm) else approach_in(arm))
        for meaning, known in (("class", "a class of vehicle"), ("movement", "a turn, such as Left or NBL")):
            if (cell := cells.get(meaning)) and not found.other:
                own = Label() if meaning == "class" and says_vehicles(cell) else label(cell, self._shared_lt)
                if own is None:
                    advice = option(self._table.tab, f"{cell}={'Trucks' if meaning == 'class' else 'Left'}")
                    raise ValueError(f"{quoted(cell)} is not known as {known}; say what it is, as with {advice}")
                found = own._replace(total=own.total and meaning == "movement").under(found)
        if found.approach.endswith("B") and (side := side_in(cells.get("exit", ""))) and not found.other:
            found = self._with_exit(found, side)
        found = found.under(of_section._replace(kind="", other="") if "class" in cells else of_section)
        named = cells.get("approach") or cells.get("arm")
        if named and not any(own.approach or own.other or own.total for own in (found, *self._directed)):
            advice = option(self._table.tab, f"{named}=Northbound")
            raise ValueError(f"{quoted(named)} is not known as an approach; say which it is, as with {advice}")
        return found

    def _with_exit(self, of: Label, side: str) -> Label:
        turn, is_square = turn_towards(of.approach, side), len(side) == len(of.approach) - 1
        if of.turn and of.turn != turn and is_square:
            raise ValueError(
                "its movement does not lead from its entry to its exit; name both by their arms, so that W to E is"
                " through"
            )
        return of._replace(turn=of.turn or turn)

    def of_total(self, texts: Sequence[str], of_section: Label) -> Label:
        """Return what the label of a row of totals says of its numbers, as in `NB total` or `Trucks total`."""
        found = Label()
        for own in filter(None, map(label, texts)):
            found = found.under(own)
        return found.under(of_section)._replace(total=False)

    def counts(self, row: Sequence[str], of_row: Label) -> list[Figure]:
        table, figures = self._table, []
        # A row whose only entry is a remark, such as "camera down", was not counted.
        entries = [row[c] for c in self._counted if c < len(row) and row[c]]
        is_remark = len(entries) == 1 < len(self._counted) and not any(map(str.isdigit, entries[0]))
        for c, of in self._labels_under(of_row, asking=True).items():
            cell = row[c] if c < len(row) else ""
            if of.total or of.other:
                figures.append(Figure(c, of, _total(cell)))
            elif is_remark:
                figures.append(Figure(c, of, math.nan))
            elif not cell and table.by_edges and len(table.labels) == 1 and math.isnan(self._blank):
                raise ValueError(f"has nothing under {quoted(table.names[c])}")
            else:
                figures.append(Figure(c, of, self._value(cell)))
        return figures

    def totals(self, row: Sequence[str], of_row: Label) -> list[Figure]:
        labels = self._labels_under(of_row, asking=False)
        return [Figure(c, of, _total(row[c])) for c, of in labels.items() if c < len(row)]

    def _value(self, cell: str) -> float:
        if not cell:
            return self._blank
        if not cell.isdigit() and NOT_COUNTED.fullmatch(cell):
            return math.nan
        try:
            return cell_number(cell)
        except TwoReadingsError:
            return cell_number(cell, self._ledger.answers.on("decimal", self._table.tab))

    def _labels_under(self, of_row: Label, *, asking: bool) -> dict[int, Label]:
        """Return the full label of each column in such a row. Only the totals of other columns have `total` set.

        With `asking`, a turn without a clear direction is refused.
        """
        if of_row.turn and any(own.turn for own in self._table.labels.values()):
            of_row = of_row._replace(turn="")  # a title such as "Left Turn Study" does not narrow the totals
        if (of_row, asking) not in self._labels:
            labels = {c: own.under(of_row) for c, own in self._table.labels.items()}
            settled = {c: self._settled(c, labels, of_row, asking=asking) for c in labels}
            turns = [own for own in settled.values() if own.turn and not (own.total or own.other)]
            if asking and (twice := [own for own in turns if turns.count(own) > 1]):
                tab = self._table.tab
                first, second, *_ = (tab.column_name(c) for c, own in settled.items() if own == twice[0])
                raise HeaderError(
                    f"has two columns for {quoted(twice[0].approach + twice[0].turn)}, {first} and {second}; add them"
                    f" up if they are lanes, give each period rows of its own, or leave one out with"
                    f" {option(tab, f'skip={second}')}"
                )
            self._labels[of_row, asking] = {c: own for c, own in settled.items() if own.other != NO_COUNT}
        return self._labels[of_row, asking]

    def _settled(self, column: int, labels: Mapping[int, Label], of_row: Label, *, asking: bool) -> Label:
        table, own = self._table, labels[column]
        if own.other:
            has_parts = any(other.other == own.other and not other.total for other in labels.values())
            return own._replace(total=own.total and has_parts)
        # Beside a column of cars, that of all vehicles is a total. Without one, cars are what the other classes leave.
        beside = (other.kind for other in labels.values() if other[:2] == own[:2])
        has_cars = not own.kind and any(CLASSES.get(kind) == "passenger" for kind in beside)
        if table.by_edges or (table.is_long and not asking):
            return own._replace(total=has_cars)
        if own.turn and not own.approach and not any(cell.strip("0*-") for cell in self._cells(column)):
            return own._replace(other=NO_COUNT)  # the empty columns of an arm that is not there
        has_directions = of_row.total or any(other.approach and other.turn for other in labels.values())
        if own.turn and (own.approach or not (own.total and has_directions)):
            return self._travelling(column, own._replace(total=has_cars), asking=asking)
        by_turn = {other.kind for other in labels.values() if other.turn}
        if own.kind and own.total and not (by_turn or table.is_long or of_row.kind):
            return own._replace(other=NO_COUNT)  # it sums up a class that need not have been counted by turn
        if own.kind and not (own.total or table.is_long or own.kind in (*by_turn, of_row.kind)):
            return own._replace(other=NO_TURN)
        return self._travelling(column, own._replace(total=True), asking=False)

    def _cells(self, column: int) -> list[str]:
        return [row[column] for _, row in self._table.body if column < len(row)]

    def _travelling(self, column: int, of: Label, *, asking: bool) -> Label:
        """Return the label with its direction of travel. With `asking`, one that has none is refused."""
        tab = self._table.tab
        if of.approach.endswith("B") or of.other:
            return of
        if of.approach and (answer := self._ledger.answers.on("compass", tab)):
            return of._replace(approach=from_arm(of.approach) if answer == "arm" else f"{of.approach}B")
        if not asking:
            return of if of.total or not of.turn or not of.approach else of._replace(other=NO_COUNT)
        if of.approach:
            raise HeaderError(
                f"the direction is not clear, as {quoted(of.approach)} may be the arm or the way of travel; say which"
                f" with {option(tab, 'compass=arm')} or compass=travel"
            )
        cell = tab.cell_name(self._table.line, column)
        raise HeaderError(
            f"has turns without a direction, as in {cell}; head them as NBL, or as Northbound over L, T and R. Columns"
            f" that hold no counts are left out as in {option(tab, f'skip={tab.column_name(column)}')}"
        )


def _total(cell: str) -> float:
    """Read a number that is only checked or summed up. One that cannot be read is not known."""
    with contextlib.suppress(ValueError):
        return cell_number(cell, "none")
    return math.nan
