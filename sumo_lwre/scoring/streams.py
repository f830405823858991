"""Streams: the unit in which the model's delay is compared with SUMO's.

A stream is the traffic that leaves one edge under one light, or that must yield there. It is charged with
all the delay that its vehicles met since the stream before, wherever the queue stood.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from sumo_lwre.ltm.condense import LONGEST_ROUTE, free_flows
from sumo_lwre.model.arrays import Array
from sumo_lwre.model.network import EXIT, UNSIGNALLED, Movement, Network, TrafficModel, lights
from sumo_lwre.model.recording import Journey

Key = tuple[str, str]
"""An edge, and the letters of the light; none for a stream that yields without a signal."""

INTERVAL = 300.0
LONGEST_INSIDE = 12.0  # seconds; a longer wait after a yielding turn is taken for the next queue


def key_of(network: Network, movement: Movement) -> Key | None:
    if movement.signal == UNSIGNALLED and not movement.yields_to:
        return None
    return network.links[movement.source].edge, lights(network.signals, movement)


class Streams:
    """The streams of a model. `charge[link, stream]` is the share of a link's delay that a stream bears."""

    def __init__(self, model: TrafficModel, key: Callable[[Network, Movement], Key | None] = key_of) -> None:
        network = model.network
        keys = [key(network, movement) for movement in network.movements]
        self.keys: list[Key] = sorted({key for key in keys if key})
        number = {key: z for z, key in enumerate(self.keys)}
        self.of_movement = np.array([number[key] if key else -1 for key in keys])
        self.signal = np.full(len(self.keys), UNSIGNALLED)
        source = np.array([movement.source for movement in network.movements])
        target = np.array([movement.target for movement in network.movements])
        passing = (free_flows(model)[:, source] * model.demand.shares).sum(axis=0) * model.demand.period
        shares = (passing + 1e-9) / np.bincount(source, passing + 1e-9)[source]
        own, count = self.of_movement >= 0, len(network.links)
        self.signal[self.of_movement[own]] = np.array([movement.signal for movement in network.movements])[own]
        self.vehicles = np.bincount(self.of_movement[own], passing[own], len(self.keys))
        self.passes = csr_array((shares[own], (source[own], self.of_movement[own])), shape=(count, len(self.keys)))
        plain = ~own & (target != EXIT)
        onward = csr_array((shares[plain], (source[plain], target[plain])), shape=(count, count))
        self.charge = front = self.passes
        for _ in range(LONGEST_ROUTE):
            front = onward @ front
            front.data[front.data < 1e-3] = 0
            front.eliminate_zeros()
            if not front.nnz:
                break
            self.charge = self.charge + front

    def charged(self, by_link: NDArray[np.floating]) -> Array:
        """[..., link] as [..., stream]."""
        flat = by_link.reshape(-1, by_link.shape[-1]) @ self.charge
        return np.asarray(flat).reshape(*by_link.shape[:-1], len(self.keys))


@dataclass(frozen=True, eq=False)
class Observed:
    """What SUMO measured of each stream: `delay` in vehicle-seconds as [interval, stream], and its `vehicles`."""

    keys: list[Key]
    delay: Array
    vehicles: Array


def observe(model: TrafficModel, keys: list[Key], journeys: Sequence[Journey]) -> Observed:
    """Measure these streams from the times at which vehicles left each edge. `model` is not condensed."""
    network, number = model.network, {key: z for z, key in enumerate(keys)}
    free = {link.edge: link.free_flow_time for link in network.links}
    turns: dict[tuple[str, str], tuple[int, bool]] = {}
    for movement in network.movements:
        if movement.target != EXIT and (key := key_of(network, movement)) in number:
            turns[key[0], network.links[movement.target].edge] = number[key], bool(movement.yields_to and key[1])
    intervals = -int(-model.steps * model.step // INTERVAL)
    delay, vehicles = np.zeros((intervals, len(keys))), np.zeros(len(keys))
    for journey in journeys:
        edges, exits = journey.edges, journey.exit_times
        time, lost, last, inside = journey.depart, 0.0, -1, False
        for n, edge in enumerate(edges):
            stream, waits = turns.get((edge, edges[n + 1] if n + 1 < len(edges) else ""), (-1, False))
            left = min(exits[n], model.end) if n < len(exits) else model.end
            extra = left - time - free.get(edge, 0.0)
            extra, time = extra if left < model.end else max(extra, 0.0), left
            if inside and stream < 0:
                # SUMO books the wait inside a junction on the edge after it.
                delay[_interval(model, time, intervals), last] += min(extra, LONGEST_INSIDE)
                extra -= min(extra, LONGEST_INSIDE)
            lost += extra
            if stream >= 0:
                delay[_interval(model, time - lost / 2, intervals), stream] += lost
                vehicles[stream] += 1
                lost, last = 0.0, stream
            inside = waits
    return Observed(keys, np.maximum(delay, 0), vehicles)


def _interval(model: TrafficModel, time: float, intervals: int) -> int:
    return min(max(0, int((time - model.begin) // INTERVAL)), intervals - 1)
