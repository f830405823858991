"""A share of the workers, which see only a part of the scenario's day."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Future
from dataclasses import replace
from pathlib import Path
from typing import Any, ParamSpec, TypeVar

from sumo_lwre.inputs.other_day import with_window_alone
from sumo_lwre.model.plan import Plan, Timing
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.model.signals import Signal
from sumo_lwre.model.warm_up import default_warm_up
from sumo_lwre.runtime.pool import Local
from sumo_lwre.runtime.workers import Workers

P = ParamSpec("P")
T = TypeVar("T")


class WindowWorkers(Workers):
    """So many of the `whole`, which must be open. Their `scenario` lasts from `begin` to `end`, after a warm-up.

    Its signals keep the phasing that they have in the `phased` plan, since a signal can switch only within one.
    """

    def __init__(self, whole: Workers, count: int, begin: float, end: float, phased: Plan | None = None) -> None:
        part = _part(whole.scenario, begin, end)
        signals = tuple(_held(signal, phased.timings.get(signal.id) if phased else None) for signal in part.signals)
        super().__init__(replace(part, signals=signals), whole.scratch, count=count)
        self._whole, self._count, self._window = whole, count, (begin, end)

    @property
    def count(self) -> int:
        return self._count

    def submit_within(
        self, deadline: float | None, function: Callable[P, T], /, *args: P.args, **kwargs: P.kwargs
    ) -> Future[T]:
        whole, sent = self._whole, [self._sent(arg) for arg in args]
        return whole.submit_within(
            deadline, _in_window, whole.scenario, whole.scratch, self._window, function, sent, kwargs
        )


def _held(signal: Signal, timing: Timing | None) -> Signal:
    return replace(
        signal, bus_priority=False, rephasing="keep", phasings=(timing.phasing,) if timing else signal.phasings[:1]
    )


def _part(scenario: Scenario, begin: float, end: float) -> Scenario:
    # The scenario's WAUTs go on switching, and plans still have to hold their own against those.
    signals = tuple(signal.at((begin + end) / 2) for signal in scenario.signals)
    last = min(end, scenario.last_departure)
    warm_up = min(default_warm_up(scenario.roads), begin - scenario.start)
    return replace(
        scenario, begin=begin, end=end, warm_up=warm_up, lead_in=warm_up, last_departure=last, signals=signals, days=()
    )


def _in_window(
    scenario: Scenario,
    scratch: Path,
    window: tuple[float, float],
    function: Callable[..., T],
    args: Sequence[Any],
    kwargs: Mapping[str, Any],
) -> T:
    """On a worker."""
    local: dict[Local, object] = {Local.SCRATCH: scratch}
    if any(arg is Local.SCENARIO for arg in args):
        local[Local.SCENARIO] = with_window_alone(_part(scenario, *window), scratch)
    return function(*(local[arg] if isinstance(arg, Local) else arg for arg in args), **kwargs)
