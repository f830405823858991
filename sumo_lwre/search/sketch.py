"""A short stand-in for a long window, on which splits and offsets can be roughed out quickly.

It flatters short cycles, so the cycle is best held while it is used.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from sumo_lwre.ltm.condense import free_flows
from sumo_lwre.model.network import Demand
from sumo_lwre.model.problem import Problem
from sumo_lwre.scoring.typical import LOST_BURSTS

SECONDS = 840.0  # seven of the longest cycles
PARTS = 3


def sketch(problem: Problem) -> Problem:
    """The problem with each third of its window as a few minutes of steady demand.

    Limits and objectives in grams hold for the whole window, so a problem that has them is returned as it is.
    """
    model, demand = problem.model, problem.model.demand
    if model.end - model.begin < 1.5 * SECONDS or problem.relations or not problem.friction:
        return problem
    busy = np.flatnonzero(demand.inflow.any(axis=1))
    parts = [part for part in np.array_split(np.arange(busy[0], busy[-1] + 1), PARTS) if len(part)]
    source = [movement.source for movement in model.network.movements]
    weights = free_flows(model)[:, source] + 1e-9
    inflow = np.array([demand.inflow[part].mean(axis=0) for part in parts])
    shares = np.array([np.average(demand.shares[part], axis=0, weights=weights[part]) for part in parts])
    model = replace(model, end=model.begin + SECONDS, demand=Demand(SECONDS / len(parts), inflow, shares))
    friction = replace(problem.friction, overflow=LOST_BURSTS * problem.friction.overflow)
    share = SECONDS / ((busy[-1] + 1 - busy[0]) * demand.period)
    limits = {group: share * seconds for group, seconds in problem.delay_limits.items()}
    return replace(problem, scenario=model, friction=friction, delay_limits=limits, other_days=None)
