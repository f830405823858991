"""A sheet of measurements from the street is read as meant, or refused with the cause."""

import pytest
from xlsxwriter import Workbook

from sumo_lwre.inputs.load import load_scenario
from sumo_lwre.inputs.observed import read_observed
from sumo_lwre.model.errors import InputError

HEADER = "measure,at,to,movement,value,unit\n"


@pytest.fixture(scope="module")
def arterial(example, tmp_path_factory):
    return load_scenario(example("arterial"), folder=tmp_path_factory.mktemp("out"))


@pytest.fixture
def read(arterial, tmp_path):
    def sheet(text, encoding="utf-8"):
        (tmp_path / "seen.csv").write_text(text, encoding=encoding)
        return read_observed(tmp_path / "seen.csv", arterial, print)

    return sheet


@pytest.mark.parametrize(
    ("row", "place", "value"),
    [
        ("travel time,A,D,,95,s", "Harbour Road eastbound, Mill Lane to Station Street", 95),
        ("Journey Time,Harbour Rd,,WB,1:35,", "Harbour Road westbound, Station Street to Mill Lane", 95),
        ("travel time,C,Harbour Rd & Mill Ln,,1.5,min", "Harbour Road westbound, Park Row to Mill Lane", 90),
        ("queue,B,,eastbound left,100,ft", "EBL at Harbour Road / School Street (B)", 30.48),
        ("mean queue,B,,NB,4 veh,", "NB at Harbour Road / School Street (B)", 30),
        ('saturation flow,A,,EBT,"1,750",veh/h', "EBT at Harbour Road / Mill Lane (A)", 1750),
    ],
)
def test_a_row_is_read_in_our_units(read, row, place, value):
    (found,) = read(HEADER + row)
    assert (found.place, found.value) == (place, pytest.approx(value))


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("speed,A,D,,40,km/h", "seen.csv:2: the measure 'speed' is not travel time"),
        ("travel time,A,D,,01:35:00,", "a spreadsheet takes 1:35 for hours"),
        ("travel time,A,D,,1.5,", "is its unit right"),
        ("travel time,Harbour Road,,,95,s", "runs eastbound and westbound"),
        ("travel time,A,D,WB,95,s", "runs eastbound"),
        ("queue,B,,EBT,12,", "needs the unit m, ft or veh"),
        ("queue,B,,EBT,12 m,ft", "but its unit is given as 'ft'"),
        ("queue,B,,,12,m", "has the approaches NB, EB, SB, WB"),
        ("queue,B,,NEB,12,m", "'NEB' is not one of them"),
        ("queue,Z,,EB,12,m", "has no signal 'Z'"),
        ("queue,B,,EB,1.200,m", "decimals or a thousands separator"),
        ("queue,B,,EB,,m", "has no 'value'"),
        ("saturation flow,A,,EBT,3500,veh/h", "for one lane"),
        ("saturation flow,A,,EBT,1,750,veh/h", "more cells than the header"),
        ("", "no measurement under it"),
    ],
)
def test_a_fault_names_its_row_and_cause(read, row, reason):
    with pytest.raises(InputError) as refusal:
        read(HEADER + row)
    assert reason in str(refusal.value)


def test_drives_are_averaged_however_the_sheet_was_saved(read, arterial, tmp_path):
    rows = [["Survey of 4 March"], ["From", "To", "Measure", "Value (s)"], ["A", "D", "travel time", 90]]
    rows += [["A", "D", "travel time", 101]]
    with Workbook(tmp_path / "seen.xlsx") as book:
        page = book.add_worksheet()
        for number, row in enumerate(rows):
            page.write_row(number, 0, row)
    text = "\r\n".join(";".join(map(str, row)) for row in rows)
    for (found,) in (read(text, "utf-16"), read_observed(tmp_path / "seen.xlsx", arterial, print)):
        assert (found.value, found.samples) == (95.5, 2)
