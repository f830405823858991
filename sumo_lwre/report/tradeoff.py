"""The figure of delay against a pollutant."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from matplotlib.figure import Figure

from sumo_lwre.report.style import ACCENT, AFTER, BEFORE, MUTED, house_style, label, png
from sumo_lwre.report.wording import mass_unit


@dataclass(frozen=True)
class TradeoffPoint:
    """A plan as SUMO measured it: grams, and delay in s per vehicle, each with the half-width of its 95% interval."""

    label: str
    grams: float
    delay: float
    grams_half_width: float = 0.0
    delay_half_width: float = 0.0
    own_programs: bool = False


def frontier(points: Sequence[TradeoffPoint]) -> list[TradeoffPoint]:
    """The points that no other beats on both counts, by rising emissions."""
    best: list[TradeoffPoint] = []
    for point in sorted(points, key=lambda p: (p.grams, p.delay)):
        if not best or point.delay < best[-1].delay:
            best.append(point)
    return best


def tradeoff_png(pollutant: str, place: str, points: Sequence[TradeoffPoint]) -> bytes:
    """`place` names where the pollutant is counted: edge ids, or "all" for the whole network."""
    unit, scale = mass_unit(max(point.grams for point in points))
    best = frontier([point for point in points if not point.own_programs])
    groups = (
        ("Best plans found", best, AFTER, "o"),
        ("Beaten by another plan", [p for p in points if not p.own_programs and p not in best], BEFORE, "o"),
        ("Existing programs", [p for p in points if p.own_programs], ACCENT, "D"),
    )
    with house_style():
        figure = Figure(figsize=(7.6, 4.8))
        axes = figure.subplots()
        for name, group, colour, marker in groups:
            if group:
                axes.errorbar(
                    [p.grams / scale for p in group],
                    [p.delay for p in group],
                    xerr=[_known(p.grams_half_width) / scale for p in group],
                    yerr=[_known(p.delay_half_width) for p in group],
                    fmt=marker + ("-" if group is best else ""),
                    color=colour,
                    elinewidth=0.8,
                    capsize=2,
                    label=name,
                )
        names: dict[tuple[float, float], list[str]] = {}
        for point in points:
            names.setdefault((point.grams / scale, point.delay), []).append(point.label)
        for spot, same in names.items():
            text = label(", ".join(same))
            axes.annotate(text, spot, xytext=(6, 6), textcoords="offset points", color=MUTED, fontsize=8.5)
        where = "in the whole network" if place in ("", "all") else f"on {label(place, 48)}"
        axes.set(xlabel=f"{pollutant} {where} ({unit})", ylabel="Mean delay (s per vehicle)")
        axes.set_title(f"Delay against {pollutant}, measured in SUMO (bars: 95% confidence)")
        axes.margins(0.15)
        figure.legend(loc="outside lower center", ncols=3)
        return png(figure)


def _known(half_width: float) -> float:
    return half_width if math.isfinite(half_width) else 0.0
