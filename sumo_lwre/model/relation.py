"""The uncertain relation between an edge's occupancy N and its aggregate emission rate (AER)."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Literal

Form = Literal["affine", "polynomial", "convex", "concave"]


@dataclass(frozen=True)
class Piece:
    """A polynomial in N, in g/h, by rising power: the fit, and the paper's bounds L and U."""

    nominal: tuple[float, ...]
    lower: tuple[float, ...]
    upper: tuple[float, ...]


@dataclass(frozen=True)
class Relation:
    """AER as one piece (affine, polynomial), or the largest (convex) or least (concave) of affine pieces.

    In each interval a coefficient lies between its bounds. The budget holds the mean over time of the
    coefficients' sum to the sum of their upper bounds over sigma. It leaves the intercept out unless
    `budget_intercept`. A concave relation has a sigma for each piece, the others one in all.
    `per_vehicle` adds grams for each vehicle that drives the edge: the term in distance.
    `per_stop` adds grams for each that stops on the edge or on the one before: the term in stops.
    """

    form: Form
    pieces: tuple[Piece, ...]
    sigma: tuple[float, ...] = (1.0,)
    budget_intercept: bool = False
    per_vehicle: float = 0.0
    per_stop: float = 0.0

    @property
    def nominal(self) -> Relation:
        """The fit alone, without its uncertainty."""
        pieces = tuple(Piece(piece.nominal, piece.nominal, piece.nominal) for piece in self.pieces)
        return replace(self, pieces=pieces, sigma=(1.0,) * len(self.sigma))
