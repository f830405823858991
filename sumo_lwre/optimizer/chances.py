"""How likely one more run is to keep each limit."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtr, stdtrit

from sumo_lwre.model.arrays import Array
from sumo_lwre.optimizer.parameters import SelectionParameters

FEWEST_RUNS = 3  # of one plan, among which a jam can stand out
HIGHEST_QUANTILE = 0.999
WIDEST_PRIOR = 2.0  # times the variance that repeated runs have shown


@dataclass(frozen=True, eq=False)
class Scatter:
    """What the runs of a few plans tell of each level's scatter between runs.

    Most runs scatter with a `variance` that is known to so many degrees of `freedom`. The others are jams, which no
    margin covers, and come at the `jam_rate`. A run is a jam if it lies more than `far` above its plan's median.
    """

    variance: Array
    freedom: float
    jam_rate: Array
    far: Array

    @classmethod
    def of(cls, plans: Sequence[Array], spread: Array, parameters: SelectionParameters) -> Scatter:
        """`plans` are levels as [run, limit], and `spread` is the search's estimate of their standard deviation."""
        told = [levels - np.median(levels, axis=0) for levels in plans if len(levels) >= FEWEST_RUNS]
        deviations = np.vstack([spread[None] / 1.4826, *map(np.abs, told)])
        far = parameters.jam_spreads * np.maximum(1.4826 * np.median(deviations, axis=0), spread)
        jams = sum(((deviation > far).sum(axis=0) for deviation in told), np.zeros(len(spread)))
        jam_rate = (jams + parameters.prior_jams) / (sum(map(len, told)) + parameters.prior_jam_runs)
        squares, seen = sum(_squares(levels, far) for levels in plans), sum(len(levels) - 1 for levels in plans)
        # The search's spread holds the model's errors between plans too, so repeated runs soon know better.
        prior = (
            np.square(spread) if seen < FEWEST_RUNS else np.minimum(np.square(spread), WIDEST_PRIOR * squares / seen)
        )
        freedom = parameters.spread_worth + seen
        return cls((parameters.spread_worth * prior + squares) / freedom, freedom, jam_rate, far)

    def with_own(self, levels: Array) -> Scatter:
        """Plans differ in their scatter, so one plan's own runs count twice."""
        if not len(levels):
            return self
        variance = (self.variance * self.freedom + _squares(levels, self.far)) / (self.freedom + len(levels) - 1)
        return Scatter(variance, self.freedom, self.jam_rate, self.far)

    def chance(self, limits: Array, mean: Array, runs: float) -> Array:
        """By Student's prediction interval for a plan with this `mean` in so many `runs`, less the jams."""
        return np.where(mean > 0, (1 - self.jam_rate) * stdtr(self.freedom, (limits - mean) / self._reach(runs)), 1.0)

    def worst(self, confidence: float, mean: Array, runs: float) -> Array:
        """The level that is kept with this confidence; with too many jams for that, in all but the jams."""
        quantile = np.minimum(confidence / (1 - self.jam_rate), HIGHEST_QUANTILE)
        return np.asarray(mean + stdtrit(self.freedom, quantile) * self._reach(runs))

    def _reach(self, runs: float) -> Array:
        return np.asarray(np.sqrt(self.variance * (1 + 1 / runs)) + 1e-12)


def without_jams(levels: Array, far: Array) -> Array:
    """A jam counts in the rate of jams, so here it is taken for an ordinary run."""
    median = np.median(levels, axis=0)
    return np.where(levels - median > far, median, levels) if len(levels) >= FEWEST_RUNS else levels


def _squares(levels: Array, far: Array) -> Array:
    return np.asarray(len(levels) * np.var(without_jams(levels, far), axis=0))
