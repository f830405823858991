"""A budgeted uncertainty set, rewritten as a base, a width and a slack to share out."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from sumo_lwre.model.relation import Relation


@dataclass(frozen=True, eq=False)
class Box:
    """Coefficients as [piece, power], in g/h: each is `base` plus a raise of up to `width`.

    The raises of an interval sum to at most `slack` on average over time: the paper's sum of U over sigma, less
    the sum of L. A concave relation has a slack for each piece, the others one in all.
    An intercept outside the budget is worst at its upper bound, so that is its base and it has no width.
    """

    base: NDArray[np.float64]
    width: NDArray[np.float64]
    slack: NDArray[np.float64]


@lru_cache(maxsize=65536)
def box_of(relation: Relation) -> Box:
    """A sigma so large that the set would be empty leaves no slack."""
    lower = np.array([piece.lower for piece in relation.pieces], dtype=float)
    upper = np.array([piece.upper for piece in relation.pieces], dtype=float)
    first = 0 if relation.budget_intercept else 1
    least, most = lower[:, first:].sum(axis=1), upper[:, first:].sum(axis=1)
    if relation.form != "concave":
        least, most = least.sum(keepdims=True), most.sum(keepdims=True)
    lower[:, :first] = upper[:, :first]
    return Box(lower, upper - lower, np.maximum(most / np.array(relation.sigma) - least, 0.0))
