"""A count sheet is read as its author meant it, or refused with the cause."""

import datetime
from pathlib import Path

import pytest
import xlsxwriter

from sumo_lwre.inputs.counts.table import read_counts
from sumo_lwre.inputs.faults import Faults
from sumo_lwre.model.errors import InputError

CASES = Path(__file__).parents[1] / "cases" / "counts"
HEADER = "from;to;begin;end;count"


def read(path):
    faults = Faults()
    counts = read_counts(path, faults)
    faults.check()
    return counts


def clock(seconds):
    return f"{seconds // 3600:.0f}:{seconds % 3600 / 60:02g}"


def extent(counts):
    """Such as `7:00-8:00 455`."""
    times = [time for count in counts for time in count.span or ()]
    return (f"{clock(min(times))}-{clock(max(times))} " if times else "") + f"{sum(c.vehicles for c in counts):g}"


@pytest.fixture
def sheet(tmp_path):
    def write(text):
        (tmp_path / "c.csv").write_text(text.replace("|", "\n"), encoding="utf-8")
        return read(tmp_path / "c.csv")

    return write


def rows(times):
    """One vehicle in each of the intervals, which commas divide."""
    return "".join(f"|a;b;{interval};1" for interval in times.split(", "))


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("hhmm.csv", "7:00-8:00 455"),
        ("flow-per-15min.csv", "7:00-7:15 147"),
        ("minutes.csv", "0:00-2:00 930"),
        ("pm-on-end.csv", "16:00-16:15 112"),
        ("datetime.csv", "7:00-7:15 112"),
        ("hourly-total.csv", "7:00-7:15 112"),
        ("time-column.csv", "7:00-7:30 232"),
        ("tmc-wide.csv", "7:00-7:30 679"),
        ("tmc-export.csv", "7:00-7:30 655"),
        ("tmc-two-headers.txt", "16:00-16:10 313"),
    ],
)
def test_users_sheets(name, expected):
    assert extent(read(CASES / name)) == expected


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("excel-name-error.csv", "csv:2: the cell under 'From' holds '#NAME\\?'"),
        ("per-day.csv", "a day's total says nothing of its hours"),
    ],
)
def test_users_sheets_that_are_refused(name, cause):
    with pytest.raises(InputError, match=cause):
        read(CASES / name)


TIMES = {
    "7:00-7:30 2": [
        "700;715, 715;730",
        '="0700";="0715", 0715 hrs;0730 hrs',
        "070000;071500, 071500;073000",
        "07.00;07.15, 07.15;07.30",
        "7;7,15, 7,15;7,3",
        "7;7.25, 7.25;7.5",
        "7h;7h15, 7 h 15;7h30",
        "7.00 Uhr;7.15 Uhr, 7.15.00;7.30.00",
        "0.291666667;0.302083333, 0.302083333;0.3125",
        "0,292;0,302, 0,302;0,313",
        "45720.29167;45720.30208, 45720.30208;45720.3125",
        "25200;26100, 26100.0;27000.0",
        "7am;7.15 a.m., 715 AM;7:30",
        "2025-03-04T07:00:00+01:00;2025-03-04T07:15:00+01:00, 2025-03-04 07:15;7:30",
        "Tue 4 Mar 2025 7:00;4-Mar-25 7:15, 04.03.2025 07:15;4.3.2025 07:30",
    ],
    "16:00-17:00 2": [
        "1600;1630, 1630;1700",
        "16;16.3, 16.3;17",
        "4:00 PM;4:30, 4:30;5:00",
        "4:00;4:30, 4:30;5 pm",
        "4;4:30 PM, 16:30;17:00",
    ],
    "7:30-8:00 2": ["450;465, 465;480"],
    "7:00-9:00 2": ["7;8, 8;9", "700;800, 800;900"],
    "11:45-12:15 2": ["11:45;12:00 PM, noon;12:15", "11:45 AM;12:00, 12:00;12:15"],
    "12:45-13:15 2": ["12:45;1:00 PM, 1:00;1:15"],
    "23:45-24:15 2": [
        "23:45;0:00, 0:00;0:15",
        "2345;0000, 0000;0015",
        "11:45;12:00 AM, 12:00;12:15 AM",
        "3/4/2025 23:45;3/5/2025 0:00, 3/5/2025 0:00;3/5/2025 0:15",
    ],
    "0:00-0:30 2": ["0;900, 900;1800", "0;15, 15;30", "0 min;15 min, 900s;0.5h"],
    "0:15-0:45 2": ["900;1800, 1800;2700"],
    "0:00-0:05 3": ["0;100, 100;200, 200;300"],
}


@pytest.mark.parametrize(("expected", "times"), [(key, times) for key, each in TIMES.items() for times in each])
def test_ways_to_write_times(sheet, expected, times):
    assert extent(sheet(HEADER + rows(times))) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("from;to;begin_min;end_min;count|a;b;600;900;5", "10:00-15:00 5"),
        ("from;to;begin [s];end;count|a;b;600;900;5", "0:10-0:15 5"),
        ("from;to;start (hhmm);end (hhmm);count|a;b;600;900;5", "6:00-9:00 5"),
        ("from;to;start (h);end (h);count|a;b;7.5;8.5;5", "7:30-8:30 5"),
        ("from;to;start (mm:ss);end (mm:ss);count|a;b;15:00;30:00;5", "0:15-0:30 5"),
        ("from;to;start (PM);end (PM);count|a;b;4:00;4:15;5", "16:00-16:15 5"),
        (f"{HEADER};AM/PM|a;b;7:00;7:15;5;AM|a;b;4:00;4:15;5;PM", "7:00-16:15 10"),
        (f"PM peak|{HEADER}|a;b;4:00;4:15;5", "16:00-16:15 5"),
        (f"Printed 3:45 PM|{HEADER}|a;b;7:00;7:15;5", "7:00-7:15 5"),
        (f"{HEADER}|AM|a;b;7:00;7:15;5|PM|a;b;4:00;4:15;5", "7:00-16:15 10"),
        ("from;to;begin;end;flow|;;min;min;veh/5min|a;b;0;15;5", "0:00-0:15 15"),
        ("from;to;begin;end;flow (veh/min)|a;b;7:00;7:15;2", "7:00-7:15 30"),
        ("from;to;begin;end;flow (veh)|a;b;7:00;7:15;8", "7:00-7:15 8"),
        ("from;to;begin;end;flow|a;b;7:00;7:15;8", "7:00-7:15 2"),
        ("from;to;begin;end;hourly volume|a;b;7:00;7:15;8", "7:00-7:15 2"),
        ("from;to;begin;end;vehicles per hour|a;b;7:00;7:15;8", "7:00-7:15 2"),
        (f"{HEADER};unit|a;b;7:00;7:15;8;veh/h", "7:00-7:15 2"),
        ("from;to;15-min count|a;b;8", "32"),
        ("from;to;count (AM peak, 2024)|a;b;8", "8"),
        ("Counted 7:30-8:30|from;to;count|a;b;8", "8"),
        (f"site;{HEADER}|#1;a;b;7:00;7:15;5|#2;c;d;7:00;7:15;5|# rain, from 7:10", "7:00-7:15 10"),
        (f"share;{HEADER}|#DIV/0!;a;b;7:00;7:15;5|1;a;b;Total;;5", "7:00-7:15 5"),
        (f"date;{HEADER}|3/4/25;a;b;7:00;7:15;5|3/5/25;c;d;7:00;7:15;5", "7:00-7:15 10"),
    ],
)
def test_headings_and_other_rows(sheet, text, expected):
    assert extent(sheet(text)) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (HEADER + rows("600;900"), "may be seconds or clock times"),
        (HEADER + rows("420;435"), "may be clock times or minutes"),
        (HEADER + rows("7.50;8.50"), "may be clock times or hours"),
        (HEADER + rows("0.29;0.31"), "fit no one notation"),
        (HEADER + rows("12:45;1:00"), "write AM and PM"),
        (HEADER + rows("4:00;4:15 PM, 6:00;6:15"), "c.csv:3: '6:00' may be AM or PM"),
        (HEADER + rows("7:75;8:00"), "'7:75' is not a time"),
        (HEADER + rows("2025-03-04 0:00;2025-03-11 0:00"), "give one day"),
        (f"{HEADER}|a;b;7:00;7:15;#N/A", "under 'count' holds '#N/A'"),
        (f"{HEADER}|a;#¿NOMBRE?;7:00;7:15;1", "under 'to' holds"),
        ("begin;end;from;to;count|#####;7:15;a;b;1", "under 'begin' holds"),
        (f"site;{HEADER}|x;a;b;7:00;7:15;5|#x;c;d;7:00;7:15;5", "may be a label or begin a comment"),
        ("from;to;AADT|a;b;5400", "a day's total"),
        ("from;to;begin;end;count (24 h)|a;b;7:00;8:00;5400", "a day's total"),
        ("from;to;flow (veh/h/lane)|a;b;5", "not understood"),
        ("from;to;volume (%)|a;b;5", "not understood"),
        ("15 minute counts|from;to;count|a;b;5", "not per hour"),
        ("from;to;count (7:00-7:15)|a;b;5", "not per hour"),
        ("from;to;hour;count|a;b;7;5", "holds times"),
        ("from;to;time;count|a;b;7:00;5", "stands alone"),
        ("time;NBL;NBT|7:00;1;2|16:00;1;2", "stands alone"),
        ("time;NBL;NBT|7:00;1;2|7:l5;1;2", "'7:l5' is not a time"),
        ("time;NBL;NBT|7:00;1;2|7:15;1", "fewer cells"),
        ("time;NBL;NBT|7:00;1;2|7:15;1;#REF!", "under 'NBT' holds"),
        ("time;NBL;NBL;NBT|7:00;1;2;3", "two columns for 'NBL'"),
        ("time;L;T;R|7:00;1;2;3", "turns without a direction"),
        (";North;;South;|time;L;T;L;T|7:00;1;2;3;4", "may be the arm or the way of travel"),
        ("Northbound;Southbound;Eastbound|time;L;T;T;R|7:00;1;2;3;4", "which columns each direction heads"),
    ],
)
def test_what_cannot_be_known_is_refused(sheet, text, cause):
    with pytest.raises(InputError, match=cause):
        sheet(text)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (HEADER + rows("3/4/25 7:00;3/4/25 7:15, 3/5/25 7:15;3/5/25 7:30"), ["3/4/25", "3/5/25"]),
        (f"day;{HEADER}|Mon;a;b;7:00;7:15;1|;a;b;7:15;7:30;1|Tue;a;b;7:30;7:45;1", ["Mon", "Mon", "Tue"]),
        (f"{HEADER}|4 March|a;b;7:00;7:15;1|5 March|a;b;7:00;7:15;1", ["4 March", "5 March"]),
        ("Date: 3/4/2025|Printed 3/9/2025|time;NBL;NBT|7:00;1;2|7:15;1;2", ["3/4/2025"] * 4),
        ("date;time;NBL;NBT|3/4/25;23:45;1;2|3/5/25;0:00;1;2", ["3/4/25"] * 4),
    ],
)
def test_each_count_has_its_date(sheet, text, expected):
    assert [count.date for count in sheet(text)] == expected


@pytest.mark.parametrize(
    ("expected", "times"),
    [
        ("7:00-8:15 5", "700 715 730 745 800"),
        ("7:00-7:30 2", '="0700" ="0715"'),
        ("7:00-7:30 2", "0.291666667 0.302083333"),
        ("7:00-7:30 2", "25200 26100"),
        ("7:00-7:30 2", "7:00-7:15 7:15-7:30"),
        ("7:00-7:30 2", "0700-0715 0715-0730"),
        ("7:00-9:00 2", "7am 8am"),
        ("12:30-13:15 3", "12:30 12:45 1:00"),
        ("7:00-16:30 4", "7:00 7:15 4:00 4:15"),
        ("16:00-16:45 3", "4:00PM 4:15 4:30"),
        ("23:45-24:15 2", "11:45PM 12:00AM"),
        ("3:00-6:30 5", "3:00 4:00 5:00 6:00 6:15"),
    ],
)
def test_a_start_alone_lasts_until_the_next(sheet, expected, times):
    counts = sheet("Time;NBL;NBT" + "".join(f"|{time};1;0" for time in times.split()))
    assert extent(counts) == expected
    assert len({count.span for count in counts}) == len(times.split())
    assert all(end - begin in (900, 3600) for count in counts for begin, end in [count.span])


def movements(counts):
    """Such as `NBL 1, NBT 2 truck`, for the first interval."""
    first = (count for count in counts if count.span == counts[0].span and count.counted)
    return ", ".join(f"{count.movement.code} {count.vehicles:g} {count.kind}".strip() for count in first)


FOUR = "NBL 1, NBT 2, SBL 3, SBT 4"
LAYOUTS = [
    ("Start;NB Left;NB Thru;SB_L;SouthboundThrough|7:00;1;2;3;4", FOUR),
    ("Time ending;NBL;NBT;NB Total;NB Peds;SBL;SBT;Total|7:15;1;2;3;9;3;4;10|Total;1;2;3;9;3;4;10|PHF;1;1", FOUR),
    (";Northbound;;Southbound;|Time;L;T;L;T|7:00;1;2;3;4", FOUR),
    ("Time;;Northbound;;;Southbound;;|;L;T;Total;L;T;Total;Total|7:00;1;2;3;3;4;7;10", FOUR),
    (";NB;NB;SB;SB|Time;Left;Thru;Left;Thru|7:00;1;2;3;4", FOUR),
    (";Mill Lane From South;;Mill Lane From North;|Time;Left;Thru;Left;Thru|7:00;1;2;3;4", FOUR),
    (";NORTHBOUND;;SOUTHBOUND;|;NL;NT;SL;ST|7:00 AM;1;2;3;4", FOUR),
    (
        "Leg;South;;;;North;;;|Direction;Northbound;;;;Southbound;;;|"
        "Start Time;Left;Thru;App Total;Peds CW;Left;Thru;App Total;Peds CW;Int Total|7:00;1;2;3;8;3;4;7;8;10|"
        "% Approach;33;67;;;43;57;;;|Lights;1;2;3;;3;4;7;;10",
        FOUR,
    ),
    (";EB;;WB;;NB;|Time;T;R;L;T;L;R|7:00;1;2;3;4;5;6", "EBT 1, EBR 2, WBL 3, WBT 4, NBL 5, NBR 6"),
    ("Time;Direction;Left;Thru|7:00;NB;1;2|;SB;3;4", FOUR),
    ("Time;Direction;Movement;Volume|7:00;Northbound;Left;1|7:00;NB;Thru;2|7:00;SB;L;3|7:00;;SBT;4", FOUR),
    ("From;To;NBL;NBT;SBL;SBT|7:00;7:15;1;2;3;4", FOUR),
    ("Time;NBU;NBL;NBT;NBR;NEL|7:00;1;*;-;;5", "NBU 1, NEBL 5"),
    ("time;nb_cars_l;nb_truck_l;s_appr_bus_t|7:00;1;2;3", "NBL 1 car, NBL 2 truck, NBT 3 bus"),
    (";NB;;;|;Left;;Thru;|Time;Cars;HGV;Cars;HGV|7:00;1;2;3;4", "NBL 1 car, NBL 2 hgv, NBT 3 car, NBT 4 hgv"),
    (";NB;;;|;Cars;;Buses;|Time;L;T;L;T|7:00;1;2;3;4", "NBL 1 car, NBT 2 car, NBL 3 bus, NBT 4 bus"),
    (
        "Time;Class;NBL;NBT|7:00;Lights;1;2|;Pedestrians;7;7|;Buses;3;4",
        "NBL 1 light, NBT 2 light, NBL 3 bus, NBT 4 bus",
    ),
    ("Time;NBL;NBT|7:00;1;2|Peak hour begins at 7:00|7:00;1;2", "NBL 1, NBT 2"),
]


@pytest.mark.parametrize(("text", "expected"), LAYOUTS)
def test_layouts_of_turning_movements(sheet, text, expected):
    counts = sheet(f"15 minute counts|{text}")
    assert (movements(counts), counts[0].span) == (expected, (25200, 26100))


def test_a_title_names_the_junction_of_the_rows_below(sheet):
    table = "Time;NBL;NBT|7:00;1;2|7:15;1;2"
    counts = sheet(f"Oak St & Elm St|{table}|PM peak|Time;NBL;NBT|4:00;1;2|4:15;1;2|Oak St & Ash St|{table}")
    found = [(count.movement.junction.name, clock(count.span[0])) for count in counts[::4]]
    assert found == [("Oak St & Elm St", "7:00"), ("Oak St & Elm St", "16:00"), ("Oak St & Ash St", "7:00")]


def test_a_workbook_is_read_as_its_cells_show(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "c.xlsx") as book:
        book.add_worksheet("Notes").write(0, 0, "Dry")
        for tab, vehicles in (("Cars", 10), ("Trucks", 1)):
            page = book.add_worksheet(tab)
            page.merge_range(1, 2, 1, 3, "Northbound")
            page.write_row(2, 0, ["Date", "Time", "L", "T"])
            for row, minute in ((3, 0), (4, 15)):
                page.write_datetime(row, 0, datetime.date(2025, 3, 4), book.add_format({"num_format": "d.m.yy"}))
                page.write_datetime(row, 1, datetime.time(16, minute), book.add_format({"num_format": "h:mm AM/PM"}))
                page.write_row(row, 2, [vehicles, 2 * vehicles])
    counts = read(tmp_path / "c.xlsx")
    assert (extent(counts), {count.date for count in counts}) == ("16:00-16:30 66", {"2025-03-04"})
    assert movements(counts) == "NBL 10 car, NBT 20 car, NBL 1 truck, NBT 2 truck"


@pytest.mark.parametrize("name", ["workbook.xlsx", "workbook.xls"])
def test_a_users_workbook_is_as_its_rows_saved_as_csv(name):
    book, text = (read(CASES / file) for file in (name, "workbook.csv"))
    assert [count[1:] for count in book] == [count[1:] for count in text]


def test_a_broken_or_vast_workbook_is_refused(tmp_path):
    (tmp_path / "c.xlsx").write_bytes((CASES / "workbook.xlsx").read_bytes()[:900])
    with pytest.raises(InputError, match="cannot be read as a workbook"):
        read(tmp_path / "c.xlsx")
    with xlsxwriter.Workbook(tmp_path / "c.xlsx") as book:
        book.add_worksheet().write(1_000_000, 16_000, 1)
    with pytest.raises(InputError, match="spans more than the limit"):
        read(tmp_path / "c.xlsx")
