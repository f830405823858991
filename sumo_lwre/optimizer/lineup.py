"""Which proposers work in a round, and from which plans."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, cycle, zip_longest
from random import Random

from sumo_lwre.milp.size import LARGEST, SMALL, size
from sumo_lwre.model.plan import Plan
from sumo_lwre.optimizer.budget import Kind
from sumo_lwre.optimizer.criteria import Goals
from sumo_lwre.optimizer.parameters import ProposalParameters
from sumo_lwre.optimizer.proposers.milps import CoordinatingMilp, RollingMilp, SplitsMilp, StepsMilp
from sumo_lwre.optimizer.proposers.protocol import Proposal, Proposer
from sumo_lwre.optimizer.proposers.searches import Annealing, LocalSearch, Shift
from sumo_lwre.optimizer.proposers.sweep import CycleSweep, at_common_cycles
from sumo_lwre.optimizer.rolling_plan import RollingPlan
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
        self._milp_wait, self._milp_due = parameters.milp_wait, parameters.milp_wait
        self._milp_plan: Plan | None = None
        self._rolling: tuple[Goals, RollingPlan] | None = None
        self._next_window = 0
        self._approaches = parameters.steady_approaches
        self._shifts = cycle(parameters.shifts)
        self.elite: list[Plan] = []

    def proposers(self, kind: Kind, surrogate: Surrogate, delay_prices: Sequence[float]) -> list[Proposer]:
        """One for each of the `delay_prices`."""
        settings = self._settings
        first = len(surrogate.estimates.candidates) == 1
        rolling, self._rolling = self._rolling, None
        if kind == "sweep":
            return self._sweeps(surrogate, first=first)
        varying = self._may_vary and kind == "varying" and not self._must_approach_limits(surrogate)
        # Half of the searches start from the incumbent, and the others roam.
        stances = zip(cycle((True, False)), delay_prices, strict=False)
        tasks = [self._task(surrogate, price, from_best=from_best, varying=varying) for from_best, price in stances]
        if settings.method == "milp":
            if varying and settings.timing == "free" and size(surrogate.problem) > SMALL:
                if not rolling or rolling[0] != surrogate.goals:
                    rolling = surrogate.goals, RollingPlan(tasks[0], len(tasks), exact=settings.exact)
                self._rolling = rolling
                return list(
                    rolling[1].proposers(replace(tasks[0], problem=surrogate.aimed(surrogate.margin, delay_prices[0])))
                )
            return [self._milp(surrogate, task, varying=varying, second=bool(n % 2)) for n, task in enumerate(tasks)]
        proposers: list[Proposer] = [LocalSearch(task) for task in tasks]
        if self._has_stalled(surrogate):
            proposers[-1] = Shift(replace(tasks[0], seed=tasks[-1].seed), next(self._shifts))
        if varying and settings.timing == "free":
            incumbent = next(
                (c.nominal for c in surrogate.estimates.ranked(surrogate.margin) if c.nominal.timings), None
            )
            tasks[0] = replace(tasks[0], start=incumbent or tasks[0].start)
            proposers = [Annealing(task) for task in tasks]
        if settings.method == "auto" and self._is_milps_turn(surrogate):
            free = varying and settings.timing == "free"
            task = replace(tasks[-1], start=tasks[0].start if free else self._starts(surrogate, surrogate.margin)[0])
            proposers[-1] = self._milp(surrogate, task, varying=varying, then_search=True)
        return proposers

    def learn(self, proposals: Sequence[Proposal]) -> None:
        """From what the last round's proposers found."""
        runners_up = chain.from_iterable(zip_longest(*(proposal.runners_up for proposal in proposals)))
        self.elite = [plan for plan in runners_up if plan] or self.elite
        if solved := proposals[-1].solved:
            self._milp_plan, self._next_window = proposals[-1].plan, solved[1].next_window or 0
        if self._rolling:
            self._rolling[1].learn(proposals)

    def _must_approach_limits(self, surrogate: Surrogate) -> bool:
        """Free timings move single switches, so for some rounds steady plans seek the limits first."""
        if self._settings.timing != "free" or not surrogate.goals.bounds or surrogate.keeps_limits:
            return False
        self._approaches -= 1
        return self._approaches >= 0

    def _is_milps_turn(self, surrogate: Surrogate) -> bool:
        """The MILP waits for fewer rounds if its last plan is among the best in SUMO, and else for twice as many."""
        if self._milp_plan is not None:
            best = surrogate.estimates.ranked(surrogate.margin)[: self._parameters.milp_earns]
            earned = any(candidate.nominal == self._milp_plan for candidate in best)
            self._milp_wait = max(1, self._milp_wait // 2) if earned else 2 * self._milp_wait
            self._milp_due, self._milp_plan = self._milp_wait, None
        self._milp_due -= 1
        return self._milp_due <= 0

    def _milp(
        self, surrogate: Surrogate, task: SearchTask, *, varying: bool, second: bool = False, then_search: bool = False
    ) -> Proposer:
        """The one that suits the kind of timing. A `second` in the same round looks further afield."""
        timing, exact, steps = self._settings.timing, self._settings.exact, size(surrogate.problem)
        if (
            varying
            and not surrogate.space.groups
            and steps <= (LARGEST if second else SMALL)
            and (second or then_search or timing == "free")
        ):
            return StepsMilp(task, timing if task.periods or timing == "free" else "fixed", exact)
        if varying and timing == "free":
            return RollingMilp(task, exact, (0, 1), self._next_window)
        if task.periods and not task.vary_cycle and not second:
            return SplitsMilp(task, then_search)
        others = self.elite or self._at_common_cycles(surrogate)
        others = self._random.sample(others, min(len(others), self._parameters.milp_options if second else 1))
        return CoordinatingMilp(task, [task.start, *others], then_search=then_search)

    def _has_stalled(self, surrogate: Surrogate) -> bool:
        """Whether the last two rounds found nothing better on the model of the given day."""
        estimates, recent = surrogate.estimates, 2 * self._settings.slots
        costs = estimates.modelled_cost[[candidate.stage != "variant" for candidate in estimates.candidates]]
        if surrogate.goals.typical or surrogate.goals.watched or len(costs) <= recent + 1:
            return False
        return bool(costs[1:-recent].min() - costs[-recent:].min() < self._parameters.stalled * abs(costs.min()))

    def _sweeps(self, surrogate: Surrogate, *, first: bool) -> list[Proposer]:
        method, slots = self._settings.method, self._settings.slots
        if method == "milp":
            starts = self._at_common_cycles(surrogate)
            task = self._plain_task(surrogate, starts[0])
            return [CoordinatingMilp(task, starts[n % len(starts) :: slots], ranked=False) for n in range(slots)]
        starts = self.elite or self._at_common_cycles(surrogate)
        count = slots - 1 if first and method == "auto" else slots
        task = self._plain_task(surrogate, starts[0])
        sweeps: list[Proposer] = [
            CycleSweep(self._plain_task(surrogate, starts[0]), starts[n % len(starts) :: count]) for n in range(count)
        ]
        return sweeps if count == slots else [*sweeps, CoordinatingMilp(task, starts[::2], ranked=False)]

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
