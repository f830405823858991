"""No option beside --repeat is dropped in silence."""

import json

import pytest

import sumo_lwre
from sumo_lwre.model.rules import Rules
from sumo_lwre.optimizer.settings import Settings
from sumo_lwre.optimizer.work_log import Work

RECORDED = Settings(
    seed=5, time_limit=30, slots=2, caps=("NOx:all=90%", "CO2:all=99%"), rules=Rules(min_cycle=40.0, max_cycle=90.0)
)
WORK = Work(settings=RECORDED, decisions=[], complete=True, sumo_runs=0, model_plans=0)


@pytest.mark.parametrize(
    ("option", "message"),
    [
        ({"caps": "HC:all=80%"}, "--cap HC:all=80%: the work of --repeat had --cap NOx:all=90% --cap CO2:all=99%"),
        ({"equity": "CO2:A0B0,B0A0=5"}, "had no --equity"),
        ({"objective": "people"}, "--objective people: the work of --repeat had --objective delay"),
        ({"confidence": 0.8}, "--confidence 0.8"),
        ({"timing": "fixed"}, "--timing fixed"),
        ({"demand": "typical"}, "--demand typical"),
        ({"control": "actuated"}, "--control actuated"),
        ({"day_plans": 2}, "had no --day-plans"),
        ({"respect_max_dur": True}, "had no --respect-max-dur"),
        ({"min_cycle": 60}, '"min_cycle":60'),
        ({"common_cycle": True}, '"common_cycle":true'),
        ({"signals": "A0"}, '"signals":["A0"]'),
    ],
)
def test_an_option_that_asks_for_another_plan_is_refused(tiny_config, tmp_path, option, message):
    earlier = tmp_path / "earlier.json"
    earlier.write_text(json.dumps({"format_version": 1, "work": WORK.model_dump(mode="json")}))
    with pytest.raises(sumo_lwre.InputError) as refusal:
        sumo_lwre.optimize(tiny_config, repeat=earlier, output=tmp_path, **option)
    assert message in str(refusal.value)


def test_the_recorded_options_may_be_given_again_in_part():
    given = {"seed": 5, "time_limit": 30, "caps": ("CO2:all=99%",), "rules": Rules(max_cycle=90.0)}
    assert WORK.check_options(given) == ([], [])


def test_what_replaces_a_default_is_named_and_what_only_steers_the_search_gets_a_warning():
    taken, warnings = WORK.check_options({"seed": 0, "time_limit": 600.0, "method": "milp", "timing": "splits"})
    assert taken == ["--seed 5"]
    assert [warning.partition(" had no effect")[0] for warning in warnings] == ["--time-limit 600", "--method milp"]
