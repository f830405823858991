"""A corridor is judged with the wait at its first signal."""

import pytest

from sumo_lwre.report.key_points import _corridor_point
from sumo_lwre.scoring.comparison import Comparison, Estimate
from sumo_lwre.scoring.travel import Travel


def changing(before, after):
    return Comparison("", "", "", (Estimate((before, before)), Estimate((after, after))))


@pytest.mark.parametrize(
    ("time", "wait", "tone"), [(80, 30, "good"), (80, 60, "bad"), (110, 30, "bad"), (110, 10, "good")]
)
def test_holding_traffic_at_the_first_signal_is_no_gain(time, wait, tone):
    same = changing(1, 1)
    point = _corridor_point(Travel(None, True, 50, changing(100, time), same, same, changing(30, wait)), "High Street")
    assert point.tone == tone
    assert ("at its first signal" in point.text) == (wait != 30)
