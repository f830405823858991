"""Where buses and trams stop."""

from __future__ import annotations

from sumo_lwre.inputs.reader import Reader
from sumo_lwre.model.scenario import Scenario


def last_stops(scenario: Scenario) -> dict[str, float]:
    """Return, for each edge with a bus or train stop, the metres from the end of its last one to the edge's end."""
    stops: dict[str, float] = {}
    for node in (node for path in scenario.additional for node in Reader().nodes(path)):
        name = node.get("lane").rpartition("_")[0] if node.tag in ("busStop", "trainStop") else ""
        if edge := scenario.roads.edges.get(name):
            end = node.number("endPos", edge.length)
            metres = max(0.0, -end if end < 0 else edge.length - end)
            stops[name] = min(metres, stops.get(name, metres))
    return stops
