"""What was read from a count sheet is shown, and counts that look wrong are named."""

import csv
from pathlib import Path

import numpy as np
import pytest

import sumo_lwre
from sumo_lwre.report.peaks import peak_hour

CASES = Path(__file__).parents[1] / "cases" / "counts"
JUNCTION = CASES / "junction.net.xml"


def counted(scenario):
    return np.nansum(scenario.counts.volumes)


def warns(scenario, *parts):
    return any(all(part in warning for part in parts) for warning in scenario.omissions)


@pytest.fixture
def sheet(tmp_path):
    def write(text):
        (tmp_path / "c.csv").write_text(text.replace("|", "\n"), encoding="utf-8")
        return tmp_path / "c.csv"

    return write


def test_a_missing_interval_is_named_if_it_is_in_the_window(load):
    assert warns(load(JUNCTION, counts=CASES / "missing-interval.csv"), "no counts from 7:30 to 7:45")
    assert not load(JUNCTION, counts=CASES / "missing-interval.csv", end="7:30").omissions


def test_an_outage_is_left_out_of_the_mean(load):
    scenario = load(JUNCTION, counts=CASES / "dead-detector-day.csv")
    assert counted(scenario) == 1052
    assert warns(scenario, "7:15 to 7:45 on 2025-03-05", "outage")


def test_zeros_on_one_approach_are_suspect_only_amid_traffic(load, sheet):
    scenario = load(JUNCTION, counts=sheet("Time,EBT,NBT|7:00,40,3|7:15,0,2|7:30,40,0|7:45,40,4"))
    assert len(scenario.omissions) == 1
    assert warns(scenario, "approach EB from 7:15 to 7:30")


def test_a_street_in_the_heading_outranks_the_bearing(load):
    scenario = load(CASES / "skewed.net.xml", counts=CASES / "skewed.csv")
    (match,) = scenario.counts.matches
    streets = {(code[:2], scenario.roads.edges[edges[0]].name) for code, edges in match.movements}
    assert streets == {("NB", "Mill Lane"), ("SB", "Mill Lane"), ("EB", "High Street"), ("WB", "High Street")}


def test_running_totals_are_suspect(load, sheet):
    text = "Time,EBT,NBT|7:00,20,10|7:15,45,21|7:30,66,33|7:45,90,{}"
    assert warns(load(JUNCTION, counts=sheet(text.format(41))), "running totals")
    assert not load(JUNCTION, counts=sheet(text.format(30))).omissions


def test_a_tab_that_is_no_junction_is_not_dropped_in_silence(load, sheet):
    counts = sheet("Intersection,EBT,NBT|High St & Mill Lane,40,3|Tractors,4,1")
    assert warns(load(JUNCTION, counts=counts), "'Tractors' match no junction", "--match 'Tractors=A'")


def test_neighbours_that_disagree_are_named(load, example, sheet):
    net = example("arterial").with_name("arterial.net.xml")
    text = "Intersection,EBT,EBR,NBR|A,500,10,20|B,{},10,5"
    assert warns(load(net, counts=sheet(text.format(150)), end=300), "520 veh/h enter 'A_B' but 160")
    assert not load(net, counts=sheet(text.format(470)), end=300).omissions


def test_days_of_the_week_need_a_year(load, refusal):
    counts = CASES / "no-year.csv"
    assert "--read-as year=" in refusal(JUNCTION, counts=counts, dates="weekdays")
    assert counted(load(JUNCTION, counts=counts, dates="weekdays", read_as={"year": 2025})) == 500


def test_a_date_may_have_its_day_or_its_month_first(load, refusal, sheet):
    counts = sheet("Date,Time,EBT,NBT|3/8/2025,7:00-7:15,4,3")  # a Saturday in March, or a Sunday in August
    assert "order=dmy" in refusal(JUNCTION, counts=counts, dates="sat")
    assert counted(load(JUNCTION, counts=counts, dates="sat", read_as="order=mdy")) == 7


def test_a_note_says_how_a_class_was_joined_with_all_vehicles(load):
    scenario = load(JUNCTION, counts=CASES / "bicycle-tab.xlsx")
    assert counted(scenario) == 544
    assert any("'bicycle' are taken as part of those of all vehicles" in note for note in scenario.notes)
    assert counted(load(JUNCTION, counts=CASES / "bicycle-tab.xlsx", read_as="classes=apart")) == 592


@pytest.mark.parametrize(
    "counts",
    [
        CASES / "dead-detector-day.csv",
        CASES / "entry-leg-rows.csv",
        "Time,EBT,NBT,NBL|11:45 PM,11.125e0,3,*|12:00 AM,9,2,*",
        "from,to,count,trucks|west_A,A_east,50,5",
    ],
    ids=["dates", "classes", "midnight", "no times"],
)
def test_the_plain_table_reads_back_to_the_same_demand(load, sheet, counts):
    first = load(JUNCTION, counts=counts if isinstance(counts, Path) else sheet(counts), warm_up=0)
    again = load(JUNCTION, counts=first.counts.table, warm_up=0)
    # A route file that differs from one in the folder would have got another name.
    assert (again.routes, again.days) == (first.routes, first.days)


def test_a_corrected_table_is_kept_and_its_text_stays_text(load, sheet):
    table = load(JUNCTION, counts=sheet("Date,Time,EBT,NBT|@today,7:00-7:15,40,3")).counts.table
    assert next(csv.DictReader(table.read_text("utf-8-sig").splitlines()))["date"] == "'@today"
    table.write_text(corrected := table.read_text("utf-8").replace(",40,", ",50,"), "utf-8")
    assert counted(load(JUNCTION, counts=table)) == 53
    assert table.read_text("utf-8") == corrected


def test_the_peak_hour_is_the_busiest_without_a_gap():
    times, volumes = 900.0 * np.arange(9), np.array([[10, 20, 40, 30, 30, np.nan, 90, 90]]).T
    assert list(peak_hour(times, volumes).values()) == [900, 120, 120 / 160]
    assert peak_hour(4 * times, volumes)["peak_hour_factor"] is None


def test_inspect_sums_up_each_junction(sheet, tmp_path):
    counts = sheet("Time,EBT,NBT,Peds|4:00,4,1,2|4:15,8,2,2|4:30,4,1,2|4:45,4,1,2")
    found = sumo_lwre.inspect(JUNCTION, counts=counts, read_as="half=pm", output=tmp_path).summary["counts"]
    (junction,) = found["junctions"]
    assert (junction["total"], junction["peak_hour_begin"], junction["peak_hour_factor"]) == (25, 57_600, 25 / 40)
    assert found["left_out"] == {"pedestrians": 8}
    assert (tmp_path / found["table"]).is_file()
