"""Counts find their turns on networks as maps give them: divided roads, driveways, footpaths and long ids."""

import math
import subprocess
from pathlib import Path

import pytest

from sumo_lwre.inputs.binaries import sumo_binary, sumo_environment
from sumo_lwre.inputs.ruled_signals import under_rules
from sumo_lwre.inputs.rules_file import read_rules
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.rules import Rules

CASES = Path(__file__).parents[1] / "cases" / "counts"
SIGNAL = "joinedS_" + "_".join(str(1234567890 + n) for n in range(12))
TYPES = """<types><type id="highway.primary" priority="9" numLanes="2"/><type id="highway.primary_link" priority="5"/>
<type id="highway.residential" priority="3"/><type id="highway.path" allow="pedestrian bicycle"/>
<type id="highway.service" priority="1" allow="delivery"/></types>"""
ORCHARD, QUAY, FERRY = "Orchard Road Northeast", "Quay Street Northeast", "Ferry Drive Northeast"
# Orchard Road's carriageways run east through a and c, and west through d and b. One signal controls all four.
NODES = {"a": (0, -10), "b": (0, 10), "c": (120, -10), "d": (120, 10), "w1": (-250, -10), "w2": (-250, 10)}
NODES |= {"e1": (350, -10), "e2": (350, 10), "fork": (-60, -10), "join": (0, -60), "s": (0, -250), "n": (0, 250)}
NODES |= {"ferry": (120, -250), "yard": (120, 80), "park": (-50, 70)}
ONE_WAY = [("w1 fork a c e1", ORCHARD, "primary"), ("e2 d b w2", ORCHARD, "primary"), ("fork join", "", "primary_link")]
TWO_WAY = [("s join a b n", QUAY, "residential"), ("ferry c d", FERRY, "residential")]
TWO_WAY += [("d yard", "", "service"), ("b park", "", "path")]
HEADER = "Intersection,NBL,NBT,NBR,SBL,SBT,SBR,EBL,EBT,EBR,WBL,WBT,WBR\n"
AT_QUAY = "Orchard Rd NE & Quay St NE,1,2,3,4,5,6,7,8,9,10,11,12\n"
AT_FERRY = "Ferry Dr @ Orchard Rd,1,2,3,4,5,6,7,8,9,10,11,12\n"


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    """Builds the network, turned clockwise by so many degrees."""
    folder = tmp_path_factory.mktemp("town")

    def build(degrees=25):
        if (net := folder / f"{degrees}.net.xml").exists():
            return net
        sin, cos = math.sin(math.radians(degrees)), math.cos(math.radians(degrees))
        signals = dict.fromkeys("abcd", f'type="traffic_light" tl="{SIGNAL}"')
        nodes = "".join(
            f'<node id="{name}" x="{x * cos + y * sin}" y="{y * cos - x * sin}" {signals.get(name, "")}/>'
            for name, (x, y) in NODES.items()
        )
        back = [(" ".join(reversed(line.split())), name, kind) for line, name, kind in TWO_WAY]
        edges = "".join(
            f'<edge id="{a}-{b}" from="{a}" to="{b}" name="{name}" type="highway.{kind}"/>'.replace('name=""', "")
            for line, name, kind in (*ONE_WAY, *TWO_WAY, *back)
            for a, b in zip(line.split(), line.split()[1:], strict=False)
        )
        for name, text in (("n", f"<nodes>{nodes}</nodes>"), ("e", f"<edges>{edges}</edges>"), ("t", TYPES)):
            (folder / f"{name}.xml").write_text(text)
        command = [sumo_binary("netconvert"), "-n", "n.xml", "-e", "e.xml", "-t", "t.xml", "-o", net]
        subprocess.run(command, cwd=folder, env=sumo_environment(), check=True, capture_output=True)
        return net

    return build


@pytest.fixture
def sheet(tmp_path):
    def write(text):
        (tmp_path / "c.csv").write_text(text)
        return tmp_path / "c.csv"

    return write


def ends(scenario, junction=0):
    """The node before and the node after each movement."""
    movements = scenario.counts.matches[junction].movements
    return {code: f"{edges[0].split('-')[0]} {edges[-1].split('-')[1]}" for code, edges in movements}


QUAY_TURNS = {"NBL": "join w2", "NBT": "join n", "NBR": "join c", "SBL": "n c", "SBT": "n join", "SBR": "n w2"}
QUAY_TURNS |= {"EBL": "fork n", "EBT": "fork c", "EBR": "w1 s", "WBL": "d join", "WBT": "d w2", "WBR": "d n"}


def test_two_junctions_of_one_signal_on_a_divided_road_need_no_help(load, town, sheet):
    scenario = load(town(), counts=sheet(HEADER + AT_QUAY + AT_FERRY))
    assert ends(scenario, 0) == QUAY_TURNS
    at_ferry = {"NBL": "ferry b", "NBR": "ferry e1", "EBT": "a e1", "EBR": "a ferry", "WBL": "e2 ferry", "WBT": "e2 b"}
    assert ends(scenario, 1) == at_ferry
    (left_out,) = (note for note in scenario.notes if "closed to cars" in note)
    assert "the 36 vehicles counted on NBT, SBL, SBT, SBR, EBL, WBR" in left_out
    assert "'d-yard', 'yard-d'" in left_out


def test_all_that_is_unclear_comes_in_one_run_with_a_file_that_settles_it(load, town, sheet, tmp_path):
    """One street is misspelt, the junction is diagonal, and another junction is off the map."""
    counts = sheet(HEADER + AT_QUAY.replace("Quay", "Quai") + AT_FERRY.replace("Ferry Dr @ Orchard", "Elm St & Oak"))
    with pytest.raises(InputError) as refused:
        load(town(44), counts=counts)
    *questions, advice = refused.value.faults
    assert sum("which junction" in fault for fault in questions) == 2
    assert any("which approaches" in fault for fault in questions)
    assert all(SIGNAL in fault and "..." not in fault for fault in questions)
    suggested = Path(advice.rpartition("--match ")[2])
    assert ends(load(town(44), counts=counts, match=suggested)) == QUAY_TURNS
    suggested.write_text(edited := suggested.read_text() + "Orchard Rd NE & Quai St NE:SBL = none\n")
    assert "SBL" not in ends(load(town(44), counts=counts, match=suggested))
    with pytest.raises(InputError, match=r"suggested-matches-2\.txt"):
        load(town(44), counts=counts)
    assert suggested.read_text() == edited


def test_street_names_do_for_ids_in_matches(load, town, sheet):
    counts = sheet(HEADER + AT_QUAY.replace("Orchard Rd NE & Quay St NE", "1042"))
    match = ["1042=Quay St & Orchard Rd", "Orchard / Quay:NB=Quay St"]
    assert ends(load(town(44), counts=counts, match=match)) == QUAY_TURNS


@pytest.mark.parametrize(
    ("rules", "timed"),
    [({}, "B"), ({"time_uncounted": True}, "ABCD"), ({"signals": ("A", "B")}, "AB"), ({"signal": {"D": {}}}, "BD")],
)
def test_a_signal_without_counts_is_timed_only_on_request(load, example, sheet, rules, timed):
    scenario = load(example("arterial").with_name("arterial.net.xml"), counts=sheet("Intersection,EBT,NBT\nB,50,5"))
    ruled = under_rules(scenario, Rules(**rules), "splits", print)
    assert "".join(signal.id for signal in ruled.signals if not signal.left_alone) == timed


def test_street_names_do_for_ids_in_rules(load, example, tmp_path):
    scenario, path = load(example("arterial")), tmp_path / "r.toml"
    path.write_text(
        '[[group]]\nsignals = ["Mill Ln & Harbour Rd", "C"]\n[signal."Harbour Rd / School St"]\nmin_green = 9'
    )
    rules = read_rules(path, scenario, signals="Station St at Harbour Rd,B")
    assert (rules.signals, rules.group[0].signals, list(rules.signal)) == (("D", "B"), ("A", "C"), ["B"])
    with pytest.raises(InputError, match="has no signal 'Harbour Road'"):
        read_rules(None, scenario, signals="Harbour Road")
