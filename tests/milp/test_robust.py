"""Each robust counterpart, and each closed-form worst case, against the worst case found directly."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import product

import numpy as np
import pytest
from scipy.optimize import linprog

from sumo_lwre.emissions.worst_case import highest, lowest
from sumo_lwre.milp.builder import Milp
from sumo_lwre.milp.robust import CHORD_TOLERANCE, Counterparts
from sumo_lwre.milp.solver import Solver
from sumo_lwre.model.relation import Form, Piece, Relation

HOUR, STORAGE = 3600.0, 10.0
SEEDS = range(6)


def random_case(form: Form, seed: int, intercept: bool) -> tuple[Relation, np.ndarray]:
    random = np.random.default_rng(seed)
    shape = {"affine": (1, 2), "polynomial": (1, 3 + seed % 2)}.get(form, (2 + (seed % 3 == 0), 2))
    lower = random.uniform(0.5, 5, shape)
    if shape[0] > 1:  # steeper pieces start lower, so that they cross
        lower = np.column_stack([np.sort(4 * lower[:, 0])[::-1], np.sort(lower[:, 1])])
    upper = lower + random.uniform(0.2, 3, shape)
    counted = slice(0 if intercept else 1, None)
    most = upper[:, counted].sum(axis=1) / lower[:, counted].sum(axis=1)
    sigma = random.uniform(1, most if form == "concave" else [upper[:, counted].sum() / lower[:, counted].sum()])
    pieces = tuple(Piece(tuple(low), tuple(low), tuple(up)) for low, up in zip(lower, upper, strict=True))
    return Relation(form, pieces, tuple(sigma), intercept), random.uniform(0, STORAGE, 3) ** 2 / STORAGE


def primal(relation: Relation, n: Sequence[float], sign: int = 1) -> float:
    """The paper's primal LP over coefficients [interval, piece, power], and one rate for each interval.

    The rate lies below every piece where the optimum seeks the least of them; else each choice of pieces is tried.
    """
    lower, upper = (np.array([getattr(p, side) for p in relation.pieces]) for side in ("lower", "upper"))
    shape, first = (len(n), *lower.shape), 0 if relation.budget_intercept else 1
    budgets = []
    for b, sigma in enumerate(relation.sigma):
        row = np.zeros(shape)
        row[:, b if relation.form == "concave" else slice(None), first:] = 1
        budgets.append((np.append(row, np.zeros(len(n))), (row * upper).sum() / sigma))

    def rate_within(k: int, piece: int) -> tuple[np.ndarray, float]:
        row = np.zeros(shape)
        row[k, piece] = n[k] ** np.arange(shape[2])
        return sign * np.append(-row, np.eye(len(n))[k]), 0.0

    pieces = range(len(lower))
    every = (relation.form == "concave") == (sign > 0)
    choices = [[pieces] * len(n)] if every else [[[m] for m in choice] for choice in product(pieces, repeat=len(n))]
    bounds = [*zip(np.tile(lower.ravel(), len(n)), np.tile(upper.ravel(), len(n)), strict=True)]
    cost, best = np.append(np.zeros(shape), np.full(len(n), -sign)), -math.inf
    for choice in choices:
        rows, limits = zip(*budgets, *(rate_within(k, m) for k, some in enumerate(choice) for m in some), strict=True)
        best = max(best, -linprog(cost, rows, limits, bounds=bounds + [(None, None)] * len(n)).fun)
    return sign * best


def counterpart(relation: Relation, n: Sequence[float], sign: int = 1, *, cuts: bool = True) -> float:
    milp = Milp()
    counts = [milp.variable("occupancy", count, low=count) for count in n]
    counterparts = Counterparts(milp, HOUR, cutting_planes=cuts)
    milp.minimise(sign * (counterparts.highest if sign > 0 else counterparts.lowest)(relation, counts, STORAGE))
    while True:
        solver = Solver(milp)
        outcome = solver.solve(math.inf)
        solver.load(outcome.points[-1])
        if not counterparts.add_cuts():
            return sign * outcome.objective


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(("form", "intercept"), [("affine", False), ("affine", True), ("convex", False)])
def test_exact_counterparts_equal_the_worst_case(form: Form, intercept: bool, seed: int) -> None:
    relation, n = random_case(form, seed, intercept)
    worst = primal(relation, n)
    assert counterpart(relation, n) == pytest.approx(worst)
    assert highest(relation, n, HOUR) == pytest.approx(worst)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("intercept", [False, True])
def test_polynomial_chords_are_safe_and_within_their_tolerance(intercept: bool, seed: int) -> None:
    relation, n = random_case("polynomial", seed, intercept)
    worst = primal(relation, n)
    allowed = CHORD_TOLERANCE * np.polyval(relation.pieces[0].upper[::-1], np.maximum(n, 1)).sum()
    assert worst - 1e-6 <= counterpart(relation, n) <= worst + allowed
    assert highest(relation, n, HOUR) == pytest.approx(worst)


def test_a_polynomial_that_bends_down_is_still_bounded_from_above() -> None:
    relation, n = Relation("polynomial", (Piece((0, 9, -0.4), (0, 8, -0.5), (2, 10, -0.3)),), (1.1,)), [0.7, 4.3, 9.1]
    worst = primal(relation, n)
    assert worst <= counterpart(relation, n) <= 1.03 * worst


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(("form", "intercept"), [("concave", False), ("concave", True), ("convex", True)])
def test_conservative_counterparts_are_never_below_the_worst_case(form: Form, intercept: bool, seed: int) -> None:
    relation, n = random_case(form, seed, intercept)
    worst, bound = primal(relation, n), counterpart(relation, n)
    assert worst - 1e-6 <= bound <= 1.1 * worst
    assert bound - 1e-6 <= highest(relation, n, HOUR) <= 1.02 * bound


def test_the_concave_theorem_is_safe_but_not_equivalent() -> None:
    pieces = Piece((0, 3), (0, 3), (0, 6)), Piece((0, 1), (0, 1), (13, 3))
    relation, n = Relation("concave", pieces, (4 / 3, 1.5)), [2.0, 8.0, 4.0]
    assert primal(relation, n) == pytest.approx(65.25)
    assert counterpart(relation, n) == pytest.approx(70)
    assert highest(relation, n, HOUR) == pytest.approx(70)


def test_cutting_planes_close_what_one_price_for_all_pieces_leaves_open() -> None:
    pieces = Piece((0, 1), (0, 1), (0, 9)), Piece((6, 1), (6, 1), (6, 1))
    relation, n = Relation("convex", pieces, (10 / 5.5,)), [2.0, 2.0, 0.5]
    assert counterpart(relation, n) == pytest.approx(primal(relation, n))
    assert counterpart(relation, n, cuts=False) > primal(relation, n) + 0.1


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("form", ["affine", "polynomial", "convex", "concave"])
def test_the_lowest_emission_is_the_best_case(form: Form, seed: int) -> None:
    relation, n = random_case(form, seed, False)
    best = primal(relation, n, -1)
    assert lowest(relation, n, HOUR) == pytest.approx(best)
    assert best * (0.97 if form == "polynomial" else 1 - 1e-6) <= counterpart(relation, n, -1) <= best + 1e-6


@pytest.mark.parametrize("form", ["affine", "polynomial", "convex", "concave"])
def test_worst_cases_keep_leading_axes_and_count_hours(form: Form) -> None:
    relation, _ = random_case(form, 1, False)
    n = np.random.default_rng(0).uniform(0, STORAGE, (2, 3, 7))
    singly = [[float(highest(relation, series, HOUR)) / 60 for series in rows] for rows in n]
    assert highest(relation, n, 60.0) == pytest.approx(np.array(singly))
