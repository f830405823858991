"""Local search over cycles, splits and offsets.

Each batch of the model tries 15 changes. On a large network it tries 15 around each of several signals that
lie far apart, credits each change with the cost of the links nearest to it, and combines the best.
Where splits vary over time, it does the same with periods that lie apart.
The next batch scores that combination, so a plan's merit is always the model's own figure.
"""

from __future__ import annotations

import math
import time
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache
from random import Random
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sumo_lwre.ltm.neighbours import Neighbourhood
from sumo_lwre.ltm.vector import WIDTH
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.problem import Problem
from sumo_lwre.scoring.score import Scorer, Scores
from sumo_lwre.search.moves import Changes, Moves, changed_periods, patched
from sumo_lwre.search.periods import PeriodTrials, judged_by_delay, merged, surcharge
from sumo_lwre.search.space import SignalTiming, Solution, Space

PENALTY = 10.0  # 1% over a cap weighs as much as 10% of the objective
BY_PERIOD = 0.6  # the share of batches that vary single periods, where splits may vary
LEAST_GAIN = 2e-5


@dataclass(frozen=True, eq=False)
class SearchTask:
    """A search from `start`. See Moves for `periods`, `vary_cycle`, `hold_cycles` and `elite`.

    With `perturb`, the search goes on from a local optimum by big changes; without, it ends there.
    """

    problem: Problem
    start: Plan
    seed: int
    period: float = float("inf")
    periods: Mapping[int, int] = field(default_factory=dict)
    vary_cycle: bool = False
    hold_cycles: bool = False
    elite: Sequence[Plan] = ()
    perturb: bool = False


@dataclass(frozen=True, eq=False)
class Found:
    """`merit` is the cost with its penalties. The same task and number of `batches` finds the same plan."""

    plan: Plan
    merit: float
    batches: int


class _Part(NamedTuple):
    """What is worked out once for a setting. The `surcharge` is a share of the signal's cost."""

    starts: NDArray[np.int64]
    surcharge: float


class _Batch(NamedTuple):
    """`merit` is [lane, link]."""

    merit: NDArray[np.float64]
    scores: Scores


class _Spent(Exception):
    pass


def search(task: SearchTask, *, seconds: float = float("inf"), batches: int | None = None) -> Found:
    """Search until `seconds` have passed, or exactly `batches` are scored; one batch at least."""
    run = _Search(task, time.monotonic() + seconds if batches is None else float("inf"), batches)
    if not run.best:
        return Found(task.start, float(run.scorer.scores([task.start]).cost[0]), 1)
    with suppress(_Spent):
        if task.elite and not task.hold_cycles and not task.periods:
            run.blend()
        run.descend(run.best, run.space.timed, patience=4 + min(len(run.best), 12))
        while task.perturb:
            run.perturb()
    return Found(run.space.plan(run.best), run.best_merit, run.batches)


class _Search:
    def __init__(self, task: SearchTask, deadline: float, limit: int | None) -> None:
        self.task, self.deadline, self.limit = task, deadline, limit
        self.random = Random(task.seed)
        self.space = Space(task.problem.model, task.period)
        self.near = Neighbourhood(self.space.model, self.space.approaches)
        self.scorer = Scorer(task.problem)
        self.moves = Moves(
            self.space,
            self.near,
            self.random,
            periods=task.periods,
            vary_cycle=task.vary_cycle,
            hold_cycles=task.hold_cycles,
            elite=[self.space.settings(other) for other in task.elite],
        )
        self._own = self.scorer.simulator.schedule(Plan())
        self._part = lru_cache(maxsize=8 * len(self.space.timed) + 2048)(self._prepare)
        start = self.space.settings(task.start, max(task.periods.values(), default=1))
        # Read in other periods than it was made for, a plan may change too abruptly to be safe.
        self.best: Solution = {
            s: own if self.space.safe(s, own) else replace(own, rows=own.rows[:1]) for s, own in start.items()
        }
        varied = [] if task.vary_cycle else judged_by_delay(task.problem, self.space)
        self._by_period = [s for s in varied if task.periods.get(s, 1) > 1]
        self.best_merit, self.batches = float("inf"), 0
        self.scale = 0.0
        self.weight = dict.fromkeys(self.space.timed, 1.0)
        # What a batch has lately gained, by the number of signals varied at once.
        self.gains = {
            k: 1.0 for k in (1, 2, 3, 5, 8, 13, 21, 34, 55, 89, 144, 233) if k <= max(1, len(self.best) / 2.5)
        }

    def _prepare(self, setting: SignalTiming) -> _Part:
        return _Part(self.scorer.simulator.starts(self.space.timing(setting)), surcharge(setting))

    def _score(self, base: Solution, lanes: Sequence[Changes]) -> _Batch:
        """The base with each lane's changes."""
        if self.batches and (self.batches == self.limit or time.monotonic() > self.deadline):
            raise _Spent
        self.batches += 1
        schedules, surcharges = [list(self._own) for _ in lanes], np.zeros((len(lanes), len(self._own)))
        for rows, changes in [(slice(None), base), *((slice(b, b + 1), lane) for b, lane in enumerate(lanes))]:
            for s, setting in changes.items():
                part = self._part(setting)
                for schedule in schedules[rows]:
                    schedule[s] = part.starts
                surcharges[rows, s] = part.surcharge
        scores = self.scorer.score_schedules(schedules)
        if not self.scale:
            self.scale = abs(float(scores.cost[0])) + 1e-9
            local = np.bincount(self.near.regions(self.space.timed), scores.delay[0] + 1e-6, len(self.space.timed))
            self.weight = dict(zip(self.space.timed, (local / local.sum()).tolist(), strict=True))
        merit = scores.by_link + PENALTY * self.scale * scores.excess_by_link
        for s, links in self.space.approaches.items():
            merit[:, links[0]] += surcharges[:, s] * self.weight[s] * self.scale
        return _Batch(merit, scores)

    def _centres(self, focus: Collection[int], count: int) -> list[int]:
        """Signals that are not neighbours, the costlier ones more often."""
        order = sorted(focus, key=lambda s: -(self.random.random() ** (1 / self._odds(s))))
        centres: list[int] = []
        barred: set[int] = set()
        for s in order:
            if s not in barred and len(centres) < count:
                centres.append(s)
                barred.update(self.near.coupling[s])
        return centres

    def _odds(self, s: int) -> float:
        return math.sqrt(self.weight[s] * len(self.weight) + 0.1)

    def descend(self, base: Solution, focus: Sequence[int], patience: int) -> None:
        """Improve the signals in `focus`, until `patience` batches in a row have gained nothing."""
        best, best_merit, idle, count = base, float("inf"), 0, 1
        while idle < patience:
            before, credited = best_merit, count
            count = 1
            if len(focus) == len(base):
                floor = 0.1 * max(self.gains.values()) + 1e-12
                count = self.random.choices(list(self.gains), [gain + floor for gain in self.gains.values()])[0]
            by_period = None
            if self._by_period and len(focus) == len(base) and self.random.random() < BY_PERIOD:
                centres = self._centres(self._by_period, count)
                by_period = PeriodTrials(self.moves, base, centres)
                region, trials = self.near.regions(centres), by_period.trials
            else:
                region, trials = self._trials(base, focus, count)
            lanes = [{}, *(merged(base, own, self.task.periods) for own in zip(*trials, strict=True))]
            batch = self._score(base, lanes)
            totals = batch.merit.sum(axis=1)
            b = int(totals.argmin())
            if totals[b] < best_merit:
                best, best_merit = {**base, **lanes[b]}, float(totals[b])
                if best_merit < self.best_merit:
                    self.best, self.best_merit = best, best_merit
            if np.isfinite(before):
                self.gains[credited] += 0.2 * (max(0.0, before - totals[0]) / self.scale - self.gains[credited])
                self.gains[count] += 0.2 * max(0.0, min(before, totals[0]) - best_merit) / self.scale
            else:
                self.gains = dict.fromkeys(self.gains, 1e-3)
            idle = 0 if before - best_merit > LEAST_GAIN * self.scale else idle + 1
            if totals[0] > before + LEAST_GAIN * self.scale:
                base = best
                continue
            if by_period:
                changes = self._period_credits(batch, by_period, region)
            else:
                rise = batch.merit[1:] - batch.merit[0]
                changes = [rise[:, region == r].sum(axis=1) for r in range(len(trials))]
            base = self._combine(base, trials, changes) if (np.array(changes) < 0).any() else best

    def _trials(
        self, base: Solution, focus: Sequence[int], count: int
    ) -> tuple[NDArray[np.int64], list[list[Changes]]]:
        """Each link's region, and the changes to try in each region."""
        if count == 1:
            picks = self.random.choices(focus, [self._odds(s) for s in focus], k=WIDTH - 1)
            return self.near.regions(focus[:1]), [[self.moves.draw(base, s, base) for s in picks]]
        centres = self._centres(focus, count)
        region = self.near.regions(centres)
        members: list[set[int]] = [{s} for s in centres]
        for s, links in self.space.approaches.items():
            if s not in centres:
                members[region[links[0]]].add(s)
        return region, [
            [self.moves.draw(base, s, own) for _ in range(WIDTH - 1)] for s, own in zip(centres, members, strict=True)
        ]

    def _period_credits(
        self, batch: _Batch, trials: PeriodTrials, region: NDArray[np.int64]
    ) -> list[NDArray[np.float64]]:
        period = batch.scores.middles // self.task.period
        costs = {s: weight * self.scale for s, weight in self.weight.items()}
        return trials.credits(batch.scores.by_interval, period, region, costs)

    def _combine(
        self, base: Solution, trials: list[list[Changes]], changes: Sequence[NDArray[np.float64]]
    ) -> dict[int, SignalTiming]:
        """Apply the changes that gained, best first, but no two at neighbouring signals at the same time of day."""
        gains = sorted((delta, r, b) for r, own in enumerate(changes) for b, delta in enumerate(own) if delta < 0)
        result, barred = dict(base), set[tuple[int, int]]()
        count = max(self.task.periods.values(), default=1)
        for _, r, b in gains:
            touched = {s: changed_periods(base[s], new, count) for s, new in trials[r][b].items()}
            if barred.isdisjoint((s, n) for s, periods in touched.items() for n in periods):
                new = {s: patched(result[s], trials[r][b][s], periods, count) for s, periods in touched.items()}
                if all(self.space.safe(s, setting) for s, setting in new.items()):
                    result |= new
                    barred.update((t, n) for s in touched for t in (s, *self.near.coupling[s]) for n in touched[s])
        return result

    def blend(self) -> None:
        """Give each district the elite's timings under which it costs least; districts come in several sizes."""
        timed, base = self.space.timed, self.best
        elite = [dict(other) for other in (base, *self.moves.elite)][:WIDTH]
        region = self.near.regions(timed)
        costs = np.array([np.bincount(region, merit, len(timed)) for merit in self._score(base, elite).merit])
        lanes = elite[:1]
        # A common cycle allows only whole plans.
        for district in [np.zeros(len(timed), np.int64)] if self.space.groups else self.near.districts(WIDTH - 1):
            best = np.array([np.bincount(district, own) for own in costs]).argmin(axis=0)
            lanes.append({s: elite[best[d]][s] for s, d in zip(timed, district, strict=True)})
        totals = self._score(base, lanes).merit.sum(axis=1)
        self.best, self.best_merit = lanes[int(totals.argmin())], float(totals.min())

    def perturb(self) -> None:
        s = self._centres(self.space.timed, 1)[0]
        changes, before = self.moves.perturb(self.best, s), self.best_merit
        self.descend({**self.best, **changes}, list(changes) or [s], patience=2)
        if self.best_merit < before or self.random.random() < 0.3:
            self.descend(self.best, self.space.timed, patience=6)
