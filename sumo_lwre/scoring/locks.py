"""Junctions that lock.

Where short edges form a loop through signals, as across a dual carriageway, each one's queue stands in the junction
that the next must clear. Once all are full, nobody moves until SUMO teleports someone. The model has no junction
interiors and cannot see that. So in a scenario where SUMO has shown it, queues on such loops are charged.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from sumo_lwre.model.arrays import Array
from sumo_lwre.model.network import Network
from sumo_lwre.model.roads import Roads

SHORT = 30.0  # metres, or four cars
LOCKING = 10.0  # seconds charged on top of each second in a queue, and again for each run that locked on that loop


def short_loops(roads: Roads) -> list[set[str]]:
    """Sets of short edges that end at signals, and lead round in a circle."""
    signalled = {way.from_edge for way in roads.connections if way.signal}
    edges = [edge for edge in roads.edges.values() if edge.id in signalled and edge.length < SHORT]
    if not edges:
        return []
    nodes, ends = np.unique([(edge.from_node, edge.to_node) for edge in edges], return_inverse=True)
    first, last = ends.reshape(-1, 2).T
    graph = coo_array((np.ones(len(edges)), (first, last)), shape=(len(nodes),) * 2)
    part = connected_components(graph, connection="strong")[1]
    loops: dict[int, set[str]] = {}
    for edge, start, end in zip(edges, part[first], part[last], strict=True):
        if start == end:
            loops.setdefault(start, set()).add(edge.id)
    return list(loops.values())


def locking_charges(roads: Roads, network: Network, locked: Sequence[Collection[str]]) -> Array | None:
    """By link, from the `locked` edges of each run; None while no loop has locked."""
    loops = [(loop, sum(not loop.isdisjoint(edges) for edges in locked)) for loop in short_loops(roads)]
    if not any(runs for _, runs in loops):
        return None
    charges = np.zeros(len(network.links))
    for loop, runs in loops:
        charges[network.links_of(loop)] = LOCKING * (1 + runs)
    return charges
