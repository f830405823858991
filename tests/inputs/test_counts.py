"""Turning counts become vehicles that make those turns."""

import xml.etree.ElementTree as ET
from collections import Counter
from itertools import pairwise
from pathlib import Path

import pytest

from sumo_lwre.inputs.counts.table import read_counts
from sumo_lwre.inputs.faults import Faults

CASES = Path(__file__).parents[1] / "cases"
TURNS = {
    ("left0A0", "A0B0"): (100, 40),
    ("left0A0", "A0top0"): (20, 0),
    ("bottom0A0", "A0B0"): (30, 10),
    ("A0B0", "B0right0"): (115, 45),
    ("A0B0", "B0top1"): (15, 5),
}
CSV = "from,to,begin,end,count\n" + "".join(
    f"{a},{b},{25200 + 900 * i},{26100 + 900 * i},{counts[i]}\n" for i in (0, 1) for (a, b), counts in TURNS.items()
)


def made(scenario):
    """(departure, edges) of each vehicle."""
    root = ET.parse(scenario.routes[-1])
    routes = {route.get("id"): route.get("edges").split() for route in root.iter("route")}
    return [(float(v.get("depart")), routes[v.get("route")]) for v in root.iter("vehicle")]


def test_each_interval_has_its_counts_and_vehicles_drive_through(tiny_config, load, tmp_path):
    intervals = (
        f'<interval begin="7:{15 * i}:00" end="7:{15 * i + 15}:00">'
        + "".join(f'<edgeRelation from="{a}" to="{b}" count="{counts[i]}"/>' for (a, b), counts in TURNS.items())
        + "</interval>"
        for i in (0, 1)
    )
    (tmp_path / "c.xml").write_text(f"<data>{''.join(intervals)}</data>")
    scenario = load(tiny_config.with_name("g.net.xml"), counts=tmp_path / "c.xml")
    vehicles = made(scenario)
    for i in (0, 1):
        turns = Counter(t for depart, edges in vehicles if (depart - 25200) // 900 == i for t in pairwise(edges))
        assert turns == {turn: counts[i] for turn, counts in TURNS.items() if counts[i]}
    assert (scenario.begin, scenario.vehicles, scenario.synthetic_demand) == (25200, 200, False)
    assert {path.name for path in (tmp_path / "out").iterdir()} == {"counts.rou.xml", "counts-as-read.csv"}


def test_hourly_counts_fill_the_window_and_replace_the_routes(make_config, load, plain_sumo, tmp_path):
    config = make_config(netgenerate=["-L", "2", "--turn-lanes", "1", "--turn-lanes.length", "40"])
    (tmp_path / "c.csv").write_text("from,to,count\nleft0A0.160.00,A0B0,600\nbottom0A0.160.00,A0top0,120\n")
    scenario = load(config, counts=tmp_path / "c.csv")
    assert Counter(edges[0] for _, edges in made(scenario)) == {"left0A0": 50, "bottom0A0": 10}
    assert len(plain_sumo(config, "-r", scenario.routes[0]).trips) == 60
    assert any("vehicles per hour" in note for note in scenario.notes)


def test_a_turn_may_cross_short_edges_that_it_does_not_name(make_config, load, tmp_path):
    config = make_config(netgenerate=["-L", "2", "--turn-lanes", "1", "--turn-lanes.length", "40"])
    (tmp_path / "c.csv").write_text("from,to,count\nleft0A0,A0top0,120\n")
    routes = [edges[:3] for _, edges in made(load(config, counts=tmp_path / "c.csv"))]
    assert routes == [["left0A0", "left0A0.160.00", "A0top0"]] * 10


@pytest.mark.parametrize("counts", ["counts.csv", None])
def test_made_cars_keep_off_a_turn_for_buses(load, tool, counts):
    case = CASES / "bus-only-turn"
    scenario = load(case / "n.net.xml", counts=counts and case / counts, end=300)
    assert not any(("CE", "EF") in pairwise(edges) for _, edges in made(scenario))
    assert not counts or len(made(scenario)) == 60
    tool("sumo", "-n", scenario.net, "-r", scenario.routes[0], "--no-step-log")


def test_a_row_that_is_commented_out_is_left_out_with_a_note(tiny_config, load, tmp_path):
    (tmp_path / "c.csv").write_text("from,to,count\nleft0A0,A0B0,120\n#left0A0,A0top0,600\n")
    scenario = load(tiny_config, counts=tmp_path / "c.csv")
    assert len(made(scenario)) == 10
    assert any(note.startswith("c.csv:3: ") for note in scenario.notes)


@pytest.mark.parametrize(
    "content",
    [
        b"from,to,begin,end,count\n-1#0,\xc3\xa9,25200,26100,1234.5\n",
        "Site 4, 3 May;;\r\n\r\nFrom;To;Start;End;Vehicles\r\n'-1#0;é;07:00;07:15;1.234,5\r\n;;;;\r\nTotal;;;;9".encode(
            "cp1252"
        ),
        'sep=,\nCount,To edge,From edge,Begin (s),End (s)\n"1,234.5", é ,-1#0,7:00:00 AM,7:15:00 AM\n'.encode(
            "utf-8-sig"
        ),
        "from\tto\tbegin\tend\tveh/h\n-1#0\té\t7:00\t7:15\t4\u00a0938\n".encode("utf-16"),
    ],
)
def test_a_sheet_reads_the_same_however_it_was_saved(tmp_path, content):
    (tmp_path / "c.csv").write_bytes(content)
    faults = Faults()
    (count,) = read_counts(tmp_path / "c.csv", faults)
    assert (count.edges, count.vehicles, count.span, faults.lines) == (("-1#0", "é"), 1234.5, (25200, 26100), [])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CSV.replace(",100", ",1.200"), "c.csv:2: '1.200' may have decimals or a thousands separator"),
        (CSV.replace(",100", ",12,5"), "c.csv:2: has more cells than the header"),
        (CSV.replace(",100", ",-4"), "c.csv:2: a count of -4"),
        (CSV.replace(",100", ","), "c.csv:2: has nothing under 'count'"),
        (CSV.replace("A0top0", "A0top"), "c.csv:3: g.net.xml has no edge 'A0top' (closest: 'A0top0')"),
        (CSV.replace("A0top0", "B0top1"), "c.csv:3: a car cannot turn from 'left0A0' to 'B0top1'"),
        (CSV + "left0A0,A0B0,25500,26000,3\n", "c.csv:12: this turn is already counted for that time at c.csv:2"),
        (CSV.partition("\n")[2], "has no header row"),
        (CSV, "no vehicle was counted in the window from 0 s to 300 s; vehicles were counted from 25200 s to 27000 s"),
        ('<d><interval begin="0" end="9"><edgeRelation from="a" to="b" probability="1"/></interval></d>', "ratio"),
    ],
    ids=lambda value: "" if "\n" in value else value[:30],
)
def test_bad_counts_are_refused_with_their_line(tiny_config, refusal, tmp_path, text, message):
    (tmp_path / "c.csv").write_text(text)
    assert message in refusal(tiny_config, counts=tmp_path / "c.csv")
