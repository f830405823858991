"""Fit the model's saturation flows, critical gaps and overflow to the delays that SUMO measured."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from scipy.ndimage import convolve1d

from sumo_lwre.ltm.overflow import Overflow
from sumo_lwre.ltm.replay import Changes, as_shown
from sumo_lwre.ltm.simulator import Simulator
from sumo_lwre.ltm.vector import WIDTH
from sumo_lwre.model.arrays import Array
from sumo_lwre.model.network import TrafficModel
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.problem import Friction
from sumo_lwre.scoring.streams import INTERVAL, Key, Observed, Streams, key_of

STOP_LOSS = 4.0  # seconds
OVERFLOW = 0.7  # the demand keeps its own bursts, which are part of the randomness
SATURATION, GAP, RANDOMNESS = range(3)
PRIOR = np.array([0.17, 0.35, 0.6])  # how far each factor's logarithm is expected to stray
LOWEST, HIGHEST = np.log([0.25, 0.4, 0.1]), np.log([1.3, 4.0, 8.0])
FLOOR = 4.0  # seconds per vehicle added to both sides of a comparison, so that small delays do not count as far apart
ELITE = 3


@dataclass(frozen=True, eq=False)
class Evidence:
    """A plan, the model with the routes that were driven under it, what SUMO measured, and the greens `shown`."""

    plan: Plan
    model: TrafficModel
    observed: Observed
    shown: Mapping[str, Changes] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Tuning:
    """For each stream, the logarithms of the factors on its saturation flow, critical gap and overflow."""

    logs: Mapping[Key, Array] = field(default_factory=dict)

    @classmethod
    def mean(cls, tunings: Sequence[Tuning]) -> Tuning:
        keys = sorted({key for tuning in tunings for key in tuning.logs})
        return cls({key: np.mean([t.logs[key] for t in tunings if key in t.logs], axis=0) for key in keys})

    def table(self, keys: Sequence[Key | None]) -> Array:
        return np.array([self.logs.get(key, np.zeros(3)) if key else np.zeros(3) for key in keys]).reshape(-1, 3)

    def apply(self, model: TrafficModel) -> tuple[TrafficModel, Friction]:
        network = model.network
        factors = np.exp(self.table([key_of(network, movement) for movement in network.movements]))
        movements = tuple(
            replace(m, saturation_flow=m.saturation_flow * own[SATURATION], critical_gap=m.critical_gap * own[GAP])
            for m, own in zip(network.movements, factors.tolist(), strict=True)
        )
        source = [movement.source for movement in movements]
        overflow = OVERFLOW * np.bincount(source, factors[:, RANDOMNESS] * model.demand.shares.mean(axis=0))
        friction = Friction(np.full(len(network.links), STOP_LOSS), overflow.astype(float))
        return replace(model, network=replace(network, movements=movements)), friction


class _Run:
    """One SUMO run, against which a batch of factors is judged."""

    def __init__(self, evidence: Evidence, number: Mapping[Key, int]) -> None:
        self.model, self.observed = evidence.model, evidence.observed
        replayed, plan = as_shown(self.model, evidence.plan, evidence.shown)
        self.simulator, self.overflow = Simulator(replayed), Overflow(replayed)
        self.streams = Streams(self.model)
        self.schedule = self.simulator.schedule(plan)
        self.columns = np.array([number[key] for key in self.streams.keys], int)

    def misfit(self, logs: Array) -> Array:
        """Minus the log likelihood as [lane, stream], for `logs` as [lane, stream, factor]."""
        factors = np.exp(np.pad(logs[:, self.columns], ((0, 0), (0, 1), (0, 0))))
        by_movement = factors[:, self.streams.of_movement]
        flows = self.simulator.run_schedules(
            [self.schedule] * len(logs),
            interval=INTERVAL,
            saturation=by_movement[..., SATURATION],
            gap=by_movement[..., GAP],
        )
        modelled = self.streams.charged(flows.queue_time + flows.outside_time + STOP_LOSS * flows.stops)
        modelled += (
            OVERFLOW * factors[:, None, :-1, RANDOMNESS] * self.streams.charged(self.overflow.by_interval(flows))
        )
        vehicles, intervals = self.observed.vehicles + 1, modelled.shape[1]
        modelled *= vehicles / (self.streams.vehicles + 1)
        floor = FLOOR * vehicles / intervals
        kernel = [0.25, 0.5, 0.25]
        modelled, measured = (
            convolve1d(modelled, kernel, axis=1) + floor,
            convolve1d(self.observed.delay, kernel, axis=0) + floor,
        )
        whole = _huber(np.log(modelled.sum(axis=1) / measured.sum(axis=0)) / np.sqrt(0.01 + 2 / vehicles))
        weight = measured / measured.sum(axis=0)
        parts = _huber(np.log(modelled / measured) / np.sqrt(0.03 + 2 * intervals / vehicles))
        return np.asarray(whole + min(intervals, 12) / 4 * (weight * parts).sum(axis=1))


def _huber(errors: Array) -> Array:
    return np.asarray(1.5 * (np.sqrt(1 + errors * errors) - 1))


def tune(start: Tuning, evidence: Sequence[Evidence], weights: Sequence[float], *, seed: int, rounds: int) -> Tuning:
    """Each round tries a batch of factors on every run at once, and each edge moves to those that fit it best."""
    random = np.random.default_rng(seed)
    keys = sorted({key for run in evidence for key in run.observed.keys})
    if not keys:
        return start
    runs = [_Run(run, {key: z for z, key in enumerate(keys)}) for run in evidence]
    edge = np.unique([name for name, _ in keys], return_inverse=True)[1]
    logs, edges, streams = start.table(keys), int(edge.max()) + 1, np.arange(len(keys))
    for _ in range(rounds):
        shape = (WIDTH // 2, len(keys), 3)
        reach = random.choice([0.3, 0.6, 1.2], (WIDTH // 2, edges, 1))[:, edge]
        steps = reach * PRIOR * 0.7 * (random.normal(size=shape) + random.normal(size=shape)[:, edge])
        steps = np.concatenate([np.zeros_like(steps[:1]), steps, -steps[:-1]])
        tried = np.clip(logs + steps, LOWEST, HIGHEST)
        misfit = _huber(tried / PRIOR).sum(axis=2)
        for run, weight in zip(runs, weights, strict=True):
            misfit[:, run.columns] += weight * run.misfit(tried)
        by_edge = np.array([np.bincount(edge, lane, edges) for lane in misfit])
        order = np.argsort(by_edge, axis=0, kind="stable")[:ELITE]
        gain = np.maximum(by_edge[0] - np.take_along_axis(by_edge, order, axis=0), 0)
        gain[0] += 1e-9
        logs = np.einsum("ez,ezf->zf", (gain / gain.sum(axis=0))[:, edge], tried[order[:, edge], streams])
    return Tuning({**start.logs, **dict(zip(keys, logs, strict=True))})
