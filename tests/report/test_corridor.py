"""Corridors, and the green bands along them."""

import pytest

from sumo_lwre.model.corridor import Corridor, StopLine
from sumo_lwre.model.recording import Journey
from sumo_lwre.model.trace import Trace, TrackPoint
from sumo_lwre.report.bands import band_share, green_band, trajectories
from sumo_lwre.report.corridor import main_corridors

EAST, WEST = ("left0A0", "A0B0", "B0right0"), ("right0B0", "B0A0", "A0left0")
ACROSS = ("bottom0A0", "A0top0")
LINES = (StopLine("a", (0,), 100.0, 10.0), StopLine("b", (1,), 300.0, 30.0))
CORRIDOR = Corridor({"in": 0.0, "middle": 300.0, "out": 1000.0}, LINES, 1100.0, "eastbound")


def corridors(scenario, counts):
    return main_corridors(
        scenario, [Journey(0.0, "car", route) for route, count in counts.items() for _ in range(count)]
    )


def test_the_busier_way_through_both_signals_comes_first_and_the_way_back_second(tiny_scenario):
    west, east = corridors(tiny_scenario, {EAST: 30, WEST: 50, ACROSS: 80})
    assert (tuple(west.starts), west.signals, west.heading) == (WEST, ("B0", "A0"), "westbound")
    assert (tuple(east.starts), east.signals, east.heading) == (EAST, ("A0", "B0"), "eastbound")
    first, second = east.stop_lines
    assert second.position - first.position == pytest.approx(200, abs=0.1)
    assert second.travel_time - first.travel_time == pytest.approx(200 / 13.89, abs=0.1)


def test_a_stray_vehicle_makes_no_corridor(tiny_scenario):
    (only,) = corridors(tiny_scenario, {ACROSS: 100, ("bottom1B0", "B0A0", "A0left0"): 1})
    assert tuple(only.starts) == ACROSS


def test_traffic_that_passes_no_signal_has_no_corridor(tiny_scenario):
    assert corridors(tiny_scenario, {("A0B0",): 5, (): 1}) == []


def test_the_band_is_the_overlap_of_the_greens_less_the_travel_time():
    states = {
        "a": ((0, "Gr"), (30, "yr"), (33, "rG"), (60, "Gr")),
        "b": ((0, "Gr"), (35, "rg"), (45, "rG"), (90, "ry")),
    }
    trace = Trace(1, 0.0, 120.0, {}, states)
    assert green_band(LINES, trace) == [(15, 30), (60, 70)]
    assert band_share(CORRIDOR, trace) == pytest.approx(25 / 100)


@pytest.mark.parametrize(("edge", "parts"), [("middle", [[0, 10, 300, 310]]), ("out", [[0, 10], [1000, 1010]])])
def test_a_line_goes_on_across_a_junction_but_not_across_a_detour(edge, parts):
    seen = [(0, "in", 0), (1, "in", 10), (50, edge, 0), (51, edge, 10)]
    trace = Trace(1, 0.0, 60.0, {"v": tuple(TrackPoint(*sighting, 10.0) for sighting in seen)}, {})
    assert [table[:, 1].tolist() for _, table in trajectories(CORRIDOR, trace)] == parts
