"""A Pyomo model under construction, with a clock."""

from __future__ import annotations

import math
import time
from collections import Counter
from collections.abc import Iterable
from typing import Any

import pyomo.core as pyo

Expr = Any
"""A number, a Pyomo variable or a linear expression."""
Index = tuple[str | int, ...]
"""What a variable or a constraint is about, such as a link and a step."""


class OutOfTimeError(Exception):
    """The model could not be built before its deadline."""


class Milp:
    """Each family of variables or constraints is one named component of `pyomo`.

    Building raises OutOfTimeError after `deadline`, on the clock of `time.monotonic`.
    In a `named` model, the members of a family are indexed by what they are `at`. Otherwise they are only numbered.
    """

    def __init__(self, deadline: float = math.inf, *, named: bool = False) -> None:
        self.pyomo = pyo.ConcreteModel()
        self.pyomo.cost = pyo.Objective(expr=0.0)
        self.deadline = deadline
        self._named = named
        self._families: dict[str, Any] = {}
        self._uses: Counter[tuple[str, Index]] = Counter()

    def _family(self, name: str, kind: Any, *sets: Any, **options: Any) -> Any:
        if name not in self._families:
            self._families[name] = kind(*sets, **options)
            self.pyomo.add_component(name, self._families[name])
        return self._families[name]

    def _unique(self, family: str, at: Index) -> Index | str | int:
        """Return the index. One that is empty, or that the family has had before, gets a running number."""
        self._uses[family, at] += 1
        uses = self._uses[family, at]
        index = at if at and uses == 1 else (*at, uses)
        return index[0] if len(index) == 1 else index  # Pyomo would not find a tuple of one by its member

    def variable(
        self, family: str, high: float = math.inf, *, low: float = 0.0, integer: bool = False, at: Index = ()
    ) -> Expr:
        domain = pyo.Integers if integer else pyo.Reals
        if self._named:
            variable = self._family(family, pyo.Var, pyo.Any, domain=domain, dense=False)[self._unique(family, at)]
        else:
            variable = self._family(family, pyo.VarList, domain=domain).add()
        variable.bounds = low, high
        return variable

    def binary(self, family: str, at: Index = ()) -> Expr:
        return self.variable(family, 1, integer=True, at=at)

    def require(self, family: str, relation: Expr, at: Index = ()) -> None:
        if time.monotonic() > self.deadline:
            raise OutOfTimeError
        if relation is True:
            return
        if self._named:
            self._family(f"{family}_rule", pyo.Constraint, pyo.Any)[self._unique(f"{family}_rule", at)] = relation
        else:
            self._family(f"{family}_rule", pyo.ConstraintList).add(relation)

    def minimise(self, cost: Expr) -> None:
        self.pyomo.cost.set_value(cost)


def total(terms: Iterable[Expr]) -> Expr:
    return pyo.quicksum(terms)


def value(expr: Expr) -> float:
    return float(pyo.value(expr))


def is_constant(expr: Expr) -> bool:
    return isinstance(expr, int | float)
