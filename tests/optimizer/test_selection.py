"""The final selection, on candidates whose true cost and emission are known."""

from dataclasses import replace
from statistics import NormalDist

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

CAPPED = Goals(caps=(Cap("CO2", (), 100.0),))
GRAMS_NOISE, DELAY_NOISE = 1.5, 0.7


@pytest.fixture
def select(tiny_recording):
    """Takes each candidate's true (delay, grams), the own programs first. Gives the winner's place, and all."""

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
        while runs and (check := selection.next_check([], runs)):
            check.candidate.done(check.purpose).append(run(*check))
            runs -= 1
        winner = selection.winner()
        return winner and candidates.index(winner.candidate), candidates

    return select


def test_the_best_plan_wins_and_hopeless_ones_cost_no_runs(select):
    results = [select([(50, 0), (31.5, 0), (30, 0), (45, 0)], Goals(), seed=seed, runs=18) for seed in range(30)]
    assert sum(winner == 2 for winner, _ in results) >= 27
    assert not any(candidates[3].checks for _, candidates in results)


def test_a_clear_winner_ends_the_checks_early(select):
    winner, candidates = select([(50, 0), (30, 0)], Goals())
    assert winner == 1
    assert [(len(candidate.checks), len(candidate.cross_checks)) for candidate in candidates] == [(2, 2), (2, 2)]


def test_the_own_programs_stay_unless_they_are_beaten(select):
    assert all(select([(30, 0), (31.5, 0)], Goals(), seed=seed)[0] == 0 for seed in range(20))
    assert sum(select([(30, 0), (30, 0)], Goals(), seed=seed)[0] == 0 for seed in range(40)) >= 24


def test_the_cap_holds_as_often_as_asked_though_cheaper_plans_break_it(select):
    """From a ladder of plans, each a little cleaner and slower than the one before."""
    truths = [(50, 120), *((30 + n, 101 - 1.2 * n) for n in range(8))]
    winners = [select(truths, CAPPED, seed=seed)[0] for seed in range(30)]
    chances = [NormalDist(truths[winner][1], GRAMS_NOISE).cdf(100) for winner in winners]
    assert np.mean(chances) >= CAPPED.confidence - 0.01
    assert np.mean([truths[winner][0] for winner in winners]) < 35.5  # the first that holds well enough has 34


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
