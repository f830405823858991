"""The model's delay for the groups that a plan must be fair to, and the price of being over their limits."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, lru_cache, partial

import numpy as np
from scipy.sparse import csr_array, hstack

from sumo_lwre.ltm.crossings import Crossings
from sumo_lwre.ltm.simulator import Schedule, other_states
from sumo_lwre.model.arrays import Array
from sumo_lwre.model.network import UNSIGNALLED, Movement, Network, TrafficModel
from sumo_lwre.model.people import BUSES, TRAMS, Group
from sumo_lwre.scoring.streams import Key, Streams


class Walking:
    """Walkers' seconds at the crossings. Those of a signal stand on one of its links."""

    def __init__(self, model: TrafficModel) -> None:
        self._model, network = model, model.network
        self._links = {movement.signal: movement.source for movement in reversed(network.movements)}
        self._signals = {walkers.signal for walkers in network.walkers} & self._links.keys()
        self._crossings = cache(partial(Crossings, network))
        self._seconds = lru_cache(maxsize=64 * len(self._signals))(self._wait)

    def by_link(self, schedules: Sequence[Schedule]) -> Array:
        """As [plan, link]."""
        seconds = np.zeros((len(schedules), len(self._model.network.links)))
        for s in self._signals:
            own = (schedule[s] for schedule in schedules)
            seconds[:, self._links[s]] += [self._seconds(s, other_states(starts), starts.tobytes()) for starts in own]
        return seconds

    def _wait(self, s: int, states: tuple[str, ...], starts: bytes) -> float:
        steps, step = self._model.steps, self._model.step
        return float(self._crossings(s, states).waiting(np.frombuffer(starts, np.int64), steps, step).sum() * step)


def _approach(network: Network, movement: Movement) -> Key | None:
    return None if movement.signal == UNSIGNALLED else (network.links[movement.source].edge, "")


def _turn(network: Network, movement: Movement) -> Key | None:
    """Those who turn across traffic are a stream of their own where the phasing may change."""
    if movement.signal == UNSIGNALLED:
        return None
    signal = network.signals[movement.signal]
    is_watched = signal.rephasing != "keep" and signal.groups.opposing.get(movement.link_index)
    return network.links[movement.source].edge, "turn" if is_watched else ""


class GroupDelays:
    """An approach bears all the delay that its vehicles met since the signal before."""

    def __init__(self, model: TrafficModel, groups: Sequence[Group]) -> None:
        links, approaches = model.network.links, Streams(model, _approach)
        transit = [[sum(share for name, share in link.classes if name in (*BUSES, *TRAMS))] for link in links]
        known = [*(Group("approach", edge) for edge, _ in approaches.keys), Group("transit")]
        column = {group: n for n, group in enumerate(known)}
        parts = [approaches.charge, csr_array(transit), csr_array((len(links), 1))]
        if any(signal.rephasing != "keep" for signal in model.network.signals):
            turns = Streams(model, _turn)
            column |= {Group("turn", edge): len(known) + 1 + z for z, (edge, kind) in enumerate(turns.keys) if kind}
            parts.append(turns.charge)
        # The empty column stands for walkers, and for groups that the model does not have.
        shares = hstack(parts, format="csc")
        self._shares = shares[:, [column.get(group, len(known)) for group in groups]]
        self._walkers = np.array([group.kind == "walkers" for group in groups], float)

    def seconds(self, delay: Array, walking: Array) -> Array:
        """From [plan, link] to [plan, group]."""
        return np.asarray(delay @ self._shares + np.outer(walking.sum(axis=1), self._walkers))

    def excess(self, delay: Array, walking: Array, limits: Array) -> Array:
        """What the groups are over their limits, as shares of those, laid on the links where they lose time."""
        seconds = self.seconds(delay, walking)
        per_second = np.maximum(seconds / limits - 1, 0) / (seconds + 1e-9)
        return np.asarray(delay * (self._shares @ per_second.T).T + walking * (per_second @ self._walkers)[:, None])
