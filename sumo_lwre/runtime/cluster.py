"""Send tasks to a Dask cluster.

Each Dask worker runs them in a `Pool` of its own. So a task meets the same conditions as on this machine, can be
killed at its deadline, and cannot take down a worker that others share.
"""

from __future__ import annotations

import contextlib
import multiprocessing
import pickle
import shutil
import tempfile
import threading
import time
import uuid
import warnings
from concurrent.futures import Future, InvalidStateError
from importlib.metadata import version
from pathlib import Path
from typing import Any

import cloudpickle
import distributed

from sumo_lwre.model.errors import EngineError, InputError
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.runtime.pool import Pool, Task
from sumo_lwre.runtime.shipping import pack, unpack

CONNECT_SECONDS = 15.0
NO_WORKER_SECONDS = 60.0
IDLE_SECONDS = 300.0  # after which a worker drops the scenario of a client that may have died
_SAME_EVERYWHERE = ("sumo-lwre", "eclipse-sumo")


class Cluster:
    """The interface of `Pool` on the scheduler at `address`. `count` defaults to its workers' threads."""

    def __init__(self, scenario: Scenario, address: str, count: int | None) -> None:
        self._address, self._job = address, uuid.uuid4().hex
        self._pending: dict[Future[Any], distributed.Future[bytes]] = {}
        self._closed = threading.Event()
        parcel = pack(scenario)
        try:
            self._client: Any = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (ValueError, TypeError) as error:
            raise InputError(f"--scheduler {address}: is no usable Dask address: {error}") from error
        except (OSError, RuntimeError) as error:
            raise EngineError(f"cannot reach the Dask scheduler at {address}: {error}") from error
        try:
            self._await_workers()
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
            remote = self._client.submit(_run, self._job, self._parcel, *task, key=f"lwre-{uuid.uuid4().hex}")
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
        for package in _SAME_EVERYWHERE:
            found = self._client.run(version, package, on_error="return")
            try:
                found["the scheduler"] = self._client.run_on_scheduler(version, package)
            except ImportError as error:
                found["the scheduler"] = error
            lost = {place for place, theirs in found.items() if isinstance(theirs, OSError)}
            if others := [place for place, theirs in found.items() if theirs != version(package) and place not in lost]:
                raise EngineError(f"install {package}=={version(package)}, as here, on {', '.join(others)}")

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


def _run(job: str, parcel: bytes, name: str, call: bytes, deadline: float | None) -> bytes:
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
