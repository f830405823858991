"""Approaches and turns keep the names that the user gave them."""

import re
from pathlib import Path

from sumo_lwre import build
from sumo_lwre.model.junctions import signal_approaches


def codes(scenario):
    return {approach.edge: approach.code for approach in signal_approaches(scenario.roads)["A0"]}


def test_a_street_keeps_the_direction_of_its_counts(tiny_scenario, load, tmp_path):
    """This town calls the street that runs east on the map northbound."""
    (tmp_path / "c.csv").write_text("Intersection,NBT,NBL,SBT,EBT,WBT\nA0,50,10,40,30,20")
    scenario = load(tiny_scenario.net, counts=tmp_path / "c.csv", match="A0:NB=left0A0")
    assert codes(tiny_scenario)["left0A0"] == "EB"
    assert codes(scenario) == {"left0A0": "NB", "top0A0": "EB", "B0A0": "SB", "bottom0A0": "WB"}
    assert scenario.names.edge("left0A0") == "left0A0 northbound"


def test_an_edge_may_name_its_own_direction(make_config, load):
    net = make_config().with_name("g.net.xml")
    lane = '<lane id="left0A0_0"'
    net.write_text(net.read_text().replace(lane, f'<param key="heading" value="NEB"/>{lane}'))
    assert sorted(codes(load(net)).values()) == ["NB", "NEB", "SB", "WB"]


def test_a_synchro_file_names_its_approaches(load, tmp_path):
    """The file calls the avenue's two directions by other points than its geometry suggests."""
    text = (Path(__file__).parents[2] / "networks" / "elm_avenue" / "elm-avenue.csv").read_text()
    for point, spare in (("EB", "NE"), ("WB", "SW")):
        text = re.sub(rf"\b{point}(?=[ULTR]?2?\b)", spare, text)
    (tmp_path / "elm.csv").write_text(text)
    roads = load(build(tmp_path / "elm.csv", output=tmp_path / "built").scenario).roads
    assert {own.heading for each in signal_approaches(roads).values() for own in each} == {"NB", "NEB", "SB", "SWB"}
