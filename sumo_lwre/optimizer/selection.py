"""Check the best candidates in SUMO, on seeds that the search did not use, and choose one."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from statistics import NormalDist, fmean, stdev

import numpy as np
from scipy.special import ndtr

from sumo_lwre.optimizer.budget import Budget
from sumo_lwre.optimizer.candidate import Candidate, Purpose
from sumo_lwre.optimizer.goals import Goals
from sumo_lwre.optimizer.parameters import Parameters
from sumo_lwre.optimizer.ranking import Ranking, Standing
from sumo_lwre.optimizer.runs import Run, Runner, next_run


def wanted_checks(goals: Goals, dates: int, parameters: Parameters) -> int:
    """Return how many runs a selection would like: a race, and then the figures of the winner and the own programs."""
    figures = 2 * (parameters.given_day_runs + max(parameters.other_days, dates))
    if not goals.bounds:
        return parameters.race_runs + figures
    return 2 * parameters.race_runs + figures + parameters.confirmations


class Selection:
    """Chooses among the `candidates`, which `rank` puts in order. The first of them is the own programs.

    The engineer's rules may not allow to keep those. Other days must cover all of the counted `dates`.
    """

    def __init__(
        self,
        candidates: Sequence[Candidate],
        rank: Callable[[], Ranking],
        parameters: Parameters,
        *,
        may_keep_own: bool = True,
        dates: int = 0,
    ) -> None:
        self._candidates, self._own, self._rank = candidates, candidates[0], rank
        self._parameters, self._may_keep_own = parameters, may_keep_own
        self._days = max(parameters.other_days, dates)

    def race(self, runner: Runner, runs: int, at_once: int) -> int:
        """Spend up to so many `runs` on the plans that may yet turn out best. Return how many were made."""
        made = 0
        while wave := self._wave(self._racing_run, min(at_once, runs - made)):
            runner.run(wave)
            made += len(wave)
        return made

    def finish(self, runner: Runner, budget: Budget, at_once: int) -> None:
        """Race while there is time, but leave enough of it for the runs on which the leader's figures will rest."""
        left = affordable = min(budget.affordable_checks(), budget.wanted_checks)
        if not any(candidate.checks for candidate in self._candidates[1:]):
            left = max(left, 1)  # without a check no plan can be returned, so one is worth the risk of being cut off

        def choose(ranking: Ranking, queued: Sequence[Run]) -> Run | None:
            missing = self._missing_runs(ranking, queued)
            # If the figures cannot have all their runs anyway, a third of the time is better spent on the choice.
            reserved = len(missing) if len(missing) <= affordable else 2 * affordable // 3
            racing = self._racing_run(ranking, queued) if left - len(queued) > reserved else None
            return racing or next(iter(missing), None)

        made = 0
        while wave := self._wave(choose, min(at_once, left)):
            runner.run(wave)
            made += len(wave)
            left = min(budget.wanted_checks - made, budget.affordable_checks())

    def _wave(self, choose: Callable[[Ranking, Sequence[Run]], Run | None], size: int) -> list[Run]:
        wave: list[Run] = []
        ranking = self._rank() if size > 0 else None
        while ranking and len(wave) < size and (run := choose(ranking, wave)):
            wave.append(run)
        return wave

    def _racing_run(self, ranking: Ranking, queued: Sequence[Run]) -> Run | None:
        """Return the check that best tells the leader from its challengers, or None once that is clear."""

        def checks(candidate: Candidate) -> int:
            return next_run(candidate, "check", queued).number

        for candidate in self._candidates:
            if not (candidate.runs or candidate.timed_out or checks(candidate)):
                return next_run(candidate, "check")
        rivals = _rivals(ranking)
        if not rivals:
            return None
        leader = rivals[0]
        if not checks(leader.candidate):
            return next_run(leader.candidate, "check")

        most = self._parameters.confirmations if ranking.goals.bounds else self._parameters.other_days
        gains = {
            rival.candidate: self._expected_gain(ranking.goals, rival, leader)
            for rival in rivals
            if checks(rival.candidate) < most
        }
        # A run that is under way is assumed to settle half of the doubt.
        for run in queued:
            if run.candidate in gains:
                gains[run.candidate] /= 2
        challenger = max(gains, key=lambda candidate: gains[candidate], default=None)
        if challenger is None or gains[challenger] < self._parameters.least_improvement * abs(leader.cost):
            return None
        if checks(leader.candidate) <= checks(challenger) and leader.keeps_limits and not ranking.goals.bounds:
            return next_run(leader.candidate, "check", queued)
        # Every plan's limits of fairness rest on the own programs' runs, so one of those is too few.
        if checks(self._own) < min(checks(challenger) + 1, 2) and checks(challenger):
            return next_run(self._own, "check", queued)
        return next_run(challenger, "check", queued)

    def _expected_gain(self, goals: Goals, rival: Standing, leader: Standing) -> float:
        """Return a rival's expected improvement on the leader, times the chance that it keeps the limits."""
        settled = leader.keeps_limits and not leader.unfair
        if rival.holds_back or rival.candidate.confirmations or (settled and (rival.unfair or rival is leader)):
            return 0.0
        if rival is not leader and _run_alike(rival.candidate, leader.candidate):
            return 0.0
        # More runs would take the error of its mean out of its margin, and may move that mean.
        levels = rival.levels
        least_margin = levels.margin(goals.confidence) * levels.scatter / np.hypot(levels.scatter, levels.error)
        may_hold = float(ndtr((goals.limits - levels.mean - least_margin) / levels.error).prod())
        if not leader.keeps_limits:
            return may_hold * abs(leader.cost)
        if rival is leader or rival.unfair:
            rival_merit = rival.merit
        else:
            rival_merit = rival.merit if rival.keeps_limits else rival.cost
        error = math.hypot(rival.cost_error, leader.cost_error) + 1e-9
        lead = (leader.merit - rival_merit) / error
        normal = NormalDist()
        return may_hold * error * (lead * normal.cdf(lead) + normal.pdf(lead))

    def _missing_runs(self, ranking: Ranking, queued: Sequence[Run]) -> list[Run]:
        """Return the runs that the leader's figures still lack, the most needed first.

        It is compared with the own programs on equal seeds and equal days. Under limits it is confirmed too, and its
        cost is told beside the quickest plan.
        """
        goals, parameters = ranking.goals, self._parameters
        leader = next(iter(_rivals(ranking)), None)
        if leader is None:
            return []
        checks, cross_checks = parameters.given_day_runs, self._days
        if goals.typical:
            checks, cross_checks = cross_checks, checks
        wanted: list[tuple[Candidate, Purpose, int]] = [
            (leader.candidate, "check", checks),
            (self._own, "check", checks),
        ]
        own_first = self._may_keep_own and ranking.standings[0].candidate.is_own
        if own_first and len(leader.candidate.checks) >= checks:
            # The own programs stay, so only their figures are wanted.
            wanted = [(self._own, "check", checks), (self._own, "cross-check", cross_checks)]
            leader = ranking[self._own]
        elif leader.keeps_limits or self._is_likely(goals, leader):
            wanted += [(leader.candidate, "cross-check", cross_checks), (self._own, "cross-check", cross_checks)]
        if goals.bounds and ranking.quickest not in (leader.candidate, self._own):
            wanted.append((ranking.quickest, "check", parameters.given_day_runs // 2))

        # All lists fill at the same pace, but the headline and the caps matter twice as much as the other demand.
        missing = {
            Run(candidate, purpose, number): number / count * (2 if purpose == "cross-check" else 1)
            for candidate, purpose, count in wanted
            for number in range(next_run(candidate, purpose, queued).number, count)
        }
        if goals.bounds and (leader.keeps_limits or self._is_likely(goals, leader)):
            # Each plan that is confirmed gets seeds of its own.
            done = next_run(leader.candidate, "confirmation", queued).number
            made = sum(next_run(candidate, "confirmation", queued).number for candidate in self._candidates)
            for n in range(parameters.confirmations - done):
                missing[Run(leader.candidate, "confirmation", made + n)] = (done + n) / parameters.confirmations
        return sorted(missing, key=lambda run: missing[run])

    def _is_likely(self, goals: Goals, standing: Standing) -> bool:
        """Whether it will do if no plan keeps the limits as surely as asked."""
        chance = standing.confirmed_levels.chance(goals.limits).min(initial=1.0)
        return not standing.holds_back and chance >= min(self._parameters.fallback_chance, goals.confidence)

    def winner(self, ranking: Ranking) -> Standing | None:
        """Return the best plan that has been checked and keeps the limits, or failing that the most likely to.

        The own programs stay, unless that plan is fair and beats them beyond noise.
        """
        goals, own = ranking.goals, ranking[self._own]
        rivals = _rivals(ranking)
        # A plan that took the lead in the last runs has had too few to be trusted. With no time for any check,
        # a run of the search will do, unless there are limits to keep.
        most = max((len(rival.candidate.checks) for rival in rivals), default=0)
        least = max(min(most, self._parameters.given_day_runs // 2), int(bool(goals.bounds)))
        checked = [rival for rival in rivals if len(rival.candidate.checks) >= least]
        keeping = [rival for rival in checked if rival.keeps_limits]
        fully_checked = [rival for rival in keeping if rival.candidate.cross_checks and not rival.unfair]
        best = next(iter(fully_checked or keeping), None)

        if self._may_keep_own and own.keeps_limits:
            return best if best and not best.unfair and self.beats_own(goals, best.candidate) else own
        if best:
            return best
        likely = [s for s in (*checked, *([own] if self._may_keep_own else [])) if self._is_likely(goals, s)]
        return max(likely, key=lambda standing: standing.confirmed_levels.chance(goals.limits).min(), default=None)

    def best_unfair(self, ranking: Ranking) -> Candidate | None:
        """Return the best of the plans that beat the own programs, but were ruled out as unfair."""
        unfair = (standing.candidate for standing in ranking.new if standing.unfair and standing.keeps_limits)
        return next((candidate for candidate in unfair if self.beats_own(ranking.goals, candidate)), None)

    def beats_own(self, goals: Goals, candidate: Candidate) -> bool:
        """Whether it gains more than the standard error of that gain, on equal seeds."""
        pairs = zip(self._own.checks, candidate.checks or candidate.runs, strict=False)
        gains = [goals.cost(own) - goals.cost(new) for own, new in pairs]
        if len(gains) < 2:
            return sum(gains) > self._parameters.seed_noise * abs(goals.cost(self._own.checks[0]))
        return fmean(gains) > stdev(gains) / math.sqrt(len(gains))


def _rivals(ranking: Ranking) -> list[Standing]:
    return [standing for standing in ranking.new if not standing.candidate.timed_out]


def _run_alike(one: Candidate, other: Candidate) -> bool:
    """Whether SUMO gave both the very same delay on a seed. They then differ only in settings that have no effect."""
    delays = {run.seed: run.delay for run in one.runs}
    return any(delays.get(run.seed) == run.delay for run in other.runs)
