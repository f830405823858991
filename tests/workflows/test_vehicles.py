"""Every vehicle is accounted for, in scenarios that plain SUMO runs."""

import gzip
import json
from pathlib import Path

import pytest

import sumo_lwre
from sumo_lwre.model.errors import InputError

CASES = Path(__file__).parents[1] / "cases"
FATES = ("arrived", "driving", "waiting", "discarded")
FLOW = '<flow id="a" from="left0A0" to="B0right0" period="10" type="t"/>'


@pytest.mark.parametrize(
    ("case", "vehicles", "note"),
    [
        ("triggered-vehicles", 150, ""),
        ("discarded-vehicles", 667, "'max-depart-delay' is not used"),
        ("person-trips-by-car", 195, ""),
        ("ignored-stop-error", 164, "r.rou.xml:4: stop of trip 'bus' is at busStop 'deleted'"),
        ("stop-with-jump", 31, ""),
    ],
)
def test_the_vehicles_due_are_those_of_plain_sumo(case, vehicles, note, tmp_path):
    summary = sumo_lwre.inspect(CASES / case / "s.sumocfg", output=tmp_path).summary
    assert summary["vehicles"] == sum(summary["own_programs"][fate] for fate in FATES) == vehicles
    assert [note in said for said in summary["notes"]] == [True] * bool(note)


@pytest.mark.parametrize("case", ["triggered-vehicles", "discarded-vehicles"])
def test_the_delay_is_the_yardsticks(case, yardstick, tmp_path):
    summary = sumo_lwre.run(CASES / case / "s.sumocfg", seed=1, output=tmp_path).summary
    expected = yardstick(CASES / case / "s.sumocfg")
    assert (summary["delay"], summary["waiting"]) == (pytest.approx(expected["delay"]), expected["waiting"])
    assert sum(summary[fate] for fate in FATES) == expected["due"]


def test_run_takes_the_configurations_seed(tmp_path):
    summary = sumo_lwre.run(CASES / "seed-in-configuration" / "s.sumocfg", output=tmp_path).summary
    assert (summary["seed"], summary["vehicles"]) == (7, 50)


def test_person_trips_in_an_additional_file_are_demand(tmp_path):
    files = [CASES / "person-trips-by-car" / "r.rou.xml"]
    summary = sumo_lwre.inspect(CASES / "cross.net.xml", additional=files, end=900, output=tmp_path).summary
    assert (summary["vehicles"], summary["synthetic_demand"]) == (195, False)


def test_a_vehicle_that_jumps_enters_the_model_anew_and_the_scenario_is_timed(counted_work, tmp_path):
    config = CASES / "stop-with-jump" / "s.sumocfg"
    assert set(sumo_lwre.inspect(config, output=tmp_path).summary["entries"]) == {"left0A0", "top0A0"}
    with counted_work(rounds=1) as options:
        measured = sumo_lwre.optimize(config, output=tmp_path, method="search", **options).summary["measured"]
    assert measured["delay"]["after"] < measured["delay"]["before"]
    assert sum(measured[fate]["after"] for fate in FATES) == pytest.approx(measured["vehicles"]["after"])
    assert measured["vehicles"]["after"] == 31


def test_a_car_kept_out_from_the_first_second_is_waiting_unlike_one_without_a_driver(make_config, tmp_path):
    way = 'from="left0A0" to="A0top0"'
    demand = f'<trip id="parked" depart="0" {way}><stop lane="left0A0_0" endPos="7" until="999"/></trip>'
    demand += f'<trip id="behind" depart="0" {way}/><trip id="idle" depart="triggered" {way}/>'
    demand += (
        f'<trip id="manned" depart="triggered" {way}/><person id="p" depart="0"><ride {way} lines="manned"/></person>'
    )
    summary = sumo_lwre.inspect(make_config(demand), output=tmp_path).summary
    assert (summary["vehicles"], summary["own_programs"]["waiting"]) == (3, 2)


def test_a_type_that_switches_off_devices_is_measured_like_any_other(make_config, tmp_path):
    switches = '<param key="has.emissions.device" value="false"/><param key="device.tripinfo.probability" value="0"/>'
    config = make_config(FLOW, additional='<include href="types.xml.gz"/>', folder=tmp_path / "a,b")
    summaries = []
    for params in ("", switches):
        text = f'<additional><vType id="t">{params}</vType></additional>'
        config.with_name("types.xml.gz").write_bytes(gzip.compress(text.encode()))
        summaries.append(json.dumps(sumo_lwre.run(config, output=tmp_path / "c,d").summary))
    assert summaries[0] == summaries[1]


def test_a_calibrator_alone_is_demand(make_config, tmp_path):
    calibrator = '<route id="r" edges="left0A0 A0B0"/><calibrator id="c" edge="left0A0" pos="9">'
    calibrator += '<flow begin="0" end="300" vehsPerHour="360" route="r"/></calibrator>'
    config = make_config(additional=calibrator, options={"route-files": None})
    assert sumo_lwre.inspect(config, output=tmp_path).summary["vehicles"] == pytest.approx(30, abs=1)


def test_what_only_sumo_finds_is_given_its_file_and_line(make_config, tmp_path):
    config = make_config('\n\n<flow id="f" from="left0A0" to="A0top0" period="9" departLane="4"/>')
    with pytest.raises(InputError, match=r"g\.rou\.xml:3: Error: .*'f\.0'"):
        sumo_lwre.inspect(config, output=tmp_path)
