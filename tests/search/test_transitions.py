"""Whatever timings follow each other, SUMO shows safe states across every switch."""

import json
from dataclasses import replace
from itertools import pairwise
from random import Random

import pytest

from sumo_lwre import InputError
from sumo_lwre.convert.programs import programs_xml
from sumo_lwre.model.plan import Period, Plan, Timing
from sumo_lwre.model.plan_file import plan_json, read_plan
from sumo_lwre.model.safety import plan_faults
from sumo_lwre.model.signals import stretched
from sumo_lwre.search.styles import in_style, switching_menu
from sumo_lwre.search.transitions import joined

END = 7000
PERIODS = [Period(0, 1), Period(1000, 2), Period(2200, 3), Period(3400, 1), Period(4600, 4), Period(5800, 2)]
DEMAND = "".join(
    f'<flow id="{a}{b}" from="{a}" to="{b}" begin="0" end="{END}" period="exp({rate})"/>'
    for a, b, rate in (("left0A0", "B0right0", 0.1), ("bottom0A0", "A0top0", 0.04), ("right0B0", "A0bottom0", 0.03))
)
KINDS = {
    "static": ((), "fixed"),
    "actuated": (("--tls.default-type", "actuated"), "auto"),
    "zones": ((), "actuated"),
    "NEMA": (("--tls.default-type", "NEMA", "-L", "2", "--turn-lanes", "1"), "auto"),
}


def random_day(scenario, control, seed):
    """Plans 1 and 4 share their cycle, and are half of it apart."""
    random, timings = Random(seed), {}
    for signal in scenario.signals:
        styles, parts = switching_menu(signal, control), {}
        for number, cycle in ((1, 70), (2, 58), (3, 96)):
            while not parts.get(number):
                row = stretched(signal, [phase.duration * random.uniform(0.5, 1.5) for phase in signal.phases], cycle)
                nominal = Timing.periodic(row, random.randrange(cycle), 0)
                parts[number] = in_style(signal, nominal, random.choice(styles), scenario)
        parts[4] = replace(parts[1], start=parts[1].start - 35)
        timings[signal.id] = joined(signal, parts, PERIODS, END)
    return Plan(timings, periods=tuple(PERIODS))


@pytest.mark.parametrize("kind", KINDS)
def test_every_switch_is_made_and_is_safe(make_config, load, plain_sumo, yardstick, tmp_path, kind):
    options, control = KINDS[kind]
    config = make_config(DEMAND, end=END, netgenerate=options)
    scenario = load(config)
    for seed in range(2):
        plan = random_day(scenario, control, seed)
        assert plan_faults(plan, scenario.signals) == []
        (tmp_path / "plan.xml").write_text(programs := programs_xml(scenario, plan))
        assert yardstick(config, tmp_path / "plan.xml")["unsafe"] == 0
        shown = plain_sumo(config, programs=programs).states
        for signal in scenario.signals:
            timing = plan.timings[signal.id]
            assert [p.number for p in timing.programs if p.number] == [period.number for period in PERIODS]
            for program in timing.programs[1:]:
                assert len({shown[signal.id][program.since + step] for step in (-1, 0)}) == 1
            if kind == "static":
                assert list(shown[signal.id].values()) == [signal.states[p] for p in timing.phases(0, END)]


def test_most_switches_fall_on_whole_minutes(make_config, load):
    scenario = load(make_config(DEMAND, end=END))
    timings = [timing for seed in range(5) for timing in random_day(scenario, "fixed", seed).timings.values()]
    switches = [new for timing in timings for old, new in pairwise(timing.programs) if old.number and new.number]
    assert sum(program.since % 60 == 0 for program in switches) > 0.6 * len(switches)


def test_a_stored_day_opens_whole_and_no_switch_can_be_moved(make_config, load, tmp_path):
    config = make_config(DEMAND, end=END)
    scenario, path = load(config), tmp_path / "plan.json"
    plan = random_day(scenario, "fixed", 0)
    path.write_text(plan_json(plan, scenario))
    assert read_plan(path, scenario) == plan
    later = read_plan(path, load(config, begin=3000)).timings["A0"]
    assert later.phases(3000, 3000).tolist() == plan.timings["A0"].phases(0, 6000)[3000:].tolist()
    stored = json.loads(path.read_text())
    stored["timings"]["A0"]["programs"][1]["start"] += 29
    path.write_text(json.dumps(stored))
    with pytest.raises(InputError, match=r"is not safe|add up to"):
        read_plan(path, scenario)
