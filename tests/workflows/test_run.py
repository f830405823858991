"""`run` against plain SUMO."""

from __future__ import annotations

import csv
import json
import subprocess
import xml.etree.ElementTree as ET
from collections.abc import Callable
from pathlib import Path

import pytest

from sumo_lwre import InputError, run
from sumo_lwre.convert.programs import programs_xml
from sumo_lwre.inputs.binaries import sumo_binary, sumo_environment
from sumo_lwre.inputs.load import load_scenario
from sumo_lwre.model.goals import Cap
from sumo_lwre.model.plan import Plan, Timing
from sumo_lwre.model.plan_file import plan_json

Yardstick = Callable[..., dict[str, float]]
Cli = Callable[..., subprocess.CompletedProcess[str]]


def states_in_plain_sumo(config: Path, programs: Path) -> list[tuple[str, str, str]]:
    recorder, states = programs.with_name("recorder.xml"), programs.with_name("states.xml")
    recorder.write_text(f'<additional><timedEvent type="SaveTLSStates" dest="{states}"/></additional>')
    command = [sumo_binary("sumo"), "-c", config, "--seed", "1", "-a", f"{programs},{recorder}"]
    subprocess.run(command, env=sumo_environment(), check=True, capture_output=True)
    return sorted((row.attrib["time"], row.attrib["id"], row.attrib["state"]) for row in ET.parse(states).getroot())


@pytest.mark.parametrize("step", [1, 0.5])
def test_a_plan_runs_as_in_plain_sumo(
    make_config: Callable[..., Path], yardstick: Yardstick, tmp_path: Path, step: float
) -> None:
    """A0 changes its timing at fractional times, while B0 keeps its actuated program."""
    config = make_config(netgenerate=["--tls.default-type", "actuated"], options={"begin": 13, "step-length": step})
    scenario = load_scenario(config, folder=tmp_path)
    cycles = [(20.3, 3, 11, 3), (20.3, 3, 11, 3), (9, 3, 30.6, 3), (25, 3, 14, 3)]
    plan = Plan({"A0": Timing.from_cycles(4.5, cycles)}, (Cap("CO2", ("left0A0",), 9000.0),))
    (tmp_path / "plan.json").write_text(plan_json(plan, scenario))
    programs = tmp_path / "plan.add.xml"
    programs.write_text(programs_xml(scenario, plan))

    result = run(config, plan=tmp_path / "plan.json", seed=1, output=tmp_path / "out")

    plain, states = yardstick(config, programs), states_in_plain_sumo(config, programs)
    assert len(states) == 2 * (300 - 13) / step
    assert states_in_plain_sumo(config, tmp_path / "out" / "shown.add.xml") == states
    assert result.delay == pytest.approx(plain["delay"], abs=1e-9)
    assert result.emissions_g["CO2"] == pytest.approx(plain["CO2"] * plain["due"], rel=1e-6)
    with (tmp_path / "out" / "edges.csv").open() as table:
        on_edge = sum(float(row["CO2_g"]) for row in csv.DictReader(table) if row["edge"] == "left0A0")
    assert result.summary["caps"][0]["remaining_g"] == pytest.approx(9000 - on_edge)


def test_stdout_holds_only_json_however_much_sumo_prints(
    make_config: Callable[..., Path], cli: Cli, yardstick: Yardstick, tmp_path: Path
) -> None:
    config = make_config(options={"verbose": "true", "duration-log.statistics": "true"})
    done = cli("run", config, "--json", "--seed", 1, "--scale", 2, "--interval", 100)
    summary = json.loads(done.stdout)
    assert summary == json.loads((tmp_path / "lwre-out" / "summary.json").read_text())
    assert summary["vehicles"] == pytest.approx(2 * yardstick(config)["due"], abs=3)
    assert {path.name for path in tmp_path.rglob("*")} == {"lwre-out", "summary.json", "shown.add.xml", "edges.csv"}
    with (tmp_path / "lwre-out" / "edges.csv").open() as table:
        assert {row["begin"] for row in csv.DictReader(table)} == {"0", "100", "200"}


def test_the_command_prints_the_fit(tiny_config: Path, cli: Cli, tmp_path: Path) -> None:
    done = cli("run", tiny_config)
    fit = json.loads((tmp_path / "lwre-out" / "summary.json").read_text())["occupancy_fit"]["CO2"]
    line = next(line for line in done.stdout.splitlines() if line.startswith("CO2"))
    assert line.split()[-1] == f"{fit['r2']:.2f}"
    assert 0.8 * 1521 * 3.6 < fit["slope"] < 2 * 2059 * 3.6  # near a car's g/h between idling and cruising


def test_bad_options_are_named_together(tiny_config: Path, tmp_path: Path) -> None:
    with pytest.raises(InputError) as error:
        run(tiny_config, objective="CO2", scale=float("nan"), interval=0.3, seed=-1, output=tmp_path / "out")
    assert [fault.split()[0] for fault in error.value.faults] == ["--objective", "--scale", "--interval", "--seed"]
    assert not (tmp_path / "out").exists()
