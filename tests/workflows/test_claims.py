"""`optimize` says only what is true of the plan that it returns."""

from pathlib import Path

import pytest

import sumo_lwre
from sumo_lwre.cli.optimize import _show

CASES = Path(__file__).parents[1] / "cases"


def printed(summary, capsys):
    _show(summary)
    return capsys.readouterr().out


def test_a_cap_that_does_not_bind_costs_no_delay(counted_work, tmp_path):
    with counted_work(rounds=1) as options:
        config = CASES / "cap-cost-figure" / "s.sumocfg"
        result = sumo_lwre.optimize(config, caps="CO2:all=150%", output=tmp_path, **options)
    assert result.summary["caps"][0]["delay_cost"] == 0


def test_options_without_effect_are_named(tiny_config, counted_work, tmp_path):
    with counted_work(rounds=0) as options:
        result = sumo_lwre.optimize(
            tiny_config, method="search", exact=True, confidence=0.8, output=tmp_path, **options
        )
    warnings = " ".join(result.summary["warnings"])
    assert "--exact had no effect" in warnings
    assert "--confidence had no effect" in warnings


def test_signals_that_cannot_be_timed_are_not_said_to_win(make_config, counted_work, tmp_path, capsys):
    config = make_config(options={"tls.all-off": "true"})
    with counted_work(rounds=1) as options:
        text = printed(sumo_lwre.optimize(config, output=tmp_path, **options).summary, capsys)
    assert "no signal with traffic can be timed" in text
    assert "beats" not in text
    (line,) = [line for line in text.splitlines() if line.startswith("Left alone")]
    assert line.endswith("A0, B0")


@pytest.mark.parametrize("returned", [False, True])
def test_the_solver_is_quoted_only_on_the_plan_returned(optimized_summary, returned, capsys):
    solves = [solve | {"returned": returned} for solve in optimized_summary["milp"]]
    text = printed(optimized_summary | {"milp": solves}, capsys)
    assert ("status" in text) == returned
    assert (solves[-1]["about"] in text) == returned
