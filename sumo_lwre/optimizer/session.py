"""One optimisation's state, and the steps that its loop takes."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from sumo_lwre.ltm.simulator import warm_up
from sumo_lwre.ltm.vector import WIDTH
from sumo_lwre.model.calibration import Calibration
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.safety import plan_faults
from sumo_lwre.optimizer.budget import Budget, Round
from sumo_lwre.optimizer.correction import Corrector
from sumo_lwre.optimizer.criteria import Goals
from sumo_lwre.optimizer.lineup import Lineup
from sumo_lwre.optimizer.parameters import Parameters
from sumo_lwre.optimizer.proposers.protocol import Effort, MilpReport, Proposal, Proposer
from sumo_lwre.optimizer.replications import Candidate, Replication, Replicator, Stage
from sumo_lwre.optimizer.settings import Settings
from sumo_lwre.optimizer.stylist import Stylist
from sumo_lwre.optimizer.surrogate import Surrogate
from sumo_lwre.optimizer.work_log import Work, WorkLog
from sumo_lwre.runtime.progress import Progress
from sumo_lwre.runtime.workers import Workers
from sumo_lwre.scoring.running_loss import running_loss
from sumo_lwre.scoring.score import Scorer

PARAMETERS = Parameters()
HUNG = 60.0  # seconds past its allowance after which a proposer counts as hung


class Answer(NamedTuple):
    """A proposal, the model's `delay` under it, and the work that it took."""

    proposal: Proposal
    delay: float
    batches: int
    done: list[Any]


def carry_out(proposer: Proposer, seconds: float, earlier: Sequence[Any]) -> Answer:
    """On a worker: work for `seconds`, or exactly as much as the `earlier` notes say."""
    effort = Effort(seconds, earlier)
    proposal = proposer.propose(effort)
    delay = float(Scorer(proposer.task.problem).scores([proposal.plan]).delay.sum())
    return Answer(proposal, delay, effort.batches, effort.done)


class Session:
    """`candidates[0]` is the own programs. SUMO records what `goals` need, and the time runs from `began`.

    With `switchable`, controllers keep to a cycle, so that they can switch to another plan.
    """

    def __init__(
        self,
        workers: Workers,
        settings: Settings,
        goals: Goals,
        *,
        began: float,
        log: WorkLog,
        calibration: Calibration | None,
        progress: Progress,
        switchable: bool = False,
    ) -> None:
        self.workers, self.settings, self.parameters, self.progress = workers, settings, PARAMETERS, progress
        self.stylist = Stylist(
            workers.scenario, settings.control, PARAMETERS.styles, settings.seed, switchable=switchable
        )
        rolling = settings.method == "milp" and settings.timing == "free"
        with_fixed_time = PARAMETERS.rolling_rounds if rolling else PARAMETERS.rounds
        self.budget = Budget(
            settings.time_limit,
            with_fixed_time if self.stylist.some_fixed else PARAMETERS.rounds_without_fixed_time,
            log,
            began=began,
            workers=workers.count,
            slots=settings.slots,
            variants=PARAMETERS.styles.variants * settings.slots if self.stylist.menus else 0,
        )
        self.replicator = Replicator(workers, self.budget, goals, settings.seed)
        self.corrector = Corrector(workers, self.budget, calibration, PARAMETERS)
        self.lineup = Lineup(settings, PARAMETERS.proposals, may_vary=self.stylist.some_fixed)
        self.own = Candidate(Plan(), "own")
        self.candidates = [self.own]
        self.solves: list[tuple[Plan, MilpReport]] = []
        self.model_plans = 0
        self.running_loss = 0.0
        self._openings: list[Candidate] = []

    @property
    def may_keep_own(self) -> bool:
        """Whether the own programs keep the engineer's rules."""
        return not any(signal.must_change for signal in self.workers.scenario.signals)

    def run_own_programs(self, checks: int) -> None:
        """So many `checks`, and a cross-check. The model is first made of these."""
        self.progress("Running the scenario's own programs in SUMO")
        runs = [Replication(self.own, "check", number) for number in range(checks)]
        self.replicator.run([runs[0], Replication(self.own, "cross-check", 0), *runs[1:]], meanwhile=warm_up)
        if not self.own.run:
            raise InputError(
                f"--time-limit {self.settings.time_limit:g} is too short for SUMO to run this scenario even once;"
                " raise it, or shorten the window with -b and -e"
            )
        self.budget.fit_variants(self.parameters.styles.fewest_rounds)

    def correct(self, goals: Goals, seconds: float = 0.0) -> Surrogate:
        surrogate = self.corrector.correct(goals, self.candidates, seconds=seconds, seed=self.settings.seed)
        if self.own.predicted is None and self.own.run:
            delay = surrogate.delay_as_run(self.own)
            self.own.predicted = float(delay.sum())
            network = surrogate.problem.model.network
            self.running_loss = running_loss(self.workers.scenario.roads, self.own.run, network, delay)
        if self.stylist.menus:
            self.stylist.learn(surrogate.estimates, surrogate.margin)
        return surrogate

    def propose(self, this: Round, surrogate: Surrogate, seconds: float) -> list[Candidate]:
        """A candidate from each of the round's proposers, in about `seconds` all together, and variants of the best."""
        prices = surrogate.delay_prices(self.settings.slots)
        proposers = self.lineup.proposers(this.kind, surrogate, prices)
        earlier, each = self.budget.log.recall("proposals"), seconds / self.budget.waves(len(proposers))
        hung = None if earlier else 3 * each + HUNG
        futures = [
            self.workers.submit_within(hung, carry_out, proposer, each, earlier[n] if earlier else ())
            for n, proposer in enumerate(proposers)
        ]
        answers = [future.result() for future in futures]
        self.budget.log.note("proposals", [answer.done for answer in answers])
        self.model_plans += WIDTH * sum(answer.batches for answer in answers)
        self.solves += [answer.proposal.solved for answer in answers if answer.proposal.solved]
        self.lineup.learn([answer.proposal for answer in answers])
        found = [self._candidate(answer, price) for answer, price in zip(answers, prices, strict=True)]
        if self.stylist.menus:
            found = [self.stylist.styled(candidate) for candidate in found]
            found += self._variants(found, surrogate) if this.simulate else []
        must_change = {signal.id for signal in self.workers.scenario.signals if signal.must_change}
        for candidate in found:
            candidate.failed = not must_change <= candidate.plan.timings.keys()
        return found

    def _variants(self, found: Sequence[Candidate], surrogate: Surrogate) -> list[Candidate]:
        fresh, count = min(found, key=lambda candidate: candidate.predicted or 0.0), self.budget.variants
        if len(self.candidates) == 1:
            self._openings = self.stylist.openings(fresh, self.lineup.elite)
        due, self._openings = self._openings[:count], self._openings[count:]
        ranked = surrogate.estimates.ranked(surrogate.margin)[: self.parameters.styles.bases]
        bases = [candidate for candidate in ranked if candidate is not self.own]
        return [*due, *(self.stylist.variant([*bases, fresh]) for _ in range(count - len(due)))]

    def _candidate(self, answer: Answer, delay_price: float) -> Candidate:
        """The last guard: a signal whose timing is not safe, as from an edited record of work, keeps its program."""
        proposal = answer.proposal
        unsafe = {signal.id for signal in self.workers.scenario.signals if plan_faults(proposal.plan, [signal])}
        plan = Plan({name: timing for name, timing in proposal.plan.timings.items() if name not in unsafe})
        stage: Stage = "sumo" if len(self.candidates) > 1 else "milp" if proposal.solved else "search"
        return Candidate(plan, stage, answer.delay, proposal.periodic, delay_price)

    def simulate(self, candidates: Sequence[Candidate]) -> None:
        """Each round has a new seed, since a jam may show on few. Within it, different plans share their seed."""
        plans, first = [candidate.plan for candidate in candidates], self.replicator.count
        self.replicator.run(
            [
                Replication(c, "search", first + plans[:n].count(c.plan))
                for n, c in enumerate(candidates)
                if not c.failed
            ]
        )

    def work(self, *, complete: bool) -> Work:
        return Work(
            settings=self.settings,
            decisions=self.budget.log.entries,
            complete=complete,
            sumo_runs=self.replicator.count,
            model_plans=self.model_plans,
        )
