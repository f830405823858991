"""streets.xlsx as a whole: written from a street, and laid over that street when it comes back."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, field, replace
from itertools import chain

from sumo_lwre.inputs.faults import Faults, some
from sumo_lwre.street.description import Guess, Intersection, Street
from sumo_lwre.street.timing import TimingPlan
from sumo_lwre.street.workbook.columns import CONFIRMED, COUNTS, GIVEN, GUESSED, LANES, STREET_TIMINGS, BookTable
from sumo_lwre.street.workbook.file import OpenWorkbook, workbook_bytes
from sumo_lwre.street.workbook.lanes import lane_rows, with_lane_rows
from sumo_lwre.street.workbook.naming import NamedSignal, Naming
from sumo_lwre.street.workbook.phasing import driven, with_phasing
from sumo_lwre.street.workbook.record import BookRecord
from sumo_lwre.street.workbook.rows import BookRow, Cells
from sumo_lwre.street.workbook.timings import PHASING, SignalRows, by_signal, plan_of, timing_cells

WORKBOOK_NAME = "streets.xlsx"
_PREFACE = (
    "This workbook says what is on the street. Correct it, save it, and build again:",
    f"sumo-lwre build {WORKBOOK_NAME} -o FOLDER",
    "Yellow rows were guessed. Each is a doubt in every result until you correct it, or set its Status to confirmed.",
    "For a timing from the field, replace the signal's rows in the tab Timings: one row for each phase.",
)


@dataclass(frozen=True)
class Corrected:
    """A `street` as a workbook has it, and what of it is `confirmed`. The `typed` timings have their rows, by id."""

    street: Street
    confirmed: Set[Guess] = frozenset()
    typed: Mapping[str, SignalRows] = field(default_factory=dict)


def streets_workbook(
    corrected: Corrected, matches: Sequence[Cells], record: BookRecord, files: Mapping[str, bytes]
) -> bytes:
    """Return streets.xlsx. It has a tab Counts if there are `matches`."""
    street = corrected.street
    naming = Naming(street, record.signals, record.approaches)
    lanes = dict(lane_rows(street, naming, corrected.confirmed))
    timings = dict(_timing_rows(street, naming, corrected.confirmed))
    tables: dict[BookTable, Sequence[Cells]] = {LANES: [*lanes.values()], STREET_TIMINGS: [*chain(*timings.values())]}
    if matches:
        tables[COUNTS] = matches
    known = {
        "signals": naming.names,
        "approaches": naming.codes,
        "metric": street.metric,
        "guessed_lanes": {key: row for key, row in lanes.items() if row["status"] == GUESSED},
        "guessed_timings": {key: rows for key, rows in timings.items() if rows[0]["status"] == GUESSED},
    }
    return workbook_bytes(tables, _PREFACE, record.model_copy(update=known), files)


def _timing_rows(street: Street, naming: Naming, confirmed: Set[Guess]) -> Iterator[tuple[str, list[Cells]]]:
    for signal in naming.signals.values():
        guess = Guess("timing", signal.id)
        first, *others = timing_cells(street, signal, street.controllers.get(signal.id))
        status = GUESSED if guess in street.guesses else CONFIRMED if guess in confirmed else GIVEN
        yield signal.id, [{**first, "status": status}, *others]


def corrected_street(source: Street, book: OpenWorkbook, faults: Faults) -> Corrected:
    """Return the street that the workbook describes. Only cells that differ from the `source` change anything."""
    record, source = book.record, replace(source, metric=book.record.metric)
    naming = Naming(source, record.signals, record.approaches)
    street, confirmed = with_lane_rows(source, naming, book.rows(LANES, faults), record.guessed_lanes, faults)
    junctions, controllers, guesses = dict(street.junctions), dict(street.controllers), set(street.guesses)
    typed, listed = {}, set()
    for given in by_signal(book.rows(STREET_TIMINGS, faults), Naming(street, naming.names, naming.codes), faults):
        key, before = given.signal.id, naming.signals[given.signal.id]
        listed.add(key)
        with faults.collecting():
            plan, rephased = _typed(source, before, street, given, faults)
            if plan:
                controllers[key] = plan
            if plan or rephased:
                typed[key] = given
            junctions |= {junction.id: junction for junction in rephased}
            status, guess = _status(given.rows), Guess("timing", key)
            if status in (CONFIRMED, GIVEN) or not _is_as_guessed(given, record):
                guesses.discard(guess)
                confirmed |= {guess} if status != GIVEN or plan else set()
            elif status == GUESSED:
                guesses.add(guess)
    if not faults.lines and (missing := [signal.name for key, signal in naming.signals.items() if key not in listed]):
        faults.note(f"signals without a row in the tab Timings stay as they were: {some(missing)}")
    for key, plan in controllers.items():
        if any(junctions[own] != source.junctions[own] for own in plan.junctions):
            controllers[key] = replace(plan, as_it_is=False)
    street = replace(street, junctions=junctions, controllers=controllers, guesses=frozenset(guesses))
    return Corrected(street, confirmed, typed)


def _typed(
    source: Street, before: NamedSignal, street: Street, given: SignalRows, faults: Faults
) -> tuple[TimingPlan | None, list[Intersection]]:
    """Return a signal's new timing, if its rows were edited, and its junctions, if their movements have new phases.

    The signal was `before` in the source. In the `street` it has its new lanes, and so may have other movements.
    """
    old = source.controllers.get(before.id)
    written = timing_cells(source, before, old), timing_cells(street, given.signal, old)
    movements = driven(street, given.signal).values()
    added = {movement.key for movement in movements} - {movement.key for movement in driven(source, before).values()}
    plan = None if any(map(given.is_unedited, written)) else plan_of(given, old, faults)
    if not given.phases or (not added and any(given.same(cells, (), PHASING) for cells in written)):
        return plan, []
    all_needed = not (old and old.phases)
    needed = {own.key for own in movements if all_needed or own.protected or own.permitted} | added
    return plan, with_phasing(street, given.signal, given.phases, needed, faults)


def _is_as_guessed(given: SignalRows, record: BookRecord) -> bool:
    """Tell whether no guess that was written for this signal has been changed."""
    return given.signal.id not in record.guessed_timings or given.is_unedited(record.guessed_timings[given.signal.id])


def _status(rows: Sequence[BookRow]) -> str | None:
    """A signal is confirmed if any of its rows says so."""
    return next((own for own in (CONFIRMED, GUESSED, GIVEN) if any(row["status"] == own for row in rows)), None)
