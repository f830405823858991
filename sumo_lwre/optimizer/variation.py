"""How far the demand at each signal really changes over the window."""

from __future__ import annotations

import math

import numpy as np
from scipy.special import chdtrc

from sumo_lwre.ltm.condense import free_flows
from sumo_lwre.ltm.simulator import Simulator
from sumo_lwre.model.arrays import Array
from sumo_lwre.model.network import TrafficModel
from sumo_lwre.model.plan import Plan
from sumo_lwre.search.space import Space

SHORT_PERIOD = 300.0
SHORT_IN_LONG = 3
SIGNIFICANCE = 0.001
BUNCHING = 1.5  # counts of bunched traffic vary more than Poisson counts do


def demand_periods(
    model: TrafficModel, plan: Plan, *, volume: bool, brief: bool = True
) -> tuple[float, dict[int, int]]:
    """The seconds for which a timing holds, and the signals that may vary, each with the number of periods.

    A signal varies only if its counts fail a chi-squared test of constancy. Periods last about 15 minutes,
    or with `brief` 5 where the counts within those fail the test too. Splits answer to how traffic is shared between
    the approaches; with `volume`, to its sum, as cycles do. Over the long periods it is the vehicles served under
    `plan` that count, so a backlog that outlasts the demand is a change too.
    """
    window, demand, links = model.end - model.begin, model.demand, model.network.links
    long = max(1, round(window / (SHORT_PERIOD * SHORT_IN_LONG)))
    parts = min(SHORT_IN_LONG, max(1, round(window / long / SHORT_PERIOD)))
    times = (np.arange(len(demand.inflow)) + 0.5) * demand.period
    inside = times < window
    counts = np.zeros((long * parts, len(links)))
    np.add.at(counts, (times[inside] * len(counts) // window).astype(int), free_flows(model)[inside] * demand.period)
    served = Simulator(model).run([plan], interval=math.ceil(window / long)).outflow[0]
    slowly, quickly = set(), set()
    for s, approaches in Space(model).approaches.items():
        edge = np.unique([links[i].edge for i in approaches], return_inverse=True)[1]
        left, due = (np.array([np.bincount(edge, row[approaches]) for row in rows]) + 1e-9 for rows in (served, counts))
        if _changes(left[None], volume):
            slowly.add(s)
        if _changes(due.reshape(long, parts, -1), volume):
            quickly.add(s)
    if brief and len(quickly) > len(slowly) / 3:
        return window / len(counts), dict.fromkeys(sorted(slowly | quickly), len(counts))
    return window / long, dict.fromkeys(sorted(slowly), long)


def _changes(tables: Array, volume: bool) -> bool:
    """Whether the rows of tables given as [table, period, approach] differ by more than chance."""
    if volume:
        tables = tables.sum(axis=2, keepdims=True)
        expected, columns = tables.mean(axis=1, keepdims=True), 1
    else:
        expected = tables.sum(axis=2, keepdims=True) * tables.sum(axis=1, keepdims=True)
        expected, columns = expected / tables.sum(axis=(1, 2), keepdims=True), tables.shape[2] - 1
    freedom = len(tables) * (tables.shape[1] - 1) * columns
    return bool(freedom and chdtrc(freedom, (np.square(tables - expected) / expected).sum() / BUNCHING) < SIGNIFICANCE)
