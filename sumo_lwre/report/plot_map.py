"""The network, coloured by the change in a pollutant."""

from __future__ import annotations

from collections import defaultdict

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.colors import LinearSegmentedColormap, Normalize
from matplotlib.figure import Figure
from matplotlib.patches import Circle as Disc

from sumo_lwre.model.arrays import Array
from sumo_lwre.model.circles import in_circles, substance
from sumo_lwre.model.roads import Roads
from sumo_lwre.report.findings import Findings
from sumo_lwre.report.street_labels import draw_labels, street_labels
from sumo_lwre.report.style import FAINT, INK, WIDTH, shared_legend
from sumo_lwre.report.wording import mass_unit
from sumo_lwre.scoring.measures import pollutant_name

# No neutral middle: a small change that is clear must not look like none.
CHANGE = LinearSegmentedColormap.from_list(
    "change",
    [(0, "#08306b"), (0.3, "#2f83c2"), (0.499, "#a9d1ec"), (0.501, "#fbc9a0"), (0.7, "#e8663a"), (1, "#8c0d0d")],
)
LEVEL = LinearSegmentedColormap.from_list("level", ["#f3d9a4", "#ee8a4a", "#7a0c0c"])
SHORTEST = 25.0  # metres; a stub of an edge would otherwise set the whole scale


def map_figure(findings: Findings, pollutant: str) -> Figure:
    """The change for each km of edge, where it is beyond the noise. Without a plan, the level."""
    roads, totals = findings.scenario.roads, findings.edge_change(pollutant)
    kilometres = np.array([max(roads.edges[edge].length, SHORTEST) / 1000 for edge in totals.edges])
    values = (totals.clear_change if findings.plan else totals.before) / kilometres
    shapes = [np.array(roads.edges[edge].shape, dtype=float).reshape(-1, 2) for edge in totals.edges]
    points = np.concatenate([np.zeros((0, 2)), *shapes])
    corner, extent = (points.min(axis=0), np.ptp(points, axis=0)) if len(points) else (np.zeros(2), np.ones(2))
    extent = np.maximum(extent, 1.0)
    height = float(np.clip(8 * extent[1] / extent[0], 2.4, 6.6))
    metres_per_point = max(extent[0] / 7.6, extent[1] / height) / 72
    stroke = float(np.clip(36 / np.sqrt(len(shapes)), 2.2, 5.0))
    lines = [_beside(shape - corner, roads.kerb * 0.55 * stroke * metres_per_point) for shape in shapes]

    figure = Figure(figsize=(WIDTH, height + 1))
    axes = figure.subplots()
    faint = "No clear change" if findings.plan else "No emissions"
    axes.add_collection(LineCollection(lines, colors=FAINT, linewidths=stroke / 2, label=faint))
    capped = {edge for check in findings.caps if check.cap.pollutant == pollutant for edge in check.cap.edges}
    if halos := [line for edge, line in zip(totals.edges, lines, strict=True) if edge in capped]:
        axes.add_collection(LineCollection(halos, colors="#ffe14d", linewidths=stroke + 8, zorder=1, label="Capped"))
    circles = in_circles(check.cap.pollutant for check in findings.caps if substance(check.cap.pollutant) == pollutant)
    for n, circle in enumerate(circles.values()):
        if centre := circle.centre(roads):
            x, y = centre - corner
            name = "" if n else "Capped circle"
            axes.add_patch(Disc((x, y), circle.metres, fc="#ffe14d55", ec="#d4af00", zorder=0.8, label=name))
    drawn = [e for e in np.argsort(np.abs(values)) if values[e]]
    if drawn:
        top = float(np.quantile(np.abs(values[drawn]), 0.95))
        unit, scale = mass_unit(top)
        coloured = LineCollection(
            [lines[e] for e in drawn],
            array=values[drawn] / scale,
            cmap=CHANGE if findings.plan else LEVEL,
            norm=Normalize(-top / scale if findings.plan else 0, top / scale),
            linewidths=stroke,
        )
        axes.add_collection(coloured)
        name = f"{'Change in ' if findings.plan else ''}{pollutant_name(pollutant)} ({unit} per km)"
        figure.colorbar(coloured, label=name, extend="both" if findings.plan else "max", shrink=0.85, pad=0.02)
    if spots := list(signal_spots(roads).values()):
        axes.plot(*(np.array(spots) - corner).T, "o", ms=5, mfc="white", mec=INK, mew=1, label="Signal")
    weights = dict(zip(totals.edges, totals.before.tolist(), strict=True))
    draw_labels(axes, street_labels(list(roads.edges.values()), weights, metres_per_point), corner)
    axes.autoscale()
    axes.set_aspect("equal", adjustable="datalim")
    axes.set(xlabel="East (m)", ylabel="North (m)")
    axes.grid(visible=False)
    shared_legend(figure)
    return figure


def _beside(shape: Array, metres: float) -> Array:
    """The line moved to its right, so that the two directions of a street do not hide each other."""
    if len(shape) < 2:
        return shape
    heading = np.gradient(shape, axis=0)
    heading /= np.maximum(np.hypot(*heading.T), 1e-9)[:, None]
    return np.asarray(shape + metres * heading[:, ::-1] * (1, -1))


def signal_spots(roads: Roads) -> dict[str, Array]:
    ends: dict[str, list[tuple[float, float]]] = defaultdict(list)
    for connection in (connection for connection in roads.connections if connection.signal):
        ends[connection.signal] += roads.edges[connection.from_edge].shape[-1:]
        ends[connection.signal] += roads.edges[connection.to_edge].shape[:1]
    return {signal: np.mean(points, axis=0) for signal, points in ends.items() if points}
