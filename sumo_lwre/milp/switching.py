"""One signal's phase in every step, under the safety rules and a kind of timing."""

from __future__ import annotations

import math
from itertools import groupby

import numpy as np

from sumo_lwre.ltm.gates import onset_steps
from sumo_lwre.milp.builder import Expr, Milp, total, value
from sumo_lwre.model.network import TrafficModel
from sumo_lwre.model.plan import Timing, TimingKind
from sumo_lwre.model.signals import Signal, is_green_stage

SPLIT_ROUNDING = 0.999  # steps by which a green may miss its fixed share of the cycle


def step_limits(signal: Signal, step: float) -> tuple[list[int], list[int], int]:
    """The fewest and the most whole steps of each phase, and the most of a cycle."""
    fewest = [max(1, math.ceil(phase.shortest / step - 1e-9)) for phase in signal.phases]
    cycle = max(sum(fewest), math.floor(signal.cycle_limit / step + 1e-9))
    most = [math.floor(min(phase.longest / step + 1e-9, cycle)) for phase in signal.phases]
    return fewest, list(map(max, fewest, most)), cycle


def on_grid(signal: Signal, step: float) -> bool:
    """Whether whole steps express the signal's limits, and its onsets, exactly."""
    limits = [signal.cycle_limit, *(limit for phase in signal.phases for limit in (phase.shortest, phase.longest))]
    whole = all(math.isinf(limit) or abs(limit / step - round(limit / step)) < 1e-9 for limit in limits)
    return whole and all(signal.phases[p].shortest >= onset_steps(step) * step for p in signal.stages)


class Switching:
    """`shown[p][k]` is the paper's u, for phase p. The steps run on past both ends of the window, to whole cycles.

    The rules are differences of `begun[p][k]`, the times that phase p has begun, so their relaxation is tight.
    A `cycle` timing keeps the splits of `start`.
    """

    def __init__(self, milp: Milp, model: TrafficModel, signal: Signal, kind: TimingKind, start: Timing) -> None:
        self._milp, self._model, self._signal = milp, model, signal
        self._fewest, self._most, self._limit = step_limits(signal, model.step)
        self._phases = range(len(signal.phases))
        self._least = math.ceil(signal.least_cycle / model.step - 1e-9)
        margin = max(sum(self._fewest), self._least) if kind == "free" else min(self._limit, sum(self._most))
        self._axis = range(-margin, model.steps + margin)
        self.shown = [{k: milp.binary("shown", (signal.id, p, k)) for k in self._axis} for p in self._phases]
        self._begun = [{k: milp.variable("begun", at=(signal.id, p, k)) for k in self._axis} for p in self._phases]
        self._order()
        self._durations()
        self._cycle_limit()
        if kind != "free":
            self._regularity(kind, start)

    def _require(self, family: str, relation: Expr, *at: int) -> None:
        """Add a constraint on this signal, `at` a phase, a step or both."""
        self._milp.require(family, relation, (self._signal.id, *at))

    def _ended(self, p: int, k: int) -> Expr:
        return self._begun[p + 1][k] if p + 1 in self._phases else self._begun[0][k] - 1

    def _order(self) -> None:
        """The phases come in the program's order, one at a time: the paper's u_1 + u_2 = 1."""
        cycles, last = self._begun[0], self._model.steps - 1
        for k in self._axis:
            for p in self._phases:
                self._require("order", self.shown[p][k] == self._begun[p][k] - self._ended(p, k), p, k)
                if k > self._axis[0]:
                    self._require("onward", self._begun[p][k] >= self._begun[p][k - 1], p, k)
        self._require("whole_cycles", cycles[self._axis[0]] == 1, self._axis[0])
        self._require("whole_cycles", cycles[0] >= 2, 0)
        self._require("whole_cycles", cycles[self._axis[-1]] >= cycles[last] + 1, self._axis[-1])

    def _durations(self) -> None:
        """Minimum greens and clearances: begun(k - most) <= ended(k) <= begun(k - fewest)."""
        first = self._axis[0]
        for p in self._phases:
            for k in self._axis[1:]:
                self._require("shortest", self._ended(p, k) <= self._begun[p][max(first, k - self._fewest[p])], p, k)
                if self._most[p] < self._limit and k - self._most[p] >= first:
                    self._require("longest", self._ended(p, k) >= self._begun[p][k - self._most[p]], p, k)

    def _cycle_limit(self) -> None:
        """Within the limit, a new cycle begins, and each green stage comes back. No two begin within the least."""
        for k in self._axis[self._least :] if self._least > sum(self._fewest) else ():
            self._require("least_cycle", self._begun[0][k] <= self._begun[0][k - self._least] + 1, k)
        for k in self._axis[self._limit :]:
            self._require("cycle", self._begun[0][k] >= self._begun[0][k - self._limit] + 1, k)
            for p in self._phases:
                if is_green_stage(self._signal.phases[p].state):
                    self._require("wait", self._begun[p][k] >= self._ended(p, k - self._limit) + 1, p, k)

    def _regularity(self, kind: TimingKind, start: Timing) -> None:
        """Whenever a cycle ends, its greens are the fixed ones, or have the fixed sum, or the fixed shares."""
        milp, stages, big = self._milp, self._signal.stages, self._limit
        ending = {k: self._begun[0][k] - self._begun[0][k - 1] for k in self._axis[1:]}
        lengths = [self._lengths(p, ending) for p in stages]
        green = {k: total(length[k] for length in lengths) for k in ending}
        if kind == "cycle":
            greens = start.cycles(self._model.end)[:, stages].sum(axis=0)
            for p, share, length in zip(stages, (greens / greens.sum()).tolist(), lengths, strict=True):
                for k, ends in ending.items():
                    self._require("fixed_share", length[k] - share * green[k] <= SPLIT_ROUNDING * ends, p, k)
                    self._require("fixed_share", share * green[k] - length[k] <= SPLIT_ROUNDING * ends, p, k)
            return
        steady: dict[tuple[int, ...], dict[int, Expr]]
        steady = {(p,): length for p, length in zip(stages, lengths, strict=True)} if kind == "fixed" else {(): green}
        for stage, length in steady.items():
            fixed = milp.variable("fixed_length", big, integer=True, at=(self._signal.id, *stage))
            for k, ends in ending.items():
                self._require("fixed_length", length[k] <= fixed, *stage, k)
                self._require("fixed_length", length[k] >= fixed - big * (1 - ends), *stage, k)

    def _lengths(self, p: int, ending: dict[int, Expr]) -> dict[int, Expr]:
        """The steps that phase p had in the cycle that ends just before step k; 0 if none ends there."""
        milp, big, name = self._milp, self._most[p], self._signal.id
        so_far, lengths = milp.variable("so_far", big, at=(name, p, self._axis[0])), {}
        for k, ends in ending.items():
            lengths[k] = milp.variable("length", big, at=(name, p, k))
            kept = milp.variable("so_far", big, at=(name, p, k))
            self._require("length", lengths[k] + kept == so_far, p, k)
            self._require("length", lengths[k] <= big * ends, p, k)
            self._require("length", kept <= big * (1 - ends), p, k)
            so_far = kept + self.shown[p][k]
        return lengths

    def onset(self, p: int, k: int) -> Expr:
        """1 in the first steps of phase p."""
        steps = min(onset_steps(self._model.step), self._fewest[p])
        return self._begun[p][k] - self._begun[p][k - steps]

    def pattern(self, timing: Timing) -> list[tuple[Expr, float]]:
        """The values that a timing gives the binaries within the window."""
        phases = timing.phases(self._model.begin, self._model.steps, self._model.step)
        return [(self.shown[p][k], float(p == phase)) for k, phase in enumerate(phases) for p in self._phases]

    def chosen(self) -> list[Expr]:
        """The binaries that are 1 in the loaded solution, as far as they act on the window."""
        steps = range(max(self._axis[0], 1 - onset_steps(self._model.step)), self._model.steps)
        return [shown[k] for k in steps for shown in self.shown if value(shown[k]) > 0.5]

    def timing(self) -> Timing:
        """The loaded solution."""
        model, count = self._model, len(self._phases)
        phases = np.array([[value(shown[k]) for k in self._axis] for shown in self.shown]).argmax(axis=0)
        starts = np.flatnonzero((phases[1:] == 0) & (phases[:-1] != 0)) + self._axis[1]
        first, last = starts[starts <= 0][-1], starts[starts >= model.steps][0]
        runs = [len(list(run)) for _, run in groupby(phases[first - self._axis[0] : last - self._axis[0]])]
        table = np.reshape(runs, (-1, count)) * float(model.step)
        for p, phase in enumerate(self._signal.phases):
            # A clearance that is no whole number of steps keeps its length, and a green takes the rest.
            if not phase.adjustable:
                if self._signal.stages:
                    table[:, min(self._signal.stages, key=lambda s: (p - s) % count)] += table[:, p] - phase.shortest
                table[:, p] = phase.shortest
        return Timing.from_cycles(model.begin + first * model.step, table.tolist())
