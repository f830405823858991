"""`validate` with several plans, caps of its own, measurements from the street, and growth."""

import csv

import pytest
from python_calamine import CalamineWorkbook

from sumo_lwre import InputError, inspect, validate
from sumo_lwre.convert.programs import programs_xml, shown_xml
from sumo_lwre.convert.sumo_command import sumo_command
from sumo_lwre.inputs.alternatives import read_alternatives
from sumo_lwre.inputs.load import load_scenario
from sumo_lwre.model.growth import grown
from sumo_lwre.model.plan import Plan, Timing
from sumo_lwre.model.plan_file import plan_json
from sumo_lwre.model.rules import Fairness
from sumo_lwre.model.signals import stretched
from sumo_lwre.runtime.growing import find_reserves
from sumo_lwre.runtime.workers import Workers

END = 240
NORTH, EAST = "GGggrrrrGGggrrrr", "rrrrGGggrrrrGGgg"


def at_cycle(scenario, cycle):
    return Plan({s.id: Timing.periodic(stretched(s, s.durations, cycle), 0, 0) for s in scenario.signals})


@pytest.fixture(scope="module")
def compared(example, tmp_path_factory):
    """Three plans on the arterial. The second is the first again, as SUMO's XML."""
    folder = tmp_path_factory.mktemp("plans")
    scenario = load_scenario(example("arterial"), end=END, folder=folder)
    for name, cycle in (("short", 60), ("long", 120)):
        (folder / name).mkdir()
        (folder / name / "plan.json").write_text(plan_json(at_cycle(scenario, cycle), scenario))
    (folder / "same.add.xml").write_text(programs_xml(scenario, at_cycle(scenario, 60)))
    (folder / "seen.csv").write_text("measure,at,to,value\ntravel time,A,D,900")
    plans = [folder / name for name in ("short", "same.add.xml", "long")]
    options = {"caps": "NOx:all=500%", "corridors": "Harbour Road", "observed": folder / "seen.csv", "units": "us"}
    return validate(
        example("arterial"), end=END, plan=plans, runs=2, workers=1, reserve=False, output=folder, **options
    )


def test_a_plan_beside_itself_shows_no_difference(compared):
    same, *others = compared.summary["differences"]
    assert (same["plan"], same["baseline"]) == ("same.add.xml", "short")
    corridors = [way[key] for way in same["travel_times"] for key in ("travel_time", "stops", "speed")]
    items = [*same["whole_trips"].values(), *same["signals"].values(), *corridors]
    assert (len(same["signals"]), len(corridors)) == (4, 6)
    assert {item["trend"] for item in items} == {"same"}
    assert [pair["whole_trips"]["delay"]["change"]["mean"] > 0 for pair in others] == [True, True]


def test_all_plans_come_in_one_report_with_the_given_cap(compared):
    summary, page = compared.summary, compared.files[0].read_text(encoding="utf-8")
    assert [each["name"] for each in summary["alternatives"]] == ["short", "same.add.xml", "long"]
    assert [[cap["runs_held"] for cap in each["caps"]] for each in summary["alternatives"]] == [[2]] * 3
    assert summary["whole_trips"] == summary["alternatives"][0]["whole_trips"]
    assert "short and same.add.xml" in summary["ranking"] or "short, same.add.xml" in summary["ranking"]
    assert all(words in page for words in (summary["ranking"], "long against short", "Who loses"))
    with compared.files[0].with_name("report-differences.csv").open(encoding="utf-8") as stream:
        scopes = {(row["plan"], row["baseline"], row["scope"]) for row in csv.DictReader(stream)}
    assert len(scopes) == 6 * 3


def test_a_missed_observation_is_a_doubt(compared):
    (doubt,), (check,) = compared.summary["doubts"], compared.summary["observed"]
    east = compared.summary["travel_times"][0]["travel_time"]["before"]["mean"]
    assert (check["simulated"], check["met"]) == (east, False)
    assert f"Mill Lane to Station Street, with {east:.0f} s where the street has 900 s" in doubt
    assert doubt in compared.verdict


def test_lengths_are_in_feet_on_request(compared):
    rows = CalamineWorkbook.from_path(compared.files[-1]).get_sheet_by_index(2).to_python()
    header = next(row for row in rows if "Storage, (ft)" in row)
    left = next(
        row for row in rows[next(n for n, row in enumerate(rows) if row[0].startswith("EB")) :] if row[0] == "left"
    )
    assert left[header.index("Storage, (ft)")] == pytest.approx(70 / 0.3048, rel=0.25)
    assert "0.56 mi" in compared.files[0].read_text(encoding="utf-8")


def outside(scenario, tmp_path, text):
    (tmp_path / "theirs.add.xml").write_text(text if text.startswith("<?") else f"<additional>{text}</additional>")
    return read_alternatives(tmp_path / "theirs.add.xml", scenario, (), print)[0].plan


def program(*phases, name="A0"):
    rows = "".join(f'<phase state="{state}" duration="{seconds}"/>' for state, seconds in phases)
    return f'<tlLogic id="{name}" type="static" programID="theirs">{rows}</tlLogic>'


@pytest.mark.parametrize(
    ("text", "words"),
    [(program((NORTH, 30), (EAST, 30)), "a yellow of 0 s"), (program(("G" * 16, 30)), "conflicting links")],
)
def test_unsafe_programs_are_measured_with_a_caution(tiny_scenario, tmp_path, text, words):
    (caution,) = outside(tiny_scenario, tmp_path, text).cautions
    assert words in caution


def test_a_replay_is_told_from_a_program(tiny_scenario, tmp_path):
    states, starts = tiny_scenario.signals[0].states, (0, 12, 15, 27)
    changes = [
        (30.0 * cycle + start, state) for cycle in range(10) for start, state in zip(starts, states, strict=True)
    ]
    (caution,) = outside(tiny_scenario, tmp_path, shown_xml(tiny_scenario, {"A0": changes}, 300)).cautions
    assert "cannot respond" in caution
    assert outside(tiny_scenario, tmp_path, programs_xml(tiny_scenario, Plan())).cautions == ()


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("", "holds no signal program"),
        (program((NORTH, 30)) + '<vType id="DEFAULT_VEHTYPE" tau="0.5"/>', "same streets and traffic"),
        (program((NORTH, 30), name="Z"), "is for a signal that g.net.xml does not have"),
    ],
)
def test_a_file_that_is_not_programs_for_these_signals_is_refused(tiny_scenario, tmp_path, text, reason):
    with pytest.raises(InputError, match=reason):
        outside(tiny_scenario, tmp_path, text)


def test_the_growth_that_is_borne_is_where_plain_sumo_crosses_the_limit(make_config, load, yardstick, tmp_path):
    flow = '<flow id="a" from="left0A0" to="A0top0" begin="0" end="600" vehsPerHour="650"/>'
    scenario = load(make_config(flow, end=600))
    with Workers(scenario, tmp_path, count=1) as pool:
        run = pool.simulate(Plan(), seed=1, emissions=False, approaches=True, whole_trips=True).result()
        (reserve,) = find_reserves(pool, [Plan()], [[run]], Fairness(), print)
    assert (reserve.failing_now, reserve.next_to_fail) == ((), "left0A0")
    assert reserve.fails_at - reserve.borne in (5, 10)
    configs = (make_config(flow, end=600, options={"scale": 1 + n / 100}) for n in (reserve.borne, reserve.fails_at))
    borne, failed = (yardstick(config, "--whole-trips")["approaches"]["left0A0"] for config in configs)
    assert borne <= 80 < failed


def test_growth_multiplies_the_traffic_and_casts_no_doubt_on_the_counts(tiny_scenario, tmp_path):
    (tmp_path / "c.csv").write_text("from,to,begin,end,count\nleft0A0,A0B0,0,900,100")
    # In 48 s of red, 400 veh/h make a queue of 5.3 vehicles. It grows to 7 before it has cleared.
    (tmp_path / "seen.csv").write_text("measure,at,movement,value\nmean queue,A0,EB,7 veh")
    options = {"counts": tmp_path / "c.csv", "growth": 2, "observed": tmp_path / "seen.csv", "output": tmp_path}
    summary = inspect(tiny_scenario.net, **options).summary
    assert (summary["vehicles"], summary["growth"], summary["doubts"]) == (200, 2, [])
    assert summary["observed"][0]["met"]
    report = validate(tiny_scenario.net, runs=2, workers=1, reserve=False, **options).summary
    assert (report["whole_trips"]["vehicles"]["before"]["mean"], report["doubts"]) == (200, [])
    with pytest.raises(InputError, match=r"20% more traffic, give 1\.2"):
        inspect(tiny_scenario.config, growth=20, output=tmp_path)


def test_the_command_for_plain_sumo_has_the_growth(tiny_scenario, tmp_path):
    command = sumo_command(grown(tiny_scenario, 1.25), tmp_path / "plan.add.xml", False, None, None)
    assert command.endswith("--scale 1.25")
