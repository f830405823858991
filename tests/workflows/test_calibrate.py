import json
from dataclasses import replace

import numpy as np
import pytest

from sumo_lwre import InputError, calibrate
from sumo_lwre.emissions.worst_case import nominal
from sumo_lwre.inputs.load import load_scenario
from sumo_lwre.microsim.batch import fresh_seeds, simulate
from sumo_lwre.model.calibration_file import read_calibration
from sumo_lwre.model.safety import plan_faults
from sumo_lwre.model.signals import Phase
from sumo_lwre.search.varied import varied_plan

ELECTRIC = """<vType id="e" emissionClass="Energy/unknown"/>
<flow id="a" type="e" from="left0A0" to="B0right0" begin="0" end="120" vehsPerHour="500"/>"""


def test_the_file_predicts_a_new_run_and_the_user_hears_what_timing_cannot_move(make_config, cli, tmp_path):
    config = make_config(end=1200)
    done = cli("calibrate", config, "--runs", 4, "--workers", 1, "-o", "out")
    assert done.returncode == 0, done.stderr
    assert "Warning: Signal timing can hardly move PMx" in done.stderr
    assert "hardly move CO2" not in done.stderr
    assert "fit of CO2" not in done.stderr
    summary = json.loads((tmp_path / "out" / "summary.json").read_text())
    assert len({run["delay"] for run in summary["runs"]}) == 4
    assert f"{summary['fit']['CO2']['r2']:.2f}" in next(line for line in done.stdout.splitlines() if "CO₂" in line)

    scenario = load_scenario(config, folder=tmp_path)
    relations = read_calibration(tmp_path / "out" / "calibration.json", scenario).relations["CO2"]
    new = simulate(scenario, varied_plan(scenario, 77), seed=77, scratch=tmp_path, approaches=True)
    predicted = [
        nominal(relations[edge], new.occupancy[:, e], 60)
        + relations[edge].per_vehicle * new.left[:, e].sum()
        + relations[edge].per_stop * new.stopped[:, e].sum()
        for e, edge in enumerate(new.edges)
    ]
    assert predicted == pytest.approx(new.edge_emissions_g["CO2"].sum(axis=0), rel=0.1, abs=1)


def test_an_electric_fleet_is_said_to_emit_nothing(make_config, tmp_path):
    result = calibrate(make_config(ELECTRIC, end=None), runs=3, time_limit=3600, workers=1, output=tmp_path)
    assert len(result.summary["runs"]) == 3
    assert all("emits no" in fit["warnings"][0] for fit in result.summary["fit"].values())


@pytest.mark.parametrize(
    ("options", "message"),
    [({"runs": 2}, "--runs 2"), ({"time_limit": 0}, "--time-limit 0"), ({"time_limit": 1e-6}, "only 0 SUMO run")],
)
def test_too_little_work_is_refused_and_nothing_is_written(tiny_config, tmp_path, options, message):
    with pytest.raises(InputError, match=message):
        calibrate(tiny_config, output=tmp_path / "out", workers=1, **options)
    assert not (tmp_path / "out").exists()


def test_varied_plans_are_safe_differ_and_leave_alone_what_must_be(tiny_scenario):
    first, second = tiny_scenario.signals
    phases = (Phase("G", 70, 12.5, 120), Phase("y", 3.5, 3.5, 3.5), Phase("g", 40, 5, 42), Phase("r", 6.5, 6.5, 6.5))
    scenario = replace(tiny_scenario, signals=(replace(first, phases=phases), replace(second, left_alone="it is off")))
    plans = [varied_plan(scenario, seed) for seed in range(200)]
    assert [fault for plan in plans for fault in plan_faults(plan, scenario.signals)] == []
    assert {tuple(plan.timings) for plan in plans} == {(first.id,)}
    assert np.ptp([plan.timings[first.id].blocks[0].cycle for plan in plans]) > 40


def test_seeds_are_fresh_for_each_purpose_and_repeat():
    seeds = fresh_seeds("validate", 0, 100)
    assert len({*seeds, *fresh_seeds("calibrate", 0, 100), *fresh_seeds("validate", 1, 100), *range(1000)}) == 1300
    assert fresh_seeds("validate", 0, 10) == seeds[:10]
