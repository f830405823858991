"""The safety rules, judged on the states that SUMO shows."""

import json
import xml.etree.ElementTree as ET
from itertools import groupby
from pathlib import Path
from random import Random

import pytest

import sumo_lwre
from sumo_lwre.convert.programs import programs_xml
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.plan import Plan, Timing
from sumo_lwre.model.plan_file import plan_json, read_plan

CASES = Path(__file__).resolve().parents[1] / "cases"
GRID = (
    "--grid --grid.number 4 --grid.length 100 --grid.attach-length 50 --no-turnarounds --default.junctions.keep-clear"
)
ARMS, TURNS = range(4), range(3)  # an arm's links are right, straight and left


def shortest_plan(scenario):
    timed = (signal for signal in scenario.signals if not signal.left_alone)
    return Plan({s.id: Timing.periodic([phase.shortest for phase in s.phases], 0, scenario.begin) for s in timed})


def least_spell(steps):
    """The shortest whole spell of true steps."""
    spells = [(shown, len(list(run))) for shown, run in groupby(steps)]
    return min((seconds for shown, seconds in spells[1:-1] if shown), default=None)


def least_seconds(states, link, letters):
    return least_spell(state[link] in letters for state in states)


@pytest.fixture
def shown(plain_sumo):
    def states(config, programs="<additional/>"):
        return {name: list(own.values()) for name, own in plain_sumo(config, programs=programs).states.items()}

    return states


@pytest.mark.parametrize(
    ("case", "link", "letters", "seconds"),
    [
        ("actuated-duration", 1, "G", 15),
        ("actuated-duration", 1, "y", 5),
        ("link-min-dur", 7, "G", 25),
        ("clearance-with-arrow", 4, "r", 8 + 5 + 3 + 8),
    ],
)
def test_the_shortest_plan_shows_what_the_program_needs(load, shown, case, link, letters, seconds):
    config = CASES / case / "s.sumocfg"
    scenario = load(config)
    assert least_seconds(shown(config, programs_xml(scenario, shortest_plan(scenario)))["A0"], link, letters) == seconds


@pytest.mark.parametrize("case", ["actuated-duration", "link-min-dur", "clearance-with-arrow"])
def test_adaptive_control_keeps_the_same_rules(case, yardstick, tmp_path):
    config = CASES / case / "s.sumocfg"
    sumo_lwre.run(config, adaptive=True, output=tmp_path)
    assert yardstick(config, tmp_path / "shown.add.xml")["unsafe"] == 0


def signal_group_program(signal, random):
    """A program drawn group by group, as engineers do: starts and ends are staggered, and some turns run free."""
    stages = random.choice([[(0, 2), (1, 3)], [(0,), (2,), (1, 3)], [(0,), (1,), (2,), (3,)]])
    green, gap = random.randint(12, 15), random.randint(4, 9)
    length = green + gap
    columns = []
    for arm in ARMS:
        start = length * next(n for n, stage in enumerate(stages) if arm in stage)
        for turn in TURNS:
            column = ["r"] * (length * len(stages))
            on, off = start + random.choice((0, 0, 2)), start + green - random.choice((0, 0, 3))
            if turn == 0 and random.random() < 0.4:
                off = min(off + random.choice((length, 10**3)), on + len(column))
            column[on : min(off, len(column))] = ("G" if turn == 1 else "g") * (min(off, len(column)) - on)
            for time in range(len(column), off + 3) if off >= len(column) else range(off, off + 3):
                if column[time % len(column)] == "r":
                    column[time % len(column)] = "g" if time < off else "y"
            columns.append(column)
    kind = random.choice(("static", "actuated", "actuated", "delay_based"))
    program = ET.Element("tlLogic", id=signal, type=kind, programID="groups", offset="0")
    if kind == "actuated" and random.random() < 0.5:
        ET.SubElement(program, "param", key=f"linkMinDur:{3 * random.choice(ARMS) + 1}", value="19")
    for state, run in groupby(map("".join, zip(*columns, strict=True))):
        seconds = len(list(run))
        phase = ET.SubElement(program, "phase", duration=str(seconds), state=state)
        if seconds >= 7 and "G" in state:
            phase.attrib |= {"minDur": str(random.randint(6, 13)), "maxDur": "16"}
        elif kind != "static" and random.random() < 0.3:
            phase.attrib |= {"duration": "1", "minDur": str(seconds), "maxDur": str(seconds)}
    return program


@pytest.mark.parametrize("seed", range(3))
def test_no_timing_of_generated_programs_shows_less_than_the_rules_allow(tool, load, shown, yardstick, tmp_path, seed):
    random = Random(seed)
    names = [f"{column}{row}" for column in "ABCD" for row in range(4)]
    tool("netgenerate", *GRID.split(), "--tls.set", ",".join(names), "-o", "g.net.xml")
    root = ET.Element("additional")
    root.extend(signal_group_program(name, random) for name in names)
    ET.ElementTree(root).write(tmp_path / "g.add.xml")
    (tmp_path / "g.rou.xml").write_text('<routes><trip id="t" depart="0" from="A0left0" to="A0left0"/></routes>')
    files = {"net-file": "g.net.xml", "route-files": "g.rou.xml", "additional-files": "g.add.xml", "end": 800}
    config = tmp_path / "g.sumocfg"
    config.write_text(
        "<configuration>{}</configuration>".format("".join(f'<{k} value="{v}"/>' for k, v in files.items()))
    )

    scenario = load(config)
    timings = {}
    for signal in scenario.signals:
        least = [phase.shortest for phase in signal.phases]
        mixed = [[random.choice((phase.shortest, phase.duration)) for phase in signal.phases] for _ in range(3)]
        timings[signal.id] = Timing.from_cycles(0, [least, least, *mixed, least])
    assert sum(signal.shortest_cycle < signal.cycle for signal in scenario.signals) > 8  # there was something to cut
    programs = programs_xml(scenario, Plan(timings))
    (tmp_path / "plan.add.xml").write_text(programs)
    assert yardstick(config, tmp_path / "plan.add.xml")["unsafe"] == 0

    # On empty roads SUMO runs an actuated program at its least.
    own, planned = shown(config), shown(config, programs)
    for program in root:
        before, after = own[program.get("id")], planned[program.get("id")]
        for link in range(12):
            assert least_seconds(after, link, "y") == least_seconds(before, link, "y")
        if program.get("type") == "actuated" and program.find("param") is None:
            for state in {phase.get("state") for phase in program.iterfind("phase[@minDur]")}:
                assert least_spell(each == state for each in after) >= least_spell(each == state for each in before)


@pytest.mark.parametrize(
    ("case", "durations", "fault"),
    [
        ("actuated-duration", (6, 3, 6, 3), "phase 0 lasts 6 s, outside 15 to 120 s, which cuts its minDur"),
        ("link-min-dur", (5, 3, 30, 3), "cuts the linkMinDur of link 7"),
        ("clearance-with-arrow", (20, 3, 5, 20, 3, 5), "cuts the intergreen from link 0 to link 4"),
    ],
)
def test_a_plan_made_to_the_limits_as_written_runs_with_a_warning(load, tmp_path, case, durations, fault):
    config, said = CASES / case / "s.sumocfg", []
    scenario, timing = load(config), Timing.periodic(durations, 0, 0)
    (tmp_path / "plan.json").write_text(plan_json(Plan({"A0": timing}), scenario))
    assert read_plan(tmp_path, scenario).timings == {"A0": timing}
    sumo_lwre.run(config, plan=tmp_path / "plan.json", end=60, output=tmp_path / "out", progress=said.append)
    assert any(line.startswith("Warning: plan.json: is not safe") and fault in line for line in said)

    stored = json.loads((tmp_path / "plan.json").read_text())
    stored["timings"]["A0"]["blocks"][0]["durations"][1] = 1
    (tmp_path / "plan.json").write_text(json.dumps(stored))
    with pytest.raises(InputError, match="phase 1 lasts 1 s"):
        read_plan(tmp_path, scenario)


@pytest.mark.parametrize(("formula", "least"), [("12", 12), ("10 + 2", None)])
def test_a_minimum_green_from_a_condition_binds(make_config, load, shown, formula, least):
    rows = '<phase duration="6" minDur="-1" maxDur="40" state="GGggrrrrGGggrrrr"/>'
    for state in ("yyyyrrrryyyyrrrr", "rrrrGGggrrrrGGgg", "rrrryyyyrrrryyyy"):
        rows += f'<phase duration="4" state="{state}"/>'
    rows += f'<condition id="minDur:0" value="{formula}"/>'
    config = make_config(additional=f'<tlLogic id="A0" type="actuated" programID="c" offset="0">{rows}</tlLogic>')
    signal = load(config).signals[0]
    assert least_seconds(shown(config)["A0"], 1, "G") == 12
    assert signal.phases[0].shortest == least if least else "condition" in signal.left_alone


def test_a_program_without_phases_resets_the_offset(load, shown):
    config = CASES / "parameters-reset-offset" / "s.sumocfg"
    scenario = load(config)
    assert scenario.signals[0].offset == 0
    assert shown(config, programs_xml(scenario, Plan())) == shown(config)


@pytest.mark.parametrize("begin", [100, 21_500, 21_600, 28_800, 35_900, 50_000, 86_300, 107_900, 115_200])
def test_a_daily_schedule_never_displaces_a_plan(load, plain_sumo, tmp_path, begin):
    config, routes = CASES / "daily-waut" / "s.sumocfg", tmp_path / "r.rou.xml"
    routes.write_text(f'<routes><trip id="t" depart="{begin}" from="left0A0" to="A0right0"/></routes>')
    window = ("-r", routes, "-b", begin, "-e", begin + 200)
    scenario = load(config, routes=routes, begin=begin, end=begin + 200)
    (signal,) = scenario.signals

    def programs_shown(programs):
        plain_sumo(config, *window, programs=programs)
        return [row.get("programID") for row in ET.parse(tmp_path / "plain-states.xml").iter("tlsState")]

    assert signal.program_id == programs_shown("<additional/>")[0]
    assert len(set(programs_shown("<additional/>"))) == len({own.program_id for _, own in signal.schedule} or {""})
    assert not signal.left_alone
    assert set(programs_shown(programs_xml(scenario, Plan({"A0": Timing.own(signal, begin)})))) == {"lwre"}
