"""How signals lie to each other, and how much traffic ties them."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra, minimum_spanning_tree

from sumo_lwre.ltm.condense import free_flows
from sumo_lwre.model.network import EXIT, UNSIGNALLED, TrafficModel

PLATOON_LIFE = 90.0  # seconds of driving over which a platoon mostly dissolves


def timed_approaches(model: TrafficModel) -> dict[int, list[int]]:
    """The links that end at each signal that carries traffic and may be timed."""
    approaches: dict[int, list[int]] = {}
    for movement in model.network.movements:
        if movement.signal != UNSIGNALLED and not model.network.signals[movement.signal].left_alone:
            links = approaches.setdefault(movement.signal, [])
            if movement.source not in links:
                links.append(movement.source)
    return approaches


class Neighbourhood:
    """`coupling[s][t]` is the veh/s that pass between two timed signals while still in platoons.

    `distance[s]` is how far each link lies from signal s, in seconds, with thin streams counted as far.
    """

    def __init__(self, model: TrafficModel, approaches: Mapping[int, Sequence[int]]) -> None:
        network = model.network
        count = len(network.links)
        flow = free_flows(model).mean(axis=0)
        shares = model.demand.shares.mean(axis=0)
        onward: list[list[tuple[int, float]]] = [[] for _ in range(count)]
        for m, movement in enumerate(network.movements):
            if movement.target != EXIT:
                onward[movement.source].append((movement.target, float(shares[m])))
        self.coupling: dict[int, dict[int, float]] = {s: {} for s in sorted(approaches)}
        owner = {i: s for s, links in approaches.items() for i in links}
        for s, links in approaches.items():
            front = [(i, float(flow[i])) for i in links]
            while front:
                i, rate = front.pop()
                for j, share in onward[i]:
                    passed = rate * share * math.exp(-max(1.0, network.links[j].free_flow_time) / PLATOON_LIFE)
                    if passed > 1e-3 and j not in owner:
                        front.append((j, passed))
                    elif passed > 1e-3 and (t := owner[j]) != s:
                        self.coupling[s][t] = self.coupling[t][s] = self.coupling[s].get(t, 0.0) + passed
        pairs = [(i, j, network.links[j].free_flow_time + 10 * (1.1 - p)) for i in range(count) for j, p in onward[i]]
        rows, columns, seconds = np.array(pairs).reshape(-1, 3).T
        graph = csr_array((seconds, (rows.astype(np.int32), columns.astype(np.int32))), shape=(count, count))
        self.distance: dict[int, NDArray[np.float32]] = {
            s: dijkstra(graph, directed=False, indices=links, min_only=True).astype(np.float32)
            for s, links in approaches.items()
        }

    def districts(self, most: int) -> list[NDArray[np.int64]]:
        """Up to `most` ways to split the timed signals where their coupling is weak, as a number for each signal."""
        number = {s: n for n, s in enumerate(self.coupling)}
        pairs = [(number[s], number[t], weight) for s, own in self.coupling.items() for t, weight in own.items()]
        rows, columns, weights = np.array(pairs).reshape(-1, 3).T
        graph = csr_array((-weights, (rows.astype(np.int32), columns.astype(np.int32))), shape=(len(number),) * 2)
        ties = -minimum_spanning_tree(graph)
        cuts = np.unique(np.quantile(ties.data, np.linspace(0, 1, most), method="nearest")) if ties.nnz else [0.0]
        return [connected_components(ties > cut, directed=False)[1] for cut in cuts]

    def regions(self, centres: Sequence[int]) -> NDArray[np.int64]:
        """For each link, the position in `centres` of the nearest."""
        return np.asarray(np.argmin([self.distance[s] for s in centres], axis=0))
