"""One signal's phase in every step of a window, with each switch near to where a timing has it."""

from __future__ import annotations

import math

import numpy as np

from sumo_lwre.ltm.gates import onset_steps
from sumo_lwre.milp.builder import Expr, Milp, is_constant, total, value
from sumo_lwre.model.network import TrafficModel
from sumo_lwre.model.plan import Timing
from sumo_lwre.model.signals import Signal

Move = dict[int, Expr]
"""For each number of steps d, whether a switch is at most d steps late. Past the last d, it surely is."""


class NearSwitching:
    """The greens that end in the first `free` steps may end up to `reach` steps sooner or later.

    All other switches stay, so the result joins the timing before the window and after it. It holds until `until`.
    """

    def __init__(
        self, milp: Milp, model: TrafficModel, signal: Signal, start: Timing, *, free: int, reach: int, until: float
    ) -> None:
        self._milp, self._signal, self._step, self._start = milp, signal, model.step, start
        table = start.cycles(until + 2 * signal.cycle_limit)
        self._times = start.start + np.concatenate([[0], np.cumsum(table)])
        self._steps = np.floor((self._times - model.begin) / model.step + 1e-6).astype(int).tolist()
        count, margin = len(signal.phases), signal.cycle_limit / model.step + reach
        self._near = [j for j, k in enumerate(self._steps[:-1]) if -2 * margin < k < model.steps + margin]
        self._moves: dict[int, Move] = {}
        for j in self._near:
            if j and not signal.phases[(j - 1) % count].adjustable:
                self._moves[j] = self._moves.get(j - 1, {0: 1.0})  # a clearance keeps its length
            else:
                self._moves[j] = (
                    self._move(max(-reach, -self._steps[j]), reach) if j and 0 < self._steps[j] <= free else {0: 1.0}
                )
        self._keep_limits()
        steps = range(model.steps)
        self.shown = [
            [total(self._after(j, k) - self._after(j + 1, k) for j in self._near if j % count == p) for k in steps]
            for p in range(count)
        ]

    def _move(self, earliest: int, latest: int) -> Move:
        move: Move = {d: self._milp.binary("switched") for d in range(earliest, latest)}
        for d in range(earliest + 1, latest):
            self._milp.require("onward", move[d - 1] <= move[d])
        return move | {latest: 1.0}

    def _within(self, j: int, late: int) -> Expr:
        move = self._moves.get(j, {0: 1.0})
        return move.get(late, float(late > 0))

    def _after(self, j: int, k: int) -> Expr:
        """1 if switch j has been made by step k."""
        return self._within(j, k - self._steps[j])

    def _keep_limits(self) -> None:
        """Of each phase, and of each round of the stages."""
        signal, count = self._signal, len(self._signal.phases)
        for j in self._near:
            self._between(j, j + 1, signal.phases[j % count].shortest, signal.phases[j % count].longest)
            if j + count < len(self._times):
                self._between(j, j + count, signal.least_cycle, signal.cycle_limit)

    def _between(self, first: int, second: int, least: float, most: float) -> None:
        seconds = float(self._times[second] - self._times[first])
        for a, b, spare in ((first, second, most - seconds), (second, first, seconds - least)):
            if math.isfinite(spare) and self._moves.get(a) is not self._moves.get(b):
                steps = max(0, math.floor(spare / self._step + 1e-6))
                for d, made in self._moves.get(a, {0: 1.0}).items():
                    follows = self._within(b, d + steps)
                    if not (is_constant(follows) and follows == 1):
                        self._milp.require("length", made <= follows)

    def onset(self, p: int, k: int) -> Expr:
        """1 in the first steps of phase p."""
        phases = self._signal.phases
        steps = min(onset_steps(self._step), max(1, math.ceil(phases[p].shortest / self._step - 1e-9)))
        return total(self._after(j, k) - self._after(j, k - steps) for j in self._near if j % len(phases) == p)

    def unmoved(self) -> list[tuple[Expr, float]]:
        """The values that the start's timing gives the binaries."""
        return [(made, float(d >= 0)) for move in self._moves.values() for d, made in move.items()]

    def rounded(self) -> list[tuple[Expr, float]]:
        """The loaded relaxation's median switch times. They keep the limits, since each limit orders two binaries."""
        return [(made, float(value(made) >= 0.5)) for move in self._moves.values() for made in move.values()]

    def timing(self, stride: float = 1.0) -> Timing:
        """The loaded solution, or this part of the way to it."""
        times = self._times.copy()
        for j, move in self._moves.items():
            late = min(d for d, made in move.items() if value(made) > 0.5)
            times[j] += math.floor(stride * late + 0.5) * self._step
        return Timing.from_cycles(self._start.start, np.diff(times).round(6).reshape(-1, len(self._signal.phases)))
