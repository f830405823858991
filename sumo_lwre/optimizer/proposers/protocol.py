"""What a proposer is given, and what it returns."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol, TypeVar

from sumo_lwre.model.plan import Plan
from sumo_lwre.search.local import Found, SearchTask, search

T = TypeVar("T")


@dataclass(frozen=True)
class MilpReport:
    """What the solver said of the model that it is `about`, and of nothing else.

    A `robust` model held the dual counterpart of the caps' uncertainty set.
    A rolling horizon solved so many `windows` of `all_windows`, and goes on at the `next_window`.
    """

    model: str
    about: str
    status: str
    objective: float
    bound: float | None
    gap: float | None
    meets_caps: bool
    exact: bool = False
    windows: int | None = None
    next_window: int | None = None
    all_windows: int | None = None
    robust: bool = False


class Solved(NamedTuple):
    """A MILP's own plan with its report, and other good plans that it met, best first."""

    plan: Plan
    report: MilpReport
    runners_up: tuple[Plan, ...] = ()


@dataclass(frozen=True, eq=False)
class Proposal:
    """A `periodic` plan can be a start for the local search. `runners_up` are other good plans, best first.

    `solved` is a MILP's own plan and report, if one was solved on the way.
    """

    plan: Plan
    periodic: bool = True
    runners_up: Sequence[Plan] = ()
    solved: Solved | None = None


class Effort:
    """The `seconds` that a proposer has. It notes the work `done`, so that such `earlier` notes can repeat it."""

    def __init__(self, seconds: float, earlier: Sequence[Any] = ()) -> None:
        self.seconds, self._deadline, self._earlier = seconds, time.monotonic() + seconds, iter(earlier)
        self.done: list[Any] = []
        self.batches = 0

    @property
    def left(self) -> float:
        return max(self._deadline - time.monotonic(), 0.01)

    @contextmanager
    def keeping(self, share: float) -> Iterator[None]:
        """Within this context, the work leaves a `share` of the time that is left for later."""
        kept = share * self.left
        self._deadline -= kept
        try:
            yield
        finally:
            self._deadline += kept

    def step(self, work: Callable[[Any], tuple[T, Any]]) -> T:
        """`work` takes its earlier note, or None, and gives its result with a note that JSON can hold."""
        result, note = work(next(self._earlier, None))
        self.done.append(note)
        return result

    def search(self, task: SearchTask, seconds: float) -> Found:
        def work(batches: int | None) -> tuple[Found, int]:
            found = search(task, seconds=seconds, batches=batches)
            self.batches += found.batches
            return found, found.batches

        return self.step(work)


class Proposer(Protocol):
    @property
    def task(self) -> SearchTask:
        """The problem, and the plan to start from."""

    def propose(self, effort: Effort) -> Proposal: ...
