"""Other phasings and bus priority at generated junctions break no safety rule in the states that SUMO shows.

The judge is the yardstick's audit, which shares no code with the package.
"""

import json
import os
import subprocess
import sys
import xml.etree.ElementTree as ET
from dataclasses import replace
from pathlib import Path
from random import Random

import pytest

from sumo_lwre.convert.programs import programs_xml
from sumo_lwre.inputs.ruled_signals import under_rules
from sumo_lwre.model.controllers.kinds import priority_for
from sumo_lwre.model.controllers.phasing.choices import phasings
from sumo_lwre.model.controllers.phasing.rephased import rephased
from sumo_lwre.model.controllers.priority.detectors import place_detectors
from sumo_lwre.model.plan import Block, Plan, Timing
from sumo_lwre.model.plan_file import plan_json, read_plan
from sumo_lwre.model.recording import Journey
from sumo_lwre.model.rules import Rules
from sumo_lwre.model.safety import with_yellow_trap
from sumo_lwre.model.signals import stretched
from sumo_lwre.runtime.progress import silent
from sumo_lwre.search.styles import in_style, menu

SCORE = Path(__file__).resolve().parents[3] / "tools" / "yardstick" / "score.py"
END, USUAL_STREETS = 400, 2
NETWORKS = (
    "-L 2 --turn-lanes 1 --turn-lanes.length 40",
    "-L 2 --sidewalks.guess --crossings.guess --lefthand --no-turnarounds",
    "-L 1 --tls.layout incoming --sidewalks.guess --crossings.guess",
    "-L 3 --tls.left-green.time 0",
)


def field_program(logic, random):
    """Give netgenerate's program other yellows, and at some signals all-reds, red-yellows or loops."""
    all_red, red_yellow, actuated = (random.random() < 0.4 for _ in range(3))
    program = ET.Element("tlLogic", id=logic.get("id"), type="actuated" if actuated else "static", programID="field")
    states = [phase.get("state") for phase in logic]
    for phase, state, following in zip(logic, states, [*states[1:], states[0]], strict=True):
        if "y" not in state:
            ranged = {"minDur": str(random.randint(5, 8)), "maxDur": "40"} if float(phase.get("duration")) > 5 else {}
            ET.SubElement(program, "phase", phase.attrib | (ranged if actuated else {}))
            continue
        ET.SubElement(program, "phase", duration=str(random.randint(3, 5)), state=state)
        stopped = state.replace("y", "r")
        if all_red:
            ET.SubElement(program, "phase", duration=str(random.randint(1, 3)), state=stopped)
        if red_yellow:
            ready = "".join("u" if a == "r" and b in "Gg" else a for a, b in zip(stopped, following, strict=True))
            ET.SubElement(program, "phase", duration="1", state=ready)
    return ET.tostring(program, encoding="unicode")


def write_scenario(folder, tool, seed):
    """Return the configuration of a random network with traffic on some of its turns, so that stages go uncalled."""
    random = Random(seed)
    shape = f"--rand --rand.iterations 14 --rand.min-distance 120 --rand.connectivity 0.9 --seed {seed}"
    options = f"{shape} -j traffic_light --tls.discard-simple {NETWORKS[seed % len(NETWORKS)]}"
    tool("netgenerate", *options.split(), "-o", "g.net.xml")
    net = ET.parse(folder / "g.net.xml")
    programs = "".join(field_program(logic, random) for logic in net.iter("tlLogic"))
    ways = (way for way in net.iter("connection") if way.get("tl") and not way.get("from").startswith(":"))
    turns = sorted({(way.get("from"), way.get("to")) for way in ways})
    flows = "".join(
        f'<flow id="{n}" from="{before}" to="{after}" end="{END}" period="exp(0.03)" departLane="best"/>'
        for n, (before, after) in enumerate(random.sample(turns, len(turns) // 3))
    )
    buses = "".join(
        f'<flow id="bus{n}" type="bus" from="{before}" to="{after}" end="{END}" period="exp(0.02)" departLane="best"/>'
        for n, (before, after) in enumerate(random.sample(turns, len(turns) // 6))
    )
    (folder / "g.add.xml").write_text(f"<additional>{programs}</additional>")
    (folder / "g.rou.xml").write_text(f'<routes><vType id="bus" vClass="bus"/>{flows}{buses}</routes>')
    files = {"net-file": "g.net.xml", "route-files": "g.rou.xml", "additional-files": "g.add.xml", "end": END}
    rows = "".join(f'<{name} value="{value}"/>' for name, value in files.items())
    (folder / "g.sumocfg").write_text(f"<configuration>{rows}</configuration>")
    return folder / "g.sumocfg"


def random_plan(scenario, choices, random, wanted):
    """Each signal takes another phasing if it has one, with every green at its minimum, in a `wanted` style."""
    timings = {}
    for signal in (signal for signal in scenario.signals if not signal.left_alone):
        phasing = random.choice(choices[signal.id][1:] or choices[signal.id])
        running = rephased(signal, phasing)
        row = [phase.shortest for phase in running.phases]
        row[running.stages[0]] += max(0.0, running.least_cycle - sum(row))
        nominal = Timing(-random.randrange(20), (Block(1, tuple(row)),), phasing=phasing)
        styles = [style for style in menu(signal, "actuated") if wanted(style)]
        timings[signal.id] = (styles and in_style(signal, nominal, random.choice(styles), scenario)) or nominal
    return Plan(timings)


def with_priority(scenario, plan, random):
    """Give the fixed timings some green to spare, and let buses on any lane call for priority."""
    ways = scenario.roads.connections
    detectors = place_detectors(scenario, (Journey(0.0, "bus", (way.from_edge, way.to_edge)) for way in ways), {})
    timings = dict(plan.timings)
    for signal in (signal for signal in scenario.signals if signal.id in timings):
        timing, running = timings[signal.id], rephased(signal, timings[signal.id].phasing)
        if not timing.control:
            row = stretched(running, timing.blocks[0].durations, timing.blocks[0].cycle + random.randint(10, 30))
            timing = replace(timing, blocks=(Block(1, row),))
        timings[signal.id] = replace(timing, priority=priority_for(signal, timing, detectors[signal.id]))
    return Plan(timings)


@pytest.mark.parametrize("seed", range(int(os.environ.get("LWRE_STREETS", USUAL_STREETS))))
def test_no_phasing_skip_or_priority_breaks_a_rule_in_sumo(tool, load, tmp_path, seed):
    config, random = write_scenario(tmp_path, tool, seed), Random(seed)
    as_loaded = load(config)
    scenario = under_rules(as_loaded, Rules(phasing="free", protection_guidance=False), "splits", silent, "actuated")
    choices = {signal.id: phasings(scenario.roads, signal, {}) for signal in scenario.signals}
    mixed = random_plan(scenario, choices, random, lambda style: style.mode == "free" and random.random() < 0.02)
    skipping = random_plan(scenario, choices, random, lambda style: style.skips)
    prioritised = with_priority(scenario, mixed, random)
    for plan in (mixed, skipping, prioritised):
        assert not with_yellow_trap(plan, scenario.signals)
        (tmp_path / "plan.json").write_text(plan_json(plan, scenario))
        (tmp_path / "plan.add.xml").write_text(programs_xml(as_loaded, read_plan(tmp_path, as_loaded)))
        assert (tmp_path / "plan.add.xml").read_text() == programs_xml(scenario, plan)
        words = [config, "--rephased", "--json", "--seeds", "1", "--programs", tmp_path / "plan.add.xml"]
        done = subprocess.run([sys.executable, SCORE, *words], capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stderr
        assert json.loads(done.stdout)["unsafe"] == 0, done.stderr
    if seed < USUAL_STREETS:  # a further street may have no stage to skip
        assert sum(bool(timing.phasing) for timing in mixed.timings.values()) >= 4
        assert any(timing.control and timing.control.skips for timing in skipping.timings.values())
        assert any(timing.priority and timing.priority.early for timing in prioritised.timings.values())
