"""Set the simulation beside what was measured on the street."""

from __future__ import annotations

from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

from sumo_lwre.model.observed import CRITERIA, FieldMeasurement
from sumo_lwre.model.service import Service
from sumo_lwre.scoring.comparison import Runs
from sumo_lwre.scoring.travel import travel_along

MOST_NAMED = 3


class FieldCheck(NamedTuple):
    """The `simulated` value of what was `observed`. It is None if the runs had too little traffic or queue there."""

    observed: FieldMeasurement
    simulated: float | None

    @property
    def error(self) -> float | None:
        """The difference as a share of the observed value."""
        return self.simulated / self.observed.value - 1 if self.simulated is not None and self.observed.value else None

    @property
    def tolerances_off(self) -> float:
        """The difference as a multiple of what the criterion allows, or 0 if there is no simulated value."""
        return 0.0 if self.simulated is None else abs(self.simulated - self.observed.value) / self.observed.tolerance

    @property
    def missed(self) -> bool:
        return self.tolerances_off > 1

    def summary(self) -> dict[str, object]:
        """Return the entry of a summary, with its figures in the user's unit."""
        observed, size = self.observed, self.observed.unit_size
        return {
            "measure": observed.quantity,
            "place": observed.place,
            "unit": observed.unit,
            "samples": observed.samples,
            "observed": observed.value / size,
            "simulated": None if self.simulated is None else self.simulated / size,
            "error": self.error,
            "tolerance": observed.tolerance / size,
            "met": None if self.simulated is None else not self.missed,
            "criterion": CRITERIA[observed.quantity].source,
        }


def check_against(measurements: Sequence[FieldMeasurement], runs: Runs) -> list[FieldCheck]:
    """Measure the same in runs of the own programs, which must have recorded their service and whole trips."""
    if not measurements:
        return []
    service = Service.of(run.service for run in runs if run.service)
    return [FieldCheck(observed, _simulated(observed, runs, service)) for observed in measurements]


def _simulated(observed: FieldMeasurement, runs: Runs, service: Service) -> float | None:
    if observed.corridor:
        travel = travel_along(observed.corridor, runs)
        return travel.time.before.mean if travel else None
    served = [service.groups[group.turns[0].key] for group in observed.groups]
    if observed.quantity == "saturation flow":
        return served[0].saturation_flow(len(observed.groups[0].lanes))
    if observed.quantity == "mean queue":
        return max(fmean(group.queues or (0.0,)) for group in served)
    return max(group.queue or 0.0 for group in served)


def field_doubts(checks: Sequence[FieldCheck]) -> list[str]:
    """Return a sentence for each quantity of which some observation is missed, or has no traffic to be set beside."""
    doubts = []
    for quantity, criterion in CRITERIA.items():
        own = [check for check in checks if check.observed.quantity == quantity]
        missed = sorted((check for check in own if check.missed), key=lambda check: -check.tolerances_off)
        if missed:
            worst = "; ".join(map(_in_words, missed[:MOST_NAMED]))
            more = f"; and {len(missed) - MOST_NAMED} more" if len(missed) > MOST_NAMED else ""
            which = f"the observed {quantity}" if len(own) == 1 else f"{len(missed)} of {len(own)} observed {quantity}s"
            doubts.append(f"The simulation misses {which} by over {criterion.share:.0%}: {worst}{more}.")
    if undriven := [check.observed.place for check in checks if check.observed.corridor and check.simulated is None]:
        doubts.append(f"A travel time was observed where no simulated vehicle drives all along: {'; '.join(undriven)}.")
    return doubts


def _in_words(check: FieldCheck) -> str:
    observed = check.observed
    simulated = observed.in_words(check.simulated or 0.0)
    return f"{observed.place}, with {simulated} where the street has {observed.in_words(observed.value)}"
