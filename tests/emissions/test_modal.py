"""The modal model and the LWR solution, against closed forms."""

from __future__ import annotations

import numpy as np
import pytest
from paper.stops import stops_per_vehicle

from sumo_lwre.emissions.link_samples import boundary_flows, sample_link
from sumo_lwre.emissions.modal import aggregate_rate, hydrocarbon_rate, modal_emissions, power_demand
from sumo_lwre.emissions.moskowitz import Surface, surface
from sumo_lwre.ltm.simulator import Simulator
from sumo_lwre.model.network import EXIT, Demand, Link, Movement, Network, TrafficModel
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.signals import Phase, Signal

LINK = Link("a", "a", 400.0, 30.0, 90.0, 4 / 3, 160.0)
SPEED, JAM, CRUISING = 40 / 3, 0.4, 70.72


def behind_a_red(flow: float, red: range, seconds: int = 300, resolution: float = 1.0) -> Surface:
    supply = np.where(np.isin(np.arange(seconds), red), 0.0, LINK.capacity)
    entered, left = boundary_flows(LINK, np.full((1, seconds), flow), supply[None])
    return surface(LINK, entered[0], left[0], 1.0, resolution=resolution)


def model(flow: float, *phases: tuple[str, float]) -> TrafficModel:
    signal = Signal("s", tuple(Phase(state, seconds, seconds, seconds) for state, seconds in phases))
    network = Network((LINK,), (Movement(0, EXIT, LINK.capacity, 0),), (signal,))
    return TrafficModel(network, Demand(300.0, np.array([[flow]]), np.ones((1, 1))), 0.0, 300.0)


def test_rates_of_standing_cruising_and_braking() -> None:
    rates = hydrocarbon_rate(power_demand([0, SPEED, SPEED], [0, 0, -2]))
    assert rates == pytest.approx([52.8, CRUISING, 52.8], abs=0.005)


def test_power_is_force_times_speed() -> None:
    extra = power_demand(10, 1.5, grade=0.04, mass=1000) - power_demand(10, 0)
    assert extra == pytest.approx(1000 * (1.5 + 9.81 * 0.04) * 10 / 1000)


def test_the_queue_grows_at_the_speed_of_the_shock() -> None:
    solution = behind_a_red(0.5, range(100, 160))
    shock = 0.5 / (JAM - 0.5 / SPEED)
    standing = np.clip((solution.density[160] - 0.5 / SPEED) / (JAM - 0.5 / SPEED), 0, 1).sum() * solution.cell
    assert standing == pytest.approx(60 * shock)
    assert solution.speed[160, [0, -1]] == pytest.approx([SPEED, 0])
    assert solution.acceleration[130].min() < -1 < 1 < solution.acceleration[170].max()


def test_stops_count_the_vehicles_that_meet_the_queue() -> None:
    """The queue's tail and the wave of the green meet after r / (1 - q / C) seconds' worth of arrivals."""
    stopped, passed = 0.5 * 60 / (1 - 0.5 / LINK.capacity), 0.5 * 270
    assert stops_per_vehicle(behind_a_red(0.5, range(100, 160), resolution=0.25)) == pytest.approx(
        stopped / passed, abs=0.015
    )
    assert stops_per_vehicle(behind_a_red(0.5, range(0))) == 0


def test_free_flow_and_a_full_jam_emit_in_proportion_to_occupancy() -> None:
    assert aggregate_rate(behind_a_red(0.5, range(0)))[100] == pytest.approx(15 * CRUISING, rel=1e-4)
    assert aggregate_rate(behind_a_red(1.0, range(300)))[-1] == pytest.approx(160 * 52.8)


def test_a_climb_adds_its_work() -> None:
    free = model(0.5, ("G", 300))
    hours = 0.5 * (30 * 300 - 30**2 / 2) / 3600
    assert modal_emissions(free, Plan()) == pytest.approx({"a": hours * CRUISING}, rel=1e-3)
    climbing = CRUISING + 4.2 * 1.2 * SPEED * 9.81 * 0.03
    assert modal_emissions(free, Plan(), grades={"a": 0.03})["a"] == pytest.approx(hours * climbing, rel=1e-3)


def test_the_single_link_is_the_forward_model() -> None:
    flows = Simulator(model(LINK.capacity, ("G", 30), ("r", 70))).run([Plan()], interval=1.0)
    green = (np.arange(300) % 100 < 30) * LINK.capacity
    entered, left = boundary_flows(LINK, np.full((1, 300), LINK.capacity), green[None])
    assert flows.outside_time.sum() > 0
    assert left[0] == pytest.approx(flows.outflow[0, :, 0], abs=1e-3)
    assert entered[0] == pytest.approx(flows.inflow[0, :, 0], abs=1e-3)


def test_the_regression_is_the_papers() -> None:
    occupancy, rate = (samples.ravel() for samples in sample_link(LINK, runs=30))
    assert np.polyfit(occupancy, rate, 1)[0] == pytest.approx(52.31, rel=0.1)
    assert np.corrcoef(occupancy, rate)[0, 1] ** 2 >= 0.95
