"""Refuse a typed timing that gives right of way to two streams whose paths cross."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import product

from sumo_lwre.inputs.faults import Faults
from sumo_lwre.model.compass import POINTS
from sumo_lwre.street.description import Street, TurningMovement
from sumo_lwre.street.programs.lights import Lights
from sumo_lwre.street.programs.links import SignalLink
from sumo_lwre.street.workbook.naming import heading_of
from sumo_lwre.street.workbook.phasing import driven
from sumo_lwre.street.workbook.timings import SignalRows

Links = Mapping[str, Sequence[SignalLink]]


def check_conflicts(
    typed: Mapping[str, SignalRows], streets: tuple[Street, Street], links: tuple[Links, Links], faults: Faults
) -> None:
    """Add a fault for each conflict that the first street, which is the source, did not have already."""
    source, street = streets
    for key, given in typed.items():
        known = {(one.index, other.index) for _, one, other in _conflicts(source, key, links[0])}
        codes = {movement.key: code for code, movement in driven(street, given.signal).items()}
        rows, named = {row["phase"]: row for row in given.phases}, set[frozenset[str]]()
        for number, one, other in _conflicts(street, key, links[1]):
            pair = [codes.get(link.movement.key, "a crosswalk") for link in (one, other)]
            if (one.index, other.index) not in known and frozenset(pair) not in named:
                named.add(frozenset(pair))
                cause = f"{pair[0]} has right of way at the same time as {pair[1]}, which it crosses"
                faults.record(rows[number].fault("protected", f"{cause}; permit one, or give them other phases"))


def _conflicts(street: Street, key: str, links: Links) -> Iterator[tuple[int, SignalLink, SignalLink]]:
    if key not in street.controllers:
        return
    lights = Lights(street.controllers[key], links.get(key, ()), street.left_hand)
    for link in (link for link in lights.links if link.lane):
        for number, foe in product(link.movement.protected, (lights.links[index] for index in sorted(link.foes))):
            together = number in lights.phases and lights.alongside(number).intersection(foe.movement.protected)
            if together and _cross(street, link.movement, foe):
                yield number, link, foe


def _cross(street: Street, one: TurningMovement, foe: SignalLink) -> bool:
    """Streams that merge do not cross, nor do turns from opposite sides. Turns always give way to walkers."""
    other = foe.movement
    if foe.is_crossing:
        return one.turn == "T"
    if one.approach == other.approach or one.exit == other.exit:
        return False
    first, second = (POINTS.index(heading_of(street.roads[m.approach].heading)) for m in (one, other))
    return "T" in (one.turn, other.turn) or abs(first - second) not in (3, 4, 5)
