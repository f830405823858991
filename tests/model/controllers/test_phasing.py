"""The phasings of one junction with lagging left turns: which are offered, how they are stored, and how they run."""

import json
from collections import Counter
from dataclasses import replace
from itertools import groupby
from pathlib import Path

import pytest

from sumo_lwre import InputError
from sumo_lwre.convert.build import build_model
from sumo_lwre.convert.programs import programs_xml
from sumo_lwre.inputs.load import load_scenario
from sumo_lwre.inputs.ruled_signals import under_rules
from sumo_lwre.microsim.batch import simulate
from sumo_lwre.model.controllers.phasing.choices import phasings
from sumo_lwre.model.controllers.phasing.protection import unprotected_turns
from sumo_lwre.model.controllers.phasing.rephased import rephased
from sumo_lwre.model.plan import Period, Plan, Timing
from sumo_lwre.model.plan_file import plan_json, read_plan
from sumo_lwre.model.problem import Problem
from sumo_lwre.model.rules import Fairness, Rules
from sumo_lwre.runtime.progress import silent
from sumo_lwre.scoring.fairness import group_burdens
from sumo_lwre.scoring.score import Scorer
from sumo_lwre.search.styles import in_style, menu
from sumo_lwre.search.transitions import joined

CASES = Path(__file__).resolve().parents[2] / "cases" / "controllers"
MAIN, MAIN_LEFTS, SIDE, SIDE_LEFTS = "rrrGGgrrrGGg", "rrrrrGrrrrrG", "GGgrrrGGgrrr", "rrGrrrrrGrrr"
LEFT_TURNS = {("WJ", "JN"), ("EJ", "JS"), ("NJ", "JE"), ("SJ", "JW")}


@pytest.fixture(scope="module")
def junction(tmp_path_factory):
    folder = tmp_path_factory.mktemp("junction")
    return load_scenario(CASES / "stages.net.xml", routes=[CASES / "busy.rou.xml"], end=900, folder=folder)


def ruled(scenario, **rules):
    return under_rules(scenario, Rules(**rules), "splits", silent, "actuated").signals[0]


def offered(scenario, volumes=None, **rules):
    """Return the phasings other than the own one, by their stages."""
    rows = phasings(scenario.roads, ruled(scenario, **rules), volumes or {})[1:]
    return {tuple(phase.state for phase in row if phase.adjustable): row for row in rows}


def at_nominal(row):
    return replace(Timing.periodic([phase.duration for phase in row], 0, 0), phasing=row)


def test_order_keeps_every_stage_and_free_may_drop_the_turns(junction):
    assert not offered(junction)
    orders = offered(junction, phasing="order")
    assert {frozenset(stages) for stages in orders} == {frozenset((MAIN, MAIN_LEFTS, SIDE, SIDE_LEFTS))}
    assert (MAIN, SIDE_LEFTS, SIDE, MAIN_LEFTS) in orders
    two_stages = offered(junction, phasing="free")[MAIN, SIDE]
    assert [(phase.state, phase.shortest) for phase in two_stages] == [
        (MAIN, 5),
        ("rrryyyrrryyy", 3),
        (SIDE, 5),
        ("yyyrrryyyrrr", 3),
    ]


@pytest.mark.parametrize(
    ("turning", "opposing", "why"),
    [(100, 500, ""), (100, 501, "the product of its volumes is over 50,000"), (241, 10, "over 240 veh/h turn")],
)
def test_guidance_keeps_the_protection_of_a_busy_turn(junction, turning, opposing, why):
    volumes = {("WJ", "JN"): [turning], ("EJ", "JW"): [opposing - 5], ("EJ", "JN"): [5], ("EJ", "JS"): [40]}
    lifted = offered(junction, volumes, phasing="free", protection_guidance=False)[MAIN, SIDE]
    turns = {turn.name: turn for turn in unprotected_turns(junction.roads, junction.signals[0], lifted, volumes)}
    assert sorted(turns) == ["EBL", "NBL", "SBL", "WBL"]
    assert (turns["EBL"].turning, turns["EBL"].opposing, turns["EBL"].opposing_lanes) == (turning, opposing, 1)
    assert turns["EBL"].needs_protection == why
    within_guidance = offered(junction, volumes, phasing="free")
    assert (MAIN, MAIN_LEFTS, SIDE) in within_guidance
    assert all(MAIN_LEFTS in stages for stages in within_guidance) == bool(why)


def test_rules_pin_a_signal_or_a_turn(junction):
    assert not offered(junction, phasing="free", signal={"J": {"phasing": "keep"}})
    pinned = offered(junction, phasing="free", signal={"J": {"keep_protected": ["nb l"]}})
    assert (MAIN, SIDE, SIDE_LEFTS) in pinned
    assert all(SIDE_LEFTS in stages for stages in pinned)
    with pytest.raises(InputError, match=r"keep_protected names 'NBX'.*NBL"):
        ruled(junction, signal={"J": {"keep_protected": ["NBX"]}})


def test_a_turn_that_is_protected_only_stays_so_and_one_that_is_not_may_get_a_stage(tmp_path, load):
    states = "rrrGGrrrrGGr", MAIN_LEFTS, SIDE
    phases = "".join(
        f'<phase duration="20" state="{state}"/><phase duration="3" state="{state.lower().replace("g", "y")}"/>'
        for state in states
    )
    (tmp_path / "a.xml").write_text(f'<add><tlLogic id="J" type="static" programID="a">{phases}</tlLogic></add>')
    scenario = load(CASES / "stages.net.xml", routes=[CASES / "busy.rou.xml"], additional=[tmp_path / "a.xml"])
    rows = offered(scenario, phasing="free", protection_guidance=False)
    assert {phase.state[5] for row in rows.values() for phase in row} == {"r", "y", "G"}
    assert all(any(state[5] == "G" for state in stages) for stages in rows)
    assert any(state[2] == state[8] == "G" for stages in rows for state in stages)


def test_the_model_runs_a_phasing_as_it_would_run_that_program(junction, tmp_path):
    model = build_model(junction, simulate(junction, Plan(), seed=1, scratch=tmp_path, journeys=True))
    timings = [at_nominal(row) for row in offered(junction, phasing="free").values()]
    together = Scorer(Problem(model)).scores([Plan(), *(Plan({"J": timing}) for timing in timings)]).cost
    alone = []
    for phasing in ((), *(timing.phasing for timing in timings)):
        network = replace(model.network, signals=(rephased(model.network.signals[0], phasing),))
        alone += Scorer(Problem(replace(model, network=network))).scores([Plan()]).cost.tolist()
    assert together.tolist() == pytest.approx(alone, rel=1e-5)
    assert len(set(alone)) > len(alone) / 2


def test_format_4_stays_readable(junction):
    path = CASES.parents[1] / "model" / "plan-v4.json"
    plan = read_plan(path, junction)
    assert plan.timings["J"].states(junction.signals[0])[::2] == (MAIN, MAIN_LEFTS, SIDE)
    assert plan.timings["J"].control.skips == (2,)
    assert [detector.edge for detector in plan.timings["J"].priority.detectors] == ["NJ"]
    assert json.loads(plan_json(plan, junction)) == json.loads(path.read_text())


@pytest.mark.parametrize(
    ("place", "change", "fault"),
    [
        (1, {"state": "r" * 12}, "link 3 has 0 s of yellow, under 3 s"),
        (1, {"shortest": 2, "longest": 2}, "the intergreen from link 4 to link 1 is 2 s, under 3 s"),
        (1, {"longest": 9}, "phase 1 is no green stage"),
        (0, {"shortest": 2}, "link 3 has 2 s of green, under 5 s"),
        (0, {"state": "rrrGGGrrrGGg"}, "it shows G on link 5 with G on its foe 10"),
        (2, {"state": "GGrrrrGGgrrr"}, "link 2 never has green"),
        (2, {"state": "GGg"}, "its states must have 12 letters"),
    ],
)
def test_a_stored_phasing_that_is_not_safe_is_refused(junction, tmp_path, place, change, fault):
    stored = json.loads(plan_json(Plan({"J": at_nominal(offered(junction, phasing="free")[MAIN, SIDE])}), junction))
    stored["timings"]["J"]["phasing"][place] |= change
    (tmp_path / "plan.json").write_text(json.dumps(stored))
    with pytest.raises(InputError, match=fault):
        read_plan(tmp_path, junction)


def test_day_plans_switch_within_a_phasing_and_keep_it_when_stored(junction, tmp_path):
    row = offered(junction, phasing="free")[MAIN, SIDE]
    early, late = (replace(Timing.periodic((green, 3, 20, 3), 0, 0), phasing=row) for green in (20, 30))
    day = Plan({"J": joined(junction.signals[0], {1: early, 2: late}, [Period(0, 1), Period(450, 2)], 900)})
    (tmp_path / "plan.json").write_text(plan_json(day, junction))
    assert [program.timing.phasing for program in day.timings["J"].programs] == [row, row]
    assert read_plan(tmp_path, junction) == day


def test_a_stage_is_skipped_only_while_nobody_waits_for_it(tmp_path, load, plain_sumo):
    """Left turns from the west come in the second half alone, and find no gap in the opposing traffic."""
    flows = {("EJ", "JW"): (0, 2.5), ("NJ", "JS"): (0, 20), ("WJ", "JN"): (300, 15)}
    routes = "".join(
        f'<flow id="{a}" from="{a}" to="{b}" begin="{begin}" end="600" period="{period}" departLane="best"/>'
        for (a, b), (begin, period) in flows.items()
    )
    (tmp_path / "g.rou.xml").write_text(f"<routes>{routes}</routes>")
    files = f'<net-file value="{CASES / "stages.net.xml"}"/><route-files value="g.rou.xml"/><end value="600"/>'
    (tmp_path / "g.sumocfg").write_text(f"<configuration>{files}</configuration>")
    scenario = load(tmp_path / "g.sumocfg")
    signal = ruled(scenario, phasing="order")
    timing = in_style(signal, Timing.own(signal, 0), menu(signal, "actuated")[0], scenario)
    assert timing.control.skips == (2, 6)

    shown = plain_sumo(tmp_path / "g.sumocfg", programs=programs_xml(scenario, Plan({"J": timing}))).states["J"]
    starts = [next(rows) for _, rows in groupby(shown.items(), lambda row: row[1])]
    stages = [(time, state) for time, state in starts if "y" not in state]
    assert {state for time, state in stages if time < 300} == {MAIN, SIDE}
    assert [state for time, state in stages if time > 300].count(MAIN_LEFTS) >= 3
    assert SIDE_LEFTS not in shown.values()


def test_turning_drivers_are_a_group_for_fairness_only_under_another_phasing(junction, tmp_path):
    rephased_plan = Plan({"J": at_nominal(offered(junction, phasing="free")[MAIN, SIDE])})
    retimed_plan = Plan({"J": Timing.own(junction.signals[0], 0)})
    own, retimed, other = (
        simulate(junction, plan, seed=1, scratch=tmp_path, emissions=False, journeys=True, approaches=True)
        for plan in (Plan(), retimed_plan, rephased_plan)
    )
    turning = Counter(way.edges[0] for way in own.journeys if way.edges in LEFT_TURNS)
    assert {edge: tally.members for edge, tally in own.turns.items()} == turning

    def groups(run):
        burdens = group_burdens(Fairness(fewest_vehicles=1), [own], [run])
        return {burden.who.edge for burden in burdens if burden.who.kind == "turn"}

    assert (groups(retimed), groups(other)) == (set(), set(turning))
