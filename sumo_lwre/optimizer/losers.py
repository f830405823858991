"""Who loses under each candidate, and what that costs it."""

from __future__ import annotations

import math
from collections.abc import Mapping
from statistics import fmean

from sumo_lwre.optimizer.criteria import Goals
from sumo_lwre.optimizer.parameters import FairnessParameters
from sumo_lwre.optimizer.replications import Candidate
from sumo_lwre.scoring.fairness import OTHER_DAYS, TELEPORTS, Burden, group_burdens, teleport_burden
from sumo_lwre.scoring.score import OTHER_DAY_WEIGHT


class Losers:
    """Beside the `own` programs. `forecasts` are the model's ratios of a candidate's cost to theirs on other days."""

    def __init__(
        self, goals: Goals, own: Candidate, forecasts: Mapping[Candidate, float], parameters: FairnessParameters
    ) -> None:
        self._goals, self._own, self._forecasts, self._parameters = goals, own, forecasts, parameters
        self._fairness = goals.rules.fairness
        self.binding = self._fairness.enforce and goals.objective.is_delay
        self.price = parameters.price_under_caps if goals.bounds else parameters.price
        if not self.binding:
            self.price = parameters.price_beside_others if self._fairness.enforce else 0.0

    def burdens(self, candidate: Candidate) -> list[Burden]:
        own = self._own
        if candidate is own or not candidate.runs:
            return []
        every_day = ([*side.runs, *side.cross_checks] for side in (own, candidate))
        found = [*group_burdens(self._fairness, own.runs, candidate.runs), teleport_burden(self._fairness, *every_day)]
        other_days = self.on_other_days(candidate)
        return [*found, other_days] if other_days else found

    def on_other_days(self, candidate: Candidate) -> Burden | None:
        """As a ratio to the own programs' cost, by the days that were run and the model's forecast."""
        if self._goals.typical or not self._fairness.other_days:
            return None
        ratios = [(ratio, 1.0) for ratio in self._ratios(candidate)]
        if candidate in self._forecasts:
            # What the model missed for other plans, it will miss for this one.
            missed = [
                ratio - own
                for other, own in self._forecasts.items()
                if other not in (candidate, self._own)
                for ratio in self._ratios(other)
            ]
            worth = self._parameters.model_worth
            ratios.append((self._forecasts[candidate] + sum(missed) / (len(missed) + worth), worth))
        if not ratios:
            return None
        values, weights = zip(*ratios, strict=True)
        return Burden(
            OTHER_DAYS, 1.0, fmean(values, weights), 1.0, self._parameters.other_day_noise / math.sqrt(sum(weights))
        )

    def _ratios(self, candidate: Candidate) -> list[float]:
        pairs = zip(self._own.cross_checks, candidate.cross_checks, strict=False)
        costs = [(self._goals.cost(old), self._goals.cost(new)) for old, new in pairs]
        return [1 + (new - old) / (abs(old) + 1e-9) for old, new in costs]

    def surcharge(self, candidate: Candidate) -> float:
        """A share of its cost. It begins short of each limit, as other seeds will differ. Teleports have their own."""
        parameters, over = self._parameters, 0.0
        for burden in self.burdens(candidate):
            if burden.who == OTHER_DAYS:
                over += OTHER_DAY_WEIGHT * max(0.0, burden.after - parameters.other_day_aim)
            elif burden.who != TELEPORTS:
                over += parameters.measured_weight * max(
                    0.0, 2 * burden.after / max(burden.aim + burden.limit, 1e-9) - 1
                )
        return self.price * over

    def rule_out(self, candidate: Candidate) -> bool:
        return self.binding and any(burden.clearly_over for burden in self.burdens(candidate))
