"""The paper's MILP, laid open: a Pyomo model with readable names, for others to extend, export and solve."""

from __future__ import annotations

import math
import re
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from sumo_lwre.milp.builder import Milp
from sumo_lwre.milp.incumbent import Incumbent
from sumo_lwre.milp.result import MilpResult, Status
from sumo_lwre.milp.solver import Solver
from sumo_lwre.milp.step_model import StepModel
from sumo_lwre.model.errors import EngineError, InfeasibleCapsError, InputError
from sumo_lwre.model.plan import Plan, TimingKind
from sumo_lwre.scoring.held_phasing import HeldPhasing
from sumo_lwre.scoring.score import Scorer

FORMATS = (".lp", ".mps")
LONGEST_LABEL = 200  # characters; readers of both formats stop at 255, and Pyomo adds a few


class OpenMilp:
    """The step-level MILP of a problem, for the signals that `start` times. `model` is Pyomo's `ConcreteModel`.

    The model is complete as it stands, so any solver may be given it. Its objective, `model.cost`, is minimised.
    """

    def __init__(self, held: HeldPhasing, start: Plan, timing: TimingKind, *, exact: bool) -> None:
        self._held, self._scorer, self._start, self._milp = held, Scorer(held.problem), start, Milp(named=True)
        self._steps = StepModel(self._milp, self._scorer, start, timing, exact=exact, cutting_planes=False)
        if not self._steps.signals:
            raise InputError("the plan times no signal that can be timed, so the MILP would have nothing to choose")
        self._steps.relaxation.setub(0.0)
        self._milp.minimise(self._steps.cost)
        self.model: Any = self._milp.pyomo

    def write(self, path: str | Path) -> Path:
        """Write the model as it stands to a `.lp` or `.mps` file, with its names, and return the path."""
        path = Path(path).expanduser()
        if path.suffix.lower() not in FORMATS:
            raise InputError(f"{path.name}: a MILP is written as {' or '.join(FORMATS)}")
        try:
            self.model.write(str(path), format=path.suffix.lower()[1:], io_options={"labeler": _labeler()})
        except OSError as error:
            raise InputError(f"{path}: cannot be written ({error.strerror})") from None
        return path

    def solve(self, *, time_limit: float, gap: float = 1e-4) -> MilpResult:
        """Solve the model as it stands with HiGHS, to a relative `gap` or for `time_limit` seconds, and load it.

        The result's `objective` is the forward model's for the plan, and its `bound` and `gap` are the solver's.
        The plan may be worse than the start, which an added constraint may rule out.
        Raises `InfeasibleCapsError` if there is no solution, and `EngineError` if none was found in time.
        """
        began, solver = time.monotonic(), Solver(self._milp)
        pattern = [(shown, value) for shown, value in self._steps.pattern(self._start) if not shown.fixed]
        warm = solver.solve(began + time_limit / 2, gap=gap, fixed=pattern).points
        outcome = solver.solve(began + time_limit, gap=gap, start=warm[-1] if warm else None)
        if not (points := outcome.points or warm):
            if outcome.timed_out:
                raise EngineError(f"HiGHS found no solution in {time_limit:g} s; allow more time.")
            raise InfeasibleCapsError("No plan meets the caps and the other constraints of the MILP.")
        solver.load(points[-1])
        judged = Incumbent(self._scorer)
        judged.judge([self.plan()])
        status: Status = "time limit" if outcome.timed_out else "optimal"
        if not (math.isfinite(outcome.bound) and outcome.points):
            return judged.result(None, None, status)
        solver_gap = (outcome.objective - outcome.bound) / max(abs(outcome.objective), 1e-9)
        return judged.result(outcome.bound, max(solver_gap, 0.0), status)

    def plan(self) -> Plan:
        """Return the plan in the solution that the model holds, whichever solver put it there."""
        if any(shown.value is None for shown in self.model.shown.values()):
            raise InputError("the MILP holds no solution; solve it first")
        return self._held.outside(self._steps.plan())


def _labeler() -> Callable[[Any], str]:
    """Return a function that names a component in characters that both formats allow, and no two alike."""
    labels: dict[int, str] = {}
    taken: set[str] = set()

    def label(component: Any) -> str:
        if id(component) not in labels:
            index, name = component.index(), component.parent_component().local_name
            if index is not None:
                parts = index if isinstance(index, tuple) else (index,)
                name += f"({','.join(map(str, parts))})"
            # A minus sign marks an edge's other direction, or a step before the window.
            plain = re.sub(r"[^\w(),.#~]", "_", name.replace("-", "~"), flags=re.ASCII)[:LONGEST_LABEL]
            labels[id(component)] = plain if plain not in taken else f"{plain}#{len(labels)}"
            taken.add(labels[id(component)])
        return labels[id(component)]

    return label
