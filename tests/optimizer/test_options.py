"""Each way of working, through `optimize` and judged in plain SUMO."""

import json

import pytest

import sumo_lwre
from sumo_lwre.inputs.load import load_scenario
from sumo_lwre.microsim.batch import simulate
from sumo_lwre.optimizer import correction

RISING = """
<flow id="a" from="left0A0" to="A0B0" end="1800" period="exp(0.09)"/>
<flow id="b" from="bottom0A0" to="A0top0" end="1800" period="exp(0.09)"/>
<flow id="c" from="left0A0" to="A0B0" begin="1800" end="2700" period="exp(0.21)"/>
<flow id="d" from="bottom0A0" to="A0top0" begin="1800" end="2700" period="exp(0.16)"/>
"""


def test_the_milp_alone_gains_and_no_search_runs(tiny_config, counted_work, tmp_path, yardstick):
    with counted_work(rounds=0) as options:
        summary = sumo_lwre.optimize(tiny_config, method="milp", output=tmp_path, **options).summary
    assert summary["work"]["model_plans"] == 0
    assert any(solve["returned"] for solve in summary["milp"])
    own, new = yardstick(tiny_config), yardstick(tiny_config, tmp_path / "plan.add.xml")
    assert new["unsafe"] == 0
    assert new["delay"] < 0.8 * own["delay"]


def test_cycle_timing_follows_the_volume_and_keeps_the_splits(make_config, counted_work, tmp_path, yardstick):
    config = make_config(RISING, end=2700)
    with counted_work(rounds=1) as options:
        options |= {"timing": "cycle", "method": "search"}
        plan = sumo_lwre.optimize(config, output=tmp_path, **options).plan
    light, *_, heavy = plan.timings["A0"].blocks
    assert light.cycle < heavy.cycle
    shares = [block.durations[0] / (block.durations[0] + block.durations[2]) for block in (light, heavy)]
    assert shares[0] == pytest.approx(shares[1], abs=0.05)
    assert yardstick(config, tmp_path / "plan.add.xml")["unsafe"] == 0


def test_an_equity_bound_holds_on_fresh_seeds(tiny_config, counted_work, tmp_path):
    scenario = load_scenario(tiny_config, folder=tmp_path)

    def gaps(plan):
        runs = [simulate(scenario, plan, seed=seed, scratch=tmp_path) for seed in range(5)]
        return sorted(abs(run.emitted("CO2", ("left0A0",)) - run.emitted("CO2", ("bottom0A0",))) for run in runs)

    limit = 0.8 * gaps(sumo_lwre.Plan())[0]
    with counted_work(rounds=1) as options:
        result = sumo_lwre.optimize(
            tiny_config, equity=f"CO2:left0A0,bottom0A0={limit:.0f}", output=tmp_path, **options
        )
    assert result.summary["caps"][0]["cap"] == "equity:CO2:left0A0,bottom0A0"
    assert gaps(result.plan)[3] <= limit


def test_a_given_calibration_is_what_the_model_uses(tiny_config, counted_work, tmp_path, monkeypatch):
    """With 1 kg more for each vehicle, the model's worst case must rise by that for the 42 that drive the edge."""
    path = sumo_lwre.calibrate(tiny_config, runs=4, output=tmp_path).files[0]
    stored = json.loads(path.read_text())
    stored["fits"]["CO2"]["left0A0"]["relation"]["per_vehicle"] += 1000
    path.write_text(json.dumps(stored))
    monkeypatch.delattr(correction, "fit_calibration")
    with counted_work(rounds=0) as options:
        result = sumo_lwre.optimize(tiny_config, caps="CO2:left0A0=150%", calibration=path, output=tmp_path, **options)
    (cap,) = result.summary["caps"]
    assert cap["model_worst_case_g"] - cap["measured_g"] == pytest.approx(42_000, rel=0.15)


def test_free_timings_by_the_milp_reach_a_cap_that_is_far_from_the_least_delay(make_config, counted_work, tmp_path):
    config = make_config(
        '<flow id="main" from="left0A0" to="A0B0" end="300" period="4"/>'
        '<flow id="side" from="bottom0A0" to="A0top0" end="300" period="15"/>'
    )
    with counted_work(rounds=4) as options:
        options |= {"method": "milp", "timing": "free", "confidence": 0.5}
        free = sumo_lwre.optimize(config, output=tmp_path / "free", **options).plan
        scenario = load_scenario(config, folder=tmp_path)
        limit = 0.9 * simulate(scenario, free, seed=1, scratch=tmp_path).emitted("CO2", ["bottom0A0"])
        capped = sumo_lwre.optimize(config, caps=f"CO2:bottom0A0={limit:.0f}", output=tmp_path / "capped", **options)
    assert not capped.summary["kept_own_programs"]
    runs = [simulate(scenario, capped.plan, seed=seed, scratch=tmp_path) for seed in (1, 2, 3)]
    assert sum(run.emitted("CO2", ["bottom0A0"]) for run in runs) / 3 < 1.02 * limit


def test_a_rolling_horizon_without_time_claims_no_plan_and_says_so(make_config, counted_work, tmp_path):
    with counted_work(rounds=1) as options:
        options |= {"method": "milp", "timing": "free"}
        summary = sumo_lwre.optimize(make_config(RISING, end=2700), output=tmp_path, **options).summary
    rolled = [solve for solve in summary["milp"] if solve["all_windows"]]
    assert rolled
    assert not any(solve["returned"] or solve["windows"] for solve in rolled)
    assert any("had time for 0 of its" in warning for warning in summary["warnings"])
