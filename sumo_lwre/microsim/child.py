"""Call a function in a watched child process.

libsumo holds one simulation per process, writes to its standard output and takes the process down
when it crashes, so it never runs in the caller's.
"""

from __future__ import annotations

import contextlib
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import time
import traceback
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import IO, Any, TypeVar

from sumo_lwre.model.errors import EngineError, LwreError

T = TypeVar("T")
Heartbeat = Callable[[float], None]

BEAT_SPACING = 0.25  # seconds of wall time between two signs of life
START_UP = 5  # times the patience that the first sign may take: a job may have code to compile


class ChildFailedError(Exception):
    """The child ended with `code` and no result. With no code, it hung and was stopped."""

    def __init__(self, code: int | None) -> None:
        super().__init__(code)
        self.code = code


def call_in_child(
    job: Callable[[Heartbeat], T],
    *,
    log: Path,
    environment: Mapping[str, str],
    patience: float,
    on_beat: Heartbeat,
) -> T:
    """Run a picklable `job`, which reports the simulation time as it goes, and return its result.

    Whatever the child prints goes to `log`. It counts as hung after `patience` seconds without a report.
    """
    search_path = os.pathsep.join(entry or str(Path.cwd()) for entry in sys.path)
    with log.open("wb") as console:
        child = subprocess.Popen(
            [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=console,
            env={**environment, "PYTHONPATH": search_path},
            start_new_session=True,
        )
    assert child.stdin and child.stdout
    inbox: queue.SimpleQueue[tuple[str, Any]] = queue.SimpleQueue()
    threading.Thread(target=_converse, args=(pickle.dumps(job), child.stdin, child.stdout, inbox), daemon=True).start()
    allowed, silent_polls = (
        START_UP * patience,
        0,
    )  # counted, not timed, so that a suspended job is not taken for a hang
    try:
        while silent_polls * BEAT_SPACING < allowed:
            try:
                kind, value = inbox.get(timeout=BEAT_SPACING)
            except queue.Empty:
                silent_polls += 1
                continue
            allowed, silent_polls = patience, 0
            if kind == "beat":
                on_beat(value)
            elif kind == "result":
                result: T = value
                return result
            else:
                raise value if kind == "error" else ChildFailedError(child.wait())
        raise ChildFailedError(None)
    finally:
        _stop(child)


def serve() -> None:
    """The child's side: read the job, run it, and send back what came of it."""
    channel = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    last = -BEAT_SPACING

    def send(kind: str, value: object) -> None:
        channel.write(pickle.dumps((kind, value)))
        channel.flush()

    def beat(now: float) -> None:
        """Raises once the parent has gone, which ends the job."""
        nonlocal last
        if time.monotonic() - last >= BEAT_SPACING:
            last = time.monotonic()
            send("beat", now)

    try:
        send("result", pickle.load(sys.stdin.buffer)(beat))
    except LwreError as error:
        send("error", error)
    except Exception:
        send("error", EngineError(f"The run failed:\n{traceback.format_exc(limit=-3).rstrip()}"))


def _converse(job: bytes, requests: IO[bytes], replies: IO[bytes], inbox: queue.SimpleQueue[tuple[str, Any]]) -> None:
    with contextlib.suppress(EOFError, OSError, pickle.UnpicklingError), replies:
        with requests:
            requests.write(job)
        while True:
            inbox.put(pickle.load(replies))
    inbox.put(("gone", None))


def _stop(child: subprocess.Popen[bytes]) -> None:
    """End the child and the sumo-gui that it may have started."""
    with contextlib.suppress(ProcessLookupError, PermissionError):
        if sys.platform == "win32":
            child.kill()
        else:
            os.killpg(child.pid, signal.SIGKILL)
    child.wait()
