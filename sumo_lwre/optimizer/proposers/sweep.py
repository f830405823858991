"""A sweep over common cycles, by successive halving."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import median

import numpy as np

from sumo_lwre.model.plan import Plan
from sumo_lwre.optimizer.proposers.protocol import Effort, Proposal
from sumo_lwre.scoring.score import Scorer
from sumo_lwre.search.local import SearchTask
from sumo_lwre.search.sketch import sketch
from sumo_lwre.search.space import Solution, Space

SKETCH_SHARE, HALF_SHARE = 0.35, 0.3  # of the time: for all starts on the sketch, and for the better half
LEAST_BATCHES = 4  # on the whole model, or their time on the sketch; a start that would get fewer is left out


@dataclass(frozen=True)
class CycleSweep:
    """Tunes each of the `starts` at its own cycles. Each district then takes the cycle that suits it best."""

    task: SearchTask
    starts: Sequence[Plan]

    def propose(self, effort: Effort) -> Proposal:
        order = np.argsort(Scorer(self.task.problem).scores(self.starts).cost, kind="stable")
        affordable = int(SKETCH_SHARE * effort.left / (LEAST_BATCHES * max(effort.seconds - effort.left, 1e-3)))
        count = effort.step(lambda earlier: 2 * (earlier or max(1, affordable),))
        plans, left_out = [self.starts[n] for n in order[:count]], [self.starts[n] for n in order[count:]]
        held = replace(self.task, hold_cycles=True, perturb=False, elite=())
        rough, each = replace(held, problem=sketch(held.problem)), SKETCH_SHARE * effort.left / len(plans)
        plans = [effort.search(replace(rough, start=plan), each).plan for plan in plans]
        # The sketch flatters short cycles, so the whole model ranks them.
        plans = [plans[n] for n in np.argsort(Scorer(held.problem).scores(plans).cost, kind="stable")]
        half = (len(plans) + 1) // 2
        tuned = [effort.search(replace(held, start=plan), HALF_SHARE * effort.seconds / half) for plan in plans[:half]]
        plans[:half] = [found.plan for found in sorted(tuned, key=lambda found: found.merit)]
        best = effort.search(replace(self.task, start=plans[0], elite=[*plans, *self.task.elite]), effort.left)
        return Proposal(best.plan, runners_up=[*plans, *left_out])


def at_common_cycles(space: Space, count: int, longest: float) -> list[Plan]:
    """The own programs at each common cycle, and the same with the fewest stages where the phasing may change."""
    own = space.settings(Plan())
    lean = space.fewest_stages(own)
    return [
        plan for start in ([own] if lean == own else [own, lean]) for plan in _at_cycles(space, start, count, longest)
    ]


def _at_cycles(space: Space, own: Solution, count: int, longest: float) -> list[Plan]:
    """These timings, and the same at even cycles in equal ratios, from just over the shortest to the longest."""
    signals = [space.signal(s, setting) for s, setting in own.items()]
    high = median(min(signal.longest_cycle, max(longest, 2 * signal.shortest_cycle)) for signal in signals)
    bare = (max(signal.least_cycle, sum(phase.shortest for phase in signal.phases) + 10) for signal in signals)
    low = min(median(bare), high)
    cycles = sorted({float(2 * (cycle // 2)) for cycle in np.geomspace(low, high + 1e-6, count)})
    stretched = ({s: space.at_cycle(s, setting, cycle) for s, setting in own.items()} for cycle in cycles)
    return [space.plan(settings) for settings in (own, *stretched)]
