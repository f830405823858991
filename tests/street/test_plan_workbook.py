"""A plan's timings in the workbook's table, and what plain SUMO shows once a split was edited there."""

import xml.etree.ElementTree as ET
from itertools import groupby
from pathlib import Path

import pytest
from workbook_edits import Book

from sumo_lwre.convert.programs import programs_xml
from sumo_lwre.model.errors import InputError
from sumo_lwre.model.plan import Block, Plan, Program, Timing
from sumo_lwre.model.switching import chained
from sumo_lwre.search.styles import in_style, menu
from sumo_lwre.street.workbook.plans import open_plan, plan_workbook


@pytest.fixture
def written(tmp_path):
    def write(scenario, plan):
        (tmp_path / "plan.xlsx").write_bytes(plan_workbook(scenario, plan))
        return Book(tmp_path / "plan.xlsx")

    return write


def test_an_edited_split_and_offset_run_in_sumo(tiny_config, tiny_scenario, written, plain_sumo, tmp_path):
    later = Timing(0, (Block(2, (30, 3, 24, 3)), Block(1, (20, 3, 34, 3))))
    book = written(tiny_scenario, Plan({"A0": Timing.periodic([40, 3, 14, 3], 0, 0), "B0": later}))
    assert [row["From"] for row in book.rows("Timings", "B0")] == ["00:00:00", "", "00:02:00", ""]
    book.set("Timings", "A0", {"Phase": 1}, {"Split": 38, "Offset": 10}).set(
        "Timings", "A0", {"Phase": 2}, {"Split": 22}
    )
    book.set("Timings", "B0", {"Split": 23}, {"Split": 28, "Cycle": 65})
    plan = open_plan(book.save(tmp_path / "e.xlsx"), tiny_scenario)
    shown = plain_sumo(tiny_config, programs=programs_xml(tiny_scenario, plan)).states
    seconds = {name: [len(list(run)) for _, run in groupby(own.values())] for name, own in shown.items()}
    assert seconds["A0"][:6] == [7, 3, 35, 3, 19, 3]
    assert seconds["B0"][4:12] == [30, 3, 24, 3, 25, 3, 34, 3]


def test_an_unsafe_or_impossible_edit_names_its_cells(tiny_scenario, written, tmp_path):
    book = written(tiny_scenario, Plan({"A0": Timing.periodic([40, 3, 14, 3], 0, 0)}))
    book.set("Timings", "A0", {"Phase": 1}, {"Split": 143, "Cycle": 160}).set(
        "Timings", "B0", {"Phase": 2}, {"Yellow": 2}
    )
    with pytest.raises(InputError) as refusal:
        open_plan(book.save(tmp_path / "e.xlsx"), tiny_scenario)
    assert "e.xlsx[Timings]!L5: cannot be changed in a plan" in str(refusal.value)
    assert "e.xlsx[Timings]!K2:K3: is not safe: signal 'A0': a cycle of 160 s is over" in str(refusal.value)


def test_a_nema_plan_comes_back_whole_and_its_splits_can_be_edited(example, load, written, tmp_path):
    scenario = load(example("corridor"))
    signal = scenario.signals[0]
    style = next(style for style in menu(signal, "auto") if style.mode == "coordinated")
    plan = Plan({signal.id: in_style(signal, Timing.own(signal, scenario.begin), style, scenario)})
    book, name = written(scenario, plan), scenario.names.streets_at(signal.id)[-1]
    assert programs_xml(scenario, open_plan(book.save(tmp_path / "e.xlsx"), scenario)) == programs_xml(scenario, plan)

    splits = {row["Phase"]: row["Split"] for row in book.rows("Timings", name)}
    book.set("Timings", name, {"Phase": 1}, {"Split": splits[1] + 3})
    book.set("Timings", name, {"Phase": 2}, {"Split": splits[2] - 3})
    before, after = (
        ET.fromstring(programs_xml(scenario, own)).find("tlLogic")
        for own in (plan, open_plan(book.save(tmp_path / "e.xlsx"), scenario))
    )
    longer = {
        a.get("name"): float(b.get("maxDur")) - float(a.get("maxDur"))
        for a, b in zip(before.iter("phase"), after.iter("phase"), strict=True)
    }
    assert {name: seconds for name, seconds in longer.items() if seconds} == {"1": 3, "2": -3}
    assert before.get("offset") == after.get("offset")


def test_an_actuated_plans_minimum_maximum_and_passage_time_can_be_edited(make_config, load, written, tmp_path):
    scenario = load(make_config(netgenerate=["--tls.default-type", "actuated"]))
    signal = scenario.signals[0]
    style = next(style for style in menu(signal, "auto") if style.mode == "free")
    book = written(scenario, Plan({"A0": in_style(signal, Timing.periodic([20, 3, 12, 3], 0, 0), style, scenario)}))
    book.set("Timings", "A0", {}, {"Passage": 2.7}).set("Timings", "A0", {"Phase": 2}, {"Split": 21, "Min green": 9})
    program = ET.fromstring(programs_xml(scenario, open_plan(book.save(tmp_path / "e.xlsx"), scenario))).find("tlLogic")
    side = program.findall("phase")[2]
    assert (side.get("minDur"), side.get("maxDur")) == ("9", "18")
    assert program.find("param[@key='max-gap']").get("value") == "2.7"


def test_a_day_plans_split_is_edited_in_every_period_that_runs_it(tiny_scenario, written, tmp_path):
    usual, peak = Timing.periodic([27, 3, 27, 3], 0, 0), Timing.periodic([40, 3, 14, 3], 0, 0)
    programs = [Program(0, 1, usual), Program(70, 2, peak.at(70)), Program(190, 1, usual.at(190))]
    book = written(tiny_scenario, Plan({"A0": chained(tiny_scenario.signals[0], programs)}))
    book.set("Timings", "A0", {"Phase": 1, "Split": 30}, {"Split": 35})
    book.set("Timings", "A0", {"Phase": 2, "Split": 30}, {"Split": 25})
    parts = open_plan(book.save(tmp_path / "e.xlsx"), tiny_scenario).timings["A0"].parts
    assert [part.blocks[0].durations for part in parts] == [(32, 3, 22, 3), (40, 3, 14, 3), (32, 3, 22, 3)]


def test_the_first_format_opens_whole(tiny_scenario):
    plan = open_plan(Path(__file__).with_name("plan-v1.xlsx"), tiny_scenario)
    assert plan.timings == {"A0": Timing.periodic([40, 3, 14, 3], 10, 0)}
