"""Written programs show in plain SUMO what the plan says, every step."""

import xml.etree.ElementTree as ET
from itertools import groupby

import pytest

from sumo_lwre.convert.programs import programs_xml, shown_xml
from sumo_lwre.model.plan import Plan, Timing

LATE = '<flow id="a" from="left0A0" to="B0right0" begin="{0}" end="{1}" vehsPerHour="500"/>'
CHANGING = [[20, 3, 11, 3], [20, 3, 11, 3], [7, 3, 30, 3], [12, 3, 9, 3]]
FRACTIONAL = [[20.4, 3, 11.3, 3], [7.25, 3, 30.5, 3], [12.1, 3, 9.7, 3]]


def expected(scenario, signal, timing, steps):
    return [signal.states[p] for p in timing.phases(scenario.begin, steps, scenario.step_length)]


@pytest.mark.parametrize("step", [1, 0.5])
@pytest.mark.parametrize("cycles", [CHANGING, FRACTIONAL], ids=["whole", "fractional"])
def test_sumo_shows_the_timing_and_goes_on_with_its_last_cycle(make_config, load, plain_sumo, cycles, step):
    config = make_config(LATE.format(25213, 25613), end=25613, options={"begin": 25213, "step-length": step})
    scenario = load(config)
    plan = Plan({"A0": Timing.from_cycles(25204, cycles), "B0": Timing.periodic(cycles[0], 17, scenario.begin)})
    run = plain_sumo(config, programs=programs_xml(scenario, plan))
    for signal in scenario.signals:
        assert list(run.states[signal.id].values()) == expected(
            scenario, signal, plan.timings[signal.id], int(400 / step)
        )


def test_an_unrolled_plan_is_right_in_a_sumo_that_starts_long_before_the_demand(
    make_config, load, plain_sumo, yardstick
):
    config = make_config(LATE.format(2520, 2820), end=2820)
    scenario = load(config)
    assert (scenario.begin, scenario.lead_in) == (2520, 2520)
    timing = Timing.from_cycles(2511, CHANGING)
    text = programs_xml(scenario, Plan({"A0": timing}))
    shown = plain_sumo(config, programs=text).states["A0"]
    assert [shown[t] for t in range(2520, 2820)] == expected(scenario, scenario.signals[0], timing, 300)
    (config.parent / "plan.add.xml").write_text(text)
    assert yardstick(config, config.parent / "plan.add.xml")["unsafe"] == 0


@pytest.mark.parametrize(
    "options", ["static", "actuated", "delay_based", "NEMA -L 2"], ids=lambda options: options.split()[0]
)
def test_kept_programs_run_as_they_did(make_config, load, plain_sumo, options):
    offset = '<tlLogic id="B0" programID="0" offset="-25"/>'
    config = make_config(netgenerate=["--tls.default-type", *options.split()], additional=offset)
    text = programs_xml(load(config), Plan())
    written = [(p.get("id"), p.get("type"), p.get("programID")) for p in ET.fromstring(text)]
    assert written == [(name, options.split()[0], "lwre") for name in (["A0"] if "NEMA" in options else ["A0", "B0"])]
    assert plain_sumo(config, programs=text) == plain_sumo(config)


def test_a_plan_can_be_the_starting_point_of_the_next(make_config, load, plain_sumo, tiny_scenario):
    first = programs_xml(tiny_scenario, Plan({"A0": Timing.from_cycles(-4, CHANGING)}))
    config = make_config(additional="".join(ET.tostring(p, encoding="unicode") for p in ET.fromstring(first)))
    scenario = load(config)
    signal = scenario.signals[0]
    assert scenario.program_id == "lwre2"
    assert [phase.duration for phase in signal.phases] == CHANGING[-1]
    shown = list(plain_sumo(config, programs=programs_xml(scenario, Plan())).states["A0"].values())
    assert shown[120:] == expected(scenario, signal, Timing.own(signal, 0), 300)[120:]


@pytest.mark.parametrize("begin", [0, 1200])
def test_shown_states_replay_and_are_safe_outside_the_window(make_config, load, plain_sumo, yardstick, begin):
    config = make_config(LATE.format(begin, begin + 200), end=begin + 400)
    scenario = load(config)
    states = expected(scenario, scenario.signals[0], Timing.from_cycles(begin - 18, CHANGING), 200)
    changes = [(begin + next(run)[0], state) for state, run in groupby(enumerate(states), lambda pair: pair[1])]
    text = shown_xml(scenario, {"A0": changes}, begin + 200)
    shown = plain_sumo(config, programs=text).states["A0"]
    assert [shown[begin + t] for t in range(200)] == states
    (config.parent / "shown.add.xml").write_text(text)
    assert yardstick(config, config.parent / "shown.add.xml")["unsafe"] == 0
