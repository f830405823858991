"""From a map or a network to a workbook, and from the corrected workbook to what plain SUMO runs."""

import json
import re
import xml.etree.ElementTree as ET
import zipfile
from collections import Counter
from itertools import groupby
from pathlib import Path

import pytest
import sumolib
from workbook_edits import Book

from sumo_lwre.inputs import limits
from sumo_lwre.model.doubts import doubts_about
from sumo_lwre.model.errors import InputError
from sumo_lwre.street.workbook import record
from sumo_lwre.street.workbook.columns import parse_lanes
from sumo_lwre.workflows.build import build

ROOT = Path(__file__).resolve().parents[2]
TOWN = ROOT / "networks" / "station_road"
FIELD = [
    {"Control": "fixed time", "Cycle": 80, "Offset": 12, "Phase": 1, "Protected": "EBL WBL", "Split": 14},
    {"Phase": 2, "Protected": "EB thru, WB thru", "Split": "36", "Walk": 7, "Flashing don't walk": "12 s"},
    {"Phase": 3, "Protected": "NB SB", "Permitted": "NBL SBL", "Split": "30,0"},
]
FIELD = [{"Yellow": 4, "All-red": 2, **row} for row in FIELD]


@pytest.fixture(scope="module")
def from_map(tmp_path_factory):
    return build(TOWN / "town.osm", counts=TOWN / "counts.csv", output=tmp_path_factory.mktemp("map"))


@pytest.fixture
def states(tool, tmp_path):
    """Return what each signal shows in plain SUMO in the first 200 s, by time."""

    def shown(config):
        values = {element.tag: element.get("value") for element in ET.parse(config).iter()}
        additional = [config.parent / name for name in values.get("additional-files", "").split(",") if name]
        (tmp_path / "r.xml").write_text('<additional><timedEvent type="SaveTLSStates" dest="s.xml"/></additional>')
        files = ",".join(map(str, [*additional, tmp_path / "r.xml"]))
        tool("sumo", "-c", config, "-a", files, "-e", float(values.get("begin", 0)) + 200, "-X", "never")
        found = {}
        for row in ET.parse(tmp_path / "s.xml").iter("tlsState"):
            found.setdefault(row.get("id"), {})[float(row.get("time"))] = row.get("state")
        return found

    return shown


def network(built):
    return sumolib.net.readNet(str(built.scenario.with_name("scenario.net.xml")))


def arriving(net, street, heading):
    """Return the edge of that street which ends at the signal of Church Street, going that way."""
    sign, axis = {"NB": (1, 1), "SB": (-1, 1), "EB": (1, 0), "WB": (-1, 0)}[heading]
    edges = (edge for edge in net.getNode("3").getIncoming() if edge.getName() == street)
    return max(edges, key=lambda edge: sign * (edge.getShape()[-1][axis] - edge.getShape()[0][axis]))


def arrows(edge):
    """Return SUMO's directions for each lane for cars, from left to right."""
    lanes = (lane for lane in reversed(edge.getLanes()) if lane.allows("passenger"))
    return [{way.getDirection() for way in lane.getOutgoing()} - {"t"} for lane in lanes]


def test_a_map_keeps_its_streets_its_arrows_and_the_driveway_that_has_a_signal(from_map):
    net = network(from_map)
    assert {edge.getID().lstrip("-")[:3] for edge in net.getEdges()} == {*map(str, range(101, 108)), "110"}
    assert net.getNode("6").getIncoming()[0].allows("passenger")
    assert arrows(arriving(net, "Station Road", "EB")) == [{"l"}, {"s"}, {"s", "r"}]
    assert from_map.scenario.with_name("scenario.net.xml").read_text().count('function="crossing"') == 8


def test_counted_pedestrians_walk_over_the_crossings_of_their_legs(from_map, tool, tmp_path):
    walks = ["--vehroute-output", "walks.xml", "--vehroute-output.exit-times", "-X", "never"]
    tool("sumo", "-c", from_map.scenario, "-r", from_map.scenario.with_name("walkers.rou.xml"), *walks)
    net = network(from_map)
    routes = [set(walk.get("edges").split()) for walk in ET.parse(tmp_path / "walks.xml").iter("walk")]
    rows = [line.split(",") for line in (TOWN / "counts.csv").read_text().splitlines()[1:]]
    assert len(routes) == sum(int(cell) for row in rows for cell in row[-4:])
    corners = Counter(frozenset(route) for route in routes)
    assert len(corners) == 8
    west_leg = sum(int(row[-2]) for row in rows if "Church" in row[0])
    assert max(corners.values()) == west_leg
    assert arriving(net, "Station Road", "EB").getID() in max(corners, key=corners.get)


def test_guesses_are_marked_and_stay_doubts_in_every_verb(from_map, load):
    book = Book(from_map.workbook)
    assert [row["Approach"] for row in book.rows("Lanes") if row["Status"] == "guessed"] == ["NB", "SB"]
    assert [row["Status"] for row in book.rows("Timings") if row["Junction"]] == ["guessed", "guessed"]
    scenario = load(from_map.scenario)
    doubts = " ".join(doubts_about(scenario, None))
    assert "lanes are guessed for Church Street NB" in doubts and "netconvert's guess" in doubts
    assert (
        scenario.counts and scenario.routes[-1].read_text() == from_map.scenario.with_name("counts.rou.xml").read_text()
    )


def test_corrected_lanes_and_a_typed_timing_are_built_and_end_the_doubts(from_map, states, load, tmp_path):
    book = Book(from_map.workbook).type_timing("Church", FIELD)
    book.set(
        "Lanes", "Church", {"Approach": "SB"}, {"Lanes, left to right": "L T T R", "Left bay": 60, "Right bay": 30}
    )
    book.set("Lanes", "Church", {"Approach": "NB"}, {"Status": "Confirmed"})
    book.set("Timings", "Market", {"Phase": 1}, {"Status": "confirmed"})
    built = build(book.save(tmp_path / "edited.xlsx"), output=tmp_path / "again")
    scenario, net = load(built.scenario), network(built)
    assert built.summary["doubts"] == doubts_about(scenario, None) == []

    stop_line = arriving(net, "Church Street", "SB")
    (middle,) = stop_line.getIncoming()
    (before,) = middle.getIncoming()
    assert arrows(stop_line) == [{"l"}, {"s"}, {"s"}, {"r"}]
    assert [len(arrows(edge)) for edge in (middle, before)] == [3, 2]
    assert stop_line.getLength() + middle.getLength() == pytest.approx(55, abs=10)

    shown = states(built.scenario)
    assert shown["6"] == states(from_map.scenario)["6"]
    for heading, street, turn, start, green in (
        ("EB", "Station Road", "l", 12, 8),
        ("SB", "Church Street", "s", 62, 24),
    ):
        ways = (way for lane in arriving(net, street, heading).getLanes() for way in lane.getOutgoing())
        link = next(way.getTLLinkIndex() for way in ways if way.getDirection() == turn and way.getTLSID())
        letters = {time % 80: state[link].lower() for time, state in shown["3"].items()}
        cycle = [letters[(start + second) % 80] for second in range(80)]
        assert [(letter, len(list(run))) for letter, run in groupby(cycle)] == [
            ("g", green),
            ("y", 4),
            ("r", 76 - green),
        ]
    walks = next(signal for signal in scenario.signals if signal.id == "3").groups
    assert {time.seconds for time in walks.walks.values()} == {19} and walks.walks.keys() <= walks.crossings.keys()

    # The new workbook has the corrections, and builds the same.
    assert states(build(built.workbook, output=tmp_path / "third").scenario) == shown


def test_new_lanes_keep_the_program_and_do_not_confirm_its_guess(from_map, states, tmp_path):
    book = Book(from_map.workbook).set("Lanes", "Church", {"Approach": "EB"}, {"Lanes, left to right": "L T T R"})
    first = build(book.save(tmp_path / "e.xlsx"), output=tmp_path / "first")
    again = build(first.workbook, output=tmp_path / "again")
    assert arrows(arriving(network(again), "Station Road", "EB")) == [{"l"}, {"s"}, {"s"}, {"r"}]
    assert states(again.scenario) == states(from_map.scenario)
    assert again.summary["doubts"] == from_map.summary["doubts"]


@pytest.mark.parametrize("name", ["corridor", "high_street"])
def test_an_unedited_workbook_shows_the_states_of_its_scenario(name, example, states, tmp_path):
    first = build(example(name), output=tmp_path / "first")
    again = build(Book(first.workbook).save(tmp_path / "saved.xlsx"), output=tmp_path / "again")
    assert states(again.scenario) == states(example(name))


def test_an_edited_split_changes_nothing_else_of_a_program(example, states, tmp_path):
    book = Book(build(example("junction"), output=tmp_path / "first").workbook)
    first = book.rows("Timings")[0]
    book.set("Timings", "", {"Phase": 1}, {"Split": first["Split"] + 9, "Cycle": first["Cycle"] + 9})
    (before,) = states(example("junction")).values()
    (after,) = states(build(book.save(tmp_path / "e.xlsx"), output=tmp_path / "again").scenario).values()
    (opening, *old), (longer, *new) = (
        [(s, len(list(run))) for s, run in groupby(own.values())] for own in (before, after)
    )
    assert (longer, new[:5]) == ((opening[0], opening[1] + 9), old[:5])


def test_all_faults_come_together_each_with_its_cell(from_map, tmp_path):
    crossing = [{**FIELD[0], "Protected": "EBL WBT"}, {**FIELD[1], "Protected": "EBT WBL"}, FIELD[2]]
    book = Book(from_map.workbook).type_timing("Church", crossing)
    book.set("Lanes", "Church", {"Approach": "NB"}, {"Lanes, left to right": "T L"})
    book.set("Lanes", "Church", {"Approach": "EB"}, {"Speed": "fast"})
    book.set("Lanes", "Market", {"Approach": "WB"}, {"Junction": "Station Road & Mill Lane"})
    book.set("Timings", "Market", {"Phase": 1}, {"Cycle": 95})
    book.set("Counts", "Church", {"Counted approach": "NB"}, {"Approach": "NEB"})
    with pytest.raises(InputError) as refusal:
        build(book.save(tmp_path / "e.xlsx"), output=tmp_path / "out")
    faults = dict(reversed([fault.removeprefix("e.xlsx").split(": ", 1) for fault in refusal.value.faults]))
    expected = {
        "[Lanes]!D2": "paths cross",
        "[Lanes]!G3": "Speed is 'fast'",
        "[Lanes]!A9": "no signal is called 'Station Road & Mill Lane'",
        "[Timings]!G2": "has right of way at the same time as",
        "[Timings]!G3": "has right of way at the same time as",
        "[Timings]!C5": "the cycle is 95 s, but the splits add up to 90 s",
        "[Counts]!D2": "has no approach 'NEB', but NB, EB, SB, WB",
    }
    assert faults.keys() == expected.keys()
    assert all(words in faults[cell] for cell, words in expected.items())
    assert not (tmp_path / "out").exists()


def test_unclear_counts_are_guessed_until_their_rows_are_corrected(from_map, load, tmp_path):
    counts = tmp_path / "counts.csv"
    counts.write_text((TOWN / "counts.csv").read_text().replace("Market Ln", "Markit Ln"))
    first = build(from_map.workbook, counts=counts, output=tmp_path / "first")
    assert any("guessed where these counts belong" in doubt for doubt in first.summary["doubts"])
    book = Book(first.workbook).set("Counts", "Markit", {"Status": "guessed"}, {"Status": "confirmed"})
    book.set("Counts", "Markit", {"Counted approach": "SB"}, {"Approach": "none"})
    again = build(book.save(first.workbook), output=first.scenario.parent)
    assert not any("counts belong" in doubt for doubt in again.summary["doubts"])
    match = next(match for match in load(again.scenario).counts.matches if "Markit" in match.name)
    assert (match.signal, {code[:2] for code, _ in match.movements}) == ("6", {"NB", "EB", "WB"})
    assert Book(first.workbook.with_name("streets-edited.xlsx")).tabs["Counts"] == book.tabs["Counts"]


def test_the_first_format_opens_whole(load, tmp_path):
    built = build(Path(__file__).with_name("streets-v1.xlsx"), output=tmp_path)
    scenario = load(built.scenario)
    assert built.summary["doubts"] == []
    assert arrows(arriving(network(built), "Church Street", "SB")) == [{"l"}, {"s", "r"}]
    assert [signal.cycle for signal in scenario.signals] == [80, 80]
    assert scenario.has_persons and len(scenario.counts.matches) == 2


def test_users_text_stays_text(tmp_path):
    hostile = "=1+1 --> &lt;b&gt; ${HOME}".replace(">", "&gt;")
    (tmp_path / "t.osm").write_text((TOWN / "town.osm").read_text().replace("Church Street", hostile))
    built = build(tmp_path / "t.osm", output=tmp_path / "out")
    with zipfile.ZipFile(built.workbook) as archive:
        assert not any(b"<f>" in archive.read(name) for name in archive.namelist())
    assert Book(built.workbook).rows("Lanes")[0]["Street"] == "=1+1 --> <b> ${HOME}"
    comment = built.scenario.read_text().split("sumo-lwre: ")[1].split(" -->\n")[0]
    assert "=1+1 --> <b>" in json.loads(comment)["doubts"][0] and ET.parse(built.scenario)


def test_limits_damage_and_later_formats_are_refused(from_map, monkeypatch, tmp_path):
    def refusal(source):
        with pytest.raises(InputError) as caught:
            build(source, output=tmp_path / "out")
        return str(caught.value)

    book = Book(from_map.workbook)
    book.tabs["About"][0][2] = book.tabs["About"][0][2][:-40]
    assert "are damaged" in refusal(book.save(tmp_path / "cut.xlsx"))
    book.tabs["About"][0][2] = record.packed(record.BookRecord.model_construct(format_version=2), {})[0]
    assert "is in format 2" in refusal(book.save(tmp_path / "later.xlsx"))
    monkeypatch.setattr(record, "MOST_UNPACKED", 1000)
    assert "unpacks to more than the limit" in refusal(from_map.workbook)
    monkeypatch.setattr(limits, "MAP_ELEMENTS", 20)
    assert "limit of 20 elements" in refusal(TOWN / "town.osm")


@pytest.mark.parametrize("text", ["L L T TR", "2L,T,T/R", "left | left | thru | through-right", "2 x l; t; tr"])
def test_lanes_may_be_written_in_several_ways(text):
    assert parse_lanes(text) == (("L",), ("L",), ("T",), ("T", "R"))


def test_where_traffic_keeps_left_the_lanes_are_still_read_from_left_to_right(tmp_path):
    first = build(TOWN / "town.osm", left_hand=True, output=tmp_path / "first")
    book = Book(first.workbook).set(
        "Lanes", "Church", {"Approach": "SB"}, {"Lanes, left to right": "LT R", "Right bay": 40}
    )
    stop_line = arriving(
        network(build(book.save(tmp_path / "e.xlsx"), output=tmp_path / "again")), "Church Street", "SB"
    )
    assert arrows(stop_line) == [{"r"}, {"l", "s"}]  # lane 0 is at the kerb, which is now on the left
    assert stop_line.getLength() < 45


def test_the_synchro_examples_workbook_builds_what_its_file_does_and_edits_reach_its_copy(tmp_path):
    def contents(built):
        texts = {path.name: path.read_bytes() for path in built.files if path.suffix != ".xlsx"}
        return {name: re.sub(rb"(?s)<!-- generated.*?-->", b"", text) for name, text in texts.items()}

    example = ROOT / "networks" / "elm_avenue"
    from_file = contents(build(example / "elm-avenue.csv", output=tmp_path / "file"))
    assert contents(build(example / "streets.xlsx", output=tmp_path / "book")) == from_file
    book = Book(example / "streets.xlsx").set("Timings", "First", {"Phase": 1}, {"Offset": 23})
    edited = contents(build(book.save(tmp_path / "e.xlsx"), output=tmp_path / "edited"))
    assert b"Offset,1,18" in from_file["source.utdf.csv"] and b"Offset,1,23" in edited["source.utdf.csv"]
    before, after = (ET.fromstring(own["signals.add.xml"]).find("tlLogic[@id='1']") for own in (from_file, edited))
    assert float(after.get("offset")) - float(before.get("offset")) == 5
