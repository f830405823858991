"""Every form of demand is counted as SUMO makes it, and the window follows the demand."""

import pytest

from sumo_lwre.microsim.batch import simulate
from sumo_lwre.model.plan import Plan

WAY = 'from="left0A0" to="B0right0"'
ROUTE = '<route id="r" edges="left0A0 A0B0"/>'


def flow(attributes, name="f"):
    return f'<flow id="{name}" {WAY} {attributes}/>'


def trip(depart, name="t", more=""):
    return f'<trip id="{name}" {WAY} depart="{depart}" {more}/>'


@pytest.mark.parametrize(
    "demand",
    [
        flow('begin="60" end="200" period="20"'),
        flow('begin="0" end="0:03:20" vehsPerHour="500"'),
        flow('perHour="100"'),
        flow('begin="60" number="7" period="10"'),
        flow('begin="60" number="70" period="10"'),
        flow('begin="60" end="160" number="8"'),
        flow('number="9"'),
        '<interval begin="100" end="220">' + flow('period="15"') + "</interval>",
        trip(10, "early") + trip("begin", "first") + trip("0:0:1:40") + trip(300, "late"),
        trip(100) + trip(70, "unsorted") + trip(120, "last"),
        trip(100) + trip("begin", "first") + flow('period="50"'),
        trip(200, "bus", 'line="7"') + trip(70),
        ROUTE + '<routeDistribution id="d"><route refId="r" probability="2"/><route id="q" edges="left0A0 A0top0"/>'
        '</routeDistribution><vehicle id="v" depart="60" route="d"/><vehicle id="w" depart="70">'
        '<routeDistribution last="0"><route edges="left0A0 A0B0" probability="1"/></routeDistribution></vehicle>',
        '<trip id="s" depart="60"><stop edge="left0A0" duration="1"/><stop edge="A0B0" duration="1"/></trip>',
    ],
)
def test_vehicles_in_the_window_are_those_that_sumo_runs(make_config, load, plain_sumo, demand):
    config = make_config(demand, options={"begin": 50})
    scenario, trips = load(config), plain_sumo(config).trips
    wanted = [(300 if t["depart"] == "-1" else float(t["depart"])) - float(t["departDelay"]) for t in trips]
    wanted = [time for time in wanted if time < 300]
    assert scenario.vehicles == len(wanted)
    assert scenario.last_departure == pytest.approx(max(wanted), abs=0.02)


@pytest.mark.parametrize("rate", ['probability="0.1"', 'period="exp(0.1)"'])
def test_random_flows_count_with_their_mean(make_config, load, rate):
    assert load(make_config(flow(rate))).vehicles == 30


def test_districts_scale_and_demand_in_an_additional_file(make_config, load, plain_sumo):
    districts = '<taz id="w" edges="left0A0"/><taz id="e" edges="B0right0"/>'
    demand = '<flow id="f" fromTaz="w" toTaz="e" begin="0" end="100" number="10"/>'
    config = make_config(additional=districts + demand, options={"route-files": None, "scale": 2})
    scenario = load(config)
    assert (scenario.vehicles, scenario.synthetic_demand) == (len(plain_sumo(config).trips), False)


def test_what_sumo_drops_is_said(make_config, load):
    notes = load(make_config(trip(10, "early") + trip(100) + "\n" + trip(70, "unsorted"), options={"begin": 50})).notes
    assert notes[0].startswith("g.rou.xml:2: departures are not sorted")
    assert "before 50 s" in notes[1]


def test_a_window_without_a_departure_names_the_times_that_have_them(make_config, refusal):
    message = refusal(make_config(flow('begin="25200" end="25500" period="10"')))
    assert (
        message
        == "g.sumocfg: no vehicle departs in the window from 0 s to 300 s; vehicles depart from 25200 s to 25490 s"
    )


@pytest.mark.parametrize(
    ("demand", "options", "window"),
    [
        (flow('begin="25210" end="25500" period="10"'), {"end": None}, (25200, None, 25200)),
        (flow('begin="25200" end="25500" period="10"'), {"begin": 25000, "end": 26000}, (25000, 26000, 0)),
        (flow('begin="0" end="300" period="10"'), {"end": 86400}, (0, None, 0)),
        (flow('begin="0" end="300" period="10"'), {"end": 86400, "time-to-teleport": -1}, (0, 3890, 0)),
        (flow('begin="0" end="300" period="10"'), {"end": None, "time-to-teleport": -1}, (0, 3890, 0)),
        (f'<trip id="t" {WAY} depart="0"><stop edge="A0B0" until="90000"/></trip>', {"end": 5000}, (0, 5000, 0)),
    ],
)
def test_empty_hours_are_not_simulated(make_config, load, demand, options, window):
    scenario = load(make_config(demand, options=options))
    assert (scenario.begin, scenario.end, scenario.lead_in) == window


def test_leaving_out_empty_hours_does_not_change_the_result(make_config, load, plain_sumo, tmp_path):
    config = make_config(flow('begin="1500" end="1700" period="exp(0.2)"'), end=4000, options={"seed": 1})
    scenario, trips = load(config), plain_sumo(config).trips
    assert (scenario.begin, scenario.end) == (1500, None)
    delay = sum(float(t["timeLoss"]) + float(t["departDelay"]) for t in trips) / len(trips)
    assert simulate(scenario, Plan(), seed=1, scratch=tmp_path).delay == pytest.approx(delay, abs=0.01)


def test_begin_and_end_replace_the_configured_ones(tiny_config, load):
    scenario = load(tiny_config, begin="0:02:00", end=240)
    assert (scenario.begin, scenario.end, scenario.lead_in) == (120, 240, 120)


@pytest.mark.parametrize(
    ("demand", "message"),
    [
        (flow('begin="0" end="300" number="1000000000"'), "brings the demand to 1,000,000,000; the limit is"),
        (flow('period="1e-9"'), "the limit is 10,000,000"),
        (flow('period="0"'), "period='0', which must be above 0"),
        (flow('probability="1.5"'), "at most 1"),
        (flow(""), "needs exactly one of"),
        (flow('begin="90" end="30" period="5"'), "ends at 30, before it begins at 90"),
        (flow('period="5"') * 2, "flow 'f' is defined twice"),
        (trip("7:30"), "depart='7:30', which is not a time"),
        (trip("nan"), "which is not a time"),
        (trip(0, more='type="lorry"'), "has type 'lorry', which is not defined before it"),
        ('<vehicle id="v" depart="0" route="rr"/>', "takes route 'rr', which is not defined"),
        ('<vehicle id="v" depart="0"/>', "vehicle 'v' has no route"),
        ('<vehicle id="v" depart="0"><route edges="left0A0 B0right0"/></vehicle>', "which are not connected"),
        ('<trip id="t" depart="0" fromJunction="left0" toJunction="right0"/>', "needs the option junction-taz"),
        ('<trip id="t" depart="0" fromTaz="w" toTaz="e"/>', "has fromTaz 'w', which no additional file defines"),
        (f'<trip id="t" {WAY} depart="0"><stop busStop="x"/></trip>', "stop of trip 't' is at busStop 'x'"),
        ('<route id="r" edges="A0B0 B0A0" repeat="1000000000"/>', "repeats to more than the limit"),
        ("", "no vehicle, trip or flow is defined"),
    ],
)
def test_bad_demand_is_refused_with_its_cause(make_config, refusal, demand, message):
    text = refusal(make_config(demand))
    assert text.startswith("g.rou.xml:")
    assert message in text


def test_a_trip_without_a_way_is_refused_unless_sumo_is_told_to_ignore_it(make_config, load, refusal):
    demand = '<trip id="t" depart="0" from="B0right0" to="left0A0"/>'
    assert "has no way from 'B0right0' to 'left0A0'" in refusal(make_config(demand, netgenerate=["--no-turnarounds"]))
    assert load(make_config(demand, netgenerate=["--no-turnarounds"], options={"ignore-route-errors": 1})).vehicles == 1


def test_an_error_that_sumo_passes_over_is_a_note(make_config, load, plain_sumo):
    config = make_config('<vType id="k" vClass="lorry"/>' + trip(0, more='type="k"'))
    scenario = load(config)
    assert scenario.vehicles == len(plain_sumo(config).trips)
    assert scenario.notes[0].startswith("g.rou.xml:1: vType 'k' has the unknown vClass 'lorry'")


def test_a_window_of_months_is_refused(make_config, refusal):
    assert "longer than the limit of 7 days" in refusal(make_config(trip(0) + trip(9e6, "u"), end=None))
