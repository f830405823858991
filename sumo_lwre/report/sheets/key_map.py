"""The network with its signals, which link to their sheets, and its caps."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import count

import numpy as np
from markupsafe import Markup

from sumo_lwre.model.arrays import Array
from sumo_lwre.model.roads import Roads
from sumo_lwre.report.sheets.svg import Drawing

WIDTH, TALLEST, LOWEST, MARGIN = 900.0, 640.0, 150.0, 24.0
RADIUS = 10.0
GOLDEN_ANGLE = 2.39996


def key_map(
    roads: Roads, signals: Sequence[tuple[int, Array, str]], caps: Sequence[tuple[str, Sequence[str]]]
) -> Markup:
    """`signals` are each one's number, place and level of service. `caps` are a letter and edges."""
    shapes = {name: np.array(edge.shape) for name, edge in roads.edges.items() if edge.shape}
    points = np.concatenate([*shapes.values(), [spot for _, spot, _ in signals] or np.zeros((0, 2))])
    middle, extent = (points.min(axis=0) + points.max(axis=0)) / 2, np.maximum(np.ptp(points, axis=0), 1.0)
    scale = min((WIDTH - 2 * MARGIN) / extent[0], (TALLEST - 2 * MARGIN) / extent[1])
    size = np.array([WIDTH, max(LOWEST, extent[1] * scale + 2 * MARGIN)])
    drawing = Drawing(WIDTH, size[1], "Map of the signals and caps", "key-map")

    def on_page(point: Array) -> Array:
        return np.asarray((point - middle) * (scale, -scale) + size / 2)

    def outline(edge: str) -> tuple[tuple[float, float], ...]:
        """In whole pixels, so that a large network's small streets and twin edges cost nothing."""
        return tuple(dict.fromkeys((x, y) for x, y in on_page(shapes[edge]).round().tolist()))

    lines = {edge: outline(edge) for edge in shapes}
    straight = (
        way for way in roads.connections if way.direction == "s" and {way.from_edge, way.to_edge} <= lines.keys()
    )
    across = (tuple(dict.fromkeys((lines[way.from_edge][-1], lines[way.to_edge][0]))) for way in straight)
    drawing.lines(
        "street", dict.fromkeys(min(line, line[::-1]) for line in (*lines.values(), *across) if len(line) > 1)
    )
    capped = [(letter, [edge for edge in edges if edge in shapes]) for letter, edges in caps]
    drawing.lines("capped", (lines[edge] for _, edges in capped for edge in edges))
    marks = [(str(number), on_page(spot), f"level-{level}", f"#sheet-{number}") for number, spot, level in signals]
    for letter, edges in capped:
        if edges:
            longest = max(edges, key=lambda edge: roads.edges[edge].length)
            marks.append((letter, on_page(shapes[longest].mean(axis=0)), "cap", "#caps"))
    radius = min(RADIUS, 0.3 * math.sqrt(size.prod() / max(len(marks), 1)))
    places = _apart([spot for _, spot, _, _ in marks], radius, size)
    drawing.lines("leader", ([tuple(mark[1]), tuple(place)] for mark, place in zip(marks, places, strict=True)))
    for (text, _, look, target), (x, y) in zip(marks, places, strict=True):
        link = drawing.add("a", look, href=target, style=f"font-size:{radius * min(1.05, 2.7 / len(text)):.1f}px")
        drawing.add("circle", "", link, cx=x, cy=y, r=radius)
        drawing.text("", x, y + 0.36 * radius, text, link)
    return drawing.markup()


def _apart(spots: Sequence[Array], radius: float, size: Array) -> Array:
    """Each mark takes the first free place on a spiral round its spot."""
    places = np.zeros((0, 2))
    for spot in spots:
        spiral = (
            spot + 0.6 * radius * math.sqrt(n) * np.array([math.cos(GOLDEN_ANGLE * n), math.sin(GOLDEN_ANGLE * n)])
            for n in count()
        )
        inside = (np.clip(place, radius, size - radius) for place in spiral)
        free = next(place for place in inside if (np.hypot(*(places - place).T) > 2.1 * radius).all())
        places = np.vstack([places, free])
    return places
