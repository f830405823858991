"""A proposer's turn in a round: the plans from which it may start, and its task."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from random import Random
from typing import Literal

from sumo_lwre.model.plan import Plan
from sumo_lwre.optimizer.candidate import Candidate
from sumo_lwre.optimizer.parameters import Parameters
from sumo_lwre.optimizer.problems import Problems
from sumo_lwre.optimizer.proposers.rolling_plan import RollingProgress
from sumo_lwre.optimizer.proposers.sweep import at_common_cycles
from sumo_lwre.optimizer.settings import Settings
from sumo_lwre.optimizer.variation import long_periods, shares_change, short_periods, volume_changes
from sumo_lwre.search.local import SearchTask

Variation = Literal["nothing", "splits", "cycle"]
"""What may change from one period of the window to the next."""


@dataclass(frozen=True, eq=False)
class ProposerTurn:
    """All that a proposer is made from. `part` is its place among the round's proposers of its kind, and their number.

    `swept` are the best plans of the sweep, one for each common cycle.
    """

    problems: Problems
    settings: Settings
    parameters: Parameters
    variation: Variation
    swept: Sequence[Plan]
    rolled: RollingProgress
    part: tuple[int, int]
    delay_price: float
    seed: int

    @property
    def best(self) -> Candidate:
        """The best new plan from which a search can start, or else the own programs."""
        periodic = (standing.candidate for standing in self.problems.ranking.new if standing.candidate.periodic)
        return next(periodic, self.problems.ranking.own)

    @property
    def good(self) -> list[Candidate]:
        """The best few of those, with different timings. The own programs are among them if few plans are better."""
        periodic = [candidate for candidate in self.problems.ranking.candidates if candidate.periodic]
        distinct = {id(candidate.nominal): candidate for candidate in reversed(periodic)}
        return [candidate for candidate in periodic if candidate in distinct.values()][: self.parameters.best_plans]

    @property
    def over_the_limit(self) -> Candidate:
        """The best of the plans that are cheaper than the best one, but break a limit; or else the best one."""
        ranking = self.problems.ranking
        to_beat = ranking[self.best].cost
        cheaper = (s.candidate for s in ranking.new if s.cost < to_beat and not (s.keeps_limits or s.holds_back))
        return next((candidate for candidate in cheaper if candidate.periodic), self.best)

    @property
    def cycle_options(self) -> list[Plan]:
        """A plan for each common cycle: as the sweep has tuned it, or else the own programs stretched to it."""
        space, parameters = self.problems.model.space, self.parameters
        return list(self.swept) or at_common_cycles(space, parameters.cycles, parameters.longest_swept_cycle)

    def share_of(self, plans: Sequence[Plan]) -> list[Plan]:
        """Return those of the plans that fall to this proposer, when they are dealt out among all of its kind."""
        place, count = self.part
        return list(plans[place % len(plans) :: count])

    def random(self) -> Random:
        return Random(self.seed)

    def timings_of(self, candidate: Candidate) -> Plan:
        space = self.problems.model.space
        return space.plan(space.settings(Plan())) if candidate.is_own else candidate.nominal

    def task(self, start: Candidate) -> SearchTask:
        """Return the search from this candidate, on the model as its runs have corrected it."""
        model = self.problems.model
        problem, plan = self.problems.near(start, self.delay_price), self.timings_of(start)
        elite = [*(candidate.nominal for candidate in self.good if not candidate.is_own), *self.swept]
        task = SearchTask(problem, plan, self.seed, elite=elite, perturb=True)
        if self.variation == "nothing":
            return task
        vary_cycle = self.variation == "cycle"
        # Other days share only the quarter-hours' counts, and on those the model flatters briefer timings.
        brief = model.goals.follows_bursts and not problem.other_days
        find_periods = short_periods if brief else long_periods
        period, periods = find_periods(problem.model, plan, volume_changes if vary_cycle else shares_change)
        return replace(task, period=period, periods=periods, vary_cycle=vary_cycle)
