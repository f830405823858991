"""Send tasks to a Dask cluster.

Each Dask worker runs them in a `Pool` of its own. So a task meets the same conditions as on this machine, can be
killed at its deadline, and cannot take down a worker that others share.
"""

from __future__ import annotations

import contextlib
import hashlib
import itertools
import multiprocessing
import pickle
import shutil
import tempfile
import threading
import time
import uuid
import warnings
from concurrent.futures import Future, InvalidStateError
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

import cloudpickle
import distributed

from sumo_lwre.inputs.binaries import sumo_version, version_text
from sumo_lwre.model.errors import EngineError, InputError
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.runtime.pool import Pool, Task
from sumo_lwre.runtime.shipping import pack, unpack

CONNECT_SECONDS = 15.0
NO_WORKER_SECONDS = 60.0
IDLE_SECONDS = 300.0  # after which a worker drops the scenario of a client that may have died


@cache
def software() -> str:
    """Name all that decides a task's result on this machine: the SUMO that really runs, and this package's source.

    Package versions would not do, as the environment may name another SUMO, and a clone changes under one version.
    """
    package, digest = Path(__file__).parents[1], hashlib.sha256()
    for path in sorted(package.rglob("*.py"), key=Path.as_posix):
        digest.update(path.read_text(encoding="utf-8").encode())
    return f"SUMO {version_text(sumo_version())} and sumo-lwre {version('sumo-lwre')} ({digest.hexdigest()[:8]})"


class Cluster:
    """The interface of `Pool` on the scheduler at `address`. `count` defaults to its workers' threads."""

    def __init__(self, scenario: Scenario, address: str, count: int | None) -> None:
        self._address, self._job = address, uuid.uuid4().hex
        self._pending: dict[Future[Any], distributed.Future[bytes]] = {}
        self._closed = threading.Event()
        self._software = software()
        self._priorities = itertools.count(0, -1)  # at equal priority, Dask's workers start the latest task first
        parcel = pack(scenario)
        try:
            self._client: Any = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (ValueError, TypeError) as error:
            raise InputError(f"--scheduler {address}: is no usable Dask address: {error}") from error
        except (OSError, RuntimeError) as error:
            raise EngineError(f"cannot reach the Dask scheduler at {address}: {error}") from error
        try:
            self._await_workers()
            self._check_software()
            self.count = count or int(sum(self._client.nthreads().values()))
            with warnings.catch_warnings():
                # Scattered data would be lost with its worker. A task's argument stays with the scheduler.
                warnings.filterwarnings("ignore", "Sending large graph")
                self._parcel = self._client.submit(bytes, parcel, key=f"lwre-scenario-{self._job}")
        except BaseException:
            self._client.close()
            raise
        threading.Thread(target=self._watch, daemon=True).start()

    def submit(self, task: Task) -> Future[Any]:
        future: Future[Any] = Future()
        try:
            key, priority = f"lwre-{uuid.uuid4().hex}", next(self._priorities)
            remote = self._client.submit(
                _run, self._job, self._software, self._parcel, *task, key=key, priority=priority
            )
        except Exception as error:
            raise EngineError(f"lost the Dask scheduler at {self._address}: {error}") from error
        self._pending[future] = remote
        future.add_done_callback(self._forget)
        remote.add_done_callback(lambda done: self._deliver(done, future))
        return future

    def close(self) -> None:
        """Stop this job's tasks and remove its files from the workers. The cluster goes on."""
        self._closed.set()
        for future in list(self._pending):
            future.cancel()
        with contextlib.suppress(Exception):  # what cannot be reached now cleans up after IDLE_SECONDS
            self._client.run(_end_job, self._job, on_error="ignore", callback_timeout=CONNECT_SECONDS)
        with contextlib.suppress(Exception):
            self._client.close()

    def _await_workers(self) -> None:
        try:
            self._client.wait_for_workers(1, timeout=NO_WORKER_SECONDS)
        except (OSError, distributed.TimeoutError) as error:
            raise EngineError(f"the Dask cluster at {self._address} has no worker") from error

    def _check_software(self) -> None:
        """Refuse workers that would give other results. The scheduler only has to unpickle our tasks."""
        try:
            self._client.run_on_scheduler(version, "sumo-lwre")
        except Exception as error:
            raise EngineError(f"install sumo-lwre on the scheduler at {self._address}: {error}") from error
        try:
            found = self._client.run(software, on_error="return")
        except Exception as error:
            raise EngineError(f"every Dask worker must run {self._software}, as here: {error}") from error
        for worker, theirs in found.items():
            if theirs != self._software and not isinstance(theirs, OSError):  # an OSError is a worker that has left
                raise _other_software(worker, theirs, self._software)

    def _forget(self, future: Future[Any]) -> None:
        remote = self._pending.pop(future, None)
        if remote is not None:
            remote.release()
            if future.cancelled():
                future.set_running_or_notify_cancel()  # wakes those who wait for it

    def _deliver(self, remote: distributed.Future[bytes], future: Future[Any]) -> None:
        if future.done():
            return
        try:
            succeeded, value = pickle.loads(remote.result())
        except distributed.CancelledError:
            succeeded, value = False, EngineError(f"lost the Dask scheduler at {self._address}")
        except Exception as error:
            succeeded, value = False, EngineError(f"a task failed on the Dask cluster: {error}")
        with contextlib.suppress(InvalidStateError):  # cancelled meanwhile
            (future.set_result if succeeded else future.set_exception)(value)

    def _watch(self) -> None:
        """Dask would wait for ever for workers that do not come back."""
        seen = time.monotonic()
        while not self._closed.wait(NO_WORKER_SECONDS / 20):
            with contextlib.suppress(Exception):
                if self._client.nthreads(callback_timeout=CONNECT_SECONDS):
                    seen = time.monotonic()
            if time.monotonic() - seen > NO_WORKER_SECONDS:
                for future in list(self._pending):
                    with contextlib.suppress(InvalidStateError):
                        future.set_exception(EngineError(f"the Dask cluster at {self._address} has no worker left"))


def _other_software(worker: str, theirs: object, ours: str) -> EngineError:
    return EngineError(f"the Dask worker {worker} must run {ours}, as here, but reports: {theirs}")


class _Site:
    """A job's files and processes on one Dask worker."""

    def __init__(self, parcel: bytes) -> None:
        worker = distributed.get_worker()
        self.folder = Path(tempfile.mkdtemp(prefix="lwre-", dir=worker.local_directory)).resolve()
        try:
            scenario = unpack(parcel, self.folder / "files")
        except OSError:
            shutil.rmtree(self.folder, ignore_errors=True)
            raise
        # Python denies children to a daemon, as Dask's workers are, lest they outlive it. A pool's do not.
        multiprocessing.current_process().daemon = False
        self.pool = Pool(scenario, self.folder / "scratch", worker.state.nthreads)
        self.running, self.used = 0, time.monotonic()

    def close(self) -> None:
        self.pool.close()
        shutil.rmtree(self.folder, ignore_errors=True)


_sites: dict[str, _Site] = {}
_ended: set[str] = set()
_sites_lock = threading.Lock()


def _run(job: str, wanted_software: str, parcel: bytes, name: str, call: bytes, deadline: float | None) -> bytes:
    if software() != wanted_software:  # this worker has joined since the job began
        raise _other_software(distributed.get_worker().address, software(), wanted_software)
    with _sites_lock:
        if job in _ended:
            return b""
        if job not in _sites:
            _sites[job] = _Site(parcel)
            threading.Thread(target=_close_when_idle, args=(job, _sites[job]), daemon=True).start()
        site = _sites[job]
        site.running += 1
        future = site.pool.submit(Task(name, call, deadline))
    try:
        answer = (True, future.result())
    except Exception as error:
        answer = (False, error)
    with _sites_lock:
        site.running, site.used = site.running - 1, time.monotonic()
    return bytes(cloudpickle.dumps(answer))


def _close_when_idle(job: str, site: _Site) -> None:
    while job in _sites:
        time.sleep(IDLE_SECONDS / 20)
        with _sites_lock:
            if job in _sites and not site.running and time.monotonic() - site.used > IDLE_SECONDS:
                _sites.pop(job).close()
                return


def _end_job(job: str) -> None:
    with _sites_lock:
        _ended.add(job)
        site = _sites.pop(job, None)
    if site:
        site.close()
