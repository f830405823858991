"""A real Dask scheduler and two workers on loopback do the same work as this machine."""

import gzip
import json
import os
import shutil
import socket
import sys
import time
from concurrent.futures import wait
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import psutil
import pytest
from distributed import Client

from sumo_lwre.inputs.load import load_scenario
from sumo_lwre.microsim.batch import simulate
from sumo_lwre.model.errors import EngineError, InputError
from sumo_lwre.model.plan import Plan
from sumo_lwre.runtime import cluster as cluster_module
from sumo_lwre.runtime.workers import Workers

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@dataclass
class Dask:
    address: str
    home: Path
    workers: list[psutil.Popen]


@pytest.fixture(scope="module")
def dask(processes, tmp_path_factory):
    home = tmp_path_factory.mktemp("dask")

    def start(*words):
        with (home / "log").open("a") as log:
            command = [sys.executable, "-m", "dask", *words, *LOOPBACK, "--scheduler-file", home / "scheduler.json"]
            return processes.start(command, cwd=home, stdout=log, stderr=log)

    start("scheduler", "--port", 0)
    workers = [start("worker", "--nthreads", 1, "--local-directory", home / name) for name in "ab"]
    processes.wait_for(lambda: (home / "log").read_text().count("Registered to") == 2)
    return Dask(json.loads((home / "scheduler.json").read_text())["address"], home, workers)


def busy_processes(dask):
    """The processes that run our tasks: those under a Dask worker that lead a session."""
    return [p for worker in dask.workers for p in worker.children(recursive=True) if os.getsid(p.pid) == p.pid]


def test_workers_need_none_of_our_files_and_keep_none(dask, make_config, tmp_path):
    home = tmp_path / "my scenario"
    (home / "results").mkdir(parents=True)
    (home / "types.xml").write_text('<additional><vType id="slow" maxSpeed="8"/></additional>')
    (home / "stops.xml.gz").write_bytes(gzip.compress(b'<additional><busStop id="s" lane="A0B0_0"/></additional>'))
    (home / "weights.xml").write_text("<meandata/>")
    additional = f'<include href="{home}/types.xml"/><include href="../my scenario/stops.xml.gz"/>'
    additional += f'<edgeData id="a" file="results/a.xml"/><edgeData id="b" file="{home}/results/b.xml"/>'
    demand = '<flow id="f" type="slow" from="left0A0" to="B0right0" end="300" probability="0.2"/>'
    config = make_config(demand, additional=additional, options={"weight-files": "weights.xml"}, folder=home)
    scenario = load_scenario(config, folder=tmp_path / "out")
    expected = [simulate(scenario, Plan(), seed=seed, scratch=tmp_path / "scratch") for seed in range(4)]

    with Workers(scenario, tmp_path / "unused", scheduler=dask.address) as workers:
        shutil.rmtree(home)
        assert workers.count == 2
        assert not [c for c in psutil.Process().net_connections() if c.status == psutil.CONN_LISTEN]
        for future, local in zip([workers.simulate(Plan(), seed=seed) for seed in range(4)], expected, strict=True):
            assert future.result().delay == local.delay
            np.testing.assert_array_equal(future.result().occupancy, local.occupancy)
        assert list(dask.home.rglob("g.net.xml"))

        with pytest.raises(EngineError, match="'sleep' hung"):
            workers.submit_within(0.2, time.sleep, 600).result()
        assert isinstance(workers.submit(int, "x").exception(), ValueError)
        unfinished = workers.submit(time.sleep, 600)
    assert wait([unfinished], timeout=0).done
    assert not busy_processes(dask)
    assert not list(dask.home.rglob("g.net.xml"))
    assert not (tmp_path / "unused").exists()


def test_waiting_tasks_start_in_the_order_given(dask, processes, tiny_scenario, tmp_path):
    def note_start(number, log, gate):
        with log.open("a") as stream:
            stream.write(f"{os.getpid()} {number}\n")
        while not gate.exists():
            time.sleep(0.05)

    def count_tasks(dask_scheduler):
        return len(dask_scheduler.tasks)

    log, gate = tmp_path / "log", tmp_path / "gate"
    with Workers(tiny_scenario, tmp_path, scheduler=dask.address) as workers, Client(dask.address) as watcher:
        futures = [workers.submit(note_start, number, log, gate) for number in range(12)]
        # The gate opens once the scheduler has them all, and the scenario.
        processes.wait_for(lambda: log.exists() and watcher.run_on_scheduler(count_tasks) == 13)
        gate.touch()
        wait(futures)
    starts = [line.split() for line in log.read_text().splitlines()]
    for worker in {pid for pid, _ in starts}:
        numbers = [int(number) for pid, number in starts if pid == worker]
        assert numbers[1:] == sorted(numbers[1:])  # the first may have started before the others had arrived


def test_workers_with_other_software_are_refused_at_the_start_and_later(dask, tiny_scenario, tmp_path, monkeypatch):
    with Workers(tiny_scenario, tmp_path, scheduler=dask.address) as workers:
        workers._backend._software = "SUMO 1.20.0"
        assert "must run SUMO 1.20.0, as here, but reports: SUMO 1.28" in str(workers.submit(abs, 1).exception())
    monkeypatch.setattr(cluster_module, "sumo_version", lambda: (1, 20, 0))
    cluster_module.software.cache_clear()
    try:
        with pytest.raises(EngineError, match=r"must run SUMO 1\.20\.0 .* but reports: SUMO 1\.28"):
            Workers(tiny_scenario, tmp_path, scheduler=dask.address).__enter__()
    finally:
        cluster_module.software.cache_clear()


def test_a_killed_workers_task_goes_to_another(dask, processes, tiny_scenario, tmp_path):
    def hang_once(mark):
        if mark.exists():
            return "done"
        mark.write_text(f"{os.getpid()} {os.getppid()}")
        time.sleep(600)

    with Workers(tiny_scenario, tmp_path, scheduler=dask.address) as workers:
        future = workers.submit(hang_once, tmp_path / "mark")
        pids = processes.wait_for(lambda: (tmp_path / "mark").exists() and (tmp_path / "mark").read_text().split())
        task, dask_worker = (psutil.Process(int(pid)) for pid in pids)
        dask_worker.kill()
        assert future.result(timeout=120) == "done"
    assert not processes.survivors([task])


def test_the_same_work_gives_the_same_plan_here_and_there(dask, processes, tiny_config, optimized, tmp_path):
    """Even if a worker is killed on the way."""
    words = [tiny_config, "--repeat", optimized / "summary.json", "--scheduler", dask.address, "-o", "there"]
    job = processes.start([sys.executable, "-m", "sumo_lwre", "optimize", *words], cwd=tmp_path)
    while "Finding first plans" not in (line := job.stderr.readline()):
        assert line, "it ended early"
    processes.wait_for(lambda: busy_processes(dask))[0].parent().kill()
    assert job.wait(timeout=600) == 0, job.stderr.read()
    assert (tmp_path / "there" / "plan.json").read_text() == (optimized / "plan.json").read_text()


def test_a_scheduler_that_is_not_there_is_named(tiny_scenario, tmp_path, monkeypatch):
    monkeypatch.setattr(cluster_module, "CONNECT_SECONDS", 0.2)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        with pytest.raises(EngineError, match=address), Workers(tiny_scenario, tmp_path, scheduler=address):
            pass
    with pytest.raises(InputError, match="no usable"), Workers(tiny_scenario, tmp_path, scheduler="nonsense://"):
        pass


def test_a_cluster_that_loses_every_worker_fails(dask, processes, tiny_scenario, tmp_path, monkeypatch):
    """Comes last, as it takes the shared cluster down."""
    with Workers(tiny_scenario, tmp_path, scheduler=dask.address) as workers:
        future = workers.submit(time.sleep, 600)
        monkeypatch.setattr(cluster_module, "NO_WORKER_SECONDS", 0.5)  # only now, as a slow machine connects slowly
        for worker in dask.workers:
            os.killpg(worker.pid, 9)
        with pytest.raises(EngineError, match="no worker left"):
            future.result(timeout=120)
