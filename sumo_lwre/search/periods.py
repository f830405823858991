"""Try other splits in many periods at once.

A change of splits shows in its own period and those beside it, so one plan of a batch can carry a change in
every third period, and each is credited with the delay around it.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from sumo_lwre.ltm.vector import WIDTH
from sumo_lwre.model.problem import Problem
from sumo_lwre.search.moves import Changes, Moves, changed_periods, patched
from sumo_lwre.search.space import SignalTiming, Solution, Space

STRIDE = 3
VARIATION_COST = 2e-4  # of a signal's cost, for each second that a green changes from one period to the next
PHASING_COST = 0.01  # of a signal's cost, so that no phasing changes for next to nothing


def surcharge(setting: SignalTiming) -> float:
    changes = (abs(a - b) for old, new in pairwise(setting.rows) if old != new for a, b in zip(old, new, strict=True))
    return VARIATION_COST * sum(changes) + PHASING_COST * bool(setting.phasing)


def judged_by_delay(problem: Problem, space: Space) -> list[int]:
    """The signals at which nothing but the delay is at stake."""
    limits = [cap.edges for cap in problem.caps] + [bound.edges for bound in problem.equity]
    if problem.objective.name != "delay" or problem.objective.edges or not all(limits):
        return []
    limited = set(space.model.network.links_of(edge for edges in limits for edge in edges))
    return [s for s in space.timed if limited.isdisjoint(space.approaches[s])]


def merged(base: Solution, changes: Sequence[Changes], periods: Mapping[int, int]) -> Changes:
    """Changes at different signals, or in periods of one signal that do not follow each other, as one."""
    result: Changes = {}
    for change in changes:
        for s, new in change.items():
            count = periods.get(s, 1)
            result[s] = patched(result[s], new, changed_periods(base[s], new, count), count) if s in result else new
    return result


class PeriodTrials:
    """`trials` has the changes to try for each cell: one of the `centres` in one period."""

    def __init__(self, moves: Moves, base: Solution, centres: Sequence[int]) -> None:
        self.base = base
        self.cells = [
            (r, s, n)
            for r, s in enumerate(centres)
            for n in range(moves.random.randrange(min(STRIDE, moves.periods[s])), moves.periods[s], STRIDE)
        ]
        self.trials = [[moves.in_period(base[s], s, n) for _ in range(WIDTH - 1)] for _, s, n in self.cells]

    def credits(
        self,
        delay: NDArray[np.float64],
        period: NDArray[np.float64],
        region: NDArray[np.int64],
        costs: Mapping[int, float],
    ) -> list[NDArray[np.float64]]:
        """What each trial added to the merit.

        `delay` is [lane, interval, link], with the base in lane 0. `period` is each interval's, `region` each
        link's nearest centre, and `costs` each signal's cost.
        """
        result = []
        for (r, s, n), trials in zip(self.cells, self.trials, strict=True):
            seconds = delay[:, np.abs(period - n) <= STRIDE // 2][:, :, region == r].sum(axis=(1, 2))
            extra = np.array([surcharge(trial.get(s, self.base[s])) for trial in trials]) - surcharge(self.base[s])
            result.append((seconds[1:] - seconds[0] + extra * costs[s]) * [bool(trial) for trial in trials])
        return result
