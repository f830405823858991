"""Cut a scenario into sub-networks around groups of signals, with the flows across the cuts frozen."""

from __future__ import annotations

import heapq
from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from sumo_lwre.ltm.flows import Flows
from sumo_lwre.model.network import EXIT, Demand, Network, TrafficModel

REACH = 30.0  # seconds of free flow upstream of a signal that belong to it


@dataclass(frozen=True, eq=False)
class SubNetwork:
    """A sub-network, with the numbers that its links and movements have in the whole. It keeps all the signals."""

    model: TrafficModel
    links: tuple[int, ...]
    movements: tuple[int, ...]


def approaches(network: Network, signals: Collection[int]) -> dict[int, int]:
    """The signal of each link that one of these controls."""
    return {movement.source: movement.signal for movement in network.movements if movement.signal in signals}


def catchments(network: Network, heads: Collection[int]) -> dict[int, int]:
    """For each link within reach upstream of the `heads`, the nearest of them. No catchment crosses a signal."""
    signalled = approaches(network, range(len(network.signals)))
    feeders = defaultdict(list)
    for movement in network.movements:
        if movement.source not in signalled:
            feeders[movement.target].append(movement.source)
    nearest: dict[int, int] = {}
    pending = [(0.0, head, head) for head in sorted(heads)]
    while pending:
        seconds, link, head = heapq.heappop(pending)
        if link not in nearest and seconds <= REACH:
            nearest[link] = head
            for feeder in feeders[link]:
                heapq.heappush(pending, (seconds + network.links[link].free_flow_time, feeder, head))
    return nearest


def group_signals(
    network: Network, signal_of: Mapping[int, int], urgency: Mapping[int, float], size: int
) -> list[list[int]]:
    """Groups of up to `size` neighbours, the most urgent first. `signal_of` gives the signal that owns each link."""
    ties: dict[int, Counter[int]] = defaultdict(Counter)
    for movement in network.movements:
        if movement.source in signal_of and movement.target in signal_of:
            here, there = signal_of[movement.source], signal_of[movement.target]
            ties[here][there] += 1
            ties[there][here] += 1
    left = dict.fromkeys(sorted(urgency, key=lambda signal: -urgency[signal]))
    groups = []
    while left:
        group: list[int] = []
        near = Counter([next(iter(left))])
        while len(group) < size and (candidates := [signal for signal in near if signal in left]):
            group.append(max(candidates, key=near.__getitem__))
            del left[group[-1]]
            near.update(ties[group[-1]])
        groups.append(group)
    return groups


def mean_demand(model: TrafficModel, seconds: NDArray[np.float64]) -> Demand:
    """The demand averaged over consecutive intervals of these lengths, all equal but the last."""
    demand = model.demand
    changes = np.append(np.arange(len(demand.shares)) * demand.period, np.inf)
    ends = np.cumsum(seconds)[:, None]
    overlap = np.minimum(ends, changes[1:]) - np.maximum(ends - seconds[:, None], changes[:-1])
    weights = np.maximum(overlap, 0.0) / seconds[:, None]
    return Demand(float(seconds[0]), weights @ demand.inflow, weights @ demand.shares)


def restrict(model: TrafficModel, links: Sequence[int], flows: Flows, demand: Demand) -> SubNetwork:
    """The model on these links alone. `demand` is the `mean_demand` over the intervals of `flows`.

    What came from other links in the first plan of `flows` enters from outside. What went to them leaves freely.
    """
    network, kept = model.network, sorted(links)
    number = {link: n for n, link in enumerate(kept)}
    inside = {m: n for n, m in enumerate(m for m, x in enumerate(network.movements) if x.source in number)}
    inflow, outflow = demand.inflow[:, kept], flows.outflow[0]
    movements = []
    for m, movement in enumerate(network.movements):
        if m in inside:
            foes = tuple(inside[foe] for foe in movement.yields_to if foe in inside)
            target = number.get(movement.target, EXIT)
            movements.append(replace(movement, source=number[movement.source], target=target, yields_to=foes))
        elif movement.target in number:
            inflow[:, number[movement.target]] += demand.shares[:, m] * outflow[:, movement.source] / flows.seconds
    part = replace(network, links=tuple(network.links[i] for i in kept), movements=tuple(movements))
    cut = Demand(demand.period, inflow, demand.shares[:, list(inside)])
    return SubNetwork(replace(model, network=part, demand=cut), tuple(kept), tuple(inside))
