"""Have the workers find plans on the corrected model, by the proposers whose turn it is."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain, zip_longest
from typing import Any, NamedTuple

from sumo_lwre.ltm.vector import WIDTH
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.safety import plan_faults
from sumo_lwre.optimizer.budget import Pace, Round
from sumo_lwre.optimizer.candidate import Candidate, Origin
from sumo_lwre.optimizer.day_schedule import wants_day_plans
from sumo_lwre.optimizer.lineup import LINEUP, Kind
from sumo_lwre.optimizer.problems import Problems
from sumo_lwre.optimizer.proposers.protocol import Effort, Proposal, Proposer
from sumo_lwre.optimizer.proposers.rolling_plan import RollingProgress
from sumo_lwre.optimizer.session import Session
from sumo_lwre.optimizer.turn import ProposerTurn, Variation
from sumo_lwre.scoring.score import Scorer

HUNG = 60.0  # seconds past its allowance after which a proposer counts as hung
SWEEPS = 2  # the second has a model that SUMO has corrected


class Answer(NamedTuple):
    """A proposal, the model's `delay` under it, and the work that it took."""

    proposal: Proposal
    delay: float
    batches: int
    done: list[Any]


def carry_out(proposer: Proposer, seconds: float, earlier: Sequence[Any]) -> Answer:
    """Let a proposer work for `seconds`, or exactly as much as the `earlier` notes say. This runs on a worker."""
    effort = Effort(seconds, earlier)
    proposal = proposer.propose(effort)
    delay = float(Scorer(proposer.task.problem).scores([proposal.plan]).delay.sum())
    return Answer(proposal, delay, effort.batches, effort.done)


class Proposers:
    """A source of candidates: the proposers for one `kind` of round, which take turns as `LINEUP` says."""

    def __init__(self, session: Session, kind: Kind) -> None:
        self._session, self._kind = session, kind
        # The MILPs time the phasing that they are given, so under --method milp a sweep by search chooses it.
        needs_search = kind == "sweep" and session.settings.method == "milp" and session.chooses_phasing
        self._makers = LINEUP["search" if needs_search else session.settings.method][kind]
        self._turns = 0
        self._rolled = RollingProgress()

    def pace(self) -> Pace:
        session, parameters, budget = self._session, self._session.parameters, self._session.budget
        slots = session.settings.slots
        needs_long_rounds = self._kind == "sweep" or (self._kind == "free" and session.settings.method == "milp")
        least = parameters.least_milp_seconds if needs_long_rounds else parameters.least_round_seconds
        least = max(least, parameters.model_time * budget.waves(slots) * budget.search_seconds)
        pace = Pace(slots + session.styling.variants, least, parameters.tuning_share)
        return pace._replace(most_rounds=SWEEPS) if self._kind == "sweep" else pace

    def propose(self, problems: Problems, this: Round) -> list[Candidate]:
        """Return a candidate from each of the round's proposers, and variants of the best in other styles."""
        session = self._session
        prices = problems.delay_prices(session.settings.slots)
        proposers = self._take_turns(problems, prices)
        answers = self._answers(proposers, this.seconds)

        proposals = [answer.proposal for answer in answers]
        self._rolled = self._rolled.after(proposers, proposals)
        runners_up = chain.from_iterable(zip_longest(*(proposal.runners_up for proposal in proposals)))
        session.swept = [plan for plan in runners_up if plan] or session.swept
        session.solves += [proposal.solved for proposal in proposals if proposal.solved]
        session.model_plans += WIDTH * sum(answer.batches for answer in answers)

        found = [self._candidate(answer, price) for answer, price in zip(answers, prices, strict=True)]
        styled = session.styling.styled(found, problems.ranking)
        return styled + (
            session.styling.draw_variants(styled, problems.ranking, session.swept) if this.simulate else []
        )

    def _take_turns(self, problems: Problems, delay_prices: Sequence[float]) -> list[Proposer]:
        session = self._session
        makers = [self._makers[(self._turns + n) % len(self._makers)] for n in range(len(delay_prices))]
        self._turns += len(makers)
        proposers = []
        for n, (make, price) in enumerate(zip(makers, delay_prices, strict=True)):
            turn = ProposerTurn(
                problems,
                session.settings,
                session.parameters,
                self._variation,
                session.swept,
                self._rolled,
                part=(makers[:n].count(make), makers.count(make)),
                delay_price=price,
                seed=session.random.getrandbits(48),
            )
            proposers.append(make(turn))
        return proposers

    @property
    def _variation(self) -> Variation:
        session, timing = self._session, self._session.settings.timing
        one_timing = (
            timing == "fixed" or session.gives_priority or wants_day_plans(session.workers.scenario, session.settings)
        )
        if one_timing or self._kind in ("sweep", "steady") or not session.styling.some_fixed:
            return "nothing"
        return "cycle" if timing == "cycle" else "splits"

    def _answers(self, proposers: Sequence[Proposer], seconds: float) -> list[Answer]:
        workers, budget = self._session.workers, self._session.budget
        earlier = budget.log.recall("proposals")
        each = seconds / budget.waves(len(proposers))
        deadline = None if earlier else 3 * each + HUNG
        futures = [
            workers.submit_within(deadline, carry_out, proposer, each, earlier[n] if earlier else ())
            for n, proposer in enumerate(proposers)
        ]
        answers = [future.result() for future in futures]
        budget.log.note("proposals", [answer.done for answer in answers])
        return answers

    def _candidate(self, answer: Answer, delay_price: float) -> Candidate:
        """Make the candidate. A signal whose timing is unsafe, as from an edited record, keeps its program."""
        session, proposal = self._session, answer.proposal
        unsafe = {signal.id for signal in session.workers.scenario.signals if plan_faults(proposal.plan, [signal])}
        plan = Plan({name: timing for name, timing in proposal.plan.timings.items() if name not in unsafe})
        origin: Origin = "sumo" if len(session.candidates) > 1 else "milp" if proposal.solved else "search"
        return Candidate(plan, origin, answer.delay, proposal.periodic, delay_price, solved=proposal.solved)
