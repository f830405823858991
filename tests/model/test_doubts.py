"""Each reason to doubt a model is named, and a sound model has none."""

import json
from pathlib import Path

import pytest

import sumo_lwre
from sumo_lwre.model.doubts import doubts_about

JUNCTION = Path(__file__).parents[1] / "cases" / "counts" / "junction.net.xml"


@pytest.fixture
def on_map(make_config):
    """Two signals with netconvert's programs, on edges that have OpenStreetMap's types."""

    def make(additional=""):
        config = make_config(additional=additional)
        net = config.with_name("g.net.xml")
        net.write_text(net.read_text().replace(' priority="-1"', ' priority="-1" type="highway.primary"'))
        return config

    return make


@pytest.fixture
def counts(tmp_path):
    def write(rows):
        (tmp_path / "c.csv").write_text("from,to,begin,end,count\n" + rows.replace("|", "\n"))
        return tmp_path / "c.csv"

    return write


@pytest.mark.parametrize("name", ["junction", "arterial", "grid", "high_street", "corridor"])
def test_the_examples_raise_none(load, example, name):
    scenario = load(example(name))
    assert (doubts_about(scenario, None), scenario.own_word) == ([], "existing")


def test_a_maps_default_programs_are_guesses_until_real_ones_are_given(load, on_map, tiny_scenario):
    assert doubts_about(tiny_scenario, None) == []
    scenario = load(on_map())
    assert "signals' programs are netconvert's guess" in doubts_about(scenario, None)[0]
    assert scenario.own_word == "guessed"
    phases = "".join(f'<phase duration="{p.duration}" state="{p.state}"/>' for p in scenario.signals[0].phases)
    scenario = load(on_map(f'<tlLogic id="A0" type="static" programID="field">{phases}</tlLogic>'))
    assert "At 1 of 2 signals (B0)" in doubts_about(scenario, None)[0]
    assert scenario.own_word != "existing"


@pytest.mark.parametrize(("vehicles", "doubted"), [(200, False), (300, True)])
def test_more_traffic_than_an_approach_can_carry_is_named_with_its_lanes(load, tiny_config, counts, vehicles, doubted):
    """One lane with 42 s of green in 90 s passes about 230 vehicles in a quarter of an hour."""
    scenario = load(tiny_config.with_name("g.net.xml"), counts=counts(f"left0A0,A0B0,0,900,{vehicles}"))
    found = doubts_about(scenario, None)
    assert len(found) == doubted
    assert all(
        text.startswith("left0A0 eastbound has 1 lane ") and "1,200 veh/h were counted" in text for text in found
    )


def test_vehicles_that_are_left_out_are_a_doubt(load, tmp_path):
    (tmp_path / "c.csv").write_text("NBT,NBU\n100,30")
    (doubt,) = doubts_about(load(JUNCTION, counts=tmp_path / "c.csv"), None)
    assert "no NBU" in doubt
    assert "30 vehicles" in doubt


def test_counts_that_sumo_cannot_drive_open_the_result(cli, tiny_config, counts, tmp_path):
    net, sheet = tiny_config.with_name("g.net.xml"), counts("left0A0,A0B0,0,300,150|bottom0A0,A0top0,0,300,20")
    assert "left0A0 eastbound has 1 lane" in cli("inspect", net, "--counts", sheet, "-e", 300).stdout.splitlines()[1]
    done = cli("run", net, "--counts", sheet, "-e", 300, "-o", "out")
    over, missed = json.loads((tmp_path / "out" / "summary.json").read_text())["doubts"]
    assert "Furthest off: left0A0 eastbound, with" in missed
    assert "bottom0A0" not in missed
    assert [line.strip(" -") for line in done.stdout.splitlines()[1:3]] == [over, missed]


def test_counts_that_sumo_drives_raise_none(tiny_config, counts, tmp_path):
    sheet = counts("left0A0,A0B0,0,900,80|bottom0A0,A0top0,0,900,60")
    assert sumo_lwre.inspect(tiny_config.with_name("g.net.xml"), counts=sheet, output=tmp_path).summary["doubts"] == []
