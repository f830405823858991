"""The forward model against queueing and shock-wave theory."""

import numpy as np
import pytest

from sumo_lwre.ltm.overflow import Overflow
from sumo_lwre.ltm.simulator import Simulator, State
from sumo_lwre.model.network import EXIT, Demand, Link, Movement, Network, TrafficModel
from sumo_lwre.model.plan import Plan, Timing
from sumo_lwre.model.signals import Phase, Signal

# 200 m at 10 m/s, waves at 5 m/s, 0.15 veh/m when jammed: a triangle with a capacity of 0.5 veh/s.
ROAD = {"length": 200.0, "free_flow_time": 20.0, "wave_time": 40.0, "capacity": 0.5, "storage": 30.0}


def model(movements, inflow, *, phases=(), shares=None, end=1200.0, startup_loss=0.0, **road):
    links = tuple(Link(str(i), str(i), **ROAD | road) for i in range(len(inflow)))
    signals = (Signal("s", tuple(Phase(state, seconds, 1, 1000) for state, seconds in phases)),) if phases else ()
    demand = Demand(end, np.array([inflow], float), np.array([shares or [1.0] * len(movements)]))
    return TrafficModel(Network(links, tuple(movements), signals, startup_loss), demand, 0.0, end)


def signalled(rate, green, red, **options):
    return model([Movement(0, EXIT, 0.5, signal=0)], [rate], phases=[("r", red), ("G", green)], **options)


@pytest.mark.parametrize(("rate", "green", "red"), [(0.1, 20, 40), (0.25, 36, 24), (0.3, 50, 10)])
def test_delay_and_stops_at_a_signal_are_websters_uniform_ones(rate, green, red):
    flows = Simulator(signalled(rate, green, red)).run([Plan()], interval=60)
    assert flows.queue_time[0, -1, 0] == pytest.approx(rate * red**2 / (2 * (1 - rate / 0.5)), rel=0.005)
    # Those who arrive while the last of the queue drains within a step count in part.
    assert flows.stops[0, -1, 0] == pytest.approx(rate * (red - 0.5) / (1 - rate / 0.5), rel=0.01)


def test_each_green_loses_the_startup_time():
    flows = Simulator(signalled(0.5, 20, 40, startup_loss=1.2)).run([Plan()], interval=60)
    assert flows.outflow[0, -1, 0] == pytest.approx(0.5 * (20 - 1.2), rel=1e-5)


def test_a_queue_reaches_the_entrance_with_the_shock_wave_and_leaves_it_with_the_backward_wave():
    flows = Simulator(signalled(0.25, 500, 300)).run([Plan()], interval=1)
    shock = 0.25 / (0.15 - 0.25 / 10)
    closed = np.flatnonzero(flows.inflow[0, :800, 0] < 1e-4)
    assert closed[0] == 20 + 200 / shock
    assert closed[-1] + 1 == 300 + 40
    assert flows.inflow[0, 341, 0] == pytest.approx(0.5, abs=1e-4)


def test_spillback_stops_the_link_upstream():
    chain = model([Movement(0, 1, 0.5), Movement(1, EXIT, 0.5, 0)], [0.25, 0], phases=[("r", 900), ("G", 9)])
    flows = Simulator(chain).run([Plan()], interval=1)
    assert np.flatnonzero(flows.outflow[0, :900, 0] > 1e-4)[-1] + 1 == 20 + 30 / 0.25
    assert flows.present[0, 800] == pytest.approx([30, 30], abs=1e-3)


@pytest.mark.parametrize("bay", [0.0, 2.0])
def test_a_red_turn_blocks_its_lane_once_its_bay_is_full(bay):
    movements = [Movement(0, EXIT, 0.5, 0, 0, bay=bay), Movement(0, EXIT, 0.5, 0, 1, bay=bay)]
    flows = Simulator(model(movements, [0.2], phases=[("Gr", 1000)], shares=[0.8, 0.2])).run([Plan()])
    assert flows.outflow.sum() == pytest.approx(bay * 0.8 / 0.2, abs=1e-3)


def test_movements_share_their_lanes_time():
    movements = [Movement(0, EXIT, 0.5, bay=1), Movement(0, EXIT, 0.25, bay=1)]
    flows = Simulator(model(movements, [0.5], shares=[0.5, 0.5])).run([Plan()], interval=100)
    assert flows.outflow[0, -1, 0] / 100 == pytest.approx(1 / (0.5 / 0.5 + 0.5 / 0.25), rel=0.01)


@pytest.mark.parametrize("major", [0.05, 0.15])
def test_a_minor_stream_has_about_the_capacity_that_gap_acceptance_gives(major):
    movements = [Movement(0, EXIT, 0.5), Movement(1, EXIT, 0.4, yields_to=(0,), critical_gap=4.5)]
    flows = Simulator(model(movements, [major, 0.5])).run([Plan()], interval=100)
    assert flows.outflow[0, -1, 1] / 100 == pytest.approx(0.4 * np.exp(-4.5 * major), rel=0.1)


def test_dispersion_spreads_a_platoon_but_keeps_its_mean_travel_time():
    chain = model([Movement(0, 1, 0.5), Movement(1, EXIT, 0.5)], [0, 0], free_flow_time=20.4, dispersion=3.0)
    start = State(np.array([0.5, 0.0]), np.zeros((2, 1)))
    left = Simulator(chain).run([Plan()], interval=1, start=start).outflow[0, :, 1]
    assert np.average(np.arange(len(left)), weights=left) == pytest.approx(20.4, abs=1e-3)
    assert left.max() < 0.5 / 3


def test_the_overflow_queue_nears_that_of_an_md1_server_at_high_load():
    road = model([Movement(0, EXIT, 0.5, 0)], [0.45], phases=[("G", 60)], end=3600.0)
    queue = Overflow(road).by_interval(Simulator(road).run([Plan()], interval=300))[0, 6, 0] / 300
    assert 0.65 < queue / (0.9**2 / (2 * (1 - 0.9))) < 1


def test_plans_in_a_batch_do_not_touch_each_other():
    simulator = Simulator(signalled(0.2, 30, 30))
    plans = [Plan({"s": Timing.periodic([10 + n, 30], 3 * n, 0)}) for n in range(21)]
    alone = [simulator.run([plan]).queue_time[0] for plan in plans]
    assert np.array_equal(simulator.run(plans).queue_time, alone)
    assert len({float(delay.sum()) for delay in alone}) == len(plans)


def test_ten_hours_in_float32_match_cumulative_counts_in_float64():
    rate, steps = 0.2437, 36_000
    entered, left = np.zeros(steps + 40), np.zeros(steps + 40)
    for k in range(40, steps + 40):
        entered[k] = min(rate * (k - 39), entered[k - 1] + 0.5, left[k - 40] + 30)
        left[k] = min(entered[k - 20], left[k - 1] + 0.5 * ((k - 40) % 110 >= 56))
    flows = Simulator(signalled(rate, 54, 56, end=float(steps))).run([Plan()], interval=300)
    assert flows.outflow.sum(dtype=float) == pytest.approx(left[-1], rel=1e-5)
    assert flows.occupancy.mean(dtype=float) == pytest.approx((entered - left)[40:].mean(), rel=1e-3)
