"""The printed command runs, and so do our own runs, whatever the folders are called."""

import os
import subprocess

import pytest

from sumo_lwre.convert.sumo_command import sumo_command
from sumo_lwre.inputs.binaries import sumo_binary, sumo_environment
from sumo_lwre.inputs.load import load_scenario
from sumo_lwre.microsim.batch import simulate
from sumo_lwre.model.plan import Plan


@pytest.mark.parametrize(
    ("inputs", "output"),
    [("in", "out"), ("a,b", "a,b/out"), ("a, b", "out"), ("in", "c,d"), ("a,b", "c,d"), ("${HOME}", "it's")],
)
def test_the_printed_command_runs_the_plan(make_config, tmp_path, monkeypatch, inputs, output):
    monkeypatch.chdir(tmp_path)
    home, programs = tmp_path / inputs, tmp_path / output / "plan.add.xml"
    config = make_config(end=30, additional='<include href="t.xml"/>', options={"weight-files": "w.xml"}, folder=home)
    (home / "t.xml").write_text('<additional><vType id="t"/></additional>')
    (home / "w.xml").write_text("<meandata/>")
    programs.parent.mkdir(exist_ok=True)
    programs.write_text('<additional><edgeData id="e" file="ran.xml"/></additional>')
    scenario = load_scenario(config, folder=programs.parent)
    assert simulate(scenario, Plan(), seed=1, scratch=programs.parent).due == 5 + 2 + 1

    command = sumo_command(scenario, programs.relative_to(tmp_path), own_routes=True, begin=None, end=None)
    path = f"{sumo_binary('sumo').parent}{os.pathsep}{os.environ['PATH']}"
    environment = sumo_environment() | {"PATH": path, "TMPDIR": str(tmp_path)}
    done = subprocess.run(command, shell=True, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, (command, done.stderr)
    assert programs.with_name("ran.xml").exists()
    assert command.startswith("sumo -c in/g.sumocfg") == ((inputs, output) == ("in", "out"))
