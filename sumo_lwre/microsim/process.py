"""Watch a SUMO process: stop it when it hangs or its time is up, and say why it failed."""

from __future__ import annotations

import math
import re
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import IO

from sumo_lwre.inputs.binaries import sumo_binary, sumo_environment
from sumo_lwre.inputs.judge import located
from sumo_lwre.microsim.rows import disk_is_full
from sumo_lwre.model.errors import EngineError, InputError, LwreError
from sumo_lwre.model.scenario import Scenario

HANG_SECONDS = 120.0  # of silence, plus a second for each megabyte that SUMO has to load
STANDSTILL_SECONDS = 7200.0  # simulated, after the last departure, in which no vehicle enters or arrives

_POLL_SECONDS = 0.025
_KEPT_BYTES = 1 << 16
# A signal makes SUMO print in the middle of a line, which can garble the time. Such a line is passed over.
_STEP = re.compile(rb"Step #(\d+(?:\.\d+)?)(?![\d.])[^\r\n]*?vehicles (TOT \d+ ACT \d+)[^\r\n]*?\) *[\r\n]")
_NOISE = re.compile(r"Step #[\d.]+( \(.*?\))? *|pj_obj_create.*|proj_create.*|Quitting \(on error\)\.")
_OUR_FAULT = re.compile(r"lwre-run-|output file|bad_alloc|unknown error|No space left")


class RunTimeoutError(EngineError):
    """A run took longer than its caller allowed, as one under a plan that jams the network may."""


class CutShortError(Exception):
    """A run that was asked to end early did not leave all that is needed of it."""


class StandstillError(Exception):
    """A run without an end would never finish. That was certain at simulation `time`, after `elapsed` seconds."""

    def __init__(self, time: float, elapsed: float) -> None:
        super().__init__(time, elapsed)
        self.time, self.elapsed = time, elapsed


class _Log:
    """Follows what SUMO prints. Should we die, SUMO's next line hits a closed pipe and ends it too."""

    def __init__(self, stream: IO[bytes], last_departure: float) -> None:
        self.messages = b""
        self.reads = 0
        self.now = -math.inf
        self.standstill: float | None = None
        self._moved, self._counts = last_departure, b""
        self.thread = threading.Thread(target=self._follow, args=(stream,), daemon=True)
        self.thread.start()

    def _follow(self, stream: IO[bytes]) -> None:
        while chunk := stream.read(_KEPT_BYTES):
            self.reads += 1
            self.messages = _STEP.sub(self._step, self.messages + chunk)[-_KEPT_BYTES:]

    def _step(self, line: re.Match[bytes]) -> bytes:
        self.now = now = float(line[1])
        if line[2] != self._counts:
            self._moved, self._counts = max(self._moved, now), line[2]
        elif self.standstill is None and now - self._moved >= STANDSTILL_SECONDS:
            self.standstill = now
        return b""


def run_sumo(
    scenario: Scenario,
    arguments: Sequence[str],
    folder: Path,
    *,
    timeout: float | None = None,
    enough: Callable[[float], bool] | None = None,
) -> None:
    """Run SUMO to its end in `folder`. The arguments must ask for a step log.

    Once `enough` is true of the simulation time, SUMO is asked to finish its files and end early.
    Windows has no signal by which to ask, so there it runs on.
    """
    asked_to_end = False
    megabytes = (
        sum(p.stat().st_size for p in (scenario.net, *scenario.routes, *scenario.additional) if p.exists()) / 1e6
    )
    patience = HANG_SECONDS + megabytes
    started = time.monotonic()
    with subprocess.Popen(
        [sumo_binary("sumo"), *arguments],
        cwd=folder,
        env=sumo_environment(),
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        bufsize=0,
    ) as process:
        assert process.stdout is not None
        log = _Log(process.stdout, scenario.last_departure if scenario.end is None else math.inf)
        try:
            reads = silent_polls = 0  # counted, not timed, so that a suspended job is not taken for a hang
            while log.thread.is_alive() and log.standstill is None:
                log.thread.join(_POLL_SECONDS)
                silent_polls, reads = (silent_polls + 1 if log.reads == reads else 0), log.reads
                if silent_polls * _POLL_SECONDS > patience:
                    said = _tidy(log.messages.decode(errors="replace"))
                    raise EngineError(
                        f"SUMO hung: it made no step for {patience:.0f} s and was stopped.\n{said}".strip()
                    )
                if timeout is not None and time.monotonic() - started > timeout and log.thread.is_alive():
                    raise RunTimeoutError(f"SUMO did not finish within {max(timeout, 0):.3g} s and was stopped.")
                if enough and not asked_to_end and sys.platform != "win32" and enough(log.now):
                    process.terminate()
                    asked_to_end = True
            if log.standstill is not None:
                raise StandstillError(log.standstill, time.monotonic() - started)
            process.wait()
        finally:
            process.kill()
            log.thread.join(1.0)
    messages = log.messages.decode(errors="replace")
    if asked_to_end and process.returncode:
        raise CutShortError
    if process.returncode or ("Interrupt signal received" in messages and not asked_to_end):
        raise sumo_failure(scenario, messages, process.returncode, folder)


def sumo_failure(scenario: Scenario, messages: str, code: int, folder: Path) -> LwreError:
    """The error for a SUMO that ended with this exit code after printing `messages`."""
    said = _tidy(messages)
    if disk_is_full(folder):
        return EngineError(f"SUMO failed: the disk that holds {folder.parent} is full.\n{said}".strip())
    if code == 1 and "Error:" in said and not _OUR_FAULT.search(said):
        lines = located(said.splitlines(), (*scenario.additional, *scenario.routes))
        return InputError(f"{scenario.config or scenario.net}: SUMO refuses this scenario:", *lines)
    if code < 0:
        how = f"crashed ({signal.strsignal(-code) or f'signal {-code}'})"
    else:
        how = f"failed with exit code {code}" if code else "was told to stop before its end"
    return EngineError(f"SUMO {how}.\n{said}".strip())


def _tidy(messages: str) -> str:
    lines = (_NOISE.sub("", line).rstrip() for line in messages.splitlines())
    return "\n".join([line for line in lines if line][-12:])
