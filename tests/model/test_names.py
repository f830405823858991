"""Streets and compass directions beside the ids."""

import pytest

from sumo_lwre.inputs.goal_text import parse_goals
from sumo_lwre.model.compass import headings
from sumo_lwre.model.junctions import signal_approaches


@pytest.fixture
def junction(example, load):
    return load(example("junction"))


@pytest.mark.parametrize(
    ("bearings", "expected"),
    [((0, 92, 185, 268), "NB EB SB WB"), ((40, 130, 310), "NB EB WB"), ((0, 72, 144, 216, 288), "NB EB SEB SWB WB")],
)
def test_each_approach_has_its_own_heading(bearings, expected):
    assert " ".join(headings(bearings)) == expected


def test_names_and_lane_groups_come_from_the_network(junction):
    assert junction.names.signal("A") == "High Street / Mill Lane (A)"
    assert junction.names.approach("south_A") == "Mill Lane northbound (south_A) at High Street"
    east = next(approach for approach in signal_approaches(junction.roads)["A"] if approach.code == "EB")
    assert [(turn.kind, turn.to_edge) for turn in east.turns] == [
        ("left", "A_north"),
        ("through", "A_east"),
        ("right", "A_south"),
    ]
    bay, street = sorted(group.storage for group in east.groups)
    assert bay == junction.roads.edges["west_A.bay"].length
    assert street == pytest.approx(350, abs=15)


def test_a_streets_name_stands_for_all_its_edges(junction):
    objective, (cap,), _ = parse_goals(junction, "delay:mill lane", ["NOx:Mill Lane,west_A=90%"], [])
    assert set(objective.edges) == {"south_A", "A_south", "north_A", "A_north"}
    assert set(cap.edges) == {*objective.edges, "west_A"}
