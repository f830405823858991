"""A plan goes back into its Synchro file, and a scenario built from that file runs the plan."""

import csv
import importlib
import sys
from dataclasses import replace
from pathlib import Path

import pytest

import sumo_lwre
from sumo_lwre.inputs.load import load_scenario
from sumo_lwre.model.controllers.kinds import controller_of
from sumo_lwre.model.plan import Block, Plan, Timing
from sumo_lwre.model.signals import stretched
from sumo_lwre.street.utdf.export import exported, synchro_source

TIMING_RECORDS = {
    "Control Type",
    "Cycle Length",
    "Offset",
    "Reference Phase",
    "BRP",
    "MinGreen",
    "MinSplit",
    "MaxGreen",
}
TIMING_RECORDS |= {"VehExt", "Recall", "Start", "End", "Yield", "Yield170", "LocalStart", "LocalYield", "LocalYield170"}


@pytest.fixture(scope="module")
def judge():
    """The yardstick's own reader of Synchro files."""
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(Path(__file__).parents[2] / "tools" / "yardstick")
        before = set(sys.modules)
        yield importlib.import_module("utdf")
        for name in {"utdf", "groups", "links", "scenario"} - before:
            del sys.modules[name]


@pytest.fixture(scope="module")
def scenario(agency_scenario, tmp_path_factory):
    return load_scenario(agency_scenario, folder=tmp_path_factory.mktemp("out"))


def plan_in_style(scenario, choose):
    """Return a plan with another cycle and offset at every signal, in the first style that `choose` accepts."""
    timings = {}
    for signal in scenario.signals:
        nominal = Timing.periodic(stretched(signal, signal.durations, 104), 37, scenario.begin)
        controller = controller_of(signal)
        styles = controller.styles("auto")
        style = next(filter(choose, styles), styles[0])
        timing = nominal if style.mode == "fixed" else controller.in_style(nominal, style, scenario)
        assert timing, signal.id
        timings[signal.id] = timing
    return Plan(timings)


def moments(controller):
    """Return when each link's green starts and ends with every phase at its longest, on the simulation's clock."""
    steps, cycle = controller.nominal_phases(), controller.cycle
    if rings := getattr(controller, "rings", None):
        time = rings.start + rings.main_side_delay
    else:
        time = controller.timing.start if controller.timing else controller.signal.offset
    found = {}
    for (before, _), (state, seconds) in zip([steps[-1], *steps], steps, strict=False):
        for link, (old, new) in enumerate(zip(before, state, strict=True)):
            if (old in "Gg") != (new in "Gg"):
                found[link, new in "Gg"] = time % cycle
        time += seconds
    return found


def settings(rings):
    """Return the phases as they run. A coordinated one lasts until its force-off, whatever its recall."""
    held = rings.coordinated_phases if rings.coordinated else ()
    return {
        name: replace(phase, max_recall=phase.max_recall and name not in held) for name, phase in rings.phases.items()
    }


STYLES = {
    "coordinated": lambda style: style.mode == "coordinated",
    "lagging": lambda style: style.mode == "coordinated" and style.main_lags and style.side_lags,
    "other side turns": lambda style: style.mode == "coordinated" and style.side_lags is False and style.ceiling > 1.5,
    "free": lambda style: style.mode == "free" and style.floor,
    "fixed": lambda style: style.mode == "fixed",
}


@pytest.mark.parametrize("style", STYLES)
def test_the_file_holds_the_plan_and_nothing_else_changes(style, scenario, agency_file, judge, tmp_path):
    signals = tuple(replace(signal, flashing_yellow_arrows=True) for signal in scenario.signals)
    scenario = replace(scenario, signals=signals)
    plan = plan_in_style(scenario, STYLES[style])
    export = exported(synchro_source(scenario), scenario, plan)
    assert export.warnings == []
    (tmp_path / "plan.csv").write_bytes(export.content)

    old, new = (list(csv.reader(path.read_text().splitlines())) for path in (agency_file, tmp_path / "plan.csv"))
    assert {a[0] for a, b in zip(old, new, strict=True) if a != b} <= TIMING_RECORDS
    assert [[bool(cell) for cell in row] for row in old] == [[bool(cell) for cell in row] for row in new]
    read = judge.read(tmp_path / "plan.csv")
    assert all(judge.sums_agree(read["Timeplans"][intid], phases) for intid, phases in read["Phases"].items())

    again = load_scenario(sumo_lwre.build(tmp_path / "plan.csv", output=tmp_path / "again").scenario, folder=tmp_path)
    for signal, rebuilt in zip(scenario.signals, again.signals, strict=True):
        planned, running = controller_of(signal, plan.timings[signal.id]), controller_of(rebuilt)
        assert (running.name, running.cycle) == (planned.name, planned.cycle), signal.id
        if signal.rings:
            assert settings(running.rings) == settings(planned.rings), signal.id
        if planned.cycle:
            wanted, given = moments(planned), moments(running)
            assert wanted.keys() == given.keys()
            assert all(judge.apart(wanted[key], given[key], planned.cycle) <= 1 for key in wanted), signal.id
        elif not signal.rings:
            assert running.control.most == pytest.approx(planned.control.most, abs=1)


def test_a_timing_that_changes_within_the_hour_is_not_passed_off_as_one(scenario, intids):
    signal = next(signal for signal in scenario.signals if signal.id == intids["pretimed"])
    first = Block(3, signal.durations)
    plan = Plan({signal.id: Timing(scenario.begin, (first, first.longer(signal.stages[0], 5)))})
    export = exported(synchro_source(scenario), scenario, plan)
    assert export.content is None
    assert export.warnings == ["plan.utdf.csv is not written: at '4', its timing changes within the window."]


def test_without_new_timings_the_file_comes_back_byte_for_byte(scenario, agency_file):
    assert exported(synchro_source(scenario), scenario, Plan()).content == agency_file.read_bytes()
