"""The optimiser's loop."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeVar

from sumo_lwre.optimizer.budget import Kind
from sumo_lwre.optimizer.criteria import Goals
from sumo_lwre.optimizer.session import Session

Result = TypeVar("Result")


class Leg(NamedTuple):
    """Rounds towards the same `goals`, for a `share` of the time that is left, from the `first` kind on."""

    goals: Goals
    share: float
    first: Kind = "steady"


def solve(session: Session, legs: Iterable[Leg], select: Callable[[], Result]) -> Result:
    """Correct the model by SUMO's runs, propose plans on it, simulate them, and in the end `select` among them.

    The own programs must have been run. A leg may be worked out from the results of those before it.
    """
    parameters = session.parameters.rounds
    for goals, share, first in legs:
        stale = 0
        for this in session.budget.rounds(share, first if len(session.candidates) > 1 else "sweep"):
            surrogate = session.correct(goals, parameters.tuning_share * this.seconds)
            if not surrogate.space.timed:
                break

            session.progress(_doing(session))
            candidates = session.propose(this, surrogate, (1 - parameters.tuning_share) * this.seconds)
            known = [candidate.plan for candidate in session.candidates]
            session.candidates += candidates

            if this.simulate:
                session.simulate(candidates)

            # Timings that may vary over the window are still to come after a steady round.
            nothing_new = this.kind == "varying" and all(candidate.plan in known for candidate in candidates)
            stale = stale + 1 if nothing_new else 0
            if stale >= parameters.stale_rounds:
                break
    return select()


def _doing(session: Session) -> str:
    if len(session.candidates) == 1:
        return "Stages 1 and 2: first plans on the model"
    least = min(candidate.run.delay for candidate in session.candidates if candidate.run)
    return f"Stage 3: correcting the model by {session.replicator.count} SUMO runs; least delay so far {least:.1f} s"
