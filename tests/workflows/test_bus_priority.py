"""Bus priority through `optimize` and `validate`."""

import pytest

import sumo_lwre

DEMAND = """
<vType id="bus" vClass="bus"/>
<flow id="a" from="left0A0" to="B0right0" end="600" vehsPerHour="600"/>
<flow id="b" from="bottom0A0" to="A0top0" end="600" vehsPerHour="150"/>
<flow id="c" type="bus" line="7" from="top0A0" to="A0bottom0" end="600" period="67"/>
"""


def test_only_the_signal_with_buses_gives_priority_and_the_report_shows_it(make_config, counted_work, tmp_path):
    config = make_config(DEMAND, end=600)
    with counted_work(rounds=0) as options:
        result = sumo_lwre.optimize(config, bus_priority=True, min_cycle=60, output=tmp_path / "plan", **options)
    assert [signal["control"] for signal in result.summary["signals"]] == ["fixed time, bus priority", "fixed time"]
    assert not [warning for warning in result.summary["warnings"] if "priority" in warning]

    summary = sumo_lwre.validate(config, plan=tmp_path / "plan", runs=2, output=tmp_path).summary
    (line,) = summary["lines"]
    assert (line["line"].partition(":")[0], line["trips"]) == ("7", 9)
    of_buses = summary["whole_trips"]["delay_buses"]
    assert line["after"]["delay"] == pytest.approx(of_buses["after"]["mean"])
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert all(title in page for title in ("Bus detectors", "Green is held for a bus", "Spread after"))


def test_bus_priority_rules_out_day_plans(tiny_config, tmp_path):
    with pytest.raises(sumo_lwre.InputError, match="--bus-priority needs one timing"):
        sumo_lwre.optimize(tiny_config, bus_priority=True, day_plans=2, workers=1, output=tmp_path)
