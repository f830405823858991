"""What the report concludes from given measurements."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from scipy.stats import ttest_rel

from sumo_lwre.model.counts import geh
from sumo_lwre.model.goals import Cap
from sumo_lwre.model.plan import Plan
from sumo_lwre.model.plan_file import read_plan
from sumo_lwre.model.rules import Fairness, Rules
from sumo_lwre.report.findings import Findings, Side
from sumo_lwre.report.verdict import verdict

BEFORE = (50.0, 60.0, 70.0, 80.0)
HALVED = tuple(delay / 2 for delay in BEFORE)


@pytest.fixture
def findings(tiny_scenario, tiny_recording):
    def make(delays, *, caps=(), co2=(100.0,) * 4, scenario=tiny_scenario, **changes) -> Findings:
        def side(delays, grams, **changes) -> Side:
            runs = (
                replace(tiny_recording, delay=d, emissions_g={**tiny_recording.emissions_g, "CO2": g}, **changes)
                for d, g in zip(delays, grams, strict=True)
            )
            return Side("", "", tuple(runs), None, None)

        sides = (side(BEFORE, (100.0,) * 4), side(delays, co2, **changes))
        return Findings(scenario, Plan(caps=caps), "", None, "", sides, ())

    return make


def test_the_interval_of_a_change_is_students_on_the_pairs(findings):
    after = (47.0, 58.0, 66.0, 77.5)
    change = findings(after).comparisons["delay"].change
    expected = ttest_rel(after, BEFORE).confidence_interval(0.95)
    assert (change.mean - change.half_width, change.mean + change.half_width) == pytest.approx(tuple(expected))


@pytest.mark.parametrize(
    ("delays", "co2", "headline", "tone"),
    [
        (HALVED, 100, "The plan cuts delay by 50%.", "good"),
        (HALVED, 90, "The plan cuts delay by 50% and CO₂ by 10%.", "good"),
        (HALVED, 110, "The plan cuts delay by 50%, but raises CO₂ by 10%.", "caution"),
        ((30, 65, 50, 85), 100, "The plan shows no clear change in delay.", "plain"),
        ((63, 73, 83, 93), 100, "The plan raises delay by 20%.", "bad"),
        ((63, 73, 83, 93), 90, "The plan raises delay by 20%, but cuts CO₂ by 10%.", "caution"),
        (BEFORE, 100, "The plan gives the same results as the existing programs.", "plain"),
    ],
)
def test_only_a_change_beyond_the_noise_is_called_one(findings, delays, co2, headline, tone):
    said = verdict(findings(delays, co2=(co2,) * 4)).headline
    assert (said.text, said.tone) == (headline, tone)


@pytest.mark.parametrize(
    ("co2", "held", "ending", "tone"),
    [
        ((80, 85, 88, 90), 4, " and keeps to its emission cap.", "good"),
        ((80, 85, 88, 91), 3, ", but at times exceeds its emission cap.", "caution"),
        ((89, 92, 93, 94), 1, ", but breaks its emission cap.", "bad"),
    ],
)
@pytest.mark.parametrize("cap", [Cap("CO2", (), 90.0), Cap("CO2", (), 90.0, percent=True)])
def test_a_cap_is_kept_only_if_every_run_keeps_it(findings, cap, co2, held, ending, tone):
    found = findings(HALVED, caps=(cap,), co2=co2)
    said = verdict(found).headline
    assert found.caps[0].runs_held == held
    assert (said.text, said.tone) == (f"The plan cuts delay by 50%{ending}", tone)


def test_a_gain_that_may_be_flattered_comes_with_its_doubt(findings, tiny_recording):
    for changes, words in (
        ({"waiting": 30}, "still waiting to enter"),
        ({"teleports": 5}, "out of jams"),
        ({"distance": 0.9 * tiny_recording.distance}, "10% less far"),
    ):
        said = verdict(findings(HALVED, **changes))
        assert said.headline.tone == "caution"
        assert words in said.points[-1].text


def test_doubts_about_the_model_open_a_verdict_in_which_nothing_is_green(findings, tiny_scenario):
    said = verdict(findings(HALVED, scenario=replace(tiny_scenario, synthetic_demand=True)))
    assert said.opening.index("synthetic") < said.opening.index("cuts delay by 50%")
    assert "good" not in {remark.tone for remark in (said.headline, *said.points)}


def test_one_bad_run_is_not_lost_in_a_good_mean(findings):
    found = findings(HALVED)
    before, after = found.sides
    jammed = replace(after.runs[0], delay=55.0, teleports=4, seed=99)
    sides = (replace(before, runs=before.runs * 3), replace(after, runs=(jammed, *(after.runs * 3)[1:])))
    said = verdict(replace(found, sides=sides))
    assert said.headline.text.startswith("The plan cuts delay")
    assert said.headline.tone == "caution"
    assert "at worst 55.0 s against 50.0 s, with seed 99" in said.points[-2].text
    assert "jammed in 1 of 12 runs" in said.points[-1].text


@pytest.mark.parametrize(
    ("limits", "losers", "in_headline"),
    [
        ({}, ["teleports", "other days"], True),
        ({"teleports": 5.0}, ["other days"], False),
        ({"other_days": False}, ["teleports"], True),
        ({"enforce": False}, ["teleports", "other days"], False),
    ],
)
def test_the_limits_on_teleports_and_other_days_are_the_rules(findings, limits, losers, in_headline):
    found = findings(HALVED, teleports=5)
    before, after = found.sides
    slower = tuple(replace(run, delay=run.delay + 10) for run in before.runs)
    sides = (replace(before, other_days=before.runs), replace(after, other_days=slower))
    found = replace(found, sides=sides, rules=Rules(fairness=Fairness(**limits)))
    said = verdict(found)
    assert [burden.who for burden in found.losers] == losers
    assert any("over a limit of fairness" in point.text for point in said.points)
    assert ("more teleports than the rules allow" in said.headline.text) == in_headline


def followed(found, *, delay=1.0, co2=1.0, put_off=0.0):
    """The findings, where following the plan's vehicles multiplies its figures by these factors."""
    before, after = found.sides

    def with_whole(run):
        grams = {**run.emissions_g, "CO2": co2 * run.emissions_g["CO2"]}
        whole = replace(run, delay=delay * run.delay, emissions_g=grams, emissions_after_g={"CO2": put_off})
        return replace(run, followed=whole)

    return replace(found, sides=(before, replace(after, runs=tuple(map(with_whole, after.runs)))))


def test_the_verdict_rests_on_whole_trips(findings):
    found = followed(findings(HALVED, co2=(90.0,) * 4), delay=2.4, co2=1.2)
    assert found.window_comparisons["delay"].trend == found.window_comparisons["CO2"].trend == "lower"
    assert verdict(found).headline.text == "The plan raises delay by 20%, and raises CO₂ by 8%."


@pytest.mark.parametrize(("put_off", "tone"), [(4.0, "good"), (6.0, "caution")])
def test_a_cap_that_is_met_by_putting_traffic_off_is_not_called_kept(findings, put_off, tone):
    said = verdict(followed(findings(HALVED, caps=(Cap("CO2", (), 90.0),), co2=(85.0,) * 4), put_off=put_off))
    assert said.headline.tone == tone
    assert ("only by putting traffic off" in said.headline.text) == (tone == "caution")


@pytest.mark.parametrize(("copies", "says_so"), [(1, True), (2, False)])
def test_a_figure_for_few_other_days_says_so(findings, copies, says_so):
    found = findings(HALVED)
    sides = tuple(replace(side, other_days=side.runs * copies) for side in found.sides)
    point = verdict(replace(found, sides=sides)).points[1].text
    assert point.startswith("Delay on other days falls")
    assert ("from only 4 days" in point) == says_so


def test_geh_by_its_definition():
    assert geh(np.array([150.0, 0.0]), np.array([50.0, 0.0])) == pytest.approx([10, 0])


def test_a_new_yellow_trap_is_warned_of(findings, load):
    cases = Path(__file__).resolve().parents[1] / "cases" / "controllers"
    field = [cases / "trap-permissive-only.add.xml"]
    scenario = load(cases / "rings.net.xml", routes=[cases / "busy.rou.xml"], additional=field)
    untrapped = findings(HALVED, scenario=scenario, approaches={})
    trapped = replace(untrapped, plan=read_plan(cases / "trap-permissive-only.json", scenario))
    warned = [any("yellow trap" in point.text for point in verdict(own).points) for own in (untrapped, trapped)]
    assert warned == [False, True]
