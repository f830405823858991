"""From rows of numbers to counts of vehicles: their units, their shared lanes, and what is left out."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from sumo_lwre.inputs.counts.answers import option
from sumo_lwre.inputs.counts.cells import CLOCK_TIME, DAY, heading, is_number
from sumo_lwre.inputs.counts.count import ON_FOOT, Count, CountedMovement
from sumo_lwre.inputs.counts.dates import has_year, readings, settled
from sumo_lwre.inputs.counts.labels import CLASSES, WALKERS, from_arm, street_in
from sumo_lwre.inputs.counts.layout import CountTable
from sumo_lwre.inputs.counts.ledger import Ledger
from sumo_lwre.inputs.counts.phrases import is_remark
from sumo_lwre.inputs.counts.rows import SheetRow
from sumo_lwre.inputs.counts.times import HOUR
from sumo_lwre.inputs.counts.titles import said_by, speaks_of_another_length
from sumo_lwre.inputs.faults import quoted, some
from sumo_lwre.model.errors import InputError

THROUGH_PER_TURN = 4.0  # vehicles in a shared lane that go straight on for each that turns, where nothing else tells
_UNIT = re.compile(r"[^#]*\b(veh|vph|pcu|s\b|sec|min|h\b|hr|hour|hh|count|number|no\b)|\W*%", re.IGNORECASE)
_ABOUT_TIME = re.compile(r"time|interval|period|duration|hour|minute|begin|start|\bend", re.IGNORECASE)


def take_units(table: CountTable) -> None:
    """Move a row of units, right below the header, into the headings."""
    if not table.body or not table.labels:
        return
    row = table.body[0][1]
    cells = {c: cell for c, cell in enumerate(row[: len(table.names)]) if cell}
    units = [cells[c] for c in (table.fields.get("begin"), table.fields.get("end"), *table.labels) if c in cells]
    is_named = any(table.fields.get(meaning) in cells for meaning in ("from", "to"))
    has_amount = table.by_edges or any(c in cells for c in table.labels)
    has_values = any(is_number(cell) or CLOCK_TIME.search(cell) for cell in row)
    units = [cell for cell in units if cell != "-"]
    if units and has_amount and not (is_named or has_values) and all(map(_UNIT.match, units)):
        del table.body[0]
        table.names = [f"{name} ({cells[c]})" if c in cells else name for c, name in enumerate(table.names)]


def periods_of(table: CountTable, ledger: Ledger) -> dict[int, float | None]:
    """Return the seconds to which each column of numbers refers, or None for the row's own interval."""
    answer = ledger.answers.on("unit", table.tab)
    if answer:
        return dict.fromkeys(table.labels, HOUR if answer == "veh/h" else None)
    per_hour = said_by([*table.titles, table.tab.title]).per_hour
    if per_hour and table.is_timed:
        ledger.faults.note(f"{table.place}: the numbers are read as vehicles per hour, as the title says")
    periods: dict[int, float | None] = dict.fromkeys(table.labels)
    for c in (c for c, own in table.labels.items() if table.is_long or (own.turn and not own.other)):
        try:
            periods[c] = heading(table.names[c]).period or (HOUR if per_hour else None)
        except ValueError as error:
            raise InputError(
                f"{table.place}: the unit of {quoted(table.names[c])} is not understood; {error}"
            ) from None
    if not table.is_timed:
        if length := ledger.answers.on("interval", table.tab):
            return dict.fromkeys(table.labels, heading(f"count ({length})").period)
        _refuse_other_lengths(table, has_unit=any(periods.values()) or "unit" in table.fields)
    return periods


def _refuse_other_lengths(table: CountTable, *, has_unit: bool) -> None:
    """Refuse a table whose numbers would be taken per hour, though something else in it speaks of time."""
    for c in (*table.other_columns, *(c for meaning, c in table.fields.items() if meaning == "date")):
        name, cells = table.names[c], " ".join(table.sample(c))
        if not is_remark(name) and (CLOCK_TIME.search(cells) or (_ABOUT_TIME.search(name) and re.search(r"\d", cells))):
            raise InputError(
                f"{table.place}: the column {quoted(name)} holds times, but it is not clear of what;"
                " head the start of each interval 'begin'"
            )
    for text in () if has_unit else (table.names[min(table.labels)], *table.titles):
        if not is_remark(text) and speaks_of_another_length(text):
            raise InputError(
                f"{table.place}: {quoted(text)} suggests that the counts are not per hour; add the columns begin and "
                f"end, or give their length as in {option(table.tab, 'interval=15min')}"
            )


def counts_in(table: CountTable, rows: Sequence[SheetRow], ledger: Ledger) -> Iterator[Count]:
    """Yield the counts in these rows of one table, and book what else they hold as left out."""
    periods, shares = periods_of(table, ledger), _shares(table, rows, ledger)
    dates = {date: _settled_date(date, table, ledger) for date in {row.date for row in rows}}
    left_out: dict[str, float] = defaultdict(float)
    walkers: dict[Count, float] = defaultdict(float)
    for row in rows:
        amounts: dict[tuple[str, str, str], float] = {}
        for column, of, value in (figure for figure in row.figures if not figure.of.total):
            vehicles = value * _scale(row, column, periods[column])
            if of.other:
                left_out[of.other] += 0.0 if math.isnan(vehicles) else vehicles
                if of.other == WALKERS and of.approach and vehicles >= 0:
                    leg = of.approach if of.approach.endswith("B") else from_arm(of.approach)
                    crossing = CountedMovement(row.junction, leg, ON_FOOT)
                    walkers[Count(table.place, (), 0.0, row.span, dates[row.date], movement=crossing)] += vehicles
                continue
            parts = _split(vehicles, shares[of.approach, of.turn]) if len(of.turn) > 1 else {of.turn: vehicles}
            for turn, part in parts.items():
                before = amounts.get((of.approach, turn, of.kind), math.nan)
                amounts[of.approach, turn, of.kind] = (
                    part if math.isnan(before) else before + (0 if math.isnan(part) else part)
                )
        place, named = row.place, row.cells.get("street") or street_in(row.cells.get("approach", ""))
        for (approach, turn, kind), vehicles in amounts.items():
            movement = (
                None if row.edges else CountedMovement(row.junction, approach, turn, table.streets.get(approach, named))
            )
            counted = not math.isnan(vehicles)
            yield Count(
                place, row.edges, vehicles if counted else 0.0, row.span, dates[row.date], kind, movement, counted
            )
    for count, persons in walkers.items():
        # Tabs for several classes may each repeat the pedestrians.
        key = (count.movement, count.span, count.date)
        if persons >= ledger.walkers.get(key, count).vehicles:
            ledger.walkers[key] = count._replace(vehicles=persons)
    for what, number in ((what, number) for what, number in left_out.items() if number):
        ledger.left_out[what] += number
        tell = ledger.faults.note if what == WALKERS else ledger.warn
        tell(f"{table.tab.name}: {number:.10g} {what} are left out")


def with_lanes_added(table: CountTable, rows: Sequence[SheetRow], counts: Iterable[Count]) -> list[Count]:
    """Add up the rows that a column `Lane` tells apart. A lane that is given twice stays twice, and is refused."""
    if "lane" not in table.fields:
        return list(counts)
    lanes = {row.place: row.cells["lane"] for row in rows}
    alike = defaultdict(list)
    for count in counts:
        alike[count.movement, count.span, count.date, count.kind].append(count)
    added = []
    for own in alike.values():
        whole = own[0]._replace(vehicles=sum(c.vehicles for c in own), counted=any(c.counted for c in own))
        added += [whole] if len({lanes[count.place] for count in own}) == len(own) else own
    return added


def _settled_date(date: str, table: CountTable, ledger: Ledger) -> str:
    year = ledger.answers.on("year", table.tab) if date and not has_year(date) else ""
    order = ledger.answers.on("order", table.tab) if len(readings(date)) > 1 else ""
    return settled(date, year, order)


def _scale(row: SheetRow, column: int, period: float | None) -> float:
    """Return the factor from a number in this row and column to the vehicles of the row's interval."""
    if unit := row.cells.get("unit"):
        named = heading(row.table.names[column])
        try:
            period = replace(named, text=f"{named.text} {heading(unit).text}").period
        except ValueError as error:
            raise InputError(f"{row.place}: {error}") from None
    length = row.span[1] - row.span[0] if row.span else HOUR
    if period and period >= DAY > length:
        raise InputError(
            f"{row.place}: counts vehicles per day or longer, and a day's total says nothing of its hours;"
            " give the counts of the hours to be timed"
        )
    return length / period if period else 1.0


def _shares(table: CountTable, rows: Sequence[SheetRow], ledger: Ledger) -> dict[tuple[str, str], dict[str, float]]:
    """Return how the vehicles of each shared lane divide among its turns, by its approach and those turns."""
    sums: dict[tuple[str, str], float] = defaultdict(float)
    for figure in (figure for row in rows for figure in row.figures if figure.is_count):
        sums[figure.of.approach, figure.of.turn] += figure.value if figure.value > 0 else 0.0
    shares = {}
    for approach, turns in [key for key in sums if len(key[1]) > 1]:
        code, vehicles = approach + turns, sums[approach, turns]
        answer = ledger.answers.on(code, table.tab)
        weights = [float(part) for part in answer.split(":")] if re.fullmatch(r"\d+(:\d+)+", answer) else []
        why = "as you said"
        if answer and (len(weights) != len(turns) or not any(weights)):
            raise InputError(f"--read-as {code}={answer}: give a share for each of its {len(turns)} turns, as in 70:30")
        if not answer and all(sums.get((approach, turn)) for turn in turns):
            weights, why = [sums[approach, turn] for turn in turns], "as in those turns' own columns"
        elif not answer:
            weights, why = [THROUGH_PER_TURN if turn == "T" else 1.0 for turn in turns], "which is an assumption"
        shares[approach, turns] = {turn: weight / sum(weights) for turn, weight in zip(turns, weights, strict=True)}
        split = ", ".join(f"{share:.0%} {approach}{turn}" for turn, share in shares[approach, turns].items())
        sentence = (
            f"{table.tab.name}: the {vehicles:g} vehicles of the shared lane {code} are split into {split}, {why}"
        )
        if answer:
            ledger.faults.note(sentence)
        elif vehicles:
            example = ":".join(f"{100 * share:.0f}" for share in shares[approach, turns].values())
            ledger.warn(f"{sentence}; give other shares as in {option(table.tab, f'{code}={example}')}")
    return shares


def _split(vehicles: float, shares: Mapping[str, float]) -> dict[str, float]:
    """Divide vehicles by these shares, so that whole ones stay whole and none is lost."""
    if math.isnan(vehicles):
        return dict.fromkeys(shares, vehicles)
    largest = max(shares, key=shares.__getitem__)
    parts = {turn: float(math.floor(vehicles * share + 0.499)) for turn, share in shares.items() if turn != largest}
    return {turn: parts.get(turn, vehicles - sum(parts.values())) for turn in shares}


def join_classes(counts: list[Count], name: str, ledger: Ledger) -> list[Count]:
    """Say how classes are joined with a count of all vehicles on the same turns. They are part of it, unless told."""
    together = {count.movement[1:3] if count.movement else count.edges for count in counts if not count.kind}
    beside = (count for count in counts if (count.movement[1:3] if count.movement else count.edges) in together)
    classes = dict.fromkeys(CLASSES[count.kind] for count in beside if count.kind)
    if not classes:
        return counts
    if ledger.answers.on("classes") == "apart":
        ledger.faults.note(f"{name}: the counts without a class are taken as cars, and {some(classes)} added to them")
        return [count._replace(kind=count.kind or "car") for count in counts]
    ledger.faults.note(
        f"{name}: the counts of {some(classes)} are taken as part of those of all vehicles, and the rest as cars;"
        " to add them instead, give --read-as classes=apart"
    )
    return counts
