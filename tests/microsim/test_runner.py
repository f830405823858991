"""The runner's child process: its two engines, and how it fails."""

from __future__ import annotations

import os
import signal
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

import psutil
import pytest

from sumo_lwre.inputs.load import load_scenario
from sumo_lwre.microsim.runner import PlanPilot, drive
from sumo_lwre.model.errors import EngineError, InputError
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.recording import Recording
from sumo_lwre.model.scenario import Scenario


def test_traci_measures_what_plain_sumo_does(
    tiny_scenario: Scenario, tiny_recording: Recording, tmp_path: Path
) -> None:
    done = drive(tiny_scenario, partial(PlanPilot, tiny_scenario, Plan()), seed=1, scratch=tmp_path, engine="sumo")
    assert done.recording.delay == tiny_recording.delay
    assert done.recording.emissions_g == tiny_recording.emissions_g


def test_a_run_without_an_end_stops_with_the_last_arrival(
    make_config: Callable[..., Path], yardstick: Callable[..., dict[str, float]], tmp_path: Path
) -> None:
    trips = "".join(f'<trip id="{t}" depart="{t}" from="left0A0" to="B0right0"/>' for t in (0, 30, 900))
    config = make_config(trips, end=None)
    scenario = load_scenario(config, folder=tmp_path)
    recording = drive(scenario, partial(PlanPilot, scenario, Plan()), seed=1, scratch=tmp_path).recording
    assert recording.due == 3
    assert 900 < recording.end < 1100
    assert recording.delay == pytest.approx(yardstick(config)["delay"])


def test_a_crash_is_reported_and_leaves_nothing(tiny_scenario: Scenario, tmp_path: Path) -> None:
    with pytest.raises(EngineError, match=r"SUMO crashed \(Segmentation fault"):
        drive(tiny_scenario, partial(signal.raise_signal, signal.SIGSEGV), seed=1, scratch=tmp_path)  # type: ignore[arg-type]
    assert not list(tmp_path.iterdir())


def test_a_fault_of_ours_is_not_blamed_on_the_input(tiny_scenario: Scenario, tmp_path: Path) -> None:
    with pytest.raises(EngineError, match="ValueError"):
        drive(tiny_scenario, partial(int, "x"), seed=1, scratch=tmp_path)  # type: ignore[arg-type]


def test_a_hang_is_stopped(tiny_scenario: Scenario, tmp_path: Path) -> None:
    before = set(psutil.Process().children(recursive=True))
    with pytest.raises(EngineError, match="SUMO hung"):
        drive(tiny_scenario, partial(time.sleep, 600), seed=1, scratch=tmp_path, patience=0.2)  # type: ignore[arg-type]
    assert set(psutil.Process().children(recursive=True)) <= before


def test_what_sumo_refuses_is_bad_input(tiny_scenario: Scenario, tmp_path: Path) -> None:
    routes = tmp_path / "late.rou.xml"
    routes.write_text('<routes><vehicle id="v" depart="1"><route edges="nowhere"/></vehicle></routes>')
    scenario = replace(tiny_scenario, routes=(routes,))
    with pytest.raises(InputError, match="nowhere"):
        drive(scenario, partial(PlanPilot, scenario, Plan()), seed=1, scratch=tmp_path)


@pytest.mark.skipif(not hasattr(os, "uname") or os.uname().sysname != "Linux", reason="only X needs DISPLAY")
def test_the_gui_needs_a_display(tiny_scenario: Scenario, tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.delenv("DISPLAY", raising=False)
    with pytest.raises(InputError, match="DISPLAY"):
        drive(tiny_scenario, partial(PlanPilot, tiny_scenario, Plan()), seed=1, scratch=tmp_path, engine="sumo-gui")
