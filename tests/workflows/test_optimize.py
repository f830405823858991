"""`optimize` and `tradeoff` from end to end, judged in plain SUMO."""

import csv
import json
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from statistics import stdev

import pytest

import sumo_lwre
from sumo_lwre.cli.app import main
from sumo_lwre.inputs.binaries import sumo_binary, sumo_environment
from sumo_lwre.inputs.load import load_scenario
from sumo_lwre.microsim.batch import simulate
from sumo_lwre.model.plan_file import read_plan
from sumo_lwre.optimizer.problems import Problems

CROSSING = """
<flow id="a" from="left0A0" to="B0right0" end="600" vehsPerHour="750"/>
<flow id="b" from="bottom0A0" to="A0top0" end="600" vehsPerHour="300"/>
"""
SIDE = "bottom0A0"


@pytest.fixture(scope="module")
def crossing(make_config):
    return make_config(CROSSING, end=600)


@pytest.fixture
def counted(counted_work):
    with counted_work(rounds=3, checks=30) as options:
        yield options


def summary_of(folder):
    return json.loads((folder / "summary.json").read_text())


def test_the_plan_is_safe_and_better_on_seeds_that_it_never_saw(optimized, tiny_config, yardstick):
    own, new = (yardstick(tiny_config, *files, seeds="1,2") for files in ((), (optimized / "plan.add.xml",)))
    assert new["unsafe"] == 0
    assert new["delay"] < 0.8 * own["delay"]
    assert new["CO2"] < own["CO2"]


def test_the_summary_tells_what_sumo_measures(optimized, tiny_config, yardstick):
    summary = summary_of(optimized)
    seeds = ",".join(map(str, summary["measured"]["seeds"]))
    assert yardstick(tiny_config, optimized / "plan.add.xml", seeds=seeds)["delay"] == pytest.approx(summary["delay"])
    whole = yardstick(tiny_config, optimized / "plan.add.xml", "--whole-trips", seeds=seeds)
    assert whole["delay"] == pytest.approx(summary["whole_trips"]["delay"]["after"], rel=0.01)
    assert summary["milp"][0]["model"] == "coordination"
    words = shlex.split(summary["sumo_command"])[1:]
    assert subprocess.run([sumo_binary("sumo"), *words], env=sumo_environment(), capture_output=True).returncode == 0


def test_repeat_gives_the_same_plan_and_refuses_another_scenario(optimized, tiny_config, crossing, cli, tmp_path):
    done = cli("optimize", tiny_config, "--repeat", optimized / "summary.json", "--workers", 1, "-o", "again")
    assert done.returncode == 0, done.stderr
    assert (tmp_path / "again" / "plan.json").read_text() == (optimized / "plan.json").read_text()
    assert all(word in done.stdout for word in ("Delay", "Stops", "CO2", "NOx", "plan.add.xml", "sumo -c"))
    with pytest.raises(sumo_lwre.InputError, match="another scenario"):
        sumo_lwre.optimize(crossing, repeat=optimized, output=tmp_path / "other")


def test_a_run_in_the_plans_folder_keeps_the_record_of_its_work(optimized, tiny_config, tmp_path):
    folder = shutil.copytree(optimized, tmp_path / "out")
    sumo_lwre.run(tiny_config, plan=folder, output=folder)
    assert "emissions_g" in summary_of(folder)
    assert (folder / "plan-summary.json").read_text() == (optimized / "summary.json").read_text()


def test_with_little_time_one_search_still_gains(crossing, counted_work, tmp_path, yardstick):
    with counted_work(rounds=0) as options:
        result = sumo_lwre.optimize(crossing, output=tmp_path, method="search", **options)
    assert [stage["stage"] for stage in result.summary["stages"]] == ["own", "search", "sumo"]
    own, new = yardstick(crossing), yardstick(crossing, tmp_path / "plan.add.xml")
    assert new["unsafe"] == 0
    assert new["delay"] < 0.8 * own["delay"]


def test_a_cap_binds_and_holds_on_fresh_seeds(make_config, counted, tmp_path):
    """The main road is so busy that the plan with the least delay keeps the side street waiting.

    The cycle is common, since half a cycle at the side street's signal would meet the cap at no cost.
    """
    crossing = make_config(CROSSING.replace('"750"', '"1100"').replace('"300"', '"200"'), end=600)
    scenario = load_scenario(crossing, folder=tmp_path)
    result = sumo_lwre.optimize(crossing, caps=[f"co2:{SIDE}=120%"], common_cycle=True, output=tmp_path, **counted)
    (cap,) = result.summary["caps"]
    plan = read_plan(tmp_path, scenario)

    def emitted(plan, seeds):
        return [simulate(scenario, plan, seed=s, scratch=tmp_path).emitted("CO2", (SIDE,)) for s in seeds]

    assert plan.caps[0].limit == pytest.approx(1.2 * sum(emitted(sumo_lwre.Plan(), range(3))) / 3, rel=0.04)
    assert sum(grams <= plan.caps[0].limit for grams in emitted(plan, range(10))) >= 8
    assert cap["measured_g"] < cap["worst_case_g"]
    assert cap["set_margin_g"] > 0 and cap["robust_worst_case_g"] <= cap["limit_g"]
    assert any(solve["robust"] for solve in result.summary["milp"])
    assert cap["measured_g"] < cap["uncapped_g"]
    assert not result.summary["kept_own_programs"]


def test_a_cap_out_of_reach_ends_with_code_3_and_no_plan(tiny_config, counted_work, monkeypatch, capsys, tmp_path):
    """Free flow alone emits more than this cap, so the proof needs no solver."""
    words = ["optimize", tiny_config, "--cap", f"CO2:{SIDE}=10%", "--time-limit", 3600, "--workers", 2, "-o", tmp_path]
    monkeypatch.setattr(sys, "argv", ["sumo-lwre", *map(str, words)])
    with counted_work(rounds=1), pytest.raises(SystemExit) as ended:
        main()
    error = capsys.readouterr().err
    assert ended.value.code == 3, error
    assert all(words in error for words in (f"CO2:{SIDE}", "lowest level reached", "is proven"))
    assert not (tmp_path / "plan.add.xml").exists()


def test_a_default_run_ends_by_itself_with_a_safe_plan_that_gains(tiny_config, cli, yardstick, tmp_path):
    """Nothing is counted here: the clock decides, as it does for a user who gives no --time-limit."""
    done = cli("optimize", tiny_config, "--json", "-o", "out")
    assert done.returncode == 0, done.stderr
    assert "this takes at most" in done.stderr
    assert json.loads(done.stdout)["work"]["settings"]["until_no_gain"]
    own, new = yardstick(tiny_config), yardstick(tiny_config, tmp_path / "out" / "plan.add.xml")
    assert new["unsafe"] == 0
    assert new["delay"] < own["delay"]


def test_the_search_sees_the_counts_and_not_the_bursts_that_we_drew(counted_work, monkeypatch, tmp_path):
    sheet = tmp_path / "counts.csv"
    sheet.write_text("Time,NBT,EBT\n07:00,45,180\n07:15,45,180\n")
    net = Path(__file__).parents[1] / "cases" / "counts" / "junction.net.xml"
    seen = []
    near = Problems.near
    monkeypatch.setattr(Problems, "near", lambda *given: seen.append(near(*given)) or seen[-1])
    with counted_work(rounds=0, checks=2) as options:
        sumo_lwre.optimize(net, counts=sheet, warm_up=0, method="search", output=tmp_path / "out", **options)
    demand = seen[0].model.demand
    entering = demand.inflow.sum(axis=1)[: round(1800 / demand.period)]
    assert entering == pytest.approx((45 + 180) / 900, rel=0.05)


def test_actuated_programs_that_win_are_kept(make_config, counted, tmp_path, yardstick):
    """All traffic takes one road and then the other, which no single fixed program can serve as well."""
    demand = CROSSING.replace('end="600" vehsPerHour="750"', 'end="300" vehsPerHour="700"')
    demand = demand.replace('end="600" vehsPerHour="300"', 'begin="300" end="600" vehsPerHour="700"')
    config = make_config(demand, end=600, netgenerate=("--tls.default-type", "actuated"))
    result = sumo_lwre.optimize(config, timing="fixed", control="fixed", method="search", output=tmp_path, **counted)
    assert result.summary["kept_own_programs"]
    assert yardstick(config, tmp_path / "plan.add.xml")["delay"] == yardstick(config)["delay"]


def test_an_emission_objective_with_free_timing_lowers_that_emission(crossing, counted, tmp_path, yardstick):
    result = sumo_lwre.optimize(crossing, objective=f"NOx:{SIDE}", timing="free", output=tmp_path, **counted)
    assert result.summary["measured"]["objective"]["change_percent"] < -15
    assert yardstick(crossing, tmp_path / "plan.add.xml")["unsafe"] == 0


def test_the_tradeoff_curve_trades_delay_for_emission(crossing, counted, tmp_path, yardstick):
    result = sumo_lwre.tradeoff(crossing, pollutant=f"CO2:{SIDE}", points=3, output=tmp_path, **counted)
    with (tmp_path / "tradeoff.csv").open(encoding="utf-8-sig", newline="") as stream:
        _, first, *_, last = csv.DictReader(stream)
    assert float(last["emission_g"]) < float(first["emission_g"])
    assert float(last["delay_s"]) > float(first["delay_s"])
    seeds = ",".join(map(str, result.summary["seeds"]))
    scored = yardstick(crossing, tmp_path / last["plan"] / "plan.add.xml", seeds=seeds)
    assert scored["delay"] == pytest.approx(float(last["delay_s"]), rel=1e-4)
    assert len(result.summary["seeds"]) == 8
    whole = yardstick(crossing, tmp_path / last["plan"] / "plan.add.xml", "--whole-trips", seeds=seeds)
    assert whole["delay"] == pytest.approx(result.summary["points"][-1]["whole_trips"]["delay_s"], rel=0.01)


def test_all_bad_options_are_named_together(tiny_config, tmp_path):
    with pytest.raises(sumo_lwre.InputError, match=r"(?s)--time-limit.*--timing.*--confidence"):
        sumo_lwre.optimize(tiny_config, time_limit=-1, timing="green", confidence=1, output=tmp_path)


def test_under_typical_demand_a_cap_holds_on_other_days(make_config, counted_work, tmp_path):
    """Other days scatter widely here, and some jam, so the choice gets all the checks that it asks for."""
    crossing = make_config(CROSSING, end=600)
    with counted_work(rounds=2, checks=62) as counted:
        result = sumo_lwre.optimize(crossing, caps=[f"CO2:{SIDE}=150%"], demand="typical", output=tmp_path, **counted)
    scenario, (cap,) = load_scenario(crossing, folder=tmp_path), result.summary["caps"]
    days = [simulate(scenario, result.plan, seed=seed, scratch=tmp_path, other_day=True) for seed in range(10)]
    grams = [day.emitted("CO2", (SIDE,)) for day in days]
    assert cap["confirmed"]
    assert sum(own <= cap["limit_g"] for own in grams) >= 9
    assert cap["measured_sd_g"] == pytest.approx(stdev(grams), rel=0.7)
