"""Corridors as users name them, and their travel times beside those of SUMO's entry-exit detectors."""

import math
import xml.etree.ElementTree as ET
from dataclasses import replace

import numpy as np
import pytest

from sumo_lwre.inputs.corridor_text import parse_corridors
from sumo_lwre.inputs.load import load_scenario
from sumo_lwre.microsim.batch import simulate
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.stop_line_times import StopLineTimes
from sumo_lwre.scoring.travel import travel_along

FLOW = '<flow id="{0}{1}" type="{2}" from="{0}" to="{1}" end="300" period="exp({3})" departLane="best"/>'
THROUGH = FLOW.format("west_A", "D_east", "through", 0.15) + FLOW.format("east_D", "A_west", "through", 0.1)
TURNING = FLOW.format("west_A", "B_northB", "other", 0.04) + FLOW.format("southB_B", "D_east", "other", 0.04)


@pytest.fixture(scope="module")
def arterial(example, tmp_path_factory):
    return load_scenario(example("arterial"), folder=tmp_path_factory.mktemp("out"))


@pytest.fixture
def driven(arterial, tmp_path):
    def run(flows):
        routes = tmp_path / "r.rou.xml"
        routes.write_text(f'<routes><vType id="through"/><vType id="other"/>{flows}</routes>')
        scenario = load_scenario(arterial.net, routes=routes, end=300, folder=tmp_path)
        return simulate(scenario, Plan(), seed=1, scratch=tmp_path, emissions=False, service=True, whole_trips=True)

    return run


@pytest.mark.parametrize(
    ("text", "signals"),
    [("Harbour Road", "ABCD"), ("harbour rd", "ABCD"), ("B..D", "BCD"), ("Harbour Rd & Park Row to A", "CBA")],
)
def test_a_corridor_goes_by_its_street_or_its_ends(arterial, text, signals):
    ((there, back),) = parse_corridors(text, arterial)
    assert ("".join(there.signals), "".join(back.signals)) == (signals, signals[::-1])
    assert {arterial.roads.edges[edge].name for edge in (*there.route, *back.route)} == {"Harbour Road"}


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("Harbor Road", "closest: 'Harbour Road'"),
        ("Mill Lane", "this street has 1"),
        ("A..A", "the same signal"),
        ("A..Z", "has no signal 'Z'"),
    ],
)
def test_what_is_no_corridor_is_refused(arterial, text, reason):
    with pytest.raises(InputError, match=reason):
        parse_corridors(text, arterial)


def test_travel_times_are_those_of_entry_exit_detectors(arterial, driven, tool, tmp_path):
    run, (corridors,) = driven(THROUGH + TURNING), parse_corridors("Harbour Road", arterial)

    def at_stop_line(tag, edge):
        lanes = range(len(arterial.roads.edges[edge].lanes))
        return "".join(f'<{tag} lane="{edge}_{lane}" pos="-0.1"/>' for lane in lanes)

    ends = {"eastbound": ("west_A.bay", "C_D.bay"), "westbound": ("east_D.bay", "B_A.bay")}
    detectors = "".join(
        f'<entryExitDetector id="{name}" file="e3.xml" vTypes="through" timeThreshold="0" speedThreshold="0.1">'
        f"{at_stop_line('detEntry', first)}{at_stop_line('detExit', last)}</entryExitDetector>"
        for name, (first, last) in ends.items()
    )
    (tmp_path / "e3.add.xml").write_text(f"<additional>{detectors}</additional>")
    tool("sumo", "-n", arterial.net, "-r", "r.rou.xml", "-a", "e3.add.xml", "--seed", 1)
    detected = {row.get("id"): row for row in ET.parse(tmp_path / "e3.xml").iter("interval")}
    for corridor in corridors:
        travel, row = travel_along(corridor, [run]), detected[corridor.heading]
        assert (travel.end_to_end, travel.vehicles) == (True, int(row.get("vehicleSum")))
        assert travel.time.before.mean == pytest.approx(float(row.get("meanTravelTime")), rel=0.02)
        assert travel.speed.before.mean == pytest.approx(900 / float(row.get("meanTravelTime")), rel=0.02)
        assert travel.stops.before.mean == pytest.approx(float(row.get("meanHaltsPerVehicle")), abs=0.25)


def test_where_nobody_drives_it_all_the_legs_are_added_up(arterial, driven):
    run = driven(FLOW.format("west_A", "C_southC", "other", 0.1) + FLOW.format("southB_B", "D_east", "other", 0.1))
    (whole, back), (first, _), (rest, _) = parse_corridors(["A..D", "A..B", "C..D"], arterial)
    assert travel_along(back, [run]) is None
    assert travel_along(whole, [run]) is None  # nobody goes straight on at both B and C
    run = driven(FLOW.format("west_A", "D_southD", "other", 0.1) + FLOW.format("southB_B", "D_east", "other", 0.1))
    added = travel_along(whole, [run])
    assert not added.end_to_end
    legs = sum(
        travel_along(leg, [run]).time.before.mean for leg in (first, rest, parse_corridors("B..C", arterial)[0][0])
    )
    assert added.time.before.mean == pytest.approx(legs)


def test_a_vehicle_that_is_stuck_counts_until_the_end():
    times = np.array([10, 40, 20, math.inf, math.inf, math.inf])
    log = StopLineTimes({}, np.array([0, 0, 1, 1, 2, 2]), np.array([0, 1] * 3), times, np.arange(6) == 3, end=110)
    assert log.drives([0, 1]) == (2, 60, 0.5)
    assert replace(log, vehicle=np.arange(6)).drives([0, 1]).vehicles == 0
