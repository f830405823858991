"""Piecewise-linear functions of a linear expression."""

from __future__ import annotations

import math

import numpy as np

from sumo_lwre.milp.builder import Expr, Milp, total
from sumo_lwre.model.arrays import Array


class Segments:
    """`argument`, which is at least the first knot, as the sum of its parts between the knots.

    The last segment has no end. Minimising a convex curve fills the parts in order by itself.
    """

    def __init__(self, milp: Milp, argument: Expr, knots: Array) -> None:
        self._milp, self._ordered = milp, False
        self._widths = np.diff(knots).tolist()
        self._parts = [milp.variable("segment", width) for width in [*self._widths[:-1], math.inf]]
        milp.require("segment", total(self._parts) - argument == -float(knots[0]))

    def curve(self, heights: Array) -> Expr:
        """An expression that is never below the chords through these heights, and can equal them.

        A curve that is not convex costs a binary for each knot, and confines the argument to the knots' range.
        """
        slopes = np.diff(heights) / self._widths
        if np.any(np.diff(slopes) < -1e-9 * np.abs(slopes).max()):
            self._order()
        return float(heights[0]) + total(s * part for s, part in zip(slopes.tolist(), self._parts, strict=True))

    def _order(self) -> None:
        """A part is used only when the one before is full."""
        for j in range(0 if self._ordered else len(self._parts) - 1):
            full = self._milp.binary("segment_full")
            self._milp.require("segment_order", self._parts[j] >= self._widths[j] * full)
            self._milp.require("segment_order", self._parts[j + 1] <= self._widths[j + 1] * full)
        self._ordered = True
