"""`optimize --day-plans`, and signals under a WAUT, from the counts to the report."""

import xml.etree.ElementTree as ET
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook

import sumo_lwre
from sumo_lwre.optimizer import course
from sumo_lwre.optimizer.settings import day_plans_hint

CASES = Path(__file__).parents[1] / "cases"
# The busy street is first the one, and then the other.
TIDE = "".join(
    f'<flow id="{origin}{begin}" from="{origin}" to="{to}" begin="{begin}" end="{begin + 900}" period="exp({rate})"/>'
    for begin, rates in ((0, (0.22, 0.02)), (900, (0.02, 0.22)))
    for (origin, to), rate in zip((("left0A0", "B0right0"), ("bottom0A0", "A0top0")), rates, strict=True)
)
WAUT = """
<tlLogic id="A0" type="static" programID="pm" offset="0">
    <phase duration="40" state="GGggrrrrGGggrrrr"/><phase duration="4" state="yyyyrrrryyyyrrrr"/>
    <phase duration="42" state="rrrrGGggrrrrGGgg"/><phase duration="4" state="rrrryyyyrrrryyyy"/>
</tlLogic>
<WAUT id="w" refTime="0" startProg="0"><wautSwitch time="900" to="pm"/></WAUT>
<wautJunction wautID="w" junctionID="A0"/>
"""


@pytest.fixture(scope="module")
def day(make_config, counted_work):
    config = make_config(TIDE, end=1800)
    with counted_work(rounds=0) as options:
        return config, sumo_lwre.optimize(config, day_plans=2, output=config.with_name("out"), **options)


def north_south_share(timing):
    row = timing.blocks[0].durations
    return row[0] / (row[0] + row[2])


def test_the_plans_follow_the_tide_and_beat_one_timing(day, yardstick):
    config, result = day
    assert [(period["begin"], period["plan"]) for period in result.summary["periods"]] == [(0, 1), (900, 2)]
    timing = result.plan.timings["A0"]
    assert north_south_share(timing.of_plan(1)) < 0.35 and north_south_share(timing.of_plan(2)) > 0.65
    stages = {stage["stage"]: stage["sumo_delay"] for stage in result.summary["stages"]}
    assert stages["sumo"] < 0.85 * stages["single"]
    plain = yardstick(config, result.files[1], seeds=",".join(map(str, result.summary["measured"]["seeds"])))
    assert plain["unsafe"] == 0
    assert plain["delay"] == pytest.approx(result.summary["delay"])
    assert ET.parse(result.files[1]).find("wautJunction[@junctionID='A0']") is not None


def test_the_work_can_be_repeated(day, tmp_path):
    config, result = day
    assert sumo_lwre.optimize(config, repeat=result.files[2], output=tmp_path, workers=1).plan == result.plan


def test_the_report_and_the_sheets_show_the_schedule(day, tmp_path):
    config, result = day
    report = sumo_lwre.validate(config, plan=result.files[0], runs=2, output=tmp_path, workers=1, reserve=False)
    page = report.files[0].read_text(encoding="utf-8")
    assert "0:15 to 0:30" in page and page.count('class="day"') >= 2
    rows = CalamineWorkbook.from_path(tmp_path / "timing-sheets.xlsx").get_sheet_by_index(1).to_python()
    since = next(row[2] for row in rows if row[0] == "Plan 2")
    assert since.total_seconds() == pytest.approx(60 * round(result.plan.timings["A0"].programs[-1].since / 60))


def test_a_signal_under_a_waut_gets_a_program_for_each_period(make_config, counted_work, plain_sumo, tmp_path):
    config = make_config(TIDE, end=1800, additional=WAUT)
    with counted_work(rounds=0) as options:
        result = sumo_lwre.optimize(config, output=tmp_path / "out", **options)
    assert not result.summary["kept_own_programs"], result.summary
    timing = result.plan.timings["A0"]
    assert north_south_share(timing.of_plan(1)) < 0.35 and north_south_share(timing.of_plan(2)) > 0.65
    assert all(part.blocks[0].durations[1] == 4 for part in timing.parts)  # the longer of the two yellows
    states = [phase.get("state") for phase in ET.fromstring(f"<a>{WAUT}</a>").iter("phase")]
    planned = [states[p] for p in timing.phases(0, 1800)]
    assert list(plain_sumo(config, programs=result.files[1].read_text()).states["A0"].values()) == planned
    driven = sumo_lwre.run(config, plan=result.files[0], output=tmp_path / "run")
    assert list(plain_sumo(config, programs=driven.files[1].read_text()).states["A0"].values()) == planned


def switches_in(programs):
    return ET.parse(programs).findall("WAUT/wautSwitch")


@pytest.mark.parametrize(
    "rules", [{"rules": CASES / "day-plans-nema" / "rules.toml"}, {"min_cycle": 70, "max_cycle": 80}]
)
def test_under_rules_day_plans_never_lose_to_one_plan_and_what_is_printed_runs(rules, counted_work, tmp_path):
    """One plan for this day has a delay of 28 s under the file's rules, and less under the cycle's limits alone."""
    case = CASES / "day-plans-nema"
    with counted_work(rounds=0, checks=4) as options:
        options |= {"counts": case / "counts.csv", "day_plans": 2, "method": "search", **rules}
        result = sumo_lwre.optimize(case / "nema.net.xml", output=tmp_path, **options)
    assert result.summary["whole_trips"]["delay"]["after"] < 30
    assert bool(result.summary["periods"]) == bool(result.plan.periods) == bool(switches_in(result.files[1]))


def test_day_plans_under_a_cap_give_a_plan_that_keeps_it_or_say_that_none_does(counted_work, tmp_path):
    case = CASES / "day-plans-cap"
    with counted_work(rounds=0, checks=4) as options:
        options |= {"counts": case / "counts.csv", "rules": case / "rules.toml", "day_plans": 2, "method": "search"}
        try:
            summary = sumo_lwre.optimize(
                CASES / "counts" / "junction.net.xml", caps="NOx:all=99%", output=tmp_path, **options
            ).summary
        except sumo_lwre.InfeasibleCapsError as error:
            assert "NOx:all: the limit is" in str(error)
        else:
            assert summary["caps"][0]["measured_g"] < summary["caps"][0]["limit_g"]


def test_an_error_in_a_window_is_not_swallowed(day, counted_work, monkeypatch, tmp_path):
    def refuse(session, goals):
        raise sumo_lwre.InputError("the window is at fault")

    monkeypatch.setattr(course, "opening_steps", refuse)
    with counted_work(rounds=0) as options, pytest.raises(sumo_lwre.InputError, match="the window is at fault"):
        sumo_lwre.optimize(day[0], day_plans=2, output=tmp_path, **options)


def test_a_long_window_gets_the_hint_and_bad_options_are_refused(
    make_config, load, tiny_config, tiny_scenario, tmp_path
):
    long = load(make_config('<flow id="a" from="left0A0" to="A0B0" begin="0" end="12000" period="60"/>', end=None))
    assert "--day-plans" in day_plans_hint(long, None)
    assert not day_plans_hint(long, 3) and not day_plans_hint(tiny_scenario, None)
    for options, cause in (({"day_plans": 0}, "from 1 to"), ({"day_plans": 2, "timing": "free"}, "rules out")):
        with pytest.raises(sumo_lwre.InputError, match=cause):
            sumo_lwre.optimize(tiny_config, output=tmp_path, **options)
