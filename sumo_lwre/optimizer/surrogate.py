"""The surrogate: the traffic model as SUMO's runs so far have corrected it, and the problems to solve on it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from operator import itemgetter
from statistics import NormalDist, fmean

import numpy as np

from sumo_lwre.ltm.replay import as_shown
from sumo_lwre.model.arrays import Array
from sumo_lwre.model.people import Group
from sumo_lwre.model.problem import Problem
from sumo_lwre.optimizer.criteria import Goals
from sumo_lwre.optimizer.estimates import Estimates
from sumo_lwre.optimizer.parameters import Parameters
from sumo_lwre.optimizer.replications import Candidate
from sumo_lwre.scoring.fairness import group_burdens, group_tallies
from sumo_lwre.scoring.groups import GroupDelays
from sumo_lwre.scoring.residual import Residual
from sumo_lwre.scoring.score import Scorer
from sumo_lwre.scoring.tuning import FLOOR
from sumo_lwre.scoring.typical import towards_typical
from sumo_lwre.search.space import Space

DAY_SPREAD = 1.15  # by which one day may differ from the mean
WIDEST_SET = 1.25  # times the margin that SUMO's scatter calls for; a wider one costs delay for nothing
FIRST_PRICE, PRICE_RANGE = 0.15, 10.0


class Surrogate:
    """`given` is the problem on the tuned model. The `candidates` have a run, and the first is the own programs.

    `problem` is the same with some or all of the demand's bursts evened out, so that plans do not rest on them.
    `margin` is the number of spreads by which a level should stay under its limit.
    """

    def __init__(self, goals: Goals, given: Problem, candidates: Sequence[Candidate], parameters: Parameters) -> None:
        hedge = 1.0 if goals.typical else 0.0 if goals.watched else parameters.fairness.hedge
        self.goals, self.problem, self.space = goals, towards_typical(given, hedge), Space(given.model)
        self.margin = 1.1 * NormalDist().inv_cdf(goals.confidence)
        scorer, plans = Scorer(self.problem), [candidate.nominal for candidate in candidates]
        self._scores = scores = scorer.scores(plans)
        self.residual, cost, by_day = None, scores.cost, None
        # What a coordinated controller makes of a nominal timing is learnt too.
        seen = {n: c.evidence.observed for n, c in enumerate(candidates) if c.evidence}
        if goals.objective.name in ("delay", "people") and seen and parameters.correction.residual:
            plans_seen, untimed = [plans[n] for n in seen], [candidates[n].untimed for n in seen]
            self.residual = Residual(scorer, plans_seen, scores.delay[list(seen)], list(seen.values()), untimed)
            cost = (scores.by_link * self.residual.of_plans(scorer, plans)).sum(axis=1)
        typical = towards_typical(given, 1.0)
        if goals.objective.is_delay and not goals.typical:
            by_day = np.array([scores.cost, Scorer(typical).scores(plans).cost])
            if days := candidates[0].cross_checks:
                # A model that jams the own programs on other days, where SUMO does not, would flatter every plan.
                ratio = fmean(map(goals.cost, days)) / (fmean(map(goals.cost, candidates[0].runs)) + 1e-9)
                by_day[1, 0] = min(by_day[1, 0], DAY_SPREAD * ratio * by_day[0, 0])
        self.estimates = Estimates(goals, candidates, cost, np.hstack([scores.worst, scores.gaps]), by_day, parameters)
        self._quickest = candidates.index(self.estimates.quickest)
        self._delay_limits = self._fair_limits(parameters.fairness.near) if self.estimates.losers.price else {}
        self._other_days = None
        if by_day is not None and self._may_lose_on_other_days(parameters.fairness.at_risk):
            aim = parameters.fairness.other_day_aim - parameters.fairness.other_day_room
            self._other_days = typical, float(aim * by_day[1, 0])

    @property
    def keeps_limits(self) -> bool:
        """Whether some candidate does, with the margin."""
        estimates = self.estimates
        return bool((estimates.levels <= self.goals.limits - self.margin * estimates.spread).all(axis=1).any())

    def delay_as_run(self, candidate: Candidate) -> Array:
        """The model's vehicle-seconds by link, with the greens that responsive signals showed in its run."""
        model, plan = as_shown(self.problem.model, candidate.plan, candidate.run.shown if candidate.run else {})
        return np.asarray(Scorer(replace(self.problem, scenario=model)).scores([plan]).delay[0])

    def _may_lose_on_other_days(self, at_risk: float) -> bool:
        """Scoring other days halves the search's speed, so it is done only if the best plan gains little there."""
        estimates = self.estimates
        best = min(zip(estimates.cost[1:], estimates.candidates[1:], strict=True), key=itemgetter(0), default=None)
        forecast = best and estimates.losers.binding and estimates.losers.on_other_days(best[1])
        return bool(forecast and forecast.after > at_risk)

    def _fair_limits(self, near: float) -> dict[Group, float]:
        """The seconds that each group may lose on the model, by SUMO's ratio to it in the runs near the limit."""
        own, runs = self.estimates.candidates[0].runs, [run.by_group for run in self.estimates.runs]
        aims = {b.who: b.aim for b in group_burdens(self.goals.rules.fairness, own, own) if isinstance(b.who, Group)}
        if not aims:
            return {}
        tallies, aim = group_tallies(own), np.array(list(aims.values()))
        members = np.array([tallies[group].members for group in aims])
        seconds = GroupDelays(self.problem.model, list(aims)).seconds(self._scores.delay, self._scores.walking)
        measured = np.array([[run.get(group, tallies[group]).mean for group in aims] for run in runs])
        distance = np.abs(np.log((measured + FLOOR) / (aim + FLOOR)))
        weight = np.exp(-np.square((distance - distance.min(axis=0)) / near) / 2)
        weight *= np.linspace(0.5, 1, len(runs))[:, None]
        ratio = np.exp(np.average(np.log((seconds / members + FLOOR) / (measured + FLOOR)), axis=0, weights=weight))
        return dict(zip(aims, (members * np.maximum(ratio * (aim + FLOOR) - FLOOR, 1.0)).tolist(), strict=True))

    def aimed(self, margin: float, delay_price: float = 0.0) -> Problem:
        """The problem whose limits leave `margin` spreads in SUMO. 1% more delay costs `delay_price` percent."""
        goals, estimates, scores = self.goals, self.estimates, self._scores
        limits = iter(self._model_limits(margin).tolist())
        cost_per_delay = abs(scores.cost[self._quickest]) / (scores.delay[self._quickest].sum() + 1e-9)
        return replace(
            self.problem,
            caps=tuple(replace(cap, limit=max(next(limits), 1e-9)) for cap in goals.caps),
            equity=tuple(replace(bound, limit=max(next(limits), 1e-9)) for bound in goals.equity),
            outside_limit=self._outside_limit() if goals.watched else np.inf,
            delay_price=float(delay_price * cost_per_delay),
            delay_limits=self._delay_limits,
            fairness_price=estimates.losers.price,
            other_days=self._other_days,
        )

    def set_margin(self, candidate: Candidate) -> Array:
        """The grams by which the uncertainty set raises each level over the nominal fit's."""
        relations = {name: {e: r.nominal for e, r in own.items()} for name, own in self.problem.relations.items()}
        both = (
            Scorer(p).scores([candidate.nominal]) for p in (self.problem, replace(self.problem, relations=relations))
        )
        worst, nominal = (np.hstack([scores.worst, scores.gaps])[0] for scores in both)
        return np.asarray(worst - nominal)

    @cached_property
    def _carried(self) -> Array:
        return self.set_margin(self.estimates.ranked(self.margin)[0]) if self.goals.bounds else np.zeros(0)

    def _model_limits(self, margin: float) -> Array:
        """For the worst case. SUMO shifts the nominal level alone, and its scatter bounds the set's margin."""
        estimates, carried = self.estimates, self._carried
        shift = estimates.bias + carried
        needed = margin * estimates.spread
        return np.asarray(self.goals.limits - shift + carried - np.clip(carried, needed, WIDEST_SET * needed))

    def _outside_limit(self) -> float:
        """The model gets less room than SUMO allows, and less again for each plan that it misjudged."""
        outside, slack = self._scores.outside, self.estimates.outside_slack
        misjudged = (self.estimates.holds_back & (outside <= outside[self._quickest] + slack)).sum()
        return float(outside[self._quickest] + slack * 0.5 ** (1 + min(misjudged, 4)))

    def delay_prices(self, count: int) -> list[float]:
        """Prices of delay to try next beside an emission objective.

        The least emission on some streets has queues up to every other entry, where the least error holds
        vehicles outside. So the prices close in on the lowest under which the latest plans did not do that.
        """
        if not self.goals.objective.emitted:
            return [0.0] * count
        tried = zip(self.estimates.candidates, self.estimates.holds_back, strict=True)
        latest = [(candidate.delay_price, held) for candidate, held in tried if candidate.delay_price][-2 * count :]
        low = max((price for price, held in latest if held), default=0.0)
        high = min((price for price, _ in latest if price > low), default=PRICE_RANGE * low or FIRST_PRICE)
        return [float(price) for price in np.geomspace(low or high / PRICE_RANGE, high, count + 2)[1:-1]]
