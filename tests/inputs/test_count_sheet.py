"""A count sheet is read as its author meant it, or refused with the cause."""

from pathlib import Path

import pytest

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
    ],
)
def test_users_sheets(name, expected):
    assert extent(read(CASES / name)) == expected


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("excel-name-error.csv", "csv:2: the cell under 'From' holds '#NAME\\?'"),
        ("per-day.csv", "a day's total says nothing of its hours"),
        ("time-column.csv", "'Time' holds times"),
        *((name, "no header row") for name in ("classes.csv", "tmc-wide.csv", "tmc-export.csv", "tmc-two-headers.txt")),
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
        (HEADER + rows("3/4/25 7:00;3/4/25 7:15, 3/5/25 7:15;3/5/25 7:30"), "several dates"),
        (HEADER + rows("2025-03-04 0:00;2025-03-11 0:00"), "give one day"),
        (f"day;{HEADER}|Mon;a;b;7:00;7:15;1|;a;b;7:15;7:30;1|Tue;a;b;7:30;7:45;1", "c.csv:4: .* several dates"),
        (f"{HEADER}|4 March|a;b;7:00;7:15;1|5 March|a;b;7:00;7:15;1", "several dates"),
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
        ("from;to;interval;count|a;b;7:00-7:15;5", "holds times"),
    ],
)
def test_what_cannot_be_known_is_refused(sheet, text, cause):
    with pytest.raises(InputError, match=cause):
        sheet(text)
