"""A Pyomo model under construction, with a clock."""

from __future__ import annotations

import math
import time
from collections.abc import Iterable
from typing import Any

import pyomo.core as pyo

Expr = Any
"""A number, a Pyomo variable or a linear expression."""


class OutOfTimeError(Exception):
    """The model could not be built before its deadline."""


class Milp:
    """Each family of variables or constraints is one named component of `pyomo`.

    Building raises OutOfTimeError after `deadline`, on the clock of `time.monotonic`.
    """

    def __init__(self, deadline: float = math.inf) -> None:
        self.pyomo = pyo.ConcreteModel()
        self.pyomo.cost = pyo.Objective(expr=0.0)
        self.deadline = deadline
        self._families: dict[str, Any] = {}

    def _family(self, name: str, kind: Any, **options: Any) -> Any:
        if name not in self._families:
            self._families[name] = kind(**options)
            self.pyomo.add_component(name, self._families[name])
        return self._families[name]

    def variable(self, family: str, high: float = math.inf, *, low: float = 0.0, integer: bool = False) -> Expr:
        variable = self._family(family, pyo.VarList, domain=pyo.Integers if integer else pyo.Reals).add()
        variable.bounds = low, high
        return variable

    def binary(self, family: str) -> Expr:
        return self.variable(family, 1, integer=True)

    def require(self, family: str, relation: Expr) -> None:
        if time.monotonic() > self.deadline:
            raise OutOfTimeError
        if relation is not True:
            self._family(f"{family}_rule", pyo.ConstraintList).add(relation)

    def minimise(self, cost: Expr) -> None:
        self.pyomo.cost.set_value(cost)


def total(terms: Iterable[Expr]) -> Expr:
    return pyo.quicksum(terms)


def value(expr: Expr) -> float:
    return float(pyo.value(expr))


def is_constant(expr: Expr) -> bool:
    return isinstance(expr, int | float)
