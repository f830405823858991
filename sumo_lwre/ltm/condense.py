"""A smaller network with the same queues: what no signal can affect is taken out, and chains are joined.

On a real map most links are back streets with a few vehicles an hour, or pieces of one road between
nodes where nothing happens. They cost the kernel as much as the links that matter.
"""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

import numpy as np
from scipy.sparse import csr_array

from sumo_lwre.model.arrays import Array
from sumo_lwre.model.network import EXIT, UNSIGNALLED, Demand, Link, Movement, TrafficModel, lights

THIN_LINK = 0.012  # veh/s: less than a vehicle a cycle, so no platoon and no queue
THIN_MOVEMENT = 0.004
LONGEST_ROUTE = 1000
WIDE_ENOUGH = 0.7
NEGLIGIBLE = 0.04  # the share of a link's flow that may be moved to its other end


def free_flows(model: TrafficModel) -> Array:
    """Veh/s as [period, link] if vehicles took no time to drive, and were never held up."""
    movements, demand, count = model.network.movements, model.demand, len(model.network.links)
    inner = [m for m, movement in enumerate(movements) if movement.target != EXIT]
    source = np.array([movements[m].source for m in inner], int)
    into = csr_array(
        (np.ones(len(inner)), ([movements[m].target for m in inner], range(len(inner)))), (count, len(inner))
    )
    shares, front = demand.shares[:, inner].T, demand.inflow.T
    flows = front.copy()
    for _ in range(LONGEST_ROUTE):
        front = into @ (front[source] * shares)
        flows += front
        if front.sum() <= 1e-4 * demand.inflow.sum():
            break
    return flows.T


def condense(model: TrafficModel, keep: Collection[str] = ()) -> TrafficModel:
    """The links of the edges in `keep` stay as they are."""
    graph = _Graph(model, keep)
    graph.cut_thin()
    graph.pool_exits()
    graph.join_chains()
    return graph.model()


class _Graph:
    def __init__(self, model: TrafficModel, keep: Collection[str]) -> None:
        self.original = model
        self.links = dict(enumerate(model.network.links))
        self.movements = dict(enumerate(model.network.movements))
        self.inflow, self.shares = model.demand.inflow.copy(), model.demand.shares.copy()
        self.flows = free_flows(model)
        self.active = max(1, int(self.inflow.any(axis=1).sum()))
        self.kept = {i for i, link in self.links.items() if link.edge in keep}
        self.leaving: dict[int, list[int]] = {i: [] for i in self.links}
        for m, movement in self.movements.items():
            self.leaving[movement.source].append(m)

    def mean(self, rates: Array) -> float:
        return float(rates.sum()) / self.active

    def flow(self, m: int) -> Array:
        return np.asarray(self.flows[:, self.movements[m].source] * self.shares[:, m])

    def cut_thin(self) -> None:
        """A thin stream leaves the network where it branches off, and enters again where it joins."""
        signalled = {m.source for m in self.movements.values() if m.signal != UNSIGNALLED}
        thin = {i for i in self.links if self.mean(self.flows[:, i]) < THIN_LINK} - signalled - self.kept
        if len(thin) == len(self.links):
            return
        for m, movement in list(self.movements.items()):
            ends = {movement.source, movement.target}
            faint = self.mean(self.flow(m)) < THIN_MOVEMENT and movement.target not in self.kept
            if movement.target != EXIT and (ends & thin or faint):
                self.inflow[:, movement.target] += self.flow(m)
                unhindered = faint and movement.signal == UNSIGNALLED
                self.movements[m] = replace(movement, target=EXIT, yields_to=() if unhindered else movement.yields_to)
        for i in thin:
            for m in self.leaving.pop(i):
                del self.movements[m]
            del self.links[i]

    def pool_exits(self) -> None:
        """Ways out of the network that share a link and a light become one, with the busiest one's foes."""
        foes, signals = self._foes(), self.original.network.signals
        for leaving in self.leaving.values():
            pools: dict[str, int] = {}
            for m in sorted(leaving, key=lambda m: -self.mean(self.flow(m))):
                movement = self.movements[m]
                letters = lights(signals, movement)
                if movement.target != EXIT or m in foes or not (letters or self._plain(m)):
                    continue
                pool = pools.setdefault(letters, m)
                if pool != m:
                    self.shares[:, pool] += self.shares[:, m]
                    self.movements[pool] = replace(self.movements[pool], bay=self.movements[pool].bay + movement.bay)
                    leaving.remove(m)
                    del self.movements[m]

    def _plain(self, m: int) -> bool:
        movement = self.movements[m]
        return movement.signal == UNSIGNALLED and not any(foe in self.movements for foe in movement.yields_to)

    def _foes(self) -> set[int]:
        return {foe for movement in self.movements.values() for foe in movement.yields_to}

    def join_chains(self) -> None:
        """A link that is the only way into the next, and has no other way on, becomes part of it."""
        entering: dict[int, list[int]] = {i: [] for i in (*self.links, EXIT)}
        for m, movement in self.movements.items():
            entering[movement.target].append(m)
        foes = self._foes()
        for i in list(self.links):
            onward = [m for m in self.leaving[i] if self.movements[m].target != EXIT]
            if len(onward) != 1 or not all(self._plain(m) and m not in foes for m in self.leaving[i]):
                continue
            j = self.movements[onward[0]].target
            through = self.flow(onward[0])
            aside = self.mean(self.flows[:, i] - through) + self.mean(self.inflow[:, j])
            if i == j or entering[j] != onward or {i, j} & self.kept or aside > NEGLIGIBLE * self.mean(through):
                continue
            # A slow turn between the two meters the platoons, which one link cannot do.
            narrow = self.movements[onward[0]].saturation_flow < WIDE_ENOUGH * self.links[j].capacity
            if self.links[i].lanes != self.links[j].lanes or (narrow and self.mean(through) > 4 * THIN_LINK):
                continue
            self._join(i, j)
            entering[j] = entering.pop(i)
            for m in entering[j]:
                self.movements[m] = replace(self.movements[m], target=j)

    def _join(self, i: int, j: int) -> None:
        first, last = self.links.pop(i), self.links[j]
        self.inflow[:, j] += self.inflow[:, i]
        for m in self.leaving.pop(i):
            del self.movements[m]
        self.links[j] = _joined(first, last)

    def model(self) -> TrafficModel:
        links = sorted(self.links)
        movements = sorted(self.movements, key=lambda m: self.movements[m].source)
        link_number = {i: n for n, i in enumerate(links)} | {EXIT: EXIT}
        number = {m: n for n, m in enumerate(movements)}

        def renumbered(movement: Movement) -> Movement:
            foes = tuple(number[foe] for foe in movement.yields_to if foe in number)
            source, target = link_number[movement.source], link_number[movement.target]
            return replace(movement, source=source, target=target, yields_to=foes)

        network = replace(
            self.original.network,
            links=tuple(self.links[i] for i in links),
            movements=tuple(renumbered(self.movements[m]) for m in movements),
        )
        demand = Demand(self.original.demand.period, self.inflow[:, links], self.shares[:, movements])
        return replace(self.original, network=network, demand=demand)


def _joined(first: Link, last: Link) -> Link:
    return replace(
        last,
        length=first.length + last.length,
        free_flow_time=first.free_flow_time + last.free_flow_time,
        wave_time=first.wave_time + last.wave_time,
        capacity=max(first.capacity, last.capacity),
        storage=first.storage + last.storage,
        dispersion=first.dispersion + last.dispersion,
        upstream_edges=(*first.upstream_edges, first.edge, *last.upstream_edges),
    )
