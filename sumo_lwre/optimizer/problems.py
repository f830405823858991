"""Turn the goals, which are about SUMO, into problems on the corrected model for the MILP and the search."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property

import numpy as np

from sumo_lwre.model.arrays import Array
from sumo_lwre.model.goals import Cap
from sumo_lwre.model.people import Group
from sumo_lwre.model.problem import Problem
from sumo_lwre.model.relation import Relation
from sumo_lwre.optimizer.candidate import Candidate
from sumo_lwre.optimizer.corrected_model import CorrectedModel
from sumo_lwre.optimizer.losers import fairness_binds, fairness_price
from sumo_lwre.optimizer.parameters import Parameters
from sumo_lwre.optimizer.ranking import Ranking
from sumo_lwre.optimizer.uncertainty_set import EdgeSet, calibrate_set, measured_rates, with_set
from sumo_lwre.scoring.fairness import OTHER_DAYS, group_burdens, group_tallies
from sumo_lwre.scoring.groups import GroupDelays
from sumo_lwre.scoring.score import Scorer
from sumo_lwre.scoring.tuning import FLOOR

Sets = Mapping[tuple[str, str], EdgeSet]
"""The uncertainty set of each pollutant and edge."""


class Problems:
    """Makes the problems to solve on the `model`, given what the `ranking` knows of the plans so far."""

    def __init__(self, model: CorrectedModel, ranking: Ranking, parameters: Parameters) -> None:
        self.model, self.ranking, self.goals = model, ranking, ranking.goals
        self._parameters = parameters
        self._rows = {candidate: n for n, candidate in enumerate(model.candidates)}

    def near(self, start: Candidate, delay_price: float = 0.0) -> Problem:
        """Return the problem for a search from this plan. Each 1% more delay adds `delay_price` percent to the cost.

        The model's emissions are shifted to SUMO's under that plan, and the caps bind their worst case.
        """
        goals, scores = self.goals, self.model.scores
        limits = iter(np.maximum(goals.limits - self.shift(start), 1e-9).tolist())
        sets: dict[tuple[str, str], EdgeSet] = {}
        for of_limit in self._sets(start):
            # An edge under several limits takes the widest of their sets.
            sets |= {key: EdgeSet(*map(max, size, sets.get(key, size))) for key, size in of_limit.items()}
        quickest = self._rows[self.ranking.quickest]
        cost_per_delay = abs(scores.cost[quickest]) / (scores.delay[quickest].sum() + 1e-9)
        return replace(
            self.model.problem,
            caps=tuple(replace(cap, limit=next(limits)) for cap in goals.caps),
            equity=tuple(replace(bound, limit=next(limits)) for bound in goals.equity),
            relations=self._relations(sets),
            outside_limit=self._outside_limit() if goals.watched else np.inf,
            delay_price=float(delay_price * cost_per_delay),
            delay_limits=self._fair_limits if self._fairness_price else {},
            fairness_price=self._fairness_price,
            other_days=self._other_days(),
        )

    def modelled(self, candidate: Candidate) -> Array:
        """Return the grams that the model and the fits give against each limit, before SUMO's shift."""
        row, scores = self._rows[candidate], self.model.scores
        return np.append(scores.worst[row], scores.gaps[row])

    def shift(self, candidate: Candidate) -> Array:
        """Return the grams by which SUMO's levels under this plan are above the model's."""
        return np.asarray(self.ranking[candidate].levels.mean - self.modelled(candidate))

    def worst_cases(self, candidate: Candidate) -> Array:
        """Return each limit's worst case over its uncertainty set, on the model before SUMO's shift."""
        worst = []
        for n, sets in enumerate(self._sets(candidate)):
            scores = Scorer(replace(self.model.problem, relations=self._relations(sets))).scores([candidate.nominal])
            worst.append(np.append(scores.worst, scores.gaps)[n])
        return np.array(worst)

    def _sets(self, candidate: Candidate) -> list[Sets]:
        """Calibrate an uncertainty set for each limit, on the runs of this plan."""
        goals, scorer = self.goals, self.model.scorer
        if not goals.bounds:
            return []
        flows = scorer.simulator.run([candidate.nominal], interval=scorer.interval)
        margins = self.ranking[candidate].levels.margin(goals.confidence).tolist()
        found: list[Sets] = []
        for bound, margin in zip(goals.bounds, margins, strict=True):
            used, sets = scorer.problem.edges(bound.edges), dict[str, EdgeSet]()
            # Either edge of an equity bound may be the dirtier one, so each must carry the whole margin.
            for edges in filter(None, [used] if isinstance(bound, Cap) else [(edge,) for edge in used]):
                traffic = scorer.traffic(flows, edges)
                measured = measured_rates(candidate.runs, bound.pollutant, edges, traffic.seconds)
                fits = {edge: self.model.fits[bound.pollutant][edge] for edge in edges}
                sets |= calibrate_set(fits, traffic, measured, margin=margin, confidence=goals.confidence)
            found.append({(bound.pollutant, edge): size for edge, size in sets.items()})
        return found

    def _relations(self, sets: Sets) -> dict[str, dict[str, Relation]]:
        relations = {name: dict(fits) for name, fits in self.model.problem.relations.items()}
        for (pollutant, edge), size in sets.items():
            relations[pollutant][edge] = with_set(relations[pollutant][edge], size)
        return relations

    @property
    def natural_outside(self) -> float:
        """The vehicle-seconds of waiting to enter on the model, under the plan with the least delay."""
        return float(self.model.scores.outside[self._rows[self.ranking.quickest]])

    def _outside_limit(self) -> float:
        """Give the model half of the waiting to enter that SUMO allows, and less for each plan that it misjudged."""
        outside, natural, slack = self.model.scores.outside, self.natural_outside, self.ranking.outside_slack
        held_back = [standing.candidate for standing in self.ranking.standings if standing.holds_back]
        misjudged = sum(outside[self._rows[candidate]] <= natural + slack for candidate in held_back)
        return float(natural + slack / 2 ** (1 + min(misjudged, 4)))

    @cached_property
    def _fairness_price(self) -> float:
        """Double the price for each unfair plan that is cheaper than the best fair one, until fair ones are found."""
        price, standings = fairness_price(self.goals, self._parameters), self.ranking.standings
        if self.goals.bounds:
            return price
        tempting = sum(standing.unfair and standing.cost < standings[0].cost for standing in standings)
        return float(price * 2 ** min(tempting, 4))

    @cached_property
    def _fair_limits(self) -> dict[Group, float]:
        """The seconds that each group may lose on the model, by the model's ratio to SUMO in plans near its limit."""
        candidates, scores = self.model.candidates, self.model.scores
        own = [run.whole for run in candidates[0].runs]
        burdens = group_burdens(self.goals.rules.fairness, own, own)
        aims = {burden.who: burden.aim for burden in burdens if isinstance(burden.who, Group)}
        if not aims:
            return {}
        before = group_tallies(own)
        members = np.array([before[group].members for group in aims])
        under_each = [before | group_tallies([run.whole for run in candidate.runs]) for candidate in candidates]
        measured = np.array([[tallies[group].mean for group in aims] for tallies in under_each]) + FLOOR
        modelled = GroupDelays(self.model.problem.model, list(aims)).seconds(scores.delay, scores.walking) / members
        aim = np.array(list(aims.values())) + FLOOR

        distance = np.abs(np.log(measured / aim))
        if len(candidates) > 1:
            distance[0] = np.inf  # the own programs are always near their limits, but are unlike the new plans
        # A group's delay spans a far wider range between plans than an emission does.
        reach = self._parameters.outlier * self._parameters.near_limit
        weights = np.exp(-np.square((distance - distance.min(axis=0)) / reach) / 2)
        weights *= np.array([[len(candidate.runs)] for candidate in candidates])
        ratio = np.exp(np.average(np.log((modelled + FLOOR) / measured), axis=0, weights=weights))
        return dict(zip(aims, (members * np.maximum(ratio * aim - FLOOR, 1.0)).tolist(), strict=True))

    def _other_days(self) -> tuple[Problem, float] | None:
        """Scoring other days halves the search's speed, so it is done only if the cheapest plan gains little there."""
        cheapest = min(self.ranking.new, key=lambda standing: standing.cost, default=None)
        if not (cheapest and self.model.other_days and fairness_binds(self.goals)):
            return None
        burdens = self.ranking.burdens(cheapest.candidate)
        if not any(b.who == OTHER_DAYS and b.after > self._parameters.other_day_risk for b in burdens):
            return None
        typical, own_cost = self.model.other_days
        return typical, self._parameters.other_day_aim * own_cost

    def delay_prices(self, count: int) -> list[float]:
        """Return the prices of delay to try next beside an emission objective.

        The least emission on some streets has queues up to every other entry, where the least error holds vehicles
        outside. So the prices close in on the lowest under which the latest plans did not do that.
        """
        if not self.goals.objective.emitted:
            return [0.0] * count
        latest = [candidate for candidate in self.model.candidates if candidate.delay_price][-2 * count :]
        too_low = max((c.delay_price for c in latest if self.ranking[c].holds_back), default=0.0)
        enough = [candidate.delay_price for candidate in latest if candidate.delay_price > too_low]
        high = min(enough, default=10 * too_low or self._parameters.delay_price)
        return [float(price) for price in np.geomspace(too_low or high / 10, high, count + 2)[1:-1]]
