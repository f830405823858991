"""For generated controllers of every kind, the timing sheet says what SUMO shows.

One street has a controller at each of its junctions. None needs traffic: recalls, and gaps that never or always run
out, hold each green to its minimum or its maximum.
"""

import os
import xml.etree.ElementTree as ET
from itertools import groupby, pairwise
from random import Random

import pytest

from sumo_lwre.convert.programs import programs_xml
from sumo_lwre.inputs.least_greens import ruled_walks
from sumo_lwre.inputs.ruled_signals import under_rules
from sumo_lwre.model.controllers.kinds import controller_of
from sumo_lwre.model.plan import Plan, Timing
from sumo_lwre.model.rules import Rules
from sumo_lwre.model.signals import stretched
from sumo_lwre.report.settings import programs_of
from sumo_lwre.report.sheets.timing_table import timing_table
from sumo_lwre.runtime.progress import silent
from sumo_lwre.search.styles import in_style, menu

END, SETTLED, ENDLESS_GAP = 900, 450, 1e6
SIGNALS = [f"{letter}0" for letter in "ABCDEFGHIJKLMNOPQRSTUVWX"]
STREET = [
    *("--tls.default-type", "NEMA", "-L", "2", "--turn-lanes", "1", "--turn-lanes.length", "60", "--no-turnarounds"),
]
ORDERS = ("12", "21"), ("56", "65"), ("34", "43"), ("78", "87")


def element(name, kind, random, phases, parameters):
    logic = ET.Element("tlLogic", id=name, type=kind, programID="field", offset=str(random.randrange(100)))
    for phase in phases:
        ET.SubElement(logic, "phase", {key: str(value) for key, value in phase.items()})
    for key, value in parameters.items():
        ET.SubElement(logic, "param", key=key, value=str(value))
    return ET.tostring(logic, encoding="unicode")


def stage_program(name, states, random, kind):
    """Three or four stages. An actuated program's durations say nothing of what it shows."""
    phases, time, coordinated = [], 0, kind == "actuated" and random.random() < 0.6
    pairs = random.sample(["26", "48", "15", "37"], random.choice((3, 4)))
    main = random.choice((0, len(pairs) - 1))
    for n, pair in enumerate(pairs):
        state = "".join("G" if "G" in letters else "r" for letters in zip(*map(states.get, pair), strict=True))
        green, yellow, red = random.randint(10, 20), random.randint(3, 5), random.randint(1, 2)
        phase = {"state": state, "duration": green}
        if kind == "actuated":
            phase |= {"duration": 9, "minDur": random.randint(5, 8), "maxDur": green}
        if coordinated and (n >= main or main):
            phase["latestEnd"] = time + green
        if coordinated and n == main:
            phase |= {"earliestEnd": time + green - 1, "maxDur": 70}
        phases += [phase, {"state": state.replace("G", "y"), "duration": yellow}]
        phases.append({"state": "r" * len(state), "duration": red})
        time += green + yellow + red
    parameters = {"max-gap": random.choice((2, ENDLESS_GAP))} if kind == "actuated" else {}
    coordination = {"coordinated": "true", "cycleTime": time} if coordinated else {}
    return element(name, kind, random, phases, parameters | coordination)


def nema_program(name, states, random):
    """Any order of each ring on each side, with the phases that end a side named at the barrier."""
    rings = [random.choice(orders) for orders in ORDERS]
    phases, usual = [], random.choice((None, (3, 2), (4, 2)))
    for side in (rings[:2], rings[2:]):
        length, last_red = random.randint(45, 55), random.randint(1, 2)
        for ring in side:
            first = random.randint(18, 26)
            clearances = (random.randint(3, 5), random.randint(1, 2)), (4, last_red)
            for number, split, own in zip(ring, (first, length - first), clearances, strict=True):
                yellow, red = usual or own
                times = {"minDur": 5, "maxDur": split - yellow - red, "yellow": yellow, "red": red, "vehext": 2}
                phases.append({"name": number, "state": states[number].replace("g", "r"), "duration": 99, **times})
    parameters = {
        "ring1": ",".join(rings[0] + rings[2]),
        "ring2": ",".join(rings[1] + rings[3]),
        "barrier2Phases": f"{rings[0][1]},{rings[1][1]}",
        "barrierPhases": f"{rings[2][1]},{rings[3][1]}",
        "maxRecall": "1,2,3,4,5,6,7,8",
        "controllerType": random.choice(("TS2", "Type170")),
        "coordinate-mode": str(random.random() < 0.75).lower(),
        "total-cycle-length": sum(phase["maxDur"] + phase["yellow"] + phase["red"] for phase in phases) // 2,
    }
    return element(name, "NEMA", random, phases, parameters)


def random_plan(scenario, random):
    timings = {}
    for signal in scenario.signals:
        styles = [style for style in menu(signal, "auto") if style.mode != "own"]
        while not timings.get(signal.id) or controller_of(signal, timings[signal.id]).settling > SETTLED:
            wanted = [phase.duration * random.uniform(0.6, 1.4) for phase in signal.phases]
            cycle = random.randint(80, 100) if signal.kind == "NEMA" else random.randint(55, 75)
            nominal = Timing.periodic(stretched(signal, wanted, cycle), random.randrange(80), 0)
            style = random.choice(styles)
            if signal.kind == "actuated":
                style = style._replace(gap=random.choice((2, ENDLESS_GAP)))
            timings[signal.id] = in_style(signal, nominal, style, scenario)
    return Plan(timings)


def showings(states, link):
    """Return (start, green, yellow) for each whole green of a link, after SUMO has found its step."""
    changes = [next(rows) for _, rows in groupby(states.items(), lambda row: row[1][link])]
    triples = zip(changes, changes[1:], changes[2:], strict=False)
    return [(a, b - a, c - b) for (a, state), (b, _), (c, _) in triples if state[link] == "G" and a > SETTLED]


def check_sheet(running, states):
    settings, table = running.settings, timing_table([running])
    rows = {row.values[1]: row.values[5:] for row in table.rows}
    shown = [showings(states, stage.state.index("G")) for stage in settings.stages]
    assert all(len(greens) >= 2 for greens in shown)
    assert [{yellow for _, _, yellow in greens} for greens in shown] == [{yellow} for yellow in rows["Yellow"]]
    held = [n for n, role in enumerate(rows.get("Role", ())) if role and "coord." in role]
    cycle, offset = table.rows[0].values[3:5]
    assert (cycle is None) == settings.control.endswith("free")
    for n, greens in enumerate(shown):
        gap = rows.get("Passage time", [None] * len(shown))[n]
        if "Green" in rows:
            least = most = rows["Green"][n]
        elif "Red clearance" in rows:  # SUMO ends both rings' greens together at the barrier, whatever their clearances
            clearances = [yellow + red for yellow, red in zip(rows["Yellow"], rows["Red clearance"], strict=True)]
            slack = max(clearances) - min(clearances)
            least, most = rows["Maximum green"][n] - slack, rows["Maximum green"][n] + slack
        elif n in held:
            least, most = rows["Nominal green"][n] - 1, rows["Maximum green"][n]
        else:
            least = most = rows["Maximum green" if gap == ENDLESS_GAP else "Minimum green"][n]
            most += bool(cycle)  # the coordinated green may end a second before its force-off
        assert all(least <= green <= most for _, green, _ in greens), (n, greens)
        if cycle:
            assert {b[0] - a[0] for a, b in pairwise(greens)} == {cycle}
    if not cycle:
        return
    starts, ends = [greens[-1][0] for greens in shown], [sum(greens[-1][:2]) for greens in shown]
    if "Split" in rows:  # every phase runs to its maximum, and so to its force-off
        early = [
            (offset + off - end + cycle / 2) % cycle - cycle / 2
            for off, end in zip(rows["Force-off"], ends, strict=True)
        ]
        assert early == pytest.approx([0] * len(ends), abs=slack + 1)
    if "first phase" in settings.reference:
        points = [starts[0]]
    elif "force-offs" in settings.reference:
        points = [ends[n] - rows["Force-off"][n] for n in held]
    else:
        points = [(ends if "yellow" in settings.reference else starts)[n] for n in held]
    late = [(point - offset + cycle / 2) % cycle - cycle / 2 for point in points]
    assert min(late) == pytest.approx(0, abs=0 if "Green" in rows else 1)


@pytest.mark.parametrize("seed", range(int(os.environ.get("LWRE_STREETS", "1"))))
def test_the_cycle_offset_greens_and_yellows_are_those_that_sumo_shows(tool, load, plain_sumo, tmp_path, seed):
    random = Random(seed)
    grid = ("--grid", "--grid.x-number", len(SIGNALS), "--grid.y-number", 1, "--grid.length", 200)
    tool("netgenerate", *grid, "--grid.attach-length", 200, "--tls.set", ",".join(SIGNALS), *STREET, "-o", "g.net.xml")
    programs = []
    for n, logic in enumerate(ET.parse(tmp_path / "g.net.xml").iter("tlLogic")):
        name, states = logic.get("id"), {phase.get("name"): phase.get("state") for phase in logic.iter("phase")}
        kind = ("static", "actuated", "actuated", "NEMA", "NEMA", "NEMA")[n % 6]
        program = nema_program(name, states, random) if kind == "NEMA" else stage_program(name, states, random, kind)
        programs.append(program)
    (tmp_path / "g.add.xml").write_text(f"<additional>{''.join(programs)}</additional>")
    (tmp_path / "g.rou.xml").write_text('<routes><trip id="t" depart="0" from="top0A0" to="A0bottom0"/></routes>')
    files = {"net-file": "g.net.xml", "route-files": "g.rou.xml", "additional-files": "g.add.xml", "end": END}
    options = "".join(f'<{name} value="{value}"/>' for name, value in files.items())
    (config := tmp_path / "g.sumocfg").write_text(f"<configuration>{options}</configuration>")

    scenario = load(config)
    keeping = {name: {"keep_sequence": True} for name in SIGNALS[::2]}
    for plan in (Plan(), random_plan(under_rules(scenario, Rules(signal=keeping), "splits", silent), random)):
        states = plain_sumo(config, programs=programs_xml(scenario, plan)).states
        for signal in scenario.signals:
            (running,) = programs_of(signal, plan, scenario, END)
            check_sheet(running, states[signal.id])


def test_walk_times_stand_under_the_stage_that_they_go_with(make_config, load):
    north, east = "GGggrrrrGGggrrrr", "rrrrGGggrrrrGGgg"
    steps = ((north, 30), (north.replace("G", "y").replace("g", "y"), 3), (east, 25), ("rrrryyyyrrrryyyy", 3))
    phases = [{"state": state, "duration": seconds} for state, seconds in steps]
    scenario = load(make_config(additional=element("A0", "static", Random(0), phases, {"walk:5": 7, "dontWalk:5": 12})))
    signal = scenario.signals[0]
    table = timing_table(programs_of(signal, Plan(), scenario, END), signal.groups)
    rows = {row.values[1]: row.values[5:] for row in table.rows}
    assert (rows["Walk"], rows["Flashing don't walk"]) == ([None, 7], [None, 12])
    longer = ruled_walks(signal.groups, Rules(walk=10))
    table = timing_table(programs_of(signal, Plan(), scenario, END), signal.groups, ruled_walks=longer)
    assert [row.values[-1] for row in table.rows if row.values[0] == "By the rules"] == [10, 12]
