"""Batch runs measure what plain SUMO measures, and fail with the right error."""

import os
import signal
import threading
import time
from collections import Counter
from dataclasses import replace

import numpy as np
import psutil
import pytest

from sumo_lwre.convert.programs import programs_xml
from sumo_lwre.inputs.load import load_scenario
from sumo_lwre.microsim import process
from sumo_lwre.microsim.batch import RunTimeoutError, simulate
from sumo_lwre.model.errors import EngineError, InputError
from sumo_lwre.model.plan import Plan, Timing

EAST = ("left0A0", "A0B0", "B0right0")
FLOW = '<flow id="a" from="left0A0" to="B0right0" begin="0" end="{end}" vehsPerHour="{rate}" {more}/>'
DETECTOR = '<inductionLoop id="d" lane="A0B0_0" pos="9" period="60" file="{}"/>'


def flow(rate=600, end=3600, more=""):
    return FLOW.format(rate=rate, end=end, more=more)


@pytest.fixture
def load(tmp_path):
    return lambda config: load_scenario(config, folder=tmp_path / "out")


@pytest.fixture
def run(tmp_path):
    return lambda scenario, **options: simulate(
        scenario, Plan(), **{"seed": 1, "scratch": tmp_path / "scratch", **options}
    )


@pytest.mark.parametrize(
    ("demand", "options"),
    [
        (flow(), {}),
        (flow(), {"step-length": 0.5, "emissions.volumetric-fuel": "true", "human-readable-time": "true"}),
        (flow(2500), {"random-depart-offset": 30}),
        (flow(900), {"device.glosa.probability": 0.5}),
    ],
    ids=["plain", "other units", "jammed, with jitter", "devices drawn at random"],
)
def test_a_run_measures_what_the_yardstick_does(make_config, load, run, yardstick, demand, options):
    config = make_config(demand, options=options)
    recording, expected = run(load(config)), yardstick(config)
    for name in ("delay", "stops", "due", "waiting", "teleports"):
        assert getattr(recording, name) == pytest.approx(expected[name], rel=1e-9), name
    assert recording.emissions_g["CO2"] / recording.due == pytest.approx(expected["CO2"], rel=0.01)
    # Burning a gram of petrol gives about 3.1 g of CO2; a millilitre would give 2.3.
    assert recording.emissions_g["CO2"] / recording.emissions_g["fuel"] == pytest.approx(3.1, abs=0.1)


def test_a_plan_runs_as_its_file_does(tiny_config, tiny_scenario, tiny_recording, yardstick, tmp_path):
    plan = Plan({"A0": Timing.periodic([12, 3, 22, 3], 7, 0)})
    (tmp_path / "plan.add.xml").write_text(programs_xml(tiny_scenario, plan))
    delay = simulate(tiny_scenario, plan, seed=1, scratch=tmp_path, emissions=False).delay
    assert delay == pytest.approx(yardstick(tiny_config, tmp_path / "plan.add.xml")["delay"])
    assert delay != pytest.approx(tiny_recording.delay)


def test_a_lone_vehicle_is_counted_once_on_each_edge(make_config, load, run):
    demand = '<vType id="t" sigma="0" speedDev="0" maxSpeed="10"/>'
    demand += '<trip id="v" type="t" depart="45" departSpeed="10" from="left0A0" to="B0right0"/>'
    scenario = load(make_config(demand, end=None))
    recording = run(scenario, interval=1000, journeys=True)
    middle, length = recording.edges.index("A0B0"), scenario.roads.edges["A0B0"].length
    assert recording.left[0, recording.columns(EAST)].tolist() == [1, 1, 1]
    assert recording.left.sum() == 3
    assert recording.distance[0, middle] == pytest.approx(length, abs=0.1)
    assert recording.occupancy[0, middle] * recording.end == pytest.approx(length / 10, abs=0.1)
    (journey,) = recording.journeys
    assert (journey.depart, journey.vehicle_type, journey.edges, len(journey.exit_times)) == (45, "t", EAST, 3)


def test_without_emissions_the_traffic_is_the_same(tiny_scenario, tiny_recording, run):
    recording = run(tiny_scenario, emissions=False)
    assert not recording.emissions_g and not recording.edge_emissions_g and not recording.journeys
    assert recording.delay == tiny_recording.delay
    np.testing.assert_allclose(recording.occupancy, tiny_recording.occupancy, atol=0.01)


def test_the_delay_by_edge_adds_up(make_config, load, run):
    recording = run(load(make_config(flow(2500))), emissions=False)
    assert recording.waiting > 50
    assert np.flatnonzero(recording.entry_delay).tolist() == recording.columns(("left0A0",))
    inside = recording.delay * recording.due - recording.entry_delay.sum()
    assert recording.time_loss.sum() == pytest.approx(inside, rel=0.02)


def test_journeys_hold_the_vehicles_that_never_entered(make_config, load, run):
    demand = flow(3600) + (
        '<route id="r" edges="left0A0 A0top0"/><flow id="r" route="r" begin="0" end="3600" period="10"/>'
        '<trip id="late" depart="200" from="left0A0" to="B0top1"/>'
        '<trip id="via" depart="201" from="left0A0" via="A0bottom0" to="B0right0"/>'
        '<trip id="zone" depart="202" fromJunction="left0" toJunction="bottom1"/>'
    )
    recording = run(load(make_config(demand, options={"junction-taz": "true"})), journeys=True)
    assert recording.waiting > 200
    assert Counter(journey.edges for journey in recording.journeys) == {
        EAST: 300,
        ("left0A0", "A0top0"): 30,
        ("left0A0", "A0B0", "B0top1"): 1,
        ("left0A0", "A0bottom0", "bottom0A0", "A0B0", "B0right0"): 1,
        ("left0A0", "A0B0", "B0bottom1"): 1,
    }
    assert [journey.depart for journey in recording.journeys if journey.edges == EAST] == list(range(300))


def test_vehicles_behind_a_blocked_entry_get_a_route(make_config, load, run):
    """The flows' vehicles are made in the last step, so SUMO's saved state has only their waypoints."""
    demand = (
        '<trip id="parked" depart="0" from="left0A0" to="B0right0">'
        '<stop lane="left0A0_0" endPos="7" until="999"/></trip>'
        '<trip id="routed" depart="250" from="left0A0" to="A0top0"/>'
        '<flow id="alike" begin="299" period="9" from="left0A0" to="B0right0"/>'
        '<flow id="other" begin="299" period="9" from="left0A0" via="A0bottom0" to="B0top1"/>'
        '<flow id="zone" begin="299" period="9" fromJunction="left0" toJunction="bottom1"/>'
    )
    recording = run(load(make_config(demand, options={"junction-taz": "true"})), journeys=True)
    assert recording.waiting == 4
    assert {(journey.depart, journey.edges) for journey in recording.journeys} == {
        (0, EAST),
        (250, ("left0A0", "A0top0")),
        (299, EAST),
        (299, ("left0A0", "A0bottom0", "bottom0A0", "A0B0", "B0top1")),
        (299, ("left0A0", "A0B0", "B0bottom1")),
    }


def test_an_empty_run_is_all_zeros(tiny_scenario, run):
    recording = run(replace(tiny_scenario, routes=()), journeys=True)
    assert (recording.due, recording.delay, recording.emissions_g["CO2"], recording.journeys) == (0, 0, 0, ())
    assert recording.occupancy.shape == (5, len(tiny_scenario.roads.edges))


def test_an_electric_fleet_occupies_road_and_emits_nothing(make_config, load, run):
    recording = run(load(make_config('<vType id="e" emissionClass="Energy/unknown"/>' + flow(more='type="e"'))))
    assert recording.emissions_g["CO2"] == 0
    assert recording.occupancy.sum() > 10


@pytest.mark.parametrize("name", ["with space é", "a,b", "TIME TIME", "100%20"])
def test_the_scenarios_own_outputs_land_in_scratch(make_config, load, run, tmp_path, name):
    home = tmp_path / name
    outputs = DETECTOR.format("trips.xml") + f'<edgeData id="traffic" file="{tmp_path / "absolute.xml"}"/>'
    config = make_config(flow(), additional=outputs, options={"summary-output": "summary.xml"}, folder=home)
    scenario, before = load(config), set(tmp_path.rglob("*"))
    assert run(scenario, scratch=home / name, journeys=True).due == 50
    assert set(tmp_path.rglob("*")) == before | {home / name}


def test_a_gridlock_without_an_end_still_ends(make_config, load, run, monkeypatch):
    monkeypatch.setattr(process, "STANDSTILL_SECONDS", 200)
    red = '<tlLogic id="B0" programID="red" type="static"><phase duration="9" state="rrrrrrrrrrrrrrrr"/></tlLogic>'
    scenario = load(make_config(flow(end=60), additional=red, options={"time-to-teleport": -1}))
    recording = run(replace(scenario, end=None), emissions=False)
    assert recording.due == 10
    assert 250 <= recording.end <= 300
    assert recording.left[:, recording.edges.index("A0B0")].sum() == 0


def test_files_that_sumo_refuses_are_bad_input(tiny_scenario, run, tmp_path):
    (tmp_path / "bad.add.xml").write_text('<additional><busStop id="s" lane="nowhere_0"/></additional>')
    with pytest.raises(InputError, match=r"(?s)g\.sumocfg.*nowhere_0"):
        run(replace(tiny_scenario, additional=(tmp_path / "bad.add.xml",)))


@pytest.fixture
def endless(tiny_scenario):
    return replace(tiny_scenario, end=1e9)


def signal_sumo_once_running(number):
    def send():
        while not (found := [p for p in psutil.Process().children() if p.name() == "sumo" and p.open_files()[2:]]):
            time.sleep(0.01)
        os.kill(found[0].pid, number)

    threading.Thread(target=send, daemon=True).start()


@pytest.mark.parametrize(
    ("number", "message"),
    [(signal.SIGKILL, r"crashed \(Killed"), (signal.SIGTERM, "told to stop"), (signal.SIGSTOP, "hung")],
)
def test_a_sumo_that_dies_or_hangs_is_an_engine_error(endless, run, monkeypatch, number, message):
    if number == signal.SIGSTOP:
        monkeypatch.setattr(process, "HANG_SECONDS", 2)
    signal_sumo_once_running(number)
    with pytest.raises(EngineError, match=message) as caught:
        run(endless)
    assert not isinstance(caught.value, RunTimeoutError)
    assert not [child for child in psutil.Process().children() if child.name() == "sumo"]


def test_a_timeout_has_an_error_of_its_own(endless, run, tmp_path):
    with pytest.raises(RunTimeoutError):
        run(endless, timeout=0.2)
    assert not list((tmp_path / "scratch").iterdir())
