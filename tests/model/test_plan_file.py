"""plan.json round-trips, stays readable, and is refused where it does not fit."""

import json
import xml.etree.ElementTree as ET
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sumo_lwre.model.actuation import Green
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.goals import Cap
from sumo_lwre.model.plan import Block, Plan, Timing
from sumo_lwre.model.plan_file import plan_json, read_plan

FORMAT_1 = Path(__file__).with_name("plan-v1.json")
FORMAT_2 = FORMAT_1.with_name("plan-v2.json")
TIMING = Timing(-7, (Block(3, (12, 3, 22, 3)), Block(1, (9.5, 3, 30, 3))))
GREENS = st.floats(5, 55)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_format_1_stays_readable(tiny_scenario, tmp_path, encoding):
    (tmp_path / "plan.json").write_text(FORMAT_1.read_text(), encoding=encoding)
    assert read_plan(tmp_path, tiny_scenario) == Plan({"A0": TIMING}, (Cap("NOx", ("A0B0",), 12.5),))


@settings(max_examples=30, derandomize=True, database=None, deadline=None)
@given(st.lists(st.tuples(GREENS, st.just(3), GREENS, st.just(3)), min_size=1, max_size=5), st.floats(0, 15), GREENS)
def test_any_safe_plan_round_trips(tiny_scenario, tmp_path_factory, cycles, early, grams):
    plan = Plan({"B0": Timing.from_cycles(-early, cycles)}, (Cap("CO2", (), grams),))
    path = tmp_path_factory.getbasetemp() / "round-trip.json"
    path.write_text(plan_json(plan, tiny_scenario))
    assert read_plan(path, tiny_scenario) == plan


@pytest.mark.parametrize("begin", [-100, 50, 113, 1000])
def test_in_another_window_the_switches_keep_their_times(tiny_scenario, begin):
    timing = read_plan(FORMAT_1, replace(tiny_scenario, begin=begin)).timings["A0"]
    longer = Timing(-127, (Block(6, TIMING.blocks[0].durations), TIMING.blocks[1]))
    assert begin - timing.blocks[0].cycle < timing.start <= begin
    assert timing.phases(begin, 400).tolist() == longer.phases(begin, 400).tolist()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"format_version": 1', '"format_version": 5', "is in format 5, but this release reads formats up to 4"),
        ('"format_version": 1,', "", "is not a plan file"),
        ('"timings"', '"relations"', "is not a plan file; it lacks timings"),
        ('"A0"', '"J7"', "was made for another network: g.net.xml has no signal 'J7'"),
        ('"B0"', '"J8"', "has no signal 'J8'"),
        ("GGggrrrrGGggrrrr", "GGGgrrrrGGGgrrrr", "the states of signal 'A0' are not those that it runs here"),
        ('"A0B0"', '"E1"', "it caps edge 'E1'"),
        ("22.0, 3.0", "22.0, 1.0", "is not safe: signal 'A0': phase 3 lasts 1 s, outside 3 to 3 s"),
        ("30.0", "110.0", "a cycle of 125.5 s is over the limit"),
        ("30.0, 3.0", "30.0", "has 4 phases, but the plan times 3"),
        ("30.0", "NaN", "timings.A0.blocks.1.durations.2"),
        ('"repeats": 3', '"repeats": 900000000', "reaches more than 15 days"),
        ('"caps"', '"cap"', "cap: Extra inputs are not permitted"),
        ('"start": -7.0,', '"start": -7.0, "start": 0,', "has the key 'start' twice"),
        ('"kept"', "kept", "plan.json:14: is not valid JSON"),
        ('["B0"]', "[" * 100_000, "is nested too deeply"),
    ],
    ids=lambda text: text[:20],
)
def test_a_plan_that_does_not_fit_is_refused(tiny_scenario, tmp_path, old, new, message):
    (tmp_path / "plan.json").write_text(FORMAT_1.read_text().replace(old, new))
    with pytest.raises(InputError, match=r"^plan\.json") as caught:
        read_plan(tmp_path / "plan.json", tiny_scenario)
    assert message in str(caught.value)


def test_a_signal_that_is_left_alone_cannot_be_timed(tiny_scenario):
    signals = (replace(tiny_scenario.signals[0], left_alone="it is switched off"), tiny_scenario.signals[1])
    with pytest.raises(InputError, match="left alone here because it is switched off"):
        read_plan(FORMAT_1, replace(tiny_scenario, signals=signals))


def test_format_2_stays_readable(make_config, load, tmp_path):
    """A0 is a NEMA controller, and B0 a static signal that is given detectors."""
    lanes = ("-L", "2", "--turn-lanes", "1", "--turn-lanes.length", "60", "--no-turnarounds")
    static = ET.parse(make_config(netgenerate=lanes).with_name("g.net.xml")).find("tlLogic[@id='B0']")
    static.set("programID", "static")
    nema = ("--tls.default-type", "NEMA", *lanes)
    scenario = load(make_config(netgenerate=nema, additional=ET.tostring(static, encoding="unicode")))
    plan = read_plan(FORMAT_2, scenario)
    assert plan.timings["A0"].control.greens[0] == Green("1", 5, 14, 1.5)
    assert plan.timings["B0"].control.zones.seconds == 2.5
    assert plan_json(plan, scenario) == FORMAT_2.read_text()


def test_format_1_is_written_again_whole_as_format_2(tiny_scenario):
    written = json.loads(plan_json(read_plan(FORMAT_1, tiny_scenario), tiny_scenario))
    assert written == json.loads(FORMAT_1.read_text()) | {"format_version": 2}
