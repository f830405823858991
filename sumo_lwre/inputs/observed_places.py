"""Find the corridor or the lanes that a row of observations names."""

from __future__ import annotations

import re

from sumo_lwre.inputs.corridor_text import along_street, between_signals
from sumo_lwre.inputs.faults import quoted
from sumo_lwre.inputs.signal_ids import signal_id
from sumo_lwre.model.compass import POINTS, in_words
from sumo_lwre.model.corridor import Corridor, Ways
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.junctions import Approach, LaneGroup, signal_approaches
from sumo_lwre.model.scenario import Scenario

_TURNS = {"l": "left", "t": "through", "r": "right", "u": "U-turn"}
_TURN_WORDS = {"left": "l", "through": "t", "thru": "t", "straight": "t", "right": "r", "uturn": "u"}
_MOVEMENT = re.compile(r"(ne|nw|se|sw|n|e|s|w)b(\d?)([ltru]*)")


def _movement(text: str) -> tuple[str, list[str]]:
    """Return the approach's code and the kinds of turn, from the likes of EB, EBT, NB2L or "eastbound left"."""
    short = re.sub(r"[\s_-]|turn$", "", text.casefold().replace("u-turn", "u"))
    for point in sorted(POINTS, key=len, reverse=True):
        short = short.replace(in_words(point), point.lower())
    for word, letter in _TURN_WORDS.items():
        short = short.replace(word, letter)
    if not (found := _MOVEMENT.fullmatch(short)):
        raise InputError(f"the movement {quoted(text)} is not like EB, EBT or NBL")
    return f"{found[1].upper()}B{found[2]}", [_TURNS[letter] for letter in found[3]]


class Places:
    """Each method returns the place in words too. It raises `InputError` unless the text fits exactly one."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario, self._ways = scenario, Ways(scenario)
        self._corridors: dict[tuple[str, str], list[Corridor]] = {}

    def corridor(self, start: str, end: str, direction: str) -> tuple[str, Corridor]:
        """Find the way between two signals or, without an `end`, along the street `start` in a direction."""
        scenario, ways = self._scenario, self._ways
        if (start, end) not in self._corridors:
            there = [between_signals(start, end, scenario, ways)] if end else along_street(start, scenario, ways)
            self._corridors[start, end] = there
        found = self._corridors[start, end]
        heading = in_words(_movement(direction)[0].rstrip("0123456789")) if direction else ""
        # A skewed street has one heading here, and may have the other half of "northeast" on the sheet.
        fitting = [way for way in found if not heading or way.heading.removesuffix("bound") in heading]
        if len(fitting) != 1:
            runs = " and ".join(way.heading for way in found)
            raise InputError(f"that corridor runs {runs}; give {'one of these' if found[1:] else 'that'} as movement")
        return fitting[0].title(scenario.names), fitting[0]

    def lanes(self, at: str, movement: str, *, one_group: bool) -> tuple[str, tuple[LaneGroup, ...]]:
        """Find the lane groups of a movement at a signal. For `one_group`, a bare approach means its through lanes."""
        signal = signal_id(at, self._scenario)
        approaches = signal_approaches(self._scenario.roads).get(signal, ())
        label, codes = self._scenario.names.label(signal), ", ".join(approach.code for approach in approaches)
        if not movement:
            raise InputError(f"needs a movement, such as EBT; {label} has the approaches {codes}")
        code, kinds = _movement(movement)
        fitting = [own for own in approaches if own.code == code]
        fitting = fitting or [own for own in approaches if own.heading == code and not own.inner]
        if len(fitting) != 1:
            raise InputError(f"{label} has the approaches {codes}, and {quoted(movement)} is not one of them")
        groups = _groups(fitting[0], kinds or (["through"] if one_group and fitting[0].groups[1:] else []))
        if not groups:
            raise InputError(f"{label} has no lane for {quoted(movement)}")
        if one_group and groups[1:]:
            raise InputError(f"{quoted(movement)} at {label} has several groups of lanes; name one turn")
        return f"{code}{''.join(kind[0].upper() for kind in kinds)} at {label}", groups


def _groups(approach: Approach, kinds: list[str]) -> tuple[LaneGroup, ...]:
    return tuple(group for group in approach.groups if not kinds or any(turn.kind in kinds for turn in group.turns))
