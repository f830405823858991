"""Check a problem and a plan that were put together in Python, where a wrong name would else bind nothing."""

from __future__ import annotations

import math
from dataclasses import replace

from sumo_lwre.inputs.faults import Faults, closest, quoted, some
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.goals import POLLUTANTS, Objective
from sumo_lwre.model.network import TrafficModel
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.plan_file import stored_states
from sumo_lwre.model.problem import Problem
from sumo_lwre.model.signals import Signal
from sumo_lwre.model.spelling import as_spelt

OBJECTIVES = ("delay", "people", "throughput", "equity", *POLLUTANTS)


def with_names_resolved(problem: Problem) -> Problem:
    """Return the problem with edges in place of streets' names. Raises one `InputError` with all its faults."""
    check = _Check(problem)
    caps = tuple(replace(cap, edges=check.edges(f"cap {cap.name}", cap.edges, cap.pollutant)) for cap in problem.caps)
    equity = []
    for bound in problem.equity:
        if len(edges := check.edges(bound.name, bound.edges, bound.pollutant)) == 2:
            equity.append(replace(bound, edges=(edges[0], edges[1])))
        else:
            check.faults.add(f"{bound.name}: name exactly two different edges")
    for name, limit in [(own.name, own.limit) for own in problem.caps] + [(b.name, b.limit) for b in problem.equity]:
        if not 0 <= limit < math.inf:
            check.faults.add(f"{name}: the limit must be a finite number, 0 or more, and not {limit}")
    objective = check.objective(problem.objective)
    check.faults.check()
    return replace(problem, objective=objective, caps=caps, equity=tuple(equity))


class _Check:
    def __init__(self, problem: Problem) -> None:
        self._problem, self._source, self.faults = problem, problem.model.source, Faults()
        self._known = {*problem.edges(()), *(self._source.roads.edges if self._source else ())}

    def objective(self, objective: Objective) -> Objective:
        if objective.name not in OBJECTIVES and objective.name not in self._problem.relations:
            self.faults.add(f"objective {quoted(objective.name)}: is not one of {', '.join(OBJECTIVES)}")
            return objective
        edges = self.edges(f"objective {objective.name}", objective.edges, objective.emitted)
        if objective.name == "equity" and not (objective.pollutant and len(edges) > 1):
            self.faults.add("objective equity: name a pollutant, and at least two different edges")
        return replace(objective, edges=edges)

    def edges(self, goal: str, given: tuple[str, ...], pollutant: str) -> tuple[str, ...]:
        """Return the edges that a goal names. Each that carries traffic needs a relation for its pollutant."""
        names = (given,) if isinstance(given, str) else tuple(given)
        if names == ("all",) and "all" not in self._known:
            names = ()
        edges = tuple(dict.fromkeys(edge for name in names for edge in self._named(goal, name)))
        if pollutant and (edges or not names):
            related = self._problem.relations.get(pollutant, {})
            if missing := [edge for edge in self._problem.edges(edges) if edge not in related]:
                self.faults.add(f"{goal}: the problem's relations have none for {quoted(pollutant)} on {some(missing)}")
        return edges

    def _named(self, goal: str, name: str) -> list[str]:
        if (spelt := as_spelt(name, self._known)) in self._known:
            return [spelt]
        if self._source and (edges := self._source.names.edges_of(name)):
            return edges
        streets = self._source.names.streets if self._source else {}
        kind = "edge or street" if streets else "edge"
        self.faults.add(f"{goal}: the model has no {kind} {quoted(name)}{closest(name, [*self._known, *streets])}")
        return []


def timed_signal(name: str, model: TrafficModel) -> Signal:
    """Return the model's signal with this id. Raises `InputError` unless it may be timed."""
    signal = next((signal for signal in model.network.signals if signal.id == name), None)
    if signal is None:
        hint = closest(name, (signal.id for signal in model.network.signals))
        raise InputError(f"the plan times signal {quoted(name)}, which the model does not have{hint}")
    if signal.left_alone:
        raise InputError(f"the plan times signal {quoted(name)}, which is left alone because {signal.left_alone}")
    return signal


def check_plan_fits(plan: Plan, model: TrafficModel) -> None:
    """Raise `InputError` unless the model can run the plan. The plan need not be safe."""
    if not isinstance(plan, Plan):
        raise InputError(f"a Plan is needed, not {type(plan).__name__}; read_plan reads one from a file")
    for name, timing in plan.timings.items():
        signal, said = timed_signal(name, model), f"signal {quoted(name)}"
        if plan.as_stored and stored_states(plan, name) not in (None, signal.states):
            raise InputError(f"the plan was made for other states than those that {said} has here")
        states = timing.states(signal)
        if any(len(state) != len(signal.states[0]) for state in states):
            raise InputError(f"{said}: the states of its phasing must have {len(signal.states[0])} letters")
        for block in timing.blocks:
            if len(block.durations) != len(states):
                raise InputError(f"{said} has {len(states)} phases, but the plan times {len(block.durations)}")
            if not (0 < block.cycle < math.inf and min(block.durations) >= 0 and block.repeats > 0):
                raise InputError(f"{said}: no cycle can have the durations {block.durations}, {block.repeats} times")
        if not (timing.blocks and -math.inf < timing.start <= model.begin):
            raise InputError(f"{said}: its timing needs a cycle that starts at or before {model.begin:g} s")
