"""Spare the suite the start of worker processes, each of which spends seconds on its imports.

Tasks still travel as pickles, but run in a thread of the test's own process. Real workers are used in `tests/runtime`,
and by every test that runs the command. Those that repeat a run show that both find the same plan.
"""

import os
import pickle
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from sumo_lwre.runtime import pool, workers


class ThreadPool:
    """The interface of `Pool`, without its deadlines. It runs one task at a time, whatever its `count`."""

    def __init__(self, scenario, scratch, count, preload=()):
        self.count = count
        self._local = {pool.Local.SCENARIO: pickle.loads(pickle.dumps(scenario)), pool.Local.SCRATCH: scratch}
        self._executor = ThreadPoolExecutor(max_workers=1)

    def submit(self, task):
        return self._executor.submit(self._run, task)

    def close(self):
        self._executor.shutdown(cancel_futures=True)

    def _run(self, task):
        succeeded, value = pickle.loads(pool._answer(task.call, self._local))
        if not succeeded:
            raise value
        return value


def pytest_configure():
    # Without bytecode, every process that a test starts would compile this package and Pyomo anew.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    sys.dont_write_bytecode = False
    workers.Pool = ThreadPool


@pytest.fixture(scope="module")
def real_workers():
    """Let `Workers` start processes in this module, as it does for users."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(workers, "Pool", pool.Pool)
        yield
