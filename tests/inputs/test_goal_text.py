"""Goals as users type them."""

from dataclasses import replace

import pytest

from sumo_lwre.inputs.goal_text import limit_warnings, parse_cap, parse_equity, parse_goals, parse_objective
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.goals import Cap, EquityBound, Objective

ODD = ("-12#3", "a:b", "x=1")


@pytest.fixture
def scenario(tiny_scenario):
    edges = {**tiny_scenario.roads.edges, **dict.fromkeys((*ODD, "caf\u00e9"), tiny_scenario.roads.edges["A0B0"])}
    return replace(tiny_scenario, roads=replace(tiny_scenario.roads, edges=edges))


def test_caps(scenario):
    assert parse_cap("nox:-12#3, a:b,x=1=2.5e3", scenario) == Cap("NOx", ODD, 2500)
    assert parse_cap("FUEL:all=92.5 %", scenario) == Cap("fuel", (), 92.5, percent=True)
    assert parse_cap("CO:cafe\u0301=1", scenario).edges == ("caf\u00e9",)
    assert parse_equity("pmx:a:b,x=1=4", scenario) == EquityBound("PMx", ("a:b", "x=1"), 4)


def test_limits_may_have_units(scenario):
    grams = {"450kg": 450_000, "450 g": 450, "250mg": 0.25, "1.1t": 1_100_000, "2e3 KG": 2e6, "450.000": 450}
    assert {text: parse_cap(f"CO2:all={text}", scenario).limit for text in grams} == grams
    assert parse_equity("CO2:A0B0,B0A0=2kg", scenario).limit == 2000
    for text in ("5lb", "5kg%", "5Mg", "kg", "450,000", "1e308t"):
        with pytest.raises(InputError, match="mg, g, kg or t"):
            parse_cap(f"CO2:all={text}", scenario)


def test_a_point_that_may_set_off_thousands_gets_a_warning():
    grams, kilos = limit_warnings(f"CO2:all={x}" for x in ("450.000", "1.250kg", "0.125", "450.5", "92.125%", "4500"))
    assert "read as 450 g" in grams and "write 450000." in grams
    assert "read as 1.25 kg" in kilos


def test_objectives(scenario):
    assert parse_objective("Delay", scenario) == Objective()
    assert parse_objective("co:a:b", scenario) == Objective("CO", ("a:b",))
    assert parse_objective("throughput:all", scenario) == Objective("throughput")
    assert parse_objective("equity:co2:a:b,x=1", scenario) == Objective("equity", ("a:b", "x=1"), "CO2")


def test_objects_pass_with_all_their_digits(scenario):
    goals = Objective("HC", ("A0B0",)), (Cap("CO2", (), 1234567.891),), (EquityBound("CO", ("A0B0", "B0A0"), 1 / 3),)
    assert parse_goals(scenario, *goals) == goals


def test_all_faults_come_together(scenario):
    caps = ["NO2:A0B=-1", "CO2=5", "CO2::A0_0=5", "CO:all=5", "co:all=6", "HC:A0B0=nan"]
    with pytest.raises(InputError) as caught:
        parse_goals(scenario, "equity:CO2:A0B0", caps, ["CO2:A0B0,B0A0=5%"])
    causes = [
        "name at least two different edges",
        "'NO2' is not one of CO2, CO, HC, NOx, PMx, fuel",
        "g.net.xml has no edge 'A0B' (closest: 'A0B0')",
        "the limit must be",
        "write it as POLLUTANT:EDGE",
        "lies inside a junction; name 'top0A0'",
        "'CO:all=5' already caps the same",
        "the limit must be",
        "--equity 'CO2:A0B0,B0A0=5%': the limit must be a number of grams",
    ]
    for cause, fault in zip(causes, caught.value.faults, strict=True):
        assert cause in fault
