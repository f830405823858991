"""Fits to samples drawn from known laws, so that the right answer is known."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pytest

from sumo_lwre.emissions.fit import fit_calibration, occupancy_fit, retest
from sumo_lwre.emissions.worst_case import highest, rates
from sumo_lwre.model.recording import Recording
from sumo_lwre.model.scenario import Scenario

Law = Callable[[np.ndarray, np.ndarray], np.ndarray]
INTERVALS = 60


def draw(scenario: Scenario, law: Law, *, runs: int = 6, noise: float = 0.02, first_seed: int = 0) -> list[Recording]:
    """CO2 in g/h by `law` of occupancy and veh/h. The first edge is busy, the second quiet, and the rest empty."""
    edges = tuple(scenario.roads.edges)
    lengths = np.array([edge.length for edge in scenario.roads.edges.values()])
    recordings = []
    for seed in range(first_seed, first_seed + runs):
        rng = np.random.default_rng(seed)
        used = np.zeros((INTERVALS, len(edges)))
        used[:, 0], used[:2, 1] = 1, 1
        left = rng.integers(2, 16, used.shape) * used
        delayed = rng.uniform(0, 15, used.shape) * used
        occupancy = 0.1 * left + delayed
        grams = law(occupancy, 60 * left) * rng.normal(1, noise, used.shape) * used / 60
        recordings.append(
            Recording(
                *(seed, 0.0, 60.0 * INTERVALS, 0.0, 0.0, 0, 0, 0, {"CO2": grams.sum()}, edges, 60.0),
                *(occupancy, left * lengths, left, 60 * delayed, np.zeros(len(edges)), {"CO2": grams}),
            )
        )
    return recordings


def fit(scenario: Scenario, recordings: list[Recording], **options):
    return fit_calibration(scenario, recordings, pollutants=["CO2"], **options)


@pytest.fixture
def busy(tiny_scenario: Scenario) -> str:
    return next(iter(tiny_scenario.roads.edges))


@pytest.mark.parametrize(
    ("form", "curve"),
    [
        ("affine", lambda n: 300 + 50 * n),
        ("polynomial", lambda n: 300 + 5 * n + 6 * n**2),
        ("convex", lambda n: np.maximum(300 + 10 * n, 90 * n - 380)),
        ("concave", lambda n: np.minimum(300 + 90 * n, 980 + 10 * n)),
    ],
)
@pytest.mark.parametrize("per_vehicle", [0.0, 0.8])
def test_the_law_behind_the_samples_is_found(tiny_scenario, busy, form, curve, per_vehicle):
    found = fit(tiny_scenario, draw(tiny_scenario, lambda n, q: curve(n) + per_vehicle * q, noise=0.01)).fits["CO2"][
        busy
    ]
    occupancy = np.linspace(2, 15, 9)
    assert found.relation.form == form
    assert found.relation.per_vehicle == pytest.approx(per_vehicle, rel=0.05)
    assert rates(found.relation, occupancy) == pytest.approx(curve(occupancy), abs=0.03 * curve(15.0))
    assert found.r2 > 0.97
    assert 0.9 < found.coverage < 0.99


def test_noise_does_not_earn_a_curve(tiny_scenario, busy):
    for first_seed in range(0, 30, 3):
        recordings = draw(tiny_scenario, lambda n, q: 50 * n, runs=3, noise=0.3, first_seed=first_seed)
        assert fit(tiny_scenario, recordings, edges=[busy]).relations["CO2"][busy].form == "affine"


def test_scores_come_from_runs_left_out_of_the_fit(tiny_scenario, busy):
    recordings = draw(tiny_scenario, lambda n, q: 50 * n, runs=2, noise=0)
    recordings += draw(tiny_scenario, lambda n, q: 100 * n, runs=1, noise=0, first_seed=2)
    calibration = fit(tiny_scenario, recordings, edges=[busy])
    # Fitted to the first two runs alone, the third is predicted at exactly half.
    assert calibration.fits["CO2"][busy].errors_g[2] == pytest.approx(-recordings[2].emitted("CO2", (busy,)) / 2)
    assert "too poor to rely on" in calibration.warnings("CO2", [busy])[0]


def test_a_good_fit_of_a_pollutant_that_delay_moves_has_no_warning(tiny_scenario, busy):
    recordings = draw(tiny_scenario, lambda n, q: 50 * n)
    calibration = fit(tiny_scenario, recordings)
    delayed = sum(run.time_loss[:, 0].sum() / 60 for run in recordings)
    present = sum(run.occupancy[:, 0].sum() for run in recordings)
    assert calibration.remarks("CO2", [busy]) == []
    assert calibration.quality("CO2", [busy]).delay_share == pytest.approx(delayed / present, rel=0.02)


def test_a_pollutant_that_follows_distance_is_said_to_be_out_of_timings_reach(tiny_scenario, busy):
    calibration = fit(tiny_scenario, draw(tiny_scenario, lambda n, q: 2 * q))
    quality = calibration.quality("CO2", [busy])
    assert quality.occupancy_r2 < 0.1 < 0.95 < quality.r2
    (warning, remark) = calibration.remarks("CO2", [busy])
    assert "timing can hardly move CO2" in warning
    assert "Occupancy alone does not explain CO2" in remark


def test_a_fleet_that_emits_nothing_gets_zero_and_a_warning(tiny_scenario):
    recordings = draw(tiny_scenario, lambda n, q: 0 * n)
    calibration = fit(tiny_scenario, recordings)
    assert {float(highest(relation, [5.0], 60)) for relation in calibration.relations["CO2"].values()} == {0.0}
    assert "emits no CO2" in calibration.warnings("CO2")[0]
    assert occupancy_fit(recordings[0]) == {}


def test_quiet_and_empty_edges_share_a_pooled_relation(tiny_scenario):
    _, quiet, empty, *_ = tiny_scenario.roads.edges
    fits = fit(tiny_scenario, draw(tiny_scenario, lambda n, q: 50 * n), edges=[quiet, empty]).fits["CO2"]
    assert list(fits) == [quiet, empty]
    for found in fits.values():
        assert found.pooled
        assert rates(found.relation, 4.0) == pytest.approx(200, rel=0.03)
        assert highest(found.relation, np.zeros(60), 60) == 0


def test_a_short_last_interval_and_runs_of_unequal_length_keep_their_totals(tiny_scenario, busy):
    recordings = draw(tiny_scenario, lambda n, q: 50 * n, runs=3, noise=0)
    cut = recordings[2]
    grams = cut.edge_emissions_g["CO2"][:40].copy()
    grams[-1] /= 4
    parts = {name: getattr(cut, name)[:40] for name in ("occupancy", "distance", "left", "time_loss")}
    recordings[2] = replace(cut, end=39 * 60 + 15, edge_emissions_g={"CO2": grams}, **parts)
    found = fit(tiny_scenario, recordings, edges=[busy]).fits["CO2"][busy]
    assert found.grams == pytest.approx(np.mean([run.emitted("CO2", (busy,)) for run in recordings]))
    assert found.r2 == pytest.approx(1)
    assert occupancy_fit(recordings[2])["CO2"].slope == pytest.approx(50)


def test_a_fit_to_one_run_says_that_it_is_untested(tiny_scenario, busy):
    calibration = fit(tiny_scenario, draw(tiny_scenario, lambda n, q: 50 * n, runs=1))
    assert rates(calibration.relations["CO2"][busy], 10.0) == pytest.approx(500, rel=0.03)
    assert "could not be tested" in calibration.warnings("CO2")[0]


def test_a_retest_shows_that_the_fleet_has_changed(tiny_scenario, busy):
    old = fit(tiny_scenario, draw(tiny_scenario, lambda n, q: 50 * n))
    new = retest(old, draw(tiny_scenario, lambda n, q: 40 * n, runs=2))
    assert new.relations == old.relations
    assert new.quality("CO2", [busy]).total_error == pytest.approx(0.25, abs=0.01)
    assert "too poor to rely on" in new.warnings("CO2")[0]


def test_the_line_through_one_run_is_the_law(tiny_scenario):
    line = occupancy_fit(draw(tiny_scenario, lambda n, q: 300 + 50 * n, runs=1, noise=0)[0])["CO2"]
    assert (line.slope, line.intercept, line.r2) == pytest.approx((50, 300, 1))


@pytest.mark.parametrize("per_stop", [0.0, 1.5])
def test_a_term_in_stops_is_fitted_only_where_stops_emit(tiny_scenario, busy, per_stop):
    random, recordings = np.random.default_rng(0), []
    for run in draw(tiny_scenario, lambda n, q: 300 + 50 * n, noise=0.01):
        stopped = random.binomial(run.left.astype(int), 0.5).astype(float)
        grams = run.edge_emissions_g["CO2"] + per_stop * stopped
        recordings.append(replace(run, stopped=stopped, edge_emissions_g={"CO2": grams}))
    found = fit(tiny_scenario, recordings).fits["CO2"][busy]
    assert found.relation.per_stop == pytest.approx(per_stop, rel=0.03)
    assert rates(found.relation, [5.0]) == pytest.approx([550], rel=0.03)
    assert (found.occupancy_r2 < 0.8) == bool(per_stop)
