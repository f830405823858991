"""The plan that a rolling horizon carries from round to round, while each slot works on its own part of the time."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from sumo_lwre.model.plan import Plan, Timing
from sumo_lwre.model.safety import timing_faults
from sumo_lwre.optimizer.proposers.milps import RollingMilp
from sumo_lwre.optimizer.proposers.protocol import Proposal
from sumo_lwre.search.local import SearchTask


class RollingPlan:
    def __init__(self, task: SearchTask, parts: int, *, exact: bool) -> None:
        self.plan, self._model, self._exact = task.start, task.problem.model, exact
        self._next = [0] * parts

    def proposers(self, task: SearchTask) -> list[RollingMilp]:
        task, parts = replace(task, start=self.plan), len(self._next)
        return [RollingMilp(task, self._exact, (n, parts), first) for n, first in enumerate(self._next)]

    def learn(self, proposals: Sequence[Proposal]) -> None:
        """Each part has moved switches of its own, so the moves add up."""
        self._next = [(proposal.solved[1].next_window or 0) if proposal.solved else 0 for proposal in proposals]
        timings = dict(self.plan.timings)
        for signal in (signal for signal in self._model.network.signals if signal.id in timings):
            old, until = timings[signal.id], self._model.end + 2 * signal.cycle_limit
            tables = [timing.cycles(until) for timing in (old, *(p.plan.timings[signal.id] for p in proposals))]
            base, *moved = (table[: min(map(len, tables))] for table in tables)
            merged = Timing.from_cycles(old.start, np.round(base + sum(table - base for table in moved), 6))
            timings[signal.id] = proposals[0].plan.timings[signal.id] if any(timing_faults(signal, merged)) else merged
        self.plan = Plan(timings)
