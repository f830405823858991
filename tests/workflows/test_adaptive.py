"""Adaptive control in SUMO, by `run` and from a user's own loop."""

from __future__ import annotations

import re
import subprocess
import sys
from collections.abc import Callable, Iterator
from itertools import groupby, pairwise
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import libsumo
import pytest

from sumo_lwre import AdaptiveController, InputError, RunResult, run
from sumo_lwre.convert.programs import programs_xml
from sumo_lwre.inputs.load import load_scenario
from sumo_lwre.model.goals import Cap
from sumo_lwre.model.plan import Plan, Timing
from sumo_lwre.model.plan_file import plan_json
from sumo_lwre.model.scenario import Scenario

ROOT = Path(__file__).resolve().parents[2]
Yardstick = Callable[..., dict[str, float]]
BUSY = """
<flow id="a" from="left0A0" to="B0right0" begin="0" end="600" period="exp(0.2)"/>
<flow id="b" from="bottom0A0" to="A0top0" begin="0" end="600" period="exp(0.17)"/>
"""
SENSORS = {
    "simulation": ("getTime", "getDeltaT"),
    "vehicle": ("getIDList", "getLaneID", "getLanePosition", "getSpeed"),
    "lane": ("getLength", "getLinks"),
    "trafficlight": ("getIDList", "setRedYellowGreenState"),
}


@pytest.fixture
def sumo() -> Iterator[Any]:
    yield libsumo
    libsumo.close()


@pytest.fixture(scope="module")
def adapted(tiny_config: Path, tmp_path_factory: pytest.TempPathFactory) -> RunResult:
    return run(tiny_config, adaptive=True, seed=1, output=tmp_path_factory.mktemp("adapted"))


def drive_own_loop(sumo: Any, controller: AdaptiveController, until: float, seen: Any = None) -> None:
    while sumo.simulation.getTime() < until:
        controller.step(seen or sumo)
        sumo.simulationStep()


def test_it_is_safe_and_its_states_replay(adapted: RunResult, tiny_config: Path, yardstick: Yardstick) -> None:
    replay = yardstick(tiny_config, adapted.files[1])
    assert replay["unsafe"] == 0
    assert replay["delay"] == pytest.approx(adapted.delay, abs=1e-9)


def test_it_beats_a_well_timed_plan(
    adapted: RunResult, tiny_config: Path, tiny_scenario: Scenario, yardstick: Yardstick, tmp_path: Path
) -> None:
    """Webster's cycle for A0 is about 30 s; B0 has no cross traffic."""
    timings = {"A0": Timing.periodic((10, 3, 14, 3), 0, 0), "B0": Timing.periodic((5, 3, 109, 3), 0, 0)}
    (tmp_path / "webster.xml").write_text(programs_xml(tiny_scenario, Plan(timings)))
    assert adapted.delay < 0.9 * yardstick(tiny_config, tmp_path / "webster.xml")["delay"]


def test_sensors_alone_give_the_same_run_in_a_users_loop(
    adapted: RunResult, tiny_config: Path, sumo: Any, tmp_path: Path
) -> None:
    """The controller is handed nothing that could tell it a route or a departure."""
    sumo.start(["sumo", "-c", str(tiny_config), "--seed", "1"])
    controller = AdaptiveController(tiny_config, seed=1, output=tmp_path / "out")
    assert sumo.simulation.getTime() == 0  # the survey has not touched this simulation
    domains = {name: {call: getattr(getattr(sumo, name), call) for call in calls} for name, calls in SENSORS.items()}
    drive_own_loop(sumo, controller, 300, SimpleNamespace(**{k: SimpleNamespace(**v) for k, v in domains.items()}))
    driven = {name: sumo.vehicle.getDistance(name) for name in sumo.vehicle.getIDList()}

    sumo.start(["sumo", "-c", str(tiny_config), "--seed", "1", "-a", str(adapted.files[1])])
    sumo.simulationStep(300)
    assert driven
    assert driven == {name: sumo.vehicle.getDistance(name) for name in sumo.vehicle.getIDList()}
    assert not (tmp_path / "out").exists()


def test_it_takes_over_in_the_middle_of_a_yellow(tiny_config: Path, sumo: Any, tmp_path: Path) -> None:
    controller = AdaptiveController(tiny_config, output=tmp_path)
    sumo.start(["sumo", "-c", str(tiny_config)])
    sumo.simulationStep(43)  # the own program shows yellow from 42 to 45
    yellow = []
    for now in (44, 45, 46):
        drive_own_loop(sumo, controller, now)
        yellow.append("y" in sumo.trafficlight.getRedYellowGreenState("A0"))
    assert yellow == [True, True, False]
    sumo.simulationStep(50)
    with pytest.raises(InputError, match="before every simulation step"):
        controller.step(sumo)


@pytest.mark.parametrize("first_step", [5, 21, 24])
def test_it_takes_over_from_a_phase_outside_the_usual_loop(
    make_config: Callable[..., Path], sumo: Any, tmp_path: Path, first_step: int
) -> None:
    """The program opens with a stage for one arm, whose all-red is longer than the loop's."""
    opening = [("GGGGrrrrrrrrrrrr", 20), ("yyyyrrrrrrrrrrrr", 3), ("r" * 16, 6)]
    loop = [("GGggrrrrGGggrrrr", 20), ("yyyyrrrryyyyrrrr", 3), ("r" * 16, 1), ("rrrrGGggrrrrGGgg", 20)]
    rows = "".join(f'<phase duration="{seconds}" state="{state}"/>' for state, seconds in (*opening, *loop))
    rows += '<phase duration="3" state="rrrryyyyrrrryyyy" next="3"/>'
    config = make_config(additional=f'<tlLogic id="A0" type="static" programID="own" offset="0">{rows}</tlLogic>')
    controller = AdaptiveController(config, output=tmp_path)
    sumo.start(["sumo", "-c", str(config)])
    sumo.simulationStep(first_step)
    shown = []
    for now in range(first_step + 1, 50):
        drive_own_loop(sumo, controller, now)
        shown.append(sumo.trafficlight.getRedYellowGreenState("A0"))
    expected = [state for state, seconds in (*opening, (loop[0][0], 5)) for _ in range(seconds)][first_step:]
    assert shown[: len(expected)] == expected
    assert sumo.trafficlight.getProgram("A0") == "online"


def test_an_objective_or_a_cap_cleans_up_its_street(
    make_config: Callable[..., Path], sumo: Any, tmp_path: Path
) -> None:
    config = make_config(BUSY, end=600)

    def emitted(controller: AdaptiveController) -> float:
        sumo.start(["sumo", "-c", str(config)])
        grams = 0.0
        for now in range(600):
            controller.step(sumo)
            sumo.simulationStep()
            grams += sumo.edge.getCO2Emission("bottom0A0") / 1000
            assert sumo.simulation.getTime() == now + 1
        controller.step(sumo)
        return grams

    free = emitted(AdaptiveController(config, output=tmp_path))
    assert emitted(AdaptiveController(config, objective="CO2:bottom0A0", output=tmp_path)) < 0.9 * free

    plan = Plan(caps=(Cap("CO2", ("bottom0A0",), 0.92 * free),))
    (tmp_path / "plan.json").write_text(plan_json(plan, load_scenario(config, folder=tmp_path)))
    capped = AdaptiveController(config, plan=tmp_path / "plan.json", output=tmp_path)
    grams = emitted(capped)
    assert grams < 0.92 * free
    assert capped.remaining_g == {"CO2:bottom0A0": pytest.approx(0.92 * free - grams)}


def test_half_second_steps_are_safe_and_a_signal_left_alone_stays_so(
    make_config: Callable[..., Path], yardstick: Yardstick, tmp_path: Path
) -> None:
    phases = {"GGggrrrrGGggrrrr": 10, "yyyyrrrryyyyrrrr": 3, "rrrrGGggrrrrGGgg": 20, "rrrryyyyrrrryyyy": 3}
    rows = "".join(f'<phase duration="{s}" minDur="{s}" maxDur="{s}" state="{state}"/>' for state, s in phases.items())
    program = f'<tlLogic id="B0" type="static" programID="own" offset="0">{rows}</tlLogic>'
    config = make_config(additional=program, options={"step-length": 0.5})
    result = run(config, adaptive=True, seed=1, output=tmp_path)
    replay = yardstick(config, result.files[1])
    assert replay["unsafe"] == 0
    assert replay["delay"] == pytest.approx(result.delay, abs=1e-9)
    assert result.delay < yardstick(config)["delay"]
    assert result.summary["adaptive"]["decisions"] == 300


def test_it_keeps_the_engineers_rules_or_says_which_it_cannot(
    tiny_config: Path, tiny_scenario: Scenario, plain_sumo: Callable[..., Any], tmp_path: Path
) -> None:
    """Left to itself, A0 runs cycles of about 30 s. B0 is left out, and so runs the plan."""
    rules = "min_green = 12\nmin_cycle = 50\nmax_cycle = 56\nsignals = ['A0']\ncommon_cycle = true\n"
    (tmp_path / "rules.toml").write_text(rules + "[fairness]\nteleports = 0")
    plan = Plan({"B0": Timing.periodic((7, 3, 27, 3), 0, 0)})
    (tmp_path / "plan.json").write_text(plan_json(plan, tiny_scenario))
    said: list[str] = []
    files = {"rules": tmp_path / "rules.toml", "plan": tmp_path / "plan.json", "output": tmp_path / "out"}
    result = run(tiny_config, adaptive=True, progress=said.append, **files)

    states = plain_sumo(tiny_config, programs=result.files[1].read_text()).states
    first, second = ([len(list(same)) for _, same in groupby(states[name].values())][:-1] for name in ("A0", "B0"))
    cycles = [sum(first[start:end]) for start, end in pairwise(range(0, len(first) + 1, 4))]
    assert len(cycles) >= 4 and all(50 <= cycle <= 56 for cycle in cycles)
    assert min(first[::2]) >= 12
    assert second[:8] == [7, 3, 27, 3] * 2
    assert all(any(words in line for line in said) for words in ("common_cycle is not", "[fairness] has no", "'B0'"))


def test_the_example_in_the_docs_runs(tmp_path: Path) -> None:
    (example,) = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "adaptive.md").read_text(), re.DOTALL)
    assert len(example.splitlines()) <= 10
    (tmp_path / "networks").symlink_to(ROOT / "networks")
    check = "\nassert libsumo.trafficlight.getProgram('A') == 'online'\nlibsumo.close()"
    script = example.replace("libsumo.close()", check)
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, check=False)
    assert script != example
    assert done.returncode == 0, done.stderr


def test_counting_people_gives_walkers_their_green(tmp_path: Path, yardstick: Yardstick) -> None:
    """Three times as many walk as drive, and the delay of vehicles alone would keep them waiting."""
    config = ROOT / "tests" / "cases" / "pedestrians-lose" / "s.sumocfg"
    cars, people = (run(config, adaptive=True, objective=name, seed=1, output=tmp_path) for name in ("delay", "people"))
    assert people.summary["person_delay"] < 0.6 * cars.summary["person_delay"]
    replay = yardstick(config, people.files[1])
    assert replay["unsafe"] == 0
    assert replay["person_delay"] == pytest.approx(people.summary["person_delay"])
