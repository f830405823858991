"""Emissions by edge and by junction as GeoJSON, for a GIS or a dispersion model."""

from __future__ import annotations

import json
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from sumo_lwre.model.arrays import Array
from sumo_lwre.model.circles import Point
from sumo_lwre.model.goals import POLLUTANTS
from sumo_lwre.model.recording import Recording
from sumo_lwre.model.roads import Roads
from sumo_lwre.report.findings import Findings
from sumo_lwre.scoring.comparison import half_widths

GEOJSON_FILES = ("emissions.geojson", "junction-emissions.geojson")
HOUR = 3600.0
DEGREES, METRES = "WGS 84 longitude and latitude", "metres in the network's own frame, which has no map projection"

Placing = Callable[[Sequence[Point]], list[list[float]]]


def geojson_files(findings: Findings) -> dict[str, str]:
    """Return the edges as lines with g/km/h, and the junctions as points with g/h. Both are means over the window."""
    roads, hours = findings.scenario.roads, max(findings.end - findings.scenario.begin, 1e-9) / HOUR
    place, frame = _placing(roads)
    edges = [roads.edges[edge] for edge in findings.before[0].edges]
    kilometres = np.array([max(edge.length, 0.1) / 1000 for edge in edges])
    on_edges = _columns(
        findings, "g_km_h", lambda run, name: run.edge_emissions_g[name].sum(axis=0) / kilometres / hours
    )
    lines = [
        _feature(
            "LineString",
            place(edge.shape),
            {"edge": edge.id, "street": edge.name, "length_m": edge.length, "lanes": len(edge.lanes)},
            {key: values[e] for key, values in on_edges.items()},
        )
        for e, edge in enumerate(edges)
    ]

    nodes, ahead = np.unique([edge.to_node for edge in edges], return_inverse=True)
    inside = _columns(findings, "g_h", lambda run, name: np.bincount(ahead, run.junction_emissions_g[name]) / hours)
    points = [
        _feature("Point", place([roads.nodes[node]])[0], {"junction": node}, figures)
        for n, node in enumerate(nodes.tolist())
        if any((figures := {key: values[n] for key, values in inside.items()}).values()) and node in roads.nodes
    ]
    about = {"coordinates_are": frame, "begin": findings.scenario.begin, "end": findings.end}
    return dict(zip(GEOJSON_FILES, (_collection(lines, about), _collection(points, about)), strict=True))


def _columns(findings: Findings, unit: str, read: Callable[[Recording, str], Array]) -> dict[str, Array]:
    """Return each pollutant's mean before and, with a plan, after it, with the half-width of the change's interval."""
    columns = {}
    for name in POLLUTANTS:
        before, *after = (np.array([read(run, name) for run in side.runs]) for side in findings.sides[:2])
        columns[f"{name}_before_{unit}"] = before.mean(axis=0)
        if after:
            columns[f"{name}_after_{unit}"] = after[0].mean(axis=0)
            columns[f"{name}_change_ci95_{unit}"] = half_widths(after[0] - before)
    return columns


def _feature(kind: str, coordinates: object, facts: Mapping[str, object], figures: Mapping[str, float]) -> str:
    properties = {**facts, **{key: float(f"{value:.6g}") for key, value in figures.items()}}
    geometry = {"type": kind, "coordinates": coordinates}
    return json.dumps({"type": "Feature", "geometry": geometry, "properties": properties}, allow_nan=False)


def _collection(features: Sequence[str], about: Mapping[str, Any]) -> str:
    """Return the file's text, with one line for each feature."""
    head = json.dumps({"type": "FeatureCollection", **about}).removesuffix("}")
    return head + ', "features": [\n' + ",\n".join(features) + "\n]}\n"


def _placing(roads: Roads) -> tuple[Placing, str]:
    """Return a function that gives the coordinates of the network's points, and what they are."""

    def as_they_are(points: Sequence[Point]) -> list[list[float]]:
        return [[round(x, 2), round(y, 2)] for x, y in points]

    if not roads.projection.startswith("+"):  # SUMO's marks for no projection, and for a rough one of its own
        return as_they_are, METRES
    import pyproj

    try:
        projection = pyproj.Proj(roads.projection)
    except pyproj.exceptions.ProjError:
        return as_they_are, METRES
    east, north = roads.offset

    def in_degrees(points: Sequence[Point]) -> list[list[float]]:
        return [[round(own, 7) for own in projection(x - east, y - north, inverse=True)] for x, y in points]

    return (in_degrees, DEGREES) if np.isfinite(in_degrees(list(roads.nodes.values()))).all() else (as_they_are, METRES)
