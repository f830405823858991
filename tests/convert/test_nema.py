"""Written NEMA programs, judged by the phases that SUMO shows."""

import math
import os
import xml.etree.ElementTree as ET
from collections import defaultdict
from dataclasses import replace
from itertools import groupby, pairwise
from random import Random

import pytest

from sumo_lwre.convert.programs import programs_xml
from sumo_lwre.model.plan import Plan, Timing
from sumo_lwre.search.styles import Style, in_style, menu

NEMA = ("--tls.default-type", "NEMA", "-L", "2", "--turn-lanes", "1", "--turn-lanes.length", "60", "--no-turnarounds")
ENDS = ("left0A0", "bottom0A0", "top0A0", "right0B0")
EXITS = ("A0left0", "A0bottom0", "A0top0", "B0right0")
END, ALL = 900, "1,2,3,4,5,6,7,8"
RINGS = {
    "eight phases": ("1,2,3,4", "5,6,7,8"),
    "one turn on each side": ("0,2,3,4", "5,6,0,8"),
    "lead-lag, which starves phase 1": ("2,1,3,4", "5,6,7,8"),
    "sides swapped": ("3,4,1,2", "7,8,5,6"),
}


@pytest.fixture(scope="module")
def nema_config(make_config):
    """A0 with these rings. `random` draws clearances and minimum greens. Every movement has `rate` veh/h."""
    net = ET.parse(make_config(netgenerate=NEMA).with_name("g.net.xml"))
    edges = {edge.get("id") for edge in net.iter("edge")}

    def make(rings, random=None, *, rate=400, only=None, **params):
        logic = ET.fromstring(ET.tostring(net.find("tlLogic[@id='A0']")))
        logic.set("programID", "field")
        for phase in logic.findall("phase"):
            times = {"minDur": (4, 6, 7.5, 12), "yellow": (3, 3.5, 4.5), "red": (1, 1.5, 2), "maxDur": (20, 30)}
            phase.attrib |= {
                name: str(random.choice(values) if random else values[1]) for name, values in times.items()
            }
            if phase.get("name") not in ",".join(rings):
                logic.remove(phase)
        for key, value in {"ring1": rings[0], "ring2": rings[1], "minRecall": "2,6", **params}.items():
            for old in logic.findall(f"param[@key='{key}']"):
                logic.remove(old)
            if value:
                ET.SubElement(logic, "param", key=key, value=value)
        pairs = [(a, b) for n, a in enumerate(ENDS) for m, b in enumerate(EXITS) if n != m and {a, b} <= edges]
        flows = "".join(
            f'<flow id="{a}-{b}" from="{a}" to="{b}" end="{END}" vehsPerHour="{rate}" departLane="best"/>'
            for a, b in only or pairs
        )
        return make_config(flows, end=END, netgenerate=NEMA, additional=ET.tostring(logic, encoding="unicode"))

    return make


@pytest.fixture
def greens(tool, tmp_path):
    """By phase name, the (start, end) of each time that SUMO showed it green."""

    def run(config, scenario, timing):
        (tmp_path / "p.xml").write_text(programs_xml(scenario, Plan({"A0": timing})))
        (tmp_path / "r.xml").write_text('<a><timedEvent type="SaveTLSStates" source="A0" dest="s.xml"/></a>')
        tool("sumo", "-c", config, "-a", f"{config.with_name('g.add.xml')},p.xml,r.xml", "-X", "never", "-W")
        rows, found = [row.attrib for row in ET.parse(tmp_path / "s.xml").iter("tlsState")], defaultdict(list)
        for name, phase in scenario.signals[0].rings.phases.items():
            link = phase.state.index("G")
            for green, span in groupby(rows, lambda row, n=name, k=link: n in row["name"] and row["state"][k] == "G"):
                times = [float(row["time"]) for row in span]
                if green and times[0] > 0 and times[-1] < END - 1:
                    found[name].append((times[0], times[-1] + 1))
        return found

    return run


def random_timing(signal, random):
    """Most stages at their least, where a phase is most easily lost."""
    row = [phase.shortest + (random.choice((0, 0, 0, 3, 11)) if phase.adjustable else 0) for phase in signal.phases]
    return Timing.periodic(row, random.randrange(60), 0)


@pytest.mark.parametrize("seed", range(int(os.environ.get("LWRE_SCENARIOS", "16"))))
def test_every_phase_with_demand_is_served_for_its_minimum_at_least(nema_config, load, greens, seed):
    """A recall is a demand that is always there. The other phases come and go with their traffic."""
    random = Random(seed)
    kind, recall = random.choice(("TS2", "TS2", "Type170")), random.choice((ALL, "2,4,6,8", "1,2,4,6,7,8"))
    config = nema_config(
        list(RINGS.values())[seed % len(RINGS)],
        random,
        rate=120,
        controllerType=kind,
        minRecall=recall,
        maxRecall=random.choice((recall, "8", "")),
    )
    scenario = load(config)
    signal = replace(scenario.signals[0], flashing_yellow_arrows=True)
    styles = [style for style in menu(signal, "auto") if style.mode == ("free" if seed % 5 == 4 else "coordinated")]
    styles = [style for style in styles if style.main_lags or seed % 3] or styles
    tries = (in_style(signal, random_timing(signal, random), random.choice(styles), scenario) for _ in range(300))
    timing = next(filter(None, tries), None) or in_style(signal, Timing.own(signal, 0), Style("coordinated"), scenario)
    rings = signal.rings.under(timing.control)
    shown, cycle = greens(config, scenario, timing), rings.cycle
    # A lagging turn that is called at the last moment may make SUMO lose its step for one cycle.
    longest_wait = (2 if rings.lagging(0) or rings.lagging(1) else 1.2) * cycle
    for name, phase in signal.rings.phases.items():
        spans = [span for span in shown[name] if span[0] > cycle]  # SUMO starts a NEMA controller out of step
        assert all(end - start >= math.floor(phase.min_green) for start, end in spans)
        if name not in recall:
            continue
        assert len(spans) >= (END - cycle) // (1.2 * cycle) - 1, f"phase {name} is seldom served"
        assert max(start - end for (_, end), (start, _) in pairwise(spans)) <= longest_wait, f"phase {name} is skipped"


@pytest.mark.parametrize("lags", [False, True])
@pytest.mark.parametrize("kind", ["TS2", "Type170"])
def test_under_full_load_sumo_shows_the_planned_cycle_splits_and_offset(nema_config, load, greens, kind, lags):
    config = nema_config(RINGS["eight phases"], controllerType=kind, maxRecall="1,3,4,5,7,8")
    scenario = load(config)
    signal = replace(scenario.signals[0], flashing_yellow_arrows=True)
    row = [phase.shortest + 6 * phase.adjustable for phase in signal.phases]
    timing = in_style(
        signal, Timing.periodic(row, 17, 0), Style("coordinated", main_lags=lags, side_lags=lags), scenario
    )
    shown, rings = greens(config, scenario, timing), signal.rings.under(timing.control)
    for name, phase in rings.phases.items():
        (before, _), (start, end) = shown[name][-2:]
        assert start - before == sum(row)
        assert end - start == pytest.approx(phase.max_green, abs=2)
    turn = min(rings.phases[name].split for name in "15")
    first = min(shown[name][-2][0] % sum(row) for name in "26")
    assert first == pytest.approx(17 + turn, abs=2)
    after_through = any(0 < turn - end <= 7 for turn, _ in shown["1"] for _, end in shown["2"][2:])
    assert after_through == lags


def test_a_lone_call_for_a_lagging_turn_is_served(nema_config, load, greens):
    """With the side street calling too, SUMO could cross the barrier at once."""
    only = [("left0A0", "A0top0"), ("bottom0A0", "A0left0"), ("right0B0", "A0left0"), ("top0A0", "A0bottom0")]
    config = nema_config(RINGS["eight phases"], rate=900, only=only)
    scenario = load(config)
    signal = replace(scenario.signals[0], flashing_yellow_arrows=True)
    style = Style("coordinated", main_lags=True, side_lags=True)
    timing = in_style(
        signal, Timing.periodic([p.shortest + 2 * p.adjustable for p in signal.phases], 0, 0), style, scenario
    )
    shown, cycles = greens(config, scenario, timing), END // timing.blocks[0].cycle
    assert max(len(shown[name]) for name in "15") >= cycles - 2
    assert max(len(shown[name]) for name in "37") >= cycles - 2


def test_the_users_parameters_and_clearances_are_kept(nema_config, load):
    config = nema_config(RINGS["eight phases"], Random(3), fixForceOff="true", **{"detector-length": "12"})
    scenario = load(config)
    timing = in_style(scenario.signals[0], Timing.own(scenario.signals[0], 0), Style("coordinated"), scenario)
    own = ET.parse(config.with_name("g.add.xml")).find("tlLogic")
    new = ET.fromstring(programs_xml(scenario, Plan({"A0": timing}))).find("tlLogic")
    parameters = [{param.get("key"): param.get("value") for param in logic.iter("param")} for logic in (own, new)]
    assert float(parameters[1].pop("total-cycle-length")) == timing.blocks[0].cycle
    assert parameters[1] == parameters[0] | {"coordinate-mode": "true"}
    for before, after in zip(own.iter("phase"), new.iter("phase"), strict=True):
        assert after.attrib == before.attrib | {"maxDur": after.get("maxDur")}
