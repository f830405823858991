"""The tab Counts: which approach of the street each approach of the count sheets was taken for."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from sumo_lwre.inputs.counts.users_word import NONE
from sumo_lwre.inputs.faults import Faults
from sumo_lwre.model.counts import Match, Route
from sumo_lwre.model.names import folded
from sumo_lwre.model.roads import Roads
from sumo_lwre.street.workbook.columns import CONFIRMED, GIVEN, GUESSED
from sumo_lwre.street.workbook.naming import NamedSignal, Naming
from sumo_lwre.street.workbook.rows import BookRow, Cells

Matched = tuple[str, str, str, str]
_KEYS = ("counted_junction", "counted_approach", "junction", "approach")
_ENTRY = re.compile(r"(.*):([NSEW]{1,2}B)[LTRU]?", re.IGNORECASE | re.DOTALL)


def subject_of(key: str) -> tuple[str, str]:
    """Return the counted junction and approach of an entry of --match. One on a whole junction has no approach."""
    return (found[1], found[2].upper()) if (found := _ENTRY.fullmatch(key)) else (key, "")


def match_rows(
    matches: Sequence[Match], roads: Roads, naming: Naming, said: Mapping[str, str], guessed: Mapping[str, str]
) -> Iterator[Cells]:
    """Yield a row for each counted approach. The user `said` some entries of --match, and we `guessed` others."""
    unsure, sure = set(map(subject_of, guessed)), set(map(subject_of, said))
    signal_of = {road.id: signal for signal in naming.signals.values() for road in signal.approaches.values()}
    codes = naming.codes

    def status(junction: str, approach: str) -> str:
        own = {(junction, approach), (junction, "")}
        return GUESSED if own & unsure else CONFIRMED if own & sure else GIVEN

    listed = set()
    for match in matches:
        by_approach = defaultdict[str, dict[str, Route]](dict)
        for code, route in match.movements:
            by_approach[code[:-1]][code[-1]] = route
        for approach, routes in by_approach.items():
            edges = [edge for route in routes.values() for edge in route[:-1]]
            edge = next((edge for edge in edges if edge in signal_of), edges[0])
            turns = (f"{turn} to {roads.edges[route[-1]].name or 'an unnamed road'}" for turn, route in routes.items())
            listed.add((match.name, approach))
            yield {
                "counted_junction": match.name,
                "counted_approach": approach,
                "junction": signal_of[edge].name if edge in signal_of else match.signal,
                "approach": codes.get(edge, edge),
                "street": roads.edges[edge].name,
                "turns": "; ".join(turns),
                "status": status(match.name, approach),
            }
    for junction, approach in (subject_of(key) for key, value in {**said, **guessed}.items() if value == NONE):
        if (junction, approach) not in listed and (approach or junction not in {name for name, _ in listed}):
            listed.add((junction, approach))
            nowhere = {"approach" if approach else "junction": NONE, "status": status(junction, approach)}
            yield {"counted_junction": junction, "counted_approach": approach, **nowhere}


def as_matched(row: BookRow | Cells) -> Matched:
    values = row.values if isinstance(row, BookRow) else row
    first, second, third, fourth = (" ".join(str(values.get(key) or "").split()) for key in _KEYS)
    return first, second.upper(), third, fourth


def entries_of(
    rows: Sequence[BookRow], written: Sequence[Matched], naming: Naming, guesses: Mapping[str, str], faults: Faults
) -> dict[str, str]:
    """Return the entries of --match for the rows that were edited, and the `guesses` of those that were confirmed."""
    before, entries, places = {own[:2]: own for own in written}, dict[str, str](), dict[str, BookRow]()
    for row in (row for row in rows if row.sound):
        name, direction, junction, approach = as_matched(row)
        old = before.get((name, direction), (name, direction, "", ""))
        if row["status"] == CONFIRMED:
            subjects = ((name, direction), (name, ""))
            entries = {key: value for key, value in guesses.items() if subject_of(key) in subjects} | entries
        with faults.collecting():
            if not name:
                raise row.fault("counted_junction", "is empty; give the junction as the count sheet names it")
            if junction != old[2] and junction:
                value = NONE if folded(junction) == NONE else _signal(naming, row).id
                if places.setdefault(name, row) is not row and entries[name] != value:
                    raise row.fault("junction", f"differs from {places[name].places['junction']}, for the same counts")
                entries[name] = value
            if approach != old[3] and approach:
                entries[f"{name}:{direction}"] = NONE if folded(approach) == NONE else _edge(naming, row)
    return entries


def _signal(naming: Naming, row: BookRow) -> NamedSignal:
    try:
        return naming.signal(row["junction"] or "")
    except ValueError as error:
        raise row.fault("junction", str(error)) from None


def _edge(naming: Naming, row: BookRow) -> str:
    if not row["counted_approach"]:
        raise row.fault("counted_approach", "is empty; give the direction in the count sheet, as NB")
    signal = _signal(naming, row)
    try:
        return signal.approach(row["approach"]).id
    except ValueError as error:
        raise row.fault("approach", str(error)) from None
