"""SUMO runs the built programs as the Synchro file times them. The yardstick is the judge."""

import subprocess
import sys
import xml.etree.ElementTree as ET
from pathlib import Path

import pytest

YARDSTICK = Path(__file__).parents[2] / "tools" / "yardstick" / "utdf.py"


@pytest.fixture(scope="module")
def programs(agency_scenario, intids):
    by_id = {own.get("id"): own for own in ET.parse(agency_scenario.with_name("signals.add.xml")).iter("tlLogic")}
    return {name: by_id.get(intid) for name, intid in intids.items()}


def test_every_kind_of_controller_keeps_the_files_lanes_volumes_yellows_and_yield_points(agency_file, agency_scenario):
    done = subprocess.run([sys.executable, YARDSTICK, agency_file, agency_scenario], capture_output=True, text=True)
    assert done.stderr == ""
    assert done.stdout.split("  ") == [
        "sums 1.00 of 10",
        "lanes 1.00 of 132",
        "volumes 1.00 of 132",
        "yellows 1.00 of 59",
        "timings 1.00 of 24\n",
    ]


def test_nema_runs_only_what_it_runs_truly(programs):
    assert {name: program.get("type") for name, program in programs.items() if program is not None} == {
        "eight phases": "NEMA",
        "lead-lag": "actuated",
        "one ring": "NEMA",
        "pretimed": "static",
        "three barriers": "NEMA",
        "sixteen phases": "actuated",
        "free": "NEMA",
        "side street coordinated": "actuated",
        "lagging side turns": "NEMA",
        "walkers": "actuated",
    }
