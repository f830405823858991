"""The most and the least that an edge can emit under its uncertainty set, for given occupancies.

Every function takes occupancy as [..., interval], in vehicles, and the interval in seconds, and returns grams
as [...]. The terms in distance and in stops are the caller's to add.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from sumo_lwre.emissions.budget import Box, box_of
from sumo_lwre.emissions.piecewise import concave_highest, convex_highest
from sumo_lwre.model.arrays import Array
from sumo_lwre.model.relation import Relation

SECONDS_PER_HOUR = 3600.0


def rates(relation: Relation, occupancy: ArrayLike, bound: str = "nominal") -> Array:
    """AER in g/h at each occupancy, with the `nominal`, `lower` or `upper` coefficients."""
    n = np.asarray(occupancy, dtype=float)
    pieces = np.array([np.polyval(getattr(piece, bound)[::-1], n) for piece in relation.pieces])
    return np.asarray(pieces.min(axis=0) if relation.form == "concave" else pieces.max(axis=0))


def nominal(relation: Relation, occupancy: ArrayLike, interval: float) -> Array:
    """Grams by the fit itself."""
    return np.asarray(rates(relation, occupancy).sum(axis=-1) * interval / SECONDS_PER_HOUR)


def lowest(relation: Relation, occupancy: ArrayLike, interval: float) -> Array:
    """The best case. The budget limits coefficients only from above, so each sits at its lower bound."""
    return np.asarray(rates(relation, occupancy, "lower").sum(axis=-1) * interval / SECONDS_PER_HOUR)


def highest(relation: Relation, occupancy: ArrayLike, interval: float) -> Array:
    """The worst case.

    It is exact for affine, polynomial and convex relations. It is an upper bound for a concave relation, like
    the paper's theorem, and for a convex one where `piecewise.is_exact` says so.
    """
    n = np.maximum(np.asarray(occupancy, dtype=float), 0.0)
    box = box_of(relation)
    if len(relation.pieces) == 1:
        total = _polynomial_highest(box, n)
    elif relation.form == "convex":
        total = convex_highest(box, n)
    else:
        total = concave_highest(box, n)
    return np.asarray(total * interval / SECONDS_PER_HOUR)


def _polynomial_highest(box: Box, n: Array) -> Array:
    """A continuous knapsack: the budget goes to the coefficients that multiply the largest powers of N."""
    count = n.shape[-1]
    base = np.polyval(box.base[0, ::-1], n).sum(axis=-1)
    powers = np.flatnonzero(box.width[0])
    if not len(powers):
        return np.asarray(base)
    gains = np.concatenate([n**power for power in powers], axis=-1)
    widths = np.repeat(box.width[0, powers], count)
    if len(powers) == 1:
        gains = np.sort(gains, axis=-1)[..., ::-1]
    else:
        order = np.argsort(-gains, axis=-1)
        gains, widths = np.take_along_axis(gains, order, axis=-1), widths[order]
    spent = np.clip(count * box.slack[0] - (np.cumsum(widths, axis=-1) - widths), 0.0, widths)
    return np.asarray(base + (spent * gains).sum(axis=-1))
