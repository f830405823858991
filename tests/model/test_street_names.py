"""What people write finds the streets that a map spells otherwise, and no others."""

import pytest

from sumo_lwre.model.street_names import junction_score, streets_named


@pytest.mark.parametrize(
    ("written", "on_map"),
    [
        ("Orchard Rd NE", "Orchard Road Northeast"),
        ("ORCHARD RD. N.E.", "Orchard Road North East"),
        ("Orchard", "Orchard Road Northeast"),
        ("W 5th Ave", "West Fifth Avenue"),
        ("21 St", "21st Street"),
        ("St Marys Ln", "Saint Mary's Lane"),
        ("MLK Blvd", "Martin Luther King Jr. Boulevard"),
        ("Muehlenstr.", "Mühlenstraße"),
        ("North Ave NW", "North Avenue Northwest"),
        ("E St", "E Street"),
        ("mt_hope_pkwy.csv", "Mount Hope Parkway"),
    ],
)
def test_a_street_is_found_under_another_spelling(written, on_map):
    assert list(streets_named(written, [on_map, "Quay Road"])) == [on_map]


@pytest.mark.parametrize(
    ("written", "on_map"),
    [
        ("Orchard St", "Orchard Road"),
        ("Orchard Rd SW", "Orchard Road Northeast"),
        ("Orchard Hill Rd", "Orchard Road"),
        ("Old Mill Lane", "Mill Lane"),
        ("3/4/2025", "3rd Street"),
        ("North leg", "North Avenue"),
    ],
)
def test_a_similar_name_is_another_street(written, on_map):
    assert not streets_named(written, [on_map])


def test_a_junction_needs_two_different_streets():
    assert junction_score("Park Rd & Park Ln", ["Park Road", "Park Lane"])
    assert not junction_score("Park", ["Park Road", "Park Lane"])
    assert not junction_score("N Main St / S Main St", ["North Main Street", "South Main Street"])
