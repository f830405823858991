"""Another phasing through every verb, at a junction whose protected left turns are hardly used."""

import xml.etree.ElementTree as ET
from pathlib import Path

import pytest

import sumo_lwre

CASES = Path(__file__).resolve().parents[1] / "cases" / "controllers"
MAIN, SIDE = "rrrGGgrrrGGg", "GGgrrrGGgrrr"
VOLUMES = {"WE": 420, "EW": 360, "EN": 60, "NS": 240, "SN": 180, "WN": 48, "ES": 36, "NE": 30, "SW": 42}


@pytest.fixture(scope="module")
def config(tmp_path_factory):
    path = tmp_path_factory.mktemp("junction") / "g.sumocfg"
    flows = (
        f'<flow id="{way}" from="{way[0]}J" to="J{way[1]}" end="600" vehsPerHour="{volume}" departLane="best"/>'
        for way, volume in VOLUMES.items()
    )
    path.with_name("g.rou.xml").write_text(f"<routes>{''.join(flows)}</routes>")
    files = {"net-file": CASES / "stages.net.xml", "route-files": "g.rou.xml", "end": 600}
    path.write_text("<c>" + "".join(f'<{name} value="{value}"/>' for name, value in files.items()) + "</c>")
    return path


@pytest.fixture(scope="module")
def results(config, counted_work):
    with counted_work(rounds=0) as options:
        return {
            phasing: sumo_lwre.optimize(config, phasing=phasing, output=config.parent / str(phasing), **options)
            for phasing in (None, "free")
        }


def test_free_drops_the_stages_that_keep_only_hints_at(config, results):
    kept, free = results[None].summary, results["free"].summary
    assert (kept["phasing"], kept["unprotected_turns"], kept["signals"][0]["rephased"]) == ("keep", [], False)
    assert "--phasing free" in kept["phasing_hint"]
    states = [phase.get("state") for phase in ET.parse(config.parent / "free" / "plan.add.xml").iter("phase")]
    assert states[::2] == [MAIN, SIDE]
    assert free["whole_trips"]["delay"]["after"] < 0.85 * kept["whole_trips"]["delay"]["after"]
    assert sorted(turn["turn"] for turn in free["unprotected_turns"]) == ["EBL", "NBL", "SBL", "WBL"]
    assert any("SUMO does not measure the risk of crashes" in warning for warning in free["warnings"])


def test_the_sheet_has_the_stages_before_and_after_and_the_turns(config, results, tmp_path):
    summary = sumo_lwre.validate(config, plan=config.parent / "free", runs=2, output=tmp_path).summary
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    captions = ("Stage 4 before", "Stage 2 after", "Stage 3 after", "Turns that lose their protected green")
    assert [caption in page for caption in captions] == [True, True, False, True]
    (eastbound,) = (turn for turn in summary["unprotected_turns"] if turn["turn"] == "EBL")
    assert (eastbound["veh_per_h"], eastbound["opposing_veh_per_h"]) == pytest.approx((48, 360 + 60), rel=0.02)
    assert (eastbound["opposing_lanes"], eastbound["needs_protection"]) == (1, None)


@pytest.mark.parametrize("adaptive", [False, True])
def test_run_shows_the_plans_stages(config, results, tmp_path, adaptive):
    sumo_lwre.run(config, plan=config.parent / "free", adaptive=adaptive, end=150, output=tmp_path)
    shown = [phase.attrib for phase in ET.parse(tmp_path / "shown.add.xml").iter("phase")]
    assert {phase["state"] for phase in shown if "y" not in phase["state"]} == {MAIN, SIDE}
    assert {phase["duration"] for phase in shown if "y" in phase["state"]} == {"3"}


def test_python_scores_and_improves_such_a_plan(config, results, tmp_path):
    problem = sumo_lwre.Problem(sumo_lwre.load_model(config, output=tmp_path))
    plan = sumo_lwre.read_plan(config.parent / "free")
    annealed, _ = sumo_lwre.anneal(problem, plan, seed=1, batches=20)
    assert annealed.timings["J"].phasing == plan.timings["J"].phasing
    own, stored, improved = (one.delay for one in sumo_lwre.evaluate(problem, [sumo_lwre.Plan(), plan, annealed]))
    assert improved <= stored < own
