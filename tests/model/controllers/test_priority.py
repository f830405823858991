"""Priority for buses at one junction, in the states that plain SUMO shows."""

import json
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from statistics import fmean

import pytest

from sumo_lwre import InputError
from sumo_lwre.convert.programs import programs_xml
from sumo_lwre.inputs.bus_stops import last_stops
from sumo_lwre.inputs.ruled_signals import under_rules
from sumo_lwre.model.controllers.kinds import priority_for
from sumo_lwre.model.controllers.priority.detectors import place_detectors
from sumo_lwre.model.plan import Plan, Timing
from sumo_lwre.model.plan_file import plan_json, read_plan
from sumo_lwre.model.recording import Journey
from sumo_lwre.model.rules import Rules
from sumo_lwre.runtime.progress import silent
from sumo_lwre.search.styles import in_style, menu

CASES = Path(__file__).resolve().parents[2] / "cases" / "controllers"
ROW, OFFSET, LAST_BUS = (34, 3, 6, 3, 18, 3, 6, 3), 20, 900
SIDE_BUS = [Journey(0.0, "bus", ("NJ", "JS"))]


@pytest.fixture
def junction(tmp_path, load):
    """Return a function that gives the configuration and the scenario, with buses on the side street for a while."""

    def make(additional=""):
        flows = [
            f'<flow id="{a}" from="{a}" to="{b}" end="1200" period="{period}" departLane="best"/>'
            for a, b, period in (("WJ", "JE", 7), ("EJ", "JW", 8), ("SJ", "JN", 25))
        ]
        flows.append(f'<flow id="bus" type="bus" from="NJ" to="JS" end="{LAST_BUS}" period="87" departLane="best"/>')
        (tmp_path / "g.rou.xml").write_text(f'<routes><vType id="bus" vClass="bus"/>{"".join(flows)}</routes>')
        (tmp_path / "g.add.xml").write_text(f"<additional>{additional}</additional>")
        files = {"net-file": CASES / "stages.net.xml", "route-files": "g.rou.xml", "additional-files": "g.add.xml"}
        rows = "".join(f'<{name} value="{value}"/>' for name, value in (files | {"end": 1200}).items())
        (config := tmp_path / "g.sumocfg").write_text(f"<configuration>{rows}</configuration>")
        return config, load(config)

    return make


def with_priority(scenario, timing):
    detectors = place_detectors(scenario, SIDE_BUS, last_stops(scenario))["J"]
    return replace(timing, priority=priority_for(scenario.signals[0], timing, detectors))


def bus_delay(run):
    return fmean(float(trip["timeLoss"]) for trip in run.trips if trip["vType"] == "bus")


def test_buses_gain_within_the_limits_and_the_cycle_keeps_its_place(junction, plain_sumo):
    config, scenario = junction()
    plain = Timing.periodic(ROW, OFFSET, 0)
    timing = with_priority(scenario, plain)
    assert (timing.priority.early, timing.priority.late) == ((7, 0, 0, 0, 0, 0, 0, 0), (0, 0, 0, 0, 10, 0, 0, 0))
    before, after = (plain_sumo(config, programs=programs_xml(scenario, Plan({"J": own}))) for own in (plain, timing))
    assert bus_delay(after) < 0.75 * bus_delay(before)

    signal, shown = scenario.signals[0], after.states["J"]
    runs = [(state, [time for time, _ in rows]) for state, rows in groupby(shown.items(), lambda row: row[1])]
    lateness = {0: set(), 4: set()}
    for state, times in runs[1:-1]:
        p = signal.states.index(state)
        assert signal.phases[p].shortest <= len(times) <= signal.phases[p].longest
        if p in lateness:
            lateness[p].add((times[-1] + 1 - OFFSET - sum(ROW[: p + 1]) + 38) % 76 - 38)
    assert (min(lateness[0]), max(lateness[0])) == (-7, 0)
    assert -7 <= min(lateness[4]) < 0 < max(lateness[4]) <= 10
    without_buses = [time for time in shown if time > LAST_BUS + 76]
    assert [shown[time] for time in without_buses] == [before.states["J"][time] for time in without_buses]


def test_buses_gain_with_detectors_for_all_traffic_too(junction, plain_sumo):
    config, scenario = junction()
    signal = under_rules(scenario, Rules(bus_priority=True), "splits", silent, "actuated").signals[0]
    plain = in_style(signal, Timing.periodic(ROW, 0, 0), menu(signal, "actuated")[0], scenario)
    plans = (Plan({"J": own}) for own in (plain, with_priority(scenario, plain)))
    before, after = (plain_sumo(config, programs=programs_xml(scenario, plan)) for plan in plans)
    assert bus_delay(after) < 0.75 * bus_delay(before)


@pytest.mark.parametrize(("end", "metres"), [(None, [139]), (-40, [39]), (-5, [])])
def test_a_detector_begins_behind_the_last_stop(junction, end, metres):
    _, scenario = junction(f'<busStop id="s" lane="NJ_0" startPos="{end - 20}" endPos="{end}"/>' if end else "")
    detectors = place_detectors(scenario, SIDE_BUS, last_stops(scenario)).get("J", ())
    assert [(own.edge, own.lane, own.metres, own.links) for own in detectors] == [("NJ", 0, m, (1,)) for m in metres]


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({}, ""),
        ({"early": [30, 0, 0, 0, 0, 0, 0, 0]}, "takes phase 0 outside 5 to 120 s"),
        ({"late": [0, 2, 0, 0, 0, 0, 0, 0]}, "takes phase 1 outside 3 to 3 s"),
        ({"late": [0, 0, 0, 0, 50, 0, 0, 0]}, "a cycle of up to 133 s"),
        ({"late": [1]}, "an early and a late end for each phase"),
        ({"detectors": [{"edge": "JS", "lane": 0, "metres": 50, "links": [1]}]}, "is not for links of that lane"),
    ],
)
def test_a_stored_priority_opens_only_if_it_is_safe(junction, tmp_path, change, fault):
    _, scenario = junction()
    plan = Plan({"J": with_priority(scenario, Timing.periodic(ROW, OFFSET, 0))})
    stored = json.loads(plan_json(plan, scenario))
    stored["timings"]["J"]["priority"] |= change
    (tmp_path / "plan.json").write_text(json.dumps(stored))
    if fault:
        with pytest.raises(InputError, match=fault):
            read_plan(tmp_path, scenario)
    else:
        assert (stored["format_version"], read_plan(tmp_path, scenario)) == (4, plan)
