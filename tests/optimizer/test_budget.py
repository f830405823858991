"""The time limit is kept, on a clock that moves only by what the work is given."""

import pytest

from sumo_lwre.optimizer.budget import Budget, Pace
from sumo_lwre.optimizer.parameters import PARAMETERS
from sumo_lwre.optimizer.work_log import WorkLog

SHARES = (PARAMETERS.sweep_share, PARAMETERS.steady_share, PARAMETERS.main_share, 1.0)


def work_through(limit, run_seconds, *, workers=2, shares=SHARES, least=1.0, overhead=0.3):
    """Return the rounds that were made in each step, the checks, and the time at the end."""
    now = run_seconds
    budget = Budget(limit, PARAMETERS, WorkLog(), began=0, workers=workers, clock=lambda: now)
    budget.wanted_checks = 38
    budget.record(run_seconds, "check")
    pace = Pace(2, max(least, PARAMETERS.model_time * budget.waves(2) * run_seconds), 0.2)
    steps, checks = [], 0
    for share in shares:
        steps.append([])
        for this in budget.rounds(share, pace):
            steps[-1].append(this)
            now += this.seconds + overhead + (run_seconds * 2 / workers if this.simulate else 0)
    while budget.affordable_checks() and checks < 38:
        now, checks = now + run_seconds, checks + workers
    return steps, checks, now


@pytest.mark.parametrize("shares", [(1.0,), SHARES])
@pytest.mark.parametrize("workers", [1, 2])
@pytest.mark.parametrize(("limit", "run_seconds"), [(10, 0.2), (30, 1), (30, 7), (120, 4), (600, 45), (600, 150)])
def test_the_work_ends_in_time_with_a_plan_and_a_check(limit, run_seconds, workers, shares):
    steps, checks, end = work_through(limit, run_seconds, workers=workers, shares=shares)
    assert steps[0]
    assert checks >= 1
    assert 0.7 * limit < end < limit


def test_no_round_spends_sumo_runs_on_hardly_any_search():
    for limit in range(200, 700, 13):
        rounds = [this for step in work_through(limit, 40)[0] for this in step]
        assert all(this.seconds > 0.3 * 40 for this in rounds if this.simulate)


def test_where_runs_are_cheap_every_step_has_rounds_and_every_check_is_made():
    steps, checks, _ = work_through(300, 2)
    assert all(len(rounds) >= 2 for rounds in steps)
    assert checks == 38


def test_a_shortened_budget_is_extended_up_to_the_limit_and_no_further():
    budget = Budget(200, PARAMETERS, WorkLog(), began=0, workers=2, clock=lambda: 0)
    budget.record(1.0, "check")
    whole = budget.remaining
    budget.shorten()
    assert budget.remaining < 40
    assert 3 < sum(1 for _ in iter(budget.extend, False)) < 10
    assert budget.remaining == pytest.approx(whole)


def test_a_step_may_ask_for_longer_rounds():
    (short,), (long,) = (work_through(60, 0.5, shares=(1.0,), least=least)[0] for least in (1, 5))
    assert max(this.seconds for this in short) < 4 <= min(this.seconds for this in long)
