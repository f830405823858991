"""Write the names of streets along them on a map, as many as fit."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patheffects import withStroke

from sumo_lwre.model.arrays import Array
from sumo_lwre.model.roads import Edge
from sumo_lwre.report.style import INK, label

MOST_LABELS = 30
TRIES = 12  # places along one street
FONT_SIZE = 7.5
CHARACTER_WIDTH = 0.58  # of the font's size, on average
ASIDE = 11.0  # points from the street's middle


class StreetLabel(NamedTuple):
    """The `text` has its middle `at` a place on the map, and is turned by so many `degrees`."""

    text: str
    at: Array
    degrees: float


def street_labels(edges: Sequence[Edge], weights: Mapping[str, float], metres_per_point: float) -> list[StreetLabel]:
    """Return one label for each street that has room for one. The streets whose edges weigh most come first."""
    streets: dict[str, list[Edge]] = defaultdict(list)
    for edge in edges:
        if edge.name and len(edge.shape) > 1:
            streets[edge.name].append(edge)
    labels: list[StreetLabel] = []
    taken, size = np.zeros((0, 2)), FONT_SIZE * metres_per_point
    for name in sorted(streets, key=lambda name: -sum(weights.get(edge.id, 0.0) for edge in streets[name])):
        text = label(name, 28)
        for edge in sorted(streets[name], key=lambda edge: -edge.length)[:TRIES]:
            middle, heading = _middle(np.array(edge.shape))
            at = middle + ASIDE * metres_per_point * heading[::-1] * (-1, 1)
            letters = at + np.outer(np.arange(len(text)) - (len(text) - 1) / 2, heading) * CHARACTER_WIDTH * size
            if np.linalg.norm(letters[:, None] - taken, axis=2).min(initial=math.inf) > 1.5 * size:
                labels.append(StreetLabel(text, at, math.degrees(math.atan2(heading[1], heading[0]))))
                taken = np.concatenate([taken, letters])
                break
        if len(labels) == MOST_LABELS:
            break
    return labels


def _middle(shape: Array) -> tuple[Array, Array]:
    """Return the point half-way along a line, and the direction there in which a text is not upside down."""
    steps = np.diff(shape, axis=0)
    lengths = np.maximum(np.hypot(*steps.T), 1e-9)
    ends = np.cumsum(lengths)
    n = int(np.searchsorted(ends, ends[-1] / 2))
    heading = steps[n] / lengths[n]
    middle = shape[n + 1] - heading * (ends[n] - ends[-1] / 2)
    reads_forwards = heading[0] > 0.05 or (heading[0] > -0.05 and heading[1] > 0)
    return middle, heading if reads_forwards else -heading


def draw_labels(axes: Axes, labels: Sequence[StreetLabel], corner: Array) -> None:
    """Draw the labels on a map whose origin is at this `corner` of the network."""
    halo = [withStroke(linewidth=2.2, foreground="white")]
    for text, at, degrees in labels:
        x, y = at - corner
        style = {"ha": "center", "va": "center", "rotation_mode": "anchor", "color": INK}
        axes.text(x, y, text, style, rotation=degrees, size=FONT_SIZE, path_effects=halo, clip_on=True, zorder=5)
