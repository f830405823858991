"""SUMO runs the built programs as the Synchro file times them. The yardstick is the judge."""

import subprocess
import sys
import xml.etree.ElementTree as ET
from dataclasses import replace
from itertools import groupby, pairwise
from pathlib import Path

import pytest
from synchro_example import FREE, Controller, synchro_text

import sumo_lwre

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


def shown(config, tool, tmp_path):
    """Run 700 s in plain SUMO, and return the signal's changes from 300 s on as (time, state)."""
    (tmp_path / "record.xml").write_text('<a><timedEvent type="SaveTLSSwitchStates" dest="states.xml"/></a>')
    tool("sumo", "-c", config, "-a", f"{config.with_name('signals.add.xml')},record.xml", "-b", 0, "-e", 700)
    rows = [(float(row.get("time")), row.get("state")) for row in ET.parse(tmp_path / "states.xml").iter("tlsState")]
    return [row for row in rows if row[0] >= 300]


def greens(config, changes, start, goal):
    """Return when the movement from one node to the other has protected green, as (from, until)."""
    ways = ET.parse(config.with_name("scenario.net.xml")).iter("connection")
    link = next(int(w.get("linkIndex")) for w in ways if w.get("from") == f"{start}-1" and f"1-{goal}" in w.get("to"))
    runs = [next(run) for _, run in groupby(changes, lambda row: row[1][link] == "G")][1:]
    return [(since, until) for (since, state), (until, _) in pairwise(runs) if state[link] == "G"]


def without_traffic(junction, tmp_path):
    lanes = {column: {**cells, "Volume": 0} for column, cells in junction.lanes.items()}
    (tmp_path / "empty.csv").write_text(synchro_text([replace(junction, lanes=lanes)]))
    return sumo_lwre.build(tmp_path / "empty.csv", output=tmp_path / "built").scenario


def test_without_volumes_a_lead_lag_keeps_both_yield_points(crossroads, tool, tmp_path):
    controller = Controller([[{2: 30, 1: 20}, {5: 14, 6: 36}], [{4: 30}, {8: 30}]], start=13)
    config = without_traffic(crossroads(controller, lefts=(5, 1, 0, 0)), tmp_path)
    changes = shown(config, tool, tmp_path)
    assert {until % 80 for _, until in greens(config, changes, 100, 101)} == {13 + 30 - 5}
    assert {until % 80 for _, until in greens(config, changes, 101, 100)} == {13 + 50 - 5}


def test_running_free_a_phase_has_the_green_of_its_recall(crossroads, tool, tmp_path):
    records = {"Recall": {10: 3, 14: 3, 12: 2}, "Walk": {12: 6}, "DontWalk": {12: 11}}
    barriers = [[{10: 35}, {14: 35}], [{12: 40}], [{16: 40}]]
    controller = Controller(barriers, kind=FREE, reference=(10, 14), records=records)
    config = without_traffic(crossroads(controller, throughs=(10, 14, 16, 12)), tmp_path)
    changes = shown(config, tool, tmp_path)
    throughs = [greens(config, changes, *nodes) for nodes in ((100, 101), (301, 201), (201, 301))]
    assert [{until - since for since, until in own} for own in throughs] == [{30}, {17}, {5}]
