"""Worst cases of piecewise affine relations, as sums of AER over the intervals, in g/h."""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from sumo_lwre.emissions.budget import Box
from sumo_lwre.model.arrays import Array

Indices = NDArray[np.int64]

MAX_PATTERNS = 250_000
BISECTIONS = 40
ALTERNATIONS = 4


def priced(box: Box, n: Array, theta: Array) -> Array:
    """The dual term of each piece as [..., piece, interval], when a unit of budget costs theta[..., piece]."""
    n, theta = n[..., None, :], theta[..., None]
    base, width = box.base[..., None], box.width[..., None]
    raises = width[:, 0] * np.maximum(1.0 - theta, 0.0) + width[:, 1] * np.maximum(n - theta, 0.0)
    return np.asarray(base[:, 0] + base[:, 1] * n + raises)


def is_exact(box: Box, count: int) -> bool:
    """Whether the convex worst case is found exactly: no intercept in the budget, and few enough patterns.

    Otherwise it is the Lagrangian bound, which is too high by less than one interval's uncertainty.
    """
    pieces = len(box.base)
    return not box.width[:, 0].any() and math.comb(count + pieces, pieces) <= MAX_PATTERNS


def convex_highest(box: Box, n: Array) -> Array:
    if not is_exact(box, n.shape[-1]):
        return _lagrangian_bound(box, n)
    return np.asarray(_pattern_values(box, np.sort(n, axis=-1)[..., ::-1]).max(axis=-1))


def convex_choice(box: Box, n: Array) -> Indices:
    """The piece of each interval in the exact worst case of one series: the theorem's most violated upsilon."""
    order = np.argsort(-n)
    ranked, ends, remainder = _patterns(box, len(n))
    best = _pattern_values(box, n[order]).argmax()
    raises = np.zeros(len(n) + 1)
    raises[ends[best, -1]] = remainder[best]
    slopes = box.base[:, 1:] + np.minimum(box.width[:, 1:], raises[:-1])
    pieces = (box.base[:, :1] + slopes * n[order]).argmax(axis=0)
    pieces[: ends[best, -1]] = np.repeat(ranked, np.diff(ends[best]))
    return np.asarray(pieces[np.argsort(order)])


@lru_cache(maxsize=4096)
def _patterns(box: Box, count: int) -> tuple[Indices, Indices, Array]:
    """Every way to spend the budget that can be the worst, with intervals sorted by falling occupancy.

    The budget goes to the fullest intervals, and among those a steeper piece goes to a fuller one. So a pattern
    is where the run of each piece ends; the next interval gets the remainder, and the rest get nothing.
    """
    ranked = np.argsort(-(box.base + box.width)[:, 1])
    ends, remainder = np.zeros((1, 1), dtype=np.int64), count * box.slack
    for width in box.width[ranked, 1]:
        runs = np.arange(count + 1)
        row, run = np.nonzero((ends[:, -1:] + runs <= count) & (runs * width <= remainder[:, None]))
        ends, remainder = np.column_stack([ends[row], ends[row, -1] + run]), remainder[row] - run * width
    spent = (ends[:, -1] == count) | (remainder <= box.width[:, 1].max())
    return ranked, ends[spent], remainder[spent]


def _pattern_values(box: Box, falling: Array) -> Array:
    """The emission of each pattern, as [..., pattern]."""
    count = falling.shape[-1]
    ranked, ends, remainder = _patterns(box, count)
    zero = np.zeros((*falling.shape[:-1], 1))
    sums = np.concatenate([zero, np.cumsum(falling, axis=-1)], axis=-1)
    upper = (box.base + box.width)[ranked]
    total = np.diff(ends) @ upper[:, 0] + np.diff(sums[..., ends]) @ upper[:, 1]
    unraised = (box.base[:, :1] + box.base[:, 1:] * falling[..., None, :]).max(axis=-2)
    tails = np.concatenate([np.cumsum(unraised[..., ::-1], axis=-1)[..., ::-1], zero, zero], axis=-1)
    last = ends[:, -1]
    slopes = box.base[:, 1:] + np.minimum(box.width[:, 1:], remainder)
    partial = (box.base[:, :1] + slopes * falling[..., None, np.minimum(last, count - 1)]).max(axis=-2)
    return np.asarray(total + np.where(last < count, partial, 0.0) + tails[..., last + 1])


def _lagrangian_bound(box: Box, n: Array) -> Array:
    """One price for the budget whichever pieces are chosen, found by bisection on the budget's use."""
    budget = n.shape[-1] * box.slack[0]
    low, high = np.zeros((*n.shape[:-1], 1)), np.maximum(n.max(axis=-1, keepdims=True), 1.0)
    for _ in range(BISECTIONS):
        theta = (low + high) / 2
        width = box.width[priced(box, n, theta).argmax(axis=-2)]
        over = (width[..., 0] * (theta < 1.0) + width[..., 1] * (theta < n)).sum(axis=-1, keepdims=True) > budget
        low, high = np.where(over, theta, low), np.where(over, high, theta)
    return np.asarray(high[..., 0] * budget + priced(box, n, high).max(axis=-2).sum(axis=-1))


def concave_highest(box: Box, n: Array) -> Array:
    """The concave theorem's bound. Any prices give a safe value; pieces and prices are improved in turn."""
    count, pieces = n.shape[-1], len(box.base)
    budget = count * box.slack
    gains = np.concatenate([n, np.ones_like(n)], axis=-1)
    order = np.argsort(-gains, axis=-1)
    falling = np.concatenate([np.take_along_axis(gains, order, axis=-1), np.zeros_like(n[..., :1])], axis=-1)
    width = np.where(order[..., None, :] < count, box.width[:, 1:], box.width[:, :1])
    best = np.full(n.shape[:-1], np.inf)
    free, dear = np.zeros(pieces), np.full(pieces, np.inf)
    for start in (free, dear, *np.where(np.eye(pieces, dtype=bool), dear, free)):
        choice = priced(box, n, start).argmin(axis=-2)
        for _ in range(ALTERNATIONS):
            chosen = np.take_along_axis(choice, order % count, axis=-1)[..., None, :] == np.arange(pieces)[:, None]
            affordable = (np.cumsum(width * chosen, axis=-1) <= budget[:, None]).sum(axis=-1)
            theta = np.take_along_axis(falling, affordable, axis=-1)
            terms = priced(box, n, theta)
            best = np.minimum(best, theta @ budget + terms.min(axis=-2).sum(axis=-1))
            before, choice = choice, terms.argmin(axis=-2)
            if np.array_equal(before, choice):
                break
    return best
