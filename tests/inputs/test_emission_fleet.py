"""Fleet files, and what SUMO makes of a scenario under a fleet."""

import xml.etree.ElementTree as ET
from collections import Counter

import pytest

from sumo_lwre.convert.sumo_command import sumo_command
from sumo_lwre.inputs.fleets.apply import with_fleet
from sumo_lwre.inputs.fleets.classes import KINDS, emission_classes
from sumo_lwre.inputs.fleets.shares import PRESETS, read_emission_fleet
from sumo_lwre.microsim.batch import simulate
from sumo_lwre.model.emission_fleet import fleet_summary
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.plan import Plan

ROUTE = 'from="left0A0" to="B0right0" end="600"'
DIESEL, ELECTRIC = "HBEFA4/PC_diesel_Euro-5", "HBEFA4/PC_BEV"


@pytest.fixture
def fleet(tmp_path):
    def read(text):
        (tmp_path / "town.toml").write_text(text)
        return read_emission_fleet(tmp_path / "town.toml")

    return read


def test_sumo_knows_every_emission_class_of_the_tables_and_the_presets(tiny_config, tool, tmp_path):
    names = {name for classes in KINDS.values() for own in classes for name in emission_classes(own).values()}
    fleets = [read_emission_fleet(name) for name in PRESETS]
    names |= {engine.emission_class for own in fleets for engines in own.engines.values() for engine in engines}
    types = "".join(f'<vType id="t{n}" emissionClass="{name}"/>' for n, name in enumerate(names))
    (tmp_path / "t.xml").write_text(f"<additional>{types}</additional>")
    tool("sumo", "-c", tiny_config, "-a", "t.xml", "-e", 1, "--error-log", "errors.txt")
    assert (tmp_path / "errors.txt").read_text() == ""
    assert all(own.source for own in fleets)


def test_the_preset_of_sumos_defaults_emits_what_types_without_a_class_do(make_config, load, tmp_path):
    classes = ("passenger", "taxi", "delivery", "truck", "trailer", "bus", "coach")
    types = "".join(f'<vType id="{name}" vClass="{name}" sigma="0" speedDev="0"/>' for name in classes)
    flows = "".join(f'<flow id="{name}" type="{name}" {ROUTE} number="2"/>' for name in classes)
    scenario = load(make_config(types + flows, end=200))
    fleeted = with_fleet(scenario, read_emission_fleet("sumo-default"), tmp_path)
    before, after = (simulate(own, Plan(), seed=1, scratch=tmp_path) for own in (scenario, fleeted))
    assert after.emissions_g == pytest.approx(before.emissions_g)
    assert not any("default" in own.emission_class for own in fleeted.vehicle_types.values())


def test_shares_hold_within_every_type_and_the_mix_of_types_stays(make_config, load, fleet, tool, tmp_path):
    demand = f"""<include href="more/types.xml"/>
    <vTypeDistribution id="mix">
      <vType id="slow" maxSpeed="9" probability="3"/><vType id="lorry" vClass="truck" probability="1"/>
    </vTypeDistribution>
    <vTypeDistribution id="named" vTypes="short long"/>
    <flow id="mix" type="mix" {ROUTE} number="1200"/><flow id="named" type="named" {ROUTE} number="1200"/>
    <flow id="slow" type="slow" {ROUTE} number="600"/><flow id="plain" {ROUTE} number="600"/>"""
    config = make_config(demand, end=600, folder=tmp_path / "in")
    (tmp_path / "in" / "more").mkdir()
    (tmp_path / "in" / "more" / "types.xml").write_text(
        '<routes><vType id="short" length="3" probability="4"/>'
        '<vType id="long" refId="short" length="6" probability="1"/></routes>'
    )
    scenario = with_fleet(load(config), fleet("[cars]\ndiesel.euro5 = 70\nelectric = 30"), tmp_path / "out")
    (tmp_path / "none.xml").write_text("<additional/>")
    words = sumo_command(scenario, tmp_path / "none.xml", False, None, None).split()[1:]
    tool("sumo", *words, "--tripinfo-output", "trips.xml", "--tripinfo-output.write-undeparted")
    trips = [
        (row.get("id").split(".")[0], row.get("vType")) for row in ET.parse(tmp_path / "trips.xml").iter("tripinfo")
    ]
    by_flow = Counter((flow, name.partition("#")[0]) for flow, name in trips)
    assert by_flow["mix", "slow"] / 1200 == pytest.approx(0.75, abs=0.05)
    assert by_flow["named", "short"] / 1200 == pytest.approx(0.8, abs=0.05)
    for flow in ("mix", "named", "slow", "plain"):
        classes = Counter(scenario.vehicle_types[name].emission_class for own, name in trips if own == flow)
        assert classes[DIESEL] / (classes[DIESEL] + classes[ELECTRIC]) == pytest.approx(0.7, abs=0.07)
        assert ("" in classes) == (flow == "mix")
    assert "'truck' keep their own" in scenario.notes[-1]
    assert (tmp_path / "in" / "g.rou.xml").read_text() == f"<routes>{demand}</routes>"


def test_electric_vehicles_emit_no_exhaust_on_other_days_either(tiny_scenario, tmp_path):
    scenario = with_fleet(tiny_scenario, read_emission_fleet("electric"), tmp_path)
    run = simulate(scenario, Plan(), seed=1, scratch=tmp_path, other_day=True, journeys=True)
    assert run.emissions_g["NOx"] == run.emissions_g["CO2"] == 0 < run.emissions_g["PMx"]
    assert fleet_summary(scenario, run.journeys)["emission_classes"] == {ELECTRIC: 1.0}


def test_the_ways_to_write_a_share_mean_the_same(fleet):
    plain = fleet("[buses]\ndiesel.euro6 = 75\nelectric = 25")
    assert fleet('[Buses]\nDiesel = { "Euro VI" = 0.75, euro5 = 0 }\nBEV = 0.25') == plain
    assert [engine.share for engine in plain.engines["coach"]] == [0.75, 0.25]


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("[cars]\ndiesel.euro5 = 60\nelectric = 30", "add up to 90"),
        ("[cars]\ndiesel.euro9 = 100", "'diesel.euro9': is unknown; there are 'diesel.euro1'"),
        ("[cars]\ndiesel = 100", "'diesel': is unknown; there are 'diesel.euro1'"),
        ("[trucks]\npetrol.euro4 = 100", "there are 'diesel', 'electric'"),
        ("[cars]\nelectric = '100%'", "must be a number"),
        ("[cars]\nelectric = nan", "must be a number"),
        ("[cars]\ndiesel.euro5 = 50\ndiesel.V = 50", "given twice"),
        ("[car]\nelectric = 100", "closest: 'cars'"),
        ("name = 'empty'", "has no shares"),
        ("fuel,share\ndiesel,40", "is not valid TOML"),
        ('[cars]\n"HBEFA4/PC_steam" = 100', "SUMO has no emission class 'HBEFA4/PC_steam'"),
    ],
)
def test_a_faulty_fleet_is_refused_with_the_cause(text, fault, fleet, tiny_scenario, tmp_path):
    with pytest.raises(InputError, match=fault):
        with_fleet(tiny_scenario, fleet(text), tmp_path)
