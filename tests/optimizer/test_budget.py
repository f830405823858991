"""The time limit is kept, on a clock that moves only by what the work is given."""

import pytest

from sumo_lwre.optimizer.budget import Budget, Checks
from sumo_lwre.optimizer.parameters import RoundParameters
from sumo_lwre.optimizer.work_log import WorkLog


def work_through(limit, run_seconds, *, workers=2, shares=(1.0,), overhead=0.3):
    """The rounds that were made, the checks, and the time at the end."""
    now = run_seconds
    budget = Budget(limit, RoundParameters(), WorkLog(), began=0, workers=workers, slots=2, clock=lambda: now)
    budget.checks = Checks(0.18, 1, 18)
    budget.record(run_seconds, check=False, emissions=True)
    rounds, checks = [], 0
    for leg, share in enumerate(shares):
        for this in budget.rounds(share, "steady" if leg else "sweep"):
            rounds.append(this)
            now += this.seconds + overhead + (run_seconds * 2 / workers if this.simulate else 0)
    while budget.affordable_checks(risk_one=False) and checks < 18:
        now, checks = now + run_seconds, checks + workers
    return rounds, checks, now


@pytest.mark.parametrize("shares", [(1.0,), (0.3, 1.0)])
@pytest.mark.parametrize("workers", [1, 2])
@pytest.mark.parametrize(("limit", "run_seconds"), [(10, 0.2), (30, 1), (30, 7), (120, 4), (600, 45), (600, 150)])
def test_the_work_ends_in_time_with_a_plan_and_a_check(limit, run_seconds, workers, shares):
    rounds, checks, end = work_through(limit, run_seconds, workers=workers, shares=shares)
    assert rounds[0].kind == "sweep"
    assert checks >= 1
    assert 0.7 * limit < end < limit


def test_no_round_spends_sumo_runs_on_hardly_any_search():
    for limit in range(200, 700, 13):
        assert all(this.seconds > 0.3 * 40 for this in work_through(limit, 40)[0] if this.simulate)


def test_timings_vary_only_after_steady_rounds():
    kinds = [this.kind for this in work_through(300, 2)[0]]
    assert list(dict.fromkeys(kinds)) == ["sweep", "steady", "varying"]
    assert kinds == sorted(kinds, key=["sweep", "steady", "varying"].index)


def test_a_shortened_budget_is_extended_up_to_the_limit_and_no_further():
    budget = Budget(200, RoundParameters(), WorkLog(), began=0, workers=2, slots=2, clock=lambda: 0)
    budget.record(1.0, check=False, emissions=True)
    whole = budget.remaining
    budget.shorten()
    assert budget.remaining < 40
    assert 3 < sum(1 for _ in iter(budget.extend, False)) < 10
    assert budget.remaining == pytest.approx(whole)


def test_rounds_that_vary_may_be_made_longer():
    parameters = RoundParameters(least_varying_seconds=5)
    now = 0.0
    budget = Budget(60, parameters, WorkLog(), began=0, workers=2, slots=2, clock=lambda: now)
    budget.record(0.5, check=False, emissions=True)
    seconds = {"sweep": [], "steady": [], "varying": []}
    for this in budget.rounds(1.0, "sweep"):
        seconds[this.kind].append(this.seconds)
        now += this.seconds + 0.8
    assert max(seconds["steady"]) < 5 <= min(seconds["varying"])
    assert now < 60
