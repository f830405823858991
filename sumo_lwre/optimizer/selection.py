"""The final selection: the best candidates are checked in SUMO, on seeds that the search did not use."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from scipy.special import ndtr

from sumo_lwre.optimizer.budget import Budget
from sumo_lwre.optimizer.estimates import Estimates
from sumo_lwre.optimizer.parameters import SelectionParameters
from sumo_lwre.optimizer.replications import Candidate, Purpose, Replication, Replicator, next_check
from sumo_lwre.optimizer.standings import Standing, confirmed, standings


class Selection:
    """Among the `candidates`. The first is the scenario's own programs, which the rules may not allow to keep."""

    def __init__(
        self,
        estimates: Estimates,
        candidates: Sequence[Candidate],
        parameters: SelectionParameters,
        *,
        may_keep_own: bool = True,
    ) -> None:
        self._estimates, self._goals, self._parameters = estimates, estimates.goals, parameters
        self._own, self._may_keep_own = candidates[0], may_keep_own
        self._confirming: Candidate | None = None
        self._field: list[Candidate] = []
        for candidate in [self._own, *estimates.ranked(), *candidates]:
            if not candidate.failed and all(candidate.plan != other.plan for other in self._field):
                self._field.append(candidate)

    def run(self, replicator: Replicator, budget: Budget) -> None:
        """Spend the time that is left, a wave at a time: on those that may yet turn out best, then on the winner."""
        at_once, left = budget.log.decide("workers", lambda: budget.workers), self._parameters.most_runs
        # The first check is worth the risk of being cut off: without it, no plan can be returned.
        affordable = budget.affordable_checks(risk_one=not any(c.checks for c in self._field[1:]))
        kept = int(self._parameters.confirm_share * min(left, affordable))
        while True:
            left = min(left, affordable)
            wave: list[Replication] = []
            while len(wave) < min(left - kept, at_once) and (check := self.next_check(wave, left - kept - len(wave))):
                wave.append(check)
            if not wave and not (wave := self.next_confirmations(min(left, at_once), left)):
                return
            replicator.run(wave)
            left, affordable = left - len(wave), budget.affordable_checks(risk_one=False)
            kept = left if wave[0].purpose == "confirm" else kept

    def next_confirmations(self, count: int, left: int) -> list[Replication]:
        """Under limits, the winner is run on new seeds. It gives way if those refute it while runs are `left`."""
        parameters, known = self._parameters, {standing.candidate: standing for standing in self.standings()}
        if not self._goals.bounds:
            return []
        if (candidate := self._confirming) is None or (
            left >= parameters.fewest_confirmations
            and known[candidate].least_chance < self._goals.confidence - parameters.refuting
        ):
            candidate = self._confirming = self._worth_confirming(list(known.values()))
        if candidate is None or candidate.failed:
            return []
        # Its gain is told on the seeds of the own programs.
        purposes: tuple[Purpose, ...] = ("check", "cross-check")
        if lacking := [next_check(candidate, purpose) for purpose in purposes if not candidate.done(purpose)]:
            return lacking[:count]
        done, made = len(candidate.confirmations), sum(len(other.confirmations) for other in self._field)
        # With a wide margin, more runs would tell only of rare jams.
        sure = done >= parameters.sure_confirmations and self._has_room(self._confirmed(known[candidate]))
        wanted = 0 if sure else min(count, parameters.most_confirmations - done)
        return [Replication(candidate, "confirm", made + n) for n in range(wanted)]

    def _worth_confirming(self, known: Sequence[Standing]) -> Candidate | None:
        """The best that keeps the limits, however few its checks; failing that, the most likely to."""
        confidence, best = self._goals.confidence, self._best_known()
        rivals = [s for s in known if not s.candidate.failed and (self._may_keep_own or s.candidate is not self._own)]
        if best and best.least_chance >= confidence:
            # Only the checks tell the scatter, so a cheaper plan may come to pass when there is no time for its own.
            cheaper = _best([s for s in rivals if s.cost < best.cost and not s.unfair], confidence)
            return cheaper.candidate if cheaper and self._beats_own(cheaper.candidate, errors=1) else best.candidate
        hopeful = (standing for standing in rivals if standing.least_chance >= self._parameters.hopeful_chance)
        best = _best(rivals, confidence) or max(hopeful, key=lambda standing: standing.least_chance, default=best)
        return best.candidate if best else None

    def _has_room(self, standing: Standing) -> bool:
        """Whether it has twice the margin that it needs."""
        wide = (2 * standing.worst - standing.levels <= self._goals.limits).all()
        return bool(wide and standing.least_chance >= self._goals.confidence)

    def _confirmed(self, standing: Standing) -> Standing:
        return confirmed(standing, self._estimates, self._field, self._parameters)

    def next_check(self, queued: Sequence[Replication], left: int) -> Replication | None:
        """The next of `left` runs, beside those that are `queued`; none once the winner is clear."""
        checks = {candidate: next_check(candidate, "check", queued).number for candidate in self._field}
        rivals = [s for s in self.standings() if s.candidate is not self._own and not s.candidate.failed]
        untried = [c for c in self._field if not (c.runs or c.failed or checks[c])]
        if not rivals:
            return next_check(untried[0], "check") if untried else None
        leader = _best(rivals, self._goals.confidence) or max(rivals, key=lambda standing: standing.least_chance)
        incumbent = leader.candidate
        made = sum(checks.values()) + sum(len(candidate.cross_checks) for candidate in self._field[1:])
        owed = self._owed(incumbent, max(self._parameters.incumbent_runs, *checks.values()), queued)
        challengers = [*untried, *self._challengers(rivals, leader, checks)]
        if checks[self._own] < 2 and left > 2:  # every candidate's limits of fairness rest on these
            return next_check(self._own, "check", queued)
        # Under limits, the first incumbent is merely the safest, and not worth a run for each of a challenger's.
        ahead = max(checks[incumbent], self._parameters.incumbent_runs if self._goals.bounds else 0)
        # What is owed comes first in the last runs, but in no more than half of all.
        if challengers and ahead > checks[challengers[0]] and left > min(len(owed), made):
            return next_check(challengers[0], "check", queued)
        if owed:
            return owed[0]
        if checks[incumbent] < self._parameters.enough_runs and (challengers or self._in_doubt(leader)):
            return next_check(incumbent, "check", queued)
        return None

    def _owed(self, incumbent: Candidate, checks: int, queued: Sequence[Replication]) -> list[Replication]:
        """Its gain is told on equal seeds and equal days, and on more days where it may lose on those."""
        forecast = self._estimates.losers.on_other_days(incumbent)
        at_risk = forecast and abs(forecast.after - forecast.limit) < 3 * forecast.error
        days = self._parameters.enough_runs if at_risk else self._parameters.cross_checks
        wanted: list[tuple[Candidate, Purpose, int]] = [
            (incumbent, "check", checks),
            (incumbent, "cross-check", days),
            (self._own, "check", min(checks, self._parameters.own_runs)),
            (self._own, "cross-check", days),
        ]
        owed = [
            Replication(candidate, purpose, number)
            for candidate, purpose, runs in wanted
            for number in range(next_check(candidate, purpose, queued).number, runs)
        ]
        return sorted(owed, key=lambda check: (check.number, check.purpose, check.candidate is incumbent))

    def _in_doubt(self, leader: Standing) -> bool:
        near = (b for b in self._estimates.losers.burdens(leader.candidate) if abs(b.after - b.limit) < b.error)
        return not self._has_room(leader) or any(near) or not self._beats_own(leader.candidate, errors=3)

    def _challengers(
        self, rivals: Sequence[Standing], leader: Standing, checks: dict[Candidate, int]
    ) -> list[Candidate]:
        """Those that more runs might show to keep the limits and to be better, the most hopeful first."""
        parameters, hopes = self._parameters, {}
        to_beat = leader.cost if leader.least_chance >= self._goals.confidence and not leader.unfair else math.inf
        dearest = max(rival.cost for rival in rivals)
        for rival in rivals:
            doubt = 1 / math.sqrt(parameters.search_worth + checks[rival.candidate])
            hope = rival.cost - abs(rival.cost) * parameters.optimism * parameters.cost_noise * doubt
            # More runs narrow its margin, and may move its mean by about a third of that.
            margin = rival.worst - rival.levels + 1e-9
            room = (self._goals.limits - rival.worst) / (doubt * margin) + 0.3
            may_hold = float(ndtr(3 * room).min(initial=1.0))
            barred = rival is leader or rival.holds_back or (rival.unfair and not leader.unfair)
            is_open = may_hold > parameters.least_hope and checks[rival.candidate] < parameters.enough_runs
            if is_open and hope < to_beat and not barred:
                hopes[rival.candidate] = may_hold * (min(to_beat, dearest) - hope)
        return sorted(hopes, key=lambda candidate: -hopes[candidate])

    def standings(self) -> list[Standing]:
        return standings(self._estimates, self._field, self._parameters)

    def winner(self) -> Standing | None:
        """The plan that was confirmed, unless that showed it unlikely to keep the limits; else the best one known."""
        standing = next((s for s in self.standings() if s.candidate is self._confirming), None)
        if not (standing and standing.candidate.confirmations and standing.least_chance >= self._least_chance):
            standing = self._best_known()
        return self._confirmed(standing) if standing and self._goals.bounds else standing

    @property
    def _least_chance(self) -> float:
        return min(self._parameters.fallback_chance, self._goals.confidence - self._parameters.refuting)

    def _best_known(self) -> Standing | None:
        """The cheapest checked plan that keeps the limits; the own programs, unless it is fair and beats them.

        Failing that, the plan most likely to keep them, if that is likely and it did in every check.
        """
        goals, known = self._goals, self.standings()
        own = next(standing for standing in known if standing.candidate is self._own)
        most = max((len(candidate.checks) for candidate in self._field[1:]), default=0)
        # With no time for any check, a run of the search will do, unless there are limits to keep.
        least = max(1, min(most, 4)) if goals.bounds else max(min(most, 1), min(most - 1, 2))
        checked = [s for s in known if s is not own and len(s.candidate.checks) >= least]
        if (best := _best([s for s in checked if s.candidate.cross_checks], goals.confidence)) and not best.unfair:
            checked = [s for s in checked if s.candidate.cross_checks]  # so that both days can be told
        always_held = [s for s in checked if all(map(goals.kept_in, s.candidate.checks))]
        always_held.sort(key=lambda standing: -standing.least_chance)
        fallback = min(self._parameters.fallback_chance, goals.confidence)
        for rivals, chance in ((checked, goals.confidence), (always_held, fallback)):
            best = _best(rivals, chance)
            better = best and not best.unfair and self._beats_own(best.candidate, errors=1)
            if self._may_keep_own and own.least_chance >= chance and not better:
                return own
            if best:
                return best
        return None

    def best_unfair(self) -> Candidate | None:
        """Of the plans that were ruled out as unfair though they beat the own programs, the best."""
        ruled_out = (s.candidate for s in self.standings() if s.unfair and s.least_chance >= self._goals.confidence)
        return next((candidate for candidate in ruled_out if self._beats_own(candidate, errors=1)), None)

    def _beats_own(self, candidate: Candidate, *, errors: float) -> bool:
        """By more than so many standard errors of the difference."""
        pairs = zip(self._own.checks, candidate.checks or candidate.runs, strict=False)
        gains = np.array([self._goals.cost(own) - self._goals.cost(new) for own, new in pairs])
        if len(gains) < 2:
            noise = self._parameters.cost_noise * abs(self._goals.cost(self._own.checks[0]))
            return bool(gains.sum() > errors * noise)
        return bool(gains.mean() > errors * gains.std(ddof=1) / np.sqrt(len(gains)))


def _best(rivals: Sequence[Standing], chance: float) -> Standing | None:
    """The first that keeps the limits with this chance and is fair, or failing that, the first that keeps them."""
    keeping = (standing for standing in rivals if standing.least_chance >= chance)
    return min(keeping, key=lambda standing: standing.unfair, default=None)
