"""A junction from above, with the movements that a stage lets go."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from markupsafe import Markup

from sumo_lwre.model.arrays import Array
from sumo_lwre.model.junctions import Approach, Turn
from sumo_lwre.model.roads import Crossing, Roads
from sumo_lwre.report.sheets.svg import Drawing

SIZE, MARGIN = 120.0, 27.0  # pixels; the margin holds the arms and their names
ARM, TAIL, HEAD = 15.0, 9.0, 4.6  # pixels of road, of an arrow before its stop line, and of its head
LANE_WIDTH = 3.2
LEAST_EXTENT = 14.0  # metres
LOOKS = {"G": "go", "O": "go", "g": "yield", "o": "yield", "s": "yield"}


class JunctionDrawing:
    """North is up. `kerb` is 1 where traffic keeps right."""

    def __init__(self, roads: Roads, approaches: Sequence[Approach], crossings: Sequence[Crossing], kerb: int) -> None:
        self._roads, self._approaches, self._kerb = roads, approaches, kerb
        self._turns = [turn for approach in approaches for turn in approach.turns]
        self._crossings = [crossing for crossing in crossings if len(crossing.shape) > 1]
        points = [point for turn in self._turns for point in (self._end(turn.edge, -1), self._end(turn.to_edge, 0))]
        corners = np.array([*points, *(p for crossing in self._crossings for p in crossing.shape)] or [(0.0, 0.0)])
        self._middle = (corners.min(axis=0) + corners.max(axis=0)) / 2
        self._scale = (SIZE - 2 * MARGIN) / max(float(np.ptp(corners, axis=0).max()), LEAST_EXTENT)

    def _end(self, edge: str, end: int) -> Array:
        return np.array((self._roads.edges[edge].shape or [(0.0, 0.0)])[end])

    def _on_page(self, point: Array | Sequence[float]) -> Array:
        return np.asarray((np.asarray(point) - self._middle) * (1, -1) * self._scale + SIZE / 2)

    def _direction(self, edge: str, end: int) -> Array:
        """Of travel at the edge's first or last point, on the page."""
        shape = np.array(self._roads.edges[edge].shape or [(0.0, 0.0)])
        shape = shape[::-1] if end else shape
        far = next((point for point in shape if np.hypot(*(point - shape[0])) > 8), shape[-1])
        along = (far - shape[0]) * (-1 if end else 1) * (1, -1)
        return np.asarray(along / max(float(np.hypot(*along)), 1e-9))

    def _in_lane(self, edge: str, end: int, lane: float) -> Array:
        """An edge's shape is that of its middle lane."""
        x, y = self._direction(edge, end)
        aside = (len(self._roads.edges[edge].lanes) // 2 - lane) * LANE_WIDTH * self._scale * self._kerb
        return np.asarray(self._on_page(self._end(edge, end)) + aside * np.array([-y, x]))

    def stage(self, state: str, description: str) -> Markup:
        drawing = Drawing(SIZE, SIZE, description, "stage")
        self._draw_roads(drawing)
        walking = (crossing for crossing in self._crossings if state[crossing.link_index] in "Gg")
        if lines := [[tuple(self._on_page(point)) for point in crossing.shape] for crossing in walking]:
            drawing.lines("walk", lines)
        for turn in self._turns:
            if looks := [LOOKS[state[link]] for link in turn.link_indices if state[link] in LOOKS]:
                self._draw_arrow(drawing, turn, min(looks))
        self._draw_codes(drawing)
        return drawing.markup()

    def _draw_roads(self, drawing: Drawing) -> None:
        ends = dict.fromkeys(end for turn in self._turns for end in ((turn.edge, -1), (turn.to_edge, 0)))
        corners = [
            self._in_lane(edge, end, lane)
            for edge, end in ends
            for lane in (-0.5, len(self._roads.edges[edge].lanes) - 0.5)
        ]
        corners.sort(key=lambda corner: math.atan2(*(corner - SIZE / 2)))
        drawing.lines("junction", [[(x, y) for x, y in corners]] if corners else [])
        for edge, end in ends:
            lanes = len(self._roads.edges[edge].lanes)
            middle = self._in_lane(edge, end, (lanes - 1) / 2)
            (x1, y1), (x2, y2) = middle, middle + ARM * self._direction(edge, end) * (-1 if end else 1)
            width = f"stroke-width:{max(lanes * LANE_WIDTH * self._scale, 3):.1f}"
            drawing.add("line", "road", x1=x1, y1=y1, x2=x2, y2=y2, style=width)

    def _draw_arrow(self, drawing: Drawing, turn: Turn, look: str) -> None:
        inward, outward = self._direction(turn.edge, -1), self._direction(turn.to_edge, 0)
        start = self._in_lane(turn.edge, -1, float(np.mean(turn.lanes)))
        last = len(self._roads.edges[turn.to_edge].lanes) - 1
        # A turn towards the kerb ends at the kerb, so that arrows into one street keep apart.
        end = self._in_lane(turn.to_edge, 0, last * float(np.clip(0.5 - self._kerb * turn.angle / 120, 0, 1)))
        reach, tip = 0.45 * float(np.hypot(*(end - start))), end + TAIL * outward
        points = [
            start - TAIL * inward,
            start,
            start + reach * inward,
            end - reach * outward,
            end,
            tip - HEAD * outward,
        ]
        path = "M{} L{} C{} {} {} L{}".format(*(f"{x:.1f},{y:.1f}" for x, y in points))
        drawing.add("path", look, d=path)
        across = 0.62 * HEAD * np.array([-outward[1], outward[0]])
        drawing.lines(f"{look} head", [[tuple(p) for p in (tip, points[-1] + across, points[-1] - across)]])

    def _draw_codes(self, drawing: Drawing) -> None:
        """One that would cover another is left out."""
        placed: list[Array] = []
        for approach in self._approaches:
            at = self._on_page(self._end(approach.edge, -1)) - (ARM + 7) * self._direction(approach.edge, -1)
            at = np.clip(at, (13, 6), (SIZE - 13, SIZE - 6))
            if all((np.abs(at - other) > (26, 11)).any() for other in placed):
                placed.append(at)
                drawing.text("code", at[0], at[1] + 3, approach.code)
