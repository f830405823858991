"""Which arm of a junction a sheet means by NB, and which way by its L, T, R and U."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping, Sequence
from itertools import permutations
from typing import NamedTuple

from sumo_lwre.inputs.counts.sites import SIDE_BY_SIDE, STRAIGHT, Access, Arm, Way
from sumo_lwre.model.compass import FURTHEST_OFF, POINTS, turned
from sumo_lwre.model.street_names import same_street, streets_named

CLEARLY_BETTER = 12.0  # degrees by which the arms must fit one reading of the compass better than the next
FURTHEST_OFF_BY_NAME = 120.0  # degrees between an arm and its direction, where the heading names its street
HANDICAP = 90.0  # degrees that count against a driveway, and against a street whose two directions are not opposite
OPPOSITE = 4
MOST_ARMS = 8
_TURN_BY_EIGHTHS = {2: "L", OPPOSITE: "T", 6: "R"}  # from an approach's direction to that of the arm which it leaves by


class Reading(NamedTuple):
    """An arm for each direction. It is `clear` unless another reading fits about as well."""

    arms: dict[str, Arm]
    clear: bool


def read_compass(arms: Sequence[Arm], headings: Mapping[str, str], known: Mapping[str, Arm]) -> Reading | None:
    """Find an arm for each direction in `headings`, or return None if no reading fits.

    The arms that are `known` come first, then the streets that the headings name, and bearings last.
    """
    streets = {arm.street for arm in arms} - {""}
    named = {}
    for direction, heading in headings.items():
        if direction not in known and (own := streets_named(heading, streets)):
            named[direction] = [arm for arm in arms if any(same_street(arm.street, street) for street in own)]
    by_name = _best_reading(named, known, FURTHEST_OFF_BY_NAME)
    if by_name is None:
        return None
    rest = {direction: arms for direction in headings if direction not in by_name.arms}
    by_bearing = _best_reading(rest, by_name.arms, FURTHEST_OFF)
    return by_bearing and Reading(by_bearing.arms, by_name.clear and by_bearing.clear)


def _best_reading(options: Mapping[str, Sequence[Arm]], known: Mapping[str, Arm], limit: float) -> Reading | None:
    """Choose among each direction's `options`. The `known` arms tell how far the sheet's north is turned."""

    def off(direction: str, arm: Arm) -> float:
        return turned(45 * POINTS.index(direction), arm.bearing)

    twist = sum(off(*pair) for pair in known.items()) / len(known) if known else 0.0
    angles = {
        (direction, arm): angle
        for direction, arms in options.items()
        for arm in arms
        if arm not in known.values() and (angle := abs(turned(twist, off(direction, arm)))) < limit
    }

    def misfits(reading: Mapping[str, Arm]) -> dict[str, float]:
        """Return the degrees by which each direction is off, with what else speaks against its arm."""
        found = {}
        for direction, arm in reading.items():
            others = (pair for pair in {**known, **reading}.items() if _eighths(direction, pair[0]) != OPPOSITE)
            splits_street = any(_face_each_other(arm, other) for _, other in others)
            handicaps = HANDICAP * (arm.access != Access.STREET), HANDICAP * splits_street
            found[direction] = math.hypot(angles[direction, arm], *handicaps)
        return found

    near = sorted(dict.fromkeys(arm for _, arm in angles), key=lambda arm: arm.access)[:MOST_ARMS]
    readings = (dict(zip(options, chosen, strict=True)) for chosen in permutations(near, len(options)))
    fitting = [reading for reading in readings if all(pair in angles for pair in reading.items())]
    if not fitting:
        return None
    best, *others = sorted(fitting, key=lambda reading: math.hypot(*misfits(reading).values()))

    def is_worse(other: Mapping[str, Arm]) -> bool:
        # Which of two closed driveways is meant makes no difference, since no car comes from either.
        changed = [d for d in best if best[d] != other[d] and min(best[d].access, other[d].access) != Access.CLOSED]
        loss = sum(misfits(other).values()) - sum(misfits(best).values())
        return not changed or loss >= CLEARLY_BETTER * len(changed)

    return Reading({**known, **best}, all(map(is_worse, others)))


def _eighths(first: str, second: str) -> int:
    """Count the eighths of a circle, clockwise, from one direction to another."""
    return (POINTS.index(second) - POINTS.index(first)) % len(POINTS)


def _face_each_other(first: Arm, second: Arm) -> bool:
    """Tell whether two arms are the two directions of one street, which a sheet would call opposite."""
    bend = abs(turned(first.bearing + 180, second.bearing))
    are_streets = first.access == second.access == Access.STREET
    return are_streets and bend < (STRAIGHT if same_street(first.street, second.street) else SIDE_BY_SIDE / 2)


def read_turns(
    ways: Sequence[Way], wanted: Collection[str], direction: str, arms: Mapping[str, Arm]
) -> dict[str, list[Way]]:
    """Return the ways that each of L, T, R and U may mean, for the approach that heads in this `direction`.

    The left turn of NB leaves by the arm on which EB enters, whatever its angle. Angles decide the other turns.
    """
    by_angle = _by_angle(ways, wanted)
    by_arm = {}
    for other, arm in arms.items():
        turn = _TURN_BY_EIGHTHS.get(_eighths(direction, other))
        along = [way for way in ways if way.turn != "U" and abs(turned(arm.bearing + 180, way.leaving)) < SIDE_BY_SIDE]
        if turn and (along := [way for way in along if way.access <= max(arm.access, Access.BANNED)]):
            by_arm[turn] = _likeliest(along)
    taken = [way for own in by_arm.values() for way in own]
    rest = {turn: _likeliest([way for way in ways if way.turn == turn and way not in taken]) for turn in "LTRU"}

    def settled(reading: Mapping[str, Sequence[Way]]) -> int:
        return sum(len(reading.get(turn, ())) == 1 for turn in wanted)

    return max(rest | by_arm, by_angle, key=settled)


def _by_angle(ways: Sequence[Way], wanted: Collection[str]) -> dict[str, list[Way]]:
    """At a skew junction, the order of the streets tells more than their angles."""
    found = {turn: _likeliest([way for way in ways if way.turn == turn]) for turn in "LTRU"}
    onward = [way for way in ways if way.turn != "U" and way.access <= Access.BANNED]
    letters = [turn for turn in "LTR" if turn in wanted]
    if len(letters) == len(onward) and any(found[turn] != [way] for turn, way in zip(letters, onward, strict=True)):
        fitting = {"L": (-180, STRAIGHT), "T": (-FURTHEST_OFF, FURTHEST_OFF), "R": (-STRAIGHT, 180)}
        if all(fitting[turn][0] < way.angle < fitting[turn][1] for turn, way in zip(letters, onward, strict=True)):
            return {"U": found["U"]} | {turn: [way] for turn, way in zip(letters, onward, strict=True)}
    return found


def _likeliest(ways: Sequence[Way]) -> list[Way]:
    """Keep the ways with the likeliest access. Of those that are closed to cars, one is enough."""
    access = min((way.access for way in ways), default=Access.STREET)
    kept = [way for way in ways if way.access == access]
    return kept[:1] if access == Access.CLOSED else kept
