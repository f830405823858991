"""The final selection, on candidates whose true cost and emission are known."""

from dataclasses import fields, replace
from statistics import NormalDist
from types import SimpleNamespace
from typing import NamedTuple

import numpy as np
import pytest

from sumo_lwre.model.goals import Cap
from sumo_lwre.model.people import Tally
from sumo_lwre.model.plan import Plan, Timing
from sumo_lwre.optimizer.candidate import Candidate
from sumo_lwre.optimizer.goals import Goals
from sumo_lwre.optimizer.parameters import PARAMETERS, Parameters
from sumo_lwre.optimizer.ranking import Prediction, Ranking
from sumo_lwre.optimizer.selection import Selection

CAPPED = Goals(caps=(Cap("CO2", (), 100.0),))
GRAMS_NOISE, DELAY_NOISE = 1.5, 0.7
LADDER = [(50, 0), (30, 0), (36, 0)]


class Selected(NamedTuple):
    place: int | None
    candidates: list
    standing: object
    runs: list

    @property
    def chance(self):
        return self.standing.confirmed_levels.chance(CAPPED.limits)[0]


@pytest.fixture
def select(tiny_recording):
    """Takes each candidate's true (delay, grams), the own programs first. The model's grams are noisy too."""

    def select(truths, goals, *, seed=0, runs=60, outside=(), changes=lambda n, purpose, number: {}, model_error=2.0):
        random = np.random.default_rng(seed)
        plans = [Plan({"A0": Timing.periodic((n, 3), 0, 0)}) for n in range(1, len(truths))]
        candidates = [Candidate(Plan(), "own"), *(Candidate(plan, "sumo") for plan in plans)]

        def run(candidate, purpose="search", number=0):
            n = candidates.index(candidate)
            delay, grams = random.normal(truths[n], (DELAY_NOISE, GRAMS_NOISE))
            waited = np.array([1e4 if n in outside else 0.0])
            measured = replace(tiny_recording, delay=delay, emissions_g={"CO2": grams}, entry_delay=waited)
            return replace(measured, seed=(purpose, number), **changes(n, purpose, number))

        for candidate in candidates:
            candidate.run = run(candidate)
        candidates[0].checks.append(candidates[0].run)
        levels = [np.array([random.normal(grams, model_error)])[: len(goals.caps)] for _, grams in truths]
        forecasts = {candidate: Prediction(levels=own) for candidate, own in zip(candidates, levels, strict=True)}

        def rank():
            return Ranking(goals, candidates, forecasts, PARAMETERS)

        def make(wave):
            for wanted in wave:
                wanted.candidate.done(wanted.purpose).append(run(*wanted))
                made.append(wanted)

        made, selection = [], Selection(candidates, rank, PARAMETERS)
        budget = SimpleNamespace(wanted_checks=runs, affordable_checks=lambda: runs - len(made))
        selection.finish(SimpleNamespace(run=make), budget, at_once=2)
        winner = selection.winner(rank())
        return Selected(winner and candidates.index(winner.candidate), candidates, winner, made)

    return select


def test_the_optimiser_has_at_most_50_parameters():
    assert len(fields(Parameters)) <= 50


def test_the_best_plan_wins_and_hopeless_ones_cost_no_runs(select):
    results = [select([(50, 0), (31.5, 0), (30, 0), (45, 0)], Goals(), seed=seed, runs=18) for seed in range(30)]
    assert sum(result.place == 2 for result in results) >= 27
    assert not any(result.candidates[3].checks for result in results)


def test_a_clear_winner_is_told_on_four_seeds_and_eight_other_days_and_no_more(select):
    winner, candidates, *_ = select([(50, 0), (30, 0)], Goals())
    assert winner == 1
    assert [(len(candidate.checks), len(candidate.cross_checks)) for candidate in candidates] == [(4, 8), (4, 8)]


def test_a_plan_is_ranked_by_whole_trips(select, tiny_recording):
    """The plan that is best within the window has only put its delay off."""

    def changes(n, purpose, number):
        return {"followed": replace(tiny_recording, delay=(52, 45, 37)[n])}

    assert select(LADDER, Goals(), changes=changes).place == 2


def test_no_cap_is_met_by_putting_traffic_off_until_after_the_window(select, tiny_recording):
    def changes(n, purpose, number):
        after = {"CO2": (6.0, 5.0, 30.0, 5.0)[n]}
        return {"followed": replace(tiny_recording, delay=(50, 30, 33, 40)[n], emissions_after_g=after)}

    truths, goals = [(50, 120), (30, 110), (33, 85), (40, 90)], replace(CAPPED, window_shares={"CO2:all": 120 / 126})
    assert select(truths, goals).place == 2
    assert select(truths, goals, changes=changes).place == 3


def test_the_own_programs_stay_unless_they_are_beaten(select):
    assert all(select([(30, 0), (31.5, 0)], Goals(), seed=seed)[0] == 0 for seed in range(20))
    assert sum(select([(30, 0), (30, 0)], Goals(), seed=seed)[0] == 0 for seed in range(40)) >= 24


def test_the_cap_holds_as_often_as_asked_though_cheaper_plans_break_it(select):
    """From a ladder of plans, each a little cleaner and slower than the one before."""
    truths = [(50, 120), *((30 + n, 101 - 1.2 * n) for n in range(8))]
    results = [select(truths, CAPPED, seed=seed) for seed in range(20)]
    chances = [NormalDist(truths[result.place][1], GRAMS_NOISE).cdf(100) for result in results]
    assert np.mean(chances) >= CAPPED.confidence - 0.01
    assert np.mean([result.chance for result in results]) == pytest.approx(np.mean(chances), abs=0.03)
    assert np.mean([truths[result.place][0] for result in results]) < 35  # the first that holds well enough has 34


def test_confirmations_correct_the_figures_of_a_winner_that_was_lucky(select):
    """A plan at 95 g, whose checks all happen to give 90 g."""

    def lucky(n, purpose, number):
        return {"emissions_g": {"CO2": 90.0 + number % 2}} if n == 1 and purpose != "confirmation" else {}

    result = select([(50, 120), (30, 95)], CAPPED, changes=lucky)
    assert len(result.candidates[1].confirmations) == 10
    assert result.standing.levels.mean < 92 < result.standing.confirmed_levels.mean


def test_a_winner_that_new_seeds_refute_gives_way_and_the_next_gets_seeds_of_its_own(select):
    def lucky(n, purpose, number):
        return {"emissions_g": {"CO2": 94.0}} if n == 1 and purpose != "confirmation" else {}

    result = select([(50, 120), (30, 101), (36, 90)], CAPPED, changes=lucky)
    numbers = [run.number for run in result.runs if run.purpose == "confirmation"]
    assert result.place == 2
    assert result.candidates[1].confirmations
    assert len(set(numbers)) == len(numbers)


def test_one_jam_lowers_the_chance_however_wide_the_margin(select):
    def jam(n, purpose, number):
        return {"emissions_g": {"CO2": 150.0}} if (purpose, number) == ("confirmation", 5) else {}

    calm, jammed = (select([(50, 120), (30, 70)], CAPPED, **options) for options in ({}, {"changes": jam}))
    assert jammed.chance < CAPPED.confidence < calm.chance


def test_few_runs_support_a_lower_chance_than_many(select):
    few, many = ([select([(50, 120), (30, 96)], CAPPED, runs=n, seed=s) for s in range(10)] for n in (2, 40))
    assert np.mean([r.chance for r in few if r.place]) < CAPPED.confidence < np.mean([r.chance for r in many])


def test_no_plan_wins_where_none_keeps_the_cap(select):
    assert all(select([(50, 120), (30, 104), (35, 101)], CAPPED, seed=seed)[0] is None for seed in range(10))


def test_no_plan_wins_by_keeping_traffic_out(select):
    truths = [(50, 120), (30, 110), (33, 80), (40, 90)]
    assert select(truths, CAPPED)[0] == 2
    assert select(truths, CAPPED, outside=[2])[0] == 3


@pytest.mark.parametrize(("vehicles", "winner"), [(20, 2), (19, 1)])
def test_a_plan_that_starves_an_approach_gives_way_to_a_fair_one(select, vehicles, winner):
    def changes(n, purpose, number):
        return {"approaches": {"side": Tally(vehicles, vehicles * (40, 120, 85)[n])}}

    assert select(LADDER, Goals(), changes=changes)[0] == winner


def test_a_cap_comes_before_fairness(select):
    def changes(n, purpose, number):
        return {"approaches": {"side": Tally(50, 50 * (40, 40, 200)[n])}}

    assert select([(50, 120), (30, 110), (36, 80)], CAPPED, changes=changes)[0] == 2


def test_a_plan_that_loses_on_other_days_gives_way(select):
    def changes(n, purpose, number):
        return {"delay": (40, 46, 35)[n]} if purpose == "cross-check" else {}

    assert select(LADDER, Goals(), changes=changes)[0] == 2


def test_one_jam_among_its_runs_rules_a_plan_out(select):
    def changes(n, purpose, number):
        return {"teleports": 15} if (n, purpose, number) == (1, "check", 1) else {}

    assert select(LADDER, Goals(), changes=changes)[0] == 2


def test_no_seed_is_skipped_or_run_twice_where_the_quickest_plan_keeps_the_cap(select):
    """A check out of turn would be thrown away, since plans are compared seed by seed."""
    runs = select([(50, 90), (30, 80)], CAPPED).runs
    numbers = [run.number for run in runs if run.purpose == "check" and not run.candidate.is_own]
    assert numbers == list(range(PARAMETERS.given_day_runs))
