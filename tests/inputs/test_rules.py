"""Rules that cannot be kept, or cannot be read, are refused with the reason."""

import pytest

from sumo_lwre.inputs.ruled_signals import under_rules
from sumo_lwre.inputs.rules_file import read_rules, read_weights
from sumo_lwre.model.errors import InputError

GROUP = "[[group]]\nsignals = ['A0', 'B0']\n"


@pytest.fixture
def ruled(tiny_scenario, tmp_path):
    def apply(text="", *, timing="splits", scenario=tiny_scenario, encoding="utf-8", **options):
        (tmp_path / "r.toml").write_text(text, encoding=encoding)
        notes = []
        signals = under_rules(
            scenario, read_rules(tmp_path / "r.toml", scenario, **options), timing, notes.append
        ).signals
        return signals, " ".join(notes)

    return apply


@pytest.mark.parametrize(
    ("text", "options", "reason"),
    [
        ("", {"min_cycle": 80, "max_cycle": 60}, "min_cycle 80 is above max_cycle 60"),
        ("", {"max_cycle": 12}, "signal 'A0': its minimum greens and clearances need a cycle of 16 s"),
        ("", {"min_cycle": 150}, "safety allows 120 s"),
        ("", {"min_cycle": -1}, "--min-cycle: must be greater than 0"),
        ("", {"signals": "A0,B1"}, "--signals: g.net.xml has no signal 'B1'"),
        ("", {"common_cycle": True, "timing": "free"}, "a common cycle rules out"),
        ("min_green = 30", {"max_cycle": 60}, "need a cycle of 66 s, but max_cycle allows 60 s"),
        ("[signal.A0]\nmin_green = {1 = 4}", {}, "phase 1, which safety holds to 3 s"),
        ("[signal.A0]\nmin_green = {0 = 2}", {}, "safety needs 5 s"),
        ("[signal.A0]\nmin_green = {9 = 8}", {}, "names phase 9"),
        ("[signal.A0]\nmin_cycle = 70\n[signal.B0]\nmax_cycle = 60", {"common_cycle": True}, "no cycle can be common"),
        (f"{GROUP}max_cycle = 60\n{GROUP}max_cycle = 70", {}, "its groups differ in max_cycle"),
        ("[signal.A0]\ntimed = false", {"signals": ["A0"]}, "timed = false"),
        ("[signal.A0]\nmin_green = 9", {"signals": ["B0"]}, "has rules of its own"),
        ("walking_speed = 1.5", {}, "safety allows at most 1.2 m/s"),
        ("min_cylce = 60", {}, "r.toml: min_cylce: is no rule here (closest: 'min_cycle')"),
        ("min_cycle = true", {}, "r.toml: min_cycle: must be a valid number"),
        ("min_cycle = '60'", {}, "r.toml: min_cycle: must be a number, without quotes"),
        ("min_cycle =\u00a080\rsignals = ['A\u00a00']", {}, r"has no signal 'A\xa00'"),
        ("min_cycle = nan", {}, "r.toml: min_cycle: must be a finite number"),
        ("min_green = 'long'", {}, "r.toml: min_green: must be seconds"),
        ("[occupancy]\nbuss = 40", {}, "'buss' is no class of vehicle in SUMO (closest: 'bus')"),
        ("[signal.A.0]\nmin_green = 9", {}, "in quotes"),
        ("min_cycle: 60", {}, "r.toml: is not valid TOML"),
        pytest.param("\n" + "a." * 30_000 + "a = 1", {}, "r.toml:2: has a key of more than 8 parts", id="deep key"),
        pytest.param("[" + '"#" . ' * 30_000 + "a]", {}, "r.toml:1: has a key of more than 8 parts", id="deep table"),
        pytest.param("a = " + "[" * 5000, {}, "r.toml: is not valid TOML", id="deep list"),
        pytest.param("[[group]]\n" * 60_000, {}, "limit of 100,000 keys and values", id="many tables"),
        pytest.param("signals = " + str(list(range(5000))), {}, "stopped after 30 faults", id="many signals"),
        ("# 1.2.3.4.5.6.7.8.9\n[signal.'1.2.3.4.5.6.7.8.9']", {}, "has no signal '1.2.3.4.5.6.7.8.9'"),
    ],
)
def test_a_refusal_names_its_cause(ruled, text, options, reason):
    with pytest.raises(InputError) as refusal:
        ruled(text, **options)
    assert reason in str(refusal.value)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_narrower_entry_overrules(ruled, encoding):
    text = f"min_cycle = 40\nmax_cycle = 110\n{GROUP}min_cycle = 50\n[signal.B0]\nmin_cycle = 60"
    signals, _ = ruled(text, max_cycle=100, encoding=encoding)
    assert [(signal.shortest_cycle, signal.longest_cycle) for signal in signals] == [(50, 100), (60, 100)]


def test_rules_without_effect_are_named(ruled):
    _, notes = ruled("min_green = 3\nwalking_speed = 1", max_cycle=200)
    assert all(words in notes for words in ("safety limit of 120 s", "does not shorten", "no signalled crossing"))


def test_an_occupancy_for_a_class_that_the_scenario_lacks_is_named(tiny_scenario, tmp_path):
    (tmp_path / "r.toml").write_text("[occupancy]\ncoach = 40\npassenger = 2")
    notes = []
    read_weights(tmp_path / "r.toml", tiny_scenario, notes.append)
    assert notes == ["Note: the occupancy of 'coach' has no effect, as no vehicle type here is of that class."]


def test_the_default_least_cycle_yields_to_a_shorter_own_one(ruled, make_config, load):
    scenario = load(make_config(netgenerate=("--tls.cycle.time", "24")))
    assert [signal.shortest_cycle for signal in ruled()[0]] == [30, 30]
    assert [signal.shortest_cycle for signal in ruled(scenario=scenario)[0]] == [24, 24]


def test_the_command_ends_with_code_2(cli, tiny_config):
    done = cli("optimize", tiny_config, "--min-cycle", 80, "--max-cycle", "1m")
    assert (done.returncode, done.stderr.count("min_cycle 80 is above max_cycle 60")) == (2, 1)
