"""Before against after, on paired seeds, with confidence intervals."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import stdtrit

from sumo_lwre.model.goals import POLLUTANTS, Cap
from sumo_lwre.model.people import Tally
from sumo_lwre.model.recording import Recording

CONFIDENCE = 0.95

Trend = Literal["lower", "higher", "unclear", "same"]


def half_widths(samples: ArrayLike) -> NDArray[np.float64]:
    """Half the width of Student's interval for the mean over the first axis, which needs two samples."""
    values = np.asarray(samples, dtype=float)
    reach = stdtrit(len(values) - 1, (1 + CONFIDENCE) / 2)
    return np.asarray(reach * values.std(axis=0, ddof=1) / math.sqrt(len(values)))


@dataclass(frozen=True)
class Estimate:
    """One value for each seed."""

    values: tuple[float, ...]

    @property
    def mean(self) -> float:
        return math.fsum(self.values) / len(self.values)

    @property
    def half_width(self) -> float:
        return float(half_widths(self.values))


@dataclass(frozen=True)
class Comparison:
    """A measure under the scenario's own programs and, if there is a plan, under that on the same seeds."""

    key: str
    name: str
    unit: str
    before: Estimate
    after: Estimate | None

    @property
    def change(self) -> Estimate | None:
        if self.after is None:
            return None
        return Estimate(tuple(new - old for old, new in zip(self.before.values, self.after.values, strict=True)))

    @property
    def percent(self) -> Estimate | None:
        """The change as a percentage of the mean before, if that is above zero."""
        change, base = self.change, self.before.mean
        return Estimate(tuple(100 * value / base for value in change.values)) if change and base > 0 else None

    @property
    def trend(self) -> Trend:
        """A change counts only if its interval leaves out zero."""
        change = self.change
        if change is None or not any(change.values):
            return "same"
        if abs(change.mean) <= change.half_width:
            return "unclear"
        return "lower" if change.mean < 0 else "higher"


@dataclass(frozen=True)
class CapCheck:
    """A cap's `limit` in grams, what was emitted on its edges, and in the rest of the network."""

    cap: Cap
    limit: float
    there: Comparison
    elsewhere: Comparison | None

    @property
    def measured(self) -> Estimate:
        return self.there.after or self.there.before

    @property
    def runs_held(self) -> int:
        return sum(grams <= self.limit for grams in self.measured.values)


def pollutant_name(pollutant: str) -> str:
    return {"CO2": "CO₂", "fuel": "Fuel"}.get(pollutant, pollutant)


def compare(
    key: str,
    name: str,
    unit: str,
    read: Callable[[Recording], float],
    before: Sequence[Recording],
    after: Sequence[Recording],
) -> Comparison:
    old, new = (Estimate(tuple(float(read(run)) for run in runs)) for runs in (before, after))
    return Comparison(key, name, unit, old, new if after else None)


def grams_of(pollutant: str, edges: tuple[str, ...] = ()) -> Callable[[Recording], float]:
    return lambda run: run.emitted(pollutant, edges)


def delay_of(mode: str) -> Callable[[Recording], float]:
    return lambda run: run.by_mode.get(mode, Tally()).mean


def compare_people(
    before: Sequence[Recording], after: Sequence[Recording], occupancy: Mapping[str, float]
) -> list[Comparison]:
    """Delay per person and by mode, where there is more than one."""
    if len(modes := before[0].by_mode) < 2:
        return []
    people = compare(
        "person_delay", "Delay of people", "s per person", lambda run: run.people(occupancy).mean, before, after
    )
    return [people, *(compare(f"delay_{m}", f"Delay of {m}", "s each", delay_of(m), before, after) for m in modes)]


def compare_runs(before: Sequence[Recording], after: Sequence[Recording]) -> dict[str, Comparison]:
    """The before/after table. Runs pair up by position; without a plan, `after` is empty."""
    measures: list[tuple[str, str, str, Callable[[Recording], float]]] = [
        ("delay", "Delay", "s per vehicle", lambda run: run.delay),
        ("stops", "Stops", "per vehicle", lambda run: run.stops),
        *((pollutant, pollutant_name(pollutant), "g", grams_of(pollutant)) for pollutant in POLLUTANTS),
        ("vehicles", "Due in the window", "vehicles", lambda run: run.due),
        ("arrived", "Arrived", "vehicles", lambda run: run.arrived),
        ("driving", "Still driving", "vehicles", lambda run: run.driving),
        ("waiting", "Still waiting to enter", "vehicles", lambda run: run.waiting),
        ("discarded", "Discarded on the way", "vehicles", lambda run: run.discarded),
        ("teleports", "Teleports out of jams", "vehicles", lambda run: run.teleports),
        ("distance", "Distance driven", "km", lambda run: run.distance.sum() / 1000),
    ]
    return {measure[0]: compare(*measure, before, after) for measure in measures}


def check_cap(cap: Cap, before: Sequence[Recording], after: Sequence[Recording]) -> CapCheck:
    name, on_edges = pollutant_name(cap.pollutant), grams_of(cap.pollutant, cap.edges)
    there = compare(cap.name, name, "g", on_edges, before, after)
    rest = compare(cap.name, name, "g", lambda run: run.emitted(cap.pollutant) - on_edges(run), before, after)
    limit = cap.limit / 100 * there.before.mean if cap.percent else cap.limit
    return CapCheck(cap, limit, there, rest if cap.edges else None)
