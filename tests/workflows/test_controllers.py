"""Actuated and NEMA controllers through every verb."""

import csv
import xml.etree.ElementTree as ET
from itertools import groupby, pairwise

import pytest

import sumo_lwre

RANDOM = """
<flow id="a" from="left0A0" to="B0right0" end="600" period="exp(0.15)" departLane="best"/>
<flow id="b" from="bottom0A0" to="A0top0" end="600" period="exp(0.06)"/>
<flow id="c" from="right0B0" to="A0bottom0" end="600" period="exp(0.04)" departLane="best"/>
<flow id="d" from="top1B0" to="B0bottom1" end="600" period="exp(0.04)"/>
"""
NEMA = ("--tls.default-type", "NEMA", "-L", "2", "--turn-lanes", "1", "--turn-lanes.length", "60", "--no-turnarounds")


def kinds(folder):
    return {logic.get("id"): logic.get("type") for logic in ET.parse(folder / "plan.add.xml").iter("tlLogic")}


@pytest.fixture(scope="module", params=["NEMA", "actuated"])
def timed(request, make_config, counted_work, tmp_path_factory):
    """The kind, the configuration and the result: NEMA signals by default, or static ones made actuated."""
    config = make_config(RANDOM, end=600)
    if request.param == "NEMA":  # coordinated, at a cycle that is far too long
        logics = list(ET.parse(make_config(netgenerate=NEMA).with_name("g.net.xml")).iter("tlLogic"))
        for logic in logics:
            logic.set("programID", "field")
            for phase in logic.iter("phase"):
                phase.set("maxDur", "35")
            ET.SubElement(logic, "param", key="coordinate-mode", value="true")
            ET.SubElement(logic, "param", key="total-cycle-length", value="160")
        field = "".join(ET.tostring(logic, encoding="unicode") for logic in logics)
        config = make_config(RANDOM, end=600, netgenerate=NEMA, additional=field)
    control = "auto" if request.param == "NEMA" else "actuated"
    with counted_work(rounds=0) as options:
        folder = tmp_path_factory.mktemp("timed")
        return (
            request.param,
            config,
            folder,
            sumo_lwre.optimize(config, control=control, method="search", output=folder, **options),
        )


def test_the_plan_is_for_that_controller_safe_and_better(timed, yardstick):
    kind, config, folder, result = timed
    assert kinds(folder) == {"A0": kind, "B0": kind}
    assert result.plan.responsive
    own, new = yardstick(config, seeds="1,2,3"), yardstick(config, folder / "plan.add.xml", seeds="1,2,3")
    assert new["unsafe"] == 0
    assert new["delay"] < 0.95 * own["delay"]


def test_run_shows_what_plain_sumo_shows(timed, plain_sumo, tmp_path):
    _, config, folder, _ = timed
    sumo_lwre.run(config, plan=folder, seed=5, output=tmp_path / "run")
    planned = plain_sumo(config, "--seed", 5, programs=(folder / "plan.add.xml").read_text()).states
    assert plain_sumo(config, programs=(tmp_path / "run" / "shown.add.xml").read_text()).states == planned
    assert plain_sumo(config, "--seed", 6, programs=(folder / "plan.add.xml").read_text()).states != planned


def test_the_report_has_the_settings_and_a_model_that_fits(timed, tmp_path):
    kind, config, folder, _ = timed
    summary = sumo_lwre.validate(config, plan=folder, runs=2, output=tmp_path).summary
    assert abs(summary["model"]["after"]["occupancy"]["bias"]) < 0.2
    with (tmp_path / "report-timings.csv").open(encoding="utf-8-sig") as table:
        rows = [row for row in csv.DictReader(table) if (row["programs"], row["signal"]) == ("after", "A0")]
    phases = ET.parse(folder / "plan.add.xml").find("tlLogic[@id='A0']").iter("phase")
    written = {p.get("state"): [float(p.get("minDur")), float(p.get("maxDur"))] for p in phases if p.get("minDur")}
    assert written.items() <= {row["state"]: [float(row["min_s"]), float(row["max_s"])] for row in rows}.items()
    assert rows[0]["control"].startswith(kind)


def test_adaptive_control_leaves_nema_on_its_planned_program(make_config, counted_work, plain_sumo, tmp_path):
    """B0 is static, and so is steered. Only A0 has traffic, so that its states do not depend on B0's."""
    static = ET.parse(make_config(netgenerate=NEMA[2:]).with_name("g.net.xml")).find("tlLogic[@id='B0']")
    static.set("programID", "static")
    demand = RANDOM.replace("B0right0", "A0top0").replace("right0B0", "top0A0").split('<flow id="d"')[0]
    config = make_config(demand, end=600, netgenerate=NEMA, additional=ET.tostring(static, encoding="unicode"))
    with counted_work(rounds=0) as options:
        assert sumo_lwre.optimize(config, min_cycle=50, method="search", output=tmp_path, **options).plan.responsive
    said = []
    sumo_lwre.run(config, plan=tmp_path, adaptive=True, seed=5, output=tmp_path / "run", progress=said.append)
    planned = plain_sumo(config, "--seed", 5, programs=(tmp_path / "plan.add.xml").read_text()).states
    assert plain_sumo(config, programs=(tmp_path / "run" / "shown.add.xml").read_text()).states["A0"] == planned["A0"]
    assert plain_sumo(config, "--seed", 5).states["A0"] != planned["A0"]
    assert any("leaves NEMA controllers on their programs" in line for line in said)


def test_adaptive_control_with_nothing_to_steer_runs_the_plan(timed, tmp_path):
    kind, config, folder, _ = timed
    delays = [sumo_lwre.run(config, plan=folder, adaptive=on, output=tmp_path).delay for on in (False, True)]
    assert (delays[0] == delays[1]) == (kind == "NEMA")


def test_control_fixed_replaces_actuated_programs_and_leaves_nema(make_config, counted_work, tmp_path):
    actuated = make_config(RANDOM, end=600, netgenerate=("--tls.default-type", "actuated"))
    with counted_work(rounds=0) as options:
        sumo_lwre.optimize(actuated, control="fixed", max_cycle=60, method="search", output=tmp_path, **options)
    assert set(kinds(tmp_path).values()) == {"static"}
    with counted_work(rounds=0) as options:
        result = sumo_lwre.optimize(make_config(RANDOM, netgenerate=NEMA), control="fixed", output=tmp_path, **options)
    assert result.summary["kept_because"] == "no signal with traffic can be timed"


@pytest.mark.parametrize("netgenerate", [NEMA, ()], ids=["NEMA", "static"])
def test_a_minimum_green_and_a_longest_cycle_bind_detectors_too(
    make_config, counted_work, plain_sumo, tmp_path, netgenerate
):
    config = make_config(RANDOM, end=600, netgenerate=netgenerate)
    (tmp_path / "rules.toml").write_text("min_green = 9\nmax_cycle = 75")
    with counted_work(rounds=0) as options:
        sumo_lwre.optimize(
            config, control="actuated", method="search", rules=tmp_path / "rules.toml", output=tmp_path, **options
        )
    states = plain_sumo(config, programs=(tmp_path / "plan.add.xml").read_text()).states["A0"]
    for link in range(len(states[0.0])):
        changes = [next(rows) for _, rows in groupby(states.items(), lambda row, k=link: row[1][k] in "Gg")]
        lengths = [(state[link] in "Gg", end - start) for (start, state), (end, _) in pairwise(changes) if start > 75]
        assert min(seconds for green, seconds in lengths if green) >= 9
        assert max(seconds for green, seconds in lengths if not green) <= 75


def test_calibration_varies_nema_signals_as_nema(make_config, tmp_path):
    runs = sumo_lwre.calibrate(make_config(RANDOM, netgenerate=NEMA), runs=4, output=tmp_path).summary["runs"]
    assert len({run["delay"] for run in runs}) == 4
    assert not any(run["teleports"] for run in runs)
