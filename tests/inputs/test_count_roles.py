"""Every number on a count sheet is a count, a total that is checked or known to be neither, or the sheet is refused."""

import csv
import re
from collections import Counter
from pathlib import Path

import pytest
import sheet_layouts

from sumo_lwre.inputs.counts.answers import Answers
from sumo_lwre.inputs.counts.ledger import Ledger
from sumo_lwre.inputs.counts.table import read_counts
from sumo_lwre.inputs.faults import Faults
from sumo_lwre.model.errors import InputError

CASES = Path(__file__).parents[1] / "cases" / "counts"
TYPED = [block.split("\n", 1) for block in (CASES / "typed-sheets.txt").read_text("utf-8").split("\n=== ")[1:]]


def read(path, *answers):
    """Return the counts, and the ledger with all that was said of them."""
    ledger = Ledger(Faults(), Answers(answers))
    counts = read_counts(path, ledger.faults, ledger)
    ledger.faults.check()
    ledger.answers.check_used()
    return counts, ledger


def extent(counts):
    times = [time for count in counts for time in count.span or ()]
    clocks = [f"{time // 3600:.0f}:{time % 3600 / 60:02g}" for time in (min(times), max(times))] if times else []
    return f"{'-'.join(clocks)} {sum(count.vehicles for count in counts):g}".strip()


def by_movement(counts):
    sums = Counter()
    for count in counts:
        sums[count.movement.code + count.kind] += count.vehicles
    return sums


@pytest.fixture
def sheet(tmp_path):
    def write(text):
        if text.startswith("--- "):
            tabs = (tab.split("\n") for tab in f"\n{text}".split("\n--- ")[1:])
            rows = {name: (list(csv.reader(lines)), []) for name, *lines in tabs}
            return sheet_layouts.write_workbook(tmp_path / "c.xlsx", rows)
        (tmp_path / "c.csv").write_text(text.replace("|", "\n").replace("\N{BROKEN BAR}", "|"), encoding="utf-8")
        return tmp_path / "c.csv"

    return write


def test_generated_layouts_are_read_exactly_or_refused(tmp_path):
    seeds, refused = range(150), []
    for seed in seeds:
        path, truth = sheet_layouts.write(seed, tmp_path)
        try:
            counts, ledger = read(path)
        except InputError:
            refused.append(seed)
            continue
        found = [((c.movement.code, *c.span, c.kind), c.vehicles) for c in counts if c.vehicles]
        assert sorted(found) == sorted(truth.items()), seed
        assert len({(count.movement.junction.name, count.date) for count in counts}) == 1, seed
        assert not [note for note in ledger.faults.notes if "the total in" in note], seed
    assert len(refused) <= len(seeds) / 10


@pytest.mark.parametrize(("title", "text"), TYPED, ids=[title.split()[0] for title, _ in TYPED])
def test_sheets_as_they_are_typed(sheet, refusal, title, text):
    _, expected, *details = title.split(" => ")
    if expected == "TWICE":
        assert "already counted" in refusal(CASES / "junction.net.xml", counts=sheet(text))
        return
    if expected == "REFUSE":
        with pytest.raises(InputError, match=r"c\.(csv|xlsx)"):
            read(sheet(text))
        return
    counts, ledger = read(sheet(text))
    facts = {f"{code}={vehicles:g}" for code, vehicles in by_movement(counts).items()}
    facts |= {f"J{len({c.movement.junction.name for c in counts})}", f"D{len({c.date for c in counts})}"}
    facts |= {word for count in counts for word in count.movement.street.split()}
    assert extent(counts) == expected
    assert set("".join(details).split()) <= facts
    assert not [note for note in ledger.faults.notes if "the total in" in note]


@pytest.mark.parametrize(
    ("name", "expected", "note"),
    [
        ("shared-lane-column.csv", "7:00-7:30 544", "100 vehicles of the shared lane EBTR are split into 80% EBT"),
        ("pm-peak-hour-table.csv", "7:00-16:30 312", ""),
        ("comment-total.csv", "7:00-7:45 234", "'Comments'"),
        ("hidden-tab.xlsx", "7:00-8:00 544", "hidden, and are skipped: 'Template'"),
        ("pm-padded.csv", "16:00-16:30 156", ""),
        ("pm-tab.xlsx", "7:00-17:00 1088", ""),
        ("pm-weather.csv", "7:00-7:30 156", ""),
        ("time-end.csv", "7:00-7:30 156", ""),
        ("summary-above-counts.csv", "7:00-7:30 526", "taken for a summary, and only checked"),
        ("unassigned-group.csv", "7:00-7:30 526", "630 unassigned vehicles are left out"),
        ("percent-column.csv", "7:00-7:30 156", "'HV %'"),
        ("peak-analysis.csv", "7:00-7:45 234", "2 rows of a summary repeat"),
        ("peak-row.csv", "7:00-8:00 312", ""),
        ("ped-table.xlsx", "7:00-8:00 544", "80 pedestrians are left out"),
        ("entry-leg-rows.csv", "7:00-7:30 274", "60 pedestrians are left out"),
    ],
)
def test_sheets_that_hold_more_than_counts(name, expected, note):
    counts, ledger = read(CASES / name)
    assert extent(counts) == expected
    assert note in " ".join(ledger.faults.notes)


def test_a_whole_day_with_a_summary_blanks_for_zeros_and_a_diagram():
    counts, ledger = read(CASES / "whole-day.xls")
    sums = by_movement(counts)
    assert (extent(counts), sums["NBT"], sums["EBU"]) == ("0:00-24:00 8048", 1824, 14)
    assert all(count.counted for count in counts)
    assert [re.sub(r".*: \d+ ", "", note) for note in ledger.faults.omissions] == ["unassigned vehicles are left out"]


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("rolling-hour.csv", "rolling hours that begin every 15 minutes, so they overlap"),
        ("formula.xlsx", "(?s)the formula in D2 was never calculated.*D5"),
        ("formula.xls", "the formula in C3 was never calculated"),
        ("formula.ods", "the formula in C3 was never calculated"),
        ("error.xls", "under 'NBT' holds '#REF!'"),
        ("far-cell.ods", "spans more than the limit"),
        ("far-cells.xls", "spans more than the limit"),
        ("many-tabs.xlsx", "spans more than the limit"),
    ],
)
def test_files_that_are_refused(name, cause):
    with pytest.raises(InputError, match=cause):
        read(CASES / name)


def test_formulas_that_were_calculated_are_read(tmp_path):
    import xlsxwriter

    with xlsxwriter.Workbook(tmp_path / "c.xlsx") as book:
        page = book.add_worksheet()
        page.write_row(0, 0, ["Time", "NBL", "NBT", "Total"])
        page.write_row(1, 0, ["7:00-7:15", 1, "", "=B2+C2"])
        page.write_formula(1, 2, "=2*3", value=6)
    assert extent(read(tmp_path / "c.xlsx")[0]) == "7:00-7:15 7"


@pytest.mark.parametrize(
    ("text", "question", "answer", "expected"),
    [
        ("Time,NBL,NBT,Slip|7:00,1,2,4|7:15,1,2,4", "numbers in D2, D3 .* D1=NBL", "D1=NBR", "7:00-7:30 14"),
        ("Time,NBL,NBT,Slip|7:00,1,2,4|7:15,1,2,4", "under 'Slip'", "slip=NB Right", "7:00-7:30 14"),
        ("Time,NBL,NBT,Slip|7:00,1,2,4|7:15,1,2,4", "skip=D", "skip=D", "7:00-7:30 6"),
        ("Time,NBL,NBT|7:00,1,2|7:15,1,2|Extra,4,4", "numbers in B4, C4 .* skip=4", "c.csv!skip=4", "7:00-7:30 6"),
        ("Time,NBL,NBT,Total|7:00,1,2,9|7:15,1,2,9", "D2 is 9, but .* up to 3", "totals=ignore", "7:00-7:30 6"),
        (",North,,South,|Time,L,T,L,T|7:00-7:15,1,2,3,4", "compass=arm", "compass=arm", "7:00-7:15 10"),
        ("Time,Approach,L,T|7:00-7:15,Arm A,1,2", ":2: 'Arm A' is not known", "Arm A=From South", "7:00-7:15 3"),
        ("Time,NBL,NBT|7:00,1,2", "interval=15min", "interval=10min", "7:00-7:10 3"),
        ("15 minute counts|NBL,NBT|1,2", "interval=15min", "interval=15min", "12"),
        ("Hourly volumes|Time,NBL,NBT|7:00,4,8|7:15,4,8", "unit=veh/h", "unit=veh/h", "7:00-7:30 6"),
        ("From,To,NBL,NBT|600,900,1,2", "times=clock", "times=minutes", "10:00-15:00 3"),
        ("Time;NBL;NBT|7:00-8:00;1.200;2", "decimal=point", "decimal=comma", "7:00-8:00 1202"),
    ],
)
def test_a_refusal_says_how_to_settle_it(sheet, text, question, answer, expected):
    with pytest.raises(InputError, match=question):
        read(sheet(text))
    assert extent(read(sheet(text), answer)[0]) == expected


def test_answers_overrule_what_would_be_assumed(sheet):
    path = sheet("Time,EBL,EBTR|4:00,1,10|4:15,,10")
    assert any("half=pm" in warning for warning in read(path)[1].faults.omissions)
    counts, _ = read(path, "half=pm", "stamp=end", "EBTR=70:30", "blanks=missing")
    assert (extent(counts), by_movement(counts)) == ("15:45-16:15 21", {"EBL": 1, "EBT": 14, "EBR": 6})
    assert [count.counted for count in counts].count(False) == 1


@pytest.mark.parametrize(
    ("answer", "cause"),
    [("year=2025", "settles nothing"), ("skip=Z", "settles nothing"), ("half=noon", "am or pm"), ("x", "KEY=VALUE")],
)
def test_an_answer_that_is_of_no_use_is_refused(sheet, answer, cause):
    with pytest.raises(InputError, match=cause):
        read(sheet("Time,NBL,NBT|7:00,1,2|7:15,1,2"), answer)


def test_a_shared_lane_divides_as_its_turns_own_columns(sheet):
    counts, _ = read(sheet("Time,EBT,EBTR,EBR|7:00-7:15,90,40,10"))
    assert by_movement(counts) == {"EBT": 126, "EBR": 14}


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("Time,NBL,NBT,Total|7:00,1,2,3|7:15,1,2,4|7:30,1,2,3", "D3 is 4, but the counts add up to 3"),
        ("Time,NBL,NBT|7:00,1,2|7:15,1,2|Total,2,5", "C4 is 5, but the counts add up to 4"),
        (",L,T|NB,2,7|Time,NBL,NBT|7:00,1,2|7:15,1,2", "C2 is 7, but the counts add up to 4"),
        ("from,to,begin,end,count|a,b,7:00,7:15,5|Total,,,,6", "E3 is 6, but the counts add up to 5"),
    ],
)
def test_a_slip_in_a_total_is_a_reason_for_doubt(sheet, text, warning):
    assert any(warning in sentence for sentence in read(sheet(text))[1].faults.omissions)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("Time,NBL,NBT|4:45,1,2|5:45,1,2|6:45,1,2", "read as before 6 in the morning"),
        ("Lane closed, PM only|Time,NBL,NBT|7:00,1,2|7:15,1,2", "is no label; for the afternoon"),
        ("Time,NBL,NBT|2025-03-04T12:00:00Z,1,2|2025-03-04T12:15:00Z,1,2", "the times are in UTC"),
    ],
)
def test_a_clock_that_may_not_be_the_streets_is_a_reason_for_doubt(sheet, text, warning):
    assert any(warning in sentence for sentence in read(sheet(text))[1].faults.omissions)


@pytest.mark.parametrize(
    "text",
    [
        "Time,NBL,NBT,South Crosswalk,Peds West,Total Peds|7:00-7:15,1,2,4,5,9",
        ",Northbound,,,Eastbound,|Time,L,Peds CW,Peds CCW,L,Peds|7:00-7:15,1,3,1,2,5",
        ",Northbound,,Pedestrians,,|Time,L,T,South,West,Total|7:00-7:15,1,2,4,5,9",
    ],
)
def test_pedestrians_go_by_the_leg_that_they_cross_and_their_total_is_not_added(sheet, text):
    _, ledger = read(sheet(text))
    assert by_movement(ledger.walkers.values()) == {"NBP": 4, "EBP": 5}
    assert (ledger.left_out, ledger.faults.omissions) == ({"pedestrians": 9}, [])
