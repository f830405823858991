"""A problem whose signals are held to one plan's phasings, for the solvers that know one row of phases a signal."""

from __future__ import annotations

from dataclasses import replace

from sumo_lwre.model.controllers.phasing.rephased import in_phasing, rephased
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.problem import Problem


class HeldPhasing:
    """In its `problem`, each signal's own row is the one that it has in the `plan`."""

    def __init__(self, problem: Problem, plan: Plan | None) -> None:
        self._signals = {signal.id: signal for signal in problem.model.network.signals}
        self._phasings = {name: timing.phasing for name, timing in plan.timings.items()} if plan else {}
        self.problem = self._held(problem) if any(self._phasings.values()) else problem

    def _held(self, problem: Problem) -> Problem:
        network = problem.model.network
        signals = tuple(rephased(signal, self._phasings.get(signal.id, ())) for signal in network.signals)
        model = replace(problem.model, network=replace(network, signals=signals))
        other_days = problem.other_days and (self._held(problem.other_days[0]), problem.other_days[1])
        return replace(problem, scenario=model, other_days=other_days)

    def inside(self, plan: Plan) -> Plan:
        """Return a plan as one for the held problem. A timing in another phasing is carried over."""
        begin, timings = self.problem.model.begin, {}
        for name, timing in plan.timings.items():
            held = in_phasing(self._signals[name], timing, self._phasings.get(name, ()), begin)
            timings[name] = replace(held, phasing=())
        return replace(plan, timings=timings)

    def outside(self, plan: Plan) -> Plan:
        """Return a plan for the held problem as one for the real signals."""
        timings = {name: replace(own, phasing=self._phasings.get(name, ())) for name, own in plan.timings.items()}
        return replace(plan, timings=timings)
