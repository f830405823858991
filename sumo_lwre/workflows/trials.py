"""The SUMO runs of `validate`: every plan on the same seeds, on other days, along the corridor, and with growth."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from concurrent.futures import Future, as_completed
from dataclasses import dataclass
from typing import Any

import numpy as np

from sumo_lwre.microsim.trajectories import trace
from sumo_lwre.model.corridor import Corridor
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.recording import Recording
from sumo_lwre.model.rules import Fairness
from sumo_lwre.model.trace import Trace
from sumo_lwre.report.corridor import main_corridors
from sumo_lwre.runtime.growing import find_reserves, simulate_grown
from sumo_lwre.runtime.progress import Progress
from sumo_lwre.runtime.workers import Workers
from sumo_lwre.scoring.reserve import Reserve

SHORTEST_SPAN = 300.0  # seconds in a time-space diagram
IN_DETAIL = 2  # sides: the own programs and the first plan


@dataclass(frozen=True)
class Trials:
    """The lists are by plan. The `drawn` corridors are those of the `traces`, and the `travelled` ones are timed.

    Where the traffic has grown, the own programs may have run `without_growth` too.
    """

    runs: list[tuple[Recording, ...]]
    other_days: list[tuple[Recording, ...]]
    traces: list[Trace | None]
    reserves: Sequence[Reserve | None]
    drawn: tuple[Corridor, ...]
    travelled: tuple[Corridor, ...]
    without_growth: tuple[Recording, ...]


def run_trials(
    pool: Workers,
    plans: Sequence[Plan],
    seeds: Sequence[int],
    *,
    interval: float,
    named: Sequence[Sequence[Corridor]],
    failing: Fairness | None,
    checks_street: bool,
    progress: Progress,
) -> Trials:
    """Run the plans, of which the first stands for the own programs.

    `named` are the directions of the user's corridors. If `failing` says when an approach fails, each plan's reserve
    is found. With `checks_street`, counts or measurements need runs of today's traffic.
    """
    progress(f"Running SUMO on {len(seeds)} seeds, and on as many other days")
    recorders = {"interval": interval, "approaches": True, "service": True, "whole_trips": True}
    given = [
        [pool.simulate(plan, seed=seed, journeys=not s and p < IN_DETAIL, **recorders) for s, seed in enumerate(seeds)]
        for p, plan in enumerate(plans)
    ]
    quick = {"other_day": True, "emissions": False, "traffic": False, "whole_trips": True}
    other_days = [[pool.simulate(plan, seed=seed, day=n, **quick) for n, seed in enumerate(seeds)] for plan in plans]
    today = [
        simulate_grown(
            pool, plans[0], 1 / pool.scenario.growth, seed=seed, emissions=False, journeys=not s, **recorders
        )
        for s, seed in enumerate(seeds if checks_street and pool.scenario.growth != 1 else ())
    ]

    first = given[0][0].result()
    drawn = tuple(named[0] if named else main_corridors(pool.scenario, first.journeys))
    travelled = [way for ways in named for way in ways] or main_corridors(pool.scenario, first.journeys, sys.maxsize)
    traces = [_start_trace(pool, plan, drawn, first) for plan in plans[:IN_DETAIL] if drawn]
    pending: list[Future[Any]] = [*(future for side in (*given, *other_days, today) for future in side), *traces]
    for count, future in enumerate(as_completed(pending), start=1):
        future.result()
        progress(f"SUMO run {count} of {len(pending)} is done")

    runs = list(map(_results, given))
    return Trials(
        runs,
        list(map(_results, other_days)),
        [traces[p].result() if p < len(traces) else None for p in range(len(plans))],
        find_reserves(pool, plans, runs, failing, progress) if failing else [None] * len(plans),
        drawn,
        tuple(travelled),
        _results(today),
    )


def _results(futures: Sequence[Future[Recording]]) -> tuple[Recording, ...]:
    return tuple(future.result() for future in futures)


def _start_trace(pool: Workers, plan: Plan, corridors: Sequence[Corridor], first: Recording) -> Future[Trace]:
    """Trace the time in which the corridors were busiest, long enough to drive them with cycles to spare."""
    edges = tuple(dict.fromkeys(edge for corridor in corridors for edge in corridor.starts))
    span = max(SHORTEST_SPAN, *(2 * corridor.stop_lines[-1].travel_time for corridor in corridors))
    driven = first.distance[:, first.columns(edges)].sum(axis=1)
    width = min(len(driven), max(1, round(span / first.interval)))
    begin = first.begin + first.interval * int(np.convolve(driven, np.ones(width), "valid").argmax())
    end = min(begin + span, first.end)
    return pool.submit(
        trace,
        pool.scenario,
        plan,
        seed=first.seed,
        scratch=pool.scratch,
        edges=edges,
        signals=tuple(dict.fromkeys(signal for corridor in corridors for signal in corridor.signals)),
        begin=begin,
        end=end,
    )
