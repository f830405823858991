"""The model of other days: the same counts in each quarter of an hour, without the given day's bursts."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from sumo_lwre.ltm.condense import free_flows
from sumo_lwre.model.network import Demand
from sumo_lwre.model.problem import Problem

QUARTER = 900.0
LOST_BURSTS = 2.0  # steady rates lack the demand's bursts, so overflow has to stand in for those too


def towards_typical(problem: Problem, share: float) -> Problem:
    """The problem with this `share` of its demand spread evenly over each quarter of an hour."""
    if not share:
        return problem
    model, demand, friction = problem.model, problem.model.demand, problem.friction
    busy = np.flatnonzero(demand.inflow.any(axis=1))[-1] + 1
    quarter = (np.arange(busy) + 0.5) * demand.period // QUARTER
    weights = free_flows(model)[:, [movement.source for movement in model.network.movements]] + 1e-9
    inflow, shares = demand.inflow.copy(), demand.shares.copy()
    for rows in (np.flatnonzero(quarter == q) for q in np.unique(quarter)):
        inflow[rows] += share * (inflow[rows].mean(axis=0) - inflow[rows])
        shares[rows] += share * (np.average(shares[rows], axis=0, weights=weights[rows]) - shares[rows])
    if friction:
        friction = replace(friction, overflow=(1 + share * (LOST_BURSTS - 1)) * friction.overflow)
    return replace(problem, scenario=replace(model, demand=Demand(demand.period, inflow, shares)), friction=friction)
