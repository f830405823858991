"""Plain SUMO as the judge of what the input layer reads and writes."""

from __future__ import annotations

import subprocess
import xml.etree.ElementTree as ET
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pytest

from sumo_lwre.inputs.binaries import sumo_binary, sumo_environment
from sumo_lwre.inputs.load import load_scenario
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.scenario import Scenario


@dataclass
class PlainRun:
    """`states[signal][time]` is what was shown. `trips` are all vehicles that were due."""

    states: dict[str, dict[float, str]]
    trips: list[dict[str, str]]


@pytest.fixture
def tool(tmp_path: Path) -> Callable[..., None]:
    """Runs one of SUMO's programs in `tmp_path`."""

    def run(name: str, *words: object) -> None:
        command = [sumo_binary(name), *map(str, words)]
        done = subprocess.run(
            command, cwd=tmp_path, env=sumo_environment(), capture_output=True, text=True, timeout=600
        )
        assert done.returncode == 0, done.stderr

    return run


@pytest.fixture
def plain_sumo(tool: Callable[..., None], tmp_path: Path) -> Callable[..., PlainRun]:
    """Runs `sumo -c` on a configuration of `make_config`, with `programs` loaded last."""

    def run(config: Path, *words: object, programs: str = "<additional/>") -> PlainRun:
        ours = [tmp_path / name for name in ("plain-programs.xml", "plain-recorder.xml")]
        ours[0].write_text(programs, encoding="utf-8")
        ours[1].write_text('<additional><timedEvent type="SaveTLSStates" dest="plain-states.xml"/></additional>')
        additional = ",".join(map(str, [*config.parent.glob("[gt].add.xml"), *ours]))
        trips = ["--tripinfo-output", "plain-trips.xml", "--tripinfo-output.write-undeparted"]
        tool("sumo", "-c", config, "-a", additional, *trips, "--no-step-log", "-X", "never", *words)
        states: dict[str, dict[float, str]] = defaultdict(dict)
        for row in ET.parse(tmp_path / "plain-states.xml").iter("tlsState"):
            states[row.attrib["id"]][float(row.attrib["time"])] = row.attrib["state"]
        return PlainRun(states, [row.attrib for row in ET.parse(tmp_path / "plain-trips.xml").iter("tripinfo")])

    return run


@pytest.fixture
def load(tmp_path: Path) -> Callable[..., Scenario]:
    """`load_scenario` with `tmp_path / "out"` as its folder."""
    return lambda path, **options: load_scenario(path, folder=tmp_path / "out", **options)


@pytest.fixture
def refusal(load: Callable[..., Scenario]) -> Callable[..., str]:
    """The message with which `load` refuses its arguments."""

    def refuse(path: Path, **options: Any) -> str:
        with pytest.raises(InputError) as caught:
            load(path, **options)
        return str(caught.value)

    return refuse
