"""Proposals by search from one plan."""

from __future__ import annotations

import time
from dataclasses import dataclass

from sumo_lwre.model.plan import Plan
from sumo_lwre.optimizer.proposers.protocol import Effort, Proposal
from sumo_lwre.search.free import anneal
from sumo_lwre.search.local import SearchTask


@dataclass(frozen=True)
class LocalSearch:
    """Over cycles, splits and offsets."""

    task: SearchTask

    def propose(self, effort: Effort) -> Proposal:
        return Proposal(effort.search(self.task, effort.left).plan)


@dataclass(frozen=True)
class Annealing:
    """Over single switches."""

    task: SearchTask

    def propose(self, effort: Effort) -> Proposal:
        def work(earlier: int | None) -> tuple[Plan, int]:
            task, deadline = self.task, None if earlier is not None else time.monotonic() + effort.left
            most = 10**9 if earlier is None else earlier
            plan, batches = anneal(task.problem, task.start, seed=task.seed, batches=most, deadline=deadline)
            effort.batches += batches
            return plan, batches

        return Proposal(effort.step(work), periodic=False)
