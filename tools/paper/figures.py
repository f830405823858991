"""The study's figures."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from paper.cases import Case
from paper.network import CAPPED, LENGTH, RELATION
from sumo_lwre.emissions.worst_case import rates
from sumo_lwre.model.relation import Relation

COLOURS = {"base": "#8a8f98", "capped": "#1b6ca8"}
ACCENT = "#c8401f"
DPI = 130
TRAJECTORIES = 50


def scatter(path: Path, samples: Mapping[float, tuple[np.ndarray, np.ndarray, Relation]]) -> None:
    """AER against occupancy for each length, with the fit and the set's envelopes."""
    figure = Figure((13, 4.4), layout="constrained")
    for axes, (length, (n, rate, relation)) in zip(figure.subplots(1, len(samples)), samples.items(), strict=True):
        span = np.array([0.0, n.max()])
        intercept, slope = relation.pieces[0].nominal
        axes.plot(n.ravel(), rate.ravel(), ".", color=COLOURS["base"], markersize=1.5, alpha=0.3)
        axes.plot(span, rates(relation, span), color="black", label=f"Fit: {slope:.2f} N + {intercept:.0f}")
        for bound in ("lower", "upper"):
            first = bound == "lower"
            axes.plot(span, rates(relation, span, bound), color=COLOURS["capped"], label="Calibrated set" * first)
            if length == LENGTH:
                axes.plot(span, rates(RELATION, span, bound), "--", color=ACCENT, label="The paper's set" * first)
        axes.set(title=f"{length:g} m", xlabel="Occupancy N (vehicles)", ylabel="AER of HC (g/h)", xlim=0, ylim=0)
        axes.legend(loc="upper left", frameon=False)
    figure.savefig(path, dpi=DPI)


def emissions(path: Path, results: Mapping[str, Mapping[str, Case]]) -> None:
    """Each link's emission under the modal model, beside its worst case and its cap."""
    figure = Figure((13, 4.6), layout="constrained")
    places = np.arange(len(CAPPED))
    for axes, (name, cases) in zip(figure.subplots(1, len(results), squeeze=False)[0], results.items(), strict=True):
        for shift, (kind, case) in zip((-0.2, 0.2), cases.items(), strict=True):
            grams, worst = (list(case.figures[key].values()) for key in ("emissions", "worst_case"))
            axes.bar(places + shift, grams, 0.38, color=COLOURS[kind], label=f"Modal model, {kind} case")
            label = "Worst case in the paper's set" * (kind == "base")
            axes.plot(places + shift, worst, "o", color="black", markersize=4, label=label)
        caps = list(cases["capped"].figures["caps"].values())
        axes.hlines(caps, places - 0.44, places + 0.44, color=ACCENT, label="Cap")
        axes.set(title=f"Scenario {name}", xlabel="Link", ylabel="HC (g)", xticks=places, xticklabels=CAPPED)
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=4, frameon=False)
    figure.savefig(path, dpi=DPI)


def moskowitz(path: Path, name: str, link: str, cases: Mapping[str, Case]) -> None:
    """A link's Moskowitz surface, and below it its contours, the trajectories, over the density."""
    figure = Figure((13, 9), layout="constrained")
    grid = figure.add_gridspec(2, len(cases), height_ratios=(1.25, 1))
    for column, (kind, case) in enumerate(cases.items()):
        surface = case.surfaces[link]
        solid = figure.add_subplot(grid[0, column], projection="3d")
        times, places = np.meshgrid(surface.times, surface.places, indexing="ij")
        # The steady rise would hide the kinks that queues make.
        mean_flow = surface.count[-1, 0] / surface.times[-1]
        solid.plot_surface(times, places, surface.count - mean_flow * times, cmap="viridis", rcount=300, ccount=31)
        solid.set(xlabel="Time (s)", ylabel="Position (m)", zlabel=f"Vehicles passed, less {mean_flow:.2f} per s")
        solid.set_title(f"Scenario {name}, link {link}, {kind} case")
        solid.set_yticks(np.linspace(0, surface.places[-1], 3))
        solid.set_box_aspect((2, 1, 0.9))
        solid.view_init(28, 118)
        solid.invert_xaxis()
        flat = figure.add_subplot(grid[1, column])
        middles = (surface.places[1:] + surface.places[:-1]) / 2
        jam = surface.link.storage / surface.link.length
        shade = flat.pcolormesh(surface.times, middles, surface.density.T, cmap="OrRd", vmin=0, vmax=jam)
        levels = np.linspace(0, surface.count.max(), TRAJECTORIES + 2)[1:-1]
        flat.contour(times, places, surface.count, levels, colors="black", linewidths=0.6)
        stops = case.figures["stops_per_vehicle"][link]
        flat.set(title=f"Trajectories: {stops:.2f} stops per vehicle", xlabel="Time (s)", ylabel="Position (m)")
    figure.colorbar(shade, ax=flat, label="Density (vehicles/m)")
    figure.savefig(path, dpi=DPI)
