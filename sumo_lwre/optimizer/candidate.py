"""A plan that the optimiser considers, with its runs in SUMO."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from sumo_lwre.model.controllers.style import Style
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.recording import Recording
from sumo_lwre.optimizer.proposers.protocol import Solved
from sumo_lwre.scoring.tuning import Evidence

Origin = Literal["own", "milp", "search", "sumo", "variant", "single"]
"""The own programs; the MILP or the search before any correction by SUMO; either of them after it; another style of
an earlier plan; or one timing for a whole day."""

Purpose = Literal["search", "check", "cross-check", "confirmation"]
"""Why a run is made. Each purpose has its own seeds."""


@dataclass(eq=False)
class Candidate:
    """A plan with its first `run`, which teaches the model, and the runs that judge it.

    All candidates have their `checks` on the same seeds, and on the demand that the goals are for. `cross_checks` are
    on the other demand: on other days, or on the given one. `confirmations` are made once it has been chosen.
    `predicted_delay` is the model's, in vehicle-seconds, when it was proposed under a `delay_price`.
    Only a `periodic` plan can start a local search. Controllers with detectors run the `fixed_time` plan that the model
    found in their `styles`. A MILP was `solved` on the way to some.
    It has `timed_out` if SUMO did not finish a run of it in time.
    """

    plan: Plan
    origin: Origin
    predicted_delay: float | None = None
    periodic: bool = True
    delay_price: float = 0.0
    styles: Mapping[str, Style] = field(default_factory=dict)
    fixed_time: Plan | None = None
    solved: Solved | None = None
    run: Recording | None = None
    evidence: Evidence | None = None
    checks: list[Recording] = field(default_factory=list)
    cross_checks: list[Recording] = field(default_factory=list)
    confirmations: list[Recording] = field(default_factory=list)
    timed_out: bool = False

    @property
    def is_own(self) -> bool:
        return self.origin == "own"

    @property
    def nominal(self) -> Plan:
        """The plan as the model sees it, with fixed times."""
        return self.plan if self.fixed_time is None else self.fixed_time

    @property
    def runs(self) -> list[Recording]:
        """The runs on the goals' demand by which it may be chosen."""
        return list(dict.fromkeys([*self.checks, *([self.run] if self.run else [])]))

    def done(self, purpose: Purpose) -> list[Recording]:
        """Return the list of its checks, cross-checks or confirmations."""
        return {"cross-check": self.cross_checks, "confirmation": self.confirmations}.get(purpose, self.checks)
