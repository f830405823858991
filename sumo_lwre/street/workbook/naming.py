"""The names by which the workbook knows a street's signals, approaches, movements and crosswalks."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from sumo_lwre.inputs.faults import closest, quoted
from sumo_lwre.model.compass import POINTS, in_words
from sumo_lwre.model.names import folded
from sumo_lwre.model.street_names import junction_score
from sumo_lwre.street.description import Intersection, PedestrianCrossing, Road, Street, TurningMovement

CrossingKey = tuple[str, int]  # a junction's id, and a crossing's place in it


@dataclass(frozen=True)
class NamedSignal:
    """A controller with all its `junctions`. Its `approaches` are by code, and its `crosswalks` by arm."""

    id: str
    name: str
    junctions: tuple[Intersection, ...]
    approaches: Mapping[str, Road]
    crosswalks: Mapping[str, CrossingKey]

    def movements_of(self, road: Road, *, left_hand: bool) -> dict[str, TurningMovement]:
        """Return an approach's movements by their turns, from left to right."""
        own = (m for junction in self.junctions for m in junction.movements if m.approach == road.id)
        return {m.turn: m for m in sorted(own, key=lambda m: turn_rank(m.turn, left_hand=left_hand))}

    def approach(self, text: str) -> Road:
        """Return the approach that a cell names. Raises `ValueError` with the choices."""
        words = {in_words(point): point for point in POINTS}
        code = re.sub(r"[a-z]+bound", lambda word: words.get(word[0], word[0]), re.sub(r"[\s-]", "", text.casefold()))
        if code.upper() not in self.approaches:
            raise ValueError(f"{self.name} has no approach {quoted(text)}, but {', '.join(self.approaches)}")
        return self.approaches[code.upper()]


def turn_rank(turn: str, *, left_hand: bool) -> int:
    """Return a number that rises from left to right."""
    steps = int(turn[1:] or 1)
    return {"U": 100 if left_hand else -100, "L": -steps, "T": 0, "R": steps}[turn[0]]


class Naming:
    """`signals` are by id. The names and codes that are `known`, by id, overrule those that would be chosen now."""

    def __init__(self, street: Street, known: Mapping[str, str], known_codes: Mapping[str, str]) -> None:
        members = {plan.id: plan.junctions for plan in street.controllers.values()}
        run = {junction for junctions in members.values() for junction in junctions}
        members |= {j.id: (j.id,) for j in street.junctions.values() if j.kind == "signal" and j.id not in run}
        junctions = {key: tuple(street.junctions[own] for own in ids) for key, ids in members.items()}
        names = _unique_names({key: _name(street, own) for key, own in junctions.items()})
        self.signals = {
            key: _named(street, key, known.get(key, names[key]), own, known_codes) for key, own in junctions.items()
        }
        self._by_name = {folded(signal.name): signal for signal in self.signals.values()}

    def signal(self, text: str) -> NamedSignal:
        """Return the signal that a cell names: as written, by its id, or by two streets. Raises `ValueError`."""
        if found := self._by_name.get(folded(text)) or self.signals.get(text):
            return found
        scores = {
            key: junction_score(text, {road.name for road in signal.approaches.values()} - {""})
            for key, signal in self.signals.items()
        }
        best = [key for key, score in scores.items() if 0 < score == max(scores.values())]
        if len(best) != 1:
            hint = closest(text, (signal.name for signal in self.signals.values()))
            raise ValueError(f"{'several signals are' if best else 'no signal is'} called {quoted(text)}{hint}")
        return self.signals[best[0]]

    @property
    def names(self) -> dict[str, str]:
        return {key: signal.name for key, signal in self.signals.items()}

    @property
    def codes(self) -> dict[str, str]:
        return {road.id: code for signal in self.signals.values() for code, road in signal.approaches.items()}


def _roads(street: Street, junctions: Sequence[Intersection]) -> list[Road]:
    approaches = dict.fromkeys(movement.approach for junction in junctions for movement in junction.movements)
    return [street.roads[road] for road in approaches if street.roads[road].lanes]


def _name(street: Street, junctions: Sequence[Intersection]) -> str:
    streets = dict.fromkeys(road.name for road in _roads(street, junctions) if road.name)
    return " ".join((junctions[0].name or " & ".join(list(streets)[:3])).split())


def _unique_names(names: Mapping[str, str]) -> dict[str, str]:
    """A signal whose streets do not tell it from all others goes by its id too."""
    uses = Counter(map(folded, names.values()))
    return {
        key: name if name and uses[folded(name)] == 1 else f"{name} ({key})" if name else key
        for key, name in names.items()
    }


def heading_of(text: str) -> str:
    """Return a direction as one of `POINTS`. Synchro writes the diagonals without a B."""
    return text if text in POINTS else f"{text}B" if f"{text}B" in POINTS else POINTS[0]


def _numbered(words: Iterable[str]) -> list[str]:
    """Number the words that come more than once."""
    every, seen = list(words), defaultdict[str, int](int)
    numbered = []
    for word in every:
        seen[word] += 1
        numbered.append(f"{word}{seen[word]}" if every.count(word) > 1 else word)
    return numbered


def _named(
    street: Street, key: str, name: str, junctions: tuple[Intersection, ...], known_codes: Mapping[str, str]
) -> NamedSignal:
    roads = sorted(_roads(street, junctions), key=lambda road: POINTS.index(heading_of(road.heading)))
    codes = _numbered(heading_of(road.heading) for road in roads)
    approaches = {known_codes.get(road.id, code): road for code, road in zip(codes, roads, strict=True)}
    crossings = {(j.id, n): crossing for j in junctions for n, crossing in enumerate(j.crossings)}
    opposite = (POINTS[POINTS.index(arm_heading(street, own, where[0])) - 4] for where, own in crossings.items())
    arms = _numbered(in_words(heading.removesuffix("B")) for heading in opposite)
    return NamedSignal(key, name, junctions, approaches, dict(zip(arms, crossings, strict=True)))


def arm_heading(street: Street, crossing: PedestrianCrossing, junction: str) -> str:
    """Return the heading of the traffic that arrives, or would arrive, on the arm of a crossing."""
    roads = [street.roads[road] for road in crossing.roads if road in street.roads]
    if arriving := [road.heading for road in roads if road.end == junction]:
        return heading_of(arriving[0])
    if crossing.heading or not roads:
        return heading_of(crossing.heading)
    return POINTS[POINTS.index(heading_of(roads[0].heading)) - 4]
