"""Figures of the emission fits, the model's agreement with SUMO, and the caps."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from sumo_lwre.emissions.fit_samples import emission_rates, traffic_samples
from sumo_lwre.emissions.worst_case import rates
from sumo_lwre.model.circles import place_of
from sumo_lwre.model.counts import GOOD_GEH
from sumo_lwre.report.agreement import Pair
from sumo_lwre.report.findings import Findings
from sumo_lwre.report.style import ACCENT, INK, RED, SIDE_COLOURS, WIDTH, label, shared_legend
from sumo_lwre.report.wording import mass_unit, score
from sumo_lwre.scoring.measures import pollutant_name


def fit_figure(findings: Findings) -> Figure:
    """AER against occupancy on the focus edge, less the other terms, so that the band is the fit's own."""
    edge, fits = findings.focus_edge, findings.calibration.fits
    figure = Figure(figsize=(WIDTH, 5.8))
    samples = [traffic_samples(side.runs, [edge]) for side in findings.sides]
    size = 3.2 if sum(s.occupancy.size for s in samples) < 500 else 2.2
    grid = np.linspace(0, max(0.1, *(float(s.occupancy.max()) for s in samples)), 100)
    for axes, pollutant in zip(figure.subplots(2, 3).flat, fits, strict=True):
        fit = fits[pollutant][edge]
        relation = fit.relation
        whole = [emission_rates(side.runs, [edge], pollutant) for side in findings.sides]
        unit, scale = mass_unit(max(float(rate.max()) for rate in whole))
        for side, colour, seen, rate in zip(findings.sides, SIDE_COLOURS, samples, whole, strict=False):
            rest = (rate - seen.by_count(relation, 0)) / scale
            axes.plot(seen.occupancy.ravel(), rest.ravel(), "o", ms=size, mew=0, alpha=0.6, c=colour, label=side.name)
        lower, middle, upper = (rates(relation, grid, bound) / scale for bound in ("lower", "nominal", "upper"))
        axes.fill_between(grid, lower, upper, color=ACCENT, alpha=0.18, linewidth=0, label="Uncertainty band")
        axes.plot(grid, middle, color=ACCENT, linewidth=1.5, label="Fit")
        axes.set_title(pollutant_name(pollutant))
        axes.set_title(
            f"{'pooled' if fit.pooled else relation.form}, R² {score(fit.r2)}", loc="right", weight="normal", size=9
        )
        less = " less other terms" if relation.per_vehicle or relation.per_stop else ""
        axes.set(xlabel="Occupancy (vehicles)", ylabel=f"AER{less} ({unit}/h)", xlim=(0, None))
    shared_legend(figure, markerscale=2)
    return figure


def agreement_figure(findings: Findings) -> Figure:
    figure = Figure(figsize=(WIDTH, 3.7))
    counts, occupancy, emissions = figure.subplots(1, 3)
    pollutant, sides = findings.pollutants[0], [side.agreement for side in findings.sides]
    top = _parity(counts, findings, "Counts", [side.counts for side in sides], "veh/h")
    counted = np.linspace(0, top, 200)
    middle, reach = counted + GOOD_GEH**2 / 4, GOOD_GEH * np.sqrt(counted + GOOD_GEH**2 / 16)
    counts.fill_between(counted, middle - reach, middle + reach, color=ACCENT, alpha=0.18, lw=0, label="GEH under 5")
    _parity(occupancy, findings, "Mean occupancy", [side.occupancy for side in sides], "vehicles")
    pairs = [side.emissions[pollutant] for side in sides]
    unit, scale = mass_unit(max(float(pair.sumo.max(initial=0)) for pair in pairs))
    _parity(
        emissions, findings, pollutant_name(pollutant), [Pair(p.model / scale, p.sumo / scale) for p in pairs], unit
    )
    shared_legend(figure, markerscale=1.5)
    return figure


def _parity(axes: Axes, findings: Findings, title: str, pairs: list[Pair], unit: str) -> float:
    top = 1.06 * max(float(values.max(initial=0)) for pair in pairs for values in (pair.model, pair.sumo)) or 1.0
    for side, colour, pair in zip(findings.sides, SIDE_COLOURS, pairs, strict=False):
        axes.plot(pair.sumo, pair.model, "o", ms=4, mew=0, alpha=0.75, color=colour, label=side.name, clip_on=False)
    axes.plot([0, top], [0, top], color=INK, linewidth=0.8, zorder=1, label="Model equals SUMO")
    axes.set(title=title, xlabel=f"SUMO ({unit})", ylabel=f"Model ({unit})", xlim=(0, top), ylim=(0, top))
    return top


def caps_figure(findings: Findings, most: int) -> Figure:
    """Every run as a dot against each cap's limit."""
    checks = findings.caps[:most]
    figure = Figure(figsize=(WIDTH, 0.4 + 1.6 * len(checks)))
    for axes, check in zip(figure.subplots(len(checks), squeeze=False).flat, checks, strict=True):
        unit, scale = mass_unit(check.limit or check.measured.mean)
        for row, (estimate, colour) in enumerate(zip((check.there.before, check.measured), SIDE_COLOURS, strict=True)):
            values = np.array(estimate.values) / scale
            axes.plot(values, row + np.linspace(-0.18, 0.18, len(values)), "o", ms=5, mew=0, alpha=0.85, c=colour)
        axes.axvline(check.limit / scale, color=RED, linewidth=1.5, label="Limit")
        axes.set_yticks([0, 1], [side.name for side in findings.sides])
        axes.set(ylim=(1.6, -0.6), xlabel=f"{check.there.name} over the window ({unit})")
        place = place_of(check.cap.pollutant, check.cap.edges, findings.names)
        axes.set_title(f"{check.there.name}, {label(place, 80)}")
        axes.grid(axis="y", visible=False)
    shared_legend(figure)
    return figure
