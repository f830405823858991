"""`build --fit-drivers` leaves a scenario that has the fitted drivers, in plain SUMO and in every verb."""

import xml.etree.ElementTree as ET
from pathlib import Path

import pytest

from sumo_lwre import InputError, build
from sumo_lwre.model.doubts import doubts_about
from sumo_lwre.model.drivers import HABITS, Drivers
from sumo_lwre.runtime.driver_fit import DriverFit
from sumo_lwre.scoring.field_check import FieldCheck
from sumo_lwre.workflows import street_check

ELM_AVENUE = Path(__file__).parents[2] / "networks" / "elm_avenue" / "elm-avenue.csv"
TRIPS = '<vType id="mine"/><flow id="a" type="mine" from="left0A0" to="B0right0" end="200" period="7"/>'


@pytest.fixture
def seen(tmp_path):
    (tmp_path / "seen.csv").write_text("measure,at,to,value\ntravel time,A0,B0,300")
    return tmp_path / "seen.csv"


@pytest.fixture
def fitted(monkeypatch):
    """Spares the runs of a fit, which has tests of its own, and collects what it was to meet."""
    asked = []

    def fit(pool, observed, seed, progress):
        asked.extend(observed)
        checks = [FieldCheck(one, one.value) for one in observed]
        return DriverFit(Drivers(headway=1.2), HABITS[:1], checks, checks, 0)

    monkeypatch.setattr(street_check, "fit_drivers", fit)
    return asked


def taus(scenario):
    """Return the time gap of each type that some vehicle has."""
    vehicles = [row for path in scenario.routes for row in ET.parse(path).iter() if row.tag in ("vehicle", "flow")]
    return {scenario.vehicle_types[row.get("type", "DEFAULT_VEHTYPE")].tau for row in vehicles}


def test_a_time_that_no_plausible_driver_takes_stays_a_doubt(make_config, seen, load, tmp_path):
    config = make_config(TRIPS, end=200)
    result = build(config, observed=seen, fit_drivers=True, workers=1, output=tmp_path / "built")
    assert result.summary["drivers"]["factors"] == {"speed": 0.8}
    scenario = load(result.scenario)
    at_bound, missed = doubts_about(scenario, None)
    assert "desired speed was fitted to 0.8" in at_bound and "where the street has 300 s" in missed
    assert scenario.vehicle_types["mine"].speed_factor == 0.8
    assert "speedFactor" not in config.with_name("g.rou.xml").read_text()
    again = build(result.workbook, output=tmp_path / "built")
    assert any("fitted earlier are not used" in note for note in again.summary["notes"])


def test_vehicles_that_each_verb_makes_from_counts_have_the_drivers(tiny_scenario, seen, fitted, load, tool, tmp_path):
    (tmp_path / "c.csv").write_text("Intersection,Class,Time,EBT\nA0,car,7:00,40\nA0,truck,7:00,9\nA0,car,7:15,40")
    result = build(tiny_scenario.net, counts=tmp_path / "c.csv", observed=seen, fit_drivers=True, output=tmp_path / "b")
    assert taus(load(result.scenario)) == {1.2}
    assert taus(load(result.scenario, routes=result.scenario.with_name("counts.rou.xml"))) == {1.2}
    tool("sumo", "-c", result.scenario, "--end", 25_300)


def test_a_synchro_files_saturation_flows_count_as_observed(fitted, load, tmp_path):
    with pytest.raises(InputError, match="needs --observed, or a Synchro file with saturation flows"):
        build(ELM_AVENUE, fit_drivers=True, output=tmp_path)
    rows = ELM_AVENUE.read_text().splitlines()
    first = rows.index("[Lanes]")
    for row in [row for row in rows[first : rows.index("[Timeplans]")] if row.startswith("Lanes,")]:
        _, node, *lanes = row.split(",")
        flows = (str(1700 * int(count)) if count else "" for count in lanes)
        rows.insert(rows.index(row, first), ",".join(["SatFlow", node, *flows]))
    (tmp_path / "elm.csv").write_text("\n".join(rows))
    result = build(tmp_path / "elm.csv", fit_drivers=True, output=tmp_path / "built")
    assert {(one.quantity, one.value) for one in fitted} == {("saturation flow", 1700)}
    assert taus(load(result.scenario)) == {1.2}
