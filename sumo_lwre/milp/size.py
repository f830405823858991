"""How large the step-level MILP of a problem would be."""

from __future__ import annotations

from sumo_lwre.model.problem import Problem

SMALL = 20_000
"""The `size` up to which HiGHS can be expected to give a useful bound within a minute."""
LARGEST = 60_000
"""The `size` beyond which `solve_steps` uses coarse steps."""


def size(problem: Problem) -> int:
    """Roughly the number of constraints in the step-level MILP."""
    network = problem.model.network
    phases = sum(len(signal.phases) for signal in network.signals if not signal.left_alone)
    return problem.model.steps * (3 * len(network.links) + 2 * len(network.movements) + 4 * phases)
