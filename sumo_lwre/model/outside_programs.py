"""Signal programs that come as SUMO's XML and not as a plan of ours, and what looks unsafe in them."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from sumo_lwre.model.plan import Plan
from sumo_lwre.model.signals import Signal

Shown = Sequence[tuple[str, float]]
"""States in the order in which they are shown, each with its seconds."""

TOLERANCE = 0.5  # seconds


@dataclass(frozen=True)
class OutsidePrograms(Plan):
    """A file's `content`, which SUMO loads after the scenario's own files. It has no `timings`.

    `signals` are those that it gives a program, as they then run. The programs of those in `replays` list one
    run's switches. `cautions` are sentences for the verdict.
    """

    content: bytes = b""
    signals: Mapping[str, Signal] = field(default_factory=dict)
    replays: frozenset[str] = frozenset()
    cautions: tuple[str, ...] = ()


def retimed(plan: Plan) -> list[str]:
    """Return the ids of the signals that do not keep their own programs."""
    return list(plan.signals if isinstance(plan, OutsidePrograms) else plan.timings)


def hazards(own: Signal, shown: Shown) -> Iterator[str]:
    """Say where these states cut a yellow of the signal's own program, or give priority to two foes at once."""
    usual = [(phase.state, phase.duration) for phase in own.phases] * 2
    links = range(min(len(state) for state, _ in (*usual, *shown)))
    for link in links:
        needed, given = _shortest_yellow(usual, link), _shortest_yellow(shown, link)
        if given + TOLERANCE < needed < math.inf:
            yield f"a yellow of {given:g} s where its own program has {needed:g} s"
            break
    if new := _foes_with_priority(own, shown) - _foes_with_priority(own, usual):
        yield "priority for the conflicting links {} and {} at once".format(*min(new))


def _shortest_yellow(shown: Shown, link: int) -> float:
    """Return the least yellow between a green and a red of the link, which is endless if it never goes from green."""

    def colour(step: tuple[str, float]) -> str:
        return "green" if step[0][link] in "Gg" else step[0][link].lower()

    spells = [(name, sum(seconds for _, seconds in steps)) for name, steps in groupby(shown, colour)]
    shortest = math.inf
    for (first, _), (second, seconds), (third, _) in zip(spells, spells[1:], [*spells[2:], ("", 0.0)], strict=False):
        if first == "green" and second == "r":
            return 0.0
        if (first, second, third) == ("green", "y", "r"):
            shortest = min(shortest, seconds)
    return shortest


def _foes_with_priority(signal: Signal, shown: Shown) -> set[tuple[int, int]]:
    pairs = set()
    for state in {state for state, _ in shown}:
        green = {link for link, letter in enumerate(state) if letter == "G"}
        pairs |= {(link, foe) for link in green for foe in green & set(signal.groups.foes.get(link, ())) if link < foe}
    return pairs
