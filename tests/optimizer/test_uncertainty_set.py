"""The set that carries the caps, against a linear program for its worst case."""

import numpy as np
import pytest
from scipy.optimize import linprog

from sumo_lwre.emissions.worst_case import highest, nominal
from sumo_lwre.model.relation import Piece, Relation
from sumo_lwre.optimizer.uncertainty_set import calibrate_set, with_set
from sumo_lwre.scoring.edges import EdgeTraffic

INTERVALS, SECONDS = 20, 60.0


def fit(form, *pieces):
    sigma = (1.0,) * (len(pieces) if form == "concave" else 1)
    return Relation(form, tuple(Piece(piece, piece, piece) for piece in pieces), sigma)


def calibrated(fits, margin):
    """Return the model's occupancy, and the sets for runs whose rates stray by 300 g/h from the fits."""
    random = np.random.default_rng(0)
    occupancy = random.uniform(0, 10, (len(fits), 1, INTERVALS))
    measured = 1000 * occupancy + random.normal(0, 300, (len(fits), 50, INTERVALS))
    traffic = EdgeTraffic(np.full(INTERVALS, SECONDS), occupancy, np.zeros((len(fits), 1)), np.zeros((len(fits), 1)))
    return occupancy[:, 0], calibrate_set(fits, traffic, measured, margin=margin, confidence=0.97)


@pytest.mark.parametrize("margin", [5.0, 120.0, 5000.0])
def test_the_worst_case_over_the_set_is_the_margin_above_the_fit(margin):
    occupancy, sets = calibrated({"a": fit("affine", (0.0, 1000.0)), "b": fit("affine", (0.0, 1000.0))}, margin)
    raised = 0.0
    for vehicles, size in zip(occupancy, sets.values(), strict=True):
        budget = {"A_ub": np.ones((1, INTERVALS)), "b_ub": [INTERVALS * size.budget]}
        raised -= linprog(-vehicles, **budget, bounds=(0, size.width)).fun * SECONDS / 3600
    assert raised == pytest.approx(margin, rel=1e-4)


def test_the_band_covers_single_intervals_and_the_budget_is_far_below_it():
    occupancy, sets = calibrated({"a": fit("affine", (0.0, 1000.0))}, 20.0)
    assert sets["a"].width * occupancy.mean() == pytest.approx(1.88 * 300, rel=0.1)  # the 97% quantile
    assert sets["a"].budget < sets["a"].width / 10


@pytest.mark.parametrize(
    "relation",
    [
        fit("convex", (0.0, 800.0), (-2000.0, 1200.0)),
        fit("concave", (0.0, 1200.0), (2000.0, 800.0)),
        fit("polynomial", (0.0, 900.0, 10.0)),
    ],
)
def test_every_form_of_fit_gets_its_margin(relation):
    (vehicles,), sets = calibrated({"a": relation}, 60.0)
    worst = highest(with_set(relation, sets["a"]), vehicles, SECONDS)
    assert worst - nominal(relation, vehicles, SECONDS) == pytest.approx(60.0, rel=0.01)
