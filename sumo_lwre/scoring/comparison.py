"""Compare any number of plans that ran on the same seeds. Every interval that a user sees is made here."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import stdev
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import stdtrit

from sumo_lwre.model.goals import POLLUTANTS
from sumo_lwre.model.recording import Recording
from sumo_lwre.scoring.measures import DELAY, STOPS, VEHICLE_COUNTS, Measure, grams, mode_delay, person_delay

CONFIDENCE = 0.95
ENOUGH_DAYS = 8  # a figure for other days that rests on fewer says so

Runs = Sequence[Recording]
Trend = Literal["lower", "higher", "unclear", "same"]


def half_widths(samples: ArrayLike) -> NDArray[np.float64]:
    """Return half the width of Student's interval for the mean over the first axis, which needs two samples."""
    values = np.asarray(samples, dtype=float)
    reach = stdtrit(len(values) - 1, (1 + CONFIDENCE) / 2)
    return np.asarray(reach * values.std(axis=0, ddof=1) / math.sqrt(len(values)))


def whole_trips(runs: Runs) -> list[Recording]:
    """Return the runs' recordings of the window's vehicles up to their arrival."""
    return [run.whole for run in runs]


@dataclass(frozen=True)
class Estimate:
    """A mean, from one value for each seed."""

    values: tuple[float, ...]

    @classmethod
    def of(cls, measure: Measure, runs: Runs) -> Estimate:
        return cls(tuple(float(measure.read(run)) for run in runs))

    @property
    def mean(self) -> float:
        return math.fsum(self.values) / len(self.values)

    @property
    def sd(self) -> float | None:
        """The standard deviation between runs, if there are two."""
        return stdev(self.values) if len(self.values) > 1 else None

    @property
    def ci95(self) -> float | None:
        """Half the width of the mean's confidence interval, if there are two runs."""
        return float(half_widths(self.values)) if len(self.values) > 1 else None

    @property
    def half_width(self) -> float:
        """The same as `ci95`, but endless for one run, which can tell no change from noise."""
        width = self.ci95
        return math.inf if width is None else width


@dataclass(frozen=True)
class Comparison:
    """One measure under each of several `plans`, of which the first is the baseline.

    `after`, `change`, `percent` and `trend` tell of the last plan. For another, take `between` first.
    """

    key: str
    name: str
    unit: str
    plans: tuple[Estimate, ...]

    def between(self, baseline: int, plan: int) -> Comparison:
        """Return the comparison of just these two plans, given by their places."""
        return replace(self, plans=(self.plans[baseline], self.plans[plan]))

    @property
    def before(self) -> Estimate:
        return self.plans[0]

    @property
    def after(self) -> Estimate | None:
        return self.plans[-1] if len(self.plans) > 1 else None

    @property
    def change(self) -> Estimate | None:
        """The differences from the baseline, seed by seed."""
        if self.after is None:
            return None
        return Estimate(tuple(new - old for old, new in zip(self.before.values, self.after.values, strict=True)))

    @property
    def percent(self) -> Estimate | None:
        """The change as a percentage of the baseline's mean, unless that is zero."""
        change, base = self.change, abs(self.before.mean)
        return Estimate(tuple(100 * value / base for value in change.values)) if change and base else None

    @property
    def trend(self) -> Trend:
        """The direction of the change, which counts only if its interval leaves out zero."""
        change = self.change
        if change is None or not any(change.values):
            return "same"
        if abs(change.mean) <= change.half_width:
            return "unclear"
        return "lower" if change.mean < 0 else "higher"

    def with_intervals(self) -> dict[str, object]:
        """Return the entry that `validate` writes into summary.json."""
        parts = {"before": self.before, "after": self.after, "change": self.change, "change_percent": self.percent}
        estimates = {key: {"mean": part.mean, "ci95": part.ci95} if part else None for key, part in parts.items()}
        return {"name": self.name, "unit": self.unit, **estimates, "trend": self.trend if self.after else None}

    def in_brief(self) -> dict[str, object]:
        """Return the entry that `optimize` writes into summary.json."""
        assert self.after and self.change
        return {
            "before": self.before.mean,
            "after": self.after.mean,
            "change_percent": self.percent.mean if self.percent else None,
            "change_sd": self.change.sd,
            "change_half_width": self.change.ci95,
        }


def compare(measure: Measure, baseline: Runs, *plans: Runs) -> Comparison:
    """Compare the plans' runs with the baseline's. Runs pair up by position, as far as every plan has them."""
    shared = min(map(len, (baseline, *plans)))
    estimates = tuple(Estimate.of(measure, runs[:shared]) for runs in (baseline, *plans))
    return Comparison(measure.key, measure.name, measure.unit, estimates)


def measured_summary(
    before: Runs,
    after: Runs,
    *,
    occupancy: Mapping[str, float],
    per_person: bool = False,
    objective: Callable[[Recording], float] | None = None,
) -> dict[str, object]:
    """Return `measured` of the summary.json of `optimize`, for two plans' runs on the same seeds.

    It has the delay per person if there are several modes or `per_person` is set, and the size of an `objective`.
    """
    if not (before and after):
        return {"seeds": []}

    def entry(measure: Measure) -> dict[str, object]:
        return compare(measure, before, after).in_brief()

    modes = before[0].by_mode
    measures = [DELAY, STOPS, *VEHICLE_COUNTS]
    if len(modes) > 1 or per_person:
        measures.append(person_delay(occupancy))
    if objective:
        measures.append(Measure("objective", "Objective", "", lambda run: abs(objective(run))))
    summary: dict[str, object] = {"seeds": [run.seed for run in after[: len(before)]]}
    summary |= {measure.key: entry(measure) for measure in measures}
    if len(modes) > 1:
        summary["delay_by_mode"] = {mode: entry(mode_delay(mode)) for mode in modes}
    if all(run.emissions_g for pair in zip(before, after, strict=False) for run in pair):
        summary["emissions_g"] = {pollutant: entry(grams(pollutant)) for pollutant in POLLUTANTS}
    return summary
