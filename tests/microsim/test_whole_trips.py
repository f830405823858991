"""A run that follows the window's vehicles to their arrival measures them, and the window, as plain SUMO does."""

import json
import re
import subprocess
import sys
from dataclasses import astuple, fields
from pathlib import Path

import numpy as np
import pytest

from sumo_lwre.inputs.load import load_scenario
from sumo_lwre.microsim import snapshot
from sumo_lwre.microsim.batch import simulate
from sumo_lwre.microsim.command import Recorders, run_file, sumo_arguments
from sumo_lwre.microsim.following import Arrivals
from sumo_lwre.microsim.outputs import read_recording
from sumo_lwre.microsim.process import run_sumo
from sumo_lwre.microsim.timeline import Timeline
from sumo_lwre.model.plan import Plan

SCORE = Path(__file__).resolve().parents[2] / "tools" / "yardstick" / "score.py"
EAST = '<flow id="a" from="left0A0" to="B0right0" begin="0" end="{}" vehsPerHour="{}"/>'
NORTH = '<flow id="b" from="bottom0A0" to="A0top0" begin="0" end="{}" period="exp(0.1)"/>'
WALKERS = '<personFlow id="p" begin="0" end="400" period="17"><walk from="left0A0" to="A0B0"/></personFlow>'
AT_THE_END = '<trip id="last" depart="200" from="left0A0" to="A0B0"/>'
SIDEWALKS = ("--sidewalks.guess", "--crossings.guess")
EVERYTHING = {"journeys": True, "approaches": True, "service": True}


@pytest.fixture
def run(tmp_path):
    return lambda scenario, **options: simulate(scenario, Plan(), seed=1, scratch=tmp_path / "scratch", **options)


def scored(config, *options):
    command = [sys.executable, SCORE, config, "--json", "--seeds", "1", "--whole-trips", *options]
    return json.loads(subprocess.run(command, capture_output=True, check=True).stdout)


def assert_same(one, other, but=()):
    for name in (field.name for field in fields(one) if field.name not in ("followed", *but)):
        ours, theirs = getattr(one, name), getattr(other, name)
        if name in ("by_class", "approaches", "edge_emissions_g", "junction_emissions_g"):
            assert ours.keys() == theirs.keys()
            ours, theirs = np.array(list(ours.values())), np.array([theirs[key] for key in ours])
        if name == "service" and ours:
            ours, theirs = (np.array([astuple(turn) for turn in side.turns.values()]) for side in (ours, theirs))
        is_numeric = isinstance(ours, float | np.ndarray) or name == "emissions_g"
        assert ours == (pytest.approx(theirs, rel=1e-3, abs=1e-6) if is_numeric else theirs), name


@pytest.mark.parametrize("warm_up", [0, 130])
def test_whole_trips_are_those_of_the_yardstick(make_config, run, tmp_path, warm_up):
    config = make_config(EAST.format(700, 1300) + NORTH.format(700), end=400)
    scenario = load_scenario(config, begin=warm_up, folder=tmp_path)
    window = run(scenario, whole_trips=True, approaches=True)
    whole, expected = window.whole, scored(config, "--from", str(warm_up))
    assert window.waiting > 0
    assert (whole.arrived, whole.due) == (expected["due"], expected["due"])
    assert whole.delay > 1.2 * window.delay
    for name in ("delay", "stops"):
        assert getattr(whole, name) == pytest.approx(expected[name], rel=1e-6)
    assert {edge: whole.approaches[edge].mean for edge in expected["approaches"]} == pytest.approx(
        expected["approaches"]
    )
    for pollutant in ("CO2", "NOx", "HC"):
        assert whole.emitted(pollutant) / whole.due == pytest.approx(expected[pollutant], rel=1e-6)
    # The parts by edge are estimates, and lack the junctions' emissions.
    assert whole.time_loss.sum() + whole.entry_delay.sum() == pytest.approx(whole.delay * whole.due, rel=0.03)
    assert whole.emitted("CO2", whole.edges) == pytest.approx(0.96 * whole.emitted("CO2"), rel=0.04)
    if not warm_up:
        put_off = whole.emitted("CO2") - window.emitted("CO2")
        assert window.emitted_after("CO2") == pytest.approx(put_off, rel=0.05)
        edge = ("left0A0",)
        assert window.emitted_after("CO2", edge) == pytest.approx(
            whole.emitted("CO2", edge) - window.emitted("CO2", edge)
        )


@pytest.mark.parametrize(
    ("demand", "made"),
    [
        (EAST.format(500, 1700) + NORTH.format(500), {"end": 250, "options": {"time-to-teleport": 25}}),
        (EAST.format(500, 700) + WALKERS, {"end": 240, "netgenerate": SIDEWALKS, "options": {"step-length": 0.5}}),
        ('<flow id="a" from="left0A0" to="B0right0" number="40"/>' + AT_THE_END, {"end": 200}),
    ],
    ids=["jammed, with a short last interval", "walkers", "a flow that is spread over the run"],
)
def test_following_leaves_the_window_as_it_was(make_config, run, tmp_path, demand, made):
    scenario = load_scenario(make_config(demand, **made), folder=tmp_path)
    followed, plain = run(scenario, whole_trips=True, **EVERYTHING), run(scenario, **EVERYTHING)
    assert_same(followed, plain)
    assert plain.whole is plain
    assert plain.emitted_after("CO2") == 0 < followed.emitted_after("CO2")
    assert followed.whole.arrived == followed.whole.due > followed.arrived


@pytest.fixture(scope="module")
def followed(tiny_scenario, tmp_path_factory):
    scratch = tmp_path_factory.mktemp("scratch")
    return simulate(tiny_scenario, Plan(), seed=1, scratch=scratch, whole_trips=True, journeys=True)


def test_sumo_may_end_once_the_last_has_arrived_and_the_figures_stay(tiny_scenario, followed, tmp_path):
    wanted = Recorders(whole_trips=True, journeys=True)
    run_sumo(tiny_scenario, sumo_arguments(tiny_scenario, Plan(), tmp_path, 1, wanted), tmp_path)
    assert_same(read_recording(tiny_scenario, Plan(), tmp_path, 1, wanted).whole, followed.whole)
    arrivals, closing = Arrivals(tmp_path, Timeline.of(tiny_scenario, whole_trips=True)), followed.whole.end
    assert closing < followed.end + 300
    # SUMO's files are played back, trip by trip, with no word from its log.
    trips = run_file(tmp_path, "trips")
    lines = trips.read_text().splitlines(keepends=True)
    trips.write_text("")
    for line in lines:
        with trips.open("a") as stream:
            stream.write(line)
        if arrivals.complete(0):
            break
    assert closing < float(re.search(r' arrival="([\d.]+)"', line)[1]) < closing + 60


def test_a_run_that_was_ended_too_soon_is_made_again(tiny_scenario, followed, run, monkeypatch):
    monkeypatch.setattr(Arrivals, "complete", lambda self, logged: logged > 0)
    assert_same(run(tiny_scenario, whole_trips=True, journeys=True).whole, followed.whole)


def test_nobody_is_followed_for_over_half_an_hour(make_config, run, tmp_path):
    parked = '<trip id="p" depart="0" from="left0A0" to="A0B0"><stop lane="A0B0_0" duration="9000"/></trip>'
    whole = run(load_scenario(make_config(parked, end=100), folder=tmp_path), whole_trips=True).whole
    assert (whole.end, whole.driving) == (1900, 1)


def test_a_sumo_that_saves_no_time_loss_takes_a_second_run(tiny_scenario, tiny_recording, followed, run, monkeypatch):
    monkeypatch.setattr(snapshot, "_TIME_LOSS", 6)  # the last action's time, which older versions have in its place
    found = run(tiny_scenario, whole_trips=True, journeys=True)
    assert_same(found, tiny_recording)
    assert_same(found.whole, followed.whole)
