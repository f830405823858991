"""SUMO's totals by edge and interval, as arrays."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from sumo_lwre.microsim.command import run_file
from sumo_lwre.microsim.rows import rows
from sumo_lwre.model.arrays import Array
from sumo_lwre.model.goals import POLLUTANTS
from sumo_lwre.model.roads import Roads


@dataclass(frozen=True, eq=False)
class EdgeTotals:
    """Arrays as [interval, edge], with the meanings that they have in a `Recording`.

    `grams` are those on each edge itself, and `junction_grams` those in the junction that it leads into.
    `other_grams`, by interval, were emitted anywhere else. `in_circles` has the grams of the local pollutants.
    """

    occupancy: Array
    distance: Array
    left: Array
    time_loss: Array
    grams: Mapping[str, Array]
    junction_grams: Mapping[str, Array]
    other_grams: Mapping[str, Array]
    in_circles: Mapping[str, Array] = field(default_factory=dict)

    @property
    def by_edge(self) -> dict[str, Array]:
        """The grams by edge of every pollutant, the local ones too."""
        return {**self.grams, **self.in_circles}

    def network_grams(self, pollutant: str) -> Array:
        """Return the grams of the whole network, by interval."""
        on_edges = self.grams[pollutant] + self.junction_grams[pollutant]
        return np.asarray(on_edges.sum(axis=1) + self.other_grams[pollutant])


def read_edge_totals(roads: Roads, folder: Path, bounds: Array, step: float, *, emissions: bool) -> EdgeTotals:
    """Read the intervals between the times in `bounds`. What was not recorded is zero."""
    column = {edge: e for e, edge in enumerate(roads.edges)}
    # A second block of columns takes the junction that each edge leads into, and a last one all the rest.
    inside = {name: len(column) + column[edge] for name, edge in roads.interiors.items() if edge in column}
    table = EdgeTable(bounds, 2 * len(column) + 1, inside | column)
    own, junction = slice(len(column)), slice(len(column), -1)

    names = ("density", "overlapDensity", "distance", "left", "arrived", "timeLoss")
    density, overlap, distance, left, arrived, time_loss = table.read(run_file(folder, "traffic"), names)
    # Only `density` counts a vehicle once, at its front. The time loss is booked on every edge that it overlaps.
    time_loss *= np.divide(density, overlap, out=np.ones_like(density), where=overlap > 0)
    occupancy = density[:, own] * [edge.length / 1000 for edge in roads.edges.values()]
    grams: dict[str, Array] = {}
    if emissions:
        masses = [f"{pollutant}_abs" for pollutant in POLLUTANTS]
        sampled, *milligrams = table.read(run_file(folder, "emissions"), ("sampledSeconds", *masses))
        occupancy = sampled[:, own] / np.maximum(np.diff(bounds), step)[:, None]
        grams = {pollutant: mass / 1000 for pollutant, mass in zip(POLLUTANTS, milligrams, strict=True)}
    return EdgeTotals(
        occupancy=occupancy,
        distance=distance[:, own],
        left=left[:, own] + arrived[:, own],
        time_loss=time_loss[:, own] + time_loss[:, junction],
        grams={pollutant: mass[:, own] for pollutant, mass in grams.items()},
        junction_grams={pollutant: mass[:, junction] for pollutant, mass in grams.items()},
        other_grams={pollutant: mass[:, -1] for pollutant, mass in grams.items()},
    )


class EdgeTable:
    """Sums the rows of an edgeData file into [interval, column] arrays. Unknown edges go to the last column.

    The intervals lie between the times in `bounds`. What SUMO wrote of later times is left out.
    """

    def __init__(self, bounds: Array, width: int, columns: Mapping[str, int]) -> None:
        self.bounds, self.width, self.columns = bounds, width, columns

    def read(self, path: Path, attributes: Sequence[str]) -> list[Array]:
        count = len(self.bounds) - 1
        tables = [np.zeros((count, self.width)) for _ in attributes]
        for period in rows(path) if path.exists() else ():
            middle = (float(period.attrib["begin"]) + float(period.attrib["end"])) / 2
            if not self.bounds[0] <= middle < self.bounds[-1]:
                continue
            interval = int(np.searchsorted(self.bounds, middle, side="right")) - 1
            columns = np.array([self.columns.get(edge.attrib["id"], -1) for edge in period], dtype=np.intp)
            for table, name in zip(tables, attributes, strict=True):
                np.add.at(table[interval], columns, [float(edge.get(name, 0)) for edge in period])
        return tables
