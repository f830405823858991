"""A schedule over the day's traffic."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from markupsafe import Markup

from sumo_lwre.model.arrays import Array
from sumo_lwre.model.recording import Recording
from sumo_lwre.report.sheets.svg import Drawing
from sumo_lwre.report.wording import clock

WIDTH, LEFT, RIGHT, TOP, AXIS = 900.0, 70.0, 18.0, 15.0, 16.0
BANDS = 6  # looks that the style sheet has
HOUR = 3600.0


def hourly_flows(runs: Sequence[Recording], edges: Sequence[str]) -> tuple[Array, Array]:
    """Times, and between them the veh/h that leave these edges: by the quarter of an hour, or less on a short day."""
    first, rows = runs[0], min(len(run.left) for run in runs)
    left = np.mean([run.left[:rows, first.columns(tuple(edges))].sum(axis=1) for run in runs], axis=0)
    every = max(1, round(min(HOUR / 4, rows * first.interval / 24) / first.interval))
    starts = np.arange(0, rows, every)
    times = first.begin + first.interval * np.append(starts, rows)
    return times, np.add.reduceat(left, starts) * HOUR / np.diff(times)


def day_strip(times: Array, flows: Array, switches: Sequence[tuple[float, int]], height: float) -> Markup:
    """`switches` are each one's time and plan; 0 is a transition."""
    drawing, bottom = Drawing(WIDTH, height, "The schedule over the day's traffic", "day"), height - AXIS
    most = float(np.ceil(max(flows.max(), 1.0) / 100) * 100)

    def x(time: float) -> float:
        return float(np.interp(time, times[[0, -1]], (LEFT, WIDTH - RIGHT)))

    for (since, plan), (until, _) in pairwise([*switches, (times[-1], 0)]):
        width = x(until) - x(since)
        drawing.add("rect", f"plan-{(plan - 1) % BANDS}" if plan else "", x=x(since), y=0, width=width, height=bottom)
        if plan and width > 9:
            drawing.text("title", x(since) + width / 2, TOP - 4, f"Plan {plan}" if width > 42 else str(plan))
    tops = (bottom - flows / most * (bottom - TOP)).tolist()
    drawing.lines("flow", [[(x(time), y) for y, pair in zip(tops, pairwise(times), strict=True) for time in pair]])
    for y, text in ((TOP + 3, f"{most:,.0f} veh/h"), (bottom, "0")):
        drawing.text("name", LEFT - 5, y, text)
    every = next((step for step in (300, 900, HOUR, 2 * HOUR) if times[-1] - times[0] <= 13 * step), 12 * HOUR)
    for time in np.arange(np.ceil(times[0] / every), times[-1] // every + 1) * every:
        drawing.text("tick", x(time), bottom + 12, clock(time)[:-3])
    return drawing.markup()
