"""Walk times, passage times and clearances, judged on the programs that plans write."""

import re
import xml.etree.ElementTree as ET
from dataclasses import replace
from pathlib import Path

import pytest

from sumo_lwre.convert.programs import programs_xml
from sumo_lwre.inputs.ruled_signals import under_rules
from sumo_lwre.model.clearances import clearance_warnings, ite_clearance
from sumo_lwre.model.controllers.phasing.rephased import rephased
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.plan import Plan, Timing
from sumo_lwre.model.plan_file import plan_json, read_plan
from sumo_lwre.model.rules import Rules
from sumo_lwre.model.safety import plan_faults
from sumo_lwre.model.signals import stretched
from sumo_lwre.runtime.progress import silent
from sumo_lwre.search.styles import in_style, menu

CASES = Path(__file__).resolve().parents[2] / "cases" / "controllers"
WALKS = '<param key="walk:1" value="7"/><param key="dontWalk:1" value="{}"/></tlLogic>'
RINGS = (CASES / "own-side-lags.add.xml").read_text()
STAGES = """<additional><tlLogic id="J" type="{}" programID="field">
<phase duration="40" minDur="6" maxDur="40" state="rrrGGgrrrGGg"/><phase duration="3" state="rrryyyrrryyy"/>
<phase duration="30" minDur="6" maxDur="30" state="GGgrrrGGgrrr"/><phase duration="3" state="yyyrrryyyrrr"/>
</tlLogic></additional>"""


@pytest.fixture
def scenario_with(load, tmp_path):
    def make(program, *, dont_walk=None, net="stages", speed="13.90"):
        program = program if dont_walk is None else program.replace("</tlLogic>", WALKS.format(dont_walk))
        (tmp_path / "g.add.xml").write_text(program)
        (tmp_path / "g.net.xml").write_text((CASES / f"{net}.net.xml").read_text().replace("13.90", speed))
        return load(tmp_path / "g.net.xml", routes=CASES / "busy.rou.xml", additional=tmp_path / "g.add.xml", end=900)

    return make


def tightest_programs(scenario, **rules):
    """Return the program of each style, at the shortest times that the limits allow."""
    scenario = under_rules(scenario, Rules(**rules), "splits", silent)
    signal = replace(scenario.signals[0], least_cycle=0)
    nominal = Timing.periodic([phase.shortest for phase in signal.phases], 0, 0)
    timings = (in_style(signal, nominal, style, scenario) for style in menu(signal, "auto") if style.mode != "own")
    programs = [
        ET.fromstring(programs_xml(scenario, Plan({"J": timing}))).find("tlLogic") for timing in timings if timing
    ]
    assert programs
    return programs


def side_greens(programs, attribute):
    phases = (phase for program in programs for phase in program.iter("phase") if phase.get("state")[1] == "G")
    return [float(phase.get(attribute, phase.get("duration"))) for phase in phases]


@pytest.mark.parametrize(
    ("program", "net"), [(STAGES.format("static"), "stages"), (STAGES.format("actuated"), "stages"), (RINGS, "rings")]
)
def test_every_split_holds_the_walk_times_and_detectors_may_still_end_it(scenario_with, program, net):
    free = side_greens(tightest_programs(scenario_with(program, net=net)), "maxDur")
    programs = tightest_programs(scenario_with(program, dont_walk=11, net=net))
    assert min(free) < 18 <= min(side_greens(programs, "maxDur"))
    assert (min(side_greens(programs, "minDur")) < 18) == ("static" not in program)


def test_a_split_that_is_too_short_is_named_and_kept_unless_the_rules_ask(scenario_with):
    scenario = scenario_with(STAGES.format("static"), dont_walk=28)
    assert "at J, 30 s of green for 35 s" in clearance_warnings(scenario)[0]
    assert side_greens(tightest_programs(scenario), "maxDur") == [30]
    assert side_greens(tightest_programs(scenario, full_walk_times=True), "maxDur") == [35]
    assert side_greens(tightest_programs(scenario, walk=10), "maxDur") == [38]
    assert under_rules(scenario, Rules(full_walk_times=True), "splits", silent).signals[0].must_change
    assert "walk" in plan_faults(Plan({"J": Timing.periodic([40, 3, 29, 3], 0, 0)}), scenario.signals)[0]
    with pytest.raises(InputError, match="need a cycle of 47 s, but max_cycle allows 45 s"):
        tightest_programs(scenario, full_walk_times=True, max_cycle=45)


def test_a_crossing_gets_the_time_to_cross_by_its_length(load, tmp_path):
    program = (CASES / "maxrecall-walkers.add.xml").read_text().replace('"1,2,3,4,5,6,7,8"', '""')
    (tmp_path / "g.add.xml").write_text(program)
    scenario = load(CASES / "walkers.net.xml", routes=CASES / "busy.rou.xml", additional=tmp_path / "g.add.xml")
    length = scenario.roads.crossing_lengths("J")[15]
    programs = tightest_programs(scenario, walk=7, dont_walk="by_length", walking_speed=1.0)
    assert 7 + length <= min(side_greens(programs, "maxDur")) < 7 + length + 2


def passage_times(programs):
    gaps = [param.get("value") for program in programs for param in program.iterfind("param[@key='max-gap']")]
    through = (phase for program in programs for phase in program.iter("phase") if phase.get("state")[4] == "G")
    return [float(gap) for gap in gaps or [phase.get("vehext") for phase in through]]


@pytest.mark.parametrize(("program", "net", "own"), [(STAGES.format("actuated"), "stages", 3), (RINGS, "rings", 2)])
def test_passage_times_keep_their_floor(scenario_with, program, net, own):
    slow, fast = scenario_with(program, net=net), scenario_with(program, net=net, speed="26.80")
    assert min(passage_times(tightest_programs(slow))) < 2
    assert min(passage_times(tightest_programs(fast))) == own
    assert min(passage_times(tightest_programs(slow, min_passage=3.5))) == 3.5


def test_clearances_are_held_against_the_ite_formula(scenario_with):
    """At 60 mph, or 88 ft/s, and 10 ft/s², the yellow is 1 + 88 / 20 s."""
    scenario = scenario_with(STAGES.format("static"), speed="26.82")
    way = next(way for way in scenario.roads.connections if way.link_index == 4)
    assert ite_clearance(scenario.roads, way) == (5.4, round((way.length + 20 * 0.3048) / 26.82, 1))
    assert "has 3 + 0 s for 5.4 + " in clearance_warnings(scenario)[0]
    assert not clearance_warnings(scenario_with(STAGES.format("static").replace('"3"', '"7"'), speed="26.82"))


@pytest.mark.parametrize(
    ("program", "net"), [(STAGES.format("static"), "stages"), (STAGES.format("actuated"), "stages"), (RINGS, "rings")]
)
@pytest.mark.parametrize(
    ("rules", "yellow", "all_red"), [({"yellow": 5, "all_red": 3}, 5, 3), ({"yellow": "ite"}, 6, 0)]
)
def test_the_rules_clearances_show_in_sumo_from_a_stored_plan(
    scenario_with, plain_sumo, tmp_path, program, net, rules, yellow, all_red
):
    """At 60 mph the formula's yellow is 5.4 s, which takes six of SUMO's steps."""
    scenario = scenario_with(program, net=net, speed="26.82")
    ruled = under_rules(scenario, Rules(**rules), "splits", silent)
    signal = ruled.signals[0]
    assert signal.must_change
    running = rephased(signal, signal.phasings[0])
    nominal = replace(Timing.periodic(stretched(running, running.durations, 110), 0, 0), phasing=signal.phasings[0])
    timing = in_style(signal, nominal, menu(signal, "auto")[-1], ruled)
    (tmp_path / "plan.json").write_text(plan_json(Plan({"J": timing}), ruled))
    config = tmp_path / "g.sumocfg"
    config.write_text(f'<configuration><n v="g.net.xml"/><r v="{CASES / "busy.rou.xml"}"/><e v="400"/></configuration>')
    programs = programs_xml(scenario, read_plan(tmp_path / "plan.json", scenario))
    states = plain_sumo(config, programs=programs).states["J"].values()
    # Links 1 and 4 are through traffic on the two streets.
    pairs = "".join("y" if "y" in state[1] + state[4] else "r" if set(state) == {"r"} else "-" for state in states)
    assert min(map(len, re.findall("y+(?=[^y])", pairs))) >= yellow
    assert min(map(len, re.findall("y(r*)-", pairs))) >= all_red
    assert pairs.count("y") < len(pairs) / 2
