"""Simulated annealing over single switches: the paper's free timing, on any network."""

from __future__ import annotations

import time
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count
from random import Random

import numpy as np
from numpy.typing import NDArray

from sumo_lwre.ltm.vector import WIDTH
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.problem import Problem
from sumo_lwre.scoring.score import Scorer, Scores
from sumo_lwre.search.switches import Edit, Switches, Times, edited

State = Mapping[int, Times]
Move = list[tuple[int, Edit]]

FIRST_COOLING = 60  # batches
GROWTH = 1.5
HOT, COLD = 0.5, 0.005  # as shares of a typical move's effect
PENALTY_STEP = 1.03
PENALTY_RANGE = (0.01, 1000.0)  # times the start's cost, for an excess of 100%
DRAWS = 30


def anneal(
    problem: Problem, start: Plan | None = None, *, seed: int, batches: int, deadline: float | None = None
) -> tuple[Plan, int]:
    """The best safe plan found for the signals that `start` times (all, without it), and the batches done.

    Caps come first, then the cost. `deadline` is on the clock of `time.monotonic`. The search cools
    again and again, each time more slowly, so it can stop anywhere; the same seed and batches give the same plan.
    """
    search = _Annealer(problem, problem.own_plan() if start is None else start, Random(seed))
    done = 0
    for heat, restart in _coolings() if search.signals else ():
        if done >= batches or (deadline is not None and time.monotonic() >= deadline):
            break
        search.advance(heat, restart)
        done += 1
    return search.plan(), done


def _coolings() -> Iterator[tuple[float, bool]]:
    for cooling in count():
        for batch, heat in enumerate(np.geomspace(HOT, COLD, round(FIRST_COOLING * GROWTH**cooling)).tolist()):
            yield heat, batch == 0


class _Annealer:
    """Each batch holds the current plan's neighbours, and all the good moves that the batch before left untaken."""

    def __init__(self, problem: Problem, start: Plan, random: Random) -> None:
        self._model, self._start, self._random = problem.model, start, random
        self._scorer = Scorer(problem)
        self._schedule = self._scorer.simulator.schedule(start)
        network = problem.model.network
        used = {movement.signal for movement in network.movements}
        self.signals = {
            s: Switches(problem.model, signal)
            for s, signal in enumerate(network.signals)
            if signal.id in start.timings and not signal.left_alone and signal.stages and s in used
        }
        self._numbers = list(self.signals)
        self._first = {s: own.times(start.timings[network.signals[s].id]) for s, own in self.signals.items()}
        scores = self._scorer.scores([start])
        self._best: State = self._first
        self._current: State = self._first
        self._combined: State = self._first
        self._best_rank = self._rank = (float(scores.excess[0]), float(scores.cost[0]))
        self._scale = abs(self._rank[1]) + 1e-9
        self._penalty, self._effect = 1.0, 0.0

    def plan(self) -> Plan:
        signals = self._model.network.signals
        changed = {signals[s].id: self.signals[s].timing(t) for s, t in self._best.items() if t is not self._first[s]}
        return replace(self._start, timings={**self._start.timings, **changed})

    def advance(self, heat: float, restart: bool) -> None:
        if restart:
            self._current, self._combined, self._rank = self._best, self._best, self._best_rank
        moves, states = zip(*(self._neighbour() for _ in range(WIDTH - 1)), strict=True)
        states = (*states, self._combined)
        scores = self._score(states)
        best = int(np.lexsort((scores.cost, scores.excess))[0])
        if (rank := (float(scores.excess[best]), float(scores.cost[best]))) < self._best_rank:
            self._best, self._best_rank = states[best], rank
        rise = scores.cost - self._rank[1] + self._penalty * self._scale * (scores.excess - self._rank[0])
        sizes = np.sort(np.abs(rise[rise != 0]))
        if len(sizes):
            self._effect += (sizes[len(sizes) // 4] - self._effect) * (0.05 if self._effect else 1.0)
        # Gumbel noise picks each plan, the current one too, with its Boltzmann probability.
        noise = np.log([self._random.expovariate(1.0) + 1e-300 for _ in range(WIDTH + 1)])
        pick = int(np.argmin(np.append(rise, 0.0) + heat * self._effect * noise))
        combined = self._combine(moves, rise)
        if pick < WIDTH:
            self._current, self._rank = states[pick], (float(scores.excess[pick]), float(scores.cost[pick]))
        self._combined = combined or self._neighbour()[1]
        factor = PENALTY_STEP if self._rank[0] else 1 / PENALTY_STEP
        self._penalty = min(max(self._penalty * factor, PENALTY_RANGE[0]), PENALTY_RANGE[1])

    def _score(self, states: Sequence[State]) -> Scores:
        shared = list(self._schedule)
        for s, times in self._current.items():
            shared[s] = self.signals[s].starts(times)
        schedules = [list(shared) for _ in states]
        for schedule, state in zip(schedules, states, strict=True):
            for s, times in state.items():
                if times is not self._current[s]:
                    schedule[s] = self.signals[s].starts(times)
        return self._scorer.score_schedules(schedules)

    def _neighbour(self) -> tuple[Move, State]:
        """A safe change at one signal, or at two at about the same time."""
        random, model = self._random, self._model
        window, move, state = model.end - model.begin, [], dict(self._current)
        moment = random.uniform(-0.02, 1.0) * window
        for s in random.sample(self._numbers, min(len(self._numbers), random.choice((1, 1, 1, 2)))):
            for _ in range(DRAWS):
                edit = self.signals[s].draw(state[s], moment, random)
                if edit and self.signals[s].safe(times := edited(state[s], [edit])):
                    move.append((s, edit))
                    state[s] = times
                    break
                moment += random.uniform(-0.02, 0.02) * window
            moment += random.uniform(-1.0, 1.0) * model.network.signals[s].cycle
        return move, state

    def _combine(self, moves: Sequence[Move], rise: NDArray[np.float64]) -> State | None:
        """The current plan with every improving move that keeps clear of the better ones, if there are several."""
        taken: dict[int, list[Edit]] = {}
        for n in np.argsort(rise[: len(moves)], kind="stable"):
            clear = all(e.last < o.first or o.last < e.first for s, e in moves[n] for o in taken.get(s, ()))
            for s, edit in moves[n] if rise[n] < 0 and clear else ():
                taken.setdefault(s, []).append(edit)
        changed = {s: edited(self._current[s], edits) for s, edits in taken.items()}
        several = sum(map(len, taken.values())) > 1
        if several and all(self.signals[s].safe(times) for s, times in changed.items()):
            return {**self._current, **changed}
        return None
