"""What a Synchro file says is what the street has, however the file was saved."""

import csv
import io
import re
from dataclasses import replace

import pytest
import xlsxwriter
from synchro_example import UNSIGNALISED, Controller, elm_avenue, synchro_text

from sumo_lwre.inputs import limits
from sumo_lwre.model.errors import InputError
from sumo_lwre.street.sources import open_source
from sumo_lwre.street.utdf.reading import read_utdf
from sumo_lwre.street.utdf.table import parse_table
from sumo_lwre.street.utdf.timings import read_timings
from sumo_lwre.street.utdf.writing import write_timings

TEXT = synchro_text(elm_avenue())
TWO_PHASES = Controller([[{2: 40}, {6: 40}], [{4: 30}, {8: 30}]])


@pytest.fixture
def read(tmp_path):
    def street(content):
        (tmp_path / "am.csv").write_bytes(content.encode() if isinstance(content, str) else content)
        return read_utdf(tmp_path / "am.csv")

    return street


def test_the_example_is_what_its_script_writes(example):
    assert (example("arterial").parents[1] / "elm_avenue" / "elm-avenue.csv").read_text() == TEXT


def test_lanes_run_from_the_kerb_and_share_as_the_file_says(read):
    road = read(TEXT).roads["100-1"]
    assert (road.name, road.heading, road.speed) == ("Elm Avenue", "EB", pytest.approx(15.65, abs=0.01))
    assert [lane.exits for lane in road.lanes] == [("1-2", "1-201"), ("1-2",), ("1-301",)]
    assert [lane.storage for lane in road.lanes] == [None, None, pytest.approx(60.96)]


def test_a_movement_with_its_own_lane_may_share_another_and_only_some_lanes_are_bays(read, crossroads):
    changes = {"EBL": {"Lanes": 2, "StLanes": 1}, "EBT": {"Lanes": 2, "Shared": 3}, "EBR": {"Lanes": 1, "Storage": 100}}
    lanes = read(synchro_text([crossroads(TWO_PHASES, **changes)])).roads["100-1"].lanes
    left, through, right = "1-301", "1-101", "1-201"
    assert [set(lane.exits) for lane in lanes] == [{right}, {through, right}, {through, left}, {left}, {left}]
    assert [bool(lane.storage) for lane in lanes] == [True, False, False, False, True]


def test_right_turns_go_with_the_through_phase_on_red_or_past_the_signal(read, crossroads):
    changes = {"EBR": {"Allow RTOR": 0}, "NBR": {"Right Channeled": 1}, "SBR": {"PermPhase1": -1}}
    movements = read(synchro_text([crossroads(TWO_PHASES, **changes)])).junctions["1"].movements
    rights = [(own.permitted, own.turn_on_red, own.sign) for own in movements if own.turn == "R"]
    assert rights == [((), False, "yield"), ((), False, "free"), ((2,), False, None), ((6,), True, None)]


def test_volumes_have_their_growth_and_a_junction_of_zeros_was_not_counted(read, crossroads):
    grown = crossroads(TWO_PHASES, EBT={"Growth": 125, "HeavyVehicles": 10, "Volume": "*400"})
    zeros = replace(grown, lanes={column: {**cells, "Volume": 0} for column, cells in grown.lanes.items()})
    street = read(synchro_text([grown, zeros]))
    through = street.movements["100-1", "1-2"]
    assert (through.volume, through.heavy_share, through.peak_hour_factor) == (500, 0.1, 0.92)
    assert {movement.volume for movement in street.junctions["2"].movements} == {None}


def test_signs_stand_for_whole_approaches(read, crossroads):
    junction = replace(crossroads(None, NBT={"SignControl": 1}, SBT={"SignControl": 2}), kind=UNSIGNALISED)
    signs = {(own.approach, own.sign) for own in read(synchro_text([junction])).junctions["1"].movements}
    assert signs == {("201-1", "stop"), ("301-1", "yield"), ("100-1", "free"), ("101-1", "free")}


def test_a_metric_file_gives_the_same_street(read):
    feet, metres = read(TEXT), read(synchro_text(elm_avenue(), metric=True))
    assert metres.junctions["3"].position == pytest.approx(feet.junctions["3"].position, abs=0.5)
    assert metres.roads["2-3"].speed == pytest.approx(feet.roads["2-3"].speed, abs=0.15)
    assert metres.roads["2-3"].lanes[-1].storage == pytest.approx(feet.roads["2-3"].lanes[-1].storage)


@pytest.mark.parametrize("referenced_to", range(4))
def test_without_start_and_end_the_offset_places_the_cycle(read, crossroads, referenced_to):
    barriers = [[{2: 27, 1: 15}, {5: 14, 6: 28}], [{4: 38}, {8: 38}]]
    text = synchro_text([crossroads(Controller(barriers, start=61, referenced_to=referenced_to), lefts=(5, 1, 0, 0))])
    plan = read(re.sub(r"(?m)^(Start|End),.*\n", "", text)).controllers["1"]
    assert (plan.start, plan.cycle, [phase.number for phase in plan.phases]) == (61, 80, [2, 1, 5, 6, 4, 8])


def test_start_overrules_the_offset(read):
    assert read(TEXT.replace("Offset,2,75.0", "Offset,2,11.0")).controllers["2"].start == 75


def test_a_signal_without_phases_is_a_guess(read, crossroads):
    street = read(synchro_text([crossroads(TWO_PHASES), crossroads(None)]))
    assert [guess.subject for guess in street.guesses] == ["2"]
    assert street.notes == ("the signals '2' have no timing in the file, and get netconvert's guess",)


def saved(delimiter=",", *, decimal=".", quoting=csv.QUOTE_MINIMAL, encoding="utf-8", text=TEXT):
    """Return the file as a spreadsheet saves it: padded, and with whole numbers bare."""
    stream = io.StringIO()
    for row in csv.reader(text.splitlines()):
        cells = [re.sub(r"(?<=\d)\.(?=\d)", decimal, cell.removesuffix(".0")) for cell in row]
        csv.writer(stream, delimiter=delimiter, quoting=quoting).writerow(cells + [""] * (20 - len(cells)))
    return stream.getvalue().encode(encoding)


WAYS = {
    "padded": {"encoding": "utf-8-sig"},
    "continental": {"delimiter": ";", "decimal": ",", "encoding": "cp1252"},
    "quoted": {"decimal": ",", "quoting": csv.QUOTE_ALL},
    "unicode text": {"delimiter": "\t", "encoding": "utf-16"},
}


@pytest.mark.parametrize("way", WAYS)
def test_a_file_from_a_spreadsheet_is_read_and_written_in_its_own_way(read, way):
    text = TEXT.replace("Mill Lane", "Mühlweg")
    content, plain = saved(**WAYS[way], text=text), read(text)
    street = read(content)
    assert (street.junctions, street.roads, street.controllers) == (plain.junctions, plain.roads, plain.controllers)

    file, moved = parse_table("am.csv", content), replace(plain.controllers["2"], start=12.5)
    write_timings(file, [moved])
    assert list(read_timings(parse_table("am.csv", file.content)))[1] == moved
    old, new = (own.decode(WAYS[way].get("encoding", "utf-8")).splitlines() for own in (content, file.content))
    changed = [re.search(r"\w+", a)[0] for a, b in zip(old, new, strict=True) if a != b]
    assert changed == ["Offset", "Start", "End", "Yield", "Yield170"]


def test_columns_may_stand_in_any_order_and_names_have_any_spaces(read):
    rows = (",".join(row[::-1]) for row in csv.reader(TEXT.replace(" ", "\N{NO-BREAK SPACE}").splitlines()))
    street, plain = read("\n".join(rows)), read(TEXT)
    assert street.movements == plain.movements
    assert street.controllers == plain.controllers


def test_all_bad_cells_are_named_together(read):
    text = TEXT.replace("Volume,1,70,", "Volume,1,7O,").replace("Yellow,3,3.6,", "Yellow,3,,")
    lines = {
        row.split(",")[0]: n for n, row in enumerate(text.splitlines(), 1) if row.startswith(("Volume,1", "Yellow,3"))
    }
    with pytest.raises(InputError) as caught:
        read(text)
    assert caught.value.faults == (
        f"am.csv:{lines['Volume']}: Volume NBL: '7O' is not a number from 0 to 1e+06",
        f"am.csv:{lines['Yellow']}: Yellow D1: is missing, though the phase is in use",
    )


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("from,to,count\na,b,3\n", "is no combined UTDF file"),
        (TEXT.replace("Up ID,1,201,", "Up ID,1,999,"), "Up ID NB: node 999 is not under [Nodes]"),
        (TEXT + "Yellow,3,9\n", "gives Yellow of node 3 again"),
        (TEXT.replace("Up Node,2,", "Upstream,2,"), "Up Node: is missing among this node's records"),
        (TEXT[TEXT.index("[Lanes]") :], "--network"),
    ],
    ids=["counts", "unknown node", "row twice", "row missing", "no geometry"],
)
def test_a_file_that_cannot_be_built_says_why(read, content, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        read(content)


@pytest.mark.parametrize(("limit", "value"), [("SYNCHRO_NODES", 10), ("TABLE_BYTES", 1000)])
def test_size_is_limited(read, monkeypatch, limit, value):
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(InputError, match="limit"):
        read(TEXT)


def test_a_file_saved_as_a_workbook_is_the_same_street(read, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "am.xlsx", {"strings_to_numbers": True}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(csv.reader(TEXT.splitlines())):
            sheet.write_row(number, 0, row)
    street, plain = read(open_source(tmp_path / "am.xlsx", tmp_path).files["source.utdf.csv"]), read(TEXT)
    assert (street.junctions, street.roads, street.controllers) == (plain.junctions, plain.roads, plain.controllers)


def test_volumes_that_no_lane_could_carry_or_that_have_none_are_named(read, crossroads):
    closed = {"SBL": {"Lanes": 0}, "SBT": {"Lanes": 0}}
    notes = read(synchro_text([crossroads(TWO_PHASES, EBT={"Volume": 9000}, **closed)])).notes
    assert notes == (
        "the movements '1 SBL', '1 SBT', '1 SBR' have no lane, so their volumes are left out",
        "the movements '1 EBT' have more traffic than their lanes could ever carry",
        "the movements '1 EBR' lead onto a link without lanes, which is given some",
    )
