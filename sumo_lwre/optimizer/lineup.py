"""Which proposers work in a round, and from which plans."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import cycle
from random import Random

from sumo_lwre.milp.size import SMALL, size
from sumo_lwre.model.plan import Plan
from sumo_lwre.optimizer.budget import Kind
from sumo_lwre.optimizer.parameters import ProposalParameters
from sumo_lwre.optimizer.proposers.milps import SplitsMilp, StepsMilp
from sumo_lwre.optimizer.proposers.protocol import Proposer
from sumo_lwre.optimizer.proposers.searches import Annealing, LocalSearch, Shift
from sumo_lwre.optimizer.proposers.sweep import CycleSweep, at_common_cycles
from sumo_lwre.optimizer.settings import Settings
from sumo_lwre.optimizer.surrogate import Surrogate
from sumo_lwre.optimizer.variation import demand_periods
from sumo_lwre.search.local import SearchTask


class Lineup:
    """`elite` are the best plans of the sweeps, of different cycles, whose parts later searches may take over.

    Timings `may_vary` over the window only if some signal may run fixed time.
    """

    def __init__(self, settings: Settings, parameters: ProposalParameters, *, may_vary: bool = True) -> None:
        self._settings, self._parameters = settings, parameters
        self._may_vary = may_vary and settings.timing != "fixed"
        self._random = Random(settings.seed)
        self._margins = cycle(parameters.margins)
        self._milp_turns = cycle(range(parameters.milp_every))
        self._shifts = cycle(parameters.shifts)
        self.elite: list[Plan] = []

    def proposers(self, kind: Kind, surrogate: Surrogate, delay_prices: Sequence[float]) -> list[Proposer]:
        """One for each of the `delay_prices`."""
        settings = self._settings
        first = len(surrogate.estimates.candidates) == 1
        if kind == "sweep" and settings.method != "milp":
            return self._sweeps(surrogate, with_milp=first and settings.method == "auto")
        varying = self._may_vary and (kind == "varying" or (settings.method == "milp" and not first))
        # Half of the searches start from the incumbent, and the others roam.
        stances = zip(cycle((True, False)), delay_prices, strict=False)
        tasks = [self._task(surrogate, price, from_best=from_best, varying=varying) for from_best, price in stances]
        if settings.method == "milp" and surrogate.space.groups:
            # The step-level MILP knows no common cycle, so the others start from cycles drawn at random.
            starts = self._at_common_cycles(surrogate)
            return [
                SplitsMilp(tasks[0]),
                *(SplitsMilp(replace(t, start=self._random.choice(starts))) for t in tasks[1:]),
            ]
        if settings.method == "milp":
            return [milp(task) for milp, task in zip(cycle((SplitsMilp, self._steps_milp)), tasks, strict=False)]
        proposers: list[Proposer] = [LocalSearch(task) for task in tasks]
        if self._has_stalled(surrogate):
            proposers[-1] = Shift(replace(tasks[0], seed=tasks[-1].seed), next(self._shifts))
        if varying and settings.timing == "free":
            incumbent = next(
                (c.nominal for c in surrogate.estimates.ranked(surrogate.margin) if c.nominal.timings), None
            )
            tasks[0] = replace(tasks[0], start=incumbent or tasks[0].start)
            proposers = [Annealing(task) for task in tasks]
        if settings.method == "auto" and (varying or surrogate.goals.bounds) and next(self._milp_turns) == 0:
            task = replace(tasks[-1], start=self._starts(surrogate, surrogate.margin)[0])
            stepwise = varying and not surrogate.space.groups and size(surrogate.problem) <= SMALL
            proposers[-1] = self._steps_milp(task) if stepwise else SplitsMilp(task, then_search=True)
        return proposers

    def _has_stalled(self, surrogate: Surrogate) -> bool:
        """Whether the last two rounds found nothing better on the model of the given day."""
        estimates, recent = surrogate.estimates, 2 * self._settings.slots
        costs = estimates.modelled_cost[[candidate.stage != "variant" for candidate in estimates.candidates]]
        if surrogate.goals.typical or surrogate.goals.watched or len(costs) <= recent + 1:
            return False
        return bool(costs[1:-recent].min() - costs[-recent:].min() < self._parameters.stalled * abs(costs.min()))

    def _sweeps(self, surrogate: Surrogate, *, with_milp: bool) -> list[Proposer]:
        starts = self.elite or self._at_common_cycles(surrogate)
        count = self._settings.slots - 1 if with_milp else self._settings.slots
        task = self._plain_task(surrogate, starts[0])
        sweeps: list[Proposer] = [
            CycleSweep(self._plain_task(surrogate, starts[0]), starts[n % len(starts) :: count]) for n in range(count)
        ]
        return [*sweeps, SplitsMilp(task)] if with_milp else sweeps

    def _at_common_cycles(self, surrogate: Surrogate) -> list[Plan]:
        return at_common_cycles(surrogate.space, self._parameters.cycles, self._parameters.longest_swept_cycle)

    def _plain_task(self, surrogate: Surrogate, start: Plan) -> SearchTask:
        problem, seed = surrogate.aimed(surrogate.margin), self._random.getrandbits(48)
        return SearchTask(
            problem, start, seed, elite=self.elite, residual=surrogate.residual, perturb=self._parameters.perturb
        )

    def _starts(self, surrogate: Surrogate, margin: float) -> list[Plan]:
        """Periodic plans, best first."""
        plans = [c.nominal for c in surrogate.estimates.ranked(margin) if c.nominal.timings and c.periodic]
        tried = list({id(plan): plan for plan in plans}.values())  # variants share their nominal plan
        return tried or self.elite or [surrogate.space.plan(surrogate.space.settings(Plan()))]

    def _task(self, surrogate: Surrogate, delay_price: float, *, from_best: bool, varying: bool) -> SearchTask:
        margin = surrogate.margin * next(self._margins)
        best = self._starts(surrogate, margin)[: self._parameters.elite]
        start = best[0] if from_best else self._random.choice(best if varying else [*best, *self.elite[:2]])
        task = replace(
            self._plain_task(surrogate, start),
            problem=surrogate.aimed(margin, delay_price),
            elite=[*best, *self.elite],
        )
        if not varying:
            return task
        vary_cycle = self._settings.timing == "cycle"
        # Other days share only the quarter-hours' counts, and on those the model flatters briefer timings.
        brief = not (surrogate.goals.typical or task.problem.other_days)
        period, periods = demand_periods(surrogate.problem.model, start, volume=vary_cycle, brief=brief)
        return replace(task, period=period, periods=periods, vary_cycle=vary_cycle)

    def _steps_milp(self, task: SearchTask) -> Proposer:
        timing = self._settings.timing
        return StepsMilp(task, timing if task.periods or timing == "free" else "fixed", self._settings.exact)
