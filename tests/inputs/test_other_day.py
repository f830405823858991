"""Other days have the given day's counts, and nothing else of it."""

import xml.etree.ElementTree as ET
from collections import Counter

import pytest

from sumo_lwre.inputs.other_day import on_other_day
from sumo_lwre.microsim.batch import simulate
from sumo_lwre.model.plan import Plan

ROUTE = 'from="left0A0" to="B0right0"'


def trips(times, name="t"):
    return "".join(f'<trip id="{name}{n}" depart="{time}" {ROUTE}/>' for n, time in enumerate(times))


def test_each_quarter_keeps_its_count_and_loses_its_bursts(make_config, load, tmp_path):
    times = [*range(0, 100, 2), 890, *range(900, 1800, 30)]
    scenario = load(make_config(trips(times), end=1800))
    days = []
    for seed in (1, 1, 2):
        root = ET.parse(on_other_day(scenario, seed, tmp_path).routes[0])
        days.append([float(trip.get("depart")) for trip in root.iter("trip")])
    assert days[0] == days[1] != days[2]
    assert Counter(time // 900 for time in days[0]) == {0: 51, 1: 30}
    assert sum(time < 100 for time in days[0]) < 15


def test_what_keeps_a_schedule_stays_and_even_flows_become_random(make_config, load, tmp_path):
    demand = f'<vType id="bus" vClass="bus"/><flow id="line" type="bus" line="7" end="3000" period="300" {ROUTE}/>'
    rates = ('vehsPerHour="240"', 'period="15"', 'begin="0" number="200"')
    demand += "".join(
        f'<flow id="f{n}" end="3000" {rate} from="bottom0A0" to="A0top0"/>' for n, rate in enumerate(rates)
    )
    scenario = load(make_config(demand, end=3000))
    runs = [simulate(scenario, Plan(), seed=seed, scratch=tmp_path, other_day=True, journeys=True) for seed in range(3)]
    assert [j.depart for j in runs[0].journeys if j.vehicle_type == "bus"] == list(range(0, 3000, 300))
    assert len({run.due for run in runs}) > 1
    assert sum(run.due for run in runs) / 3 == pytest.approx(610, rel=0.07)


@pytest.mark.parametrize("times", ['begin="0" end="600" number="1"', 'begin="0" end="600" period="400"', 'number="1"'])
def test_thin_flows_keep_their_vehicles_in_the_window(make_config, load, tmp_path, times):
    """Each flow's one vehicle departs as the flow begins, so its rate says too little of a window that ends early."""
    flows = "".join(f'<flow id="f{n}" {times} {ROUTE}/>' for n in range(100))
    scenario = load(make_config(f'<interval begin="0" end="600">{flows}</interval>', end=300))
    run = simulate(scenario, Plan(), seed=1, scratch=tmp_path, other_day=True, emissions=False, journeys=True)
    assert run.due == scenario.vehicles == 100
    assert 30 < sum(journey.depart > 150 for journey in run.journeys) < 70


def test_included_files_are_drawn_too_but_not_a_vehicle_that_its_rider_starts_in(make_config, load, tmp_path):
    folder = tmp_path / "scenario"
    folder.mkdir()
    (folder / "more.xml").write_text(f"<routes>{trips(range(10, 200, 10), 'more')}</routes>")
    rider = f'<person id="p" depart="triggered"><ride {ROUTE} lines="t0"/></person>'
    scenario = load(make_config(trips([5]) + rider + '<include href="more.xml"/>', folder=folder))
    assert simulate(scenario, Plan(), seed=1, scratch=tmp_path, other_day=True).due == 20
