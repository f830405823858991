"""Calibrate the paper's budgeted uncertainty set on SUMO's runs of a plan. It is the only margin under a cap.

In each interval, an edge's emission per vehicle may lie anywhere between the fit and an upper bound U. The bound is as
high as SUMO's intervals call for, beside the model's occupancy. Not all intervals are bad at once, so a budget limits
their sum. It is the least under which the worst case covers one more run's total with the confidence asked.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sumo_lwre.emissions.worst_case import SECONDS_PER_HOUR, highest, nominal, rates
from sumo_lwre.model.arrays import Array
from sumo_lwre.model.recording import Recording
from sumo_lwre.model.relation import Piece, Relation
from sumo_lwre.scoring.edges import EdgeTraffic


class EdgeSet(NamedTuple):
    """An edge's slope, in g/h per vehicle, may rise by `width` in any interval, and by `budget` on average."""

    width: float
    budget: float


def with_set(fit: Relation, size: EdgeSet) -> Relation:
    """Return the fit with this set around it. Only what lies above the fit matters to a worst case."""
    pieces = []
    for piece in fit.pieces:
        intercept, slope, *higher = piece.nominal
        pieces.append(Piece(piece.nominal, piece.nominal, (intercept, slope + size.width, *higher)))
    lower = np.array([sum(piece.lower[1:]) for piece in pieces])
    upper = lower + size.width
    if fit.form != "concave":
        lower, upper = lower.sum(keepdims=True), upper.sum(keepdims=True)
    sigma = np.divide(upper, lower + size.budget, out=np.ones_like(upper), where=lower + size.budget > 0)
    return replace(fit, pieces=tuple(pieces), sigma=tuple(np.maximum(sigma, 1.0).tolist()), budget_intercept=False)


def calibrate_set(
    fits: Mapping[str, Relation],
    traffic: EdgeTraffic,
    measured: Array,
    *,
    margin: float,
    confidence: float,
) -> dict[str, EdgeSet]:
    """Return the set of each edge, under which their worst case is `margin` grams above the fit.

    `traffic` is the model's under the plan, and `measured` is SUMO's emission in g/h, as [edge, run, interval].
    """
    occupancy, interval = traffic.occupancy[:, 0], float(traffic.seconds.mean())
    relations = list(fits.values())
    widths = np.array([_width(*edge, confidence) for edge in zip(relations, occupancy, measured, strict=True)])

    # The worst case spends the budget on the busiest intervals first.
    busiest_first = -np.sort(-occupancy, axis=1)
    added = np.append(0.0, np.cumsum(widths @ busiest_first)) * interval / SECONDS_PER_HOUR
    if margin <= 0 or added[-1] <= 0:
        return {}
    share = float(np.interp(margin, added, np.linspace(0, 1, len(added))))

    def worst_over_fit(scale: float) -> float:
        sets = (EdgeSet(scale * width, scale * width * share) for width in widths.tolist())
        edges = zip(relations, sets, occupancy, strict=True)
        return sum(
            float(highest(with_set(fit, size), n, interval) - nominal(fit, n, interval)) for fit, size, n in edges
        )

    # Even the whole band may be too narrow, and a fit of several pieces spends the budget otherwise.
    scale = 1.0
    for _ in range(3):
        if abs((found := worst_over_fit(scale)) - margin) > 1e-6 * margin:
            scale *= margin / found
        else:
            break
    return {edge: EdgeSet(scale * w, scale * w * share) for edge, w in zip(fits, widths.tolist(), strict=True)}


def _width(fit: Relation, occupancy: Array, measured: Array, confidence: float) -> float:
    """Return by how much the slope must rise to cover SUMO's intervals, and at least the fit's own band."""
    residuals = measured - rates(fit, occupancy)
    above = float(np.quantile(residuals - residuals.mean(), confidence))
    of_fit = max(piece.upper[1] - piece.nominal[1] for piece in fit.pieces)
    return max(above / max(float(occupancy.mean()), 1e-3), of_fit, 0.0)


def measured_rates(runs: Sequence[Recording], pollutant: str, edges: tuple[str, ...], seconds: Array) -> Array:
    """Return SUMO's emission in g/h as [edge, run, interval], for intervals of so many `seconds`."""
    ends = np.append(0.0, np.cumsum(seconds))
    table = np.zeros((len(edges), len(runs), len(seconds)))
    for r, run in enumerate(runs):
        grams = run.edge_emissions_g[pollutant][:, run.columns(edges)]
        times = np.minimum(run.interval * np.arange(len(grams) + 1), run.end - run.begin)
        for e, column in enumerate(grams.T):
            table[e, r] = np.diff(np.interp(ends, times, np.append(0.0, np.cumsum(column))))
    return np.asarray(table * SECONDS_PER_HOUR / seconds)
