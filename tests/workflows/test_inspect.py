"""What `inspect` says of scenarios whose right reading is known."""

import json
import subprocess
import sys

import pytest

from sumo_lwre.inputs.binaries import sumo_binary, sumo_environment
from sumo_lwre.workflows.inspect import inspect

RATES = {("left0A0", "B0right0"): 500, ("bottom0A0", "A0top0"): 200, ("bottom0A0", "B0right0"): 100}


def flows(begin=0, end=600, rates=RATES):
    return "".join(
        f'<flow id="f{n}" from="{a}" to="{b}" begin="{begin}" end="{end}" vehsPerHour="{rate}"/>'
        for n, ((a, b), rate) in enumerate(rates.items())
    )


@pytest.fixture
def look(make_config, tmp_path):
    def summary(demand=None, **model):
        return inspect(make_config(demand or flows(), **{"end": None, **model}), output=tmp_path / "out").summary

    return summary


def movements(summary, origin, target):
    edge = {link["id"]: link["edge"] for link in summary["links"]}
    return [m for m in summary["movements"] if (edge[m["from"]], edge.get(m["to"])) == (origin, target)]


@pytest.mark.parametrize("begin", [0, 25200])
def test_a_short_flow_has_its_rate_whenever_it_runs(look, tmp_path, begin):
    summary = look(flows(begin, begin + 300))
    assert summary["begin"] == begin
    assert summary["entries"] == pytest.approx({"left0A0": 500, "bottom0A0": 300}, rel=0.05)
    assert [signal["flow"] for signal in summary["signals"]] == pytest.approx([800, 600], rel=0.05)
    assert not (tmp_path / "out").exists()


def test_flows_and_the_vehicles_made_of_them_give_the_same_rates(make_config, tmp_path):
    config = make_config(flows(), end=None)
    command = [sumo_binary("duarouter"), "-n", "g.net.xml", "-r", "g.rou.xml", "-o", "v.rou.xml"]
    subprocess.run(command, cwd=config.parent, env=sumo_environment(), check=True, capture_output=True)
    rates = [
        [m["flow"] for m in inspect(config, routes=[config.with_name(name)], output=tmp_path).summary["movements"]]
        for name in ("g.rou.xml", "v.rou.xml", "v.rou.alt.xml")
    ]
    assert rates[1] == rates[2] == pytest.approx(rates[0], rel=0.01)


def test_split_entries_count_each_vehicle_once_and_greens_add_up(look):
    rates = {("left0A0", "B0right0"): 500, ("left0A0", "A0top0"): 120}
    options = ["-L", "2", "--turn-lanes", "1", "--turn-lanes.length", "40"]
    summary = look(flows(rates=rates), netgenerate=options)
    assert summary["entries"] == pytest.approx({"left0A0": 620}, rel=0.02)
    assert summary["signals"][0]["flow"] == pytest.approx(620, rel=0.02)
    (left,) = movements(summary, "left0A0.160.00", "A0top0")
    phases = summary["signals"][0]["phases"]
    assert left["green"] == 33 + 3 + 6
    assert all(p["shortest"] == p["longest"] for p in phases if "y" in p["state"])
    assert any("y" in p["state"] and "g" in p["state"] for p in phases)


def test_sidewalks_and_bike_lanes_are_no_car_lanes(look):
    summary = look(netgenerate=["--sidewalks.guess", "--bikelanes.guess", "--crossings.guess"])
    assert {link["lanes"] for link in summary["links"]} == {1}
    assert len(summary["links"]) == len({link["edge"] for link in summary["links"]})
    assert [signal["left_alone"] for signal in summary["signals"]] == [None, None]


def test_left_turners_yield_and_share_their_lane(look):
    summary = look(flows(rates={**RATES, ("left0A0", "A0top0"): 250, ("right0B0", "A0left0"): 700}))
    (left,), (straight,) = movements(summary, "left0A0", "A0top0"), movements(summary, "left0A0", "A0B0")
    assert left["from"] == straight["from"]
    assert movements(summary, "B0A0", "A0left0")[0] in [summary["movements"][m] for m in left["yields_to"]]


def test_the_command_names_what_is_left_alone_and_keeps_ids_as_text(make_config, cli):
    one_stage = '<phase duration="80" state="rrrrGGggrrrrGGgg"/><phase duration="10" state="rrrryyyyrrrryyyy"/>'
    config = make_config(additional=f'<tlLogic id="B0" type="static" programID="[bold]x">{one_stage}</tlLogic>')
    done = cli("inspect", config, "--detail")
    assert done.returncode == 0, done.stderr
    for text in ("1 to time, 1 left alone", "left alone: it has only one green stage", "[bold]x", "Movements"):
        assert text in done.stdout


def test_the_command_makes_demand_for_a_network_alone_and_warns(make_config, cli, tmp_path):
    config = make_config()
    config.unlink()
    done = cli("inspect", config.with_name("g.net.xml"), "-e", "0:05:00", "--json")
    assert json.loads(done.stdout)["synthetic_demand"]
    assert "Warning: NO DEMAND WAS GIVEN" in done.stderr
    assert [path.name for path in (tmp_path / "lwre-out").iterdir()] == ["synthetic.rou.xml"]


def test_the_command_refuses_bad_input_without_a_traceback(make_config, cli):
    done = cli("inspect", make_config('<trip id="t" depart="0" from="E12" to="A0B0"/>'))
    assert (done.returncode, done.stdout) == (2, "")
    assert "g.rou.xml:1: trip 't' starts on edge 'E12'" in done.stderr
    assert "Traceback" not in done.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="needs a folder that not even root can write to")
def test_no_writable_folder_is_needed(make_config, monkeypatch):
    config = make_config()
    monkeypatch.chdir("/proc")
    assert inspect(config).summary["vehicles"] == 42 + 17 + 9
    config.unlink()
    made = inspect(config.with_name("g.net.xml"), end=300)
    assert made.files == ()
    assert "the demand that was made is not kept" in made.summary["notes"][-1]
