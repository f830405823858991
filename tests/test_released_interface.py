"""What each release offered is still offered: names, parameters, flags, the keys of each summary, and rules files.

The stored plans and calibrations of each format are opened in `model/test_plan_file.py` and `test_calibration_file.py`.
"""

import json
import tomllib
from pathlib import Path

import interface
import pytest

from sumo_lwre.inputs.ruled_signals import under_rules
from sumo_lwre.inputs.rules_file import read_rules

FOLDER = Path(__file__).parent / "released"
RELEASES = ("435e821", "8ae72a7")
RULES = FOLDER / "8ae72a7" / "rules.toml"


@pytest.fixture(params=RELEASES)
def released(request):
    return json.loads((FOLDER / request.param / "interface.json").read_text())


@pytest.fixture(scope="module")
def summaries(tiny_config, counted_work, tmp_path_factory):
    with counted_work(rounds=0, checks=14) as options:
        return interface.summaries(tiny_config, tmp_path_factory.mktemp("summaries"), **options)


def lost(released, now):
    missing = {name: sorted(set(items) - set(now.get(name, ()))) for name, items in released.items()}
    return {name: items for name, items in missing.items() if items or name not in now}


def test_names_keep_their_parameters_and_gain_only_optional_ones(released):
    now = interface.names()
    assert lost(released["names"], now) == {}
    added = [item for name, items in released["names"].items() for item in now[name] if item not in items]
    assert [item for item in added if "=" not in item] == []


def test_verbs_keep_their_flags_and_defaults(released):
    assert lost(released["flags"], interface.flags()) == {}


def test_summaries_keep_their_keys(released, summaries):
    assert lost(released["summaries"], summaries) == {}


@pytest.mark.parametrize("path", [RULES, RULES.with_name("riders.toml")], ids=lambda path: path.name)
def test_released_rules_are_read_whole(path, tiny_scenario):
    read = read_rules(path, tiny_scenario).model_dump(mode="json", exclude_unset=True)
    written = tomllib.loads(path.read_text())
    assert {key: read[key] for key in written} == written


def test_released_rules_keep_their_meaning(tiny_scenario):
    first, second = under_rules(tiny_scenario, read_rules(RULES, tiny_scenario), "splits", print).signals
    assert [phase.shortest for phase in first.phases] == [8, 3, 8, 3]
    assert [phase.shortest for phase in second.phases] == [15, 3, 9, 3]
    assert [(signal.shortest_cycle, signal.longest_cycle) for signal in (first, second)] == [(60, 90), (60, 90)]
    assert first.cycle_group == second.cycle_group != ""
