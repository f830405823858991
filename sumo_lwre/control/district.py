"""The part of the network that one signal's choice depends on, as a model of its own."""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from sumo_lwre.control.averages import MeanFlows
from sumo_lwre.control.outlook import OUTLOOKS, Outlook
from sumo_lwre.model.network import EXIT, UNSIGNALLED, Demand, Movement, Network, TrafficModel

Neighbours = Mapping[int, list[tuple[int, float]]]

CLOSE = 12.0  # seconds of driving within which every approach counts, however quiet
LEAST_SHARE = 0.1  # of a link's traffic that must be the signal's concern
LEAST_FLOW = 0.003  # veh/s
MOST_LINKS = 120  # on either side, which bounds the work of a decision


@dataclass(frozen=True, eq=False)
class District:
    """`links`, `movements` and `signals` are the whole network's indices of those in `model`.

    `feeders` are the whole network's movements that lead in from elsewhere.
    """

    model: TrafficModel
    links: NDArray[np.int64]
    movements: NDArray[np.int64]
    signals: NDArray[np.int64]
    feeders: NDArray[np.int64]


class Districts:
    """Cuts districts from an averaged model. `stop_lines` has the links that end at each signal."""

    def __init__(self, model: TrafficModel, flows: MeanFlows) -> None:
        self._model, self._flows = model, flows
        self.stop_lines: dict[int, list[int]] = defaultdict(list)
        self._unsignalled: dict[int, list[tuple[int, float]]] = defaultdict(list)
        self._before: dict[int, list[tuple[int, float]]] = defaultdict(list)
        self._after: dict[int, list[tuple[int, float]]] = defaultdict(list)
        for m, movement in enumerate(model.network.movements):
            if movement.signal == UNSIGNALLED:
                self._unsignalled[movement.target].append((movement.source, flows.shares[m]))
            elif movement.source not in self.stop_lines[movement.signal]:
                self.stop_lines[movement.signal].append(movement.source)
            if movement.target != EXIT:
                self._before[movement.target].append((movement.source, flows.shares[m]))
                self._after[movement.source].append(
                    (movement.target, flows.flow[m] / max(flows.through[movement.target], 1e-9))
                )

    def approaches(self, signal: int) -> NDArray[np.int64]:
        """The links on which the signal's queues stand, back to the signals before it."""
        return np.array(sorted(self._spread(self.stop_lines[signal], self._unsignalled, OUTLOOKS[0].upstream)))

    def around(self, signal: int, outlook: Outlook) -> District:
        """The links that feed the signal, and those that it feeds."""
        upstream = self._spread(self.stop_lines[signal], self._before, outlook.upstream)
        first = {link for line in self.stop_lines[signal] for link, _ in self._after[line]}
        downstream = self._spread(first, self._after, outlook.downstream)
        return self._cut(sorted(upstream | downstream))

    def _spread(self, start: Iterable[int], neighbours: Neighbours, seconds: float) -> set[int]:
        """Links within `seconds` of driving, nearest first, as long as enough of their traffic is shared."""
        links, through = self._model.network.links, self._flows.through
        heap = sorted((0.0, -1.0, link) for link in start)
        found: set[int] = set()
        while heap and len(found) < MOST_LINKS:
            time, share, link = heapq.heappop(heap)
            if link not in found:
                found.add(link)
                time += links[link].free_flow_time
                for other, part in neighbours[link] if time < seconds else ():
                    shared = -share * part
                    if time < CLOSE or (shared >= LEAST_SHARE and shared * through[other] >= LEAST_FLOW):
                        heapq.heappush(heap, (time, -shared, other))
        return found

    def _cut(self, links: list[int]) -> District:
        network, flows = self._model.network, self._flows
        inside = np.isin(flows.source, links)
        movements = np.flatnonzero(inside).tolist()
        feeders = np.flatnonzero(~inside & np.isin(flows.target, links))
        signals = sorted({network.movements[m].signal for m in movements} - {UNSIGNALLED})
        link_at, movement_at, signal_at = ({old: new for new, old in enumerate(k)} for k in (links, movements, signals))

        def local(movement: Movement) -> Movement:
            # Foes that are cut off take their mean share of the gaps.
            unseen = sum(flows.flow[foe] for foe in movement.yields_to if foe not in movement_at)
            gaps = max(0.3, 1 - movement.critical_gap * unseen / 3) ** 3 if movement.signal == UNSIGNALLED else 1.0
            return replace(
                movement,
                source=link_at[movement.source],
                target=link_at.get(movement.target, EXIT),
                saturation_flow=movement.saturation_flow * gaps,
                signal=signal_at.get(movement.signal, UNSIGNALLED),
                yields_to=tuple(movement_at[foe] for foe in movement.yields_to if foe in movement_at),
            )

        part = Network(
            tuple(network.links[i] for i in links),
            tuple(local(network.movements[m]) for m in movements),
            tuple(network.signals[s] for s in signals),
            network.startup_loss,
        )
        fed = (flows.inflow[links] > 0) | np.isin(links, flows.target[feeders])
        demand = Demand(self._model.demand.period, fed[None].astype(float), flows.shares[None, movements])
        model = replace(self._model, network=part, demand=demand)
        return District(model, np.array(links), np.array(movements), np.array(signals), feeders)
