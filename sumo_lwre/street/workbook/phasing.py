"""The movements and crosswalks that each phase serves, as the tab Timings names them."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from sumo_lwre.inputs.faults import Faults, quoted
from sumo_lwre.model.compass import POINTS
from sumo_lwre.street.description import Intersection, MovementKey, Street, TurningMovement
from sumo_lwre.street.workbook.naming import CrossingKey, NamedSignal, arm_heading, heading_of
from sumo_lwre.street.workbook.rows import BookRow

_CODE = re.compile(r"([NSEW]{1,2}B\d*)((?:[ULTR][2-9]?)*)")
_SHORT_ARMS = {"n": "north", "e": "east", "s": "south", "w": "west"}


def driven(street: Street, signal: NamedSignal) -> dict[str, TurningMovement]:
    """Return, by their codes, the movements that have a lane and obey the signal."""
    return {
        code + turn: movement
        for code, road in signal.approaches.items()
        for turn, movement in signal.movements_of(road, left_hand=street.left_hand).items()
        if not movement.sign and any(movement.exit in lane.exits for lane in road.lanes)
    }


def phasing_cells(street: Street, signal: NamedSignal, phase: int) -> dict[str, str]:
    movements = driven(street, signal)
    crossings = {arm: street.junctions[junction].crossings[n] for arm, (junction, n) in signal.crosswalks.items()}
    return {
        "protected": " ".join(code for code, movement in movements.items() if phase in movement.protected),
        "permitted": " ".join(code for code, movement in movements.items() if phase in movement.permitted),
        "crosswalks": " ".join(arm for arm, crossing in crossings.items() if phase in crossing.phases),
    }


def with_phasing(
    street: Street, signal: NamedSignal, rows: Sequence[BookRow], needed: set[MovementKey], faults: Faults
) -> list[Intersection]:
    """Return the signal's junctions with the phases that the rows give. The `needed` movements must each have one."""
    movements = driven(street, signal)
    served = {key: defaultdict[str, list[int]](list) for key in ("protected", "permitted")}
    walked = defaultdict[CrossingKey, list[int]](list)
    for row in rows:
        named = {key: _named(street, signal, row, key, faults) for key in served}
        # "EB" among the protected movements leaves out an EBL that the same row permits.
        if twice := [code for code in named["permitted"] if code in (row["protected"] or ())]:
            faults.record(row.fault("permitted", f"{twice[0]} is protected in the same phase; name it once"))
        for code in named["permitted"]:
            served["permitted"][code].append(row["phase"])
        for code in (code for code in named["protected"] if code not in named["permitted"]):
            served["protected"][code].append(row["phase"])
        for arm in row["crosswalks"] or ():
            with faults.collecting():
                walked[_crosswalk(signal, row, arm)].append(row["phase"])

    def phases(code: str) -> tuple[tuple[int, ...], tuple[int, ...]]:
        return tuple(served["protected"].get(code, ())), tuple(served["permitted"].get(code, ()))

    changed, implied = {}, []
    for code, movement in movements.items():
        leaders = [code.removesuffix(movement.turn) + turn for turn in _leading_turns(street, movement.turn)]
        leader = next((leader for leader in leaders if any(phases(leader))), code)
        if not any(phases(code)) and movement.key in needed and any(phases(leader)):
            implied.append(f"{code} with {leader}")
            code = leader
        elif not any(phases(code)) and movement.key in needed:
            faults.record(rows[0].fault("protected", f"no phase of {signal.name} serves {code}, which has a lane"))
        changed[movement.key] = replace(movement, protected=phases(code)[0], permitted=phases(code)[1])
    for arm, key in signal.crosswalks.items():
        if key not in walked and street.junctions[key[0]].crossings[key[1]].phases:
            beside = next((code for code in _beside(street, signal, key) if any(phases(code))), None)
            if beside is None:
                faults.record(rows[0].fault("crosswalks", f"no phase of {signal.name} serves the {arm} crosswalk"))
                continue
            implied.append(f"the {arm} crosswalk with {beside}")
            walked[key] = list(phases(beside)[0] or phases(beside)[1])
    if implied:
        faults.note(f"at {signal.name}, what no phase names goes with its neighbour: {', '.join(implied)}")
    return [_junction(street.junctions[junction.id], changed, walked) for junction in signal.junctions]


def _junction(
    junction: Intersection, movements: Mapping[MovementKey, TurningMovement], walked: Mapping[CrossingKey, list[int]]
) -> Intersection:
    crossings = (replace(c, phases=tuple(walked.get((junction.id, n), ()))) for n, c in enumerate(junction.crossings))
    changed = tuple(movements.get(movement.key, movement) for movement in junction.movements)
    return replace(junction, movements=changed, crossings=tuple(crossings))


def _leading_turns(street: Street, turn: str) -> str:
    """Return the turns whose phases another may take, if timing sheets usually leave that one out."""
    across, kerb = "RL" if street.left_hand else "LR"
    return {"U": across + "T" + kerb, kerb: "T"}.get(turn, turn[0])


def _named(street: Street, signal: NamedSignal, row: BookRow, key: str, faults: Faults) -> list[str]:
    """Return the codes of the movements that a cell names."""
    movements, codes = driven(street, signal), []
    for item in row[key] or ():
        found = _CODE.fullmatch(item)
        if not found or found[1] not in signal.approaches:
            faults.record(row.fault(key, f"{quoted(item)} is no movement here; there are {' '.join(movements)}"))
            continue
        turns = signal.movements_of(signal.approaches[found[1]], left_hand=street.left_hand)
        for turn in re.findall(r"\D\d?", found[2]) or _all_turns(found[1], turns, movements):
            if (code := found[1] + turn) in movements:
                codes.append(code)
            elif turn in turns:
                why = "does not obey the signal" if turns[turn].sign else "has no lane"
                faults.note(f"{row.places[key]}: {code} {why}, so it is left out")
            else:
                faults.record(row.fault(key, f"{code} is no movement here; there are {' '.join(movements)}"))
    return list(dict.fromkeys(codes))


def _all_turns(approach: str, turns: Iterable[str], movements: Mapping[str, TurningMovement]) -> list[str]:
    """Return the turns that an approach's code alone stands for. A U-turn is left to go with the turn beside it."""
    own = [turn for turn in turns if approach + turn in movements]
    return [turn for turn in own if turn != "U" or {"L", "R"}.isdisjoint(own)]


def _crosswalk(signal: NamedSignal, row: BookRow, arm: str) -> CrossingKey:
    arm = arm if arm in signal.crosswalks else "".join(_SHORT_ARMS.get(letter, letter) for letter in arm)
    if arm not in signal.crosswalks:
        has = " ".join(signal.crosswalks) or "none; Walk and Flashing don't walk bind the phase without one"
        raise row.fault("crosswalks", f"names a crosswalk that is not here; {signal.name} has {has}")
    return signal.crosswalks[arm]


def _beside(street: Street, signal: NamedSignal, key: CrossingKey) -> Iterator[str]:
    """Yield the movements that a crosswalk may go with: first the through traffic along its kerb."""
    arm = POINTS.index(arm_heading(street, street.junctions[key[0]].crossings[key[1]], key[0]))
    kerb = -1 if street.left_hand else 1
    for turn in "TLR":
        for eighths in (2, 1, 3, -2, -1, -3):
            heading = POINTS[(arm + kerb * eighths) % len(POINTS)]
            roads = signal.approaches.items()
            yield from (
                code + turn for code, road in roads if heading_of(road.heading) == heading and road.end == key[0]
            )
