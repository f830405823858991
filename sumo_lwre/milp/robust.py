"""Robust counterparts: linear constraints under which an expression bounds an edge's emissions.

The theorems' gamma is eliminated. With beta - gamma + theta = N, their sum of U beta - L gamma + theta M U / sigma
equals the sum of L N + (U - L) beta, plus theta times the slack, where beta >= N - theta and beta >= 0.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from sumo_lwre.emissions.budget import Box, box_of
from sumo_lwre.emissions.piecewise import convex_choice, convex_highest, is_exact
from sumo_lwre.emissions.worst_case import SECONDS_PER_HOUR, rates
from sumo_lwre.milp.builder import Expr, Index, Milp, total, value
from sumo_lwre.milp.curves import Segments
from sumo_lwre.model.arrays import Array
from sumo_lwre.model.relation import Relation

CHORD_TOLERANCE = 0.005  # of the rate, in each segment
_SAMPLES = np.linspace(0.0, 1.0, 17)


class Counterparts:
    """Occupancies are one expression for each `interval` seconds, from 0 to `storage` vehicles. Results are grams.

    With `cutting_planes`, a convex worst case is too low until `add_cuts` finds nothing to add. Without, it is
    the Lagrangian bound. `conservative` tells whether some expression may stay beyond the true case.
    """

    def __init__(self, milp: Milp, interval: float, *, cutting_planes: bool = True) -> None:
        self._milp, self._hours, self._cutting_planes = milp, interval / SECONDS_PER_HOUR, cutting_planes
        self._lazy: list[tuple[Box, Sequence[Expr], Expr, set[bytes]]] = []
        self.conservative = False
        self._of: Index = ()

    def highest(self, relation: Relation, occupancy: Sequence[Expr], storage: float, of: Index = ()) -> Expr:
        """An expression that the solver can lower to the worst case, and no further. Its duals are indexed by `of`."""
        box, self._of = box_of(relation), of
        if box.base.shape == (1, 2):
            rate = self._affine(box, occupancy, [0] * len(occupancy))
        elif relation.form == "convex" and self._cutting_planes and is_exact(box, len(occupancy)):
            rate = self._convex(box, occupancy)
        else:
            self.conservative = True
            if len(relation.pieces) == 1:
                rate = self._polynomial(relation, occupancy, storage)
            elif relation.form == "convex":
                rate = self._lagrangian(box, occupancy)
            else:
                rate = self._concave(box, occupancy, storage)
        return self._hours * rate

    def lowest(self, relation: Relation, occupancy: Sequence[Expr], storage: float) -> Expr:
        """An expression that the solver can raise to the best case, and no further."""
        lower = np.array([piece.lower for piece in relation.pieces], float)
        if lower.shape == (1, 2):
            intercept, slope = lower[0].tolist()
            return self._hours * (intercept * len(occupancy) + slope * total(occupancy))
        if len(lower) == 1:
            self.conservative = True
            knots = _chord_knots(relation, storage)
            heights = _above(-lower[0], knots)
        else:
            crossings = [(b[0] - a[0]) / (a[1] - b[1]) for a in lower for b in lower if a[1] > b[1]]
            knots = np.unique([0.0, storage, *(n for n in crossings if 1e-6 < n < storage - 1e-6)])
            heights = -rates(relation, knots, "lower")
        return -self._hours * total(Segments(self._milp, n, knots).curve(heights) for n in occupancy)

    def add_cuts(self) -> bool:
        """Add the convex theorem's constraints for each worst case that the loaded solution understates."""
        added = False
        for box, occupancy, rate, seen in self._lazy:
            n = np.maximum([value(count) for count in occupancy], 0.0)
            choice = convex_choice(box, n)
            if convex_highest(box, n) > value(rate) + 1e-6 * abs(value(rate)) and choice.tobytes() not in seen:
                seen.add(choice.tobytes())
                self._milp.require("convex_cut", rate >= self._affine(box, occupancy, choice.tolist()))
                added = True
        return added

    def _raise(self, width: float, gain: Expr, theta: Expr) -> Expr:
        """(U - L) beta, for a coefficient that multiplies `gain`."""
        if not width:
            return 0.0
        beta = self._milp.variable("beta", at=self._of)
        self._milp.require("beta", beta + theta >= gain, self._of)
        return width * beta

    def _term(self, box: Box, piece: int, n: Expr, theta: Expr, chosen: Expr = 1.0) -> Expr:
        base, width = box.base[piece].tolist(), box.width[piece].tolist()
        return base[0] * chosen + base[1] * n + self._raise(width[0], chosen, theta) + self._raise(width[1], n, theta)

    def _price(self, box: Box, count: int, piece: int = 0) -> tuple[Expr, Expr]:
        """Theta, and what the slack is worth at that price."""
        theta = self._milp.variable("theta", at=self._of)
        return theta, float(count * box.slack[piece]) * theta

    def _affine(self, box: Box, occupancy: Sequence[Expr], pieces: Sequence[int]) -> Expr:
        """The affine corollary, and one set of the convex theorem's constraints, with a given piece per interval."""
        theta, worth = self._price(box, len(occupancy))
        return worth + total(self._term(box, m, n, theta) for m, n in zip(pieces, occupancy, strict=True))

    def _polynomial(self, relation: Relation, occupancy: Sequence[Expr], storage: float) -> Expr:
        """The polynomial theorem, with chords above the powers of N."""
        box, knots = box_of(relation), _chord_knots(relation, storage)
        theta, rate = self._price(box, len(occupancy))
        heights = _above(box.base[0], knots)
        for n in occupancy:
            parts = Segments(self._milp, n, knots)
            rate = rate + parts.curve(heights)
            for power in np.flatnonzero(box.width[0]):
                rate = rate + self._raise(float(box.width[0, power]), parts.curve(knots**power), theta)
        return rate

    def _convex(self, box: Box, occupancy: Sequence[Expr]) -> Expr:
        """The convex theorem, begun with the sets that use one piece throughout."""
        rate = self._milp.variable("convex_rate", low=-np.inf)
        for m in range(len(box.base)):
            self._milp.require("convex_cut", rate >= self._affine(box, occupancy, [m] * len(occupancy)))
        self._lazy.append((box, occupancy, rate, set()))
        return rate

    def _lagrangian(self, box: Box, occupancy: Sequence[Expr]) -> Expr:
        """All of the convex theorem's sets at once, at the cost of one theta for them all."""
        theta, worth = self._price(box, len(occupancy))
        tops = [self._milp.variable("convex_rate", low=-np.inf) for _ in occupancy]
        for top, n in zip(tops, occupancy, strict=True):
            for m in range(len(box.base)):
                self._milp.require("convex_piece", top >= self._term(box, m, n, theta))
        return worth + total(tops)

    def _concave(self, box: Box, occupancy: Sequence[Expr], storage: float) -> Expr:
        """The concave theorem. N upsilon is N's part on each piece, so the storage takes the place of big M."""
        milp, pieces = self._milp, range(len(box.base))
        thetas, worths = zip(*(self._price(box, len(occupancy), m) for m in pieces), strict=True)
        terms = list(worths)
        for n in occupancy:
            chosen, parts = [milp.binary("upsilon") for _ in pieces], [milp.variable("on_piece") for _ in pieces]
            milp.require("upsilon", total(chosen) == 1)
            milp.require("on_piece", total(parts) == n)
            for m in pieces:
                milp.require("on_piece", parts[m] <= storage * chosen[m])
                terms.append(self._term(box, m, parts[m], thetas[m], chosen[m]))
        return total(terms)


def _chord_errors(coefficients: Array, low: float, high: float) -> Array:
    """The polynomial less its chord, at points from `low` to `high`."""
    heights = np.polyval(coefficients[::-1], low + (high - low) * _SAMPLES)
    return np.asarray(heights - heights[0] - (heights[-1] - heights[0]) * _SAMPLES)


def _chord_knots(relation: Relation, storage: float) -> Array:
    """Halve segments until every chord is within the tolerance. Under one vehicle, the rate of one counts."""
    size = np.abs([relation.pieces[0].lower, relation.pieces[0].upper]).max(axis=0)
    knots, pending = [0.0], [storage]
    while pending:
        allowed = CHORD_TOLERANCE * np.polyval(size[::-1], max(knots[-1], 1.0))
        if -_chord_errors(size, knots[-1], pending[-1]).min() <= allowed + 1e-12:
            knots.append(pending.pop())
        else:
            pending.append((knots[-1] + pending[-1]) / 2)
    return np.array(knots)


def _above(coefficients: Array, knots: Array) -> Array:
    """Heights at the knots whose chords lie above the polynomial, also where it is not convex."""
    bulge = np.array([1.02 * _chord_errors(coefficients, *ends).max() for ends in pairwise(knots)])
    return np.asarray(np.polyval(coefficients[::-1], knots) + np.maximum(np.append(bulge, 0), np.append(0, bulge)))
