"""Run SUMO, search and solver tasks in parallel, on this machine or on a Dask cluster."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from concurrent.futures import Future
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Any, ParamSpec, Self, TypeVar

import cloudpickle
import loky

from sumo_lwre.microsim.batch import simulate
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.recording import Recording
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.runtime.interrupts import termination_as_interrupt
from sumo_lwre.runtime.pool import Local, Pool, Task

if TYPE_CHECKING:
    from sumo_lwre.runtime.cluster import Cluster

P = ParamSpec("P")
T = TypeVar("T")


class Workers:
    """A context in which `count` tasks run at a time: by default one per usable core, or per thread of the cluster.

    A task whose worker is lost runs again on another. Ctrl-C and SIGTERM reach the caller alone, as
    `KeyboardInterrupt`. Leaving the context kills whatever still runs.

    An argument that is `scenario` or `scratch` itself is not sent: the worker puts its own in its place,
    which on a cluster has other paths. Local workers import the modules in `preload` while the caller is still busy.
    """

    def __init__(
        self,
        scenario: Scenario,
        scratch: Path,
        *,
        count: int | None = None,
        scheduler: str | None = None,
        preload: Sequence[str] = (),
    ) -> None:
        if count is not None and count < 1:
            raise InputError(f"--workers must be at least 1, not {count}")
        self.scenario, self.scratch = scenario, scratch
        self._wanted, self._scheduler, self._preload = count, scheduler, (simulate.__module__, *preload)

    def __enter__(self) -> Self:
        with ExitStack() as stack:
            stack.enter_context(termination_as_interrupt())
            self._backend = self._start()
            stack.callback(self._backend.close)
            self._stack = stack.pop_all()
        return self

    def __exit__(self, *exception: object) -> None:
        self._stack.close()

    def _start(self) -> Pool | Cluster:
        if self._scheduler is None:
            return Pool(self.scenario, self.scratch.resolve(), self._wanted or loky.cpu_count(), self._preload)
        try:
            from sumo_lwre.runtime.cluster import Cluster
        except ModuleNotFoundError as error:
            raise InputError("--scheduler needs Dask: pip install distributed") from error
        return Cluster(self.scenario, self._scheduler, self._wanted)

    @property
    def count(self) -> int:
        return self._backend.count

    def submit(self, function: Callable[P, T], /, *args: P.args, **kwargs: P.kwargs) -> Future[T]:
        """Call a function on a worker. Tasks start in the order given; one that has not started can be cancelled."""
        return self.submit_within(None, function, *args, **kwargs)

    def submit_within(
        self, deadline: float | None, function: Callable[P, T], /, *args: P.args, **kwargs: P.kwargs
    ) -> Future[T]:
        """As `submit`, but a task that has run for `deadline` seconds is killed and fails with `EngineError`."""
        call = (function, [self._sent(arg) for arg in args], {name: self._sent(arg) for name, arg in kwargs.items()})
        name = f"The task '{getattr(function, '__name__', type(function).__name__)}'"
        return self._backend.submit(Task(name, cloudpickle.dumps(call), deadline))

    def simulate(self, plan: Plan, *, seed: int, **options: Any) -> Future[Recording]:
        """A SUMO run, with the options of `microsim.batch.simulate`."""
        return self.submit(simulate, self.scenario, plan, seed=seed, scratch=self.scratch, **options)

    def _sent(self, value: object) -> object:
        return Local.SCENARIO if value is self.scenario else Local.SCRATCH if value is self.scratch else value
