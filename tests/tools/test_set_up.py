"""The examples are what their tool builds, and the benchmarks and the set-up script run from anywhere."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from sumo_lwre.inputs.binaries import SYSTEM_LIBRARIES

ROOT = Path(__file__).resolve().parents[2]


def tool(name, *words, cwd):
    command = [sys.executable, ROOT / "tools" / name, *map(str, words)]
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_the_examples_are_what_the_tool_builds(tmp_path):
    tool("build_networks.py", "-o", "built", cwd=tmp_path)
    built = list(tmp_path.glob("built/*/*"))
    assert len(built) == 16
    for path in built:
        assert path.read_text() == (ROOT / "networks" / path.parent.name / path.name).read_text(), path.name


def test_the_peers_benchmark_scores_a_finished_plan(tiny_config, tiny_recording, tmp_path):
    (tmp_path / "plan.add.xml").write_text('<additional><tlLogic id="B0" programID="0" offset="45"/></additional>')
    words = [tiny_config, "--plan", ".", "--only", "sumo_lwre,shipped", "--seeds", 1, "--json"]
    results = json.loads(tool("benchmark_peers.py", *words, cwd=tmp_path))["g"]
    assert results["shipped"]["delay"] == pytest.approx(tiny_recording.delay)
    assert results["sumo_lwre"]["delay_share"] == pytest.approx(results["sumo_lwre"]["delay"] / tiny_recording.delay)
    assert results["sumo_lwre"]["delay_share"] > 1.2  # the green wave is broken


def test_the_scale_benchmark_builds_the_size_asked_for(tmp_path):
    (row,) = json.loads(tool("benchmark_scale.py", "--signals", 6, "--hours", 0.5, "--json", cwd=tmp_path))
    assert (row["signals"], row["hours"], row["vehicles"]) == (6, 0.5, 90)


@pytest.mark.parametrize("user", [0, 1000])
def test_missing_libraries_are_installed_or_the_line_is_printed(tmp_path, user):
    stand_ins = {
        "id": f"echo {user}",
        "env": 'shift; "$@"',
        "apt-get": 'echo "$@" >> asked',
        "python": "test -e asked",  # SUMO starts once something has been installed
    }
    for name, body in stand_ins.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{body}\n")
        (tmp_path / name).chmod(0o755)
    command = ["/bin/sh", ROOT / "tools" / "system_packages.sh", "libraries", "python"]
    done = subprocess.run(command, cwd=tmp_path, env={"PATH": str(tmp_path)}, capture_output=True, text=True)
    if user == 0:
        assert done.returncode == 0
        assert (tmp_path / "asked").read_text().endswith(f"{SYSTEM_LIBRARIES}\n")
    else:
        assert done.returncode == 1 and not (tmp_path / "asked").exists()
        assert f"sudo apt-get install {SYSTEM_LIBRARIES}" in done.stderr


def test_the_adaptive_benchmark_replays_what_the_controller_showed(tiny_config, tmp_path):
    words = (tiny_config, "--only", "actuated,adaptive", "--seeds", 1, "--json")
    results = json.loads(tool("benchmark_adaptive.py", *words, cwd=tmp_path))[0]["methods"]
    assert results["adaptive"]["replay_gap"] < 0.1
    assert results["adaptive"]["unsafe"] == 0
