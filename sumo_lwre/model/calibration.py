"""Emission relations fitted to a scenario's own fleet, and how far they can be trusted."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from sumo_lwre.model.circles import circle_of, substance
from sumo_lwre.model.relation import Relation

POOR_R2 = 0.5
POOR_TOTAL_ERROR = 0.10
POOR_COVERAGE = 0.85
LEAST_DELAY_SHARE = 0.10


@dataclass(frozen=True)
class EdgeFit:
    """One edge's relation for one pollutant.

    `grams` is the edge's mean total in a run, of which `delay_grams` would go if nobody were delayed there.
    The rest is measured on runs left out of the fit, and is missing where there was nothing to measure:
    `r2` of this relation, `occupancy_r2` of the paper's (affine in occupancy alone), the `coverage` of the
    uncertainty set, and `errors_g`, each run's predicted total less SUMO's.
    A `pooled` edge had too little traffic for a fit of its own.
    """

    relation: Relation
    grams: float
    delay_grams: float
    pooled: bool = False
    r2: float | None = None
    occupancy_r2: float | None = None
    coverage: float | None = None
    errors_g: tuple[float, ...] = ()


@dataclass(frozen=True)
class FitQuality:
    """How well a set of edges is fitted. Scores are means over the edges, weighted by what they emit.

    `total_error` is the root mean square error of the set's total over the window, as a share of `grams`.
    `delay_share` is the share of `grams` that is due to delay: the most that timing could save.
    """

    grams: float
    r2: float | None
    occupancy_r2: float | None
    coverage: float | None
    total_error: float | None
    delay_share: float


def _weighted(scores: Sequence[tuple[float | None, float]]) -> float | None:
    known = [(score, weight) for score, weight in scores if score is not None and weight > 0]
    return sum(score * weight for score, weight in known) / sum(weight for _, weight in known) if known else None


@dataclass(frozen=True)
class Calibration:
    """`fits[pollutant][edge]`, from `runs` SUMO runs averaged over each `interval` seconds.

    If a stored one was made for another fleet than the scenario's, `other_fleet` is a sentence that says so.
    """

    interval: float
    runs: int
    fits: Mapping[str, Mapping[str, EdgeFit]]
    other_fleet: str = ""

    @cached_property
    def relations(self) -> Mapping[str, Mapping[str, Relation]]:
        return {name: {edge: fit.relation for edge, fit in fits.items()} for name, fits in self.fits.items()}

    def quality(self, pollutant: str, edges: Sequence[str] = ()) -> FitQuality:
        """Of these edges together, or of all that were fitted."""
        fits = [self.fits[pollutant][edge] for edge in dict.fromkeys(edges or self.fits[pollutant])]
        grams = sum(fit.grams for fit in fits)
        errors = [sum(run) for run in zip(*(fit.errors_g for fit in fits if fit.errors_g), strict=True)]
        return FitQuality(
            grams=grams,
            # Below zero R² has no floor, and one hopeless side street would swamp the mean.
            r2=_weighted([(fit.r2 and max(fit.r2, 0.0), fit.grams) for fit in fits]),
            occupancy_r2=_weighted([(fit.occupancy_r2 and max(fit.occupancy_r2, 0.0), fit.grams) for fit in fits]),
            coverage=_weighted([(fit.coverage, fit.grams) for fit in fits]),
            total_error=math.hypot(*errors) / math.sqrt(len(errors)) / grams if errors and grams > 0 else None,
            delay_share=sum(fit.delay_grams for fit in fits) / grams if grams > 0 else 0.0,
        )

    def edge_error(self, pollutant: str) -> float | None:
        """The `total_error` of a single edge: its mean over the edges, weighted by what they emit."""
        fits = self.fits[pollutant]
        return _weighted([(self.quality(pollutant, [edge]).total_error, fit.grams) for edge, fit in fits.items()])

    def warnings(self, pollutant: str, edges: Sequence[str] = ()) -> list[str]:
        """What a user should know before capping or minimising this pollutant there."""
        place = f"on {', '.join(edges)}" if edges else "in the network"
        quality = self.quality(pollutant, edges)
        if circle := circle_of(pollutant):
            pollutant, place = substance(pollutant), f"within {circle.metres:g} m of signal {circle.signal}"
        found = [self.other_fleet] if self.other_fleet else []
        if quality.grams <= 0:
            return [*found, f"The traffic {place} emits no {pollutant}, so signal timing cannot change it."]
        if quality.r2 is None:
            found.append(f"The fit of {pollutant} {place} could not be tested on a run that was left out of it.")
        if faults := _faults(quality):
            found.append(
                f"The fit of {pollutant} {place} is too poor to rely on: on runs left out of it,"
                f" {' and '.join(faults)}. Trust only what SUMO measures."
            )
        if quality.coverage is not None and quality.coverage < POOR_COVERAGE:
            found.append(
                f"The uncertainty band of {pollutant} {place} is too narrow: it holds only {quality.coverage:.0%}"
                " of the samples from runs left out of the fit. Calibrate on more runs."
            )
        if quality.delay_share < LEAST_DELAY_SHARE:
            found.append(
                f"Signal timing can hardly move {pollutant} {place}: it follows the distance driven,"
                f" and only about {quality.delay_share:.0%} of it is due to delay."
            )
        return found

    def remarks(self, pollutant: str, edges: Sequence[str] = ()) -> list[str]:
        """The warnings, and a word where the other terms have saved a fit that occupancy alone would fail."""
        quality = self.quality(pollutant, edges)
        found = self.warnings(pollutant, edges)
        if quality.r2 is not None and quality.occupancy_r2 is not None and quality.occupancy_r2 < POOR_R2 <= quality.r2:
            found.append(
                f"Occupancy alone does not explain {pollutant} (R² {quality.occupancy_r2:.2f});"
                f" with the distance driven and the stops, R² is {quality.r2:.2f}."
            )
        return found


def _faults(quality: FitQuality) -> list[str]:
    faults = []
    if quality.r2 is not None and quality.r2 < POOR_R2:
        faults.append(f"R² is {quality.r2:.2f}")
    if quality.total_error is not None and quality.total_error > POOR_TOTAL_ERROR:
        faults.append(f"the total is off by {quality.total_error:.0%}")
    return faults
