"""Worker processes on this machine. Each has a thread that feeds it, and replaces it when it dies or hangs."""

from __future__ import annotations

import contextlib
import importlib
import multiprocessing.resource_tracker
import os
import pickle
import queue
import signal
import sys
import threading
import time
import traceback
from collections.abc import Sequence
from concurrent.futures import Future
from enum import Enum
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, NamedTuple

import cloudpickle
from loky.backend import get_context, resource_tracker

from sumo_lwre.model.errors import EngineError, LwreError
from sumo_lwre.model.scenario import Scenario

ATTEMPTS = 3
_POLL_SECONDS = 0.1
_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)
_STARTING = threading.Lock()  # loky makes descriptors inheritable while it starts a process


class Local(Enum):
    """Stands in a task's arguments for what each worker has of its own."""

    SCENARIO = "scenario"
    SCRATCH = "scratch"


class Task(NamedTuple):
    """`call` is a pickled (function, args, kwargs). It may run for `deadline` seconds."""

    name: str
    call: bytes
    deadline: float | None


class Pool:
    """Runs tasks in the order given on `count` processes, which start at once and import `preload`."""

    def __init__(self, scenario: Scenario, scratch: Path, count: int, preload: Sequence[str] = ()) -> None:
        self.count = count
        self._local = cloudpickle.dumps(({Local.SCENARIO: scenario, Local.SCRATCH: scratch}, preload))
        self._tasks: queue.SimpleQueue[tuple[Task, Future[Any]] | None] = queue.SimpleQueue()
        self._closed = threading.Event()
        self._threads = [threading.Thread(target=self._feed, daemon=True) for _ in range(count)]
        for thread in self._threads:
            thread.start()

    def submit(self, task: Task) -> Future[Any]:
        if self._closed.is_set():
            raise EngineError("the workers have been stopped")
        future: Future[Any] = Future()
        self._tasks.put((task, future))
        return future

    def close(self) -> None:
        """Kill the workers and all that they started. Waiting tasks are cancelled, running ones fail."""
        self._closed.set()
        for _ in self._threads:
            self._tasks.put(None)
        for thread in self._threads:
            thread.join()

    def _feed(self) -> None:
        worker = _Worker(self._local, self._closed)
        try:
            with contextlib.suppress(OSError, EOFError, EngineError):  # the first task tries again, and reports
                worker.start()
            while (item := self._tasks.get()) is not None:
                task, future = item
                if self._closed.is_set():
                    future.cancel()
                if future.set_running_or_notify_cancel():
                    try:
                        future.set_result(worker.run(task))
                    except Exception as error:
                        future.set_exception(error)
        finally:
            worker.kill()


class _Worker:
    def __init__(self, local: bytes, closed: threading.Event) -> None:
        self._local, self._closed = local, closed
        self._process: Any = None

    def start(self) -> None:
        context = get_context("loky")  # unlike spawn, it does not run the user's script again
        with _STARTING:
            if sys.platform != "win32":
                # The child inherits this mask, so Ctrl-C cannot hit it before it has left our process group.
                # Starting the trackers would lift the mask, hence they go first.
                resource_tracker.ensure_running()
                multiprocessing.resource_tracker.ensure_running()
                signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
            self._pipe, theirs = context.Pipe()
            process = context.Process(target=_serve, args=(theirs, os.getpid()), env=_ONE_THREAD, daemon=True)
            process.start()
            self._process = process
            theirs.close()
        self._receive(None)
        self._pipe.send_bytes(self._local)

    def run(self, task: Task) -> Any:
        for _ in range(ATTEMPTS):
            try:
                if self._process is None:
                    self.start()
                self._pipe.send_bytes(task.call)
                succeeded, value = pickle.loads(self._receive(task.deadline))
            except TimeoutError:
                self.kill()
                raise EngineError(f"{task.name} hung: it was stopped after {task.deadline:.3g} s.") from None
            except (EOFError, OSError) as error:
                cause = self.kill() or str(error)
                continue
            if succeeded:
                return value
            raise value
        raise EngineError(f"{task.name} crashed its worker {ATTEMPTS} times ({cause}).")

    def _receive(self, deadline: float | None) -> bytes:
        started = time.monotonic()
        while not self._pipe.poll(_POLL_SECONDS):
            if self._closed.is_set():
                raise EngineError("the workers have been stopped")
            if not self._process.is_alive():
                raise EOFError
            if deadline is not None and time.monotonic() - started > deadline:
                raise TimeoutError
        return bytes(self._pipe.recv_bytes())

    def kill(self) -> str:
        """End the process and its children, and say how it ended."""
        process, self._process = self._process, None
        if process is None:
            return ""
        if sys.platform == "win32":
            process.terminate()
        else:
            with contextlib.suppress(ProcessLookupError, PermissionError):
                os.killpg(process.pid, signal.SIGKILL)
            if process.is_alive():  # it may not have had its own group yet
                with contextlib.suppress(ProcessLookupError):
                    os.kill(process.pid, signal.SIGKILL)
        process.join()
        self._pipe.close()
        code = process.exitcode or 0
        if code == -9:
            return "killed, perhaps for lack of memory"
        return str(signal.strsignal(-code)) if code < 0 else f"exit code {code}"


def _serve(pipe: Connection, parent: int) -> None:
    """A worker's life: lead a process group, so that one signal ends its SUMO too, and run what comes."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform != "win32":
        os.setsid()
        signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGINT})
        threading.Thread(target=_die_with, args=(parent,), daemon=True).start()
        # Nothing forks here. Under any other method a lock, such as Pyomo's, has a name that a kill would leak.
        multiprocessing.set_start_method("fork", force=True)
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # stdout is for the command's result alone
    with contextlib.suppress(EOFError, ConnectionError):
        pipe.send_bytes(b"")
        local, preload = pickle.loads(pipe.recv_bytes())
        for module in preload:
            importlib.import_module(module)
        while True:
            pipe.send_bytes(_answer(pipe.recv_bytes(), local))


def _die_with(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(2 * _POLL_SECONDS)
    os.killpg(0, signal.SIGKILL)


def _answer(call: bytes, local: dict[Local, object]) -> bytes:
    def resolve(value: object) -> object:
        return local[value] if isinstance(value, Local) else value

    try:
        function, args, kwargs = pickle.loads(call)
        value = function(*map(resolve, args), **{name: resolve(value) for name, value in kwargs.items()})
        return bytes(cloudpickle.dumps((True, value)))
    except Exception as error:
        if not isinstance(error, LwreError):
            error.add_note(f"In a worker:\n{traceback.format_exc()}")
        try:
            answer = bytes(cloudpickle.dumps((False, error)))
            pickle.loads(answer)
        except Exception:
            return pickle.dumps((False, EngineError(f"a worker failed: {error!r}")))
        return answer
