"""Join counted turns into trips: whoever leaves one junction makes a turn at the next, while its count lasts."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from sumo_lwre.inputs.routing import Route
from sumo_lwre.inputs.turns import open_turns
from sumo_lwre.model.roads import Roads

STRAIGHT_RUN = 1000.0  # metres that vehicles drive straight on where nothing was counted
LONGEST_GAP = 5000.0  # the same, to another counted junction
NOT_COUNTED = -1


class Chains:
    """For one class of vehicle, which cannot make the turns that are `closed`."""

    def __init__(self, turns: Sequence[Route], roads: Roads, vehicle_class: str) -> None:
        self._turns, self._roads, open_ways = turns, roads, open_turns(roads, vehicle_class)
        self.closed = [t for t, turn in enumerate(turns) if not all(pair in open_ways for pair in pairwise(turn))]
        ahead, behind = _straight_on({pair: ways[0].direction for pair, ways in open_ways.items()}, turns)
        starting, self._ending = defaultdict(list), defaultdict(list)
        for t, turn in ((t, turn) for t, turn in enumerate(turns) if t not in self.closed):
            starting[turn[0]].append(t)
            self._ending[turn[-1]].append(t)
        # From each exit: the turns that can be made next, each with the edges on the way to it.
        self._onward: dict[str, dict[int, Route]] = {}
        for edge in self._ending:
            run = (edge, *self._run(edge, ahead, LONGEST_GAP))
            self._onward[edge] = {t: run[1 : n + 1] for n, own in enumerate(run) for t in starting.get(own, ())}
        self._before = [tuple(self._run(turn[0], behind, STRAIGHT_RUN))[::-1] for turn in turns]
        self._after = [tuple(self._run(turn[-1], ahead, STRAIGHT_RUN)) for turn in turns]
        number = {turn: t for t, turn in enumerate(turns)}
        parts = [{turn[a:b] for a in range(len(turn)) for b in range(a + 2, len(turn) + 1)} - {turn} for turn in turns]
        self._within = [(t, number[part]) for t, own in enumerate(parts) for part in own if part in number]
        self._within.sort(key=lambda pair: -len(turns[pair[0]]))
        self._routes: dict[tuple[int, ...], list[Route]] = {}

    @property
    def links(self) -> list[tuple[list[int], list[int]]]:
        """For each street between two counted junctions, the turns that lead onto it and those at its other end."""
        return [(self._ending[edge], list(onward)) for edge, onward in self._onward.items() if onward]

    def _run(self, edge: str, steps: Mapping[str, str], metres: float) -> Iterator[str]:
        seen = {edge}
        while metres > 0 and edge in steps and steps[edge] not in seen:
            edge = steps[edge]
            seen.add(edge)
            metres -= self._roads.edges[edge].length
            yield edge

    def routes(self, volumes: NDArray[np.int64], random: np.random.Generator) -> Iterator[Route]:
        """One for each vehicle, so that every turn has its volume. Through traffic may use a turn `NOT_COUNTED`."""
        wanted = np.maximum(volumes, 0)
        wanted[self.closed] = 0
        for whole, part in self._within:
            wanted[part] = max(0, wanted[part] - wanted[whole])
        # Each passage of a turn has a number. Those that have yet to be joined wait by exit, and by turn.
        turn_of, ends = np.repeat(np.arange(len(wanted)), wanted).tolist(), np.cumsum(wanted).tolist()
        unreached = [list(range(end - own, end)) for end, own in zip(ends, wanted.tolist(), strict=True)]
        leaving = {edge: [n for t in own for n in unreached[t]] for edge, own in self._ending.items()}
        following: dict[int, int] = {}

        def join(edge: str, turns: Sequence[int]) -> list[tuple[int, int]]:
            entering, left = [n for t in turns for n in unreached[t]], leaving[edge]
            random.shuffle(entering)
            random.shuffle(left)
            pairs = list(zip(left, entering, strict=False))
            del left[: len(pairs)]
            for t in turns:
                unreached[t] = [n for n in entering[len(pairs) :] if turn_of[n] == t]
            return pairs

        for edge, onward in self._onward.items():
            following.update(join(edge, list(onward)))
        for edge, onward in self._onward.items():
            for t in (t for t in onward if volumes[t] == NOT_COUNTED):
                for before, after in join(edge, list(self._onward[self._turns[t][-1]])):
                    following[before], following[len(turn_of)] = len(turn_of), after
                    turn_of.append(t)
        for chain in _chains(following, len(turn_of)):
            if (turns := tuple(turn_of[n] for n in chain)) not in self._routes:
                self._routes[turns] = list(self._driven(turns))
            yield from self._routes[turns]

    def _driven(self, chain: Sequence[int]) -> Iterator[Route]:
        """A chain that would drive round a block is cut into two trips."""
        turns = self._turns
        route = self._before[chain[0]] + turns[chain[0]]
        for before, t in pairwise(chain):
            added = self._onward[turns[before][-1]][t] + turns[t][1:]
            if set(route).isdisjoint(added):
                route += added
            else:
                yield route
                route = self._before[t] + turns[t]
        yield route + self._after[chain[-1]]


def _chains(following: Mapping[int, int], count: int) -> Iterator[list[int]]:
    """First those with a beginning. What is left then runs in circles."""
    reached, done = set(following.values()), bytearray(count)
    for n in (*(n for n in range(count) if n not in reached), *reached):
        chain = []
        while n >= 0 and not done[n]:
            done[n] = True
            chain.append(n)
            n = following.get(n, -1)
        yield from [chain] if chain else ()


def _straight_on(
    directions: Mapping[tuple[str, str], str], turns: Sequence[Route]
) -> tuple[dict[str, str], dict[str, str]]:
    """Where nothing was counted, each edge's natural successor and predecessor."""
    counted = {pair for turn in turns for pair in pairwise(turn)}
    approaches, exits = ({turn[end] for turn in turns if len(turn) == 2} for end in (0, -1))
    onward = {pair: direction for pair, direction in directions.items() if direction not in "tT"}
    choices, feeders = Counter(edge for edge, _ in onward), Counter(edge for _, edge in onward)
    free = [
        (a, b, way == "s")
        for (a, b), way in onward.items()
        if (a, b) not in counted and a not in approaches and b not in exits
    ]
    ahead = {a: b for a, b, straight in free if straight or choices[a] == 1}
    return ahead, {b: a for a, b, straight in free if straight or feeders[b] == 1}
