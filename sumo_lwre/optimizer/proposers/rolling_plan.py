"""What a rolling horizon carries from round to round, while each proposer works on its own part of the time."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from sumo_lwre.model.plan import Plan, Timing
from sumo_lwre.model.safety import timing_faults
from sumo_lwre.optimizer.proposers.milps import RollingMilp
from sumo_lwre.optimizer.proposers.protocol import Proposal, Proposer
from sumo_lwre.search.local import SearchTask


@dataclass(frozen=True)
class RollingProgress:
    """The window at which each part of the time goes on, and the `plan` so far, if only rolling MILPs worked on it."""

    next_windows: Mapping[tuple[int, int], int] = field(default_factory=dict)
    plan: Plan | None = None

    def after(self, proposers: Sequence[Proposer], proposals: Sequence[Proposal]) -> RollingProgress:
        """Return how far the horizon has come after a round of these proposers."""
        next_windows, rolling = dict(self.next_windows), []
        for proposer, proposal in zip(proposers, proposals, strict=True):
            if isinstance(proposer, RollingMilp) and proposal.solved:
                next_windows[proposer.part] = proposal.solved.report.next_window or 0
                rolling.append(proposal.plan)
        if len(rolling) < len(proposers):
            return RollingProgress(next_windows)
        return RollingProgress(next_windows, _merged(proposers[0].task, rolling))


def _merged(task: SearchTask, plans: Sequence[Plan]) -> Plan:
    """Add up the changes that these plans made to the task's start, each to switches of its own."""
    model, timings = task.problem.model, dict(task.start.timings)
    for signal in model.network.signals:
        if signal.id not in timings:
            continue
        old, until = timings[signal.id], model.end + 2 * signal.cycle_limit
        tables = [timing.cycles(until) for timing in (old, *(plan.timings[signal.id] for plan in plans))]
        before, *moved = (table[: min(map(len, tables))] for table in tables)
        cycles = np.round(before + sum(table - before for table in moved), 6)
        merged = replace(Timing.from_cycles(old.start, cycles), phasing=old.phasing)
        timings[signal.id] = plans[0].timings[signal.id] if any(timing_faults(signal, merged)) else merged
    return Plan(timings)
