"""Nobody is made to lose unasked, and people can count in place of vehicles. The yardstick judges."""

from dataclasses import replace
from pathlib import Path

import pytest

import sumo_lwre
from sumo_lwre.cli.optimize import _show
from sumo_lwre.optimizer import session
from sumo_lwre.optimizer.problems import Problems

CASES = Path(__file__).parents[1] / "cases"
WALKED = CASES / "pedestrians-lose" / "s.sumocfg"


@pytest.fixture
def planned(counted_work, yardstick, tmp_path):
    """The summary, and the plan's scores on seeds that it never saw."""

    def plan(config, rules="", rounds=1, checks=8, **options):
        (tmp_path / "rules.toml").write_text(rules)
        with counted_work(rounds=rounds, checks=checks) as counted:
            options |= {"rules": tmp_path / "rules.toml", "method": "search", **counted}
            summary = sumo_lwre.optimize(config, output=tmp_path, **options).summary
        return summary, yardstick(config, tmp_path / "plan.add.xml", seeds="1,2")

    return plan


def test_a_side_street_is_not_starved(planned, yardstick):
    config = CASES / "side-street-starves" / "s.sumocfg"
    _, scored = planned(config, rounds=2)
    assert scored["approaches"]["s"] < 92
    assert scored["delay"] < 0.8 * yardstick(config, seeds="1,2")["delay"]


def test_walkers_are_counted_and_lose_5_s_at_most(planned, yardstick):
    summary, scored = planned(WALKED)
    own = yardstick(WALKED, seeds="1,2")
    assert scored["walk_delay"] <= own["walk_delay"] + 5
    assert summary["measured"]["delay_by_mode"]["walkers"]["before"] == pytest.approx(own["walk_delay"], rel=0.2)


def test_an_unfair_plan_must_be_asked_for_and_its_losers_are_named(planned, tmp_path):
    summary, scored = planned(WALKED, "[fairness]\nenforce = false", rounds=0)
    assert scored["walk_delay"] > 40
    assert [loser["who"] for loser in summary["losers"]] == ["walkers"]
    assert any("not fair" in line and "walkers, from" in line for line in summary["warnings"])
    report = sumo_lwre.validate(WALKED, plan=tmp_path, runs=2, output=tmp_path / "report")
    assert report.verdict.endswith("It is unfair to walkers.")
    assert {"other_day_delay", "person_delay", "delay_walkers"} <= report.summary["measures"].keys()


def test_where_no_better_plan_is_fair_the_user_hears_who_would_lose(planned, monkeypatch, capsys):
    """A search that is blind to fairness proposes only plans that starve the walkers."""
    monkeypatch.setattr(Problems, "_fair_limits", {})
    summary, _ = planned(WALKED, rounds=0)
    assert summary["kept_own_programs"]
    _show(summary)
    text = capsys.readouterr().out
    assert all(words in text for words in ("no better plan that was found is fair", "walkers, from", "enforce = false"))


def test_where_the_best_plans_are_unfair_the_search_finds_a_fair_one(planned, yardstick, monkeypatch):
    """At first, unfairness costs the search so little that it starves the side street."""
    monkeypatch.setattr(session, "PARAMETERS", replace(session.PARAMETERS, fairness_price=0.1))
    config = CASES / "side-street-starves" / "s.sumocfg"
    summary, scored = planned(config, rounds=3, demand="typical")
    assert not summary["kept_own_programs"]
    assert not any(loser["beyond_noise"] for loser in summary["losers"])
    assert scored["delay"] < 0.9 * yardstick(config, seeds="1,2")["delay"]


def test_a_plan_for_other_days_spares_the_buses(planned, yardstick, example, tmp_path):
    """The plan with the least delay costs the buses 8 s more. One day of the own programs hides that."""
    config = example("high_street")
    summary, _ = planned(config, rounds=2, checks=24, demand="typical")
    assert not summary["kept_own_programs"]
    assert not any(loser["beyond_noise"] for loser in summary["losers"])
    own, new = (yardstick(config, *plan, "--other-day", seeds="1,2,3") for plan in ([], [tmp_path / "plan.add.xml"]))
    assert new["delay"] < 0.8 * own["delay"]


def test_counting_people_serves_the_buses_and_walkers(planned, example):
    config = example("high_street")
    (_, vehicles), (summary, people) = planned(config), planned(config, objective="people")
    assert people["person_delay"] < 0.95 * vehicles["person_delay"]
    assert people["transit_delay"] < vehicles["transit_delay"]
    assert summary["measured"]["person_delay"]["after"] == pytest.approx(people["person_delay"], rel=0.12)


def test_a_typical_plan_does_not_rest_on_the_given_days_bursts(make_config, counted_work, yardstick, tmp_path):
    """The two roads take turns every five minutes on the given day, and share the time evenly on any other."""
    ways = ('from="left0A0" to="A0B0"', 'from="bottom0A0" to="A0top0"')
    trips = (f'<trip id="{time}" depart="{time}" {ways[time // 300 % 2]}/>' for time in range(0, 1800, 3))
    config, plans = make_config("".join(trips), end=1800), {}
    for demand in ("given", "typical"):
        with counted_work(rounds=2) as counted:
            result = sumo_lwre.optimize(config, demand=demand, method="search", output=tmp_path / demand, **counted)
        assert result.summary["measured"]["seeds"] and result.summary["other_days"]["seeds"]
        plans[demand] = [tmp_path / demand / "plan.add.xml"]

    def delay(programs, *words):
        return yardstick(config, *programs, *words, seeds="1,2,3,4")["delay"]

    assert delay(plans["given"]) < delay(plans["typical"])
    assert (
        delay(plans["typical"], "--other-day") < delay(plans["given"], "--other-day") < 1.02 * delay([], "--other-day")
    )
