"""A warm-up fills the streets before the window, and is not counted."""

import xml.etree.ElementTree as ET
from itertools import groupby

import pytest

import sumo_lwre
from sumo_lwre.convert.build import build_model
from sumo_lwre.convert.programs import programs_xml
from sumo_lwre.microsim.batch import simulate
from sumo_lwre.model.plan import Plan, Timing
from sumo_lwre.model.plan_file import plan_json
from sumo_lwre.runtime.window import WindowWorkers
from sumo_lwre.runtime.workers import Workers

FLOW = '<flow id="a" from="left0A0" to="B0right0" begin="{}" end="3600" period="10"/>'
TURNS = (("left0A0", "A0B0"), ("A0B0", "B0right0"))


def counts_file(folder, *quarters):
    """The vehicles that drive east through both signals in each quarter of an hour from 7:00."""
    rows = (f"{a},{b},{25200 + 900 * q},{26100 + 900 * q},{n}\n" for q, n in enumerate(quarters) for a, b in TURNS)
    (folder / "counts.csv").write_text("from,to,begin,end,count\n" + "".join(rows))
    return folder / "counts.csv"


def departures(scenario):
    return [float(vehicle.get("depart")) for vehicle in ET.parse(scenario.routes[-1]).iter("vehicle")]


@pytest.mark.parametrize(
    ("configured", "first", "given", "warm_up", "note"),
    [
        (600, 0, {}, 0, "60 vehicles depart before 600 s"),
        (0, 0, {"begin": 600}, 300, "30 vehicles depart before 300 s"),
        (500, 0, {"begin": 600}, 100, "a warm-up from 500 s to 600 s"),
        (0, 600, {"begin": 600}, 0, ""),
        (0, 0, {"begin": 600, "warm_up": 0}, 0, "60 vehicles depart before 600 s"),
        (600, 0, {"warm_up": "2m"}, 120, "a warm-up from 480 s to 600 s"),
        (600, 600, {"warm_up": 120}, 0, "no vehicle departs in the 120 s before the window"),
        (0, 0, {"begin": 60, "warm_up": "0:02"}, 60, "no warm-up is possible before time 0"),
    ],
)
def test_a_users_demand_has_a_warm_up_if_asked_or_cut_into(make_config, load, configured, first, given, warm_up, note):
    scenario = load(make_config(FLOW.format(first), end=900, options={"begin": configured}), **given)
    assert (scenario.begin, scenario.warm_up) == (given.get("begin", configured), warm_up)
    assert scenario.vehicles == (900 - scenario.begin) / 10
    assert note in " ".join(scenario.notes)


@pytest.mark.parametrize("text", ["-5", "soon", "100h"])
def test_a_bad_warm_up_is_refused(tiny_config, refusal, text):
    assert f"--warm-up {text}" in refusal(tiny_config, warm_up=text)


def test_synthetic_demand_has_a_warm_up_unless_it_begins_at_time_0(tiny_scenario, load, tmp_path):
    (tmp_path / "n.net.xml").write_bytes(tiny_scenario.net.read_bytes())
    at_once, later = (load(tmp_path / "n.net.xml", begin=begin, end=begin + 300) for begin in (0, 1000))
    assert (at_once.warm_up, later.warm_up) == (0, 300)
    assert "no warm-up is possible before time 0" in " ".join(at_once.notes)
    assert sum(time < 1000 for time in departures(later)) == pytest.approx(later.vehicles, abs=1)


def test_counts_around_the_window_make_its_warm_up_and_its_later_traffic(tiny_scenario, load, tmp_path):
    options = {"counts": counts_file(tmp_path, 30, 90, 15), "begin": "7:15", "end": "7:30"}
    scenario, cold = load(tiny_scenario.net, **options), load(tiny_scenario.net, **options, warm_up=0)
    parts = groupby(departures(scenario), lambda time: (time >= 26100) + (time >= 27000))
    assert [len(list(times)) for _, times in parts] == [10, 90, 15]
    assert departures(scenario)[10:100] == departures(cold)[:90]
    again = load(tiny_scenario.net, routes=scenario.routes)
    assert (again.begin, again.end, again.warm_up, again.vehicles) == (26100, 27000, 300, 90)


def test_a_quarter_of_an_hour_shows_the_flows_that_were_counted(example, load, tmp_path):
    net, shares = example("arterial").with_suffix(".net.xml"), []
    for warm_up in (0, None):
        scenario = load(net, counts=net.with_name("day-counts.csv"), begin="11:00", end="11:15", warm_up=warm_up)
        run = simulate(scenario, Plan(), seed=1, scratch=tmp_path, emissions=False, service=True, journeys=True)
        shown = sum(run.service.turns[turn].arrived for turn in scenario.counts.turns) / run.service.seconds
        shares.append(shown / (scenario.counts.volumes.sum() / 900))
    assert shares[0] < 0.95
    assert shares[1] == pytest.approx(1, abs=0.03)
    # The model starts with the traffic that is in the streets, and on the edges where it is.
    model = build_model(scenario, run)
    entering = model.demand.inflow.sum(axis=0) * model.demand.period
    assert entering.sum() == pytest.approx(run.due + len(run.under_way))
    entries = {journey.edges[0] for journey in run.journeys}
    assert any(n for n, link in zip(entering, model.network.links, strict=True) if link.edge not in entries)


def test_a_plan_runs_in_the_warm_up_as_it_does_in_plain_sumo(make_config, load, plain_sumo, tmp_path):
    config = make_config(FLOW.format(0), end=260)
    scenario = load(config, begin=200, warm_up=130)
    changing = Timing.from_cycles(190, [(10, 3, 20, 3), (20, 3, 10, 3)])
    plan = Plan({"A0": changing, "B0": Timing.periodic((9, 3, 25, 3), 7, 200)})
    (tmp_path / "plan.json").write_text(plan_json(plan, scenario))
    result = sumo_lwre.run(config, begin=200, warm_up=130, plan=tmp_path / "plan.json", output=tmp_path / "run")
    planned = plain_sumo(config, "-b", 70, programs=programs_xml(scenario, plan))
    assert planned.states == plain_sumo(config, "-b", 70, programs=result.files[1].read_text()).states
    from_the_start = plain_sumo(config, programs=programs_xml(scenario, plan)).states["A0"]
    assert planned.states["A0"].items() <= from_the_start.items()
    due = [trip for trip in planned.trips if float(trip["depart"]) >= 200]
    assert (result.summary["vehicles"], result.summary["warm_up"]) == (len(due), 130)
    assert result.delay == pytest.approx(sum(float(trip["timeLoss"]) for trip in due) / len(due))


def test_a_part_of_the_day_has_the_traffic_before_it_as_its_warm_up(tiny_scenario, tmp_path):
    part = WindowWorkers(Workers(tiny_scenario, tmp_path), 1, 120, 240).scenario
    assert (part.start, part.begin) == (0, 120)
