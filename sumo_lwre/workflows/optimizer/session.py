"""The optimiser's rounds: learn from SUMO, propose on the model, try in SUMO."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from random import Random
from statistics import NormalDist, median
from typing import Any

import numpy as np

from sumo_lwre.ltm.simulator import warm_up
from sumo_lwre.ltm.vector import WIDTH
from sumo_lwre.model.calibration import Calibration
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.safety import plan_faults
from sumo_lwre.search.local import Task
from sumo_lwre.search.score import Scorer
from sumo_lwre.search.space import Space
from sumo_lwre.workflows.optimizer.belief import Belief
from sumo_lwre.workflows.optimizer.goals import Goals
from sumo_lwre.workflows.optimizer.learning import TUNERS, TUNING_RUNS, Learner
from sumo_lwre.workflows.optimizer.proposals import Order, Proposal, Tool, propose
from sumo_lwre.workflows.optimizer.settings import Settings
from sumo_lwre.workflows.optimizer.trials import Bench, Trial
from sumo_lwre.workflows.optimizer.variation import demand_periods
from sumo_lwre.workflows.progress import Progress

MILP_SHARE = 0.04  # of the time limit
SWEEP_SHARES = (0.05, 0.11)  # little before SUMO has corrected the model
SWEEP_OVERHEAD = 4.5  # seconds for the first MILP, and for setting up many searches
CYCLES, LONGEST_SWEPT = 7, 180.0
LATE = 0.65  # with this share of the rounds' time left, timings may begin to vary over the window
AIMS = (1.0, 1.6, 1.0, 0.7, 1.25, 2.2)  # multiples of the margin, in turn, so that the final race has a ladder of plans
THINKING = 0.7  # the least time on the model in a round, over that in SUMO
ROUNDS = 14  # as many as are wanted, where SUMO is quick
MOST_TUNING = 24
ELEMENT_SECONDS = 1e-7  # a rough cost of one link or movement for one step of a batch
HUNG = 60.0  # seconds past its allowance after which a task counts as hung


class Session:
    """One optimisation. `trials[0]` is the scenario's own programs."""

    belief: Belief

    def __init__(self, bench: Bench, settings: Settings, calibration: Calibration | None, progress: Progress) -> None:
        self.bench, self.settings, self.progress = bench, settings, progress
        self.source, self.ledger = bench.workers.source, bench.ledger
        self.learner = Learner(bench.workers, calibration, settings.seed)
        self.random = Random(settings.seed)
        self.own = Trial(Plan(), "own")
        self.trials = [self.own]
        self.donors: list[Plan] = []
        self.solver: list[tuple[Plan | None, dict[str, Any]]] = []
        self.model_plans = 0
        self._overhead = 0.5
        self._ranking: list[Trial] = []

    def start(self, checks: int) -> None:
        """Run the scenario's own programs, once to learn from and `checks` times to compare with."""
        self.progress("Running the scenario's own programs in SUMO")
        self.bench.run([(self.own, 0)], [self.own] * checks, meanwhile=warm_up)
        if not self.own.run or not self.own.checks:
            raise InputError(
                f"--time-limit {self.settings.time_limit:g} is too short for SUMO to run this scenario even once;"
                " raise it, or shorten the window with -b and -e"
            )
        if any(signal.kind != "static" and not signal.left_alone for signal in self.source.signals):
            self.own.evidence = None  # the model does not know what an actuated program showed

    @property
    def can_time(self) -> bool:
        return bool(Space(self.belief.problem.scenario).timed)

    def learn(self, goals: Goals, seconds: float) -> Belief:
        """Update the belief, with about `seconds` of tuning."""

        def rounds() -> int:
            scenario = next((t.evidence.scenario for t in self.trials if t.evidence), None)
            size = (len(scenario.network.links) + len(scenario.network.movements)) * scenario.steps if scenario else 1
            runs = min(TUNING_RUNS, len(self.trials)) * self.bench.waves(TUNERS)
            return min(MOST_TUNING, max(int(seconds > 0), round(seconds / (runs * size * ELEMENT_SECONDS))))

        self.belief = self.learner.learn(goals, self.trials, self._ranking, rounds=self.ledger.decide("tune", rounds))
        self._ranking = self.belief.ranked(self._room(goals))
        return self.belief

    def explore(self, goals: Goals, reserve: Callable[[], float], *, effort: float = 1.0) -> None:
        """The MILP on the own cycles, then a sweep over cycles, before and after the model has met SUMO's verdict.

        An `effort` under 1 leaves more of the time for later.
        """
        limit, method = effort * self.settings.time_limit, self.settings.method
        belief = self.learn(goals, 0.01 * limit)
        if not self.can_time:
            return
        self.own.predicted = float(belief.delay[0])
        space = Space(belief.problem.scenario)
        start = space.plan(space.settings(Plan()))
        splits = Order(self._task(start), ("splits",), least_seconds=max(MILP_SHARE * limit, 3.0))
        milp = [] if method == "search" else [splits]
        if method == "milp":
            self.progress("Stage 1: choosing green splits with the MILP")
            self._try([self._trial(found, "milp") for found in self._propose(milp, 0.0)], 0, reserve())
            return
        sweep = SWEEP_SHARES[0] * limit + SWEEP_OVERHEAD + self._wave_seconds()
        if self.ledger.decide("hurry", lambda: effort * (self.bench.remaining - reserve()) < sweep):
            self._hurry(space, with_milp=bool(milp), spare=effort * (self.bench.remaining - reserve()), reserve=reserve)
            return
        starts = [(start, cycle) for cycle in (0.0, *_cycles(space, CYCLES))]
        for n, share in enumerate(SWEEP_SHARES):
            if n and not self._affordable("sweep", share * limit, reserve()):
                break
            if n:
                self.learn(goals, 0.015 * limit)
                self.progress("Stage 3: searching the cycles again, on the model that SUMO corrected")
            else:
                self.progress(f"Stages 1 and 2: {'green splits by MILP, and ' * len(milp)}a search over cycle lengths")
            seconds = min(share * limit, max(0.0, self.bench.remaining - self.bench.seconds(check=True)) / 2)
            tasks = (replace(self._task(plan), cycle=cycle, hold_cycles=True) for plan, cycle in starts)
            found = self._propose([*milp, *(Order(task, ("sketch", "search")) for task in tasks)], 0.6 * seconds)
            solved, swept = found[: len(milp)], sorted(found[len(milp) :], key=lambda one: one.merit)
            self.donors = [one.plan for one in (*swept, *solved)]
            starts, milp = [(plan, 0.0) for plan in self.donors[: CYCLES - 1]], []
            orders = [Order(replace(self._task(plan), kicks=True)) for plan in self.donors[: self.settings.slots]]
            best = sorted(self._propose(orders, 0.4 * seconds), key=lambda one: one.merit)
            trials = [self._trial(one, "sumo" if n else "search") for one in best]
            trials[1:1] = [self._trial(one, "milp") for one in solved]
            self._try(trials[: self.settings.slots], 0, reserve())

    def _hurry(self, space: Space, *, with_milp: bool, spare: float, reserve: Callable[[], float]) -> None:
        """With no time to sweep and try: one batch compares the cycles, and one search goes on from the best."""
        self.progress(f"Stages 1 and 2: {'green splits by MILP, and ' * with_milp}a search, as time is short")
        own, wave = space.settings(Plan()), self._wave_seconds()
        plans = [
            space.plan({s: space.at_cycle(s, setting, cycle) if cycle else setting for s, setting in own.items()})
            for cycle in (0.0, *_cycles(space, WIDTH - 1))
        ]
        self.donors = [plans[n] for n in np.argsort(Scorer(self.belief.problem).scores(plans).cost, kind="stable")]
        orders = [
            Order(replace(self._task(plan), kicks=True), ("splits", "search") if with_milp and n == 1 else ("search",))
            for n, plan in enumerate(self.donors[: self.settings.slots])
        ]
        found = self._propose(orders, 0.75 * (spare - wave if spare > 3 * wave else spare))
        self._try([self._trial(one, "search") for one in sorted(found, key=lambda one: one.merit)], 0, reserve())

    def improve(self, goals: Goals, reserve: Callable[[], float]) -> None:
        """Rounds with SUMO in the loop, until `reserve` seconds are left or the model has nothing new to say."""
        span, stale, number, late_rounds = self.bench.remaining - reserve(), 0, 0, 0
        while stale < 3 and self.can_time:
            began, runs, left = time.monotonic(), self._wave_seconds(), self.bench.remaining - reserve()
            rounds = max(1, int(left / max(span / ROUNDS, (1 + THINKING) * runs + self._overhead, runs + 1.5)))
            think = left / rounds - runs - self._overhead
            go, late = self.ledger.settle("round", [think >= min(1.0, 0.2 * runs), left < LATE * span or rounds <= 4])
            if not go:
                break
            self.learn(goals, 0.2 * think)
            with_milp = late_rounds % 3 == 0 if late else bool(goals.bounds) and not number
            weights = self.belief.delay_weights(self.settings.slots)
            orders = [self._order(goals, slot, number, late, with_milp, w) for slot, w in enumerate(weights)]
            found = self._propose(orders, max(0.5 * think, think - (time.monotonic() - began)))
            trials = [
                replace(self._trial(one, "sumo", order.tools[-1]), delay_weight=weight)
                for one, order, weight in zip(found, orders, weights, strict=True)
            ]
            known = [trial.plan for trial in self.trials]
            stale = stale + 1 if all(trial.plan in known for trial in trials) and (late or not self.donors) else 0
            number, late_rounds = number + 1, late_rounds + late
            self._overhead = max(0.1, time.monotonic() - began - think)
            # Common random numbers, unless there are limits: those must not rest on one seed.
            self._try(trials, len(self.trials) if goals.bounds else 0, None)
            best = min(trial.run.delay for trial in self.trials if trial.run)
            self.progress(f"Stage 3: round {number}, {self.bench.count} SUMO runs, least delay so far {best:.1f} s")

    def _room(self, goals: Goals) -> float:
        return 1.1 * NormalDist().inv_cdf(goals.confidence)

    def _task(self, start: Plan) -> Task:
        belief = self.belief
        seed = self.random.getrandbits(48)
        problem = belief.aimed(self._room(belief.goals))
        return Task(problem, start, seed, donors=self.donors, residual=belief.residual)

    def _order(self, goals: Goals, slot: int, number: int, late: bool, with_milp: bool, weight: float) -> Order:
        """Even slots step carefully from the best plan; odd ones roam."""
        settings, belief = self.settings, self.belief
        room = self._room(goals) * AIMS[(2 * number + slot) % len(AIMS)]
        ranked = [trial for trial in belief.ranked(room) if trial.plan.timings]
        periodic = [trial.plan for trial in ranked if trial.periodic]
        space = Space(belief.problem.scenario)
        starts = periodic or self.donors or [space.plan(space.settings(Plan()))]
        start = (
            starts[0] if slot % 2 == 0 or with_milp else self.random.choice([*starts[:3], *self.donors[: 2 - 2 * late]])
        )
        caution = (1.0, 0.5)[number % 2] if slot % 2 == 0 else -0.3 * (number % 2 and not late)
        task = replace(self._task(start), problem=belief.aimed(room, weight), caution=caution, kicks=True)
        task = replace(task, donors=[*starts[:4], *self.donors])
        if (late or settings.method == "milp") and settings.timing != "fixed":
            cycle = settings.timing == "cycle"
            period, periods = demand_periods(belief.problem.scenario, start, volume=cycle)
            task = replace(task, period=period, periods=periods, vary_cycle=cycle)
        tools: tuple[Tool, ...] = ("search",)
        if settings.method == "milp":
            tools = ("steps",) if slot % 2 else ("splits",)
        elif settings.method == "auto" and with_milp and slot == 1:
            tools = ("steps",) if late and self._small() else ("splits", "search")
        elif settings.timing == "free" and late:
            task, tools = replace(task, start=ranked[0].plan if ranked and slot % 2 == 0 else start), ("anneal",)
        timing = settings.timing if task.periods or settings.timing == "free" else "fixed"
        return Order(task, tools, timing, settings.exact)

    def _small(self) -> bool:
        from sumo_lwre.milp.steps import SMALL, size

        return size(self.belief.problem) <= SMALL

    def _propose(self, orders: Sequence[Order], seconds: float) -> list[Proposal]:
        """Carry the orders out, in about `seconds` all together."""
        earlier, each = self.ledger.recall("proposals"), max(seconds, 0.0) / self.bench.waves(len(orders))
        futures = []
        for n, order in enumerate(orders):
            own = max(each, min(order.least_seconds, self.bench.remaining / 4))
            hung = None if earlier else 3 * own + HUNG
            futures.append(self.bench.workers.submit_within(hung, propose, order, own, earlier and earlier[n]))
        found = [future.result() for future in futures]
        self.ledger.note("proposals", [one.work for one in found])
        self.model_plans += WIDTH * sum(one.batches for one in found)
        self.solver += [
            (one.plan if order.tools[-1] != "search" else None, one.solver)
            for one, order in zip(found, orders, strict=True)
            if one.solver
        ]
        return found

    def _trial(self, found: Proposal, stage: str, tool: Tool = "search") -> Trial:
        """The last guard: a signal whose timing is not safe, as from an edited record of work, keeps its program."""
        unsafe = {signal.id for signal in self.source.signals if plan_faults(found.plan, [signal])}
        plan = Plan({name: timing for name, timing in found.plan.timings.items() if name not in unsafe})
        return Trial(plan, stage, found.delay, periodic=tool in ("search", "splits"))

    def _wave_seconds(self) -> float:
        return self.bench.waves(self.settings.slots) * self.bench.seconds(check=False)

    def _affordable(self, name: str, seconds: float, reserve: float) -> bool:
        return self.ledger.decide(name, lambda: self.bench.remaining > seconds + self._wave_seconds() + reserve)

    def _try(self, trials: Sequence[Trial], seed: int, reserve: float | None) -> None:
        """Run them in SUMO. Where `reserve` leaves no time for that, they wait for the final check."""
        jobs = []
        for trial in trials:
            repeats = sum(known.plan == trial.plan for known in self.trials)
            jobs.append((trial, seed + repeats))
            self.trials.append(trial)
        if jobs and (reserve is None or self._affordable("try", 0.0, reserve)):
            self.bench.run(jobs)


def _cycles(space: Space, count: int) -> list[float]:
    """Even cycle lengths, in equal ratios from little more than the shortest to the longest that is allowed."""
    signals = [space.signals[s] for s in space.timed]
    longest = median(min(signal.longest_cycle, max(LONGEST_SWEPT, 2 * signal.shortest_cycle)) for signal in signals)
    shortest = min(median(signal.shortest_cycle for signal in signals) + 10, longest)
    return sorted({float(2 * (cycle // 2)) for cycle in np.geomspace(shortest, longest + 1e-6, count)})
