"""A scenario as the flat arrays that the kernel reads."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sumo_lwre.model.network import EXIT, Link, TrafficModel


class Layout(NamedTuple):
    """Flows are in vehicles per step. Exits lead to one more link, past the last.

    `ring` is [link, 3]: where the link's inflow history begins, where its outflow history begins, and the end.
    `shares` is [period, movement, 3]: the share, its inverse, and a large number where the share is 0.
    Unsigned indices spare numba its test for negative ones.
    """

    capacity: NDArray[np.float32]
    smoothing: NDArray[np.float32]
    ring: NDArray[np.int64]
    first_movement: NDArray[np.uint64]
    target: NDArray[np.int64]
    bay: NDArray[np.float32]
    first_foe: NDArray[np.uint64]
    foe: NDArray[np.int64]
    origin: NDArray[np.uint64]
    period_steps: float
    inflow: NDArray[np.float32]
    shares: NDArray[np.float32]


def lags(link: Link, step: float) -> tuple[int, int, float]:
    """The forward and backward lags in steps (Delta f and Delta b), and the smoothing factor F.

    With dispersion, the lag and the smoothing's mean delay add up to the free-flow time.
    """
    forward = max(1, round((link.free_flow_time - link.dispersion) / step))
    spread = max(0.0, link.free_flow_time / step - forward) if link.dispersion else 0.0
    return forward, max(1, round(link.wave_time / step)), 1 / (1 + spread)


def storage(link: Link, step: float) -> float:
    """The link's storage, raised where whole-step lags would keep a short link below its capacity."""
    forward, backward, smoothing = lags(link, step)
    return max(link.storage, link.capacity * step * (forward + backward + 1 / smoothing - 1))


def build_layout(model: TrafficModel) -> Layout:
    links, movements = model.network.links, model.network.movements
    step, demand = model.step, model.demand
    table = np.array([lags(link, step) for link in links]).reshape(-1, 3)
    bounds = np.concatenate([[0], np.cumsum(table[:, :2])]).astype(np.int64)
    origin = np.flatnonzero(demand.inflow.any(axis=0))
    unused = demand.shares < 1e-9
    inverse = np.where(unused, 0, 1 / np.maximum(demand.shares, 1e-9))
    return Layout(
        capacity=np.array([link.capacity * step for link in links], np.float32),
        smoothing=table[:, 2].astype(np.float32),
        ring=np.column_stack([bounds[:-1:2], bounds[1::2], bounds[2::2]]),
        first_movement=np.searchsorted([m.source for m in movements], np.arange(len(links) + 1)).astype(np.uint64),
        target=np.array([len(links) if m.target == EXIT else m.target for m in movements], np.int64),
        bay=np.array([m.bay for m in movements], np.float32),
        first_foe=np.cumsum([0, *(len(m.yields_to) for m in movements)]).astype(np.uint64),
        foe=np.array([foe for m in movements for foe in m.yields_to], np.int64),
        origin=origin.astype(np.uint64),
        period_steps=float(demand.period / step),
        inflow=np.ascontiguousarray(demand.inflow[:, origin] * step, np.float32),
        shares=np.ascontiguousarray(np.stack([demand.shares, inverse, 1e9 * unused], axis=-1), np.float32),
    )
