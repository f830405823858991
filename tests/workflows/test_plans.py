"""Plans that are made, read and written in Python, and handed to the verbs."""

from __future__ import annotations

import json
from pathlib import Path

import pytest

import sumo_lwre as lwre

STORED = sorted((Path(__file__).parents[1] / "model").glob("plan-v*.json"))


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.name)
def test_a_stored_plan_loses_nothing_on_its_way_through_python(path, tmp_path):
    plan = lwre.read_plan(path)
    copy = lwre.write_plan(plan, tmp_path)
    assert lwre.read_plan(tmp_path) == plan
    assert plan.timings
    before, after = (json.loads(file.read_text())["timings"] for file in (path, copy))
    for name, entry in before.items():
        assert (after[name]["states"], after[name]["blocks"]) == (entry["states"], entry["blocks"])


def test_a_plan_at_hand_runs_as_sumo_runs_its_program(tiny_config, tmp_path):
    plan = lwre.Plan({"A0": lwre.Timing.periodic((12, 3, 30, 3), 7, 0)})
    at_hand = lwre.run(tiny_config, plan=plan, seed=1, output=tmp_path / "a")
    from_file = lwre.run(tiny_config, plan=lwre.write_plan(plan, tmp_path / "new" / "p.json"), seed=1, output=tmp_path)
    assert at_hand.delay == from_file.delay != lwre.run(tiny_config, seed=1, output=tmp_path).delay
    assert 'duration="30"' in (tmp_path / "a" / "shown.add.xml").read_text()


@pytest.mark.parametrize("verb", [lwre.run, lwre.validate, lwre.AdaptiveController])
@pytest.mark.parametrize(
    ("signal", "durations", "fault"),
    [("A0", (12, 1, 30, 3), "the plan: is not safe"), ("Z", (9, 3, 9, 3), "no signal 'Z'"), ("A0", (9, 3), "4 phases")],
)
def test_a_plan_at_hand_is_checked_like_a_file(verb, signal, durations, fault, tiny_config, tmp_path):
    with pytest.raises(lwre.InputError, match=fault):
        verb(tiny_config, plan=lwre.Plan({signal: lwre.Timing.periodic(durations, 0, 0)}), output=tmp_path)


@pytest.mark.parametrize("verb", [lwre.run, lwre.AdaptiveController])
def test_a_single_run_does_not_take_a_percentage_for_grams(verb, tiny_config, tmp_path):
    with pytest.raises(lwre.InputError, match="NOx:all=90% is a percentage"):
        verb(tiny_config, plan=lwre.Plan(caps=(lwre.Cap("NOx", (), 90, percent=True),)), output=tmp_path)
