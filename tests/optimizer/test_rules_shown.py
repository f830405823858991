"""Each of the engineer's rules, on the states that SUMO shows under the plan."""

from itertools import groupby, pairwise
from pathlib import Path

import pytest

import sumo_lwre

CASES = Path(__file__).parents[1] / "cases"
LIGHT = '<flow id="a" from="left0A0" to="B0right0" end="300" period="20"/>'
LIGHT += '<flow id="b" from="bottom0A0" to="A0top0" end="300" period="20"/>'


@pytest.fixture
def shown(counted_work, plain_sumo, tmp_path):
    """By signal, each whole (start, state, seconds) under the plan, until well after the window."""

    def optimise(config, text=None, rounds=0, **options):
        if text:
            options["rules"] = tmp_path / "rules.toml"
            options["rules"].write_text(text)
        with counted_work(rounds=rounds) as counted:
            optimise.result = sumo_lwre.optimize(config, output=tmp_path, **{"method": "search", **counted, **options})
        states = plain_sumo(config, "--end", 1200, programs=(tmp_path / "plan.add.xml").read_text()).states
        changes = {
            name: [next(run) for _, run in groupby(own.items(), lambda row: row[1])] for name, own in states.items()
        }
        return {name: [(a, state, b - a) for (a, state), (b, _) in pairwise(own[1:])] for name, own in changes.items()}

    return optimise


def cycles(phases, first=None):
    return {b - a for a, b in pairwise(start for start, state, _ in phases if state == (first or phases[0][1]))}


def test_light_traffic_gets_no_cycle_under_30_s_by_default(shown, make_config):
    config = make_config(LIGHT)
    assert min(cycles(shown(config)["A0"])) == 30
    assert max(cycles(shown(config, min_cycle=16)["A0"])) < 30


@pytest.mark.parametrize(("timing", "method"), [("splits", "auto"), ("cycle", "search"), ("free", "search")])
def test_every_round_of_the_stages_keeps_the_bounds(shown, tiny_config, tiny_scenario, timing, method):
    phases = shown(tiny_config, rounds=1, min_cycle=50, max_cycle=60, timing=timing, method=method)
    for signal in tiny_scenario.signals:
        assert 50 <= min(found := cycles(phases[signal.id], signal.states[0])) <= max(found) <= 60


@pytest.mark.parametrize("method", ["search", "milp"])
def test_a_common_cycle_is_shared(shown, tiny_config, method):
    phases = shown(tiny_config, "[signal.B0]\nmin_cycle = 47", common_cycle=True, method=method)
    (cycle,) = cycles(phases["A0"]) | cycles(phases["B0"])
    assert cycle >= 47


def test_a_signal_without_traffic_keeps_the_rules_too(shown, make_config):
    config = make_config(LIGHT.replace('from="left0A0" to="B0right0"', 'from="top0A0" to="A0bottom0"'))
    phases = shown(config, "[[group]]\nsignals = ['A0', 'B0']\ncommon_cycle = true\nmax_cycle = 70")
    (cycle,) = cycles(phases["A0"]) | cycles(phases["B0"])
    assert cycle <= 70


def test_only_the_signals_named_change(shown, tiny_config):
    phases = shown(tiny_config, signals="A0")
    assert {seconds for _, _, seconds in phases["B0"]} == {42, 3}
    assert 42 not in {seconds for _, _, seconds in phases["A0"]}


def test_minimum_greens_hold_by_signal_and_by_phase(shown, tiny_config, tiny_scenario):
    phases = shown(tiny_config, "min_green = 19\n[signal.B0]\nmin_green = {0 = 26}")
    assert min(seconds for _, state, seconds in phases["A0"] if "y" not in state) >= 19
    assert min(seconds for _, state, seconds in phases["B0"] if state == tiny_scenario.signals[1].states[0]) >= 26


def test_slow_walkers_get_their_time_though_the_own_program_is_better(shown, load):
    config = CASES / "pedestrians-lose" / "s.sumocfg"
    (length,) = load(config).roads.crossing_lengths("C").values()
    phases = shown(config, "walking_speed = 0.2\nmax_cycle = 50")
    assert min(seconds for _, state, seconds in phases["C"] if state == "rrG") >= length / 0.2 > 15
    assert any("worse than the scenario's own programs" in line for line in shown.result.summary["warnings"])
