"""Which signals see a demand that really changes over the window."""

from __future__ import annotations

import numpy as np
from scipy.special import chdtrc

from sumo_lwre.ltm.condense import free_flows
from sumo_lwre.model.network import Scenario
from sumo_lwre.search.space import Space

PERIOD = 900.0
SHORTEST_PERIOD = 300.0
SIGNIFICANCE = 0.001
BUNCHING = 1.5  # counts of bunched traffic vary more than Poisson counts do


def periods_of(scenario: Scenario) -> tuple[float, int]:
    """The seconds for which a timing holds, and how many such periods the window has."""
    window = scenario.end - scenario.begin
    count = max(round(window / PERIOD), min(3, int(window // SHORTEST_PERIOD)), 1)
    return window / count, count


def varying_signals(scenario: Scenario, *, volume: bool) -> dict[int, int]:
    """The signals whose counts per period fail a chi-squared test of constancy, each with the number of periods.

    Splits answer to how traffic is shared between the approaches; with `volume`, to its sum, as cycles do.
    """
    period, count = periods_of(scenario)
    demand, links = scenario.demand, scenario.network.links
    times = (np.arange(len(demand.inflow)) + 0.5) * demand.period
    inside = times < count * period
    counts = np.zeros((count, len(links)))
    np.add.at(counts, (times[inside] // period).astype(int), free_flows(scenario)[inside] * demand.period)
    varying = {}
    for s, approaches in Space(scenario).approaches.items():
        edge = np.unique([links[i].edge for i in approaches], return_inverse=True)[1]
        table = np.array([np.bincount(edge, row[approaches]) for row in counts]) + 1e-9
        if volume:
            table = table.sum(axis=1, keepdims=True)
            expected, freedom = np.full_like(table, table.mean()), count - 1
        else:
            expected = np.outer(table.sum(axis=1), table.sum(axis=0)) / table.sum()
            freedom = (count - 1) * (table.shape[1] - 1)
        if freedom and chdtrc(freedom, (np.square(table - expected) / expected).sum() / BUNCHING) < SIGNIFICANCE:
            varying[s] = count
    return varying
