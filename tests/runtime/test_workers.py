"""Workers survive each other, and nothing survives them."""

import os
import signal
import subprocess
import sys
import time

import psutil
import pytest

from sumo_lwre.model.errors import EngineError, InputError
from sumo_lwre.model.plan import Plan
from sumo_lwre.runtime.workers import Workers

pytestmark = pytest.mark.usefixtures("real_workers")

# A user's script, with no guard around its main part.
SCRIPT = """
import dataclasses, multiprocessing, pathlib, sys
from sumo_lwre.inputs.load import load_scenario
from sumo_lwre.model.plan import Plan
from sumo_lwre.runtime.workers import Workers
source = dataclasses.replace(load_scenario(sys.argv[1], folder=pathlib.Path("out")), end=1e9)
try:
    with Workers(source, pathlib.Path("scratch"), count=1) as workers:
        workers.submit(lambda: vars(sys).update(lock=multiprocessing.Lock())).result()  # as Pyomo does
        workers.simulate(Plan(), seed=1).result()
except KeyboardInterrupt:
    print("interrupted")
"""


@pytest.fixture(scope="module")
def workers(real_workers, tiny_scenario, tmp_path_factory):
    with Workers(tiny_scenario, tmp_path_factory.mktemp("scratch"), count=1, preload=["colorsys"]) as workers:
        yield workers


def test_a_worker_records_what_this_process_does(workers, tiny_recording):
    recording = workers.simulate(Plan(), seed=1, journeys=True).result()
    assert (recording.delay, recording.journeys) == (tiny_recording.delay, tiny_recording.journeys)


def test_a_worker_keeps_its_source_and_uses_one_thread(workers):
    def remember(scenario):
        return vars(os).setdefault("first_source", scenario) is scenario, os.environ["OPENBLAS_NUM_THREADS"]

    assert [workers.submit(remember, workers.scenario).result() for _ in range(2)] == [(True, "1")] * 2


def test_a_worker_has_imported_what_it_was_told_to(workers):
    assert workers.submit(lambda: "colorsys" in sys.modules).result()


def test_errors_come_back_as_they_are(workers):
    def refuse():
        raise InputError("one", "two")

    assert workers.submit(refuse).exception().faults == ("one", "two")
    assert isinstance(workers.submit(int, "x").exception(), ValueError)


def test_a_lost_workers_task_runs_again(workers, tmp_path):
    def die_once(mark):
        if not mark.exists():
            mark.touch()
            os.kill(os.getpid(), signal.SIGKILL)
        return "done"

    first, second = workers.submit(die_once, tmp_path / "mark"), workers.submit(abs, -2)
    assert (first.result(), second.result()) == ("done", 2)


def test_a_task_that_always_crashes_fails_alone(workers):
    crash, other = workers.submit(os._exit, 7), workers.submit(abs, -2)
    with pytest.raises(EngineError, match=r"crashed its worker 3 times \(exit code 7\)"):
        crash.result()
    assert other.result() == 2


def test_a_hung_task_is_killed_at_its_deadline(workers):
    pid = workers.submit(os.getpid).result()
    with pytest.raises(EngineError, match="'sleep' hung"):
        workers.submit_within(0.2, time.sleep, 600).result()
    assert not psutil.pid_exists(pid)


def test_leaving_stops_running_and_waiting_tasks(tiny_scenario, tmp_path):
    with Workers(tiny_scenario, tmp_path, count=1) as workers:
        pid = workers.submit(os.getpid).result()
        running, waiting = workers.submit(time.sleep, 600), workers.submit(abs, 1)
        while not running.running():
            time.sleep(0.01)
    assert isinstance(running.exception(), EngineError) and waiting.cancelled()
    assert not psutil.pid_exists(pid)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_no_process_outlives_a_stopped_script(tiny_config, tmp_path, processes, number):
    (tmp_path / "script.py").write_text(SCRIPT)
    script = processes.start([sys.executable, "script.py", tiny_config], cwd=tmp_path)
    sumo = processes.running_sumo(script)
    family = script.children(recursive=True)
    assert not [c for p in (script, *family) for c in p.net_connections() if c.status == psutil.CONN_LISTEN]
    sumo.suspend()  # so that it cannot end by itself
    os.killpg(script.pid, number)  # as a terminal does
    assert script.communicate(timeout=600) == ("" if number == signal.SIGKILL else "interrupted\n", "")
    assert not processes.survivors(family)


def test_a_scheduler_without_dask_names_the_extra(tiny_config, tmp_path):
    script = SCRIPT.replace("count=1", 'scheduler="tcp://127.0.0.1:1"')
    script = "import sys; sys.modules['distributed'] = None\n" + script
    done = subprocess.run([sys.executable, "-c", script, tiny_config], cwd=tmp_path, capture_output=True, text=True)
    assert "InputError: --scheduler needs Dask: pip install distributed" in done.stderr
