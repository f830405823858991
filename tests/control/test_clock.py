"""Whatever a policy asks for, a clock shows only what the safety rules allow."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sumo_lwre.control.clock import Clock
from sumo_lwre.model.plan import Timing
from sumo_lwre.model.signals import Phase, Signal

STAGES = ("Grr", "rGr", "rrG")


def signal_of(shortest: list[int], yellow: float = 3.0, limit: float = 120.0) -> Signal:
    phases: list[Phase] = []
    for state, least in zip(STAGES, shortest, strict=False):
        phases += [Phase(state, least + 10, least, limit), Phase(state.replace("G", "y"), yellow, yellow, yellow)]
    return Signal("s", tuple(phases), cycle_limit=limit)


def clock_of(signal: Signal, tick: float = 1.0, begin: float = 0.0) -> Clock:
    return Clock(signal, Timing.own(signal, begin), begin=begin, tick=tick, reach=60.0)


@settings(max_examples=25, deadline=None, derandomize=True)
@given(
    shortest=st.lists(st.integers(1, 20), min_size=2, max_size=3),
    yellow=st.sampled_from([3.0, 3.5]),
    tick=st.sampled_from([1.0, 0.5]),
    begin=st.integers(0, 200),
    least_cycle=st.sampled_from([0, 70, 120]),
    wishes=st.lists(st.sampled_from([0, 7, 40, 10_000]), min_size=1, max_size=9),
)
def test_any_wishes_give_a_safe_signal(
    shortest: list[int], yellow: float, tick: float, begin: int, least_cycle: int, wishes: list[int]
) -> None:
    signal = replace(signal_of(shortest, yellow), least_cycle=least_cycle)
    clock, changes = clock_of(signal, tick, begin), []
    for now in range(round(700 / tick)):
        clock.adopt(np.full(len(clock.schedule), wishes[now // 37 % len(wishes)]), now)
        if clock.advance(now):
            changes.append((now * tick, clock.phase))

    for (start, p), (end, following) in pairwise(changes):
        assert following == (p + 1) % len(signal.phases)
        assert signal.phases[p].shortest <= end - start < signal.phases[p].longest + tick
    cycles = np.diff([0, *(time for time, p in changes if p == 0), 700])
    assert cycles.max() <= 120
    assert cycles[1:-1].min() >= least_cycle
    for green in range(0, len(signal.phases), 2):
        edges = [(time, p) for time, p in changes if p in (green, green + 1)]
        assert all(start - end <= 120 for (end, p), (start, _) in pairwise(edges) if p != green)


def test_a_green_may_use_all_that_the_cycle_limit_leaves() -> None:
    clock = clock_of(signal_of([5, 8]))
    clock.adopt(np.full(len(clock.schedule), 10_000), 0)
    assert clock.schedule[:4].tolist() == [120 - 3 - 8 - 3, 3, 8, 3]


@pytest.mark.parametrize("begin", [0, 17, 50])
def test_left_to_itself_it_runs_its_plan(begin: int) -> None:
    signal = signal_of([5, 8])
    clock, shown = clock_of(signal, begin=begin), []
    for now in range(200):
        clock.advance(now)
        shown.append(clock.phase)
    one_cycle = [0] * 15 + [1] * 3 + [2] * 18 + [3] * 3
    assert shown == [one_cycle[(begin + now) % 39] for now in range(200)]


def test_a_plan_whose_cycle_is_far_over_the_limit_is_cut_to_it() -> None:
    signal = signal_of([5, 5], limit=20.0)
    clock = Clock(signal, Timing.periodic((57, 3, 57, 3), 0, 0), begin=0.0, tick=1.0, reach=60.0)
    clock.adopt(clock.planned(0), 0)
    assert clock.schedule[:8].tolist() == [9, 3, 5, 3] * 2


def test_the_planned_schedule_catches_up_with_the_plan() -> None:
    clock = clock_of(signal_of([5, 8]))
    clock.resume(2, 30, 30)  # the plan starts this phase at 18, and ends it at 36
    assert (30 + np.cumsum(clock.planned(30))[:4]).tolist() == [38, 41, 54, 57]
