"""The tab Lanes: a row for each approach to a signal."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import replace
from itertools import pairwise

from sumo_lwre.inputs.faults import Faults, some
from sumo_lwre.street.description import ApproachLane, Guess, Road, Street, TurningMovement
from sumo_lwre.street.workbook.columns import CONFIRMED, GIVEN, GUESSED, LANES, YES_NO
from sumo_lwre.street.workbook.naming import NamedSignal, Naming, turn_rank
from sumo_lwre.street.workbook.rows import BookRow, Cells, as_read

_LAYOUT = ("lanes", "left_bay", "right_bay")
_BAYS = {"left_bay": "L", "right_bay": "R"}
Turns = Sequence[str]


def lane_rows(street: Street, naming: Naming, confirmed: Set[Guess]) -> Iterator[tuple[str, Cells]]:
    """Yield each approach's id and row."""
    for signal in naming.signals.values():
        for code, road in signal.approaches.items():
            guess = Guess("lanes", road.id)
            status = GUESSED if guess in street.guesses else CONFIRMED if guess in confirmed else GIVEN
            cells = _cells(street, signal, road)
            yield road.id, {**cells, "junction": signal.name, "approach": code, "status": status}


def _left_to_right(street: Street, lanes: Sequence[ApproachLane]) -> list[ApproachLane]:
    """Turn lanes that count from the kerb into the driver's order, or back."""
    return list(lanes if street.left_hand else reversed(lanes))


def _side(street: Street, turns: Turns) -> str:
    """Return L or R for a lane that only turns to that side, and else an empty text."""
    ranks = [turn_rank(turn, left_hand=street.left_hand) for turn in turns]
    return "" if not ranks else "L" if max(ranks) < 0 else "R" if min(ranks) > 0 else ""


def _kerb_turn(street: Street) -> str:
    return "L" if street.left_hand else "R"


def _cells(street: Street, signal: NamedSignal, road: Road) -> Cells:
    movements, lanes = signal.movements_of(road, left_hand=street.left_hand), _left_to_right(street, road.lanes)
    turns = [[turn for turn, movement in movements.items() if movement.exit in lane.exits] for lane in lanes]
    bays = {
        key: max(
            (lane.storage or 0.0 for lane, own in zip(lanes, turns, strict=True) if _side(street, own) == side),
            default=0.0,
        )
        for key, side in _BAYS.items()
    }
    on_red = any(movement.turn_on_red for movement in movements.values())
    return {
        "street": road.name,
        "lanes": " ".join("".join(own) or "-" for own in turns),
        **{key: metres or None for key, metres in bays.items()},
        "speed": road.speed,
        "turn_on_red": YES_NO.word(on_red),
    }


def with_lane_rows(
    street: Street, naming: Naming, rows: Sequence[BookRow], guessed: Mapping[str, Cells], faults: Faults
) -> tuple[Street, set[Guess]]:
    """Return the street as the rows correct it, and the lanes that they confirm. Some were written as `guessed`."""
    roads, guesses, confirmed = dict(street.roads), set(street.guesses), set()
    on_red: dict[str, bool] = {}
    seen: dict[str, BookRow] = {}
    for row in rows:
        with faults.collecting():
            signal, road = _approach(naming, row)
            if seen.setdefault(road.id, row) is not row:
                raise row.fault("approach", f"this approach has a row already, at {seen[road.id].places['approach']}")
            if not row.sound:
                continue
            before, guess = as_read(LANES, _cells(street, signal, road), metric=street.metric), Guess("lanes", road.id)
            if not row.same(before, _LAYOUT):
                road = replace(road, lanes=_lanes(street, signal, road, row, before))
            if row["speed"] and not row.same(before, ["speed"]):
                road = replace(road, speed=row["speed"])
            if bool(row["turn_on_red"]) != before["turn_on_red"]:
                on_red[road.id] = _may_turn_on_red(street, signal, road, row)
            roads[road.id] = road
            as_guessed = as_read(LANES, guessed[road.id], metric=street.metric) if road.id in guessed else row
            if row["status"] in (CONFIRMED, GIVEN) or not row.same(as_guessed, _LAYOUT):
                guesses.discard(guess)
                confirmed |= {guess} if row["status"] != GIVEN or not row.same(before, _LAYOUT) else set()
            elif row["status"] == GUESSED:
                guesses.add(guess)
    missing = [
        f"{code} at {signal.name}"
        for signal in naming.signals.values()
        for code, road in signal.approaches.items()
        if road.id not in seen
    ]
    if missing:
        faults.note(f"approaches without a row in the tab Lanes stay as they were: {some(missing)}")
    return _with_turns_on_red(replace(street, roads=roads, guesses=frozenset(guesses)), on_red), confirmed


def _approach(naming: Naming, row: BookRow) -> tuple[NamedSignal, Road]:
    key = "junction"
    try:
        signal, key = naming.signal(row["junction"] or ""), "approach"
        return signal, signal.approach(row["approach"] or "")
    except ValueError as error:
        raise row.fault(key, str(error)) from None


def _lanes(street: Street, signal: NamedSignal, road: Road, row: BookRow, before: BookRow) -> tuple[ApproachLane, ...]:
    movements = signal.movements_of(road, left_hand=street.left_hand)
    if not row["lanes"]:
        raise row.fault("lanes", "is empty; give the turns of each lane from left to right, as in 'L T TR'")
    if not row.same(before, ["lanes"]):
        _check_turns(street, row, movements)
    sides = [_side(street, turns) for turns in row["lanes"]]
    for key, side in _BAYS.items():
        if row[key] and side not in sides and not row.same(before, [key]):
            raise row.fault(key, f"gives a bay, but no lane is for {side} alone")
    old, old_sides = _left_to_right(street, road.lanes), [_side(street, turns) for turns in before["lanes"]]
    storage = {side: row[key] for key, side in _BAYS.items()}
    for key, side in _BAYS.items():
        if row[key] and row.same(before, [key]):  # it was rounded for the cell
            storage[side] = max(lane.storage or 0.0 for lane, own in zip(old, old_sides, strict=True) if own == side)
    if all(storage.get(side) for side in sides):  # some lane has to lead to the bays
        sides[len(sides) // 2] = ""
    lanes = []
    for turns, side in zip(row["lanes"], sides, strict=True):
        like = old[old_sides.index(side) if side in old_sides else 0]
        lanes.append(replace(like, exits=tuple(movements[turn].exit for turn in turns), storage=storage.get(side)))
    return tuple(_left_to_right(street, lanes))


def _check_turns(street: Street, row: BookRow, movements: Mapping[str, TurningMovement]) -> None:
    lanes: Sequence[Turns] = row["lanes"]
    used = {turn for turns in lanes for turn in turns}
    if unknown := sorted(used - movements.keys()):
        hint = "; two left lanes are L L" if {"L2", "R2", "T2"} & set(unknown) else ""
        raise row.fault(
            "lanes", f"has {', '.join(unknown)}, but this approach can only go {', '.join(movements)}{hint}"
        )
    if not used:
        raise row.fault("lanes", "has no lane that leads anywhere")
    ranks = [[turn_rank(turn, left_hand=street.left_hand) for turn in turns] for turns in lanes if turns]
    if any(max(left) > min(right) for left, right in pairwise(ranks)):
        raise row.fault("lanes", "has lanes whose paths cross; list them from left to right, as in 'L LT T TR'")
    if any(turns[0] == "R" and "T" in turns for turns in lanes if turns):
        raise row.fault("lanes", "has RT; write R for a right-turn lane, and TR for one that it shares")
    for turn, movement in movements.items():
        if movement.volume and turn not in used:
            raise row.fault("lanes", f"has no lane for {turn}, which {movement.volume:.0f} vehicles an hour take")


def _may_turn_on_red(street: Street, signal: NamedSignal, road: Road, row: BookRow) -> bool:
    turn = signal.movements_of(road, left_hand=street.left_hand).get(_kerb_turn(street))
    if row["turn_on_red"] and not (turn and any(turn.exit in lane.exits for lane in road.lanes)):
        raise row.fault("turn_on_red", f"allows a turn on red, but no lane is for {_kerb_turn(street)}")
    return bool(row["turn_on_red"])


def _with_turns_on_red(street: Street, allowed: Mapping[str, bool]) -> Street:
    def changed(movement: TurningMovement) -> TurningMovement:
        if movement.approach not in allowed:
            return movement
        return replace(movement, turn_on_red=allowed[movement.approach] and movement.turn == _kerb_turn(street))

    junctions = {key: replace(j, movements=tuple(map(changed, j.movements))) for key, j in street.junctions.items()}
    return replace(street, junctions=junctions)
