"""The output folder holds a whole result, or the whole earlier one."""

import signal
import subprocess
import sys

import pytest

from sumo_lwre.model.errors import EngineError, InputError
from sumo_lwre.runtime.folder import OutputFolder

EARLIER = {"plan.json": "old plan", "summary.json": "old summary"}
SCRIPT = """
import os, pathlib, resource, signal, sys
from sumo_lwre.runtime.folder import OutputFolder
signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job inherits it ignored
def die_at_call(function, number, how=signal.SIGKILL):
    calls = []
    def wrapped(*args):
        calls.append(1)
        if len(calls) == number:
            os.kill(os.getpid(), how)
        return function(*args)
    return wrapped
{fault}
with OutputFolder(sys.argv[1]) as folder:
    folder.publish({{"plan.json": "new plan", "summary.json": "new" * 1000}})
"""
NEW = {"plan.json": "new plan", "summary.json": "new" * 1000}


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir() if path.is_file()}


@pytest.fixture
def earlier(tmp_path):
    with OutputFolder(tmp_path) as folder:
        folder.publish(EARLIER)
    return tmp_path


def publish_with(fault, folder):
    return subprocess.run([sys.executable, "-c", SCRIPT.format(fault=fault), folder], capture_output=True, text=True)


def test_only_the_published_files_stay(tmp_path):
    with OutputFolder(tmp_path / "a" / "b") as folder:
        (folder.scratch / "work").write_text("")
        files = folder.publish({"é.txt": "é", "plans/1.bin": b"\x00"})
    assert files == [tmp_path / "a/b/é.txt", tmp_path / "a/b/plans/1.bin"]
    assert [path.read_bytes() for path in files] == [b"\xc3\xa9", b"\x00"]
    assert {path for path in tmp_path.rglob("*") if path.is_file()} == set(files)


def test_a_failure_leaves_no_new_folder(tmp_path):
    with pytest.raises(InputError) as caught, OutputFolder(tmp_path / "a" / "b"):
        raise InputError("bad")
    assert not list(tmp_path.iterdir())
    assert not hasattr(caught.value, "__notes__")


@pytest.mark.parametrize("error", [EngineError("crash"), KeyboardInterrupt()])
def test_a_failure_says_that_the_result_is_the_earlier_one(earlier, error):
    with pytest.raises(type(error)), OutputFolder(earlier):
        raise error
    assert "the earlier one: plan.json, summary.json" in error.__notes__[0]


def test_a_write_that_finds_no_room_leaves_the_earlier_result(earlier):
    done = publish_with("resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))", earlier)
    assert "EngineError" in done.stderr and "the earlier one" in done.stderr
    assert contents(earlier) == EARLIER
    assert len(list(earlier.iterdir())) == 2


def test_a_kill_while_writing_leaves_the_earlier_result_and_the_next_run_tidies_up(earlier):
    assert publish_with("os.fsync = die_at_call(os.fsync, 2)", earlier).returncode == -signal.SIGKILL
    assert contents(earlier) == EARLIER
    assert len(list(earlier.iterdir())) == 3
    with OutputFolder(earlier):
        pass
    assert contents(earlier) == EARLIER
    assert len(list(earlier.iterdir())) == 2


def test_a_kill_between_two_renames_is_made_good_by_the_next_run(earlier):
    done = publish_with("pathlib.Path.replace = die_at_call(pathlib.Path.replace, 2)", earlier)
    assert done.returncode == -signal.SIGKILL
    with OutputFolder(earlier):
        assert contents(earlier) == NEW


def test_ctrl_c_waits_for_the_renames(earlier):
    done = publish_with("pathlib.Path.replace = die_at_call(pathlib.Path.replace, 2, signal.SIGINT)", earlier)
    assert "KeyboardInterrupt" in done.stderr and "earlier" not in done.stderr
    assert contents(earlier) == NEW


def test_a_live_runs_scratch_is_left_alone(tmp_path):
    with OutputFolder(tmp_path) as first, OutputFolder(tmp_path) as second:
        assert first.scratch.is_dir() and first.scratch != second.scratch


def test_inputs_are_never_overwritten(earlier, tiny_scenario):
    (earlier / "link").symlink_to("plan.json")
    with OutputFolder(earlier) as folder:
        folder.protect(tiny_scenario, None, earlier / "link", writes=["summary.json"])
        with pytest.raises(InputError, match=r"plan\.json: is an input"):
            folder.publish(NEW)
    assert contents(earlier).items() >= EARLIER.items()
    with OutputFolder(tiny_scenario.net.parent) as folder, pytest.raises(InputError, match="is an input"):
        folder.protect(tiny_scenario, writes=["g.rou.xml"])


@pytest.mark.parametrize("name", ["plan.json", "plan.json/deeper"])
def test_a_file_cannot_be_the_folder(earlier, name):
    with pytest.raises(InputError, match="cannot be the output folder"), OutputFolder(earlier / name):
        pass
