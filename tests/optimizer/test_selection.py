"""The final selection, on candidates whose true cost and emission are known."""

from dataclasses import replace
from statistics import NormalDist
from types import SimpleNamespace
from typing import NamedTuple

import numpy as np
import pytest

from sumo_lwre.model.goals import Cap
from sumo_lwre.model.people import Tally
from sumo_lwre.model.plan import Plan, Timing
from sumo_lwre.optimizer.criteria import Goals
from sumo_lwre.optimizer.estimates import Estimates
from sumo_lwre.optimizer.parameters import Parameters
from sumo_lwre.optimizer.replications import Candidate
from sumo_lwre.optimizer.selection import Selection
from sumo_lwre.optimizer.work_log import WorkLog

CAPPED = Goals(caps=(Cap("CO2", (), 100.0),))
GRAMS_NOISE, DELAY_NOISE = 1.5, 0.7


class Selected(NamedTuple):
    place: int | None
    candidates: list
    standing: object
    runs: list


@pytest.fixture
def select(tiny_recording):
    """Takes each candidate's true (delay, grams), the own programs first."""

    def select(truths, goals, *, seed=0, runs=40, outside=(), changes=lambda n, purpose, number: {}):
        random = np.random.default_rng(seed)
        plans = [Plan(), *(Plan({"A0": Timing.periodic((n, 3), 0, 0)}) for n in range(1, len(truths)))]
        candidates = [Candidate(plan, "sumo") for plan in plans]

        def run(candidate, purpose="search", number=0):
            n = candidates.index(candidate)
            delay, grams = random.normal(truths[n], (DELAY_NOISE, GRAMS_NOISE))
            waited = np.array([1e4 if n in outside else 0.0])
            measured = replace(tiny_recording, delay=delay, emissions_g={"CO2": grams}, entry_delay=waited)
            return replace(measured, **changes(n, purpose, number))

        for candidate in candidates:
            candidate.run = run(candidate)
        candidates[0].checks.append(run(candidates[0]))
        costs = np.array([goals.cost(candidate.run) for candidate in candidates])
        levels = np.array([goals.levels(candidate.run) for candidate in candidates])
        parameters = Parameters()
        estimates = Estimates(goals, candidates, costs, levels, None, parameters)
        selection = Selection(
            estimates, candidates, parameters.selection_under_limits if goals.bounds else parameters.selection
        )

        def replicate(wave):
            for check in wave:
                check.candidate.done(check.purpose).append(run(*check))
                made.append(check)

        made = []
        budget = SimpleNamespace(workers=1, log=WorkLog(), affordable_checks=lambda risk_one: runs - len(made))
        selection.run(SimpleNamespace(run=replicate), budget)
        winner = selection.winner()
        return Selected(winner and candidates.index(winner.candidate), candidates, winner, made)

    return select


def test_the_best_plan_wins_and_hopeless_ones_cost_no_runs(select):
    results = [select([(50, 0), (31.5, 0), (30, 0), (45, 0)], Goals(), seed=seed, runs=18) for seed in range(30)]
    assert sum(result.place == 2 for result in results) >= 27
    assert not any(result.candidates[3].checks for result in results)


def test_a_clear_winner_ends_the_checks_early(select):
    winner, candidates, *_ = select([(50, 0), (30, 0)], Goals())
    assert winner == 1
    assert [(len(candidate.checks), len(candidate.cross_checks)) for candidate in candidates] == [(2, 2), (2, 2)]


def test_the_own_programs_stay_unless_they_are_beaten(select):
    assert all(select([(30, 0), (31.5, 0)], Goals(), seed=seed)[0] == 0 for seed in range(20))
    assert sum(select([(30, 0), (30, 0)], Goals(), seed=seed)[0] == 0 for seed in range(40)) >= 24


def test_the_cap_holds_as_often_as_asked_though_cheaper_plans_break_it(select):
    """From a ladder of plans, each a little cleaner and slower than the one before."""
    truths = [(50, 120), *((30 + n, 101 - 1.2 * n) for n in range(8))]
    results = [select(truths, CAPPED, seed=seed) for seed in range(30)]
    chances = [NormalDist(truths[result.place][1], GRAMS_NOISE).cdf(100) for result in results]
    assert np.mean(chances) >= CAPPED.confidence - 0.01
    assert np.mean([result.standing.least_chance for result in results]) == pytest.approx(np.mean(chances), abs=0.03)
    assert np.mean([truths[result.place][0] for result in results]) < 35.5  # the first that holds well enough has 34


def test_the_chance_is_that_of_runs_which_had_no_part_in_the_choice(select):
    """A plan at 97 g, whose checks all happen to give 90 g."""

    def lucky(n, purpose, number):
        return {"emissions_g": {"CO2": 90.0 + number % 2}} if n == 1 and purpose != "confirm" else {}

    result = select([(50, 120), (30, 97)], CAPPED, changes=lucky)
    purposes = [run.purpose for run in result.runs]
    assert set(purposes[purposes.index("confirm") :]) == {"confirm"}
    assert result.standing.levels == pytest.approx([97], abs=1)


def test_a_winner_that_new_seeds_refute_gives_way_and_the_next_gets_seeds_of_its_own(select):
    def lucky(n, purpose, number):
        return {"emissions_g": {"CO2": 94.0}} if n == 1 and purpose != "confirm" else {}

    result = select([(50, 120), (30, 101), (36, 90)], CAPPED, changes=lucky)
    numbers = [run.number for run in result.runs if run.purpose == "confirm"]
    assert result.place == 2
    assert result.candidates[1].confirmations
    assert len(set(numbers)) == len(numbers)


def test_one_jam_lowers_the_chance_however_wide_the_margin(select):
    def jam(n, purpose, number):
        return {"emissions_g": {"CO2": 150.0}} if (purpose, number) == ("confirm", 5) else {}

    calm, jammed = (select([(50, 120), (30, 70)], CAPPED, **options).standing for options in ({}, {"changes": jam}))
    assert CAPPED.confidence < calm.least_chance < 0.99
    assert jammed.least_chance < CAPPED.confidence


def test_few_runs_support_a_lower_chance_than_many(select):
    few, many = ([select([(50, 120), (30, 96)], CAPPED, runs=n, seed=s).standing for s in range(10)] for n in (2, 40))
    assert np.mean([s.least_chance for s in few if s]) < CAPPED.confidence < np.mean([s.least_chance for s in many])


def test_no_plan_wins_where_none_keeps_the_cap(select):
    assert all(select([(50, 120), (30, 104), (35, 101)], CAPPED, seed=seed)[0] is None for seed in range(10))


def test_no_plan_wins_by_keeping_traffic_out(select):
    truths = [(50, 120), (30, 110), (33, 80), (40, 90)]
    assert select(truths, CAPPED)[0] == 2
    assert select(truths, CAPPED, outside=[2])[0] == 3


LADDER = [(50, 0), (30, 0), (36, 0)]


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
