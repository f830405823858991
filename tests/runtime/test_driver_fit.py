"""Drivers are fitted to "observations" that plain SUMO made with other drivers, and odd ones are doubted."""

import xml.etree.ElementTree as ET
from dataclasses import replace
from itertools import groupby, pairwise
from statistics import fmean

import pytest

from sumo_lwre.inputs.driver_types import files_with_drivers
from sumo_lwre.inputs.observed import read_observed
from sumo_lwre.model.drivers import HABITS, Drivers
from sumo_lwre.runtime.driver_fit import DriverFit, _next_drivers, fit_drivers
from sumo_lwre.runtime.workers import Workers
from sumo_lwre.scoring.field_check import FieldCheck

END = 540
FLOW = '<flow id="{0}" type="{3}" from="{0}" to="{1}" begin="0" end="540" period="{2}"/>'
DEMAND = '<vType id="usual"/>' + FLOW.format("left0A0", "B0right0", 7, "usual")
DEMAND += FLOW.format("bottom0A0", "A0top0", 3, "usual")
# The fit does not lengthen minGap, so it cannot simply find these values again.
OTHERS = DEMAND.replace('id="usual"', 'id="usual" speedFactor="0.9" tau="1.1" minGap="3.0"')
LONG_BLOCK = {"end": END, "netgenerate": ("--grid.x-length", "1100")}
DETECTORS = """<additional>
<instantInductionLoop id="line" lane="bottom0A0_0" pos="-0.1" file="line.xml"/>
<entryExitDetector id="way" file="way.xml">
    <detEntry lane="left0A0_0" pos="-0.1"/><detExit lane="A0B0_0" pos="-0.1"/>
</entryExitDetector></additional>"""
SHEET = "measure,at,to,movement,value\nsaturation flow,A0,,NB,{:.0f}\ntravel time,A0,B0,,{:.1f}"


@pytest.fixture
def survey(tool, tmp_path):
    """The saturation flow and the travel time by SUMO's own detectors, as means over some seeds."""

    def run(config, seeds):
        (tmp_path / "survey.add.xml").write_text(DETECTORS)
        headways, times = [], []
        for seed in seeds:
            tool("sumo", "-c", config, "-a", "survey.add.xml", "--seed", seed, "--end", END + 240)
            rows = ET.parse(tmp_path / "line.xml").iter("instantOut")
            crossed = [float(row.get("time")) for row in rows if row.get("state") == "enter"]
            # From the third cycle on, the northbound queue outlasts each green, which takes the first 42 s of 90.
            greens = groupby((time for time in crossed if 180 < time < END and time % 90 < 42), lambda time: time // 90)
            headways += [b - a for _, own in greens for a, b in pairwise(list(own)[3:])]
            times.append(float(ET.parse(tmp_path / "way.xml").find("interval").get("meanTravelTime")))
        return 3600 / fmean(headways), fmean(times)

    return run


def test_the_fit_recovers_other_drivers_on_fresh_seeds(make_config, load, survey, tmp_path):
    config, seeds = make_config(DEMAND, **LONG_BLOCK), range(1, 5)
    usual, street = survey(config, seeds), survey(make_config(OTHERS, **LONG_BLOCK), seeds)
    assert street[0] / usual[0] == pytest.approx(0.88, abs=0.02)
    (tmp_path / "seen.csv").write_text(SHEET.format(*street))
    scenario = load(config)
    with Workers(scenario, tmp_path, count=1) as pool:
        fit = fit_drivers(pool, read_observed(tmp_path / "seen.csv", scenario, print), 0, print)
    assert (fit.runs < 40, fit.doubts) == (True, [])
    assert [check.missed for check in (*fit.before, *fit.after)] == [True, True, False, False]

    for path, content in files_with_drivers(scenario, fit.drivers)[0].items():
        path.write_bytes(content)
    fitted = survey(config, range(11, 15))
    assert fitted[0] == pytest.approx(street[0], rel=0.04)
    assert fitted[1] == pytest.approx(street[1], rel=0.07)


@pytest.mark.parametrize(("flows", "at_bound"), [((900, 900, 900), True), ((1850, 1850, 900), False)])
def test_a_wrong_lane_is_not_hidden_behind_odd_drivers(tiny_scenario, tmp_path, flows, at_bound):
    """A flow of half the usual is a lane too many. One such place is left as a miss, and all end at the bound."""
    (tmp_path / "seen.csv").write_text(SHEET.format(1800, 30))
    place = read_observed(tmp_path / "seen.csv", tiny_scenario, print)[0]
    tried, habits = [Drivers(), Drivers(headway=1.25)], HABITS[:1]
    found = [[FieldCheck(replace(place, value=flow), simulated) for flow in flows] for simulated in (1850, 1620)]
    best = _next_drivers(tried, found, habits)
    assert len(DriverFit(best, habits, [], [], 0).doubts) == at_bound
    assert at_bound or best.headway < 1.05


def test_only_road_vehicles_change_and_none_follows_closer_than_a_step(make_config, load):
    types = '<vType id="van" tau="1.2" speedFactor="normc(1,0.1,0.5,2)"/><vType id="bike" vClass="bicycle"/>'
    scenario = load(make_config(types + DEMAND))
    changed, default_car = files_with_drivers(scenario, Drivers(headway=0.75, speed=0.9))
    van, bike, _ = ET.fromstring(*changed.values()).iter("vType")
    assert (van.get("tau"), van.get("minGap"), van.get("speedFactor")) == (
        "1",
        "2.25",
        "normc(0.900,0.090,0.450,1.800)",
    )
    assert bike.attrib == {"id": "bike", "vClass": "bicycle"}
    assert ET.fromstring(default_car).find("vType").get("speedFactor") == "0.900"
