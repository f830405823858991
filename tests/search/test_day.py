"""A day is divided where its traffic changes, and no more often than pays."""

from itertools import groupby, product

import numpy as np
import pytest

from sumo_lwre.search.day import DayProfile, cheapest_schedule


@pytest.mark.parametrize("seed", range(5))
def test_the_schedule_is_the_cheapest_by_brute_force(seed):
    costs, switching = np.random.default_rng(seed).random((2, 8, 3))

    def total(labels):
        switches = sum(switching[n, label] for n, label in enumerate(labels) if n and label != labels[n - 1])
        return costs[range(8), labels].sum() + switches

    allowed = [own for own in product(range(3), repeat=8) if all(len(list(same)) >= 2 for _, same in groupby(own))]
    assert tuple(cheapest_schedule(costs, switching, least=2)) == min(allowed, key=total)


def test_noisy_peaks_are_found_and_flat_traffic_gets_no_more_plans():
    levels = {"night": (10, 10, 5), "am": (300, 100, 60), "day": (120, 120, 50), "pm": (100, 300, 60)}
    hours = ["night"] * 7 + ["am"] * 2 + ["day"] * 7 + ["pm"] * 3 + ["night"] * 5
    flows = np.random.default_rng(0).poisson([levels[name] for name in hours for _ in range(4)]) / 900
    profile = DayProfile(900.0 * np.arange(97), flows, flows.sum(axis=1))
    labels = profile.alike(4)
    periods = profile.periods(labels)
    assert [period.begin / 3600 for period in periods] == [0, 7, 9, 16, 19]
    assert periods[0].number == periods[-1].number
    begin, end = profile.window(labels, periods[1].number)
    assert 7 * 3600 <= begin < end <= 9 * 3600
    steady = np.full((96, 3), 0.1)
    assert set(DayProfile(profile.times, steady, steady.sum(axis=1)).alike(4)) == {0}
