"""`build` and `optimize` on Synchro files, as an engineer uses them."""

import csv
import re
import xml.etree.ElementTree as ET
from collections import Counter
from itertools import pairwise

import pytest
from synchro_example import PRETIMED, Controller, synchro_text

import sumo_lwre
from sumo_lwre.model.errors import InputError

WALKS = {"Walk": {4: 7, 8: 7}, "DontWalk": {4: 19, 8: 19}}
TWO_PHASES = Controller([[{2: 60}, {6: 60}], [{4: 60}, {8: 60}]], start=20, kind=PRETIMED, records=WALKS)


def written(tmp_path, junctions):
    (tmp_path / "am.csv").write_text(synchro_text(junctions))
    return tmp_path / "am.csv"


def turns_in_window(result):
    """Count the window's vehicles by type and by the roads between which they turn."""
    root, turns = ET.parse(result.scenario.with_name("volumes.rou.xml")), Counter()
    routes = {route.get("id"): re.findall(r"\d+-\d+", route.get("edges")) for route in root.iter("route")}
    for vehicle in root.iter("vehicle"):
        if result.summary["begin"] <= float(vehicle.get("depart")) < result.summary["end"]:
            turns.update((vehicle.get("type"), *pair) for pair in pairwise(routes[vehicle.get("route")]))
    return turns


def test_volumes_become_whole_routes_with_their_growth_and_trucks(crossroads, tmp_path):
    first = crossroads(TWO_PHASES, EBT={"Volume": 400, "Growth": 150, "HeavyVehicles": 10, "PHF": 0.75})
    source = written(tmp_path, [first, crossroads(TWO_PHASES)])
    hour = turns_in_window(sumo_lwre.build(source, output=tmp_path / "hour"))
    assert (hour[None, "100-1", "1-2"], hour["counted_truck", "100-1", "1-2"]) == (540, 60)
    assert hour[None, "1-2", "2-101"] == 196
    quarter = turns_in_window(sumo_lwre.build(source, output=tmp_path / "quarter", peak_quarter=True))
    assert quarter[None, "100-1", "1-2"] + quarter["counted_truck", "100-1", "1-2"] == 600 / 0.75 / 4


def test_bays_have_their_length_and_opposite_ones_face_each_other(crossroads, tmp_path):
    source = written(tmp_path, [crossroads(TWO_PHASES, EBL={"Storage": 250}, EBR={"Lanes": 1, "Storage": 100})])
    net = ET.parse(sumo_lwre.build(source, output=tmp_path / "out").scenario.with_name("scenario.net.xml"))
    edges = {edge.get("id"): edge.findall("lane") for edge in net.iter("edge")}
    pieces = [edges[name] for name in ("100-1.1", "100-1.2", "100-1")]
    assert [len(lanes) for lanes in pieces] == [1, 2, 3]
    assert [float(lanes[0].get("length")) for lanes in pieces[1:]] == [45.72, 30.48]
    assert {edges[name][-1].get("shape").rpartition(",")[2].lstrip("-") for name in ("100-1", "101-1")} == {"0.00"}


def test_optimize_hands_back_one_timing_that_keeps_the_walk_times(crossroads, counted_work, tmp_path):
    source = written(tmp_path, [crossroads(TWO_PHASES, EBT={"Volume": 600})])
    scenario = sumo_lwre.build(source, output=tmp_path / "built", warm_up=60).scenario
    with counted_work(rounds=0, checks=6) as options:
        result = sumo_lwre.optimize(scenario, end=460, output=tmp_path / "plan", **options | {"workers": 1})
    (block,) = result.plan.timings["1"].blocks
    rows = {
        row[0]: row[2:] for row in csv.reader((tmp_path / "plan" / "plan.utdf.csv").read_text().splitlines()) if row
    }
    assert float(rows["Cycle Length"][0]) == block.cycle < 120
    assert 26 <= float(rows["MaxGreen"][3]) < 55


@pytest.fixture
def on_network(crossroads, tool, tmp_path):
    """Builds a file that has only lanes and timings on a network of one junction, A0."""
    grid = "--grid --grid.number 1 --grid.attach-length 250 --tls.set A0 -o town.net.xml"
    tool("netgenerate", *grid.split())
    text = synchro_text([crossroads(Controller([[{2: 50}, {6: 50}], [{4: 30}, {8: 30}]], start=11))])
    (tmp_path / "am.csv").write_text(text[text.index("[Lanes]") :])
    return lambda **options: sumo_lwre.build(
        tmp_path / "am.csv", network=tmp_path / "town.net.xml", output=tmp_path / "out", **options
    )


def test_a_file_without_geometry_times_the_users_network(on_network, load):
    scenario = load(on_network(match=["1=A0"]).scenario)
    (signal,) = scenario.signals
    link = next(w.link_index for w in scenario.roads.connections if w.from_edge == "left0A0" and w.direction == "s")
    assert (signal.rings.cycle, signal.rings.start) == (80, pytest.approx(11))
    assert [name for name, phase in signal.rings.phases.items() if phase.state[link] == "G"] == ["2"]
    assert len(scenario.roads.edges["left0A0"].lanes) == 2
    assert scenario.vehicles == 270 + 250 + 160 + 150


def test_a_node_that_is_no_signal_of_the_network_asks_for_a_match(on_network):
    with pytest.raises(InputError, match=r"\('A0'\); say which is which, as in --match 1=SIGNAL"):
        on_network()
