"""The MILP that coordinates: each signal takes the cycle and splits of one of several plans, and an offset."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sumo_lwre.milp.builder import Expr, Milp, total, value
from sumo_lwre.milp.performance import POSITIONS, Pair, Performance
from sumo_lwre.milp.solver import Solver
from sumo_lwre.model.problem import Problem

GAP = 0.005
MAX_NODES = 20
OVERRUN_WEIGHT = 10.0  # 1% over a cap costs as much as 10% of the objective


class Combination(NamedTuple):
    """For each signal, the number of its plan and its position."""

    chosen: dict[int, tuple[int, int]]
    gap: float
    timed_out: bool


class CoordinationModel:
    """x[s][j, g] is 1 if signal s runs as in plan j, moved by g positions."""

    def __init__(self, milp: Milp, problem: Problem, options: Sequence[Performance]) -> None:
        self._milp, self._options = milp, options
        self._terms: list[tuple[Expr, np.ndarray]] = []
        self.x = {s: self._choose(s) for s in options[0].own}
        for pair in sorted({pair for option in options for pair in option.pairs}):
            self._relate(pair)
        self._share_cycles(problem)
        cost, *grams = (total(x * float(row[n]) for x, row in self._terms) for n in range(1 + len(problem.caps)))
        scale = abs(sum(float(table[0, 0]) for table in options[0].own.values()))
        for cap, emitted in zip(problem.caps, grams, strict=True):
            excess = milp.variable("excess")
            milp.require("cap", emitted * (1 / max(cap.limit, 1e-3)) - 1 <= excess)
            cost = cost + OVERRUN_WEIGHT * scale * excess
        milp.minimise(cost)

    def _choose(self, s: int) -> dict[tuple[int, int], Expr]:
        own = {(j, g): self._milp.binary("timing") for j, option in enumerate(self._options) for g in option.positions}
        self._milp.require("one_timing", total(own.values()) == 1)
        self._terms += [(x, self._options[j].own[s][g]) for (j, g), x in own.items()]
        return own

    def _takes(self, s: int, j: int) -> Expr:
        return total(self.x[s][j, g] for g in self._options[j].positions)

    def _position(self, s: int) -> Expr:
        return total(g * x for (_, g), x in self.x[s].items())

    def _relate(self, pair: Pair) -> None:
        """If both take plan j, y[j, d] tells their difference: position(t) - position(s) = d - POSITIONS wraps."""
        milp, (s, t), differences = self._milp, pair, []
        for j, option in enumerate(self._options):
            if pair in option.pairs:
                reached = sorted({(b - a) % POSITIONS for a in option.positions for b in option.positions})
                own = [(d, milp.binary("difference")) for d in reached]
                both = total(y for _, y in own)
                milp.require("in_step", both <= self._takes(s, j))
                milp.require("in_step", both <= self._takes(t, j))
                milp.require("in_step", both >= self._takes(s, j) + self._takes(t, j) - 1)
                self._terms += [(y, option.pairs[pair][d]) for d, y in own]
                differences += own
        free, wraps = milp.variable("out_of_step"), milp.binary("wraps")
        milp.require("out_of_step", free <= (POSITIONS - 1) * (1 - total(y for _, y in differences)))
        apart = free + total(d * y for d, y in differences) - POSITIONS * wraps
        milp.require("loop", self._position(t) - self._position(s) == apart)

    def _share_cycles(self, problem: Problem) -> None:
        first: dict[str, int] = {}
        for s in self.x:
            if (group := problem.model.network.signals[s].cycle_group) and first.setdefault(group, s) != s:
                for j in range(len(self._options)):
                    self._milp.require("common_cycle", self._takes(s, j) == self._takes(first[group], j))

    def unmoved(self) -> list[tuple[Expr, float]]:
        """The values that the first plan gives x."""
        return [(x, float(key == (0, 0))) for own in self.x.values() for key, x in own.items()]


def choose_timings(problem: Problem, options: Sequence[Performance], deadline: float) -> Combination:
    milp = Milp()
    model = CoordinationModel(milp, problem, options)
    solver = Solver(milp, mip_max_nodes=MAX_NODES)
    start = solver.solve(np.inf, fixed=model.unmoved()).points[-1]
    outcome = solver.solve(deadline, gap=GAP, start=start)
    solver.load(outcome.points[-1] if outcome.points else start)
    chosen = {s: next(key for key, x in own.items() if value(x) > 0.5) for s, own in model.x.items()}
    gap = min(1.0, (outcome.objective - outcome.bound) / max(abs(outcome.objective), 1.0)) if outcome.points else 1.0
    return Combination(chosen, gap, outcome.timed_out)
