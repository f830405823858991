"""Sub-networks around groups of signals."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import pytest

from sumo_lwre.ltm.restrict import approaches, catchments, group_signals, mean_demand, restrict
from sumo_lwre.ltm.simulator import Simulator
from sumo_lwre.model.network import UNSIGNALLED, TrafficModel
from sumo_lwre.model.plan import Plan

Make = Callable[..., TrafficModel]


def test_a_part_with_frozen_boundaries_has_the_flows_of_the_whole(arterial: Make) -> None:
    model = arterial(4, main=0.2, seconds=400, swap=True)
    whole = Simulator(model).run([Plan()], interval=1.0)
    part = restrict(model, [2, 3, 4, 5], whole, mean_demand(model, whole.seconds))
    alone = Simulator(part.model).run([Plan()], interval=1.0)
    assert alone.outflow.sum() > 100
    assert alone.outflow == pytest.approx(whole.outflow[:, :, 2:6], abs=1e-4)


def test_groups_are_neighbours_and_the_most_urgent_comes_first(arterial: Make) -> None:
    network = arterial(6).network
    groups = group_signals(network, approaches(network, range(6)), {0: 2, 1: 1, 2: 1, 3: 1, 4: 1, 5: 9}, 3)
    assert groups == [[5, 4, 3], [0, 1, 2]]


def test_a_catchment_ends_at_the_signal_before(arterial: Make) -> None:
    network = arterial(3).network
    movements = [replace(m, signal=UNSIGNALLED) if m.signal == 1 else m for m in network.movements]
    assert catchments(replace(network, movements=tuple(movements)), [4]) == {4: 4, 2: 4}
