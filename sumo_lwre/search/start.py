"""The plan that a solver starts from when it is given none."""

from __future__ import annotations

from sumo_lwre.model.plan import Plan, Timing
from sumo_lwre.model.problem import Problem


def own_plan(problem: Problem) -> Plan:
    """The programs of all signals that may be timed."""
    scenario = problem.scenario
    return Plan({s.id: Timing.own(s, scenario.begin) for s in scenario.network.signals if not s.left_alone})
