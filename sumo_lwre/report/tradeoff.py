"""The figure of delay against a pollutant."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from matplotlib.figure import Figure

from sumo_lwre.model.goals import Objective
from sumo_lwre.model.recording import Recording
from sumo_lwre.report.style import ACCENT, AFTER, BEFORE, MUTED, house_style, label, png
from sumo_lwre.report.tables import csv_text
from sumo_lwre.report.wording import mass_unit
from sumo_lwre.scoring.comparison import Estimate
from sumo_lwre.scoring.measures import DELAY, grams


class TradeoffPoint(NamedTuple):
    """Means in SUMO, with the half-widths of their 95% intervals. `plan` is a folder, if any."""

    point: str
    plan: str
    delay_s: float
    delay_s_half_width: float | None
    emission_g: float
    emission_g_half_width: float | None
    network_emission_g: float
    network_emission_g_half_width: float | None

    @classmethod
    def measured(cls, point: str, plan: str, runs: Sequence[Recording], emission: Objective) -> TradeoffPoint:
        delay = Estimate.of(DELAY, runs)
        there = Estimate.of(grams(emission.name, emission.edges), runs)
        everywhere = Estimate.of(grams(emission.name), runs)
        return cls(point, plan, delay.mean, delay.ci95, there.mean, there.ci95, everywhere.mean, everywhere.ci95)


def tradeoff_csv(in_window: Sequence[TradeoffPoint], on_whole_trips: Sequence[TradeoffPoint]) -> str:
    """Return tradeoff.csv, which has each point's figures within the window and then those on whole trips."""
    figures = TradeoffPoint._fields[2:]
    header = [*TradeoffPoint._fields, *(f"whole_trips_{name}" for name in figures)]
    rows = ([*window, *whole[2:]] for window, whole in zip(in_window, on_whole_trips, strict=True))
    return csv_text(header, (["" if cell is None else cell for cell in row] for row in rows))


def frontier(points: Sequence[TradeoffPoint]) -> list[TradeoffPoint]:
    """The points that no other beats on both counts, by rising emissions."""
    best: list[TradeoffPoint] = []
    for point in sorted(points, key=lambda p: (p.emission_g, p.delay_s)):
        if not best or point.delay_s < best[-1].delay_s:
            best.append(point)
    return best


def tradeoff_png(pollutant: str, place: str, points: Sequence[TradeoffPoint]) -> bytes:
    """`place` names where the pollutant is counted: streets, a circle, or the whole network."""
    unit, scale = mass_unit(max(point.emission_g for point in points))
    best = frontier([point for point in points if point.plan])
    groups = (
        ("Best plans found", best, AFTER, "o"),
        ("Beaten by another plan", [p for p in points if p.plan and p not in best], BEFORE, "o"),
        ("Own programs", [p for p in points if not p.plan], ACCENT, "D"),
    )
    with house_style():
        figure = Figure(figsize=(7.6, 4.8))
        axes = figure.subplots()
        for name, group, colour, marker in groups:
            if group:
                axes.errorbar(
                    [p.emission_g / scale for p in group],
                    [p.delay_s for p in group],
                    xerr=[_known(p.emission_g_half_width or 0) / scale for p in group],
                    yerr=[_known(p.delay_s_half_width or 0) for p in group],
                    fmt=marker + ("-" if group is best else ""),
                    color=colour,
                    elinewidth=0.8,
                    capsize=2,
                    label=name,
                )
        names: dict[tuple[float, float], list[str]] = {}
        for point in points:
            names.setdefault((point.emission_g / scale, point.delay_s), []).append(point.point)
        for spot, same in names.items():
            text = label(", ".join(same))
            axes.annotate(text, spot, xytext=(6, 6), textcoords="offset points", color=MUTED, fontsize=8.5)
        axes.set(xlabel=f"{pollutant} ({unit}), {label(place, 96)}", ylabel="Mean delay (s per vehicle)")
        axes.set_title(f"Delay against {pollutant}, on whole trips in SUMO (bars: 95% confidence)")
        axes.margins(0.15)
        figure.legend(loc="outside lower center", ncols=3)
        return png(figure)


def _known(half_width: float) -> float:
    return half_width if math.isfinite(half_width) else 0.0
