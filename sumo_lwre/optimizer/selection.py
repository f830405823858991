"""The final selection: the best candidates are checked in SUMO, on seeds that the search did not use."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtr, stdtrit

from sumo_lwre.model.arrays import Array
from sumo_lwre.optimizer.budget import Budget
from sumo_lwre.optimizer.estimates import Estimates
from sumo_lwre.optimizer.parameters import SelectionParameters
from sumo_lwre.optimizer.replications import Candidate, Replicator, checks_of

SURE = 0.999  # a chance of keeping the limits that needs no more checks


@dataclass(frozen=True, eq=False)
class Standing:
    """What is known of a candidate: its mean `cost` and `levels`, and whether it `holds_back` traffic.

    `chance` is that a fresh run keeps each limit, and `worst` the level that the confidence asked stays under.
    """

    candidate: Candidate
    cost: float
    levels: Array
    worst: Array
    chance: Array
    holds_back: bool

    @property
    def least_chance(self) -> float:
        return 0.0 if self.holds_back else float(self.chance.min(initial=1.0))


class Selection:
    """Among the `candidates`, of which the first is the scenario's own programs."""

    def __init__(self, estimates: Estimates, candidates: Sequence[Candidate], parameters: SelectionParameters) -> None:
        self._estimates, self._goals, self._parameters = estimates, estimates.goals, parameters
        self._own = candidates[0]
        self._field: list[Candidate] = []
        for candidate in [self._own, *estimates.ranked(), *candidates]:
            if not candidate.failed and all(candidate.plan != other.plan for other in self._field):
                self._field.append(candidate)

    def run(self, replicator: Replicator, budget: Budget) -> None:
        """Spend the time that is left, a wave at a time, on the candidates that may yet turn out best."""
        at_once, left = budget.log.decide("workers", lambda: budget.workers), self._parameters.most_runs
        while True:
            # The first check is worth the risk of being cut off: without it, no plan can be returned.
            left = min(left, budget.affordable_checks(risk_one=not any(c.checks for c in self._field[1:])))
            wave: list[Candidate] = []
            while len(wave) < min(left, at_once) and (candidate := self.next_check(wave, left - len(wave))):
                wave.append(candidate)
            if not wave:
                return
            replicator.run(checks_of(wave))
            left -= len(wave)

    def next_check(self, queued: Sequence[Candidate], left: int) -> Candidate | None:
        """Who gets the next of `left` runs, beside those that are `queued`; nobody once the winner is clear."""
        parameters = self._parameters
        checks = {candidate: len(candidate.checks) + queued.count(candidate) for candidate in self._field}
        rivals = [s for s in self.standings() if s.candidate is not self._own and not s.candidate.failed]
        untried = [
            candidate for candidate in self._field if not (candidate.runs or candidate.failed or checks[candidate])
        ]
        if not rivals:
            return next(iter(untried), None)
        leader = _cheapest(rivals, self._goals.confidence) or max(rivals, key=lambda standing: standing.least_chance)
        incumbent = leader.candidate
        # The gain over the own programs is told on equal seeds, and the incumbent is to have the most of them.
        wanted = {incumbent: max(parameters.incumbent_runs, *checks.values()), self._own: min(checks[incumbent], 4)}
        owed = [candidate for candidate, runs in wanted.items() for _ in range(runs - checks[candidate])]
        challengers = [*untried, *self._challengers(rivals, leader, checks)]
        if challengers and checks[incumbent] > checks[challengers[0]] and left > len(owed):
            return challengers[0]
        if owed:
            return min(owed, key=checks.__getitem__)
        in_doubt = challengers or leader.least_chance < SURE or not self._beats_own(incumbent, errors=3)
        return incumbent if in_doubt and checks[incumbent] < parameters.enough_runs else None

    def _challengers(
        self, rivals: Sequence[Standing], leader: Standing, checks: dict[Candidate, int]
    ) -> list[Candidate]:
        """Those that more runs might show to keep the limits and to be better, the most hopeful first."""
        parameters, hopes = self._parameters, {}
        to_beat = leader.cost if leader.least_chance >= self._goals.confidence else math.inf
        for rival in rivals:
            doubt = 1 / math.sqrt(parameters.search_worth + checks[rival.candidate])
            hope = rival.cost - abs(rival.cost) * parameters.optimism * parameters.cost_noise * doubt
            may_hold = (rival.worst - 0.7 * doubt * (rival.worst - rival.levels) <= self._goals.limits).all()
            is_open = rival is not leader and checks[rival.candidate] < parameters.enough_runs
            if is_open and may_hold and not rival.holds_back and hope < to_beat:
                hopes[rival.candidate] = hope
        return sorted(hopes, key=hopes.__getitem__)

    def standings(self) -> list[Standing]:
        """Of every candidate that has been run, cheapest first. Plans share what their checks tell of the spread."""
        worth, others = self._parameters.spread_worth, [c for c in self._field[1:] if c.checks]
        freedom = worth + sum(len(candidate.checks) - 1 for candidate in others)
        squares = worth * np.square(self._estimates.spread) + sum(map(self._squares, others))
        standings = (self._standing(candidate, squares, freedom) for candidate in self._field if candidate.runs)
        return sorted(standings, key=lambda standing: standing.cost)

    def _squares(self, candidate: Candidate) -> Array | float:
        levels = [self._goals.levels(run) for run in candidate.checks]
        return np.asarray(len(levels) * np.var(levels, axis=0)) if levels else 0.0

    def _standing(self, candidate: Candidate, squares: Array, freedom: float) -> Standing:
        """The limits are judged by Student's prediction bound for one more run."""
        goals, estimates = self._goals, self._estimates
        samples = [(1.0, estimates.charged(run), goals.levels(run)) for run in candidate.checks]
        if candidate in estimates.candidates:
            n = estimates.candidates.index(candidate)
            samples.append((self._parameters.search_worth, estimates.cost[n], estimates.levels[n]))
        weights, costs, each = map(np.array, zip(*samples, strict=True))
        levels = weights @ each / weights.sum()
        # Plans differ in their spread, so each one's own runs count twice.
        variance = (squares + self._squares(candidate)) / (freedom + max(len(candidate.checks) - 1, 0))
        reach = np.sqrt(variance * (1 + 1 / weights.sum())) + 1e-12
        outside = np.mean([run.outside_time for run in candidate.runs])
        return Standing(
            candidate,
            cost=float(weights @ costs / weights.sum()),
            levels=levels,
            worst=levels + stdtrit(freedom, goals.confidence) * reach,
            chance=np.where(levels > 0, stdtr(freedom, (goals.limits - levels) / reach), 1.0),
            holds_back=bool(outside > estimates.outside_limit) and candidate is not self._own,
        )

    def winner(self) -> Standing | None:
        """The cheapest checked plan that keeps the limits; the own programs, unless it beats them on equal seeds.

        Failing that, the plan most likely to keep them, if that is likely and it did in every check.
        """
        goals, standings = self._goals, self.standings()
        own = next(standing for standing in standings if standing.candidate is self._own)
        most = max((len(candidate.checks) for candidate in self._field[1:]), default=0)
        least = max(1, min(most, 4) if goals.bounds else min(most - 1, 2))
        checked = [s for s in standings if s is not own and len(s.candidate.checks) >= least]
        always_held = [s for s in checked if all(map(goals.kept_in, s.candidate.checks))]
        always_held.sort(key=lambda standing: -standing.least_chance)
        fallback = min(self._parameters.fallback_chance, goals.confidence)
        for rivals, chance in ((checked, goals.confidence), (always_held, fallback)):
            best = _cheapest(rivals, chance)
            if own.least_chance >= chance and not (best and self._beats_own(best.candidate, errors=1)):
                return own
            if best:
                return best
        return None

    def _beats_own(self, candidate: Candidate, *, errors: float) -> bool:
        """By more than so many standard errors of the difference."""
        pairs = zip(self._own.checks, candidate.checks, strict=False)
        gains = np.array([self._goals.cost(own) - self._goals.cost(new) for own, new in pairs])
        if len(gains) < 2:
            noise = self._parameters.cost_noise * abs(self._goals.cost(self._own.checks[0]))
            return bool(gains.sum() > errors * noise)
        return bool(gains.mean() > errors * gains.std(ddof=1) / np.sqrt(len(gains)))


def _cheapest(standings: Sequence[Standing], chance: float) -> Standing | None:
    return next((standing for standing in standings if standing.least_chance >= chance), None)
