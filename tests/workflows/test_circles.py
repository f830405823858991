"""Caps on a circle, fleets, and emissions on a map, against plain SUMO."""

import json
import math
import xml.etree.ElementTree as ET
from dataclasses import replace
from pathlib import Path

import pytest

import sumo_lwre as lwre
from sumo_lwre.convert.build import build_model
from sumo_lwre.emissions.fit import fit_calibration
from sumo_lwre.inputs.goal_text import parse_cap, parse_objective
from sumo_lwre.microsim.batch import simulate
from sumo_lwre.milp.splits import choose_splits
from sumo_lwre.model.plan_file import read_plan

NEAR = "NOx:near(A0,60)"
CALIBRATION = Path(__file__).parents[1] / "model" / "calibration-v2.json"


@pytest.fixture
def grams_within(tool, tmp_path):
    """Gives plain SUMO's NOx within so many metres of junction A0, from its emission output."""

    def measure(config, metres, *words, end=300, step=1.0):
        tool("sumo", "-c", config, "--emission-output", "e.xml", "--emission-output.precision", 6, *words)
        junction = ET.parse(config.with_name("g.net.xml")).find("junction[@id='A0']")
        centre = float(junction.get("x")), float(junction.get("y"))
        steps = (row for row in ET.parse(tmp_path / "e.xml").getroot() if float(row.get("time")) < end)
        seen = ((float(v.get("x")), float(v.get("y")), float(v.get("NOx"))) for row in steps for v in row)
        return sum(rate * step / 1000 for x, y, rate in seen if math.dist((x, y), centre) <= metres)

    return measure


@pytest.mark.parametrize(("metres", "step"), [(4, 1.0), (60, 0.5), (230, 1.0)])
def test_a_circle_holds_what_plain_sumo_emits_there(make_config, load, grams_within, tmp_path, metres, step):
    config = make_config(options={"step-length": step})
    cap = parse_cap(f"NOx:near(A0,{metres})=1", load(config))
    run = simulate(load(config).measuring(cap.pollutant), lwre.Plan(), seed=3, scratch=tmp_path, whole_trips=True)
    expected = grams_within(config, metres, "--seed", 3, step=step)
    assert run.emitted(cap.pollutant, cap.edges) == pytest.approx(expected, rel=1e-3)
    assert 0 < expected < run.emitted(cap.pollutant) == run.emissions_g["NOx"]
    assert run.emitted_after(cap.pollutant, cap.edges) < run.emitted_after(cap.pollutant)


def test_a_signal_is_named_by_its_id_or_its_streets(example, load):
    scenario = load(example("arterial"))
    cap = parse_cap("nox:near(B, 50)=90%", scenario)
    assert str(cap) == "NOx:near(B,50)=90%"
    assert {"northB_B", "B_southB", "A_B.bay", "B_C"} <= set(cap.edges) and "A_B" not in cap.edges
    for place in ("School St & Harbour Rd,50m", "Harbour Road, School Street, 0.05 km"):
        assert parse_cap(f"NOx:NEAR({place})=90%", scenario) == cap
    assert parse_objective("NOx:near(B,50)", scenario) == lwre.Objective(cap.pollutant, cap.edges)


@pytest.mark.parametrize(
    ("place", "fault"),
    [
        ("near(A0)", "radius above 0"),
        ("near(A0,-5)", "radius above 0"),
        ("near(A0,inf)", "radius above 0"),
        ("near(A00,50)", "no signal 'A00'"),
        ("A0B0,near(A0,50)", "stands alone"),
    ],
)
def test_a_faulty_circle_is_refused(tiny_scenario, place, fault):
    with pytest.raises(lwre.InputError, match=fault):
        parse_cap(f"NOx:{place}=5", tiny_scenario)


def test_the_model_and_the_milp_carry_a_circle(make_config, load, tmp_path):
    scenario = load(make_config(end=900)).measuring(NEAR)  # long enough for each busy edge to get a fit of its own
    cap = parse_cap(f"{NEAR}=1", scenario)
    plans = [lwre.Plan({"A0": lwre.Timing.periodic((g, 3, 54 - g, 3), 0, 0)}) for g in (10, 20, 30, 42)]
    runs = [simulate(scenario, plan, seed=1, scratch=tmp_path, journeys=True) for plan in plans]
    relations = fit_calibration(scenario, runs, pollutants=[NEAR]).relations
    nominal = {NEAR: {edge: relation.nominal for edge, relation in relations[NEAR].items()}}
    problem = lwre.Problem(replace(build_model(scenario, runs[0]), source=scenario), caps=(cap,), relations=nominal)
    modelled = [score.worst_case[0] for score in lwre.evaluate(problem, plans)]
    assert modelled == pytest.approx([run.emitted(NEAR, cap.edges) for run in runs], rel=0.15)

    # The objective pulls the other way, so only the cap can bring the MILP to cut the circle's grams.
    worst = max(range(4), key=modelled.__getitem__)
    limit = (modelled[worst] + min(modelled)) / 2
    favoured = lwre.Objective("delay", ("bottom0A0",) if worst > 1 else ("left0A0",))
    capped = replace(problem, objective=favoured, caps=(replace(cap, limit=limit),))
    assert choose_splits(capped, plans[worst], period=900, time_limit=600).worst_case[0] < modelled[worst]
    assert NEAR in lwre.build_milp(replace(capped, scenario=replace(problem.model, end=20)), plans[0]).model.cap_rule


def test_a_cap_on_a_circle_holds_in_plain_sumo(tiny_config, tiny_scenario, counted_work, grams_within, tmp_path):
    with counted_work(rounds=0) as options:
        result = lwre.optimize(tiny_config, caps=f"{NEAR}=97%", calibration=CALIBRATION, output=tmp_path, **options)
    (row,), (cap,) = result.summary["caps"], read_plan(tmp_path, tiny_scenario).caps
    assert (row["cap"], row["name"], cap.limit) == (NEAR, "NOx, within 60 m of A0", row["limit_g"])
    assert cap.limit == pytest.approx(0.97 * grams_within(tiny_config, 60), rel=0.1)
    grams = grams_within(tiny_config, 60, "-a", tmp_path / "plan.add.xml", "--seed", 5)
    assert grams <= cap.limit
    (ran,) = lwre.run(tiny_config, plan=tmp_path, seed=5, output=tmp_path / "run").summary["caps"]
    assert ran["emitted_g"] == pytest.approx(grams, rel=1e-3)


def test_adaptive_control_meters_a_circle_as_the_run_measures_it(tiny_config, tmp_path):
    import libsumo

    controller = lwre.AdaptiveController(tiny_config, plan=lwre.Plan(caps=(lwre.Cap(NEAR, (), 50),)), output=tmp_path)
    libsumo.start(["sumo", "-c", str(tiny_config), "--no-step-log"])
    try:
        centre, grams = libsumo.junction.getPosition("A0"), 0.0
        for _ in range(60):
            libsumo.simulationStep()
            controller.step(libsumo)
            near = (v for v in libsumo.vehicle.getIDList() if math.dist(libsumo.vehicle.getPosition(v), centre) <= 60)
            grams += sum(map(libsumo.vehicle.getNOxEmission, near)) / 1000
    finally:
        libsumo.close()
    assert 50 - controller.remaining_g[NEAR] == pytest.approx(grams) != 0


def test_validate_reports_a_circle_and_the_fleet_and_puts_the_grams_on_the_globe(make_config, tmp_path):
    config = make_config(end=120)
    net = config.with_name("g.net.xml")
    tree = ET.parse(net)
    # Junction A0 is put where zone 32's central meridian, 9 degrees east, meets the equator.
    x, y = (float(tree.find("junction[@id='A0']").get(axis)) for axis in "xy")
    utm = "+proj=utm +zone=32 +ellps=WGS84 +datum=WGS84 +units=m +no_defs"
    tree.find("location").attrib |= {"netOffset": f"{x - 500_000},{y}", "projParameter": utm}
    tree.write(net)
    plan = lwre.Plan({"A0": lwre.Timing.periodic((12, 3, 30, 3), 0, 0)}, caps=(lwre.Cap(NEAR, (), 1e3),))
    options = {"fleet": "hbefa-2022", "calibration": CALIBRATION, "runs": 2, "workers": 1}
    summary = lwre.validate(config, plan=plan, output=tmp_path, **options).summary
    assert (summary["caps"][0]["near"], summary["caps"][0]["runs_held"]) == ({"signal": "A0", "metres": 60}, 2)
    assert summary["fleet"]["name"] == "hbefa-2022" and len(summary["fleet"]["emission_classes"]) > 5
    page = (tmp_path / "report.html").read_text()
    assert all(text in page for text in ("within 60 m of A0", "HBEFA 4.2", "made for another fleet"))

    files = ("emissions.geojson", "junction-emissions.geojson")
    lines, points = (json.loads((tmp_path / name).read_text())["features"] for name in files)
    (a0,) = (point for point in points if point["properties"]["junction"] == "A0")
    assert a0["geometry"]["coordinates"] == pytest.approx([9.0, 0.0], abs=1e-6)
    for side in ("before", "after"):
        per_hour = sum(own["properties"][f"NOx_{side}_g_km_h"] * own["properties"]["length_m"] / 1000 for own in lines)
        per_hour += sum(point["properties"][f"NOx_{side}_g_h"] for point in points)
        assert per_hour * 120 / 3600 == pytest.approx(summary["measures"]["NOx"][side]["mean"], rel=1e-4)


def test_every_verb_takes_a_fleet(cli, tiny_config, tmp_path):
    verbs = lwre.inspect, lwre.optimize, lwre.tradeoff, lwre.calibrate, lwre.run, lwre.validate
    for verb in (*verbs, lwre.load_model, lwre.AdaptiveController):
        with pytest.raises(lwre.InputError, match="closest: 'hbefa-2022'"):
            verb(tiny_config, fleet="hbefa2022", output=tmp_path)
    assert json.loads(cli("run", tiny_config, "--fleet", "electric", "--json").stdout)["emissions_g"]["NOx"] == 0
