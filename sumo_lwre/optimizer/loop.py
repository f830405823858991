"""The optimiser's loop."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple, Protocol

from sumo_lwre.optimizer.budget import Pace, Round
from sumo_lwre.optimizer.candidate import Candidate
from sumo_lwre.optimizer.goals import Goals
from sumo_lwre.optimizer.problems import Problems
from sumo_lwre.optimizer.session import Session


class CandidateSource(Protocol):
    """A way to find candidates."""

    def pace(self) -> Pace:
        """Return what each of its rounds needs."""

    def propose(self, problems: Problems, this: Round) -> list[Candidate]:
        """Return the candidates that it finds in the round's time."""


class Step(NamedTuple):
    """Rounds in which a `source` works towards some `goals`, for a `share` of the time that is left."""

    source: CandidateSource
    goals: Goals
    share: float


def solve(session: Session, steps: Iterable[Step]) -> None:
    """In each round, correct the model by SUMO's runs, propose plans on it, and run those in SUMO.

    The own programs must have been run. A step may be worked out from the results of those before it.
    """
    for source, goals, share in steps:
        pace, stale_rounds = source.pace(), 0
        for this in session.budget.rounds(share, pace):
            tuning_seconds = pace.tuning_share * this.seconds
            problems = session.correct(goals, tuning_seconds)
            if not problems.model.space.timed:
                return

            session.progress(_doing(session))
            known = len(session.candidates)
            proposed = source.propose(problems, this._replace(seconds=this.seconds - tuning_seconds))
            candidates = session.add(proposed)
            if this.simulate:
                session.simulate(candidates)

            stale_rounds = 0 if len(session.candidates) > known else stale_rounds + 1
            if stale_rounds >= session.parameters.stale_rounds:
                break


def _doing(session: Session) -> str:
    if len(session.candidates) == 1:
        return "Finding first plans on the model"
    least = min(candidate.run.whole.delay for candidate in session.candidates if candidate.run)
    return f"Correcting the model by {session.runner.count} SUMO runs; least delay so far {least:.1f} s"
