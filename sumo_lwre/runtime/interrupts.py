"""Ctrl-C and SIGTERM. Python handles signals in the main thread only, so elsewhere these do nothing."""

from __future__ import annotations

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from types import FrameType

INTERRUPTED = 130  # the exit code


@contextmanager
def _handled(number: int, handler: Callable[[int, FrameType | None], object]) -> Iterator[None]:
    if threading.current_thread() is not threading.main_thread() or signal.getsignal(number) is None:
        yield
        return
    previous = signal.signal(number, handler)
    try:
        yield
    finally:
        signal.signal(number, previous)


def termination_as_interrupt() -> AbstractContextManager[None]:
    """Within this context SIGTERM raises `KeyboardInterrupt`, so that a batch system's stop cleans up too."""
    return _handled(signal.SIGTERM, signal.default_int_handler)


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Put off Ctrl-C and SIGTERM until the end of this context."""
    caught: list[int] = []

    def keep(number: int, frame: FrameType | None) -> None:
        caught.append(number)

    with _handled(signal.SIGINT, keep), _handled(signal.SIGTERM, keep):
        yield
    if caught:
        signal.raise_signal(caught[0])
