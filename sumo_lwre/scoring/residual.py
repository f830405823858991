"""What the tuned model still gets wrong, learnt from the SUMO runs.

For each stream, a Gaussian process predicts the logarithm of SUMO's delay over the model's from the
stream's share of green and its cycle. Away from the timings that were run, it falls back to their mean.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from sumo_lwre.model.arrays import Array
from sumo_lwre.model.network import UNSIGNALLED
from sumo_lwre.model.plan import Plan
from sumo_lwre.scoring.score import Scorer
from sumo_lwre.scoring.streams import Observed, Streams
from sumo_lwre.scoring.tuning import FLOOR

LEVEL, AMPLITUDE = 0.25, 0.18  # prior spreads of the log ratio: its constant part, and the part that varies
REACH = 0.3  # the change in the logarithm of green share or cycle over which the ratio may change
WORTH = {"G": 1.0, "O": 1.0, "g": 0.5, "o": 0.5, "s": 0.3}


@dataclass(frozen=True, eq=False)
class _Processes:
    """One signal's streams: each has one of its `links`. `seen` is [stream, run, 2], `weights` [stream, run]."""

    streams: NDArray[np.int64]
    links: tuple[int, ...]
    seen: Array
    weights: Array


@lru_cache(maxsize=4096)
def _worth(links: tuple[int, ...], states: tuple[str, ...]) -> Array:
    """Return how much of a full green each phase is, as [stream, phase]."""
    return np.array([[WORTH.get(state[link], 0.0) for state in states] for link in links])


def _features(links: tuple[int, ...], states: tuple[str, ...], durations: Array) -> Array:
    worth, cycle = _worth(links, states), durations.sum()
    return np.asarray(
        np.column_stack([np.log((worth @ durations + 1) / cycle), np.full(len(worth), np.log(cycle))]) / REACH
    )


def _covariance(a: Array, b: Array) -> Array:
    return np.asarray(LEVEL**2 + AMPLITUDE**2 * np.exp(-0.5 * np.square(a - b).sum(axis=-1)))


class Residual:
    """Factors on the delay of each stream of the scorer's model. `delay` is the model's, as [plan, link].

    A run tells nothing of the signals that were `untimed` in it, by id.
    """

    def __init__(
        self,
        scorer: Scorer,
        plans: Sequence[Plan],
        delay: Array,
        observed: Sequence[Observed],
        untimed: Sequence[Collection[str]] = (),
    ) -> None:
        model = scorer.problem.model
        streams = Streams(model)
        self.charge = streams.charge
        modelled = streams.charged(delay) / (streams.vehicles + 1e-9)
        ratio, noise = np.zeros_like(modelled), np.full_like(modelled, 1e6)
        number = {key: z for z, key in enumerate(streams.keys)}
        for r, run in enumerate(observed):
            for key, delay, vehicles in zip(run.keys, run.delay.sum(axis=0), run.vehicles, strict=True):
                if key in number and vehicles:
                    z = number[key]
                    ratio[r, z] = np.log((delay / vehicles + FLOOR) / (modelled[r, z] + FLOOR))
                    noise[r, z] = 0.01 + 1.5 / vehicles + 0.1 * ratio[r, z] ** 2
        for r, names in enumerate(untimed):
            noise[r, np.isin(streams.signal, [s for s, one in enumerate(model.network.signals) if one.id in names])] = (
                1e6
            )
        self.constant = np.exp((ratio / noise).sum(axis=0) / ((1 / noise).sum(axis=0) + LEVEL**-2))
        self._processes: dict[int, _Processes] = {}
        link_of = {z: m.link_index for z, m in zip(streams.of_movement.tolist(), model.network.movements, strict=True)}
        for s in sorted(set(streams.signal.tolist()) - {UNSIGNALLED}):
            signal, own = model.network.signals[s], np.flatnonzero(streams.signal == s)
            links = tuple(link_of[z] for z in own.tolist())
            timings = (plan.timing(signal, model.begin) for plan in plans)
            means = ((timing.states(signal), timing.cycles(model.end).mean(axis=0)) for timing in timings)
            seen = np.stack([_features(links, *mean) for mean in means], axis=1)
            covariance = _covariance(seen[:, :, None], seen[:, None])
            covariance += noise[:, own].T[:, :, None] * np.eye(len(plans))
            weights = np.linalg.solve(covariance, ratio[:, own].T[:, :, None])[:, :, 0]
            self._processes[s] = _Processes(own, links, seen, weights.astype(np.float64))

    def factors(self, s: int, states: tuple[str, ...], durations: Array) -> tuple[NDArray[np.int64], Array]:
        """Signal s's streams, and their factors."""
        own = self._processes[s]
        near = _covariance(own.seen, _features(own.links, states, durations)[:, None])
        return own.streams, np.exp((near * own.weights).sum(axis=1))

    def on_links(self, factors: Array) -> Array:
        """[plan, stream] as [plan, link]."""
        return np.asarray(1 + (self.charge @ (factors - 1).T).T)

    def of_plans(self, scorer: Scorer, plans: Sequence[Plan]) -> Array:
        """The expected factors as [plan, link]."""
        model = scorer.problem.model
        factors = np.tile(self.constant, (len(plans), 1))
        for row, plan in zip(factors, plans, strict=True):
            for s in self._processes:
                signal = model.network.signals[s]
                timing = plan.timing(signal, model.begin)
                own, values = self.factors(s, timing.states(signal), timing.cycles(model.end).mean(axis=0))
                row[own] = values
        return self.on_links(factors)
