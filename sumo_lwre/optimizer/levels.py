"""Estimate what each plan emits against each limit, and how far one more run may stray from that.

A plan's level in a run is taken as the model's figure, plus the model's error for that plan, plus the seed's noise.
The plans near a limit tell the sizes of both, so a plan needs few runs of its own.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtr, stdtrit

from sumo_lwre.model.arrays import Array
from sumo_lwre.model.recording import Recording
from sumo_lwre.optimizer.goals import Goals
from sumo_lwre.optimizer.parameters import Parameters

TINY = 1e-9
WIDEST = 10.0  # the logarithm of a margin so wide that no limit is kept; it keeps the sums finite


@dataclass(frozen=True, eq=False)
class Levels:
    """One plan's `mean` grams against each limit, with its standard `error`, and the `scatter` between seeds.

    The scatter is known to so many degrees of `freedom`. Queues make a bad run stray further than a good one, so the
    noise is taken as a factor on the `size`, which is the grams from which the level is made.
    """

    mean: Array
    error: Array
    scatter: Array
    freedom: Array
    size: Array

    @property
    def _noise(self) -> Array:
        return np.asarray(np.hypot(self.scatter, self.error) / self.size + TINY)

    def margin(self, confidence: float) -> Array:
        """Return the grams over the mean within which one more run stays with this confidence, after Student."""
        return np.asarray(self.size * np.expm1(np.minimum(stdtrit(self.freedom, confidence) * self._noise, WIDEST)))

    def bound(self, confidence: float) -> Array:
        return self.mean + self.margin(confidence)

    def chance(self, limits: Array) -> Array:
        """Return the chance that one more run keeps each limit."""
        factor = np.maximum(1 + (limits - self.mean) / self.size, TINY)
        room = np.log(factor) / self._noise
        return np.where(self.mean > 0, stdtr(self.freedom, room), 1.0)


def estimate_levels(
    goals: Goals, runs: Sequence[Sequence[Recording]], modelled: Sequence[Array | None], parameters: Parameters
) -> list[Levels]:
    """Return the levels of plans that have these `runs`. The model has `modelled` levels for most of them."""
    if not goals.bounds:
        return [Levels(*np.zeros((5, 0)))] * len(runs)
    measured = [np.array([goals.levels(run) for run in own]) for own in runs]
    sizes = np.array([np.mean([goals.sizes(run) for run in own], axis=0) for own in runs]) + TINY
    means = np.array([own.mean(axis=0) for own in measured])
    counts = np.array([[len(own)] for own in runs], dtype=float)

    distance = np.abs(means - goals.limits) / np.median(sizes, axis=0)
    nearness = np.exp(-np.square((distance - distance.min(axis=0)) / parameters.near_limit) / 2)
    usual_size = np.average(sizes, axis=0, weights=nearness)

    scored = np.array([[own is not None] for own in modelled])
    model = np.array([mean if own is None else own for mean, own in zip(means, modelled, strict=True)])
    errors, weights = means - model, nearness * scored + TINY
    bias = np.average(errors, axis=0, weights=weights)
    squares = (weights * np.square(errors - bias)).sum(axis=0) / np.square(usual_size)
    prior = parameters.prior_runs * parameters.model_error**2
    error_variance = (squares + prior) / (weights.sum(axis=0) + parameters.prior_runs - 1)

    # Until plans have been run again, half of the variance about the model is put down to the seeds.
    deviations = [(own - mean) / size for own, mean, size in zip(measured, means, sizes, strict=True)]
    seeds = len({run.seed for own in runs if len(own) > 1 for run in own})
    pooled, freedom = _pooled_variance(deviations, nearness, seeds, error_variance / 2, parameters)
    from_seeds = pooled * np.average(np.broadcast_to(1 / counts, weights.shape), axis=0, weights=weights)
    between_plans = np.maximum(error_variance - from_seeds, pooled / 4) * np.square(usual_size)

    found = []
    for n, own in enumerate(deviations):
        # Plans differ in their scatter, and one that jams must bear that itself.
        variance = (freedom * pooled + np.square(own).sum(axis=0)) / (freedom + len(own) - 1) * np.square(sizes[n])
        others = np.maximum(weights.sum(axis=0) - weights[n], TINY)
        expected = model[n] + ((weights * errors).sum(axis=0) - weights[n] * errors[n]) / others
        model_precision = weights[n] / (between_plans + (between_plans + variance) / others)
        run_precision = len(own) / variance
        precision = model_precision + run_precision
        mean = (model_precision * expected + run_precision * means[n]) / precision
        found.append(Levels(np.where(means[n] > 0, mean, 0.0), precision**-0.5, np.sqrt(variance), freedom, sizes[n]))
    return found


def _pooled_variance(
    deviations: Sequence[Array], nearness: Array, seeds: int, prior: Array, parameters: Parameters
) -> tuple[Array, Array]:
    """Return the variance between seeds that all plans share, and its degrees of freedom.

    The `deviations` are each plan's from its own mean, as shares of its size. Plans far from a limit count a quarter.
    A jam counts as the worst of ordinary runs, since it says more about its plan than about the others.
    """
    repeated = [n for n, own in enumerate(deviations) if len(own) > 1]
    freedom = np.full(len(prior), parameters.prior_runs + 1)
    if not repeated:
        return prior, freedom
    about_median = {n: deviations[n] - np.median(deviations[n], axis=0) for n in repeated}
    robust_spread = 1.4826 * np.median(np.abs(np.vstack(list(about_median.values()))), axis=0)
    jam = parameters.outlier * np.maximum(robust_spread, np.sqrt(prior))
    squares, seen = np.zeros(len(prior)), np.zeros(len(prior))
    for n, own in about_median.items():
        weight = np.maximum(nearness[n], 0.25)
        calm = np.minimum(own, jam)
        squares += weight * len(own) * calm.var(axis=0)
        seen += weight * (len(own) - 1)
    # Plans stray alike on the same seed, so they tell no more than their distinct seeds do.
    told = np.minimum(seen, seeds - 1)
    return (freedom * prior + told * squares / seen) / (freedom + told), freedom + told
