"""The final choice: the best plans race each other in SUMO, on seeds that the search did not use."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import stdtr, stdtrit

from sumo_lwre.workflows.optimizer.belief import Belief, outside_time
from sumo_lwre.workflows.optimizer.goals import Goals
from sumo_lwre.workflows.optimizer.trials import Bench, Trial

Array = NDArray[np.float64]

TIME_SHARE, MOST_RUNS = (0.18, 0.25), (18, 40)  # without limits, and with
SEARCH_WORTH = 1.0  # check runs that the search's estimate of a plan is worth
SPREAD_WORTH = 3.0  # degrees of freedom that the search's estimate of the spread is worth
CONTENDERS = 3
COST_NOISE = 0.025
WAITING = 0.003  # under limits, each more vehicle still outside at the end counts as this share of the cost
FALLBACK_CHANCE = 0.8


def check_runs(bench: Bench, goals: Goals, time_limit: float) -> int:
    """How many runs the final choice gets."""
    share, most = TIME_SHARE[bool(goals.bounds)], MOST_RUNS[bool(goals.bounds)]
    fit = share * time_limit / bench.seconds(check=True)
    waves = max(int(fit), 2 if fit > 1.2 else 1)  # a spread needs two seeds
    return min(most, waves * bench.workers.count)


@dataclass(frozen=True, eq=False)
class Standing:
    """What is known of a plan. `chance` is that a fresh run keeps each limit, and `worst` the level that a
    share `confidence` of runs stays under."""

    trial: Trial
    cost: float
    levels: Array
    worst: Array
    chance: Array
    holds_back: bool

    @property
    def least_chance(self) -> float:
        return 0.0 if self.holds_back else float(self.chance.min(initial=1.0))


class Race:
    def __init__(self, bench: Bench, belief: Belief, trials: Sequence[Trial]) -> None:
        self.bench, self.belief, self.goals = bench, belief, belief.goals
        self.own = trials[0]
        self._number = {trial: n for n, trial in enumerate(belief.trials)}
        self.field: list[Trial] = []
        for trial in [*belief.ranked(), *trials]:
            if not trial.failed and all(trial.plan != other.plan for other in self.field):
                self.field.append(trial)

    def standings(self) -> list[Standing]:
        """Every plan of which something is known, cheapest first."""
        goals, belief = self.goals, self.belief
        checked = {
            t: np.array([goals.levels(run) for run in t.checks]).reshape(len(t.checks), -1)
            for t in self.field
            if t.checks
        }
        squares = {t: np.square(levels - levels.mean(axis=0)).sum(axis=0) for t, levels in checked.items()}
        others = [t for t in checked if t is not self.own]
        freedom = SPREAD_WORTH + sum(len(t.checks) - 1 for t in others)
        pooled = (SPREAD_WORTH * np.square(belief.spread) + sum(squares[t] for t in others)) / freedom
        waiting = float(np.mean([run.waiting for run in belief.freest.runs]))
        result = []
        for trial in self.field:
            n = self._number.get(trial)
            count = len(trial.checks) + SEARCH_WORTH * (n is not None)
            if not count:
                continue
            cost = sum(map(belief.charged, trial.checks)) + (0.0 if n is None else SEARCH_WORTH * belief.cost[n])
            if goals.bounds:
                cost += abs(cost) * WAITING * max(0.0, float(np.mean([run.waiting for run in trial.runs])) - waiting)
            levels = checked[trial].sum(axis=0) if trial.checks else 0.0
            levels = np.asarray((levels + (0.0 if n is None else SEARCH_WORTH * belief.levels[n])) / count)
            # Plans differ in their spread, so each one's own runs count twice.
            own_freedom = max(len(trial.checks) - 1, 0)
            variance = (pooled * freedom + squares.get(trial, 0.0)) / (freedom + own_freedom)
            reach = np.sqrt(variance * (1 + 1 / count)) + 1e-12
            worst = levels + stdtrit(freedom, goals.confidence) * reach
            chance = np.where(levels > 0, stdtr(freedom, (goals.limits - levels) / reach), 1.0)
            outside = np.mean([outside_time(run) for run in trial.runs])
            holds_back = bool(outside > belief.outside_limit) and trial is not self.own
            result.append(Standing(trial, float(cost / count), levels, worst, chance, holds_back))
        return sorted(result, key=lambda standing: standing.cost)

    def run(self) -> None:
        """Spend the time that is left, a few runs at a time, on the plans that may yet turn out best."""
        bench, most = self.bench, MOST_RUNS[bool(self.goals.bounds)]

        def affordable() -> int:
            # The first run is worth the risk of being cut off: without it, no plan can be returned.
            first = not any(trial.checks for trial in self.field if trial is not self.own)
            return min(
                most, int(max(0.0, bench.remaining / bench.seconds(check=True) + first / 2)) * bench.workers.count
            )

        runs = bench.ledger.decide("checks", affordable)
        pairs, enough = (max(2, runs // 8), 14) if self.goals.bounds else (max(2, min(runs // 3, 6)), 6)
        at_once = bench.ledger.settle("workers", bench.workers.count)
        while runs > 0:
            jobs: list[Trial] = []
            for n in range(min(runs, at_once)):
                if trial := self._next(jobs, runs - n, pairs, enough):
                    jobs.append(trial)
            if not jobs:
                return
            bench.run(checks=jobs)
            most -= len(jobs)
            runs = bench.ledger.decide("checks", affordable)

    def _next(self, jobs: list[Trial], left: int, pairs: int, enough: int) -> Trial | None:
        def checks(trial: Trial) -> int:
            return len(trial.checks) + jobs.count(trial)

        rivals = [s for s in self.standings() if s.trial is not self.own and not s.trial.failed]
        unknown = [t for t in self.field if not t.runs and not t.failed and not checks(t)]
        leader = self._best(rivals, self.goals.confidence) or max(rivals, key=lambda s: s.least_chance, default=None)
        if unknown and (leader is None or leader.trial.checks):
            return unknown[0]
        if leader is None:
            return self.own if checks(self.own) < pairs else None
        if checks(self.own) < 2 and left <= 3 and sum(checks(s.trial) for s in rivals) >= 2:
            return self.own
        if not checks(leader.trial):
            return leader.trial
        if not self.goals.bounds and sum(bool(checks(s.trial)) for s in rivals) < min(2, len(rivals)):
            return next(s.trial for s in rivals if not checks(s.trial))
        if checks(leader.trial) < 2 or left <= pairs - checks(leader.trial) + 2 * bool(self.goals.bounds):
            return leader.trial
        if checks(self.own) < pairs:
            return self.own

        def hope(standing: Standing) -> float:
            return standing.cost - abs(standing.cost) * 1.5 * COST_NOISE / math.sqrt(
                SEARCH_WORTH + checks(standing.trial)
            )

        def may_hold(standing: Standing) -> bool:
            """Whether more runs might show that it keeps the limits."""
            doubt = (standing.worst - standing.levels) * 0.7 / np.sqrt(SEARCH_WORTH + checks(standing.trial))
            return not standing.holds_back and bool((standing.worst - doubt <= self.goals.limits).all())

        if self.goals.bounds and checks(leader.trial) < 6:
            return leader.trial
        if not self.goals.bounds:
            rivals = [s for n, s in enumerate(rivals) if n < CONTENDERS or checks(s.trial)]
        open_ = [s for s in rivals if checks(s.trial) < enough and (s is leader or may_hold(s))]
        hopeful = min(open_, key=hope, default=None)
        return hopeful.trial if hopeful and (hopeful is leader or hope(hopeful) < leader.cost) else None

    @staticmethod
    def _best(standings: Sequence[Standing], chance: float) -> Standing | None:
        return next((standing for standing in standings if standing.least_chance >= chance), None)

    def winner(self) -> Standing | None:
        """The cheapest checked plan that keeps the limits; the own programs, unless it beats them on equal seeds.

        Failing that, the plan most likely to keep them, if that is likely and it did in every check.
        """
        standings = self.standings()
        most = max((len(s.trial.checks) for s in standings if s.trial is not self.own), default=0)
        own = next(s for s in standings if s.trial is self.own)
        least = max(1, min(most, 4) if self.goals.bounds else min(most - 1, 2))
        rivals = [s for s in standings if s is not own and len(s.trial.checks) >= least]
        for chance in (self.goals.confidence, min(FALLBACK_CHANCE, self.goals.confidence)):
            if chance < self.goals.confidence:
                rivals.sort(key=lambda standing: -standing.least_chance)
                rivals = [standing for standing in rivals if self._always_held(standing.trial)]
            best = self._best(rivals, chance)
            if own.least_chance >= chance and not (best and self._beats_own(best.trial)):
                return own
            if best:
                return best
        return None

    def _always_held(self, trial: Trial) -> bool:
        return all((self.goals.levels(run) <= self.goals.limits).all() for run in trial.checks)

    def _beats_own(self, trial: Trial) -> bool:
        """By more than the standard error of the difference."""
        pairs = zip(self.own.checks, trial.checks, strict=False)
        gains = np.array([self.goals.cost(own) - self.goals.cost(new) for own, new in pairs])
        doubt = (
            gains.std(ddof=1) / np.sqrt(len(gains))
            if len(gains) > 1
            else COST_NOISE * abs(self.goals.cost(trial.checks[0]))
        )
        return bool(gains.mean() > doubt)
