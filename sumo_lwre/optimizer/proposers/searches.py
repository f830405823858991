"""Proposals by search from one plan."""

from __future__ import annotations

import time
from dataclasses import dataclass, replace

from sumo_lwre.model.plan import Plan
from sumo_lwre.optimizer.proposers.protocol import Effort, Proposal, Proposer
from sumo_lwre.scoring.held_phasing import HeldPhasing
from sumo_lwre.search.free import anneal
from sumo_lwre.search.local import SearchTask

POLISHING_SHARE = 0.3  # of the time


@dataclass(frozen=True)
class LocalSearch:
    """Searches over cycles, splits and offsets."""

    task: SearchTask

    def propose(self, effort: Effort) -> Proposal:
        return Proposal(effort.search(self.task, effort.left).plan)


@dataclass(frozen=True)
class Polished:
    """Lets a MILP propose a plan, and the local search go on from there."""

    milp: Proposer

    @property
    def task(self) -> SearchTask:
        return self.milp.task

    def propose(self, effort: Effort) -> Proposal:
        with effort.keeping(POLISHING_SHARE):
            proposal = self.milp.propose(effort)
        return replace(proposal, plan=effort.search(replace(self.task, start=proposal.plan), effort.left).plan)


@dataclass(frozen=True)
class Shift:
    """Makes all signals later by a `share` of the longest cycle, and then tunes them at the same cycles.

    That keeps their coordination, and changes nothing on other days. But platoons may come from signals outside the
    network, which the model's smoothed demand hardly shows, so SUMO has to try.
    """

    task: SearchTask
    share: float

    def propose(self, effort: Effort) -> Proposal:
        timings = self.task.start.timings
        seconds = round(self.share * max(timing.blocks[0].cycle for timing in timings.values()))
        shifted = Plan(
            {name: replace(t, start=t.start - (-seconds) % t.blocks[0].cycle) for name, t in timings.items()}
        )
        task = replace(self.task, start=shifted, hold_cycles=True, perturb=False, elite=())
        return Proposal(effort.search(task, effort.left).plan)


@dataclass(frozen=True)
class Annealing:
    """Moves single switches, by simulated annealing."""

    task: SearchTask

    def propose(self, effort: Effort) -> Proposal:
        def work(earlier: int | None) -> tuple[Plan, int]:
            task, deadline = self.task, None if earlier is not None else time.monotonic() + effort.left
            most = 10**9 if earlier is None else earlier
            held = HeldPhasing(task.problem, task.start)
            start = held.inside(task.start)
            plan, batches = anneal(held.problem, start, seed=task.seed, batches=most, deadline=deadline)
            effort.batches += batches
            return held.outside(plan), batches

        return Proposal(effort.step(work), periodic=False)
