"""What a MILP stage returns."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from sumo_lwre.model.plan import Plan

Status = Literal["optimal", "time limit", "infeasible"]


@dataclass(frozen=True)
class MilpResult:
    """A safe plan that is no worse than the start, on the forward model.

    `objective` is the forward model's: vehicle-seconds, grams, or the paper's throughput, which is maximised.
    `bound` is the solver's limit on it, and `gap` their relative distance; None where there is none. The MILP of
    green splits has an objective of its own, so it gives the solver's gap on that, and no bound.
    `relaxation` is the share by which the caps and equity bounds must be raised for `plan` to meet them, and no
    plan needs less than `least_relaxation`. `worst_case` is the plan's grams under each cap.
    Bounds and the statuses "optimal" and "infeasible" speak of the MILP's model. They hold for the forward model
    only if `proven`, which means that nothing was frozen or approximated.
    """

    plan: Plan
    objective: float
    bound: float | None
    gap: float | None
    status: Status
    proven: bool = False
    relaxation: float = 0.0
    least_relaxation: float = 0.0
    worst_case: tuple[float, ...] = ()
