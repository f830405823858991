"""Decisions at one crossing, on traffic that is made up so that the right one is plain."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import pytest
from max_pressure import MaxPressure

from sumo_lwre.control.controller import Briefing, PolicyMaker, PolicyRunner, Shown
from sumo_lwre.control.horizon import RollingHorizon
from sumo_lwre.model.observation import Observation, Sighting
from sumo_lwre.model.plan import Plan, Timing

GREEN, RED = ("bottom0A0", 0), ("left0A0", 0)  # at A0, in its first phase


def queue(lane: tuple[str, int], count: int) -> list[Sighting]:
    return [Sighting(f"{lane}{n}", lane, 1 + 7.5 * n, 0.0) for n in range(count)]


def green_ends_at(briefing: Briefing, policy: PolicyMaker, traffic: Callable[[int], list[Sighting]]) -> int:
    controller = PolicyRunner(briefing, policy)
    for now in range(120):
        seen = Observation(now, traffic(now))
        if "y" in controller.step(now, lambda seen=seen: seen, lambda signal: Shown()).get("A0", ""):  # type: ignore[misc]
            return now
    pytest.fail("the green outlasted the cycle limit")


@pytest.mark.parametrize("policy", [RollingHorizon, MaxPressure])
def test_an_empty_green_ends_at_its_minimum(briefing: Briefing, policy: PolicyMaker) -> None:
    assert green_ends_at(briefing, policy, lambda now: queue(RED, 6)) == 5


def test_a_platoon_is_let_through_before_one_waiting_car(briefing: Briefing) -> None:
    """Its cars reach the line at 8, 10, ... 18 s. Those within about a second of it cannot stop."""

    def traffic(now: int) -> list[Sighting]:
        platoon = [Sighting(str(t), GREEN, 13.2 * (t - now), 13.2) for t in range(8, 19, 2) if 0 <= t - now < 14]
        return queue(RED, 1) + platoon

    assert 17 <= green_ends_at(briefing, RollingHorizon, traffic) <= 21


def test_a_queue_that_does_not_move_on_green_loses_it(briefing: Briefing) -> None:
    """By their numbers alone, the twelve would keep the green from the two until the cycle limit."""

    def traffic(now: int) -> list[Sighting]:
        return queue(GREEN, 12) + queue(RED, 2)

    assert green_ends_at(briefing, MaxPressure, traffic) == 120 - 3 - 5 - 3
    assert green_ends_at(briefing, RollingHorizon, traffic) < 20


def test_a_signal_without_traffic_in_the_model_runs_its_plan(briefing: Briefing) -> None:
    network = briefing.model.network
    movements = tuple(replace(m, signal=-1) if m.signal == 0 else m for m in network.movements)
    model = replace(briefing.model, network=replace(network, movements=movements))
    plan = Plan({"A0": Timing.periodic((23, 3, 10, 3), 0, 0)})
    assert green_ends_at(replace(briefing, model=model, plan=plan), RollingHorizon, lambda now: []) == 23
