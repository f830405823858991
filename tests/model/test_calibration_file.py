import json
from dataclasses import replace
from pathlib import Path

import pytest

from sumo_lwre.inputs.fleets.apply import with_fleet
from sumo_lwre.inputs.fleets.shares import read_emission_fleet
from sumo_lwre.model.calibration_file import calibration_json, read_calibration
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.relation import Piece, Relation
from sumo_lwre.model.roads import VehicleType

FIXTURE = Path(__file__).with_name("calibration-v1.json")


def under(fleet, scenario, folder):
    return with_fleet(scenario, read_emission_fleet(fleet), folder)


def without_fleet(text):
    stored = json.loads(text)
    del stored["made_for"]["fleet"], stored["made_for"]["fleet_fingerprint"]
    return stored


def test_a_file_of_format_1_reads_as_it_always_did_and_round_trips(tiny_scenario):
    calibration = read_calibration(FIXTURE, tiny_scenario)
    stored = json.loads(FIXTURE.read_text())
    relation = stored["fits"]["NOx"]["A0B0"]["relation"]
    pieces = tuple(Piece(*(tuple(p[key]) for key in ("nominal", "lower", "upper"))) for p in relation["pieces"])
    expected = Relation(relation["form"], pieces, tuple(relation["sigma"]), False, relation["per_vehicle"])
    assert calibration.relations["NOx"]["A0B0"] == expected
    for fit in (fit for fits in stored["fits"].values() for fit in fits.values()):
        fit["relation"]["per_stop"] = 0.0
    assert without_fleet(calibration_json(calibration, tiny_scenario)) == stored | {"format_version": 3}


def test_a_file_of_format_2_round_trips_with_its_term_in_stops(tiny_scenario):
    path = FIXTURE.with_name("calibration-v2.json")
    calibration = read_calibration(path, tiny_scenario)
    assert any(relation.per_stop for own in calibration.relations.values() for relation in own.values())
    rewritten = without_fleet(calibration_json(calibration, tiny_scenario))
    assert rewritten == json.loads(path.read_text()) | {"format_version": 3}


def test_a_file_of_format_3_round_trips_with_its_fleet(tiny_scenario, tmp_path):
    path, scenario = FIXTURE.with_name("calibration-v3.json"), under("sumo-default", tiny_scenario, tmp_path)
    calibration = read_calibration(path, scenario)
    assert not calibration.other_fleet
    assert json.loads(calibration_json(calibration, scenario)) == json.loads(path.read_text())


@pytest.mark.parametrize(
    ("version", "fleet", "said"),
    [
        (1, None, ""),
        (2, "electric", "for the scenario's own vehicle types, not for the fleet 'electric'"),
        (3, "electric", "for the fleet 'sumo-default', not for the fleet 'electric'"),
        (3, None, "for the fleet 'sumo-default', not for the scenario's own vehicle types"),
    ],
)
def test_a_calibration_of_another_fleet_opens_with_a_warning(version, fleet, said, tiny_scenario, tmp_path):
    scenario = under(fleet, tiny_scenario, tmp_path) if fleet else tiny_scenario
    calibration = read_calibration(FIXTURE.with_name(f"calibration-v{version}.json"), scenario)
    warned = [text for text in calibration.warnings("NOx") if "another fleet" in text]
    assert [said in text for text in warned] == [True] * bool(said)


def test_another_emission_class_in_the_scenarios_own_types_is_another_fleet(tiny_scenario, tmp_path):
    (tmp_path / "own.json").write_text(calibration_json(read_calibration(FIXTURE, tiny_scenario), tiny_scenario))
    assert not read_calibration(tmp_path / "own.json", tiny_scenario).other_fleet
    types = {**tiny_scenario.vehicle_types, "old": VehicleType(emission_class="HBEFA4/PC_diesel_Euro-2")}
    changed = read_calibration(tmp_path / "own.json", replace(tiny_scenario, vehicle_types=types))
    assert "emission classes or shares" in changed.other_fleet


def test_the_same_ids_with_another_length_are_another_network(tiny_scenario):
    edges = dict(tiny_scenario.roads.edges)
    edges["A0B0"] = replace(edges["A0B0"], length=500.0)
    with pytest.raises(InputError, match=r"calibration-v1\.json: was made for another network"):
        read_calibration(FIXTURE, replace(tiny_scenario, roads=replace(tiny_scenario.roads, edges=edges)))


def test_a_renamed_network_is_the_same(tiny_scenario):
    assert read_calibration(FIXTURE, replace(tiny_scenario, net=Path("/other.net.xml.gz"))).runs == 3


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda file, fit: file.update(format_version=4), "format 4"),
        (lambda file, fit: file["fits"].pop("NOx"), "no NOx fit"),
        (lambda file, fit: file["fits"]["HC"].pop("A0B0"), "no HC fit for 1 edge.*A0B0"),
        (lambda file, fit: fit.update(errors_g=[1.0]), "errors_g"),
        (lambda file, fit: fit.update(grams=float("nan")), "finite"),
        (lambda file, fit: fit["relation"].update(sigma=[0.5]), "sigma"),
        (lambda file, fit: fit["relation"].update(sigma=[]), "sigma"),
        (lambda file, fit: fit["relation"]["pieces"][0].update(upper=[-1e9, -1e9]), "between lower and upper"),
    ],
)
def test_a_spoilt_file_is_refused_with_the_cause(tiny_scenario, tmp_path, spoil, message):
    stored = json.loads(FIXTURE.read_text())
    spoil(stored, stored["fits"]["CO2"]["A0B0"])
    (tmp_path / "spoilt.json").write_text(json.dumps(stored))
    with pytest.raises(InputError, match=rf"spoilt\.json: .*{message}"):
        read_calibration(tmp_path / "spoilt.json", tiny_scenario)
