"""How far the demand at each signal really changes over the window."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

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


ChangeTest = Callable[[Array], bool]
"""Tells whether the rows of tables of counts, given as [table, period, approach], differ by more than chance."""


class DemandPeriods(NamedTuple):
    """A timing holds for `seconds`. The signals that may vary are the keys of `periods`, with how many they have."""

    seconds: float
    periods: dict[int, int]


def shares_change(tables: Array) -> bool:
    """Test how the traffic is shared between the approaches, which is what splits answer to."""
    by_period, by_approach = tables.sum(axis=2, keepdims=True), tables.sum(axis=1, keepdims=True)
    expected = by_period * by_approach / tables.sum(axis=(1, 2), keepdims=True)
    return _beyond_chance(tables, expected, free_columns=tables.shape[2] - 1)


def volume_changes(tables: Array) -> bool:
    """Test the sum over the approaches, which is what cycles answer to."""
    volumes = tables.sum(axis=2, keepdims=True)
    return _beyond_chance(volumes, volumes.mean(axis=1, keepdims=True), free_columns=1)


def _beyond_chance(tables: Array, expected: Array, free_columns: int) -> bool:
    freedom = len(tables) * (tables.shape[1] - 1) * free_columns
    chi_squared = (np.square(tables - expected) / expected).sum() / BUNCHING
    return bool(freedom and chdtrc(freedom, chi_squared) < SIGNIFICANCE)


def long_periods(model: TrafficModel, plan: Plan, changes: ChangeTest) -> DemandPeriods:
    """Return periods of about 15 minutes, for the signals whose traffic `changes` from one to the next.

    It is the vehicles served under the `plan` that count, so a backlog that outlasts the demand is a change too.
    """
    window, count = model.end - model.begin, _quarter_hours(model)
    served = Simulator(model).run([plan], interval=math.ceil(window / count)).outflow[0]
    signals = [s for s, table in _by_approach(model, served).items() if changes(table[None])]
    return DemandPeriods(window / count, dict.fromkeys(sorted(signals), count))


def short_periods(model: TrafficModel, plan: Plan, changes: ChangeTest) -> DemandPeriods:
    """Return periods of about 5 minutes if enough signals' demand `changes` within the long ones, or else those."""
    slow = long_periods(model, plan, changes)
    window, demand, long = model.end - model.begin, model.demand, _quarter_hours(model)
    parts = min(SHORT_IN_LONG, max(1, round(slow.seconds / SHORT_PERIOD)))
    times = (np.arange(len(demand.inflow)) + 0.5) * demand.period
    inside = times < window
    due = np.zeros((long * parts, len(model.network.links)))
    np.add.at(due, (times[inside] * len(due) // window).astype(int), free_flows(model)[inside] * demand.period)

    signals = {s for s, table in _by_approach(model, due).items() if changes(table.reshape(long, parts, -1))}
    if len(signals) <= len(slow.periods) / 3:
        return slow
    return DemandPeriods(window / len(due), dict.fromkeys(sorted(signals | slow.periods.keys()), len(due)))


def _quarter_hours(model: TrafficModel) -> int:
    return max(1, round((model.end - model.begin) / (SHORT_PERIOD * SHORT_IN_LONG)))


def _by_approach(model: TrafficModel, vehicles: Array) -> dict[int, Array]:
    """Turn vehicles as [period, link] into a table for each signal, as [period, approach]."""
    tables = {}
    for s, links in Space(model).approaches.items():
        approach = np.unique([model.network.links[i].edge for i in links], return_inverse=True)[1]
        tables[s] = np.array([np.bincount(approach, row[links]) for row in vehicles]) + 1e-9
    return tables
