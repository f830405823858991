"""One comparison serves any number of plans, and both forms of summary.json."""

from dataclasses import replace

import pytest
from scipy.stats import ttest_rel

from sumo_lwre.scoring.comparison import compare, measured_summary
from sumo_lwre.scoring.measures import DELAY

OWN, FIRST, SECOND = (50, 60, 70, 80), (47, 58, 66, 77.5), (40, 65, 60, 85, 99)


@pytest.fixture
def runs(tiny_recording):
    return lambda delays: [replace(tiny_recording, seed=n, delay=delay) for n, delay in enumerate(delays)]


def test_any_two_of_several_plans_compare_on_the_seeds_that_all_share(runs):
    found = compare(DELAY, runs(OWN), runs(FIRST), runs(SECOND))
    for baseline, plan, trend in ((0, 1, "lower"), (0, 2, "unclear"), (1, 0, "higher"), (2, 2, "same")):
        assert found.between(baseline, plan).trend == trend
    change, expected = found.between(1, 2).change, ttest_rel(SECOND[:4], FIRST).confidence_interval(0.95)
    assert (change.mean - change.ci95, change.mean + change.ci95) == pytest.approx(tuple(expected))


def test_one_run_has_no_interval_and_shows_no_trend(runs):
    found = compare(DELAY, runs([50]), runs([25]))
    assert found.trend == "unclear"
    expected = {"before": 50, "after": 25, "change_percent": -50, "change_sd": None, "change_half_width": None}
    assert measured_summary(runs([50]), runs([25, 30]), occupancy={})["delay"] == expected


def test_both_summaries_give_the_same_interval(runs):
    brief = measured_summary(runs(OWN), runs(FIRST), occupancy={}, per_person=True, objective=lambda run: -run.delay)
    full = compare(DELAY, runs(OWN), runs(FIRST)).with_intervals()
    assert brief["delay"]["change_half_width"] == full["change"]["ci95"]
    assert brief["objective"] == brief["delay"]
    assert {"seeds", "stops", "vehicles", "waiting", "teleports", "person_delay", "emissions_g"} < brief.keys()
