"""Solve a Pyomo model with HiGHS."""

from __future__ import annotations

import math
import time
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray
from pyomo.repn.plugins.standard_form import LinearStandardFormCompiler, StandardFormFormat

from sumo_lwre.milp.builder import Expr, Milp
from sumo_lwre.model.errors import EngineError

Point = NDArray[np.float64]

_Status = highspy.HighsModelStatus
_FINISHED = (_Status.kOptimal, _Status.kModelEmpty, _Status.kSolutionLimit, _Status.kInterrupt)
_INFEASIBLE = (_Status.kInfeasible, _Status.kUnboundedOrInfeasible)


@dataclass(frozen=True, eq=False)
class SolverOutcome:
    """`points` are the solutions found, the best last. The bound is infinite if there can be none."""

    points: tuple[Point, ...]
    objective: float
    bound: float
    timed_out: bool


class Solver:
    """The model as it stands, compiled once.

    HiGHS gets the whole matrix in one call, which is several times quicker than Pyomo's row-by-row interface,
    and lets us start it from a complete solution and read every solution on the way.
    """

    def __init__(self, milp: Milp, **options: Any) -> None:
        form = LinearStandardFormCompiler().write(milp.pyomo, format=StandardFormFormat.MIXED_STANDARD_FORM)
        self._columns = form.columns
        self._index = {id(variable): c for c, variable in enumerate(form.columns)}
        self._integer = np.array([variable.is_integer() for variable in form.columns], bool)
        self._low = np.array([variable.lower for variable in form.columns], float)
        self._high = np.array([variable.upper for variable in form.columns], float)
        self._low[np.isnan(self._low)], self._high[np.isnan(self._high)] = -math.inf, math.inf
        sides, rhs = np.array([row.bound_type for row in form.rows], int), np.asarray(form.rhs, float)
        self._offset = float(form.c_offset[0])
        lp = highspy.HighsLp()
        lp.num_row_, lp.num_col_ = form.A.shape
        lp.col_cost_, lp.offset_ = form.c.toarray()[0], self._offset
        lp.col_lower_, lp.col_upper_ = self._low, self._high
        lp.row_lower_, lp.row_upper_ = np.where(sides <= 0, rhs, -math.inf), np.where(sides >= 0, rhs, math.inf)
        lp.a_matrix_.start_, lp.a_matrix_.index_, lp.a_matrix_.value_ = form.A.indptr, form.A.indices, form.A.data
        self._lp, self._options = lp, options

    def solve(
        self,
        deadline: float,
        *,
        gap: float = 0.0,
        start: Point | None = None,
        fixed: Iterable[tuple[Expr, float]] = (),
        relaxed: bool = False,
        enough: float = math.inf,
    ) -> SolverOutcome:
        """Solve to a relative `gap`, or until the bound is `enough`.

        Some variables can be `fixed` for this call, and `relaxed` drops integrality.
        """
        highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        options = {"output_flag": False, "threads": 1, "mip_rel_gap": gap, "mip_abs_gap": 1e-9, **self._options}
        options |= {"mip_improving_solution_save": True, "time_limit": max(deadline - time.monotonic(), 0.0)}
        for name, setting in options.items():
            highs.setOptionValue(name, setting)
        low, high = self._low.copy(), self._high.copy()
        for variable, number in fixed:
            if (c := self._index.get(id(variable))) is not None:
                low[c] = high[c] = number
        discrete = self._integer & (low < high) & (not relaxed)
        self._lp.col_lower_, self._lp.col_upper_ = low, high
        self._lp.integrality_ = [highspy.HighsVarType(int(d)) for d in discrete] if discrete.any() else []
        if highs.passModel(self._lp) == highspy.HighsStatus.kError:
            raise EngineError("HiGHS refused the signal model: one of its numbers is out of range.")
        if start is not None:
            highs.setSolution(len(start), np.arange(len(start), dtype=np.int32), start)
        # The callback also lets Python see Ctrl-C.
        highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(event.data_out.mip_dual_bound >= enough))
        highs.run()
        return self._outcome(highs, bool(discrete.any()))

    def _outcome(self, highs: Any, discrete: bool) -> SolverOutcome:
        status, info = highs.getModelStatus(), highs.getInfo()
        if status in _INFEASIBLE:
            return SolverOutcome((), math.inf, math.inf, False)
        if status not in (*_FINISHED, _Status.kTimeLimit):
            raise EngineError(f"HiGHS failed on the signal model: {highs.modelStatusToString(status)}.")
        if status == _Status.kModelEmpty:
            return SolverOutcome((np.zeros(0),), self._offset, self._offset, False)
        timed_out = status == _Status.kTimeLimit
        if info.primal_solution_status != highspy.kSolutionStatusFeasible:
            return SolverOutcome((), math.inf, info.mip_dual_bound if discrete else -math.inf, timed_out)
        objective = info.objective_function_value
        bound = info.mip_dual_bound if discrete else -math.inf if timed_out else objective
        found = [*highs.getSavedMipSolutions()[:-1], highs.getSolution()]
        return SolverOutcome(tuple(np.array(solution.col_value) for solution in found), objective, bound, timed_out)

    def load(self, point: Point) -> None:
        """Give the model's variables these values."""
        for variable, number in zip(self._columns, point.tolist(), strict=True):
            variable.set_value(number, skip_validation=True)
