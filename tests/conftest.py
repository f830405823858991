"""Tiny scenarios, and the command line, for every test."""

from __future__ import annotations

import contextlib
import json
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import psutil
import pytest

import sumo_lwre
from sumo_lwre.inputs.binaries import sumo_binary, sumo_environment
from sumo_lwre.inputs.load import load_scenario
from sumo_lwre.microsim.batch import simulate
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.recording import Recording
from sumo_lwre.model.scenario import Scenario
from sumo_lwre.optimizer import proposing
from sumo_lwre.optimizer.budget import Budget, Round
from sumo_lwre.optimizer.work_log import WorkLog

ROOT = Path(__file__).resolve().parents[1]
TWO_SIGNALS = "--grid --grid.x-number 2 --grid.y-number 1 --grid.length 200 --grid.attach-length 200 --tls.set A0,B0"
FLOWS = """
<flow id="a" from="left0A0" to="B0right0" begin="0" end="3600" vehsPerHour="500"/>
<flow id="b" from="bottom0A0" to="A0top0" begin="0" end="3600" vehsPerHour="200"/>
<flow id="c" from="bottom0A0" to="B0right0" begin="0" end="3600" vehsPerHour="100"/>
"""


@pytest.fixture(scope="session")
def make_config(tmp_path_factory: pytest.TempPathFactory) -> Callable[..., Path]:
    """Writes g.sumocfg, g.net.xml and g.rou.xml for two signals in a row, A0 and B0, and gives the first.

    `demand` and `additional` are the contents of those files' roots, `netgenerate` holds more options for the
    network, and `options` more for the configuration.
    """
    networks: dict[tuple[str, ...], bytes] = {}

    def make(
        demand: str = FLOWS,
        *,
        end: float | None = 300,
        additional: str = "",
        netgenerate: Sequence[str] = (),
        options: Mapping[str, object] | None = None,
        folder: Path | None = None,
    ) -> Path:
        folder = folder or tmp_path_factory.mktemp("scenario")
        folder.mkdir(parents=True, exist_ok=True)
        if (key := tuple(netgenerate)) not in networks:
            command = [sumo_binary("netgenerate"), *TWO_SIGNALS.split(), *key, "-o", "g.net.xml"]
            subprocess.run(command, cwd=folder, env=sumo_environment(), check=True, capture_output=True)
            networks[key] = (folder / "g.net.xml").read_bytes()
        (folder / "g.net.xml").write_bytes(networks[key])
        (folder / "g.rou.xml").write_text(f"<routes>{demand}</routes>", encoding="utf-8")
        values = {"net-file": "g.net.xml", "route-files": "g.rou.xml", "end": end, **(options or {})}
        if additional:
            (folder / "g.add.xml").write_text(f"<additional>{additional}</additional>", encoding="utf-8")
            values["additional-files"] = "g.add.xml"
        rows = "".join(f'<{name} value="{value}"/>' for name, value in values.items() if value is not None)
        (folder / "g.sumocfg").write_text(f"<configuration>{rows}</configuration>", encoding="utf-8")
        return folder / "g.sumocfg"

    return make


@pytest.fixture(scope="session")
def tiny_config(make_config: Callable[..., Path]) -> Path:
    """Two signals, three flows, five minutes. Shared: do not write beside it."""
    return make_config()


@pytest.fixture(scope="session")
def tiny_scenario(tiny_config: Path, tmp_path_factory: pytest.TempPathFactory) -> Scenario:
    return load_scenario(tiny_config, folder=tmp_path_factory.mktemp("out"))


@pytest.fixture(scope="session")
def tiny_recording(tiny_scenario: Scenario, tmp_path_factory: pytest.TempPathFactory) -> Recording:
    """The own programs under seed 1, with emissions and journeys."""
    return simulate(tiny_scenario, Plan(), seed=1, scratch=tmp_path_factory.mktemp("scratch"), journeys=True)


@pytest.fixture(scope="session")
def counted_work() -> Callable[..., contextlib.AbstractContextManager[dict[str, Any]]]:
    """A context that gives options under which work is counted and not timed: a slow machine finds the same plan."""
    decide, carry_out, pace = WorkLog.decide, proposing.carry_out, proposing.Proposers.pace

    def carry_out_counted(proposer, seconds, earlier):
        kind = type(getattr(proposer, "milp", proposer)).__name__
        notes = [None, 60] if kind.endswith("Milp") else [4, *[20] * 6, 60] if kind == "CycleSweep" else [60]
        return carry_out(proposer, 0 if kind in ("StepsMilp", "RollingMilp") else 600, notes)  # only a clock ends these

    @contextlib.contextmanager
    def counted(*, rounds: int, checks: int = 8) -> Iterator[dict[str, Any]]:
        """One sweep, and then so many `rounds`, and under limits a few more. There is time for so many `checks`."""
        later = rounds - rounds // 2
        allowed = {"sweep": 1, "steady": rounds // 2, "varying": later, "free": later, "capped": later}
        allowed["landing"] = min(rounds, 1)

        def pace_counted(source):
            return pace(source)._replace(most_rounds=allowed[source._kind] - source._turns // 2)

        def next_round(budget, number, left_over, pace):
            return Round(600.0, True) if number < pace.most_rounds else None

        def decide_counted(log, name, choose):
            left = max(0, checks - 2 * sum(entry[0] == "checks" for entry in log.entries))
            counts = {"tune": 4, "checks": left, "early checks": 2 * (checks // 12), "search runs": 24}
            return decide(log, name, (lambda: counts[name]) if name in counts else choose)

        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(WorkLog, "decide", decide_counted)
            patch.setattr(Budget, "_next_round", next_round)
            patch.setattr(proposing.Proposers, "pace", pace_counted)
            patch.setattr(proposing, "carry_out", carry_out_counted)
            yield {"time_limit": 3600, "workers": 2}

    return counted


@pytest.fixture(scope="session")
def optimized(tiny_config: Path, counted_work: Callable[..., Any], tmp_path_factory: pytest.TempPathFactory) -> Path:
    """The output folder of a short `optimize` that improved on the tiny scenario. Shared: copy before writing."""
    folder = tmp_path_factory.mktemp("optimized")
    with counted_work(rounds=1) as options:
        assert sumo_lwre.optimize(tiny_config, output=folder, **options).plan.timings
    return folder


@pytest.fixture
def optimized_summary(optimized: Path) -> dict[str, Any]:
    return json.loads((optimized / "summary.json").read_text())


@pytest.fixture(scope="session")
def example() -> Callable[[str], Path]:
    """The .sumocfg of "junction", "arterial", "grid", "high_street" or "corridor"."""
    return lambda name: ROOT / "networks" / name / f"{name}.sumocfg"


@pytest.fixture
def cli(tmp_path: Path) -> Callable[..., subprocess.CompletedProcess[str]]:
    """Runs the command with these words, in `tmp_path`."""

    def run(*words: object) -> subprocess.CompletedProcess[str]:
        command = [sys.executable, "-m", "sumo_lwre", *map(str, words)]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)

    return run


@pytest.fixture(scope="session")
def yardstick() -> Callable[..., dict[str, float]]:
    """Scores a configuration, with these program files, in plain SUMO and independently of the package."""

    def score(config: Path, *programs: Path, seeds: str = "1") -> dict[str, float]:
        command = [sys.executable, ROOT / "tools" / "yardstick" / "score.py", config, "--json", "--seeds", seeds]
        done = subprocess.run([*command, "--programs", *programs], capture_output=True)
        assert done.returncode == 0, done.stderr
        return dict(json.loads(done.stdout))

    return score


class Processes:
    """Starts commands as a shell starts jobs, and finds their descendants."""

    patience = 600.0  # seconds, which only a failing test uses up

    def __init__(self) -> None:
        self.started: list[psutil.Popen] = []

    def start(self, command: Sequence[object], **options: Any) -> psutil.Popen:
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True} | options
        previous = signal.signal(signal.SIGINT, signal.default_int_handler)  # an ignored signal would be inherited
        try:
            self.started.append(psutil.Popen(list(map(str, command)), start_new_session=True, **options))
        finally:
            signal.signal(signal.SIGINT, previous)
        return self.started[-1]

    def wait_for(self, find: Callable[[], Any]) -> Any:
        deadline = time.monotonic() + self.patience
        while time.monotonic() < deadline:
            with contextlib.suppress(psutil.Error):
                if found := find():
                    return found
            time.sleep(0.02)
        pytest.fail("what the test waited for did not happen")

    def running_sumo(self, parent: psutil.Process) -> psutil.Process:
        """A descendant that is simulating."""
        return self.wait_for(
            lambda: [p for p in parent.children(True) if p.name() == "sumo" and "--step-log.period" in p.cmdline()]
        )[0]

    def survivors(self, family: Iterable[psutil.Process]) -> list[psutil.Process]:
        """Those that go on living."""

        def lives(process: psutil.Process) -> bool:
            with contextlib.suppress(psutil.NoSuchProcess):
                return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
            return False

        alive, deadline = list(family), time.monotonic() + self.patience / 2
        while (alive := list(filter(lives, alive))) and time.monotonic() < deadline:
            time.sleep(0.05)
        return alive

    def kill_all(self) -> None:
        for job in self.started:
            with contextlib.suppress(psutil.NoSuchProcess):
                for process in [*job.children(recursive=True), job]:
                    with contextlib.suppress(psutil.NoSuchProcess):
                        process.kill()
            job.communicate()


@pytest.fixture(scope="module")
def processes() -> Iterator[Processes]:
    """What is started through this is killed when the module's tests end."""
    started = Processes()
    yield started
    started.kill_all()
