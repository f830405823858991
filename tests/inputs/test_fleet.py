"""Vehicles made from counts are of the scenario's own types, and nothing else that was given is lost unnoticed."""

import xml.etree.ElementTree as ET
from collections import Counter

import pytest

from sumo_lwre.inputs.counts.users_word import LARGEST_FILE, UsersWord
from sumo_lwre.model.errors import InputError

OLD, NEW = "HBEFA4/PC_diesel_Euro-3", "HBEFA4/PC_petrol_Euro-6d"
TYPES = f"""
<vType id="old" emissionClass="{OLD}" probability="3"><param key="colour" value="grey"/></vType>
<vType id="new" emissionClass="{NEW}"/><vType id="lorry" vClass="truck" length="11"/>
"""
MIX = '<vTypeDistribution id="mix" vTypes="old new lorry" probabilities="5 3 2"/>'
TOTAL = "Intersection,Time,EBL,EBT,EBR\nA0,00:00,0,60,0\nA0,00:15,0,40,0\n"
BY_CLASS = """Intersection,Time,Class,EBL,EBT,EBR
A0,00:00,Cars,0,40,0
A0,00:00,Trucks,0,5,0
A0,00:15,Cars,0,40,0
A0,00:15,Trucks,0,0,0
"""


def flow(name, number):
    return f'<flow id="{name}s" type="{name}" from="left0A0" to="B0right0" begin="0" end="1800" number="{number}"/>'


@pytest.fixture
def counted(make_config, load, tmp_path):
    def make(demand, counts=TOTAL, **files):
        (tmp_path / "c.csv").write_text(counts)
        return load(make_config(demand, end=1800, **files), counts=tmp_path / "c.csv")

    return make


def kinds(scenario):
    """The made vehicles by their type's emission class, or else its length."""
    root = ET.parse(scenario.made_routes[0])
    types = {own.get("id"): own.get("emissionClass") or own.get("length") for own in root.iter("vType")}
    return Counter(types.get(vehicle.get("type")) for vehicle in root.iter("vehicle"))


@pytest.mark.parametrize(
    ("demand", "additional", "counts", "expected"),
    [
        (TYPES + flow("old", 30) + flow("new", 60) + flow("lorry", 10), "", TOTAL, {OLD: 30, NEW: 60, "11": 10}),
        (flow("mix", 50), TYPES + MIX, TOTAL, {OLD: 50, NEW: 30, "11": 20}),
        (TYPES + MIX + flow("mix", 50), "", BY_CLASS, {OLD: 50, NEW: 30, "11": 5}),
        (f'<vType id="DEFAULT_VEHTYPE" emissionClass="{OLD}"/>' + flow("DEFAULT_VEHTYPE", 5), "", TOTAL, {OLD: 100}),
        (TYPES + flow("old", 10) + flow("DEFAULT_VEHTYPE", 30), "", TOTAL, {OLD: 25, None: 75}),
        ("", TYPES + MIX, TOTAL, {OLD: 50, NEW: 30, "11": 20}),
        ("", TYPES, TOTAL, {OLD: 75, NEW: 25}),
    ],
    ids=["types", "distribution", "classes", "default redefined", "default kept", "unused mix", "unused types"],
)
def test_the_made_vehicles_have_the_scenarios_mix(counted, demand, additional, counts, expected):
    scenario = counted(demand, counts, additional=additional)
    assert kinds(scenario) == expected
    assert any("take the scenario's types" in note for note in scenario.notes)


def test_sumo_runs_them_with_the_emissions_of_the_vehicles_that_they_replace(counted, tool, tmp_path):
    scenario = counted(flow("old", 100), additional=TYPES)

    def nox_per_vehicle(routes):
        measured = ["--device.emissions.probability", 1, "--tripinfo-output", "trips.xml"]
        tool("sumo", "-c", scenario.config, "-r", routes, "-X", "never", *measured)
        return [float(row.get("NOx_abs")) for row in ET.parse(tmp_path / "trips.xml").iter("emissions")]

    own, made = map(nox_per_vehicle, (scenario.config.with_name("g.rou.xml"), scenario.made_routes[0]))
    assert sum(made) / len(made) == pytest.approx(sum(own) / len(own), rel=0.2)


def test_no_vehicle_gets_a_type_that_its_route_bars(counted):
    scenario = counted(TYPES + MIX + flow("mix", 50), netgenerate=("--default.disallow", "truck"))
    assert kinds(scenario).keys() == {OLD, NEW}


def test_route_files_that_cannot_be_read_leave_the_defaults_with_a_note(counted):
    scenario = counted("<vType")
    assert kinds(scenario) == {None: 100}
    assert any("get SUMO's default types" in note for note in scenario.notes)


def test_additional_files_that_an_option_displaces_are_named(make_config, load, tmp_path):
    config = make_config(additional=TYPES)
    (tmp_path / "other.xml").write_text("<additional/>")
    assert "these are not loaded: 'g.add.xml'" in load(config, additional=tmp_path / "other.xml").notes[0]
    assert not load(config, additional=[config.with_name("g.add.xml"), tmp_path / "other.xml"]).notes


def test_a_match_that_is_given_two_ways_or_in_a_huge_file_is_refused(tmp_path):
    with pytest.raises(InputError, match="'mill lane' is given as 'A0' and as 'B0'"):
        UsersWord(["Mill Lane=A0", "Mill Lane=A0", "mill lane=B0"])
    (tmp_path / "m.txt").write_bytes(b"a" * (LARGEST_FILE + 1))
    with pytest.raises(InputError, match="larger than the limit"):
        UsersWord(tmp_path / "m.txt")
