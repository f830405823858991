"""Written actuated programs, judged by the states that SUMO shows."""

import xml.etree.ElementTree as ET
from itertools import groupby, pairwise
from random import Random

import pytest

from sumo_lwre.convert.programs import programs_xml
from sumo_lwre.inputs.ruled_signals import under_rules
from sumo_lwre.model.plan import Plan, Timing
from sumo_lwre.model.rules import Rules
from sumo_lwre.runtime.progress import silent
from sumo_lwre.search.styles import Style, in_style, menu

ACTUATED = ("--tls.default-type", "actuated")
SIDE, MAIN = "GGggrrrrGGggrrrr", "rrrrGGggrrrrGGgg"
RANDOM = """
<flow id="a" from="left0A0" to="B0right0" end="900" period="exp(0.15)"/>
<flow id="b" from="bottom0A0" to="A0top0" end="900" period="exp(0.05)"/>
"""
CUSTOM = f"""
<inductionLoop id="bus" lane="left0A0_0" pos="100" vTypes="bus" file="NUL"/>
<tlLogic id="A0" type="actuated" programID="field">
    <condition id="no_bus" value="z:bus > 4"/>
    <phase duration="20" minDur="8" maxDur="40" state="{SIDE}"/>
    <phase duration="3" state="yyyyrrrryyyyrrrr"/>
    <phase duration="20" minDur="6" maxDur="40" state="{MAIN}"/>
    <phase duration="3" state="rrrryyyyrrrryyyy" earlyTarget="DEFAULT and no_bus" next="0"/>
    <param key="detector-gap" value="1.5"/>
</tlLogic>
"""


@pytest.fixture
def spans(plain_sumo):
    """A0's whole (state, start, end) under a timing."""

    def run(config, scenario, timing):
        states = plain_sumo(config, programs=programs_xml(scenario, Plan({"A0": timing}))).states["A0"]
        changes = [next(rows) for _, rows in groupby(states.items(), lambda row: row[1])]
        return [(state, start, end) for (start, state), (end, _) in pairwise(changes[1:])]

    return run


@pytest.mark.parametrize("seed", range(8))
def test_greens_stay_between_their_limits_and_yellows_stay_whole(make_config, load, spans, seed):
    random = Random(seed)
    config = make_config(RANDOM, end=900, netgenerate=ACTUATED if seed % 2 else ())
    scenario = load(config)
    signal = scenario.signals[0]
    nominal = Timing.periodic((random.randint(5, 30), 3, random.randint(10, 40), 3), random.randrange(40), 0)
    styles = [style for style in menu(signal, "actuated") if style.mode == ("free", "coordinated")[seed // 2 % 2]]
    timing = next(filter(None, (in_style(signal, nominal, style, scenario) for style in random.sample(styles, 9))))
    shown = spans(config, scenario, timing)
    for p, state in enumerate(signal.states):
        lengths = {end - start for seen, start, end in shown if seen == state}
        assert max(timing.control.least[p], 3 if p % 2 else 5) <= min(lengths)
        assert max(lengths) <= timing.control.most[p]
    assert len({end - start for state, start, end in shown if state == MAIN}) > 1


@pytest.mark.parametrize("netgenerate", [(), ACTUATED], ids=["static", "actuated"])
@pytest.mark.parametrize("greens", [(15, 35), (35, 15)])
def test_the_coordinated_green_ends_once_a_cycle_at_its_time(make_config, load, spans, netgenerate, greens):
    config = make_config(RANDOM, end=900, netgenerate=netgenerate)
    scenario = load(config)
    signal = scenario.signals[0]
    style = next(s for s in menu(signal, "actuated") if s.mode == "coordinated" and not s.floor and s.ceiling == 1)
    timing = in_style(signal, Timing.periodic((greens[0], 3, greens[1], 3), 11, 0), style, scenario)
    state, planned = (SIDE, 11 + 35) if greens[0] == 35 else (MAIN, 11 + 15 + 3 + 35)
    ends = [end for seen, _, end in spans(config, scenario, timing) if seen == state and end > 120]
    assert len(ends) in (13, 14)
    assert {(planned - end) % 56 for end in ends} <= {0, 1}


def test_added_zones_end_an_empty_green_and_hold_a_used_one(make_config, load, spans):
    only_main = RANDOM.replace("exp(0.05)", "200").replace("exp(0.15)", "3")
    config = make_config(only_main, end=900)
    scenario = load(config)
    signal = scenario.signals[0]
    timing = in_style(signal, Timing.periodic((5, 3, 20, 3), 0, 0), menu(signal, "actuated")[0], scenario)
    shown = spans(config, scenario, timing)
    green = {state: sum(end - start for seen, start, end in shown if seen == state) for state in (SIDE, MAIN)}
    assert green[MAIN] > 6 * green[SIDE]


def test_custom_logic_changes_only_in_its_times(make_config, load):
    scenario = under_rules(load(make_config(RANDOM, additional=CUSTOM)), Rules(), "splits", silent)
    signal = scenario.signals[0]
    assert {style.mode for style in menu(signal, "auto")} == {"free", "own"}
    timing = in_style(signal, Timing.periodic((12, 3, 30, 3), 7, 0), Style("free", 0.6, 1.2, 2.0), scenario)
    own = ET.fromstring(f"<a>{CUSTOM}</a>").find("tlLogic")
    new = ET.fromstring(programs_xml(scenario, Plan({"A0": timing}))).find("tlLogic")
    assert new.find("condition").attrib == own.find("condition").attrib
    assert {p.get("key"): p.get("value") for p in new.iter("param")} == {"detector-gap": "1.5", "max-gap": "2"}
    for before, after in zip(own.iter("phase"), new.iter("phase"), strict=True):
        times = {name: after.get(name) for name in ("duration", "minDur", "maxDur") if "minDur" in before.attrib}
        assert after.attrib == before.attrib | times
        assert float(after.get("minDur", 0)) >= float(before.get("minDur", 0))
    assert [phase.get("maxDur") for phase in new.iter("phase")] != ["40", None, "40", None]
