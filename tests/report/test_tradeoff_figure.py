import io

import numpy as np
from matplotlib.colors import to_rgb
from matplotlib.image import imread

from sumo_lwre.report.style import ACCENT, AFTER
from sumo_lwre.report.tradeoff import TradeoffPoint, frontier, tradeoff_png


def point_at(label, grams, delay, plan="plan-1", half_widths=(None, None)):
    return TradeoffPoint(label, plan, delay, half_widths[1], grams, half_widths[0], grams, None)


def test_the_frontier_leaves_out_plans_that_another_beats_on_both_counts():
    points = [point_at(*point) for point in (("a", 9, 30), ("b", 7, 40), ("c", 8, 45), ("d", 9, 31))]
    assert [point.point for point in frontier(points)] == ["b", "a"]


def test_points_are_drawn_where_they_belong_whatever_their_labels():
    broken_formula = r"$\frac{$"
    points = [
        point_at(broken_formula, 7, 30, half_widths=(0.1, float("nan"))),
        point_at("\x1b漢", 9, 50, plan=""),
    ]
    image = imread(io.BytesIO(tradeoff_png("NOx", broken_formula, points)))[:-80, :, :3]
    plan, own = (np.argwhere(np.abs(image - to_rgb(c)).max(axis=2) < 0.01).mean(axis=0) for c in (AFTER, ACCENT))
    assert plan[0] > own[0] + 200
    assert plan[1] < own[1] - 200
