"""`optimize` from the command line, with things going wrong around it."""

import json
import os
import resource
import shutil
import signal
import subprocess
import sys

import psutil
import pytest

EARLIER = "still holds the earlier one: plan.json, plan.add.xml, summary.json"
# The command, but it stands still once it has a plan, so that a signal cannot come too late.
PAUSING = """
import contextlib, sys, time
from sumo_lwre.cli import app, optimize

def pause_with_a_plan(message):
    if "Correcting the model" in message:
        print("paused", file=sys.stderr, flush=True)
        while True:
            time.sleep(0.05)  # a signal that comes just as a sleep begins is only seen when it ends

optimize.show_progress = lambda: contextlib.nullcontext(pause_with_a_plan)
app.main()
"""


def contents(folder):
    return {path.name: path.is_file() and path.read_bytes() for path in folder.iterdir()}


@pytest.fixture
def out(optimized, tmp_path):
    """A folder with an earlier result."""
    return shutil.copytree(optimized, tmp_path / "out")


@pytest.fixture
def start(processes, out):
    def start(config, *words, program=("-m", "sumo_lwre")):
        return processes.start([sys.executable, *program, "optimize", config, "-o", out, "--workers", 2, *words])

    return start


@pytest.fixture
def paused(start, tiny_config, optimized):
    """A job that has found a plan, by recorded work that needs no clock, and waits for a signal."""
    job = start(tiny_config, "--repeat", optimized / "summary.json", "--json", program=("-c", PAUSING))
    wait_for_line(job, "paused")
    return job


@pytest.fixture(scope="module")
def long_config(make_config):
    """A day of traffic, so that SUMO is sure to be caught running."""
    return make_config('<flow id="a" from="left0A0" to="B0right0" end="86400" period="8"/>', end=86_400)


def wait_for_line(job, text):
    while text not in (line := job.stderr.readline()):
        assert line, f"it ended before saying {text!r}"


def test_ctrl_c_keeps_the_best_plan_so_far(paused, processes, tiny_config, out, yardstick):
    job = paused
    family = job.children(recursive=True)
    os.killpg(job.pid, signal.SIGINT)
    stdout, stderr = job.communicate(timeout=600)
    assert job.returncode == 130
    assert stderr.splitlines()[-1].startswith("Interrupted. The best plan so far is kept; SUMO has checked it")
    assert json.loads(stdout)["interrupted"] and json.loads((out / "summary.json").read_text())["interrupted"]
    assert set(contents(out)) == {"plan.json", "plan.add.xml", "summary.json", "plan.xlsx"}
    assert not processes.survivors(family)
    scored = yardstick(tiny_config, out / "plan.add.xml")
    assert scored["unsafe"] == 0 and scored["delay"] < yardstick(tiny_config)["delay"]


def test_sigterm_before_any_plan_leaves_the_earlier_result(start, processes, long_config, optimized, out):
    job = start(long_config)
    processes.running_sumo(job)
    family = job.children(recursive=True)
    job.terminate()
    stdout, stderr = job.communicate(timeout=600)
    assert (job.returncode, stdout) == (130, "")
    assert EARLIER in stderr and "Traceback" not in stderr
    assert contents(out) == contents(optimized)
    assert not processes.survivors(family)


def test_an_interrupt_inside_an_import_is_exit_code_130(tiny_config, tmp_path):
    """Making a dataclass runs exec(), and CPython remembers an interrupt that passes through that."""
    (tmp_path / "interrupted.py").write_text(
        "from sumo_lwre.cli.app import main\n"
        "from sumo_lwre.workflows import optimize\n"
        "optimize.open_scenario = lambda *args, **options: exec('raise KeyboardInterrupt')\n"
        "main()\n"
    )
    command = [sys.executable, "-m", "interrupted", "optimize", tiny_config]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True).returncode == 130


def test_a_crashed_sumo_is_exit_code_1(start, processes, long_config, optimized, out):
    job = start(long_config)

    def crash_each_run():
        for child in job.children(recursive=True):
            if "--step-log.period" in child.cmdline():
                child.kill()
        return job.poll() is not None

    processes.wait_for(crash_each_run)
    stdout, stderr = job.communicate(timeout=600)
    assert (job.returncode, stdout) == (1, "")
    assert "Error: SUMO crashed (Killed" in stderr and EARLIER in stderr and "Traceback" not in stderr
    assert contents(out) == contents(optimized)


def test_a_killed_worker_changes_nothing(start, tiny_config, optimized, out):
    (out / "plan.json").unlink()
    job = start(tiny_config, "--repeat", optimized / "summary.json")
    wait_for_line(job, "Finding first plans")
    next(child for child in job.children() if os.getsid(child.pid) == child.pid).kill()
    _, stderr = job.communicate(timeout=600)
    assert job.returncode == 0, stderr
    assert all(line.startswith("[") for line in stderr.splitlines()), "only progress is expected"
    assert (out / "plan.json").read_text() == (optimized / "plan.json").read_text()


@pytest.mark.skipif(not hasattr(psutil.Process, "rlimit"), reason="needs Linux's limits on other processes")
def test_a_result_that_finds_no_room_leaves_the_earlier_one(paused, optimized, out):
    job = paused
    job.rlimit(resource.RLIMIT_FSIZE, (200, 200))
    job.send_signal(signal.SIGINT)  # so that it writes now
    stdout, stderr = job.communicate(timeout=600)
    assert (job.returncode, stdout) == (1, "")
    assert "cannot write the result" in stderr and EARLIER in stderr
    assert contents(out) == contents(optimized)
