"""What the release offered is still offered: names, parameters, flags and the keys of each summary."""

import json
from pathlib import Path

import interface

RELEASED = json.loads((Path(__file__).parent / "released" / "interface.json").read_text())


def lost(released, now):
    missing = {name: sorted(set(items) - set(now.get(name, ()))) for name, items in released.items()}
    return {name: items for name, items in missing.items() if items or name not in now}


def test_names_keep_their_parameters_and_gain_only_optional_ones():
    now = interface.names()
    assert lost(RELEASED["names"], now) == {}
    added = [item for name, items in RELEASED["names"].items() for item in now[name] if item not in items]
    assert [item for item in added if "=" not in item] == []


def test_verbs_keep_their_flags_and_defaults():
    assert lost(RELEASED["flags"], interface.flags()) == {}


def test_summaries_keep_their_keys(tiny_config, counted_work, tmp_path):
    with counted_work(rounds=0, checks=14) as options:
        assert lost(RELEASED["summaries"], interface.summaries(tiny_config, tmp_path, **options)) == {}
