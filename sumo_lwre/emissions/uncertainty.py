"""Budgeted uncertainty sets, calibrated from samples of occupancy and aggregate emission rate."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import nnls
from scipy.special import stdtrit

from sumo_lwre.emissions.worst_case import SECONDS_PER_HOUR, highest, rates
from sumo_lwre.model.arrays import Array
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.relation import Form, Piece, Relation

KNOT_QUANTILES = (0.2, 0.35, 0.5, 0.65, 0.8, 0.9)
SLACK_GRID = np.linspace(0.0, 1.0, 8) ** 2
MIN_RUNS = 3


def fit_relation(
    form: Form,
    occupancy: ArrayLike,
    rate: ArrayLike,
    *,
    coverage: float = 0.95,
    budget_intercept: bool = False,
    degree: int = 2,
    pieces: int = 2,
) -> Relation:
    """Fit AER (`rate`, g/h) against `occupancy`, both [run, interval], with the set around the fit.

    The fit is least squares and never falls as occupancy rises, so that no jam looks clean. The bounds are the
    narrowest band, of the residuals' own shape, that holds `coverage` of the samples. The budget is the least
    under which the worst case reaches a run's total with probability `coverage`: errors average out over a
    run, so that is far below the band's top. With under three runs, the worst case is also at least the fit.
    """
    n, aer = np.atleast_2d(np.asarray(occupancy, dtype=float)), np.atleast_2d(np.asarray(rate, dtype=float))
    if n.shape != aer.shape or not n.size or not np.isfinite(n + aer).all() or n.min() < 0:
        raise InputError("occupancy and rate need the same shape and finite values, with no negative occupancy")
    if not 0 < coverage <= 1 or degree < 1 or pieces < 1:
        raise InputError("coverage must be above 0 and at most 1, and degree and pieces at least 1")
    if form in ("affine", "polynomial"):
        powers = n.reshape(-1, 1) ** np.arange(1, (degree if form == "polynomial" else 1) + 1)
        fit = _rising_fit(powers, aer.ravel())[0][None]
    else:
        fit = _piecewise_fit(form, n.ravel(), aer.ravel(), pieces)
    residual = aer - rates(_relation(form, fit, fit, fit), n)
    below, above = (np.pad(side, (0, fit.shape[1] - 2)) for side in _band(n.ravel(), residual.ravel(), coverage))
    relation = replace(_relation(form, fit, fit - below, fit + above), budget_intercept=budget_intercept)
    first = 0 if budget_intercept else 1
    return _tighten(relation, n, aer, coverage, to_fit=below[first:].sum(), width=(below + above)[first:].sum())


def covered(relation: Relation, occupancy: ArrayLike, rate: ArrayLike) -> float:
    """The share of samples between the lower and the upper envelope."""
    aer = np.asarray(rate, dtype=float)
    noise = 1e-9 * (1.0 + np.abs(aer))
    inside = (rates(relation, occupancy, "lower") <= aer + noise) & (aer - noise <= rates(relation, occupancy, "upper"))
    return float(inside.mean()) if inside.size else 1.0


def _relation(form: Form, fit: Array, lower: Array, upper: Array) -> Relation:
    rows = zip(fit.tolist(), lower.tolist(), upper.tolist(), strict=True)
    pieces = tuple(Piece(tuple(a), tuple(b), tuple(c)) for a, b, c in rows)
    return Relation(form, pieces, (1.0,) * (len(pieces) if form == "concave" else 1))


def _rising_fit(columns: Array, y: Array) -> tuple[Array, float]:
    """A free intercept, then a non-negative weight for each column; and the residual's norm."""
    means = columns.mean(axis=0)
    spread = columns.std(axis=0)
    varies = spread > 1e-9 * means
    scale = np.where(varies, spread, np.inf)
    weights, error = nnls((columns - means) / scale, y - y.mean())
    weights = weights / scale
    if not varies.any() and means[0] > 0:  # One occupancy only: assume proportion, not a constant.
        weights[0] = max(y.mean(), 0.0) / means[0]
    return np.append(y.mean() - weights @ means, weights), float(error)


def _piecewise_fit(form: Form, n: Array, y: Array, pieces: int) -> Array:
    """Intercept and slope as [piece, 2]. Knots are added one at a time, where they help most."""

    def solve(knots: list[float]) -> tuple[Array, float]:
        bends = [np.maximum(n - knot, 0.0) if form == "convex" else np.minimum(n, knot) for knot in knots]
        return _rising_fit(np.column_stack([n, *bends]), y)

    candidates = np.quantile(n[n > 0] if n.any() else n, KNOT_QUANTILES).tolist()
    knots: list[float] = []
    for _ in range(pieces - 1):
        knots = min((sorted([*knots, knot]) for knot in candidates), key=lambda trial: solve(trial)[1])
    weights = solve(knots)[0]
    bends = weights[2:] if form == "convex" else -weights[2:]
    first = weights[1] + (0.0 if form == "convex" else weights[2:].sum())
    slopes = first + np.append(0.0, np.cumsum(bends))
    return np.column_stack([weights[0] - np.append(0.0, np.cumsum(bends * knots)), np.maximum(slopes, 0.0)])


def _band(n: Array, residual: Array, coverage: float) -> tuple[Array, Array]:
    """How far intercept and slope reach below the fit, and above it."""
    size = np.abs(residual)
    if not size.any():
        return np.zeros(2), np.zeros(2)
    shape = nnls(np.column_stack([np.ones_like(n), n]), size)[0]
    shape[0] = max(shape[0], 0.01 * size.mean())
    scores = np.sort(residual / (shape[0] + shape[1] * n))
    # One sample more than the share asks for makes the share hold on new samples too.
    inside = min(len(scores), math.ceil(coverage * (len(scores) + 1)))
    lows, highs = np.minimum(scores[: len(scores) - inside + 1], 0.0), np.maximum(scores[inside - 1 :], 0.0)
    best = np.argmin(highs - lows)
    return -lows[best] * shape, highs[best] * shape


def _tighten(relation: Relation, n: Array, aer: Array, coverage: float, *, to_fit: float, width: float) -> Relation:
    """The relation with the least slack that covers a new run's total. `to_fit` and `width` are slacks."""
    first = 0 if relation.budget_intercept else 1
    lower = np.array([sum(piece.lower[first:]) for piece in relation.pieces])
    upper = np.array([sum(piece.upper[first:]) for piece in relation.pieces])
    if relation.form != "concave":
        lower, upper = lower.sum(keepdims=True), upper.sum(keepdims=True)

    def with_slack(slack: float) -> Relation:
        sigma = np.divide(upper, lower + slack, out=np.ones_like(upper), where=lower + slack > 1e-9 * np.abs(upper))
        return replace(relation, sigma=tuple(np.maximum(sigma, 1.0).tolist()))

    runs = len(n)
    least = to_fit if runs < MIN_RUNS else 0.0
    slacks = least + (width - least) * SLACK_GRID
    if len(relation.pieces) == 1 and not relation.budget_intercept:  # The usual case, in one pass.
        piece = relation.pieces[0]
        base = np.polyval((*piece.lower[:0:-1], piece.upper[0]), n).sum(axis=1)
        worst = base + np.clip(n.shape[1] * slacks[:, None] - width * np.arange(n.shape[1]), 0, width) @ -np.sort(-n).T
    else:
        worst = np.array([highest(with_slack(slack), n, SECONDS_PER_HOUR) for slack in slacks])
    spare = worst - aer.sum(axis=1)
    margin = np.sort(spare)[:, int((1 - coverage) * runs)]
    if runs >= MIN_RUNS and coverage < 1:
        reach = stdtrit(runs - 1, coverage) * math.sqrt(1 + 1 / runs)
        margin = np.minimum(margin, spare.mean(axis=1) - reach * spare.std(axis=1, ddof=1))
    enough = int(np.argmax(margin >= 0))
    if margin[enough] < 0:
        return with_slack(width)
    around = slice(max(enough - 1, 0), enough + 1)
    return with_slack(float(np.interp(0.0, margin[around], slacks[around])))
