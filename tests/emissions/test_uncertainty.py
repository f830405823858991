"""Uncertainty sets calibrated on samples from known relations."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
import pytest

from sumo_lwre.emissions.uncertainty import covered, fit_relation
from sumo_lwre.emissions.worst_case import highest, lowest, nominal, rates
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.relation import Form, Piece, Relation

TRUTH: dict[Form, Callable[[np.ndarray], np.ndarray]] = {
    "affine": lambda n: 300 + 50 * n,
    "polynomial": lambda n: 300 + 20 * n + 2 * n**2,
    "convex": lambda n: np.maximum(300 + 20 * n, 90 * n - 400),
    "concave": lambda n: np.minimum(100 + 90 * n, 800 + 20 * n),
}


def runs_covered(relation, occupancy, rate):
    """The share of runs, as [run, interval], whose total is at most their worst case."""
    totals = np.asarray(rate, dtype=float).sum(axis=-1)
    return float(np.mean(highest(relation, occupancy, 3600) >= totals - 1e-9 * (1.0 + np.abs(totals))))


def samples(form: Form, runs: int, seed: int) -> tuple[np.ndarray, np.ndarray]:
    random = np.random.default_rng(seed)
    n = random.uniform(0, 20, (runs, 60))
    return n, TRUTH[form](n) + (10 + 4 * n) * random.normal(size=n.shape)


@pytest.mark.parametrize("form", TRUTH)
def test_the_set_finds_the_relation_and_covers_fresh_samples_tightly(form: Form) -> None:
    relation = fit_relation(form, *samples(form, 30, 0), coverage=0.9)
    grid, (n, rate) = np.linspace(1, 20, 20), samples(form, 300, 1)
    assert rates(relation, grid) == pytest.approx(TRUTH[form](grid), rel=0.05)
    assert covered(relation, n, rate) == pytest.approx(0.9, abs=0.02)
    assert runs_covered(relation, n, rate) >= 0.8
    assert 1 < highest(relation, n, 3600).sum() / rate.sum() < 1.04


@pytest.mark.parametrize("form", TRUTH)
def test_a_budget_with_the_intercept_covers_the_runs_too(form: Form) -> None:
    relation = fit_relation(form, *samples(form, 30, 0), budget_intercept=True)
    assert relation.budget_intercept
    # No sigma can express a negative budget, which the steep convex piece's intercept would need.
    assert (min(relation.sigma) > 1) == (form != "convex")
    assert runs_covered(relation, *samples(form, 300, 1)) >= 0.85


@pytest.mark.parametrize("form", TRUTH)
def test_with_one_run_the_fit_lies_within_the_set(form: Form) -> None:
    relation, flat = fit_relation(form, *samples(form, 1, 0)), np.full((20, 60), np.arange(20.0)[:, None])
    assert (lowest(relation, flat, 60) <= nominal(relation, flat, 60)).all()
    assert (nominal(relation, flat, 60) <= highest(relation, flat, 60) + 1e-9).all()


@pytest.mark.parametrize("form", TRUTH)
@pytest.mark.parametrize(
    ("occupancy", "rate"),
    [
        ([0, 0, 0], [0, 0, 0]),
        ([2], [100]),
        ([3, 3, 3], [90, 100, 140]),
        ([1, 2, 3], [0, 0, 0]),
        ([1, 2, 9], [5, -3, -8]),
    ],
)
def test_degenerate_samples_give_a_set_that_holds_them(form: Form, occupancy: list[float], rate: list[float]) -> None:
    relation = fit_relation(form, occupancy, rate)
    assert covered(relation, occupancy, rate) == runs_covered(relation, occupancy, rate) == 1
    assert (np.diff(rates(relation, np.arange(200.0))) >= 0).all()


def test_coverage_is_the_share_between_the_envelopes() -> None:
    relation = Relation("affine", (Piece((0, 55), (0, 50), (100, 60)),))
    assert covered(relation, [1, 1, 1, 1], [49, 50, 160, 161]) == 0.5


@pytest.mark.parametrize(("occupancy", "rate"), [([], []), ([1, 2], [1]), ([1, np.nan], [1, 2]), ([-1, 2], [1, 2])])
def test_bad_samples_are_refused(occupancy: list[float], rate: list[float]) -> None:
    with pytest.raises(InputError, match="occupancy and rate"):
        fit_relation("affine", occupancy, rate)
