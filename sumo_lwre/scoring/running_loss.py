"""The time that vehicles lose away from the signals: behind cyclists, in turns, on narrow streets.

The model knows only queues, and no timing changes this loss. It is measured once, so that the model's delay can be set
beside SUMO's.
"""

from __future__ import annotations

import heapq
from collections import defaultdict

from sumo_lwre.model.arrays import Array
from sumo_lwre.model.network import Network
from sumo_lwre.model.recording import Recording
from sumo_lwre.model.roads import Roads

REACH = 100.0  # metres before a stop line, within which all loss is left to the model


def near_signals(roads: Roads) -> set[str]:
    """The edges that end within reach of a stop line."""
    before = defaultdict(list)
    for way in roads.connections:
        if way.direction != "t":
            before[way.to_edge].append(way.from_edge)
    front, near = [(0.0, edge) for edge in sorted({way.from_edge for way in roads.connections if way.signal})], set()
    while front:
        metres, edge = heapq.heappop(front)
        if edge not in near and metres < REACH:
            near.add(edge)
            for other in before[edge]:
                heapq.heappush(front, (metres + roads.edges[edge].length, other))
    return near


def running_loss(roads: Roads, run: Recording, network: Network, modelled: Array) -> float:
    """The vehicle-seconds that `run` lost away from the signals, beyond what is `modelled` on the links there."""
    near = near_signals(roads)
    near |= {edge for link in network.links if link.edge in near for edge in link.upstream_edges}
    away = tuple(edge for edge in run.edges if edge not in near)
    return max(0.0, float(run.time_loss[:, run.columns(away)].sum() - modelled[network.links_of(away)].sum()))
