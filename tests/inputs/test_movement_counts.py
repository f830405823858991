"""Counts by compass direction find their junction and their turns, and become vehicles for each date."""

import math
import xml.etree.ElementTree as ET
from collections import Counter
from itertools import pairwise
from pathlib import Path

import pytest

import sumo_lwre
from sumo_lwre.inputs.other_day import on_other_day

CASES = Path(__file__).parents[1] / "cases" / "counts"
JUNCTION = CASES / "junction.net.xml"


def trips(scenario):
    """(type, edges) of each vehicle that starts after the warm-up."""
    root = ET.parse(scenario.routes[-1])
    routes = {route.get("id"): tuple(route.get("edges").split()) for route in root.iter("route")}
    vehicles = (vehicle for vehicle in root.iter("vehicle") if float(vehicle.get("depart")) >= scenario.counts.times[0])
    return [(vehicle.get("type"), routes[vehicle.get("route")]) for vehicle in vehicles]


def ends(scenario):
    return Counter((edges[0], edges[-1]) for _, edges in trips(scenario))


@pytest.fixture
def sheet(tmp_path):
    def write(text, name="c.csv"):
        (tmp_path / name).write_text(text.replace("|", "\n"), encoding="utf-8")
        return tmp_path / name

    return write


@pytest.fixture
def arterial(example):
    return example("arterial").with_name("arterial.net.xml")


@pytest.fixture
def network(tool, tmp_path):
    """Of two-way streets to a signal C from these nodes, and of more plain edges."""

    def build(places, *options, arms=None, edges=""):
        nodes = "".join(f'<node id="{name}" x="{x}" y="{y}" type="priority"/>' for name, (x, y) in places.items())
        both = (pair for name in (places if arms is None else arms) for pair in ((name, "C"), ("C", name)))
        edges += "".join(f'<edge id="{a}{b}" from="{a}" to="{b}"/>' for a, b in both)
        (tmp_path / "n.xml").write_text(f'<nodes><node id="C" x="0" y="0" type="traffic_light"/>{nodes}</nodes>')
        (tmp_path / "e.xml").write_text(f"<edges>{edges}</edges>")
        tool("netconvert", "-n", "n.xml", "-e", "e.xml", "-o", "c.net.xml", *options)
        return tmp_path / "c.net.xml"

    return build


def cross(degrees):
    """The arms, turned clockwise."""
    angles = {name: math.radians(degrees + 90 * n) for n, name in enumerate("NESW")}
    return {name: (200 * math.sin(angle), 200 * math.cos(angle)) for name, angle in angles.items()}


@pytest.mark.parametrize(
    ("name", "vehicles", "through"),
    [("tmc-wide.csv", 679, 232), ("tmc-export.csv", 655, 232), ("tmc-two-headers.txt", 313, 87)],
)
def test_users_sheets_give_their_vehicles(load, name, vehicles, through):
    scenario = load(JUNCTION, counts=CASES / name)
    assert (scenario.vehicles, ends(scenario)["west_A", "A_east"]) == (vehicles, through)


def test_classes_become_types_and_their_total_is_not_added(load, sheet):
    scenario = load(JUNCTION, counts=CASES / "classes.csv")
    classes = Counter(scenario.vehicle_types[kind].vehicle_class if kind else "car" for kind, _ in trips(scenario))
    assert classes == {"car": 100, "truck": 9, "bus": 3}
    scenario = load(JUNCTION, counts=sheet("from,to,count,trucks|west_A,A_east,50,5"))
    assert Counter(kind for kind, _ in trips(scenario)) == {None: 45, "counted_truck": 5}


def test_street_names_are_ambiguous_and_their_edges_are_listed(refusal):
    message = refusal(JUNCTION, counts=CASES / "street-names.csv")
    assert all(text in message for text in ("ambiguous", "'High Street' is", "'west_A'", "'Mill Lane' is", "'A_north'"))


@pytest.mark.parametrize(("degrees", "options"), [(0, ()), (30, ()), (-30, ("--lefthand",))])
def test_turns_are_found_from_the_geometry(load, network, sheet, degrees, options):
    scenario = load(network(cross(degrees), *options), counts=sheet("NBL,NBT,NBR,NBU,WBL|1,2,3,4,5"))
    assert ends(scenario) == {("SC", "CW"): 1, ("SC", "CN"): 2, ("SC", "CE"): 3, ("SC", "CS"): 4, ("EC", "CS"): 5}


def test_a_diagonal_junction_needs_one_approach_named(load, refusal, network, sheet):
    net, counts = network(cross(45)), sheet("NBT,EBT,SBT,WBL|1,2,3,4")
    assert "'SC' heading 45°" in refusal(net, counts=counts)
    expected = {("SC", "CN"): 1, ("WC", "CE"): 2, ("NC", "CS"): 3, ("EC", "CS"): 4}
    assert ends(load(net, counts=counts, match="C:NB=SC")) == expected


def test_two_left_turns_are_unclear_until_one_is_named(load, refusal, network, sheet):
    net, counts = network(cross(0) | {"X": (-200, -150)}), sheet("NBL,NBT,NBR|10,20,30")
    assert "--match 'C:NBL=EDGE'" in refusal(net, counts=counts)
    assert ends(load(net, counts=counts, match={"C:NBL": "CW"}))["SC", "CW"] == 10


def test_a_turn_may_go_by_a_slip_road(load, network, sheet):
    places = cross(0) | {"S": (0, -50), "E": (50, 0), "far": (0, -300), "out": (300, 0)}
    edges = '<edge id="in" from="far" to="S"/><edge id="slip" from="S" to="E"/><edge id="on" from="E" to="out"/>'
    banned = sheet('<connections><delete from="SC" to="CE"/></connections>', "x.xml")
    net = network(places, "-x", banned, "--no-turnarounds", arms="NESW", edges=edges)
    made = Counter(edges for _, edges in trips(load(net, counts=sheet("NBT,NBR|7,3"))))
    assert made == {("in", "SC", "CN"): 7, ("in", "slip", "on"): 3}


def test_a_turn_that_is_closed_to_cars_reads_back_from_the_plain_table(load, network, sheet):
    lanes = '<connections><connection from="SC" to="CW" fromLane="0" toLane="0" allow="bus"/>{}</connections>'
    through = '<connection from="SC" to="CN" fromLane="0" toLane="0"/>'
    net = network(cross(0), "-x", sheet(lanes.format(through), "x.xml"))
    first = load(net, counts=sheet("Class,NBL,NBT|Cars,3,40|Buses,5,0"))
    again = load(net, counts=first.counts.table)
    assert (again.routes, ends(again)["SC", "CW"]) == (first.routes, 5)
    assert any("3 vehicles of class passenger" in warning for warning in again.omissions)


def test_only_a_few_vehicles_may_be_on_a_turn_that_the_network_lacks(load, refusal, network, sheet):
    net = network({name: place for name, place in cross(0).items() if name != "N"}, "--no-turnarounds")
    scenario = load(net, counts=sheet("NBL,NBT,NBR,NBU,SBT|100,1,100,30,0"))
    assert scenario.vehicles == 200
    assert scenario.counts.left_out == (("vehicles on turns that the network lacks", 31),)
    assert any("no NBT, NBU" in note and "31 vehicles" in note for note in scenario.notes)
    assert "NBT has 90 vehicles" in refusal(net, counts=sheet("NBL,NBT,NBR|100,90,100"))


@pytest.mark.parametrize(
    ("name", "signal"),
    [
        ("B", "B"),
        ("SCHOOL ST @ HARBOUR RD", "B"),
        ("Harbour / Park Row", "C"),
        ("1042: Station St at Harbour Road", "D"),
    ],
)
def test_a_junction_is_matched_by_id_or_streets(load, arterial, sheet, name, signal):
    for text in (f"Intersection,NBT,SBT|{name},5,6", f"Intersection: {name}|NBT,SBT|5,6"):
        assert ends(load(arterial, counts=sheet(text)))[f"south{signal}_{signal}", f"{signal}_north{signal}"] == 5


def test_an_unclear_junction_lists_its_candidates_and_takes_a_mapping(load, refusal, arterial, sheet):
    counts = sheet("Intersection,NBT,SBT|A,1,2|Harbour Rd & Old Park Ave,5,6")
    assert "It may be 'Harbour Road / " in refusal(arterial, counts=counts)
    mapping = sheet("# by the city|Harbour Rd & Old Park Ave = C", "match.txt")
    assert ends(load(arterial, counts=counts, match=mapping))["southC_C", "C_northC"] == 5
    assert load(arterial, counts=counts, match="Harbour Rd & Old Park Ave=none").vehicles == 3
    assert "nothing called 'Z'" in refusal(arterial, counts=counts, match=[mapping, "Z=B"])
    assert "needs --counts" in refusal(arterial, match=mapping)


def test_trips_pass_through_the_junctions_of_several_files(load, arterial, sheet):
    """B's through movement was not counted, so it carries what its neighbours share."""
    rows = {"A": "90,10", "B": "*,0", "C": "80,0", "D": "70,10"}
    scenario = load(arterial, counts=[sheet(f"EBT,EBR|{row}", f"{signal}.csv") for signal, row in rows.items()])
    made = ends(scenario)
    assert (made["west_A", "D_east"], made["west_A", "D_southD"], scenario.vehicles) == (70, 10, 100)


def test_a_day_of_counts_is_met_turn_by_turn(load, arterial):
    counts = arterial.with_name("day-counts.csv")
    made = trips(load(arterial, counts=counts))
    turns = Counter(turn for _, edges in made for turn in pairwise(edges))
    rows = [line.split(",") for line in counts.read_text().splitlines() if "School" in line]
    assert turns["A_B.bay", "B_C"] == sum(int(row[10]) for row in rows)
    assert turns["southB_B", "B_A"] == sum(int(row[3]) for row in rows)
    assert sum(edges[0] == "west_A" and edges[-1] == "D_east" for _, edges in made) > 0.4 * turns["west_A.bay", "A_B"]


WEEK = "Date,Time,EBT,WBT" + "".join(
    f"|3/{day}/2025,{time},{vehicles},10" for day, vehicles in ((6, 20), (7, 40), (8, 90)) for time in ("7:00", "7:15")
)


@pytest.mark.parametrize(
    ("dates", "eastbound"),
    [
        ((), 100),
        ("3/7/2025", 80),
        ("2025-03-06,2025-03-08", 110),
        ("weekdays", 60),
        ("sat", 180),
        ("3/7/2025..3/9/2025", 130),
    ],
)
def test_dates_are_averaged_and_never_added(load, sheet, dates, eastbound):
    assert ends(load(JUNCTION, counts=sheet(WEEK), dates=dates))["west_A", "A_east"] == eastbound


def test_a_value_that_one_date_lacks_is_the_mean_of_the_others(load, refusal, sheet):
    assert ends(load(JUNCTION, counts=sheet(WEEK.replace(",90,", ",*,"))))["west_A", "A_east"] == 60
    assert "they have '3/6/2025'" in refusal(JUNCTION, counts=sheet(WEEK), dates="3/9/2025")


def test_other_days_are_the_single_dates_from_the_busiest_and_the_quietest(load, sheet, tmp_path):
    scenario = load(JUNCTION, counts=sheet(WEEK))
    assert [day.date for day in scenario.days] == ["3/8/2025", "3/6/2025", "3/7/2025"]
    assert [len(trips(on_other_day(scenario, 1, tmp_path, n))) for n in range(4)] == [200, 60, 100, 200]


def test_inspect_shows_the_match_and_the_geh_that_sumo_drives(sheet, tmp_path):
    """One lane cannot take 2,400 vehicles an hour through a signal."""
    counts = sheet("High St & Mill Ln|Time,NBT,EBT|7:00,200,40|7:05,200,40")
    found = sumo_lwre.inspect(JUNCTION, counts=counts, output=tmp_path, end=25800).summary["counts"]
    assert [(match["signal"], match["by"]) for match in found["matches"]] == [("A", "street names")]
    assert (found["made"]["geh_under_5"], found["driven"]["geh_under_5"]) == (1, 0.5)
    north = found["turns"][0]
    flows = 6 * north["counted"], 6 * north["driven"]
    assert north["geh"] == pytest.approx(math.sqrt(2 * (flows[0] - flows[1]) ** 2 / sum(flows)))


def test_the_time_and_the_junction_may_stand_after_the_turns(load, sheet):
    counts = sheet("EBT,NBT,Time,Date,Intersection|112,30,7:00 AM,3/4/2025,A|120,33,7:15 AM,3/4/2025,A")
    scenario = load(JUNCTION, counts=counts)
    assert scenario.counts.times.tolist() == [25200, 26100, 27000]
    assert ends(scenario) == {("west_A", "A_east"): 232, ("south_A", "A_north"): 63}
